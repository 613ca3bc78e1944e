//! For [`dominance`](super::dominance): a few vectors that enclose a column of J of a quadratic hexahedron.
//!
//! The Bézier control vectors would do, but they are many and lie far out: hex27's amplify a node's offset 36 times. These
//! are the control vectors on the element's eighths, or bounds on them. The nodes come halved, so that the reference
//! element is the unit cube.

use super::margins::Margins;
use crate::element::{FixedKind, Points};
use crate::math::vector::{self, Vector};
use crate::math::{Lanes, Row, count, unroll};

/// The weights of the nodes in any of the vectors add up in magnitude to at most this: 4 × 1.5² for hex27, and
/// 4 + 2 + 2 for hex20.
pub const SENSITIVITY: f32 = 9.0;
/// The most roundings between a node and a vector.
pub const ROUNDINGS: f32 = 9.0;

/// The three nodes along an axis, at the places 0 to 2 of the next two axes.
#[inline(always)]
fn line<K: FixedKind, V: Lanes>(nodes: &Points<K, V>, axis: usize, [j, k]: [usize; 2]) -> [Vector<V>; 3] {
    let by_place = const {
        let mut by_place = [0; 27];
        count!(node in 0, K::NODES => {
            let [x, y, z] = K::SPEC.doubled_nodes()[node];
            by_place[((x / 2 + 1) + 3 * (y / 2 + 1) + 9 * (z / 2 + 1)) as usize] = node;
        });
        by_place
    };
    let [along, second, third] = each!(turn => [1, 3, 9].at((axis + turn) % 3));
    each!(i => nodes.at(by_place.at(i * along + j * second + k * third)))
}

/// The slopes of the parabola through three points at its two ends, and twice its middle's offset from its chord.
#[inline(always)]
fn slopes<V: Lanes>([from, middle, to]: [Vector<V>; 3]) -> ([Vector<V>; 2], Vector<V>) {
    let (chord, bend) = (
        vector::sub(to, from),
        vector::sub(vector::scale_add(middle, V::constant(2.0), vector::scale(from, V::constant(-1.0))), to),
    );
    ([vector::scale_add(bend, V::constant(2.0), chord), vector::scale_add(bend, V::constant(-2.0), chord)], bend)
}

/// The control points of that parabola's two halves, but for the middle, which is the mean of its neighbours.
#[inline(always)]
fn hull<V: Lanes>([from, middle, to]: [Vector<V>; 3]) -> [Vector<V>; 4] {
    let chord = vector::sub(to, from);
    [
        from,
        vector::scale_add(chord, V::constant(-0.25), middle),
        vector::scale_add(chord, V::constant(0.25), middle),
        to,
    ]
}

/// A column of hex27 is linear along its own axis, and a parabola along each of the others.
#[inline(always)]
pub fn add_complete<K: FixedKind, V: Lanes>(nodes: &Points<K, V>, axis: usize, margins: &mut Margins<V>) {
    let mut halved = [[[vector::zero(); 3]; 4]; 2];
    unroll!(k < 3 => {
        let ends = each!(j => slopes(line::<K, V>(nodes, axis, [j, k])).0);
        for (end, halved) in halved.iter_mut().enumerate() {
            halved.iter_mut().zip(hull(each!(j => ends[j][end]))).for_each(#[inline(always)] |(row, point)| *row.at_mut(k) = point);
        }
    });
    for &row in halved.as_flattened() {
        let [a, b, c, d] = hull(row);
        unroll!(k < 4 => { margins.add(3, axis, [a, b, c, d].at(k)); });
    }
}

/// Hex20 is the blend of its edges. So a column is a convex sum of the end slopes of the four edges along it, plus for
/// each other axis 2 t (1 - t) times a convex sum of two differences of opposite edges' bends.
#[inline(always)]
pub fn add_serendipity<K: FixedKind, V: Lanes>(nodes: &Points<K, V>, axis: usize, margins: &mut Margins<V>) {
    let mut own = Margins::new();
    unroll!(edge < 4 => {
        let [first, last] = slopes(line::<K, V>(nodes, axis, [2 * (edge % 2), 2 * (edge / 2)])).0;
        own.add(3, axis, first);
        own.add(3, axis, last);
    });
    unroll!(turn < 2 => {
        let mut swings = [vector::zero(); 2];
        unroll!(side < 2 => {
            let [near, far] = if turn == 0 { [[2 * side, 0], [2 * side, 2]] } else { [[0, 2 * side], [2, 2 * side]] };
            let other = (axis + 1 + turn) % 3;
            *swings.at_mut(side) = vector::sub(slopes(line::<K, V>(nodes, other, far)).1, slopes(line::<K, V>(nodes, other, near)).1);
        });
        own.swing(axis, swings, V::constant(0.5));
    });
    margins.merge(axis, &own);
}
