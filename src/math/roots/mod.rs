//! All distinct real roots of a polynomial, in fixed storage.
//!
//! Between neighbouring roots of p' the polynomial p is monotone, so it has a root there just if its ends differ in
//! sign; and a multiple root of p is a root of p' at which p vanishes. The roots of each derivative thus
//! isolate those of the one before, from the linear one up.

pub(crate) mod ball;
mod descartes;
pub(crate) mod elimination;
pub(crate) mod exact;
mod integer;
pub(crate) mod polynomial;
pub(crate) mod wide;

use crate::math::{Float, Lanes, Row};
use arrayvec::ArrayVec;
use ball::{Ball, Number};
use core::cmp::Ordering;
use descartes::{isolate, isolate_within};
use polynomial::{MAX_DEGREE, Polynomial};
use wide::Wide;

/// Roots beyond 2^REMOTE are isolated apart from the others.
const REMOTE: i32 = 24;

pub type RealRoots<N> = ArrayVec<N, MAX_DEGREE>;

/// The value and slope at x.
#[inline]
fn horner<N: Number>(polynomial: &[Ball<N>], x: N) -> (N, N) {
    polynomial.iter().rev().fold((N::NOUGHT, N::NOUGHT), |(value, slope), c| (value * x + c.mid, slope * x + value))
}

/// A point between the ends that halves the range of exponents while that is wide, and else the interval.
#[inline]
fn between<N: Number>(low: N, high: N) -> N {
    let (from, to) = (low.log2().max(0), high.log2().max(0));
    if (from - to).abs() < 3 {
        return (low + high).shifted(-1);
    }
    N::exactly(if from > to { -1.0 } else { 1.0 }).shifted((from + to) / 2)
}

/// Where the parabola that fits the polynomial at a turning point meets zero, from the end at which that is nearer.
#[inline]
fn first_guess<N: Number>(polynomial: &[Ball<N>], [low, high]: [N; 2], bound: N) -> N {
    let reach = |x: N| {
        let start = (N::NOUGHT, N::NOUGHT, N::NOUGHT);
        let (value, _, half_bend) =
            polynomial.iter().rev().fold(start, |(p, q, r), c| (p * x + c.mid, q * x + p, r * x + q));
        if x.absolute() == bound { bound.shifted(2) } else { value.over(half_bend).absolute().rough_root() }
    };
    let (up, down) = (reach(low), reach(high));
    if up < down { low + up } else { high - down }
}

/// The root between `low` and `high` of a polynomial that is monotone there: Newton's method, with bisection
/// whenever it leaves the bracket or slows down.
fn refine<N: Number>(polynomial: &[Ball<N>], mut low: N, mut high: N, guess: N, rising: bool) -> Option<N> {
    let mut x = if low < guess && guess < high { guess } else { between(low, high) };
    let mut last_step = high - low;
    for _ in 0..4 * N::ROOT_PRECISION {
        let (value, slope) = horner(polynomial, x);
        if (value > N::NOUGHT) == rising {
            high = x;
        } else {
            low = x;
        }
        let step = value.over(slope);
        let resolution = x.size().shifted(-N::ROOT_PRECISION);
        let next = x - step;
        if value == N::NOUGHT || step.absolute() <= resolution.shifted(N::EARLY_STOP) && slope != N::NOUGHT {
            return Some(next);
        }
        if high - low <= resolution {
            return Some(x);
        }
        let gains = low < next && next < high && step.absolute() < last_step.shifted(-1);
        let next = if gains { next } else { between(low, high) };
        (x, last_step) = (next, (next - x).absolute());
    }
    None
}

#[inline]
fn sign_at<N: Number>(polynomial: &[Ball<N>], x: N) -> Ordering {
    polynomial::evaluate(polynomial, x, N::PRECISION).sign()
}

/// Whether every polynomial within the error bounds changes sign within the promised distance of x.
#[inline]
pub fn encloses_root<N: Number>(polynomial: &[Ball<N>], x: N) -> bool {
    let reach = x.size().shifted(-N::ROOT_PRECISION);
    let (before, after) = (sign_at(polynomial, x - reach), sign_at(polynomial, x + reach));
    before.is_ne() && before == after.reverse()
}

/// A power of two beyond every root, complex ones too (Fujiwara's bound).
fn root_bound<N: Number>(lower: &[Ball<N>], leading: Ball<N>) -> i32 {
    let base = (leading.mid.absolute() - leading.radius).log2();
    let each = lower.iter().rev().zip(1..).map(|(c, gap): (_, i32)| {
        ((c.mid.absolute() + c.radius).log2() + 1 - base).max(0).checked_div(gap).unwrap_or(0) + 2
    });
    each.fold(2, i32::max)
}

