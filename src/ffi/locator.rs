//! Finding points in a mesh. Points and reference points have the mesh's dimension.

use super::call::{call, fill, inputs, optional_outputs, output, outputs, product, size};
use super::constants::{ISOPAR_BAD_POINT, ISOPAR_NO_ELEMENT, ISOPAR_UNDECIDED_ELEMENT};
use super::inverse::isopar_closest;
use super::layout::{isopar_mesh, mesh_of};
use super::options::{isopar_options, options_of, workspace_of};
use super::status::Fault;
use crate::locator::batch::Answers;
use crate::locator::query::Query;
use crate::locator::workspace::{Header, MARK_BYTES};
use crate::math::Slice;
use crate::math::vector::padded;
use crate::{Error, Found, Locator, Mesh, Options};
use core::ffi::c_void;

/// The size of the workspace in which the mesh was indexed.
///
/// # Safety
/// The workspace is null, or was built for this mesh, or holds at least 32 bytes.
#[inline]
unsafe fn built_size(mesh: &Mesh, workspace: *const c_void) -> Result<usize, Fault> {
    Ok(Header::read(mesh, unsafe { inputs(workspace.cast(), MARK_BYTES) }?)?.size()?)
}

/// # Safety
/// As for `built_size`.
#[inline(never)]
unsafe fn locator_of<'a>(mesh: &Mesh<'a>, workspace: *const c_void) -> Result<Locator<'a>, Fault> {
    unsafe { Ok(Locator::open(mesh, inputs(workspace.cast(), built_size(mesh, workspace)?)?)?) }
}

/// # Safety
/// As for `built_size`.
pub(super) unsafe fn refit(mesh: &Mesh, workspace: *mut c_void) -> Result<(), Fault> {
    unsafe { Ok(Locator::refit(mesh, outputs(workspace.cast(), built_size(mesh, workspace)?)?).map(drop)?) }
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

/// How a language numbers elements and positions: in which type, and from where.
pub(super) trait Numbering: Copy + 'static {
    type Integer: Copy + Into<i64>;
    const BASE: i64;

    fn wrapping(value: i64) -> Self::Integer;

    /// An index from 0, or what stands for none.
    fn number(index: i64) -> Self::Integer {
        Self::wrapping(index + Self::BASE)
    }
}

#[derive(Clone, Copy)]
pub(super) struct FromZero;

impl Numbering for FromZero {
    type Integer = i64;
    const BASE: i64 = 0;

    fn wrapping(value: i64) -> i64 {
        value
    }
}

/// What every call that finds points is given.
pub(super) struct Search<'a> {
    pub mesh: &'a Mesh<'a>,
    pub tree: *const c_void,
    pub points: RawPoints,
    pub options: Options,
    pub workspace: &'a mut [u8],
}

impl<'a> Search<'a> {
    /// # Safety
    /// The options are null or live.
    pub unsafe fn new(
        mesh: &'a Mesh<'a>,
        tree: *const c_void,
        count: i64,
        coordinates: *const f64,
        options: *const isopar_options,
    ) -> Result<Self, Fault> {
        let points = RawPoints { count: size(count, Error::BadArgument)?, coordinates };
        unsafe { Ok(Self { mesh, tree, points, options: options_of(options)?, workspace: workspace_of(options) }) }
    }
}

struct InArrays<'a, N: Numbering> {
    elements: &'a mut [N::Integer],
    /// Empty if they are not wanted.
    xi: &'a mut [f64],
    dimension: usize,
    has_guesses: bool,
}

impl<N: Numbering> Answers for InArrays<'_, N> {
    fn has_guesses(&self) -> bool {
        self.has_guesses
    }

    fn guess(&self, index: usize) -> usize {
        let element = self.elements.get(index).and_then(|&number| number.into().checked_sub(N::BASE)?.try_into().ok());
        element.unwrap_or(usize::MAX)
    }

    fn give(&mut self, index: usize, found: &Found) {
        let (number, xi) = match *found {
            Found::In { element, xi } => (element as i64, xi),
            Found::Nowhere => (ISOPAR_NO_ELEMENT.into(), [0.0; 3]),
            Found::Undecided => (ISOPAR_UNDECIDED_ELEMENT.into(), [0.0; 3]),
            Found::BadInput => (ISOPAR_BAD_POINT.into(), [0.0; 3]),
        };
        self.elements.write(index, N::number(number));
        write_point(self.xi, index, self.dimension, xi);
    }
}

