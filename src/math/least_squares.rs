//! Linear least squares in up to three unknowns, within the unit box.

use super::Float;
use super::vector::{self, Vector, dot};

/// The step that best cancels `residual` with the free columns, by Gram-Schmidt. A column that depends on the
/// earlier ones, or is lost in the rounding of the longest, takes no step.
fn free_step<T: Float>(columns: &[Vector<T>; 3], free: [bool; 3], mut residual: Vector<T>) -> Vector<T> {
    let longest = columns.iter().fold(T::MIN_POSITIVE / T::UNIT, |most, &column| most.greater(dot(column, column)));
    let mut orthogonal = *columns;
    let mut step = vector::zero();
    let mut overlap = [vector::zero::<T>(); 3];
    for a in 0..3 {
        let square = dot(orthogonal[a], orthogonal[a]);
        if free[a] && square > longest * T::UNIT * T::UNIT * T::of(65536.0) && square > T::MIN_POSITIVE / T::UNIT {
            step[a] = -dot(orthogonal[a], residual) / square;
            residual = vector::scale_add(orthogonal[a], step[a], residual);
            for b in a + 1..3 {
                overlap[a][b] = dot(orthogonal[a], orthogonal[b]) / square;
                orthogonal[b] = vector::scale_add(orthogonal[a], -overlap[a][b], orthogonal[b]);
            }
        }
    }
    step[1] = step[1] - overlap[1][2] * step[2];
    step[0] = step[0] - overlap[0][1] * step[1] - overlap[0][2] * step[2];
    step
}

/// A point of the unit box that makes |residual + columns (point - start)| less than at `start`, if one does.
///
/// Unknowns that press against a side stay there, as does each that a step runs into.
pub fn descend_in_box<T: Float>(columns: &[Vector<T>; 3], mut residual: Vector<T>, start: Vector<T>) -> Vector<T> {
    let mut point = start;
    let mut free: [bool; 3] = core::array::from_fn(|a| {
        let slope = dot(columns[a], residual);
        !(start[a] <= T::ZERO && slope > T::ZERO || start[a] >= T::ONE && slope < T::ZERO)
    });
    for _ in 0..3 {
        let step = free_step(columns, free, residual);
        let mut fraction = T::ONE;
        let mut blocked = None;
        for a in 0..3 {
            let room = if step[a] > T::ZERO { T::ONE - point[a] } else { point[a] };
            if room < fraction * step[a].magnitude() {
                (fraction, blocked) = (room / step[a].magnitude(), Some(a));
            }
        }
        for a in 0..3 {
            residual = vector::scale_add(columns[a], fraction * step[a], residual);
            point[a] = (point[a] + fraction * step[a]).clamped(T::ZERO, T::ONE);
            if blocked == Some(a) {
                (point[a], free[a]) = (if step[a] > T::ZERO { T::ONE } else { T::ZERO }, false);
            }
        }
        if blocked.is_none() {
            break;
        }
    }
    point
}
