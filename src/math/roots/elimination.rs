//! The real solutions of small polynomial systems, by elimination (Frey, Hall and Porsching 1978, section 4).
//!
//! An eliminant is a polynomial in the last unknown that vanishes at every solution. There are two solvers:
//!
//! - The quick one works in f64. It answers only if every root of the eliminant is simple and belongs to exactly one
//!   finite solution, which it reads off a null vector.
//! - The thorough one works in wide arithmetic. It puts each root back and solves what is left, so leading terms
//!   that vanish, shared coordinates and multiple roots need no case of their own. Where no eliminant exists, an
//!   unknown may be free; it is given values that no input has reason to single out, and a solution there lies on a
//!   whole curve of them.

use super::ball::{Ball, Number};
use super::polynomial::{self, MAX_DEGREE, Polynomial, determinant, evaluate, padded, vanishes};
use super::wide::Wide;
use super::{RealRoots, quick_roots, wide_roots};
use arrayvec::ArrayVec;

/// An equation in r and s: the coefficients of 1, r and r², as polynomials in s.
pub type Biquadratic<N> = [Polynomial<N, 3>; 3];

/// Three equations A + B r + C s + D r s = 0, whose coefficients are linear in t: `[A, B, C, D][equation]`.
pub type Trilinear<N> = [[Polynomial<N, 2>; 3]; 4];

pub type Solutions = ArrayVec<[f64; 3], MAX_DEGREE>;

pub(super) type Eliminant<N> = Polynomial<N, { MAX_DEGREE + 1 }>;

/// The minors of two equations. (1, r, r²) is a null vector of their coefficients, so r = -m02/m12 = -m01/m02.
pub(super) struct Minors<N> {
    pub m01: Polynomial<N, 5>,
    pub m02: Polynomial<N, 5>,
    pub m12: Polynomial<N, 5>,
    pub is_linear: bool,
}

impl<N: Number> Minors<N> {
    fn new(f: &Biquadratic<N>, g: &Biquadratic<N>) -> Self {
        let minor = |i: usize, j: usize| determinant([&f[i], &f[j]], [&g[i], &g[j]]);
        Self { m01: minor(0, 1), m02: minor(0, 2), m12: minor(1, 2), is_linear: vanishes(&f[2]) && vanishes(&g[2]) }
    }

    /// The paper's (17), or the resultant of two equations that are linear in r.
    fn resultant(&self) -> Eliminant<N> {
        if self.is_linear { padded(&self.m01) } else { determinant([&self.m02, &self.m01], [&self.m12, &self.m02]) }
    }
}

/// The minors that leave out A, B, C and D in turn. With alternating signs they are a multiple of (1, r, s, r s).
fn trilinear_minors<N: Number>([a, b, c, d]: &Trilinear<N>) -> [Polynomial<N, 4>; 4] {
    [[b, c, d], [a, c, d], [a, b, d], [a, b, c]].map(polynomial::triple)
}

fn trilinear_resultant<N: Number>([m0, m1, m2, m3]: &[Polynomial<N, 4>; 4]) -> Eliminant<N> {
    determinant([m0, m1], [m2, m3])
}

/// The value of a polynomial anywhere within the uncertainty of a root.
fn near(polynomial: &[Ball<f64>], root: f64) -> Ball<f64> {
    evaluate(polynomial, root, f64::ROOT_PRECISION)
}

/// The better of two equal quotients, or `None` if both denominators may vanish.
fn quotient(first: [Ball<f64>; 2], second: [Ball<f64>; 2]) -> Option<f64> {
    // Either numerator may be lost to cancellation, as on straight sides, so the whole quotient's error decides.
    let error = |[numerator, denominator]: [Ball<f64>; 2]| {
        (numerator.radius + numerator.mid.over(denominator.mid).abs() * denominator.radius).over(denominator.mid.abs())
    };
    let first_is_better = second[1].sign().is_eq() || error(first) <= error(second);
    let [numerator, denominator] = if first_is_better && first[1].sign().is_ne() { first } else { second };
    denominator.sign().is_ne().then(|| numerator.mid.over(denominator.mid))
}

pub fn solve_plane_quickly(equations: &[Biquadratic<f64>; 2]) -> Option<Solutions> {
    let minors = Minors::new(&equations[0], &equations[1]);
    read_off(equations, &minors, &minors.resultant())
}

/// The solution at each root of an eliminant.
pub(super) fn read_off(
    [f, g]: &[Biquadratic<f64>; 2],
    minors: &Minors<f64>,
    eliminant: &Eliminant<f64>,
) -> Option<Solutions> {
    let mut solutions = Solutions::new();
    for s in quick_roots(eliminant)? {
        let r = if minors.is_linear {
            quotient([near(&f[0], s), near(&f[1], s)], [near(&g[0], s), near(&g[1], s)])?
        } else {
            let m02 = near(&minors.m02, s);
            quotient([m02, near(&minors.m12, s)], [near(&minors.m01, s), m02])?
        };
        solutions.try_push([-r, s, 0.0]).ok()?;
    }
    Some(solutions)
}

pub fn solve_trilinear_quickly(system: &Trilinear<f64>) -> Option<Solutions> {
    let minors = trilinear_minors(system);
    let mut solutions = Solutions::new();
    for t in quick_roots(&trilinear_resultant(&minors))? {
        let [m0, m1, m2, m3] = minors.each_ref().map(|minor| near(minor, t));
        solutions.try_push([-quotient([m1, m0], [m3, m2])?, quotient([m2, m0], [m3, m1])?, t]).ok()?;
    }
    Some(solutions)
}

