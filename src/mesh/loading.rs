//! Loading one element into each lane, from any layout.
//!
//! A few batches are [listed](super::listing) at once. Then for one at a time, so that the processor overlaps it with the
//! arithmetic on the last, each node is loaded for every lane and transposed. That has a loop for each type and
//! arrangement of the coordinates, which serves every kind. Rough lanes get each node less the element's first,
//! subtracted in f64, so they serve at any distance from the origin.
//!
//! Memory is asked for early, a little with each node: the connectivity, and some of the nodes that it names further on,
//! whatever the numbering. Large elements share fewer nodes, so they ask for more, and also sweep through them in order.

use super::arrays::{Field, Integers};
use super::groups::Starts;
use super::listing::Rows;
use super::view::Mesh;
use crate::math::lanes::points::{Gather, Hints, Indices, LONG, Listing, SHORT};
use crate::math::vector::{self, Vector};
use crate::math::{Float, Loadable, Slice, outlined};
use core::cell::Cell;

/// How far ahead the nodes are asked for: in batches, and by the sweep in nodes.
const BATCHES_AHEAD: usize = 2;
const NODES_AHEAD: usize = 2048;

/// How many numbers the listing of one batch takes.
pub const fn listing_len(nodes: usize, lanes: usize) -> usize {
    lanes * if nodes > SHORT { nodes.next_multiple_of(LONG) } else { SHORT }
}

/// What loads a field, or the displaced nodes, for elements of one kind.
pub struct Loader<'a> {
    mesh: &'a Mesh<'a>,
    /// Where each node is listed.
    positions: &'a [u16],
    field: &'a Field<'a>,
    shifts: Option<&'a (Field<'a>, f64)>,
    /// How many nodes the mesh has for each position of its connectivity.
    pace: f32,
}

/// Some batches that are ready to be loaded.
pub struct Batches<'a, V> {
    loader: &'a Loader<'a>,
    rows: Rows<'a>,
    gather: Option<Gather<'a, V>>,
}

impl<'a> Loader<'a> {
    pub fn new(mesh: &'a Mesh<'a>, positions: &'a [u16], field: Option<&'a Field<'a>>) -> Self {
        let layout = &mesh.layout;
        let (field, shifts) = field.map_or((&layout.coordinates, layout.displacement.as_ref()), |field| (field, None));
        let listed = layout.connectivity.map_or(layout.node_count, |connectivity| connectivity.len());
        Self { mesh, positions, field, shifts, pace: layout.node_count.min(listed) as f32 / listed.max(1) as f32 }
    }

    /// Lists as many of the first elements of `starts` as fit. `len` is their number of nodes.
    #[inline(always)]
    pub fn list<'r, V: Loadable>(&'r self, starts: Starts<'r>, len: usize, listing: &'r mut Listing) -> Batches<'r, V> {
        let batches = (listing.len() / listing_len(len, V::WIDTH)).min(starts.len().div_ceil(V::WIDTH));
        let mut listed = Batches { loader: self, rows: Rows { starts, len, count: batches * V::WIDTH }, gather: None };
        if len > SHORT {
            listed.list::<LONG>(listing)
        } else {
            listed.list::<SHORT>(listing)
        }
        listed
    }

    /// `scale` takes a node's number to its index. Without a connectivity to read ahead in, the elements' own indices
    /// serve, with an offset.
    #[inline(always)]
    fn hints<'r>(&self, rows: &Rows, lanes: usize, own: Indices<'r>, scale: usize) -> Hints<'r>
    where
        'a: 'r,
    {
        let lead = BATCHES_AHEAD * lanes * rows.len;
        let later = rows.starts.get(0).wrapping_add(lead);
        let swept = ((later as f32 * self.pace) as usize).wrapping_add(NODES_AHEAD);
        let (swept, pace) = (swept.wrapping_mul(scale), (self.pace * (lanes * scale) as f32) as usize);
        let (words, each) = match self.mesh.layout.connectivity.map(Integers::signed) {
            Some(Integers::I32(values)) => (bytemuck::cast_slice(values), 1),
            Some(Integers::I64(values)) => (bytemuck::cast_slice(values), 2),
            _ => (&[][..], 1),
        };
        match words.get(later.wrapping_mul(each)..).filter(|words| words.len() >= rows.count * rows.len * each) {
            Some(words) => Hints { words, step: lanes * each, scale, offset: 0, swept, pace },
            None => Hints { words: own.values(), step: lanes, scale: 1, offset: lead.wrapping_mul(scale), swept, pace },
        }
    }

    /// The lanes that hold no shell.
    #[inline(always)]
    pub fn flat_lanes<V: Loadable>(&self, dimension: usize, nodes: &[Vector<V>]) -> u32 {
        if dimension == 3 || dimension == self.mesh.layout.dimension {
            return V::ALL;
        }
        let mut rise = V::constant(0.0);
        let level = nodes.first().map_or(V::constant(0.0), |node| node[2]);
        for node in nodes {
            rise = rise + (node[2] - level).magnitude();
        }
        rise.below(V::constant(1.0)) & !V::constant(0.0).below(rise)
    }
}

