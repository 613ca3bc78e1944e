//! The corner scaled Jacobian: the least determinant of the unit edge vectors at a corner.

use super::functions::{Accurate, Functions};
use crate::Error;
use crate::element::{Domain, Element};
use crate::math::vector::{self, Vector};
use crate::math::{Float, Real, Row, scaling};

/// What makes it 1 on the element whose edges are all equal.
fn normaliser<T: Float>(domain: Domain) -> T {
    match domain {
        Domain::Square | Domain::Cube => T::ONE,
        Domain::Triangle | Domain::Wedge => T::narrow(1.154_700_538_379_251_5),
        Domain::Tetrahedron | Domain::Pyramid => T::narrow(core::f64::consts::SQRT_2),
    }
}

/// Takes the corners alone, so that it serves every order.
pub fn scaled_jacobian<T: Float, F: Functions<T>>(domain: Domain, coordinates: &[T], space: usize) -> Result<T, Error> {
    let corners = domain.corners().len();
    let mut nodes = [vector::zero(); 8];
    for (node, values) in nodes.iter_mut().zip(coordinates.chunks_exact(space.max(1))).take(corners) {
        *node = vector::padded(values);
    }
    scaling::normalise(nodes.as_flattened_mut(), T::ORDINARY)?;
    if !domain.is_pyramid() {
        return Ok(at_corners::<T, F>(domain, &nodes)?.clamped(-T::ONE, T::ONE));
    }
    // Verdict's convention: the least of the tetrahedra at the base's corners, and less than 1 again when past it.
    let mut least = T::MAX;
    for corner in 0..4 {
        let mut tetrahedron = nodes;
        for (node, index) in tetrahedron.iter_mut().zip([corner, (corner + 1) % 4, (corner + 3) % 4, 4]) {
            *node = nodes.at(index);
        }
        least = least.lesser(at_corners::<T, F>(Domain::Tetrahedron, &tetrahedron)? * normaliser(domain));
    }
    Ok(least.lesser(T::of(2.0) - least).clamped(-T::ONE, T::ONE))
}

fn at_corners<T: Float, F: Functions<T>>(domain: Domain, nodes: &[Vector<T>; 8]) -> Result<T, Error> {
    let unit = |from: usize, to: usize| -> Result<Vector<T>, Error> {
        let edge = vector::sub(nodes.at(to), nodes.at(from));
        let square = vector::dot(edge, edge);
        if square < T::MIN_POSITIVE / T::UNIT {
            Err(Error::Degenerate)
        } else {
            Ok(vector::scale(edge, T::ONE / F::sqrt(square)))
        }
    };
    let (mut least, mut nearest_zero) = (T::MAX, T::MAX);
    for (corner, frame) in domain.frames().iter().enumerate() {
        let [a, b, c] = frame.map(usize::from);
        let third = if domain.dimension() == 3 { unit(corner, c)? } else { [T::ZERO, T::ZERO, T::ONE] };
        let value = vector::triple(unit(corner, a)?, unit(corner, b)?, third) * normaliser(domain);
        least = least.lesser(value);
        nearest_zero = if value.magnitude() < nearest_zero.magnitude() { value } else { nearest_zero };
    }
    // Verdict divides a simplex's determinant by its greatest product of lengths.
    Ok(if matches!(domain, Domain::Triangle | Domain::Tetrahedron) { nearest_zero } else { least })
}

impl<T: Real, const N: usize, const D: usize> Element<T, N, D> {
    /// The least determinant of the unit edge vectors at a corner, scaled to 1 where all edges are equal. A
    /// positive value does not prove the element valid.
    ///
    /// Returns [`Error::Degenerate`] if an edge has no length.
    pub fn scaled_jacobian(&self) -> Result<T, Error> {
        scaled_jacobian::<T, Accurate>(Self::KIND.domain(), self.nodes.as_flattened(), D)
    }
}

#[cfg(feature = "micromath")]
impl<const N: usize, const D: usize> Element<f32, N, D> {
    /// The scaled Jacobian with approximate square roots, for chips with no FPU.
    pub fn approximate_scaled_jacobian(&self) -> Result<f32, Error> {
        scaled_jacobian::<f32, super::functions::Approximate>(Self::KIND.domain(), self.nodes.as_flattened(), D)
    }
}
