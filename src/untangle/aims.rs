//! What a repair asks of each element of a patch, and how it is judged.
//!
//! A valid element is asked for no more than it had. A bad one is asked for a share of what it would have with straight
//! sides. If its corners are at fault too, it goes by how stout its neighbours are. So a boundary layer stays thin, and a
//! flat element does not.

use super::energy::{Expansion, Goal};
use super::nodes::Pose;
use super::outline::Outline;
use super::patch::Patch;
use super::soundness::Soundness;
use super::state::{TARGET, Untangler, is_valid};
use super::watch::Halt;
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Lanes, Slice};
use crate::{Kind, Verdict};

pub const DOUBLES_AN_ELEMENT: u64 = 11;

/// No element is asked at first for a higher quality, or ever for a lower.
const BEST_GOAL: f64 = 0.5;
const WORST_GOAL: f64 = 1e-12;
/// The share of its usual quality that a bad element is asked for.
const MENDED_SHARE: f64 = 0.7;
/// The share of its own least that a valid element is asked to keep.
const KEPT_SHARE: f64 = 0.85;
/// A valid element's shape never falls below half of what it was, or half of this.
const FAIR_SHAPE: f64 = 0.2;
/// A repair goes on while a shape or an evenness is below half of what it was or should be, and below these.
const WISHED_SHAPE: f64 = 0.24;
const WISHED_EVENNESS: f64 = 0.33;
/// A curved element with under this share of its outline's shape is asked for as much as a bad one.
const NEARLY_FOLDED: f64 = 0.1;
/// Tangled neighbours look less stout than they should be, so they are taken for a boundary layer only under this shape.
const LAYER_SHAPE: f64 = 0.15;
/// The ceiling of an element in such a layer, over the most that it had or is asked for.
const LAYER_CEILING: f64 = 2.0;
const MOST_LEVELLING: f64 = 0.8;

/// The ways in which an element can fall short of its [`Standard`].
pub const LACKS_SHAPE: u8 = 1;
pub const LACKS_EVENNESS: u8 = 2;
pub const IS_SPOILED: u8 = 4;

/// What is asked of a valid element after a repair.
pub struct Standard {
    pub least_shape: f64,
    pub wished_shape: f64,
    pub wished_evenness: f64,
}

impl Standard {
    /// From the shape that an element had, and the shape and evenness that it had or should have.
    fn new(shape_before: f64, usual_shape: f64, usual_evenness: f64) -> Self {
        let least_shape = 0.5 * shape_before.lesser(FAIR_SHAPE);
        let wished_shape = (0.5 * usual_shape).clamped(least_shape, WISHED_SHAPE);
        Self { least_shape, wished_shape, wished_evenness: (0.5 * usual_evenness).lesser(WISHED_EVENNESS) }
    }
}

pub struct Aims<'a> {
    goals: &'a mut [[f64; 4]],
    standards: &'a mut [[f64; 3]],
    /// The factor of each element's energy. It is 0 for one that is not to be mended.
    pub weights: &'a mut [f64],
    /// 1 for each that meets its goal at the start. It has no energy until one of its nodes has stirred.
    pub is_content: &'a mut [u8],
}

impl Aims<'_> {
    pub fn goal(&self, index: usize) -> Goal {
        let [length, quality, levelling, ceiling] = self.goals.read(index);
        Goal { length, quality, levelling, ceiling }
    }

    fn set_goal(&mut self, index: usize, Goal { length, quality, levelling, ceiling }: Goal) {
        self.goals.write(index, [length, quality, levelling, ceiling]);
    }

    pub fn standard(&self, index: usize) -> Standard {
        let [least_shape, wished_shape, wished_evenness] = self.standards.read(index);
        Standard { least_shape, wished_shape, wished_evenness }
    }

    /// Gives an element more say, and asks more of it in the ways in which it is lacking.
    pub fn insist(&mut self, index: usize, lacks: u8) {
        let mut goal = self.goal(index);
        if lacks & LACKS_SHAPE != 0 {
            goal.quality = (1.25 * goal.quality).lesser(1.0);
        }
        if lacks & LACKS_EVENNESS != 0 {
            goal.levelling += 0.5 * (MOST_LEVELLING - goal.levelling);
        }
        self.set_goal(index, goal);
        self.weights.update(index, |weight| 4.0 * weight);
        self.is_content.write(index, 0);
    }
}

/// The shape that goes with a quality.
fn shape_of(quality: f64, kind: Kind) -> f64 {
    if kind.dimension() == 3 { libm::cbrt(quality * quality) } else { quality }
}

