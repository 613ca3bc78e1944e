//! The energy of one element: the regularised barrier of Garanzha et al. (2021), put on the Bernstein coefficients of
//! det J as Toulorge et al. (2013) do.
//!
//! Let the bulk b be the det J of an ideal element with the same mean squared edge. A coefficient over the bulk is a
//! *quality*: 1 on the ideal element, and about the shape to the power d/2. Each coefficient is to reach the element's
//! goal for that. So z, the coefficient over the goal, is held against g = b, with a little of the element's first bulk
//! mixed in so that it gains nothing by shrinking to a point.
//!
//! - The squared shortfall (g - z)² spreads a deep fold smoothly over many elements. It is convex in each node.
//! - With χ = (z + √(z² + ε²)) / 2, which is positive for every z, the barrier is g/χ + χ/g - 2. As ε shrinks, that grows
//!   without bound for a coefficient that is not positive.
//!
//! Both end where the goal is reached, so sound elements exert no force, and their nodes stay where they are. An
//! element of a boundary layer also has a ceiling, since the repair would otherwise thicken it at no cost.

use crate::Error;
use crate::element::{Domain, Geometry};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Lanes, Slice};
use crate::validity::columns::Controls;
use crate::validity::jacobian::Jacobian;

/// At this ε the barrier is off, and only the shortfall counts.
pub const NO_BARRIER: f64 = 2.0;
/// The share of the first bulk in g.
const FIRST_BULK: f64 = 0.125;

/// What an element's coefficients are held against.
#[derive(Clone, Copy)]
pub struct Goal {
    /// The root mean square of its edges at the start, which is the unit of length.
    pub length: f64,
    pub quality: f64,
    /// The share of g that is the mean z instead, which evens det J out.
    pub levelling: f64,
    /// The z / g beyond which a coefficient costs its squared excess.
    pub ceiling: f64,
}

impl Goal {
    /// The least z / g, and nothing more.
    pub fn plain(length: f64, quality: f64) -> Self {
        Self { length, quality, levelling: 0.0, ceiling: f64::INFINITY }
    }
}

/// The determinant of the edges at a corner of the ideal element, whose edges have length 1.
pub fn ideal_corner(domain: Domain) -> f64 {
    match domain {
        Domain::Square | Domain::Cube => 1.0,
        Domain::Triangle | Domain::Wedge => 0.866_025_403_784_438_6,
        Domain::Tetrahedron | Domain::Pyramid => core::f64::consts::FRAC_1_SQRT_2,
    }
}

fn ideal_det(domain: Domain) -> f64 {
    let intervals = if domain.is_pyramid() { 2 } else { domain.dimension() - domain.simplex_axes() };
    ideal_corner(domain) / f64::from(1u8 << intervals)
}

/// An element in its unit of length.
pub struct Expansion<'a> {
    jacobian: &'a Jacobian<'a>,
    per_length: f64,
    /// What turns a weighted coefficient into z.
    per_goal: f64,
    nodes: &'a mut [Vector<f64>],
    controls: Controls<'a>,
    normals: &'a [Vector<f64>],
    net: &'a mut [f64],
    g: f64,
    /// The gradient of g in the controls is `g_rate` times these.
    g_slopes: Controls<'a>,
    g_rate: f64,
    /// The derivative of g in the mean z.
    levelling: f64,
    ceiling: f64,
}

