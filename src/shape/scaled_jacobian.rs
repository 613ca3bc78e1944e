//! The corner scaled Jacobian: the least determinant of the unit edge vectors at a corner.

use super::functions::{Accurate, Functions};
use crate::Error;
use crate::element::{Domain, Element, Kind};
use crate::math::vector::{self, Vector};
use crate::math::{Float, Real, Row, scaling};

/// Takes the corners alone, so that it also serves the quadratic quadrilaterals and hexahedra.
pub fn scaled_jacobian<T: Float, F: Functions<T>>(kind: Kind, coordinates: &[T], space: usize) -> Result<T, Error> {
    let corners = match kind.spec().domain {
        Domain::Square => 4,
        Domain::Cube => 8,
        _ => return Err(Error::UnsupportedKind),
    };
    let mut nodes = [vector::zero(); 8];
    for (node, values) in nodes.iter_mut().zip(coordinates.chunks_exact(space.max(1))).take(corners) {
        *node = vector::padded(values);
    }
    scaling::normalise(nodes.as_flattened_mut(), T::ORDINARY)?;
    let unit = |from: usize, to: usize| -> Result<Vector<T>, Error> {
        let edge = vector::sub(nodes.at(to), nodes.at(from));
        let square = vector::dot(edge, edge);
        if square < T::MIN_POSITIVE / T::UNIT {
            Err(Error::Degenerate)
        } else {
            Ok(vector::scale(edge, T::ONE / F::sqrt(square)))
        }
    };
    // The edges round the bottom and the top, and those that rise from the bottom.
    let (mut rings, mut risers) = ([vector::zero(); 8], [[T::ZERO, T::ZERO, T::ONE]; 4]);
    for corner in 0..corners {
        *rings.at_mut(corner) = unit(corner, corner & 4 | (corner + 1) & 3)?;
        if corner >= 4 {
            *risers.at_mut(corner - 4) = unit(corner - 4, corner)?;
        }
    }
    let at = |corner: usize| {
        vector::triple(rings.at(corner & 4 | (corner + 3) & 3), rings.at(corner), risers.at(corner & 3))
    };
    Ok((0..corners).map(at).fold(T::ONE, T::lesser).greater(-T::ONE))
}

impl<T: Real, const N: usize, const D: usize> Element<T, N, D> {
    /// The least determinant of the unit edge vectors at a corner of a quadrilateral or hexahedron. A positive value
    /// does not prove the element valid.
    ///
    /// Returns [`Error::Degenerate`] if an edge has no length, and [`Error::UnsupportedKind`] for other shapes.
    pub fn scaled_jacobian(&self) -> Result<T, Error> {
        scaled_jacobian::<T, Accurate>(Self::KIND, self.nodes.as_flattened(), D)
    }
}

#[cfg(feature = "micromath")]
impl<const N: usize, const D: usize> Element<f32, N, D> {
    /// The scaled Jacobian with approximate square roots, for chips with no FPU.
    pub fn approximate_scaled_jacobian(&self) -> Result<f32, Error> {
        scaled_jacobian::<f32, super::functions::Approximate>(Self::KIND, self.nodes.as_flattened(), D)
    }
}
