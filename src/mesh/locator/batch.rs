//! Locating many points. In a large mesh a query is mostly waiting for memory, so a group of points goes down the tree
//! together, each asking for what it will read next. They meet their candidates in the same order as one point would.

use super::query::padding;
use super::tree::FAN;
use super::{Found, Locator};
use crate::element::MAX_NODES;
use crate::inverse::invert::{Effort, Location};
use crate::math::vector::{self, Vector};
use crate::math::{Float, Row};
use crate::{Error, Options};
use heapless::Vec;

const GROUP: usize = 16;

/// Pairs of a point's place in the group and a node or an element.
type Queue = Vec<(u8, u32), { 16 * GROUP }>;

impl Locator<'_> {
    /// The first candidates of each point. If the queue fills, later ones are dropped.
    #[inline(never)]
    fn candidates<'a>(&self, points: &[Vector<f64>], options: &Options, room: &'a mut [Queue; 2]) -> &'a Queue {
        let ([queue, above], pad) = (room, padding(options));
        let (mut queue, mut above) = (queue, above);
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
                    continue;
                };
                let mut children = node.children_around(point, pad);
                while children != 0 {
                    let child = children.trailing_zeros() as usize;
                    children &= children - 1;
                    let next = if level == 0 { node.element(child) } else { index as usize * FAN + child };
                    if queue.push((place, next as u32)).is_ok() && level > 0 {
                        self.tree.prefetch(level - 1, next);
                    }
                }
            }
        }
        queue
    }

    #[inline(never)]
    fn prefetch_elements(&self, candidates: &Queue) {
        let layout = &self.mesh.layout;
        candidates.iter().for_each(|&(_, element)| self.mesh.prefetch_numbers(element as usize));
        let mut room = [0; MAX_NODES];
        for (kind, start) in candidates.iter().filter_map(|&(_, element)| self.mesh.entry(element as usize).ok()) {
            let numbers = &mut room[..kind.node_count().min(MAX_NODES)];
            if self.mesh.read_numbers(kind, start, numbers).is_ok() {
                numbers.iter().for_each(|&node| layout.coordinates.prefetch(node));
            }
        }
    }

    /// Gives `answer` what `locate` would give for each point, in order.
    pub(crate) fn locate_each(
        &self,
        coordinates: &[f64],
        stride: usize,
        options: &Options,
        answer: &mut dyn FnMut(Found),
    ) {
        let mut room = [Queue::new(), Queue::new()];
        for group in coordinates.chunks((GROUP * stride).max(1)) {
            let (mut points, mut found, mut count) = ([vector::zero(); GROUP], [None; GROUP], 0);
            for (point, values) in points.iter_mut().zip(group.chunks_exact(stride.max(1))) {
                (*point, count) = (self.flattened(vector::padded(values)), count + 1);
            }
            let candidates = self.candidates(&points[..count.min(GROUP)], options, &mut room);
            self.prefetch_elements(candidates);
            for (place, element) in candidates.iter().map(|&(place, element)| (usize::from(place), element as usize)) {
                if found.at(place).is_none()
                    && let Ok(Location::Inside(xi)) =
                        self.try_element(element, points.at(place), Effort::Glance, options)
                {
                    *found.at_mut(place) = Some(Found::In { element, xi });
                }
            }
            for (&point, found) in points.iter().zip(found).take(count) {
                answer(found.unwrap_or_else(|| self.locate(point, options)));
            }
        }
    }

    /// Like [`locate`](Self::locate) for each point, with the same answers, but faster in a large mesh.
    pub fn locate_many(&self, points: &[[f64; 3]], options: &Options, found: &mut [Found]) -> Result<(), Error> {
        let mut slots = found.get_mut(..points.len()).ok_or(Error::BufferTooSmall)?.iter_mut();
        self.locate_each(points.as_flattened(), 3, options, &mut |found| {
            slots.next().into_iter().for_each(|slot| *slot = found)
        });
        Ok(())
    }
}
