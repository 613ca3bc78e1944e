//! A mesh as Fortran 77 describes it: an array of settings, and the solver's arrays at every call, so that no address
//! outlives one.
#![allow(dead_code, reason = "the lengths are here for the header")]

use super::Integer;
use crate::ffi::call::{inputs, output, outputs, product, size};
use crate::ffi::layout::{isopar_mesh, layout_of};
use crate::ffi::mesh::range_of;
use crate::ffi::options::{isopar_options, options_of};
use crate::ffi::status::Fault;
use crate::math::Slice;
use crate::{Error, Layout, Mesh, Options, Space};
use core::ffi::c_void;
use core::ops::Range;
use core::ptr::{null, null_mut};

/// LAYOUT: its length. Zero it first.
pub const ISOPAR_LAYOUT_LENGTH: i32 = 32;
/// LAYOUT: how many coordinates of a node are read: 2 or 3.
pub const ISOPAR_AT_DIMENSION: i32 = 1;
/// LAYOUT: how many nodes there are.
pub const ISOPAR_AT_NODE_COUNT: i32 = 2;
/// LAYOUT: how many elements there are.
pub const ISOPAR_AT_ELEMENT_COUNT: i32 = 3;
/// LAYOUT: the kind of every element, or 0 to read KINDS.
pub const ISOPAR_AT_KIND: i32 = 4;
/// LAYOUT: ISOPAR_FLOAT32 if X, Y, Z, U, V and W are REAL.
pub const ISOPAR_AT_COORD_TYPE: i32 = 5;
/// LAYOUT: the values from one node to the next, if they are not packed.
pub const ISOPAR_AT_NODE_STRIDE: i32 = 6;
/// LAYOUT: 1 to read Y, Z, V and W. If 0, X and U have all the axes.
pub const ISOPAR_AT_SEPARATE_AXES: i32 = 7;
/// LAYOUT: the length of NUMBERS, or 0 if nodes are stored by element.
pub const ISOPAR_AT_CONNECTIVITY_LENGTH: i32 = 8;
/// LAYOUT: the entries from one element to the next, if they are not packed.
pub const ISOPAR_AT_ELEMENT_STRIDE: i32 = 9;
/// LAYOUT: 1 to read OFFSETS.
pub const ISOPAR_AT_HAS_OFFSETS: i32 = 10;
/// LAYOUT: the offset of the first entry: 0, as for ipkon, or 1.
pub const ISOPAR_AT_OFFSET_BASE: i32 = 11;
/// LAYOUT: 1 if node numbers start at 0.
pub const ISOPAR_AT_NUMBERS_FROM_ZERO: i32 = 12;
/// LAYOUT: an ISOPAR_ORDER_ constant.
pub const ISOPAR_AT_NODE_ORDER: i32 = 13;
/// LAYOUT: as the node stride, for U, V and W.
pub const ISOPAR_AT_DISPLACEMENT_STRIDE: i32 = 14;
/// LAYOUT: as in isopar_mesh.
pub const ISOPAR_AT_REDUCE_COLLAPSED: i32 = 15;
/// LAYOUT: as in isopar_mesh.
pub const ISOPAR_AT_CHECK_SHELLS: i32 = 16;
/// LAYOUT: the length of a node table that follows entry ISOPAR_LAYOUT_LENGTH.
pub const ISOPAR_AT_NODE_TABLE_LENGTH: i32 = 17;
/// LAYOUT: the length of WORK, which kinds above order 2 need.
pub const ISOPAR_AT_WORK_LENGTH: i32 = 18;
/// LAYOUT: as in isopar_options.
pub const ISOPAR_AT_BUDGET: i32 = 19;
/// LAYOUT: the first element to check, step or measure, if not 1.
pub const ISOPAR_AT_FIRST_ELEMENT: i32 = 20;
/// LAYOUT: the last of those, if not the mesh's.
pub const ISOPAR_AT_LAST_ELEMENT: i32 = 21;

/// REALS: its length. Zero it first.
pub const ISOPAR_REALS_LENGTH: i32 = 8;
/// REALS: as in isopar_options.
pub const ISOPAR_AT_ZERO_BAND: i32 = 1;
/// REALS: as in isopar_options.
pub const ISOPAR_AT_TOLERANCE: i32 = 2;
/// REALS: as in isopar_options.
pub const ISOPAR_AT_INSIDE_TOLERANCE: i32 = 3;
/// REALS: as in isopar_options.
pub const ISOPAR_AT_STEP_TOLERANCE: i32 = 4;
/// REALS: the factor of U, V and W. If 0, they are not read.
pub const ISOPAR_AT_DISPLACEMENT_SCALE: i32 = 5;

