//! The transpose of sampling: sharing out what lies at points among the nodes.

use super::field::{NodalField, Place, Writable, with_stored};
use super::visit::{Places, Scratch, Visitor, with_places};
use crate::element::lagrange::MAX_ORDER;
use crate::element::lagrange::shape::Line;
use crate::math::vector::Vector;
use crate::math::{Float, Real, Slice};
use crate::{Error, Mesh};

struct Depositor<'a> {
    field: NodalField<'a, Writable<'a>>,
    loads: &'a [f64],
    across: Line<f64>,
}

impl Visitor for Depositor<'_> {
    #[inline(always)]
    fn visit(&mut self, index: usize, element: usize, xi: &Vector<f64>, scratch: &mut Scratch) -> Result<(), Error> {
        let (mut element, factors) = scratch.of_field(element)?;
        let (layers, len) = element.kind.layers();
        let within = factors.part_mut(0, len);
        element.basis.write_values(xi, within, &mut self.across);
        // A bad number in a later layer must leave the earlier ones as they were.
        if element.consecutive_from().is_none() {
            (1..layers).try_for_each(|layer| element.numbers(layer).map(drop))?;
        }
        let NodalField { components, node_stride, component_stride, .. } = self.field;
        for (layer, factor) in self.across.iter().enumerate().take(layers) {
            let numbers = element.numbers(layer)?;
            for (component, load) in self.loads.part(index * components, components).iter().enumerate() {
                with_stored!(&mut self.field.values, values => {
                    for (weight, node) in within.iter().zip(numbers) {
                        let at = node * node_stride + component * component_stride;
                        values.update(at, |value| Float::narrow(value.widen() + weight * (factor * load)));
                    }
                });
            }
        }
        Ok(())
    }

    fn pass(&mut self, _: usize) {}
}

impl Mesh<'_> {
    #[inline(never)]
    pub(crate) fn deposit_stored(
        &self,
        field: NodalField<Writable>,
        places: Places,
        loads: &[f64],
    ) -> Result<(), Error> {
        field.require_room(self, with_stored!(&field.values, values => values.len()))?;
        let len = places.count.checked_mul(field.components).ok_or(Error::Overflow)?;
        let loads = loads.get(..len).ok_or(Error::BadArgument)?;
        self.visit(field.space, places, &mut Depositor { field, loads, across: [0.0; MAX_ORDER + 1] })
    }

    /// The transpose of [`sample`](Self::sample): adds each point's `values`, times each node's shape function there, to
    /// the field. The points are added in order, so the sums are repeatable.
    ///
    /// A point with no element adds nothing. Nor does one whose element is bad, and the first such fault is returned after
    /// all are done.
    pub fn deposit<T: Real>(
        &self,
        field: &mut NodalField<&mut [T]>,
        places: &[impl Place],
        values: &[f64],
    ) -> Result<(), Error> {
        let field = field.with_values(()).with_values(Writable::of(field.values));
        with_places(places, |places| self.deposit_stored(field, places, values))
    }
}
