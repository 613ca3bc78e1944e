//! Every real preimage of a point, inside the element or not.
//!
//! The equations are tried three ways, each only if the last could not vouch for its answer: in f64; in f64 from
//! coefficients that were summed exactly, which settles straight sides; and in wide arithmetic.

use super::newton;
use crate::Error;
use crate::element::basis::{Interpolation, Matrix};
use crate::element::map::Map;
use crate::element::{Blueprint, Element, Points, with_kind};
use crate::math::ball::{Ball, Number};
use crate::math::elimination::{self, Biquadratic, Extent, Solutions, Trilinear};
use crate::math::scaling::Scale;
use crate::math::vector::{self, Vector};
use crate::math::wide::Wide;
use crate::math::{Float, Lanes, Row};
use arrayvec::ArrayVec;

/// Whether a list of preimages is all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Coverage {
    /// It is all of them, each once.
    Complete,
    /// A whole curve or surface maps onto the point, as at a collapsed edge. The list holds a point of it.
    Continuum,
    /// There may be others. Only elements that are flat, or as singular as that, get this.
    Undecided,
}

/// The real preimages of a point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Preimages<const D: usize> {
    /// The reference points, from the innermost to the furthest outside the element.
    pub xi: ArrayVec<[f64; D], 8>,
    /// Whether they are all there is.
    pub coverage: Coverage,
}

#[cfg(feature = "defmt")]
impl<const D: usize> defmt::Format for Preimages<D> {
    fn format(&self, formatter: defmt::Formatter) {
        defmt::write!(formatter, "Preimages {{ xi: {}, coverage: {} }}", self.xi.as_slice(), self.coverage);
    }
}

/// The coefficient of each monomial in each equation.
type Equations<K, N> = Points<K, Ball<N>>;

fn plane<K: Blueprint, N: Number>(equations: &Equations<K, N>) -> [Biquadratic<N>; 2] {
    let mut system = [[[Ball::ZERO; 3]; 3]; 2];
    for (term, &[i, j, _]) in equations.as_ref().iter().zip(Interpolation::<K>::EXPONENTS) {
        for (equation, &coefficient) in system.iter_mut().zip(term) {
            *equation.at_mut(i.into()).at_mut(j.into()) = coefficient;
        }
    }
    system
}

fn trilinear<K: Blueprint, N: Number>(equations: &Equations<K, N>) -> Trilinear<N> {
    let mut system = [[[Ball::ZERO; 2]; 3]; 4];
    for (term, &[i, j, k]) in equations.as_ref().iter().zip(Interpolation::<K>::EXPONENTS) {
        for (polynomial, &coefficient) in system.at_mut((i + 2 * j).into()).iter_mut().zip(term) {
            *polynomial.at_mut(k.into()) = coefficient;
        }
    }
    system
}

/// No product of six coefficients at least this large comes near underflow.
const LEAST_EXPONENT: i32 = -120;

fn plain_equations<K: Blueprint>(
    nodes: &Points<K, f64>,
    point: Vector<f64>,
) -> Result<Option<Equations<K, f64>>, Error> {
    let scale = Scale::of(nodes.as_ref().as_flattened().iter().chain(&point), 0)?;
    let mut nodes = *nodes;
    scale.apply_to(nodes.as_mut().as_flattened_mut());
    let mut map = Map::<K, f64>::of(&nodes);
    let target = vector::sub(point.map(|x| scale.apply(x)), map.origin);
    let mut equations = Equations::<K, f64>::filled([Ball::ZERO; 3]);
    *map.terms.at_mut(0) = vector::sub(map.terms.at(0), target);
    for c in 0..K::DIMENSION {
        let size = nodes.as_ref().iter().fold(0.0, |size, node| size.greater((node[c] - map.origin[c]).abs()));
        if size.exponent() < LEAST_EXPONENT + 53 {
            return Ok(None);
        }
        // (Terms + 1) times the sum of the weights is at most 80 on a triangle, and 40 on the others.
        let radius = size * f64::UNIT * if K::DOMAIN.simplex_axes() > 0 { 80.0 } else { 40.0 };
        for (equation, term) in equations.as_mut().iter_mut().zip(map.terms.as_ref()) {
            equation[c] = Ball { mid: term[c], radius };
        }
        equations.at_mut(0)[c].radius += 3.0 * f64::UNIT * (target[c].abs() + size);
    }
    Ok(Some(equations))
}

/// The exact coefficients, with each equation scaled so that its largest is about 1.
#[inline(never)]
fn exact_equations<K: Blueprint>(nodes: &Points<K, f64>, point: Vector<f64>) -> Equations<K, Wide> {
    let mut equations = Equations::<K, Wide>::filled([Ball::ZERO; 3]);
    let terms = &Interpolation::<K>::SUMS.terms;
    for (c, &x) in point.iter().enumerate().take(K::DIMENSION) {
        let (mut sum, mut monomial, mut largest) = (-Wide::new(x), 0, i32::MIN / 4);
        for term in terms.items.iter().take(terms.len) {
            sum = sum + Wide::new(term.weight.into()) * Wide::new(nodes.at(term.source.into())[c]);
            if term.closes {
                equations.at_mut(monomial)[c].mid = sum;
                (largest, sum, monomial) = (largest.max(sum.exponent()), Wide::ZERO, monomial + 1);
            }
        }
        for term in equations.as_mut() {
            term[c] = Ball::rounded(term[c].mid.times_pow2(-largest));
        }
    }
    equations
}