impl Untangler<'_> {
    fn outline(&mut self, element: usize, pose: Pose) -> Result<Outline, Halt> {
        self.with(element, pose, |posed, _, _| Ok(Outline::of(&posed.geometry)))
    }

    #[inline(never)]
    pub fn attainment(&mut self, element: usize, pose: Pose, goal: Goal) -> Result<[f64; 2], Halt> {
        self.with(element, pose, |posed, _, arena| {
            posed.with_jacobian(arena, |jacobian, mut arena| {
                Ok(Expansion::new(&posed.geometry, jacobian, goal, &mut arena)?.attainment())
            })
        })
    }

    #[inline(never)]
    fn soundness_if_valid(&mut self, element: usize, pose: Pose) -> Result<Option<Soundness>, Halt> {
        let options = self.options;
        self.with(element, pose, |posed, _, mut arena| {
            let is_valid = posed.geometry.verdict(options, arena.lend())? == Verdict::Valid;
            is_valid.then(|| Soundness::of(&posed.geometry, options, arena)).transpose()
        })
    }

    /// The quality to keep of an element that is valid in a pose, and the greatest that it has. Its least coefficient may
    /// be far under its least value.
    fn qualities(&mut self, element: usize, pose: Pose) -> Result<[f64; 2], Halt> {
        let Outline { length, quality, .. } = self.outline(element, pose)?;
        let [least, greatest] = self.attainment(element, pose, Goal::plain(length, 1.0))?;
        Ok([KEPT_SHARE * least.greater(0.1 * quality), greatest])
    }

    fn is_nearly_folded_with(&mut self, element: usize, given: Soundness) -> Result<bool, Halt> {
        let kind = self.nodes.mesh.entry(element)?.kind;
        Ok(kind.order() > 1
            && given.shape_above < NEARLY_FOLDED * shape_of(self.outline(element, Pose::Given)?.quality, kind))
    }

    /// Whether an element was valid, but so curved that it had little of the shape of its outline.
    pub fn is_nearly_folded(&mut self, element: usize) -> Result<bool, Halt> {
        self.soundness_if_valid(element, Pose::Given)?
            .map_or(Ok(false), |given| self.is_nearly_folded_with(element, given))
    }

    /// For each element, the geometric mean of its neighbours' lengths, and the mean of their stoutnesses.
    fn write_surroundings(
        &mut self,
        patch: Patch,
        start: Pose,
        means: &mut [[f64; 2]],
        mut arena: Arena,
    ) -> Result<(), Halt> {
        // For each node, the two sums over its elements, and their number.
        let sums = arena.zeroed::<Vector<f64>>(patch.nodes().len())?;
        for element in patch.elements() {
            let Outline { length, stoutness, .. } = self.outline(element, start)?;
            if stoutness > WORST_GOAL {
                let own = [libm::log2(length), stoutness, 1.0];
                self.for_each_slot(element, &mut |slot| sums.update(slot, |sum| vector::add(sum, own)))?;
            }
        }
        for (element, means) in patch.elements().zip(means) {
            let mut sum = vector::zero();
            self.for_each_slot(element, &mut |slot| sum = vector::add(sum, sums.read(slot)))?;
            let [lengths, stoutnesses, count] = sum;
            *means = if count > 0.0 { [libm::exp2(lengths / count), stoutnesses / count] } else { [0.0, 1.0] };
        }
        Ok(())
    }

    /// The goal and the standard of one element, given the means of its neighbours.
    fn aim(&mut self, element: usize, start: Pose, [length, stoutness]: [f64; 2]) -> Result<(Goal, Standard), Halt> {
        let kind = self.nodes.mesh.entry(element)?.kind;
        let outline = self.outline(element, start)?;
        let is_in_layer = shape_of(stoutness, kind) < LAYER_SHAPE;
        let goal = |quality: f64, greatest: f64| {
            let quality = quality.clamped(WORST_GOAL, BEST_GOAL);
            let ceiling = if is_in_layer { LAYER_CEILING * greatest.greater(quality) / quality } else { f64::INFINITY };
            Goal { ceiling, ..Goal::plain(outline.length.greater(0.5 * length), quality) }
        };
        let mut shape_before = 0.0;
        if is_valid(self.states.read(element)) {
            let given = self.soundness_if_valid(element, Pose::Given)?;
            if let Some(given) = given
                && !self.is_nearly_folded_with(element, given)?
            {
                let [at_first, now] = [self.qualities(element, Pose::Given)?, self.qualities(element, start)?];
                let standard = Standard::new(given.shape_above, given.shape_above, given.evenness);
                return Ok((goal(at_first[0].greater(now[0]), at_first[1].greater(now[1])), standard));
            }
            shape_before =
                given.or(self.soundness_if_valid(element, Pose::Moved)?).map_or(0.0, |before| before.shape_above);
        }
        let usual = match kind.order() > 1 && outline.is_upright {
            true => outline.quality.greater(outline.stoutness),
            false if is_in_layer => stoutness,
            false => stoutness.greater(BEST_GOAL),
        };
        Ok((goal(MENDED_SHARE * usual, usual), Standard::new(shape_before, shape_of(usual, kind), 1.0)))
    }

    /// `start` is the pose from which the repair sets out.
    #[inline(never)]
    pub fn aims<'r>(&mut self, patch: Patch, start: Pose, arena: &mut Arena<'r>) -> Result<Aims<'r>, Halt> {
        let count = patch.elements().len();
        let mut aims = Aims {
            goals: arena.take(count)?,
            standards: arena.take(count)?,
            weights: arena.take(count)?,
            is_content: arena.take(count)?,
        };
        let mut arena = arena.lend();
        let surroundings = arena.take(count)?;
        self.write_surroundings(patch, start, surroundings, arena)?;
        for (index, (element, &means)) in patch.elements().zip(&*surroundings).enumerate() {
            let state = self.states.read(element);
            let (goal, standard) = self.aim(element, start, means)?;
            let [least, greatest] = self.attainment(element, start, goal)?;
            aims.set_goal(index, goal);
            aims.standards.write(index, [standard.least_shape, standard.wished_shape, standard.wished_evenness]);
            aims.weights.write(index, f64::from((is_valid(state) || state == TARGET) && goal.length > 0.0));
            aims.is_content.write(index, u8::from(least >= 1.0 && greatest <= goal.ceiling));
        }
        Ok(aims)
    }
}
