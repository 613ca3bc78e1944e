//! The tests of Zhang (2005) and of Frey, Hall and Porsching (1978).

use super::call::{call, input, kind_of, nodes_of, output};
use super::options::{isopar_options, options_of};
use crate::element::with_kind;
use crate::validity::classical::boundary;

/// The box products (six times the volumes) of a hexahedron's subtetrahedra, each with its exact sign. None of the
/// three tests proves the hexahedron valid.
#[repr(C)]
pub struct isopar_subtetrahedra {
    /// At each corner: 8 det J there.
    pub corners: [f64; 8],
    /// Two for each edge, in the order of Zhang's list (12).
    pub edges: [f64; 24],
    /// The corner test: 1 proves det J > 0 at the corners only, and 0 that the element is not valid.
    pub corners_positive: i32,
    /// The 24-subtetrahedra test, which proves nothing about det J either way.
    pub all_24_positive: i32,
    /// The 32-subtetrahedra test: 1 proves det J > 0 on the 12 edges only, and 0 nothing.
    pub all_32_positive: i32,
    /// Set to zero.
    pub reserved: [i32; 5],
}

/// The semirectangle test (4).
#[repr(C)]
pub struct isopar_semirectangle {
    /// The greatest f(r) g(s).
    pub greatest_product: f64,
    /// 1 if that is under 1, which for a semirectangle is the same as det J > 0.
    pub passes: i32,
    /// Set to zero.
    pub reserved: [i32; 5],
}

/// Assumptions A1 to A3, each 1 or 0. Without A1 the other fields are not defined, and are 0.
#[repr(C)]
pub struct isopar_assumptions {
    /// m of (8), or 0 if the left and right sides bend opposite ways.
    pub side_curvature: f64,
    /// M of (9). It is infinite if the element's width falls to zero.
    pub across_curvature: f64,
    /// The bottom and top sides are graphs of parabolas over x, and the others over y.
    pub a1: i32,
    /// M < m: the paper's sufficient test for A2.
    pub a2: i32,
    /// The two maps that rule straight lines between opposite sides are bijections.
    pub a3: i32,
    /// Set to zero.
    pub reserved: [i32; 5],
}

/// The no-overspill bounds (12) of Theorem 5, for x and then y.
#[repr(C)]
pub struct isopar_overspill {
    /// How far the mid-side nodes are displaced.
    pub perturbation: [f64; 2],
    /// How far they may be. A limit is infinite if the two sides that it depends on are parallel to an axis.
    pub limit: [f64; 2],
    /// 1 if both perturbations are within their limits.
    pub passes: i32,
    /// Set to zero.
    pub reserved: [i32; 5],
}

/// Sets `answer` to 1 if the sides of a plane element form a simple closed curve, and to 0 if not.
///
/// # Safety
/// `nodes` holds one element, and `answer` has room for one value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_boundary_is_simple(kind: i32, nodes: *const f64, answer: *mut i32) -> i32 {
    call(|| unsafe {
        *output(answer)? =
            with_kind!(kind_of(kind)?.fixed()?, K => boundary::boundary_is_simple::<K>(&nodes_of::<K, f64>(nodes)?))?
                .into();
        Ok(())
    })
}

/// Sets `answer` to 1 if a plane element is valid and its boundary simple, which makes its map a bijection, and to 0
/// if not.
///
/// # Safety
/// `nodes` holds one element, `options` may be null, and `answer` has room for one value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_is_proved_bijective(
    kind: i32,
    nodes: *const f64,
    options: *const isopar_options,
    answer: *mut i32,
) -> i32 {
    call(|| unsafe {
        let options = options_of(options)?;
        *output(answer)? =
            with_kind!(kind_of(kind)?.fixed()?, K => boundary::is_proved_bijective::<K>(&nodes_of::<K, f64>(nodes)?, &options))?
                .into();
        Ok(())
    })
}

