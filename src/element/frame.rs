//! The affine map that an element's corners suggest. It proves nothing, and serves to guess.

use super::{Domain, Geometry, Image};
use crate::math::vector::{self, Matrix, Vector};
use crate::math::{Batch, Doubles, Float, count};

/// For each corner, its linear shape function at the centre and then that one's slopes.
const fn weights_at_centre(domain: Domain) -> [[f64; 4]; 8] {
    let mut weights = [[0.0; 4]; 8];
    let simplex = domain.simplex_axes();
    let along_intervals = 1.0 / (1 << (domain.dimension() - simplex)) as f64;
    count!(corner in 0, domain.corners().len() => {
        let [x, y, z] = domain.corners()[corner];
        weights[corner] = match domain {
            Domain::Pyramid if z == 1 => [0.25, 0.0, 0.0, 1.0],
            Domain::Pyramid => [0.1875, 0.25 * x as f64, 0.25 * y as f64, -0.25],
            _ => {
                let mut own = [along_intervals / (simplex + 1) as f64; 4];
                let is_origin = x == 0 && y == 0 && (simplex < 3 || z == 0);
                count!(axis in 0, 3 => own[axis + 1] = match [x, y, z][axis] as f64 {
                    _ if axis < simplex && is_origin => -along_intervals,
                    coordinate if axis < simplex => coordinate * along_intervals,
                    sign => sign * own[0],
                });
                own
            }
        };
    });
    weights
}

impl Domain {
    #[inline(never)]
    fn weights_at_centre(self) -> &'static [[f64; 4]] {
        let all = match self {
            Self::Triangle => &const { weights_at_centre(Self::Triangle) },
            Self::Square => &const { weights_at_centre(Self::Square) },
            Self::Tetrahedron => &const { weights_at_centre(Self::Tetrahedron) },
            Self::Wedge => &const { weights_at_centre(Self::Wedge) },
            Self::Pyramid => &const { weights_at_centre(Self::Pyramid) },
            Self::Cube => &const { weights_at_centre(Self::Cube) },
        };
        all.get(..self.corners().len()).unwrap_or_default()
    }

    /// The map of the corners and its J, at the centre. The corners come first, with x, y and z in the lanes.
    #[inline(always)]
    pub fn mean_frame_in_lanes<V: Doubles>(self, nodes: &[[f64; 4]]) -> Image<f64> {
        let first = V::from_array(nodes.first().unwrap_or(&[0.0; 4]));
        let mut sums = [first, V::splat(0.0), V::splat(0.0), V::splat(0.0)];
        for (corner, weights) in nodes.iter().zip(self.weights_at_centre()).skip(1) {
            for (sum, &weight) in sums.iter_mut().zip(weights) {
                *sum = *sum + (V::from_array(corner) - first) * V::splat(weight);
            }
        }
        Image { residual: sums[0].to_array(), columns: each!(axis => sums[axis + 1].to_array()) }
    }

    /// The same less a point.
    #[inline(never)]
    pub fn mean_frame(self, corners: &[Vector<f64>; 8], point: Vector<f64>) -> Image<f64> {
        let mut offsets = [[0.0; 4]; 8];
        for (offset, &corner) in offsets.iter_mut().zip(corners) {
            let [x, y, z] = vector::sub(corner, point);
            *offset = [x, y, z, 0.0];
        }
        self.mean_frame_in_lanes::<<f64 as Batch>::Four>(&offsets)
    }

    /// The adjugate and the determinant of some columns, with a plane kind's normal as its third.
    #[inline(always)]
    pub fn adjugate(self, [a, b, c]: [Vector<f64>; 3]) -> (Matrix, f64) {
        vector::adjugate(3, [a, b, if self.dimension() == 3 { c } else { vector::cross(a, b) }])
    }

    /// Where a frame puts its point, or the centre if the frame is flat. A shell's is the foot of the perpendicular.
    #[inline(always)]
    pub fn guess(self, Image { residual, columns }: Image<f64>) -> Vector<f64> {
        let (adjugate, det) = self.adjugate(columns);
        let [u, v, w] = vector::scale_add(vector::apply(3, &adjugate, residual), -1.0 / det, self.centre());
        if (u + v + w).finite() { [u, v, if self.dimension() == 3 { w } else { 0.0 }] } else { self.centre() }
    }
}

impl Geometry<'_> {
    #[inline(never)]
    pub fn mean_frame(&self, point: Vector<f64>) -> Image<f64> {
        let mut corners = [vector::zero(); 8];
        let own = corners.iter_mut().enumerate().take(self.domain().corners().len());
        own.for_each(|(corner, slot)| *slot = self.corner(corner));
        self.domain().mean_frame(&corners, point)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Kind;
    use crate::support::Random;

    #[test]
    fn the_mean_frame_of_a_linear_kind_is_its_map_at_the_centre() {
        let mut random = Random(172);
        for kind in Kind::ALL.iter().filter(|kind| kind.order() == 1) {
            let nodes: Vec<_> = (0..kind.node_count()).map(|_| random.vector(3, 1.0)).collect();
            let (element, point) = (Geometry::of_fixed(kind.fixed().unwrap(), &nodes, 3), random.vector(3, 1.0));
            let [found, expected] =
                [element.mean_frame(point), element.basis.image(&nodes, point, kind.domain().centre())]
                    .map(|Image { residual, columns }| [&residual, columns.as_flattened()].concat());
            assert!(found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-6), "{kind:?}");
        }
    }
}
