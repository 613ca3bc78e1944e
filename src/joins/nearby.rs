//! Holding elements against those round them.
//!
//! Where valid elements do not fold, they can overlap only where some part of the boundary has entered the mesh. So the
//! search starts from the elements with a free face or a fold, and spreads through each overlap that it finds.

use super::answers::{Finding, Join};
use super::overlap::common_point;
use super::placed::Placed;
use super::shared::Readers;
use super::state::{Joiner, SEARCHED, SUSPECT, TAKES_PART, VALID};
use super::touching::{Touches, seek_unmerged};
use crate::math::{Arena, Slice};
use crate::{Error, Locator, Mesh};

/// An element whose box meets more than this many is left for those to find, so that the time stays linear.
const MOST_NEARBY: usize = 2048;

pub fn doubles(mesh: &Mesh) -> Result<u64, Error> {
    let (nodes, elements) = (mesh.layout.node_count as u64, mesh.layout.element_count as u64);
    let lists = elements.div_ceil(2) + Arena::doubles::<u32>(MOST_NEARBY) as u64;
    Ok(Arena::doubles::<u8>(Locator::size(mesh)?) as u64 + lists + Touches::doubles(nodes, elements))
}

impl Joiner<'_> {
    /// Whether both are valid, and share no face. Those that do are a fold if they overlap there.
    fn are_strangers(&self, a: usize, b: usize) -> bool {
        let (own, other) = (self.shared_faces.read(a), self.shared_faces.read(b));
        let are_neighbours = own.iter().any(|face| *face != 0 && other.contains(face));
        self.has(a, VALID) && self.has(b, VALID) && !are_neighbours
    }

    /// Says whether the two overlap. The lower comes first.
    #[inline(never)]
    fn compare(&mut self, [a, b]: [&Placed; 2], arenas: [Arena; 2], touches: &mut Touches) -> Result<bool, Error> {
        let (first, second, reach) = (&a.member, &b.member, a.reach.min(b.reach));
        let are_strangers = self.are_strangers(first.index, second.index);
        let may_overlap = are_strangers && a.may_overlap(b) && self.face_alike(first, second).is_some();
        let common = if may_overlap { common_point([first, second], self.options, arenas)? } else { None };
        if let Some(point) = common {
            self.report(Join { point, ..first.witness(Finding::Overlap, second.index, None) });
        }
        if self.free_sides.read(first.index) != 0 && self.free_sides.read(second.index) != 0 {
            seek_unmerged(self, first, second, reach);
            if are_strangers && common.is_none() {
                touches.seek_hanging(self, first, second, reach);
                touches.seek_hanging(self, second, first, reach);
            }
        }
        Ok(common.is_some())
    }

    #[inline(never)]
    pub fn search_nearby(&mut self, [first, second]: &mut Readers, mut arena: Arena) -> Result<(), Error> {
        let mesh = self.mesh;
        let locator = Locator::build(mesh, arena.take(Locator::size(mesh)?)?)?;
        let mut touches = Touches::new(self, first, &mut arena)?;
        let (queue, room) = (arena.take::<u32>(self.flags.len())?, arena.take(MOST_NEARBY)?);
        let (mut next, mut len) = (0, 0);
        for element in mesh.elements().filter(|&element| self.has(element, SUSPECT)) {
            queue.write(len, element as u32);
            len += 1;
        }
        // No element joins the queue twice.
        while next < len {
            let index = queue.read(next) as usize;
            next += 1;
            let (member, mut own_arena) = first.read(index)?;
            let own = Placed::new(member, mesh);
            let Some(nearby) = locator.list_meeting(&own.aabb.widened(own.reach), room)? else {
                self.counts.unsearched += 1;
                continue;
            };
            self.mark(index, SEARCHED);
            for other in nearby.iter().map(|&other| other as usize) {
                let may_touch = self.free_sides.read(index) != 0 && self.free_sides.read(other) != 0;
                let is_open =
                    self.has(other, TAKES_PART) && !self.has(other, SEARCHED) && !self.are_copies(index, other);
                if !is_open || !may_touch && !self.are_strangers(index, other) {
                    continue;
                }
                let (member, arena) = second.read(other)?;
                if member.kind().dimension() != own.member.kind().dimension() {
                    continue;
                }
                let (mut pair, mut arenas) = ([&own, &Placed::new(member, mesh)], [own_arena.lend(), arena]);
                if other < index {
                    pair.reverse();
                    arenas.reverse();
                }
                if self.compare(pair, arenas, &mut touches)? && !self.has(other, SUSPECT) {
                    self.mark(other, SUSPECT);
                    queue.write(len, other as u32);
                    len += 1;
                }
            }
        }
        touches.finish(self, first)
    }
}
