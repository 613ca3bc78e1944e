//! Disjoint sets and sorting, by which things are grouped without allocating.

use super::{Slice, copy};

/// The lowest member of an item's set.
pub fn root(parents: &mut [u32], mut item: usize) -> usize {
    // A parent has a lower number than its child.
    while (parents.read(item) as usize) < item {
        let grandparent = parents.read(parents.read(item) as usize);
        parents.write(item, grandparent);
        item = grandparent as usize;
    }
    item
}

pub fn join(parents: &mut [u32], a: usize, b: usize) {
    let (a, b) = (root(parents, a), root(parents, b));
    parents.write(a.max(b), a.min(b) as u32);
}

/// Sorts by one byte of the key after another, and keeps the order of equals. `spare` is as long as the items.
pub fn sort<V: Copy>(items: &mut [V], spare: &mut [V], key: impl Fn(V) -> u64) {
    let first = items.first().map_or(0, |&item| key(item));
    let differing = items.iter().fold(0, |bits, &item| bits | key(item) ^ first);
    for shift in (0..64).step_by(8).filter(|shift| differing >> shift & 0xff != 0) {
        let digit = |item: V| usize::from((key(item) >> shift) as u8);
        let mut starts = [0u32; 256];
        items.iter().for_each(|&item| starts[digit(item)] += 1);
        starts.iter_mut().fold(0, |sum, start| sum + core::mem::replace(start, sum));
        for &item in &*items {
            spare.write(starts[digit(item)] as usize, item);
            starts[digit(item)] += 1;
        }
        copy(items, spare);
    }
}
