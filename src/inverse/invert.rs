//! Where in an element a point lies: Newton first, and a complete search where that proves nothing.

use super::filters::{Ending, hex8, tensor};
use super::location::{Effort, GLANCE_LIMIT, Location};
use super::newton;
use super::prepared::{Prepared, margin};
use crate::element::lagrange::basis::Basis;
use crate::element::{FixedKind, Points};
use crate::math::bernstein::search::Outcome;
use crate::math::compensated::{self, Compensated};
use crate::math::vector::{self, Vector};
use crate::math::{Float, HAS_LANES, Row};
use crate::{NodeOrder, Options};

/// Rewrites the nodes as seen from a point through the rows of a matrix. Returns a bound on what that, and a `blur` of
/// the point, do to any point of the element.
#[inline(never)]
fn view_through<T: Float>(
    rows: &[Vector<T>; 3],
    point: Vector<T>,
    mut blur: Vector<T>,
    nodes: &mut [Vector<T>],
) -> Vector<T> {
    // No kind's shape functions add up in magnitude to more.
    const AMPLIFICATION: f32 = 8.0;
    let (mut farthest, mut greatest) = (vector::zero::<T>(), vector::zero::<T>());
    for node in nodes {
        let offset = each!(c => Compensated::sum(node[c], -point[c]));
        *node = rows
            .map(|row| (0..3).fold(Compensated::ZERO, |sum, c| sum + offset[c] * Compensated::exactly(row[c])).high);
        for c in 0..3 {
            (farthest[c], greatest[c]) =
                (farthest[c].greater(offset[c].high.magnitude()), greatest[c].greater(node[c].magnitude()));
        }
    }
    blur = vector::scale_add(
        farthest,
        T::of(4.0 * AMPLIFICATION * const { compensated::ERROR_GAIN as f32 }) * T::UNIT * T::UNIT,
        blur,
    );
    vector::scale_add(
        greatest,
        T::of(AMPLIFICATION) * T::UNIT,
        rows.map(|row| vector::dot(vector::magnitudes(row), blur)),
    )
}

/// The noise holds for a target within reach, and grows with one beyond.
#[inline(never)]
fn widened_noise<T: Float>(offset: Vector<T>, reach: Vector<T>, noise: Vector<T>, blur: Vector<T>) -> Vector<T> {
    each!(c => noise[c] * T::ONE.greater(offset[c].magnitude() / (reach[c] + noise[c])) + blur[c])
}

impl<K: FixedKind, T: Float, const SPACE: usize> Prepared<K, T, SPACE> {
    /// The target of a point, or the answer if it needs no search.
    #[inline(always)]
    pub fn screen(&self, point: Vector<T>) -> Result<Vector<T>, Location<T, 3>> {
        self.target(point).map_err(|_| Location::BadInput)?.ok_or(Location::Outside)
    }

    /// Finishes a query on which Newton's method ended at `iterate` without finding the point.
    #[inline(never)]
    pub fn settle(&self, nodes: &Points<K, T>, point: Vector<T>, iterate: Vector<T>, budget: u32) -> Location<T, 3> {
        let target = vector::sub(self.scaled(point), self.map.origin);
        if self.excludes(target, iterate) {
            return Location::Outside;
        }
        match self.exclude_or_find(target, self.noise(), budget) {
            (Outcome::Exhausted, _) => Location::Outside,
            (Outcome::Unfinished, _) => Location::Undecided,
            _ if SPACE == K::DIMENSION && self.excludes_in_own_frame(nodes, point, budget) => Location::Outside,
            (Outcome::Stopped, xi) => Location::Inside(self.polish(xi, target)),
        }
    }

    /// The noise is a box along the coordinate axes, so it swamps the width of a thin element that lies askew. Seen
    /// through the inverse of J the element is plump, and only the point's own rounding is magnified.
    #[inline(never)]
    fn excludes_in_own_frame(&self, nodes: &Points<K, T>, point: Vector<T>, budget: u32) -> bool {
        let (mut nodes, point) = (*nodes, self.scaled(point));
        self.scale_all(nodes.as_mut());
        // A point that was made by the map has its errors too.
        let rounding = vector::scale_add(self.reach, T::of(4.0 * newton::CONVERGED) * T::UNIT, self.rounding_at(point));
        let blur = view_through(&self.inverse, point, rounding, nodes.as_mut());
        Self::new(&nodes, T::ZERO).is_ok_and(|plump| {
            let target = vector::scale(plump.map.origin, -T::ONE);
            let noise = widened_noise(vector::sub(target, plump.map.terms.at(0)), plump.reach, plump.noise(), blur);
            !plump.is_scaled() && plump.exclude_or_find(target, noise, budget).0 == Outcome::Exhausted
        })
    }

