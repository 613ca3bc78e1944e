//! Every real preimage of a point, inside the element or not.
//!
//! The equations are tried three ways, each only if the last could not vouch for its answer: in f64; in f64 from
//! coefficients, and in the plane an eliminant, that were formed exactly; and in wide arithmetic.

use super::newton;
use crate::Error;
use crate::element::map::Map;
use crate::element::monomials::Interpolation;
use crate::element::{Element, FixedKind, Points, with_kind};
use crate::math::roots::ball::{Ball, Number};
use crate::math::roots::elimination::{self, Extent, Solutions, Trilinear};
use crate::math::roots::exact;
use crate::math::roots::wide::Wide;
use crate::math::scaling::Scale;
use crate::math::sparse::{ConstMatrix, Term};
use crate::math::vector::{self, Vector};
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
    /// There may be others. Only a flat element gets this, or a singular query whose coordinates differ in size by 1e45.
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
type Equations<K> = Points<K, Ball<f64>>;

fn plane_slot<K: FixedKind, C: Copy>(system: &mut [[[C; 3]; 3]; 2], monomial: usize, equation: usize) -> &mut C {
    let [i, j, _] = Interpolation::<K>::EXPONENTS.at(monomial);
    system.at_mut(equation).at_mut(i.into()).at_mut(j.into())
}

fn trilinear_slot<K: FixedKind, N: Number>(
    system: &mut Trilinear<N>,
    monomial: usize,
    equation: usize,
) -> &mut Ball<N> {
    let [i, j, k] = Interpolation::<K>::EXPONENTS.at(monomial);
    system.at_mut((i + 2 * j).into()).at_mut(equation).at_mut(k.into())
}

/// No product of six coefficients at least this large comes near underflow.
const LEAST_EXPONENT: i32 = -120;

