//! The Bézier coefficients of det J for the 8-node hexahedron.

use crate::math::bernstein::Net;
use crate::math::vector::{self, Vector, add, dot, triple};
use crate::math::{Lanes, Row, unroll};

/// What `coefficients` adds to the error, in units of u L_1 L_2 L_3.
///
/// A determinant errs by 6 from its edges, 2 from their sums and 5 √2 from its own roundings: under 16. An edge
/// coefficient weighs determinants by 2 + 1 in all and rounds twice: 50. A face weighs edges by 2 and corners by 1
/// and rounds by 9: 125. The centre, in exact terms, weighs them by 3 and 2, and rounds by 24: 206.
pub const ERROR_GAIN: f32 = 206.0;

/// The 27 Bézier coefficients from those of the 8 corners and 12 edges (Johnen, Weill and Remacle 2017). An edge's
/// follows from det J at its middle, or is the mean of the two determinants that mix its ends' other edges.
///
/// Each column holds its four edges, or half-edges for det J on [-1, 1]³, with the lower of the other two axes varying fastest.
#[inline(always)]
pub fn coefficients<V: Lanes, R: Row<Vector<V>>>([a, b, c]: [&R; 3], net: &mut impl Net<V>) {
    // The corners of the bottom and the top, and the edges between them, share the cross products a × b.
    let half = V::constant(0.5);
    unroll!(k < 2 => {
        let mut normals = [vector::zero(); 4];
        for (n, normal) in normals.iter_mut().enumerate() {
            *normal = vector::cross(a.at((n >> 1) + 2 * k), b.at((n & 1) + 2 * k));
            *net.item_mut(2 * (n & 1) + 6 * (n >> 1) + 18 * k) = dot(*normal, c.at(n));
        }
        for (index, m, n) in [(1, 0, 1), (7, 2, 3), (3, 0, 2), (5, 1, 3)] {
            *net.item_mut(index + 18 * k) = (dot(normals.at(m), c.at(n)) + dot(normals.at(n), c.at(m))) * half;
        }
    });
    unroll!(n < 4 => {
        let i = n & 1;
        let j = n >> 1;
        // 2 J(midpoint) - (its corners) / 2, where the sums make 4 J(midpoint).
        let index = 9 + 2 * i + 6 * j;
        let four_j = triple(add(a.at(j), a.at(j + 2)), add(b.at(i), b.at(i + 2)), c.at(n));
        *net.item_mut(index) = (four_j - (net.item(index - 9) + net.item(index + 9))) * half;
    });
    fill_inside(net);
}

/// The 6 faces and the centre. det J has no term in ξ²η² or its like, which fixes them from the other 20.
#[inline(always)]
fn fill_inside<V: Lanes>(net: &mut impl Net<V>) {
    let half = V::constant(0.5);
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

/// The ends of the edges along each axis.
const EDGES: [[[usize; 2]; 4]; 3] =
    [[[0, 1], [3, 2], [4, 5], [7, 6]], [[0, 3], [1, 2], [4, 7], [5, 6]], [[0, 4], [1, 5], [3, 7], [2, 6]]];

#[inline(always)]
pub fn edges<V: Lanes>(nodes: &impl Row<Vector<V>>) -> [[Vector<V>; 4]; 3] {
    let mut edges = [[vector::zero(); 4]; 3];
    unroll!(k < 12 => {
        let [from, to] = EDGES.at(k / 4)[k % 4];
        edges.at_mut(k / 4)[k % 4] = vector::sub(nodes.at(to), nodes.at(from));
    });
    edges
}

/// The sum of the squares of all the components.
#[inline(always)]
pub fn squares<V: Lanes>(vectors: &[Vector<V>]) -> V {
    let mut sums = [V::constant(-0.0); 3];
    for vector in vectors {
        for c in 0..3 {
            sums[c] = vector[c].times_plus(vector[c], sums[c]);
        }
    }
    sums[0] + sums[1] + sums[2]
}
