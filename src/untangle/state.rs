//! What the untangler keeps while it works. The other files add their methods to [`Untangler`].

use super::answers::{Freedom, Outcome};
use super::nodes::{LOOSE, Nodes, PINNED, Pose, TRIED};
use super::reader::{Posed, PosedReader};
use super::watch::{Halt, Meter};
use crate::math::{Arena, Slice};
use crate::mesh::groups::{SPAN, Sorter, pieces};
use crate::{Error, Integers, Options};

/// An element's state is the number of an [`Outcome`], or of one of these.
pub const VALID: u8 = Outcome::Valid as u8;
/// It is to be mended.
pub const TARGET: u8 = 32;
/// It is valid, but a repair has left its shape poor, so a wider one is to be tried.
pub const POOR: u8 = 33;
/// It cannot be mended until more nodes may move.
pub const WAITING: u8 = 34;
/// Wider patches have stopped helping it.
pub const STALLED: u8 = 35;

pub fn is_valid(state: u8) -> bool {
    state == VALID || state == POOR
}

/// An element or a node after the number of its patch, by which a list of them is sorted.
pub type Member = [u32; 2];

pub struct Untangler<'a> {
    pub options: &'a Options,
    pub reader: PosedReader<'a>,
    pub nodes: Nodes<'a>,
    pub meter: Meter<'a>,
    pub states: &'a mut [u8],
    /// For each element, a bit for each side that is on a surface. A face between two regions is the lower one's.
    /// They are known only if some node needs them.
    pub surfaces: &'a mut [u8],
    /// The freedoms that let a node move at present.
    pub freedoms: &'a [Freedom],
}

impl Untangler<'_> {
    /// Works on an element in some pose.
    #[inline]
    pub fn with<R: Default>(
        &mut self,
        element: usize,
        pose: Pose,
        mut work: impl FnMut(&Posed, &Nodes, Arena) -> Result<R, Error>,
    ) -> Result<R, Halt> {
        let mut result = R::default();
        let kind = self.reader.lend(&self.nodes, element, pose, &mut |posed, arena| {
            result = work(posed, &self.nodes, arena)?;
            Ok(())
        })?;
        self.meter.spend_on(kind)?;
        Ok(result)
    }

    /// Visits the nodes of an element.
    #[inline(never)]
    pub fn for_each_node(&mut self, element: usize, visit: &mut dyn FnMut(&mut Nodes, usize)) -> Result<(), Halt> {
        let numbers = self.reader.numbers(&self.nodes, element)?.numbers;
        numbers.iter().for_each(|&node| visit(&mut self.nodes, node));
        self.meter.spend(numbers.len())
    }

    /// Visits the slots of an element's nodes in the patch in hand.
    #[inline(never)]
    pub fn for_each_slot(&mut self, element: usize, visit: &mut dyn FnMut(usize)) -> Result<(), Halt> {
        self.for_each_node(element, &mut |nodes, node| nodes.slot(node).into_iter().for_each(&mut *visit))
    }

    /// Visits the elements that are in some states. Few are, so it passes over the valid ones a word at a time.
    #[inline(never)]
    pub fn for_each_in(
        &mut self,
        wanted: &[u8],
        visit: &mut dyn FnMut(&mut Self, usize) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        debug_assert!(!wanted.contains(&VALID));
        for first in (0..self.states.len()).step_by(8) {
            if self.states.get(first..first + 8) != Some(&[VALID; 8]) {
                for element in first..self.states.len().min(first + 8) {
                    if wanted.contains(&self.states.read(element)) {
                        visit(self, element)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Sets loose those of an element's nodes that may move.
    pub fn loosen(&mut self, element: usize) -> Result<(), Halt> {
        let freedoms = self.freedoms;
        self.for_each_node(element, &mut |nodes, node| {
            if nodes.may_move(node, freedoms) {
                nodes.mark(node, LOOSE);
            }
        })
    }

    pub fn fasten_all(&mut self) {
        self.nodes.flags.iter_mut().for_each(|flags| *flags &= !(LOOSE | TRIED));
    }

    pub fn pin(&mut self, element: usize) -> Result<(), Halt> {
        self.for_each_node(element, &mut |nodes, node| {
            nodes.mark(node, PINNED);
            nodes.unmark(node, LOOSE);
        })
    }

    /// Lists the elements that have a loose node. It reads the whole connectivity, so it must be quick.
    #[inline(never)]
    pub fn find_touched<'r>(&mut self, members: &'r mut [Member]) -> Result<&'r mut [Member], Halt> {
        let Nodes { mesh, ref flags, leaders, .. } = self.nodes;
        let mut sorter = Sorter::new();
        let mut count = 0;
        for span in pieces(mesh.elements(), SPAN) {
            self.meter.spend(span.len())?;
            sorter.for_each_group(mesh, span, &mut |group| {
                let Ok(len) = group.kind.map(|kind| kind.node_count()) else { return Ok(()) };
                let (numbers, base) = match mesh.layout.connectivity {
                    Some(connectivity) => (connectivity, mesh.layout.index_base),
                    None => (Integers::U32(leaders), 0),
                };
                for k in 0..group.starts.len() {
                    let (element, start) = (group.element(k), group.starts.get(k));
                    if numbers.union_of_flags(start, len, base, flags) & LOOSE != 0
                        && self.states.read(element) != Outcome::BadInput as u8
                    {
                        members.write(count, [0, element as u32]);
                        count += 1;
                    }
                }
                Ok(())
            })?;
        }
        Ok(members.part_mut(0, count))
    }
}
