//! The subroutines for fields at points.

use super::layout::{self, Arrays, Given};
use super::{Integer, count, small};
use crate::ffi::call::{input, outputs};
use crate::ffi::fields::{Located, deposit, isopar_field, sample};
use crate::ffi::status::Fault;
use crate::fields::weights;
use crate::{Error, Simd, Space};
use core::ffi::c_void;
use core::ptr::null_mut;

/// # Safety
/// `point_count` is null or holds a value.
unsafe fn located<I: Integer>(point_count: *const I, elements: *const I, xi: *const f64) -> Result<Located<I>, Fault> {
    Ok(Located { count: unsafe { count(point_count) }?, elements, base: 1, xi })
}

/// # Safety
/// Each setting is null or holds a value.
unsafe fn field_of<I: Integer>(values: *const c_void, settings: [*const I; 4]) -> Result<isopar_field, Fault> {
    let [components, field_type, node_stride, component_stride] = settings;
    unsafe {
        Ok(isopar_field {
            r#type: small(field_type)?,
            node_stride: input(node_stride)?.into(),
            component_stride: input(component_stride)?.into(),
            ..isopar_field::interleaved(values.cast(), small(components)?)
        })
    }
}

/// The space, unless its four arguments are the mesh's own.
///
/// # Safety
/// They describe live arrays.
unsafe fn space_of<'a, I: Integer>(own: [*const c_void; 4], space: [*const I; 4]) -> Result<Option<Space<'a>>, Fault> {
    let [settings, integers @ ..] = space;
    (own != space.map(<*const I>::cast)).then(|| unsafe { layout::read_space(settings, integers) }).transpose()
}

mesh_subroutines! {
    /// As isopar_interpolate, for FIELD(COMPONENTS, *) at points as ISOPAR_MESH_LOCATE gave them.
    fn isopar_mesh_interpolate(
        Given { mesh, .. }, point_count: *const I, elements: *const I, xi: *const f64, components: *const I,
        field: *const f64, values: *mut f64,
    ) {
        let field = &isopar_field::interleaved(field, small(components)?);
        located(point_count, elements, xi)?.lend(mesh, &mut |places| sample(mesh, (field, None), places, (None, Simd::Widest), values, null_mut()))
    }

    /// As isopar_sample, into VALUES(COMPONENTS, *), and if HAS_GRADIENTS is not 0 into GRADIENTS(dimension, COMPONENTS, *).
    /// The four arguments that start with SPACE describe the field's nodes, as LAYOUT, NUMBERS, OFFSETS and KINDS do the
    /// mesh's: for the mesh's own nodes, pass those again. The next five are as in isopar_field.
    fn isopar_mesh_sample(
        Given { mesh, integers, .. }, space: *const I, space_numbers: *const I, space_offsets: *const I, space_kinds: *const I,
        field: *const c_void, components: *const I, field_type: *const I, node_stride: *const I, component_stride: *const I,
        point_count: *const I, elements: *const I, xi: *const f64, values: *mut f64, has_gradients: *const I, gradients: *mut f64,
    ) {
        let space = space_of(*integers, [space, space_numbers, space_offsets, space_kinds])?;
        let field = &field_of(field, [components, field_type, node_stride, component_stride])?;
        let gradients = if small(has_gradients)? == 0 { null_mut() } else { gradients };
        located(point_count, elements, xi)?
            .lend(mesh, &mut |places| sample(mesh, (field, space.as_ref()), places, (Some(f64::NAN), Simd::Widest), values, gradients))
    }

    /// As isopar_deposit, with the arguments of ISOPAR_MESH_SAMPLE.
    fn isopar_mesh_deposit(
        Given { mesh, integers, .. }, space: *const I, space_numbers: *const I, space_offsets: *const I, space_kinds: *const I,
        field: *mut c_void, components: *const I, field_type: *const I, node_stride: *const I, component_stride: *const I,
        point_count: *const I, elements: *const I, xi: *const f64, values: *const f64,
    ) {
        let space = space_of(*integers, [space, space_numbers, space_offsets, space_kinds])?;
        let field = &field_of(field, [components, field_type, node_stride, component_stride])?;
        located(point_count, elements, xi)?.lend(mesh, &mut |places| deposit(mesh, (field, space.as_ref()), places, values))
    }

    /// As isopar_weights, with the space of ISOPAR_MESH_SAMPLE. ROW_STARTS and NODES count from 1, so the capacity that it
    /// needs is ROW_STARTS(POINT_COUNT + 1) - 1.
    fn isopar_mesh_weights(
        Given { mesh, integers, .. }, space: *const I, space_numbers: *const I, space_offsets: *const I, space_kinds: *const I,
        point_count: *const I, elements: *const I, xi: *const f64, capacity: *const I, row_starts: *mut I, nodes: *mut I,
        weights: *mut f64,
    ) {
        let space = space_of(*integers, [space, space_numbers, space_offsets, space_kinds])?;
        let capacity = count(capacity)?;
        located(point_count, elements, xi)?.lend(mesh, &mut |places| {
            let (row_starts, nodes) = (outputs(row_starts, places.count + 1)?, outputs(nodes, capacity)?);
            let indices = &mut weights::Arrays { row_starts, nodes, convert: |index| I::wrapping(index as i64 + 1) };
            let mut len = 0;
            let outcome = mesh.write_weights(space.as_ref(), places, indices, outputs(weights, capacity)?, &mut len);
            I::try_from(len as i64 + 1).map_err(|_| Error::Overflow)?;
            Ok(outcome?)
        })
    }
}
