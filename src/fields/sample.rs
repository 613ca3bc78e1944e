//! A field's values at points.

use super::elements::Element;
use super::field::{NodalField, Place, Readable, with_stored};
use super::filter::Filter;
use super::gradient::{self, Inverse};
use super::visit::{At, GROUP, Places, Scratch, Visitor, with_places};
use crate::element::lagrange::MAX_ORDER;
use crate::element::lagrange::shape::Line;
use crate::math::sum::weighted_sum;
use crate::math::vector::Vector;
use crate::math::{Float, HAS_LANES, Real, Slice, copy};
use crate::{Error, Mesh, Simd};

/// So many components share a reading of the node numbers.
const TOGETHER: usize = 4;

struct Sampler<'a> {
    field: NodalField<'a, Readable<'a>>,
    values: &'a mut [f64],
    /// Empty if they are not wanted.
    gradients: &'a mut [f64],
    dimension: usize,
    /// What a point that has no value gets, unless it keeps what it has.
    blank: Option<f64>,
    simd: Simd,
    across: Line<f64>,
}

impl Sampler<'_> {
    /// Adds a layer's share of some components to their sums.
    #[inline(always)]
    fn add_layer(
        &self,
        element: &mut Element,
        layer: usize,
        within: &[f64],
        first: usize,
        sums: &mut [f64],
    ) -> Option<()> {
        let NodalField { values, node_stride, component_stride, .. } = self.field;
        let factor = self.across.read(layer);
        if let (Readable::Doubles(values), 1, Some(start)) = (values, node_stride, element.consecutive_from()) {
            for (component, sum) in (first..).zip(sums) {
                let values = values.get(component * component_stride + start + layer * within.len()..)?;
                *sum += factor * weighted_sum(within, values, |_, weight, value| Some(weight * value))?;
            }
            return Some(());
        }
        let numbers = element.numbers(layer).ok()?;
        for (component, sum) in (first..).zip(sums) {
            *sum += factor
                * with_stored!(values, values => {
                    let values = values.get(component * component_stride..)?;
                    weighted_sum(within, numbers, |_, weight, node| Some(weight * values.get(node * node_stride)?.widen()))?
                });
        }
        Some(())
    }

    #[inline(never)]
    fn write_gradients(
        &mut self,
        index: usize,
        element: usize,
        xi: &Vector<f64>,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let (mut own, factors) = scratch.of_geometry(element)?;
        let mut slopes = gradient::Slopes::at(&own, xi, factors);
        let inverse = Inverse::of(&mut own, &slopes)?;
        if self.field.space.is_some() {
            let factors;
            (own, factors) = scratch.of_field(element)?;
            slopes = gradient::Slopes::at(&own, xi, factors);
        }
        let width = self.field.components * self.dimension;
        let gradients = self.gradients.part_mut(index * width, width).chunks_exact_mut(self.dimension.max(1));
        for (component, gradient) in gradients.enumerate() {
            copy(gradient, &inverse.gradient(slopes.of_component(&mut own, &self.field, component)?));
        }
        Ok(())
    }
}

impl Visitor for Sampler<'_> {
    #[inline(always)]
    fn filter(&mut self, first: usize, group: &[At], scratch: &mut Scratch) -> u32 {
        if group.len() < 4 || !self.gradients.is_empty() || !HAS_LANES {
            return 0;
        }
        let values = self.values.get_mut(first * self.field.components..).unwrap_or_default();
        let starts = &mut [usize::MAX; GROUP];
        let Some((listing, room)) = scratch.list(group, starts) else { return 0 };
        let (layers, len) = listing.kind.layers();
        let Some(within) = room.as_chunks_mut().0.get_mut(..len) else { return 0 };
        let across = &mut [[0.0; 4]; MAX_ORDER + 1][..layers.min(MAX_ORDER + 1)];
        self.simd.run(Filter { listing, field: &self.field, group, starts, within, across, values })
    }

    #[inline(always)]
    fn visit(&mut self, index: usize, element: usize, xi: &Vector<f64>, scratch: &mut Scratch) -> Result<(), Error> {
        if !self.gradients.is_empty() {
            self.write_gradients(index, element, xi, scratch)?;
        }
        let (mut element, factors) = scratch.of_field(element)?;
        let (layers, len) = element.kind.layers();
        let within = factors.part_mut(0, len);
        element.basis.write_values(xi, within, &mut self.across);
        let components = self.field.components;
        // Nothing is written until every node number has been read.
        for first in (0..components).step_by(TOGETHER) {
            let mut sums = [0.0; TOGETHER];
            let sums = sums.part_mut(0, (components - first).min(TOGETHER));
            for layer in 0..layers {
                self.add_layer(&mut element, layer, within, first, sums).ok_or(Error::BadInput)?;
            }
            copy(self.values.part_mut(index * components + first, sums.len()), sums);
        }
        Ok(())
    }

    fn pass(&mut self, index: usize) {
        let Some(blank) = self.blank else { return };
        let components = self.field.components;
        self.values.part_mut(index * components, components).fill(blank);
        if !self.gradients.is_empty() {
            self.gradients.part_mut(index * components * self.dimension, components * self.dimension).fill(blank);
        }
    }
}

