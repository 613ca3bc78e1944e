//! Depth-first subdivision of a Bernstein form, on an explicit stack and under a budget.
//!
//! The stack holds only the path to the current box. Going down halves the coefficients in place; coming back
//! up recomputes them from the root, as does every `FRESH_EVERY`th halving, so rounding errors do not grow with
//! the depth.

use super::bernstein::{self, Cell, Net};
use super::{Float, Row};
use heapless::Vec;

const FRESH_EVERY: u32 = 6;
/// Four axes, each halved down to `Float::FINEST`.
const MAX_DEPTH: usize = 4 * 48;

/// A bound on the error that the search adds to a coefficient, in units of u times the greatest at the root.
pub const fn error_gain(counts: [usize; 4]) -> f32 {
    let (mut restriction, mut highest, mut axis) = (0, 0, 0);
    while axis < 4 {
        let degree = counts[axis] - 1;
        restriction += 3 * degree + 1;
        highest = if degree > highest { degree } else { highest };
        axis += 1;
    }
    (restriction + FRESH_EVERY as usize * highest) as f32
}

pub enum Ruling<T> {
    /// Nothing more is to be learnt from this box.
    Settled,
    /// The box must be split. Of two halves, the one with the lower number goes first.
    Open(T),
    /// The search has its answer.
    Stop,
}

/// What a search is for.
pub trait Goal<T: Float, N: Net<T>> {
    /// Judges a box. One that was left open may be judged again later.
    fn assess(&mut self, net: &N, cell: &Cell<T>) -> Ruling<T>;

    fn axis(&self, net: &N, _cell: &Cell<T>) -> usize {
        bernstein::most_bent_axis(net)
    }

    /// Takes note of an open box that cannot be split.
    fn abandon(&mut self, _net: &N, _cell: &Cell<T>) {}
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// Every box was settled.
    Exhausted,
    Stopped,
    /// The budget or the precision ran out with boxes still open.
    Unfinished,
}

#[derive(Clone, Copy)]
struct Turn {
    axis: u8,
    upper: bool,
    other_is_open: bool,
}

fn half<T: Float>(mut cell: Cell<T>, axis: usize, upper: bool) -> Cell<T> {
    let width = cell.width.at(axis) * T::HALF;
    *cell.width.at_mut(axis) = width;
    if upper {
        *cell.low.at_mut(axis) = cell.low.at(axis) + width;
    }
    cell
}

/// Moves to the next box that was left open, or returns false if there is none.
fn backtrack<T: Float>(path: &mut Vec<Turn, MAX_DEPTH>, cell: &mut Cell<T>) -> bool {
    while let Some(turn) = path.pop() {
        let axis = usize::from(turn.axis);
        let width = cell.width.at(axis);
        *cell.width.at_mut(axis) = width + width;
        if turn.upper {
            *cell.low.at_mut(axis) = cell.low.at(axis) - width;
        }
        if turn.other_is_open {
            *cell = half(*cell, axis, !turn.upper);
            return path.push(Turn { upper: !turn.upper, other_is_open: false, ..turn }).is_ok();
        }
    }
    false
}

/// Subdivides until the goal stops it or no box is open, splitting at most `budget` boxes.
#[inline]
pub fn search<T: Float, N: Net<T>>(root: &N, budget: u32, goal: &mut impl Goal<T, N>) -> Outcome {
    match goal.assess(root, &Cell::WHOLE) {
        Ruling::Settled => Outcome::Exhausted,
        Ruling::Stop => Outcome::Stopped,
        Ruling::Open(_) => subdivide(root, budget, goal),
    }
}

#[inline(never)]
fn subdivide<T: Float, N: Net<T>>(root: &N, mut budget: u32, goal: &mut impl Goal<T, N>) -> Outcome {
    let (mut first, mut second) = (*root, *root);
    let (mut net, mut spare) = (&mut first, &mut second);
    let (mut path, mut cell) = (Vec::new(), Cell::WHOLE);
    let (mut halvings, mut outcome) = (0, Outcome::Exhausted);
    // Each pass starts on an open box, and either spends budget or pops the path.
    loop {
        let axis = goal.axis(net, &cell);
        let mut open = false;
        if budget == 0 || cell.width.at(axis) <= T::FINEST || path.is_full() {
            goal.abandon(net, &cell);
            outcome = Outcome::Unfinished;
        } else {
            budget -= 1;
            if halvings == FRESH_EVERY {
                (*net, halvings) = (*root, 0);
                bernstein::restrict(net.flat_mut(), N::COUNTS, &cell);
            }
            halvings += 1;
            bernstein::halve(net, spare, axis);
            let mut ranks = [None; 2];
            for (upper, piece) in [(false, &*net), (true, &*spare)] {
                match goal.assess(piece, &half(cell, axis, upper)) {
                    Ruling::Settled => {}
                    Ruling::Open(rank) => ranks[usize::from(upper)] = Some(rank),
                    Ruling::Stop => return Outcome::Stopped,
                }
            }
            if ranks != [None; 2] {
                let upper = ranks[1].is_some_and(|above| ranks[0].is_none_or(|below| above < below));
                if upper {
                    core::mem::swap(&mut net, &mut spare);
                }
                cell = half(cell, axis, upper);
                open = path.push(Turn { axis: axis as u8, upper, other_is_open: !ranks.contains(&None) }).is_ok();
            }
        }
        while !open {
            if !backtrack(&mut path, &mut cell) {
                return outcome;
            }
            (*net, halvings) = (*root, 0);
            bernstein::restrict(net.flat_mut(), N::COUNTS, &cell);
            match goal.assess(net, &cell) {
                Ruling::Settled => {}
                Ruling::Open(_) => open = true,
                Ruling::Stop => return Outcome::Stopped,
            }
        }
    }
}
