//! Point queries on one element.

use super::call::{call, element_of, fill, inputs, kind_of, nodes_of, output, outputs, point_of, product, size};
use super::constants::*;
use super::options::{isopar_options, isopar_options_f32, options_in_line, options_of, options_of_f32, workspace_of};
use crate::element::{FixedKind, with_kind};
use crate::inverse::element::invert_fixed;
use crate::inverse::preimages;
use crate::math::{Float, Row};
use crate::{AnyElement, Closest, Coverage, Error, Location};

/// Where a point lies.
#[repr(C)]
#[derive(Default)]
pub struct isopar_location {
    /// ISOPAR_INSIDE, ISOPAR_OUTSIDE, ISOPAR_UNDECIDED, or ISOPAR_BAD_INPUT for NaN or infinite input.
    pub place: i32,
    /// If it is inside, its reference point. Otherwise zero.
    pub xi: [f64; 3],
    /// Set to zero.
    pub reserved: [i64; 2],
}

/// Where a point lies, in single precision.
#[repr(C)]
pub struct isopar_location_f32 {
    /// As in isopar_location.
    pub place: i32,
    /// If it is inside, its reference point. Otherwise zero.
    pub xi: [f32; 3],
    /// Set to zero.
    pub reserved: [i32; 4],
}

/// The real preimages of a point.
#[repr(C)]
#[derive(Default)]
pub struct isopar_roots {
    /// How many are listed.
    pub count: i32,
    /// ISOPAR_COMPLETE, ISOPAR_CONTINUUM, or ISOPAR_UNDECIDED if there may be others.
    pub coverage: i32,
    /// The reference points, from the innermost to the furthest outside the element.
    pub xi: [[f64; 3]; 8],
    /// Set to zero.
    pub reserved: [i64; 7],
}

/// A partial sum of the inverse series. It is an estimate: the series can diverge even on a valid element.
#[repr(C)]
pub struct isopar_series {
    /// The estimated reference point.
    pub xi: [f64; 3],
    /// The distance from its image to the query.
    pub residual: f64,
    /// Set to zero.
    pub reserved: [i64; 2],
}

/// A closest point.
#[repr(C)]
#[derive(Default)]
pub struct isopar_closest {
    /// Its reference coordinates.
    pub xi: [f64; 3],
    /// Its distance, which is 0 for a point inside.
    pub distance: f64,
    /// 1 if it is proved that no point is closer by more than the tolerance times the element's size. If 0, the budget
    /// ran out, or the distance's rounding error is greater than that.
    pub converged: i32,
    /// Set to zero.
    pub reserved: [i32; 5],
}

impl From<Closest<3>> for isopar_closest {
    fn from(Closest { xi, distance, converged }: Closest<3>) -> Self {
        Self { xi, distance, converged: converged.into(), reserved: [0; 5] }
    }
}

#[inline(always)]
fn place_of<T: Float>(location: Location<T, 3>) -> (i32, [T; 3]) {
    // The point is picked number by number, which keeps it out of memory.
    let xi = each!(axis => if let Location::Inside(xi) = location { xi.at(axis) } else { T::ZERO });
    let place = match location {
        Location::Inside(_) => ISOPAR_INSIDE,
        Location::Outside => ISOPAR_OUTSIDE,
        Location::Undecided => ISOPAR_UNDECIDED,
        Location::BadInput => ISOPAR_BAD_INPUT,
    };
    (place, xi)
}

/// Finds the reference point that maps onto `point`, or proves that there is none.
///
/// # Safety
/// `nodes` holds one element and `point` one point; `options` may be null; `out` has room for its struct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_invert(
    kind: i32,
    nodes: *const f64,
    point: *const f64,
    options: *const isopar_options,
    out: *mut isopar_location,
) -> i32 {
    call(|| unsafe {
        let out = output(out)?;
        let workspace = workspace_of(options);
        let options = options_in_line(options)?;
        let element = element_of(kind, nodes)?;
        let (place, xi) = place_of(element.invert(point_of(point, element.space)?, &options, workspace)?);
        (out.place, out.xi, out.reserved) = (place, xi, [0; 2]);
        Ok(())
    })
}

