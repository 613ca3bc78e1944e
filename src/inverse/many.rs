//! Many points in one element: it is prepared once, and Newton's method runs one point a lane.

use super::location::Location;
use super::prepared::Prepared;
use crate::element::{Element, FixedKind, Points, with_kind};
use crate::math::vector;
use crate::math::{Batch, MAX_WIDTH, SimdKernel};
use crate::{Error, Options};

/// Points are taken in groups, so that the frame of the lanes is gone before a search begins.
const GROUP: usize = 32;

struct Iterations<'a, K: FixedKind, const SPACE: usize> {
    element: &'a Prepared<K, f64, SPACE>,
    targets: &'a [[f64; GROUP + MAX_WIDTH]; 3],
    count: usize,
    xi: &'a mut [[f64; GROUP + MAX_WIDTH]; 3],
}

impl<K: FixedKind, const SPACE: usize> SimdKernel for Iterations<'_, K, SPACE> {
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

#[inline(never)]
fn invert_all<K: FixedKind, const SPACE: usize>(
    nodes: &Points<K, f64>,
    points: &[f64],
    options: &Options,
    answer: &mut dyn FnMut(usize, Location<f64, 3>),
) {
    let (points, _) = points.as_chunks::<SPACE>();
    let Ok(element) = &Prepared::<K, f64, SPACE>::new(nodes, options.inside_tolerance) else {
        return (0..points.len()).for_each(|index| answer(index, Location::BadInput));
    };
    // Spare lanes hold zero or an earlier target, so they trip no trap.
    let (mut targets, mut xi) = ([[0.0; GROUP + MAX_WIDTH]; 3], [[0.0; GROUP + MAX_WIDTH]; 3]);
    let (mut indices, mut count) = ([0; GROUP], 0);
    for (index, point) in points.iter().enumerate() {
        match element.screen(vector::padded(point)) {
            Ok(target) => {
                targets.iter_mut().zip(target).for_each(|(values, x)| values[count % GROUP] = x);
                indices[count % GROUP] = index;
                count += 1;
            }
            Err(location) => answer(index, location),
        }
        if count == GROUP || index + 1 == points.len() {
            let found = options.simd.run(Iterations { element, targets: &targets, count, xi: &mut xi });
            for (slot, &index) in indices.iter().enumerate().take(count) {
                let xi = [xi[0][slot], xi[1][slot], xi[2][slot]];
                if found >> slot & 1 == 1 {
                    answer(index, Location::Inside(xi));
                } else {
                    let point = points.get(index).map_or([0.0; 3], |point| vector::padded(point));
                    answer(index, element.settle(nodes, point, xi, options.budget));
                }
            }
            count = 0;
        }
    }
}

/// Gives `answer` the location of each point, not always in order.
#[inline(always)]
pub fn invert_many<K: FixedKind>(
    nodes: &Points<K, f64>,
    points: &[f64],
    options: &Options,
    answer: &mut dyn FnMut(usize, Location<f64, 3>),
) {
    if const { K::DIMENSION == 2 } {
        invert_all::<K, 2>(nodes, points, options, answer);
    } else {
        invert_all::<K, 3>(nodes, points, options, answer);
    }
}

impl<const N: usize, const D: usize> Element<f64, N, D> {
    /// Like [`invert`](Self::invert) for each point, but several times faster.
    pub fn invert_many(
        &self,
        points: &[[f64; D]],
        options: &Options,
        locations: &mut [Location<f64, D>],
    ) -> Result<(), Error> {
        let locations = locations.get_mut(..points.len()).ok_or(Error::BufferTooSmall)?;
        with_kind!(Self::FIXED, K => invert_many::<K>(&self.points::<K>(), points.as_flattened(), options, &mut |index, found| {
            if let Some(location) = locations.get_mut(index) {
                *location = found.map(vector::leading);
            }
        }));
        Ok(())
    }
}
