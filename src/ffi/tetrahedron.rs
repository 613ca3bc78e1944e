//! The shape and refinement of tetrahedra.

use super::call::{call, fill, input, output, outputs, size};
use super::constants::{ISOPAR_INT32, ISOPAR_INT64, measure_of, scheme_of};
use super::layout::{isopar_mesh, mesh_of};
use crate::{Error, Level, MAX_REFINEMENT_LEVEL, Refinement, Tet4, TetShape};
use core::ffi::c_void;

/// The shape of a tetrahedron, whichever its orientation. Angles are in radians.
#[repr(C)]
pub struct isopar_tet_measures {
    /// The least singular value of the matrix of the six unit edge vectors.
    pub sigma_min: f64,
    /// h sqrt(V) / sigma_min, which bounds the interpolation error: h is the longest edge and V the volume.
    pub error_factor: f64,
    /// The volume of the box on the three unit edge vectors at a vertex, at the vertex where it is greatest.
    pub trihedral_volume: f64,
    /// The longest edge over the inradius.
    pub edge_to_inradius: f64,
    /// The greatest angle between two faces.
    pub max_dihedral_angle: f64,
    /// The greatest angle between two edges of a face.
    pub max_face_angle: f64,
    /// The greatest solid angle at a vertex.
    pub max_solid_angle: f64,
    /// Set to zero.
    pub reserved: [i64; 5],
}

/// The shape of a tetrahedron, in single precision.
#[repr(C)]
pub struct isopar_tet_measures_f32 {
    /// As in isopar_tet_measures.
    pub sigma_min: f32,
    /// As in isopar_tet_measures.
    pub error_factor: f32,
    /// As in isopar_tet_measures.
    pub trihedral_volume: f32,
    /// As in isopar_tet_measures.
    pub edge_to_inradius: f32,
    /// As in isopar_tet_measures.
    pub max_dihedral_angle: f32,
    /// As in isopar_tet_measures.
    pub max_face_angle: f32,
    /// As in isopar_tet_measures.
    pub max_solid_angle: f32,
    /// Set to zero.
    pub reserved: [i32; 5],
}

/// A measure over all the tetrahedra of one level of refinement.
#[repr(C)]
pub struct isopar_level {
    /// The least.
    pub least: f64,
    /// The mean.
    pub mean: f64,
    /// The greatest.
    pub greatest: f64,
    /// Set to zero.
    pub reserved: [i64; 3],
}

/// The size of a refined mesh.
#[repr(C)]
pub struct isopar_refinement {
    /// The old nodes, which keep their numbers, and one for each edge.
    pub node_count: i64,
    /// Eight for each old element: those of element i are 8i to 8i + 7.
    pub element_count: i64,
    /// How many old elements were skipped or had bad input. Their children get a node number one past the last.
    pub left_out: i64,
    /// Set to zero.
    pub reserved: [i64; 5],
}

macro_rules! measures {
    ($name:ident, $shape:expr) => {{
        let TetShape {
            sigma_min,
            error_factor,
            trihedral_volume,
            edge_to_inradius,
            max_dihedral_angle,
            max_face_angle,
            max_solid_angle,
        } = $shape;
        $name {
            sigma_min,
            error_factor,
            trihedral_volume,
            edge_to_inradius,
            max_dihedral_angle,
            max_face_angle,
            max_solid_angle,
            reserved: [0; 5],
        }
    }};
}

impl From<Refinement> for isopar_refinement {
    fn from(Refinement { node_count, element_count, left_out }: Refinement) -> Self {
        Self {
            node_count: node_count as i64,
            element_count: element_count as i64,
            left_out: left_out as i64,
            reserved: [0; 5],
        }
    }
}

/// Gives the shape measures of a TET4, or returns ISOPAR_ERROR_DEGENERATE if its volume is zero.
///
/// # Safety
/// `nodes` holds 4 * 3 values, and `out` has room for its struct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_tet_shape(nodes: *const f64, out: *mut isopar_tet_measures) -> i32 {
    call(|| unsafe {
        *output(out)? = measures!(isopar_tet_measures, Tet4::<f64>::new(input(nodes.cast())?).shape()?);
        Ok(())
    })
}

/// isopar_tet_shape in single precision.
///
/// # Safety
/// `nodes` holds 4 * 3 values, and `out` has room for its struct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_tet_shape_f32(nodes: *const f32, out: *mut isopar_tet_measures_f32) -> i32 {
    call(|| unsafe {
        *output(out)? = measures!(isopar_tet_measures_f32, Tet4::<f32>::new(input(nodes.cast())?).shape()?);
        Ok(())
    })
}

