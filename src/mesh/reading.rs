//! Reading one element from a mesh. No entry, however wrong, leads out of bounds.

use super::arrays::Field;
use super::view::{Kinds, Mesh};
use crate::element::lagrange::workspace::{Curved, Workspace};
use crate::element::lagrange::{Lagrange, MAX_LAGRANGE_NODES};
use crate::element::{Class, Fixed, FixedKind, MAX_NODES, Points, collapse};
use crate::math::vector::{self, Vector};
use crate::math::{Float, Row, Slice, copy};
use crate::{Error, Kind, NodeOrder};

/// Arena for the node numbers of a fixed kind.
pub type Numbers = [usize; MAX_NODES];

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

    /// An element's kind as listed, and the position at which it starts.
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

    /// The union of the flags of an element's nodes.
    #[inline(always)]
    pub(crate) fn flags_of_nodes(&self, start: usize, len: usize, flags: &[u8]) -> u8 {
        match self.layout.connectivity {
            Some(connectivity) => connectivity.union_of_flags(start, len, self.layout.index_base, flags),
            None => flags.iter().skip(start).take(len).fold(0, |union, flags| union | flags),
        }
    }

    /// Whether an element of this kind may turn out to be of a smaller one.
    #[inline(always)]
    pub(crate) fn may_reduce(&self, kind: Fixed) -> bool {
        self.layout.reduce_collapsed && collapse::holds_others(kind)
    }

    /// Writes the node numbers in the library's order, and returns the kind that they make.
    #[inline(never)]
    pub(crate) fn numbers(&self, kind: Fixed, start: usize, numbers: &mut Numbers) -> Result<Fixed, Error> {
        self.pick(start, self.positions(kind, &mut [0; MAX_NODES]), numbers)?;
        Ok(if self.may_reduce(kind) { collapse::reduce(kind, numbers).unwrap_or(kind) } else { kind })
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

    #[inline(always)]
    pub(crate) fn points<K: FixedKind>(&self, numbers: &Numbers) -> Points<K, f64> {
        let mut points = Points::<K, f64>::filled(vector::zero());
        self.read_points(numbers, points.as_mut());
        points
    }

    /// A Lagrange element, and its node numbers in the same order.
    #[inline(never)]
    pub(crate) fn curved<'w>(
        &self,
        (lagrange, start): (Lagrange, usize),
        workspace: &'w mut Workspace,
        with_bezier: bool,
    ) -> Result<(Curved<'w>, &'w [usize]), Error> {
        let numbering = |lagrange: Lagrange, positions: &mut [u16]| self.write_positions(lagrange, positions);
        let (tables, mut arena) = workspace.tables(lagrange, &numbering, with_bezier)?;
        let (numbers, nodes) = (arena.take(tables.positions.len())?, arena.take(tables.positions.len())?);
        self.pick(start, tables.positions, numbers)?;
        self.read_points(numbers, nodes);
        Ok((Curved { tables, nodes, arena }, numbers))
    }

    /// Whether an element is checked as a shell. One that is a shell and is not checked gives [`Error::Skipped`].
    pub(crate) fn is_shell(&self, dimension: usize, points: &[Vector<f64>]) -> Result<bool, Error> {
        if dimension == self.layout.dimension || self.layout.check_shells {
            Ok(dimension < self.layout.dimension)
        } else if !points.as_flattened().iter().all(|x| x.finite()) {
            Err(Error::BadInput)
        } else if points.iter().any(|point| point[2] != points.read(0)[2]) {
            Err(Error::Skipped)
        } else {
            Ok(false)
        }
    }

    /// Gives each node of a Lagrange element its place in VTK's order, its site and its number. It takes no workspace.
    #[inline(never)]
    pub(crate) fn for_each_site(
        &self,
        (lagrange, start): (Lagrange, usize),
        visit: &mut dyn FnMut(usize, [usize; 3], usize),
    ) -> Result<(), Error> {
        let (lattice, mut positions) = (lagrange.lattice(), [0; MAX_LAGRANGE_NODES]);
        self.write_positions(lagrange, &mut positions)?;
        positions
            .part(0, lattice.len())
            .chunks(MAX_NODES)
            .try_for_each(|some| self.pick(start, some, &mut [0; MAX_NODES]))?;
        lagrange.walk(NodeOrder::Vtk, &mut |place, site| {
            let mut number = [0];
            if self.pick(start, positions.part(lattice.rank(site), 1), &mut number).is_ok() {
                visit(place, site, number[0]);
            }
        })
    }

    /// Gives each of an element's nodes its place and number, and returns the kind that they make.
    pub(crate) fn for_each_node(&self, element: usize, visit: &mut dyn FnMut(usize, usize)) -> Result<Kind, Error> {
        let ((kind, start), mut numbers) = (self.entry(element)?, [0; MAX_NODES]);
        match kind.class() {
            Class::Fixed(fixed) => {
                let kind = self.numbers(fixed, start, &mut numbers)?.kind();
                numbers
                    .into_iter()
                    .enumerate()
                    .take(kind.node_count())
                    .for_each(|(place, number)| visit(place, number));
                Ok(kind)
            }
            Class::Lagrange(lagrange) => {
                self.for_each_site((lagrange, start), &mut |place, _, number| visit(place, number)).map(|()| kind)
            }
        }
    }

    /// The kind as which the mesh takes an element. It writes as many of that kind's node numbers as `nodes` holds, from 0
    /// and in the library's order. Reference coordinates belong to these.
    pub fn element(&self, element: usize, nodes: &mut [usize]) -> Result<Kind, Error> {
        self.for_each_node(element, &mut |place, number| copy(nodes.get_mut(place..).unwrap_or_default(), &[number]))
    }
}
