//! From a field's slopes along the reference axes to its gradient in space, by the inverse of J.
//!
//! Slopes are summed from each value less the element's first. So a constant has none, and neither a distant element
//! nor a large mean costs digits that the values themselves have kept.

use super::elements::Element;
use super::field::{NodalField, Readable, with_stored};
use crate::Error;
use crate::element::lagrange::MAX_ORDER;
use crate::element::lagrange::shape::Line;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes, Slice};

/// A slope errs by about this many u times the sum of its terms' magnitudes.
const ROUNDINGS: f64 = 8.0;
/// So many nodes are read at once.
const RUN: usize = 32;

/// The derivatives of the shape functions at a point, as the factors within a layer and those of the layers.
pub struct Slopes<'a> {
    within: &'a [Vector<f64>],
    across: Line<Vector<f64>>,
    layers: usize,
}

impl<'a> Slopes<'a> {
    pub fn at(element: &Element, xi: &Vector<f64>, room: &'a mut [f64]) -> Self {
        let (layers, len) = element.kind.layers();
        let within = room.as_chunks_mut().0.part_mut(0, len);
        let mut across = [vector::zero(); MAX_ORDER + 1];
        element.basis.write_gradients(xi, within, &mut across);
        Self { within, across, layers }
    }

    /// For each axis, the sum of their magnitudes.
    fn amplification(&self) -> Vector<f64> {
        let total = |factors: &[Vector<f64>]| {
            factors.iter().fold(vector::zero(), |sum, &factor| vector::add(sum, vector::magnitudes(factor)))
        };
        vector::product(total(self.within), total(self.across.part(0, self.layers)))
    }

    /// A component's derivatives along the reference axes.
    pub fn of_component(
        &self,
        element: &mut Element,
        field: &NodalField<Readable>,
        component: usize,
    ) -> Result<Vector<f64>, Error> {
        let mut first = None;
        let mut slopes = vector::zero();
        for (layer, &factor) in self.across.iter().enumerate().take(self.layers) {
            let numbers = element.numbers(layer)?;
            let sum = with_stored!(field.values, values => {
                let value = |node: usize| values.read(node * field.node_stride + component * field.component_stride).widen();
                let first = *first.get_or_insert_with(|| value(numbers.read(0)));
                let terms = self.within.iter().zip(numbers);
                terms.fold(vector::zero(), |sum, (&slope, &node)| vector::scale_add(slope, value(node) - first, sum))
            });
            slopes = vector::add(slopes, vector::product(sum, factor));
        }
        Ok(slopes)
    }

    /// The columns of J, and for each coordinate the nodes' greatest distance from the first.
    fn of_coordinates(&self, element: &mut Element) -> Result<([Vector<f64>; 3], Vector<f64>), Error> {
        let mesh = element.mesh;
        let mut first = None;
        let mut columns = [vector::zero(); 3];
        let mut reach = vector::zero::<f64>();
        let mut nodes = [vector::zero(); RUN];
        for (layer, factor) in self.across.iter().enumerate().take(self.layers) {
            let mut sums = [vector::zero(); 3];
            for (numbers, slopes) in element.numbers(layer)?.chunks(RUN).zip(self.within.chunks(RUN)) {
                mesh.read_points(numbers, &mut nodes);
                let first = *first.get_or_insert(nodes[0]);
                for (slope, &node) in slopes.iter().zip(&nodes) {
                    let offset = vector::sub(node, first);
                    sums = each!(axis => vector::scale_add(offset, slope[axis], sums[axis]));
                    reach = each!(c => reach[c].greater(offset[c].abs()));
                }
            }
            columns = each!(axis => vector::scale_add(sums[axis], factor[axis], columns[axis]));
        }
        if columns.as_flattened().iter().all(|x| x.finite()) { Ok((columns, reach)) } else { Err(Error::BadInput) }
    }
}

/// The gradient of each reference coordinate.
pub struct Inverse([Vector<f64>; 3]);

impl Inverse {
    /// A plane kind's normal stands in for its third column. A field has no slope along that, so its gradient is tangent.
    ///
    /// J counts as singular where the rounding of its columns could make all of its determinant.
    pub fn of(element: &mut Element, slopes: &Slopes) -> Result<Self, Error> {
        let (columns, reach) = slopes.of_coordinates(element)?;
        let scale = f64::pow2(-vector::norm_max(reach).exponent());
        let (rows, det) = element.kind.domain().adjugate(columns.map(|column| vector::scale(column, scale)));
        let errors = vector::scale(vector::scale(reach, scale), ROUNDINGS * f64::UNIT);
        let noise = vector::dot(slopes.amplification(), rows.map(|row| vector::dot(vector::magnitudes(row), errors)));
        let is_regular = det.abs() > noise.greater(f64::pow2(-900));
        let factor = if is_regular { 1.0 / det } else { f64::NAN };
        Ok(Self(rows.map(|row| vector::scale(vector::scale(row, factor), scale))))
    }

    pub fn gradient(&self, slopes: Vector<f64>) -> Vector<f64> {
        vector::combine(&self.0, slopes)
    }
}
