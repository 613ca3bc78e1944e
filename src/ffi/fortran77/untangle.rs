//! The subroutines that untangle a mesh.

use super::layout::{self, Arrays, Given, bytes_of};
use super::{Integer, count, small, write, write_integers, write_length};
use crate::ffi::call::{fill, input, inputs, outputs, product};
use crate::ffi::status::Fault;
use crate::ffi::untangle::{go_on_unless, limit_of, outcomes_in};
use crate::untangle::Freedoms;
use crate::{Error, Mesh, Options, Progress, Untangling, Watch};
use core::ffi::c_void;

/// SUBROUTINE PROGRESS(EVALUATIONS, BAD, HALT).
type Listener<I> = unsafe extern "C" fn(*const f64, *const I, *mut I);

/// The arguments that both subroutines take.
struct Arguments<I> {
    has_freedom: *const I,
    freedom: *const I,
    scratch: *mut f64,
    length: *const I,
    motion: *mut f64,
    outcomes: *mut I,
    greatest_move: *mut f64,
}

/// # Safety
/// As for ISOPAR_MESH_UNTANGLE.
#[inline(never)]
unsafe fn untangle<I: Integer>(
    mesh: &Mesh,
    options: &Options,
    watch: &mut Watch,
    given: Arguments<I>,
) -> Result<Untangling, Fault> {
    let Arguments { has_freedom, freedom, scratch, length, motion, outcomes, greatest_move } = given;
    unsafe {
        let freedom = (small(has_freedom)? != 0).then(|| inputs(freedom, mesh.layout.node_count)).transpose()?;
        let mut freedom =
            freedom.map(|freedom| freedom.iter().map(|&value| u8::try_from(value.into()).unwrap_or(u8::MAX)));
        let freedom = freedom.as_mut().map(|freedom| freedom as Freedoms);
        let motion = outputs(motion, product(mesh.layout.node_count, mesh.layout.dimension)?)?;
        let found = mesh.untangle_with(freedom, options, watch, bytes_of(scratch, count(length)?)?, motion)?;
        let each = outcomes_in(mesh, scratch.cast())?.map(|outcome| I::from(outcome as i8));
        fill(outputs(outcomes, mesh.layout.element_count)?, each);
        write(greatest_move, [found.greatest_move])?;
        Ok(found)
    }
}

mesh_subroutines! {
    /// Gives the length of the DOUBLE PRECISION array that untangling needs.
    fn isopar_mesh_untangle_size(Given { mesh, .. }, length: *mut I) {
        write_length(length, mesh.untangling_workspace()?)
    }

    /// As isopar_untangle, in SCRATCH(LENGTH). FREEDOM is read only if HAS_FREEDOM is not 0. OUTCOMES gets those of
    /// isopar_untangle_outcomes, and COUNTS the first six counts of isopar_untangling.
    fn isopar_mesh_untangle(
        Given { mesh, options, .. }, has_freedom: *const I, freedom: *const I, scratch: *mut f64, length: *const I,
        motion: *mut f64, outcomes: *mut I, counts: *mut I, greatest_move: *mut f64,
    ) {
        let given = Arguments { has_freedom, freedom, scratch, length, motion, outcomes, greatest_move };
        let [first @ .., _, _] = untangle(mesh, options, &mut Watch::default(), given)?.counts();
        write_integers(counts, first)
    }

    /// As ISOPAR_MESH_UNTANGLE, with what isopar_mesh and isopar_options add to that. REGIONS is read only if HAS_REGIONS
    /// is not 0. If HAS_PROGRESS is not 0, PROGRESS is an EXTERNAL SUBROUTINE (EVALUATIONS, BAD, HALT) that may set HALT to
    /// 1. Both EVALUATIONS are DOUBLE PRECISION. COUNTS gets two more: `degenerate` and `stopped`.
    fn isopar_mesh_untangle_with(
        Given { mesh, options, .. }, has_freedom: *const I, freedom: *const I, has_regions: *const I, regions: *const I,
        max_evaluations: *const f64, has_progress: *const I, progress: *const c_void, scratch: *mut f64, length: *const I,
        motion: *mut f64, outcomes: *mut I, counts: *mut I, greatest_move: *mut f64,
    ) {
        if small(has_regions)? != 0 {
            mesh.layout.regions = Some(I::integers(inputs(regions, mesh.layout.element_count)?));
        }
        let progress = core::mem::transmute::<*const c_void, Option<Listener<I>>>(progress);
        let progress = (small(has_progress)? != 0).then(|| progress.ok_or(Fault::NULL_POINTER)).transpose()?;
        let mut listener = progress.map(|progress| move |now: Progress| {
            let mut halt = I::from(0);
            progress(&(now.evaluations as f64), &I::wrapping(now.bad as i64), &mut halt);
            go_on_unless(halt.into() != 0)
        });
        let limit = Some(input(max_evaluations)?).filter(|&limit| limit >= 0.0).ok_or(Error::BadArgument)?;
        let watch = &mut Watch { max_evaluations: limit_of(libm::ceil(limit) as i64)?, listener: listener.as_mut().map(|listener| listener as _) };
        let given = Arguments { has_freedom, freedom, scratch, length, motion, outcomes, greatest_move };
        write_integers(counts, untangle(mesh, options, watch, given)?.counts())
    }
}
