//! Tensor-product Bernstein forms on the unit box, in up to four variables.
//!
//! A polynomial lies between its least and greatest coefficient, and equals its corner coefficients at the
//! corners. On a smaller box the coefficients close in on the values as the square of the width.

use super::{Float, Row};

/// The most coefficients along one axis: det J of a quadratic hexahedron has degree 5.
const MAX_COUNT: usize = 6;

/// A box within the unit box.
#[derive(Clone, Copy)]
pub struct Cell<T> {
    pub low: [T; 4],
    pub width: [T; 4],
}

impl<T: Float> Cell<T> {
    pub const WHOLE: Self = Self { low: [T::ZERO; 4], width: [T::ONE; 4] };

    /// The point at these fractions of the first three sides.
    pub fn point(&self, fractions: [T; 3]) -> [T; 3] {
        core::array::from_fn(|axis| self.low[axis] + fractions[axis] * self.width[axis])
    }

    /// The corner whose bit `axis` is set where it lies at the upper end.
    pub fn corner(&self, bits: usize) -> [T; 3] {
        self.point(core::array::from_fn(|axis| if bits >> axis & 1 == 1 { T::ONE } else { T::ZERO }))
    }
}

/// The coefficients, with axis 0 varying fastest. The last axis is time, or holds the components of a vector.
pub trait Net<V: Copy>: Copy {
    const COUNTS: [usize; 4];
    const STRIDES: [usize; 4] = {
        let [a, b, c, _] = Self::COUNTS;
        [1, a, a * b, a * b * c]
    };

    fn uniform(value: V) -> Self;
    fn flat(&self) -> &[V];
    fn flat_mut(&mut self) -> &mut [V];

    /// A coefficient by its flat index, where an index past the end means the last.
    #[inline(always)]
    fn item(&self, index: usize) -> V {
        self.flat()[index.min(self.flat().len() - 1)]
    }

    #[inline(always)]
    fn item_mut(&mut self, index: usize) -> &mut V {
        let flat = self.flat_mut();
        &mut flat[index.min(flat.len() - 1)]
    }

    #[inline(always)]
    fn corner_index(bits: usize) -> usize {
        let mut index = 0;
        for axis in 0..4 {
            index += (bits >> axis & 1) * (Self::COUNTS[axis] - 1) * Self::STRIDES[axis];
        }
        index
    }
}

impl<V: Copy, const A: usize, const B: usize, const C: usize, const M: usize> Net<V> for [[[[V; A]; B]; C]; M] {
    const COUNTS: [usize; 4] = [A, B, C, M];

    #[inline(always)]
    fn uniform(value: V) -> Self {
        [[[[value; A]; B]; C]; M]
    }

    #[inline(always)]
    fn flat(&self) -> &[V] {
        self.as_flattened().as_flattened().as_flattened()
    }

    #[inline(always)]
    fn flat_mut(&mut self) -> &mut [V] {
        self.as_flattened_mut().as_flattened_mut().as_flattened_mut()
    }
}

/// Calls `visit` with the flat index at which each line along the axis starts.
#[inline(always)]
fn for_each_line<T: Float, N: Net<T>>(axis: usize, mut visit: impl FnMut(usize)) {
    let (count, stride) = (N::COUNTS.at(axis), N::STRIDES.at(axis));
    if count > 1 {
        for block in 0..N::STRIDES[3] * N::COUNTS[3] / (count * stride).max(1) {
            for offset in 0..stride {
                visit(block * count * stride + offset);
            }
        }
    }
}

#[inline(always)]
fn read_line<T: Float, N: Net<T>>(net: &N, axis: usize, start: usize) -> [T; MAX_COUNT] {
    let mut line = [T::ZERO; MAX_COUNT];
    for (k, value) in line.iter_mut().enumerate().take(N::COUNTS.at(axis)) {
        *value = net.item(start + k * N::STRIDES.at(axis));
    }
    line
}

/// Runs the body with `$axis` as a constant, so that its loops have constant strides.
macro_rules! with_constant_axis {
    ($axis:ident, $body:expr) => {
        with_constant_axis!(@arms $axis, $body, 0 1 2 3)
    };
    (@arms $axis:ident, $body:expr, $($n:literal)*) => {
        match $axis {
            $($n => {
                let $axis: usize = $n;
                $body
            })*
            _ => {}
        }
    };
}

type Matrix<T> = [[T; MAX_COUNT]; MAX_COUNT];

fn transform_lines<T: Float, const COUNT: usize>(values: &mut [T], stride: usize, matrix: &Matrix<T>) {
    for block in values.chunks_exact_mut((COUNT * stride).max(1)) {
        for offset in 0..stride {
            let line: [T; COUNT] = core::array::from_fn(|k| block.get(offset + k * stride).copied().unwrap_or(T::ZERO));
            for (k, row) in matrix.iter().enumerate().take(COUNT) {
                let sum = row.iter().zip(line).skip(1).fold(row[0] * line[0], |sum, (&m, b)| sum + m * b);
                block.get_mut(offset + k * stride).into_iter().for_each(|value| *value = sum);
            }
        }
    }
}

