//! The verdict on one element.
//!
//! Let e bound the error of a computed coefficient and z be the caller's widening. A value beyond ±(z + e) proves
//! its sign. A value within z + 1.5 e, with no coefficient below -(z + 1.5 e), proves that the least det J is within
//! z + 2.5 e of zero: that is the zero band. The two cases overlap, so the search ends even on their border.

use super::determinant::{self, Determinant, Facing, OnDeterminant};
use crate::element::Domain;
use crate::math::bernstein::search::{Goal, Outcome, Ruling, Spare, search};
use crate::math::bernstein::{self, Cell, Counts, Form};
use crate::math::vector::{self, Vector};
use crate::math::{Float, Slice};
use crate::{Error, Options};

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
    /// Nothing: the mesh marks the element as skipped, or it is a shell and shells are not checked.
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
    pub fn new(widening: T, error: T) -> Self {
        let clear = widening + error;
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
    pub fn lower_to_corners(&mut self, form: Form<T>, cell: &Cell<T>) {
        let (value, bits) = form.least_corner(0);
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

impl<T: Float> Goal<T> for FindNegative<T> {
    fn assess(&mut self, form: Form<T>, cell: &Cell<T>) -> Ruling<T> {
        self.lowest.lower_to_corners(form, cell);
        if self.lowest.value < -self.band.clear {
            return Ruling::Stop;
        }
        let floor = if self.lowest.value <= self.band.near { -self.band.near } else { self.band.clear };
        let least = bernstein::least(form.values);
        if least > floor { Ruling::Settled } else { Ruling::Open(least) }
    }
}

/// The verdict from the coefficients on the reference domain, which it changes.
#[inline(never)]
pub fn judge<T: Float>(
    domain: Domain,
    values: &mut [T],
    counts: Counts,
    [first, second]: [&mut [T]; 2],
    band: Band<T>,
    budget: u32,
) -> (Verdict, Sample<T>) {
    bernstein::spread_over_cube(values, counts, domain.simplex_axes());
    let mut goal = FindNegative { band, lowest: Sample::NONE };
    let verdict = match search(Form { values, counts }, [first, second], &mut { budget }, &mut goal) {
        Outcome::Unfinished => Verdict::Undecided,
        Outcome::Exhausted if goal.lowest.value <= band.near => Verdict::Degenerate,
        Outcome::Exhausted => Verdict::Valid,
        Outcome::Stopped => {
            // Look for a positive value. Starting from zero skips the question of whether the greatest is in the band.
            bernstein::negate(values);
            let mut positive = FindNegative { band, lowest: Sample { value: T::ZERO, ..Sample::NONE } };
            match search(Form { values, counts }, [first, second], &mut { budget }, &mut positive) {
                Outcome::Stopped => Verdict::Tangled,
                Outcome::Exhausted => Verdict::Mirrored,
                Outcome::Unfinished => Verdict::Undecided,
            }
        }
    };
    (verdict, goal.lowest)
}

impl<T: Float> Validity<T, 3> {
    pub(crate) const BAD_INPUT: Self = Self { verdict: Verdict::BadInput, xi: [T::ZERO; 3], det_j: T::ZERO };

    pub(crate) fn leading<const D: usize>(self) -> Validity<T, D> {
        Validity { verdict: self.verdict, xi: vector::leading(self.xi), det_j: self.det_j }
    }
}

impl<T: Float> Determinant<'_, T> {
    #[inline(always)]
    pub fn band(&self, options: &Options<T>) -> Band<T> {
        Band::new(self.sizes.widening(options.zero_band), self.error)
    }
}

/// The search for the verdict.
pub struct Check<'a, T>(pub &'a Options<T>);

impl<T: Float> OnDeterminant<T> for Check<'_, T> {
    type Output = Validity<T, 3>;
    const IS_HOT: bool = true;

    #[inline(always)]
    fn run(self, det: Determinant<T>, spare: impl Spare<T>) -> Result<Validity<T, 3>, Error> {
        let Self(options) = self;
        let band = det.band(options);
        let (verdict, lowest) = if det.range[0] > band.near {
            (Verdict::Valid, Sample { value: det.values.read(0), cube: [T::ZERO; 3] })
        } else {
            let counts = det.lattice.counts(1);
            spare.lend_nets(det.values.len(), |spare| {
                judge(det.domain, det.values, counts, spare, band, options.budget)
            })?
        };
        let verdict = match (verdict, det.facing) {
            (Verdict::Valid, Facing::Neither) => Verdict::Degenerate,
            // A shell's det J has a mean of at least zero, so one that is negative somewhere is folded.
            (Verdict::Mirrored, Facing::MeanNormal | Facing::Neither) => Verdict::Tangled,
            _ => verdict,
        };
        let det_j = det.scale.undo_saturating(lowest.value, det.domain.dimension() as i32);
        Ok(Validity { verdict, xi: determinant::reference_point(det.domain, lowest.cube), det_j })
    }
}
