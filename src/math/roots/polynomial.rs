//! Polynomials in one variable, of degree at most 8, whose coefficients carry error bounds.

use super::ball::{Ball, Number};

pub const MAX_DEGREE: usize = 8;

/// `LEN` coefficients, the constant first.
pub type Polynomial<N, const LEN: usize> = [Ball<N>; LEN];

/// The sum of a * b over the pairs, with every second product subtracted.
#[inline(always)]
fn alternating_sum<N: Number, const A: usize, const B: usize, const LEN: usize>(
    pairs: &[(&Polynomial<N, A>, &Polynomial<N, B>)],
) -> Polynomial<N, LEN> {
    const { assert!(A + B <= LEN + 1 && (A <= 5 || B <= 5)) };
    let mut sum = [Ball::<N>::ZERO; LEN];
    for (index, (a, b)) in pairs.iter().enumerate() {
        for i in 0..A {
            let factor = if index % 2 == 0 { a[i].mid } else { -a[i].mid };
            // A term passes through fewer than 16 roundings, which are charged to its first factor.
            let spread = a[i].radius + a[i].mid.absolute().shifted(3 - N::PRECISION);
            for j in 0..B {
                let error = spread * (b[j].mid.absolute() + b[j].radius) + factor.absolute() * b[j].radius;
                sum[i + j] = Ball { mid: sum[i + j].mid + factor * b[j].mid, radius: sum[i + j].radius + error };
            }
        }
    }
    sum
}

/// a d - b c.
#[inline]
pub fn determinant<N: Number, const A: usize, const LEN: usize>(
    [a, b]: [&Polynomial<N, A>; 2],
    [c, d]: [&Polynomial<N, A>; 2],
) -> Polynomial<N, LEN> {
    alternating_sum(&[(a, d), (b, c)])
}

/// The triple product of three vectors of linear polynomials.
#[inline]
pub fn triple<N: Number>([a, b, c]: [&[Polynomial<N, 2>; 3]; 3]) -> Polynomial<N, 4> {
    let minor = |i: usize, j: usize| -> Polynomial<N, 3> { determinant([&b[i], &b[j]], [&c[i], &c[j]]) };
    alternating_sum(&[(&a[0], &minor(1, 2)), (&a[1], &minor(0, 2)), (&a[2], &minor(0, 1))])
}

#[inline]
pub fn padded<N: Number, const LEN: usize>(polynomial: &[Ball<N>]) -> Polynomial<N, LEN> {
    core::array::from_fn(|k| polynomial.get(k).copied().unwrap_or(Ball::ZERO))
}

#[inline]
pub fn vanishes<N: Number>(polynomial: &[Ball<N>]) -> bool {
    polynomial.iter().all(Ball::vanishes)
}

/// The value at x, enclosing also the values at points within 2^-precision max(|x|, 1) of x.
#[inline]
pub fn evaluate<N: Number>(polynomial: &[Ball<N>], x: N, precision: i32) -> Ball<N> {
    let size = x.size();
    let (mut mid, mut radius, mut bulk) = (N::NOUGHT, N::NOUGHT, N::NOUGHT);
    for coefficient in polynomial.iter().rev() {
        mid = mid * x + coefficient.mid;
        radius = radius * size + coefficient.radius;
        bulk = bulk * size + coefficient.mid.absolute();
    }
    // Horner's rule errs by 16 u of the bulk, and the slope is at most 8 bulk / size.
    Ball { mid, radius: radius + bulk.shifted(4 - precision.min(N::PRECISION)) }
}
