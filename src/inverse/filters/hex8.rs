//! Newton's method for one point in one hex8. The map is kept eight times too large, which is exact.

use super::xyz::{Inverse, XYZ, lanes};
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

impl Newton<'_> {
    #[inline(always)]
    fn iterate<V: Doubles>(&mut self) -> Ending {
        // Each register stands for all three components of a vector, of which one is then kept.
        let mut nodes = [vector::zero::<V>(); 8];
        unroll!(k < 8 => { *nodes.at_mut(k) = [lanes(&self.nodes.at(k)); 3]; });
        let vectors = coefficient_vectors(&nodes);
        let mut terms =
            [(lanes::<V>(self.point) - nodes[0][0]).times_plus(V::splat(-8.0), centre_offset(vectors)[0]); 8];
        let mut reach = V::splat(-0.0);
        unroll!(k < 7 => {
            *terms.at_mut(k + 1) = vectors.at(k)[0];
            reach = reach + vectors.at(k)[0].magnitude();
        });
        let (least, most) = (V::splat(f64::pow2(8 - f64::ORDINARY)), V::splat(f64::pow2(f64::ORDINARY)));
        if least.below(reach) & reach.below(most) & terms[0].magnitude().below(reach) & XYZ != XYZ {
            return Ending::Declined;
        }
        // The inverse series about the centre, to second order.
        let Some(at_centre) = Inverse::of([terms[1], terms[2], terms[3]]) else { return Ending::Declined };
        let mut xi = at_centre.step([V::splat(-0.0); 3], terms[0]);
        xi = at_centre.step(xi, evaluate(terms, xi).0);
        if self.effort == Effort::Glance && vector::norm_max(xi).first() > 1.0 + f64::from(GLANCE_LIMIT) {
            return Ending::Unlikely;
        }
        for _ in 0..MAX_ITERATIONS {
            let (residual, columns) = evaluate(terms, xi);
            if residual.magnitude().below(reach * V::splat(f64::from(CONVERGED) * f64::UNIT)) & XYZ == XYZ {
                *self.xi = vector::first(xi);
                return Ending::Converged;
            }
            match Inverse::of(columns) {
                Some(inverse) if residual.magnitude().below(reach * V::splat(8.0)) & XYZ == XYZ => {
                    xi = inverse.step(xi, residual)
                }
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
