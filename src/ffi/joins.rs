//! How a mesh's elements are joined.

use super::call::{call, fill, kind_of, numbered, output, outputs, product, size};
use super::layout::{isopar_mesh, mesh_of};
use super::locator::{FromZero, Numbering};
use super::options::{isopar_options, options_of};
use super::status::Fault;
use crate::joins::MOST_SIDES;
use crate::math::Slice;
use crate::{Across, Error, Join, Kind, Mesh};
use core::ffi::c_void;

/// One finding, and its witness. Elements and nodes count from 0 whatever `index_base` is, and -1 stands for none.
#[repr(C)]
pub struct isopar_join {
    /// Two elements, the lower first, and for a crowded face a third. For a hanging node, the one that it lies on and then
    /// one that has it.
    pub elements: [i64; 3],
    /// The corners of the first element's face, unless it is a duplicate or an overlap.
    pub face: [i64; 4],
    /// The hanging node.
    pub node: i64,
    /// That node, the point in both elements, or else the middle of the face or of the duplicate.
    pub point: [f64; 3],
    /// ISOPAR_DUPLICATE, ISOPAR_FOLD, ISOPAR_CROWDED_FACE, ISOPAR_OVERLAP, ISOPAR_UNMERGED or ISOPAR_HANGING.
    pub finding: i32,
    /// Set to zero.
    pub reserved: [i32; 3],
}

impl From<Join> for isopar_join {
    #[inline(never)]
    fn from(Join { finding, elements: [first, second], third, face, node, point }: Join) -> Self {
        let elements = [first as i64, second as i64, numbered(third)];
        Self {
            elements,
            face: face.map(numbered),
            node: numbered(node),
            point,
            finding: finding as i32,
            reserved: [0; 3],
        }
    }
}

/// The findings of a mesh, counted. Among more than nine elements on one face or set of nodes, not all pairs are.
#[repr(C)]
pub struct isopar_join_counts {
    /// Pairs of elements on the same nodes.
    pub duplicates: i64,
    /// Pairs that fold, and are not duplicates.
    pub folds: i64,
    /// Faces of three elements or more.
    pub crowded_faces: i64,
    /// Pairs that overlap, and share no face.
    pub overlaps: i64,
    /// Pairs of faces that coincide.
    pub unmerged: i64,
    /// Faces on which nodes hang.
    pub hanging: i64,
    /// Elements that lie in the boxes of so many others that no search was made round them. Two such are not held against
    /// each other for the last three findings.
    pub unsearched: i64,
    /// Set to zero.
    pub reserved: [i64; 5],
}

/// Gives the bytes of workspace that isopar_find_joins and isopar_match_faces need: about 220 an element. They cover every
/// order, so the options need none.
///
/// # Safety
/// `mesh` describes live arrays, and `bytes` has room for one value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_joins_size(mesh: *const isopar_mesh, bytes: *mut usize) -> i32 {
    call(|| unsafe {
        *output(bytes)? = mesh_of(mesh)?.joins_workspace()?;
        Ok(())
    })
}

/// Finds where elements are wrongly joined, counts all the findings, and lists the first `capacity` in an order that
/// repeats. A face in the plane is an edge. Finding no overlap is no proof that there is none. Collapsed bricks count as
/// what they hold, and shells take part, whatever the mesh says; shells fold, crowd and overlap only where they lie in one
/// plane. Elements that are skipped or have bad input take no part. Without `connectivity`, nodes at one place are one
/// node.
///
/// # Safety
/// `mesh` describes live arrays, and `options` may be null. `workspace` has room for `bytes` bytes, `joins` for `capacity`
/// entries, and `out` for its struct.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_find_joins(
    mesh: *const isopar_mesh,
    options: *const isopar_options,
    workspace: *mut c_void,
    bytes: usize,
    capacity: i64,
    joins: *mut isopar_join,
    out: *mut isopar_join_counts,
) -> i32 {
    call(|| unsafe {
        let out = output(out)?;
        let mut slots = outputs(joins, size(capacity, Error::BadArgument)?)?.iter_mut();
        let listener = &mut |join: Join| slots.next().into_iter().for_each(|slot| *slot = join.into());
        let found = mesh_of(mesh)?.find_joins(&options_of(options)?, outputs(workspace.cast(), bytes)?, listener)?;
        let [duplicates, folds, crowded_faces, overlaps, unmerged, hanging] = found.counts.map(|count| count as i64);
        let unsearched = found.unsearched as i64;
        *out = isopar_join_counts {
            duplicates,
            folds,
            crowded_faces,
            overlaps,
            unmerged,
            hanging,
            unsearched,
            reserved: [0; 5],
        };
        Ok(())
    })
}

/// # Safety
/// `corners` is null or has room for 6 * 4 values.
pub(super) unsafe fn write_sides<N: Numbering>(kind: Kind, corners: *mut N::Integer) -> Result<(), Fault> {
    let corner = |place: usize| kind.sides().get(place / 4).and_then(|side| side.get(place % 4));
    let listed = (0..).map(|place| N::number(corner(place).map_or(-1, |&corner| corner.into())));
    fill(unsafe { outputs(corners, 4 * MOST_SIDES) }?, listed);
    Ok(())
}

/// Gives the corners of each side of a kind, from 0, as `[6][4]` with -1 for none. The sides of a solid are its faces,
/// anticlockwise as seen from inside, and those of a plane element its edges.
///
/// # Safety
/// `corners` has room for 6 * 4 values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_sides(kind: i32, corners: *mut i64) -> i32 {
    call(|| unsafe { write_sides::<FromZero>(kind_of(kind)?, corners) })
}

/// # Safety
/// As for isopar_match_faces.
pub(super) unsafe fn match_faces<N: Numbering, Flag: From<i8>>(
    mesh: &Mesh,
    workspace: &mut [u8],
    neighbours: *mut N::Integer,
    agree: *mut Flag,
) -> Result<(), Fault> {
    let len = product(mesh.layout.element_count, MOST_SIDES)?;
    let (neighbours, agree) = unsafe { (outputs(neighbours, len)?, outputs(agree, len)?) };
    let mut write = |place: usize, across: Across| {
        let (element, agrees) = match across {
            Across::NoFace => ((place / MOST_SIDES) as i64, false),
            Across::Free => (-1, false),
            Across::Neighbour { element, agrees } => (element as i64, agrees),
        };
        neighbours.write(place, N::number(element));
        agree.write(place, i8::from(agrees).into());
    };
    (0..len).for_each(|place| write(place, Across::NoFace));
    Ok(mesh.for_each_face(workspace, &mut write)?)
}

/// Gives what lies across each of the isopar_sides of each element, as `[element][6]`: the lowest other element that has
/// the face, ISOPAR_NO_ELEMENT if it is free, or the element itself if it has no such face. `agree` gets 1 where the two go
/// round the face in opposite ways, as neighbours of one handedness do. Two sides are one face if they have the same nodes,
/// as a hash of 64 bits tells.
///
/// # Safety
/// `mesh` describes live arrays; `workspace` has room for `bytes` bytes, and `neighbours` and `agree` for 6 values an
/// element.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_match_faces(
    mesh: *const isopar_mesh,
    workspace: *mut c_void,
    bytes: usize,
    neighbours: *mut i64,
    agree: *mut i8,
) -> i32 {
    call(|| unsafe {
        match_faces::<FromZero, i8>(&mesh_of(mesh)?, outputs(workspace.cast(), bytes)?, neighbours, agree)
    })
}
