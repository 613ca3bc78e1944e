//! The shape functions in monomial form, solved for at compile time.
//!
//! A pyramid's are rational, but fit the same form: its "monomials" are ξ^i η^j ζ^k / (1 - ζ)^min(i, j) (Bergot, Cohen
//! and Duruflé 2010). With u = ξ / (1 - ζ) and v = η / (1 - ζ) they are polynomials in u, v and ζ.

use super::spec::Spec;
use super::{Domain, FixedKind, MAX_NODES};
use crate::math::count;
use crate::math::sparse::{ConstMatrix, SparseMatrix, Term};
use crate::math::vector::Vector;
use crate::math::{Lanes, List, Row, trimmed};
use core::marker::PhantomData;

/// From the values at the nodes to the coefficients of the monomials.
pub struct Interpolation<K>(PhantomData<K>);

impl<K: FixedKind> Interpolation<K> {
    pub const EXPONENTS: &'static [[u8; 3]; MAX_NODES] = &exponents(&K::SPEC);
    pub const WEIGHTS: [[f64; MAX_NODES]; MAX_NODES] = inverse_vandermonde(&K::SPEC);
    pub const MATRIX: SparseMatrix = {
        let mut matrix = SparseMatrix::EMPTY;
        count!(monomial in 0, K::NODES => matrix.push_row(&Self::WEIGHTS[monomial]));
        matrix
    };
}

impl<K: FixedKind> ConstMatrix for Interpolation<K> {
    const TERMS: &'static [Term] = trimmed!(Self::MATRIX.terms);
}

/// The power of 1 - ζ under a monomial.
#[inline(always)]
const fn poles(domain: Domain, [i, j, _]: [u8; 3]) -> u8 {
    match domain {
        Domain::Pyramid if i < j => i,
        Domain::Pyramid => j,
        _ => 0,
    }
}

const fn spans(spec: &Spec, exponents: [u8; 3]) -> bool {
    if spec.domain.is_pyramid() {
        let [i, j, k] = exponents;
        return (if i > j { i } else { j } + k) as usize <= spec.degree() && !(spec.serendipity && i + j == 4);
    }
    let mut axis = 0;
    let mut quadratic_factors = 0;
    while axis < 3 {
        let (start, end) = spec.domain.factor(axis);
        let mut degree = 0;
        count!(a in start, end => degree += exponents[a] as usize);
        if degree > if axis < spec.domain.dimension() { spec.degree() } else { 0 } {
            return false;
        }
        quadratic_factors += (degree == 2) as usize;
        axis = end;
    }
    !spec.serendipity || quadratic_factors < 2
}

/// The monomials' exponents by rising degree, so that the list starts 1, ξ, η, ζ.
const fn exponents(spec: &Spec) -> [[u8; 3]; MAX_NODES] {
    let mut list = List::new([0; 3]);
    count!(degree in 0, 7 => count!(code in 0, 27 => {
        let exponents = [code % 3, code / 3 % 3, code / 9];
        if exponents[0] + exponents[1] + exponents[2] == degree && spans(spec, exponents) {
            list.push(exponents);
        }
    }));
    assert!(list.len == spec.node_count());
    list.items
}

/// `[monomial][node]`, by Gauss-Jordan elimination, snapped to the eighths that the exact entries are.
const fn inverse_vandermonde(spec: &Spec) -> [[f64; MAX_NODES]; MAX_NODES] {
    let n = spec.node_count();
    let nodes = spec.doubled_nodes();
    let exponents = exponents(spec);
    let mut rows = [[0.0f64; 2 * MAX_NODES]; MAX_NODES];
    count!(node in 0, n => {
        rows[node][n + node] = 1.0;
        count!(k in 0, n => {
            rows[node][k] = 1.0;
            count!(axis in 0, 3 => count!(_power in 0, exponents[k][axis] => rows[node][k] *= nodes[node][axis] as f64 / 2.0));
            count!(_power in 0, poles(spec.domain, exponents[k]) => if nodes[node][2] < 2 {
                rows[node][k] /= 1.0 - nodes[node][2] as f64 / 2.0;
            });
        });
    });
    count!(k in 0, n => {
        count!(row in k + 1, n => if rows[row][k].abs() > rows[k][k].abs() {
            (rows[row], rows[k]) = (rows[k], rows[row]);
        });
        count!(row in 0, n => if row != k && rows[row][k] != 0.0 {
            let factor = rows[row][k] / rows[k][k];
            count!(column in k, 2 * n => rows[row][column] -= factor * rows[k][column]);
        });
    });
    let mut inverse = [[0.0; MAX_NODES]; MAX_NODES];
    count!(k in 0, n => count!(node in 0, n => {
        let eighths = 8.0 * rows[k][n + node] / rows[k][k];
        let whole = (eighths + 0.5f64.copysign(eighths)) as i32 as f64;
        assert!((eighths - whole).abs() < 1e-9);
        inverse[k][node] = whole / 8.0;
    }));
    inverse
}

