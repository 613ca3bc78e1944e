//! Each sentence of `docs/guarantees.md`, over every kind and order, shells included. `layouts` carries them all to
//! every layout. The tests against exact arithmetic, which cannot afford the highest orders, lie one folder up.

mod fields;
mod joins;
mod layouts;
mod locator;
mod moving;
mod parts;
mod points;
mod step;
mod untangling;
mod verdicts;
