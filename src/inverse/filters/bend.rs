//! How far an element is from affine, in the two forms that prove things about points near it.
//!
//! Let M be any matrix, best the inverse of a typical J, and let the *slants* E bound the entries of M J - I over the
//! element. The reference element is convex, so a step Δ in it moves the point by some v with |M v - Δ| ≤ E |Δ|.
//!
//! If w - E w ≥ m for a positive w, where m has the lengths of M's rows, it follows that |Δ| ≤ w |v|. With H bounding the
//! map's second derivatives, the step then leaves the tangent map by at most |v|² / 2 times the *curvature* Σ H w w.

use super::polynomial::{Polynomial, Variation};
use crate::Simd;
use crate::element::Domain;
use crate::element::lagrange::Lagrange;
use crate::inverse::newton::reciprocal;
use crate::math::bernstein::Lattice;
use crate::math::vector::{self, Matrix, Vector};
use crate::math::{Float, Lanes, Row, Slice};

/// Covers the rounding of the bounds themselves.
const SAFETY: f64 = 1.0 + 1e-9;

/// The slants and the curvature of a Lagrange element, each as the upper half of an f32, rounded up.
pub type PackedBend = [[u8; 2]; 10];

pub struct Bend {
    /// Those of M, and their lengths. A plane kind's third is zero.
    rows: Matrix,
    lengths: Vector<f64>,
    slants: Matrix,
    /// Infinite if the slants prove nothing.
    pub curvature: f64,
}

/// The rows of the inverse of some axes, which for a plane kind lie in their plane.
#[inline(always)]
fn rows_of(domain: Domain, axes: [Vector<f64>; 3]) -> Matrix {
    let (rows, det) = domain.adjugate(axes);
    let factor = reciprocal(det);
    each!(axis => vector::scale(rows[axis], if axis < domain.dimension() { factor } else { 0.0 }))
}

/// The most by which each column of a quadratic simplex's J differs from its value at the centre, from the coefficients of
/// ξ², ξη, η², ξζ, ηζ and ζ². J is affine, so that is at a corner. A sum over the monomials would be four times as much.
#[inline(always)]
fn changes_over_simplex(dimension: usize, quadratic: impl Iterator<Item = Vector<f64>>) -> Matrix {
    let mut terms = [vector::zero(); 6];
    terms.iter_mut().zip(quadratic).for_each(|(slot, term)| *slot = term);
    let [xx, xy, yy, xz, yz, zz] = terms;
    let rates = [[vector::add(xx, xx), xy, xz], [xy, vector::add(yy, yy), yz], [xz, yz, vector::add(zz, zz)]];
    each!(b => {
        let at_origin = vector::combine(&rates[b], [-1.0 / (dimension + 1) as f64; 3]);
        rates[b].iter().fold(vector::magnitudes(at_origin), |most, rate| {
            each!(a => most[a].greater((at_origin[a] + rate[a]).abs()))
        })
    })
}

impl Bend {
    /// It takes J to be exactly the axes, but for an error in each column.
    #[inline(always)]
    fn affine(domain: Domain, axes: [Vector<f64>; 3], error: f64) -> Self {
        let (rows, dimension) = (rows_of(domain, axes), domain.dimension());
        let lengths = rows.map(vector::norm);
        let slant = |a: usize, b: usize| if a.max(b) < dimension { lengths.at(a) * error } else { 0.0 };
        Self { rows, lengths, slants: each!(a => each!(b => slant(a, b))), curvature: f64::INFINITY }
    }

    /// Sets the curvature from the slants and from H.
    #[inline(always)]
    fn curved_by(mut self, second: Matrix) -> Self {
        let columns = each!(b => each!(a => f64::from(a == b) - self.slants[a][b]));
        let (adjugate, det) = vector::adjugate(3, columns);
        let w = vector::scale(vector::apply(3, &adjugate, self.lengths), 1.001 * reciprocal(det));
        let holds =
            |a: usize| w.at(a) >= SAFETY * vector::dot_plus(self.slants.at(a), w.map(f64::abs), self.lengths.at(a));
        if holds(0) && holds(1) && holds(2) && self.lengths[0] > 0.0 {
            self.curvature = SAFETY * vector::dot(w, vector::apply(3, &second, w));
        }
        self
    }