/// Writes a point of an array, if there is room for it.
#[inline(always)]
fn write_point(points: &mut [f64], index: usize, dimension: usize, [x, y, z]: [f64; 3]) {
    match (points.get_mut(index.wrapping_mul(dimension)..), dimension) {
        (Some([a, b, ..]), 2) => (*a, *b) = (x, y),
        (Some([a, b, c, ..]), _) => (*a, *b, *c) = (x, y, z),
        _ => {}
    }
}

/// Which of the calls that give one element for each point.
#[derive(Clone, Copy)]
pub(super) enum Variant {
    Plain,
    WithGuesses,
    WithClaims(*mut f64),
}

/// # Safety
/// As for isopar_locate_in_part.
pub(super) unsafe fn locate<N: Numbering>(
    Search { mesh, tree, points, options, workspace }: Search,
    variant: Variant,
    elements: *mut N::Integer,
    xi: *mut f64,
) -> Result<(), Fault> {
    let elements = unsafe { outputs(elements, points.count) }?;
    let locator = unsafe { locator_of(mesh, tree) }?;
    let dimension = mesh.layout.dimension;
    let count = points.count;
    let points = unsafe { points.checked(mesh) }?;
    let xi = unsafe { optional_outputs(xi, points.len()) }?;
    let answers = &mut InArrays::<N> { elements, xi, dimension, has_guesses: matches!(variant, Variant::WithGuesses) };
    if let Variant::WithClaims(claims) = variant {
        let claims = unsafe { outputs(claims, count) }?;
        return Ok(locator.claim_each((points, dimension), &options, workspace, answers, claims)?);
    }
    Ok(locator.locate_each(points, dimension, &options, workspace, answers)?)
}

/// # Safety
/// As for isopar_locate_all.
pub(super) unsafe fn locate_all<N: Numbering>(
    Search { mesh, tree, points, options, workspace }: Search,
    capacity: usize,
    row_starts: *mut N::Integer,
    elements: *mut N::Integer,
    xi: *mut f64,
) -> Result<(), Fault> {
    let locator = unsafe { locator_of(mesh, tree) }?;
    let dimension = mesh.layout.dimension;
    let row_starts = unsafe { outputs(row_starts, points.count.saturating_add(1)) }?;
    let (elements, xi) =
        unsafe { (outputs(elements, capacity)?, optional_outputs(xi, product(capacity, dimension)?)?) };
    let mut query = Query::new(&locator, &options, workspace);
    let mut outcome = Ok(());
    let mut len = 0;
    row_starts.write(0, N::number(0));
    for (point, end) in each_point(mesh, unsafe { points.checked(mesh) }?).zip(row_starts.iter_mut().skip(1)) {
        let listed = query.for_each_holder(point, &mut |element, own| {
            fill(elements.get_mut(len..).unwrap_or_default(), [N::number(element as i64)]);
            write_point(xi, len, dimension, own);
            len += 1;
        });
        match listed {
            Ok(()) | Err(Error::Undecided | Error::BadInput) => outcome = outcome.and(listed),
            Err(error) => return Err(error.into()),
        }
        *end = N::number(len as i64);
        if (*end).into() != len as i64 + N::BASE {
            return Err(Error::Overflow.into());
        }
    }
    Ok(if len > capacity { Err(Error::BufferTooSmall) } else { outcome }?)
}

