//! The coefficient vectors of an 8-node hexahedron (Yuan, Huang, Yang and Pian 1994), and the skew
//! coordinates that they define.

use crate::Error;
use crate::math::scaling::{self, Scale};
use crate::math::vector::{self, Vector, add, scale_add, sub};
use crate::math::{Float, Lanes, Row};

/// Eight times the coefficients of ξ, η, ζ, ηζ, ξζ, ξη and ξηζ: the paper's e1 to e7.
///
/// They take 21 operations a component and are built from edges, so each errs by less than 40 u times the longest edge, wherever the element lies.
#[inline(always)]
pub fn coefficient_vectors<V: Lanes>(nodes: &impl Row<Vector<V>>) -> [Vector<V>; 7] {
    let two = V::constant(2.0);
    let (bottom_front, bottom_back) = (sub(nodes.at(1), nodes.at(0)), sub(nodes.at(2), nodes.at(3)));
    let (top_front, top_back) = (sub(nodes.at(5), nodes.at(4)), sub(nodes.at(6), nodes.at(7)));
    let (bottom, top) = (add(bottom_back, bottom_front), add(top_back, top_front));
    let (bottom_taper, top_taper) = (sub(bottom_back, bottom_front), sub(top_back, top_front));
    let (e1, e5) = (add(top, bottom), sub(top, bottom));
    let (e6, e7) = (add(top_taper, bottom_taper), sub(top_taper, bottom_taper));
    // The others are their values on the face ξ = -1, carried to the centre.
    let (low, high) = (sub(nodes.at(3), nodes.at(0)), sub(nodes.at(7), nodes.at(4)));
    let twist = sub(high, low);
    let rising = scale_add(sub(nodes.at(4), nodes.at(0)), two, twist);
    [e1, scale_add(add(high, low), two, e6), scale_add(rising, two, e5), scale_add(twist, two, e7), e5, e6, e7]
}

/// The constant term that goes with the others, measured from the first node.
#[inline(always)]
pub fn centre_offset<V: Lanes>([e1, e2, e3, e4, e5, e6, e7]: [Vector<V>; 7]) -> Vector<V> {
    add(add(sub(e1, e4), sub(e2, e5)), add(sub(e3, e6), e7))
}

/// A hexahedron, scaled to about 1, with the axes e1, e2 and e3 at its centre.
pub struct Skew {
    pub scale: Scale,
    pub origin: Vector<f64>,
    /// The centre, from the origin.
    pub centre: Vector<f64>,
    pub vectors: [Vector<f64>; 7],
}

impl Skew {
    pub fn new(nodes: &[Vector<f64>; 8]) -> Result<Self, Error> {
        let mut nodes = *nodes;
        let scale = scaling::normalise(nodes.as_flattened_mut(), 0)?;
        let vectors = coefficient_vectors(&nodes).map(|e| vector::scale(e, 0.125));
        Ok(Self { scale, origin: nodes[0], centre: centre_offset(vectors), vectors })
    }

    /// A vector's components along the axes, or `Error::Degenerate` if these are coplanar to within rounding.
    pub fn coordinates(&self, a: Vector<f64>) -> Result<Vector<f64>, Error> {
        let [e1, e2, e3, e4, e5, e6, e7] = self.vectors;
        let (adjugate, det) = vector::adjugate(3, [e1, e2, e3]);
        let half_edge = |e, p, q| vector::norm(e) + vector::norm(p) + vector::norm(q) + vector::norm(e7);
        let noise = 32.0 * f64::UNIT * half_edge(e1, e5, e6) * half_edge(e2, e4, e6) * half_edge(e3, e4, e5);
        if det.abs() <= noise.greater(f64::pow2(-600)) {
            return Err(Error::Degenerate);
        }
        Ok(vector::scale(vector::apply(3, &adjugate, a), 1.0 / det))
    }

    /// The components of e4 to e7: the twelve distortion parameters.
    pub fn distortion(&self) -> Result<[Vector<f64>; 4], Error> {
        let [_, _, _, e4, e5, e6, e7] = self.vectors;
        Ok([self.coordinates(e4)?, self.coordinates(e5)?, self.coordinates(e6)?, self.coordinates(e7)?])
    }
}
