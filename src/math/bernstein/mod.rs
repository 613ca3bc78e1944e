//! Tensor-product Bernstein forms on the unit box, in up to four variables.
//!
//! A polynomial lies between its least and greatest coefficient, and equals its corner coefficients at the
//! corners. On a smaller box the coefficients close in on the values as the square of the width. Every proof in the
//! library is a [`search`] of such boxes.

pub(crate) mod extension;
mod lattice;
pub(crate) mod search;
pub(crate) mod subdivision;

pub use lattice::Lattice;

use super::{Float, Row, Slice};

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

/// How many coefficients lie along each axis. Axis 0 varies fastest. The last is time, or holds the components of a
/// vector.
pub type Counts = [usize; 4];

#[inline(always)]
pub const fn strides([a, b, c, _]: Counts) -> [usize; 4] {
    [1, a, a * b, a * b * c]
}

/// The index of a corner of the first slice along the last axis.
#[inline(always)]
pub fn corner_index([a, b, c, _]: Counts, bits: usize) -> usize {
    (bits & 1) * (a - 1) + (bits >> 1 & 1) * (b - 1) * a + (bits >> 2 & 1) * (c - 1) * a * b
}

/// The coefficients of a form of any degree.
#[derive(Clone, Copy)]
pub struct Form<'a, T> {
    pub values: &'a [T],
    pub counts: Counts,
}

impl<'a, T: Float> Form<'a, T> {
    /// One slice along the last axis.
    #[inline(always)]
    pub fn slice(&self, index: usize) -> &'a [T] {
        let size = strides(self.counts)[3];
        self.values.part(index * size, size)
    }

    /// The least value at a corner of a slice, and that corner's bits.
    #[inline]
    pub fn least_corner(&self, slice: usize) -> (T, usize) {
        let values = self.slice(slice);
        let (bits, negated) = greatest((0..8).map(|bits| -values.read(corner_index(self.counts, bits))));
        (-negated, bits)
    }

    /// The sum over all lines along an axis of the squared differences of the given order, 1 or 2.
    fn variation<const ORDER: usize>(&self, axis: usize) -> T {
        let count = self.counts.at(axis);
        let stride = strides(self.counts).at(axis);
        let mut sum = T::ZERO;
        if count > ORDER {
            for block in self.values.chunks_exact((count * stride).max(1)) {
                let from = |shift: usize| block.get(shift * stride..).unwrap_or_default();
                let mut own = T::ZERO;
                for ((&a, &b), &c) in block.iter().zip(from(1)).zip(from(ORDER)) {
                    let difference = if ORDER == 1 { b - a } else { (c - b) - (b - a) };
                    own = own + difference * difference;
                }
                sum = sum + own;
            }
        }
        sum
    }

    /// Of the first `axes`, the one along which the coefficients bend most. Only bending keeps them from the values.
    #[inline(never)]
    pub fn most_bent_axis(&self, axes: usize) -> usize {
        greatest((0..axes).map(|axis| self.variation::<2>(axis))).0
    }

    /// The axis along which a net of points is longest.
    #[inline(never)]
    pub fn longest_axis(&self) -> usize {
        greatest((0..3).map(|axis| self.variation::<1>(axis))).0
    }
}

/// The coefficients of a form whose degrees are constants, as nested arrays.
pub trait Net<V: Copy>: Copy {
    const COUNTS: Counts;
    const STRIDES: [usize; 4] = strides(Self::COUNTS);

    fn uniform(value: V) -> Self;
    fn flat(&self) -> &[V];
    fn flat_mut(&mut self) -> &mut [V];

    #[inline(always)]
    fn form(&self) -> Form<'_, V> {
        Form { values: self.flat(), counts: Self::COUNTS }
    }

    /// A coefficient by its flat index, which is checked as a [`Row`]'s is.
    #[inline(always)]
    fn item(&self, index: usize) -> V {
        debug_assert!(index < self.flat().len());
        self.flat()[index.min(self.flat().len() - 1)]
    }

    #[inline(always)]
    fn item_mut(&mut self, index: usize) -> &mut V {
        let flat = self.flat_mut();
        debug_assert!(index < flat.len());
        &mut flat[index.min(flat.len() - 1)]
    }

    #[inline(always)]
    fn corner(&self, bits: usize) -> V {
        self.item(corner_index(Self::COUNTS, bits))
    }
}

impl<V: Copy, const A: usize, const B: usize, const C: usize, const M: usize> Net<V> for [[[[V; A]; B]; C]; M] {
    const COUNTS: Counts = [A, B, C, M];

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

/// The position and value of the greatest, and the first of equals.
#[inline(always)]
pub fn greatest<T: Float>(values: impl IntoIterator<Item = T>) -> (usize, T) {
    values.into_iter().enumerate().fold((0, -T::MAX), |best, next| if next.1 > best.1 { next } else { best })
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

pub fn greatest_magnitude<T: Float>(values: &[T]) -> T {
    values.iter().fold(T::ZERO, |most, value| most.greater(value.magnitude()))
}

pub fn negate<T: Float>(values: &mut [T]) {
    for value in values {
        *value = -*value;
    }
}

/// The `count` Bernstein polynomials and their slopes.
#[inline(always)]
pub fn polynomials<T: Float, const MOST: usize>(count: usize, t: T) -> [[T; MOST]; 2] {
    let (mut values, mut slopes) = ([T::ZERO; MOST], [T::ZERO; MOST]);
    *values.at_mut(0) = T::ONE;
    for degree in 1..count {
        let mut previous = T::ZERO;
        // Zipped, the arrays' own length would have this written out in full.
        for k in 0..degree + 1 {
            let value = values.at(k);
            *slopes.at_mut(k) = (previous - value) * T::of(degree as f32);
            (*values.at_mut(k), previous) = (value * (T::ONE - t) + previous * t, value);
        }
    }
    [values, slopes]
}

/// n choose k, which is exact for every n in use.
pub const fn binomial(n: usize, k: usize) -> f64 {
    let mut value = 1.0;
    let mut i = 0;
    while i < k {
        value = value * (n - i) as f64 / (i + 1) as f64;
        i += 1;
    }
    value
}

/// Rewrites a form on a simplex in the first axes as a form on the cube that collapses onto it.
///
/// B_ijk^n(x, y, z) = B_i^n(u) B_j^(n-i)(v) B_k^(n-i-j)(w), so each line only needs raising to degree n. A step of
/// raising errs by 9 u times the greatest coefficient.
#[inline(never)]
pub fn spread_over_cube<T: Float>(values: &mut [T], counts: Counts, simplex_axes: usize) {
    let n = counts[0] - 1;
    let strides = strides(counts);
    let mut raise = |start: usize, stride: usize, from: usize| {
        for degree in from..n {
            let mut previous = values.read(start);
            let share = T::ONE / T::of(degree as f32 + 1.0);
            for k in 1..degree + 1 {
                let value = values.read(start + k * stride);
                let weight = T::of(k as f32) * share;
                values.write(start + k * stride, value + weight * (previous - value));
                previous = value;
            }
            values.write(start + (degree + 1) * stride, previous);
        }
    };
    for slice in (0..counts[3]).map(|slice| slice * strides[3]) {
        for i in 0..if simplex_axes == 3 { n + 1 } else { 0 } {
            (0..n + 1 - i).for_each(|j| raise(slice + i + j * strides[1], strides[2], n - i - j));
        }
        for i in 0..if simplex_axes >= 2 { n + 1 } else { 0 } {
            (0..counts[2]).for_each(|k| raise(slice + i + k * strides[2], strides[1], n - i));
        }
    }
}