/// # Safety
/// As for isopar_locate_closest.
pub(super) unsafe fn locate_closest(
    Search { mesh, tree, points, options, workspace }: Search,
    max_distance: f64,
    answer: &mut dyn FnMut(i64, isopar_closest),
) -> Result<(), Fault> {
    let locator = unsafe { locator_of(mesh, tree) }?;
    let points = unsafe { points.checked(mesh) }?;
    Ok(locator.closest_to_each(points, mesh.layout.dimension, max_distance, &options, workspace, &mut |found| {
        match found {
            Ok(Some((element, found))) => answer(element as i64, found.into()),
            Ok(None) => answer(ISOPAR_NO_ELEMENT.into(), Default::default()),
            Err(Error::BadInput) => answer(ISOPAR_BAD_POINT.into(), Default::default()),
            Err(_) => answer(ISOPAR_UNDECIDED_ELEMENT.into(), Default::default()),
        }
    })?)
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

/// Indexes the mesh as it now stands, less the elements that are skipped or have bad input. Refit it after the mesh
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

/// Fits a locator to its mesh's new coordinates or displacement. It then gives the answers of a new build where elements
/// do not overlap, but slows as neighbours drift apart. If an element that was left out is now sound, it builds anew.
///
/// The calls that find points return ISOPAR_ERROR_MOVED for a locator that needs this, if one of eight nodes spread over
/// the mesh has moved, or an element that turns a point away has. Their other results then mean nothing. What is not
/// caught: while those eight stay, an element may move onto a point that lay in none or nearer to it, or come to share it
/// with the element that gets it; and an element that was left out may come back.
///
/// # Safety
/// `mesh` describes live arrays, and `workspace` holds at least 32 bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_locator_refit(mesh: *const isopar_mesh, workspace: *mut c_void) -> i32 {
    call(|| unsafe { refit(&mesh_of(mesh)?, workspace) })
}

/// Gives the element that holds each of `count` points, and the reference point there. A point on a shared face goes to
/// the element with the lowest of `element_ids`, or else of the indices. A wider `inside_tolerance` than the default counts
/// only for a point in no element, which then goes to the nearest that takes it. A point in none gets ISOPAR_NO_ELEMENT,
/// ISOPAR_UNDECIDED_ELEMENT or ISOPAR_BAD_POINT, and zeros.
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
        locate::<FromZero>(
            Search::new(&mesh_of(mesh)?, workspace, count, points, options)?,
            Variant::Plain,
            elements,
            xi,
        )
    })
}

/// isopar_locate for points that have moved a little: `elements` comes in holding a guess for each, or any other number.
/// Where elements do not overlap the answers are the same, so a wrong guess costs only time.
///
/// # Safety
/// As for isopar_locate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_relocate(
    mesh: *const isopar_mesh,
    workspace: *const c_void,
    count: i64,
    points: *const f64,
    options: *const isopar_options,
    elements: *mut i64,
    xi: *mut f64,
) -> i32 {
    call(|| unsafe {
        locate::<FromZero>(
            Search::new(&mesh_of(mesh)?, workspace, count, points, options)?,
            Variant::WithGuesses,
            elements,
            xi,
        )
    })
}

/// Lists every element that holds each of `count` points at the options' tolerance, for fields that jump between elements.
/// Those of point p are entries `row_starts[p]` to before `row_starts[p + 1]` of `elements` and `xi`, by rising id. If
/// `capacity` is too small it returns ISOPAR_ERROR_BUFFER_TOO_SMALL, and `row_starts[count]` is the capacity that it needs.
/// A point that is not finite, or undecided in some element, gives its status after all the others are done.
///
/// # Safety
/// `mesh` describes live arrays; `workspace` holds at least 32 bytes; `points` holds `count` points; `options` may be
/// null; `row_starts` has room for `count + 1` values, and `elements` for `capacity`; `xi` is null or has room for as many
/// points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_locate_all(
    mesh: *const isopar_mesh,
    workspace: *const c_void,
    count: i64,
    points: *const f64,
    options: *const isopar_options,
    capacity: i64,
    row_starts: *mut i64,
    elements: *mut i64,
    xi: *mut f64,
) -> i32 {
    call(|| unsafe {
        let mesh = mesh_of(mesh)?;
        let search = Search::new(&mesh, workspace, count, points, options)?;
        locate_all::<FromZero>(search, size(capacity, Error::BadArgument)?, row_starts, elements, xi)
    })
}

/// Gives the closest point of the mesh to each of `count` points, and its element, looking as far as `max_distance`,
/// which may be infinite. Of elements that are as close to within rounding, the lowest id gets it. A point with none
/// gets a negative element, as in isopar_locate, and a zeroed struct.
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
        let search = Search::new(&mesh, workspace, count, points, options)?;
        let count = search.points.count;
        let mut results = outputs(elements, count)?.iter_mut().zip(outputs(closest, count)?);
        locate_closest(search, max_distance, &mut |element, found| {
            if let Some((number, out)) = results.next() {
                (*number, *out) = (element, found);
            }
        })
    })
}
