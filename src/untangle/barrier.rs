//! The energy of one element: the regularised barrier of Garanzha et al. (2021), put on the Bernstein coefficients of
//! det J as Toulorge et al. (2013) do.
//!
//! A coefficient z is measured against the element's goal. With χ = (z + √(z² + ε²)) / 2, which is positive for every z,
//! it costs 1/χ + χ - 2 while χ < 1, and nothing once it has reached the goal. So sound elements exert no force, and as
//! ε shrinks the cost of a coefficient that is not positive grows without bound. Its squared shortfall (1 - z)² is added,
//! which spreads a deep fold smoothly over many elements.

use super::reader::Moved;
use crate::Error;
use crate::element::Geometry;
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Lanes, Slice, bernstein};

/// At this ε and above, the barrier is off and only the squared shortfall counts.
pub const NO_BARRIER: f64 = 2.0;

/// An element's energy, and its gradient in each node. That list is empty if the energy is zero.
pub struct Cost<'a> {
    pub energy: f64,
    pub slopes: &'a [Vector<f64>],
}

/// What an element's coefficients are held against.
#[derive(Clone, Copy)]
pub struct Barrier {
    /// One over the unit of length.
    pub per_unit: f64,
    /// One over the goal for det J, in that unit.
    pub per_goal: f64,
    pub epsilon: f64,
}

/// The nodes as measured from the first, in a unit of length.
fn centred<'r>(element: &Geometry, per_unit: f64, arena: &mut Arena<'r>) -> Result<&'r mut [Vector<f64>], Error> {
    let origin = element.nodes.read(0);
    let nodes = arena.take(element.nodes.len())?;
    nodes
        .iter_mut()
        .zip(element.nodes)
        .for_each(|(out, &node)| *out = vector::scale(vector::sub(node, origin), per_unit));
    Ok(nodes)
}

pub fn cost<'r>(
    Moved { geometry, jacobian, .. }: &Moved,
    Barrier { per_unit, per_goal, epsilon }: Barrier,
    arena: &mut Arena<'r>,
) -> Result<Cost<'r>, Error> {
    let nodes = centred(geometry, per_unit, arena)?;
    let [a, b, c] = jacobian.rough_controls(nodes, arena)?;
    let normals = jacobian.normals([a, b], arena)?;
    let net = arena.take(jacobian.det.box_len())?;
    jacobian.weighted_product(normals, c, net);
    let share = 1.0 / jacobian.det.len() as f64;
    let to_slope = per_goal * share * per_unit;
    let mut energy = 0.0;
    // Each coefficient is overwritten by the derivative of the energy with respect to it.
    for (value, &weight) in net.iter_mut().zip(jacobian.weights).filter(|(_, weight)| **weight > 0.0) {
        let z = core::mem::take(value) * weight * per_goal;
        let shortfall = (1.0 - z).greater(0.0);
        let mut slope = -2.0 * shortfall;
        energy += shortfall * shortfall * share;
        if z < 1.0 - 0.25 * epsilon * epsilon && epsilon < NO_BARRIER {
            let root = (z * z + epsilon * epsilon).root();
            let chi = if z > 0.0 { 0.5 * (z + root) } else { 0.5 * epsilon * epsilon / (root - z) };
            let inverse = 1.0 / chi;
            energy += (inverse + chi - 2.0) * share;
            slope += (chi - inverse) / root;
        }
        *value = slope * (weight * to_slope);
    }
    if energy == 0.0 {
        return Ok(Cost { energy, slopes: &[] });
    }
    jacobian.gradient_in_nodes([a, b, c], normals, net, nodes, arena.lend())?;
    Ok(Cost { energy, slopes: nodes })
}

/// What an element looks like with straight sides, and the range of its coefficients, in the unit of length.
pub struct Survey {
    /// The mean magnitude of det J at the corners of the straight element.
    pub straight: f64,
    /// The sum of its squared cofactors there, which say how fast its det J changes with a node.
    pub cofactors: f64,
    /// The greatest distance of a node from the first.
    pub size: f64,
    pub least: f64,
    pub greatest: f64,
    /// The signed area or volume, roughly.
    pub volume: f64,
}

pub fn survey(Moved { geometry, jacobian, .. }: &Moved, per_unit: f64, mut arena: Arena) -> Result<Survey, Error> {
    let nodes = centred(geometry, per_unit, &mut arena)?;
    let domain = jacobian.domain;
    let corner = |corner: u8| nodes.read(geometry.kind.corner_index(corner.into()));
    // The determinant of the edges at a corner of the reference element.
    let reference = f64::from(1u8 << if domain.is_pyramid() { 2 } else { domain.dimension() - domain.simplex_axes() });
    let (mut straight, mut cofactors) = (0.0, 0.0);
    for (frame, own) in domain.frames().iter().zip(0..) {
        let edges = frame.map(|other| vector::sub(corner(other), corner(own)));
        let (adjugate, det) = vector::adjugate(domain.dimension(), edges);
        straight += det.abs() / (reference * domain.frames().len() as f64);
        cofactors += adjugate.iter().map(|&row| vector::dot(row, row)).sum::<f64>() / (reference * reference);
    }
    let size = nodes.iter().fold(0.0, |size, &node| vector::dot(node, node).greater(size)).root();
    let [a, b, c] = jacobian.rough_controls(nodes, &mut arena)?;
    let net = arena.take(jacobian.det.box_len())?;
    jacobian.product([a, b, c], net, arena)?;
    let [least, _] = jacobian.range(net);
    let volume = net.iter().sum::<f64>() * f64::from(domain.six_volumes()) / jacobian.det.len() as f64;
    Ok(Survey { straight, cofactors, size, least, greatest: bernstein::greatest_magnitude(net), volume })
}
