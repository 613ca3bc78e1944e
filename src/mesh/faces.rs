//! Matching the faces of elements, or the edges of plane ones, by their corners' numbers.

use super::reader::NodeNumbers;
use crate::element::Domain;
use crate::math::vector;
use crate::math::{Arena, Row, Slice};
use crate::{Error, Kind};

/// An element brings at most 6 faces, so the table is never full.
const SLOTS_PER_ELEMENT: usize = 8;
/// A slot keeps three bits beside its element's number.
pub const MOST_ELEMENTS: usize = 1 << 29;
/// Stands for the corners that a triangle or an edge lacks.
const NO_CORNER: u32 = u32::MAX;

/// A face's ring, and then its first element times 8 plus its side from 1, or 0 if the slot is empty.
type Slot = [u32; 5];

/// A hash table of faces.
pub struct Faces<'a>(&'a mut [Slot]);

#[derive(Clone, Copy)]
pub struct Face {
    /// Its place among its element's [sides](crate::element::Domain::sides).
    pub side: usize,
    /// The numbers of its least corner, of the next, of the opposite one and of the one before. An edge has its ends in
    /// the second and last places. So a face that is listed the other way round has those two swapped.
    ring: [u32; 4],
}

/// The element that a face was first entered for.
pub struct Neighbour {
    pub element: usize,
    pub side: usize,
    /// Whether the two list the face in opposite ways, as neighbours of one handedness do.
    pub agrees: bool,
}

/// The faces of an element. Where its numbers repeat, a quadrilateral may be a triangle, or no face at all.
pub fn faces(domain: Domain, of_corners: [usize; 8]) -> impl Iterator<Item = Face> {
    domain.sides().iter().enumerate().filter_map(move |(side, corners)| {
        let mut numbers = [NO_CORNER; 4];
        let mut len = 0;
        let mut previous = of_corners.at((*corners.last()?).into());
        for number in corners.iter().map(|&corner| of_corners.at(corner.into())) {
            *numbers.at_mut(len) = number as u32;
            len += usize::from(core::mem::replace(&mut previous, number) != number);
        }
        let least = (0..len).min_by_key(|&k| numbers.at(k))?;
        let on = |steps: usize| numbers.at(if least + steps < len { least + steps } else { least + steps - len });
        let ring = match (corners.len(), len) {
            (2, _) => [NO_CORNER, numbers[0], NO_CORNER, numbers[1]],
            (_, 3) => [on(0), on(1), NO_CORNER, on(2)],
            (_, 4) => [on(0), on(1), on(2), on(3)],
            _ => return None,
        };
        Some(Face { side, ring })
    })
}

impl Face {
    /// What it is, whichever way round it runs.
    pub fn key(&self) -> [u32; 4] {
        key(self.ring)
    }

    /// Neighbours of one handedness differ in this.
    pub fn runs_forward(&self) -> bool {
        self.ring[1] < self.ring[3]
    }

    /// The numbers of its distinct corners, in their order round it.
    pub fn corners(&self) -> impl Iterator<Item = usize> + use<> {
        self.ring.into_iter().filter(|&number| number != NO_CORNER).map(|number| number as usize)
    }
}

impl NodeNumbers<'_> {
    /// The numbers of its corners, and then that of the first again.
    #[inline(never)]
    pub fn corners(&self) -> [usize; 8] {
        let mut numbers = [self.of_corner(0); 8];
        let own = numbers.iter_mut().zip(0..).take(self.kind.domain().corners().len());
        own.for_each(|(number, corner)| *number = self.of_corner(corner));
        numbers
    }

    pub fn faces(&self) -> impl Iterator<Item = Face> + use<> {
        faces(self.kind.domain(), self.corners())
    }

    /// Gives the number of each node on a side.
    pub fn for_each_on_side(&self, side: usize, visit: &mut dyn FnMut(usize)) {
        self.kind.for_each_on_side(side, &mut |index| visit(self.numbers.read(index)));
    }
}

impl Kind {
    /// Gives the index of each node on a side: those whose sites lie in the plane of its corners'.
    #[inline(never)]
    pub(crate) fn for_each_on_side(self, side: usize, visit: &mut dyn FnMut(usize)) {
        let place = |site: [usize; 3]| site.map(|index| index as f64);
        let listed = self.domain().sides().read(side);
        let indices = [0, 1, listed.len() - 1].map(|k| self.corner_index(listed.read(k).into()));
        let mut corners = [vector::zero(); 3];
        self.for_each_site(&mut |index, site| {
            corners.iter_mut().zip(indices).filter(|&(_, own)| own == index).for_each(|(slot, _)| *slot = place(site));
        });
        let second = if self.dimension() == 3 { vector::sub(corners[2], corners[0]) } else { [0.0, 0.0, 1.0] };
        let normal = vector::cross(vector::sub(corners[1], corners[0]), second);
        self.for_each_site(&mut |index, site| {
            if vector::dot(normal, vector::sub(place(site), corners[0])) == 0.0 {
                visit(index);
            }
        });
    }
}

/// What a ring is whichever way round it runs.
fn key([least, next, opposite, previous]: [u32; 4]) -> [u32; 4] {
    [least, next.min(previous), opposite, next.max(previous)]
}

impl<'a> Faces<'a> {
    pub const DOUBLES_AN_ELEMENT: usize = Arena::doubles::<Slot>(SLOTS_PER_ELEMENT);

    pub fn new(elements: usize, arena: &mut Arena<'a>) -> Result<Self, Error> {
        arena.zeroed(SLOTS_PER_ELEMENT * elements).map(Self)
    }

    /// Enters a face of an element, unless another has it already.
    pub fn enter(&mut self, Face { side, ring }: Face, element: usize) -> Option<Neighbour> {
        let own = key(ring);
        let hash =
            own.into_iter().fold(0, |hash, corner| (hash ^ u64::from(corner)).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let (before, after) = self.0.split_at_mut_checked((hash >> 24).checked_rem(self.0.len() as u64)? as usize)?;
        let [entered @ .., word] =
            after.iter_mut().chain(before).find(|[entered @ .., word]| *word == 0 || key(*entered) == own)?;
        if *word == 0 {
            (*entered, *word) = (ring, (element << 3 | (side + 1)) as u32);
            return None;
        }
        Some(Neighbour { element: *word as usize >> 3, side: (*word as usize & 7) - 1, agrees: *entered != ring })
    }
}
