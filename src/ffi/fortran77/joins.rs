//! The subroutines for joins.

use super::layout::{self, Arrays, Given, bytes_of};
use super::locator::FromOne;
use super::{Integer, count, small, write_integers, write_length};
use crate::Join;
use crate::ffi::call::{kind_of, outputs, product};
use crate::ffi::joins::{isopar_join, match_faces, write_sides};
use crate::ffi::status::Fault;
use crate::math::Slice;
use core::ffi::c_void;

subroutines! {
    /// As isopar_sides, into CORNERS(4, 6), but from 1 and with 0 for none.
    fn isopar_sides(kind: *const I, corners: *mut I) {
        write_sides::<FromOne<I>>(kind_of(small(kind)?)?, corners)
    }
}

mesh_subroutines! {
    /// Gives the length of the DOUBLE PRECISION array that the next two need.
    fn isopar_mesh_joins_size(Given { mesh, .. }, length: *mut I) {
        write_length(length, mesh.joins_workspace()?)
    }

    /// As isopar_find_joins, in SCRATCH(LENGTH). Each column of JOINS(9, CAPACITY) gets the finding, three elements, four
    /// corners and the node, with 0 for none; POINTS(3, CAPACITY) the point; and COUNTS the seven of isopar_join_counts.
    fn isopar_mesh_find_joins(
        Given { mesh, options, .. }, scratch: *mut f64, length: *const I, capacity: *const I, joins: *mut I,
        points: *mut f64, counts: *mut I,
    ) {
        let capacity = count(capacity)?;
        let joins: &mut [[I; 9]] = outputs(joins, product(capacity, 9)?)?.as_chunks_mut().0;
        let points: &mut [[f64; 3]] = outputs(points, 3 * capacity)?.as_chunks_mut().0;
        let mut listed = 0..capacity;
        let found = mesh.find_joins(options, bytes_of(scratch, count(length)?)?, &mut |join: Join| {
            let Some(place) = listed.next() else { return };
            let isopar_join { elements: [a, b, c], face: [d, e, f, g], node, point, finding, .. } = join.into();
            joins.write(place, [i64::from(finding) - 1, a, b, c, d, e, f, g, node].map(|number| I::wrapping(number + 1)));
            points.write(place, point);
        })?;
        let [a, b, c, d, e, f] = found.counts;
        write_integers(counts, [a, b, c, d, e, f, found.unsearched].map(|count| count as i64))
    }

    /// As isopar_match_faces, into NEIGHBOURS(6, *) and AGREE(6, *). A free face gets 0.
    fn isopar_mesh_match_faces(Given { mesh, .. }, scratch: *mut f64, length: *const I, neighbours: *mut I, agree: *mut I) {
        match_faces::<FromOne<I>, I>(mesh, bytes_of(scratch, count(length)?)?, neighbours, agree)
    }
}
