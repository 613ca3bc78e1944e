//! The columns of J as Bézier forms.
//!
//! How their control vectors follow from the nodes is the one step of det J that differs between kinds: [`fixed`] sums
//! differences of nodes by a table, and [`lagrange`] takes differences of control points. Nodes come in twice the
//! precision, so that those of a moving element need not be rounded.

mod fixed;
mod lagrange;

use super::sizes::Sizes;
use crate::Error;
use crate::element::lagrange::piece::Piece;
use crate::math::Arena;
use crate::math::Slice;
use crate::math::compensated::Compensated;
use crate::math::vector::{self, Vector};

/// Gives each node by its index.
pub type Nodes<'a> = &'a dyn Fn(usize) -> Vector<Compensated>;

/// The control vectors of each column.
pub type Controls<'a> = [&'a mut [Vector<f64>]; 3];

pub struct Columns<'a> {
    /// They are multiplied by their multinomial factors.
    pub controls: Controls<'a>,
    pub sizes: Sizes<f64>,
    /// For each column, the most by which a control vector errs.
    pub errors: Vector<f64>,
}

impl Columns<'_> {
    pub fn controls(&self) -> [&[Vector<f64>]; 3] {
        [self.controls[0], self.controls[1], self.controls[2]]
    }
}

/// A control vector errs by at most `absolute`, plus `roundings` times u times the longest of its column.
pub struct ControlErrors {
    pub roundings: Vector<f64>,
    pub absolute: Vector<f64>,
}

/// The linear map from a kind's nodes to the control vectors of its columns.
pub trait ColumnRule {
    /// Applies it, and adds the differences of neighbouring nodes to the squares. A fixed kind is always whole.
    fn apply(
        &self,
        nodes: Nodes,
        piece: Piece,
        controls: &mut Controls,
        squares: &mut Sizes<f64>,
        arena: Arena,
    ) -> Result<ControlErrors, Error>;

    /// Applies it to nodes that lie near the origin, quickly and with no bound on the errors. It may change the nodes.
    fn apply_roughly(&self, nodes: &mut [Vector<f64>], controls: &mut Controls, arena: Arena) -> Result<(), Error>;

    /// Applies its transpose: from a function's gradient in the controls to that in the nodes.
    fn pull_back(&self, in_controls: &Controls, in_nodes: &mut [Vector<f64>], arena: Arena) -> Result<(), Error>;

    /// The most that each column's controls move, in units of the most that a node does.
    fn sensitivities(&self) -> Vector<f64>;

    /// Gives the axis and index of every control that depends on a marked node, and perhaps of more.
    fn for_each_dependent(&self, is_marked: &dyn Fn(usize) -> bool, visit: &mut dyn FnMut(usize, usize));

    /// Gives the neighbouring nodes from which the extents are taken: their axis, their indices and their span.
    fn for_each_pair(&self, visit: &mut dyn FnMut(usize, [usize; 2], f64));
}

/// It rounds twice.
#[inline(always)]
fn difference(to: Vector<Compensated>, from: Vector<Compensated>) -> Vector<f64> {
    each!(c => (to[c].high - from[c].high) + (to[c].low - from[c].low))
}

/// The transpose of taking a difference.
#[inline(always)]
fn add_to_ends(gradient: &mut [Vector<f64>], [from, to]: [usize; 2], in_difference: Vector<f64>) {
    gradient.update(to, |sum| vector::add(sum, in_difference));
    gradient.update(from, |sum| vector::sub(sum, in_difference));
}
