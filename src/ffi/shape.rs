//! Measures of one element.

use super::call::{call, element_of, input, inputs, kind_of, output};
use super::constants::measure_of;
use super::options::{isopar_options, options_of, workspace_of};
use crate::shape::functions::{Accurate, Functions};
use crate::shape::scaled_jacobian::scaled_jacobian;

/// How a hexahedron departs from a cube. e1 to e7 are the coefficients of xi, eta, zeta, eta zeta, xi zeta, xi eta and
/// xi eta zeta in its map.
#[repr(C)]
pub struct isopar_distortion {
    /// The components of e4 to e7 along e1, e2 and e3: row i - 4 is (p_i23, p_1i3, p_12i).
    pub parameters: [[f64; 3]; 4],
    /// The lengths of e1, e2 and e3.
    pub lengths: [f64; 3],
    /// Each length over the least of them.
    pub aspect_ratios: [f64; 3],
    /// The angles from e1 to e2, from e2 to e3 and from e3 to e1, in radians.
    pub skew_angles: [f64; 3],
    /// Set to zero.
    pub reserved: [i64; 3],
}

/// Gives one ISOPAR_MEASURE_ of an element, such as its exact volume or its scaled Jacobian.
///
/// # Safety
/// `nodes` holds one element, `options` may be null, and `value` has room for one value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_measure(
    kind: i32,
    nodes: *const f64,
    measure: i32,
    options: *const isopar_options,
    value: *mut f64,
) -> i32 {
    call(|| unsafe {
        let out = output(value)?;
        let which = measure_of(measure)?;
        *out = element_of(kind, nodes)?.measure(which, &options_of(options)?, workspace_of(options))?;
        Ok(())
    })
}

/// # Safety
/// The pointers are null, or hold an element and room for a value.
unsafe fn single_scaled_jacobian<F: Functions<f32>>(kind: i32, nodes: *const f32, value: *mut f32) -> i32 {
    call(|| unsafe {
        let kind = kind_of(kind)?;
        *output(value)? = scaled_jacobian::<f32, F>(
            kind.domain(),
            inputs(nodes, kind.node_count() * kind.dimension())?,
            kind.dimension(),
        )?;
        Ok(())
    })
}

/// Gives the corner scaled Jacobian, in single precision.
///
/// # Safety
/// `nodes` holds one element, and `value` has room for one value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_scaled_jacobian_f32(kind: i32, nodes: *const f32, value: *mut f32) -> i32 {
    unsafe { single_scaled_jacobian::<Accurate>(kind, nodes, value) }
}

/// isopar_scaled_jacobian_f32 with approximate square roots. Only in a build with the feature `micromath`.
///
/// # Safety
/// `nodes` holds one element, and `value` has room for one value.
#[cfg(feature = "micromath")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_scaled_jacobian_approximate(kind: i32, nodes: *const f32, value: *mut f32) -> i32 {
    unsafe { single_scaled_jacobian::<crate::shape::functions::Approximate>(kind, nodes, value) }
}

/// Gives the distortion measures of a HEX8, or returns ISOPAR_ERROR_DEGENERATE if det J vanishes at its centre.
///
/// # Safety
/// `nodes` holds 8 * 3 values, and `out` has room for its struct.
#[cfg(feature = "hexahedron")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_hex_distortion(nodes: *const f64, out: *mut isopar_distortion) -> i32 {
    call(|| unsafe {
        let out = output(out)?;
        let crate::Distortion { parameters, lengths, aspect_ratios, skew_angles } =
            crate::Hex8::new(input(nodes.cast())?).distortion()?;
        *out = isopar_distortion { parameters, lengths, aspect_ratios, skew_angles, reserved: [0; 3] };
        Ok(())
    })
}

/// Gives det J of a HEX8 as a polynomial. With x, y and z for the reference coordinates, the `coefficients` are those of
/// 1, x, y, z, yz, xz, xy, xx, yy, zz, yyz, yzz, xzz, xxz, xxy, xyy, xyz, xxyz, xyyz and xyzz.
///
/// # Safety
/// `nodes` holds 8 * 3 values, and `coefficients` has room for 20.
#[cfg(feature = "hexahedron")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_hex_det_polynomial(nodes: *const f64, coefficients: *mut f64) -> i32 {
    call(|| unsafe {
        *output(coefficients.cast())? = crate::Hex8::new(input(nodes.cast())?).det_polynomial()?;
        Ok(())
    })
}
