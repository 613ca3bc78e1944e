//! Choosing the nodes that move: first the few that are most to blame, then all those of the bad elements, and then
//! ring after ring round any that remain. A patch stops growing when more room would not help it. Elements that a repair
//! leaves poor then get patches of their own.

use super::answers::Freedom;
use super::by_design::has_crack_tip;
use super::mending::Terms;
use super::nodes::{FREEDOMS, LOOSE, Pose, RESORTS};
use super::patch::Patch;
use super::state::{Member, POOR, STALLED, TARGET, Untangler, VALID};
use super::watch::Halt;
use crate::math::{Arena, Slice};

/// How many rings of neighbours are added before each attempt but the first. They come to 32.
const MENDING_RINGS: [usize; 7] = [0, 1, 1, 2, 4, 8, 16];
/// How many lie round the poor elements at each attempt.
const POLISHING_RINGS: [usize; 5] = [0, 1, 1, 2, 3];
/// How many lie round the targets that are left, at the last attempt to salvage some.
const SALVAGE_RINGS: usize = 2;
/// How many lie round the moved nodes when nearly folded elements are looked for. The same curving made both.
const NEARLY_FOLDED_RINGS: usize = 2;

/// One attempt on each patch that has an element in some state.
#[derive(Clone, Copy)]
struct Round {
    state: u8,
    terms: Terms,
    /// Whether a patch that fails is tried again even if it does not ask for room.
    is_first: bool,
}

impl Untangler<'_> {
    fn add_rings(&mut self, rings: usize, members: &mut [Member]) -> Result<(), Halt> {
        (0..rings).try_for_each(|_| {
            self.find_touched(members)?.iter().try_for_each(|&[_, element]| self.loosen(element as usize))
        })
    }

    /// Sets loose the nodes of the elements in a state, and some rings more. Says whether there are any such elements.
    fn grow(&mut self, state: u8, rings: usize, members: &mut [Member]) -> Result<bool, Halt> {
        let mut any = false;
        self.for_each_in(&[state], &mut |this, element| {
            any = true;
            this.loosen(element)
        })?;
        self.add_rings(if any { rings } else { 0 }, members)?;
        Ok(any)
    }

    /// Stops trying for a target or a poor element.
    fn give_up(&mut self, element: usize) {
        self.states.update(element, |state| if state == POOR { VALID } else { STALLED });
    }

    fn attempt(&mut self, patch: Patch, round: Round, arena: Arena) -> Result<(), Halt> {
        let is_open = |states: &[u8]| patch.elements().any(|element| states.read(element) == round.state);
        if is_open(self.states) && !self.mend(patch, round.terms, arena)? && !round.is_first {
            for element in patch.elements() {
                if self.states.read(element) == round.state {
                    self.give_up(element);
                }
            }
        }
        if !is_open(self.states) {
            patch.nodes().for_each(|node| self.nodes.unmark(node, LOOSE));
        }
        Ok(())
    }

    /// Tries each patch of the loose nodes. A valid element at a crack tip is first met here.
    fn attempt_all(&mut self, round: Round, members: &mut [Member], mut arena: Arena) -> Result<(), Halt> {
        let touched = self.find_touched(members)?;
        for element in touched.iter().map(|&[_, element]| element as usize) {
            if self.is_curved(element)
                && self.with(element, Pose::Given, |posed, _, _| Ok(has_crack_tip(&posed.geometry)))?
            {
                self.pin(element)?;
            }
        }
        let mut arena = arena.lend();
        self.split(touched, &mut arena)?.try_for_each(|patch| self.attempt(patch, round, arena.lend()))
    }

    pub fn is_curved(&self, element: usize) -> bool {
        self.nodes.mesh.entry(element).is_ok_and(|entry| entry.kind.order() > 1)
    }

    /// Counts as poor the nearly folded elements round the nodes that have moved.
    fn find_nearly_folded(&mut self, members: &mut [Member]) -> Result<(), Halt> {
        self.fasten_all();
        for node in 0..self.nodes.flags.len() {
            self.nodes.mark(node, if self.nodes.shift(node) == [0.0; 3] { 0 } else { LOOSE });
        }
        let freedoms = core::mem::replace(&mut self.freedoms, &FREEDOMS);
        self.add_rings(NEARLY_FOLDED_RINGS, members)?;
        self.freedoms = freedoms;
        for element in self.find_touched(members)?.iter().map(|&[_, element]| element as usize) {
            if self.states.read(element) == VALID && self.is_nearly_folded(element)? {
                self.states.write(element, POOR);
            }
        }
        Ok(())
    }

    /// Tries ever wider patches round the elements in a state. Those of the poor are made afresh each time.
    fn widen(&mut self, state: u8, rings: &[usize], members: &mut [Member], mut arena: Arena) -> Result<(), Halt> {
        for (k, &more) in rings.iter().enumerate() {
            if state == POOR {
                self.fasten_all();
            }
            if !self.grow(state, more, members)? {
                break;
            }
            let terms = if k + 1 < rings.len() { Terms::Narrow } else { Terms::Widest };
            self.attempt_all(Round { state, terms, is_first: false }, members, arena.lend())?;
        }
        self.for_each_in(&[state], &mut |this, element| {
            this.give_up(element);
            Ok(())
        })
    }

    /// Lets the nodes of each freedom move in turn, and at last salvages what it can of the rest.
    #[inline(never)]
    pub fn mend_all(&mut self, members: &mut [Member], mut arena: Arena) -> Result<(), Halt> {
        let present = self.nodes.flags.iter().fold(0, |present, flags| present | 1 << (flags & 3));
        for (k, freedom) in RESORTS.into_iter().enumerate() {
            self.freedoms = RESORTS.part(0, k + 1);
            if present >> freedom as u8 & 1 == 1 && self.choose_targets()? {
                let mut any_is_curved = false;
                self.for_each_in(&[TARGET], &mut |this, element| {
                    any_is_curved |= this.is_curved(element);
                    Ok(())
                })?;
                self.fasten_all();
                self.loosen_culprits(members)?;
                self.attempt_all(Round { state: TARGET, terms: Terms::Narrow, is_first: true }, members, arena.lend())?;
                self.widen(TARGET, &MENDING_RINGS, members, arena.lend())?;
                if any_is_curved && freedom == Freedom::Free {
                    self.find_nearly_folded(members)?;
                }
                self.widen(POOR, &POLISHING_RINGS, members, arena.lend())?;
            }
        }
        self.salvage(members, arena)
    }

    /// Most need no room. What is mended without it may leave a way for others.
    fn salvage(&mut self, members: &mut [Member], mut arena: Arena) -> Result<(), Halt> {
        let round = Round { state: TARGET, terms: Terms::Salvage, is_first: false };
        let bad_before = self.meter.progress.bad;
        for is_again in [false, true] {
            if (!is_again || self.meter.progress.bad < bad_before) && self.choose_targets()? {
                self.fasten_all();
                self.grow(TARGET, 0, members)?;
                self.attempt_all(round, members, arena.lend())?;
            }
        }
        self.fasten_all();
        if self.grow(TARGET, SALVAGE_RINGS, members)? {
            self.attempt_all(round, members, arena)?;
        }
        Ok(())
    }
}
