//! A glance at plane elements of one fixed kind, an element and a point in each lane.
//!
//! A lane's iterates depend on its own element and point alone, and every product is rounded. So the reference point is the
//! same bits whatever shares its batch, in one lane as in eight.

use crate::element::monomials::Interpolation;
use crate::element::quadratic::{arranged, complete, powers_on_square};
use crate::element::{Domain, Fixed, FixedKind, with_kind};
use crate::inverse::newton::{CONVERGED, MAX_ITERATIONS, reciprocal};
use crate::math::lanes::unfused::Unfused;
use crate::math::sparse::ConstMatrix;
use crate::math::vector::{self, Vector};
use crate::math::{Doubles, Float, Row, unroll};

/// It gives up on a point that is this far outside the reference element after some steps.
const LIMITS: [f32; 3] = [f32::MAX, f32::MAX, 0.25];

type Pair<V> = [V; 2];

/// The map less the point. `[j][i]` is the coefficient of ξ^i η^j.
#[derive(Clone, Copy)]
struct Biquadratic<V>([[Pair<V>; 3]; 3]);

/// The value and the slope of a polynomial of degree 1 or 2.
#[inline(always)]
fn along<V: Doubles, const DEGREE: usize>([constant, linear, square]: [V; 3], x: V) -> [V; 2] {
    if DEGREE == 1 {
        return [constant + x * linear, linear];
    }
    let bend = x * square;
    [constant + x * (linear + bend), (linear + bend) + bend]
}

impl<V: Doubles> Biquadratic<V> {
    /// Writes the kind's terms, as measured from its first node.
    #[inline(always)]
    fn fill<K: FixedKind>(&mut self, nodes: &K::Nodal<Vector<V>>) {
        if const { K::NODES >= 8 } {
            for c in 0..2 {
                let mut values = arranged::<K, V>(
                    #[inline(always)]
                    |node| nodes.at(node)[c] - nodes.at(0)[c],
                );
                complete::<K, V>(&mut values);
                let powers = powers_on_square(each!(j => each!(i => values[i + 3 * j])));
                each!(j => each!(i => self.0[j][i][c] = powers[j][i]));
            }
        } else {
            let mut offsets = K::Nodal::<Vector<Unfused<V>>>::filled(vector::zero());
            let mut terms = offsets;
            unroll!(k < K::NODES => { *offsets.at_mut(k) = each!(c => Unfused(nodes.at(k)[c] - nodes.at(0)[c])); });
            Interpolation::<K>::apply(2, &offsets, &mut terms);
            unroll!(k < K::NODES => {
                let ([i, j, _], [x, y, _]) = (Interpolation::<K>::EXPONENTS.at(k), terms.at(k));
                *self.0.at_mut(j.into()).at_mut(i.into()) = [x.0, y.0];
            });
        }
    }

    /// For one coordinate, a bound on its distance from its constant term.
    #[inline(always)]
    fn reach<const DEGREE: usize>(&self, c: usize) -> V {
        let [[_, a, b], [d, e, f], [g, h, k]] = each!(j => each!(i => self.0[j][i].at(c).magnitude()));
        if DEGREE == 1 { a + d + e } else { (a + d + e) + ((b + f) + (g + h) + k) }
    }

    /// One coordinate's residual, and its slopes along ξ and η.
    #[inline(always)]
    fn at<const DEGREE: usize>(&self, c: usize, [xi, eta]: Pair<V>) -> [V; 3] {
        let rows = each!(j => along::<V, DEGREE>(each!(i => self.0[j][i].at(c)), xi));
        let [residual, along_eta] = along::<V, DEGREE>(each!(j => rows[j][0]), eta);
        [residual, along::<V, DEGREE>(each!(j => rows[j][1]), eta)[0], along_eta]
    }
}

/// Newton's method on one batch. A lane that ends neither converged nor unlikely was declined.
// In this order the masks lie apart, so that none is read together with another that has just been written.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Newton<V> {
    map: Biquadratic<V>,
    open: u32,
    /// Residuals within these are rounding.
    bounds: Pair<V>,
    /// The lanes whose reference point, inside the element or not, maps onto their point.
    pub converged: u32,
    pub xi: Pair<V>,
    /// The lanes whose point seems to lie well outside.
    pub unlikely: u32,
}

