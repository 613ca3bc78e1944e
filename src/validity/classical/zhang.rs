//! The subtetrahedral tests of Zhang (2005), as published. None of them proves a hexahedron valid.

use crate::math::scaling::Scale;
use crate::math::{Real, Row, exact, scaling};
use crate::validity::determinant::WORKING_EXPONENT;
use crate::{Error, Hex8};

/// The paper's lists (15) and (12), with its numbering from 1, as decimal digits.
#[rustfmt::skip]
const TETRAHEDRA: [u16; 32] = [
    1245, 2316, 3427, 4138, 5861, 6572, 7683, 8754,
    1237, 2348, 3415, 4126, 5873, 8762, 7651, 6584, 2158, 4376, 1487, 3265,
    1235, 2346, 3417, 4128, 5871, 8764, 7653, 6582, 5146, 3782, 4853, 2671,
];

/// The box products (six times the volumes) of a hexahedron's 32 subtetrahedra, each with its exact sign.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Subtetrahedra<T> {
    /// At each corner: 8 det J there.
    pub corners: [T; 8],
    /// Two for each edge, in the order of the paper's list (12).
    pub edges: [T; 24],
}

impl<T: Real> Subtetrahedra<T> {
    /// The corner test. A valid hexahedron always passes; passing proves det J > 0 at the corners only.
    pub fn corners_positive(&self) -> bool {
        self.corners.iter().all(|&value| value > T::ZERO)
    }

    /// The 24-subtetrahedra test. It proves nothing about det J, whether it passes or fails.
    pub fn all_24_positive(&self) -> bool {
        self.edges.iter().all(|&value| value > T::ZERO)
    }

    /// The 32-subtetrahedra test. Passing proves det J > 0 on the 12 edges only, despite the paper's Theorem 4.1, and
    /// valid hexahedra can fail it.
    pub fn all_32_positive(&self) -> bool {
        self.corners_positive() && self.all_24_positive()
    }
}

impl<T: Real> Hex8<T> {
    /// The values behind the classical tests. One beyond the range of `T` is held at its end, with its sign.
    pub fn subtetrahedra(&self) -> Result<Subtetrahedra<T>, Error> {
        let mut nodes = self.nodes;
        let scale = scaling::normalise(nodes.as_flattened_mut(), WORKING_EXPONENT)?;
        Ok(Subtetrahedra {
            corners: core::array::from_fn(|k| box_product(&nodes, scale, k)),
            edges: core::array::from_fn(|k| box_product(&nodes, scale, k + 8)),
        })
    }
}

#[inline(never)]
fn box_product<T: Real>(nodes: &[[T; 3]; 8], scale: Scale, tetrahedron: usize) -> T {
    let digits = usize::from(TETRAHEDRA.at(tetrahedron)) - 1111;
    let [a, b, c, d] = [digits / 1000, digits / 100 % 10, digits / 10 % 10, digits % 10].map(|k| nodes.at(k));
    scale.undo_saturating(exact::triple([a, b], [a, c], [a, d]), 3)
}
