//! A box that some halvings along every axis cut from the reference square or cube.

use super::Lagrange;
use crate::math::compensated::Compensated;
use crate::math::vector::Vector;
use crate::math::{Float, Row, Slice};

#[derive(Clone, Copy)]
pub struct Piece {
    pub depth: u32,
    /// For each halving, the first one highest, three bits that say along which axes the upper half is taken.
    path: u32,
}

impl Piece {
    pub const WHOLE: Self = Self { depth: 0, path: 0 };

    pub fn first_part(self) -> Self {
        Self { depth: self.depth + 1, path: self.path << 3 }
    }

    /// The one that follows it and all its parts.
    pub fn next(mut self, dimension: usize) -> Option<Self> {
        while self.path & 7 == (1 << dimension) - 1 {
            self = Self { depth: self.depth - 1, path: self.path >> 3 };
        }
        (self.depth > 0).then_some(Self { path: self.path + 1, ..self })
    }

    /// Its share of each side.
    pub fn width(self) -> f64 {
        f64::pow2(-(self.depth as i32))
    }

    fn halvings(self, axis: usize) -> impl Iterator<Item = bool> {
        (0..self.depth).rev().map(move |level| self.path >> (3 * level + axis as u32) & 1 == 1)
    }

    /// From its own reference coordinates to the element's.
    pub fn point(self, dimension: usize, xi: Vector<f64>) -> Vector<f64> {
        let index = |axis: usize| self.halvings(axis).fold(0.0, |index, is_upper| 2.0 * index + f64::from(is_upper));
        each!(axis => if axis < dimension { (xi[axis] + 1.0 + 2.0 * index(axis)) * self.width() - 1.0 } else { 0.0 })
    }

    /// From the element's control points to its own, by de Casteljau's algorithm. Returns how many sums each passes
    /// through, none greater than twice the greatest control point.
    #[inline(never)]
    pub fn restrict(self, lagrange: Lagrange, controls: &mut [Vector<[f64; 2]>]) -> usize {
        let (order, dimension) = (lagrange.order(), lagrange.domain.dimension());
        for axis in 0..dimension {
            let stride = (order + 1).pow(axis as u32);
            for is_upper in self.halvings(axis) {
                lagrange.lattice().for_each(|first, site| {
                    let at = |k: usize| first + stride * if is_upper { order - k } else { k };
                    for round in 1..=if site.at(axis) == 0 { order } else { 0 } {
                        for k in (round..=order).rev() {
                            let (a, b) = (controls.read(at(k - 1)), controls.read(at(k)));
                            let sums: Vector<[f64; 2]> = each!(c => (Compensated::from(a[c]) + b[c].into()).into());
                            controls.write(at(k), sums.map(|sum| sum.map(|part| 0.5 * part)));
                        }
                    }
                });
            }
        }
        self.depth as usize * dimension * order
    }
}