/// isopar_tet_shape_f32 with approximate square roots and angles. Only in a build with the feature `micromath`.
///
/// # Safety
/// `nodes` holds 4 * 3 values, and `out` has room for its struct.
#[cfg(feature = "micromath")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_tet_shape_approximate(nodes: *const f32, out: *mut isopar_tet_measures_f32) -> i32 {
    call(|| unsafe {
        *output(out)? = measures!(isopar_tet_measures_f32, Tet4::<f32>::new(input(nodes.cast())?).approximate_shape()?);
        Ok(())
    })
}

/// Splits a TET4 into eight, each with the parent's orientation, by ISOPAR_LABELLED_EDGE or ISOPAR_SHORT_EDGE.
///
/// # Safety
/// `nodes` holds 4 * 3 values, and `children` has room for 8 * 4 * 3.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_tet_refine(nodes: *const f64, scheme: i32, children: *mut f64) -> i32 {
    call(|| unsafe {
        *output(children.cast())? =
            Tet4::new(input(nodes.cast())?).refine(scheme_of(scheme)?)?.map(|child| child.nodes);
        Ok(())
    })
}

/// Fills `levels[k]`, for k from 0 to `depth`, with the statistics of an ISOPAR_MEASURE_ after k refinements of a TET4.
/// It stores no level. `depth` is at most 10.
///
/// # Safety
/// `nodes` holds 4 * 3 values, and `levels` has room for `depth` + 1 structs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_tet_refinement_levels(
    nodes: *const f64,
    scheme: i32,
    measure: i32,
    depth: i32,
    levels: *mut isopar_level,
) -> i32 {
    call(|| unsafe {
        let mut all = [Level::default(); MAX_REFINEMENT_LEVEL + 1];
        let found = all.get_mut(..=size(depth.into(), Error::BadArgument)?).ok_or(Error::BadArgument)?;
        let out = outputs(levels, found.len())?;
        Tet4::new(input(nodes.cast())?).refinement_levels(scheme_of(scheme)?, measure_of(measure)?, found)?;
        fill(
            out,
            found.iter().map(|&Level { least, mean, greatest }| isopar_level {
                least,
                mean,
                greatest,
                reserved: [0; 3],
            }),
        );
        Ok(())
    })
}

/// Gives the bytes of scratch space that refining a mesh needs. It may have any alignment and contents.
///
/// # Safety
/// `mesh` describes live arrays, and `bytes` has room for one value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_refine_workspace(mesh: *const isopar_mesh, bytes: *mut usize) -> i32 {
    call(|| unsafe {
        *output(bytes)? = mesh_of(mesh)?.refinement_workspace()?;
        Ok(())
    })
}

/// Counts the nodes and elements that isopar_refine_mesh will make of a mesh of TET4.
///
/// # Safety
/// `mesh` describes live arrays, `workspace` has room for `bytes` bytes, and `out` for its struct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_refine_size(
    mesh: *const isopar_mesh,
    workspace: *mut c_void,
    bytes: usize,
    out: *mut isopar_refinement,
) -> i32 {
    call(|| unsafe {
        *output(out)? = mesh_of(mesh)?.refined_size(outputs(workspace.cast(), bytes)?)?.into();
        Ok(())
    })
}

/// Splits each element of a mesh of TET4 into eight, conforming, with each midpoint made once. The new nodes are
/// interleaved doubles; the new node numbers are packed, with the mesh's own index type and base.
///
/// Before it writes to either array it returns ISOPAR_ERROR_BUFFER_TOO_SMALL, or ISOPAR_ERROR_OVERFLOW if node numbers
/// would not fit their type or 32 unsigned bits.
///
/// # Safety
/// `mesh` describes live arrays; `workspace` has room for `bytes` bytes, `coords` for `node_capacity` nodes,
/// `connectivity` for `element_capacity` elements, and `out` for its struct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_refine_mesh(
    mesh: *const isopar_mesh,
    scheme: i32,
    workspace: *mut c_void,
    bytes: usize,
    node_capacity: i64,
    coords: *mut f64,
    element_capacity: i64,
    connectivity: *mut c_void,
    out: *mut isopar_refinement,
) -> i32 {
    call(|| unsafe {
        let out = output(out)?;
        let view = mesh_of(mesh)?;
        let scheme = scheme_of(scheme)?;
        let workspace = outputs(workspace.cast(), bytes)?;
        let coords = outputs(coords.cast(), size(node_capacity, Error::BadArgument)?)?;
        let elements = size(element_capacity, Error::BadArgument)?;
        *out = match (*mesh).index_type {
            ISOPAR_INT32 => view.refine::<i32>(scheme, workspace, coords, outputs(connectivity.cast(), elements)?),
            ISOPAR_INT64 => view.refine::<i64>(scheme, workspace, coords, outputs(connectivity.cast(), elements)?),
            _ => view.refine::<u8>(scheme, workspace, coords, outputs(connectivity.cast(), elements)?),
        }?
        .into();
        Ok(())
    })
}
