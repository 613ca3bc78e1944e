//! Locating many points. In a large mesh a query is mostly waiting for memory, so a group of points goes down the tree
//! together, each asking for what it will read next. They meet their candidates in the same order as one point would.

use super::candidates::padding;
use super::query::Query;
use super::tree::FAN;
use super::{Found, Locator};
use crate::element::MAX_NODES;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Slice};
use crate::mesh::reading::Entry;
use crate::{Error, Options};
use heapless::Vec;

const GROUP: usize = 16;

/// Pairs of a point's place in the group and a node or an element.
type Queue = Vec<(u8, u32), { 32 * GROUP }>;

impl Locator<'_> {
    /// The candidates of each point in turn, and the first point whose later ones were dropped as the queue filled.
    #[inline(never)]
    fn candidates<'a>(&self, points: &[Vector<f64>], tolerance: f64, queues: &'a mut [Queue; 2]) -> (&'a Queue, u8) {
        let [mut queue, mut above] = queues.each_mut();
        let pad = padding(tolerance);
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
                let mut children = node.children_around(point, pad);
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
        (queue, dropped)
    }

    #[inline(never)]
    fn prefetch_elements(&self, candidates: &Queue) {
        let layout = &self.mesh.layout;
        candidates.iter().for_each(|&(_, element)| self.mesh.prefetch_numbers(element as usize));
        let mut numbers = [0; MAX_NODES];
        for Entry { kind, start } in
            candidates.iter().filter_map(|&(_, element)| self.mesh.entry(element as usize).ok())
        {
            // Of a larger element only the corners are wanted first.
            let first = [0u8, 1, 2, 3, 4, 5, 6, 7].part(0, kind.node_count().min(8));
            if self.mesh.pick(start, first, &mut numbers).is_ok() {
                numbers.iter().take(first.len()).for_each(|&node| layout.coordinates.prefetch(node));
            }
        }
    }

    /// Gives `answer` what `locate` would give for each point, in order.
    pub(crate) fn locate_each(
        &self,
        coordinates: &[f64],
        stride: usize,
        options: &Options,
        workspace: &mut [u8],
        answer: &mut dyn FnMut(Found),
    ) -> Result<(), Error> {
        let mut queues = [Queue::new(), Queue::new()];
        let mut query = Query::new(self, options, workspace);
        for group in coordinates.chunks((GROUP * stride).max(1)) {
            let mut points = [vector::zero(); GROUP];
            let mut count = 0;
            for (point, values) in points.iter_mut().zip(group.chunks_exact(stride.max(1))) {
                (*point, count) = (self.flattened(vector::padded(values)), count + 1);
            }
            let (candidates, dropped) =
                self.candidates(points.part(0, count), query.options.inside_tolerance, &mut queues);
            self.prefetch_elements(candidates);
            let mut rest = candidates.as_slice();
            for (&point, place) in points.iter().zip(0..).take(count) {
                let own;
                (own, rest) =
                    rest.split_at_checked(rest.iter().take_while(|entry| entry.0 == place).count()).unwrap_or_default();
                answer(if place >= dropped || own.is_empty() {
                    query.locate(point)?
                } else {
                    let found = query.glance(point, &mut own.iter().map(|entry| entry.1 as usize))?;
                    found.map_or_else(|| query.search(point), Ok)?
                });
            }
        }
        Ok(())
    }

    /// Like [`locate`](Self::locate) for each point, with the same answers, but faster in a large mesh.
    pub fn locate_many(&self, points: &[[f64; 3]], options: &Options, found: &mut [Found]) -> Result<(), Error> {
        self.locate_many_in(&mut [], points, options, found)
    }

    /// [`locate_many`](Self::locate_many) with the [workspace](crate::Mesh::workspace_size) that orders above 2 need. It
    /// is not the locator's own, and each thread has one.
    pub fn locate_many_in(
        &self,
        workspace: &mut [u8],
        points: &[[f64; 3]],
        options: &Options,
        found: &mut [Found],
    ) -> Result<(), Error> {
        let mut slots = found.get_mut(..points.len()).ok_or(Error::BufferTooSmall)?.iter_mut();
        self.locate_each(points.as_flattened(), 3, options, workspace, &mut |found| {
            slots.next().into_iter().for_each(|slot| *slot = found)
        })
    }
}
