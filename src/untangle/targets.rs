//! Sorting the bad elements into those to be mended and those to be left alone.

use super::answers::{Freedom, Outcome};
use super::by_design::{Design, design_of};
use super::impossible::{Prospect, prospect_of};
use super::nodes::{PINNED, PLANAR, Pose};
use super::state::{STALLED, TARGET, Untangler, VALID, WAITING};
use super::watch::Halt;
use crate::Kinds;
use crate::math::Slice;
use crate::mesh::reading::Entry;

impl Untangler<'_> {
    /// Pins the nodes of shells and of elements with bad input, and keeps those of plane elements in their plane.
    pub fn bind_to_elements(&mut self) {
        let mesh = self.nodes.mesh;
        let is_solid = matches!(mesh.layout.kinds, Kinds::Uniform(kind) if kind.dimension() == mesh.layout.dimension);
        for (element, state) in self.states.iter_mut().enumerate().filter(|(_, state)| **state != VALID || !is_solid) {
            let Ok(Entry { kind, start }) = mesh.entry(element) else { continue };
            let is_plane = kind.dimension() < mesh.layout.dimension;
            let is_alone = is_plane && mesh.layout.check_shells || ![VALID, TARGET].contains(state);
            for position in (0..kind.node_count()).filter(|_| is_plane || is_alone) {
                let mut node = [0];
                if mesh.pick(start, &[position], &mut node).is_ok() {
                    self.nodes.mark(self.nodes.leader(node[0]), if is_alone { PINNED } else { PLANAR });
                }
            }
            if is_alone && *state == TARGET {
                *state = Outcome::Unmended as u8;
            }
        }
    }

    /// Leaves alone the targets that are degenerate by design, and those that no motion can mend.
    #[inline(never)]
    pub fn set_aside_the_unmendable(&mut self) -> Result<(), Halt> {
        let options = self.options;
        self.for_each_in(&[TARGET], &mut |this, element| {
            let design = this.with(element, Pose::Given, |posed, _, arena| design_of(posed, options, arena))?;
            if design != Design::Regular {
                let outcome = if design == Design::Degenerate { Outcome::Degenerate } else { Outcome::Unmended };
                this.states.write(element, outcome as u8);
                return this.pin(element);
            }
            let prospect = this.with(element, Pose::Given, |posed, nodes, arena| {
                prospect_of(posed, &|node| nodes.freedom(node) != Freedom::Fixed, options, arena)
            })?;
            if prospect == Prospect::Impossible {
                this.states.write(element, Outcome::Impossible as u8);
            }
            Ok(())
        })
    }

    /// Makes targets of the bad elements that the nodes which may now move could mend. Says whether there are any.
    #[inline(never)]
    pub fn choose_targets(&mut self) -> Result<bool, Halt> {
        let (options, freedoms) = (self.options, self.freedoms);
        let mut any = false;
        self.for_each_in(&[TARGET, WAITING, STALLED], &mut |this, element| {
            let prospect = this.with(element, Pose::Moved, |posed, nodes, arena| {
                prospect_of(posed, &|node| nodes.may_move(node, freedoms), options, arena)
            })?;
            this.states.write(element, if prospect == Prospect::Open { TARGET } else { WAITING });
            any |= prospect == Prospect::Open;
            Ok(())
        })?;
        Ok(any)
    }
}
