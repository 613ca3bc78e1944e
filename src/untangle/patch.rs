//! A patch: some elements and all their loose nodes, which no other element has. So each is mended on its own.

use super::nodes::{LOOSE, NO_SLOT};
use super::state::{Member, Untangler};
use super::watch::Halt;
use crate::math::sets::{join, root, sort};
use crate::math::{Arena, Slice};

/// What splitting takes for each node and each element.
pub const DOUBLES_A_MEMBER: u64 = 2;

#[derive(Clone, Copy)]
pub struct Patch<'a> {
    elements: &'a [Member],
    nodes: &'a [Member],
}

fn numbers(members: &[Member]) -> impl ExactSizeIterator<Item = usize> + Clone {
    members.iter().map(|&[_, number]| number as usize)
}

/// Takes the members of one patch from the front of a sorted list.
fn take<'a>(members: &mut &'a [Member], patch: u32) -> &'a [Member] {
    let own;
    (own, *members) =
        members.split_at_checked(members.iter().take_while(|member| member[0] == patch).count()).unwrap_or_default();
    own
}

impl<'a> Patch<'a> {
    pub fn elements(self) -> impl ExactSizeIterator<Item = usize> + Clone + use<'a> {
        numbers(self.elements)
    }

    /// In the order of their slots.
    pub fn nodes(self) -> impl ExactSizeIterator<Item = usize> + Clone + use<'a> {
        numbers(self.nodes)
    }
}

/// The patches that are still to come.
pub struct Patches<'a>(Patch<'a>);

impl<'a> Iterator for Patches<'a> {
    type Item = Patch<'a>;

    fn next(&mut self) -> Option<Patch<'a>> {
        let &[patch, _] = self.0.nodes.first()?;
        Some(Patch { elements: take(&mut self.0.elements, patch), nodes: take(&mut self.0.nodes, patch) })
    }
}

impl Untangler<'_> {
    /// Splits the elements that have a loose node into patches. A patch's number is that of its lowest node.
    #[inline(never)]
    pub fn split<'r>(&mut self, touched: &'r mut [Member], arena: &mut Arena<'r>) -> Result<Patches<'r>, Halt> {
        let loose = arena.take::<Member>(self.nodes.flags.len())?;
        let mut count = 0;
        for [patch, element] in touched.iter_mut() {
            *patch = NO_SLOT;
            self.for_each_node(*element as usize, &mut |nodes, node| {
                if !nodes.has(node, LOOSE) {
                    return;
                }
                if nodes.slot(node).is_none() {
                    nodes.slots.write(node, node as u32);
                    loose.write(count, [0, node as u32]);
                    count += 1;
                }
                *patch = if *patch == NO_SLOT { node as u32 } else { *patch };
                join(nodes.slots, node, *patch as usize);
            })?;
        }
        let loose = loose.part_mut(0, count);
        let parents = &mut *self.nodes.slots;
        for [patch, _] in touched.iter_mut().filter(|[patch, _]| *patch != NO_SLOT) {
            *patch = root(parents, *patch as usize) as u32;
        }
        loose.iter_mut().for_each(|[patch, node]| *patch = root(parents, *node as usize) as u32);
        numbers(loose).for_each(|node| parents.write(node, NO_SLOT));
        for members in [&mut *touched, &mut *loose] {
            sort(members, arena.lend().take(members.len())?, |[patch, _]| patch.into());
        }
        Ok(Patches(Patch { elements: touched, nodes: loose }))
    }
}