fn rounded<K: Blueprint>(exact: &Equations<K, Wide>) -> Option<Equations<K, f64>> {
    let mut equations = Equations::<K, f64>::filled([Ball::ZERO; 3]);
    for (ball, exact) in equations.as_mut().as_flattened_mut().iter_mut().zip(exact.as_ref().as_flattened()) {
        (exact.mid.is_zero() || exact.mid.exponent() >= LEAST_EXPONENT).then_some(())?;
        *ball = Ball::rounded(exact.mid.to_f64());
    }
    Some(equations)
}

#[inline(never)]
fn solve_quickly<K: Blueprint>(equations: &Equations<K, f64>) -> Option<Solutions> {
    let mut solutions = if const { K::DIMENSION == 2 } {
        elimination::solve_plane_quickly(&plane::<K, f64>(equations))?
    } else {
        elimination::solve_trilinear_quickly(&trilinear::<K, f64>(equations))?
    };
    let mut map = Map::<K, f64> { origin: vector::zero(), terms: Row::filled(vector::zero()) };
    for (term, equation) in map.terms.as_mut().iter_mut().zip(equations.as_ref()) {
        *term = equation.map(|ball| ball.mid);
    }
    // A step of Newton's method removes what the elimination lost. A remote root would only gain noise.
    for xi in solutions.iter_mut().filter(|xi| vector::norm_max(**xi) < 1e6) {
        let next = newton::step::<K, f64>(*xi, map.residual_at(*xi, vector::zero()), map.columns_at(*xi));
        (vector::norm_max(vector::sub(next, *xi)) < 1e-8 * vector::norm_max(*xi).size()).then_some(())?;
        *xi = next;
    }
    Some(solutions)
}

#[inline(never)]
fn solve_carefully<K: Blueprint>(nodes: &Points<K, f64>, point: Vector<f64>) -> (Solutions, Extent) {
    let exact = exact_equations::<K>(nodes, point);
    if let Some(solutions) = rounded::<K>(&exact).and_then(|equations| solve_quickly::<K>(&equations)) {
        return (solutions, Extent::Finite);
    }
    let (mut solutions, mut overflow) = (Solutions::new(), Extent::Finite);
    let mut visit = |xi: [Wide; 3]| {
        // Roots are known to an absolute precision, so what is left of a zero is dropped.
        if solutions.try_push(xi.map(|x| if x.exponent() < -Wide::PRECISION { 0.0 } else { x.to_f64() })).is_err() {
            overflow = Extent::Unknown;
        }
    };
    let extent = if const { K::DIMENSION == 2 } {
        elimination::solve_plane(&plane::<K, Wide>(&exact), &mut |r, s| visit([r, s, Wide::ZERO])).1
    } else {
        elimination::solve_trilinear(&trilinear::<K, Wide>(&exact), &mut visit)
    };
    (solutions, extent.max(overflow))
}

pub fn preimages<K: Blueprint>(nodes: &Points<K, f64>, point: Vector<f64>) -> Result<Preimages<3>, Error> {
    if const { K::DIMENSION != 2 && !K::IS_HEX8 } {
        return Err(Error::UnsupportedKind);
    }
    let quick = plain_equations::<K>(nodes, point)?.and_then(|equations| solve_quickly::<K>(&equations));
    let (mut xi, extent) = quick.map_or_else(|| solve_carefully::<K>(nodes, point), |found| (found, Extent::Finite));
    let mut unsorted = xi.as_mut_slice();
    while let Some((first, rest)) = unsorted.split_first_mut() {
        for other in rest.iter_mut() {
            if K::DOMAIN.excess(*other) < K::DOMAIN.excess(*first) {
                core::mem::swap(first, other);
            }
        }
        unsorted = rest;
    }
    let coverage = match extent {
        Extent::Finite => Coverage::Complete,
        Extent::Continuum => Coverage::Continuum,
        Extent::Unknown => Coverage::Undecided,
    };
    Ok(Preimages { xi, coverage })
}

impl<const N: usize, const D: usize> Element<f64, N, D> {
    /// Every real reference point that maps onto `point`, inside the element or not.
    ///
    /// Returns [`Error::UnsupportedKind`] for solids other than `Hex8`.
    pub fn preimages(&self, point: [f64; D]) -> Result<Preimages<D>, Error> {
        let found = with_kind!(Self::KIND, K => preimages::<K>(&self.points::<K>(), vector::padded(&point)))?;
        let mut xi = ArrayVec::new();
        for root in found.xi {
            xi.try_push(vector::leading(root)).map_err(|_| Error::Overflow)?;
        }
        Ok(Preimages { xi, coverage: found.coverage })
    }
}
