//! The subroutines for one element, which is to order 2, for kinds, and for the version.

use super::{Integer, checked, small, write, write_integers, write_length};
use crate::ffi::call::{fill, input, kind_of, outputs};
use crate::ffi::constants::order_of;
use crate::ffi::element::{isopar_lagrange_kind, isopar_map, isopar_shape_functions};
use crate::ffi::inverse::{isopar_invert, isopar_location};
use crate::ffi::options::isopar_options;
use crate::ffi::shape::isopar_measure;
use crate::ffi::status::Fault;
use crate::ffi::validity::{isopar_bounds, isopar_check, isopar_det_bounds, isopar_safe_step, isopar_validity};
use core::ptr::null;

subroutines! {
    /// As isopar_version.
    fn isopar_version(major: *mut I, minor: *mut I, patch: *mut I) {
        let mut parts = [major, minor, patch].into_iter().zip(crate::version());
        parts.try_for_each(|(out, number)| write_integers(out, [number.into()]))
    }

    /// As isopar_check. XI has room for 3 values.
    fn isopar_check(kind: *const I, nodes: *const f64, zero_band: *const f64, verdict: *mut I, xi: *mut f64, det_j: *mut f64) {
        let options = isopar_options { zero_band: input(zero_band)?, ..Default::default() };
        let mut out = isopar_validity::default();
        checked(isopar_check(small(kind)?, nodes, &options, &mut out))?;
        write_integers(verdict, [out.verdict.into()]).and(write(xi, out.xi)).and(write(det_j, [out.det_j]))
    }

    /// As isopar_det_bounds. BOUNDS gets min_lower, min_upper, max_lower and max_upper. XI has room for 3 values.
    fn isopar_det_bounds(kind: *const I, nodes: *const f64, tolerance: *const f64, bounds: *mut f64, xi: *mut f64) {
        let options = isopar_options { tolerance: input(tolerance)?, ..Default::default() };
        let mut out = isopar_bounds::default();
        checked(isopar_det_bounds(small(kind)?, nodes, &options, &mut out))?;
        write(bounds, [out.min_lower, out.min_upper, out.max_lower, out.max_upper]).and(write(xi, out.xi))
    }

    /// As isopar_safe_step.
    fn isopar_safe_step(kind: *const I, nodes: *const f64, motion: *const f64, step: *mut f64) {
        checked(isopar_safe_step(small(kind)?, nodes, motion, null(), step))
    }

    /// As isopar_invert. XI has room for 3 values.
    fn isopar_invert(kind: *const I, nodes: *const f64, point: *const f64, place: *mut I, xi: *mut f64) {
        let mut out = isopar_location::default();
        checked(isopar_invert(small(kind)?, nodes, point, null(), &mut out))?;
        write_integers(place, [out.place.into()]).and(write(xi, out.xi))
    }

    /// As isopar_map, for any order.
    fn isopar_map(kind: *const I, nodes: *const f64, xi: *const f64, point: *mut f64) {
        checked(isopar_map(small(kind)?, nodes, xi, point))
    }

    /// As isopar_shape_functions, for any order.
    fn isopar_shape_functions(kind: *const I, xi: *const f64, values: *mut f64, gradients: *mut f64) {
        checked(isopar_shape_functions(small(kind)?, xi, values, gradients))
    }

    /// As isopar_measure.
    fn isopar_measure(kind: *const I, nodes: *const f64, measure: *const I, value: *mut f64) {
        checked(isopar_measure(small(kind)?, nodes, small(measure)?, null(), value))
    }

    /// As isopar_tet_refine.
    #[cfg(feature = "tetrahedron")]
    fn isopar_tet_refine(nodes: *const f64, scheme: *const I, children: *mut f64) {
        checked(crate::ffi::tetrahedron::isopar_tet_refine(nodes, small(scheme)?, children))
    }

    /// As isopar_lagrange_kind. WORK_LENGTH gets the length of the array WORK that a mesh of that kind needs.
    fn isopar_lagrange_kind(linear_kind: *const I, order: *const I, spacing: *const I, kind: *mut I, work_length: *mut I) {
        let mut found = 0;
        checked(isopar_lagrange_kind(small(linear_kind)?, small(order)?, small(spacing)?, &mut found))?;
        write_integers(kind, [found.into()]).and(write_length(work_length, kind_of(found)?.workspace_size()))
    }

    /// As isopar_mending_permutation, but from 1.
    fn isopar_mending_permutation(kind: *const I, order: *const I, permutation: *mut I) {
        let kind = kind_of(small(kind)?)?;
        let order = order_of(small(order)?)?;
        order.serves(kind).then_some(()).ok_or(crate::Error::UnsupportedKind)?;
        let from_one = order.mending_permutation(kind).map(|position| I::wrapping(position as i64 + 1));
        fill(outputs(permutation, kind.node_count())?, from_one);
        Ok(())
    }
}
