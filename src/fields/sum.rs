//! The one order in which a layer's terms are added, so that every way of reading them rounds alike.

use crate::math::Doubles;

/// The sum of each weight times the value of its item, in four running sums that do not wait on one another.
#[inline(always)]
pub fn weighted_sum<V: Doubles, I: Copy, const WIDTH: usize>(
    weights: &[[f64; WIDTH]],
    items: &[I],
    value: impl Fn(I) -> Option<V>,
) -> Option<V> {
    let (fours, rest) = weights.as_chunks::<4>();
    let (their_fours, their_rest) = items.get(..weights.len())?.as_chunks::<4>();
    let mut sums = [V::splat(-0.0); 4];
    for (weights, items) in fours.iter().zip(their_fours) {
        for k in 0..4 {
            sums[k] = sums[k] + V::from_array(&weights[k]) * value(items[k])?;
        }
    }
    for (weight, &item) in rest.iter().zip(their_rest) {
        sums[0] = sums[0] + V::from_array(weight) * value(item)?;
    }
    Some((sums[0] + sums[2]) + (sums[1] + sums[3]))
}
