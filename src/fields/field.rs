//! The description of a field, of the space that it lives on, and of the points at which it is wanted.

use crate::math::Float;
use crate::mesh::view::{Kinds, Layout, Mesh, rows};
use crate::{Closest, Error, Field, Found, Integers, Kind};

/// A point of a mesh, by its element and its reference coordinates there.
pub trait Place {
    /// `None` for a point that has no element. A plane element ignores the third coordinate.
    fn place(&self) -> Option<(usize, [f64; 3])>;
}

impl Place for (usize, [f64; 3]) {
    fn place(&self) -> Option<(usize, [f64; 3])> {
        Some(*self)
    }
}

impl Place for (usize, Closest<3>) {
    fn place(&self) -> Option<(usize, [f64; 3])> {
        Some((self.0, self.1.xi))
    }
}

impl Place for Found {
    fn place(&self) -> Option<(usize, [f64; 3])> {
        if let Self::In { element, xi } = *self { Some((element, xi)) } else { None }
    }
}

impl<P: Place> Place for Option<P> {
    fn place(&self) -> Option<(usize, [f64; 3])> {
        self.as_ref()?.place()
    }
}

/// A mesh's elements with other kinds and node numbers, such as a linear pressure's on a quadratic mesh. Each has the
/// reference element of the mesh's own, with its corners in the same order.
#[derive(Clone, Copy, Debug)]
pub struct Space<'a>(pub(crate) Mesh<'a>);

impl<'a> Space<'a> {
    /// Like [`Mesh::new`], but it ignores the coordinates, which may be empty.
    pub fn new(layout: Layout<'a>) -> Result<Self, Error> {
        let coordinates = Field::interleaved::<f64>(&[], 3);
        Mesh::without_coordinates(Layout { coordinates, displacement: None, ..layout }).map(Self)
    }

    /// A space of one kind, with packed node numbers from 0.
    pub fn uniform<I>(kind: Kind, node_count: usize, connectivity: &'a [I]) -> Result<Self, Error>
    where
        &'a [I]: Into<Integers<'a>>,
    {
        let elements = rows(connectivity.len(), kind.node_count())?;
        let layout = Layout::new(Field::interleaved::<f64>(&[], 3), node_count, Kinds::Uniform(kind), elements);
        Self::new(Layout { connectivity: Some(connectivity.into()), ..layout })
    }
}

/// Numbers at the nodes, in a slice of f32 or f64. Component c of node n is
/// `values[n * node_stride + c * component_stride]`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct NodalField<'a, Values> {
    /// A shared slice to sample, or a mutable one to deposit in.
    pub values: Values,
    /// How many numbers a node has.
    pub components: usize,
    /// The values from one node to the next.
    pub node_stride: usize,
    /// The values from one component to the next.
    pub component_stride: usize,
    /// Whose nodes they are, if not the mesh's own.
    pub space: Option<&'a Space<'a>>,
}

impl<'a, Values> NodalField<'a, Values> {
    /// An interleaved and packed field on the mesh's own nodes.
    pub fn new(values: Values, components: usize) -> Self {
        Self { values, components, node_stride: components, component_stride: 1, space: None }
    }

    pub(crate) fn with_values<Other>(&self, values: Other) -> NodalField<'a, Other> {
        let Self { components, node_stride, component_stride, space, .. } = *self;
        NodalField { values, components, node_stride, component_stride, space }
    }

    /// How many values it spans on a mesh.
    pub(crate) fn extent(&self, mesh: &Mesh) -> Result<usize, Error> {
        let last_component = self.components.checked_sub(1).ok_or(Error::BadArgument)?;
        let Some(last_node) = self.space.map_or(mesh, |space| &space.0).layout.node_count.checked_sub(1) else {
            return Ok(0);
        };
        let steps = last_node.checked_mul(self.node_stride).zip(last_component.checked_mul(self.component_stride));
        steps.and_then(|(nodes, components)| nodes.checked_add(components)?.checked_add(1)).ok_or(Error::Overflow)
    }

    pub(crate) fn require_room(&self, mesh: &Mesh, len: usize) -> Result<(), Error> {
        if self.extent(mesh)? <= len { Ok(()) } else { Err(Error::BadArgument) }
    }
}

/// A field's values with their type as a tag, so that the calls are compiled once.
#[derive(Clone, Copy)]
pub enum Stored<Singles, Doubles> {
    Singles(Singles),
    Doubles(Doubles),
}

pub type Readable<'a> = Stored<&'a [f32], &'a [f64]>;
pub type Writable<'a> = Stored<&'a mut [f32], &'a mut [f64]>;

/// Evaluates the body for whichever type is stored.
macro_rules! with_stored {
    ($stored:expr, $values:ident => $body:expr) => {
        match $stored {
            $crate::fields::field::Stored::Singles($values) => $body,
            $crate::fields::field::Stored::Doubles($values) => $body,
        }
    };
}

pub(crate) use with_stored;

impl<'a> Readable<'a> {
    pub fn of<T: Float>(values: &'a [T]) -> Self {
        let (singles, doubles) = T::by_width(values);
        if size_of::<T>() == size_of::<f32>() { Self::Singles(singles) } else { Self::Doubles(doubles) }
    }
}

impl<'a> Writable<'a> {
    pub fn of<T: Float>(values: &'a mut [T]) -> Self {
        if size_of::<T>() == size_of::<f32>() {
            Self::Singles(bytemuck::try_cast_slice_mut(values).unwrap_or_default())
        } else {
            Self::Doubles(bytemuck::try_cast_slice_mut(values).unwrap_or_default())
        }
    }
}
