//! Many points in one element: it is prepared once, and Newton's method runs one point a lane.

use super::prepared::{Called, Inlined, MonomialMap, Prepared};
use crate::Options;
use crate::element::map::Map;
use crate::element::{FixedKind, Points};
use crate::inverse::location::{Attempt, Location};
use crate::math::vector::{self, Vector};
use crate::math::{Batch, MAX_WIDTH, SimdKernel, Slice};

/// Points are taken in groups, so that the frame of the lanes is gone before a search begins.
const GROUP: usize = 32;

/// Some targets and their reference points, coordinate by coordinate.
struct Group {
    targets: [[f64; GROUP + MAX_WIDTH]; 3],
    xi: [[f64; GROUP + MAX_WIDTH]; 3],
    count: usize,
}

struct Iterations<'a, K: FixedKind> {
    map: &'a Map<K, f64>,
    element: &'a Prepared<f64>,
    group: &'a mut Group,
}

impl<K: FixedKind> SimdKernel for Iterations<'_, K> {
    /// One bit for each point that was found.
    type Output = Option<u64>;
    const FITS_EIGHT_LANES: bool = K::NODES <= 10;

    /// One lane gives `None`: it would do no better than a single query.
    #[inline(always)]
    fn run<V: Batch>(&mut self) -> Option<u64> {
        if const { V::IS_SCALAR } {
            return None;
        }
        // The domain becomes a constant.
        let mut element = *self.element;
        element.domain = K::DOMAIN;
        let Group { targets, xi, count } = self.group;
        let mut found = 0;
        for first in (0..GROUP.min(*count)).step_by(V::WIDTH) {
            let mut target = vector::zero();
            for (lanes, values) in target.iter_mut().zip(&*targets) {
                *lanes = V::load(values.get(first..).and_then(<[f64]>::first_chunk).unwrap_or(&[0.0; MAX_WIDTH]));
            }
            let wanted = V::ALL >> (first + V::WIDTH).saturating_sub(*count).min(MAX_WIDTH);
            let residual = &mut Inlined::<K, V>(self.map, target);
            let guess = element.first_guess(residual, target);
            let last = element.newton(residual, guess, wanted);
            found |= u64::from(element.found(&last) & wanted) << first;
            for (lanes, values) in last.xi.into_iter().zip(xi.iter_mut()) {
                if let Some(values) = values.get_mut(first..).and_then(<[f64]>::first_chunk_mut) {
                    *values = lanes.store();
                }
            }
        }
        Some(found)
    }
}

/// The same in one lane, for any kind.
fn iterate_singly(map: &dyn MonomialMap<f64>, element: &Prepared<f64>, group: &mut Group) -> u64 {
    let mut found = 0;
    for slot in 0..GROUP.min(group.count) {
        let target = each!(c => group.targets[c][slot]);
        let residual = &mut Called(map, target);
        let guess = element.first_guess(residual, target);
        let last = element.newton(residual, guess, 1);
        found |= u64::from(element.found(&last) & 1) << slot;
        group.xi.iter_mut().zip(last.xi).for_each(|(values, x)| values[slot] = x);
    }
    found
}

/// Does what an attempt on a point left undone.
pub type Finish<'a> = &'a dyn Fn(Attempt<f64>, Vector<f64>) -> Location<f64, 3>;
/// Takes the index and location of each point, not always in order.
pub type Answer<'a> = &'a mut dyn FnMut(usize, Location<f64, 3>);

#[inline(never)]
fn invert_in<const DIMENSION: usize>(
    map: &dyn MonomialMap<f64>,
    in_lanes: &dyn Fn(&Prepared<f64>, &mut Group) -> Option<u64>,
    points: &[[f64; DIMENSION]],
    options: &Options,
    finish: Finish,
    answer: Answer,
) {
    let Some(element) = &Prepared::new(map, options.inside_tolerance) else {
        return (0..)
            .zip(points)
            .for_each(|(index, point)| answer(index, finish(Attempt::NotMade, vector::padded(point))));
    };
    // Spare lanes hold zero or an earlier target, so they trip no trap.
    let mut group = Group { targets: [[0.0; GROUP + MAX_WIDTH]; 3], xi: [[0.0; GROUP + MAX_WIDTH]; 3], count: 0 };
    let (mut indices, mut by_point) = ([0; GROUP], [vector::zero(); GROUP]);
    for (index, point) in points.iter().enumerate() {
        match element.target(vector::padded(point)) {
            Ok(target) => {
                group.targets.iter_mut().zip(target).for_each(|(values, x)| values[group.count % GROUP] = x);
                indices[group.count % GROUP] = index;
                group.count += 1;
            }
            Err(location) => answer(index, location),
        }
        if group.count == GROUP || index + 1 == points.len() {
            let found = in_lanes(element, &mut group).unwrap_or_else(|| iterate_singly(map, element, &mut group));
            // A point that is copied as soon as it is put together stalls the processor.
            for (slot, xi) in by_point.iter_mut().enumerate().take(group.count) {
                *xi = each!(c => group.xi[c][slot]);
            }
            for (slot, (&index, &xi)) in indices.iter().zip(&by_point).enumerate().take(group.count) {
                let point = || vector::padded(points.part(index, 1).as_flattened());
                if found >> slot & 1 == 1 {
                    answer(index, Location::Inside(xi));
                } else if element.excludes(map, point(), xi) {
                    answer(index, Location::Outside);
                } else {
                    answer(index, finish(Attempt::Failed, point()));
                }
            }
            group.count = 0;
        }
    }
}

#[inline(never)]
pub fn invert<K: FixedKind>(nodes: &Points<K, f64>, points: &[f64], options: &Options, finish: Finish, answer: Answer) {
    let map = &Map::<K, f64>::of(nodes);
    let in_lanes = &|element: &Prepared<f64>, group: &mut Group| options.simd.run(Iterations { map, element, group });
    if const { K::DIMENSION == 2 } {
        invert_in::<2>(map, in_lanes, points.as_chunks().0, options, finish, answer);
    } else {
        invert_in::<3>(map, in_lanes, points.as_chunks().0, options, finish, answer);
    }
}