/// Replaces each line of `count` values, `stride` apart, by the matrix times it. One copy serves every net.
#[inline(never)]
pub fn transform<T: Float>(values: &mut [T], count: usize, stride: usize, matrix: &Matrix<T>) {
    match count {
        2 => transform_lines::<T, 2>(values, stride, matrix),
        3 => transform_lines::<T, 3>(values, stride, matrix),
        4 => transform_lines::<T, 4>(values, stride, matrix),
        5 => transform_lines::<T, 5>(values, stride, matrix),
        6 => transform_lines::<T, 6>(values, stride, matrix),
        _ => {}
    }
}

/// Turns the coefficients on the unit box into those on `cell`.
///
/// Coefficient k is the blossom at n - k copies of the lower end and k of the upper. Its weights are
/// non-negative, sum to 1 and take 2n roundings, and applying them takes n + 1: an axis of degree n errs by at
/// most (3n + 1) u times the greatest coefficient.
#[inline(never)]
pub fn restrict<T: Float>(values: &mut [T], counts: [usize; 4], cell: &Cell<T>) {
    let mut stride = 1;
    for (axis, count) in counts.into_iter().enumerate() {
        let step = stride;
        stride *= count;
        if cell.width[axis] == T::ONE {
            continue;
        }
        let (degree, low) = (count - 1, cell.low[axis]);
        let mut matrix = [[T::ZERO; MAX_COUNT]; MAX_COUNT];
        for (k, weights) in matrix.iter_mut().enumerate().take(degree + 1) {
            weights[0] = T::ONE;
            for factor in 0..degree {
                let t = if factor < k { low + cell.width[axis] } else { low };
                let mut previous = T::ZERO;
                for weight in weights.iter_mut() {
                    (*weight, previous) = (*weight * (T::ONE - t) + previous * t, *weight);
                }
            }
        }
        transform(values, count, step, &matrix);
    }
}

/// Leaves the lower half along the axis in `lower` and writes the upper. Degree n errs by n u times the
/// greatest coefficient.
#[inline(never)]
pub fn halve<T: Float, N: Net<T>>(lower: &mut N, upper: &mut N, axis: usize) {
    if N::COUNTS.at(axis) == 1 {
        *upper = *lower;
    }
    with_constant_axis!(
        axis,
        for_each_line::<T, N>(axis, |start| {
            let (degree, stride) = (N::COUNTS[axis] - 1, N::STRIDES[axis]);
            let mut line = read_line(lower, axis, start);
            for level in 0..degree + 1 {
                *lower.item_mut(start + level * stride) = line[0];
                *upper.item_mut(start + (degree - level) * stride) = line.at(degree - level);
                for k in 0..MAX_COUNT - 1 {
                    line[k] = (line[k] + line[k + 1]) * T::HALF;
                }
            }
        })
    );
}

/// The sum over all lines along an axis of the squared differences of the given order, 1 or 2.
#[inline(always)]
fn variation<T: Float, N: Net<T>>(net: &N, axis: usize, order: usize) -> T {
    let mut sums = [T::ZERO; MAX_COUNT];
    for_each_line::<T, N>(
        axis,
        #[inline(always)]
        |start| {
            let line = read_line(net, axis, start);
            for k in order..N::COUNTS.at(axis) {
                let step = line.at(k) - line.at(k - 1);
                let difference = if order == 1 { step } else { step - (line.at(k - 1) - line.at(k - order)) };
                *sums.at_mut(k) = sums.at(k) + difference * difference;
            }
        },
    );
    sums.into_iter().fold(T::ZERO, |total, sum| total + sum)
}

/// The position and value of the greatest, and the first of equals.
#[inline(always)]
pub fn greatest<T: Float>(values: impl IntoIterator<Item = T>) -> (usize, T) {
    values.into_iter().enumerate().fold((0, -T::MAX), |best, next| if next.1 > best.1 { next } else { best })
}

/// The axis along which the coefficients bend most. Only bending keeps them away from the values.
#[inline(never)]
pub fn most_bent_axis<T: Float, N: Net<T>>(net: &N) -> usize {
    greatest([variation(net, 0, 2), variation(net, 1, 2), variation(net, 2, 2), variation(net, 3, 2)]).0
}

/// The axis along which a net of points is longest.
#[inline(never)]
pub fn longest_axis<T: Float, N: Net<T>>(net: &N) -> usize {
    greatest([variation(net, 0, 1), variation(net, 1, 1), variation(net, 2, 1)]).0
}

#[inline]
pub fn least<T: Float>(values: &[T]) -> T {
    // Four running minima do not wait on one another.
    let (fours, rest) = values.as_chunks::<4>();
    let mut minima = [T::MAX; 4];
    for four in fours {
        minima = core::array::from_fn(|k| minima[k].lesser(four[k]));
    }
    minima.iter().chain(rest).fold(T::MAX, |least, &value| least.lesser(value))
}

/// The least value at a corner of one slice along the last axis, and that corner's bits.
#[inline]
pub fn least_corner<T: Float, N: Net<T>>(net: &N, slice: usize) -> (T, usize) {
    let (bits, negated) = greatest((0..8).map(|bits| -net.item(slice * N::STRIDES[3] + N::corner_index(bits))));
    (-negated, bits)
}

pub fn negate<T: Float, N: Net<T>>(net: &mut N) {
    for value in net.flat_mut() {
        *value = -*value;
    }
}
