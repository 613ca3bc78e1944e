//! The boundary hypothesis of Frey, Hall and Porsching (1978): the sides of a plane element form a simple closed curve.

use crate::element::{Element, FixedKind, Points, with_kind};
use crate::math::roots::ball::Ball;
use crate::math::roots::elimination::{Biquadratic, Extent, solve_plane};
use crate::math::roots::wide::Wide;
use crate::math::vector::{self, Vector, dot, sub};
use crate::math::{Float, Lanes, Row, scaling};
use crate::validity::determinant::WORKING_EXPONENT;
use crate::validity::element::check_fixed;
use crate::validity::verdict::Verdict;
use crate::{Error, Options};

/// A side: a parabolic arc through three nodes, or a segment.
#[derive(Clone, Copy)]
struct Side {
    start: Vector<f64>,
    middle: Option<Vector<f64>>,
    end: Vector<f64>,
}

/// `[coordinate][power]` of a curve on [-1, 1].
type Curve = [[Wide; 3]; 2];

impl Side {
    fn curve(&self) -> Curve {
        [0, 1].map(|c| {
            let (start, end) = (Wide::new(self.start.at(c)), Wide::new(self.end.at(c)));
            let mean = (start + end).times_pow2(-1);
            let middle = self.middle.map_or(mean, |middle| Wide::new(middle.at(c)));
            [middle, (end - start).times_pow2(-1), mean - middle]
        })
    }

    /// The Bézier control points, measured from `origin`.
    fn hull(&self, origin: Vector<f64>) -> [Vector<f64>; 3] {
        let (start, end) = (sub(self.start, origin), sub(self.end, origin));
        let mean = vector::scale(vector::add(start, end), 0.5);
        [
            start,
            self.middle.map_or(mean, |middle| vector::scale_add(sub(middle, origin), 2.0, vector::scale(mean, -1.0))),
            end,
        ]
    }

    /// c + b t + q t² repeats a point just if b + q (t1 + t2) = 0 for some |t1 + t2| < 2.
    fn retraces_itself(&self) -> bool {
        let [[_, bx, qx], [_, by, qy]] = self.curve();
        let (b, q) = (bx.abs() + by.abs(), qx.abs() + qy.abs());
        (bx * qy - by * qx).is_zero() && (b.is_zero() || b < q.times_pow2(1))
    }
}

/// Whether a line plainly parts the control points. Adjacent sides may touch it where `first` ends.
fn plainly_apart(first: &Side, second: &Side, adjacent: bool) -> bool {
    let (a, b) = (first.hull(first.end), second.hull(first.end));
    let size = a.iter().chain(&b).fold(f64::pow2(-300), |size, &point| size.greater(vector::norm_1(point)));
    let range = |direction: Vector<f64>, points: &[Vector<f64>]| {
        let margin = 64.0 * f64::UNIT * size * vector::norm_1(direction) + f64::pow2(-900);
        points.iter().fold((f64::MAX, f64::MIN), |(low, high), &point| {
            (low.lesser(dot(direction, point) - margin), high.greater(dot(direction, point) + margin))
        })
    };
    if adjacent {
        let across = sub(vector::scale(a[0], vector::norm(b[2])), vector::scale(b[2], vector::norm(a[0])));
        return range(across, &a[..2]).0 > 0.0 && range(across, &b[1..]).1 < 0.0;
    }
    let normal = |hull: &[Vector<f64>; 3]| [hull[0][1] - hull[2][1], hull[2][0] - hull[0][0], 0.0];
    [normal(&a), normal(&b), sub(a[1], b[1])].into_iter().any(|direction| {
        let (of_a, of_b) = (range(direction, &a), range(direction, &b));
        of_a.0 > of_b.1 || of_b.0 > of_a.1
    })
}

/// Writes first(r) - second(s). Out of line, its temporaries are gone before the solver needs the stack.
#[inline(never)]
fn subtract(first: &Curve, second: &Curve, equations: &mut [Biquadratic<Wide>; 2]) {
    for ((equation, a), b) in equations.iter_mut().zip(first).zip(second) {
        equation.iter_mut().zip(a).for_each(|(row, &a)| row[0] = Ball::rounded(a));
        equation[0] = [Ball::rounded(a[0] - b[0]), Ball::rounded(-b[1]), Ball::rounded(-b[2])];
    }
}

