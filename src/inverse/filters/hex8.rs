//! Newton's method in a hex8: for one point, with x, y and z in the lanes, or for an element and a point in each lane. The
//! two round alike. The map is kept eight times too large, which is exact.

use super::xyz::{Inverse, Inverses, XYZ, lanes};
use crate::element::trilinear::{centre_offset, coefficient_vectors};
use crate::inverse::location::{Effort, GLANCE_LIMIT};
use crate::inverse::newton::CONVERGED;
use crate::math::vector::{self, Vector};
use crate::math::{Batch, Doubles, Float, Row, SimdKernel, unroll};

const MAX_ITERATIONS: usize = 7;

/// How it ended.
pub enum Ending {
    /// On a reference point, inside the element or not, that maps onto the point.
    Converged,
    /// A glance shows the point well outside.
    Unlikely,
    /// The point is remote, the element is not of ordinary size, or the iteration strayed.
    Declined,
}

pub struct Newton<'a> {
    pub nodes: &'a [Vector<f64>; 8],
    pub point: &'a Vector<f64>,
    pub effort: Effort,
    /// Where it converged.
    pub xi: &'a mut Vector<f64>,
}

/// The residual and the columns of J.
#[inline(always)]
fn evaluate<V: Doubles>([e0, e1, e2, e3, e4, e5, e6, e7]: [V; 8], [xi, eta, zeta]: Vector<V>) -> (V, [V; 3]) {
    let (constant, in_xi) = (e3.times_plus(zeta, e0), e5.times_plus(zeta, e1));
    let (in_eta, in_both) = (e4.times_plus(zeta, e2), e7.times_plus(zeta, e6));
    let (a, b) = (in_both.times_plus(eta, in_xi), in_both.times_plus(xi, in_eta));
    let c = e7.times_plus(eta, e5).times_plus(xi, e4.times_plus(eta, e3));
    (a.times_plus(xi, in_eta.times_plus(eta, constant)), [a, b, c])
}

/// The terms of the map less the point, and for each coordinate a bound on its distance from the constant one.
#[inline(always)]
fn terms_of<V: Doubles>(nodes: &[Vector<V>; 8], point: Vector<V>) -> ([Vector<V>; 8], Vector<V>) {
    let vectors = coefficient_vectors(nodes);
    let mut terms = [vector::scale_add(vector::sub(point, nodes[0]), V::splat(-8.0), centre_offset(vectors)); 8];
    let mut reach = [V::splat(-0.0); 3];
    unroll!(k < 7 => {
        *terms.at_mut(k + 1) = vectors.at(k);
        reach = vector::add(reach, vector::magnitudes(vectors.at(k)));
    });
    (terms, reach)
}

/// One coordinate of each term.
#[inline(always)]
fn along<V: Doubles>(terms: &[Vector<V>; 8], c: usize) -> [V; 8] {
    each!(@ k, terms[k].at(c), 0 1 2 3 4 5 6 7)
}

/// The lanes that are of ordinary size, and whose point is not remote.
#[inline(always)]
fn are_usual<V: Doubles>(constant: V, reach: V) -> u32 {
    let (least, most) = (V::splat(f64::pow2(8 - f64::ORDINARY)), V::splat(f64::pow2(f64::ORDINARY)));
    least.below(reach) & reach.below(most) & constant.magnitude().below(reach)
}

/// The lanes whose residual is rounding, and those where it is small enough to go on.
#[inline(always)]
fn are_close<V: Doubles>(residual: V, reach: V) -> [u32; 2] {
    let size = residual.magnitude();
    [size.below(reach * V::splat(f64::from(CONVERGED) * f64::UNIT)), size.below(reach * V::splat(8.0))]
}

/// The lanes in which a first guess lies well outside.
#[inline(always)]
fn are_unlikely<V: Doubles>(xi: Vector<V>) -> u32 {
    V::splat(1.0 + f64::from(GLANCE_LIMIT)).below(vector::norm_max(xi))
}

