//! The description of a mesh, and reading one element from it. No entry, however wrong, leads out of bounds.

use super::arrays::{Field, Integers};
use crate::element::{Blueprint, MAX_NODES, Points};
use crate::math::vector::{self, Vector};
use crate::math::{Real, Row};
use crate::{Error, Kind, NodeOrder};
use core::ops::Range;

/// The kind of each element.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Kinds<'a> {
    /// One for all.
    Uniform(Kind),
    /// A VTK cell number for each. An unknown one is bad input.
    Each(Integers<'a>),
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
    /// a shell, in which points can be found but which has no det J.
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
    /// A field and its factor: the mesh is then coordinates + factor * field, rounded to f64.
    pub displacement: Option<(Field<'a>, f64)>,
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
        }
    }
}

/// A view of a solver's arrays. Elements are numbered from 0.
#[derive(Clone, Copy, Debug)]
pub struct Mesh<'a> {
    pub(crate) layout: Layout<'a>,
}

impl<'a> Mesh<'a> {
    /// Returns [`Error::BadMesh`] if the layout contradicts itself or an array is too short. It reads no entries.
    pub fn new(mut layout: Layout<'a>) -> Result<Self, Error> {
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
        let fields_fit = layout.coordinates.covers(node_count, dimension)
            && layout.displacement.is_none_or(|(field, _)| field.covers(node_count, dimension));
        let settings_fit = matches!((dimension, layout.index_base, layout.offset_base), (2 | 3, 0 | 1, 0 | 1));
        if kinds_fit && elements_fit && fields_fit && settings_fit { Ok(Self { layout }) } else { Err(Error::BadMesh) }
    }

