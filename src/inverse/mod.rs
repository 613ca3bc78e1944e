//! From a point in space to the reference element.
//!
//! The plain algorithm is in [`invert`], once for every kind: [`newton`]'s method, and where that proves nothing a search
//! by [`exclusion`]. The [`filters`] only make the usual query fast, and [`element`] tries them first.

pub(crate) mod closest;
pub(crate) mod descent;
pub(crate) mod element;
mod exclusion;
pub(crate) mod filters;
mod invert;
pub(crate) mod location;
mod minimum;
mod newton;
pub(crate) mod preimages;
#[cfg(feature = "hexahedron")]
pub(crate) mod series;

pub use element::closest_point_on_surface;
