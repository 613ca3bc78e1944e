//! Checks, steps and measures over a range of elements.

use super::call::{call, fill, input, numbered, optional_outputs, output, outputs, size};
use super::constants::{measure_of, order_of};
use super::layout::{field_of, isopar_mesh, mesh_of};
use super::options::{isopar_options, options_of, workspace_of};
use super::status::{Fault, ISOPAR_OK};
use crate::math::{copy, prefetch};
use crate::{Error, Measure, Mesh, Options, Summary};
use core::ops::Range;
use core::ptr::null;

/// The verdicts of a range of elements, counted. A zeroed one is the summary of no elements.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct isopar_summary {
    /// How many are valid.
    pub valid: i64,
    /// How many are degenerate.
    pub degenerate: i64,
    /// How many are tangled.
    pub tangled: i64,
    /// How many are mirrored.
    pub mirrored: i64,
    /// How many are undecided.
    pub undecided: i64,
    /// How many have bad input.
    pub bad_input: i64,
    /// How many are skipped.
    pub skipped: i64,
    /// The lowest-numbered element that is neither valid nor skipped, or ISOPAR_NO_ELEMENT.
    pub first_bad: i64,
    /// Set to zero.
    pub reserved: [i64; 8],
}

/// The safe step of a mesh.
#[repr(C)]
pub struct isopar_mesh_step {
    /// The step that every element which is valid at the start can take.
    pub step: f64,
    /// The element that limits it, or ISOPAR_NO_ELEMENT if it is 1.
    pub element: i64,
    /// How many elements are not proved valid at the start, or have bad input.
    pub not_valid: i64,
    /// The lowest-numbered of those, or ISOPAR_NO_ELEMENT.
    pub first_not_valid: i64,
    /// 1 if the step is 1 or within the tolerance of the first failure. If 0, the budget ran out or the tolerance is
    /// under 1e-12; it is safe all the same.
    pub converged: i32,
    /// Set to zero.
    pub reserved: [i32; 7],
}

impl From<Summary> for isopar_summary {
    fn from(summary: Summary) -> Self {
        let [_, valid, degenerate, tangled, mirrored, undecided, bad_input, skipped] =
            summary.counts.map(|count| count as i64);
        let first_bad = numbered(summary.first_bad);
        Self { valid, degenerate, tangled, mirrored, undecided, bad_input, skipped, first_bad, reserved: [0; 8] }
    }
}

impl From<isopar_summary> for Summary {
    fn from(given: isopar_summary) -> Self {
        let isopar_summary { valid, degenerate, tangled, mirrored, undecided, bad_input, skipped, first_bad, .. } =
            given;
        let any_bad = degenerate | tangled | mirrored | undecided | bad_input != 0;
        Self {
            counts: [0, valid, degenerate, tangled, mirrored, undecided, bad_input, skipped].map(|count| count as u64),
            first_bad: usize::try_from(first_bad).ok().filter(|_| any_bad),
        }
    }
}

pub(super) fn range_of(mesh: &Mesh, first: i64, count: i64) -> Result<Range<usize>, Fault> {
    let first = size(first, Error::BadRange)?;
    let range = first..first.checked_add(size(count, Error::BadRange)?).ok_or(Error::BadRange)?;
    mesh.require(&range)?;
    Ok(range)
}

/// Proves a verdict for each of `count` elements from `first` on. `verdicts[0]` is that of element `first`. A bad
/// element gets ISOPAR_BAD_INPUT and the run goes on.
///
/// # Safety
/// `mesh` describes live arrays. `options`, `verdicts` and `summary` may be null; otherwise `verdicts` has room for
/// `count` values and `summary` for its struct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_check_mesh(
    mesh: *const isopar_mesh,
    first: i64,
    count: i64,
    options: *const isopar_options,
    verdicts: *mut i8,
    summary: *mut isopar_summary,
) -> i32 {
    call(|| unsafe {
        let mesh = mesh_of(mesh)?;
        let range = range_of(&mesh, first, count)?;
        let verdicts = optional_outputs(verdicts, range.len())?;
        let found = mesh.check_in_runs(range, &options_of(options)?, workspace_of(options), &mut |place, run| {
            prefetch(verdicts, place + run.len(), run.len());
            fill(verdicts.get_mut(place..).unwrap_or_default(), run.iter().map(|&verdict| verdict as i8));
        })?;
        fill(optional_outputs(summary, 1)?, [found.into()]);
        Ok(())
    })
}

/// Adds to `total` the summary of another range of the same mesh. The order of merging does not matter.
///
/// # Safety
/// `total` and `part` each hold a summary.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_summary_merge(total: *mut isopar_summary, part: *const isopar_summary) -> i32 {
    call(|| unsafe {
        let mut sum = Summary::from(input(total)?);
        sum.merge(&input(part)?.into());
        *output(total)? = sum.into();
        Ok(())
    })
}

