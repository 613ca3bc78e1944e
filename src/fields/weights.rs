//! The matrix of sampling, in compressed rows.

use super::field::{Place, Space};
use super::visit::{Places, Scratch, Visitor, with_places};
use crate::element::lagrange::MAX_ORDER;
use crate::element::lagrange::shape::Line;
use crate::math::Slice;
use crate::math::vector::Vector;
use crate::{Error, Mesh};

/// Where the whole numbers of the matrix go, in the caller's own type and from its own first number.
pub trait Indices {
    fn write_row_start(&mut self, row: usize, start: usize);
    fn write_nodes(&mut self, start: usize, nodes: &[usize]);
}

/// Two arrays of one type, and how an index from 0 becomes that.
pub struct Arrays<'a, I, F> {
    pub row_starts: &'a mut [I],
    pub nodes: &'a mut [I],
    pub convert: F,
}

impl<I, F: Fn(usize) -> I> Indices for Arrays<'_, I, F> {
    fn write_row_start(&mut self, row: usize, start: usize) {
        self.row_starts.write(row, (self.convert)(start));
    }

    fn write_nodes(&mut self, start: usize, nodes: &[usize]) {
        let slots = self.nodes.part_mut(start, nodes.len());
        slots.iter_mut().zip(nodes).for_each(|(slot, &node)| *slot = (self.convert)(node));
    }
}

struct Rows<'a> {
    indices: &'a mut dyn Indices,
    weights: &'a mut [f64],
    /// How many entries the rows so far take, whether or not they fitted.
    len: usize,
    across: Line<f64>,
}

impl Visitor for Rows<'_> {
    #[inline(always)]
    fn visit(&mut self, index: usize, element: usize, xi: &Vector<f64>, scratch: &mut Scratch) -> Result<(), Error> {
        let (mut element, factors) = scratch.of_field(element)?;
        let (layers, len) = element.kind.layers();
        let within = factors.part_mut(0, len);
        element.basis.write_values(xi, within, &mut self.across);
        let mut end = self.len;
        for (layer, factor) in self.across.iter().enumerate().take(layers) {
            let numbers = element.numbers(layer)?;
            if let Some(weights) = self.weights.get_mut(end..).and_then(|rest| rest.get_mut(..len)) {
                weights.iter_mut().zip(&*within).for_each(|(weight, own)| *weight = own * factor);
                self.indices.write_nodes(end, numbers);
            }
            end = end.saturating_add(len);
        }
        self.len = end;
        self.pass(index);
        Ok(())
    }

    fn pass(&mut self, index: usize) {
        self.indices.write_row_start(index + 1, self.len);
    }
}

impl Mesh<'_> {
    /// Writes the matrix, and how many entries it takes. The indices have room for every row, and for as many nodes as
    /// there are weights.
    #[inline(never)]
    pub(crate) fn write_weights(
        &self,
        space: Option<&Space>,
        places: Places,
        indices: &mut dyn Indices,
        weights: &mut [f64],
        len: &mut usize,
    ) -> Result<(), Error> {
        indices.write_row_start(0, 0);
        let mut rows = Rows { indices, weights, len: 0, across: [0.0; MAX_ORDER + 1] };
        let outcome = self.visit(space, places, &mut rows);
        *len = rows.len;
        if rows.len > rows.weights.len() { Err(Error::BufferTooSmall) } else { outcome }
    }

    /// Writes the matrix of [`sample`](Self::sample) in compressed rows: the value at point p is the sum, for k in
    /// `row_starts[p]..row_starts[p + 1]`, of `weights[k]` times the field at node `nodes[k]`, from 0. A node that an element
    /// lists twice has two entries.
    ///
    /// A point with no element has an empty row. So has one whose element is bad, and the first such fault is returned
    /// after all are done. If `nodes` or `weights` is too short it returns [`Error::BufferTooSmall`], and
    /// `row_starts[places.len()]` is the length that they need.
    pub fn weights(
        &self,
        space: Option<&Space>,
        places: &[impl Place],
        row_starts: &mut [usize],
        nodes: &mut [usize],
        weights: &mut [f64],
    ) -> Result<(), Error> {
        let row_starts = row_starts.get_mut(..=places.len()).ok_or(Error::BufferTooSmall)?;
        let weights = weights.part_mut(0, weights.len().min(nodes.len()));
        let indices = &mut Arrays { row_starts, nodes, convert: |index| index };
        with_places(places, |places| self.write_weights(space, places, indices, weights, &mut 0))
    }
}
