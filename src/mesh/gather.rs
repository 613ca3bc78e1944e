//! Loading one element into each lane.

use super::arrays::Field;
use super::view::Mesh;
use crate::element::{Blueprint, Points};
use crate::math::vector::{self, Vector};
use crate::math::{Batch, MAX_WIDTH, Row, Triples};

/// Kinds with more nodes than this run on four lanes at most: eight would pass the limit on the stack.
pub const MOST_NODES_FOR_EIGHT_LANES: usize = 10;

/// A field, ready to be loaded.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    field: &'a Field<'a>,
    triples: Triples<'a>,
}

pub struct Gatherer<'a, K: Blueprint> {
    mesh: &'a Mesh<'a>,
    coordinates: Source<'a>,
    displacement: Option<(Source<'a>, f64)>,
    /// The node numbers of each lane, as listed.
    listed: [K::Nodal<i64>; MAX_WIDTH],
}

/// For any layout. A lane whose number is out of range gets zeros, and its bit is cleared in `usable`.
#[inline(never)]
fn read_slowly(mesh: &Mesh, field: &Field, numbers: &[i64], usable: &mut u32) -> [[f64; MAX_WIDTH]; 3] {
    let mut components = [[0.0; MAX_WIDTH]; 3];
    for (lane, &number) in (0..MAX_WIDTH).zip(numbers) {
        if (number as u64) < mesh.layout.node_count as u64 {
            [components[0][lane], components[1][lane], components[2][lane]] =
                field.get(number as usize, mesh.layout.dimension);
        } else {
            *usable &= !(1 << lane);
        }
    }
    components
}

impl<'a, K: Blueprint> Gatherer<'a, K> {
    #[inline(always)]
    pub fn new(mesh: &'a Mesh<'a>) -> Self {
        let displacement =
            mesh.layout.displacement.as_ref().map(|(field, factor)| (Self::source(mesh, field), *factor));
        Self {
            mesh,
            coordinates: Self::source(mesh, &mesh.layout.coordinates),
            displacement,
            listed: [Row::filled(0); MAX_WIDTH],
        }
    }

    #[inline(always)]
    pub fn source(mesh: &Mesh, field: &'a Field<'a>) -> Source<'a> {
        Source { field, triples: field.triples(mesh.layout.node_count) }
    }

    /// Chooses the elements. Spare lanes repeat the last, so that they hold nothing that could trip a trap.
    #[inline(always)]
    pub fn select<V: Batch>(&mut self, starts: &[usize]) {
        self.mesh.read_rows(starts, &mut self.listed[..V::WIDTH]);
    }

    #[inline(always)]
    fn read<V: Batch>(&self, source: &Source, node: usize, usable: &mut u32) -> Vector<V> {
        let position = self.mesh.position::<K>(node);
        if let Some(point) = V::gather(
            &source.triples,
            #[inline(always)]
            |lane| self.listed[lane % MAX_WIDTH].at(position) as u64,
        ) {
            return point;
        }
        let numbers: [i64; MAX_WIDTH] = core::array::from_fn(|lane| self.listed[lane].at(position));
        let [x, y, z] = read_slowly(self.mesh, source.field, &numbers[..V::WIDTH], usable);
        [V::load(&x), V::load(&y), V::load(&z)]
    }

    /// Loads a field at the chosen elements' nodes, and returns the lanes whose node numbers are in range.
    #[inline(always)]
    pub fn load<V: Batch>(&self, source: &Source, values: &mut Points<K, V>) -> u32 {
        let mut usable = V::ALL;
        for node in 0..K::NODES {
            *values.at_mut(node) = self.read(source, node, &mut usable);
        }
        usable
    }

    /// Loads the displaced nodes, rounded as `Mesh::point` rounds them, and returns the lanes that a filter may judge.
    #[inline(always)]
    pub fn load_nodes<V: Batch>(&self, nodes: &mut Points<K, V>) -> u32 {
        let mut usable = self.load(&self.coordinates, nodes);
        if let Some((source, factor)) = &self.displacement {
            for node in 0..K::NODES {
                let shift = vector::scale(self.read(source, node, &mut usable), V::splat(*factor));
                *nodes.at_mut(node) = vector::add(nodes.at(node), shift);
            }
        }
        if K::DIMENSION == 2 && self.mesh.layout.dimension == 3 {
            let mut rise = V::constant(0.0);
            for node in 1..K::NODES {
                rise = rise + (nodes.at(node)[2] - nodes.at(0)[2]).magnitude();
            }
            usable &= rise.below(V::splat(f64::MIN_POSITIVE));
        }
        usable
    }
}
