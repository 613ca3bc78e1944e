//! Filters: Newton's method made fast for the usual query. Each answers to the same standard as the plain iteration, or
//! gives up.
//!
//! | filter | serves | lanes |
//! | --- | --- | --- |
//! | [`hex8`] | one point in a hex8, or a glance at many | x, y and z, or an element each |
//! | [`tensor`] | one point in a curved hexahedron, or in a quadrilateral above order 2 | x, y and z |
//! | [`prepared`] | one point in any fixed kind that is no shell | one |
//! | [`many`] | many points in the same | a point each |
//! | [`plane`] | a glance at a fixed kind in the plane | an element each |
//! | [`foot`] | the closest point of any kind but a pyramid, proved by its [`bend`] | one, or x, y and z |

pub(crate) mod bend;
pub(crate) mod fixed_offsets;
pub(crate) mod foot;
mod gauss_newton;
pub(crate) mod hex8;
pub(super) mod many;
pub(crate) mod plane;
mod polynomial;
mod prepared;
pub(crate) mod tensor;
#[cfg(test)]
mod tests;
mod xyz;

use super::location::{Attempt, Effort, GLANCE_LIMIT, Location, margin};
use super::newton::Residual;
use crate::element::map::Map;
use crate::element::{Fixed, FixedKind, Geometry, MAX_NODES, Points, with_nodes};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float};
use crate::{Error, Options};
use fixed_offsets::{FixedOffsets, is_quadratic_cube};
use hex8::Ending;
use prepared::{Called, Inlined, MonomialMap, Prepared};
use tensor::Offsets;

/// Newton's method on a prepared element: the answer, or the reference point where it gave up.
#[inline(always)]
fn iterate<T: Float, R: Residual<T>>(
    element: &Prepared<T>,
    less: impl FnOnce(Vector<T>) -> R,
    point: Vector<T>,
    effort: Effort,
) -> Result<Location<T, 3>, Vector<T>> {
    let target = match element.target(point) {
        Ok(target) => target,
        Err(answer) => return Ok(answer),
    };
    let residual = &mut less(target);
    let guess = element.first_guess(residual, target);
    if effort == Effort::Glance && element.domain.excess(guess) > T::of(GLANCE_LIMIT) {
        return Ok(Location::Undecided);
    }
    let last = element.newton(residual, guess, 1);
    match (element.found(&last) & 1, effort) {
        (1, _) => Ok(Location::Inside(last.xi)),
        (_, Effort::Glance) => Ok(Location::Undecided),
        (_, Effort::Complete) => Err(last.xi),
    }
}

/// Iterates, unless another filter already `stopped_at` some point, and then tries to prove the point outside.
#[inline(never)]
fn on_any_map<T: Float>(
    map: &dyn MonomialMap<T>,
    point: &Vector<T>,
    effort: Effort,
    stopped_at: Option<Vector<T>>,
    options: &Options<T>,
) -> Attempt<T> {
    let Some(element) = &Prepared::new(map, options.inside_tolerance) else { return Attempt::NotMade };
    match stopped_at.map_or_else(|| iterate(element, |target| Called(map, target), *point, effort), Err) {
        Ok(location) => Attempt::Answered(location),
        Err(last) if element.excludes(map, *point, last) => Attempt::Answered(Location::Outside),
        Err(_) => Attempt::Failed,
    }
}

#[inline(never)]
fn in_memory<K: FixedKind, T: Float>(
    nodes: &Points<K, T>,
    point: &Vector<T>,
    effort: Effort,
    stopped_at: Option<Vector<T>>,
    options: &Options<T>,
) -> Attempt<T> {
    on_any_map(&Map::<K, T>::of(nodes), point, effort, stopped_at, options)
}

/// The same for a small element, with everything inlined so that it can stay in registers.
#[inline(never)]
fn in_registers<K: FixedKind, T: Float>(
    nodes: &Points<K, T>,
    point: &Vector<T>,
    effort: Effort,
    options: &Options<T>,
) -> Attempt<T> {
    let map = &Map::<K, T>::new(nodes, K::DIMENSION);
    let Some(element) = Prepared::new(map, options.inside_tolerance) else { return Attempt::NotMade };
    match iterate(&element, |target| Inlined::<K, T>(map, target), *point, effort) {
        Ok(location) => Attempt::Answered(location),
        Err(last) => in_memory::<K, T>(nodes, point, effort, Some(last), options),
    }
}

