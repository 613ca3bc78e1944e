//! From the C description of a mesh to slices of the lengths that it implies.

use super::call::{inputs, kind_of, product, size};
use super::constants::*;
use super::status::Fault;
use crate::math::Real;
use crate::{Error, Field, Integers, Kinds, Layout, Mesh, Space};
use core::ffi::c_void;

/// A solver's arrays, where they lie. Zero the struct first. With only the first five fields set, it means interleaved
/// doubles and packed int32_t node numbers from 0. Elements are numbered from 0 in every layout.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct isopar_mesh {
    /// How many nodes there are. It bounds every read of the coordinates and the displacement.
    pub node_count: i64,
    /// How many elements there are, skipped ones included.
    pub element_count: i64,
    /// The kind of every element. Ignored if `kinds` is set.
    pub kind: i32,
    /// The coordinates: coordinate c of node n is `coords[n * node_stride + c]`. If `coords_y` is set, only x.
    pub coords: *const c_void,
    /// The node numbers. If null, each position holds its own number: nodes are stored element by element.
    pub connectivity: *const c_void,
    /// How many coordinates of a node are read: 2 or 3. 0 means the kind's own, or 3 if `kinds` is set. With 3, a
    /// triangle or quadrilateral whose nodes differ in z is a shell, which holds points but is skipped unless `check_shells` is
    /// set.
    pub dimension: i32,
    /// ISOPAR_FLOAT64 or ISOPAR_FLOAT32: the type of the coordinates and the displacement.
    pub coord_type: i32,
    /// The values from one node to the next. 0 means `dimension`, or 1 for separate axes.
    pub node_stride: i64,
    /// The y of each node, if the axes are stored apart.
    pub coords_y: *const c_void,
    /// The z of each node, if the axes are stored apart.
    pub coords_z: *const c_void,
    /// ISOPAR_INT32, ISOPAR_INT64 or ISOPAR_UINT8: the type of `connectivity` and `offsets`.
    pub index_type: i32,
    /// The number of the first node in `connectivity`: 0 or 1.
    pub index_base: i32,
    /// How many entries `connectivity` has. It is required with `offsets`; otherwise 0 means just enough.
    pub connectivity_length: i64,
    /// Without `offsets`, the positions from one element to the next. 0 means the kind's node count.
    pub element_stride: i64,
    /// The position at which each element starts, or null. A negative one skips the element.
    pub offsets: *const c_void,
    /// The offset of the first position: 0, as for CalculiX's ipkon and VTK, or 1.
    pub offset_base: i32,
    /// An ISOPAR_ORDER_ constant.
    pub node_order: i32,
    /// The kind of each element, or null. ISOPAR_SKIP and VTK's points and lines are skipped. It needs `offsets` or `element_stride`.
    pub kinds: *const c_void,
    /// ISOPAR_INT32, ISOPAR_INT64 or ISOPAR_UINT8: the type of `kinds`.
    pub kind_type: i32,
    /// A displacement of each node, or null. The mesh is coords + displacement_scale * displacement, rounded to double.
    pub displacement: *const c_void,
    /// Its y, if the axes are stored apart.
    pub displacement_y: *const c_void,
    /// Its z, if the axes are stored apart.
    pub displacement_z: *const c_void,
    /// The values from one node's displacement to the next. 0 means `dimension`, or 1 for separate axes.
    pub displacement_stride: i64,
    /// The displacement's factor. It has no default: 0 ignores the displacement.
    pub displacement_scale: f64,
    /// If 1, a HEX8, HEX20, QUAD4 or QUAD8 whose node numbers repeat is taken as the wedge, pyramid, tetrahedron or
    /// triangle that they make. Reference coordinates are then that shape's: see isopar_mesh_element.
    pub reduce_collapsed: i32,
    /// If 1, with `dimension` 3, a triangle or quadrilateral is valid when its normal keeps a positive component along
    /// its mean normal. It is then never mirrored or skipped.
    pub check_shells: i32,
    /// Your own node orders, or null: for each such kind, its number and then where you list each of the library's nodes,
    /// from 0. Other kinds take `node_order`.
    pub node_table: *const i32,
    /// How many entries `node_table` has.
    pub node_table_length: i64,
    /// A number for each element, such as its material, or null. Untangling keeps the faces between two regions.
    pub regions: *const i32,
    /// Your own number for each element, or null. A point that several hold goes to the lowest. Answers still name an
    /// element by its index.
    pub element_ids: *const i64,
    /// Leave zero.
    pub reserved: [i64; 5],
}

/// The length of an array of `count` runs of `width` values, `stride` apart.
fn extent(count: usize, stride: usize, width: usize) -> Result<usize, Fault> {
    match count.checked_sub(1) {
        Some(last) => Ok(product(last, stride)?.checked_add(width).ok_or(Error::Overflow)?),
        None => Ok(0),
    }
}

/// # Safety
/// The arrays that are not null hold a vector for each node.
pub(super) unsafe fn field_of<'a, T: Real>(
    axes: [*const T; 3],
    stride: i64,
    nodes: usize,
    dimension: usize,
) -> Result<Field<'a>, Fault> {
    let width = if axes[1].is_null() { dimension } else { 1 };
    let stride = if stride == 0 { width } else { size(stride, Error::BadMesh)? };
    let len = extent(nodes, stride, width)?;
    unsafe {
        if axes[1].is_null() {
            return Ok(Field::interleaved(inputs(axes[0], len)?, stride));
        }
        let z = inputs(axes[2], if dimension == 3 { len } else { 0 })?;
        Ok(Field::separate([inputs(axes[0], len)?, inputs(axes[1], len)?, z], stride))
    }
}

