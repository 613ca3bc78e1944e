//! Fields at located points.

use super::call::{call, inputs, optional_outputs, outputs, product, size};
use super::constants::{ISOPAR_FLOAT32, ISOPAR_FLOAT64};
use super::layout::{isopar_mesh, mesh_of, space_of};
use super::options::{isopar_options, options_of};
use super::status::Fault;
use crate::fields::field::{Readable, Writable};
use crate::fields::visit::{At, Places};
use crate::fields::weights::Arrays;
use crate::math::vector::Vector;
use crate::{Error, Mesh, NodalField, Simd, Space};
use core::ffi::c_void;

/// Numbers at the nodes, where they lie. Zero the struct first. Component c of node n is
/// `values[n * node_stride + c * component_stride]`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct isopar_field {
    /// Read by isopar_sample, and added to by isopar_deposit.
    pub values: *mut c_void,
    /// How many numbers a node has.
    pub components: i32,
    /// ISOPAR_FLOAT64 or ISOPAR_FLOAT32.
    pub r#type: i32,
    /// The values from one node to the next. 0 means packed: `components`, or 1 if each component is a whole array.
    pub node_stride: i64,
    /// The values from one component to the next. 0 means 1, which is interleaved.
    pub component_stride: i64,
    /// Whose nodes they are, or null for the mesh's own. A space has the same elements, each with its corners in the same
    /// order, but other kinds and node numbers. Its coordinates are not read.
    pub space: *const isopar_mesh,
    /// Leave zero.
    pub reserved: [i64; 4],
}

impl isopar_field {
    pub(super) fn interleaved(values: *const f64, components: i32) -> Self {
        let values = values.cast_mut().cast();
        let space = core::ptr::null();
        Self {
            values,
            components,
            r#type: ISOPAR_FLOAT64,
            node_stride: 0,
            component_stride: 0,
            space,
            reserved: [0; 4],
        }
    }

    /// Its description, with the number of values that it spans in their place.
    fn described<'a>(&self, mesh: &Mesh, space: Option<&'a Space<'a>>) -> Result<NodalField<'a, usize>, Fault> {
        let components = size(self.components.into(), Error::BadArgument)?;
        let component_stride = size(self.component_stride, Error::BadArgument)?.max(1);
        let nodes = space.map_or(mesh, |space| &space.0).layout.node_count;
        let node_stride = match size(self.node_stride, Error::BadArgument)? {
            0 if component_stride >= nodes => 1,
            0 => product(components, component_stride)?,
            given => given,
        };
        let field = NodalField { values: (), components, node_stride, component_stride, space };
        Ok(field.with_values(field.extent(mesh)?))
    }
}

/// A caller's located points, not yet checked.
#[derive(Clone, Copy)]
pub(super) struct Located<I> {
    pub count: usize,
    pub elements: *const I,
    /// The number of the first element. Any below it stands for none.
    pub base: i64,
    pub xi: *const f64,
}

impl Located<i64> {
    fn new(count: i64, elements: *const i64, xi: *const f64) -> Result<Self, Fault> {
        Ok(Self { count: size(count, Error::BadArgument)?, elements, base: 0, xi })
    }
}

impl<I: Copy + Into<i64>> Located<I> {
    /// # Safety
    /// The pointers are null, or hold `count` elements and points of the mesh's dimension.
    #[inline(never)]
    pub unsafe fn lend(self, mesh: &Mesh, work: &mut dyn FnMut(Places) -> Result<(), Fault>) -> Result<(), Fault> {
        let dimension = mesh.layout.dimension.max(1);
        let elements = unsafe { inputs(self.elements, self.count) }?;
        let xi = unsafe { inputs(self.xi, product(self.count, dimension)?) }?;
        let read = |first: usize, group: &mut [At]| {
            let elements = elements.get(first..).unwrap_or_default();
            let xi = xi.get(first * dimension..).unwrap_or_default();
            let place = |element: I, xi: Vector<f64>| {
                let element = element.into();
                (element >= self.base).then(|| ((element - self.base).try_into().unwrap_or(usize::MAX), xi))
            };
            let slots = group.iter_mut().zip(elements);
            match dimension {
                3 => {
                    slots.zip(xi.as_chunks().0).for_each(|((at, &element), &[x, y, z])| *at = place(element, [x, y, z]))
                }
                _ => {
                    slots.zip(xi.as_chunks().0).for_each(|((at, &element), &[x, y])| *at = place(element, [x, y, 0.0]))
                }
            }
        };
        work(Places { count: self.count, read: &read })
    }
}

/// # Safety
/// As for isopar_sample.
pub(super) unsafe fn sample(
    mesh: &Mesh,
    (given, space): (&isopar_field, Option<&Space>),
    places: Places,
    settings: (Option<f64>, Simd),
    values: *mut f64,
    gradients: *mut f64,
) -> Result<(), Fault> {
    let field = given.described(mesh, space)?;
    let len = product(places.count, field.components)?;
    unsafe {
        let stored = match given.r#type {
            ISOPAR_FLOAT64 => Readable::Doubles(inputs(given.values.cast(), field.values)?),
            ISOPAR_FLOAT32 => Readable::Singles(inputs(given.values.cast(), field.values)?),
            _ => return Err(Error::BadArgument.into()),
        };
        let gradients = optional_outputs(gradients, product(len, mesh.layout.dimension)?)?;
        let gradients = (!gradients.is_empty()).then_some(gradients);
        Ok(mesh.sample_stored(field.with_values(stored), places, settings, outputs(values, len)?, gradients)?)
    }
}

