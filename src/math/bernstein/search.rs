//! Depth-first subdivision of a Bernstein form, on an explicit stack and under a budget.
//!
//! The stack holds only the path to the current box. Going down halves the coefficients in place; coming back
//! up recomputes them from the root, as does every `FRESH_EVERY`th halving, so rounding errors do not grow with
//! the depth.

use super::subdivision::{halve, restrict, restriction_gain};
use super::{Cell, Counts, Form, Net};
use crate::Error;
use crate::math::{Arena, Float, Row, copy};
use heapless::Vec;

const FRESH_EVERY: u32 = 6;
/// Four axes, each halved down to `Float::FINEST`.
const MAX_DEPTH: usize = 4 * 48;

/// A bound on the error that the search adds to a coefficient, in units of u times the greatest at the root.
pub const fn error_gain(counts: Counts) -> f32 {
    let mut restriction = 0;
    let mut highest = 0;
    let mut axis = 0;
    while axis < 4 {
        let degree = counts[axis] - 1;
        restriction += restriction_gain(counts[axis]);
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
pub trait Goal<T: Float> {
    /// Judges a box. One that was left open may be judged again later.
    fn assess(&mut self, form: Form<T>, cell: &Cell<T>) -> Ruling<T>;

    fn axis(&self, form: Form<T>) -> usize {
        form.most_bent_axis(4)
    }

    /// Takes note of an open box that cannot be split.
    fn abandon(&mut self, _form: Form<T>, _cell: &Cell<T>) {}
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

/// Subdivides until the goal stops it or no box is open. Each split is taken from the `budget`, and `spare` has room for
/// the root twice.
#[inline(never)]
pub fn search<T: Float>(root: Form<T>, spare: [&mut [T]; 2], budget: &mut u32, goal: &mut dyn Goal<T>) -> Outcome {
    match goal.assess(root, &Cell::WHOLE) {
        Ruling::Settled => Outcome::Exhausted,
        Ruling::Stop => Outcome::Stopped,
        Ruling::Open(_) => subdivide(root, spare, budget, goal),
    }
}

/// Where a search gets its two spare nets.
pub trait Spare<T> {
    fn lend_nets<R>(self, len: usize, work: impl FnMut([&mut [T]; 2]) -> R) -> Result<R, Error>;
}

impl<T: Float> Spare<T> for Arena<'_> {
    #[inline(always)]
    fn lend_nets<R>(mut self, len: usize, mut work: impl FnMut([&mut [T]; 2]) -> R) -> Result<R, Error> {
        Ok(work([self.take(len)?, self.take(len)?]))
    }
}

/// Work on two nets.
pub type NetWork<'a, T> = &'a mut dyn FnMut([&mut [T]; 2]);

/// Two nets on the stack, which are cleared only if a search begins.
#[derive(Clone, Copy)]
pub struct OnStack<T>(fn(NetWork<T>));

impl<T: Float> OnStack<T> {
    pub fn of<N: Net<T>>() -> Self {
        Self(|work| {
            let [first, second] = &mut [N::uniform(T::ZERO); 2];
            work([first.flat_mut(), second.flat_mut()]);
        })
    }
}

impl<T: Float> Spare<T> for OnStack<T> {
    #[inline(always)]
    fn lend_nets<R>(self, len: usize, mut work: impl FnMut([&mut [T]; 2]) -> R) -> Result<R, Error> {
        let mut result = None;
        self.0(&mut |nets| result = (nets[0].len() == len).then(|| work(nets)));
        result.ok_or(Error::BufferTooSmall)
    }
}

#[inline(always)]
fn subdivide<T: Float>(root: Form<T>, spare: [&mut [T]; 2], budget: &mut u32, goal: &mut dyn Goal<T>) -> Outcome {
    let [mut net, mut spare] = spare;
    let counts = root.counts;
    copy(net, root.values);
    let mut path = Vec::new();
    let mut cell = Cell::WHOLE;
    let mut halvings = 0;
    let mut outcome = Outcome::Exhausted;
    // Each pass starts on an open box, and either spends budget or pops the path.
    loop {
        let axis = goal.axis(Form { values: net, counts });
        let mut open = false;
        if *budget == 0 || cell.width.at(axis) <= T::FINEST || path.is_full() {
            goal.abandon(Form { values: net, counts }, &cell);
            outcome = Outcome::Unfinished;
        } else {
            *budget -= 1;
            if halvings == FRESH_EVERY {
                halvings = 0;
                copy(net, root.values);
                restrict(net, counts, &cell);
            }
            halvings += 1;
            halve(net, spare, counts, axis);
            let mut ranks = [None; 2];
            for (upper, values) in [(false, &*net), (true, &*spare)] {
                match goal.assess(Form { values, counts }, &half(cell, axis, upper)) {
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
            halvings = 0;
            copy(net, root.values);
            restrict(net, counts, &cell);
            match goal.assess(Form { values: net, counts }, &cell) {
                Ruling::Settled => {}
                Ruling::Open(_) => open = true,
                Ruling::Stop => return Outcome::Stopped,
            }
        }
    }
}