impl<'a> Expansion<'a> {
    #[inline(never)]
    pub fn new<'r: 'a>(
        element: &Geometry,
        jacobian: &'a Jacobian<'a>,
        goal: Goal,
        arena: &mut Arena<'r>,
    ) -> Result<Self, Error> {
        let per_length = 1.0 / goal.length;
        let origin = element.nodes.read(0);
        let nodes = arena.take(element.nodes.len())?;
        nodes
            .iter_mut()
            .zip(element.nodes)
            .for_each(|(out, &node)| *out = vector::scale(vector::sub(node, origin), per_length));
        let controls = jacobian.rough_controls(nodes, arena)?;
        let normals = jacobian.normals([controls[0], controls[1]], arena)?;
        let net = arena.take(jacobian.det.box_len())?;
        jacobian.weighted_product(normals, controls[2], net);
        let (square, g_slopes) = jacobian.mean_square(&controls, arena)?;
        let dimension = jacobian.domain.dimension();
        let per_goal = 1.0 / (goal.quality * ideal_det(jacobian.domain));
        let weighted = net.iter().zip(jacobian.weights).map(|(value, weight)| value * weight);
        let mean =
            if goal.levelling > 0.0 { weighted.sum::<f64>() * per_goal / jacobian.det.len() as f64 } else { 0.0 };
        let levelling = if mean > 0.0 { goal.levelling } else { 0.0 };
        let rest = 1.0 - goal.levelling;
        let bulk_per_square = rest * (1.0 - FIRST_BULK) * if dimension == 3 { square.root() } else { 1.0 };
        Ok(Self {
            jacobian,
            per_length,
            per_goal,
            nodes,
            controls,
            normals,
            net,
            g: bulk_per_square * square + rest * FIRST_BULK + levelling * mean,
            levelling,
            ceiling: goal.ceiling,
            g_slopes,
            g_rate: dimension as f64 * bulk_per_square,
        })
    }

    /// The least and the greatest z / g. The least is 1 where the goal is just met.
    pub fn attainment(&self) -> [f64; 2] {
        let on_domain = self.net.iter().zip(self.jacobian.weights).filter(|(_, weight)| **weight > 0.0);
        let values = on_domain.map(|(value, weight)| value * weight * self.per_goal / self.g);
        values.fold([f64::MAX, f64::MIN], |[least, greatest], value| [least.lesser(value), greatest.greater(value)])
    }

    /// The mean cost of the coefficients, and its gradient in each node. That list is empty if the cost is zero.
    #[inline(never)]
    pub fn cost(mut self, epsilon: f64, arena: Arena) -> Result<(f64, &'a [Vector<f64>]), Error> {
        let Self { jacobian, per_goal, g, .. } = self;
        let share = 1.0 / jacobian.det.len() as f64;
        let to_slope = per_goal * share * self.per_length;
        let per_g = 1.0 / g;
        // Where χ reaches g.
        let barrier_end = if epsilon < NO_BARRIER { g - 0.25 * epsilon * epsilon * per_g } else { f64::MIN };
        let mut cost = 0.0;
        let mut in_g = 0.0;
        // Each coefficient is overwritten by the derivative of the cost with respect to it.
        for (value, &weight) in self.net.iter_mut().zip(jacobian.weights).filter(|(_, weight)| **weight > 0.0) {
            let z = *value * weight * per_goal;
            let shortfall = (g - z).greater(0.0);
            let mut in_z = -2.0 * shortfall;
            cost += shortfall * shortfall;
            in_g -= in_z;
            if z > self.ceiling * g {
                let excess = z - self.ceiling * g;
                cost += excess * excess;
                in_z += 2.0 * excess;
                in_g -= 2.0 * excess * self.ceiling;
            }
            if z < barrier_end {
                let root = (z * z + epsilon * epsilon).root();
                let chi = if z > 0.0 { 0.5 * (z + root) } else { 0.5 * epsilon * epsilon / (root - z) };
                let [over, under] = [g / chi, chi * per_g];
                cost += over + under - 2.0;
                in_z -= (over - under) / root;
                in_g += (over - under) * per_g;
            }
            *value = in_z * (weight * to_slope);
        }
        if cost == 0.0 {
            return Ok((cost, &[]));
        }
        if self.levelling > 0.0 {
            let in_each = in_g * self.levelling * share * to_slope;
            self.net.iter_mut().zip(jacobian.weights).for_each(|(value, weight)| *value += in_each * weight);
        }
        let factor = in_g * self.g_rate * share * self.per_length;
        self.g_slopes
            .iter_mut()
            .flat_map(|column| column.iter_mut())
            .for_each(|slope| *slope = vector::scale(*slope, factor));
        jacobian.gradient_in_nodes(&self.controls, self.normals, self.net, self.g_slopes, self.nodes, arena)?;
        Ok((cost * share, self.nodes))
    }
}
