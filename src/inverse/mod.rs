//! From a point in space to the reference element.

pub(crate) mod closest;
mod descent;
mod exclusion;
pub(crate) mod invert;
pub(crate) mod many;
mod newton;
pub(crate) mod preimages;
pub(crate) mod prepared;
#[cfg(feature = "hexahedron")]
pub(crate) mod series;
mod single_hex8;
