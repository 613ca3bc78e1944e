//! Whole meshes, read where they lie in the caller's arrays.
//!
//! [`view`] describes a mesh and [`reading`] takes one element from it, which is all that the plain algorithms need.
//! [`groups`], [`loading`] and [`cascade`] feed the filters: `validity::filters` shows the whole way.

pub(crate) mod arrays;
mod cascade;
pub(crate) mod check;
mod fixed;
mod groups;
mod loading;
pub(crate) mod locator;
mod measure;
mod numbering;
mod passes;
pub(crate) mod reading;
#[cfg(feature = "tetrahedron")]
pub(crate) mod refine;
pub(crate) mod step;
pub(crate) mod untangle;
pub(crate) mod view;
