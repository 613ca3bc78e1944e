//! Mending one patch: lowering its energy in stages, each stricter than the last, and keeping only what the proofs accept.

use super::aims::{Aims, IS_SPOILED};
use super::energy::NO_BARRIER;
use super::nodes::NO_SLOT;
use super::patch::Patch;
use super::review::{Findings, Review};
use super::state::{Untangler, is_valid};
use super::watch::Halt;
use crate::math::vector::Vector;
use crate::math::{Arena, Lanes, Slice};

/// For the motion that is kept, and the findings.
pub const DOUBLES_A_NODE: u64 = 3;
pub const DOUBLES_AN_ELEMENT: u64 = 1;

const STAGES: usize = 12;
const DESCENT_BUDGET: usize = 120;
/// ε shrinks by this factor at each stage, but in a valid patch not much below `POLISHING`.
const SHRINKING: f64 = 0.35;
const POLISHING: f64 = 0.25;
/// A stage makes progress if it takes the greatest depth, or else the poorness, under this fraction of the least so far.
const PROGRESS: f64 = 0.8;
/// An element that is this deep will hardly come out without more room.
const CRAMPED: f64 = 1.0;
/// A patch is worth widening if this share of the forces that it cannot yield to is on its rim.
const PRESSED: f64 = 0.1;
/// A valid patch is moved again only if that makes progress, or takes this much from its poorness.
const WORTHWHILE: f64 = 0.1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Terms {
    /// All targets or none. A wider patch can follow, so this one is given up early if it presses on its rim.
    Narrow,
    /// All targets or none, for the last time.
    Widest,
    /// Targets are given up, the deepest first, until the others can be mended.
    Salvage,
}

/// How the stages of one attempt have gone.
struct Course {
    terms: Terms,
    /// The review of the motion that is kept.
    best: Review,
    had_targets: bool,
    has_moved: bool,
    least_depth: f64,
    least_poorness: f64,
    /// How many stages in a row have made no progress.
    idle_stages: usize,
}

impl Course {
    fn new(terms: Terms, start: Review) -> Self {
        let (least_depth, least_poorness) = (f64::MAX, f64::MAX);
        Self {
            terms,
            best: start,
            had_targets: start.unmended > 0,
            has_moved: false,
            least_depth,
            least_poorness,
            idle_stages: 0,
        }
    }

    /// Notes a stage, and says whether its motion is the one to keep.
    fn accepts(&mut self, review: Review) -> bool {
        let (now, least) = match review.depth > 0.0 {
            true => (review.deepest, &mut self.least_depth),
            false => (review.poorness, &mut self.least_poorness),
        };
        self.idle_stages = if now < PROGRESS * *least { 0 } else { self.idle_stages + 1 };
        *least = now.lesser(*least);

        let Review { unmended, poorness, .. } = self.best;
        let is_less_poor = review.poorness <= (poorness - WORTHWHILE).greater(PROGRESS * poorness);
        let is_better =
            review.unmended < unmended || review.unmended == unmended && is_less_poor && self.is_polishing();
        let is_accepted = is_better && review.spoiled == 0 && (review.unmended == 0 || self.terms == Terms::Salvage);
        if is_accepted {
            (self.best, self.has_moved) = (review, true);
        }
        is_accepted
    }

    /// Whether all that is left to gain is shape.
    fn is_polishing(&self) -> bool {
        self.has_moved || !self.had_targets
    }

    fn is_over(&self, review: &Review) -> bool {
        let is_salvaging =
            self.terms == Terms::Salvage && (review.pressing > 0 || review.spoiled > 0 && !self.has_moved);
        let patience = match () {
            // What is left poor gets a smaller patch of its own.
            _ if self.has_moved && self.had_targets => 0,
            _ if review.depth == 0.0 || review.deepest > CRAMPED => 1,
            _ => 2,
        };
        let is_done = review.depth == 0.0 && review.spoiled == 0 && (review.poorness == 0.0 || !self.is_polishing());
        is_done || self.idle_stages > patience && !is_salvaging
    }

    /// The most evaluations of the patch's energy in the descent after a review. Targets that stay deep will hardly come
    /// out, and a salvage need only show which of them to give up.
    fn budget(&self, stage: usize, review: &Review) -> usize {
        let is_hopeless = review.deepest > CRAMPED && (stage > 0 || self.terms == Terms::Salvage);
        if is_hopeless { DESCENT_BUDGET / 4 } else { DESCENT_BUDGET }
    }

