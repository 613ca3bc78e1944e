//! Where in an element a point lies: Newton first, and a complete search where that proves nothing.

use super::newton;
use super::prepared::{Prepared, margin};
use super::single_hex8::{Ending, Newton};
use crate::Options;
use crate::element::{Blueprint, Element, Points, with_kind, with_nodes};
use crate::math::search::Outcome;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Real, Row};

/// Where a point lies.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Location<T, const D: usize> {
    /// This reference point, within the tolerance of the reference element, maps onto it to within rounding.
    Inside([T; D]),
    /// It is proved to lie outside.
    Outside,
    /// The work budget ran out.
    Undecided,
    /// A coordinate of the point or the element is NaN or infinite.
    BadInput,
}

impl<T> Location<T, 3> {
    #[inline(always)]
    pub(crate) fn map<U, const D: usize>(self, convert: impl FnOnce([T; 3]) -> [U; D]) -> Location<U, D> {
        match self {
            Self::Inside(xi) => Location::Inside(convert(xi)),
            Self::Outside => Location::Outside,
            Self::Undecided => Location::Undecided,
            Self::BadInput => Location::BadInput,
        }
    }
}

impl<K: Blueprint, T: Float, const SPACE: usize> Prepared<K, T, SPACE> {
    /// The target of a point, or the answer if it needs no search.
    #[inline(always)]
    pub fn screen(&self, point: Vector<T>) -> Result<Vector<T>, Location<T, 3>> {
        self.target(point).map_err(|_| Location::BadInput)?.ok_or(Location::Outside)
    }

    /// Finishes a query on which Newton's method ended at `iterate` without finding the point.
    #[inline(never)]
    pub fn settle(&self, target: Vector<T>, iterate: Vector<T>, budget: u32) -> Location<T, 3> {
        if self.excludes(target, iterate) {
            return Location::Outside;
        }
        match self.exclude_or_find(target, budget) {
            (Outcome::Exhausted, _) => Location::Outside,
            (Outcome::Unfinished, _) => Location::Undecided,
            (Outcome::Stopped, xi) => Location::Inside(self.polish(xi, target)),
        }
    }

    /// A step of Newton's method on the map itself, kept if it stays inside and comes closer.
    fn polish(&self, xi: Vector<T>, target: Vector<T>) -> Vector<T> {
        let before = self.map.residual_at(xi, target);
        let next = newton::step::<K, T>(xi, before, self.map.columns_at(xi));
        let miss = |residual: Vector<T>| {
            residual.into_iter().zip(self.noise()).fold(T::ZERO, |most, (r, noise)| most.greater(r.magnitude() / noise))
        };
        if K::DOMAIN.excess(next) <= self.margin && miss(self.map.residual_at(next, target)) < miss(before) {
            next
        } else {
            xi
        }
    }
}

/// How hard to look.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Answer `Undecided` rather than search, or iterate from a guess that is well outside.
    Glance,
    Complete,
}

/// Newton's method on a prepared element: the answer, or the target and the point where it gave up.
#[inline(always)]
fn attempt<K: Blueprint, T: Float, const SPACE: usize, const INLINE: bool>(
    element: &Prepared<K, T, SPACE>,
    point: Vector<T>,
    effort: Effort,
) -> Result<Location<T, 3>, [Vector<T>; 2]> {
    let target = match element.screen(point) {
        Ok(target) => target,
        Err(answer) => return Ok(answer),
    };
    let guess = element.first_guess::<T, INLINE>(target);
    if effort == Effort::Glance && K::DOMAIN.excess(guess) > T::of(0.125) {
        return Ok(Location::Undecided);
    }
    let iterate = element.newton::<T, INLINE>(guess, target, 1);
    match (element.found(&iterate) & 1, effort) {
        (1, _) => Ok(Location::Inside(iterate.xi)),
        (_, Effort::Glance) => Ok(Location::Undecided),
        (_, Effort::Complete) => Err([target, iterate.xi]),
    }
}

#[inline(never)]
fn invert_in_general<K: Blueprint, T: Float, const SPACE: usize>(
    nodes: &Points<K, T>,
    point: &Vector<T>,
    effort: Effort,
    stopped_at: Option<[Vector<T>; 2]>,
    options: &Options<T>,
) -> Location<T, 3> {
    let Ok(element) = &Prepared::<K, T, SPACE>::new(nodes, options.inside_tolerance) else {
        return Location::BadInput;
    };
    let attempted = stopped_at.map_or_else(|| attempt::<K, T, SPACE, false>(element, *point, effort), Err);
    attempted.unwrap_or_else(|[target, xi]| element.settle(target, xi, options.budget))
}