/// `subroutines!` with twelve arguments in front that describe a mesh, which the body gets under the name given.
macro_rules! mesh_subroutines {
    ($($(#[$meta:meta])* fn $name:ident($given:pat $(, $argument:ident: $type:ty)* $(,)?) $body:block)*) => {
        subroutines! {$(
            $(#[$meta])*
            fn $name(
                layout: *const I, reals: *const f64, x: *const c_void, y: *const c_void, z: *const c_void,
                u: *const c_void, v: *const c_void, w: *const c_void, numbers: *const I, offsets: *const I,
                kinds: *const I, work: *mut f64, $($argument: $type),*
            ) {
                let arrays = Arrays { coordinates: [x, y, z], displacement: [u, v, w], integers: [numbers, offsets, kinds], work };
                // It is lent where it lies, since a copy in each subroutine would swell the library.
                let mut given = layout::read(layout, reals, arrays);
                let $given = given.as_mut().map_err(|fault| Fault(fault.0))?;
                $body
            }
        )*}
    };
}

/// What the first twelve arguments of a subroutine describe.
pub(super) struct Given<'a> {
    pub(super) mesh: Mesh<'a>,
    pub(super) range: Range<usize>,
    pub(super) options: Options,
    pub(super) work: &'a mut [u8],
    /// Where LAYOUT, NUMBERS, OFFSETS and KINDS lie.
    pub(super) integers: [*const c_void; 4],
}

/// The solver's arrays. Any that the layout does not call for may be anything.
pub(super) struct Arrays<I> {
    pub(super) coordinates: [*const c_void; 3],
    pub(super) displacement: [*const c_void; 3],
    pub(super) integers: [*const I; 3],
    pub(super) work: *mut f64,
}

/// LAYOUT, and the node table that follows it.
#[derive(Clone, Copy)]
struct Settings<'a, I> {
    entries: &'a [I],
}

impl<'a, I: Integer> Settings<'a, I> {
    /// # Safety
    /// The pointer is null or holds the settings.
    unsafe fn of(layout: *const I) -> Result<Self, Fault> {
        // Wide integers read as narrow ones have zeros between them, and narrow ones read as wide run together.
        let start = unsafe { inputs(layout, 4) }?.first_chunk().map(|start| start.map(Into::<i64>::into));
        if start
            .is_some_and(|[dimension, nodes, next, last]| dimension >> 32 > 0 || nodes == 0 && next > 0 && last == 0)
        {
            return Err(Fault::INTEGER_WIDTH);
        }
        let fixed = Self { entries: unsafe { inputs(layout, ISOPAR_LAYOUT_LENGTH as usize) }? };
        let table = size(fixed.wide(ISOPAR_AT_NODE_TABLE_LENGTH), Error::BadMesh)?;
        Ok(Self { entries: unsafe { inputs(layout, fixed.entries.len().saturating_add(table)) }? })
    }

    fn wide(self, at: i32) -> i64 {
        self.entries.get(at as usize - 1).map_or(0, |&value| value.into())
    }

    fn narrow(self, at: i32) -> i32 {
        i32::try_from(self.wide(at)).unwrap_or(-1)
    }

    /// As C describes it, but for the node table.
    #[inline(never)]
    fn described(self, arrays: &Arrays<I>, displacement_scale: f64) -> isopar_mesh {
        let (wide, narrow) = (|at: i32| self.wide(at), |at: i32| self.narrow(at));
        let only_if = |wanted: bool, array: *const c_void| if wanted { array } else { null() };
        let separate = wide(ISOPAR_AT_SEPARATE_AXES) != 0;
        let Arrays { coordinates: [x, y, z], displacement: [u, v, w], integers: [numbers, offsets, kinds], .. } =
            *arrays;
        isopar_mesh {
            node_count: wide(ISOPAR_AT_NODE_COUNT),
            element_count: wide(ISOPAR_AT_ELEMENT_COUNT),
            kind: narrow(ISOPAR_AT_KIND),
            coords: x,
            connectivity: only_if(wide(ISOPAR_AT_CONNECTIVITY_LENGTH) != 0, numbers.cast()),
            dimension: narrow(ISOPAR_AT_DIMENSION),
            coord_type: narrow(ISOPAR_AT_COORD_TYPE),
            node_stride: wide(ISOPAR_AT_NODE_STRIDE),
            coords_y: only_if(separate, y),
            coords_z: only_if(separate, z),
            index_type: I::TYPE,
            index_base: (wide(ISOPAR_AT_NUMBERS_FROM_ZERO) == 0).into(),
            connectivity_length: wide(ISOPAR_AT_CONNECTIVITY_LENGTH),
            element_stride: wide(ISOPAR_AT_ELEMENT_STRIDE),
            offsets: only_if(wide(ISOPAR_AT_HAS_OFFSETS) != 0, offsets.cast()),
            offset_base: narrow(ISOPAR_AT_OFFSET_BASE),
            node_order: narrow(ISOPAR_AT_NODE_ORDER),
            kinds: only_if(wide(ISOPAR_AT_KIND) == 0, kinds.cast()),
            kind_type: I::TYPE,
            displacement: only_if(displacement_scale != 0.0, u),
            displacement_y: only_if(separate, v),
            displacement_z: only_if(separate, w),
            displacement_stride: wide(ISOPAR_AT_DISPLACEMENT_STRIDE),
            displacement_scale,
            reduce_collapsed: narrow(ISOPAR_AT_REDUCE_COLLAPSED),
            check_shells: narrow(ISOPAR_AT_CHECK_SHELLS),
            node_table: null(),
            node_table_length: wide(ISOPAR_AT_NODE_TABLE_LENGTH),
            regions: null(),
            element_ids: null(),
            reserved: [0; 5],
        }
    }

    /// # Safety
    /// The arrays are those that it describes.
    unsafe fn layout(self, given: &isopar_mesh, has_coordinates: bool) -> Result<Layout<'a>, Fault> {
        let table = self.entries.get(ISOPAR_LAYOUT_LENGTH as usize..).filter(|table| !table.is_empty());
        unsafe { layout_of(given, table.map(I::integers), has_coordinates) }
    }
}

