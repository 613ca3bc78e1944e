//! The node orders of other programs, and the permutation that mirrors an element.

use super::lagrange::MAX_LAGRANGE_NODES;
use super::lagrange::numbering::Listing;
use super::spec::Spec;
use super::{Class, FixedKind, Kind, MAX_NODES, with_kind};
use crate::Error;
use crate::math::count;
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
    #[inline(never)]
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
        let mut positions = [0; MAX_LAGRANGE_NODES];
        kind.write_positions(self, &mut positions)?;
        kind.for_each_vtk_node(&mut |node, index| visit(node, positions.at(index).into()));
        Ok(())
    }

    /// The permutation that turns a mirrored element right side out: `mended[i] = listed[p[i]]`, both in this order.
    /// It is empty if the order is not defined for the kind.
    pub fn mending_permutation(self, kind: Kind) -> impl Iterator<Item = usize> {
        let mut positions = [0; MAX_LAGRANGE_NODES];
        let mut permutation = [0; MAX_LAGRANGE_NODES];
        let len = kind.write_positions(self, &mut positions).map_or(0, |()| kind.node_count());
        // Every reference element is its own image when the first two axes swap.
        kind.for_each_site(&mut |index, [i, j, k]| {
            *permutation.at_mut(positions.at(index).into()) = positions.at(kind.index_of_site([j, i, k]));
        });
        permutation.into_iter().take(len).map(usize::from)
    }
}

/// The working order, in which the algorithms hold an element's nodes, is VTK's for a fixed kind, and that of its
/// lattice for a Lagrange one. An index is a place in it.
impl Kind {
    /// Writes where an order lists the node at each index.
    pub(crate) fn write_positions(self, order: NodeOrder, positions: &mut [u16]) -> Result<(), Error> {
        let Class::Lagrange(lagrange) = self.class() else {
            positions.iter_mut().zip(order.positions(self)).for_each(|(wide, &position)| *wide = position.into());
            return Ok(());
        };
        let lattice = lagrange.lattice();
        let listing = match order {
            NodeOrder::Vtk => Listing::Vtk,
            NodeOrder::Gmsh => Listing::Gmsh,
            NodeOrder::Tensor => Listing::Lattice,
            _ => return Err(Error::UnsupportedKind),
        };
        lagrange.walk(listing, &mut |position, site| positions.write(lattice.rank(site), position as u16));
        Ok(())
    }

    /// Gives each node's place in VTK's order, and its index.
    pub(crate) fn for_each_vtk_node(self, visit: &mut dyn FnMut(usize, usize)) {
        match self.class() {
            Class::Fixed(_) => (0..self.node_count()).for_each(|node| visit(node, node)),
            Class::Lagrange(lagrange) => {
                lagrange.walk(Listing::Vtk, &mut |node, site| visit(node, lagrange.lattice().rank(site)));
            }
        }
    }

    /// Gives each node's index and its site: whole numbers that rise with its reference coordinates, and lie in a plane
    /// where the nodes lie in a face.
    pub(crate) fn for_each_site(self, visit: &mut dyn FnMut(usize, [usize; 3])) {
        match self.class() {
            Class::Fixed(fixed) => {
                let nodes = with_kind!(fixed, K => &const { K::SPEC.doubled_nodes() });
                for (index, node) in nodes.iter().enumerate().take(self.node_count()) {
                    visit(index, node.map(|doubled| (doubled + 2) as usize));
                }
            }
            Class::Lagrange(lagrange) => lagrange.lattice().for_each(visit),
        }
    }

    fn index_of_site(self, site: [usize; 3]) -> usize {
        let Class::Lagrange(lagrange) = self.class() else {
            let mut found = 0;
            self.for_each_site(&mut |index, other| found = if other == site { index } else { found });
            return found;
        };
        lagrange.lattice().rank(site)
    }

    #[inline]
    pub(crate) fn corner_index(self, corner: usize) -> usize {
        match self.class() {
            Class::Fixed(_) => corner,
            Class::Lagrange(lagrange) => lagrange.lattice().rank(lagrange.corner(corner)),
        }
    }
}

const fn lexicographic(spec: &Spec) -> [u8; MAX_NODES] {
    const fn key([x, y, z]: [i8; 3]) -> i32 {
        x as i32 + 8 * y as i32 + 64 * z as i32
    }
    let nodes = spec.doubled_nodes();
    let mut ranks = [0; MAX_NODES];
    count!(i in 0, spec.node_count() => count!(j in 0, spec.node_count() => ranks[i] += (key(nodes[j]) < key(nodes[i])) as u8));
    ranks
}
