//! Mending one patch: minimising its energy as ε shrinks, and keeping the result if the proofs accept it.

use super::barrier::{self, Barrier, Survey};
use super::descent::{self, minimise};
use super::state::{Freedom, LOOSE, NO_SLOT, Outcome, PLANAR, Untangler, freedom_of, is_target};
use crate::Error;
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float, Lanes, Slice, copy};

/// The goal for det J, as a fraction of the straight element's.
const GOAL: f64 = 0.3;
/// The energy of moving a free node by the size of its elements.
const STIFFNESS: f64 = 0.05;
/// The same for a reluctant node.
const RELUCTANCE: f64 = 30.0;
/// ε shrinks by this factor at each stage.
const SHRINKING: f64 = 0.4;
const STAGES: usize = 9;
/// No patch is accepted until ε is this small, which leaves its elements a margin.
const STIFF_ENOUGH: f64 = 0.2;
/// A patch that can grow is given up if its mean squared shortfall stays above this.
const CRAMPED: f64 = 0.25;
/// The most evaluations of the energy at one stage.
const STAGE_BUDGET: usize = 500;
/// The ε of an element that must stay valid.
const GUARD: f64 = 0.01;

/// The doubles that a patch needs for each node and each element.
pub const DOUBLES_A_NODE: u64 = 3 * (descent::VECTORS as u64 + 3) + 3;
pub const DOUBLES_AN_ELEMENT: u64 = 2;

/// Some elements and all their loose nodes, each as `[patch, number]`. No other element has one of those nodes.
#[derive(Clone, Copy)]
pub struct Patch<'a> {
    pub elements: &'a [[u32; 2]],
    pub nodes: &'a [[u32; 2]],
    pub attempt: Attempt,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attempt {
    /// The patch can still grow.
    Narrow,
    /// It has grown as far as it can, so it is not given up early.
    Widest,
    /// Valid elements stay valid all the way, and not only at the end.
    Guarded,
}

/// What stays the same while a patch is mended.
struct Setting<'a> {
    /// One over the unit of length, a power of two near the size of the elements.
    per_unit: f64,
    /// For each element: one over its goal for det J, or 0 if it has none; and 1 if it must stay valid, else 0.
    goals: &'a mut [[f64; 2]],
    /// For each node, the energy of its squared move.
    stiffnesses: &'a mut [f64],
    /// For each node, an estimate of the diagonal of the inverse Hessian.
    guesses: &'a mut [Vector<f64>],
}

