//! The two kernels that are special to the 8-node hexahedron.

use crate::element::trilinear::coefficient_vectors;
use crate::math::bernstein::Net;
use crate::math::vector::{self, Vector, add, triple};
use crate::math::{Float, Lanes, Row, unroll};

/// What `coefficients` adds to the error, in units of u L_1 L_2 L_3.
///
/// A determinant errs by 6 from its edges, 2 from their sums and 5 √2 from its own roundings: under 16. An edge
/// coefficient weighs determinants by 2 + 1 in all and rounds twice: 50. A face weighs edges by 2 and corners by 1
/// and rounds by 9: 125. The centre, in exact terms, weighs them by 3 and 2, and rounds by 24: 206.
pub const ERROR_GAIN: f32 = 206.0;

/// The 27 Bézier coefficients from det J at the 8 corners and 12 mid-edges (Johnen, Weill and Remacle 2017).
///
/// Each column holds its four half-edges, with the lower of the other two axes varying fastest.
#[inline(always)]
pub fn coefficients<V: Lanes, R: Row<Vector<V>>>([a, b, c]: [&R; 3], net: &mut impl Net<V>) {
    let half = V::constant(0.5);
    unroll!(corner < 8 => {
        let (i, j, k) = (corner & 1, corner >> 1 & 1, corner >> 2);
        *net.item_mut(2 * i + 6 * j + 18 * k) = triple(a.at(j + 2 * k), b.at(i + 2 * k), c.at(i + 2 * j));
    });
    // 2 J(midpoint) - (its corners) / 2, where the sums below make 4 J(midpoint).
    unroll!(edge < 12 => {
        let (p, q) = (edge & 1, edge >> 1 & 1);
        let (index, stride, four_j) = match edge >> 2 {
            0 => (1 + 6 * p + 18 * q, 1, triple(add(b.at(2 * q), b.at(1 + 2 * q)), add(c.at(2 * p), c.at(1 + 2 * p)), a.at(p + 2 * q))),
            1 => (2 * p + 3 + 18 * q, 3, triple(add(c.at(p), c.at(p + 2)), add(a.at(2 * q), a.at(1 + 2 * q)), b.at(p + 2 * q))),
            _ => (2 * p + 6 * q + 9, 9, triple(add(a.at(q), a.at(q + 2)), add(b.at(p), b.at(p + 2)), c.at(p + 2 * q))),
        };
        *net.item_mut(index) = (four_j - (net.item(index - stride) + net.item(index + stride))) * half;
    });
    // det J has no term in ξ²η² or its like, which fixes a face from its rim.
    unroll!(face < 6 => {
        let (index, s, t) = [(12, 3, 9), (14, 3, 9), (10, 1, 9), (16, 1, 9), (4, 1, 3), (22, 1, 3)].at(face);
        let rim = (net.item(index - s) + net.item(index + s)) + (net.item(index - t) + net.item(index + t));
        let corners = (net.item(index - s - t) + net.item(index + s - t)) + (net.item(index - s + t) + net.item(index + s + t));
        *net.item_mut(index) = corners.times_plus(-half, rim) * half;
    });
    // (12 edges - 8 corners) / 4, where the top and bottom faces already hold 8 edges and the corners.
    let upright = (net.item(9) + net.item(11)) + (net.item(15) + net.item(17));
    let corners = ((net.item(0) + net.item(2)) + (net.item(6) + net.item(8)))
        + ((net.item(18) + net.item(20)) + (net.item(24) + net.item(26)));
    *net.item_mut(13) = (corners.times_plus(-half, upright).times_plus(half, net.item(4) + net.item(22))) * half;
}

/// A first filter that needs no coefficients, from the distortion parameters of Yuan, Huang, Yang and Pian (1994).
///
/// With J_0 the Jacobian at the centre, J = J_0 (I + P). If no column of P sums in magnitude to 7/8, no eigenvalue
/// of P does, and det J > det J_0 / 512. The condition is convex in the nodes while J_0 is held fixed, so if it holds
/// at both ends of a straight motion it holds throughout.
///
/// Let S² be the sum of the squares of the vectors e1 to e7 (eight times the paper's). No half-edge is longer than
/// S/4, so the zero band is under (widening + 1000 u) S³/64. det J = [e1 e2 e3] / 512 at the centre, so asking
/// [e1 e2 e3] > 4096 (widening + 1000 u) S³ keeps det J above the band. It also makes the rounding of the column
/// sums, under 1000 u S³, less than the gap between `LIMIT` and 7/8.
pub struct Frame<V> {
    vectors: [Vector<V>; 7],
    adjugate: [Vector<V>; 3],
    /// [e1 e2 e3].
    pub volume: V,
}

const LIMIT: f32 = 0.874;

#[inline(always)]
fn squares<V: Lanes>(vectors: &[Vector<V>; 7], start: V) -> V {
    let mut sums = [start, V::constant(-0.0), V::constant(-0.0)];
    for e in vectors {
        for c in 0..3 {
            sums[c] = e[c].times_plus(e[c], sums[c]);
        }
    }
    sums[0] + sums[1] + sums[2]
}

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
        squares(&self.vectors, V::splat(V::Scalar::pow2(-3 * V::Scalar::ORDINARY)))
    }

    /// The lanes that are proved valid.
    #[inline(always)]
    pub fn valid(&self, zero_band: V::Scalar) -> u32 {
        self.columns_fit(&self.vectors, [V::constant(-0.0); 3]) & self.clears_band(self.own_squares(), zero_band)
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
        let both = squares(&change, self.own_squares()) * V::constant(2.0);
        self.columns_fit(&self.vectors, [V::constant(-0.0); 3])
            & self.columns_fit(&end, drift)
            & self.clears_band(both, zero_band)
    }
}