impl<'a, V: Loadable> Batches<'a, V> {
    #[inline(always)]
    fn gather<T: Float, const SLAB: usize>(&self, indices: Indices<'a>, hints: Hints<'a>) -> Option<Gather<'a, V>> {
        let Loader { positions, field, shifts, .. } = *self.loader;
        let shifts = shifts.map(|(shifts, factor)| (shifts.strided::<T>(), *factor));
        Gather::new::<T, SLAB>(field.strided(), shifts, (indices, self.rows.count), positions, hints)
    }

    /// Every kind shares one copy of this for each length of slab.
    #[inline(always)]
    fn list<const SLAB: usize>(&mut self, listing: &'a mut Listing) {
        let mut listing = Some(listing);
        outlined::<V>(
            true,
            #[inline(always)]
            || {
                let Loader { mesh, field, shifts, .. } = *self.loader;
                let scale = if shifts.is_some() { 1 } else { field.stride() };
                let Some(listing) = listing.take() else { return };
                let Some(indices) = mesh.list::<SLAB>(&self.rows, scale, listing) else { return };
                let hints = self.loader.hints(&self.rows, V::WIDTH, indices, scale);
                // A small processor would rather have the flash.
                self.gather = match usize::BITS == 64 && field.is_single() {
                    true => self.gather::<f32, SLAB>(indices, hints),
                    false => self.gather::<f64, SLAB>(indices, hints),
                };
            },
        );
    }

    /// One node of one element. It serves the ends of the arrays, and the least usual layouts.
    #[inline(never)]
    fn point(&self, element: usize, node: usize, is_read: &Cell<bool>) -> [f64; 4] {
        let (Loader { mesh, positions, field, shifts, .. }, starts) = (self.loader, &self.rows.starts);
        let (mut number, mut read) = ([0], [vector::zero()]);
        match (mesh.pick(starts.get(element.min(starts.len() - 1)), positions.part(node, 1), &mut number), shifts) {
            (Err(_), _) => is_read.set(false),
            (_, None) => Mesh::read_field(field, mesh.layout.dimension, &number, &mut read),
            _ => mesh.read_points(&number, &mut read),
        }
        let [[x, y, z]] = read;
        [x, y, z, 0.0]
    }

    #[inline(always)]
    fn load_slowly(&self, first: usize, out: &mut [Vector<V>]) -> bool {
        let is_read = &Cell::new(true);
        outlined::<V>(
            true,
            #[inline(always)]
            || {
                let column = |node| move |lane| self.point(first + lane, node, is_read);
                let origins = V::origins(column(0));
                for (node, out) in out.iter_mut().enumerate() {
                    *out = V::transpose(column(node), &origins);
                }
            },
        );
        is_read.get()
    }

    /// Loads a batch, unless one of its numbers is out of range. A plane mesh's third components mean nothing.
    #[inline(always)]
    pub fn load(&self, batch: usize, out: &mut [Vector<V>]) -> bool {
        if !self.gather.as_ref().is_some_and(|gather| gather.read(batch, out))
            && !self.load_slowly(batch * V::WIDTH, out)
        {
            return false;
        }
        // Written here, so that the filter's code knows it.
        if V::IS_ROUGH {
            out.write(0, vector::zero());
        }
        true
    }
}