/// # Safety
/// The pointers are null, or hold the settings and the arrays that those describe.
#[inline(never)]
unsafe fn describe<'a, I: Integer>(
    layout: *const I,
    reals: *const f64,
    arrays: &Arrays<I>,
) -> Result<(Settings<'a, I>, isopar_mesh, isopar_options), Fault> {
    let settings = unsafe { Settings::of(layout) }?;
    let reals = unsafe { inputs(reals, ISOPAR_REALS_LENGTH as usize) }?;
    let real = |at: i32| reals.read(at as usize - 1);
    let options = isopar_options {
        zero_band: real(ISOPAR_AT_ZERO_BAND),
        tolerance: real(ISOPAR_AT_TOLERANCE),
        inside_tolerance: real(ISOPAR_AT_INSIDE_TOLERANCE),
        step_tolerance: real(ISOPAR_AT_STEP_TOLERANCE),
        budget: settings.narrow(ISOPAR_AT_BUDGET),
        ..Default::default()
    };
    Ok((settings, settings.described(arrays, real(ISOPAR_AT_DISPLACEMENT_SCALE)), options))
}

/// # Safety
/// As for `describe`.
#[inline(never)]
pub(super) unsafe fn read<'a, I: Integer>(
    layout: *const I,
    reals: *const f64,
    arrays: Arrays<I>,
) -> Result<Given<'a>, Fault> {
    let (settings, described, options) = unsafe { describe(layout, reals, &arrays) }?;
    let mesh = Mesh::new(unsafe { settings.layout(&described, true) }?)?;
    let setting = |at: i32| Some(settings.wide(at)).filter(|&value| value != 0);
    let first = setting(ISOPAR_AT_FIRST_ELEMENT).map_or(0, |first| first.saturating_sub(1));
    let end = setting(ISOPAR_AT_LAST_ELEMENT).unwrap_or(settings.wide(ISOPAR_AT_ELEMENT_COUNT));
    let work = unsafe { bytes_of(arrays.work, size(settings.wide(ISOPAR_AT_WORK_LENGTH), Error::BadArgument)?) }?;
    let [numbers, offsets, kinds] = arrays.integers;
    Ok(Given {
        range: range_of(&mesh, first, end.saturating_sub(first))?,
        mesh,
        options: unsafe { options_of(&options) }?,
        work,
        integers: [layout, numbers, offsets, kinds].map(<*const I>::cast),
    })
}

/// # Safety
/// The pointers are null, or hold the settings and the NUMBERS, OFFSETS and KINDS that those describe.
#[inline(never)]
pub(super) unsafe fn read_space<'a, I: Integer>(layout: *const I, integers: [*const I; 3]) -> Result<Space<'a>, Fault> {
    let arrays = Arrays { coordinates: [null(); 3], displacement: [null(); 3], integers, work: null_mut() };
    let settings = unsafe { Settings::of(layout) }?;
    Ok(Space::new(unsafe { settings.layout(&settings.described(&arrays, 0.0), false) }?)?)
}

/// # Safety
/// The pointer is null or has room for this many values.
pub(super) unsafe fn bytes_of<'a>(doubles: *mut f64, len: usize) -> Result<&'a mut [u8], Fault> {
    unsafe { outputs(doubles.cast(), product(len, size_of::<f64>())?) }
}

subroutines! {
    /// For C code that is handed a mesh of Fortran 77: fills an isopar_mesh and an isopar_options, and reads no array but
    /// the settings. It leaves out WORK, and gives only the length of a node table, whose integers may be wider than C's.
    fn isopar_mesh_describe(
        layout: *const I, reals: *const f64, x: *const c_void, y: *const c_void, z: *const c_void, u: *const c_void,
        v: *const c_void, w: *const c_void, numbers: *const I, offsets: *const I, kinds: *const I, work: *mut f64,
        mesh: *mut c_void, options: *mut c_void,
    ) {
        let arrays = Arrays { coordinates: [x, y, z], displacement: [u, v, w], integers: [numbers, offsets, kinds], work };
        (_, *output(mesh.cast())?, *output(options.cast())?) = describe(layout, reals, &arrays)?;
        Ok(())
    }
}
