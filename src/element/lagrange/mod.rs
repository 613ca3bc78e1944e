//! Lagrange elements of orders 3 and above. Their nodes are the sites of a [`Lattice`], and are held in its order.
//!
//! [`numbering`] ties that order to other programs', [`basis`] evaluates the shape functions, [`bezier`] turns the
//! nodes into control points, and [`workspace`] keeps what those need from one element to the next.

pub(crate) mod basis;
pub(crate) mod bezier;
mod numbering;
pub(crate) mod workspace;

use super::Domain;
use crate::math::bernstein::Lattice;

pub const MAX_ORDER: usize = 10;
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
        let (order, solid) = (self.order(), self.domain.dimension() == 3);
        Lattice { simplex_axes: self.domain.simplex_axes(), degrees: [order, order, if solid { order } else { 0 }] }
    }

    /// What turns a difference of control points along an axis into a control vector of J.
    pub const fn rate(self, axis: usize) -> f64 {
        self.order as f64 * if axis < self.domain.simplex_axes() { 1.0 } else { 0.5 }
    }

    /// The site of a corner.
    pub fn corner(self, corner: usize) -> [usize; 3] {
        let signs = self.domain.corners().get(corner).copied().unwrap_or_default();
        signs.map(|sign| if sign > 0 { self.order() } else { 0 })
    }
}
