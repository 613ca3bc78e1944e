//! Finding points in a mesh that is split into parts.

use super::call::{call, fill, outputs, product};
use super::layout::{isopar_mesh, mesh_of};
use super::locator::{FromZero, Search, Variant, locate};
use super::mesh::range_of;
use super::options::{isopar_options, options_of, workspace_of};
use super::status::Fault;
use crate::{Mesh, Options};
use core::ffi::c_void;
use core::ops::Range;

/// # Safety
/// `boxes` is null or has room for two points an element.
pub(super) unsafe fn write_boxes(
    mesh: &Mesh,
    range: Range<usize>,
    options: &Options,
    workspace: &mut [u8],
    boxes: *mut f64,
) -> Result<(), Fault> {
    let dimension = mesh.layout.dimension.max(1);
    let mut corners = unsafe { outputs(boxes, product(range.len(), 2 * dimension)?) }?.chunks_mut(dimension);
    Ok(mesh.for_each_box(workspace, range, options, &mut |own| {
        for corner in own {
            fill(corners.next().unwrap_or_default(), corner);
        }
    })?)
}

/// Gives a box round each of `count` elements from `first` on, as `[element][low, high][dimension]`. It is proved to hold
/// the element, and every point that isopar_locate could give it with these options. One that is skipped or has bad input
/// gets a box whose low corner is above its high one.
///
/// # Safety
/// `mesh` describes live arrays, `options` may be null, and `boxes` has room for two points an element.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_element_boxes(
    mesh: *const isopar_mesh,
    first: i64,
    count: i64,
    options: *const isopar_options,
    boxes: *mut f64,
) -> i32 {
    call(|| unsafe {
        let mesh = mesh_of(mesh)?;
        write_boxes(&mesh, range_of(&mesh, first, count)?, &options_of(options)?, workspace_of(options), boxes)
    })
}

/// isopar_locate in one part of a mesh, with the part's claim on each point. The answer of the whole mesh is the one with
/// the least claim, and among equal ones the lowest id. A claim is negative if the point lies so well inside that no other
/// part need be asked, 0 near a face, the distance to 24 bits if it takes a wider tolerance than the default, and infinite
/// for a point in no element. isopar_mpi.h does all this across ranks.
///
/// # Safety
/// As for isopar_locate, and `claims` has room for `count` values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_locate_in_part(
    mesh: *const isopar_mesh,
    workspace: *const c_void,
    count: i64,
    points: *const f64,
    options: *const isopar_options,
    elements: *mut i64,
    xi: *mut f64,
    claims: *mut f64,
) -> i32 {
    call(|| unsafe {
        let mesh = mesh_of(mesh)?;
        let search = Search::new(&mesh, workspace, count, points, options)?;
        locate::<FromZero>(search, Variant::WithClaims(claims), elements, xi)
    })
}
