//! Whole meshes, read where they lie in the caller's arrays.

pub(crate) mod arrays;
mod cascade;
pub(crate) mod check;
mod coarse;
mod gather;
mod groups;
pub(crate) mod locator;
mod measure;
#[cfg(feature = "tetrahedron")]
pub(crate) mod refine;
mod rounded;
mod rows;
mod skim;
pub(crate) mod step;
pub(crate) mod view;
