//! Enclosures of the least and greatest det J, by branch and bound.

use super::determinant::{self, Determinant};
use super::verdict::Sample;
use crate::element::{Blueprint, Element, Points, with_kind};
use crate::math::bernstein::{self, Cell, Net};
use crate::math::search::{Goal, Outcome, Ruling, search};
use crate::math::vector::leading;
use crate::math::{Float, Real};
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
    /// Whether both enclosures met the tolerance. If not, the budget ran out; they hold all the same.
    pub converged: bool,
}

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
        let mut gap = self.tolerance * self.size - self.error - self.error;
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

impl<T: Float, N: Net<T>> Goal<T, N> for Minimise<T> {
    fn assess(&mut self, net: &N, cell: &Cell<T>) -> Ruling<T> {
        let least = bernstein::least(net.flat());
        if least < self.lowest.value {
            self.lowest.lower_to_corners(net, cell);
            self.size = self.size.greater(self.lowest.value.magnitude());
        }
        self.rule(least)
    }

    fn abandon(&mut self, net: &N, _: &Cell<T>) {
        self.floor = self.floor.lesser(bernstein::least(net.flat()));
    }
}

pub fn bounds<K: Blueprint, T: Float>(nodes: &Points<K, T>, options: &Options<T>) -> Result<Bounds<T, 3>, Error> {
    Determinant::<K, T>::with(nodes, |det| enclose(det, options))
}

fn enclose<K: Blueprint, T: Float>(det: &mut Determinant<K, T>, options: &Options<T>) -> Bounds<T, 3> {
    // Two more roundings are those of adding the bound.
    let error = determinant::error_bound::<K, T>(&det.sizes, 2.0);
    let (low, high) = determinant::corner_range::<K, T>(&det.net);
    let start = |value: T, cube| Minimise {
        lowest: Sample { value, cube },
        floor: T::MAX,
        size: high.greater(-low),
        tolerance: options.tolerance,
        error,
    };
    let bits =
        determinant::corners::<K>().find(|&bits| det.net.item(<K::Det<T, 1> as Net<T>>::corner_index(bits)) == low);
    let (mut min, mut negated_max) = (start(low, Cell::WHOLE.corner(bits.unwrap_or(0))), start(-high, [T::ZERO; 3]));
    // The extremes of a mild element are usually at corners.
    let min_is_open = matches!(min.rule(determinant::least::<K, T>(&det.net)), Ruling::Open(_));
    let max_is_open = matches!(negated_max.rule(-determinant::greatest::<K, T>(&det.net)), Ruling::Open(_));
    let mut converged = true;
    if min_is_open || max_is_open {
        determinant::spread_over_cube::<K, T>(&mut det.net);
        for (is_open, goal) in [(min_is_open, &mut min), (max_is_open, &mut negated_max)] {
            converged &= !is_open || search(&det.net, options.budget, goal) == Outcome::Exhausted;
            bernstein::negate(&mut det.net);
        }
    }
    let down = |value: T| det.scale.undo_downward(value - error, K::DIMENSION as i32);
    Bounds {
        min_lower: down(min.floor),
        min_upper: -down(-min.lowest.value),
        max_lower: down(-negated_max.lowest.value),
        max_upper: -down(negated_max.floor),
        xi: determinant::reference_point::<K, T>(min.lowest.cube),
        converged,
    }
}

impl<T: Real, const N: usize, const D: usize> Element<T, N, D> {
    /// Encloses the least and greatest det J to the options' tolerance, or returns [`Error::BadInput`].
    pub fn det_bounds(&self, options: &Options<T>) -> Result<Bounds<T, D>, Error> {
        let Bounds { min_lower, min_upper, max_lower, max_upper, xi, converged } =
            with_kind!(Self::KIND, K => bounds::<K, T>(&self.points::<K>(), options))?;
        Ok(Bounds { min_lower, min_upper, max_lower, max_upper, xi: leading(xi), converged })
    }
}