/// What the thorough solver learnt besides the solutions that it visited.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Extent {
    /// It visited them all.
    Finite,
    /// An unknown may be free, but no solution showed it.
    Unknown,
    /// One lies on a whole curve of solutions.
    Continuum,
}

const ARBITRARY: [f64; 8] = [0.2871905, -0.6947531, 0.9413177, -0.1305262, 0.6102843, 7.4021973, -23.185509, 913.72041];

/// Tries each root of the eliminant, or arbitrary values if there is none. `attempt` says how many solutions it found.
fn try_each(eliminant: Option<&[Ball<Wide>]>, mut attempt: impl FnMut(Wide) -> (usize, Extent)) -> (usize, Extent) {
    let values = match eliminant.map(wide_roots) {
        Some(Some(roots)) => roots,
        Some(None) => return (0, Extent::Unknown),
        None => RealRoots::from(ARBITRARY.map(Wide::new)),
    };
    let mut total = 0;
    let mut extent = if eliminant.is_some() { Extent::Finite } else { Extent::Unknown };
    for value in values {
        let (count, inner) = attempt(value);
        (total, extent) = (total + count, extent.max(inner));
        if eliminant.is_none() && count > 0 {
            return (total, Extent::Continuum);
        }
    }
    (total, extent)
}

fn at(polynomial: &[Ball<Wide>], x: Wide) -> Ball<Wide> {
    evaluate(polynomial, x, Wide::PRECISION)
}

#[inline(never)]
fn plane_eliminant(equations: &[Biquadratic<Wide>]) -> Option<Eliminant<Wide>> {
    if let Some([free_of_r, ..]) = equations.iter().find(|[a, b, c]| !vanishes(a) && vanishes(b) && vanishes(c)) {
        return Some(padded(free_of_r));
    }
    let pairs = [(0, 1), (0, 2), (1, 2)].into_iter().filter_map(|(i, j)| equations.get(i).zip(equations.get(j)));
    pairs.map(|(f, g)| Minors::new(f, g).resultant()).find(|resultant| !vanishes(resultant))
}

/// Visits each (r, s) that solves two or three equations, and returns how many it visited.
#[inline(never)]
pub fn solve_plane(equations: &[Biquadratic<Wide>], visit: &mut dyn FnMut(Wide, Wide)) -> (usize, Extent) {
    try_each(plane_eliminant(equations).as_ref().map(|e| e.as_slice()), |s| {
        let in_r = || equations.iter().map(|equation| equation.each_ref().map(|coefficient| at(coefficient, s)));
        try_each(in_r().find(|equation| !vanishes(equation)).as_ref().map(|e| e.as_slice()), |r| {
            let solves = in_r().all(|equation| at(&equation, r).vanishes());
            if solves {
                visit(r, s);
            }
            (usize::from(solves), Extent::Finite)
        })
    })
}

#[inline(never)]
fn trilinear_eliminant(system: &Trilinear<Wide>) -> Option<Eliminant<Wide>> {
    let [a, rest @ ..] = system;
    if let Some(e) = (0..3).find(|&e| !vanishes(&a[e]) && rest.iter().all(|vector| vanishes(&vector[e]))) {
        return a.get(e).map(|free_of_r_and_s| padded(free_of_r_and_s));
    }
    let minors = trilinear_minors(system);
    if vanishes(&minors[0]) {
        // B, C and D span a plane at most, and a solution puts A in it.
        return minors.iter().find(|minor| !vanishes(*minor)).map(|minor| padded(minor));
    }
    Some(trilinear_resultant(&minors)).filter(|resultant| !vanishes(resultant))
}

#[inline(never)]
pub fn solve_trilinear(system: &Trilinear<Wide>, visit: &mut dyn FnMut([Wide; 3])) -> Extent {
    let attempt = |t: Wide| {
        let mut slice = [[[Ball::ZERO; 3]; 3]; 3];
        for (term, vector) in system.iter().enumerate() {
            for (equation, coefficient) in slice.iter_mut().zip(vector) {
                equation[term & 1][term >> 1 & 1] = at(coefficient, t);
            }
        }
        solve_plane(&slice, &mut |r, s| visit([r, s, t]))
    };
    try_each(trilinear_eliminant(system).as_ref().map(|e| e.as_slice()), attempt).1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::roots::real_roots;

    /// Frey, Hall and Porsching, Example 1, as printed on [0, 1]².
    #[test]
    fn resultant_of_example_1() {
        let system = |rows: [[f64; 3]; 3]| rows.map(|row| row.map(Ball::rounded));
        let f = system([[-0.5, -0.7, 0.6], [1.4, 0.4, -1.6], [-0.4, 1.4, 0.0]]);
        let g = system([[-0.5, 0.1, 0.8], [0.6, 0.3, -1.4], [-0.4, 1.0, 0.0]]);
        let resultant = Minors::new(&f, &g).resultant();
        let printed = [-0.128, 0.3712, -0.1564, 0.0066, 0.0922, -0.9012, 0.116, 0.1584, 0.0];
        let sign = -resultant[0].mid.signum();
        for (found, printed) in resultant.iter().zip(printed) {
            assert!((sign * found.mid - printed).abs() < 1e-13, "{} is not {printed}", found.mid);
        }
        let roots = real_roots(&resultant).unwrap();
        assert_eq!(roots.len(), 5);
        for (found, printed) in roots.iter().zip([-2.8030, -0.9062, 0.5011, 0.5233, 1.9835]) {
            assert!((found - printed).abs() < 1e-4);
        }
    }
}
