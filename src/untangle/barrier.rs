//! The energy of one element: the regularised barrier of Garanzha et al. (2021), put on the Bernstein coefficients of
//! det J as Toulorge et al. (2013) do.
//!
//! A coefficient z is measured against the element's goal. With χ = (z + √(z² + ε²)) / 2, which is positive for every z,
//! it costs 1/χ + χ - 2 while χ < 1, and nothing once it has reached the goal. So sound elements exert no force, and as
//! ε shrinks the cost of a coefficient that is not positive grows without bound. Its squared shortfall (1 - z)² is added,
//! which spreads a deep fold smoothly over many elements.

use super::reader::Listed;
use crate::Error;
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Lanes, Slice, bernstein};
use crate::validity::general::Jacobian;

/// From this ε on, only the shortfall counts.
pub const NO_BARRIER: f64 = 2.0;

/// An element's energy, and the slopes in its nodes unless they are all zero.
pub struct Cost<'a> {
    pub energy: f64,
    pub slopes: &'a [Vector<f64>],
}

/// Measures the nodes from the first, in a unit of length.
fn centre(nodes: &mut [Vector<f64>], per_unit: f64) {
    let origin = nodes.read(0);
    nodes.iter_mut().for_each(|node| *node = vector::scale(vector::sub(*node, origin), per_unit));
}

/// `per_goal` is one over the goal for det J, in the unit of length. It changes the nodes.
pub fn cost<'r>(
    jacobian: &Jacobian,
    nodes: &mut [Vector<f64>],
    [per_unit, per_goal, epsilon]: [f64; 3],
    arena: &mut Arena<'r>,
) -> Result<Cost<'r>, Error> {
    centre(nodes, per_unit);
    let (mut controls, net) = (jacobian.take_controls(arena)?, arena.take(jacobian.det.box_len())?);
    jacobian.plain_controls(nodes, &mut controls, arena.lend())?;
    let controls = [&*controls[0], &*controls[1], &*controls[2]];
    let normals = jacobian.normals([controls[0], controls[1]], arena)?;
    jacobian.weighted_product(normals, controls[2], net);
    let (mut energy, share) = (0.0, 1.0 / jacobian.det.len() as f64);
    for (value, &weight) in net.iter_mut().zip(jacobian.weights()).filter(|(_, weight)| **weight > 0.0) {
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
        *value = slope * weight * per_goal * share * per_unit;
    }
    if energy == 0.0 {
        return Ok(Cost { energy, slopes: &[] });
    }
    let (mut in_controls, slopes) = (jacobian.take_controls(arena)?, arena.take(nodes.len())?);
    in_controls.iter_mut().for_each(|slopes| slopes.fill(vector::zero()));
    jacobian.add_slopes((controls, normals), net, &mut in_controls, arena.lend())?;
    jacobian.pull_back(&mut in_controls, slopes, arena.lend())?;
    Ok(Cost { energy, slopes })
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

pub fn survey(
    listed: &Listed,
    jacobian: &Jacobian,
    nodes: &mut [Vector<f64>],
    per_unit: f64,
    mut arena: Arena,
) -> Result<Survey, Error> {
    centre(nodes, per_unit);
    let (domain, mut straight, mut cofactors) = (jacobian.domain, 0.0, 0.0);
    // The same product on the reference element.
    let reference = f64::from(1u8 << if domain.is_pyramid() { 2 } else { domain.dimension() - domain.simplex_axes() });
    for (frame, corner) in domain.frames().iter().zip(0..) {
        let edges = frame.map(|other| vector::sub(nodes.read(listed.corner(other)), nodes.read(listed.corner(corner))));
        let (adjugate, det) = vector::adjugate(domain.dimension(), edges);
        straight += det.abs() / (reference * domain.frames().len() as f64);
        cofactors += adjugate.iter().map(|&row| vector::dot(row, row)).sum::<f64>() / (reference * reference);
    }
    let size = nodes.iter().fold(0.0, |size, &node| vector::dot(node, node).greater(size)).root();
    let (mut controls, net) = (jacobian.take_controls(&mut arena)?, arena.take(jacobian.det.box_len())?);
    jacobian.plain_controls(nodes, &mut controls, arena.lend())?;
    jacobian.product([controls[0], controls[1], controls[2]], net, arena)?;
    let sites = net.iter().zip(jacobian.weights()).filter(|(_, weight)| **weight > 0.0);
    let least = sites.fold(f64::MAX, |least, (&value, _)| least.lesser(value));
    let volume = net.iter().sum::<f64>() * f64::from(domain.six_volumes()) / jacobian.det.len() as f64;
    Ok(Survey { straight, cofactors, size, least, greatest: bernstein::greatest_magnitude(net), volume })
}