    /// The depth at which targets are given up after a stage.
    fn too_deep(&self, stage: usize, review: &Review) -> f64 {
        match self.terms {
            Terms::Salvage if stage + 4 > STAGES || self.idle_stages > 2 => 0.0,
            Terms::Salvage if self.idle_stages > 0 || review.deepest > CRAMPED => 0.5 * review.deepest,
            _ => f64::MAX,
        }
    }
}

/// Gives more say to the spoiled elements, and if it is time for that to the poor. Gives up the targets that are too deep.
fn adjust(aims: &mut Aims, findings: &Findings, minds_the_poor: bool, too_deep: f64) {
    for (index, (&lacks, &depth)) in findings.lacks.iter().zip(&*findings.depths).enumerate() {
        if lacks & IS_SPOILED != 0 || lacks != 0 && minds_the_poor {
            aims.insist(index, lacks);
        } else if depth > 0.0 && f64::from(depth) >= too_deep {
            aims.weights.write(index, 0.0);
        }
    }
}

impl Untangler<'_> {
    /// Makes the present motion of a patch, and the states that it gives, the ones to keep.
    fn keep(&mut self, patch: Patch, findings: &Findings, kept: &mut [Vector<f64>]) {
        patch.nodes().zip(kept).for_each(|(node, kept)| *kept = self.nodes.shift(node));
        for (element, &found) in patch.elements().zip(&*findings.states) {
            self.meter.progress.bad -= usize::from(is_valid(found) && !is_valid(self.states.read(element)));
            self.states.write(element, found);
        }
    }

    fn try_stages(
        &mut self,
        patch: Patch,
        terms: Terms,
        kept: &mut [Vector<f64>],
        mut arena: Arena,
    ) -> Result<bool, Halt> {
        let mut arena = arena.lend();
        let findings = &mut Findings::new(patch, &mut arena)?;
        let repair = &mut self.begin(patch, &mut arena)?;
        let mut course = Course::new(terms, self.review(patch, &repair.aims, false, findings)?);
        let mut epsilon = if course.had_targets { NO_BARRIER } else { POLISHING };
        let mut may_widen = terms == Terms::Narrow;
        let mut wants_room = false;
        adjust(&mut repair.aims, findings, course.is_polishing(), f64::MAX);
        let mut review = course.best;
        for stage in 0..STAGES {
            self.descend(
                repair,
                epsilon,
                course.budget(stage, &review).min(self.options.budget as usize),
                arena.lend(),
            )?;
            review = self.review(patch, &repair.aims, terms == Terms::Salvage, findings)?;
            if course.accepts(review) {
                self.keep(patch, findings, kept);
            }
            let is_over = course.is_over(&review);
            let is_stuck = course.idle_stages > 0 || review.deepest > CRAMPED;
            if may_widen && is_stuck && !(course.had_targets && course.has_moved) {
                if self.pressure_on_rim(repair, epsilon)? > PRESSED {
                    self.hand_on(repair);
                    return Ok(true);
                }
                // The barrier that follows would press on any rim.
                may_widen = review.depth == 0.0;
            }
            if terms == Terms::Salvage && stage == 0 {
                wants_room = self.pressure_on_rim(repair, epsilon)? > PRESSED;
            }
            if is_over {
                break;
            }
            adjust(
                &mut repair.aims,
                findings,
                review.pressing == 0 && course.is_polishing(),
                course.too_deep(stage, &review),
            );
            if review.depth > 0.0 || epsilon > POLISHING {
                epsilon *= SHRINKING;
            }
        }
        Ok(wants_room)
    }

    /// Unless it is a salvage, it mends every target of a patch or leaves the patch as it was. Says whether a
    /// wider patch is worth trying.
    pub fn mend(&mut self, patch: Patch, terms: Terms, mut arena: Arena) -> Result<bool, Halt> {
        let kept = arena.take::<Vector<f64>>(patch.nodes().len())?;
        for (slot, (node, kept)) in patch.nodes().zip(kept.iter_mut()).enumerate() {
            *kept = self.nodes.shift(node);
            self.nodes.slots.write(node, slot as u32);
        }
        let wants_room = self.try_stages(patch, terms, kept, arena);
        for (node, &kept) in patch.nodes().zip(&*kept) {
            self.nodes.set_shift(node, kept);
            self.nodes.slots.write(node, NO_SLOT);
        }
        wants_room
    }
}