    /// A step of Newton's method on the map itself, kept if it stays inside and comes closer.
    fn polish(&self, xi: Vector<T>, target: Vector<T>) -> Vector<T> {
        let before = self.map.residual_at(xi, target);
        let next = newton::step(K::DIMENSION, xi, before, self.map.columns_at(xi));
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

/// Newton's method on a prepared element: the answer, or the point where it gave up.
#[inline(always)]
fn attempt<K: FixedKind, T: Float, const SPACE: usize, const INLINE: bool>(
    element: &Prepared<K, T, SPACE>,
    point: Vector<T>,
    effort: Effort,
) -> Result<Location<T, 3>, Vector<T>> {
    let target = match element.screen(point) {
        Ok(target) => target,
        Err(answer) => return Ok(answer),
    };
    let guess = element.first_guess::<T, INLINE>(target);
    if effort == Effort::Glance && K::DOMAIN.excess(guess) > T::of(GLANCE_LIMIT) {
        return Ok(Location::Undecided);
    }
    let iterate = element.newton::<T, INLINE>(guess, target, 1);
    match (element.found(&iterate) & 1, effort) {
        (1, _) => Ok(Location::Inside(iterate.xi)),
        (_, Effort::Glance) => Ok(Location::Undecided),
        (_, Effort::Complete) => Err(iterate.xi),
    }
}

#[inline(never)]
fn invert_in_general<K: FixedKind, T: Float, const SPACE: usize>(
    nodes: &Points<K, T>,
    point: &Vector<T>,
    effort: Effort,
    stopped_at: Option<Vector<T>>,
    options: &Options<T>,
) -> Location<T, 3> {
    let Ok(element) = &Prepared::<K, T, SPACE>::new(nodes, options.inside_tolerance) else {
        return Location::BadInput;
    };
    let attempted = stopped_at.map_or_else(|| attempt::<K, T, SPACE, false>(element, *point, effort), Err);
    attempted.unwrap_or_else(|xi| element.settle(nodes, *point, xi, options.budget))
}

/// The usual query on a small element, with everything inlined so that it can stay in registers.
#[inline(never)]
fn invert_in_registers<K: FixedKind, T: Float, const SPACE: usize>(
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
fn invert_hex8<K: FixedKind, T: Float, const SPACE: usize>(
    nodes: &Points<K, T>,
    point: &Vector<T>,
    effort: Effort,
    options: &Options<T>,
) -> Option<Location<T, 3>> {
    let doubles = T::by_width(nodes.as_ref().as_flattened()).1.as_chunks().0.first_chunk()?;
    let (doubled_point, mut xi) = (T::by_width(point).1.first_chunk()?, vector::zero());
    let xi = match options.simd.run(hex8::Newton { nodes: doubles, point: doubled_point, effort, xi: &mut xi }) {
        Ending::Converged => xi.map(T::narrow),
        Ending::Unlikely => return Some(Location::Undecided),
        Ending::Declined => return None,
    };
    Some(if K::DOMAIN.excess(xi) <= margin(options.inside_tolerance) {
        Location::Inside(xi)
    } else if effort == Effort::Glance {
        Location::Undecided
    } else {
        invert_in_general::<K, T, SPACE>(nodes, point, effort, Some(xi), options)
    })
}

#[inline(never)]
fn invert_hex27<K: FixedKind, T: Float>(
    nodes: &Points<K, T>,
    point: &Vector<T>,
    effort: Effort,
    options: &Options<T>,
) -> Option<Location<T, 3>> {
    let mut on_lattice = [vector::zero(); 27];
    for (node, &rank) in nodes.as_ref().iter().zip(NodeOrder::Tensor.positions(K::KIND)) {
        *on_lattice.at_mut(rank.into()) = node.map(T::widen);
    }
    let xi = tensor::newton(
        &Basis::QUADRATIC_CUBE,
        &on_lattice,
        point.map(T::widen),
        &mut [[0.0; 4]; 27],
        &options.widened(),
    );
    match xi.map(|xi| xi.map(T::narrow)).filter(|&xi| K::DOMAIN.excess(xi) <= margin(options.inside_tolerance)) {
        Some(xi) => Some(Location::Inside(xi)),
        None => (effort == Effort::Glance).then_some(Location::Undecided),
    }
}

#[inline(always)]
fn invert_in<K: FixedKind, T: Float, const SPACE: usize>(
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
    if const { K::NODES == 27 && T::DIGITS > 50 && HAS_LANES }
        && let Some(location) = invert_hex27::<K, T>(nodes, point, effort, options)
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
pub fn invert<K: FixedKind, T: Float>(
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
