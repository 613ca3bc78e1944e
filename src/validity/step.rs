//! How far an element may move along a straight path before it stops being valid.
//!
//! The columns of J are linear in time, so det J is cubic in it (quadratic in the plane), and time is a fourth axis
//! of the same subdivision. The rounding error grows with the motion, so a large motion is taken in windows, within
//! each of which the columns grow by a bounded factor.

use super::columns::{Columns, Sizes, add_scaled};
use super::determinant::{self, WORKING_EXPONENT};
use super::verdict::{self, Band, Verdict};
use crate::element::{Blueprint, Element, Points, with_kind};
use crate::math::bernstein::{self, Cell, Net};
use crate::math::scaling::Scale;
use crate::math::search::{self, Goal, Ruling, search};
use crate::math::{Float, Real};
use crate::{Error, Options};

/// Windows grow geometrically, so this many cover a motion of 2^120 times the element.
const MAX_WINDOWS: usize = 64;

/// A step that is proved safe.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Step<T> {
    /// nodes + s * motion is valid for every s from 0 to this, which is at most 1.
    pub fraction: T,
    /// Whether it is 1 or within the tolerance of the first failure. If not, the budget ran out; it is safe all the
    /// same.
    pub converged: bool,
}

/// Looks for the first time at which det J reaches the band.
struct FirstFailure<T> {
    band: Band<T>,
    /// The window's start and length.
    window: (T, T),
    /// The earliest time known to fail.
    failure: T,
    /// The fraction of `failure` up to which validity must be proved.
    keep: T,
    /// The earliest time of a box that was abandoned.
    unproved: T,
}

impl<T: Float> FirstFailure<T> {
    fn time(&self, fraction: T) -> T {
        self.window.0 + fraction * self.window.1
    }

    fn fails<N: Net<T>>(&self, net: &N, slice: usize) -> bool {
        bernstein::least_corner(net, slice).0 <= self.band.near
    }
}

impl<T: Float, N: Net<T>> Goal<T, N> for FirstFailure<T> {
    fn assess(&mut self, net: &N, cell: &Cell<T>) -> Ruling<T> {
        let (start, end) = (self.time(cell.low[3]), self.time(cell.low[3] + cell.width[3]));
        for (slice, time) in [(0, start), (3, end)] {
            if time < self.failure && self.fails(net, slice) {
                self.failure = time;
            }
        }
        let least = bernstein::least(net.flat());
        if start >= self.failure * self.keep || least > self.band.clear { Ruling::Settled } else { Ruling::Open(least) }
    }

    fn axis(&self, net: &N, _: &Cell<T>) -> usize {
        if self.fails(net, 3) { 3 } else { bernstein::most_bent_axis(net) }
    }

    fn abandon(&mut self, _: &N, cell: &Cell<T>) {
        self.unproved = self.unproved.lesser(self.time(cell.low[3]));
    }
}

/// The coefficients in space and time. Slice k is the mean of the determinants that take k columns from the end.
#[inline(never)]
fn sweep<K: Blueprint, T: Float>(nodes: &Columns<K, T>, motion: &Columns<K, T>, times: [T; 2], net: &mut K::Det<T, 4>) {
    // Both are filled in place: a copy would take kilobytes of stack.
    let mut ends = [nodes.controls; 2];
    for (controls, time) in ends.iter_mut().zip(times) {
        for (column, change) in controls.iter_mut().zip(&motion.controls) {
            add_scaled(column.as_mut(), change.as_ref(), time);
        }
    }
    net.flat_mut().fill(T::ZERO);
    let mut term = K::Det::<T, 1>::uniform(T::ZERO);
    for choice in 0..8usize {
        determinant::product::<K, T>(core::array::from_fn(|axis| &ends[choice >> axis & 1][axis]), &mut term);
        determinant::spread_over_cube::<K, T>(&mut term);
        let slice = choice.count_ones() as usize;
        let share = if matches!(slice, 0 | 3) { T::ONE } else { T::ONE / T::of(3.0) };
        for (sum, &value) in net.flat_mut().iter_mut().skip(slice * term.flat().len()).zip(term.flat()) {
            *sum = *sum + share * value;
        }
    }
}

