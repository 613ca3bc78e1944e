//! The area of a shell: the integral of the length of its normal.
//!
//! That length is no polynomial, so it is integrated by quadrature, on the boxes of a search of the normal's Bernstein
//! form. A box is split while the 7-point rule of Kronrod differs too much from the 3-point rule of Gauss within it. The
//! first is exact to degree 11 and the second to degree 5, so on a smooth shell the result is far better than that
//! difference.

use crate::element::Geometry;
use crate::element::lagrange::MAX_ORDER;
use crate::math::bernstein::search::{Goal, Outcome, Ruling, Spare, search};
use crate::math::bernstein::{self, Cell, Form};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Lanes, Row, Slice};
use crate::validity::expansion::ScaledColumns;
use crate::{Error, Options};

/// The columns, normals and three nets of the largest fixed kind.
const STACK_DOUBLES: usize = 256;
/// Below this, the two rules differ by their rounding.
const FINEST_TOLERANCE: f64 = 1e-13;
/// The most coefficients of the normal along an axis.
const MOST_COEFFICIENTS: usize = 2 * MAX_ORDER;

/// On [-1, 1]: each point, its weight in Kronrod's rule, and that in Gauss's.
const RULE: [[f64; 3]; 7] = [
    [-0.960_491_268_708_020_3, 0.104_656_226_026_467_27, 0.0],
    [-0.774_596_669_241_483_4, 0.268_488_089_868_333_45, 5.0 / 9.0],
    [-0.434_243_749_346_802_54, 0.401_397_414_775_962_24, 0.0],
    [0.0, 0.450_916_538_658_474_14, 8.0 / 9.0],
    [0.434_243_749_346_802_54, 0.401_397_414_775_962_24, 0.0],
    [0.774_596_669_241_483_4, 0.268_488_089_868_333_45, 5.0 / 9.0],
    [0.960_491_268_708_020_3, 0.104_656_226_026_467_27, 0.0],
];

struct Integrate {
    is_triangle: bool,
    /// The Bernstein polynomials at each point of the rule.
    polynomials: [[f64; MOST_COEFFICIENTS]; RULE.len()],
    tolerance: f64,
    /// The first estimate of the whole, to which the tolerance is relative.
    whole: Option<f64>,
    sum: f64,
}

impl Integrate {
    /// The integral over a box by each of the two rules.
    fn estimates(&self, normal: Form<f64>, cell: &Cell<f64>) -> [f64; 2] {
        let count = normal.counts[0];
        let combine = |values: &[f64], weights: &[f64]| values.iter().zip(weights).map(|(x, w)| x * w).sum::<f64>();
        let mut sums = [0.0; 2];
        for ([u, u_weights @ ..], along_u) in RULE.into_iter().zip(&self.polynomials) {
            let mut line = [[0.0; MOST_COEFFICIENTS]; 3];
            for (c, line) in line.iter_mut().enumerate() {
                let rows = normal.slice(c).chunks_exact(count.max(1));
                line.iter_mut().zip(rows).for_each(|(value, row)| *value = combine(row, along_u));
            }
            // The unit square collapses onto the triangle, or is a quarter of the reference square.
            let stretch = if self.is_triangle { 1.0 - cell.point([0.5 + 0.5 * u; 3])[0] } else { 4.0 };
            for ([_, v_weights @ ..], along_v) in RULE.into_iter().zip(&self.polynomials) {
                let value: Vector<f64> = each!(c => combine(line[c].part(0, count), along_v));
                let length = stretch * vector::norm(value);
                sums = [0, 1].map(|rule| sums.at(rule) + u_weights.at(rule) * v_weights.at(rule) * length);
            }
        }
        sums.map(|sum| 0.25 * sum * cell.width[0] * cell.width[1])
    }
}

impl Goal<f64> for Integrate {
    fn assess(&mut self, normal: Form<f64>, cell: &Cell<f64>) -> Ruling<f64> {
        let [kronrod, gauss] = self.estimates(normal, cell);
        // A box's share goes by its width and not its area: the boxes that must be small lie along a crease.
        let allowed = self.tolerance * *self.whole.get_or_insert(kronrod) * (cell.width[0] * cell.width[1]).root();
        if (kronrod - gauss).abs() > allowed {
            return Ruling::Open(0.0);
        }
        self.sum += kronrod;
        Ruling::Settled
    }

    fn axis(&self, normal: Form<f64>) -> usize {
        normal.longest_axis()
    }
}

impl Geometry<'_> {
    /// The area of a shell, to the options' tolerance.
    pub fn area(&self, options: &Options, arena: Arena) -> Result<f64, Error> {
        self.with_jacobian::<STACK_DOUBLES, _>(arena, |jacobian, mut arena| {
            let ScaledColumns { columns, scale, .. } = jacobian.scaled_columns(self, &mut arena)?;
            let [a, b, _] = columns.controls();
            let size = jacobian.det.box_len();
            let values = arena.zeroed(3 * size)?;
            let mut scratch = arena.lend();
            for (offset, (normal, weight)) in
                jacobian.normals([a, b], &mut scratch)?.iter().zip(jacobian.weights).enumerate()
            {
                (0..3).for_each(|c| values.write(c * size + offset, normal[c] * weight));
            }
            let counts = jacobian.det.counts(3);
            bernstein::spread_over_cube(values, counts, jacobian.det.simplex_axes);
            let mut goal = Integrate {
                is_triangle: jacobian.det.simplex_axes > 0,
                polynomials: RULE.map(|[x, ..]| bernstein::polynomials(counts[0], 0.5 + 0.5 * x)[0]),
                tolerance: options.tolerance.greater(FINEST_TOLERANCE),
                whole: None,
                sum: 0.0,
            };
            let normal = Form { values, counts };
            match arena.lend_nets(values.len(), |spare| search(normal, spare, &mut { options.budget }, &mut goal))? {
                Outcome::Exhausted => scale.undo(goal.sum, 2).ok_or(Error::Overflow),
                _ => Err(Error::Undecided),
            }
        })
    }
}