/// A monomial's Bézier coefficient: in each factor of the domain, its blossom at the index's two vertices.
pub const fn blossom(domain: Domain, degrees: [u8; 3], index: [u8; 3], exponents: [u8; 3]) -> f64 {
    let mut value = 1.0;
    let mut axis = 0;
    while axis < 3 {
        let (start, end) = domain.factor(axis);
        let mut vertices = [[if axis < domain.simplex_axes() { 0.0 } else { -1.0 }; 3]; 2];
        let mut placed = 0;
        let mut variables = List::<usize, 2>::new(0);
        count!(a in start, end => {
            count!(_copy in 0, index[a] => {
                vertices[placed][a] = 1.0;
                placed += 1;
            });
            count!(_power in 0, exponents[a] => variables.push(a));
        });
        let p = vertices[0];
        let q = vertices[(degrees[axis] == 2) as usize];
        let [a, b] = variables.items;
        value *= match variables.len {
            0 => 1.0,
            1 => (p[a] + q[a]) / 2.0,
            _ => (p[a] * q[b] + p[b] * q[a]) / 2.0,
        };
        axis = end;
    }
    value
}

/// The monomials of a domain at one reference point. Each is named by its exponents.
pub struct Monomials<V> {
    powers: [[V; 3]; 3],
    /// For the pyramid, ξ and η over 1 - ζ.
    ratios: [V; 2],
    domain: Domain,
}

impl<V: Lanes> Monomials<V> {
    #[inline(always)]
    pub fn at(domain: Domain, [x, y, z]: Vector<V>) -> Self {
        let one = V::constant(1.0);
        let mut ratios = [one; 2];
        if domain.is_pyramid() {
            // The floor removes the pole in the apex's plane. It acts only well outside the pyramid, and at the
            // apex, where it gives the limit along the axis.
            let floor = x.magnitude().greater(y.magnitude()).times_plus(V::constant(0.25), V::constant(1e-30));
            let inverse = one / (one - z).greater(floor);
            ratios = [x * inverse, y * inverse];
        }
        Self { powers: [[one, x, x * x], [one, y, y * y], [one, z, z * z]], ratios, domain }
    }

    #[inline(always)]
    fn product(&self, [i, j, k]: [u8; 3]) -> V {
        self.powers[0].at(i.into()) * self.powers[1].at(j.into()) * self.powers[2].at(k.into())
    }

    /// A monomial over this power of 1 - ζ, which its factors ξ and η cancel.
    #[inline(always)]
    fn quotient(&self, mut exponents: [u8; 3], poles: u8) -> V {
        let mut ratios = V::constant(1.0);
        for _ in 0..poles {
            let axis = usize::from(exponents[1] >= exponents[0]);
            exponents[axis] -= 1;
            ratios = ratios * self.ratios[axis];
        }
        if poles > 0 { self.product(exponents) * ratios } else { self.product(exponents) }
    }

    #[inline(always)]
    pub fn value(&self, exponents: [u8; 3]) -> V {
        self.quotient(exponents, poles(self.domain, exponents))
    }

    /// The derivative along an axis, or `None` if it is always zero.
    #[inline(always)]
    pub fn slope(&self, mut exponents: [u8; 3], axis: usize) -> Option<V> {
        let power = exponents.at(axis);
        let poles = poles(self.domain, exponents);
        let from_pole = if axis == 2 && poles > 0 {
            Some(self.quotient(exponents, poles + 1) * V::constant(poles.into()))
        } else {
            None
        };
        let Some(lowered) = power.checked_sub(1) else { return from_pole };
        *exponents.at_mut(axis) = lowered;
        let from_power = self.quotient(exponents, poles) * V::constant(power.into());
        Some(match from_pole {
            Some(from_pole) => from_power + from_pole,
            None => from_power,
        })
    }
}
