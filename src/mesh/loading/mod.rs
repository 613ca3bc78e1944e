//! Loading one element into each lane, from any layout.
//!
//! [`numbers`] lists a batch's node numbers and checks them all at once. Then each node is loaded for every lane and
//! transposed. That has a loop for each type and arrangement of the coordinates, which serves every kind. A batch with
//! a bad number, or a node at the very end of an array, is read one value at a time.

mod numbers;

use super::arrays::Field;
use super::view::Mesh;
use crate::element::FixedKind;
use crate::math::lanes::points::Indices;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Loadable, MAX_WIDTH, Slice, outlined};

/// Most meshes bring in new nodes in rising order, so those that lie this far past a batch's last are prefetched.
const LOOKAHEAD: usize = 96;

/// Room for the node numbers of a batch of a fixed kind, in the widest lanes of f32.
pub type Listing<K> = <K as FixedKind>::Nodal<[u32; 2 * MAX_WIDTH]>;

/// What loads the batches of one kind.
#[derive(Clone, Copy)]
pub struct Loader<'a> {
    pub mesh: &'a Mesh<'a>,
    /// Where each node is listed.
    pub positions: &'a [u16],
}

impl<'a> Loader<'a> {
    /// The batch at the start of `starts`. Kinds share one copy of the listing.
    #[inline(always)]
    pub fn rows<'r, V: Loadable>(&self, starts: &'r [usize], listing: &'r mut [u32]) -> Rows<'r>
    where
        'a: 'r,
    {
        let mut listing = Some(listing);
        let mut indices = None;
        outlined::<V>(
            true,
            #[inline(always)]
            || {
                if let Some(listing) = listing.take() {
                    indices = self.mesh.list(starts, V::WIDTH, self.positions.len(), listing);
                }
            },
        );
        Rows { mesh: self.mesh, starts, positions: self.positions, indices }
    }

    /// The same for a fixed kind. Where the work is `BRIEF`, on a hex8 or in f32, a copy of its own gains a tenth.
    #[inline(always)]
    pub fn rows_of<'r, K: FixedKind, V: Loadable, const BRIEF: bool>(
        &self,
        starts: &'r [usize],
        listing: &'r mut Listing<K>,
    ) -> Rows<'r>
    where
        'a: 'r,
    {
        let listing = listing.as_mut().as_flattened_mut();
        if const { BRIEF && (K::IS_HEX8 || V::Scalar::DIGITS < f64::MANTISSA_DIGITS) } {
            let indices = self.mesh.list(starts, V::WIDTH, K::NODES, listing);
            Rows { mesh: self.mesh, starts, positions: self.positions, indices }
        } else {
            self.rows::<V>(starts, listing)
        }
    }
}

/// The elements of one batch.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    pub mesh: &'a Mesh<'a>,
    pub starts: &'a [usize],
    /// Where each node is listed.
    pub positions: &'a [u16],
    pub indices: Option<Indices<'a>>,
}

