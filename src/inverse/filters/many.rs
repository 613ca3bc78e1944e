//! Many points in one element: it is prepared once, and Newton's method runs one point a lane.

use super::prepared::Prepared;
use crate::Options;
use crate::element::{FixedKind, Points};
use crate::inverse::location::{Attempt, Location};
use crate::math::vector::{self, Vector};
use crate::math::{Batch, MAX_WIDTH, SimdKernel, Slice};

/// Points are taken in groups, so that the frame of the lanes is gone before a search begins.
const GROUP: usize = 32;

struct Iterations<'a, K: FixedKind> {
    element: &'a Prepared<K, f64>,
    targets: &'a [[f64; GROUP + MAX_WIDTH]; 3],
    count: usize,
    xi: &'a mut [[f64; GROUP + MAX_WIDTH]; 3],
}

impl<K: FixedKind> SimdKernel for Iterations<'_, K> {
    /// One bit for each point that was found.
    type Output = u64;
    const FITS_EIGHT_LANES: bool = K::NODES <= 10;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> u64 {
        let mut found = 0;
        for first in (0..self.count.min(GROUP)).step_by(V::WIDTH) {
            let mut target = vector::zero();
            for (lanes, values) in target.iter_mut().zip(self.targets) {
                *lanes = V::load(values.get(first..).and_then(<[f64]>::first_chunk).unwrap_or(&[0.0; MAX_WIDTH]));
            }
            let wanted = V::ALL >> (first + V::WIDTH).saturating_sub(self.count).min(MAX_WIDTH);
            let iterate = if const { V::IS_SCALAR } {
                self.element.newton::<V, false>(self.element.first_guess::<V, false>(target), target, wanted)
            } else {
                self.element.newton::<V, true>(self.element.first_guess::<V, true>(target), target, wanted)
            };
            found |= u64::from(self.element.found(&iterate) & wanted) << first;
            for (lanes, values) in iterate.xi.into_iter().zip(self.xi.iter_mut()) {
                if let Some(values) = values.get_mut(first..).and_then(<[f64]>::first_chunk_mut) {
                    *values = lanes.store();
                }
            }
        }
        found
    }
}

/// Gives `answer` the index and location of each point, not always in order. `finish` does what an attempt left undone.
#[inline(never)]
pub fn invert<K: FixedKind>(
    nodes: &Points<K, f64>,
    points: &[f64],
    options: &Options,
    finish: &dyn Fn(Attempt<f64>, Vector<f64>) -> Location<f64, 3>,
    answer: &mut dyn FnMut(usize, Location<f64, 3>),
) {
    let count = points.len() / K::DIMENSION;
    let point = |index: usize| vector::padded(points.part(index * K::DIMENSION, K::DIMENSION));
    let Some(element) = &Prepared::<K, f64>::new(nodes, options.inside_tolerance) else {
        return (0..count).for_each(|index| answer(index, finish(Attempt::NotMade, point(index))));
    };
    // Spare lanes hold zero or an earlier target, so they trip no trap.
    let (mut targets, mut xi) = ([[0.0; GROUP + MAX_WIDTH]; 3], [[0.0; GROUP + MAX_WIDTH]; 3]);
    let mut indices = [0; GROUP];
    let mut waiting = 0;
    for (index, coordinates) in points.chunks_exact(K::DIMENSION).enumerate() {
        match element.target(vector::padded(coordinates)) {
            Ok(target) => {
                targets.iter_mut().zip(target).for_each(|(values, x)| values[waiting % GROUP] = x);
                indices[waiting % GROUP] = index;
                waiting += 1;
            }
            Err(location) => answer(index, location),
        }
        if waiting == GROUP || index + 1 == count {
            let found = options.simd.run(Iterations { element, targets: &targets, count: waiting, xi: &mut xi });
            for (slot, &index) in indices.iter().enumerate().take(waiting) {
                let xi = [xi[0][slot], xi[1][slot], xi[2][slot]];
                if found >> slot & 1 == 1 {
                    answer(index, Location::Inside(xi));
                } else if element.excludes(point(index), xi) {
                    answer(index, Location::Outside);
                } else {
                    answer(index, finish(Attempt::Failed, point(index)));
                }
            }
            waiting = 0;
        }
    }
}
