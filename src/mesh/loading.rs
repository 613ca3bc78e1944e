//! Loading one element into each lane, from any layout.
//!
//! A few batches are [listed](super::listing) at once. Then for one at a time, so that the processor overlaps it with the
//! arithmetic on the last, each node is loaded for every lane and transposed. That has a loop for each type and
//! arrangement of the coordinates, which serves every kind. Rough lanes get each node less the element's first,
//! subtracted in f64, so they serve at any distance from the origin.
//!
//! Memory is asked for early, a little with each node: the connectivity, and some of the nodes that it names further on,
//! whatever the numbering. A sweep through the nodes in order fetches the rest where they are numbered as the elements are.

use super::arrays::{Field, Integers};
use super::groups::Starts;
use super::listing::Rows;
use super::view::Mesh;
use crate::math::lanes::indices::{Indices, Listing, Positions, listing_len};
use crate::math::lanes::points::{Gather, Hints};
use crate::math::vector::{self, Vector};
use crate::math::{Float, Loadable, MAX_WIDTH, Row, Slice, outlined};

/// How far ahead memory is asked for: the nodes that the connectivity names, those of the sweep, and the connectivity.
const BATCHES_AHEAD: usize = 2;
const NODES_AHEAD: usize = 2048;
const WORDS_AHEAD: usize = 3584;

/// What is loaded: the nodes with any displacement, or their motion.
#[derive(Clone, Copy)]
pub enum Part {
    Nodes,
    Motion,
}

/// A field, and any shifts to add to it times a factor.
type Shifted<'a> = (&'a Field<'a>, Option<&'a (Field<'a>, f64)>);

/// What loads the elements of one kind.
#[derive(Clone, Copy)]
pub struct Loader<'a> {
    mesh: &'a Mesh<'a>,
    /// Where each node is listed.
    positions: Positions<'a>,
    motion: Option<&'a Field<'a>>,
    /// How many nodes the mesh has for each position of its connectivity, if the elements come in its order.
    pace: Option<f32>,
}

/// Some batches that are ready to be loaded.
pub struct Batches<'a, V> {
    loader: &'a Loader<'a>,
    rows: Rows<'a>,
    /// For each part.
    gathers: [Gather<'a, V>; 2],
}

/// What takes a node's number to its index.
fn scale_of((field, shifts): Shifted) -> usize {
    if shifts.is_some() { 1 } else { field.stride() }
}

impl<'a> Loader<'a> {
    pub fn new(mesh: &'a Mesh<'a>, positions: &'a [u16], motion: Option<&'a Field<'a>>) -> Self {
        let layout = &mesh.layout;
        let listed = layout.connectivity.map_or(layout.node_count, |connectivity| connectivity.len());
        Self {
            mesh,
            positions: Positions::new(positions),
            motion,
            pace: Some(layout.node_count.min(listed) as f32 / listed.max(1) as f32),
        }
    }

    /// For elements from all over the mesh, where asking for those that follow would only crowd out the others.
    pub fn scattered(mesh: &'a Mesh<'a>, positions: &'a [u16]) -> Self {
        Self { mesh, positions: Positions::new(positions), motion: None, pace: None }
    }

