//! The indices of the coefficients of a form on a simplex times intervals, in rows along the first axis.

use super::binomial;
use crate::math::Slice;

/// The axes of the simplex come first, and share one total degree.
#[derive(Clone, Copy)]
pub struct Lattice {
    pub simplex_axes: usize,
    pub degrees: [usize; 3],
}

const fn triangle(degree: usize) -> usize {
    (degree + 1) * (degree + 2) / 2
}

const fn tetrahedron(degree: usize) -> usize {
    triangle(degree) * (degree + 3) / 3
}

impl Lattice {
    pub const fn len(&self) -> usize {
        let [a, b, c] = self.degrees;
        match self.simplex_axes {
            3 => tetrahedron(a),
            2 => triangle(a) * (c + 1),
            _ => (a + 1) * (b + 1) * (c + 1),
        }
    }

    /// How many sites come before this one.
    #[inline]
    pub const fn rank(&self, [i, j, k]: [usize; 3]) -> usize {
        let [a, b, _] = self.degrees;
        i + match self.simplex_axes {
            3 => tetrahedron(a) - tetrahedron(a - k) + triangle(a - k) - triangle(a - k - j),
            2 => (k + 1) * triangle(a) - triangle(a - j),
            _ => (a + 1) * (j + (b + 1) * k),
        }
    }

    /// Gives the first site of each row, and its length.
    #[inline(always)]
    pub fn for_each_row(&self, mut visit: impl FnMut([usize; 3], usize)) {
        for k in 0..self.degrees[2] + 1 {
            let from_k = if self.simplex_axes == 3 { k } else { 0 };
            for j in 0..self.degrees[1] + 1 - from_k {
                visit([0, j, k], self.degrees[0] + 1 - if self.simplex_axes > 0 { from_k + j } else { 0 });
            }
        }
    }

    /// Gives each site's rank and index.
    #[inline(always)]
    pub fn for_each(&self, mut visit: impl FnMut(usize, [usize; 3])) {
        let mut rank = 0;
        self.for_each_row(|[_, j, k], len| {
            (0..len).for_each(|i| visit(rank + i, [i, j, k]));
            rank += len;
        });
    }

    /// What the simplex leaves of its degree at a site.
    #[inline(always)]
    pub fn rest(&self, index: [usize; 3]) -> usize {
        self.degrees[0] - index.iter().take(self.simplex_axes).sum::<usize>()
    }

    /// Whether a corner of the box, with bit `axis` set at the upper end, is a site. A simplex has only some.
    #[inline(always)]
    pub const fn has_corner(&self, bits: usize) -> bool {
        (bits & ((1 << self.simplex_axes) - 1)).count_ones() < 2
    }

    /// The lattice of a product.
    pub fn times(self, other: Self) -> Self {
        Self { degrees: each!(axis => self.degrees[axis] + other.degrees[axis]), ..self }
    }

    /// The lattice of a derivative.
    pub fn lowered(mut self, axis: usize) -> Self {
        for (other, degree) in self.degrees.iter_mut().enumerate() {
            *degree -= usize::from(other == axis || other.max(axis) < self.simplex_axes);
        }
        self
    }

    /// The factor of a site's Bernstein polynomial. With it folded into the coefficients, multiplying two forms is
    /// adding their indices.
    pub const fn multinomial(&self, index: [usize; 3]) -> f64 {
        let mut product = 1.0;
        let mut used = 0;
        let mut axis = 0;
        while axis < 3 {
            used = if axis < self.simplex_axes { used } else { 0 };
            product *= binomial(self.degrees[axis] - used, index[axis]);
            (used, axis) = (used + index[axis], axis + 1);
        }
        product
    }

    /// The sides of the box that holds it.
    pub const fn counts(&self, slices: usize) -> [usize; 4] {
        [self.degrees[0] + 1, self.degrees[1] + 1, self.degrees[2] + 1, slices]
    }

    pub const fn box_len(&self) -> usize {
        super::strides(self.counts(1))[3]
    }

    /// A site's place in that box.
    #[inline(always)]
    pub const fn offset(&self, [i, j, k]: [usize; 3]) -> usize {
        i + (self.degrees[0] + 1) * (j + (self.degrees[1] + 1) * k)
    }

    /// Writes one over each site's multinomial at its offset.
    pub fn write_weights(&self, weights: &mut [f64]) {
        self.for_each_row(|first, len| {
            let mut along = 1.0;
            let across = self.multinomial(first);
            for (i, weight) in weights.part_mut(self.offset(first), len).iter_mut().enumerate() {
                *weight = 1.0 / (along * across);
                along = along * (len - 1 - i) as f64 / (i + 1) as f64;
            }
        });
    }
}
