//! The node orders of other programs, and the permutation that mirrors an element.

use super::lagrange::MAX_LAGRANGE_NODES;
use super::spec::{Spec, count};
use super::{Class, FixedKind, Kind, MAX_NODES, with_kind};
use crate::Error;
use crate::math::{Row, Slice};

/// The order in which a program lists an element's nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum NodeOrder {
    /// VTK's, which Abaqus and CalculiX share, and the library's own.
    Vtk,
    /// Gmsh's.
    Gmsh,
    /// Exodus II's, to order 2.
    Exodus,
    /// By rising ξ, then η, then ζ, as in Nek5000, SPECFEM and deal.II.
    Tensor,
    /// That of CGNS, libMesh and Code_Aster in memory, to order 2.
    Cgns,
    /// That of MED files, to order 2.
    Med,
}

const IDENTITY: [u8; MAX_NODES] = {
    let mut identity = [0; MAX_NODES];
    count!(node in 0, MAX_NODES => identity[node] = node as u8);
    identity
};

impl NodeOrder {
    pub(crate) const ALL: [Self; 6] = [Self::Vtk, Self::Gmsh, Self::Exodus, Self::Tensor, Self::Cgns, Self::Med];

    pub(crate) fn serves(self, kind: Kind) -> bool {
        kind.fixed().is_ok() || matches!(self, Self::Vtk | Self::Gmsh | Self::Tensor)
    }

    /// Where this order keeps each of the library's nodes: `ours[i] = theirs[positions[i]]`. It is empty above order
    /// 2, where [`for_each_position`](Self::for_each_position) serves.
    #[inline]
    pub fn positions(self, kind: Kind) -> &'static [u8] {
        let Ok(fixed) = kind.fixed() else { return &[] };
        let listed = match self {
            Self::Vtk => &[],
            Self::Gmsh => fixed.spec().gmsh,
            Self::Exodus => fixed.spec().exodus,
            Self::Cgns => fixed.spec().cgns,
            Self::Med => fixed.spec().med,
            Self::Tensor => with_kind!(fixed, K => &const { lexicographic(&K::SPEC) }),
        };
        if listed.is_empty() { &IDENTITY } else { listed }.get(..kind.node_count()).unwrap_or(&[])
    }

    /// Gives `visit` each of the library's nodes in turn, and where this order keeps it. Returns
    /// [`Error::UnsupportedKind`] if the order is not defined for the kind.
    pub fn for_each_position(self, kind: Kind, mut visit: impl FnMut(usize, usize)) -> Result<(), Error> {
        let Class::Lagrange(lagrange) = kind.class() else {
            self.positions(kind).iter().enumerate().for_each(|(node, &position)| visit(node, position.into()));
            return Ok(());
        };
        let (mut positions, lattice) = ([0; MAX_LAGRANGE_NODES], lagrange.lattice());
        lagrange.write_positions(self, &mut positions)?;
        lagrange.walk(Self::Vtk, &mut |node, site| visit(node, positions.read(lattice.rank(site)).into()))
    }

    /// The permutation that turns a mirrored element right side out: `mended[i] = listed[p[i]]`, both in this order.
    /// It is empty if the order is not defined for the kind.
    pub fn mending_permutation(self, kind: Kind) -> impl Iterator<Item = usize> {
        let mut permutation = [0; MAX_LAGRANGE_NODES];
        let written = with_kind!(kind, K => {
            let positions = self.positions(kind);
            for (&position, &image) in positions.iter().zip(&const { reflection(&K::SPEC) }) {
                *permutation.at_mut(position.into()) = positions.read(image.into()).into();
            }
            Ok(())
        }, lagrange => {
            let (mut positions, lattice) = ([0; MAX_LAGRANGE_NODES], lagrange.lattice());
            lagrange.write_positions(self, &mut positions).and(lagrange.walk(self, &mut |position, [i, j, k]| {
                *permutation.at_mut(position) = positions.read(lattice.rank([j, i, k]));
            }))
        });
        permutation.into_iter().take(written.map_or(0, |()| kind.node_count())).map(usize::from)
    }
}

const fn lexicographic(spec: &Spec) -> [u8; MAX_NODES] {
    const fn key([x, y, z]: [i8; 3]) -> i32 {
        x as i32 + 8 * y as i32 + 64 * z as i32
    }
    let (nodes, mut ranks) = (spec.doubled_nodes(), [0; MAX_NODES]);
    count!(i in 0, spec.node_count() => count!(j in 0, spec.node_count() => ranks[i] += (key(nodes[j]) < key(nodes[i])) as u8));
    ranks
}

/// The node at each node's image when the first two axes swap, which every reference element allows.
const fn reflection(spec: &Spec) -> [u8; MAX_NODES] {
    let nodes = spec.doubled_nodes();
    let mut image = IDENTITY;
    count!(i in 0, spec.node_count() => count!(j in 0, spec.node_count() => {
        if nodes[i][0] == nodes[j][1] && nodes[i][1] == nodes[j][0] && nodes[i][2] == nodes[j][2] {
            image[i] = j as u8;
        }
    }));
    image
}
