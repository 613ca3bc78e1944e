//! The subroutines for a mesh.

use super::layout::{self, Arrays, Given};
use super::{Integer, count, small, write, write_integers};
use crate::Error;
use crate::ffi::call::{fill, input, inputs, numbered, outputs};
use crate::ffi::constants::measure_of;
use crate::ffi::layout::{field_of, isopar_mesh, mesh_of};
use crate::ffi::mesh::{measure_range, valid_order};
use crate::ffi::options::{isopar_options, options_of};
use crate::ffi::status::Fault;
use core::ffi::c_void;
use core::ptr::null;

/// # Safety
/// `verdicts` has room for the range, `counts` for 7 values and `first_bad` for one.
unsafe fn check<I: Integer>(
    given: &mut Given,
    verdicts: *mut I,
    counts: *mut I,
    first_bad: *mut I,
) -> Result<(), Fault> {
    let verdicts = unsafe { outputs(verdicts, given.range.len()) }?;
    let found = given.mesh.check_in_runs(given.range.clone(), &given.options, given.work, &mut |place, run| {
        fill(verdicts.get_mut(place..).unwrap_or_default(), run.iter().map(|&verdict| I::from(verdict as i8)));
    })?;
    let [_, each @ ..] = found.counts.map(|count| count as i64);
    unsafe { write_integers(counts, each).and(write(first_bad, [I::wrapping(numbered(found.first_bad) + 1)])) }
}

subroutines! {
    /// Checks a mesh of one kind to order 2, whose nodes are COORDS(NODE_STRIDE, NODE_COUNT) and whose CONNECTIVITY is
    /// packed. The results are those of ISOPAR_MESH_CHECK.
    fn isopar_check_mesh(
        kind: *const I, node_count: *const I, node_stride: *const I, coords: *const f64, element_count: *const I,
        connectivity: *const I, zero_band: *const f64, verdicts: *mut I, counts: *mut I, first_bad: *mut I,
    ) {
        let mesh = mesh_of(&isopar_mesh {
            kind: small(kind)?,
            node_stride: small(node_stride)?.into(),
            node_count: input(node_count)?.into(),
            element_count: input(element_count)?.into(),
            coords: coords.cast(),
            connectivity: connectivity.cast(),
            index_type: I::TYPE,
            index_base: 1,
            ..core::mem::zeroed()
        })?;
        // Narrow numbers read as wide run together, and wide ones read as narrow have zeros between them.
        let numbers = inputs(connectivity, mesh.layout.connectivity.map_or(0, |numbers| numbers.len()))?;
        let number = |value: &I| Into::<i64>::into(*value);
        let run_together = mesh.layout.node_count <= u32::MAX as usize && numbers.iter().take(1).any(|value| number(value) >> 32 > 0 && number(value) as u32 > 0);
        let have_gaps = numbers.len() > 1 && numbers.iter().enumerate().all(|(k, value)| (number(value) == 0) == (k % 2 == 1));
        if run_together || have_gaps {
            return Err(Fault::INTEGER_WIDTH);
        }
        let options = options_of(&isopar_options { zero_band: input(zero_band)?, ..Default::default() })?;
        check(&mut Given { range: mesh.elements(), mesh, options, work: &mut [], integers: [null(); 4] }, verdicts, counts, first_bad)
    }
}

mesh_subroutines! {
    /// As isopar_check_mesh. COUNTS(V) gets the number of elements with verdict V, from 1 to 7, and FIRST_BAD is 0 if
    /// none is bad.
    fn isopar_mesh_check(given, verdicts: *mut I, counts: *mut I, first_bad: *mut I) {
        check(given, verdicts, counts, first_bad)
    }

    /// As isopar_safe_step_mesh, for MOTION(MOTION_STRIDE, *). RESULTS gets the limiting element or 0, how many are not
    /// valid at the start, the first of those or 0, and `converged`.
    fn isopar_mesh_safe_step(Given { mesh, range, options, work, .. }, motion: *const f64, motion_stride: *const I, step: *mut f64, results: *mut I) {
        let nodes = mesh.layout.node_count;
        let dimension = mesh.layout.dimension;
        let motion = field_of([motion, null(), null()], input(motion_stride)?.into(), nodes, dimension)?;
        let found = mesh.safe_step_in(work, range.clone(), &motion, options)?;
        let [element, first] = [found.element, found.first_not_valid].map(|element| numbered(element) + 1);
        write(step, [found.step.fraction])?;
        write_integers(results, [element, found.not_valid as i64, first, found.step.converged.into()])?;
        if found.not_valid == 0 { Ok(()) } else { Err(Error::NotValid.into()) }
    }

    /// As isopar_measure_mesh.
    fn isopar_mesh_measure(Given { mesh, range, options, work, .. }, measure: *const I, values: *mut f64, statuses: *mut I) {
        let (values, statuses) = (outputs(values, range.len())?, outputs(statuses, range.len())?);
        measure_range(mesh, work, range.clone(), measure_of(small(measure)?)?, options, values, statuses).map(drop)
    }

    /// As isopar_find_order.
    fn isopar_mesh_find_order(Given { mesh, options, work, .. }, element: *const I, order: *mut I) {
        write_integers(order, [valid_order(mesh, input(element)?.into().saturating_sub(1), options, work)?.into()])
    }

    /// As isopar_mesh_element.
    fn isopar_mesh_element(Given { mesh, .. }, element: *const I, kind: *mut I, nodes: *mut I) {
        let element = count(element)?.wrapping_sub(1);
        let nodes = outputs(nodes, mesh.entry(element)?.kind.node_count())?;
        let found = mesh.for_each_node(element, &mut |place, node| {
            fill(nodes.get_mut(place..).unwrap_or_default(), [I::wrapping(node as i64 + mesh.layout.index_base)]);
        })?;
        write_integers(kind, [found as i64])
    }

    /// As isopar_refine_size, in SCRATCH(12 * elements). SIZES gets the three counts of isopar_refinement.
    #[cfg(feature = "tetrahedron")]
    fn isopar_mesh_refine_size(Given { mesh, .. }, scratch: *mut f64, sizes: *mut I) {
        let found = mesh.refined_size(outputs(scratch.cast(), mesh.refinement_workspace()?)?)?;
        write_integers(sizes, [found.node_count, found.element_count, found.left_out].map(|count| count as i64))
    }

    /// As isopar_refine_mesh, into COORDS(3, SIZES(1)) and CONNECTIVITY(4, SIZES(2)).
    #[cfg(feature = "tetrahedron")]
    fn isopar_mesh_refine(Given { mesh, .. }, scheme: *const I, scratch: *mut f64, sizes: *const I, coords: *mut f64, connectivity: *mut I) {
        let scheme = crate::ffi::constants::scheme_of(small(scheme)?)?;
        let scratch = outputs(scratch.cast(), mesh.refinement_workspace()?)?;
        let coords = outputs(coords.cast(), count(sizes)?)?;
        let connectivity = outputs(connectivity.cast(), count(sizes.add(1))?)?;
        Ok(mesh.refine::<I>(scheme, scratch, coords, connectivity).map(drop)?)
    }
}
