//! Matching the faces of elements, or the edges of plane ones, by their corners' numbers.

use crate::math::vector;
use crate::math::{Row, Slice};
use crate::untangle::reader::Listed;

/// An element brings at most 6 faces, so the table is never full.
pub const SLOTS_PER_ELEMENT: usize = 8;

/// Three corners, and a word of the first element's index, its turn and a count. A count of 0 marks an empty slot.
pub type Slot = [u32; 4];

pub struct Faces<'a>(pub &'a mut [Slot]);

/// A face by its least corner and that one's neighbours, and which way round it is listed.
#[derive(Clone, Copy)]
pub struct Face {
    key: [u32; 3],
    turn: u32,
    /// Three of its corners in the element, or an edge's two and one again.
    corners: [u8; 3],
}

pub fn faces<'a>(listed: &'a Listed) -> impl Iterator<Item = Face> + 'a {
    const EDGES: [&[&[u8]]; 2] = [&[&[0, 1], &[1, 2], &[2, 0]], &[&[0, 1], &[1, 2], &[2, 3], &[3, 0]]];
    let domain = listed.domain();
    let all = if domain.dimension() == 3 { domain.faces() } else { EDGES.at(domain.corners().len() - 3) };
    all.iter().map(move |face| {
        let corner = |k: usize| face.read(if k < face.len() { k } else { k - face.len() });
        let number = |k: usize| listed.numbers.read(listed.corner(corner(k))) as u32;
        let least = (0..face.len()).min_by_key(|&k| number(k)).unwrap_or(0);
        let (next, previous) = (number(least + 1), number(least + face.len() - 1));
        let turn = if face.len() == 2 { least as u32 } else { u32::from(next < previous) };
        Face { key: [number(least), next.min(previous), next.max(previous)], turn, corners: [0, 1, 2].map(corner) }
    })
}

impl Face {
    /// Gives the number of each node on it.
    pub fn for_each_node(&self, listed: &Listed, visit: &mut dyn FnMut(usize)) {
        let mut places = [vector::zero(); 3];
        listed.for_each_place(&mut |index, place| {
            places
                .iter_mut()
                .zip(self.corners)
                .filter(|&(_, corner)| listed.corner(corner) == index)
                .for_each(|(slot, _)| *slot = place);
        });
        let second = if listed.domain().dimension() == 3 { vector::sub(places[2], places[0]) } else { [0.0, 0.0, 1.0] };
        let normal = vector::cross(vector::sub(places[1], places[0]), second);
        listed.for_each_place(&mut |index, place| {
            if vector::dot(normal, vector::sub(place, places[0])) == 0.0 {
                visit(listed.numbers.read(index));
            }
        });
    }
}

impl Faces<'_> {
    fn slot(&mut self, face: &Face) -> Option<&mut Slot> {
        let [a, b, c] = face.key.map(u64::from);
        let hash =
            [a, b, c].into_iter().fold(0, |hash: u64, corner| (hash ^ corner).wrapping_mul(0x9e37_79b9_7f4a_7c15))
                >> 24;
        let (before, after) = self.0.split_at_mut_checked(hash.checked_rem(self.0.len() as u64)? as usize)?;
        after.iter_mut().chain(before).find(|[a, b, c, word]| word & 3 == 0 || [*a, *b, *c] == face.key)
    }

    /// Enters a face, and returns the element that had it before, listed the other way round as a neighbour's is.
    pub fn enter(&mut self, face: &Face, owner: usize) -> Option<usize> {
        let (slot, [a, b, c]) = (self.slot(face)?, face.key);
        if slot[3] & 3 == 0 {
            *slot = [a, b, c, (owner as u32) << 3 | face.turn << 2 | 1];
            return None;
        }
        slot[3] |= 2;
        (slot[3] >> 2 & 1 != face.turn).then_some(slot[3] as usize >> 3)
    }

    pub fn has_one_element(&mut self, face: &Face) -> bool {
        self.slot(face).is_some_and(|slot| slot[3] & 3 == 1)
    }
}
