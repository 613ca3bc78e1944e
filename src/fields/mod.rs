//! Nodal fields between the nodes.

use crate::element::lagrange::MAX_LAGRANGE_NODES;
use crate::element::lagrange::shape::ShapeFunctions;
use crate::element::map::shape_functions;
use crate::element::{Class, MAX_NODES, with_kind};
use crate::math::{Float, Slice, copy};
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
        let entry = self.entry(element)?;
        let mut is_first = true;
        let mut add = |node: usize, weight: f64| {
            if core::mem::take(&mut is_first) {
                values.fill(0.0);
            }
            for (value, nodal) in values.iter_mut().zip(field.get(node * components..).unwrap_or(&[])) {
                *value += weight * nodal;
            }
        };
        match entry.kind.class() {
            Class::Fixed(kind) => {
                let (mut numbers, mut weights) = ([0; MAX_NODES], [0.0; MAX_NODES]);
                let kind = self.numbers(kind, entry.start, &mut numbers)?;
                with_kind!(kind, K => copy(&mut weights, &shape_functions::<K, f64>(xi)));
                numbers
                    .into_iter()
                    .zip(weights)
                    .take(kind.kind().node_count())
                    .for_each(|(node, weight)| add(node, weight));
                Ok(())
            }
            Class::Lagrange(lagrange) => {
                let factors = ShapeFunctions::new(lagrange).at(xi);
                let mut positions = [0; MAX_LAGRANGE_NODES];
                let positions = self.checked_positions(entry, &mut positions)?;
                lagrange.lattice().for_each(|index, site| {
                    add(self.number_at(entry.start, positions.read(index)), factors.shape_function(site).0);
                });
                Ok(())
            }
        }
    }
}
