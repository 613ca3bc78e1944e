//! The answer to a point query, and how hard to look for it.

use crate::element::workspace::Need;
use crate::math::Float;

/// Where a point lies.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Location<T, const D: usize> {
    /// This reference point, within the tolerance of the reference element, maps onto it to within rounding.
    Inside([T; D]),
    /// It is proved to lie outside.
    Outside,
    /// The work budget ran out.
    Undecided,
    /// A coordinate of the point or the element is NaN or infinite.
    BadInput,
}

impl<T> Location<T, 3> {
    #[inline(always)]
    pub(crate) fn map<U, const D: usize>(self, convert: impl FnOnce([T; 3]) -> [U; D]) -> Location<U, D> {
        match self {
            Self::Inside(xi) => Location::Inside(convert(xi)),
            Self::Outside => Location::Outside,
            Self::Undecided => Location::Undecided,
            Self::BadInput => Location::BadInput,
        }
    }
}

/// How hard to look.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Answer `Undecided` rather than search, or iterate from a guess that is well outside.
    Glance,
    Complete,
}

impl Effort {
    pub fn need(self) -> Need {
        if self == Self::Glance { Need::Nodes } else { Need::ControlPoints }
    }
}

/// How far Newton's method has got with a query.
#[derive(Clone, Copy)]
pub enum Attempt<T> {
    NotMade,
    /// It proved nothing.
    Failed,
    Answered(Location<T, 3>),
}

/// How far the reference element is grown: rounding must not carry a point of it past the tolerance.
#[inline(always)]
pub fn margin<T: Float>(tolerance: T) -> T {
    (tolerance - T::of(8.0) * T::UNIT).greater(T::ZERO)
}

/// A glance gives up on a first guess that is this far outside the reference element.
pub const GLANCE_LIMIT: f32 = 0.125;