#[inline(always)]
fn in_hex8<K: FixedKind, T: Float>(
    nodes: &Points<K, T>,
    point: &Vector<T>,
    effort: Effort,
    options: &Options<T>,
) -> Option<Attempt<T>> {
    let mut xi = vector::zero();
    let newton = hex8::Newton {
        nodes: T::by_width(nodes.as_ref().as_flattened()).1.as_chunks().0.first_chunk()?,
        point: T::by_width(point).1.first_chunk()?,
        effort,
        xi: &mut xi,
    };
    let xi = match options.simd.run(newton) {
        Ending::Converged => xi.map(T::narrow),
        Ending::Unlikely => return Some(Attempt::Failed),
        Ending::Declined => return None,
    };
    Some(if K::DOMAIN.excess(xi) <= margin(options.inside_tolerance) {
        Attempt::Answered(Location::Inside(xi))
    } else if effort == Effort::Glance {
        Attempt::Failed
    } else {
        in_memory::<K, T>(nodes, point, effort, Some(xi), options)
    })
}

#[inline(never)]
fn in_quadratic_cube<T: Float>(
    kind: Fixed,
    nodes: &[Vector<T>],
    point: &Vector<T>,
    effort: Effort,
    options: &Options<T>,
) -> Option<Attempt<T>> {
    let (room, options) = (&mut [[0.0; 4]; MAX_NODES], &options.widened());
    let nodes = T::by_width(nodes.as_flattened()).1.as_chunks().0;
    let offsets = FixedOffsets::new(kind, nodes, point.map(T::widen), room, options.simd).on_lattice();
    match tensor::newton(offsets, options) {
        Some(xi) => Some(Attempt::Answered(Location::Inside(xi.map(T::narrow)))),
        None => (effort == Effort::Glance).then_some(Attempt::Failed),
    }
}

/// Tries the filters of a fixed kind that is no shell. The nodes have the kind's own number of coordinates, or three.
#[inline(always)]
pub fn of_fixed<K: FixedKind, T: Float>(
    coordinates: &[T],
    point: &Vector<T>,
    effort: Effort,
    options: &Options<T>,
) -> Attempt<T> {
    let attempt = with_nodes::<K, T, _>(
        coordinates,
        #[inline(always)]
        |nodes| {
            if const { K::IS_HEX8 && T::DIGITS > 50 && cfg!(x86_lanes) }
                && let Some(attempt) = in_hex8::<K, T>(nodes, point, effort, options)
            {
                return attempt;
            }
            // A point outside a hex20 would be iterated on twice.
            if const { is_quadratic_cube(K::KIND) && T::DIGITS > 50 }
                && (K::NODES == 27 || effort == Effort::Glance)
                && let Some(attempt) = in_quadratic_cube(K::FIXED, nodes.as_ref(), point, effort, options)
            {
                return attempt;
            }
            if const { K::NODES <= 9 && T::FAVOURS_SPEED } {
                in_registers::<K, T>(nodes, point, effort, options)
            } else {
                in_memory::<K, T>(nodes, point, effort, None, options)
            }
        },
    );
    attempt.unwrap_or(Attempt::NotMade)
}

/// A glance at a plane kind, as the lanes of a locator would take it.
#[inline(never)]
pub fn glance_in_plane(
    kind: Fixed,
    nodes: &[Vector<f64>],
    point: &Vector<f64>,
    options: &Options,
) -> Option<Attempt<f64>> {
    let mut newton = plane::Newton::idle();
    newton.start(kind, nodes, [point[0], point[1]], 1);
    plane::Newton::finish(kind, core::slice::from_mut(&mut newton));
    let xi = [newton.xi[0], newton.xi[1], 0.0];
    match (newton.converged, newton.unlikely) {
        (0, 0) => None,
        (1, _) if kind.kind().domain().excess(xi) <= margin(options.inside_tolerance) => {
            Some(Attempt::Answered(Location::Inside(xi)))
        }
        _ => Some(Attempt::Failed),
    }
}

/// Tries the filter of a Lagrange quadrilateral or hexahedron.
pub fn of_lagrange(
    element: &Geometry,
    point: Vector<f64>,
    options: &Options,
    mut arena: Arena,
) -> Result<Attempt<f64>, Error> {
    let Some(shape) =
        element.basis.shape_functions().filter(|_| element.domain().simplex_axes() == 0 && !element.is_shell())
    else {
        return Ok(Attempt::NotMade);
    };
    let xi = tensor::newton(
        Offsets::new(shape, element.nodes, point, arena.take(element.nodes.len())?, options.simd),
        options,
    );
    Ok(xi.map_or(Attempt::Failed, |xi| Attempt::Answered(Location::Inside(xi))))
}
