//! The filter of hex8 in rough lanes, from det J at its corners and from how that bends along its edges.
//!
//! On the unit cube, with a, b and c the edges at the first corner, the columns of J are
//!
//! ```text
//! a + η s + ζ p + η ζ w,    b + ξ s + ζ r + ξ ζ w,    c + ξ p + η r + ξ η w,
//! ```
//!
//! where s, p, r and w are the twists. det J is the trilinear blend of its corners less, for each axis, t (1 - t) times a
//! *bend* q, the coefficient of t², which is bilinear in the other two. So it is at least the least corner less a quarter
//! of each axis's greatest bend, and so are its coefficients on the element's eighths. Where that does not suffice, a
//! Bézier coefficient is the mean of the corners round it, less half the mean bend along each axis on which it is central.
//!
//! Let T_a be the summed lengths of a column's twists, and L_a that plus its first edge's, so that no edge is longer. Let V
//! and N be the roots of the sums of their squares. Then L_1 L_2 L_3 ≤ N³ / 5.19, and in units of u:
//!
//! - Rounding the nodes moves an edge by L_a + 2 L_b + 2 L_c, and so det J and all its coefficients by 2.9 N³. The rest is
//!   the error of the arithmetic on the rounded element.
//! - A corner errs by 3 L_1 L_2 L_3 from its edges' subtractions, and 7.1 from its 5 roundings: 2 N³.
//! - A column's twists err by 9 N together, and so its bend by 9 N L_a T_a. The bend's terms are L_a T_a² / 3 at most, and
//!   meet 16 roundings. So three bends err by 16.6 N² V.
//! - The bound from the least corner takes a quarter of that: 4.9 N³ + 4.4 N² V in all.
//! - Of the coefficients the centre is worst off. It takes half, and its sums add some: 6.1 N³ + 9.5 N² V.
//!
//! Let E be the root of a² + b² + c², so that N ≤ E + V, and let Q = E² + 16 (s² + p² + r² + 1.5 w²) ≥ E² + 8 V² / 3. By the
//! inequalities of the means and of Cauchy, the two errors are under 10.3 and 15.8 times u Q^1.5, and N² ≤ 1.375 Q. Q as
//! computed is within 500 u of the truth. So an element with little twist clears the margin unless it is about 500,000
//! times as wide as thick, whichever way it lies.

use super::{AMPLE_BUDGET, Proved, as_margin};
use crate::Options;
use crate::math::vector::{Vector, cross, dot, dot_plus, sub};
use crate::math::{Float, Lanes, Row, fold_in_fours, unroll};

/// The coefficients must clear twice this.
const GAIN: f64 = 11.0;
/// The product of the longest edges, over Q^1.5. The zero band is relative to that.
const EDGES: f64 = 1.62 / 5.19;
/// No sum here exceeds this times Q^1.5. The margin goes through that product, so it overflows first, and nothing clears
/// it then. A NaN in any node reaches it too.
const HEADROOM: f32 = 1024.0;
/// Keeps the margin far above what underflow loses.
const FLOOR: i32 = -60;

/// The node at each corner. Bit `axis` of a corner is set at the upper end of that axis.
const NODES: [usize; 8] = [0, 1, 3, 2, 4, 5, 7, 6];

/// A bend at the corners of its square, from the pairs of vectors whose dot products are its terms in 1, x, y and x y.
#[inline(always)]
fn bends<V: Lanes>([constant, x, y, both]: [[Vector<V>; 2]; 4]) -> [V; 4] {
    let first = dot(constant[0], constant[1]);
    let (second, third) = (dot_plus(x[0], x[1], first), dot_plus(y[0], y[1], first));
    [first, second, third, dot_plus(both[0], both[1], second + (third - first))]
}

/// Which of an axis's four edges passes through a corner.
#[inline(always)]
fn edge_at(axis: usize, corner: usize) -> usize {
    corner & ((1 << axis) - 1) | corner >> (axis + 1) << axis
}

