//! Filters: quick tests that prove a verdict or give up. They make the library fast, and it is right without them.
//!
//! An element of a mesh goes this way from the caller's arrays to its verdict:
//!
//! 1. `mesh::groups` sorts a chunk of elements by kind.
//! 2. `mesh::loading` puts one element in each SIMD lane, from any layout.
//! 3. `cascade` runs these filters in turn, each on what the last left open, packed so as to fill the lanes:
//!
//!    | pass | asks | check | step |
//!    | --- | --- | --- | --- |
//!    | rough [`dominance`] | does J stay near its mean? | large solids but pyramids | those, hex8 and tet10 |
//!    | rough [`coefficients`] | have the coefficients of det J one sign? | solids of up to 10 nodes; hex8 by `twists` | hex8 |
//!    | [`dominance`] | | large solids but pyramids, and every Lagrange kind | the same |
//!    | [`coefficients`] | | every fixed kind; hex8 on its eighths too | every fixed kind |
//!
//!    Rough lanes hold f32, and twice as many elements. They settle all but thin elements and close calls.
//!
//! 4. What is left is one element on its own. A hex8 has a last filter, [`one_hex8`], with its corners in the lanes.
//! 5. `validity::verdict` searches the rest.
//!
//! A filter speaks only where its margin exceeds the whole zero band and its own error. The search would then reach
//! the same verdict, so every instruction set gives the same answers although some fuse their multiplications.

pub(crate) mod coefficients;
pub(crate) mod dominance;
mod hex8_corners;
mod hulls;
pub(crate) mod lagrange;
mod margins;
pub(crate) mod one_hex8;
mod twists;
pub(crate) mod unrolled;

use crate::Options;
use crate::element::{FixedKind, Points};
use crate::math::{Float, Lanes};
use unrolled::product;

/// With this many splits a search would find whatever a filter finds beyond the whole element's coefficients.
pub const AMPLE_BUDGET: u32 = 1000;

/// A filter for elements of a fixed kind, one in each lane. It holds its own scratch, so that a loop clears that once.
pub trait Filter<K: FixedKind, V: Lanes> {
    fn new() -> Self;
    fn judge(&mut self, nodes: &mut Points<K, V>, options: &Options) -> Proved;
    /// The lanes that are proved valid all the way from the nodes to nodes + horizon * motion. `points` comes in holding
    /// the nodes, and may be overwritten, as with the motion, to spare the stack.
    fn stays_valid(
        &mut self,
        points: &mut Points<K, V>,
        load_motion: impl FnOnce(&mut Points<K, V>),
        horizon: f64,
        options: &Options,
    ) -> u32;
}

/// The lanes that got each verdict.
#[derive(Clone, Copy, Default)]
pub struct Proved {
    pub valid: u32,
    pub tangled: u32,
    pub mirrored: u32,
}

impl Proved {
    #[inline(always)]
    pub fn valid(lanes: u32) -> Self {
        Self { valid: lanes, ..Self::default() }
    }

    /// What the coefficients of the whole element prove.
    #[inline(always)]
    pub fn from_coefficients<K: FixedKind, V: Lanes>(net: &K::Det<V, 1>, margin: V) -> Self {
        let valid = margin.below(product::least::<K, V>(net));
        // On a rough mesh of hex8 this branch would be mispredicted for more than it saves.
        if const { !K::IS_HEX8 } && valid == V::ALL {
            return Self::valid(valid);
        }
        let (low, high) = product::corner_range::<K, V>(net);
        let mirrored = if high.below(-margin) != 0 { product::greatest::<K, V>(net).below(-margin) } else { 0 };
        Self { valid, tangled: low.below(-margin) & margin.below(high), mirrored }
    }

    #[inline(always)]
    pub fn only(self, lanes: u32) -> Self {
        Self { valid: self.valid & lanes, tangled: self.tangled & lanes, mirrored: self.mirrored & lanes }
    }
}

#[cfg(test)]
thread_local! {
    /// Tests cut the margins by this, to show that they would notice.
    pub static MARGIN_SHARE: core::cell::Cell<f32> = const { core::cell::Cell::new(1.0) };
}

/// Every filter's margin passes through here.
#[inline(always)]
fn as_margin<V: Lanes>(margin: V) -> V {
    #[cfg(test)]
    let margin = margin * V::constant(MARGIN_SHARE.get());
    margin
}

/// A horizon that is no shorter, and clear of underflow.
#[inline(always)]
fn rounded_up<T: Float>(horizon: f64) -> T {
    T::narrow(horizon).greater(T::UNIT) * (T::ONE + T::of(4.0) * T::UNIT)
}
