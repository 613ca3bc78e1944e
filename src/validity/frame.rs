//! A first filter for hex8 that needs no coefficients, from the distortion parameters of Yuan et al. (1994).
//!
//! With J_0 the Jacobian at the centre, J = J_0 (I + P). If no column of P sums in magnitude to 7/8, no eigenvalue
//! of P does, and det J > det J_0 / 512. The condition is convex in the nodes while J_0 is held fixed, so if it holds
//! at both ends of a straight motion it holds throughout.
//!
//! The vectors e1 to e7 are eight times the paper's, and the computed e1, e2 and e3 serve as 8 J_0. Let S² be the sum
//! of the squares of these three. The rows of their adjugate are at most S² long in all.
//!
//! - Where the condition holds, no half-edge is longer than S/4. So the zero band is under (widening + 1e-12) S³/64,
//!   and [e1 e2 e3] > 4096 (widening + 1e-12) S³ keeps det J above it.
//! - A vector errs by 66 u S from its arithmetic, with a motion's. If the nodes were rounded to these lanes, it errs by
//!   8 u R + 36 u S more, where R is the distance of the first node from the origin.
//! - A column adds up four vectors, and the test rounds by 14 u S³. So u S² (33 R + 512 S) covers a column's error.

use crate::element::trilinear::coefficient_vectors;
use crate::math::vector::{self, Vector, add, dot};
use crate::math::{Float, Lanes, Row};

pub struct Frame<V> {
    vectors: [Vector<V>; 7],
    adjugate: [Vector<V>; 3],
    /// [e1 e2 e3].
    volume: V,
    /// S² and S³. The cube overflows before the volume does, and a floor keeps it far above underflow.
    square: V,
    cube: V,
}

const LIMIT: f32 = 0.874;

impl<V: Lanes> Frame<V> {
    #[inline(always)]
    pub fn new(nodes: &impl Row<Vector<V>>) -> Self {
        let vectors = coefficient_vectors(nodes);
        let ([e1, e2, e3, ..], floor) = (vectors, V::splat(V::Scalar::pow2(-4 * V::Scalar::ORDINARY)));
        let square = (dot(e1, e1) + floor) + (dot(e2, e2) + dot(e3, e3));
        let cube = square * square.generous_root();
        let (adjugate, volume) = vector::adjugate(3, [e1, e2, e3]);
        Self { vectors, adjugate, volume, square, cube }
    }

    /// The 1-norm of a vector in the skew coordinates of the centre, times `volume`.
    #[inline(always)]
    fn skew_norm(&self, e: Vector<V>) -> V {
        vector::norm_1(vector::apply(3, &self.adjugate, e))
    }

    /// The greatest column sum of P, times `volume`. `drift` is that of J at the centre from J_0, if it has moved.
    #[inline(always)]
    fn worst_column(&self, e: &[Vector<V>; 7], drift: Option<Vector<V>>) -> V {
        let twists = [self.skew_norm(e[3]), self.skew_norm(e[4]), self.skew_norm(e[5])];
        // Each column lacks one twist. Written as a total less something, it keeps a NaN.
        let mut total = (twists[0] + twists[1]) + (twists[2] + self.skew_norm(e[6]));
        let mut spared = twists;
        if let Some(drift) = drift {
            let all = drift[0] + drift[1] + drift[2];
            (total, spared) = (total + all, add(twists, vector::sub([all; 3], drift)));
        }
        total - spared[0].lesser(spared[1]).lesser(spared[2])
    }

    /// The lanes in which a column sum is under the limit, and det J above the band.
    #[inline(always)]
    fn admits(&self, column: V, reach: Option<V>, zero_band: f64) -> u32 {
        let unit = V::Scalar::UNIT;
        let mut limit = self.cube.times_plus(V::splat(V::Scalar::of(-512.0) * unit), self.volume * V::constant(LIMIT));
        if let Some(reach) = reach {
            limit = self.square.times_plus(reach * V::splat(V::Scalar::of(-33.0) * unit), limit);
        }
        let band = self.cube * V::splat(V::Scalar::narrow(4096.0 * (zero_band + 1e-12)));
        band.below(self.volume) & column.below(limit)
    }

    /// The lanes that are proved valid. `reach` bounds R if the nodes were rounded.
    #[inline(always)]
    pub fn valid(&self, reach: Option<V>, zero_band: f64) -> u32 {
        self.admits(self.worst_column(&self.vectors, None), reach, zero_band)
    }

    /// The lanes that are proved valid all the way to nodes + horizon * motion.
    #[inline(always)]
    pub fn stays_valid(&self, motion: &impl Row<Vector<V>>, horizon: V, reach: Option<V>, zero_band: f64) -> u32 {
        let (mut change, mut end) = (coefficient_vectors(motion), self.vectors);
        for k in 0..7 {
            change[k] = vector::scale(change[k], horizon);
            end[k] = add(end[k], change[k]);
        }
        let drift = [self.skew_norm(change[0]), self.skew_norm(change[1]), self.skew_norm(change[2])];
        self.valid(reach, zero_band) & self.admits(self.worst_column(&end, Some(drift)), reach, zero_band)
    }
}
