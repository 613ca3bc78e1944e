//! One order of adding terms, so that every way of reading them rounds alike.

use super::lanes::Doubles;
use super::row::{Row, unroll};

/// The sum of a `term` for each index, weight and item, in four running sums that do not wait on one another.
#[inline(always)]
pub fn weighted_sum<V: Doubles, W, I: Copy>(
    weights: &[W],
    items: &[I],
    term: impl Fn(usize, &W, I) -> Option<V>,
) -> Option<V> {
    let (fours, rest) = weights.as_chunks::<4>();
    let (their_fours, their_rest) = items.get(..weights.len())?.as_chunks::<4>();
    let mut sums = [V::splat(-0.0); 4];
    for (four, (weights, items)) in fours.iter().zip(their_fours).enumerate() {
        for k in 0..4 {
            sums[k] = sums[k] + term(4 * four + k, &weights[k], items[k])?;
        }
    }
    for (k, (weight, &item)) in rest.iter().zip(their_rest).enumerate() {
        sums[0] = sums[0] + term(4 * fours.len() + k, weight, item)?;
    }
    Some((sums[0] + sums[2]) + (sums[1] + sums[3]))
}

/// The total of each layer's `factor` times its [`weighted_sum`]. A `term` is also given the index of its layer's first item.
#[inline(always)]
pub fn layered_sum<V: Doubles, W, I: Copy>(
    [within, across]: [&[W]; 2],
    mut items: &[I],
    factor: impl Fn(&W) -> V,
    term: impl Fn(usize, usize, &W, I) -> V,
) -> Option<V> {
    let (mut sum, mut first) = (V::splat(0.0), 0);
    for weight in across {
        let own = weighted_sum(
            within,
            items.split_off(..within.len())?,
            #[inline(always)]
            |index, weight, item| Some(term(first, index, weight, item)),
        )?;
        (sum, first) = (sum + factor(weight) * own, first + within.len());
    }
    Some(sum)
}

/// A [`weighted_sum`], written out for a few weights.
#[inline(always)]
pub fn short_weighted_sum<V: Doubles, R: Row<V>>(weights: &R, value: impl Fn(usize) -> V) -> V {
    let mut sums = [V::splat(-0.0); 4];
    unroll!(k < R::LEN => {
        let sum = &mut sums[if k < R::LEN / 4 * 4 { k % 4 } else { 0 }];
        *sum = *sum + weights.at(k) * value(k);
    });
    (sums[0] + sums[2]) + (sums[1] + sums[3])
}