/// The roots of a polynomial, given those of its derivative.
///
/// A turning point off by 2^-ROOT_PRECISION changes the value by the square of that, which `evaluate` covers.
fn from_turning_points<N: Number>(polynomial: &[Ball<N>], turns: &[N], bound: N) -> Option<RealRoots<N>> {
    let at_infinity = polynomial.last()?.sign();
    let mut roots = RealRoots::new();
    let mut previous = (-bound, if polynomial.len() % 2 == 1 { at_infinity } else { at_infinity.reverse() });
    for (x, sign) in turns.iter().map(|&x| (x, sign_at(polynomial, x))).chain([(bound, at_infinity)]) {
        if sign.is_eq() {
            N::FINAL.then_some(())?;
            roots.try_push(x).ok()?;
        } else if sign == previous.1.reverse() {
            let root =
                refine(polynomial, previous.0, x, first_guess(polynomial, [previous.0, x], bound), sign.is_gt())?;
            (N::FINAL || encloses_root(polynomial, root)).then_some(())?;
            roots.try_push(root).ok()?;
        }
        previous = (x, sign);
    }
    Some(roots)
}

/// The polynomial without its vanishing leading coefficients.
#[inline]
pub fn trimmed<N: Number>(polynomial: &[Ball<N>]) -> &[Ball<N>] {
    let len = polynomial.iter().rposition(|c| !c.vanishes()).map_or(0, |degree| degree + 1);
    polynomial.get(..len).unwrap_or(polynomial)
}

/// A power of two beyond every root of a trimmed polynomial, or `None` if it is zero or `N` is too narrow.
fn usable_bound<N: Number>(polynomial: &[Ball<N>]) -> Option<i32> {
    let (&leading, lower) = polynomial.split_last()?;
    let bound = root_bound(lower, leading);
    (leading.sign().is_ne() && (N::FINAL || bound as usize * lower.len() <= 800)).then_some(bound)
}

/// Stopping early isolates a root, but leaves it a step short of full precision.
fn finished<N: Number>(polynomial: &[Ball<N>], x: N) -> N {
    let (value, slope) = horner(polynomial, x);
    let step = value.over(slope);
    if step.absolute() <= x.size().shifted(-N::ROOT_PRECISION) { x - step } else { x }
}

/// The distinct real roots in rising order, or `None` if the polynomial is zero or `N` is too narrow to tell.
pub fn real_roots<N: Number>(polynomial: &[Ball<N>]) -> Option<RealRoots<N>> {
    let polynomial = trimmed(polynomial);
    let bound = usable_bound(polynomial)?;
    let mut roots = RealRoots::new();
    for order in (0..polynomial.len().saturating_sub(1)).rev() {
        // The derivative of this order, over order!.
        let mut derivative: Polynomial<N, { MAX_DEGREE + 1 }> = [Ball::ZERO; MAX_DEGREE + 1];
        let mut binomial = 1.0;
        for (k, c) in polynomial.iter().skip(order).enumerate() {
            let scaled = Ball::rounded(c.mid * N::exactly(binomial));
            *derivative.at_mut(k) = Ball { radius: scaled.radius + c.radius * N::exactly(binomial), ..scaled };
            binomial = binomial * (order + k + 1) as f64 / (k + 1) as f64;
        }
        let derivative = derivative.get(..polynomial.len() - order)?;
        roots = from_turning_points(derivative, &roots, N::exactly(1.0).shifted(bound))?;
    }
    if N::EARLY_STOP > 0 {
        roots.iter_mut().for_each(|x| *x = finished(polynomial, *x));
    }
    Some(roots)
}

/// `real_roots` in no order, and without the derivatives' if they lie well apart and away from zero.
pub fn quick_roots(polynomial: &[Ball<f64>]) -> Option<RealRoots<f64>> {
    let polynomial = trimmed(polynomial);
    // A parabola has only one derivative to go through.
    (polynomial.len() > 3).then(|| separate_roots(polynomial)).flatten().or_else(|| real_roots(polynomial))
}

