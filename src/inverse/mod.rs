//! From a point in space to the reference element.
//!
//! The plain algorithm is [`newton`]'s method, and where that proves nothing a search by [`exclusion`]. [`invert`] joins
//! them for the fixed kinds and [`lagrange`] for the others. The [`filters`] only make the usual query fast.

pub(crate) mod closest;
pub(crate) mod descent;
mod element;
mod exclusion;
pub(crate) mod filters;
pub(crate) mod invert;
mod lagrange;
pub(crate) mod location;
pub(crate) mod many;
mod minimum;
mod newton;
pub(crate) mod preimages;
pub(crate) mod prepared;
#[cfg(feature = "hexahedron")]
pub(crate) mod series;

pub use element::closest_point_on_surface;
#[cfg(feature = "capi")]
pub(crate) use element::invert_element;
