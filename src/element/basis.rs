//! All that the plain algorithms need to know of a kind's shape functions.

use super::lagrange::bezier::Bezier;
use super::lagrange::shape::ShapeFunctions;
use crate::Error;
use crate::math::Arena;
use crate::math::vector::Vector;

/// The map less some point, and the columns of J, at a reference point.
#[derive(Clone, Copy, Default)]
pub struct Image<T> {
    pub residual: Vector<T>,
    pub columns: [Vector<T>; 3],
}

/// The nodes are in the kind's working order: VTK's for a fixed kind, and that of its lattice for a Lagrange one.
pub trait Basis<T> {
    fn image(&self, nodes: &[Vector<T>], point: Vector<T>, xi: Vector<T>) -> Image<T>;

    /// Writes the Bézier control net of the map less a point, on the unit cube that
    /// [`point_of_cube`](super::Domain::point_of_cube) maps onto the element grown by `margin`. Each coordinate is a
    /// slice of the net. Returns a bound on the error of each.
    fn control_net(
        &self,
        nodes: &[Vector<T>],
        point: Vector<T>,
        margin: T,
        net: &mut [T],
        arena: Arena,
    ) -> Result<Vector<T>, Error>;

    /// A Lagrange kind's shape functions.
    fn shape_functions(&self) -> Option<&ShapeFunctions> {
        None
    }

    /// A Lagrange kind's matrices from nodes to control points, if the workspace was asked for them.
    fn bezier(&self) -> Option<&Bezier<'_>> {
        None
    }
}
