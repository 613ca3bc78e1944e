//! Tests of the Rust interface. They share one program, since each would compile every kind again.

mod classical;
mod closest;
mod diagnosis;
mod filters;
mod hexahedron;
mod inverse;
mod layouts;
mod locator;
mod map;
mod preimages;
mod refine;
mod step;
mod support;
mod tetrahedron;
mod validity;
