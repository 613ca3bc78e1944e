//! det J of one hex8 with its eight corners in eight lanes.
//!
//! Bit `axis` of a lane's number is set at the upper end of that axis. Each lane holds the eight Bézier coefficients
//! nearest its corner, numbered by the bits of the axes along which they lie at the middle.
//!
//! In units of u L_1 L_2 L_3 a corner errs by 16, an edge by 17, a face by 61 and the centre by 108. A split into
//! eighths adds 6, so 16 of them stay within `hex8::ERROR_GAIN`.

use crate::math::vector::{Vector, cross, dot, sub};
use crate::math::{Doubles, Row, fold_in_fours, unroll};

/// The index among 3 × 3 × 3 coefficients of the one that lies a step along each of these axes.
#[inline(always)]
pub fn place(bits: usize) -> usize {
    (bits & 1) + 3 * (bits >> 1 & 1) + 9 * (bits >> 2 & 1)
}

/// The same index of a corner, moved to the middle of some axes.
#[inline(always)]
pub fn place_from(corner: usize, middles: usize) -> usize {
    2 * place(corner & !middles) + place(middles)
}

#[inline(always)]
pub fn from_each<V: Doubles>(value_at: impl Fn(usize) -> f64) -> V {
    let mut values = [0.0; 8];
    unroll!(corner < 8 => { *values.at_mut(corner) = value_at(corner); });
    V::load(&values)
}

#[inline(always)]
fn beside<V: Doubles>(vector: Vector<V>, bit: usize) -> Vector<V> {
    [vector[0].swapped(bit), vector[1].swapped(bit), vector[2].swapped(bit)]
}

/// Adds up the corners that differ in these bits.
#[inline(always)]
fn summed<V: Doubles>(mut value: V, bits: usize) -> V {
    if bits & 1 != 0 {
        value = value + value.swapped(1);
    }
    if bits & 2 != 0 {
        value = value + value.swapped(2);
    }
    if bits & 4 != 0 { value + value.swapped(4) } else { value }
}

/// The edges that leave each corner.
#[inline(always)]
pub fn edges<V: Doubles>(coordinates: &[f64; 24]) -> [Vector<V>; 3] {
    let mut nodes = [V::splat(0.0); 3];
    unroll!(c < 3 => {
        *nodes.at_mut(c) = from_each(#[inline(always)] |corner| coordinates.at(3 * [0, 1, 3, 2, 4, 5, 7, 6].at(corner) + c));
    });
    [sub(beside(nodes, 1), nodes), sub(beside(nodes, 2), nodes), sub(beside(nodes, 4), nodes)]
}

/// The sum of the squared edges along each axis.
#[inline(always)]
pub fn squares<V: Doubles>([a, b, c]: [Vector<V>; 3]) -> [V; 3] {
    [summed(dot(a, a), 6), summed(dot(b, b), 5), summed(dot(c, c), 3)]
}

/// The coefficients of 8 det J. It has no term in ξ²η² or its like, which fixes the faces and the centre.
#[inline(always)]
pub fn coefficients<V: Doubles>([a, b, c]: [Vector<V>; 3]) -> [V; 8] {
    // An edge that leaves an upper end points backward.
    let signs = V::load(&[1.0, -1.0, -1.0, 1.0, -1.0, 1.0, 1.0, -1.0]);
    let normal = cross(a, b);
    let halves = signs * V::splat(0.5);
    let quarter = V::splat(0.25);
    let corner = dot(normal, c) * signs;
    let along_a = summed(dot(normal, beside(c, 1)) * halves, 1);
    let along_b = summed(dot(normal, beside(c, 2)) * halves, 2);
    let along_c = summed(dot(cross(c, a), beside(b, 4)) * halves, 4);
    let (bottom, front, side) =
        (along_a + (along_b - corner), along_a + (along_c - corner), along_b + (along_c - corner));
    let centre = summed(bottom + (along_c - corner), 7) * V::splat(0.125);
    let [bottom, front, side] = [summed(bottom, 3) * quarter, summed(front, 5) * quarter, summed(side, 6) * quarter];
    [corner, along_a, along_b, bottom, along_c, front, side, centre]
}

/// All the coefficients of the eighth at each corner, from that corner toward the centre.
#[inline(always)]
pub fn eighths<V: Doubles>(near: [V; 8]) -> [V; 27] {
    let mut net = [near[0]; 27];
    unroll!(k < 8 => { *net.at_mut(place(k)) = near.at(k); });
    halve_along(&mut net, 1);
    halve_along(&mut net, 2);
    halve_along(&mut net, 4);
    net
}

#[inline(always)]
fn halve_along<V: Doubles>(net: &mut [V; 27], bit: usize) {
    let stride = place(bit);
    let half = V::splat(0.5);
    const COEFFICIENTS: usize = 27;
    unroll!(start < COEFFICIENTS => {
        // The axes still to come have only two coefficients.
        if (start / stride).is_multiple_of(3) && start / (3 * stride) % 3 < 2 && start / (9 * stride) < 2 {
            let inner = (net.at(start) + net.at(start + stride)) * half;
            *net.at_mut(start + stride) = inner;
            *net.at_mut(start + 2 * stride) = (inner + inner.swapped(bit)) * half;
        }
    });
}

/// The least of some coefficients, in each lane.
#[inline(always)]
pub fn least<V: Doubles, const N: usize>(values: &[V; N]) -> V {
    fold_in_fours!(k < N => values.at(k), V::lesser)
}

/// The least value in any lane, and that lane.
#[inline(always)]
pub fn least_lane<V: Doubles>(values: V) -> (f64, usize) {
    let pairs = values.lesser(values.swapped(1));
    let fours = pairs.lesser(pairs.swapped(2));
    let least = fours.lesser(fours.swapped(4));
    (least.first(), least.below(values).trailing_ones() as usize)
}
