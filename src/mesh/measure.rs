//! Numbers read off a mesh element by element: measures, and a nodal field between the nodes.

use super::view::Mesh;
use crate::element::map::shape_functions;
use crate::element::with_kind;
use crate::math::Float;
use crate::shape::measure::measure;
use crate::{Error, Measure, Options};
use core::ops::Range;

impl Mesh<'_> {
    pub(crate) fn measure_one(&self, element: usize, which: Measure, options: &Options) -> Result<f64, Error> {
        let (kind, start) = self.entry(element)?;
        with_kind!(kind, K => measure::<K>(&self.solid_points::<K>(start)?, which, options))
    }

    /// Fills `values` with a measure of each element of the range, or the reason why it has none.
    pub fn measure(
        &self,
        range: Range<usize>,
        which: Measure,
        options: &Options,
        values: &mut [Result<f64, Error>],
    ) -> Result<(), Error> {
        self.require(&range)?;
        for (value, element) in values.get_mut(..range.len()).ok_or(Error::BufferTooSmall)?.iter_mut().zip(range) {
            *value = self.measure_one(element, which, options);
        }
        Ok(())
    }

    /// Interpolates a nodal field at a reference point of an element. The field has `values.len()` components, and
    /// component c of node n is `field[n * values.len() + c]`.
    pub fn interpolate(&self, element: usize, xi: [f64; 3], field: &[f64], values: &mut [f64]) -> Result<(), Error> {
        let components = values.len();
        if self.layout.node_count.checked_mul(components).is_none_or(|needed| field.len() < needed) {
            return Err(Error::BadArgument);
        }
        if !xi.iter().all(|x| x.finite()) {
            return Err(Error::BadInput);
        }
        let (kind, start) = self.entry(element)?;
        let mut combine = |numbers: &[usize], weights: &[f64]| {
            values.fill(0.0);
            for (&node, &weight) in numbers.iter().zip(weights) {
                for (value, nodal) in values.iter_mut().zip(field.get(node * components..).unwrap_or(&[])) {
                    *value += weight * nodal;
                }
            }
        };
        with_kind!(kind, K => combine(&self.numbers::<K>(start)?, &shape_functions::<K, f64>(xi)));
        Ok(())
    }
}
