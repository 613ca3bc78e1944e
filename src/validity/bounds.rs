//! Enclosures of the least and greatest det J, by branch and bound.

use super::determinant::{self, Determinant, Facing, OnDeterminant};
use super::verdict::Sample;
use crate::element::Domain;
use crate::math::bernstein::search::{Goal, Ruling, Spare, search};
use crate::math::bernstein::{self, Cell, Form, Lattice, corner_index};
use crate::math::scaling::Scale;
use crate::math::vector::leading;
use crate::math::{Float, Slice};
use crate::{Error, Options};

/// Proved enclosures of the extremes of det J. An end beyond the range of `T` is rounded outward.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Bounds<T, const D: usize> {
    /// The least det J is at least this.
    pub min_lower: T,
    /// The least det J is at most this.
    pub min_upper: T,
    /// The greatest det J is at least this.
    pub max_lower: T,
    /// The greatest det J is at most this.
    pub max_upper: T,
    /// A reference point at which det J is at most `min_upper`.
    pub xi: [T; D],
    /// Whether both enclosures met the tolerance before any rounding outward. If not, the budget ran out or the
    /// tolerance is finer than the element's rounding errors; they hold all the same.
    pub converged: bool,
}

/// An enclosure is wider than its gap by the error at both ends, and by the roundings of adding that.
const ROOM_FOR_ERRORS: f32 = 2.125;

struct Minimise<T> {
    lowest: Sample<T>,
    /// The least coefficient of any box that was set aside.
    floor: T,
    /// The greatest magnitude met so far, which the tolerance is a fraction of.
    size: T,
    tolerance: T,
    error: T,
}

impl<T: Float> Minimise<T> {
    /// Sets a box aside unless its least coefficient leaves too wide a gap.
    fn rule(&mut self, least: T) -> Ruling<T> {
        // The gap leaves room for the error at both ends, and never straddles zero if the sign can be told.
        let mut gap = self.tolerance * self.size - T::of(ROOM_FOR_ERRORS) * self.error;
        if self.lowest.value > T::ZERO {
            gap = gap.lesser(self.lowest.value * T::HALF);
        }
        if least < self.lowest.value - gap.greater(self.error) {
            return Ruling::Open(least);
        }
        self.floor = self.floor.lesser(least);
        Ruling::Settled
    }
}

impl<T: Float> Goal<T> for Minimise<T> {
    fn assess(&mut self, form: Form<T>, cell: &Cell<T>) -> Ruling<T> {
        let least = bernstein::least(form.values);
        if least < self.lowest.value {
            self.lowest.lower_to_corners(form, cell);
            self.size = self.size.greater(self.lowest.value.magnitude());
        }
        self.rule(least)
    }

    fn abandon(&mut self, form: Form<T>, _: &Cell<T>) {
        self.floor = self.floor.lesser(bernstein::least(form.values));
    }
}

impl<T: Float> Bounds<T, 3> {
    pub(crate) fn leading<const D: usize>(self) -> Bounds<T, D> {
        let Self { min_lower, min_upper, max_lower, max_upper, xi, converged } = self;
        Bounds { min_lower, min_upper, max_lower, max_upper, xi: leading(xi), converged }
    }
}

/// The units in which bounds are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Units {
    OfTheNodes,
    /// Any power of two times those, which keeps them in range.
    Any,
}

/// The searches for the least det J and for the least of its negative.
struct Extremes<T>([Minimise<T>; 2]);

impl<T: Float> Extremes<T> {
    /// Starts from the values at the corners.
    #[inline(always)]
    fn new(det: &Determinant<T>, tolerance: T) -> Self {
        // The roundings of adding the error bound to an end.
        const ADDING: f32 = 2.0;
        let corners = (0..8).filter(|&bits| det.lattice.has_corner(bits));
        let at_corner = |bits: usize| det.values.read(corner_index(det.lattice.counts(1), bits));
        let low = corners.clone().map(at_corner).fold(T::MAX, T::lesser);
        let high = corners.clone().map(at_corner).fold(-T::MAX, T::greater);
        let lowest_corner = corners.clone().find(|&bits| at_corner(bits) == low).unwrap_or(0);
        let size = high.greater(-low);
        let error = det.error + determinant::search_error(ADDING, det.range);
        let start = |value, cube| Minimise { lowest: Sample { value, cube }, floor: T::MAX, size, tolerance, error };
        Self([start(low, Cell::WHOLE.corner(lowest_corner)), start(-high, [T::ZERO; 3])])
    }

    /// Searches for those that are open.
    #[inline(never)]
    fn refine(&mut self, open: [bool; 2], values: &mut [T], lattice: Lattice, spare: [&mut [T]; 2], budget: u32) {
        let [first, second] = spare;
        let counts = lattice.counts(1);
        bernstein::spread_over_cube(values, counts, lattice.simplex_axes);
        for (goal, is_open) in self.0.iter_mut().zip(open) {
            if is_open {
                search(Form { values, counts }, [first, second], &mut { budget }, goal);
            }
            bernstein::negate(values);
        }
    }

    #[inline(always)]
    fn bounds(&self, domain: Domain, scale: Scale) -> Bounds<T, 3> {
        let [min, negated_max] = &self.0;
        let ends = |goal: &Minimise<T>| [goal.floor - goal.error, goal.lowest.value + goal.error];
        let [min_lower, min_upper] = ends(min);
        let [negated_upper, negated_lower] = ends(negated_max);
        let width = (min_upper - min_lower).greater(negated_lower - negated_upper);
        let down = |value: T| scale.undo_downward(value, domain.dimension() as i32);
        Bounds {
            min_lower: down(min_lower),
            min_upper: -down(-min_upper),
            max_lower: down(-negated_lower),
            max_upper: -down(negated_upper),
            xi: determinant::reference_point(domain, min.lowest.cube),
            converged: width <= min.tolerance * -min_lower.lesser(negated_upper),
        }
    }
}

/// The search for the bounds. A shell with no mean normal has none.
pub struct Enclose<'a, T>(pub &'a Options<T>, pub Units);

impl<T: Float> OnDeterminant<T> for Enclose<'_, T> {
    type Output = Bounds<T, 3>;
    const IS_HOT: bool = true;

    #[inline(always)]
    fn run(self, det: Determinant<T>, spare: impl Spare<T>) -> Result<Bounds<T, 3>, Error> {
        let Self(options, units) = self;
        if det.facing == Facing::Neither {
            return Err(Error::Degenerate);
        }
        let mut extremes = Extremes::new(&det, options.tolerance);
        // The extremes of a mild element are usually at corners.
        let open = [
            matches!(extremes.0[0].rule(det.range[0]), Ruling::Open(_)),
            matches!(extremes.0[1].rule(-det.range[1]), Ruling::Open(_)),
        ];
        if open != [false; 2] {
            spare.lend_nets(det.values.len(), |spare| {
                extremes.refine(open, det.values, det.lattice, spare, options.budget)
            })?;
        }
        Ok(extremes.bounds(det.domain, if units == Units::Any { Scale::ONE } else { det.scale }))
    }
}
