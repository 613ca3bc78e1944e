//! Reading single entries of a mesh. None, however wrong, leads out of bounds.

use super::arrays::{Field, Integers};
use super::view::{Kinds, Layout, Mesh};
use crate::element::lagrange::MAX_LAGRANGE_NODES;
use crate::element::{Fixed, MAX_NODES, collapse};
use crate::math::vector::{self, Vector};
use crate::math::{Slice, copy};
use crate::{Error, Kind};

/// An element as the mesh lists it.
#[derive(Clone, Copy)]
pub struct Entry {
    pub kind: Kind,
    /// The position at which it starts in the connectivity.
    pub start: usize,
}

type WorkOnNumbers<'a> = &'a mut dyn FnMut(Kind, &dyn Fn(usize) -> usize);

impl Error {
    /// Whether it is the fault of one element, which is then left out while the rest are processed. Any other error in
    /// reading an element is the whole call's.
    pub(crate) fn leaves_element_out(self) -> bool {
        matches!(self, Self::Skipped | Self::BadInput | Self::UnknownKind)
    }

    /// The outcome of work on an element, with a stand-in for one that is left out.
    #[inline(always)]
    pub(crate) fn unless_left_out<R>(outcome: Result<R, Self>, left_out: R) -> Result<R, Self> {
        outcome.or_else(|error| if error.leaves_element_out() { Ok(left_out) } else { Err(error) })
    }
}

