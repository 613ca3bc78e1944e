//! Verdicts, bounds, safe steps and diagnoses of one element.

use super::call::{call, element_of, fill, inputs, kind_of, output};
use super::options::{isopar_options, isopar_options_f32, options_in_line, options_of, options_of_f32, workspace_of};
use crate::validity::diagnosis;
use crate::validity::element::check_fixed;
use crate::{Bounds, Error, Validity};

/// A verdict and its witness.
#[repr(C)]
#[derive(Default)]
pub struct isopar_validity {
    /// What was proved.
    pub verdict: i32,
    /// A reference point. det J is negative there if the element is tangled or mirrored, and in the band if it is
    /// degenerate. Otherwise it is just a point that was sampled.
    pub xi: [f64; 3],
    /// det J at `xi`. If that is beyond the range of a double, the nearest normal number of the same sign.
    pub det_j: f64,
    /// Set to zero.
    pub reserved: [i64; 3],
}

/// A verdict and its witness, in single precision.
#[repr(C)]
pub struct isopar_validity_f32 {
    /// What was proved.
    pub verdict: i32,
    /// As in isopar_validity.
    pub xi: [f32; 3],
    /// As in isopar_validity.
    pub det_j: f32,
    /// Set to zero.
    pub reserved: [i32; 3],
}

/// Proved enclosures of the extremes of det J. An end beyond the range of a double is rounded outward.
#[repr(C)]
#[derive(Default)]
pub struct isopar_bounds {
    /// The least det J is at least this.
    pub min_lower: f64,
    /// The least det J is at most this.
    pub min_upper: f64,
    /// The greatest det J is at least this.
    pub max_lower: f64,
    /// The greatest det J is at most this.
    pub max_upper: f64,
    /// A reference point at which det J is at most `min_upper`.
    pub xi: [f64; 3],
    /// 1 if both enclosures met the tolerance before any rounding outward. If 0, the budget ran out or the tolerance is
    /// finer than the element's rounding errors; they hold all the same.
    pub converged: i32,
    /// Set to zero.
    pub reserved: [i64; 4],
}

/// Which nodes of an element coincide, and the shape that its distinct corners make. Nodes are numbered from 0.
#[repr(C)]
#[derive(Default)]
pub struct isopar_diagnosis {
    /// How many nodes repeat an earlier one.
    pub repeated_nodes: i32,
    /// For each node, the first node at the same place.
    pub same_as: [i32; 27],
    /// The linear kind that the distinct corners make, or 0 if they make none.
    pub shape: i32,
    /// That kind's nodes among the element's, in the element's orientation.
    pub corners: [i32; 8],
    /// Set to zero.
    pub reserved: [i32; 11],
}

/// Proves whether det J > 0 on the whole element. NaN or infinite nodes get the verdict ISOPAR_BAD_INPUT.
///
/// # Safety
/// `nodes` holds one element, `options` may be null, and `out` has room for its struct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_check(
    kind: i32,
    nodes: *const f64,
    options: *const isopar_options,
    out: *mut isopar_validity,
) -> i32 {
    call(|| unsafe {
        let out = output(out)?;
        let workspace = workspace_of(options);
        let options = options_in_line(options)?;
        let Validity { verdict, xi, det_j } = element_of(kind, nodes)?.check(&options, workspace)?;
        (out.verdict, out.xi, out.det_j, out.reserved) = (verdict as i32, xi, det_j, [0; 3]);
        Ok(())
    })
}

/// isopar_check in single precision, with its own error bounds and no double arithmetic. To order 2.
///
/// # Safety
/// `nodes` holds one element, `options` may be null, and `out` has room for its struct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_check_f32(
    kind: i32,
    nodes: *const f32,
    options: *const isopar_options_f32,
    out: *mut isopar_validity_f32,
) -> i32 {
    call(|| unsafe {
        let out = output(out)?;
        let options = options_of_f32(options)?;
        let kind = kind_of(kind)?;
        let Validity { verdict, xi, det_j } =
            check_fixed(kind.fixed()?, inputs(nodes, kind.node_count() * kind.dimension())?, &options);
        *out = isopar_validity_f32 { verdict: verdict as i32, xi, det_j, reserved: [0; 3] };
        Ok(())
    })
}

/// Encloses the least and greatest det J to the options' tolerance, and says where the least is.
///
/// # Safety
/// `nodes` holds one element, `options` may be null, and `out` has room for its struct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_det_bounds(
    kind: i32,
    nodes: *const f64,
    options: *const isopar_options,
    out: *mut isopar_bounds,
) -> i32 {
    call(|| unsafe {
        let out = output(out)?;
        let workspace = workspace_of(options);
        let options = options_in_line(options)?;
        let Bounds { min_lower, min_upper, max_lower, max_upper, xi, converged } =
            element_of(kind, nodes)?.det_bounds(&options, workspace)?;
        // Field by field: a copy of the whole would stall on the stores just made.
        (out.min_lower, out.min_upper, out.max_lower, out.max_upper) = (min_lower, min_upper, max_lower, max_upper);
        (out.xi, out.converged, out.reserved) = (xi, converged.into(), [0; 4]);
        Ok(())
    })
}

/// Gives a `step` in [0, 1] such that nodes + s * motion is proved valid for every s up to it. It is 1, or within the
/// options' step tolerance of the first failure.
///
/// If the element is not valid at the start, the step is 0 and the status ISOPAR_ERROR_NOT_VALID. With
/// ISOPAR_ERROR_UNDECIDED the step may be shorter than it need be; if it is above 0 it is safe.
///
/// # Safety
/// `nodes` and `motion` each hold one element, `options` may be null, and `step` has room for one value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_safe_step(
    kind: i32,
    nodes: *const f64,
    motion: *const f64,
    options: *const isopar_options,
    step: *mut f64,
) -> i32 {
    call(|| unsafe {
        let out = output(step)?;
        *out = 0.0;
        let workspace = workspace_of(options);
        let options = options_of(options)?;
        let found = element_of(kind, nodes)?.safe_step(element_of(kind, motion)?.coordinates, &options, workspace)?;
        *out = found.fraction;
        if found.converged { Ok(()) } else { Err(Error::Undecided.into()) }
    })
}

/// Finds the nodes that coincide, to within the options' zero band of the element's size, and the shape that is left.
/// To order 2.
///
/// # Safety
/// `nodes` holds one element, `options` may be null, and `out` has room for its struct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_diagnose(
    kind: i32,
    nodes: *const f64,
    options: *const isopar_options,
    out: *mut isopar_diagnosis,
) -> i32 {
    call(|| unsafe {
        let out = output(out)?;
        let kind = kind_of(kind)?;
        let found =
            diagnosis::diagnose(kind, inputs(nodes, kind.node_count() * kind.dimension())?, &options_of(options)?)?;
        *out = isopar_diagnosis { repeated_nodes: found.repeated_nodes() as i32, ..Default::default() };
        fill(&mut out.same_as, found.same_as().iter().map(|&node| node.into()));
        if let Some((shape, corners)) = found.shape() {
            out.shape = shape as i32;
            fill(&mut out.corners, corners.iter().map(|&node| node.into()));
        }
        Ok(())
    })
}
