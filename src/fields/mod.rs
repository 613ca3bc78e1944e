//! Nodal fields between the nodes.

use crate::math::{Float, Slice};
use crate::{Error, Mesh};

impl Mesh<'_> {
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
        self.with_numbers(self.entry(element)?, &mut |kind, number| {
            values.fill(0.0);
            kind.for_each_shape_function(xi, |index, weight| {
                for (value, nodal) in values.iter_mut().zip(field.part(number(index) * components, components)) {
                    *value += weight * nodal;
                }
            });
        })?;
        Ok(())
    }
}
