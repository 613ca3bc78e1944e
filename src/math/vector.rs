//! Vectors of three components. A plane vector keeps its third at zero.

use super::Lanes;

pub type Vector<V> = [V; 3];
/// By its rows.
pub type Matrix = [Vector<f64>; 3];

#[inline(always)]
pub fn zero<V: Lanes>() -> Vector<V> {
    [V::constant(0.0); 3]
}

#[inline(always)]
pub fn splat<V: Lanes>(a: Vector<V::Scalar>) -> Vector<V> {
    [V::splat(a[0]), V::splat(a[1]), V::splat(a[2])]
}

#[inline(always)]
pub fn first<V: Lanes>(a: Vector<V>) -> Vector<V::Scalar> {
    [a[0].first(), a[1].first(), a[2].first()]
}

/// The first three values, or all of them and zeros.
#[inline(always)]
pub fn padded<V: Lanes>(values: &[V]) -> Vector<V> {
    let zero = V::constant(0.0);
    [*values.first().unwrap_or(&zero), *values.get(1).unwrap_or(&zero), *values.get(2).unwrap_or(&zero)]
}

/// The first `D` components.
#[inline(always)]
pub fn leading<V: Lanes, const D: usize>(a: Vector<V>) -> [V; D] {
    core::array::from_fn(|axis| a[axis.min(2)])
}

#[inline(always)]
pub fn add<V: Lanes>(a: Vector<V>, b: Vector<V>) -> Vector<V> {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

#[inline(always)]
pub fn sub<V: Lanes>(a: Vector<V>, b: Vector<V>) -> Vector<V> {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

#[inline(always)]
pub fn scale<V: Lanes>(a: Vector<V>, factor: V) -> Vector<V> {
    [a[0] * factor, a[1] * factor, a[2] * factor]
}

/// Component by component.
#[inline(always)]
pub fn product<V: Lanes>(a: Vector<V>, b: Vector<V>) -> Vector<V> {
    [a[0] * b[0], a[1] * b[1], a[2] * b[2]]
}

/// a * factor + b.
#[inline(always)]
pub fn scale_add<V: Lanes>(a: Vector<V>, factor: V, b: Vector<V>) -> Vector<V> {
    [a[0].times_plus(factor, b[0]), a[1].times_plus(factor, b[1]), a[2].times_plus(factor, b[2])]
}

#[inline(always)]
pub fn magnitudes<V: Lanes>(a: Vector<V>) -> Vector<V> {
    [a[0].magnitude(), a[1].magnitude(), a[2].magnitude()]
}

#[inline(always)]
pub fn dot<V: Lanes>(a: Vector<V>, b: Vector<V>) -> V {
    dot_in(3, a, b)
}

#[inline(always)]
pub fn dot_plus<V: Lanes>(a: Vector<V>, b: Vector<V>, addend: V) -> V {
    a[2].times_plus(b[2], a[1].times_plus(b[1], a[0].times_plus(b[0], addend)))
}

/// The dot product of the first `dimension` components.
#[inline(always)]
pub fn dot_in<V: Lanes>(dimension: usize, a: Vector<V>, b: Vector<V>) -> V {
    let plane = a[1].times_plus(b[1], a[0] * b[0]);
    if dimension == 3 { a[2].times_plus(b[2], plane) } else { plane }
}

#[inline(always)]
pub fn cross<V: Lanes>(a: Vector<V>, b: Vector<V>) -> Vector<V> {
    [
        a[1].times_plus(b[2], -(a[2] * b[1])),
        a[2].times_plus(b[0], -(a[0] * b[2])),
        a[0].times_plus(b[1], -(a[1] * b[0])),
    ]
}

#[inline(always)]
pub fn cross_plus<V: Lanes>(a: Vector<V>, b: Vector<V>, addend: Vector<V>) -> Vector<V> {
    each!(c => a[(c + 1) % 3].times_plus(b[(c + 2) % 3], (-a[(c + 2) % 3]).times_plus(b[(c + 1) % 3], addend[c])))
}

#[inline(always)]
pub fn triple<V: Lanes>(a: Vector<V>, b: Vector<V>, c: Vector<V>) -> V {
    dot(cross(a, b), c)
}

#[inline(always)]
pub fn norm<V: Lanes>(a: Vector<V>) -> V {
    dot(a, a).root()
}

#[inline(always)]
pub fn norm_1<V: Lanes>(a: Vector<V>) -> V {
    a[0].magnitude() + a[1].magnitude() + a[2].magnitude()
}

#[inline(always)]
pub fn norm_max<V: Lanes>(a: Vector<V>) -> V {
    a[0].magnitude().greater(a[1].magnitude()).greater(a[2].magnitude())
}

/// The vector of length 1 along one of any size, or zero.
pub fn direction(a: Vector<f64>) -> Vector<f64> {
    let size = norm_max(a);
    if size > 0.0 {
        let a = a.map(|x| x / size);
        scale(a, 1.0 / norm(a))
    } else {
        zero()
    }
}

/// The length of a vector of any size.
pub fn length(a: Vector<f64>) -> f64 {
    dot(a, direction(a))
}

/// The sum of three vectors, each times its weight.
#[inline(always)]
pub fn combine<V: Lanes>([a, b, c]: &[Vector<V>; 3], weights: Vector<V>) -> Vector<V> {
    scale_add(*a, weights[0], scale_add(*b, weights[1], scale(*c, weights[2])))
}

/// The rows of the adjugate and the determinant of the matrix with these columns, of size 2 or 3.
#[inline(always)]
pub fn adjugate<V: Lanes>(dimension: usize, [a, b, c]: [Vector<V>; 3]) -> ([Vector<V>; 3], V) {
    let nought = V::constant(0.0);
    let rows = if dimension == 3 {
        [cross(b, c), cross(c, a), cross(a, b)]
    } else {
        [[b[1], -b[0], nought], [-a[1], a[0], nought], zero()]
    };
    (rows, dot_in(dimension, rows[0], a))
}

/// The matrix with these rows, of size 2 or 3, times a vector.
#[inline(always)]
pub fn apply<V: Lanes>(dimension: usize, rows: &[Vector<V>; 3], a: Vector<V>) -> Vector<V> {
    let last = if dimension == 3 { dot(rows[2], a) } else { V::constant(0.0) };
    [dot_in(dimension, rows[0], a), dot_in(dimension, rows[1], a), last]
}

/// For each component, the greatest distance of some points from another.
pub fn farthest<V: Lanes>(points: &[Vector<V>], from: Vector<V>) -> Vector<V> {
    points.iter().fold(zero(), |most, point| each!(c => most[c].greater((point[c] - from[c]).magnitude())))
}

/// The product of the components.
#[inline(always)]
pub fn volume<V: Lanes>([a, b, c]: Vector<V>) -> V {
    a * b * c
}
