//! The element kinds: reference nodes, shape functions and node orders.
//!
//! A fixed kind is linear or quadratic, and has a type whose tables are made at compile time. A [`lagrange`] kind is of
//! a higher order, and its tables are made in a [`workspace`]. Either is a [`Basis`], and the plain algorithms of the
//! other folders see no more than that, through a [`Geometry`].

mod any;
mod basis;
mod catalogue;
pub(crate) mod collapse;
mod domain;
mod frame;
pub(crate) mod geometry;
pub(crate) mod hull;
pub(crate) mod lagrange;
pub(crate) mod layers;
pub(crate) mod map;
pub(crate) mod monomials;
mod order;
mod points;
pub(crate) mod quadratic;
pub(crate) mod spec;
pub(crate) mod trilinear;
mod typed;
pub(crate) mod workspace;

pub use any::AnyElement;
pub(crate) use basis::{Basis, Image};
pub use catalogue::Kind;
pub(crate) use catalogue::{Class, Fixed, FixedKind, Of, with_kind};
pub(crate) use domain::Domain;
pub(crate) use geometry::Geometry;
pub use lagrange::Spacing;
pub use order::NodeOrder;
pub(crate) use points::{Points, load, with_nodes};
pub(crate) use spec::MAX_NODES;
pub use typed::*;
