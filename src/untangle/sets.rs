//! Disjoint sets and sorting, by which nodes and elements are grouped without allocating.

use crate::math::Slice;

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

/// Heapsort, which neither recurses nor panics.
pub fn sort(items: &mut [[u32; 2]]) {
    let sink = |heap: &mut [[u32; 2]], mut at: usize| {
        while let Some(child) = (2 * at + 1..heap.len().min(2 * at + 3)).max_by_key(|&child| heap.read(child))
            && heap.read(child) > heap.read(at)
        {
            let parent = heap.read(at);
            heap.write(at, heap.read(child));
            heap.write(child, parent);
            at = child;
        }
    };
    (0..items.len() / 2).rev().for_each(|at| sink(items, at));
    for end in (1..items.len()).rev() {
        let top = items.read(0);
        items.write(0, items.read(end));
        items.write(end, top);
        sink(items.part_mut(0, end), 0);
    }
}
