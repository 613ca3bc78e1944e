//! Tests of the Rust interface. They share one program, since each would compile every kind again.

mod classical;
mod closest;
mod decks;
mod diagnosis;
mod filters;
mod guarantees;
mod hexahedron;
mod inverse;
mod lagrange;
mod layouts;
mod locator;
mod map;
mod preimages;
mod promises;
mod quality;
mod refine;
mod released;
mod step;
mod support;
mod tetrahedron;
mod untangle;
mod validity;
