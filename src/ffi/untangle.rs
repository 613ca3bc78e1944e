//! Untangling a mesh.

use super::call::{call, fill, inputs, output, outputs, product};
use super::layout::{isopar_mesh, mesh_of};
use super::options::{isopar_options, options_of};
use super::status::Fault;
use crate::untangle::HEADER_BYTES;
use crate::{Mesh, Outcome};
use core::ffi::c_void;

/// What untangling did. An element is bad if it is neither valid nor skipped.
#[repr(C)]
pub struct isopar_untangling {
    /// How many elements were bad.
    pub bad_before: i64,
    /// How many still are. The next three are among them.
    pub bad_after: i64,
    /// In how many the fixed nodes alone prove that det J is at most the zero band somewhere.
    pub impossible: i64,
    /// How many lie in regions that are numbered backwards. They are left alone: see isopar_mending_permutation.
    pub backwards: i64,
    /// How many have bad input. They are left alone.
    pub bad_input: i64,
    /// How many nodes move.
    pub moved_nodes: i64,
    /// The length of the longest move.
    pub greatest_move: f64,
    /// Set to zero.
    pub reserved: [i64; 9],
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

/// Finds a `motion`, as `[node_count][dimension]`, after which as many elements as it can mend are proved valid. No
/// element that was valid ends otherwise, and the mesh is left as it is. `freedom` has ISOPAR_FIXED, ISOPAR_FREE or
/// ISOPAR_RELUCTANT for each node. Null fixes the nodes of every face that has one element, and frees the rest.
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
        let freedom = freedom.map(|freedom| freedom.iter().copied());
        let found = mesh.untangle_with(freedom, &options_of(options)?, outputs(workspace.cast(), bytes)?, motion)?;
        let [bad_before, bad_after, impossible, backwards, bad_input, moved_nodes] =
            found.counts().map(|count| count as i64);
        let greatest_move = found.greatest_move;
        *out = isopar_untangling {
            bad_before,
            bad_after,
            impossible,
            backwards,
            bad_input,
            moved_nodes,
            greatest_move,
            reserved: [0; 9],
        };
        Ok(())
    })
}

impl crate::Untangling {
    pub(super) fn counts(&self) -> [usize; 6] {
        [self.bad_before, self.bad_after, self.impossible, self.backwards, self.bad_input, self.moved_nodes]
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
/// ISOPAR_UNMENDED, ISOPAR_IMPOSSIBLE, ISOPAR_BACKWARDS, ISOPAR_BAD_INPUT or ISOPAR_SKIPPED.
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
