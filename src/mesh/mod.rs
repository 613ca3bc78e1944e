//! The caller's arrays, read where they lie.
//!
//! [`view`] describes a mesh, [`reading`] takes single entries from it, and a [`reader`] whole elements, which is all
//! that the plain algorithms need. [`groups`] and [`loading`] fill the SIMD lanes for the filters, and [`faces`] matches
//! neighbours.

pub(crate) mod arrays;
pub(crate) mod copies;
pub(crate) mod faces;
pub(crate) mod groups;
mod listing;
pub(crate) mod loading;
mod numbering;
pub(crate) mod reader;
pub(crate) mod reading;
pub(crate) mod view;
pub(crate) mod xyz;
