//! Ordering elements so that every aligned run of 2^k of them is compact.

use super::boxes::Aabb;
use super::record::{self, Record, key};
use super::tree::FAN;
use crate::math::bernstein::greatest;
use crate::math::{Row, prefetch};
use core::array::from_fn;
use core::mem::swap;

/// How many records are compared with a pivot at a time.
const BLOCK: usize = 32;

/// Up to about `count` records, evenly spread.
fn sample(records: &[Record], count: usize) -> impl Iterator<Item = &Record> {
    // An odd step does not fall in with the rows of a structured mesh as often.
    records.iter().step_by(records.len().checked_div(count).unwrap_or(1) | 1)
}

/// The axis along which the centres span the most elements. In a boundary layer that is not the longest.
fn widest_axis(records: &[Record]) -> usize {
    let mut centres = Aabb::EMPTY;
    let mut exponents = [0; 3];
    let mut count = 0.0;
    for record in sample(records, 24) {
        centres = centres.union(Aabb::around([&record::centre(record)]));
        exponents = from_fn(|c| exponents.at(c) + record::exponent(record, c));
        count += 1.0;
    }
    // The bits of a positive double, read as a number, are close to its logarithm.
    let spans = centres.half_sides().map(|side| (side.to_bits() >> 40) as i32 as f64 / 4096.0);
    greatest(each!(c => if spans.at(c) > 0.0 { spans.at(c) * count - f64::from(exponents.at(c)) } else { f64::MIN })).0
}

/// Moves the records that satisfy `goes_first` to the front, with no branch on any one record, and counts them.
#[inline(always)]
fn partition(mut records: &mut [Record], goes_first: impl Fn(&Record) -> bool) -> usize {
    let firsts =
        |block: &[Record; BLOCK]| block.iter().rev().fold(0, |bits, record| bits << 1 | u32::from(goes_first(record)));
    // The misplaced records of the block at each end change places, until one of the blocks has none.
    let (mut settled, mut in_front, mut in_back) = (0, 0, 0);
    while let Some((front, rest)) = records.split_first_chunk_mut()
        && let Some(back) = rest.last_chunk_mut()
    {
        if in_front == 0 {
            prefetch(front, 3 * BLOCK, BLOCK);
            in_front = !firsts(front);
        }
        if in_back == 0 {
            prefetch(back, (3 * BLOCK).wrapping_neg(), BLOCK);
            in_back = firsts(back);
        }
        while in_front != 0 && in_back != 0 {
            swap(front.at_mut(in_front.trailing_zeros() as usize), back.at_mut(in_back.trailing_zeros() as usize));
            (in_front, in_back) = (in_front & (in_front - 1), in_back & (in_back - 1));
        }
        let from = if in_front == 0 { BLOCK } else { 0 };
        let to = records.len() - if in_back == 0 { BLOCK } else { 0 };
        (records, settled) = (records.get_mut(from..to).unwrap_or_default(), settled + from);
    }
    let mut count = 0;
    for index in 0..records.len() {
        let first = goes_first(&records[index]);
        let words = records[index].map(u64::from_ne_bytes);
        records[index] = records[count.min(index)];
        records[count.min(index)] = words.map(u64::to_ne_bytes);
        count += usize::from(first);
    }
    settled + count
}

/// A key whose rank is close to `rank`.
fn pivot(records: &[Record], axis: usize, rank: usize) -> i64 {
    let mut keys = [i64::MAX; 32];
    let mut count = 0;
    for record in sample(records, if records.len() > 512 { 24 } else { 3 }).take(keys.len()) {
        let mut key = key(record, axis);
        count += 1;
        for slot in keys.iter_mut().take(count) {
            (*slot, key) = (key.min(*slot), key.max(*slot));
        }
    }
    keys[(rank as u64 * count as u64).checked_div(records.len() as u64).unwrap_or(0) as usize % keys.len()]
}

/// Puts the `rank` lowest centres first, by quickselect. Giving up would only make queries slower.
fn select(mut records: &mut [Record], axis: usize, mut rank: usize) {
    for _ in 0..64 {
        if rank == 0 || rank >= records.len() {
            return;
        }
        let pivot = pivot(records, axis, rank);
        let mut count = partition(records, |record| key(record, axis) < pivot);
        if count == 0 {
            count = partition(records, |record| key(record, axis) <= pivot);
            if count >= rank {
                return;
            }
        }
        let Some((low, high)) = records.split_at_mut_checked(count) else { return };
        (records, rank) = if rank < count { (low, rank) } else { (high, rank - count) };
    }
}

/// Splits every aligned run at its middle, each before its halves and depth first for the sake of the cache.
pub fn arrange(records: &mut [Record]) {
    let top = records.len().checked_next_power_of_two().unwrap_or(0);
    for start in (0..records.len()).step_by(2 * FAN) {
        let mut size = if start == 0 { top } else { 1 << start.trailing_zeros() };
        while size > FAN {
            let end = records.len().min(start + size);
            size /= 2;
            if let Some(run) = records.get_mut(start..end) {
                select(run, widest_axis(run), size);
            }
        }
    }
}
