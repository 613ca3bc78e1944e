//! Matching the faces of elements, or the edges of plane ones, by their corners' numbers.

use super::reader::NodeNumbers;
use crate::math::vector;
use crate::math::{Row, Slice};

/// An element brings at most 6 faces, so the table is never full.
pub const SLOTS_PER_ELEMENT: usize = 8;

/// A face's key, and then a word. Its lowest two bits are 0 if the slot is empty, 1 if the face has one element and 3 if
/// it has more. The next bit is the first element's `turn`, and the rest are that element's index.
pub type Slot = [u32; 4];

pub struct Faces<'a>(pub &'a mut [Slot]);

#[derive(Clone, Copy)]
pub struct Face {
    /// The least number of its corners, and those of that corner's neighbours.
    key: [u32; 3],
    /// Which way round it is listed. Neighbours that agree list their face in opposite ways.
    turn: u32,
    /// Three of its corners in the element, or an edge's two and one again.
    corners: [u8; 3],
}

pub fn faces<'a>(element: &'a NodeNumbers) -> impl Iterator<Item = Face> + 'a {
    const EDGES: [&[&[u8]]; 2] = [&[&[0, 1], &[1, 2], &[2, 0]], &[&[0, 1], &[1, 2], &[2, 3], &[3, 0]]];
    let domain = element.kind.domain();
    let all = if domain.dimension() == 3 { domain.faces() } else { EDGES.at(domain.corners().len() - 3) };
    all.iter().map(move |face| {
        let corner = |k: usize| face.read(if k < face.len() { k } else { k - face.len() });
        let number = |k: usize| element.of_corner(corner(k)) as u32;
        let least = (0..face.len()).min_by_key(|&k| number(k)).unwrap_or(0);
        let (next, previous) = (number(least + 1), number(least + face.len() - 1));
        let turn = if face.len() == 2 { least as u32 } else { u32::from(next < previous) };
        Face { key: [number(least), next.min(previous), next.max(previous)], turn, corners: [0, 1, 2].map(corner) }
    })
}

impl Face {
    /// Gives the number of each node on it: those whose sites lie in the plane of its corners'.
    pub fn for_each_node(&self, NodeNumbers { kind, numbers }: &NodeNumbers, visit: &mut dyn FnMut(usize)) {
        let place = |site: [usize; 3]| site.map(|index| index as f64);
        let indices = self.corners.map(|corner| kind.corner_index(corner.into()));
        let mut corners = [vector::zero(); 3];
        kind.for_each_site(&mut |index, site| {
            corners.iter_mut().zip(indices).filter(|&(_, own)| own == index).for_each(|(slot, _)| *slot = place(site));
        });
        let second = if kind.dimension() == 3 { vector::sub(corners[2], corners[0]) } else { [0.0, 0.0, 1.0] };
        let normal = vector::cross(vector::sub(corners[1], corners[0]), second);
        kind.for_each_site(&mut |index, site| {
            if vector::dot(normal, vector::sub(place(site), corners[0])) == 0.0 {
                visit(numbers.read(index));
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
        let slot = self.slot(face)?;
        let [a, b, c] = face.key;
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
