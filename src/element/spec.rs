//! What defines a fixed kind.

use super::Domain;
use crate::math::count;

pub const MAX_NODES: usize = 27;

/// One row of the catalogue. Everything else about a kind is derived from it at compile time.
pub struct Spec {
    pub domain: Domain,
    /// The nodes after the corners, each halfway between two earlier nodes.
    pub midpoints: &'static [[u8; 2]],
    /// Whether a shape function may be quadratic in only one of the domain's factors at a time.
    pub serendipity: bool,
    /// Where each program keeps each node, or empty if it agrees. Entries past the last node mean nothing.
    pub gmsh: &'static [u8],
    pub exodus: &'static [u8],
    pub cgns: &'static [u8],
    pub med: &'static [u8],
}

impl Spec {
    pub const fn linear(domain: Domain) -> Self {
        Self { domain, midpoints: &[], serendipity: false, gmsh: &[], exodus: &[], cgns: &[], med: &[] }
    }

    /// The kind that has only the first nodes.
    pub const fn first(self, nodes: usize) -> Self {
        let midpoints = self.midpoints.split_at(nodes - self.domain.corners().len()).0;
        Self { midpoints, serendipity: !midpoints.is_empty(), ..self }
    }

    pub const fn degree(&self) -> usize {
        if self.midpoints.is_empty() { 1 } else { 2 }
    }

    pub const fn node_count(&self) -> usize {
        self.domain.corners().len() + self.midpoints.len()
    }

    /// Twice the reference coordinates of each node, which makes them whole.
    pub const fn doubled_nodes(&self) -> [[i8; 3]; MAX_NODES] {
        let corners = self.domain.corners();
        let mut nodes = [[0; 3]; MAX_NODES];
        count!(node in 0, self.node_count() => count!(axis in 0, 3 => {
            nodes[node][axis] = if node < corners.len() {
                2 * corners[node][axis]
            } else {
                let [a, b] = self.midpoints[node - corners.len()];
                (nodes[a as usize][axis] + nodes[b as usize][axis]) / 2
            };
        }));
        nodes
    }
}
