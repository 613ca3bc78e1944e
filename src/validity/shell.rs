//! The mean normal of a shell. It stands in for the third column of J, so that det J is the normal's component along it.

use super::columns::Columns;
use super::determinant::Facing;
use super::jacobian::Jacobian;
use crate::Error;
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float, Slice};

impl Jacobian<'_> {
    /// The mean of a × b over the element, and its longest coefficient.
    fn mean_and_longest_normal(
        &self,
        columns: [&[Vector<f64>]; 2],
        mut arena: Arena,
    ) -> Result<[Vector<f64>; 2], Error> {
        let mut sum = vector::zero();
        let mut longest = vector::zero::<f64>();
        for (&normal, &weight) in self.normals(columns, &mut arena)?.iter().zip(self.weights) {
            let normal = vector::scale(normal, weight);
            sum = vector::add(sum, normal);
            if vector::dot(normal, normal) > vector::dot(longest, longest) {
                longest = normal;
            }
        }
        Ok([vector::scale(sum, 1.0 / self.det.len() as f64), longest])
    }

    pub fn mean_normal(&self, columns: [&[Vector<f64>]; 2], arena: Arena) -> Result<Vector<f64>, Error> {
        Ok(self.mean_and_longest_normal(columns, arena)?[0])
    }

    /// A bound on its error, while the third column is still the z axis. The mean rounds once for each term, and twice
    /// in dividing.
    pub fn mean_normal_error(&self, lengths: Vector<f64>, errors: Vector<f64>) -> f64 {
        self.product_error(lengths, errors, self.det.len() as f64 + 2.0)
    }

    /// Makes the third column the unit mean normal, or the longest normal if the mean is lost in rounding.
    pub fn face_along_mean_normal(&self, columns: &mut Columns, arena: Arena) -> Result<Facing, Error> {
        // An error e turns a mean of length m by up to 2 e / m, which moves det J by that times L_1 L_2. Unless m² is
        // well above e L_1 L_2, that rivals det J itself.
        const CLEARANCE: f64 = 16.0;
        const NORMALISING: f64 = 8.0 * f64::UNIT;
        let [a, b, _] = columns.controls();
        let [mean, longest] = self.mean_and_longest_normal([a, b], arena)?;
        let error = self.mean_normal_error(columns.sizes.lengths, columns.errors);
        let length = vector::norm(mean);
        let is_clear = length * length > CLEARANCE * error * vector::volume(columns.sizes.lengths);
        let direction = if is_clear { mean } else { longest };
        columns.controls[2].write(0, vector::scale(direction, 1.0 / (vector::norm(direction) + f64::MIN_POSITIVE)));
        columns.errors[2] = NORMALISING + if is_clear { 2.0 * error / length } else { 0.0 };
        Ok(if is_clear { Facing::MeanNormal } else { Facing::Neither })
    }
}
