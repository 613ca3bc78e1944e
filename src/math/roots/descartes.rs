//! Isolating simple real roots by Descartes' rule of signs, which is quick where they lie well apart.
//!
//! With x = unit · t / (1 - t), the coefficients of a polynomial over the binomials are a Bernstein form in t on
//! [0, 1]. Where its signs never change it has no root, and where they change once it has exactly one.

use super::ball::Ball;
use super::polynomial::{MAX_DEGREE, Polynomial, padded};
use crate::math::{Float, Row};
use heapless::Vec;

const LEN: usize = MAX_DEGREE + 1;
const MOST_SPLITS: usize = 28;
const BINOMIALS: [f64; LEN] = [1.0, 8.0, 28.0, 56.0, 70.0, 56.0, 28.0, 8.0, 1.0];

/// An interval of t, and the form on it.
#[derive(Clone, Copy)]
struct Piece {
    form: Polynomial<f64, LEN>,
    low: f64,
    width: f64,
}

/// An interval with one root, by its distances from zero in units. The far one may be huge.
pub struct Bracket {
    pub near: f64,
    pub guess: f64,
    pub far: f64,
    pub starts_positive: bool,
}

impl Piece {
    fn whole(polynomial: &[Ball<f64>], unit: f64) -> Self {
        let (mut form, mut power): (Polynomial<f64, LEN>, _) = (padded(polynomial), 1.0);
        for ball in form.iter_mut().take(polynomial.len()) {
            // Raising the degree and each split round at most eight times, in sums with positive weights.
            let radius = ball.radius + (ball.radius + ball.mid.abs()) * (8 * (MOST_SPLITS + 2)) as f64 * f64::UNIT;
            (*ball, power) = (Ball { mid: ball.mid * power, radius: radius * power.abs() }, power * unit);
        }
        // A factor 1 + x / unit adds no root on this side.
        for _ in polynomial.len()..LEN {
            for k in (1..LEN).rev() {
                form[k] = sum(form[k], form[k - 1], 1.0);
            }
        }
        for (ball, binomial) in form.iter_mut().zip(BINOMIALS) {
            *ball = sum(*ball, Ball::ZERO, 1.0 / binomial);
        }
        Self { form, low: 0.0, width: 1.0 }
    }

    /// Becomes its lower half, and returns the upper.
    fn split(&mut self) -> Self {
        self.width *= 0.5;
        let mut upper = Self { low: self.low + self.width, ..*self };
        for level in 1..LEN {
            for k in 0..LEN - level {
                upper.form[k] = sum(upper.form[k], upper.form[k + 1], 0.5);
            }
            self.form[level] = upper.form[0];
        }
        upper
    }

    /// Bit k is set if the sign changes after coefficient k. `None` if any sign is in doubt.
    fn sign_changes(&self) -> Option<u32> {
        let mut positive = 0;
        let mut certain = true;
        for (k, ball) in self.form.iter().enumerate() {
            (positive, certain) = (positive | u32::from(ball.mid > 0.0) << k, certain & (ball.mid.abs() > ball.radius));
        }
        certain.then_some((positive ^ positive >> 1) & ((1 << MAX_DEGREE) - 1))
    }

    /// The guess is where the control polygon crosses zero, after coefficient k.
    fn bracket(&self, k: usize) -> Bracket {
        let (before, after) = (self.form.at(k).mid, self.form.at(k + 1).mid);
        let crossing = (k as f64 + before / (before - after)) / MAX_DEGREE as f64;
        let [near, guess, far] = [0.0, crossing, 1.0].map(|part| {
            let t = self.low + part * self.width;
            t / (1.0 - t + f64::pow2(-900))
        });
        Bracket { near, guess, far, starts_positive: before > 0.0 }
    }
}

fn sum(a: Ball<f64>, b: Ball<f64>, factor: f64) -> Ball<f64> {
    Ball { mid: (a.mid + b.mid) * factor, radius: (a.radius + b.radius) * factor }
}

/// Visits, outward from zero, every root that has the sign of `unit`, which is a power of two. Returns `None` if they
/// cannot be told apart, or if `visit` does.
#[inline]
pub fn isolate(polynomial: &[Ball<f64>], unit: f64, mut visit: impl FnMut(Bracket) -> Option<()>) -> Option<()> {
    let mut piece = Piece::whole(polynomial, unit);
    let mut waiting = Vec::<Piece, 8>::new();
    let mut splits = 0;
    // Each pass spends a split, or takes up a piece that one made.
    loop {
        match piece.sign_changes() {
            Some(0) => {}
            Some(changes) if changes.is_power_of_two() => visit(piece.bracket(changes.trailing_zeros() as usize))?,
            _ if splits == MOST_SPLITS => return None,
            _ => {
                splits += 1;
                waiting.push(piece.split()).ok()?;
                continue;
            }
        }
        let Some(next) = waiting.pop() else { return Some(()) };
        piece = next;
    }
}

/// Like [`isolate`], for the roots of at most `limit` units in size. The unit is at most 1, and `limit` a power of two.
///
/// x = unit · y / (1 + y / limit) takes the positive y onto that range, and its powers have positive coefficients.
pub fn isolate_within(
    polynomial: &[Ball<f64>],
    unit: f64,
    limit: f64,
    visit: &mut dyn FnMut(Bracket) -> Option<()>,
) -> Option<()> {
    let mut mapped = [Ball::ZERO; LEN];
    let mut power = 1.0;
    let bend = 1.0 / limit;
    for (j, ball) in (0..LEN).zip(polynomial) {
        for k in (1..LEN).rev() {
            mapped[k] = sum(mapped[k], sum(mapped[k - 1], Ball::ZERO, bend), 1.0);
        }
        // A term meets at most nine roundings, and may underflow.
        let radius =
            (ball.radius + 16.0 * f64::UNIT * (ball.radius + ball.mid.abs())) * f64::abs(power) + f64::pow2(-1000);
        (mapped[j], power) = (sum(mapped[j], Ball { mid: ball.mid * power, radius }, 1.0), power * unit);
    }
    isolate(mapped.get(..polynomial.len())?, 1.0, |Bracket { near, guess, far, starts_positive }| {
        let back = |y: f64| y / (1.0 + y * bend);
        visit(Bracket { near: back(near), guess: back(guess), far: back(far), starts_positive })
    })
}
