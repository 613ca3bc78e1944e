//! The answer for a point in a mesh.

use crate::math::vector::Vector;

/// A point that lies this far inside an element is given to it at once.
pub const CLEARANCE: f64 = 1.0 / 2048.0;

/// Where in a mesh a point lies.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Found {
    /// In this element. Of several that hold it on a shared face, it is the one with the lowest id.
    #[non_exhaustive]
    In {
        /// The element's number.
        element: usize,
        /// The reference point. Its third coordinate is 0 in a plane element.
        xi: [f64; 3],
    },
    /// Proved to be in no element.
    Nowhere,
    /// Not found, but the budget ran out in some element.
    Undecided,
    /// A coordinate of the point is NaN or infinite.
    BadInput,
}

impl Found {
    pub(super) fn xi(self) -> Option<Vector<f64>> {
        if let Self::In { xi, .. } = self { Some(xi) } else { None }
    }
}
