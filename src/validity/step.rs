//! How far an element may move along a straight path before it stops being valid.
//!
//! The columns of J are linear in time, so det J is a polynomial in it, and time is a fourth axis of the same
//! subdivision. A shell's mean normal is quadratic in time, and is its third column.
//!
//! The zero band moves with the element. Over a window of time an extent lies under its chord, being convex, so the
//! product of the chords bounds the caller's part of the band, and is subtracted from det J. The error bound is that
//! of the window's larger end. Both are too wide inside the window, so a failure counts only if the element fails at
//! that instant by its own band. If it does not, the window shrinks.

use super::columns::Columns;
use super::determinant::{self, MARGIN, WORKING_EXPONENT};
use super::jacobian::Jacobian;
use super::verdict::{Band, Verdict, judge};
use crate::element::Geometry;
use crate::math::bernstein::search::{Goal, Ruling, search};
use crate::math::bernstein::{self, Cell, Form, binomial};
use crate::math::compensated::Compensated;
use crate::math::scaling::Scale;
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float, Lanes, Row, Slice};
use crate::{Error, Options};

/// Windows grow and shrink geometrically. A motion of 2^120 times the element takes 60.
const MAX_WINDOWS: usize = 400;
/// A finer tolerance than this is lost in the rounding of time.
const FINEST_TOLERANCE: f64 = 1e-12;
/// An instant fails within this many of its own error bounds, so a window whose bound is under twice that is fair.
const INSTANT_BAND: f64 = 5.0;
/// Three nets of the largest fixed kind, in four slices.
const STACK_DOUBLES: usize = 3 * 4 * 216;

/// A step that is proved safe.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Step<T> {
    /// nodes + s * motion is valid for every s from 0 to this, which is at most 1.
    pub fraction: T,
    /// Whether it is 1 or within the tolerance of the first failure. If not, the budget ran out or the tolerance is
    /// under 1e-12; it is safe all the same.
    pub converged: bool,
}

/// Looks for the first time at which a form comes within its error of zero.
struct FirstFailure {
    band: Band<f64>,
    window: [f64; 2],
    /// The earliest time seen to fail.
    failure: f64,
    /// The fraction of `failure` up to which validity must be proved.
    keep: f64,
    /// The earliest time of a box that was abandoned.
    unproved: f64,
}

impl FirstFailure {
    fn time(&self, fraction: f64) -> f64 {
        let [start, end] = self.window;
        if fraction < 1.0 { start + fraction * (end - start) } else { end }
    }

    fn fails(&self, form: Form<f64>, slice: usize) -> bool {
        form.least_corner(slice).0 <= self.band.near
    }
}

impl Goal<f64> for FirstFailure {
    fn assess(&mut self, form: Form<f64>, cell: &Cell<f64>) -> Ruling<f64> {
        let (start, end) = (self.time(cell.low[3]), self.time(cell.low[3] + cell.width[3]));
        for (slice, time) in [(0, start), (form.counts[3] - 1, end)] {
            if time < self.failure && self.fails(form, slice) {
                self.failure = time;
            }
        }
        let least = bernstein::least(form.values);
        if start >= self.failure * self.keep || least > self.band.clear { Ruling::Settled } else { Ruling::Open(least) }
    }

    fn axis(&self, form: Form<f64>) -> usize {
        if self.fails(form, form.counts[3] - 1) { 3 } else { form.most_bent_axis(4) }
    }

    fn abandon(&mut self, _: Form<f64>, cell: &Cell<f64>) {
        self.unproved = self.unproved.lesser(self.time(cell.low[3]));
    }
}

/// An element and its motion.
struct Path<'a> {
    jacobian: &'a Jacobian<'a>,
    element: &'a Geometry<'a>,
    motion: &'a [Vector<f64>],
    scale: Scale,
    options: &'a Options,
}