/// The columns of the nodes and of the motion, at one scale.
#[inline(never)]
fn set_columns<K: Blueprint, T: Float>(
    fields: [&Points<K, T>; 2],
    columns: &mut [Columns<K, T>; 2],
) -> Result<(), Error> {
    let scale = Scale::of(fields.iter().flat_map(|field| field.as_ref().as_flattened()), WORKING_EXPONENT)?;
    for (field, columns) in fields.into_iter().zip(columns) {
        let mut scaled = *field;
        scale.apply_to(scaled.as_mut().as_flattened_mut());
        columns.set(&scaled);
    }
    Ok(())
}

/// Fills the net for the window from `start`, and returns its end and sizes that hold throughout. The columns are made
/// anew each time so that they are off the stack during the search.
#[inline(never)]
fn next_window<K: Blueprint, T: Float>(
    fields: [&Points<K, T>; 2],
    start: T,
    horizon: T,
    net: &mut K::Det<T, 4>,
) -> Result<(T, Sizes<T>), Error> {
    let mut columns = [Columns::<K, T>::empty(), Columns::empty()];
    set_columns(fields, &mut columns)?;
    let [nodes, motion] = &columns;
    let doubling = (0..K::DIMENSION).map(|axis| nodes.sizes.lengths[axis] / motion.sizes.lengths[axis]);
    let end = (T::of(4.0) * (start + doubling.fold(T::ONE, T::lesser))).lesser(horizon);
    sweep(nodes, motion, [start, end], net);
    Ok((end, nodes.sizes.plus(K::DIMENSION, motion.sizes, end)))
}

/// The safe step up to `horizon` of an element that is valid at the start.
#[inline(never)]
fn advance<K: Blueprint, T: Float>(
    fields: [&Points<K, T>; 2],
    horizon: T,
    options: &Options<T>,
) -> Result<Step<T>, Error> {
    // Half of the tolerance goes to the search, and most of the rest to a margin for the caller's own rounding.
    let tolerance = options.step_tolerance.greater(T::UNIT.root());
    let (keep, retreat) = (T::ONE - tolerance * T::HALF, T::ONE - tolerance * T::of(0.25));
    let mut net = K::Det::<T, 4>::uniform(T::ZERO);
    let mut start = T::ZERO;
    for _ in 0..MAX_WINDOWS {
        let (end, sizes) = next_window::<K, T>(fields, start, horizon, &mut net)?;
        // Advancing rounds three columns twice, the mean of determinants takes 4 roundings, and time is searched too.
        let extra = const { 10.0 + search::error_gain([1, 1, 1, 4]) };
        let band = Band::new(&sizes, options.zero_band, determinant::error_bound::<K, T>(&sizes, extra));
        let mut goal = FirstFailure { band, window: (start, end - start), failure: T::MAX, keep, unproved: T::MAX };
        search(&net, options.budget, &mut goal);
        let proved = goal.unproved.lesser(goal.failure * keep);
        if proved <= end {
            return Ok(Step { fraction: proved * retreat, converged: goal.unproved >= goal.failure * keep });
        }
        if end == horizon {
            return Ok(Step { fraction: horizon, converged: true });
        }
        start = end;
    }
    Ok(Step { fraction: start, converged: false })
}

/// The safe step, looking no further than `horizon`.
pub fn safe_step<K: Blueprint, T: Float>(
    nodes: &Points<K, T>,
    motion: &Points<K, T>,
    horizon: T,
    options: &Options<T>,
) -> Result<Step<T>, Error> {
    match verdict::prove::<K, T>(nodes, options).verdict {
        Verdict::Valid => advance::<K, T>([nodes, motion], horizon, options),
        Verdict::BadInput => Err(Error::BadInput),
        Verdict::Undecided => Err(Error::Undecided),
        _ => Err(Error::NotValid),
    }
}

impl<T: Real, const N: usize, const D: usize> Element<T, N, D> {
    /// How much of `motion` the nodes can take with the element proved valid all the way.
    ///
    /// If it is not proved valid at the start, returns [`Error::NotValid`] or [`Error::Undecided`].
    pub fn safe_step(&self, motion: &[[T; D]; N], options: &Options<T>) -> Result<Step<T>, Error> {
        let motion = Self::new(*motion);
        with_kind!(Self::KIND, K => safe_step::<K, T>(&self.points::<K>(), &motion.points::<K>(), T::ONE, options))
    }
}
