//! Lagrange elements of orders 3 and above. Their nodes are the sites of a [`Lattice`], and are held in its order.
//!
//! [`numbering`] ties that order to other programs', [`shape`] evaluates the shape functions, [`bezier`] turns the
//! nodes into control points, and [`tables`] makes a basis of those two.

pub(crate) mod bezier;
pub(crate) mod numbering;
pub(crate) mod piece;
pub(crate) mod shape;
pub(crate) mod tables;

use super::Domain;
use crate::math::Row;
use crate::math::bernstein::Lattice;

pub const MAX_ORDER: usize = 15;
pub const MAX_EQUISPACED_ORDER: usize = 10;
/// The most nodes of any kind in this build.
pub const MAX_LAGRANGE_NODES: usize =
    if cfg!(feature = "lagrange") { (MAX_ORDER + 1).pow(3) } else { super::MAX_NODES };

/// Where the nodes lie along an edge of the reference element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Spacing {
    /// Evenly, as in Gmsh and VTK.
    Equispaced,
    /// At the Gauss-Lobatto-Legendre points, as in spectral elements.
    GaussLobatto,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Lagrange {
    pub domain: Domain,
    pub spacing: Spacing,
    pub order: u8,
}

impl Lagrange {
    pub const fn order(self) -> usize {
        self.order as usize
    }

    pub const fn lattice(self) -> Lattice {
        let order = self.order();
        let height = if self.domain.dimension() == 3 { order } else { 0 };
        Lattice { simplex_axes: self.domain.simplex_axes(), degrees: [order, order, height] }
    }

    /// What turns a difference of control points along an axis into a control vector of J.
    pub const fn rate(self, axis: usize) -> f64 {
        self.order as f64 * if axis < self.domain.simplex_axes() { 1.0 } else { 0.5 }
    }

    /// The Lebesgue constant of the nodes along an edge, rounded up.
    fn lebesgue_bound_of_edge(self) -> f32 {
        const EQUISPACED: [f32; MAX_EQUISPACED_ORDER + 1] =
            [1.0, 1.0, 1.25, 1.64, 2.21, 3.11, 4.55, 6.93, 10.95, 17.85, 29.9];
        match self.spacing {
            Spacing::Equispaced => EQUISPACED.at(self.order()),
            Spacing::GaussLobatto if self.order <= 10 => 2.2,
            Spacing::GaussLobatto => 2.45,
        }
    }

    /// The same for each axis. A simplex's is less than that.
    pub fn lebesgue_bound(self) -> f32 {
        let along_edge = self.lebesgue_bound_of_edge();
        along_edge * along_edge * if self.domain.dimension() == 3 { along_edge } else { 1.0 }
    }

    /// The site of a corner.
    pub fn corner(self, corner: usize) -> [usize; 3] {
        let signs = self.domain.corners().get(corner).copied().unwrap_or_default();
        signs.map(|sign| if sign > 0 { self.order() } else { 0 })
    }
}
