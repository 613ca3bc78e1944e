//! Telling that the mesh has moved since it was indexed.
//!
//! A point that is found is in its element whatever the tree's age, so only a miss can be wrong. Two cheap checks guard
//! those. A few witnesses, nodes spread over the mesh, are read whenever the locator is opened. And an element that turns a
//! point away must have the fingerprint that it had: a point that lay in the mesh when it was indexed still meets the
//! element that held it, and so cannot be lost without a word.

use crate::math::vector::{self, Vector};
use crate::math::{Batch, Doubles, Float};
use crate::mesh::reading::Entry;
use crate::{Error, Mesh};

const WITNESSES: usize = 8;

pub type Fingerprint = [u8; 4];
/// The number of each, and the hash of its position.
pub type Witnesses = [[[u8; 8]; WITNESSES]; 2];

/// That of an element that is not in the tree. No other has it.
pub const LEFT_OUT: Fingerprint = 0u32.to_ne_bytes();
const NOT_FINITE: Fingerprint = 1u32.to_ne_bytes();

/// Sums the nodes, each with a weight of its own. It tells any move beyond about 1e-13 of their coordinates.
pub struct Fingerprinter<V>([V; 4]);

impl<V: Doubles> Fingerprinter<V> {
    #[inline(always)]
    pub fn new() -> Self {
        Self([V::splat(0.0); 4])
    }

    /// Four sums take turns, so that none waits on another.
    #[inline(always)]
    pub fn add(&mut self, node: V) {
        let [a, b, c, d] = self.0;
        self.0 = [b, c, d, a * V::splat(-0.997) + node];
    }

    /// There is none if a node is not finite, or the sums overflow.
    #[inline(always)]
    pub fn finish(&self) -> Option<Fingerprint> {
        let [a, b, c, d] = self.0;
        let sum = (a * V::splat(0.113) + b * V::splat(0.179)) + (c * V::splat(0.293) + d * V::splat(0.347));
        let bits = u64::from_ne_bytes(hash(&sum.to_array()));
        let fingerprint = ((bits ^ bits >> 32) as u32).max(2).to_ne_bytes();
        (sum.magnitude().below(V::splat(f64::MAX)) == V::ALL).then_some(fingerprint)
    }
}

#[inline(always)]
pub fn fingerprint(nodes: &[Vector<f64>]) -> Fingerprint {
    let mut fingerprinter = Fingerprinter::<<f64 as Batch>::Four>::new();
    nodes.iter().for_each(|node| fingerprinter.add(Doubles::from_array(node)));
    fingerprinter.finish().unwrap_or(NOT_FINITE)
}

/// A hash of three coordinates.
#[inline(always)]
fn hash(node: &Vector<f64>) -> [u8; 8] {
    node.iter()
        .fold(0u64, |mixed, x| (mixed.rotate_left(29) ^ x.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15))
        .to_ne_bytes()
}

/// The witnesses' positions. A number that is no node's gives zeros.
#[inline(always)]
fn positions(mesh: &Mesh, numbers: &[[u8; 8]; WITNESSES]) -> [Vector<f64>; WITNESSES] {
    let mut nodes = [vector::zero(); WITNESSES];
    if let Some(last) = mesh.layout.node_count.checked_sub(1) {
        mesh.read_points(&numbers.map(|number| (u64::from_ne_bytes(number) as usize).min(last)), &mut nodes);
    }
    nodes
}

/// Takes a node of an indexed element from each part of the mesh, since a node that none uses may hold anything.
pub fn witnesses(mesh: &Mesh, fingerprints: &[Fingerprint]) -> Witnesses {
    let mut numbers = [[0; 8]; WITNESSES];
    for (part, number) in numbers.iter_mut().enumerate() {
        // The steps are uneven, so as not to fall in with the rows of a structured mesh.
        let from = (fingerprints.len() as f64 * ((part as f64 + 0.382) / (WITNESSES as f64 + 0.236))) as usize;
        let is_indexed = |&element: &usize| fingerprints.get(element).is_some_and(|&own| own != LEFT_OUT);
        let element = (from..fingerprints.len()).chain(0..from).find(is_indexed);
        if let Some(Ok(Entry { kind, start })) = element.map(|element| mesh.entry(element)) {
            let mut node = [0];
            let _ = mesh.pick(start, &[part % kind.node_count().max(1)], &mut node);
            *number = (node[0] as u64).to_ne_bytes();
        }
    }
    [numbers, positions(mesh, &numbers).each_ref().map(hash)]
}

/// A node that is no longer finite has not moved: it only makes its elements bad.
#[inline]
pub fn require_unmoved(mesh: &Mesh, [numbers, hashes]: &Witnesses) -> Result<(), Error> {
    let nodes = positions(mesh, numbers);
    let has_moved = |(node, before): (&Vector<f64>, &[u8; 8])| hash(node) != *before && node.iter().all(|x| x.finite());
    if nodes.iter().zip(hashes).any(has_moved) { Err(Error::Moved) } else { Ok(()) }
}
