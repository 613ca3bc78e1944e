//! The numbers that stand for kinds, answers and choices.
#![allow(dead_code, reason = "the kinds' numbers are here for the header")]

use crate::{Error, Measure, NodeOrder, Simd};
use core::ffi::c_char;

/// Kind: the 3-node triangle.
pub const ISOPAR_TRI3: i32 = 5;
/// Kind: the 4-node quadrilateral.
pub const ISOPAR_QUAD4: i32 = 9;
/// Kind: the 4-node tetrahedron.
pub const ISOPAR_TET4: i32 = 10;
/// Kind: the 8-node hexahedron.
pub const ISOPAR_HEX8: i32 = 12;
/// Kind: the 6-node wedge.
pub const ISOPAR_WEDGE6: i32 = 13;
/// Kind: the 5-node pyramid.
pub const ISOPAR_PYRAMID5: i32 = 14;
/// Kind: the 6-node triangle.
pub const ISOPAR_TRI6: i32 = 22;
/// Kind: the 8-node quadrilateral.
pub const ISOPAR_QUAD8: i32 = 23;
/// Kind: the 10-node tetrahedron.
pub const ISOPAR_TET10: i32 = 24;
/// Kind: the 20-node hexahedron.
pub const ISOPAR_HEX20: i32 = 25;
/// Kind: the 15-node wedge.
pub const ISOPAR_WEDGE15: i32 = 26;
/// Kind: the 9-node quadrilateral.
pub const ISOPAR_QUAD9: i32 = 28;
/// Kind: the 27-node hexahedron.
pub const ISOPAR_HEX27: i32 = 29;
/// Kind: the 13-node pyramid.
pub const ISOPAR_PYRAMID13: i32 = 27;
/// Kind: the 18-node wedge.
pub const ISOPAR_WEDGE18: i32 = 32;
/// Kind: the 14-node pyramid.
pub const ISOPAR_PYRAMID14: i32 = 126;
/// Kind: in a mesh's `kinds`, a spring, gap, mass or other element to skip.
pub const ISOPAR_SKIP: i32 = 127;

/// Spacing: even, as in Gmsh and VTK.
pub const ISOPAR_EQUISPACED: i32 = 0;
/// Spacing: Gauss-Lobatto points, for quadrilaterals and hexahedra.
pub const ISOPAR_GAUSS_LOBATTO: i32 = 1;

/// Verdict: det J > 0 on the whole closed element.
pub const ISOPAR_VALID: i32 = 1;
/// Verdict: the least det J lies in the zero band.
pub const ISOPAR_DEGENERATE: i32 = 2;
/// Verdict: det J takes both signs.
pub const ISOPAR_TANGLED: i32 = 3;
/// Verdict: det J is negative somewhere and nowhere above the band. The node order is at fault.
pub const ISOPAR_MIRRORED: i32 = 4;
/// Verdict, place or coverage: nothing was proved.
pub const ISOPAR_UNDECIDED: i32 = 5;
/// Verdict or place: a coordinate is NaN or infinite, a node number is out of range, or a kind is unknown.
pub const ISOPAR_BAD_INPUT: i32 = 6;
/// Verdict: the mesh skips the element, or it is a shell and shells are not checked.
pub const ISOPAR_SKIPPED: i32 = 7;
/// Place: the reference point, within the tolerance of the element, maps onto the query to within rounding.
pub const ISOPAR_INSIDE: i32 = 8;
/// Place: the point is proved to lie outside.
pub const ISOPAR_OUTSIDE: i32 = 9;
/// Coverage: the list holds every real preimage, each once.
pub const ISOPAR_COMPLETE: i32 = 10;
/// Coverage: a whole curve or surface maps onto the point. The list holds a point of it.
pub const ISOPAR_CONTINUUM: i32 = 11;
/// Outcome: the element is not valid, and no repair was found.
pub const ISOPAR_UNMENDED: i32 = 12;
/// Outcome: it is proved that no motion of the nodes that are not fixed makes it valid.
pub const ISOPAR_IMPOSSIBLE: i32 = 13;
/// Outcome: it lies in a region that is numbered backwards, and was left alone.
pub const ISOPAR_BACKWARDS: i32 = 14;

/// Finding: two elements on the same nodes.
pub const ISOPAR_DUPLICATE: i32 = 15;
/// Finding: two valid elements on the same side of the face that they share.
pub const ISOPAR_FOLD: i32 = 16;
/// Finding: a face of three elements or more.
pub const ISOPAR_CROWDED_FACE: i32 = 17;
/// Finding: a point that is proved to lie well inside two valid elements.
pub const ISOPAR_OVERLAP: i32 = 18;
/// Finding: two faces that coincide, on different nodes. It may be meant.
pub const ISOPAR_UNMERGED: i32 = 19;
/// Finding: a node inside another element's free face or edge, in one body. It may be meant.
pub const ISOPAR_HANGING: i32 = 20;