fn plain_equations<K: FixedKind>(nodes: &Points<K, f64>, point: Vector<f64>) -> Result<Option<Equations<K>>, Error> {
    let scale = Scale::of(nodes.as_ref().as_flattened().iter().chain(&point), 0)?;
    let mut nodes = *nodes;
    scale.apply_to(nodes.as_mut().as_flattened_mut());
    let mut map = Map::<K, f64>::of(&nodes);
    let target = vector::sub(point.map(|x| scale.apply(x)), map.origin);
    let mut equations = Equations::<K>::filled([Ball::ZERO; 3]);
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

/// Gives `store` each monomial, equation and exact coefficient.
#[inline(never)]
fn exact_coefficients(terms: &[Term], nodes: &[Vector<f64>], point: &[f64], store: &mut dyn FnMut(usize, usize, Wide)) {
    for (c, &x) in (0..3).zip(point) {
        let mut sum = -Wide::new(x);
        let mut monomial = 0;
        for term in terms {
            let node = nodes.get(usize::from(term.source)).map_or(0.0, |node| node[c]);
            sum = sum + Wide::new(term.weight.into()) * Wide::new(node);
            if term.closes {
                store(monomial, c, sum);
                (sum, monomial) = (Wide::ZERO, monomial + 1);
            }
        }
    }
}

/// Solves from the exact coefficients, with each equation scaled so that its largest is about 1.
#[inline(never)]
fn solve_from_exact<K: FixedKind>(nodes: &Points<K, f64>, point: Vector<f64>) -> Option<Solutions> {
    let mut exact = Points::<K, Wide>::filled([Wide::ZERO; 3]);
    let mut largest = [i32::MIN / 4; 3];
    exact_coefficients(
        Interpolation::<K>::stored_terms(),
        nodes.as_ref(),
        &point[..K::DIMENSION],
        &mut |monomial, c, value| {
            (*exact.at_mut(monomial).at_mut(c), *largest.at_mut(c)) = (value, largest.at(c).max(value.exponent()));
        },
    );
    let mut equations = Equations::<K>::filled([Ball::ZERO; 3]);
    for (index, (ball, value)) in
        equations.as_mut().as_flattened_mut().iter_mut().zip(exact.as_ref().as_flattened()).enumerate()
    {
        let scaled = value.times_pow2(-largest[index % 3]);
        (scaled.is_zero() || scaled.exponent() >= LEAST_EXPONENT).then_some(())?;
        *ball = Ball::rounded(scaled.to_f64());
    }
    solve_quickly::<K>(&equations)
}

/// A finite double in units of the last place of one with the exponent `least`, which is no greater than its own.
fn in_units(value: f64, least: i32) -> i128 {
    let fraction = value.to_bits() & ((1 << 52) - 1);
    let digits = if value.exponent() == -f64::MAX_EXPONENT { fraction << 1 } else { fraction | 1 << 52 };
    let magnitude = i128::from(digits) << (value.exponent() - least).clamp(0, exact::BITS - 53);
    if value.is_sign_negative() { -magnitude } else { magnitude }
}

/// The same in the plane, with an exact eliminant too. The coefficients are counted in quarters of the least unit in
/// the last place.
#[inline(never)]
fn solve_in_integers<K: FixedKind>(nodes: &Points<K, f64>, point: Vector<f64>) -> Option<Solutions> {
    let mut system = [[[0; 3]; 3]; 2];
    for c in 0..2 {
        let least = exponents(nodes.as_ref(), &point, c).min().unwrap_or(0);
        let mut values = [0; 9];
        values.iter_mut().zip(nodes.as_ref()).for_each(|(value, node)| *value = in_units(node[c], least));
        let (mut sum, mut monomial) = (-4 * in_units(point[c], least), 0);
        for term in Interpolation::<K>::stored_terms() {
            sum += i128::from((4.0 * term.weight) as i32) * values.at(term.source.into());
            if term.closes {
                *plane_slot::<K, _>(&mut system, monomial, c) = sum;
                (sum, monomial) = (0, monomial + 1);
            }
        }
    }
    let (solutions, mut rounded) = exact::solve_plane(&system)?;
    let mut equations = Equations::<K>::filled([Ball::ZERO; 3]);
    for (monomial, [x, y, _]) in equations.as_mut().iter_mut().enumerate() {
        (*x, *y) = (*plane_slot::<K, _>(&mut rounded, monomial, 0), *plane_slot::<K, _>(&mut rounded, monomial, 1));
    }
    polished::<K>(&equations, solutions)
}

#[inline(never)]
fn solve_quickly<K: FixedKind>(equations: &Equations<K>) -> Option<Solutions> {
    let entries = (0..K::NODES * K::DIMENSION).map(|k| (k / K::DIMENSION, k % K::DIMENSION));
    let solutions = if const { K::DIMENSION == 2 } {
        let mut system = [[[Ball::ZERO; 3]; 3]; 2];
        entries.for_each(|(k, c)| *plane_slot::<K, _>(&mut system, k, c) = equations.at(k).at(c));
        elimination::solve_plane_quickly(&system)?
    } else {
        let mut system = [[[Ball::ZERO; 2]; 3]; 4];
        entries.for_each(|(k, c)| *trilinear_slot::<K, f64>(&mut system, k, c) = equations.at(k).at(c));
        elimination::solve_trilinear_quickly(&system)?
    };
    polished::<K>(equations, solutions)
}

#[inline(never)]
fn polished<K: FixedKind>(equations: &Equations<K>, mut solutions: Solutions) -> Option<Solutions> {
    let mut map = Map::<K, f64> { origin: vector::zero(), terms: Row::filled(vector::zero()) };
    for (term, equation) in map.terms.as_mut().iter_mut().zip(equations.as_ref()) {
        *term = equation.map(|ball| ball.mid);
    }
    // Newton's method removes what the elimination lost. A remote root would only gain noise.
    for xi in solutions.iter_mut().filter(|xi| vector::norm_max(**xi) < 1e6) {
        let start = *xi;
        for _ in 0..2 {
            *xi = newton::step(K::DIMENSION, *xi, map.residual_at(*xi, vector::zero()), map.columns_at(*xi));
        }
        (vector::norm_max(vector::sub(start, *xi)) < 1e-5 * vector::norm_max(start).size()).then_some(())?;
    }
    Some(solutions)
}

/// The exponents of the inputs of one coordinate that are not zero.
fn exponents<'a>(nodes: &'a [Vector<f64>], point: &'a Vector<f64>, c: usize) -> impl Iterator<Item = i32> + Clone {
    nodes.iter().chain([point]).map(move |node| node.at(c)).filter(|&x| x != 0.0).map(f64::exponent)
}

