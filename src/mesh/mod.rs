//! Whole meshes, read where they lie in the caller's arrays.

pub(crate) mod arrays;
pub(crate) mod check;
mod gather;
mod groups;
pub(crate) mod locator;
mod measure;
#[cfg(feature = "tetrahedron")]
pub(crate) mod refine;
pub(crate) mod step;
pub(crate) mod view;
