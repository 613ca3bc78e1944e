//! Entry points for Fortran 77: subroutines with flat arguments, all by reference, and the status last.
//!
//! Their names end in the underscore that gfortran, ifort and flang append, so they need no interface. INTEGER is 32
//! bits and reals are DOUBLE PRECISION. Nodes and elements are numbered from 1.

use super::call::{call, call_keeping_flags, fill, input, outputs, size};
use super::element::{isopar_map, isopar_shape_functions};
use super::inverse::{isopar_invert, isopar_location};
use super::layout::{isopar_mesh, mesh_of};
use super::options::{isopar_options, options_of};
use super::shape::isopar_measure;
use super::status::{Fault, ISOPAR_OK};
use super::validity::{isopar_bounds, isopar_check, isopar_det_bounds, isopar_safe_step, isopar_validity};
use crate::Error;
use core::ptr::null;

/// # Safety
/// `status` is null or has room for one value.
unsafe fn subroutine(status: *mut i32, body: impl FnOnce() -> Result<(), Fault>) {
    let code = call(body);
    if let Some(status) = unsafe { status.as_mut() } {
        *status = code;
    }
}

fn checked(status: i32) -> Result<(), Fault> {
    if status == ISOPAR_OK { Ok(()) } else { Err(Fault(status)) }
}

/// # Safety
/// The pointer is null or has room for the values.
unsafe fn write<V, const N: usize>(pointer: *mut V, values: [V; N]) -> Result<(), Fault> {
    fill(unsafe { outputs(pointer, N) }?, values);
    Ok(())
}

/// Fortran 77: CALL ISOPAR_CHECK(KIND, NODES, ZERO_BAND, VERDICT, XI, DET_J, STATUS).
///
/// # Safety
/// `nodes` holds one element, `xi` has room for 3 values, and the others are one value each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_check_(
    kind: *const i32,
    nodes: *const f64,
    zero_band: *const f64,
    verdict: *mut i32,
    xi: *mut f64,
    det_j: *mut f64,
    status: *mut i32,
) {
    unsafe {
        subroutine(status, || {
            let (options, mut out) =
                (isopar_options { zero_band: input(zero_band)?, ..Default::default() }, isopar_validity::default());
            checked(isopar_check(input(kind)?, nodes, &options, &mut out))?;
            write(verdict, [out.verdict]).and(write(xi, out.xi)).and(write(det_j, [out.det_j]))
        });
    }
}

/// Fortran 77: CALL ISOPAR_DET_BOUNDS(KIND, NODES, TOLERANCE, BOUNDS, XI, STATUS). BOUNDS gets min_lower, min_upper,
/// max_lower and max_upper.
///
/// # Safety
/// `nodes` holds one element, `bounds` has room for 4 values and `xi` for 3, and the others are one value each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_det_bounds_(
    kind: *const i32,
    nodes: *const f64,
    tolerance: *const f64,
    bounds: *mut f64,
    xi: *mut f64,
    status: *mut i32,
) {
    unsafe {
        subroutine(status, || {
            let (options, mut out) =
                (isopar_options { tolerance: input(tolerance)?, ..Default::default() }, isopar_bounds::default());
            checked(isopar_det_bounds(input(kind)?, nodes, &options, &mut out))?;
            write(bounds, [out.min_lower, out.min_upper, out.max_lower, out.max_upper]).and(write(xi, out.xi))
        });
    }
}

