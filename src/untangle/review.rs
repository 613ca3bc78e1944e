//! Holding a patch, as moved, against the proofs: which elements are valid, and what shapes they have.

use super::aims::{Aims, IS_SPOILED, LACKS_EVENNESS, LACKS_SHAPE};
use super::answers::Outcome;
use super::nodes::Pose;
use super::patch::Patch;
use super::soundness::Soundness;
use super::state::{POOR, TARGET, Untangler, VALID, is_valid};
use super::watch::Halt;
use crate::math::{Arena, Lanes, Slice};
use crate::{Error, Verdict};

/// An element that is not valid counts as this deep, and deeper by what its least coefficient lacks of zero.
const LEAST_DEPTH: f64 = 0.05;

#[derive(Clone, Copy, Default)]
pub struct Review {
    /// How many targets are not valid, and how many of those have not been given up.
    pub unmended: usize,
    pub pressing: usize,
    /// How many valid elements have ceased to be, or have a shape under the least allowed.
    pub spoiled: usize,
    /// The sum of the depths of those that are pressing or have ceased to be valid, and the greatest.
    pub depth: f64,
    pub deepest: f64,
    /// The sum of the logarithms of the factors by which shapes and evennesses fall short of the wish. It is measured only if the
    /// depth is zero, or it is asked for.
    pub poorness: f64,
}

/// What a review found of each element.
pub struct Findings<'a> {
    /// The state that it would have if the motion were kept.
    pub states: &'a mut [u8],
    pub depths: &'a mut [f32],
    /// How it falls short of its standard.
    pub lacks: &'a mut [u8],
}

impl<'a> Findings<'a> {
    pub fn new(patch: Patch, arena: &mut Arena<'a>) -> Result<Self, Error> {
        let count = patch.elements().len();
        Ok(Self { states: arena.take(count)?, depths: arena.take(count)?, lacks: arena.take(count)? })
    }
}

impl Untangler<'_> {
    /// Whether an element is valid however the caller adds the motion.
    fn is_valid_as_moved(&mut self, element: usize) -> Result<bool, Halt> {
        let options = self.options;
        for pose in [Pose::Moved, Pose::Stored].into_iter().take(1 + usize::from(self.nodes.sums_may_differ())) {
            if !self
                .with(element, pose, |posed, _, arena| Ok(posed.geometry.verdict(options, arena)? == Verdict::Valid))?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline(never)]
    pub fn review(
        &mut self,
        patch: Patch,
        aims: &Aims,
        wants_shapes: bool,
        findings: &mut Findings,
    ) -> Result<Review, Halt> {
        let mut review = Review::default();
        for (index, element) in patch.elements().enumerate() {
            let state = self.states.read(element);
            let mut found = if is_valid(state) { TARGET } else { state };
            let mut depth = 0.0;
            if state != Outcome::Impossible as u8 && self.is_valid_as_moved(element)? {
                found = VALID;
            } else if aims.weights.read(index) > 0.0 {
                depth = LEAST_DEPTH + (-self.attainment(element, Pose::Moved, aims.goal(index))?[0]).greater(0.0);
            }
            review.unmended += usize::from(state == TARGET && found == TARGET);
            review.pressing += usize::from(state == TARGET && depth > 0.0);
            review.depth += depth;
            review.deepest = review.deepest.greater(depth);
            findings.states.write(index, found);
            findings.depths.write(index, depth as f32);
            findings.lacks.write(index, if is_valid(state) && found == TARGET { IS_SPOILED } else { 0 });
        }
        if review.depth == 0.0 || wants_shapes {
            review.poorness = self.measure_patch(patch, aims, findings)?;
        }
        review.spoiled = findings.lacks.iter().filter(|&&lacks| lacks & IS_SPOILED != 0).count();
        Ok(review)
    }

    /// Holds the valid elements against their standards, and returns the poorness.
    fn measure_patch(&mut self, patch: Patch, aims: &Aims, findings: &mut Findings) -> Result<f64, Halt> {
        let options = self.options;
        let mut poorness = 0.0;
        for (index, element) in patch.elements().enumerate() {
            if findings.states.read(index) != VALID {
                continue;
            }
            let found =
                self.with(element, Pose::Stored, |posed, _, arena| Soundness::of(&posed.geometry, options, arena))?;
            let standard = aims.standard(index);
            let mut lacks = if found.shape_below < standard.least_shape { IS_SPOILED } else { 0 };
            for (lack, found, wished) in [
                (LACKS_SHAPE, found.shape_below, standard.wished_shape),
                (LACKS_EVENNESS, found.evenness, standard.wished_evenness),
            ] {
                if found < wished {
                    poorness += libm::log2(wished / found.greater(1e-6 * wished));
                    lacks |= lack;
                    findings.states.write(index, POOR);
                }
            }
            findings.lacks.write(index, lacks);
        }
        Ok(poorness)
    }
}
