//! The quick solver of two biquadratic equations, from an eliminant that is formed exactly and rounded once.
//!
//! On an element with straight sides the quadratic terms are rounding errors: small multiples of one unit, often zero
//! or in proportion. Coefficients of the eliminant then cancel exactly, which no error bound in f64 can show.

use super::ball::Ball;
use super::elimination::{Minors, Solutions, read_off};
use super::polynomial::Polynomial;
use super::wide::Wide;
use crate::math::Row;

/// The coefficients of 1, r and r², as polynomials in s. Each equation's largest is about 1.
pub type Equation = [[Wide; 3]; 3];

/// Coefficients that are multiples of 2^-BITS give sums of products of five that wide arithmetic holds exactly.
pub const BITS: i32 = 96;

/// a b - c d.
#[inline(never)]
fn difference_of_products<const LEN: usize>([a, b, c, d]: [&[Wide]; 4]) -> [Wide; LEN] {
    let mut sum = [Wide::ZERO; LEN];
    for (first, second, is_subtracted) in [(a, b, false), (c, d, true)] {
        for (i, &x) in first.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            let x = if is_subtracted { -x } else { x };
            for (sum, &y) in sum.iter_mut().skip(i).zip(second).filter(|(_, y)| !y.is_zero()) {
                *sum = *sum + x * y;
            }
        }
    }
    sum
}

fn rounded<const LEN: usize>(exact: &[Wide; LEN]) -> Polynomial<f64, LEN> {
    let mut balls = [Ball::ZERO; LEN];
    balls.iter_mut().zip(exact).for_each(|(ball, x)| *ball = Ball::rounded(x.to_f64()));
    balls
}

fn vanishes(polynomial: &[Wide]) -> bool {
    polynomial.iter().all(Wide::is_zero)
}

#[inline(never)]
pub fn solve_plane([f, g]: &mut [Equation; 2]) -> Option<Solutions> {
    if vanishes(&f[2]) {
        core::mem::swap(f, g);
    }
    // If the terms in r² are in proportion, one equation can lose them.
    if let Some((&a, &b)) = f[2].iter().zip(&g[2]).find(|(a, _)| !a.is_zero()) {
        let combined = |k: usize| -> [Wide; 3] { difference_of_products([&[a], &g.at(k), &[b], &f.at(k)]) };
        if !b.is_zero() && vanishes(&combined(2)) {
            *g = [combined(0), combined(1), [Wide::ZERO; 3]];
        }
    }
    let minor = |i: usize, j: usize| -> [Wide; 5] { difference_of_products([&f.at(i), &g.at(j), &f.at(j), &g.at(i)]) };
    let m01 = minor(0, 1);
    let m02 = minor(0, 2);
    let m12 = minor(1, 2);
    let is_linear = vanishes(&f[2]);
    let eliminant = difference_of_products(match (is_linear, vanishes(&g[2])) {
        (true, _) => [&f[0], &g[1], &f[1], &g[0]],
        // The resultant, less its factor f[2], whose roots are solutions at infinity.
        (false, true) => [&m01, &g[1], &m02, &g[0]],
        (false, false) => [&m02, &m02, &m01, &m12],
    });
    let minors = Minors { m01: rounded(&m01), m02: rounded(&m02), m12: rounded(&m12), is_linear };
    let lower_terms = |equation: &Equation| [rounded(&equation[0]), rounded(&equation[1]), [Ball::ZERO; 3]];
    let equations = [lower_terms(f), lower_terms(g)];
    read_off(&equations, &minors, &rounded(&eliminant))
}
