//! Loading one element into each lane.

use super::arrays::Field;
use super::view::Mesh;
use crate::Kind;
use crate::element::{Blueprint, MAX_NODES, Points};
use crate::math::triples::{CAPACITY, Listing};
use crate::math::vector::{self, Vector};
use crate::math::{Batch, MAX_WIDTH, Row, unroll};
use core::marker::PhantomData;

/// Kinds with more nodes than this run on four lanes at most: eight would pass the limit on the stack.
pub const MOST_NODES_FOR_EIGHT_LANES: usize = 10;

/// Takes elements a run at a time, and gives them out a batch at a time.
pub struct Gatherer<'a, K> {
    mesh: &'a Mesh<'a>,
    coordinates: Listing<'a>,
    displacement: Option<(Listing<'a>, f64)>,
    positions: &'a [u8],
    starts: &'a [usize],
    kind: PhantomData<K>,
}

/// Fills `out`, which is `[node][component][lane]`, from any layout, and returns the lanes whose node numbers are in
/// range. The others get zeros.
#[inline(never)]
fn read_slowly(mesh: &Mesh, kind: Kind, starts: &[usize], field: Option<&Field>, width: usize, out: &mut [f64]) -> u32 {
    let (mut usable, mut room) = (0, [vector::zero(); MAX_NODES]);
    let vectors = &mut room[..kind.node_count().min(MAX_NODES)];
    for lane in 0..width {
        match starts.get(lane).map(|&start| mesh.read_vectors(kind, start, field, vectors)) {
            Some(Err(_)) => vectors.fill(vector::zero()),
            _ => usable |= 1 << lane,
        }
        for (node, vector) in out.chunks_exact_mut(3 * width).zip(&*vectors) {
            for (c, &component) in vector.iter().enumerate() {
                node.get_mut(c * width + lane).into_iter().for_each(|slot| *slot = component);
            }
        }
    }
    usable
}

impl<'a, K: Blueprint> Gatherer<'a, K> {
    /// The most elements in a run: whole batches at any width.
    const RUN: usize = CAPACITY / K::NODES / MAX_WIDTH * MAX_WIDTH;

    #[inline(always)]
    pub fn new(mesh: &'a Mesh<'a>) -> Self {
        let layout = &mesh.layout;
        Self {
            mesh,
            coordinates: Listing::new(layout.coordinates.triples(layout)),
            displacement: layout
                .displacement
                .as_ref()
                .map(|(field, factor)| (Listing::new(field.triples(layout)), *factor)),
            positions: layout.order.positions(K::KIND),
            starts: &[],
            kind: PhantomData,
        }
    }

    /// Moves on to the batch that begins at `starts[index]`, and returns its place in the run. Batches must come in
    /// order. Their nodes are listed in `extra` too.
    #[inline(always)]
    pub fn seek<V: Batch>(&mut self, starts: &'a [usize], index: usize, extra: Option<&mut Listing>) -> usize {
        if index.is_multiple_of(Self::RUN) {
            self.select::<V>(starts.get(index..starts.len().min(index + Self::RUN)).unwrap_or(&[]), extra);
        }
        // A run reads its node numbers in one burst, which the processor does not foresee.
        if let (Some(connectivity), Some(start)) = (self.mesh.layout.connectivity, starts.get(index)) {
            connectivity.prefetch(start.wrapping_add(2 * CAPACITY), V::WIDTH * K::NODES);
        }
        index % Self::RUN
    }

    #[inline(always)]
    fn select<V: Batch>(&mut self, starts: &'a [usize], extra: Option<&mut Listing>) {
        self.starts = starts;
        let numbers = &mut [0; CAPACITY][..(starts.len().next_multiple_of(V::WIDTH) * K::NODES).min(CAPACITY)];
        self.mesh.read_rows(starts, K::NODES, numbers);
        let sources = [Some(&mut self.coordinates), self.displacement.as_mut().map(|(listing, _)| listing)];
        for source in sources.into_iter().flatten() {
            source.list(numbers);
        }
        if let Some(source) = extra {
            source.list(numbers);
        }
    }

    /// A node of each element of the batch that starts at `first` in the run.
    #[inline(always)]
    fn node<V: Batch>(&self, source: &Listing, first: usize, k: usize) -> Vector<V> {
        // All node orders agree on the corners.
        let position = if K::DEGREE == 1 { k } else { self.positions.get(k).map_or(0, |&at| at.into()) };
        source.load(first.min(Self::RUN - V::WIDTH) * K::NODES + position.min(K::NODES - 1), K::NODES)
    }

    #[inline(always)]
    fn load_slowly<V: Batch>(&self, field: Option<&Field>, first: usize, out: &mut Points<K, V>) -> u32 {
        let starts = self.starts.get(first..).unwrap_or(&[]);
        let fill = |room: &mut Points<K, V>| {
            read_slowly(self.mesh, K::KIND, starts, field, V::WIDTH, V::as_scalars(room.as_mut().as_flattened_mut()))
        };
        if const { !K::IS_HEX8 } {
            return fill(out);
        }
        // Through a copy, so that on the fast path the nodes can stay in registers.
        let mut room = Points::<K, V>::filled(vector::zero());
        let usable = fill(&mut room);
        *out = room;
        usable
    }

    /// Loads a field, whose `listing` was given to `seek`, at a batch's nodes.
    #[inline(always)]
    pub fn load<V: Batch>(&self, field: &Field, listing: &Listing, first: usize, values: &mut Points<K, V>) {
        if listing.is_listed() {
            for_each_node::<K>(
                #[inline(always)]
                |k| *values.at_mut(k) = self.node(listing, first, k),
            );
        } else {
            self.load_slowly(Some(field), first, values);
        }
    }

    /// Loads the displaced nodes, rounded as `Mesh::points` rounds them, and returns the lanes that a filter may judge.
    #[inline(always)]
    pub fn load_nodes<V: Batch>(&self, first: usize, nodes: &mut Points<K, V>) -> u32 {
        let mut usable = V::ALL;
        match &self.displacement {
            None if self.coordinates.is_listed() => {
                for_each_node::<K>(
                    #[inline(always)]
                    |k| *nodes.at_mut(k) = self.node(&self.coordinates, first, k),
                );
            }
            Some((shifts, factor)) if self.coordinates.is_listed() && shifts.is_listed() => for_each_node::<K>(
                #[inline(always)]
                |k| {
                    let shift = vector::scale(self.node(shifts, first, k), V::splat(*factor));
                    *nodes.at_mut(k) = vector::add(self.node(&self.coordinates, first, k), shift);
                },
            ),
            _ => usable = self.load_slowly(None, first, nodes),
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

/// Written out only for hex8, whose filter is so cheap that storing the nodes would show.
#[inline(always)]
fn for_each_node<K: Blueprint>(mut visit: impl FnMut(usize)) {
    if const { K::IS_HEX8 } {
        unroll!(k < 8 => { visit(k); });
    } else {
        for k in 0..core::hint::black_box(K::NODES) {
            visit(k);
        }
    }
}