impl Path<'_> {
    /// The degree in time of the third column.
    fn third_degree(&self) -> usize {
        if self.element.is_shell() { 2 } else { self.jacobian.domain.dimension() - 2 }
    }

    fn slices(&self) -> usize {
        3 + self.third_degree()
    }

    /// The columns of position * nodes + time * motion.
    fn columns<'r>(&self, position: f64, time: f64, arena: &mut Arena<'r>) -> Result<Columns<'r>, Error> {
        // A node in twice the precision, and its difference from another, err by this times their terms.
        const NODE_ERROR: f64 = 8.0 * f64::UNIT * f64::UNIT;
        let terms = |index: usize| {
            [self.element.nodes, self.motion].map(|field| field.read(index).map(|x| self.scale.apply(x)))
        };
        let node = |index: usize| {
            let [node, motion] = terms(index);
            each!(c => Compensated::product(time, motion[c]) + Compensated::exactly(position * node[c]))
        };
        let mut columns = self.jacobian.columns(&node, arena)?;
        let sizes = (0..self.motion.len())
            .map(terms)
            .map(|[node, motion]| vector::norm_1(node) + time * vector::norm_1(motion));
        let error = NODE_ERROR * sizes.fold(0.0, f64::greater);
        columns.errors = vector::scale_add(self.jacobian.rule.sensitivities(), error, columns.errors);
        Ok(columns)
    }

    /// The time in which the motion makes some column twice as long, or 1.
    fn doubling_time(&self, mut arena: Arena) -> Result<f64, Error> {
        let (nodes, motion) = (self.columns(1.0, 0.0, &mut arena)?.sizes, self.columns(0.0, 1.0, &mut arena)?.sizes);
        Ok((0..3).map(|axis| nodes.lengths[axis] / motion.lengths[axis]).fold(1.0, f64::lesser))
    }

    /// A shell's mean normal between two ends, as the three control vectors of a quadratic in time.
    fn mean_normals(&self, ends: [&Columns; 2], mut arena: Arena) -> Result<[Vector<f64>; 3], Error> {
        let mut mean = |a: usize, b: usize| {
            self.jacobian.mean_normal([ends.at(a).controls[0], ends.at(b).controls[1]], arena.lend())
        };
        Ok([mean(0, 0)?, vector::scale(vector::add(mean(0, 1)?, mean(1, 0)?), 0.5), mean(1, 1)?])
    }

    /// Writes det J less the caller's band on the reference domain, in `slices` of time, and returns the error bound of
    /// a search. Slice k is a mean of the determinants whose columns' places in time add up to k. One slice is the
    /// instant at the start.
    #[inline(never)]
    fn sweep(&self, [start, end]: [f64; 2], slices: usize, net: &mut [f64], mut arena: Arena) -> Result<f64, Error> {
        // Four roundings in the mean of determinants, and as many in the band and in subtracting it.
        const ROUNDINGS: f64 = 16.0;
        let jacobian = self.jacobian;
        let third_degree = self.third_degree();
        let ends = [&self.columns(1.0, start, &mut arena)?, &self.columns(1.0, end, &mut arena)?];
        let mut lengths = each!(axis => ends[0].sizes.lengths[axis].greater(ends[1].sizes.lengths[axis]));
        let mut errors = each!(axis => ends[0].errors[axis].greater(ends[1].errors[axis]));
        let normals = self.element.is_shell().then(|| self.mean_normals(ends, arena.lend())).transpose()?;
        if let Some(normals) = normals {
            errors[2] = jacobian.mean_normal_error(lengths, errors);
            lengths[2] = normals.map(vector::norm).into_iter().fold(0.0, f64::greater);
        }
        let size = jacobian.det.box_len();
        let mut widest = 0.0;
        let term = arena.take(size)?;
        net.fill(0.0);
        for (a, b, c) in (0..4 * (third_degree + 1)).map(|choice| (choice & 1, choice >> 1 & 1, choice >> 2)) {
            if a + b + c >= slices {
                continue;
            }
            let normal = normals.map(|normals| [normals.at(c)]);
            let (third, extent) = match &normal {
                Some(normal) => (normal.as_slice(), vector::norm(normal[0]) + errors[2]),
                None => (&*ends.at(c).controls[2], ends.at(c).sizes.extents[2]),
            };
            jacobian.product([ends.at(a).controls[0], ends.at(b).controls[1], third], term, arena.lend())?;
            let widening = self.options.zero_band * ends.at(a).sizes.extents[0] * ends.at(b).sizes.extents[1] * extent;
            let share = binomial(third_degree, c) / binomial(self.slices() - 1, a + b + c);
            for (sum, value) in net.part_mut((a + b + c) * size, size).iter_mut().zip(&*term) {
                *sum += share * (value - widening);
            }
            widest = widening.greater(widest);
        }
        let gain = ROUNDINGS + f64::from(determinant::search_gain(jacobian.domain, jacobian.det.counts(self.slices())));
        Ok(jacobian.product_error(lengths, errors, gain) + f64::from(MARGIN) * gain * f64::UNIT * widest)
    }

    /// Whether the element is in its own band, or below it, at an instant.
    fn fails_at(&self, time: f64, mut arena: Arena) -> Result<bool, Error> {
        let Jacobian { domain, det, .. } = *self.jacobian;
        let net = arena.take(det.box_len())?;
        let error = self.sweep([time; 2], 1, net, arena.lend())?;
        let band = Band::new((INSTANT_BAND - 1.5) * error, error);
        let spare = [arena.take(net.len())?, arena.take(net.len())?];
        let (verdict, lowest) = judge(domain, net, det.counts(1), spare, band, self.options.budget);
        Ok(verdict != Verdict::Valid && lowest.value <= band.near)
    }

    fn search_window(
        &self,
        window: [f64; 2],
        keep: f64,
        budget: &mut u32,
        mut arena: Arena,
    ) -> Result<FirstFailure, Error> {
        let det = self.jacobian.det;
        let slices = self.slices();
        let counts = det.counts(slices);
        let values = arena.take(slices * det.box_len())?;
        let band = Band::new(0.0, self.sweep(window, slices, values, arena.lend())?);
        bernstein::spread_over_cube(values, counts, det.simplex_axes);
        let mut goal = FirstFailure { band, window, failure: f64::MAX, keep, unproved: f64::MAX };
        search(Form { values, counts }, [arena.take(values.len())?, arena.take(values.len())?], budget, &mut goal);
        Ok(goal)
    }
}