/// Gives the step, and the element that limits it, for which nodes + s * motion is proved valid in `count` elements
/// from `first` on. Component c of node n's motion is `motion[n * motion_stride + c]`; a stride of 0 means the mesh's
/// dimension.
///
/// If some elements are not valid at the start, it fills `out` for the others and returns ISOPAR_ERROR_NOT_VALID.
///
/// # Safety
/// `mesh` describes live arrays, `motion` holds a vector for each node, `options` may be null, and `out` has room for
/// its struct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_safe_step_mesh(
    mesh: *const isopar_mesh,
    first: i64,
    count: i64,
    motion: *const f64,
    motion_stride: i64,
    options: *const isopar_options,
    out: *mut isopar_mesh_step,
) -> i32 {
    call(|| unsafe {
        let out = output(out)?;
        let mesh = mesh_of(mesh)?;
        let motion = field_of([motion, null(), null()], motion_stride, mesh.layout.node_count, mesh.layout.dimension)?;
        let found =
            mesh.safe_step_in(workspace_of(options), range_of(&mesh, first, count)?, &motion, &options_of(options)?)?;
        *out = isopar_mesh_step {
            step: found.step.fraction,
            element: numbered(found.element),
            not_valid: found.not_valid as i64,
            first_not_valid: numbered(found.first_not_valid),
            converged: found.step.converged.into(),
            reserved: [0; 7],
        };
        if found.not_valid == 0 { Ok(()) } else { Err(Error::NotValid.into()) }
    })
}

/// Writes the values and any statuses, and returns the first fault of an element.
pub(super) fn measure_range<I: From<i8>>(
    mesh: &Mesh,
    workspace: &mut [u8],
    range: Range<usize>,
    which: Measure,
    options: &Options,
    values: &mut [f64],
    statuses: &mut [I],
) -> Result<Option<Fault>, Fault> {
    let mut first: Option<(usize, Fault)> = None;
    mesh.measure_each(workspace, range, which, options, |place, outcome| {
        let (run, status) = outcome.map_or_else(|error| (&[][..], Fault::from(error).0), |run| (run, ISOPAR_OK));
        copy(values.get_mut(place..).unwrap_or_default(), run);
        fill(statuses.get_mut(place..).unwrap_or_default(), (0..run.len().max(1)).map(|_| (status as i8).into()));
        if status != ISOPAR_OK && first.as_ref().is_none_or(|first| place < first.0) {
            first = Some((place, Fault(status)));
        }
    })?;
    Ok(first.map(|first| first.1))
}

/// Gives an ISOPAR_MEASURE_ of each of `count` elements from `first` on. An element that has none keeps its entry of
/// `values`, and its entry of `statuses` says why. If `statuses` is null, the first such status is returned instead,
/// after the whole range is done.
///
/// # Safety
/// `mesh` describes live arrays, and `options` may be null. `values` has room for `count` values, as has `statuses` if
/// it is not null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_measure_mesh(
    mesh: *const isopar_mesh,
    first: i64,
    count: i64,
    measure: i32,
    options: *const isopar_options,
    values: *mut f64,
    statuses: *mut i8,
) -> i32 {
    call(|| unsafe {
        let mesh = mesh_of(mesh)?;
        let which = measure_of(measure)?;
        let range = range_of(&mesh, first, count)?;
        let values = outputs(values, range.len())?;
        let statuses = optional_outputs(statuses, range.len())?;
        let unreported =
            measure_range(&mesh, workspace_of(options), range, which, &options_of(options)?, values, statuses)?;
        if statuses.is_empty() { unreported.map_or(Ok(()), Err) } else { Ok(()) }
    })
}

/// The number of the first order in which an element is valid.
pub(super) fn valid_order(mesh: &Mesh, element: i64, options: &Options, workspace: &mut [u8]) -> Result<i32, Fault> {
    let found = mesh.find_order(size(element, Error::BadRange)?, options, workspace)?;
    Ok((0..i8::MAX.into()).find(|&number| found.is_some() && order_of(number).ok() == found).ok_or(Error::NotValid)?)
}

/// Gives the mesh's own `node_order` if an element is valid as the mesh reads it, through its `node_table` if it has
/// one. Otherwise gives the first ISOPAR_ORDER_ in which it is valid without a table, or returns ISOPAR_ERROR_NOT_VALID.
/// A wrong order is the commonest reason why a whole mesh is not valid.
///
/// # Safety
/// `mesh` describes live arrays, `options` may be null, and `order` has room for one value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_find_order(
    mesh: *const isopar_mesh,
    element: i64,
    options: *const isopar_options,
    order: *mut i32,
) -> i32 {
    call(|| unsafe {
        *output(order)? = valid_order(&mesh_of(mesh)?, element, &options_of(options)?, workspace_of(options))?;
        Ok(())
    })
}

/// Gives the kind as which the mesh takes an element, and that kind's node numbers in the library's order, from the
/// mesh's `index_base`. Reference coordinates belong to these.
///
/// # Safety
/// `mesh` describes live arrays, and `kind` has room for one value. `numbers` is null or has room for the element's
/// nodes as listed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_mesh_element(
    mesh: *const isopar_mesh,
    element: i64,
    kind: *mut i32,
    numbers: *mut i64,
) -> i32 {
    call(|| unsafe {
        let mesh = mesh_of(mesh)?;
        let element = size(element, Error::BadRange)?;
        let numbers = optional_outputs(numbers, mesh.entry(element)?.kind.node_count())?;
        *output(kind)? = mesh.for_each_node(element, &mut |place, node| {
            fill(numbers.get_mut(place..).unwrap_or_default(), [node as i64 + mesh.layout.index_base]);
        })? as i32;
        Ok(())
    })
}

/// Gives the bytes of workspace that the options must have for a mesh: the most that any of its kinds needs.
///
/// # Safety
/// `mesh` describes live arrays, and `bytes` has room for one value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_mesh_workspace_size(mesh: *const isopar_mesh, bytes: *mut usize) -> i32 {
    call(|| unsafe {
        *output(bytes)? = mesh_of(mesh)?.workspace_size();
        Ok(())
    })
}
