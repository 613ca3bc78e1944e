//! Finite-element geometry with proved answers, for solvers large and small.
//!
//! isopar tells whether an element is valid (det J > 0 everywhere), where in an element or mesh a point lies, how far
//! a mesh may move, and how well an element is shaped. It never allocates, recurses, panics or keeps state.
//!
//! ```
//! use isopar::{Hex8, Location, Options, Verdict};
//!
//! let options = Options::default();
//! let mut element = Hex8::reference();
//! element.nodes[6] = [1.5, 1.2, 1.4];
//! assert_eq!(element.check(&options).verdict, Verdict::Valid);
//! assert!(matches!(element.invert([0.9, 0.9, 1.1], &options), Location::Inside(_)));
//! assert_eq!(element.invert([-0.9, -0.9, 1.1], &options), Location::Outside);
//! ```
//!
//! [`Element`] has the calls on one linear or quadratic element, and [`AnyElement`] on one of any order. [`Mesh`] has
//! those on a solver's arrays, and [`Locator`] finds points.
#![cfg_attr(not(test), no_std)]
// Without every family, parts of the generic code have no kind to serve.
#![cfg_attr(
    not(all(feature = "quadrilateral", feature = "tetrahedron", feature = "hexahedron", feature = "lagrange")),
    allow(dead_code, unused_imports, unreachable_patterns)
)]

#[cfg(not(any(
    feature = "triangle",
    feature = "quadrilateral",
    feature = "tetrahedron",
    feature = "wedge",
    feature = "pyramid",
    feature = "hexahedron"
)))]
compile_error!("select at least one element family, such as the feature `hexahedron`");

#[macro_use]
mod math;

mod cascade;
mod check;
mod element;
mod error;
#[cfg(feature = "capi")]
mod ffi;
mod fields;
mod inverse;
mod joins;
mod locator;
mod measure;
mod mesh;
mod options;
#[cfg(feature = "tetrahedron")]
mod refine;
mod shape;
mod step;
mod untangle;
mod validity;
mod version;

// The tests of each filter on its own need the library's insides, and the other tests' exact arithmetic.
#[cfg(test)]
extern crate self as isopar;
#[cfg(test)]
#[allow(dead_code)]
#[path = "../tests/rust/support/mod.rs"]
mod support;

pub use check::Summary;
pub use element::{
    AnyElement, Element, Hex8, Hex20, Hex27, Kind, NodeOrder, Pyramid5, Pyramid13, Pyramid14, Quad4, Quad8, Quad9,
    Spacing, Tet4, Tet10, Tri3, Tri6, Wedge6, Wedge15, Wedge18,
};
pub use error::Error;
pub use fields::{NodalField, Place, Space};
pub use inverse::closest::Closest;
pub use inverse::closest_point_on_surface;
pub use inverse::location::Location;
pub use inverse::preimages::{Coverage, Preimages};
#[cfg(feature = "hexahedron")]
pub use inverse::series::{MAX_SERIES_ORDER, Series};
pub use joins::{Across, Finding, Join, JoinCounts};
pub use locator::{Found, Locator};
pub use math::{Real, Simd};
pub use mesh::arrays::{Field, Integers};
pub use mesh::view::{Kinds, Layout, Mesh};
pub use options::Options;
#[cfg(feature = "tetrahedron")]
pub use refine::Refinement;
#[cfg(feature = "hexahedron")]
pub use shape::hexahedron::Distortion;
pub use shape::measure::Measure;
#[cfg(feature = "tetrahedron")]
pub use shape::refine::{Level, MAX_REFINEMENT_LEVEL, Scheme};
#[cfg(feature = "tetrahedron")]
pub use shape::tetrahedron::TetShape;
pub use step::MeshStep;
pub use untangle::{Freedom, Outcome, Progress, Untangling, Watch};
pub use validity::bounds::Bounds;
#[cfg(all(feature = "quadrilateral", feature = "quadratic"))]
pub use validity::classical::frey::{Assumptions, Overspill, Semirectangle};
#[cfg(feature = "hexahedron")]
pub use validity::classical::zhang::Subtetrahedra;
pub use validity::diagnosis::Diagnosis;
pub use validity::step::Step;
pub use validity::verdict::{Validity, Verdict};
pub use version::version;
