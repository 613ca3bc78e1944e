//! Untangling a mesh.

use super::call::{call, fill, inputs, output, outputs, product};
use super::layout::{isopar_mesh, mesh_of};
use super::options::{isopar_options, options_of};
use super::status::Fault;
use crate::untangle::{Freedoms, HEADER_BYTES};
use crate::{Error, Mesh, Outcome, Progress, Watch};
use core::ffi::c_void;
use core::ops::ControlFlow;

/// What untangling did. An element is bad if it is neither valid nor skipped.
#[repr(C)]
pub struct isopar_untangling {
    /// How many elements were bad.
    pub bad_before: i64,
    /// How many still are. The next three, and `degenerate`, are among them.
    pub bad_after: i64,
    /// Of how many it is proved that no motion of the nodes that are not fixed makes them valid.
    pub impossible: i64,
    /// How many lie in regions that are numbered backwards. They are left alone: see isopar_mending_permutation.
    pub backwards: i64,
    /// How many have bad input. They are left alone.
    pub bad_input: i64,
    /// How many nodes move.
    pub moved_nodes: i64,
    /// The length of the longest move.
    pub greatest_move: f64,
    /// How many are degenerate by design, as quarter-point elements and collapsed bricks are. They are left alone.
    pub degenerate: i64,
    /// How many times an element's energy was evaluated.
    pub evaluations: i64,
    /// 1 if the options' `max_evaluations` or `progress` ended the work early, and else 0.
    pub stopped: i64,
    /// Set to zero.
    pub reserved: [i64; 6],
}

/// Gives the bytes of workspace that untangling needs. They cover every order, so the options need none.
///
/// # Safety
/// `mesh` describes live arrays, and `bytes` has room for one value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_untangle_size(mesh: *const isopar_mesh, bytes: *mut usize) -> i32 {
    call(|| unsafe {
        *output(bytes)? = mesh_of(mesh)?.untangling_workspace()?;
        Ok(())
    })
}

/// Finds a `motion`, as `[node_count][dimension]`, after which as many elements as it can mend are proved valid. The
/// proof holds for the sum in double, and for that sum rounded to `coord_type`. No element that was valid ends otherwise,
/// and the mesh is left as it is. `freedom` has ISOPAR_FIXED, ISOPAR_FREE, ISOPAR_SLIDING or ISOPAR_RELUCTANT for each
/// node. Null fixes the nodes on the boundary or between two `regions`, and frees the rest. Without `connectivity`, nodes
/// at one place are one node, and move together.
///
/// # Safety
/// `mesh` describes live arrays; `freedom` and `options` may be null; `workspace` has room for `bytes` bytes, `motion`
/// for a vector a node, and `out` for its struct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_untangle(
    mesh: *const isopar_mesh,
    freedom: *const u8,
    options: *const isopar_options,
    workspace: *mut c_void,
    bytes: usize,
    motion: *mut f64,
    out: *mut isopar_untangling,
) -> i32 {
    call(|| unsafe {
        let out = output(out)?;
        let mesh = mesh_of(mesh)?;
        let freedom = (!freedom.is_null()).then(|| inputs(freedom, mesh.layout.node_count)).transpose()?;
        let motion = outputs(motion, product(mesh.layout.node_count, mesh.layout.dimension)?)?;
        let mut freedom = freedom.map(|freedom| freedom.iter().copied());
        let given = options.as_ref();
        let mut listener = given.and_then(|given| {
            let (progress, context) = (given.progress?, given.progress_context);
            Some(move |now: Progress| go_on_unless(progress(context, now.evaluations as i64, now.bad as i64) != 0))
        });
        let watch = &mut Watch {
            max_evaluations: limit_of(given.map_or(0, |given| given.max_evaluations))?,
            listener: listener.as_mut().map(|listener| listener as _),
        };
        let freedom = freedom.as_mut().map(|freedom| freedom as Freedoms);
        let found =
            mesh.untangle_with(freedom, &options_of(options)?, watch, outputs(workspace.cast(), bytes)?, motion)?;
        let [bad_before, bad_after, impossible, backwards, bad_input, moved_nodes, degenerate, stopped] =
            found.counts();
        *out = isopar_untangling {
            bad_before,
            bad_after,
            impossible,
            backwards,
            bad_input,
            moved_nodes,
            greatest_move: found.greatest_move,
            degenerate,
            evaluations: found.evaluations as i64,
            stopped,
            reserved: [0; 6],
        };
        Ok(())
    })
}

pub(super) fn go_on_unless(is_told_to_stop: bool) -> ControlFlow<()> {
    if is_told_to_stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

/// Zero means no limit.
pub(super) fn limit_of(max_evaluations: i64) -> Result<Option<u64>, Error> {
    Ok(Some(u64::try_from(max_evaluations).map_err(|_| Error::BadArgument)?).filter(|&limit| limit > 0))
}

impl crate::Untangling {
    pub(super) fn counts(&self) -> [i64; 8] {
        let Self { bad_before, bad_after, impossible, backwards, bad_input, moved_nodes, degenerate, stopped, .. } =
            *self;
        [bad_before, bad_after, impossible, backwards, bad_input, moved_nodes, degenerate, stopped.into()]
            .map(|count| count as i64)
    }
}

/// # Safety
/// The workspace is null, or has the size that untangling this mesh needs.
pub(super) unsafe fn outcomes_in<'a>(
    mesh: &Mesh,
    workspace: *const c_void,
) -> Result<impl Iterator<Item = Outcome> + use<'a>, Fault> {
    Ok(mesh.untangling_outcomes(unsafe {
        inputs::<'a>(workspace.cast(), mesh.layout.element_count.saturating_add(HEADER_BYTES))
    }?)?)
}

/// Gives what became of each element, from the workspace of the last isopar_untangle of this mesh: ISOPAR_VALID,
/// ISOPAR_UNMENDED, ISOPAR_IMPOSSIBLE, ISOPAR_DEGENERATE, ISOPAR_BACKWARDS, ISOPAR_BAD_INPUT or ISOPAR_SKIPPED.
///
/// # Safety
/// `mesh` describes live arrays, `workspace` has the size that isopar_untangle_size gives, and `outcomes` has room for
/// a value an element.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_untangle_outcomes(
    mesh: *const isopar_mesh,
    workspace: *const c_void,
    outcomes: *mut i8,
) -> i32 {
    call(|| unsafe {
        let mesh = mesh_of(mesh)?;
        fill(
            outputs(outcomes, mesh.layout.element_count)?,
            outcomes_in(&mesh, workspace)?.map(|outcome| outcome as i8),
        );
        Ok(())
    })
}
