//! Finding points in a mesh. Points and reference points have the mesh's dimension.

use super::call::{call, fill, inputs, optional_outputs, output, outputs, product, size};
use super::constants::{ISOPAR_BAD_POINT, ISOPAR_NO_ELEMENT, ISOPAR_UNDECIDED_ELEMENT};
use super::inverse::isopar_closest;
use super::layout::{isopar_mesh, mesh_of};
use super::options::{isopar_options, options_of, workspace_of};
use super::status::Fault;
use crate::locator::query::Query;
use crate::math::vector::padded;
use crate::{Error, Found, Locator, Mesh, Options};
use core::ffi::c_void;

/// # Safety
/// The workspace is null, or was built for this mesh, or holds at least 32 bytes.
unsafe fn locator_of<'a>(mesh: &Mesh<'a>, workspace: *const c_void) -> Result<Locator<'a>, Fault> {
    unsafe {
        let bytes = Locator::built_size(mesh, inputs(workspace.cast(), 32)?)?;
        Ok(Locator::open(mesh, inputs(workspace.cast(), bytes)?)?)
    }
}

/// A caller's points, not yet checked.
pub(super) struct RawPoints {
    pub count: usize,
    pub coordinates: *const f64,
}

impl RawPoints {
    /// # Safety
    /// The pointer is null or holds `count` points of the mesh's dimension.
    unsafe fn checked<'a>(self, mesh: &Mesh) -> Result<&'a [f64], Fault> {
        unsafe { inputs(self.coordinates, product(self.count, mesh.layout.dimension)?) }
    }
}

fn each_point<'a>(mesh: &Mesh, coordinates: &'a [f64]) -> impl Iterator<Item = [f64; 3]> + use<'a> {
    coordinates.chunks_exact(mesh.layout.dimension.max(1)).map(padded)
}

/// Gives `answer` each point's element, or what stands for none.
///
/// # Safety
/// As for isopar_locate.
pub(super) unsafe fn locate(
    mesh: &Mesh,
    tree: *const c_void,
    points: RawPoints,
    options: &Options,
    workspace: &mut [u8],
    xi: *mut f64,
    answer: &mut dyn FnMut(i64),
) -> Result<(), Fault> {
    let locator = unsafe { locator_of(mesh, tree) }?;
    let dimension = mesh.layout.dimension.max(1);
    let points = unsafe { points.checked(mesh) }?;
    let mut references = unsafe { optional_outputs(xi, points.len()) }?.chunks_exact_mut(dimension);
    Ok(locator.locate_each(points, dimension, options, workspace, &mut |found| {
        let (number, xi) = match found {
            Found::In { element, xi } => (element as i64, xi),
            Found::Nowhere => (ISOPAR_NO_ELEMENT.into(), [0.0; 3]),
            Found::Undecided => (ISOPAR_UNDECIDED_ELEMENT.into(), [0.0; 3]),
            Found::BadInput => (ISOPAR_BAD_POINT.into(), [0.0; 3]),
        };
        answer(number);
        fill(references.next().unwrap_or_default(), xi);
    })?)
}

/// # Safety
/// As for isopar_locate_closest.
pub(super) unsafe fn locate_closest(
    mesh: &Mesh,
    tree: *const c_void,
    points: RawPoints,
    max_distance: f64,
    options: &Options,
    workspace: &mut [u8],
    answer: &mut dyn FnMut(i64, isopar_closest),
) -> Result<(), Fault> {
    let locator = unsafe { locator_of(mesh, tree) }?;
    let mut query = Query::new(&locator, &options.strictly_inside(), workspace);
    for point in each_point(mesh, unsafe { points.checked(mesh) }?) {
        match query.closest_point(point, max_distance) {
            Ok(Some((element, found))) => answer(element as i64, found.into()),
            Ok(None) => answer(ISOPAR_NO_ELEMENT.into(), Default::default()),
            Err(Error::Undecided) => answer(ISOPAR_UNDECIDED_ELEMENT.into(), Default::default()),
            Err(Error::BadInput) => answer(ISOPAR_BAD_POINT.into(), Default::default()),
            Err(error) => return Err(error.into()),
        }
    }
    Ok(())
}

