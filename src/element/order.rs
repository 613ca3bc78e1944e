//! The node orders of other programs, and the permutation that mirrors an element.

use super::spec::{Spec, count};
use super::{Blueprint, Kind, MAX_NODES, with_kind};
use crate::math::Row;

/// The order in which a program lists an element's nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum NodeOrder {
    /// VTK's, which Abaqus and CalculiX share, and the library's own.
    Vtk,
    /// Gmsh's.
    Gmsh,
    /// Exodus II's.
    Exodus,
}

const IDENTITY: [u8; MAX_NODES] = {
    let mut identity = [0; MAX_NODES];
    count!(node in 0, MAX_NODES => identity[node] = node as u8);
    identity
};

impl NodeOrder {
    /// Where this order keeps each of the library's nodes: `ours[i] = theirs[positions[i]]`.
    #[inline]
    pub fn positions(self, kind: Kind) -> &'static [u8] {
        match self {
            Self::Gmsh if !kind.spec().gmsh.is_empty() => kind.spec().gmsh,
            Self::Exodus if !kind.spec().exodus.is_empty() => kind.spec().exodus,
            _ => IDENTITY.get(..kind.node_count()).unwrap_or(&[]),
        }
    }

    /// The permutation that turns a mirrored element right side out: `mended[i] = listed[p[i]]`, both in this order.
    pub fn mending_permutation(self, kind: Kind) -> impl Iterator<Item = usize> {
        let reflection = with_kind!(kind, K => &const { reflection(&K::SPEC) });
        let positions = self.positions(kind);
        let mut permutation = IDENTITY;
        for (&position, &image) in positions.iter().zip(reflection) {
            *permutation.at_mut(position.into()) = positions.get(usize::from(image)).copied().unwrap_or(0);
        }
        permutation.into_iter().take(kind.node_count()).map(usize::from)
    }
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
