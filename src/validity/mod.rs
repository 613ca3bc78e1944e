//! The sign of det J: verdicts, bounds and safe steps.
//!
//! The plain algorithm is here, once for every kind. [`jacobian`] describes a kind, [`expansion`] goes from an element's
//! nodes through the [`columns`] of J to the coefficients of their [`determinant`], and a search of those gives a
//! [`verdict`], [`bounds`] or a safe [`step`]. A rough element of high order goes through it in [`pieces`]. It needs none
//! of the [`filters`], which only make it fast, nor the papers' [`classical`] tests. [`element`] chooses between the ways.

pub(crate) mod bounds;
pub(crate) mod classical;
pub(crate) mod columns;
pub(crate) mod determinant;
pub(crate) mod diagnosis;
pub(crate) mod element;
pub(crate) mod expansion;
pub(crate) mod filters;
mod hex8;
pub(crate) mod jacobian;
mod pieces;
mod shell;
mod sizes;
pub(crate) mod step;
mod tables;
pub(crate) mod verdict;