/// Gives the bytes of workspace that a locator of this mesh needs: under 58 an element, and at most 2 KiB more,
/// besides what isopar_workspace_size gives for its kinds.
///
/// # Safety
/// `mesh` describes live arrays, and `bytes` has room for one value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_locator_size(mesh: *const isopar_mesh, bytes: *mut usize) -> i32 {
    call(|| unsafe {
        *output(bytes)? = Locator::size(&mesh_of(mesh)?)?;
        Ok(())
    })
}

/// Indexes the mesh as it now stands, less the elements that are skipped or have bad input. Build again after the mesh
/// moves. The workspace may have any alignment and contents. It is scratch, not a format to store.
///
/// # Safety
/// `mesh` describes live arrays, and `workspace` has room for `bytes` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_locator_build(mesh: *const isopar_mesh, workspace: *mut c_void, bytes: usize) -> i32 {
    call(|| unsafe {
        Locator::build(&mesh_of(mesh)?, outputs(workspace.cast(), bytes)?)?;
        Ok(())
    })
}

/// Gives the element that holds each of `count` points, and the reference point there. A point on a shared face goes to
/// the lowest-numbered of its elements. A wider `inside_tolerance` than the default counts only for a point in no element,
/// which then goes to the nearest that takes it. A point in none gets ISOPAR_NO_ELEMENT, ISOPAR_UNDECIDED_ELEMENT or
/// ISOPAR_BAD_POINT, and zeros.
/// Points and reference points have the mesh's dimension. Many threads may share the locator's workspace.
///
/// # Safety
/// `mesh` describes live arrays; `workspace` holds at least 32 bytes; `points` holds `count` points; `options` may be
/// null; `elements` has room for `count` values; `xi` is null or has room for `count` points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_locate(
    mesh: *const isopar_mesh,
    workspace: *const c_void,
    count: i64,
    points: *const f64,
    options: *const isopar_options,
    elements: *mut i64,
    xi: *mut f64,
) -> i32 {
    call(|| unsafe {
        let mesh = mesh_of(mesh)?;
        let count = size(count, Error::BadArgument)?;
        let mut elements = outputs(elements, count)?.iter_mut();
        let points = RawPoints { count, coordinates: points };
        locate(&mesh, workspace, points, &options_of(options)?, workspace_of(options), xi, &mut |element| {
            elements.next().into_iter().for_each(|out| *out = element);
        })
    })
}

/// Gives the closest point of the mesh to each of `count` points, and its element, looking as far as `max_distance`,
/// which may be infinite. A point with none gets a negative element, as in isopar_locate, and a zeroed struct.
///
/// # Safety
/// `mesh` describes live arrays; `workspace` holds at least 32 bytes; `points` holds `count` points; `options` may be
/// null; `elements` and `closest` each have room for `count` entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_locate_closest(
    mesh: *const isopar_mesh,
    workspace: *const c_void,
    count: i64,
    points: *const f64,
    max_distance: f64,
    options: *const isopar_options,
    elements: *mut i64,
    closest: *mut isopar_closest,
) -> i32 {
    call(|| unsafe {
        let mesh = mesh_of(mesh)?;
        let count = size(count, Error::BadArgument)?;
        let mut results = outputs(elements, count)?.iter_mut().zip(outputs(closest, count)?);
        let points = RawPoints { count, coordinates: points };
        locate_closest(
            &mesh,
            workspace,
            points,
            max_distance,
            &options_of(options)?,
            workspace_of(options),
            &mut |element, found| {
                if let Some((number, out)) = results.next() {
                    (*number, *out) = (element, found);
                }
            },
        )
    })
}