impl Untangler<'_> {
    /// Gives each element of the patch, its survey, and the slot of each of its loose nodes.
    fn survey(
        &mut self,
        patch: Patch,
        per_unit: f64,
        visit: &mut dyn FnMut(usize, &Survey, &mut dyn Iterator<Item = usize>),
    ) -> Result<(), Error> {
        patch.elements.iter().enumerate().try_for_each(|(k, &[_, element])| {
            self.reader.with(element as usize, self.motion, &mut |moved, arena| {
                let slots =
                    moved.numbers.numbers.iter().map(|&node| self.slots.read(node)).filter(|&slot| slot != NO_SLOT);
                visit(k, &barrier::survey(moved, per_unit, arena)?, &mut slots.map(|slot| slot as usize));
                Ok(())
            })
        })
    }

    /// Chooses the unit of length, each element's goal and each node's stiffness.
    fn setting<'r>(&mut self, patch: Patch, arena: &mut Arena<'r>) -> Result<Setting<'r>, Error> {
        let count = patch.nodes.len();
        let mut size = 0.0;
        self.reader.with(patch.elements.read(0)[1] as usize, self.motion, &mut |moved, _| {
            let nodes = moved.geometry.nodes;
            size = nodes.iter().fold(f64::MIN_POSITIVE, |size, &node| {
                vector::norm_max(vector::sub(node, nodes.read(0))).greater(size)
            });
            Ok(())
        })?;
        let per_unit = f64::pow2(-size.exponent());
        let goals = arena.take::<[f64; 2]>(patch.elements.len())?;
        let stiffnesses = arena.zeroed::<f64>(count)?;
        let guesses = arena.zeroed::<Vector<f64>>(count)?;
        // A flat element has no det J to aim for, so it takes the geometric mean of its neighbours'. For that, each node
        // sums the binary exponents of its elements' det J, and counts them.
        let around = arena.zeroed::<[f64; 2]>(count)?;
        self.survey(patch, per_unit, &mut |k, survey, slots| {
            let own = survey.straight.greater(1e-6 * survey.greatest).greater(f64::pow2(-300));
            goals.write(k, [own, survey.least]);
            for slot in slots {
                around.update(slot, |[sum, terms]| [sum + f64::from(own.exponent()), terms + 1.0]);
                stiffnesses.update(slot, |size| size.greater(survey.size));
            }
        })?;
        for (&[_, element], goal) in patch.elements.iter().zip(goals.iter_mut()) {
            let [own, least] = *goal;
            let outcome = self.outcomes.read(element as usize);
            let slots = self.reader.numbers(element as usize)?.numbers.iter().map(|&node| self.slots.read(node));
            let [sum, terms] = slots
                .filter(|&slot| slot != NO_SLOT)
                .map(|slot| around.read(slot as usize))
                .fold([0.0; 2], |a, b| [a[0] + b[0], a[1] + b[1]]);
            let full = GOAL
                * if is_target(outcome) {
                    own.greater(0.5 * f64::pow2((sum / terms.greater(1.0)) as i32))
                } else {
                    own
                };
            // A valid element is asked for no more than it has.
            *goal = match outcome == Outcome::Valid as u8 {
                true => [1.0 / if least > 0.0 { least.clamped(0.1 * full, full) } else { full }, 1.0],
                false => [if is_target(outcome) { 1.0 / full } else { 0.0 }, 0.0],
            };
        }
        self.survey(patch, per_unit, &mut |k, survey, slots| {
            let factor = per_unit * goals.read(k)[0] * GOAL;
            slots.for_each(|slot| guesses.update(slot, |sum| [sum[0] + survey.cofactors * factor * factor; 3]));
        })?;
        for ((&[_, node], stiffness), guess) in patch.nodes.iter().zip(stiffnesses.iter_mut()).zip(guesses.iter_mut()) {
            let flags = self.flags.read(node as usize);
            let size = stiffness.greater(f64::pow2(-100)) / per_unit;
            *stiffness =
                if freedom_of(flags) == Freedom::Reluctant as u8 { RELUCTANCE } else { STIFFNESS } / size / size;
            *guess = each!(c => if c == 2 && flags & PLANAR != 0 { 0.0 } else { 1.0 / (guess[c] + *stiffness) });
        }
        Ok(Setting { per_unit, goals, stiffnesses, guesses })
    }

    fn place(&mut self, patch: Patch, position: &[Vector<f64>]) {
        let dimension = self.reader.mesh.layout.dimension;
        for (&[_, node], shift) in patch.nodes.iter().zip(position) {
            copy(self.motion.part_mut(node as usize * dimension, dimension), shift);
        }
    }

    fn energy(
        &mut self,
        patch: Patch,
        setting: &Setting,
        epsilon: f64,
        position: &[Vector<f64>],
        slope: &mut [Vector<f64>],
    ) -> Result<f64, Error> {
        self.place(patch, position);
        let mut energy = 0.0;
        for ((slope, &shift), &stiffness) in slope.iter_mut().zip(position).zip(&*setting.stiffnesses) {
            *slope = vector::scale(shift, 2.0 * stiffness);
            energy += 0.5 * vector::dot(*slope, shift);
        }
        for (&[_, element], &[per_goal, is_valid]) in
            patch.elements.iter().zip(&*setting.goals).filter(|(_, goal)| goal[0] > 0.0)
        {
            let epsilon =
                if patch.attempt == Attempt::Guarded && is_valid > 0.0 { GUARD.lesser(0.1 * epsilon) } else { epsilon };
            self.reader.with(element as usize, self.motion, &mut |moved, mut arena| {
                let cost = barrier::cost(moved, Barrier { per_unit: setting.per_unit, per_goal, epsilon }, &mut arena)?;
                for (&node, &own) in moved.numbers.numbers.iter().zip(cost.slopes) {
                    slope
                        .get_mut(self.slots.read(node) as usize)
                        .into_iter()
                        .for_each(|sum| *sum = vector::add(*sum, own));
                }
                energy += cost.energy;
                Ok(())
            })?;
        }
        Ok(energy)
    }

    /// How many of the elements to be mended are not valid as moved, or `None` if one that was valid is not.
    fn remaining(&mut self, patch: Patch) -> Result<Option<usize>, Error> {
        let mut remaining = 0;
        for &[_, element] in patch.elements {
            let outcome = self.outcomes.read(element as usize);
            if (outcome == Outcome::Valid as u8 || is_target(outcome))
                && !self.reader.is_valid(element as usize, self.motion)?
            {
                if !is_target(outcome) {
                    return Ok(None);
                }
                remaining += 1;
            }
        }
        Ok(Some(remaining))
    }

    /// Mends every target of a patch or leaves the patch as it was. A guarded attempt keeps a partial repair too.
    pub fn mend(&mut self, patch: Patch, mut arena: Arena) -> Result<(), Error> {
        let dimension = self.reader.mesh.layout.dimension;
        let count = patch.nodes.len();
        let (position, best) = (arena.take::<Vector<f64>>(count)?, arena.take::<Vector<f64>>(count)?);
        for (slot, (&[_, node], (position, best))) in
            patch.nodes.iter().zip(position.iter_mut().zip(best.iter_mut())).enumerate()
        {
            *position = vector::padded(self.motion.part(node as usize * dimension, dimension));
            *best = *position;
            self.slots.write(node as usize, slot as u32);
        }
        let setting = self.setting(patch, &mut arena)?;
        let mut fewest =
            patch.elements.iter().filter(|&&[_, element]| is_target(self.outcomes.read(element as usize))).count();
        let mut epsilon = barrier::NO_BARRIER;
        let mut is_improved = false;
        for _ in 0..STAGES {
            let budget = STAGE_BUDGET.min(self.reader.options.budget as usize);
            let mut energy = |position: &[Vector<f64>], slope: &mut [Vector<f64>]| {
                self.energy(patch, &setting, epsilon, position, slope)
            };
            let energy = minimise(position, setting.guesses, &mut energy, budget, arena.lend())?;
            if patch.attempt == Attempt::Narrow
                && epsilon == barrier::NO_BARRIER
                && energy > CRAMPED * patch.elements.len() as f64
            {
                break;
            }
            self.place(patch, position);
            if epsilon < STIFF_ENOUGH
                && let Some(remaining) = self.remaining(patch)?
                && remaining < fewest
                && (remaining == 0 || patch.attempt == Attempt::Guarded)
            {
                (fewest, is_improved) = (remaining, true);
                copy(best, position);
                if remaining == 0 {
                    break;
                }
            }
            epsilon *= SHRINKING;
        }
        self.place(patch, best);
        for &[_, element] in patch.elements.iter().filter(|_| is_improved) {
            let outcome = self.outcomes.read(element as usize);
            if outcome != Outcome::Valid as u8 && self.reader.is_valid(element as usize, self.motion)? {
                self.outcomes.write(element as usize, Outcome::Valid as u8);
            }
        }
        for &[_, node] in patch.nodes {
            self.slots.write(node as usize, NO_SLOT);
            self.flags.update(node as usize, |flags| if fewest == 0 { flags & !LOOSE } else { flags });
        }
        Ok(())
    }
}
