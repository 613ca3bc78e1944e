//! What an element would be like with straight sides, from its corners alone.

use super::energy::ideal_corner;
use crate::element::Geometry;
use crate::math::vector;
use crate::math::{Float, Lanes};

/// All are zero if the corners are at one point.
#[derive(Clone, Copy, Default)]
pub struct Outline {
    /// The root mean square of its edges.
    pub length: f64,
    /// The mean magnitude of the quality at its corners.
    pub quality: f64,
    /// The quality that it would have if it were not skewed: the least product of the edges at a corner, in its own unit.
    pub stoutness: f64,
    /// Whether it is right side out at every corner.
    pub is_upright: bool,
}

impl Outline {
    #[inline(never)]
    pub fn of(element: &Geometry) -> Self {
        let domain = element.domain();
        let dimension = domain.dimension();
        let share = 1.0 / domain.frames().len() as f64;
        let extent = vector::norm_max(vector::farthest(element.nodes, element.corner(0)));
        let per_extent = f64::pow2(-extent.exponent());
        let mut square = 0.0;
        let mut det = 0.0;
        let mut is_upright = true;
        let mut least_product = f64::MAX;
        for (corner, frame) in domain.frames().iter().enumerate() {
            let edges = frame.map(|other| {
                vector::scale(vector::sub(element.corner(other.into()), element.corner(corner)), per_extent)
            });
            let squares = edges.iter().take(dimension).map(|&edge| vector::dot(edge, edge));
            square += squares.clone().sum::<f64>() * share / dimension as f64;
            least_product = least_product.lesser(squares.product());
            let own = vector::adjugate(dimension, edges).1;
            det += own.abs() * share;
            is_upright &= own > 0.0;
        }
        if square < f64::UNIT {
            return Self::default();
        }
        let bulk = if dimension == 3 { square * square.root() } else { square };
        Self {
            length: square.root() / per_extent,
            quality: det / (bulk * ideal_corner(domain)),
            stoutness: least_product.root() / bulk,
            is_upright,
        }
    }
}
