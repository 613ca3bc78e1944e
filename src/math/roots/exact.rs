//! The quick solver of two biquadratic equations, from an eliminant that is formed exactly and rounded once.
//!
//! On an element with straight sides the quadratic terms are rounding errors: small multiples of one unit, often zero
//! or in proportion. Coefficients of the eliminant then cancel exactly, which no error bound in f64 can show.

use super::ball::Ball;
use super::elimination::{Minors, Solutions, read_off};
use super::integer::{Integer, ProductSum};
use super::polynomial::Polynomial;
use crate::math::Row;

/// The coefficients of 1, r and r², as polynomials in s.
pub type Equation<N> = [[N; 3]; 3];

/// Coefficients under 2^BITS give sums of products of five that an `Integer` holds.
pub const BITS: i32 = 96;

/// a b - c d.
#[inline(never)]
fn difference_of_products<const LEN: usize>([a, b, c, d]: [&[Integer]; 4]) -> [Integer; LEN] {
    let mut sums = [ProductSum::ZERO; LEN];
    for (first, second, is_subtracted) in [(a, b, false), (c, d, true)] {
        for (i, x) in first.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
            sums.iter_mut().skip(i).zip(second).for_each(|(sum, y)| sum.add(x, y, is_subtracted));
        }
    }
    sums.each_ref().map(ProductSum::total)
}

/// Some polynomials, scaled alike so that their largest coefficient is about 1.
fn rounded<const COUNT: usize, const LEN: usize>(exact: &[[Integer; LEN]; COUNT]) -> [Polynomial<f64, LEN>; COUNT] {
    let (exact, mut balls) = (exact.as_flattened(), [[Ball::ZERO; LEN]; COUNT]);
    let bits = exact.iter().map(Integer::bits).fold(0, i32::max);
    balls.as_flattened_mut().iter_mut().zip(exact).for_each(|(ball, x)| *ball = Ball::rounded(x.to_f64(bits)));
    balls
}

fn vanishes(polynomial: &[Integer]) -> bool {
    polynomial.iter().all(Integer::is_zero)
}

/// The solutions, and the equations as rounded.
#[inline(never)]
pub fn solve_plane(equations: &[Equation<i128>; 2]) -> Option<(Solutions, [Equation<Ball<f64>>; 2])> {
    let [mut f, mut g] = [[[Integer::ZERO; 3]; 3]; 2];
    let exact = f.as_flattened_mut().iter_mut().chain(g.as_flattened_mut());
    exact.zip(equations.as_flattened().as_flattened()).for_each(|(exact, &value)| *exact = Integer::new(value));
    let given = [rounded(&f), rounded(&g)];
    if vanishes(&f[2]) {
        core::mem::swap(&mut f, &mut g);
    }
    // If the terms in r² are in proportion, one equation can lose them.
    if let Some((&a, &b)) = f[2].iter().zip(&g[2]).find(|(a, _)| !a.is_zero()) {
        let combined = |k: usize| -> [Integer; 3] { difference_of_products([&[a], &g.at(k), &[b], &f.at(k)]) };
        if !b.is_zero() && vanishes(&combined(2)) {
            g = [combined(0), combined(1), [Integer::ZERO; 3]];
        }
    }
    let minor =
        |[f_i, g_i, f_j, g_j]: [&[Integer]; 4]| -> [Integer; 5] { difference_of_products([f_i, g_j, f_j, g_i]) };
    let minors @ [m01, m02, m12] = &[
        minor([&f[0], &g[0], &f[1], &g[1]]),
        minor([&f[0], &g[0], &f[2], &g[2]]),
        minor([&f[1], &g[1], &f[2], &g[2]]),
    ];
    let is_linear = vanishes(&f[2]);
    let [eliminant] = rounded(&[difference_of_products(match (is_linear, vanishes(&g[2])) {
        (true, _) => [&f[0], &g[1], &f[1], &g[0]],
        // The resultant, less its factor f[2], whose roots are solutions at infinity.
        (false, true) => [m01, &g[1], m02, &g[0]],
        (false, false) => [m02, m02, m01, m12],
    })]);
    let [m01, m02, m12] = rounded(minors);
    // Only linear equations are read, and those are as they were given.
    Some((read_off(&given, &Minors { m01, m02, m12, is_linear }, &eliminant)?, given))
}