/// What a verdict at the start means for the step.
pub fn require_valid(verdict: Verdict) -> Result<(), Error> {
    match verdict {
        Verdict::Valid => Ok(()),
        Verdict::BadInput => Err(Error::BadInput),
        Verdict::Undecided => Err(Error::Undecided),
        Verdict::Skipped => Err(Error::Skipped),
        _ => Err(Error::NotValid),
    }
}

impl Geometry<'_> {
    /// The safe step, up to `horizon`, of an element that is valid at the start.
    pub fn advance(
        &self,
        motion: &[Vector<f64>],
        horizon: f64,
        options: &Options,
        arena: Arena,
    ) -> Result<Step<f64>, Error> {
        let scale = Scale::of(self.nodes.as_flattened().iter().chain(motion.as_flattened()), WORKING_EXPONENT)?;
        self.with_jacobian::<STACK_DOUBLES, _>(arena, |jacobian, arena| {
            Path { jacobian, element: self, motion, scale, options }.safe_step(horizon, arena)
        })
    }
}

impl Path<'_> {
    /// Searches window after window of time, until one holds a true failure.
    #[inline(never)]
    fn safe_step(&self, horizon: f64, mut arena: Arena) -> Result<Step<f64>, Error> {
        let options = self.options;
        // A quarter of the tolerance each goes to the search, to looking past a failure, and to the caller's rounding.
        let keep = 1.0 - 0.25 * options.step_tolerance.greater(FINEST_TOLERANCE);
        let stop = |proved: f64, is_tight: bool| {
            Ok(Step { fraction: proved * keep, converged: is_tight && options.step_tolerance >= FINEST_TOLERANCE })
        };
        let mut budget = options.budget;
        let mut start = 0.0;
        let mut end = (4.0 * self.doubling_time(arena.lend())?).lesser(horizon);
        for _ in 0..MAX_WINDOWS {
            let FirstFailure { failure, unproved, .. } =
                self.search_window([start, end], keep, &mut budget, arena.lend())?;
            if unproved < failure * keep {
                return stop(unproved, false);
            }
            if failure > end {
                if end == horizon {
                    return Ok(Step { fraction: horizon, converged: true });
                }
                (start, end) = (end, (end + 4.0 * (end - start)).lesser(horizon));
                continue;
            }
            let proved = start.greater(failure * keep);
            // A window that cannot shrink holds an element that collapses within the rounding of time.
            if end - start <= 16.0 * f64::UNIT * end
                || self.fails_at(failure, arena.lend())?
                || self.fails_at((failure / keep).lesser(horizon), arena.lend())?
            {
                return stop(proved, true);
            }
            let eighth = 0.125 * (end - proved);
            (start, end) = (proved, failure.clamped(proved + eighth, end - eighth));
        }
        stop(start, false)
    }
}
