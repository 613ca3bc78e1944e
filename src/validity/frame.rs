//! A first filter for hex8 that needs no coefficients, from the distortion parameters of Yuan et al. (1994).
//!
//! With J_0 the Jacobian at the centre, J = J_0 (I + P). If no column of P sums in magnitude to 7/8, no eigenvalue
//! of P does, and det J > det J_0 / 512. The condition is convex in the nodes while J_0 is held fixed, so if it holds
//! at both ends of a straight motion it holds throughout.
//!
//! Let S² be the sum of the squares of the vectors e1 to e7 (eight times the paper's). No half-edge is longer than
//! S/4, so the zero band is under (widening + 1000 u) S³/64. det J = [e1 e2 e3] / 512 at the centre, so asking
//! [e1 e2 e3] > 4096 (widening + 1000 u) S³ keeps det J above the band. It also makes the rounding of the column
//! sums, under 1000 u S³, less than the gap between `LIMIT` and 7/8.

use super::hex8::squares;
use crate::element::trilinear::coefficient_vectors;
use crate::math::vector::{self, Vector, add};
use crate::math::{Float, Lanes, Row};

pub struct Frame<V> {
    vectors: [Vector<V>; 7],
    adjugate: [Vector<V>; 3],
    /// [e1 e2 e3].
    volume: V,
}

const LIMIT: f32 = 0.874;

impl<V: Lanes> Frame<V> {
    #[inline(always)]
    pub fn new(nodes: &impl Row<Vector<V>>) -> Self {
        let vectors = coefficient_vectors(nodes);
        let (adjugate, volume) = vector::adjugate(3, [vectors[0], vectors[1], vectors[2]]);
        Self { vectors, adjugate, volume }
    }

    /// The 1-norm of a vector in the skew coordinates of the centre, times `volume`.
    #[inline(always)]
    fn skew_norm(&self, e: Vector<V>) -> V {
        vector::norm_1(vector::apply(3, &self.adjugate, e))
    }

    /// The lanes in which each column sum of P, with `drift` added, is under the limit.
    #[inline(always)]
    fn columns_fit(&self, e: &[Vector<V>; 7], drift: Vector<V>) -> u32 {
        let (p4, p5, p6) = (self.skew_norm(e[3]), self.skew_norm(e[4]), self.skew_norm(e[5]));
        let worst = (p5 + p6 + drift[0]).greater(p4 + p6 + drift[1]).greater(p4 + p5 + drift[2]);
        (worst + self.skew_norm(e[6])).below(self.volume * V::constant(LIMIT))
    }

    /// The lanes whose volume clears the band. A NaN, or a size out of range, fails.
    #[inline(always)]
    fn clears_band(&self, squares: V, zero_band: V::Scalar) -> u32 {
        let factor = V::Scalar::of(4096.0) * (zero_band + V::Scalar::of(1000.0) * V::Scalar::UNIT);
        (squares * squares * squares * V::splat(factor * factor)).below(self.volume * self.volume)
    }

    #[inline(always)]
    fn own_squares(&self) -> V {
        squares(&self.vectors) + V::splat(V::Scalar::pow2(-3 * V::Scalar::ORDINARY))
    }

    /// The lanes that are proved valid.
    #[inline(always)]
    pub fn valid(&self, zero_band: V::Scalar) -> u32 {
        self.clears_band(self.own_squares(), zero_band) & self.columns_fit(&self.vectors, [V::constant(-0.0); 3])
    }

    /// The lanes that are proved valid all the way to nodes + horizon * motion.
    #[inline(always)]
    pub fn stays_valid(&self, motion: &impl Row<Vector<V>>, horizon: V, zero_band: V::Scalar) -> u32 {
        let (mut change, mut end) = (coefficient_vectors(motion), self.vectors);
        for k in 0..7 {
            change[k] = vector::scale(change[k], horizon);
            end[k] = add(end[k], change[k]);
        }
        let drift = [self.skew_norm(change[0]), self.skew_norm(change[1]), self.skew_norm(change[2])];
        let both = (squares(&change) + self.own_squares()) * V::constant(2.0);
        self.columns_fit(&self.vectors, [V::constant(-0.0); 3])
            & self.columns_fit(&end, drift)
            & self.clears_band(both, zero_band)
    }
}
