//! The element kinds: reference nodes, shape functions and node orders.
//!
//! A fixed kind is linear or quadratic. It has a type, a [`FixedKind`], whose tables are made at compile time. The
//! [`lagrange`] kinds above those orders share one implementation, whose degree is a run-time value.

pub(crate) mod basis;
mod catalogue;
pub(crate) mod collapse;
mod domain;
mod general;
pub(crate) mod lagrange;
pub(crate) mod map;
mod order;
pub(crate) mod spec;
pub(crate) mod trilinear;
mod typed;

pub use catalogue::Kind;
pub(crate) use catalogue::{Class, Fixed, Of, with_kind};
pub(crate) use domain::Domain;
pub use general::AnyElement;
pub use lagrange::Spacing;
pub use order::NodeOrder;
pub(crate) use spec::{FixedKind, MAX_NODES, Points, load, with_nodes};
pub use typed::*;
