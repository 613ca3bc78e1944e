//! The commonest measures of well-shaped elements of ordinary size, one in each lane. Each gives its value and the
//! lanes in which that is accurate. Single elements take them too, and so get the same bits as in a mesh.

use crate::Measure;
use crate::element::trilinear::coefficient_vectors;
use crate::element::{Domain, FixedKind, Points};
use crate::math::vector::{self, Vector, dot, triple};
use crate::math::{Float, Lanes, Row, unroll};

#[inline(always)]
fn is_ordinary<V: Lanes>(square: V) -> u32 {
    let bound = |sign: i32| V::splat(V::Scalar::pow2(sign * 2 * V::Scalar::ORDINARY));
    bound(-1).below(square) & square.below(bound(1))
}

/// Of the terms of det J, only the constant and the squares have an integral.
#[inline(always)]
fn hex8_volume<V: Lanes<Scalar = f64>>(nodes: &impl Row<Vector<V>>) -> (V, u32) {
    let [e1, e2, e3, e4, e5, e6, _] = coefficient_vectors(nodes);
    let squares = triple(e1, e6, e5) + triple(e6, e2, e4) + triple(e5, e4, e3);
    let volume = (triple(e1, e2, e3) + squares / V::splat(3.0)) * V::splat(1.0 / 64.0);
    (volume, is_ordinary(volume.magnitude()))
}

/// It compares the corners' signed squares, since roots are slow.
#[inline(always)]
fn hex8_scaled_jacobian<V: Lanes<Scalar = f64>>(nodes: &impl Row<Vector<V>>) -> (V, u32) {
    // The edges round the bottom and the top, and then those that rise from the bottom.
    let (mut edges, mut squares) = ([vector::zero(); 12], [V::splat(0.0); 12]);
    let (nought, mut least, mut usable) = (V::splat(0.0), V::splat(1.0), V::ALL);
    unroll!(k < 12 => {
        let edge = vector::sub(nodes.at(if k < 8 { k & 4 | (k + 1) & 3 } else { k - 4 }), nodes.at(k % 8));
        (*edges.at_mut(k), *squares.at_mut(k)) = (edge, dot(edge, edge));
        usable &= is_ordinary(squares.at(k));
    });
    unroll!(k < 8 => {
        let [a, b, c] = [k & 4 | (k + 3) & 3, k, 8 + k % 4];
        let (det, lengths) = (triple(edges.at(a), edges.at(b), edges.at(c)), squares.at(a) * squares.at(b) * squares.at(c));
        least = least.lesser(det * det.magnitude() / lengths.greater(V::splat(f64::MIN_POSITIVE)));
    });
    (least.greater(nought).root() - (-least).clamped(nought, V::splat(1.0)).root(), usable)
}

/// A symmetric matrix: its diagonal, and opposite each entry of that the one in neither its row nor its column.
type Symmetric<V> = [Vector<V>; 2];

#[inline(always)]
fn squared_norm<V: Lanes>([diagonal, off]: Symmetric<V>) -> V {
    dot(off, off).times_plus(V::constant(2.0), dot(diagonal, diagonal))
}

#[inline(always)]
fn adjugate<V: Lanes>([[a, b, c], [p, q, r]]: Symmetric<V>) -> Symmetric<V> {
    [[b * c - p * p, c * a - q * q, a * b - r * r], [q * r - a * p, r * p - b * q, p * q - c * r]]
}

/// The least singular value σ of the six unit edge vectors. σ² is 2 plus the least eigenvalue of a matrix B with no
/// trace.
///
/// B's eigenvalue of greatest magnitude, μ, is well apart from the others, so the cubic gives it accurately. The others
/// are -μ/2 ± g, and what is left of B without μ's part has the norm √2 g.
#[inline(always)]
pub fn sigma_min<V: Lanes<Scalar = f64>>(nodes: &impl Row<Vector<V>>) -> (V, u32) {
    // σ² errs by a few u, so a smaller one would lose digits.
    const LEAST_SQUARE: f64 = 1.0 / 64.0;
    let one = V::splat(1.0);
    let mut usable = V::ALL;
    let mut matrix = [[V::splat(-2.0); 3], vector::zero()];
    unroll!(k < 6 => {
        let [from, to] = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]].at(k);
        let edge @ [x, y, z] = vector::sub(nodes.at(to), nodes.at(from));
        let square = dot(edge, edge);
        let factor = one / square.greater(V::splat(f64::MIN_POSITIVE));
        matrix = [vector::scale_add([x * x, y * y, z * z], factor, matrix[0]), vector::scale_add([y * z, z * x, x * y], factor, matrix[1])];
        usable &= is_ordinary(square);
    });
    let mean = (matrix[0][0] + matrix[0][1] + matrix[0][2]) * V::splat(1.0 / 3.0);
    let size =
        (squared_norm([vector::sub(matrix[0], [mean; 3]), matrix[1]]) * V::splat(1.0 / 6.0) + V::splat(1e-60)).root();
    let [diagonal, off] =
        [vector::scale(vector::sub(matrix[0], [mean; 3]), one / size), vector::scale(matrix[1], one / size)];
    let [minors, others] = adjugate([diagonal, off]);
    let det = diagonal[0] * minors[0] + off[2] * others[2] + off[1] * others[1];
    // The root of x³ - 3x = |det| lies from √3 to 2.
    let mut root = det.magnitude().times_plus(V::splat(0.134), V::splat(1.738));
    for _ in 0..3 {
        root = (root * root * root).times_plus(V::splat(2.0), det.magnitude()) / ((root * root - one) * V::splat(3.0));
    }
    let extreme = root * ((det + V::splat(1e-200)) * V::splat(1e250)).clamped(-one, one);
    let [minors, others] = adjugate([vector::sub(diagonal, [extreme; 3]), off]);
    let share = V::splat(-1.5) * extreme / (minors[0] + minors[1] + minors[2]);
    let middle = extreme * V::splat(-0.5);
    let rest =
        [vector::scale_add(minors, share, vector::sub(diagonal, [middle; 3])), vector::scale_add(others, share, off)];
    let least = extreme.lesser(middle - (squared_norm(rest) * V::splat(0.5)).root());
    let square = least.times_plus(size, V::splat(2.0)).lesser(V::splat(2.0));
    (square.greater(V::splat(0.0)).root(), usable & V::splat(LEAST_SQUARE).below(square))
}

/// Whether a kind has a filter for some measure.
pub const fn has_any<K: FixedKind>() -> bool {
    K::DEGREE == 1 && matches!(K::DOMAIN, Domain::Cube | Domain::Tetrahedron)
}

pub fn has<K: FixedKind>(which: Measure) -> bool {
    let pair = (K::DOMAIN, which);
    has_any::<K>()
        && matches!(
            pair,
            (Domain::Cube, Measure::Volume | Measure::ScaledJacobian) | (Domain::Tetrahedron, Measure::SigmaMin)
        )
}

/// A measure, or `None` if the kind has no filter for it.
#[inline(always)]
pub fn measure<K: FixedKind, V: Lanes<Scalar = f64>>(nodes: &Points<K, V>, which: Measure) -> Option<(V, u32)> {
    match (K::DOMAIN, which) {
        _ if const { !has_any::<K>() } => None,
        (Domain::Cube, Measure::Volume) => Some(hex8_volume(nodes)),
        (Domain::Cube, Measure::ScaledJacobian) => Some(hex8_scaled_jacobian(nodes)),
        (Domain::Tetrahedron, Measure::SigmaMin) => Some(sigma_min(nodes)),
        _ => None,
    }
}