/// Freedom: the node never moves.
pub const ISOPAR_FIXED: i32 = 0;
/// Freedom: it moves wherever that helps.
pub const ISOPAR_FREE: i32 = 1;
/// Freedom: it moves only where nothing else helps, and as little as it can.
pub const ISOPAR_RELUCTANT: i32 = 2;
/// Freedom: it slides along the boundary and the faces between regions. On no such surface it is free.
pub const ISOPAR_SLIDING: i32 = 3;

/// In place of an element: there is none.
pub const ISOPAR_NO_ELEMENT: i32 = -1;
/// In place of an element: none was found, but the budget ran out in one.
pub const ISOPAR_UNDECIDED_ELEMENT: i32 = -2;
/// In place of an element: a coordinate of the point is NaN or infinite.
pub const ISOPAR_BAD_POINT: i32 = -3;

/// Type of reals: double.
pub const ISOPAR_FLOAT64: i32 = 0;
/// Type of reals: float.
pub const ISOPAR_FLOAT32: i32 = 1;
/// Type of integers: int32_t.
pub const ISOPAR_INT32: i32 = 0;
/// Type of integers: int64_t.
pub const ISOPAR_INT64: i32 = 2;
/// Type of integers: uint8_t.
pub const ISOPAR_UINT8: i32 = 3;

/// Node order: that of VTK, Abaqus and CalculiX. Before 9.7, VTK had the linear wedge's mirror image.
pub const ISOPAR_ORDER_VTK: i32 = 0;
/// Node order: that of Gmsh.
pub const ISOPAR_ORDER_GMSH: i32 = 1;
/// Node order: that of Exodus II.
pub const ISOPAR_ORDER_EXODUS: i32 = 2;
/// Node order: i + n j + n n k, as in Nek5000, SPECFEM and deal.II.
pub const ISOPAR_ORDER_TENSOR: i32 = 3;
/// Node order: that of CGNS, libMesh and Code_Aster in memory.
pub const ISOPAR_ORDER_CGNS: i32 = 4;
/// Node order: that of MED files.
pub const ISOPAR_ORDER_MED: i32 = 5;

/// Instruction set: the widest that the processor has.
pub const ISOPAR_SIMD_WIDEST: i32 = 0;
/// Instruction set: one lane, on any processor.
pub const ISOPAR_SIMD_PORTABLE: i32 = 1;
/// Instruction set: four lanes of double.
pub const ISOPAR_SIMD_AVX2: i32 = 2;
/// Instruction set: eight lanes of double.
pub const ISOPAR_SIMD_AVX512: i32 = 3;
/// Instruction set: two lanes of double, on 64-bit Arm.
pub const ISOPAR_SIMD_NEON: i32 = 4;

/// Scheme: split along the diagonal from the middle of edge 0-2 to that of edge 1-3.
pub const ISOPAR_LABELLED_EDGE: i32 = 1;
/// Scheme: split along the shortest diagonal. A tie goes to the labelled one.
pub const ISOPAR_SHORT_EDGE: i32 = 2;

/// Measure: the signed area or volume. Any kind.
pub const ISOPAR_MEASURE_VOLUME: i32 = 1;
/// Measure: a proved lower bound of det J, to the options' tolerance. Any kind.
pub const ISOPAR_MEASURE_MIN_DET_J: i32 = 2;
/// Measure: a proved upper bound of det J, to the options' tolerance. Any kind.
pub const ISOPAR_MEASURE_MAX_DET_J: i32 = 3;
/// Measure: the corner scaled Jacobian. Any kind.
pub const ISOPAR_MEASURE_SCALED_JACOBIAN: i32 = 4;
/// Measure: the least singular value of the edge shape matrix. TET4.
pub const ISOPAR_MEASURE_SIGMA_MIN: i32 = 5;
/// Measure: one over the least singular value. TET4.
pub const ISOPAR_MEASURE_INVERSE_SIGMA_MIN: i32 = 6;
/// Measure: the factor of the interpolation error. TET4.
pub const ISOPAR_MEASURE_ERROR_FACTOR: i32 = 7;
/// Measure: the greatest trihedral volume. TET4.
pub const ISOPAR_MEASURE_TRIHEDRAL_VOLUME: i32 = 8;
/// Measure: the longest edge over the inradius. TET4.
pub const ISOPAR_MEASURE_EDGE_TO_INRADIUS: i32 = 9;
/// Measure: the greatest dihedral angle. TET4.
pub const ISOPAR_MEASURE_MAX_DIHEDRAL_ANGLE: i32 = 10;
/// Measure: the greatest face angle. TET4.
pub const ISOPAR_MEASURE_MAX_FACE_ANGLE: i32 = 11;
/// Measure: the greatest solid angle. TET4.
pub const ISOPAR_MEASURE_MAX_SOLID_ANGLE: i32 = 12;
/// Measure: the greatest magnitude of the twelve distortion parameters. HEX8.
pub const ISOPAR_MEASURE_DISTORTION: i32 = 13;
/// Measure: the greatest aspect ratio. HEX8.
pub const ISOPAR_MEASURE_ASPECT_RATIO: i32 = 14;
/// Measure: the greatest departure of a skew angle from a right angle. HEX8.
pub const ISOPAR_MEASURE_SKEW: i32 = 15;
/// Measure: a proved lower bound of the least det J over the greatest. Any kind.
pub const ISOPAR_MEASURE_JACOBIAN_RATIO: i32 = 16;
/// Measure: a proved lower bound of the shape, which is 1 on the ideal element. Any kind.
pub const ISOPAR_MEASURE_SHAPE: i32 = 17;

