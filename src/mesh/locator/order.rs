//! Ordering elements so that every aligned run of 2^k of them is compact.

use super::boxes::Aabb;
use super::tree::FAN;
use crate::math::bernstein::greatest;
use crate::math::{Float, Lanes, Row};
use core::array::from_fn;

/// An element's centre in three words; then its number in 31 bits and the exponent of each side in 11.
pub type Record = [[u8; 8]; 4];

pub const RECORD_BYTES: usize = size_of::<Record>();
pub const MAX_ELEMENTS: usize = i32::MAX as usize;

pub fn record(element: usize, aabb: &Aabb) -> Record {
    let sides = aabb.half_sides();
    let tag =
        sides.iter().rev().fold(0, |tag, side| tag << 11 | (side.exponent() + 1023) as u64) << 31 | element as u64;
    let [x, y, z] = from_fn(|c| (aabb.low[c] + sides[c]).to_ne_bytes());
    [x, y, z, tag.to_ne_bytes()]
}

pub fn element(record: &Record) -> usize {
    u64::from_ne_bytes(record[3]) as usize & MAX_ELEMENTS
}

#[inline(always)]
fn centre(record: &Record, axis: usize) -> f64 {
    f64::from_ne_bytes(record[axis & 3])
}

/// Up to about `count` records, evenly spread.
fn sample(records: &[Record], count: usize) -> impl Iterator<Item = &Record> {
    // An odd step does not fall in with the rows of a structured mesh as often.
    records.iter().step_by(records.len().checked_div(count).unwrap_or(1) | 1)
}

/// The axis along which the centres span the most elements. In a boundary layer that is not the longest.
fn widest_axis(records: &[Record]) -> usize {
    let (mut centres, mut exponents, mut count) = (Aabb::EMPTY, [0; 3], 0.0);
    for record in sample(records, 24) {
        centres = centres.union(Aabb::around([&from_fn(|c| centre(record, c))]));
        exponents = from_fn(|c| exponents.at(c) + (u64::from_ne_bytes(record[3]) >> (31 + 11 * c) & 2047) as i32);
        count += 1.0;
    }
    // The bits of a positive double, read as a number, are close to its logarithm.
    let spans = centres.half_sides().map(|side| (side.to_bits() >> 40) as i32 as f64 / 4096.0);
    greatest(
        [0, 1, 2].map(|c| if spans.at(c) > 0.0 { spans.at(c) * count - f64::from(exponents.at(c)) } else { f64::MIN }),
    )
    .0
}

/// Moves the records that satisfy `goes_first` to the front, with no branch on the data, and counts them.
#[inline(always)]
fn partition(records: &mut [Record], goes_first: impl Fn(&Record) -> bool) -> usize {
    let mut count = 0;
    for index in 0..records.len() {
        let first = goes_first(&records[index]);
        records.swap(index, count.min(index));
        count += usize::from(first);
    }
    count
}

/// A key whose rank is close to `rank`.
fn pivot(records: &[Record], axis: usize, rank: usize) -> f64 {
    let (mut keys, mut count) = ([f64::MAX; 32], 0);
    for record in sample(records, if records.len() > 512 { 24 } else { 3 }).take(keys.len()) {
        let mut key = centre(record, axis);
        count += 1;
        for slot in keys.iter_mut().take(count) {
            (*slot, key) = (slot.lesser(key), slot.greater(key));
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
        let key = pivot(records, axis, rank);
        let mut count = partition(records, |record| centre(record, axis) < key);
        if count == 0 {
            count = partition(records, |record| centre(record, axis) <= key);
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