/// The two may differ in the sign of a zero, which this drops.
#[inline(always)]
fn settled<V: Doubles>(xi: Vector<V>) -> Vector<V> {
    vector::add(xi, [V::splat(0.0); 3])
}

impl Newton<'_> {
    #[inline(always)]
    fn iterate<V: Doubles>(&mut self) -> Ending {
        // Each register stands for all three components of a vector, of which one is then kept.
        let mut nodes = [vector::zero::<V>(); 8];
        unroll!(k < 8 => { *nodes.at_mut(k) = [lanes(&self.nodes.at(k)); 3]; });
        let (terms, [reach, ..]) = terms_of(&nodes, [lanes(self.point); 3]);
        let terms = along(&terms, 0);
        if are_usual(terms[0], reach) & XYZ != XYZ {
            return Ending::Declined;
        }
        // The inverse series about the centre, to second order.
        let Some(at_centre) = Inverse::of([terms[1], terms[2], terms[3]]) else { return Ending::Declined };
        let mut xi = at_centre.step([V::splat(-0.0); 3], terms[0]);
        xi = at_centre.step(xi, evaluate(terms, xi).0);
        if self.effort == Effort::Glance && are_unlikely(vector::first(xi)) != 0 {
            return Ending::Unlikely;
        }
        for _ in 0..MAX_ITERATIONS {
            let (residual, columns) = evaluate(terms, xi);
            let [converged, close] = are_close(residual, reach);
            if converged & XYZ == XYZ {
                *self.xi = settled(vector::first(xi));
                return Ending::Converged;
            }
            match Inverse::of(columns) {
                Some(inverse) if close & XYZ == XYZ => xi = inverse.step(xi, residual),
                _ => break,
            }
        }
        Ending::Declined
    }
}

impl SimdKernel for Newton<'_> {
    type Output = Ending;
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> Ending {
        if const { V::WIDTH == 4 } { self.iterate::<V>() } else { Ending::Declined }
    }
}

/// How a glance in each lane ended. One that is neither converged nor unlikely was declined.
pub struct Endings<V> {
    pub xi: Vector<V>,
    pub converged: u32,
    pub unlikely: u32,
}

/// A glance in each of the `wanted` lanes.
#[inline(always)]
pub fn glance_in_lanes<V: Doubles>(nodes: &[Vector<V>; 8], point: Vector<V>, wanted: u32) -> Endings<V> {
    let all = |[x, y, z]: [u32; 3]| x & y & z;
    let (terms, reach) = terms_of(nodes, point);
    let (at_centre, regular) = Inverses::of([terms[1], terms[2], terms[3]]);
    let mut live = wanted & regular & all(each!(c => are_usual(terms[0][c], reach[c])));
    let mut xi = at_centre.step([V::splat(-0.0); 3], terms[0]);
    xi = at_centre.step(xi, each!(c => evaluate(along(&terms, c), xi).0));
    let (unlikely, mut converged) = (live & are_unlikely(xi), 0);
    live &= !unlikely;
    for _ in 0..MAX_ITERATIONS {
        let evaluated = each!(c => evaluate(along(&terms, c), xi));
        let closeness = each!(c => are_close(evaluated[c].0, reach[c]));
        converged = all(each!(c => closeness[c][0]));
        live &= all(each!(c => closeness[c][1]));
        if live & !converged == 0 {
            break;
        }
        // A lane that has converged stays where it is.
        let moves = V::load(&each!(@ lane, f64::from(!converged >> lane & 1), 0 1 2 3 4 5 6 7));
        let (inverses, regular) = Inverses::of(each!(axis => each!(c => evaluated[c].1[axis])));
        (xi, live) = (inverses.step(xi, each!(c => evaluated[c].0 * moves)), live & regular);
    }
    Endings { xi: settled(xi), converged: live & converged, unlikely }
}