/// The usual query on a small element, with everything inlined so that it can stay in registers.
#[inline(never)]
fn invert_in_registers<K: Blueprint, T: Float, const SPACE: usize>(
    nodes: &Points<K, T>,
    point: &Vector<T>,
    effort: Effort,
    options: &Options<T>,
) -> Location<T, 3> {
    let mut stopped_at = None;
    if let Some(element) = Prepared::<K, T, SPACE>::ordinary(nodes, options.inside_tolerance) {
        match attempt::<K, T, SPACE, true>(&element, *point, effort) {
            Ok(location) => return location,
            Err(last) => stopped_at = Some(last),
        }
    }
    invert_in_general::<K, T, SPACE>(nodes, point, effort, stopped_at, options)
}

#[inline(always)]
fn invert_hex8<K: Blueprint, T: Float, const SPACE: usize>(
    nodes: &Points<K, T>,
    point: &Vector<T>,
    effort: Effort,
    options: &Options<T>,
) -> Option<Location<T, 3>> {
    let doubles = T::by_width(nodes.as_ref().as_flattened()).1.as_chunks().0.first_chunk()?;
    let mut xi = vector::zero();
    let xi = match options.simd.run(Newton {
        nodes: doubles,
        point: T::by_width(point).1.first_chunk()?,
        effort,
        xi: &mut xi,
    }) {
        Ending::Converged => xi.map(T::narrow),
        Ending::Unlikely => return Some(Location::Undecided),
        Ending::Declined => return None,
    };
    Some(if K::DOMAIN.excess(xi) <= margin(options.inside_tolerance) {
        Location::Inside(xi)
    } else if effort == Effort::Glance {
        Location::Undecided
    } else {
        invert_in_general::<K, T, SPACE>(nodes, point, effort, Some([vector::sub(*point, nodes.at(0)), xi]), options)
    })
}

#[inline(always)]
fn invert_in<K: Blueprint, T: Float, const SPACE: usize>(
    nodes: &Points<K, T>,
    point: &Vector<T>,
    effort: Effort,
    options: &Options<T>,
) -> Location<T, 3> {
    if const { K::IS_HEX8 && T::DIGITS > 50 && cfg!(x86_lanes) }
        && let Some(location) = invert_hex8::<K, T, SPACE>(nodes, point, effort, options)
    {
        return location;
    }
    if const { K::NODES <= 9 && SPACE == K::DIMENSION && T::DIGITS > 50 && usize::BITS == 64 } {
        invert_in_registers::<K, T, SPACE>(nodes, point, effort, options)
    } else {
        invert_in_general::<K, T, SPACE>(nodes, point, effort, None, options)
    }
}

/// Inverts an element that has `space` coordinates, which for a solid is always 3.
#[inline(always)]
pub fn invert<K: Blueprint, T: Float>(
    nodes: &Points<K, T>,
    space: usize,
    point: &Vector<T>,
    effort: Effort,
    options: &Options<T>,
) -> Location<T, 3> {
    if const { K::DIMENSION == 2 } && space == 2 {
        invert_in::<K, T, 2>(nodes, point, effort, options)
    } else {
        invert_in::<K, T, 3>(nodes, point, effort, options)
    }
}

/// Inverts an element that has its kind's own number of coordinates.
#[inline(always)]
pub fn invert_element<K: Blueprint, T: Float>(
    coordinates: &[T],
    point: &Vector<T>,
    options: &Options<T>,
) -> Location<T, 3> {
    with_nodes::<K, T, _>(
        coordinates,
        #[inline(always)]
        |nodes| invert::<K, T>(nodes, K::DIMENSION, point, Effort::Complete, options),
    )
}

impl<T: Real, const N: usize, const D: usize> Element<T, N, D> {
    /// Finds the reference point that maps onto `point`, or proves that there is none.
    pub fn invert(&self, point: [T; D], options: &Options<T>) -> Location<T, D> {
        with_kind!(Self::KIND, K => invert_element::<K, T>(self.nodes.as_flattened(), &vector::padded(&point), options))
            .map(vector::leading)
    }
}