impl Mesh<'_> {
    /// The position at which an element with this offset starts.
    #[inline(always)]
    pub(crate) fn start_of(&self, offset: i64) -> usize {
        usize::try_from(offset.wrapping_sub(self.layout.offset_base)).unwrap_or(usize::MAX)
    }

    /// A kind by its number, if the mesh has the coordinates for it.
    #[inline]
    pub(crate) fn kind_of(&self, number: i64) -> Result<Kind, Error> {
        const SKIP: i64 = Kinds::SKIP as i64;
        match Kind::try_from(number) {
            Ok(kind) if kind.dimension() > self.layout.dimension => Err(Error::BadInput),
            // VTK's points and lines.
            Err(_) if matches!(number, SKIP | 1..=4 | 21 | 35 | 68) => Err(Error::Skipped),
            found => found,
        }
    }

    #[inline]
    pub(crate) fn entry(&self, element: usize) -> Result<Entry, Error> {
        if element >= self.layout.element_count {
            return Err(Error::BadRange);
        }
        let start = match self.layout.offsets {
            Some(offsets) => self.start_of(offsets.get(element).filter(|&offset| offset >= 0).ok_or(Error::Skipped)?),
            None => element.wrapping_mul(self.layout.element_stride),
        };
        match self.layout.kinds {
            Kinds::Uniform(kind) => Ok(Entry { kind, start }),
            Kinds::Each(kinds) => Ok(Entry { kind: self.kind_of(kinds.get(element).unwrap_or(0))?, start }),
        }
    }

    pub(crate) fn uniform_kind(&self) -> Option<Kind> {
        if let Kinds::Uniform(kind) = self.layout.kinds { Some(kind) } else { None }
    }

    /// The count and the stride of the elements, if all are of one kind and evenly spaced.
    #[inline(always)]
    pub(crate) fn regular_entries(&self) -> Option<(usize, usize)> {
        let Layout { kinds, offsets, element_count, element_stride, .. } = self.layout;
        matches!((kinds, offsets), (Kinds::Uniform(_), None)).then_some((element_count, element_stride))
    }

    /// An element's entry, in line for such a mesh.
    #[inline(always)]
    pub(crate) fn quick_entry(&self, element: usize) -> Option<Entry> {
        match (self.regular_entries(), self.layout.kinds) {
            (Some((count, stride)), Kinds::Uniform(kind)) => {
                (element < count).then(|| Entry { kind, start: element.wrapping_mul(stride) })
            }
            _ => self.entry(element).ok(),
        }
    }

    #[inline(always)]
    pub(crate) fn prefetch_numbers(&self, element: usize) {
        if let (Some(connectivity), Some(Entry { kind, start })) =
            (&self.layout.connectivity, self.quick_entry(element))
        {
            connectivity.prefetch(start, 1);
            connectivity.prefetch(start.wrapping_add(kind.node_count() - 1), 1);
        }
    }

    /// Asks for all the numbers of a large element.
    #[inline(always)]
    pub(crate) fn prefetch_row(&self, start: usize, len: usize) {
        self.layout.connectivity.iter().for_each(|connectivity| connectivity.prefetch(start, len));
    }

    /// Asks for the first eight nodes that an element lists, which are mostly its corners.
    #[inline(never)]
    pub(crate) fn prefetch_nodes(&self, element: usize) {
        let Some(Entry { kind, start }) = self.quick_entry(element) else { return };
        let (coordinates, count) = (&self.layout.coordinates, kind.node_count().min(8));
        match self.layout.connectivity.map(Integers::signed) {
            Some(Integers::I32(numbers)) => coordinates.prefetch_each(
                numbers.get(start..start.wrapping_add(count)).unwrap_or_default(),
                self.layout.index_base,
            ),
            Some(Integers::I64(numbers)) => coordinates.prefetch_each(
                numbers.get(start..start.wrapping_add(count)).unwrap_or_default(),
                self.layout.index_base,
            ),
            Some(_) => {}
            None => coordinates.prefetch_each(&[start as i64], 0),
        }
    }

    /// The node numbers at some positions of an element, from 0 and all in range.
    #[inline(always)]
    pub(crate) fn pick<P: Copy + Into<usize>>(
        &self,
        start: usize,
        positions: &[P],
        numbers: &mut [usize],
    ) -> Result<(), Error> {
        let count = self.layout.node_count;
        let picked = match self.layout.connectivity {
            Some(connectivity) => connectivity.pick(start, positions, self.layout.index_base, count, numbers),
            None => numbers.iter_mut().zip(positions).try_for_each(|(number, &position)| {
                *number = start.checked_add(position.into()).filter(|&number| number < count)?;
                Some(())
            }),
        };
        picked.ok_or(Error::BadInput)
    }

    /// Whether an element of this kind may turn out to be of a smaller one.
    #[inline(always)]
    pub(crate) fn may_reduce(&self, kind: Fixed) -> bool {
        self.layout.reduce_collapsed && collapse::holds_others(kind)
    }

    /// If an element is taken as a smaller kind, leaves that kind's numbers at the front of its own.
    #[inline(always)]
    pub(crate) fn reduce(&self, kind: Kind, numbers: &mut [usize]) -> Option<Fixed> {
        if self.layout.reduce_collapsed { collapse::reduce(kind.fixed().ok()?, numbers) } else { None }
    }

    /// The displaced positions of nodes.
    #[inline(never)]
    pub(crate) fn read_points(&self, numbers: &[usize], points: &mut [Vector<f64>]) {
        self.layout.coordinates.read(numbers, self.layout.dimension, points, |_, point| point);
        if let Some((field, factor)) = &self.layout.displacement {
            field.read(numbers, self.layout.dimension, points, |point, shift| {
                vector::add(point, vector::scale(shift, *factor))
            });
        }
    }

    /// A field's first `dimension` components at some nodes.
    #[inline(never)]
    pub(crate) fn read_field(field: &Field, dimension: usize, numbers: &[usize], vectors: &mut [Vector<f64>]) {
        field.read(numbers, dimension, vectors, |_, value| value);
    }

    pub(crate) fn point(&self, node: usize) -> Vector<f64> {
        let mut point = [vector::zero()];
        self.read_points(&[node], &mut point);
        point[0]
    }

    /// For the calls that take no workspace: lends the kind that an element's nodes make, and their numbers by their index
    /// in its working order. All are in range.
    #[inline(never)]
    pub(crate) fn with_numbers(&self, Entry { kind, start }: Entry, work: WorkOnNumbers) -> Result<Kind, Error> {
        let (mut few, mut many);
        let positions = if kind.node_count() <= MAX_NODES {
            few = [0; MAX_NODES];
            few.part_mut(0, kind.node_count())
        } else {
            many = [0; MAX_LAGRANGE_NODES];
            many.part_mut(0, kind.node_count())
        };
        self.write_positions(kind, positions)?;
        // The stack has no room for all the numbers of a large element, so only the first are kept.
        let mut first = [0; MAX_NODES];
        positions.chunks(MAX_NODES).rev().try_for_each(|some| self.pick(start, some, &mut first))?;
        let kind = self.reduce(kind, &mut first).map_or(kind, Fixed::kind);
        work(kind, &|index| {
            let mut number = [first.get(index).copied().unwrap_or(0)];
            if index >= MAX_NODES {
                let picked = self.pick(start, positions.part(index, 1), &mut number);
                debug_assert!(picked.is_ok());
            }
            number[0]
        });
        Ok(kind)
    }

    /// Gives each of an element's nodes its place and number, and returns the kind that they make.
    pub(crate) fn for_each_node(&self, element: usize, visit: &mut dyn FnMut(usize, usize)) -> Result<Kind, Error> {
        self.with_numbers(self.entry(element)?, &mut |kind, number| {
            kind.for_each_vtk_node(&mut |place, index| visit(place, number(index)));
        })
    }

    /// The kind as which the mesh takes an element. It writes as many of that kind's node numbers as `nodes` holds, from 0
    /// and in the library's order. Reference coordinates belong to these.
    pub fn element(&self, element: usize, nodes: &mut [usize]) -> Result<Kind, Error> {
        self.for_each_node(element, &mut |place, number| copy(nodes.get_mut(place..).unwrap_or_default(), &[number]))
    }
}