impl Mesh<'_> {
    /// Samples, and gives `blank` to a point that has no value.
    #[inline(never)]
    pub(crate) fn sample_stored(
        &self,
        field: NodalField<Readable>,
        places: Places,
        (blank, simd): (Option<f64>, Simd),
        values: &mut [f64],
        gradients: Option<&mut [f64]>,
    ) -> Result<(), Error> {
        field.require_room(self, with_stored!(field.values, values => values.len()))?;
        let dimension = self.layout.dimension;
        let len = places.count.checked_mul(field.components).ok_or(Error::Overflow)?;
        let values = values.get_mut(..len).ok_or(Error::BufferTooSmall)?;
        let gradients = gradients.map_or(Some(&mut [][..]), |all| all.get_mut(..len * dimension));
        let gradients = gradients.ok_or(Error::BufferTooSmall)?;
        let mut sampler = Sampler { field, values, gradients, dimension, blank, simd, across: [0.0; MAX_ORDER + 1] };
        self.visit(field.space, places, &mut sampler)
    }

    /// Writes a field's values at some points, as `[point][component]`, and its gradients in x, y and z, as
    /// `[point][component][dimension]`.
    ///
    /// On a shell the gradient lies in the tangent plane. Where J is singular to within rounding it is NaN. A point with no
    /// element gets NaN. So does one whose element is bad, and the first such fault is returned after all are done.
    ///
    /// ```
    /// use isopar::{Kind, Mesh, NodalField};
    ///
    /// let mesh = Mesh::uniform(Kind::Tri3, &[0.0, 0.0, 2.0, 0.0, 0.0, 2.0], &[0, 1, 2])?;
    /// let (mut value, mut gradient) = ([0.0], [0.0; 2]);
    /// let field = NodalField::new(&[1.0f32, 5.0, 3.0][..], 1);
    /// mesh.sample(&field, &[(0, [0.25, 0.5, 0.0])], &mut value, Some(&mut gradient))?;
    /// assert_eq!((value, gradient), ([3.0], [2.0, 1.0]));
    /// # Ok::<(), isopar::Error>(())
    /// ```
    pub fn sample<T: Real>(
        &self,
        field: &NodalField<&[T]>,
        places: &[impl Place],
        values: &mut [f64],
        gradients: Option<&mut [f64]>,
    ) -> Result<(), Error> {
        let field = field.with_values(Readable::of(field.values));
        with_places(places, |places| {
            self.sample_stored(field, places, (Some(f64::NAN), Simd::Widest), values, gradients)
        })
    }

    /// Interpolates a nodal field at a reference point of an element. The field has `values.len()` components, and
    /// component c of node n is `field[n * values.len() + c]`.
    pub fn interpolate(&self, element: usize, xi: [f64; 3], field: &[f64], values: &mut [f64]) -> Result<(), Error> {
        if values.is_empty() {
            return self.element(element, &mut []).map(drop);
        }
        let field = NodalField::new(Readable::Doubles(field), values.len());
        with_places(&[(element, xi)], |places| self.sample_stored(field, places, (None, Simd::Widest), values, None))
    }
}
