//! A glance at plane elements of one fixed kind, an element and a point in each lane.
//!
//! A lane's iterates depend on its own element and point alone, and every product is rounded. So the reference point is the
//! same bits whatever shares its batch, in one lane as in eight.

use crate::element::Domain;
use crate::element::map::ShapeTables;
use crate::inverse::newton::{CONVERGED, MAX_ITERATIONS, reciprocal};
use crate::math::lanes::unfused::Unfused;
use crate::math::vector::Vector;
use crate::math::{Doubles, Float, MAX_WIDTH, Row, Slice};

/// It gives up on a point that is this far outside the reference element after some steps.
const LIMITS: [f32; 3] = [f32::MAX, f32::MAX, 0.25];

type Pair<V> = [V; 2];

/// How the lanes ended. Those that are neither converged nor unlikely were declined.
pub struct Endings {
    /// On a reference point, inside the element or not, that maps onto the point.
    pub converged: u32,
    pub xi: Pair<[f64; MAX_WIDTH]>,
    /// The point seems to lie well outside.
    pub unlikely: u32,
}

/// The map less the point. `[j][i]` is the coefficient of ξ^i η^j.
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
    /// Also returns its reach: for each coordinate, a bound on its distance from its constant term.
    #[inline(always)]
    fn new(tables: ShapeTables, nodes: &[Vector<V>], point: Pair<V>) -> Option<(Self, Pair<V>)> {
        let (origin, nought) = (nodes.first()?, V::splat(0.0));
        let (mut terms, mut reach) = ([[[nought; 2]; 3]; 3], [nought; 2]);
        let (mut sum, mut monomial) = ([nought; 2], 0);
        for term in tables.terms {
            let (node, weight) = (nodes.get(usize::from(term.source))?, V::constant(term.weight));
            sum = [sum[0] + weight * (node[0] - origin[0]), sum[1] + weight * (node[1] - origin[1])];
            if term.closes {
                let [i, j, _] = tables.exponents.read(monomial);
                *terms.at_mut(j.into()).at_mut(i.into()) = sum;
                if monomial > 0 {
                    reach = [reach[0] + sum[0].magnitude(), reach[1] + sum[1].magnitude()];
                }
                (sum, monomial) = ([nought; 2], monomial + 1);
            }
        }
        terms[0][0] = [terms[0][0][0] - (point[0] - origin[0]), terms[0][0][1] - (point[1] - origin[1])];
        Some((Self(terms), reach))
    }

    /// One coordinate's residual, and its slopes along ξ and η.
    #[inline(always)]
    fn at<const DEGREE: usize>(&self, c: usize, [xi, eta]: Pair<V>) -> [V; 3] {
        let rows = each!(j => along::<V, DEGREE>(each!(i => self.0[j][i].at(c)), xi));
        let [residual, along_eta] = along::<V, DEGREE>(each!(j => rows[j][0]), eta);
        [residual, along::<V, DEGREE>(each!(j => rows[j][1]), eta)[0], along_eta]
    }

    /// Iterates from the centre until each of some lanes has ended.
    #[inline(always)]
    fn iterate<const DEGREE: usize>(&self, domain: Domain, reach: Pair<V>, mut open: u32, endings: &mut Endings) {
        let rounding = V::splat(f64::from(CONVERGED) * f64::UNIT);
        let bounds = [reach[0] * rounding, reach[1] * rounding];
        let [a, b, _] = domain.centre();
        let mut xi = [a, b];
        for iteration in 0..MAX_ITERATIONS {
            let ([x, x_xi, x_eta], [y, y_xi, y_eta]) = (self.at::<DEGREE>(0, xi), self.at::<DEGREE>(1, xi));
            let mut converged = open & x.magnitude().below(bounds[0]) & y.magnitude().below(bounds[1]);
            endings.converged |= converged;
            open &= !converged;
            let stored = [xi[0].store(), xi[1].store()];
            while converged != 0 {
                let lane = converged.trailing_zeros() as usize % MAX_WIDTH;
                (endings.xi[0][lane], endings.xi[1][lane]) = (stored[0][lane], stored[1][lane]);
                converged &= converged - 1;
            }
            let limit = V::constant(LIMITS[iteration.min(LIMITS.len() - 1)]);
            endings.unlikely |= open & limit.below(domain.excess([xi[0], xi[1], V::splat(0.0)]));
            open &= !endings.unlikely;
            if open == 0 {
                return;
            }
            let factor = reciprocal(Unfused(x_xi * y_eta - x_eta * y_xi)).0;
            let next = [xi[0] - (x * y_eta - y * x_eta) * factor, xi[1] - (y * x_xi - x * y_xi) * factor];
            xi = [next[0].clamped(V::splat(-3.0), V::splat(3.0)), next[1].clamped(V::splat(-3.0), V::splat(3.0))];
        }
    }
}

/// Newton's method in the `wanted` lanes. It declines what is not of ordinary size.
#[inline(always)]
pub fn glance<V: Doubles>(tables: ShapeTables, nodes: &[Vector<V>], point: Pair<V>, wanted: u32) -> Endings {
    let mut endings = Endings { converged: 0, xi: [[0.0; MAX_WIDTH]; 2], unlikely: 0 };
    let Some((map, reach)) = &Biquadratic::new(tables, nodes, point) else { return endings };
    let (least, most) = (V::splat(f64::pow2(-f64::ORDINARY)), V::splat(f64::pow2(f64::ORDINARY)));
    let open = (0..2).fold(
        wanted,
        #[inline(always)]
        |open, c| open & least.below(reach[c]) & (reach[c] + map.0[0][0][c].magnitude()).below(most),
    );
    if nodes.len() <= 4 {
        map.iterate::<1>(tables.domain, *reach, open, &mut endings);
    } else {
        map.iterate::<2>(tables.domain, *reach, open, &mut endings);
    }
    endings
}