    fn part(&self, part: Part) -> Shifted<'a> {
        match (part, self.motion) {
            (Part::Motion, Some(motion)) => (motion, None),
            _ => (&self.mesh.layout.coordinates, self.mesh.layout.displacement.as_ref()),
        }
    }

    /// Lists as many elements as fit, from the one at `first` of `starts` on. The listing must have room for a batch, and
    /// with a motion for two.
    #[inline(never)]
    pub fn list<'r, V: Loadable>(
        &'r self,
        starts: &Starts<'r>,
        first: usize,
        listing: &'r mut Listing,
    ) -> Batches<'r, V> {
        let (starts, len) = (starts.after(first), self.positions.values().len());
        let [scale, motion_scale] = [Part::Nodes, Part::Motion].map(|part| scale_of(self.part(part)));
        let own = if scale == motion_scale { listing.len() } else { listing.len() / 2 };
        let (listing, spare) = listing.split_at_mut(own);
        let batches = own.checked_div(listing_len(len, V::WIDTH)).unwrap_or(0).min(starts.len().div_ceil(V::WIDTH));
        let rows = Rows { starts, len, count: batches * V::WIDTH };
        let indices = self.mesh.list::<V::Doubles>(&rows, scale, listing);
        let of_motion =
            if scale == motion_scale { indices } else { self.mesh.list::<V::Doubles>(&rows, motion_scale, spare) };
        let gathers =
            [self.gather(Part::Nodes, &rows, indices), self.gather(Part::Motion, &rows, self.motion.and(of_motion))];
        Batches { loader: self, rows, gathers }
    }

    #[inline(never)]
    fn gather<'r, V: Loadable>(&'r self, part: Part, rows: &Rows, indices: Option<Indices<'r>>) -> Gather<'r, V> {
        let (shifted, Some(indices)) = (self.part(part), indices) else { return Gather::EMPTY };
        let hints = self.hints(rows, V::WIDTH, indices, scale_of(shifted));
        // A small processor would rather have the flash.
        match usize::BITS == 64 && shifted.0.is_single() {
            true => self.gather_as::<V, f32>(shifted, (indices, rows.count), hints),
            false => self.gather_as::<V, f64>(shifted, (indices, rows.count), hints),
        }
        .unwrap_or(Gather::EMPTY)
    }

    #[inline(always)]
    fn gather_as<'r, V: Loadable, T: Float>(
        &'r self,
        (field, shifts): Shifted<'r>,
        listed: (Indices<'r>, usize),
        hints: Hints<'r>,
    ) -> Option<Gather<'r, V>> {
        let dimension = self.mesh.layout.dimension;
        let shifts = shifts.map(|(shifts, factor)| (shifts.strided::<T>(dimension), *factor));
        Gather::new::<T>(field.strided(dimension), shifts, listed, self.positions, hints)
    }

    /// Without a connectivity to read ahead in, the elements' own indices serve, with an offset. Hardly any hint lies
    /// beyond its array, where it could cost a search of the page tables each time.
    #[inline(never)]
    fn hints<'r>(&self, rows: &Rows, lanes: usize, own: Indices<'r>, scale: usize) -> Hints<'r>
    where
        'a: 'r,
    {
        let own = Hints { words: own.values(), step: lanes, scale: 1, offset: 0, ahead: 0, swept: 0, pace: 0 };
        let Some(pace) = self.pace else { return own };
        let (lead, span, nodes) =
            (BATCHES_AHEAD * lanes * rows.len, rows.count * rows.len, self.mesh.layout.node_count);
        let later = rows.starts.get(0).saturating_add(lead);
        let node_at = |position: usize| ((position as f32 * pace) as usize).saturating_add(NODES_AHEAD);
        let (swept, pace) = match node_at(later.saturating_add(span)) < nodes {
            true => (node_at(later).wrapping_mul(scale), (pace * (lanes * scale) as f32) as usize),
            false => (0, 0),
        };
        let (words, each) = match self.mesh.layout.connectivity.map(Integers::signed) {
            Some(Integers::I32(values)) => (bytemuck::try_cast_slice(values).unwrap_or_default(), 1),
            Some(Integers::I64(values)) => (bytemuck::try_cast_slice(values).unwrap_or_default(), 2),
            _ => (&[][..], 1),
        };
        let words = words.get(later.saturating_mul(each)..).unwrap_or_default();
        if let Some(rest) = words.len().checked_sub(span * each) {
            return Hints { words, step: lanes * each, scale, offset: 0, ahead: rest.min(WORDS_AHEAD), swept, pace };
        }
        let runs_on = self.mesh.layout.connectivity.is_none() && later.saturating_add(span + 2 * lead) < nodes;
        let offset = if runs_on { lead.wrapping_mul(3 * scale) } else { 0 };
        Hints { offset, swept, pace, ..own }
    }

    /// One node of the first few elements. It serves the neighbours of a bad number, and the least usual layouts.
    #[inline(never)]
    fn read_slowly(&self, part: Part, starts: &Starts, node: usize, out: &mut [[f64; 4]]) -> bool {
        out.iter_mut().zip(0..starts.len()).all(|([x, y, z, _], k)| {
            let (mut number, mut read) = ([0], [vector::zero()]);
            match (self.mesh.pick(starts.get(k), self.positions.values().part(node, 1), &mut number), self.part(part)) {
                (Err(_), _) => return false,
                (_, (field, None)) => Mesh::read_field(field, self.mesh.layout.dimension, &number, &mut read),
                _ => self.mesh.read_points(&number, &mut read),
            }
            [[*x, *y, *z]] = read;
            true
        })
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
    /// How many elements were listed, the repeats of the last included.
    pub fn count(&self) -> usize {
        self.rows.count
    }

    #[inline(never)]
    fn load_slowly(&self, part: Part, batch: usize, out: &mut [Vector<V>]) -> bool {
        let mut is_read = true;
        let mut column = |node: usize| {
            let mut points = [[0.0; 4]; 2 * MAX_WIDTH];
            is_read &= self.loader.read_slowly(
                part,
                &self.rows.starts.after(batch * V::WIDTH),
                node,
                points.part_mut(0, V::WIDTH),
            );
            move |lane: usize| points.at(lane)
        };
        outlined::<V>(
            true,
            #[inline(always)]
            || {
                let origins = V::origins(column(0));
                for (node, out) in out.iter_mut().enumerate() {
                    *out = V::transpose(column(node), &origins);
                }
            },
        );
        is_read
    }

    /// Loads a batch, unless one of its numbers is out of range. A plane mesh's third components mean nothing.
    #[inline(always)]
    pub fn load(&self, part: Part, batch: usize, out: &mut [Vector<V>]) -> bool {
        if !self.gathers[part as usize].read(batch, out) && !self.load_slowly(part, batch, out) {
            return false;
        }
        // Written here, so that the filter's code knows it.
        if V::IS_ROUGH {
            out.write(0, vector::zero());
        }
        true
    }
}
