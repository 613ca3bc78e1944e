//! Measures of shape, and the refinement of tetrahedra.

mod area;
mod element;
pub(crate) mod filters;
pub(crate) mod functions;
#[cfg(feature = "hexahedron")]
pub(crate) mod hexahedron;
mod isotropy;
pub(crate) mod measure;
#[cfg(feature = "tetrahedron")]
pub(crate) mod refine;
pub(crate) mod scaled_jacobian;
#[cfg(feature = "tetrahedron")]
pub(crate) mod tetrahedron;