    /// From the monomials of a fixed kind, and J at its centre. No monomial is more than 1 from its value there.
    ///
    /// A quadratic map moves a point by J half-way along the step, times the step. So a simplex's slants are halved if
    /// `is_from_one_point`: they then serve the steps from some ξ alone, and the axes are J half-way from ξ to the centre.
    #[inline(never)]
    pub fn of_polynomial(
        map: Polynomial,
        axes: [Vector<f64>; 3],
        error: f64,
        is_from_one_point: bool,
        simd: Simd,
    ) -> Self {
        let dimension = map.domain.dimension();
        let mut bend = Self::affine(map.domain, axes, error);
        let Variation { mut of_columns, second } = map.variation(&bend.rows, simd);
        if map.domain.simplex_axes() == dimension {
            let seen = map.terms.iter().skip(1 + dimension).map(|&term| vector::apply(3, &bend.rows, term));
            let share = if is_from_one_point { 0.5 } else { 1.0 };
            of_columns = changes_over_simplex(dimension, seen).map(|changes| vector::scale(changes, share));
        }
        let seen = each!(b => vector::apply(3, &bend.rows, axes[b]));
        bend.slants = each!(a => each!(b => {
            let at_centre = (seen[b][a] - f64::from(a == b && a < dimension)).abs();
            SAFETY * (bend.slants[a][b] + at_centre + of_columns[b][a])
        }));
        bend.curved_by(second.map(|row| vector::add(row, [error; 3])))
    }

    /// That of an element with these axes of its mean frame. The error covers a change in their rounding.
    pub fn unpacked(packed: &PackedBend, domain: Domain, axes: [Vector<f64>; 3], error: f64) -> Self {
        let value = |k: usize| f64::from(f32::from_bits(u32::from(u16::from_ne_bytes(packed.at(k))) << 16));
        let bend = Self::affine(domain, axes, error);
        let slants = each!(a => each!(b => bend.slants[a][b] + value(3 * a + b)));
        Self { slants, curvature: SAFETY * value(9) * reciprocal(vector::norm_max(axes[0])), ..bend }
    }

    /// Whether no point of the element comes within a distance of the target, from the residual at one reference point.
    ///
    /// The step to one that does has |M residual + Δ| ≤ m distance + E |Δ|. That narrows the box of possible steps again
    /// and again, from the whole element until it may be empty.
    #[inline(never)]
    pub fn excludes(&self, domain: Domain, xi: Vector<f64>, residual: Vector<f64>, distance: f64) -> bool {
        const SWEEPS: usize = 12;
        let steps = vector::scale(vector::apply(3, &self.rows, residual), -1.0);
        let blur = vector::scale_add(self.lengths, SAFETY * distance, [8.0 * f64::UNIT; 3]);
        let mut low = each!(a => if a < domain.simplex_axes() { 0.0 } else { -1.0 } - xi[a]);
        let mut high = xi.map(|x| 1.0 - x);
        let mut sizes = each!(a => high[a].greater(-low[a]));
        for _ in 0..SWEEPS {
            let before = vector::volume(sizes);
            for a in 0..3 {
                let radius = SAFETY * vector::dot_plus(self.slants[a], sizes, blur[a]);
                (low[a], high[a]) = ((steps[a] - radius).greater(low[a]), (steps[a] + radius).lesser(high[a]));
                sizes[a] = high[a].greater(-low[a]);
            }
            let in_simplex = (0..domain.simplex_axes()).map(|a| xi.at(a) + low.at(a)).sum::<f64>();
            if (0..3).any(|a| low[a] > high[a]) || in_simplex > SAFETY {
                return true;
            }
            if vector::volume(sizes) > 0.9 * before {
                break;
            }
        }
        false
    }
}

