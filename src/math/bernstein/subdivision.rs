//! The coefficients of a form on a part of its box.

use super::{Cell, Counts, strides};
use crate::math::{Float, Row, Slice, copy};

/// Lines this short fit in registers. det J of a quadratic hexahedron has them.
const SHORT: usize = 6;

pub type Matrix<T> = [[T; SHORT]; SHORT];

/// Evaluates the body with a short count as the constant `N`.
macro_rules! with_short_count {
    ($count:expr, $body:expr) => {
        with_short_count!(@arms $count, $body, 2 3 4 5 6)
    };
    (@arms $count:expr, $body:expr, $($n:literal)*) => {
        match $count {
            $($n => $body(Count::<$n>),)*
            _ => {}
        }
    };
}

struct Count<const N: usize>;

/// The N rows of a block, each `stride` long.
#[inline(always)]
fn rows<T, const N: usize>(mut block: &mut [T], stride: usize) -> [&mut [T]; N] {
    core::array::from_fn(|_| {
        let row;
        (row, block) = core::mem::take(&mut block).split_at_mut_checked(stride).unwrap_or_default();
        row
    })
}

#[inline(always)]
fn transform_short<T: Float, const N: usize>(_: Count<N>, values: &mut [T], stride: usize, matrix: &Matrix<T>) {
    let times = |line: [T; N]| -> [T; N] {
        core::array::from_fn(|k| (1..N).fold(matrix[k][0] * line[0], |sum, j| sum + matrix[k][j] * line[j]))
    };
    if stride == 1 && T::FAVOURS_SPEED {
        return values.as_chunks_mut().0.iter_mut().for_each(|line| *line = times(*line));
    }
    for block in values.chunks_exact_mut((N * stride).max(1)) {
        let mut rows = rows::<T, N>(block, stride);
        for offset in 0..stride {
            let line = times(core::array::from_fn(|k| rows[k].read(offset)));
            rows.iter_mut().zip(line).for_each(|(row, value)| row.write(offset, value));
        }
    }
}

/// Replaces each short line of `count` values, `stride` apart, by the matrix times it.
#[inline(never)]
pub fn transform<T: Float>(values: &mut [T], count: usize, stride: usize, matrix: &Matrix<T>) {
    with_short_count!(count, |count| transform_short(count, values, stride, matrix));
}

/// One level of de Casteljau's algorithm: each value moves a fraction of the way to the one `stride` after it.
#[inline(always)]
fn blend_upward<T: Float>(block: &mut [T], stride: usize, blend: impl Fn(T, T) -> T) {
    let cells = core::cell::Cell::from_mut(block).as_slice_of_cells();
    cells.iter().zip(cells.get(stride..).unwrap_or_default()).for_each(|(a, b)| a.set(blend(a.get(), b.get())));
}

/// Two passes of de Casteljau's algorithm, each of n levels that round three times. The second's parameter is rounded
/// too, which moves a value by 2n u.
fn restrict_long<T: Float>(block: &mut [T], count: usize, stride: usize, low: T, width: T) {
    for level in (2..count + 1).rev().filter(|_| low > T::ZERO) {
        blend_upward(block.part_mut(0, level * stride), stride, |a, b| a * (T::ONE - low) + b * low);
    }
    let t = width / (T::ONE - low);
    for level in (0..count - 1).filter(|_| t < T::ONE) {
        let cells = core::cell::Cell::from_mut(block.part_mut(level * stride, (count - level) * stride));
        let cells = cells.as_slice_of_cells();
        for (a, b) in cells.iter().zip(cells.get(stride..).unwrap_or_default()).rev() {
            b.set(a.get() * (T::ONE - t) + b.get() * t);
        }
    }
}

/// What `restrict` adds to the error along one axis, in units of u times the greatest coefficient.
pub const fn restriction_gain(count: usize) -> usize {
    if count <= SHORT { 3 * (count - 1) + 1 } else { 8 * count }
}

/// Turns the coefficients on the unit box into those on `cell`.
///
/// Coefficient k is the blossom at n - k copies of the lower end and k of the upper. Its weights are non-negative,
/// sum to 1 and take 2n roundings, and applying them takes n + 1.
#[inline(never)]
pub fn restrict<T: Float>(values: &mut [T], counts: Counts, cell: &Cell<T>) {
    for (axis, &width) in cell.width.iter().enumerate().filter(|(_, width)| **width < T::ONE) {
        let count = counts.at(axis);
        let stride = strides(counts).at(axis);
        let low = cell.low.at(axis);
        if cfg!(feature = "lagrange") && count > SHORT {
            let blocks = values.chunks_exact_mut((count * stride).max(1));
            blocks.for_each(|block| restrict_long(block, count, stride, low, width));
            continue;
        }
        let mut matrix = [[T::ZERO; SHORT]; SHORT];
        for (k, weights) in matrix.iter_mut().enumerate().take(count) {
            weights[0] = T::ONE;
            for factor in 1..count {
                let t = if factor <= k { low + width } else { low };
                let mut previous = T::ZERO;
                for weight in weights.iter_mut() {
                    (*weight, previous) = (*weight * (T::ONE - t) + previous * t, *weight);
                }
            }
        }
        transform(values, count, stride, &matrix);
    }
}

#[inline(always)]
fn halve_short<T: Float, const N: usize>(_: Count<N>, lower: &mut [T], upper: &mut [T], stride: usize) {
    let halves = |mut line: [T; N]| {
        let mut low = line;
        for (level, low) in low.iter_mut().enumerate().skip(1) {
            (0..N - level).for_each(|k| *line.at_mut(k) = (line.at(k) + line.at(k + 1)) * T::HALF);
            *low = line[0];
        }
        (low, line)
    };
    if stride == 1 {
        let lines = lower.as_chunks_mut().0.iter_mut().zip(upper.as_chunks_mut().0);
        return lines.for_each(|(lower, upper)| (*lower, *upper) = halves(*lower));
    }
    let size = (N * stride).max(1);
    for (lower, upper) in lower.chunks_exact_mut(size).zip(upper.chunks_exact_mut(size)) {
        let (lower, upper) = (rows::<T, N>(lower, stride), rows::<T, N>(upper, stride));
        for offset in 0..stride {
            let (low, high) = halves(core::array::from_fn(|k| lower[k.min(N - 1)].read(offset)));
            for k in 0..N {
                lower[k].write(offset, low[k]);
                upper[k].write(offset, high[k]);
            }
        }
    }
}

/// Leaves the lower half along the axis in `lower` and writes the upper. Degree n errs by n u times the greatest
/// coefficient.
#[inline(never)]
pub fn halve<T: Float>(lower: &mut [T], upper: &mut [T], counts: Counts, axis: usize) {
    let count = counts.at(axis);
    let stride = strides(counts).at(axis);
    if T::FAVOURS_SPEED && (2..=SHORT).contains(&count) {
        return with_short_count!(count, |count| halve_short(count, lower, upper, stride));
    }
    copy(upper, lower);
    let size = (count * stride).max(1);
    for (lower, upper) in lower.chunks_exact_mut(size).zip(upper.chunks_exact_mut(size)) {
        for level in 1..count {
            blend_upward(upper.part_mut(0, (count + 1 - level) * stride), stride, |a, b| (a + b) * T::HALF);
            copy(lower.part_mut(level * stride, stride), upper);
        }
    }
}
