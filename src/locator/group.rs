//! Walking the tree with a group of points. In a large mesh a query is mostly waiting for memory, so they go down together,
//! each asking for what it will read next. They meet their candidates in the same order as one point would.

use super::Locator;
use super::tree::{FAN, Node};
use crate::math::Float;
use crate::math::vector::Vector;
use heapless::Vec;

pub const GROUP: usize = 16;

/// Pairs of a point's place in the group and a node or an element.
pub type Queue = Vec<(u8, u32), { 32 * GROUP }>;

/// Cuts off the candidates of the point at a place, which come first.
#[inline]
pub fn take_own<'a>(candidates: &mut &'a [(u8, u32)], place: u8) -> &'a [(u8, u32)] {
    let count = candidates.iter().take_while(|entry| entry.0 == place).count();
    candidates.split_off(..count).unwrap_or_default()
}

impl Locator<'_> {
    /// The candidates of each finite point in turn, and the first point whose later ones were dropped as the queue filled.
    /// `choose` is given a node, a point's place and the point, and sets a bit for each child to follow.
    #[inline(always)]
    pub(super) fn candidates<'a>(
        &self,
        points: &[Vector<f64>],
        queues: &'a mut [Queue; 2],
        mut choose: impl FnMut(Node, usize, Vector<f64>) -> u32,
    ) -> (&'a [(u8, u32)], u8) {
        let [mut queue, mut above] = queues.each_mut();
        let mut dropped = u8::MAX;
        queue.clear();
        let finite = points.iter().zip(0..).filter(|(point, _)| point.iter().all(|x| x.finite()));
        for (_, place) in finite.filter(|_| self.tree.levels.count > 0) {
            let _ = queue.push((place, 0));
        }
        for level in (0..self.tree.levels.count).rev() {
            (queue, above) = (above, queue);
            queue.clear();
            for &(place, index) in above.iter() {
                let (Some(node), Some(&point)) =
                    (self.tree.node(level, index as usize), points.get(usize::from(place)))
                else {
                    dropped = dropped.min(place);
                    continue;
                };
                let mut children = choose(node, place.into(), point);
                while children != 0 {
                    let child = children.trailing_zeros() as usize;
                    children &= children - 1;
                    let next = if level == 0 { node.element(child) } else { index as usize * FAN + child };
                    if queue.push((place, next as u32)).is_err() {
                        dropped = dropped.min(place);
                    } else if level > 0 {
                        self.tree.prefetch(level - 1, next);
                    }
                }
            }
        }
        queue.iter().for_each(|&(_, element)| self.mesh.prefetch_numbers(element as usize));
        queue.iter().for_each(|&(_, element)| self.mesh.prefetch_nodes(element as usize));
        (queue, dropped)
    }
}