impl<V: Doubles> Newton<V> {
    #[inline(always)]
    pub fn idle() -> Self {
        let nought = [V::splat(0.0); 2];
        Self { map: Biquadratic([[nought; 3]; 3]), bounds: nought, open: 0, converged: 0, xi: nought, unlikely: 0 }
    }

    /// Starts from the centre in the `wanted` lanes, but declines what is not of ordinary size. The kind must be the one that
    /// it last had, if any.
    #[inline(always)]
    pub fn start(&mut self, kind: Fixed, nodes: &[Vector<V>], point: Pair<V>, wanted: u32) {
        (self.open, self.converged, self.unlikely) = (0, 0, 0);
        let Some(origin) = nodes.first() else { return };
        with_kind!(kind, K => if const { K::DIMENSION == 2 } && let Some(nodes) = Row::view(nodes) {
            self.map.fill::<K>(nodes);
            self.open = wanted;
        });
        let (least, most) = (V::splat(f64::pow2(-f64::ORDINARY)), V::splat(f64::pow2(f64::ORDINARY)));
        let centre = kind.kind().domain().centre::<V>();
        for c in 0..2 {
            let reach = if nodes.len() <= 4 { self.map.reach::<1>(c) } else { self.map.reach::<2>(c) };
            let constant = self.map.0[0][0][c] - (point[c] - origin[c]);
            self.open &= least.below(reach) & (reach + constant.magnitude()).below(most);
            (self.map.0[0][0][c], self.xi[c]) = (constant, centre[c]);
            self.bounds[c] = reach * V::splat(f64::from(CONVERGED) * f64::UNIT);
        }
    }

    #[inline(always)]
    fn step<const DEGREE: usize>(&mut self, domain: Domain, limit: V) {
        let (xi, nought) = (self.xi, V::splat(0.0));
        let ([x, x_xi, x_eta], [y, y_xi, y_eta]) = (self.map.at::<DEGREE>(0, xi), self.map.at::<DEGREE>(1, xi));
        let surplus = (x.magnitude() - self.bounds[0]).greater(y.magnitude() - self.bounds[1]);
        let converged = self.open & !nought.below(surplus);
        let unlikely = self.open & !converged & limit.below(domain.excess([xi[0], xi[1], nought]));
        (self.converged, self.unlikely) = (self.converged | converged, self.unlikely | unlikely);
        self.open &= !(converged | unlikely);
        // It is 0 in a lane that has converged, which so stays where it is, and 1 in any other of ordinary size.
        let moves = surplus.clamped(nought, V::splat(f64::pow2(-300))) * V::splat(f64::pow2(300));
        let factor = reciprocal(Unfused(x_xi * y_eta - x_eta * y_xi)).0;
        let next = [xi[0] - (x * y_eta - y * x_eta) * moves * factor, xi[1] - (y * x_xi - x * y_xi) * moves * factor];
        self.xi = [next[0].clamped(V::splat(-3.0), V::splat(3.0)), next[1].clamped(V::splat(-3.0), V::splat(3.0))];
    }

    /// Iterates until every lane has ended. A step is mostly waiting for its own results, so the batches take turns.
    #[inline(always)]
    pub fn finish(kind: Fixed, batches: &mut [Self]) {
        let (domain, is_linear) = (kind.kind().domain(), kind.kind().order() == 1);
        for iteration in 0..MAX_ITERATIONS {
            let (limit, mut open) = (V::constant(LIMITS[iteration.min(LIMITS.len() - 1)]), 0);
            for batch in batches.iter_mut().filter(|batch| batch.open != 0) {
                if is_linear {
                    batch.step::<1>(domain, limit)
                } else {
                    batch.step::<2>(domain, limit)
                }
                open |= batch.open;
            }
            if open == 0 {
                return;
            }
        }
    }
}