/// The rule of signs counts them, so as many enclosures that do not meet are all of them.
#[inline(never)]
fn separate_roots(polynomial: &[Ball<f64>]) -> Option<RealRoots<f64>> {
    let bound = usable_bound(polynomial)?;
    let mut roots = RealRoots::<f64>::new();
    // `rises` says whether the polynomial is negative at the end that is nearer to zero.
    let mut add = |sign: f64, [near, guess, far]: [f64; 3], rises: bool| {
        let placed = |x: f64| sign * x.lesser(f64::pow2(bound));
        let (near, far) = (placed(near), placed(far));
        let root = refine(polynomial, near.lesser(far), near.greater(far), placed(guess), rises == (sign > 0.0))?;
        let is_new = roots.iter().all(|other| (other - root).abs() > root.size().shifted(2 - f64::ROOT_PRECISION));
        (is_new && encloses_root(polynomial, root)).then_some(())?;
        roots.try_push(finished(polynomial, root)).ok()
    };
    for sign in [-1.0, 1.0] {
        if bound < REMOTE {
            // The unit is about the geometric mean of the roots' sizes.
            let spread = polynomial.first()?.mid.exponent() - polynomial.last()?.mid.exponent();
            let unit = f64::pow2(spread.max(0).checked_div(polynomial.len() as i32 - 1)?.min(bound));
            isolate(polynomial, sign * unit, |at| {
                add(sign, [at.near * unit, at.guess * unit, at.far * unit], !at.starts_positive)
            })?;
            continue;
        }
        // Some roots are remote, as where rounding alone bends an element. They are the small roots of the reverse.
        let middle = bound / 2;
        let remote = bound - 6;
        isolate_within(polynomial, sign, f64::pow2(middle), &mut |at| {
            add(sign, [at.near, at.guess, at.far], !at.starts_positive)
        })?;
        let mut reverse = [Ball::ZERO; MAX_DEGREE + 1];
        reverse.iter_mut().zip(polynomial.iter().rev()).for_each(|(to, from)| *to = *from);
        let flips = sign < 0.0 && polynomial.len().is_multiple_of(2);
        let unit = sign * f64::pow2(-remote);
        let inverse = |z: f64| f64::pow2(remote).over(z + f64::pow2(-100));
        isolate_within(reverse.get(..polynomial.len())?, unit, f64::pow2(remote - middle), &mut |at| {
            add(sign, [inverse(at.far), inverse(at.guess), inverse(at.near)], at.starts_positive != flips)
        })?;
    }
    Some(roots)
}

/// `real_roots` in wide arithmetic. If f64 can isolate them, only their last digits take the slow arithmetic.
#[inline(never)]
pub fn wide_roots(polynomial: &[Ball<Wide>]) -> Option<RealRoots<Wide>> {
    let polynomial = trimmed(polynomial);
    let largest = polynomial.iter().map(|c| c.mid.exponent()).max()?;
    let mut rounded: Polynomial<f64, { MAX_DEGREE + 1 }> = [Ball::ZERO; MAX_DEGREE + 1];
    for (rounded, c) in rounded.iter_mut().zip(polynomial) {
        *rounded = Ball::rounded(c.mid.times_pow2(-largest).to_f64());
        rounded.radius += c.radius.times_pow2(-largest).to_f64() + f64::pow2(-900);
    }
    let Some(isolated) = rounded.get(..polynomial.len()).and_then(real_roots) else { return real_roots(polynomial) };
    let mut roots = RealRoots::new();
    for x in isolated {
        let reach = x.size().shifted(-f64::ROOT_PRECISION);
        let rising = horner(&rounded, x + reach).0 > 0.0;
        roots.try_push(refine(polynomial, Wide::new(x - reach), Wide::new(x + reach), Wide::new(x), rising)?).ok()?;
    }
    Some(roots)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Products of (x - a)² + gap, x - b and x - c, whose coefficients are exact.
    #[test]
    fn the_rule_of_signs_gives_all_roots_or_declines() {
        let places = [-300.0, -7.0, -1.0, -0.375, 0.0, 0.5, 1.0, 1.25, 33.0];
        let mut answered = 0;
        for (k, &a) in places.iter().enumerate() {
            for (&b, &c) in places.iter().zip(places.iter().cycle().skip(k + 1)) {
                for width in [0, -3, -8, -12].map(f64::pow2) {
                    for gap in [-width * width, 0.0, width * width] {
                        let [p0, p1] = [a * a + gap, -2.0 * a];
                        let [q0, q1] = [b * c, -b - c];
                        let polynomial =
                            [p0 * q0, p0 * q1 + p1 * q0, p0 + p1 * q1 + q0, p1 + q1, 1.0].map(Ball::rounded);
                        let Some(found) = separate_roots(&polynomial) else { continue };
                        let expected = &[b, c, a - width, a + width][..if gap < 0.0 { 4 } else { 2 }];
                        assert!(gap != 0.0 && found.len() == expected.len(), "{found:?} for {expected:?}");
                        assert!(expected.iter().all(|x| found.iter().any(|root| (root - x).abs() < 1e-8 * x.size())));
                        answered += 1;
                    }
                }
            }
        }
        assert!(answered > 150);
    }

    #[test]
    fn remote_roots_are_isolated_beside_near_ones() {
        for far in [1e9, -1e12, 1e16] {
            for count in 4..=7 {
                let expected = &[0.3, 5.0 * far, -20.0, -0.7 * far, 1.5, 0.1 * far, -0.9][..count];
                let mut product = [0.0; 8];
                product[0] = f64::pow2(-150);
                for root in expected {
                    product = core::array::from_fn(|k| if k > 0 { product[k - 1] } else { 0.0 } - root * product[k]);
                }
                let found = separate_roots(&product.map(Ball::rounded)[..=count]).unwrap();
                assert_eq!(found.len(), count);
                assert!(expected.iter().all(|x| found.iter().any(|root| (root - x).abs() < 1e-10 * x.size())));
            }
        }
    }
}