    /// A mesh of one kind, with interleaved coordinates and packed node numbers from 0.
    pub fn uniform<T: Real, I>(kind: Kind, coordinates: &'a [T], connectivity: &'a [I]) -> Result<Self, Error>
    where
        &'a [I]: Into<Integers<'a>>,
    {
        let whole =
            |len: usize, each: usize| len.checked_div(each).filter(|count| count * each == len).ok_or(Error::BadMesh);
        let (nodes, elements) =
            (whole(coordinates.len(), kind.dimension())?, whole(connectivity.len(), kind.node_count())?);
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

    /// The position at which an element with this offset starts.
    #[inline(always)]
    pub(crate) fn start_of(&self, offset: i64) -> usize {
        usize::try_from(offset.wrapping_sub(self.layout.offset_base)).unwrap_or(usize::MAX)
    }

    /// A kind by its number, if the mesh has the coordinates for it.
    #[inline(always)]
    pub(crate) fn kind_of(&self, number: i64) -> Result<Kind, Error> {
        Kind::try_from(number)
            .and_then(|kind| if kind.dimension() <= self.layout.dimension { Ok(kind) } else { Err(Error::BadInput) })
    }

    /// An element's kind and the position at which it starts.
    #[inline]
    pub(crate) fn entry(&self, element: usize) -> Result<(Kind, usize), Error> {
        if element >= self.layout.element_count {
            return Err(Error::BadRange);
        }
        let start = match self.layout.offsets {
            Some(offsets) => self.start_of(offsets.get(element).filter(|&offset| offset >= 0).ok_or(Error::Skipped)?),
            None => element.wrapping_mul(self.layout.element_stride),
        };
        match self.layout.kinds {
            Kinds::Uniform(kind) => Ok((kind, start)),
            Kinds::Each(kinds) => Ok((self.kind_of(kinds.get(element).unwrap_or(0))?, start)),
        }
    }

    #[inline]
    pub(crate) fn prefetch_numbers(&self, element: usize) {
        if let (Some(connectivity), Ok((kind, start))) = (self.layout.connectivity, self.entry(element)) {
            connectivity.prefetch(start, 1);
            connectivity.prefetch(start.wrapping_add(kind.node_count() - 1), 1);
        }
    }

    /// The node numbers in the library's order, all in range.
    #[inline]
    pub(crate) fn read_numbers(&self, kind: Kind, start: usize, numbers: &mut [usize]) -> Result<(), Error> {
        let mut listed = [0; MAX_NODES];
        let listed_here = &mut listed[..numbers.len().min(MAX_NODES)];
        match self.layout.connectivity {
            Some(connectivity) => {
                connectivity.read(start, self.layout.index_base, listed_here).ok_or(Error::BadInput)?
            }
            None => {
                let first = i64::try_from(start).map_err(|_| Error::BadInput)?;
                listed_here.iter_mut().zip(0..).for_each(|(number, k): (_, i64)| *number = first.wrapping_add(k));
            }
        }
        for (number, &position) in numbers.iter_mut().zip(self.layout.order.positions(kind)) {
            let node = usize::try_from(listed.at(position.into())).ok();
            *number = node.filter(|&node| node < self.layout.node_count).ok_or(Error::BadInput)?;
        }
        Ok(())
    }

    pub(crate) fn numbers<K: Blueprint>(&self, start: usize) -> Result<K::Nodal<usize>, Error> {
        let mut numbers = K::Nodal::<usize>::filled(0);
        self.read_numbers(K::KIND, start, numbers.as_mut()).map(|()| numbers)
    }

    /// The displaced positions of nodes.
    #[inline(always)]
    fn read_points(&self, nodes: &[usize], points: &mut [Vector<f64>]) {
        self.layout.coordinates.read(nodes, self.layout.dimension, points, |_, point| point);
        if let Some((field, factor)) = &self.layout.displacement {
            field.read(nodes, self.layout.dimension, points, |point, shift| {
                vector::add(point, vector::scale(shift, *factor))
            });
        }
    }

    pub(crate) fn point(&self, node: usize) -> Vector<f64> {
        let mut point = [vector::zero()];
        self.read_points(&[node], &mut point);
        point[0]
    }

    /// An element's nodes from the usual layout, in a fraction of the time. `None` leaves them to the general way.
    #[inline(always)]
    fn read_plainly(&self, kind: Kind, start: usize, points: &mut [Vector<f64>]) -> Option<()> {
        let Layout { connectivity: Some(Integers::I32(numbers)), displacement: None, dimension: 3, .. } = self.layout
        else {
            return None;
        };
        let (numbers, (values, stride)) = (numbers.get(start..)?, self.layout.coordinates.interleaved_doubles()?);
        for (point, &position) in points.iter_mut().zip(self.layout.order.positions(kind)) {
            let node = usize::try_from(i64::from(*numbers.get(usize::from(position))?) - self.layout.index_base).ok();
            *point = *values.get(node.filter(|&node| node < self.layout.node_count)? * stride..)?.first_chunk()?;
        }
        Some(())
    }

    /// A field at an element's nodes, or without one their displaced positions. One copy serves every kind.
    #[inline(never)]
    pub(crate) fn read_vectors(
        &self,
        kind: Kind,
        start: usize,
        field: Option<&Field>,
        vectors: &mut [Vector<f64>],
    ) -> Result<(), Error> {
        if field.is_none() && self.read_plainly(kind, start, vectors).is_some() {
            return Ok(());
        }
        let mut numbers = [0; MAX_NODES];
        self.read_numbers(kind, start, &mut numbers[..vectors.len().min(MAX_NODES)])?;
        match field {
            Some(field) => field.read(&numbers, kind.dimension(), vectors, |_, value| value),
            None => self.read_points(&numbers, vectors),
        }
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn vectors<K: Blueprint>(&self, start: usize, field: Option<&Field>) -> Result<Points<K, f64>, Error> {
        let mut vectors = Points::<K, f64>::filled(vector::zero());
        self.read_vectors(K::KIND, start, field, vectors.as_mut()).map(|()| vectors)
    }

    #[inline(always)]
    pub(crate) fn points<K: Blueprint>(&self, start: usize) -> Result<Points<K, f64>, Error> {
        self.vectors::<K>(start, None)
    }

    /// The nodes of an element that has a det J. A shell gives [`Error::Skipped`].
    pub(crate) fn solid_points<K: Blueprint>(&self, start: usize) -> Result<Points<K, f64>, Error> {
        let points = self.points::<K>(start)?;
        if K::DIMENSION == 2 && points.as_ref().iter().any(|point| point[2] != points.at(0)[2]) {
            return Err(if points.as_ref().as_flattened().iter().all(|x| x.is_finite()) {
                Error::Skipped
            } else {
                Error::BadInput
            });
        }
        Ok(points)
    }
}
