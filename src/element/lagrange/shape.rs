//! The shape functions of a Lagrange element, each a product of polynomials in one variable.
//!
//! Along an interval they are the Lagrange polynomials of its nodes. On a simplex, the node whose barycentric index is
//! α has the product over its coordinates λ of the binomials C(p λ, α).

use super::{Lagrange, MAX_ORDER, Spacing};
use crate::element::Domain;
use crate::math::compensated::Compensated;
use crate::math::vector::{self, Vector};
use crate::math::{Lanes, Row};
use core::ops::{Add, Div, Mul, Sub};

pub type Line<V> = [V; MAX_ORDER + 1];

/// The nodes along [-1, 1], rounded.
#[derive(Clone, Copy)]
pub struct ShapeFunctions {
    pub lagrange: Lagrange,
    pub abscissae: Line<f64>,
    /// For each node, one over the product of its distances from the others.
    scales: Line<f64>,
}

/// A step of Newton's method toward a root of (1 - x²) P_p'(x), which is p (P_(p-1) - x P_p). The second derivative
/// vanishes there too, so each step triples the digits.
fn toward_lobatto_point<N>(order: usize, x: N, whole: impl Fn(f64) -> N) -> N
where
    N: Copy + Add<Output = N> + Sub<Output = N> + Mul<Output = N> + Div<Output = N>,
{
    // n! P_n, whose recurrence has no division.
    let mut before = whole(1.0);
    let mut last = x;
    for n in (1..order).map(|n| n as f64) {
        (before, last) = (last, whole(2.0 * n + 1.0) * x * last - whole(n * n) * before);
    }
    x + (whole(order as f64) * before - x * last) / (whole(order as f64 + 1.0) * last)
}

const fn padded(values: [f64; 3]) -> Line<f64> {
    let mut line = [0.0; MAX_ORDER + 1];
    [line[0], line[1], line[2]] = values;
    line
}

impl ShapeFunctions {
    /// That of a hex27.
    pub const QUADRATIC_CUBE: Self = Self {
        lagrange: Lagrange { domain: Domain::Cube, spacing: Spacing::Equispaced, order: 2 },
        abscissae: padded([-1.0, 0.0, 1.0]),
        scales: padded([0.5, -1.0, 0.5]),
    };

    pub fn new(lagrange: Lagrange) -> Self {
        let order = lagrange.order();
        let mut abscissae = [0.0; MAX_ORDER + 1];
        for node in 0..order.div_ceil(2) {
            let mut x = (order - 2 * node) as f64 / order as f64;
            if lagrange.spacing == Spacing::GaussLobatto && node > 0 {
                // Near sin(π x / 2), the Chebyshev point.
                x *= 1.5706 - x * x * (0.6432 - 0.0727 * x * x);
                x = (0..4).fold(x, |x, _| toward_lobatto_point(order, x, |n| n));
            }
            (*abscissae.at_mut(node), *abscissae.at_mut(order - node)) = (-x, x);
        }
        let mut scales = [0.0; MAX_ORDER + 1];
        for node in 0..order + 1 {
            let gaps =
                (0..order + 1).filter(|&other| other != node).map(|other| abscissae.at(node) - abscissae.at(other));
            *scales.at_mut(node) = 1.0 / gaps.product::<f64>();
        }
        Self { lagrange, abscissae, scales }
    }

    /// A node along [-1, 1], to twice the precision.
    pub fn precise_abscissa(&self, node: usize) -> Compensated {
        let order = self.lagrange.order();
        let whole = Compensated::exactly;
        match self.lagrange.spacing {
            Spacing::Equispaced => whole(2.0 * node as f64 - order as f64) / whole(order as f64),
            Spacing::GaussLobatto => toward_lobatto_point(order, whole(self.abscissae.at(node)), whole),
        }
    }

    /// The reference coordinate, along an axis, of the sites with this index there.
    pub fn coordinate(&self, axis: usize, index: usize) -> f64 {
        let is_simplex = axis < self.lagrange.domain.simplex_axes();
        if is_simplex { index as f64 / self.lagrange.order() as f64 } else { self.abscissae.at(index) }
    }