/// Fortran 77: CALL ISOPAR_CHECK_MESH(KIND, NODE_COUNT, NODE_STRIDE, COORDS, ELEMENT_COUNT, CONNECTIVITY, ZERO_BAND,
/// VERDICTS, COUNTS, FIRST_BAD, STATUS). COUNTS(V) gets the number of elements with verdict V, and FIRST_BAD is 0 if
/// none is bad.
///
/// # Safety
/// `coords` is COORDS(NODE_STRIDE, NODE_COUNT) and `connectivity` is packed; `verdicts` has room for a value an element
/// and `counts` for 7; the others are one value each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_check_mesh_(
    kind: *const i32,
    node_count: *const i32,
    node_stride: *const i32,
    coords: *const f64,
    element_count: *const i32,
    connectivity: *const i32,
    zero_band: *const f64,
    verdicts: *mut i32,
    counts: *mut i32,
    first_bad: *mut i32,
    status: *mut i32,
) {
    unsafe {
        let check = || {
            let given = isopar_mesh {
                node_count: input(node_count)?.into(),
                element_count: input(element_count)?.into(),
                kind: input(kind)?,
                coords: coords.cast(),
                connectivity: connectivity.cast(),
                node_stride: input(node_stride)?.into(),
                index_base: 1,
                ..core::mem::zeroed()
            };
            let (mesh, options) =
                (mesh_of(&given)?, options_of(&isopar_options { zero_band: input(zero_band)?, ..Default::default() })?);
            let verdicts = outputs(verdicts, size(given.element_count, Error::BadMesh)?)?;
            let found = mesh.check_in_runs(mesh.elements(), &options, &mut |place, run| {
                fill(verdicts.get_mut(place..).unwrap_or_default(), run.iter().map(|&verdict| verdict as i32));
            })?;
            let [_, each @ ..] = found.counts.map(|count| count as i32);
            write(counts, each).and(write(first_bad, [found.first_bad.map_or(0, |element| element as i32 + 1)]))
        };
        subroutine(status, || checked(call_keeping_flags(check)));
    }
}

/// Fortran 77: CALL ISOPAR_SAFE_STEP(KIND, NODES, MOTION, STEP, STATUS).
///
/// # Safety
/// `nodes` and `motion` each hold one element, and the others are one value each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_safe_step_(
    kind: *const i32,
    nodes: *const f64,
    motion: *const f64,
    step: *mut f64,
    status: *mut i32,
) {
    unsafe { subroutine(status, || checked(isopar_safe_step(input(kind)?, nodes, motion, null(), step))) }
}

/// Fortran 77: CALL ISOPAR_INVERT(KIND, NODES, POINT, PLACE, XI, STATUS).
///
/// # Safety
/// `nodes` holds one element and `point` one point, `xi` has room for 3 values, and the others are one value each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_invert_(
    kind: *const i32,
    nodes: *const f64,
    point: *const f64,
    place: *mut i32,
    xi: *mut f64,
    status: *mut i32,
) {
    unsafe {
        subroutine(status, || {
            let mut out = isopar_location::default();
            checked(isopar_invert(input(kind)?, nodes, point, null(), &mut out))?;
            write(place, [out.place]).and(write(xi, out.xi))
        });
    }
}

/// Fortran 77: CALL ISOPAR_MAP(KIND, NODES, XI, POINT, STATUS).
///
/// # Safety
/// As for isopar_map.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_map_(
    kind: *const i32,
    nodes: *const f64,
    xi: *const f64,
    point: *mut f64,
    status: *mut i32,
) {
    unsafe { subroutine(status, || checked(isopar_map(input(kind)?, nodes, xi, point))) }
}

/// Fortran 77: CALL ISOPAR_SHAPE_FUNCTIONS(KIND, XI, VALUES, GRADIENTS, STATUS).
///
/// # Safety
/// As for isopar_shape_functions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_shape_functions_(
    kind: *const i32,
    xi: *const f64,
    values: *mut f64,
    gradients: *mut f64,
    status: *mut i32,
) {
    unsafe { subroutine(status, || checked(isopar_shape_functions(input(kind)?, xi, values, gradients))) }
}

/// Fortran 77: CALL ISOPAR_MEASURE(KIND, NODES, MEASURE, VALUE, STATUS).
///
/// # Safety
/// `nodes` holds one element, and the others are one value each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_measure_(
    kind: *const i32,
    nodes: *const f64,
    measure: *const i32,
    value: *mut f64,
    status: *mut i32,
) {
    unsafe { subroutine(status, || checked(isopar_measure(input(kind)?, nodes, input(measure)?, null(), value))) }
}

/// Fortran 77: CALL ISOPAR_TET_REFINE(NODES, SCHEME, CHILDREN, STATUS).
///
/// # Safety
/// As for isopar_tet_refine.
#[cfg(feature = "tetrahedron")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_tet_refine_(
    nodes: *const f64,
    scheme: *const i32,
    children: *mut f64,
    status: *mut i32,
) {
    unsafe { subroutine(status, || checked(super::tetrahedron::isopar_tet_refine(nodes, input(scheme)?, children))) }
}