/// Gives the control points of each row of `starts`, moved by each of some steps.
#[inline(always)]
fn for_each_row<const N: usize>(
    lattice: Lattice,
    starts: Lattice,
    steps: [[usize; 3]; N],
    controls: &[Vector<f64>],
    mut visit: impl FnMut([&[Vector<f64>]; N]),
) {
    // In a square or cube a step is the same number of places everywhere.
    let mut shifts = [0; N];
    shifts.iter_mut().zip(steps).for_each(|(shift, step)| *shift = lattice.offset(step));
    starts.for_each_row(
        #[inline(always)]
        |first, len| {
            let mut rows = [&controls[..0]; N];
            for ((row, shift), step) in rows.iter_mut().zip(shifts).zip(steps) {
                let start = match lattice.simplex_axes {
                    0 => lattice.offset(first) + shift,
                    _ => lattice.rank(each!(axis => first[axis] + step[axis])),
                };
                *row = controls.part(start, len);
            }
            visit(rows);
        },
    );
}

fn step_along(axis: usize) -> [usize; 3] {
    each!(other => usize::from(other == axis))
}

/// H, from the second differences of the control points times a scale.
fn second_derivatives(lagrange: Lagrange, controls: &[Vector<f64>], scale: f64, error: f64) -> Matrix {
    let lattice = lagrange.lattice();
    let mut second = [vector::zero(); 3];
    for (a, b) in (0..lagrange.domain.dimension()).flat_map(|a| (0..=a).map(move |b| (a, b))) {
        let (s, t) = (step_along(a), step_along(b));
        let mut most = vector::zero::<f64>();
        let steps = [[0; 3], s, t, each!(axis => s[axis] + t[axis])];
        for_each_row(lattice, lattice.lowered(a).lowered(b), steps, controls, |[p, q, r, s]| {
            for (((p, q), r), s) in p.iter().zip(q).zip(r).zip(s) {
                most = each!(c => most[c].greater(((s[c] - r[c]) - (q[c] - p[c])).abs()));
            }
        });
        let entry = lagrange.rate(a) * lagrange.rate(b) * (vector::norm(vector::scale(most, scale)) + 4.0 * error);
        (*second.at_mut(a).at_mut(b), *second.at_mut(b).at_mut(a)) = (entry, entry);
    }
    second
}

/// From a Lagrange element's control points, which it overwrites, and a bound on their error. They may have any scale.
#[inline(never)]
pub fn of_controls(lagrange: Lagrange, axes: [Vector<f64>; 3], controls: &mut [Vector<f64>], error: f64) -> PackedBend {
    let (dimension, lattice) = (lagrange.domain.dimension(), lagrange.lattice());
    let scale = f64::pow2(-vector::norm_max(axes.map(vector::norm_max)).exponent());
    // Twice, for the roundings here.
    let (axes, error) = (axes.map(|axis| vector::scale(axis, scale)), 2.0 * error * scale);
    let second = second_derivatives(lagrange, controls, scale, error);
    let mut bend = Bend::affine(lagrange.domain, axes, 2.0 * lagrange.order() as f64 * error);
    let rows = bend.rows.map(|row| vector::scale(row, scale));
    controls.iter_mut().for_each(|control| *control = vector::apply(3, &rows, *control));
    for b in 0..dimension {
        let rate = lagrange.rate(b);
        let own = step_along(b).map(|step| step as f64 / rate);
        let mut most = vector::zero::<f64>();
        for_each_row(lattice, lattice.lowered(b), [[0; 3], step_along(b)], controls, |[p, q]| {
            p.iter().zip(q).for_each(|(p, q)| most = each!(a => most[a].greater((q[a] - p[a] - own[a]).abs())));
        });
        bend.slants.iter_mut().zip(most).for_each(|(row, most)| *row.at_mut(b) += rate * most);
    }
    // A little more, so that it holds for axes that round otherwise.
    bend.slants = bend.slants.map(|row| vector::scale(row, 1.001));
    let Bend { slants, curvature, .. } = bend.curved_by(second);
    core::array::from_fn(|k| {
        let value = slants.as_flattened().get(k).copied().unwrap_or(curvature * vector::norm_max(axes[0]));
        let bits = if value < 1e38 { ((value as f32).to_bits() >> 16) + 1 } else { f32::INFINITY.to_bits() >> 16 };
        (bits as u16).to_ne_bytes()
    })
}
