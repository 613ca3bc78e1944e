//! The description of a mesh.

use super::arrays::{Field, Integers};
use crate::math::Real;
use crate::{Error, Kind, NodeOrder};
use core::ops::Range;

/// The kind of each element.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Kinds<'a> {
    /// One for all.
    Uniform(Kind),
    /// A kind's number for each. [`Kinds::SKIP`] and VTK's points and lines are skipped, and any other is bad input.
    Each(Integers<'a>),
}

impl Kinds<'_> {
    /// In place of a kind: an element that has no det J, such as a spring, a gap or a mass.
    pub const SKIP: u8 = 127;
}

/// How a solver stores its mesh. Start from [`Layout::new`], set the fields that differ, and call [`Mesh::new`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Layout<'a> {
    /// How many nodes there are.
    pub node_count: usize,
    /// How many elements there are, skipped ones included.
    pub element_count: usize,
    /// How many coordinates of a node are read: 2 or 3. With 3, a triangle or quadrilateral whose nodes differ in z is
    /// a shell, in which points can be found but which is skipped unless `check_shells` is set.
    pub dimension: usize,
    /// The nodes' coordinates.
    pub coordinates: Field<'a>,
    /// The elements' kinds.
    pub kinds: Kinds<'a>,
    /// The elements' node numbers. Without it, each position holds its own number: nodes are stored by element.
    pub connectivity: Option<Integers<'a>>,
    /// The number of the first node in `connectivity`: 0 or 1.
    pub index_base: i64,
    /// The position in `connectivity` at which each element starts. A negative one skips the element.
    pub offsets: Option<Integers<'a>>,
    /// The offset of the first position: 0 or 1.
    pub offset_base: i64,
    /// Without `offsets`, the positions from one element to the next. 0 means the node count of a uniform kind.
    pub element_stride: usize,
    /// The order of each element's nodes.
    pub order: NodeOrder,
    /// A field and its factor: the mesh is then coordinates + factor * field, rounded to f64. A factor of 0 ignores it.
    pub displacement: Option<(Field<'a>, f64)>,
    /// The caller's own node orders, which take the place of `order`: for each such kind, its number and then where
    /// each of the library's nodes is listed, from 0.
    pub node_table: Option<Integers<'a>>,
    /// Whether a hex8, hex20, quad4 or quad8 whose node numbers repeat is taken as the smaller kind that they make.
    /// Reference coordinates are then that kind's.
    pub reduce_collapsed: bool,
    /// Whether every triangle and quadrilateral of a mesh of dimension 3 is checked as a shell, whose det J is the
    /// component of its normal along its mean normal.
    pub check_shells: bool,
    /// A number for each element, such as its material. Untangling keeps the faces between two regions.
    pub regions: Option<Integers<'a>>,
    /// The caller's own number for each element. A point that several hold goes to the lowest. Answers still name an
    /// element by its index.
    pub element_ids: Option<Integers<'a>>,
}

impl<'a> Layout<'a> {
    /// A layout with no connectivity yet, in VTK's order, with the dimension of a uniform kind and otherwise 3.
    pub fn new(coordinates: Field<'a>, node_count: usize, kinds: Kinds<'a>, element_count: usize) -> Self {
        Self {
            node_count,
            element_count,
            dimension: if let Kinds::Uniform(kind) = kinds { kind.dimension() } else { 3 },
            coordinates,
            kinds,
            connectivity: None,
            index_base: 0,
            offsets: None,
            offset_base: 0,
            element_stride: 0,
            order: NodeOrder::Vtk,
            displacement: None,
            node_table: None,
            reduce_collapsed: false,
            check_shells: false,
            regions: None,
            element_ids: None,
        }
    }
}

/// How many rows of a width make up an array.
pub fn rows(len: usize, width: usize) -> Result<usize, Error> {
    len.checked_div(width).filter(|count| count * width == len).ok_or(Error::BadMesh)
}

