//! The coefficients of a form on a domain whose faces are all moved outward.
//!
//! An interval is a simplex of two vertices. Moving the face of a simplex that lies opposite a vertex P is moving each
//! other vertex Q to Q + t (Q - P), which is de Casteljau's algorithm with the weights 1 + t and -t along each line of
//! coefficients that runs from P toward Q. In all, a coefficient of degree n goes through at most n levels for each
//! face. A level multiplies the greatest magnitude, and every earlier error, by at most 1 + 2t. Its own roundings, those
//! of t included, come to (1 + 12t) u times that magnitude.

use super::{Lattice, strides};
use crate::math::{Float, Row, Slice};

/// The extended coefficients err by at most `growth` times the sum of their earlier error and `rounding` times their
/// earlier greatest magnitude.
pub struct ExtensionError {
    pub growth: f64,
    pub rounding: f64,
}

/// One simplex or interval of the domain. Its vertices are numbered by their axes, and the one at the origin comes last.
#[derive(Clone, Copy)]
struct Factor {
    first_axis: usize,
    axes: usize,
}

impl Factor {
    /// The barycentric index of a site at a vertex.
    fn index(self, lattice: Lattice, site: [usize; 3], vertex: usize) -> usize {
        let own = site.part(self.first_axis, self.axes);
        own.get(vertex).copied().unwrap_or_else(|| lattice.degrees.at(self.first_axis) - own.iter().sum::<usize>())
    }

    /// How far a step toward a vertex moves in the box.
    fn stride(self, lattice: Lattice, vertex: usize) -> usize {
        if vertex < self.axes { strides(lattice.counts(1)).at(self.first_axis + vertex) } else { 0 }
    }

    /// Moves one vertex away from the pivot, by `t` times their distance.
    fn stretch(self, values: &mut [f64], lattice: Lattice, pivot: usize, vertex: usize, t: f64) {
        let step = self.stride(lattice, vertex).wrapping_sub(self.stride(lattice, pivot));
        lattice.for_each(|_, site| {
            if self.index(lattice, site, vertex) > 0 {
                return;
            }
            let place = |k: usize| lattice.offset(site).wrapping_add(step.wrapping_mul(k));
            let last = self.index(lattice, site, pivot);
            for level in 1..last + 1 {
                for k in (level..last + 1).rev() {
                    let before = values.read(place(k - 1));
                    values.update(place(k), |value| value + t * (value - before));
                }
            }
        });
    }
}

/// Extends each form in `values`, which lie one after another in the lattice's box. A simplex's faces move by `margin`,
/// and the ends of an interval, whose length counts as 2, likewise.
pub fn extend(values: &mut [f64], lattice: Lattice, margin: f64) -> ExtensionError {
    let mut error = ExtensionError { growth: 1.0, rounding: 0.0 };
    let simplex = (lattice.simplex_axes > 0).then_some((Factor { first_axis: 0, axes: lattice.simplex_axes }, margin));
    let intervals = (lattice.simplex_axes..3).map(|first_axis| (Factor { first_axis, axes: 1 }, 0.5 * margin));
    for (factor, margin) in simplex.into_iter().chain(intervals).filter(|_| margin > 0.0) {
        for pivot in 0..factor.axes + 1 {
            // The faces that have moved already make the simplex that much taller.
            let t = margin / (1.0 + pivot as f64 * margin);
            for form in values.chunks_exact_mut(lattice.box_len().max(1)) {
                for vertex in (0..factor.axes + 1).filter(|&vertex| vertex != pivot) {
                    factor.stretch(form, lattice, pivot, vertex, t);
                }
            }
            for _ in 0..lattice.degrees.at(factor.first_axis) {
                error.growth *= 1.0 + 2.0 * t;
                error.rounding += (1.0 + 12.0 * t) * f64::UNIT;
            }
        }
    }
    error
}
