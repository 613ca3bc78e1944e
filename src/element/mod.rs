//! The element kinds: reference nodes, shape functions and node orders.

pub(crate) mod basis;
mod catalogue;
mod domain;
pub(crate) mod map;
mod order;
pub(crate) mod spec;
pub(crate) mod trilinear;
mod typed;

pub use catalogue::Kind;
pub(crate) use catalogue::{Of, with_kind};
pub(crate) use domain::Domain;
pub use order::NodeOrder;
pub(crate) use spec::{Blueprint, MAX_NODES, Points, load, with_nodes};
pub use typed::*;
