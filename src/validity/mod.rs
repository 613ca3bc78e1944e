//! The sign of det J: verdicts, bounds and safe steps, and the classical tests.

pub(crate) mod boundary;
pub(crate) mod bounds;
pub(crate) mod coarse;
mod columns;
mod corners;
pub(crate) mod determinant;
pub(crate) mod diagnosis;
pub(crate) mod filter;
pub(crate) mod frame;
#[cfg(all(feature = "quadrilateral", feature = "quadratic"))]
pub(crate) mod frey;
mod hex8;
mod single_hex8;
pub(crate) mod step;
mod tables;
pub(crate) mod verdict;
#[cfg(feature = "hexahedron")]
pub(crate) mod zhang;
