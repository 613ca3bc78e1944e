//! The affine map that an element's corners suggest. It proves nothing, and serves to guess.

use super::{Domain, Geometry, Image, Kind, trilinear};
use crate::math::vector::{self, Vector};
use crate::math::{Float, Slice};

impl Domain {
    /// The map of the corners less a point, and its J, at the centre.
    #[inline(always)]
    pub fn mean_frame(self, corners: &[Vector<f64>; 8], point: Vector<f64>) -> Image<f64> {
        let offset = vector::sub(corners[0], point);
        match self {
            Self::Cube => {
                let vectors @ [e1, e2, e3, ..] = trilinear::coefficient_vectors(corners);
                let residual = vector::scale_add(trilinear::centre_offset(vectors), 0.125, offset);
                Image { residual, columns: [e1, e2, e3].map(|axis| vector::scale(axis, 0.125)) }
            }
            _ => self.mean_frame_by_linear_kind(corners, point),
        }
    }

    #[inline(never)]
    fn mean_frame_by_linear_kind(self, corners: &[Vector<f64>; 8], point: Vector<f64>) -> Image<f64> {
        let linear = Kind::ALL.iter().find(|kind| kind.domain() == self).and_then(|kind| kind.fixed().ok());
        let image =
            |basis: &dyn super::Basis<f64>| basis.image(corners.part(0, self.corners().len()), point, self.centre());
        linear.map_or_else(Image::default, |linear| image(linear.basis()))
    }

    /// Where a frame puts its point, or the centre if the frame is flat. A shell's is the foot of the perpendicular.
    #[inline(always)]
    pub fn guess(self, Image { residual, columns: [a, b, c] }: Image<f64>) -> Vector<f64> {
        let is_solid = self.dimension() == 3;
        let (adjugate, det) = vector::adjugate(3, [a, b, if is_solid { c } else { vector::cross(a, b) }]);
        let [u, v, w] = vector::scale_add(vector::apply(3, &adjugate, residual), -1.0 / det, self.centre());
        if (u + v + w).finite() { [u, v, if is_solid { w } else { 0.0 }] } else { self.centre() }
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
