//! One element of any kind, as every plain algorithm takes it. The other folders add their methods to [`Geometry`].

use super::{Basis, Domain, Fixed, FixedKind, Kind, with_kind};
use crate::Error;
use crate::math::bernstein::{Counts, strides};
use crate::math::vector::Vector;
use crate::math::{Arena, Float, Slice};

#[derive(Clone, Copy)]
pub struct Geometry<'a, T = f64> {
    pub kind: Kind,
    pub basis: &'a dyn Basis<T>,
    /// In the kind's working order.
    pub nodes: &'a [Vector<T>],
    /// How many of their coordinates count. If it is 2, they all have the same z.
    pub space: usize,
}

/// The Bézier control net of an element less a point, with a slice for each coordinate.
pub struct ControlNet<'a, T> {
    pub values: &'a mut [T],
    pub counts: Counts,
    /// A bound on the error of each coordinate.
    pub errors: Vector<T>,
}

impl Fixed {
    #[inline(always)]
    pub fn basis<T: Float>(self) -> &'static dyn Basis<T> {
        with_kind!(self, K => K::INSTANCE)
    }
}

impl<'a, T: Float> Geometry<'a, T> {
    #[inline(always)]
    pub fn of_fixed(kind: Fixed, nodes: &'a [Vector<T>], space: usize) -> Self {
        Self { kind: kind.kind(), basis: kind.basis(), nodes, space }
    }

    #[inline(always)]
    pub fn domain(&self) -> Domain {
        self.kind.domain()
    }

    /// Whether it is a plane kind in space.
    #[inline(always)]
    pub fn is_shell(&self) -> bool {
        self.space > self.kind.dimension()
    }

    /// Its kind, if the code that is compiled for each fixed kind serves it. None of that takes shells.
    #[inline(always)]
    pub fn compiled_kind(&self) -> Option<Fixed> {
        self.kind.fixed().ok().filter(|_| !self.is_shell())
    }

    /// Whether all the nodes have this z.
    pub fn lies_at_height(&self, z: T) -> bool {
        self.nodes.iter().all(|node| node[2] == z)
    }

    pub fn corner(&self, corner: usize) -> Vector<T> {
        self.nodes.read(self.kind.corner_index(corner))
    }

    /// The columns of J at a reference point.
    pub fn columns_at(&self, xi: Vector<T>) -> [Vector<T>; 3] {
        self.basis.image(self.nodes, self.nodes.read(0), xi).columns
    }

    /// The net of the element grown by `margin`, less a point.
    pub fn control_net<'r>(
        &self,
        point: Vector<T>,
        margin: T,
        arena: &mut Arena<'r>,
    ) -> Result<ControlNet<'r, T>, Error> {
        let side = self.kind.order() + 1;
        let counts = [side, side, if self.kind.dimension() == 3 { side } else { 1 }, 3];
        let values = arena.take(3 * strides(counts)[3])?;
        let errors = self.basis.control_net(self.nodes, point, margin, values, arena.lend())?;
        Ok(ControlNet { values, counts, errors })
    }
}

impl Geometry<'_> {
    /// The reference point of the node at an index.
    pub fn reference_node(&self, index: usize) -> Vector<f64> {
        let mut found = [0; 3];
        self.kind.for_each_site(&mut |own, site| found = if own == index { site } else { found });
        match self.basis.shape_functions() {
            Some(shape) => {
                each!(axis => if axis < self.kind.dimension() { shape.coordinate(axis, found[axis]) } else { 0.0 })
            }
            None => found.map(|index| 0.5 * index as f64 - 1.0),
        }
    }
}