pub(super) fn order_of(number: i32) -> Result<NodeOrder, Error> {
    Ok(match number {
        ISOPAR_ORDER_VTK => NodeOrder::Vtk,
        ISOPAR_ORDER_GMSH => NodeOrder::Gmsh,
        ISOPAR_ORDER_EXODUS => NodeOrder::Exodus,
        ISOPAR_ORDER_TENSOR => NodeOrder::Tensor,
        ISOPAR_ORDER_CGNS => NodeOrder::Cgns,
        ISOPAR_ORDER_MED => NodeOrder::Med,
        _ => return Err(Error::BadArgument),
    })
}

pub(super) fn simd_of(number: i32) -> Result<Simd, Error> {
    Ok(match number {
        ISOPAR_SIMD_WIDEST => Simd::Widest,
        ISOPAR_SIMD_PORTABLE => Simd::Portable,
        ISOPAR_SIMD_AVX2 => Simd::Avx2,
        ISOPAR_SIMD_AVX512 => Simd::Avx512,
        ISOPAR_SIMD_NEON => Simd::Neon,
        _ => return Err(Error::BadArgument),
    })
}

#[cfg(feature = "tetrahedron")]
pub(super) fn scheme_of(number: i32) -> Result<crate::Scheme, Error> {
    Ok(match number {
        ISOPAR_LABELLED_EDGE => crate::Scheme::LabelledEdge,
        ISOPAR_SHORT_EDGE => crate::Scheme::ShortEdge,
        _ => return Err(Error::BadArgument),
    })
}

pub(super) fn measure_of(number: i32) -> Result<Measure, Error> {
    Ok(match number {
        ISOPAR_MEASURE_VOLUME => Measure::Volume,
        ISOPAR_MEASURE_MIN_DET_J => Measure::MinDetJ,
        ISOPAR_MEASURE_MAX_DET_J => Measure::MaxDetJ,
        ISOPAR_MEASURE_SCALED_JACOBIAN => Measure::ScaledJacobian,
        ISOPAR_MEASURE_SIGMA_MIN => Measure::SigmaMin,
        ISOPAR_MEASURE_INVERSE_SIGMA_MIN => Measure::InverseSigmaMin,
        ISOPAR_MEASURE_ERROR_FACTOR => Measure::ErrorFactor,
        ISOPAR_MEASURE_TRIHEDRAL_VOLUME => Measure::TrihedralVolume,
        ISOPAR_MEASURE_EDGE_TO_INRADIUS => Measure::EdgeToInradius,
        ISOPAR_MEASURE_MAX_DIHEDRAL_ANGLE => Measure::MaxDihedralAngle,
        ISOPAR_MEASURE_MAX_FACE_ANGLE => Measure::MaxFaceAngle,
        ISOPAR_MEASURE_MAX_SOLID_ANGLE => Measure::MaxSolidAngle,
        ISOPAR_MEASURE_DISTORTION => Measure::Distortion,
        ISOPAR_MEASURE_ASPECT_RATIO => Measure::AspectRatio,
        ISOPAR_MEASURE_SKEW => Measure::Skew,
        ISOPAR_MEASURE_JACOBIAN_RATIO => Measure::JacobianRatio,
        ISOPAR_MEASURE_SHAPE => Measure::Shape,
        _ => return Err(Error::BadArgument),
    })
}

/// The name of a verdict, place, coverage, outcome or finding, such as "tangled". It is static, and never null.
#[unsafe(no_mangle)]
pub extern "C" fn isopar_answer_name(answer: i32) -> *const c_char {
    match answer {
        ISOPAR_VALID => c"valid",
        ISOPAR_DEGENERATE => c"degenerate",
        ISOPAR_TANGLED => c"tangled",
        ISOPAR_MIRRORED => c"mirrored",
        ISOPAR_UNDECIDED => c"undecided",
        ISOPAR_BAD_INPUT => c"bad input",
        ISOPAR_SKIPPED => c"skipped",
        ISOPAR_INSIDE => c"inside",
        ISOPAR_OUTSIDE => c"outside",
        ISOPAR_COMPLETE => c"complete",
        ISOPAR_CONTINUUM => c"continuum",
        ISOPAR_UNMENDED => c"unmended",
        ISOPAR_IMPOSSIBLE => c"impossible",
        ISOPAR_BACKWARDS => c"backwards",
        ISOPAR_DUPLICATE => c"duplicate",
        ISOPAR_FOLD => c"fold",
        ISOPAR_CROWDED_FACE => c"crowded-face",
        ISOPAR_OVERLAP => c"overlap",
        ISOPAR_UNMERGED => c"unmerged",
        ISOPAR_HANGING => c"hanging",
        _ => c"no answer",
    }
    .as_ptr()
}
