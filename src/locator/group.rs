//! Walking the tree with a group of points. In a large mesh a query is mostly waiting for memory, so they go down together,
//! each asking for what it will read next. They meet their candidates in the same order as one point would.

use super::tree::{FAN, Node, Tree};
use crate::Mesh;
use crate::math::vector::{self, Vector};
use crate::math::{Batch, Doubles, Float, Lanes, Row, SimdKernel, Slice};

pub const GROUP: usize = 32;
/// For points that have many candidates, as in a boundary layer.
pub const SMALL_GROUP: usize = GROUP / 2;
const CAPACITY: usize = 32 * SMALL_GROUP;

/// A point's place in the group, and a node or an element.
#[derive(Clone, Copy, Default)]
pub struct Pair {
    pub place: u32,
    pub index: u32,
}

/// The pairs of one level and of the next. Each has room for one node's children beyond its capacity.
pub struct Queues([[Pair; CAPACITY + FAN]; 2]);

impl Queues {
    #[inline(always)]
    pub fn new() -> Self {
        // As a constant it is cleared in place, where a build for size would copy one queue from the stack.
        const { Self([[Pair { place: 0, index: 0 }; CAPACITY + FAN]; 2]) }
    }
}

/// The elements that a walk has reached, point after point.
pub struct Reached<'a> {
    pub pairs: &'a [Pair],
    /// The first point of which some were dropped as the queue filled.
    pub dropped: usize,
}

impl<'a> Reached<'a> {
    #[inline(never)]
    pub fn prefetch(&self, mesh: &Mesh) {
        self.pairs.iter().for_each(|pair| mesh.prefetch_numbers(pair.index as usize));
        self.pairs.iter().for_each(|pair| mesh.prefetch_nodes(pair.index as usize));
    }

    /// How many points the next group should have, if they are like these.
    pub fn next_group(&self, points: usize) -> usize {
        if self.dropped >= points && 2 * GROUP * self.pairs.len() <= CAPACITY * points { GROUP } else { SMALL_GROUP }
    }

    /// Cuts off the candidates of the point at a place, which come first. There are none unless they are all there.
    #[inline]
    pub fn take(&mut self, place: usize) -> Option<&'a [Pair]> {
        let count = self.pairs.iter().take_while(|pair| pair.place as usize == place).count();
        self.pairs.split_off(..count).filter(|_| place < self.dropped)
    }
}

/// Which children a point follows.
pub trait Rule {
    fn children<V: Doubles>(&mut self, node: Node, place: usize, point: V) -> u32;
}

/// Those whose boxes hold it, at a tolerance no wider than the default.
pub struct Around;

impl Rule for Around {
    #[inline(always)]
    fn children<V: Doubles>(&mut self, node: Node, _: usize, point: V) -> u32 {
        node.children_at(point)
    }
}

/// Those that come very near it. No other comes within the point's clearance, which starts as the farthest of interest.
pub struct Near<'a>(pub &'a mut [f64; SMALL_GROUP]);

impl Rule for Near<'_> {
    #[inline(always)]
    fn children<V: Doubles>(&mut self, node: Node, place: usize, point: V) -> u32 {
        // About a hundredth of an element, at a leaf.
        let clearance = self.0.at(place).lesser(vector::norm_max(node.frame().half_sides()) / 128.0);
        *self.0.at_mut(place) = clearance;
        node.children_within(point, clearance)
    }
}

pub struct Walk<'a, 'q, R> {
    pub tree: &'a Tree<'a>,
    pub points: &'a [Vector<f64>],
    pub queues: Option<&'q mut Queues>,
    pub rule: R,
}

impl<R: Rule> Walk<'_, '_, R> {
    /// Writes the children to follow, by their indices in the level below, and counts them.
    #[inline(always)]
    fn descend<V: Doubles>(&mut self, level: usize, above: &[Pair], below: &mut [Pair], dropped: &mut usize) -> usize {
        let nodes = self.tree.level(level);
        let mut len = 0;
        for &Pair { place, index } in above {
            let room = below.get_mut(len..).and_then(<[Pair]>::first_chunk_mut::<FAN>);
            let (Some(node), Some(point), Some(room)) =
                (nodes.get(index as usize), self.points.get(place as usize), room)
            else {
                *dropped = (*dropped).min(place as usize);
                break;
            };
            let mut children = self.rule.children(Node(node), place as usize, V::from_array(point));
            len += children.count_ones() as usize;
            // Most points follow one child or two, so two are written whether or not they are there.
            for two in room.as_chunks_mut::<2>().0 {
                for pair in two {
                    *pair = Pair {
                        place,
                        index: index.wrapping_mul(FAN as u32) | (children.trailing_zeros() % FAN as u32),
                    };
                    children &= children.wrapping_sub(1);
                }
                if children == 0 {
                    break;
                }
            }
        }
        len
    }
}

impl<'q, R: Rule> SimdKernel for Walk<'_, 'q, R> {
    type Output = Reached<'q>;
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> Reached<'q> {
        let Some(Queues([above, below])) = self.queues.take() else { return Reached { pairs: &[], dropped: 0 } };
        let (mut above, mut below) = (above, below);
        let (mut len, mut dropped) = (0, GROUP);
        for (point, place) in self.points.iter().zip(0..) {
            above.write(len, Pair { place, index: 0 });
            len += usize::from(self.tree.levels.count > 0 && point.iter().all(|x| x.finite()));
        }
        for level in (0..self.tree.levels.count).rev() {
            len = self.descend::<V::Four>(level, above.part(0, len), below, &mut dropped);
            (above, below) = (below, above);
            // The upper levels stay in the cache.
            if let Some(next) = level.checked_sub(1).filter(|&next| self.tree.level(next).len() > 128) {
                above.part(0, len).iter().for_each(|pair| self.tree.prefetch(next, pair.index as usize));
            }
        }
        let (pairs, leaves) = (above.part_mut(0, len), self.tree.level(0));
        for Pair { index, .. } in pairs.iter_mut() {
            let leaf = leaves.get(*index as usize / FAN);
            *index = leaf.map_or(u32::MAX, |leaf| Node(leaf).element(*index as usize % FAN) as u32);
        }
        Reached { pairs, dropped }
    }
}