/// isopar_invert in single precision, with its own error bounds and no double arithmetic. To order 2.
///
/// # Safety
/// `nodes` holds one element and `point` one point; `options` may be null; `out` has room for its struct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_invert_f32(
    kind: i32,
    nodes: *const f32,
    point: *const f32,
    options: *const isopar_options_f32,
    out: *mut isopar_location_f32,
) -> i32 {
    call(|| unsafe {
        let out = output(out)?;
        let options = options_of_f32(options)?;
        let kind = kind_of(kind)?;
        let fixed = kind.fixed()?;
        let nodes = inputs(nodes, kind.node_count() * kind.dimension())?;
        let (place, xi) = place_of(invert_fixed(fixed, nodes, &point_of(point, kind.dimension())?, &options));
        *out = isopar_location_f32 { place, xi, reserved: [0; 4] };
        Ok(())
    })
}

/// Inverts `count` points in one element, which it prepares once, with a point in each SIMD lane.
///
/// # Safety
/// `nodes` holds one element and `points` holds `count` points; `options` may be null; `locations` has room for
/// `count` structs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_invert_many(
    kind: i32,
    nodes: *const f64,
    count: i64,
    points: *const f64,
    options: *const isopar_options,
    locations: *mut isopar_location,
) -> i32 {
    call(|| unsafe {
        let element = element_of(kind, nodes)?;
        let count = size(count, Error::BadArgument)?;
        let points = inputs(points, product(count, element.space)?)?;
        let locations = outputs(locations, count)?;
        let mut answer = |index: usize, location| {
            let (place, xi) = place_of(location);
            if let Some(out) = locations.get_mut(index) {
                *out = isopar_location { place, xi, reserved: [0; 2] };
            }
        };
        Ok(element.invert_each(points, &options_of(options)?, workspace_of(options), &mut answer)?)
    })
}

/// Gives every real reference point that maps onto `point`, inside the element or not. It takes the plane kinds to
/// order 2, and HEX8. No option changes its answer.
///
/// # Safety
/// `nodes` holds one element and `point` one point; `options` may be null; `out` has room for its struct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_preimages(
    kind: i32,
    nodes: *const f64,
    point: *const f64,
    options: *const isopar_options,
    out: *mut isopar_roots,
) -> i32 {
    call(|| unsafe {
        let out = output(out)?;
        let _ = options_of(options)?;
        let found = with_kind!(kind_of(kind)?.fixed()?, K => preimages::preimages::<K>(&nodes_of::<K, f64>(nodes)?, point_of(point, K::DIMENSION)?))?;
        let coverage = match found.coverage {
            Coverage::Complete => ISOPAR_COMPLETE,
            Coverage::Continuum => ISOPAR_CONTINUUM,
            Coverage::Undecided => ISOPAR_UNDECIDED,
        };
        *out = isopar_roots { count: found.xi.len() as i32, coverage, ..Default::default() };
        fill(&mut out.xi, found.xi.iter().copied());
        Ok(())
    })
}

/// Sums the inverse series of a HEX8 about its centre, to an `order` from 1 to 32. Returns ISOPAR_ERROR_DEGENERATE if
/// det J vanishes at the centre, and ISOPAR_ERROR_OVERFLOW if the terms explode.
///
/// # Safety
/// `nodes` holds 8 * 3 values and `point` 3; `out` has room for its struct.
#[cfg(feature = "hexahedron")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_hex_inverse_series(
    nodes: *const f64,
    point: *const f64,
    order: i32,
    out: *mut isopar_series,
) -> i32 {
    call(|| unsafe {
        let out = output(out)?;
        let element = crate::Hex8::new(super::call::input(nodes.cast())?);
        let found = element.inverse_series(point_of(point, 3)?, size(order.into(), Error::BadArgument)?)?;
        *out = isopar_series { xi: found.xi, residual: found.residual, reserved: [0; 2] };
        Ok(())
    })
}

/// Gives the point of an element that is closest to `point`. The nodes and the point have `dimension` coordinates
/// each: the kind's own, or 3 for a triangle or quadrilateral in space.
///
/// # Safety
/// `nodes` holds one element and `point` one point; `options` may be null; `out` has room for its struct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_closest_point(
    kind: i32,
    dimension: i32,
    nodes: *const f64,
    point: *const f64,
    options: *const isopar_options,
    out: *mut isopar_closest,
) -> i32 {
    call(|| unsafe {
        let out = output(out)?;
        let kind = kind_of(kind)?;
        let space = (dimension as usize).min(4);
        let workspace = workspace_of(options);
        let options = options_of(options)?;
        let element =
            AnyElement::in_space(kind, space, inputs(nodes, if space > 3 { 0 } else { kind.node_count() * space })?)?;
        *out = element.closest_point(point_of(point, space)?, &options, workspace)?.into();
        Ok(())
    })
}
