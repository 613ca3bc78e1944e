//! A glance at a guessed hex8, for a loop that is compiled for the lanes as a whole.

use crate::Mesh;
use crate::element::Domain;
use crate::inverse::filters::hex8::{Ending, Newton};
use crate::inverse::location::Effort;
use crate::locator::found::{CLEARANCE, Found};
use crate::math::vector::{self, Vector};
use crate::math::{Batch, Doubles, SimdKernel};
use crate::mesh::xyz::XyzReader;

/// It answers only if the point lies well inside.
#[inline(always)]
pub fn glance<V: Batch>(
    mesh: &Mesh,
    reader: &XyzReader,
    positions: &[u16; 8],
    element: usize,
    point: &Vector<f64>,
) -> Option<Found> {
    let (mut nodes, mut xi) = ([vector::zero(); 8], vector::zero());
    let start = mesh.quick_entry(element)?.start;
    reader.visit(
        start,
        positions,
        nodes.iter_mut(),
        #[inline(always)]
        |slot, node: V::Four| *slot = node.to_array(),
    )?;
    let ending = Newton { nodes: &nodes, point, effort: Effort::Glance, xi: &mut xi }.run::<V>();
    (matches!(ending, Ending::Converged) && Domain::Cube.excess(xi) < -CLEARANCE).then_some(Found::In { element, xi })
}