/// # Safety
/// The pointer is null or holds `len` integers of that type.
unsafe fn integers_of<'a>(values: *const c_void, integer_type: i32, len: usize) -> Result<Integers<'a>, Fault> {
    unsafe {
        Ok(match integer_type {
            ISOPAR_INT32 => Integers::I32(inputs(values.cast(), len)?),
            ISOPAR_INT64 => Integers::I64(inputs(values.cast(), len)?),
            ISOPAR_UINT8 => Integers::U8(inputs(values.cast(), len)?),
            _ => return Err(Error::BadMesh.into()),
        })
    }
}

impl isopar_mesh {
    /// # Safety
    /// It describes live arrays.
    unsafe fn own_table<'a>(&self) -> Result<Option<Integers<'a>>, Fault> {
        let table = (!self.node_table.is_null())
            .then(|| unsafe { inputs(self.node_table, size(self.node_table_length, Error::BadMesh)?) });
        Ok(table.transpose()?.map(Integers::I32))
    }
}

/// # Safety
/// The pointer is null or describes live arrays.
#[inline(never)]
pub(super) unsafe fn mesh_of<'a>(given: *const isopar_mesh) -> Result<Mesh<'a>, Fault> {
    let given = unsafe { given.as_ref() }.ok_or(Fault::NULL_POINTER)?;
    Ok(Mesh::new(unsafe { layout_of(given, given.own_table()?, true) }?)?)
}

/// # Safety
/// The pointer is null or describes live arrays, but for the coordinates.
#[inline(never)]
pub(super) unsafe fn space_of<'a>(given: *const isopar_mesh) -> Result<Option<Space<'a>>, Fault> {
    let Some(given) = (unsafe { given.as_ref() }) else { return Ok(None) };
    Ok(Some(Space::new(unsafe { layout_of(given, given.own_table()?, false) }?)?))
}

fn switch(value: i32) -> Result<bool, Error> {
    if matches!(value, 0 | 1) { Ok(value == 1) } else { Err(Error::BadMesh) }
}

/// # Safety
/// It describes live arrays, with or without coordinates.
pub(super) unsafe fn layout_of<'a>(
    given: &isopar_mesh,
    node_table: Option<Integers<'a>>,
    has_coordinates: bool,
) -> Result<Layout<'a>, Fault> {
    let (nodes, elements) = (size(given.node_count, Error::BadMesh)?, size(given.element_count, Error::BadMesh)?);
    let uniform = if given.kinds.is_null() { Some(kind_of(given.kind)?) } else { None };
    let dimension = match given.dimension {
        0 => uniform.map_or(3, |kind| kind.dimension()),
        2 | 3 => given.dimension as usize,
        _ => return Err(Error::BadMesh.into()),
    };
    let field = |axes: [*const c_void; 3], stride: i64| match given.coord_type {
        _ if !has_coordinates => Ok(Field::interleaved::<f64>(&[], dimension)),
        ISOPAR_FLOAT64 => unsafe { field_of::<f64>(axes.map(|axis| axis.cast()), stride, nodes, dimension) },
        ISOPAR_FLOAT32 => unsafe { field_of::<f32>(axes.map(|axis| axis.cast()), stride, nodes, dimension) },
        _ => Err(Error::BadMesh.into()),
    };
    let indices = |values: *const c_void, len: usize| unsafe {
        (!values.is_null()).then(|| integers_of(values, given.index_type, len)).transpose()
    };
    let element_stride = size(given.element_stride, Error::BadMesh)?;
    let positions = match (size(given.connectivity_length, Error::BadMesh)?, uniform) {
        (0, _) if given.connectivity.is_null() => 0,
        (0, _) if !given.offsets.is_null() && elements > 0 => return Err(Error::BadMesh.into()),
        (0, Some(kind)) => extent(elements, element_stride.max(kind.node_count()), kind.node_count())?,
        (0, None) => product(elements, element_stride)?,
        (len, _) => len,
    };
    let displacement = [given.displacement, given.displacement_y, given.displacement_z];
    let displacement =
        (!given.displacement.is_null()).then(|| field(displacement, given.displacement_stride)).transpose()?;
    let labels = |values: *const c_void, integer_type: i32| unsafe {
        (!values.is_null()).then(|| integers_of(values, integer_type, elements)).transpose()
    };
    Ok(Layout {
        node_count: nodes,
        element_count: elements,
        dimension,
        coordinates: field([given.coords, given.coords_y, given.coords_z], given.node_stride)?,
        kinds: match uniform {
            Some(kind) => Kinds::Uniform(kind),
            None => Kinds::Each(unsafe { integers_of(given.kinds, given.kind_type, elements) }?),
        },
        connectivity: indices(given.connectivity, positions)?,
        index_base: given.index_base.into(),
        offsets: indices(given.offsets, elements)?,
        offset_base: given.offset_base.into(),
        element_stride,
        order: order_of(given.node_order).map_err(|_| Error::BadMesh)?,
        displacement: displacement.map(|field| (field, given.displacement_scale)),
        node_table,
        reduce_collapsed: switch(given.reduce_collapsed)?,
        check_shells: switch(given.check_shells)?,
        regions: labels(given.regions.cast(), ISOPAR_INT32)?,
        element_ids: labels(given.element_ids.cast(), ISOPAR_INT64)?,
    })
}