/// The least of the coefficients that are not at a corner, each times its binomials.
#[inline(always)]
fn least_inner<V: Lanes>(corners: &[V; 8], bends: &[[V; 4]; 3]) -> V {
    let mut inner = [corners[0]; 19];
    unroll!(k < 12 => {
        let (axis, edge) = (k / 4, k % 4);
        let from = edge & ((1 << axis) - 1) | edge >> axis << (axis + 1);
        *inner.at_mut(k) = corners.at(from) + corners.at(from | 1 << axis) - bends.at(axis).at(edge);
    });
    unroll!(face < 6 => {
        let (corner, along, across) = ((face % 2) << (face / 2), (face / 2 + 1) % 3, (face / 2 + 2) % 3);
        let edges = inner.at(4 * along + edge_at(along, corner)) + inner.at(4 * along + edge_at(along, corner | 1 << across));
        let bent = bends.at(across).at(edge_at(across, corner)) + bends.at(across).at(edge_at(across, corner | 1 << along));
        *inner.at_mut(12 + face) = edges - bent;
    });
    inner[18] = (inner[16] + inner[17]) - ((bends[2][0] + bends[2][1]) + (bends[2][2] + bends[2][3]));
    fold_in_fours!(k < <[V; 19]>::LEN => inner.at(k), V::lesser)
}

/// A bound below det J, from its least corner.
#[inline(always)]
fn sagged<V: Lanes>(corner: V, bends: &[[V; 4]; 3]) -> V {
    let [x, y, z] = each!(axis => {
        let [first, second, third, fourth] = bends[axis];
        first.greater(second).greater(third.greater(fourth)).greater(V::constant(0.0))
    });
    (x + y + z).times_plus(V::constant(-0.25), corner)
}

/// The first node is zero.
#[inline(always)]
pub fn judge<V: Lanes>(nodes: &impl Row<Vector<V>>, options: &Options) -> Proved {
    macro_rules! edge {
        ($from:expr, $bit:expr) => {
            if $from == 0 {
                nodes.at(NODES.at($bit))
            } else {
                sub(nodes.at(NODES.at($from | $bit)), nodes.at(NODES.at($from)))
            }
        };
    }
    let risers = [edge!(0, 4), edge!(1, 4), edge!(2, 4), edge!(3, 4)];
    let mut corners = [V::constant(0.0); 8];
    unroll!(corner < 8 => {
        *corners.at_mut(corner) = dot(cross(edge!(corner & !1, 1), edge!(corner & !2, 2)), risers.at(corner & 3));
    });
    let [a, b, c] = [edge!(0, 1), edge!(0, 2), risers[0]];
    let [s, p, r] = [sub(edge!(2, 1), a), sub(risers[1], c), sub(risers[2], c)];
    let w = sub(sub(risers[3], risers[1]), r);

    let edges = dot_plus(a, a, dot_plus(b, b, dot_plus(c, c, V::splat(V::Scalar::pow2(FLOOR)))));
    let twists = dot(w, w).times_plus(V::constant(1.5), dot_plus(s, s, dot_plus(p, p, dot(r, r))));
    let square = twists.times_plus(V::constant(16.0), edges);
    let factor = (GAIN * f64::from(f32::UNIT) + EDGES * options.zero_band) / f64::from(HEADROOM);
    let margin =
        as_margin(square * V::constant(HEADROOM) * square.generous_root() * V::splat(V::Scalar::narrow(factor)));

    let (sw, wp, wr) = (cross(s, w), cross(w, p), cross(w, r));
    let (rw, pw) = (each!(k => -wr[k]), each!(k => -wp[k]));
    let bends = [
        bends([[cross(s, p), a], [sw, a], [wp, a], [sw, p]]),
        bends([[cross(r, s), b], [each!(k => -sw[k]), b], [rw, b], [rw, s]]),
        bends([[cross(p, r), c], [pw, c], [wr, c], [wr, p]]),
    ];

    let low = fold_in_fours!(k < 8 => corners.at(k), V::lesser);
    let clear = if options.budget >= AMPLE_BUDGET { margin.below(sagged(low, &bends)) } else { 0 };
    if clear == V::ALL {
        return Proved::valid(V::ALL);
    }
    let high = fold_in_fours!(k < 8 => corners.at(k), V::greater);
    let valid = clear | margin.below(low.lesser(least_inner(&corners, &bends) * V::constant(1.0 / 16.0)));
    let mut mirrored = if options.budget >= AMPLE_BUDGET { high.below(-margin) } else { 0 };
    if mirrored != 0 {
        mirrored = margin.below(sagged(-high, &each!(axis => { let [a, b, c, d] = bends[axis]; [-a, -b, -c, -d] })));
    }
    Proved { valid, tangled: margin.below(high.lesser(-low)), mirrored }
}
