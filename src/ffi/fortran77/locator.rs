//! The subroutines that find points.

use super::layout::{self, Arrays, Given, bytes_of};
use super::{Integer, count, small, write_length};
use crate::Locator;
use crate::ffi::call::{fill, input, inputs, outputs, product};
use crate::ffi::locator::{Numbering, RawPoints, Search, Variant, locate, locate_all, locate_closest, refit};
use crate::ffi::parts::write_boxes;
use crate::ffi::status::Fault;
use core::ffi::c_void;
use core::marker::PhantomData;

/// It makes ISOPAR_NO_ELEMENT 0.
#[derive(Clone, Copy)]
pub(super) struct FromOne<I>(PhantomData<I>);

impl<I: Integer> Numbering for FromOne<I> {
    type Integer = I;
    const BASE: i64 = 1;

    fn wrapping(value: i64) -> I {
        I::wrapping(value)
    }
}

impl Given<'_> {
    /// # Safety
    /// `has_ids` is null or holds a value, and unless that is 0 `ids` is null or has one for each element.
    #[inline(never)]
    unsafe fn with_ids<I: Integer>(&mut self, has_ids: *const I, ids: *const I) -> Result<&mut Self, Fault> {
        if unsafe { small(has_ids) }? != 0 {
            self.mesh.layout.element_ids = Some(I::integers(unsafe { inputs(ids, self.mesh.layout.element_count) }?));
        }
        Ok(self)
    }

    /// # Safety
    /// `point_count` is null or holds a value.
    #[inline(never)]
    unsafe fn search<I: Integer>(
        &mut self,
        tree: *const f64,
        point_count: *const I,
        coordinates: *const f64,
    ) -> Result<Search<'_>, Fault> {
        let points = RawPoints { count: unsafe { count(point_count) }?, coordinates };
        Ok(Search { mesh: &self.mesh, tree: tree.cast(), points, options: self.options, workspace: self.work })
    }
}

/// # Safety
/// As for ISOPAR_MESH_LOCATE_CLOSEST.
#[inline(never)]
unsafe fn closest<I: Integer>(
    search: Search,
    max_distance: *const f64,
    [elements, converged]: [*mut I; 2],
    [xi, distances]: [*mut f64; 2],
) -> Result<(), Fault> {
    let len = search.points.count;
    let dimension = search.mesh.layout.dimension.max(1);
    unsafe {
        let integers = outputs(elements, len)?.iter_mut().zip(outputs(converged, len)?);
        let reals = outputs(xi, product(len, dimension)?)?.chunks_exact_mut(dimension).zip(outputs(distances, len)?);
        let mut results = integers.zip(reals);
        locate_closest(search, input(max_distance)?, &mut |number, found| {
            if let Some(((element, converged), (xi, distance))) = results.next() {
                *element = FromOne::<I>::number(number);
                (*converged, *distance) = (I::wrapping(found.converged.into()), found.distance);
                fill(xi, found.xi);
            }
        })
    }
}

mesh_subroutines! {
    /// Gives the length of the DOUBLE PRECISION array that a locator needs.
    fn isopar_mesh_locator_size(Given { mesh, .. }, length: *mut I) {
        write_length(length, Locator::size(mesh)?)
    }

    /// As isopar_locator_build, in TREE(LENGTH).
    fn isopar_mesh_locator_build(Given { mesh, .. }, tree: *mut f64, length: *const I) {
        Ok(Locator::build(mesh, bytes_of(tree, count(length)?)?).map(drop)?)
    }

    /// As isopar_locator_refit.
    fn isopar_mesh_locator_refit(Given { mesh, .. }, tree: *mut f64) {
        refit(mesh, tree.cast())
    }

    /// As isopar_locate. A point in no element gets 0, an undecided one -1 and a bad one -2.
    fn isopar_mesh_locate(given, tree: *const f64, point_count: *const I, points: *const f64, elements: *mut I, xi: *mut f64) {
        locate::<FromOne<I>>(given.search(tree, point_count, points)?, Variant::Plain, elements, xi)
    }

    /// As ISOPAR_MESH_LOCATE, with the `element_ids` of isopar_mesh. IDS is read only if HAS_IDS is not 0.
    fn isopar_mesh_locate_with(
        given, has_ids: *const I, ids: *const I, tree: *const f64, point_count: *const I, points: *const f64,
        elements: *mut I, xi: *mut f64,
    ) {
        locate::<FromOne<I>>(given.with_ids(has_ids, ids)?.search(tree, point_count, points)?, Variant::Plain, elements, xi)
    }

    /// As isopar_relocate, with the arguments of ISOPAR_MESH_LOCATE_WITH.
    fn isopar_mesh_relocate(
        given, has_ids: *const I, ids: *const I, tree: *const f64, point_count: *const I, points: *const f64,
        elements: *mut I, xi: *mut f64,
    ) {
        locate::<FromOne<I>>(given.with_ids(has_ids, ids)?.search(tree, point_count, points)?, Variant::WithGuesses, elements, xi)
    }

    /// As isopar_locate_in_part, with the arguments of ISOPAR_MESH_LOCATE_WITH.
    fn isopar_mesh_locate_in_part(
        given, has_ids: *const I, ids: *const I, tree: *const f64, point_count: *const I, points: *const f64,
        elements: *mut I, xi: *mut f64, claims: *mut f64,
    ) {
        let given = given.with_ids(has_ids, ids)?;
        locate::<FromOne<I>>(given.search(tree, point_count, points)?, Variant::WithClaims(claims), elements, xi)
    }

    /// As isopar_element_boxes, into BOXES(dimension, 2, *).
    fn isopar_mesh_element_boxes(Given { mesh, range, options, work, .. }, boxes: *mut f64) {
        write_boxes(mesh, range.clone(), options, work, boxes)
    }

    /// As isopar_locate_all, with ids as in ISOPAR_MESH_LOCATE_WITH. ROW_STARTS counts from 1, so the capacity that it needs
    /// is ROW_STARTS(POINT_COUNT + 1) - 1.
    fn isopar_mesh_locate_all(
        given, has_ids: *const I, ids: *const I, tree: *const f64, point_count: *const I, points: *const f64,
        capacity: *const I, row_starts: *mut I, elements: *mut I, xi: *mut f64,
    ) {
        let given = given.with_ids(has_ids, ids)?;
        locate_all::<FromOne<I>>(given.search(tree, point_count, points)?, count(capacity)?, row_starts, elements, xi)
    }

    /// As isopar_locate_closest, with elements as in ISOPAR_MESH_LOCATE. XI has the mesh's dimension.
    fn isopar_mesh_locate_closest(
        given, tree: *const f64, point_count: *const I, points: *const f64, max_distance: *const f64, elements: *mut I,
        xi: *mut f64, distances: *mut f64, converged: *mut I,
    ) {
        closest(given.search(tree, point_count, points)?, max_distance, [elements, converged], [xi, distances])
    }

    /// As ISOPAR_MESH_LOCATE_CLOSEST, with ids as in ISOPAR_MESH_LOCATE_WITH.
    fn isopar_mesh_locate_closest_with(
        given, has_ids: *const I, ids: *const I, tree: *const f64, point_count: *const I, points: *const f64,
        max_distance: *const f64, elements: *mut I, xi: *mut f64, distances: *mut f64, converged: *mut I,
    ) {
        let given = given.with_ids(has_ids, ids)?;
        closest(given.search(tree, point_count, points)?, max_distance, [elements, converged], [xi, distances])
    }
}