/// Whether first(r) = second(s) for some r and s in [-1, 1], other than at r = 1, s = -1 if they are adjacent.
fn meet(first: &Curve, second: &Curve, adjacent: bool) -> (bool, Extent) {
    let mut equations = [[[Ball::ZERO; 3]; 3]; 2];
    subtract(first, second, &mut equations);
    let (one, slack) = (Wide::new(1.0), Wide::new(1.0).times_pow2(-200));
    let mut found = false;
    let (_, extent) = solve_plane(&equations, &mut |r, s| {
        let joint = adjacent && (r - one).abs() + (s + one).abs() < slack;
        found |= r.abs() < one + slack && s.abs() < one + slack && !joint;
    });
    (found, extent)
}

fn passes_through(curve: &Curve, point: Vector<f64>) -> bool {
    meet(curve, &[0, 1].map(|c| [Wide::new(point.at(c)), Wide::ZERO, Wide::ZERO]), false).0
}

/// Whether two sides share a point that they should not. If they are adjacent, `second` starts where `first` ends.
fn cross(first: &Side, second: &Side, adjacent: bool) -> bool {
    if plainly_apart(first, second, adjacent) {
        return false;
    }
    let (a, b) = (first.curve(), second.curve());
    match meet(&a, &b, adjacent) {
        (found, Extent::Finite) => found,
        // They lie on one line or parabola, and overlap just if one holds a loose end of the other.
        _ => {
            let loose = [(&b, first.start), (&a, second.end), (&b, first.end), (&a, second.start)];
            loose.into_iter().take(if adjacent { 2 } else { 4 }).any(|(curve, end)| passes_through(curve, end))
        }
    }
}

fn is_simple(nodes: &[Vector<f64>], corners: usize) -> bool {
    let node = |index: usize| nodes.get(index).copied();
    let sides = [0, 1, 2, 3, 4].map(|k| {
        let (k, next) = (k % corners.max(1), (k + 1) % corners.max(1));
        Side { start: node(k).unwrap_or_default(), middle: node(corners + k), end: node(next).unwrap_or_default() }
    });
    (0..corners).all(|k| !sides.at(k).retraces_itself())
        && (0..corners).all(|k| !cross(&sides.at(k), &sides.at(k + 1), true))
        && (corners == 3 || !cross(&sides[0], &sides[2], false) && !cross(&sides[1], &sides[3], false))
}

pub fn boundary_is_simple<K: FixedKind>(nodes: &Points<K, f64>) -> Result<bool, Error> {
    if K::DIMENSION != 2 {
        return Err(Error::UnsupportedKind);
    }
    let mut nodes = *nodes;
    scaling::normalise(nodes.as_mut().as_flattened_mut(), WORKING_EXPONENT)?;
    Ok(is_simple(nodes.as_ref(), K::DOMAIN.corners().len()))
}

pub fn is_proved_bijective<K: FixedKind>(nodes: &Points<K, f64>, options: &Options) -> Result<bool, Error> {
    if !boundary_is_simple::<K>(nodes)? {
        return Ok(false);
    }
    match check_fixed(K::FIXED, nodes.as_ref().as_flattened(), options).verdict {
        Verdict::Undecided => Err(Error::Undecided),
        verdict => Ok(verdict == Verdict::Valid),
    }
}

impl<const N: usize> Element<f64, N, 2> {
    /// Whether the sides form a simple closed curve.
    pub fn boundary_is_simple(&self) -> Result<bool, Error> {
        with_kind!(Self::FIXED, K => boundary_is_simple::<K>(&self.points::<K>()))
    }

    /// Whether the element is valid and its boundary simple, which makes its map a bijection (Frey, Hall and
    /// Porsching, Theorem 1). A mirrored or degenerate element gets `false`, though its map may be one-to-one.
    pub fn is_proved_bijective(&self, options: &Options) -> Result<bool, Error> {
        with_kind!(Self::FIXED, K => is_proved_bijective::<K>(&self.points::<K>(), options))
    }
}
