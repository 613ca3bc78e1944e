//! Nodal fields between the nodes: [`sample`], its transpose [`deposit`], and its matrix of [`weights`].
//!
//! None takes a workspace. A point's result is the same bits in any layout and batch, and on any instruction set.

mod deposit;
mod elements;
pub(crate) mod field;
mod filter;
mod gradient;
mod sample;
pub(crate) mod visit;
pub(crate) mod weights;

pub use field::{NodalField, Place, Space};
