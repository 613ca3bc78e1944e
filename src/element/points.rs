//! The nodes of a fixed kind, as an array of its own length.

use super::FixedKind;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Row};

/// A vector at each node.
pub type Points<K, V> = <K as FixedKind>::Nodal<Vector<V>>;

/// Reads nodes that have `space` coordinates each.
#[inline(always)]
pub fn load<K: FixedKind, T: Float>(values: &[T], space: usize) -> Points<K, T> {
    debug_assert!(values.len() >= K::NODES * space);
    let mut nodes = Points::<K, T>::filled(vector::zero());
    for (index, node) in nodes.as_mut().iter_mut().enumerate() {
        *node = vector::padded(values.get(index * space..(index + 1) * space).unwrap_or(&[]));
    }
    nodes
}

/// Lends nodes that have the kind's own number of coordinates, or three. Only those with two are copied.
#[inline(always)]
pub fn with_nodes<K: FixedKind, T: Float, R>(values: &[T], borrow: impl FnOnce(&Points<K, T>) -> R) -> Option<R> {
    let copy;
    let nodes = if K::DIMENSION == 2 && values.len() == 2 * K::NODES {
        copy = load::<K, T>(values, 2);
        &copy
    } else {
        Row::view(values.as_chunks().0)?
    };
    Some(borrow(nodes))
}