    /// Writes the value and slope of each Lagrange polynomial, from the products of the factors before and after it.
    #[inline(always)]
    pub fn along_interval<V: Lanes<Scalar = f64>>(&self, x: V, line: &mut [[V; 2]]) {
        let times = |[value, slope]: [V; 2], abscissa: f64| {
            let factor = x - V::splat(abscissa);
            [value * factor, slope.times_plus(factor, value)]
        };
        let (mut before, mut after) = ([V::splat(1.0), V::splat(0.0)], [V::splat(1.0), V::splat(0.0)]);
        for ((entry, &abscissa), &scale) in line.iter_mut().zip(&self.abscissae).zip(&self.scales) {
            *entry = [before[0] * V::splat(scale), before[1] * V::splat(scale)];
            before = times(before, abscissa);
        }
        for (entry, &abscissa) in line.iter_mut().zip(&self.abscissae).rev() {
            *entry = [entry[0] * after[0], entry[0].times_plus(after[1], entry[1] * after[0])];
            after = times(after, abscissa);
        }
    }

    /// Writes the values alone, along each axis.
    #[inline(always)]
    pub fn along_intervals<V: Lanes<Scalar = f64>>(&self, xi: &Vector<V>, line: &mut [Vector<V>]) {
        let (mut before, mut after) = ([V::splat(1.0); 3], [V::splat(1.0); 3]);
        for ((entry, &abscissa), &scale) in line.iter_mut().zip(&self.abscissae).zip(&self.scales) {
            (*entry, before) = (
                vector::scale(before, V::splat(scale)),
                vector::product(before, vector::sub(*xi, [V::splat(abscissa); 3])),
            );
        }
        for (entry, &abscissa) in line.iter_mut().zip(&self.abscissae).rev() {
            (*entry, after) =
                (vector::product(*entry, after), vector::product(after, vector::sub(*xi, [V::splat(abscissa); 3])));
        }
    }

    fn along_barycentric(&self, lambda: f64, line: &mut [[f64; 2]]) {
        let order = self.lagrange.order() as f64;
        let mut product = [1.0, 0.0];
        for (m, entry) in line.iter_mut().enumerate() {
            let [value, slope] = product;
            let factor = order * lambda - m as f64;
            let share = 1.0 / (m + 1) as f64;
            (*entry, product) = (product, [value * factor * share, (slope * factor + value * order) * share]);
        }
    }

    pub fn at(&self, xi: Vector<f64>) -> Factors {
        let domain = self.lagrange.domain;
        let mut lines = [[[1.0, 0.0]; MAX_ORDER + 1]; 4];
        let rest = 1.0 - xi.iter().take(domain.simplex_axes()).sum::<f64>();
        for (axis, line) in lines.iter_mut().enumerate() {
            let line = &mut line[..self.lagrange.order().min(MAX_ORDER) + 1];
            match axis {
                3 if domain.simplex_axes() > 0 => self.along_barycentric(rest, line),
                _ if axis < domain.simplex_axes() => self.along_barycentric(xi.at(axis), line),
                _ if axis < domain.dimension() => self.along_interval(xi.at(axis), line),
                _ => {}
            }
        }
        Factors { lagrange: self.lagrange, lines }
    }
}

/// The factors of the shape functions at one reference point, and their slopes: for each axis, and for the
/// barycentric coordinate that a simplex has besides.
pub struct Factors {
    lagrange: Lagrange,
    lines: [Line<[f64; 2]>; 4],
}

impl Factors {
    /// Takes out the factors along ζ, and leaves ones.
    pub fn take_last_axis(&mut self) -> Line<[f64; 2]> {
        core::mem::replace(&mut self.lines[2], [[1.0, 0.0]; MAX_ORDER + 1])
    }

    /// A site's shape function and its gradient.
    #[inline]
    pub fn shape_function(&self, site: [usize; 3]) -> (f64, Vector<f64>) {
        let lattice = self.lagrange.lattice();
        let [[a, da], [b, db], [c, dc]] = each!(axis => self.lines[axis].at(site[axis]));
        let [rest, from_rest] = self.lines[3].at(lattice.rest(site));
        let mut gradient = vector::scale([da * b * c, a * db * c, a * b * dc], rest);
        gradient.iter_mut().take(lattice.simplex_axes).for_each(|slope| *slope -= a * b * c * from_rest);
        (a * b * c * rest, gradient)
    }
}