/// Gives the subtetrahedra of a HEX8 and the outcome of Zhang's tests.
///
/// # Safety
/// `nodes` holds 8 * 3 values, and `out` has room for its struct.
#[cfg(feature = "hexahedron")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_hex_subtetrahedra(nodes: *const f64, out: *mut isopar_subtetrahedra) -> i32 {
    call(|| unsafe {
        let out = output(out)?;
        let found = crate::Hex8::<f64>::new(input(nodes.cast())?).subtetrahedra()?;
        *out = isopar_subtetrahedra {
            corners: found.corners,
            edges: found.edges,
            corners_positive: found.corners_positive().into(),
            all_24_positive: found.all_24_positive().into(),
            all_32_positive: found.all_32_positive().into(),
            reserved: [0; 5],
        };
        Ok(())
    })
}

/// Gives bound (7) for a QUAD4: det J stays positive if each mid-side node moves by less than `bound`, in y on the
/// bottom and top sides and in x on the others. Returns ISOPAR_ERROR_HYPOTHESES unless the element is convex and
/// anticlockwise with x1 < x2, x4 < x3, y1 < y4 and y2 < y3.
///
/// # Safety
/// `nodes` holds 4 * 2 values, and `bound` has room for one.
#[cfg(all(feature = "quadrilateral", feature = "quadratic"))]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_quad_perturbation_bound(nodes: *const f64, bound: *mut f64) -> i32 {
    call(|| unsafe {
        *output(bound)? = crate::Quad4::new(input(nodes.cast())?).perturbation_bound()?;
        Ok(())
    })
}

/// Runs the semirectangle test on a QUAD8, with its first node as the origin, or returns ISOPAR_ERROR_HYPOTHESES if it
/// is no semirectangle.
///
/// # Safety
/// `nodes` holds 8 * 2 values, and `out` has room for its struct.
#[cfg(all(feature = "quadrilateral", feature = "quadratic"))]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_quad_semirectangle(nodes: *const f64, out: *mut isopar_semirectangle) -> i32 {
    call(|| unsafe {
        let out = output(out)?;
        let found = crate::Quad8::new(input(nodes.cast())?).semirectangle_test()?;
        *out = isopar_semirectangle {
            greatest_product: found.greatest_product,
            passes: found.passes.into(),
            reserved: [0; 5],
        };
        Ok(())
    })
}

/// Tests assumptions A1 to A3 on a QUAD8.
///
/// # Safety
/// `nodes` holds 8 * 2 values, and `out` has room for its struct.
#[cfg(all(feature = "quadrilateral", feature = "quadratic"))]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_quad_assumptions(nodes: *const f64, out: *mut isopar_assumptions) -> i32 {
    call(|| unsafe {
        let out = output(out)?;
        let crate::Assumptions { a1, a2, a3, side_curvature, across_curvature } =
            crate::Quad8::new(input(nodes.cast())?).assumptions()?;
        *out = isopar_assumptions {
            side_curvature,
            across_curvature,
            a1: a1.into(),
            a2: a2.into(),
            a3: a3.into(),
            reserved: [0; 5],
        };
        Ok(())
    })
}

/// Gives the no-overspill bounds of a QUAD8. Returns ISOPAR_ERROR_HYPOTHESES unless A1, A3 and the boundary
/// hypothesis hold, with the right side to the right of the left and the top above the bottom.
///
/// # Safety
/// `nodes` holds 8 * 2 values, and `out` has room for its struct.
#[cfg(all(feature = "quadrilateral", feature = "quadratic"))]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_quad_overspill(nodes: *const f64, out: *mut isopar_overspill) -> i32 {
    call(|| unsafe {
        let out = output(out)?;
        let found = crate::Quad8::new(input(nodes.cast())?).overspill_bounds()?;
        *out = isopar_overspill {
            perturbation: found.perturbation,
            limit: found.limit,
            passes: found.passes.into(),
            reserved: [0; 5],
        };
        Ok(())
    })
}