/// A field, and the displacement to add to it with its factor.
type DisplacedField<'a> = (&'a Field<'a>, Option<&'a (Field<'a>, f64)>);

impl Rows<'_> {
    /// The lanes of f32 serve only hex8 and tet10. With their rows' length a constant, no register is spent on it.
    #[inline(always)]
    fn load_as<V: Loadable, T: Float, const INTERLEAVED: bool>(
        &self,
        source: DisplacedField,
        out: &mut [Vector<V>],
    ) -> Option<()> {
        match (V::Scalar::DIGITS < f64::MANTISSA_DIGITS, self.positions.len()) {
            (true, 8) => self.load_rows::<V, T, INTERLEAVED>(source, 8, out),
            (true, 10) => self.load_rows::<V, T, INTERLEAVED>(source, 10, out),
            (true, _) => None,
            (false, len) => self.load_rows::<V, T, INTERLEAVED>(source, len, out),
        }
    }

    /// Returns `None` unless the fields have this type and arrangement, and cover the batch.
    #[inline(always)]
    fn load_rows<V: Loadable, T: Float, const INTERLEAVED: bool>(
        &self,
        (field, shifts): DisplacedField,
        pitch: usize,
        out: &mut [Vector<V>],
    ) -> Option<()> {
        let field = field.strided::<T, INTERLEAVED>()?;
        let indices = self.indices?;
        let columns = self.positions.iter().map(|&position| indices.column(position.into(), pitch, V::WIDTH));
        let Some(&(shifts, factor)) = shifts else {
            for (out, column) in out.iter_mut().zip(columns) {
                let points = field.cover(column?)?;
                *out = V::transpose(
                    #[inline(always)]
                    |lane| points.point(lane),
                );
            }
            return Some(());
        };
        let shifts = shifts.strided::<T, INTERLEAVED>()?;
        for (out, column) in out.iter_mut().zip(columns) {
            let (points, shifts) = (field.cover(column?)?, shifts.cover(column?)?);
            // Rounded as `Mesh::read_points` rounds it.
            *out = V::transpose(
                #[inline(always)]
                |lane| {
                    let ([x, y, z, w], [dx, dy, dz, dw]) = (points.point(lane), shifts.point(lane));
                    [x + dx * factor, y + dy * factor, z + dz * factor, w + dw * factor]
                },
            );
        }
        Some(())
    }

    /// Fills `[node][component][lane]`, and returns the lanes whose node numbers are in range. The others get zeros.
    #[inline(never)]
    fn load_slowly<T: Float>(&self, field: Option<&Field>, width: usize, out: &mut [T]) -> u32 {
        let mut usable = u32::MAX;
        for (lane, &start) in self.starts.iter().cycle().take(width).enumerate() {
            for (node, position) in self.positions.chunks(1).enumerate() {
                let mut number = [0];
                let mut vector = [vector::zero()];
                match (self.mesh.pick(start, position, &mut number), field) {
                    (Err(_), _) => usable &= !(1 << lane),
                    (_, Some(field)) => Mesh::read_field(field, self.mesh.layout.dimension, &number, &mut vector),
                    (_, None) => self.mesh.read_points(&number, &mut vector),
                }
                (0..3).for_each(|c| out.write((3 * node + c) * width + lane, T::narrow(vector[0][c])));
            }
        }
        usable
    }

    /// Loads a field, or without one the displaced nodes, and returns the lanes that could be read. A plane mesh's third
    /// components mean nothing.
    #[inline(always)]
    pub fn load<V: Loadable>(&self, field: Option<&Field>, out: &mut [Vector<V>]) -> u32 {
        let layout = &self.mesh.layout;
        let mut loaded = None;
        let source = field.map_or((&layout.coordinates, layout.displacement.as_ref()), |field| (field, None));
        outlined::<V>(
            true,
            #[inline(always)]
            || {
                if let Some(indices) = self.indices {
                    source.0.prefetch_run(indices.greatest() + LOOKAHEAD, V::WIDTH);
                }
                loaded = self.load_as::<V, f64, true>(source, out);
                // A small processor would rather have the flash.
                if usize::BITS == 64 && loaded.is_none() {
                    loaded = self.load_as::<V, f32, true>(source, out);
                }
                if usize::BITS == 64 && loaded.is_none() {
                    loaded = self.load_as::<V, f64, false>(source, out);
                }
                if usize::BITS == 64 && loaded.is_none() {
                    loaded = self.load_as::<V, f32, false>(source, out);
                }
            },
        );
        if loaded.is_some() { V::ALL } else { self.load_slowly(field, V::WIDTH, V::as_scalars(out.as_flattened_mut())) }
    }

    /// Loads the nodes, and returns the lanes that a filter may judge: those that could be read, and are no shells.
    #[inline(always)]
    pub fn load_nodes<V: Loadable>(&self, dimension: usize, nodes: &mut [Vector<V>]) -> u32 {
        let usable = self.load(None, nodes);
        if dimension == self.mesh.layout.dimension {
            return usable;
        }
        let mut rise = V::constant(0.0);
        let level = nodes.first().map_or(V::constant(0.0), |node| node[2]);
        for node in nodes {
            rise = rise + (node[2] - level).magnitude();
        }
        usable & rise.below(V::constant(1.0)) & !V::constant(0.0).below(rise)
    }
}
