//! The sign of det J: verdicts, bounds and safe steps.
//!
//! The plain algorithm is here: [`columns`] of J, the Bernstein coefficients of their [`determinant`], and a search for
//! a [`verdict`], for [`bounds`] or for a safe [`step`]. [`general`] makes the same coefficients from tables that are
//! read at run time. It needs none of the [`filters`], which only make it fast, nor the papers' [`classical`] tests.

pub(crate) mod bounds;
pub(crate) mod classical;
mod columns;
pub(crate) mod determinant;
pub(crate) mod diagnosis;
mod element;
pub(crate) mod filters;
pub(crate) mod general;
mod hex8;
pub(crate) mod step;
mod tables;
pub(crate) mod verdict;

#[cfg(feature = "capi")]
pub(crate) use element::check;
pub(crate) use element::fixed_verdict;
