//! Steps of Gauss-Newton that stay within a reference element.

use crate::element::Domain;
use crate::inverse::newton::reciprocal;
use crate::math::vector::{self, Vector};
use crate::math::{Lanes, Row};

/// A step along each axis under which the reference point is as good as a search would leave it.
const SHARP: f64 = 1e-8;

/// A reference point. A simplex's part is kept as barycentric coordinates, so that it lies exactly on the faces it meets.
pub struct Iterate {
    domain: Domain,
    /// The origin's barycentric coordinate, and then a number in [0, 1] for each axis.
    shares: [f64; 4],
}

/// Coordinates in which the element lies in the unit box, and fills the corner of it that is nearest to an iterate.
pub struct Chart {
    /// The share that the others determine.
    apex: usize,
    pub at: Vector<f64>,
    pub columns: [Vector<f64>; 3],
}

impl Chart {
    #[inline(always)]
    pub fn is_sharp(&self, slopes: Vector<f64>) -> bool {
        (0..3).all(|a| {
            let room = if slopes[a] > 0.0 { self.at[a] } else { 1.0 - self.at[a] };
            room <= SHARP || slopes[a].abs() <= SHARP * vector::dot(self.columns[a], self.columns[a])
        })
    }

    /// Where the tangent map comes closest within the box, or nearly. A coordinate that presses against a side is held there,
    /// as is the first that a step passes. The normal equations are quick, and what they lose costs only another step.
    #[inline(always)]
    pub fn least_squares(&self, dimension: usize, slopes: Vector<f64>) -> Vector<f64> {
        let Self { at, columns, .. } = *self;
        let gram = each!(a => each!(b => vector::dot(columns[a.min(b)], columns[a.max(b)])));
        let presses = each!(a => (at[a] <= 0.0) & (slopes[a] > 0.0) | (at[a] >= 1.0) & (slopes[a] < 0.0));
        let mut free = each!(a => if presses[a] | (a >= dimension) { 0.0 } else { 1.0 });
        let mut next = at;
        for _ in 0..3 {
            let held = each!(a => (next[a] - at[a]) * (1.0 - free[a]));
            let wanted = each!(a => -free[a] * vector::dot_plus(gram[a], held, slopes[a]));
            let matrix = each!(a => each!(b => gram[a][b] * (free[a.min(b)] * free[a.max(b)]) + if a == b { 1.0 - free[a] } else { 0.0 }));
            let (adjugate, det) = vector::adjugate(3, matrix);
            let unbounded = vector::scale_add(vector::apply(3, &adjugate, wanted), reciprocal(det), at);
            let within = each!(a => if free[a] > 0.0 { unbounded[a].clamped(0.0, 1.0) } else { next[a] });
            let passes = each!(a => (free[a] > 0.0) & (within[a] != unbounded[a]));
            if passes == [false; 3] {
                return within;
            }
            let shares = each!(a => if passes[a] { (within[a] - next[a]) / (unbounded[a] - next[a]) } else { 1.0 });
            let least = shares[0].lesser(shares[1]).lesser(shares[2]);
            free = each!(a => if passes[a] & (shares[a] <= least) { 0.0 } else { free[a] });
            next = each!(a => if free[a] > 0.0 { (next[a] + least * (unbounded[a] - next[a])).clamped(0.0, 1.0) } else { within[a] });
        }
        next
    }
}

impl Iterate {
    pub fn centre(domain: Domain) -> Self {
        let even = 1.0 / (domain.simplex_axes() + 1) as f64;
        let [a, b, c] = each!(axis => if axis < domain.simplex_axes() { even } else { 0.5 });
        Self { domain, shares: [even, a, b, c] }
    }

    #[inline(always)]
    pub fn xi(&self) -> Vector<f64> {
        each!(axis => if axis < self.domain.simplex_axes() { self.shares[axis + 1] } else { 2.0 * self.shares[axis + 1] - 1.0 })
    }

    #[inline(always)]
    pub fn chart(&self, columns: &[Vector<f64>; 3]) -> Chart {
        let axes = self.domain.simplex_axes();
        let apex = (1..=axes).fold(0, |apex, k| if self.shares.at(k) > self.shares.at(apex) { k } else { apex });
        let from = apex.checked_sub(1).map_or(vector::zero(), |axis| columns.at(axis));
        let columns = each!(axis => match axis {
            _ if axis >= axes => vector::scale(columns[axis], 2.0),
            _ if axis + 1 == apex => vector::scale(from, -1.0),
            _ => vector::sub(columns[axis], from),
        });
        Chart { apex, at: each!(axis => self.shares[if axis + 1 == apex { 0 } else { axis + 1 }]), columns }
    }

    #[inline(always)]
    pub fn move_to(&mut self, chart: &Chart, mut at: Vector<f64>) {
        let axes = self.domain.simplex_axes();
        let sum = at.iter().take(axes).sum::<f64>();
        if sum > 1.0 {
            at.iter_mut().take(axes).for_each(|share| *share /= sum);
        }
        self.shares = [(1.0 - sum).greater(0.0), at[0], at[1], at[2]];
        (self.shares[0], *self.shares.at_mut(chart.apex)) = (self.shares.at(chart.apex), self.shares[0]);
    }

    /// The greatest fall of a linear function is at a corner.
    #[inline(always)]
    pub fn gap(&self, chart: &Chart, slopes: Vector<f64>) -> f64 {
        let [a, b, c] = slopes.map(|slope| (-slope).greater(0.0));
        vector::dot(slopes, chart.at)
            + match self.domain.simplex_axes() {
                0 => a + b + c,
                2 => a.greater(b) + c,
                _ => a.greater(b).greater(c),
            }
    }
}