/// A view of a solver's arrays. Elements are numbered from 0.
#[derive(Clone, Copy, Debug)]
pub struct Mesh<'a> {
    pub(crate) layout: Layout<'a>,
}

impl<'a> Mesh<'a> {
    /// Returns [`Error::BadMesh`] if the layout contradicts itself or an array is too short. It reads no entries but the
    /// node table's.
    pub fn new(layout: Layout<'a>) -> Result<Self, Error> {
        let covers = |field: Field| field.covers(layout.node_count, layout.dimension);
        let fields_fit = covers(layout.coordinates) && layout.displacement.is_none_or(|(field, _)| covers(field));
        if fields_fit { Self::without_coordinates(layout) } else { Err(Error::BadMesh) }
    }

    /// The same for a mesh whose coordinates must never be read.
    pub(crate) fn without_coordinates(mut layout: Layout<'a>) -> Result<Self, Error> {
        let Layout { node_count, element_count, dimension, .. } = layout;
        let (least_nodes, kinds_fit) = match layout.kinds {
            Kinds::Uniform(kind) => (kind.node_count(), kind.dimension() <= dimension),
            Kinds::Each(kinds) => {
                (1, kinds.len() >= element_count && (layout.offsets.is_some() || layout.element_stride > 0))
            }
        };
        if layout.element_stride == 0 {
            layout.element_stride = least_nodes;
        }
        let positions = layout.connectivity.map_or(node_count, |connectivity| connectivity.len());
        let elements_fit = match (layout.offsets, element_count.checked_sub(1)) {
            (Some(offsets), _) => offsets.len() >= element_count,
            (None, None) => true,
            (None, Some(last)) => {
                let end = last.checked_mul(layout.element_stride).and_then(|start| start.checked_add(least_nodes));
                layout.element_stride >= least_nodes && end.is_some_and(|end| end <= positions)
            }
        };
        let settings_fit = matches!((dimension, layout.index_base, layout.offset_base), (2 | 3, 0 | 1, 0 | 1));
        let labels_fit = [layout.regions, layout.element_ids].iter().flatten().all(|all| all.len() >= element_count);
        layout.displacement = layout.displacement.filter(|&(_, factor)| factor != 0.0);
        let mesh = Self { layout };
        let fits = kinds_fit && elements_fit && settings_fit && labels_fit && mesh.numbering_is_sound();
        if fits { Ok(mesh) } else { Err(Error::BadMesh) }
    }

    /// A mesh of one kind, with interleaved coordinates and packed node numbers from 0.
    pub fn uniform<T: Real, I>(kind: Kind, coordinates: &'a [T], connectivity: &'a [I]) -> Result<Self, Error>
    where
        &'a [I]: Into<Integers<'a>>,
    {
        let nodes = rows(coordinates.len(), kind.dimension())?;
        let elements = rows(connectivity.len(), kind.node_count())?;
        let layout =
            Layout::new(Field::interleaved(coordinates, kind.dimension()), nodes, Kinds::Uniform(kind), elements);
        Self::new(Layout { connectivity: Some(connectivity.into()), ..layout })
    }

    /// The range of all elements.
    pub fn elements(&self) -> Range<usize> {
        0..self.layout.element_count
    }

    pub(crate) fn require(&self, range: &Range<usize>) -> Result<(), Error> {
        if range.start <= range.end && range.end <= self.layout.element_count { Ok(()) } else { Err(Error::BadRange) }
    }

    /// The bytes of workspace that the calls whose names end in `_in` need: the most of any kind in the mesh.
    pub fn workspace_size(&self) -> usize {
        match self.layout.kinds {
            Kinds::Uniform(kind) => kind.workspace_size(),
            Kinds::Each(_) => self
                .elements()
                .filter_map(|k| self.entry(k).ok())
                .fold(0, |most, entry| most.max(entry.kind.workspace_size())),
        }
    }
}
