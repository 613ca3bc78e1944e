//! Minimising a function of some nodes' positions by L-BFGS (Nocedal 1980), from a guess of each node's own block of the
//! inverse Hessian. A node moves only within the range of its block.

use super::watch::Halt;
use crate::math::vector::{self, Matrix, Vector};
use crate::math::{Arena, Lanes, Row, Slice, copy};

/// How many steps are remembered.
const MEMORY: usize = 6;
/// The slope, a trial of it and of the position, the direction, and two vectors for each remembered step.
pub const VECTORS: usize = 4 + 2 * MEMORY;
/// Armijo's condition: a step must gain this fraction of what the slope predicts.
const SUFFICIENT: f64 = 1e-4;
const MOST_SHORTENINGS: usize = 24;
/// It stops after a few steps in a row that each gain less than this fraction.
const STALLED: f64 = 1e-3;

type Field = [Vector<f64>];
/// Gives the value at a position, and writes the slope.
pub type Function<'a> = &'a mut dyn FnMut(&Field, &mut Field) -> Result<f64, Halt>;

fn dot(a: &Field, b: &Field) -> f64 {
    a.iter().zip(b).fold(vector::zero::<f64>(), |sums, (a, b)| each!(c => sums[c] + a[c] * b[c])).into_iter().sum()
}

fn add_scaled(sum: &mut Field, factor: f64, term: &Field) {
    sum.iter_mut().zip(term).for_each(|(sum, &term)| *sum = vector::scale_add(term, factor, *sum));
}

/// The steps taken, and the changes of slope that they brought.
struct History<'a> {
    steps: &'a mut Field,
    changes: &'a mut Field,
    len: usize,
    /// For each remembered step, oldest first: 1 / (step · change), and where in the two lists it lies.
    pairs: heapless::Deque<(f64, usize), MEMORY>,
    scale: f64,
}

impl History<'_> {
    /// The two-loop recursion: minus the slope, times the estimate of the inverse Hessian.
    fn direction(&self, guess: &[Matrix], slope: &Field, direction: &mut Field) {
        let pair =
            |place: usize| (self.steps.part(place * self.len, self.len), self.changes.part(place * self.len, self.len));
        let mut shares = [0.0; MEMORY];
        direction.iter_mut().zip(slope).for_each(|(out, &slope)| *out = vector::scale(slope, -1.0));
        for &(inverse, place) in self.pairs.iter().rev() {
            *shares.at_mut(place) = inverse * dot(pair(place).0, direction);
            add_scaled(direction, -shares.at(place), pair(place).1);
        }
        direction
            .iter_mut()
            .zip(guess)
            .for_each(|(out, block)| *out = vector::scale(vector::apply(3, block, *out), self.scale));
        for &(inverse, place) in &self.pairs {
            add_scaled(direction, shares.at(place) - inverse * dot(pair(place).1, direction), pair(place).0);
        }
    }

    fn remember(&mut self, guess: &[Matrix], step: &Field, change: &Field) {
        let product = dot(step, change);
        let square =
            change.iter().zip(guess).map(|(&y, block)| vector::dot(y, vector::apply(3, block, y))).sum::<f64>();
        if product > 0.0 && square > 0.0 {
            let place = if self.pairs.is_full() {
                self.pairs.pop_front().map_or(0, |oldest| oldest.1)
            } else {
                self.pairs.len()
            };
            copy(self.steps.part_mut(place * self.len, self.len), step);
            copy(self.changes.part_mut(place * self.len, self.len), change);
            _ = self.pairs.push_back((1.0 / product, place));
            self.scale = product / square;
        }
    }
}

/// Improves the position until the function stalls, or it has been evaluated about as many times as `budget` allows.
pub fn minimise(
    position: &mut Field,
    guess: &[Matrix],
    function: Function,
    mut budget: usize,
    mut arena: Arena,
) -> Result<(), Halt> {
    let len = position.len();
    let (mut slope, mut trial_slope) = (arena.take(len)?, arena.take(len)?);
    let trial = arena.take(len)?;
    let direction = arena.take(len)?;
    let (steps, changes) = (arena.take(MEMORY * len)?, arena.take(MEMORY * len)?);
    let mut history = History { steps, changes, len, pairs: heapless::Deque::new(), scale: 1.0 };
    let mut value = function(position, slope)?;
    let mut stalls = 0;
    while budget > 0 && stalls < 3 {
        history.direction(guess, slope, direction);
        let promise = dot(direction, slope);
        // Without a history the direction has no scale, so the first trial is the step that would zero a linear function.
        let mut length = if history.pairs.is_empty() { (-value / promise).lesser(1.0) } else { 1.0 };
        let mut reached = None;
        for _ in (0..MOST_SHORTENINGS).take_while(|_| promise < 0.0) {
            copy(trial, position);
            add_scaled(trial, length, direction);
            budget = budget.saturating_sub(1);
            let tried = function(trial, trial_slope)?;
            if tried <= value + SUFFICIENT * length * promise {
                reached = Some(tried);
                break;
            }
            // Backtrack to the minimum of the parabola through both values and the slope, by a factor of 0.1 to 0.5.
            length *= (-0.5 * length * promise / (tried - value - length * promise)).clamped(0.1, 0.5);
        }
        let Some(reached) = reached else { break };
        direction.iter_mut().for_each(|step| *step = vector::scale(*step, length));
        slope.iter_mut().zip(&*trial_slope).for_each(|(old, &new)| *old = vector::sub(new, *old));
        history.remember(guess, direction, slope);
        core::mem::swap(&mut slope, &mut trial_slope);
        copy(position, trial);
        stalls = if value - reached < STALLED * value { stalls + 1 } else { 0 };
        value = reached;
    }
    Ok(())
}
