//! The verdict on one element.
//!
//! Let e bound the error of a computed coefficient and z be the caller's widening. A value beyond ±(z + e) proves
//! its sign. A value within z + 1.5 e, with no coefficient below -(z + 1.5 e), proves that the least det J is within
//! z + 2.5 e of zero: that is the zero band. The two cases overlap, so the search ends even on their border.

use super::columns::Sizes;
use super::determinant::{self, Determinant};
use super::single_hex8;
use crate::Options;
use crate::element::{Blueprint, Element, Points, with_kind, with_nodes};
use crate::math::bernstein::{self, Cell, Net};
use crate::math::search::{Goal, Outcome, Ruling, search};
use crate::math::vector::{self, Vector};
use crate::math::{Float, Real};

/// What was proved of the exact det J that an element's coordinates define.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(i8)]
#[non_exhaustive]
pub enum Verdict {
    /// det J > 0 on the whole closed element.
    Valid = 1,
    /// The least det J lies in the zero band.
    Degenerate = 2,
    /// det J takes both signs.
    Tangled = 3,
    /// det J is negative somewhere and nowhere above the band: the node order is at fault.
    Mirrored = 4,
    /// Nothing: the work budget ran out.
    Undecided = 5,
    /// A coordinate is NaN or infinite, a node number is out of range, or the kind is unknown.
    BadInput = 6,
    /// Nothing: the mesh marks the element as skipped, or it is a shell, which has no det J.
    Skipped = 7,
}

/// A verdict and its witness.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Validity<T, const D: usize> {
    /// What was proved.
    pub verdict: Verdict,
    /// A reference point. det J is negative there if the element is tangled or mirrored, and in the band if it is
    /// degenerate. Otherwise it is just a point that was sampled.
    pub xi: [T; D],
    /// det J at `xi`. If that is beyond the range of `T`, the nearest normal number of the same sign.
    pub det_j: T,
}

/// The thresholds z + e and z + 1.5 e.
#[derive(Clone, Copy)]
pub struct Band<T> {
    pub clear: T,
    pub near: T,
}

impl<T: Float> Band<T> {
    pub fn new(sizes: &Sizes<T>, zero_band: T, error: T) -> Self {
        let clear = determinant::widening(sizes, zero_band) + error;
        Self { clear, near: clear + error * T::HALF }
    }
}

/// The lowest value met so far, and its place on the cube.
#[derive(Clone, Copy)]
pub struct Sample<T> {
    pub value: T,
    pub cube: Vector<T>,
}

impl<T: Float> Sample<T> {
    pub const NONE: Self = Self { value: T::MAX, cube: [T::ZERO; 3] };

    #[inline]
    pub fn lower_to_corners<N: Net<T>>(&mut self, net: &N, cell: &Cell<T>) {
        let (value, bits) = bernstein::least_corner(net, 0);
        if value < self.value {
            *self = Self { value, cube: cell.corner(bits) };
        }
    }
}

/// Stops at a value below the band. Otherwise proves all values above the band, or none below it.
struct FindNegative<T> {
    band: Band<T>,
    lowest: Sample<T>,
}

impl<T: Float, N: Net<T>> Goal<T, N> for FindNegative<T> {
    fn assess(&mut self, net: &N, cell: &Cell<T>) -> Ruling<T> {
        self.lowest.lower_to_corners(net, cell);
        if self.lowest.value < -self.band.clear {
            return Ruling::Stop;
        }
        let floor = if self.lowest.value <= self.band.near { -self.band.near } else { self.band.clear };
        let least = bernstein::least(net.flat());
        if least > floor { Ruling::Settled } else { Ruling::Open(least) }
    }
}

#[inline(never)]
fn judge<T: Float, N: Net<T>>(net: &mut N, band: Band<T>, budget: u32) -> (Verdict, Sample<T>) {
    let mut goal = FindNegative { band, lowest: Sample::NONE };
    let verdict = match search(net, budget, &mut goal) {
        Outcome::Unfinished => Verdict::Undecided,
        Outcome::Exhausted if goal.lowest.value <= band.near => Verdict::Degenerate,
        Outcome::Exhausted => Verdict::Valid,
        Outcome::Stopped => {
            // Look for a positive value. Starting from zero skips the question of whether the greatest is in the band.
            bernstein::negate(net);
            match search(net, budget, &mut FindNegative { band, lowest: Sample { value: T::ZERO, ..Sample::NONE } }) {
                Outcome::Stopped => Verdict::Tangled,
                Outcome::Exhausted => Verdict::Mirrored,
                Outcome::Unfinished => Verdict::Undecided,
            }
        }
    };
    (verdict, goal.lowest)
}

/// The verdict by subdivision, without any filter.
#[inline(never)]
pub fn prove<K: Blueprint, T: Float>(nodes: &Points<K, T>, options: &Options<T>) -> Validity<T, 3> {
    let proved = Determinant::<K, T>::with(nodes, |det| {
        let band =
            Band::new(&det.sizes, options.zero_band, determinant::tight_error_bound::<K, T>(&det.sizes, &det.net));
        let (verdict, lowest) = if determinant::least::<K, T>(&det.net) > band.near {
            (Verdict::Valid, Sample { value: det.net.item(0), ..Sample::NONE })
        } else {
            determinant::spread_over_cube::<K, T>(&mut det.net);
            judge(&mut det.net, band, options.budget)
        };
        let det_j = det.scale.undo_saturating(lowest.value, K::DIMENSION as i32);
        Validity { verdict, xi: determinant::reference_point::<K, T>(lowest.cube), det_j }
    });
    proved.unwrap_or(Validity { verdict: Verdict::BadInput, xi: vector::zero(), det_j: T::ZERO })
}

/// The verdict, if the kind has a filter for one element and that can tell.
#[inline(always)]
pub fn filter<K: Blueprint, T: Float>(coordinates: &[T], options: &Options<T>) -> Option<Validity<T, 3>> {
    // On a small processor it would cost more flash than it saves time.
    if const { K::IS_HEX8 && T::DIGITS > 50 && usize::BITS == 64 } {
        single_hex8::filter::<K, T>(coordinates, options)
    } else {
        None
    }
}

/// The verdict on nodes that have the kind's own number of coordinates.
#[inline(always)]
pub fn check<K: Blueprint, T: Float>(coordinates: &[T], options: &Options<T>) -> Validity<T, 3> {
    match filter::<K, T>(coordinates, options) {
        Some(found) => found,
        None => with_nodes::<K, T, _>(coordinates, |nodes| prove::<K, T>(nodes, options)),
    }
}

impl<T: Real, const N: usize, const D: usize> Element<T, N, D> {
    /// Proves whether det J > 0 on the whole element.
    pub fn check(&self, options: &Options<T>) -> Validity<T, D> {
        let Validity { verdict, xi, det_j } =
            with_kind!(Self::KIND, K => check::<K, T>(self.nodes.as_flattened(), options));
        Validity { verdict, xi: vector::leading(xi), det_j }
    }
}
