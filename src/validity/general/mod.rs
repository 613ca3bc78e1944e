//! det J from tables that are read at run time. It serves the Lagrange kinds and shells, and every kind wherever a copy
//! of the code for each would not pay: the safe step, the shape measure and untangling.
//!
//! A plane element gets a constant third column, so that det J is always a triple product. In the plane it is the z
//! axis. For a shell it is the mean normal, and det J is the normal's component along that.

mod columns;
mod jacobian;

pub use columns::{Columns, Node, Sizes};
pub use jacobian::Jacobian;

use super::determinant::{self, MARGIN, WORKING_EXPONENT};
use crate::Error;
use crate::element::lagrange::workspace::Curved;
use crate::math::bernstein::{self, Counts, Form};
use crate::math::compensated::Compensated;
use crate::math::scaling::Scale;
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float, Slice};

/// One element. A Lagrange element's nodes are in the order of its lattice.
#[derive(Clone, Copy)]
pub struct General<'a> {
    pub jacobian: &'a Jacobian<'a>,
    pub nodes: &'a [Vector<f64>],
    pub is_shell: bool,
}

/// det J, ready for a search.
pub struct Determinant<'a> {
    /// Its coefficients on the reference domain, for the nodes as scaled.
    pub values: &'a mut [f64],
    pub counts: Counts,
    /// A bound on the error of any coefficient that a search meets.
    pub error: f64,
    /// The product of the element's extents.
    pub extents: f64,
    pub scale: Scale,
    /// Whether it is a shell whose mean normal is lost in rounding. Its longest normal then stands in.
    pub has_no_side: bool,
}

impl Determinant<'_> {
    pub fn with_side(self) -> Result<Self, Error> {
        if self.has_no_side { Err(Error::Degenerate) } else { Ok(self) }
    }
}

/// Lends the room that a fixed kind needs, out of the caller's own frame.
#[inline(never)]
pub fn with_stack_arena<const DOUBLES: usize, R>(work: impl FnOnce(Arena) -> R) -> R {
    work(Arena(&mut [0.0; DOUBLES]))
}

/// Enough for any call on a plane fixed kind.
pub const PLANE_ARENA: usize = 512;

impl Curved<'_> {
    /// Lends the element in the general form, and the room that is left.
    pub fn with_general<R>(
        &mut self,
        is_shell: bool,
        work: impl FnOnce(General, Arena) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let mut arena = self.arena.lend();
        let jacobian = Jacobian::of_lagrange(&self.tables, &mut arena)?;
        work(General { jacobian: &jacobian, nodes: self.nodes, is_shell }, arena)
    }
}

impl General<'_> {
    /// The columns of some nodes, with a shell's third made a unit vector, and whether it has no side.
    pub fn unit_columns<'r>(&self, node: Node, arena: &mut Arena<'r>) -> Result<(Columns<'r>, bool), Error> {
        let mut columns = self.jacobian.columns(node, arena)?;
        let has_no_side = self.is_shell && !self.jacobian.set_unit_normal(&mut columns, arena.lend())?;
        Ok((columns, has_no_side))
    }

    /// The columns of the nodes as scaled.
    pub fn scaled_columns<'r>(&self, arena: &mut Arena<'r>) -> Result<(Columns<'r>, bool, Scale), Error> {
        let scale = Scale::of(self.nodes.as_flattened(), WORKING_EXPONENT)?;
        let node = |index: usize| self.nodes.read(index).map(|x| Compensated::exactly(scale.apply(x)));
        self.unit_columns(&node, arena).map(|(columns, has_no_side)| (columns, has_no_side, scale))
    }

    #[inline(never)]
    pub fn determinant<'r>(&self, arena: &mut Arena<'r>) -> Result<Determinant<'r>, Error> {
        let (jacobian, counts) = (self.jacobian, self.jacobian.det.counts(1));
        let values = arena.take(jacobian.det.box_len())?;
        let mut arena = arena.lend();
        let (columns, has_no_side, scale) = self.scaled_columns(&mut arena)?;
        jacobian.product(columns.controls(), values, arena)?;
        // Two roundings more are those of adding the bound to a value.
        let searching = f64::from(MARGIN * (determinant::search_gain(jacobian.domain, counts) + 2.0)) * f64::UNIT;
        let error = jacobian.product_error(&columns.sizes, 0.0) + searching * bernstein::greatest_magnitude(values);
        Ok(Determinant { values, counts, error, extents: vector::volume(columns.sizes.extents), scale, has_no_side })
    }

    pub fn volume(&self, mut arena: Arena) -> Result<f64, Error> {
        let (Determinant { values, counts, scale, .. }, domain) = (self.determinant(&mut arena)?, self.jacobian.domain);
        let volume = determinant::integral(domain, Form { values, counts }, self.jacobian.det.len());
        scale.undo(volume, domain.dimension() as i32).ok_or(Error::Overflow)
    }
}