/// The widest range of those.
fn spread(nodes: &[Vector<f64>], point: Vector<f64>) -> i32 {
    let of_coordinate = |c: usize| {
        let exponents = exponents(nodes, &point, c);
        exponents.clone().max().zip(exponents.min()).map_or(0, |(most, least)| most - least)
    };
    (0..3).map(of_coordinate).fold(0, i32::max)
}

#[inline(never)]
fn solve_thoroughly<K: FixedKind>(nodes: &Points<K, f64>, point: Vector<f64>) -> (Solutions, Extent) {
    // Wide arithmetic takes a quantity under 2^-300 of its terms for zero, so no input may be nearly that slight.
    let mut doubt = if spread(nodes.as_ref(), point) < Wide::PRECISION / 2 { Extent::Finite } else { Extent::Unknown };
    let mut solutions = Solutions::new();
    let mut visit = |xi: [Wide; 3]| {
        // Roots are known to an absolute precision, so what is left of a zero is dropped.
        if solutions.try_push(xi.map(|x| if x.exponent() < -Wide::PRECISION { 0.0 } else { x.to_f64() })).is_err() {
            doubt = Extent::Unknown;
        }
    };
    let terms = Interpolation::<K>::stored_terms();
    let nodes = nodes.as_ref();
    let point = &point[..K::DIMENSION];
    let extent = if const { K::DIMENSION == 2 } {
        let mut system = [[[Ball::ZERO; 3]; 3]; 2];
        exact_coefficients(terms, nodes, point, &mut |k, c, value| {
            *plane_slot::<K, _>(&mut system, k, c) = Ball::rounded(value)
        });
        elimination::solve_plane(&system, &mut |r, s| visit([r, s, Wide::ZERO])).1
    } else {
        let mut system = [[[Ball::ZERO; 2]; 3]; 4];
        exact_coefficients(terms, nodes, point, &mut |k, c, value| {
            *trilinear_slot::<K, Wide>(&mut system, k, c) = Ball::rounded(value)
        });
        elimination::solve_trilinear(&system, &mut visit)
    };
    (solutions, extent.max(doubt))
}

pub fn preimages<K: FixedKind>(nodes: &Points<K, f64>, point: Vector<f64>) -> Result<Preimages<3>, Error> {
    if const { K::DIMENSION != 2 && !K::IS_HEX8 } {
        return Err(Error::UnsupportedKind);
    }
    let quick = plain_equations::<K>(nodes, point)?.and_then(|equations| solve_quickly::<K>(&equations));
    // A coefficient is under 2^5 times the largest input.
    let quick =
        quick.or_else(|| match const { K::DIMENSION == 2 } && spread(nodes.as_ref(), point) + 53 + 8 <= exact::BITS {
            true => solve_in_integers::<K>(nodes, point),
            false => solve_from_exact::<K>(nodes, point),
        });
    let (mut xi, extent) = quick.map_or_else(|| solve_thoroughly::<K>(nodes, point), |found| (found, Extent::Finite));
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
        let found = with_kind!(Self::FIXED, K => preimages::<K>(&self.points::<K>(), vector::padded(&point)))?;
        let mut xi = ArrayVec::new();
        for root in found.xi {
            xi.try_push(vector::leading(root)).map_err(|_| Error::Overflow)?;
        }
        Ok(Preimages { xi, coverage: found.coverage })
    }
}
