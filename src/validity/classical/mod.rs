//! The tests of the older papers. No verdict depends on them.

pub(crate) mod boundary;
#[cfg(all(feature = "quadrilateral", feature = "quadratic"))]
pub(crate) mod frey;
#[cfg(feature = "hexahedron")]
pub(crate) mod zhang;
