//! The surfaces that a mesh must keep: its boundary, and the faces between its regions.

use super::answers::Freedom;
use super::nodes::ON_SURFACE;
use super::state::Untangler;
use super::watch::Halt;
use crate::math::{Arena, Slice};
use crate::mesh::faces::Faces;

/// Matching an element's faces costs about this much work, as the meter counts it.
const WORK: usize = 64;

impl Untangler<'_> {
    /// Marks each face that has one element, or two in different regions.
    fn find_surface_faces(&mut self, mut arena: Arena) -> Result<(), Halt> {
        let regions = self.nodes.mesh.layout.regions;
        let region = |element: usize| regions.and_then(|regions| regions.get(element));
        let mut table = Faces::new(self.states.len(), &mut arena)?;
        self.surfaces.fill(0);
        for element in 0..self.states.len() {
            self.meter.spend(WORK)?;
            let listed = match self.reader.numbers(&self.nodes, element) {
                Err(error) if error.leaves_element_out() => continue,
                listed => listed?,
            };
            for face in listed.faces() {
                let neighbour = table.enter(face, element);
                if neighbour.as_ref().is_none_or(|other| region(element) < region(other.element)) {
                    self.surfaces.update(element, |sides| sides | 1 << face.side);
                }
                if let Some(other) = neighbour.filter(|other| region(element) <= region(other.element)) {
                    self.surfaces.update(other.element, |sides| sides & !(1 << other.side));
                }
            }
        }
        Ok(())
    }

    /// Frees the sliding nodes that are on no surface, and gives the others this freedom.
    #[inline(never)]
    pub fn bind_to_surfaces(&mut self, freedom: Freedom, arena: Arena) -> Result<(), Halt> {
        self.find_surface_faces(arena)?;
        for (element, &sides) in self.surfaces.iter().enumerate().filter(|&(_, &sides)| sides != 0) {
            let listed = self.reader.numbers(&self.nodes, element)?;
            for side in (0..8).filter(|side| sides >> side & 1 == 1) {
                listed.for_each_on_side(side, &mut |node| self.nodes.mark(node, ON_SURFACE));
            }
            self.meter.spend(WORK + listed.numbers.len())?;
        }
        for node in 0..self.nodes.flags.len() {
            if self.nodes.freedom(node) == Freedom::Sliding {
                self.nodes.set_freedom(node, if self.nodes.has(node, ON_SURFACE) { freedom } else { Freedom::Free });
            }
        }
        Ok(())
    }
}
