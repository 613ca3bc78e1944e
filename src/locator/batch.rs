//! Locating many points. In a large mesh a query is mostly waiting for memory, so a group of points goes down the tree
//! together, each asking for what it will read next. They meet their candidates in the same order as one point would.

use super::boxes::Aabb;
use super::candidates::{growth, padding};
use super::query::Query;
use super::tree::{FAN, Node};
use super::{Found, Locator};
use crate::element::MAX_NODES;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Slice};
use crate::mesh::reading::Entry;
use crate::{Error, Options};
use heapless::Vec;

pub const GROUP: usize = 16;

/// Pairs of a point's place in the group and a node or an element.
pub type Queue = Vec<(u8, u32), { 32 * GROUP }>;

/// Points that wait to go down the tree, and their indices in the call.
#[derive(Default)]
struct Group {
    points: Vec<Vector<f64>, GROUP>,
    indices: Vec<usize, GROUP>,
}

/// Where a call's answers go, not always in order.
pub trait Answers {
    fn has_guesses(&self) -> bool;
    /// The element to try first for a point that has no answer yet. There may be no such point.
    fn guess(&self, index: usize) -> Option<usize>;
    fn give(&mut self, index: usize, found: Found);
}

struct InSlice<'a> {
    found: &'a mut [Found],
    has_guesses: bool,
}

impl Answers for InSlice<'_> {
    fn has_guesses(&self) -> bool {
        self.has_guesses
    }

    fn guess(&self, index: usize) -> Option<usize> {
        if let Some(&Found::In { element, .. }) = self.found.get(index) { Some(element) } else { None }
    }

    fn give(&mut self, index: usize, found: Found) {
        self.found.write(index, found);
    }
}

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
    ) -> (&'a Queue, u8) {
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
        (queue, dropped)
    }

    #[inline(never)]
    pub(super) fn prefetch_elements(&self, candidates: &Queue) {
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

    /// Locates a group of points that lie in the root's box.
    #[inline(never)]
    fn locate_group(
        query: &mut Query,
        group: &Group,
        queues: &mut [Queue; 2],
        answers: &mut dyn Answers,
    ) -> Result<(), Error> {
        let locator = query.locator;
        let pad = padding(query.options.inside_tolerance);
        let (candidates, dropped) =
            locator.candidates(&group.points, queues, |node, _, point| node.children_around(point, pad));
        locator.prefetch_elements(candidates);
        let mut rest = candidates.as_slice();
        for ((&point, &index), place) in group.points.iter().zip(&group.indices).zip(0..) {
            let own = take_own(&mut rest, place);
            let found = if place >= dropped {
                query.locate(point)?
            } else {
                let found = query.glance(point, &mut own.iter().map(|entry| entry.1 as usize))?;
                found.map_or_else(|| query.search(point), Ok)?
            };
            answers.give(index, found);
        }
        Ok(())
    }

    /// Gives what `locate` would give for each point.
    #[inline(never)]
    pub(crate) fn locate_each(
        &self,
        coordinates: &[f64],
        stride: usize,
        options: &Options,
        workspace: &mut [u8],
        answers: &mut dyn Answers,
    ) -> Result<(), Error> {
        let mut queues = [Queue::new(), Queue::new()];
        let mut query = Query::new(self, options, workspace);
        let reach = self.tree.root().map_or(Aabb::EMPTY, |root| root.frame().grown(growth(options.inside_tolerance)));
        let has_guesses = answers.has_guesses();
        let mut waiting = Group::default();
        for (run, first) in coordinates.chunks((GROUP * stride).max(1)).zip((0..).step_by(GROUP)) {
            let mut guesses = [None; GROUP];
            if has_guesses {
                queues[0].clear();
                for (guess, index) in guesses.iter_mut().zip(first..) {
                    *guess = answers.guess(index).filter(|&element| element < self.mesh.layout.element_count);
                    let _ = guess.map(|element| queues[0].push((0, element as u32)));
                }
                self.prefetch_elements(&queues[0]);
            }
            for ((values, guess), index) in run.chunks_exact(stride.max(1)).zip(guesses).zip(first..) {
                let point = self.flattened(vector::padded(values));
                if !reach.holds(point) || !point.iter().all(|x| x.finite()) {
                    answers
                        .give(index, if point.iter().all(|x| x.finite()) { Found::Nowhere } else { Found::BadInput });
                } else if let Some(element) = guess
                    && let Some(found) = query.glance_at(element, &point)?
                {
                    answers.give(index, found);
                } else {
                    let _ = (waiting.points.push(point), waiting.indices.push(index));
                    if waiting.points.is_full() {
                        Self::locate_group(&mut query, &waiting, &mut queues, answers)?;
                        waiting.points.clear();
                        waiting.indices.clear();
                    }
                }
            }
        }
        Self::locate_group(&mut query, &waiting, &mut queues, answers)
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
        let found = found.get_mut(..points.len()).ok_or(Error::BufferTooSmall)?;
        self.locate_each(points.as_flattened(), 3, options, workspace, &mut InSlice { found, has_guesses: false })
    }

    /// Like [`locate_many_in`](Self::locate_many_in), but first tries the element that `found` already has for each point.
    /// Where elements do not overlap the answers are the same, so a wrong guess costs only time.
    pub fn relocate(
        &self,
        workspace: &mut [u8],
        points: &[[f64; 3]],
        options: &Options,
        found: &mut [Found],
    ) -> Result<(), Error> {
        let found = found.get_mut(..points.len()).ok_or(Error::BufferTooSmall)?;
        self.locate_each(points.as_flattened(), 3, options, workspace, &mut InSlice { found, has_guesses: true })
    }
}