/// # Safety
/// As for isopar_deposit.
pub(super) unsafe fn deposit(
    mesh: &Mesh,
    (given, space): (&isopar_field, Option<&Space>),
    places: Places,
    values: *const f64,
) -> Result<(), Fault> {
    let field = given.described(mesh, space)?;
    unsafe {
        let stored = match given.r#type {
            ISOPAR_FLOAT64 => Writable::Doubles(outputs(given.values.cast(), field.values)?),
            ISOPAR_FLOAT32 => Writable::Singles(outputs(given.values.cast(), field.values)?),
            _ => return Err(Error::BadArgument.into()),
        };
        let values = inputs(values, product(places.count, field.components)?)?;
        Ok(mesh.deposit_stored(field.with_values(stored), places, values)?)
    }
}

/// Gives a field's values at `count` points as isopar_locate gave them, as `[point][component]`, and its gradients in x, y
/// and z, as `[point][component][dimension]`. On a shell the gradient lies in the tangent plane. Where J is singular to
/// within rounding it is NaN. A point with a negative element gets NaN. So does one with a bad element, whose status is
/// returned after all the others are done. It needs no workspace.
///
/// # Safety
/// `mesh` and `field` describe live arrays; `elements` and `xi` hold `count` entries and points; `options` may be null;
/// `values` has room for `components` values a point; `gradients` is null or has room for `dimension` times as many.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_sample(
    mesh: *const isopar_mesh,
    field: *const isopar_field,
    count: i64,
    elements: *const i64,
    xi: *const f64,
    options: *const isopar_options,
    values: *mut f64,
    gradients: *mut f64,
) -> i32 {
    call(|| unsafe {
        let mesh = mesh_of(mesh)?;
        let field = field.as_ref().ok_or(Fault::NULL_POINTER)?;
        let space = space_of(field.space)?;
        let settings = (Some(f64::NAN), options_of(options)?.simd);
        Located::new(count, elements, xi)?
            .lend(&mesh, &mut |places| sample(&mesh, (field, space.as_ref()), places, settings, values, gradients))
    })
}

/// The transpose of isopar_sample: adds each point's `values`, times each node's shape function there, to the field. The
/// points are added in order, so the sums are repeatable. A point with a negative element adds nothing. Nor does one with a
/// bad element, whose status is returned after all the others are done. Threads must not share the field.
///
/// # Safety
/// `mesh` and `field` describe live arrays; `elements` and `xi` hold `count` entries and points; `options` may be null;
/// `values` holds `components` values a point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_deposit(
    mesh: *const isopar_mesh,
    field: *const isopar_field,
    count: i64,
    elements: *const i64,
    xi: *const f64,
    options: *const isopar_options,
    values: *const f64,
) -> i32 {
    call(|| unsafe {
        let mesh = mesh_of(mesh)?;
        let field = field.as_ref().ok_or(Fault::NULL_POINTER)?;
        let space = space_of(field.space)?;
        options_of(options)?;
        Located::new(count, elements, xi)?
            .lend(&mesh, &mut |places| deposit(&mesh, (field, space.as_ref()), places, values))
    })
}

/// Gives the matrix of isopar_sample in compressed rows: the value at point p is the sum, for k from `row_starts[p]` to
/// before `row_starts[p + 1]`, of `weights[k]` times the field at node `nodes[k]`. Nodes are numbered from 0 whatever
/// `index_base` is, and one that an element lists twice has two entries. A point with a negative element has an empty row.
/// So has one with a bad element, whose status is returned after all the others are done. If `capacity` is too small it
/// returns ISOPAR_ERROR_BUFFER_TOO_SMALL, and `row_starts[count]` is the capacity that it needs.
///
/// # Safety
/// `mesh` describes live arrays, and so does `space` unless it is null; `elements` and `xi` hold `count` entries and points;
/// `options` may be null; `row_starts` has room for `count + 1` values, and `nodes` and `weights` for `capacity`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_weights(
    mesh: *const isopar_mesh,
    space: *const isopar_mesh,
    count: i64,
    elements: *const i64,
    xi: *const f64,
    options: *const isopar_options,
    capacity: i64,
    row_starts: *mut i64,
    nodes: *mut i64,
    weights: *mut f64,
) -> i32 {
    call(|| unsafe {
        let mesh = mesh_of(mesh)?;
        let space = space_of(space)?;
        options_of(options)?;
        let capacity = size(capacity, Error::BadArgument)?;
        Located::new(count, elements, xi)?.lend(&mesh, &mut |places| {
            let row_starts = outputs(row_starts, places.count + 1)?;
            let indices = &mut Arrays { row_starts, nodes: outputs(nodes, capacity)?, convert: |index| index as i64 };
            Ok(mesh.write_weights(space.as_ref(), places, indices, outputs(weights, capacity)?, &mut 0)?)
        })
    })
}

/// isopar_sample for the values of an interleaved field of doubles on the mesh's own nodes, except that a point with a
/// negative or bad element keeps the values that it has.
///
/// # Safety
/// `mesh` describes live arrays; `elements` and `xi` hold `count` entries and points; `field` holds `components` values
/// a node; `values` has room for as many a point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_interpolate(
    mesh: *const isopar_mesh,
    count: i64,
    elements: *const i64,
    xi: *const f64,
    components: i32,
    field: *const f64,
    values: *mut f64,
) -> i32 {
    call(|| unsafe {
        let mesh = mesh_of(mesh)?;
        let field = &isopar_field::interleaved(field, components);
        Located::new(count, elements, xi)?.lend(&mesh, &mut |places| {
            sample(&mesh, (field, None), places, (None, Simd::Widest), values, core::ptr::null_mut())
        })
    })
}
