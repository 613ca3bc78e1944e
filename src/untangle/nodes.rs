//! What the untangler keeps for each node, and where a node lies at each point of the work.

use super::answers::Freedom;
use crate::Mesh;
use crate::math::vector::{self, Vector};
use crate::math::{Slice, copy};

/// A node's flags hold its [`Freedom`] in their lowest two bits. This one says that it moves in the present attempt.
pub const LOOSE: u8 = 4;
/// The node belongs to a plane element, and keeps its z.
pub const PLANAR: u8 = 8;
/// The node belongs to an element that is left alone.
pub const PINNED: u8 = 16;
/// The node lies on the boundary, or between two regions.
pub const ON_SURFACE: u8 = 32;
/// The node has left its start in the present attempt.
pub const STIRRED: u8 = 64;
/// An attempt that failed for want of room left a position for the node.
pub const TRIED: u8 = 128;
pub const NO_SLOT: u32 = u32::MAX;

/// By their numbers.
pub const FREEDOMS: [Freedom; 4] = [Freedom::Fixed, Freedom::Free, Freedom::Reluctant, Freedom::Sliding];
/// The freedoms in the order in which they are let move.
pub const RESORTS: [Freedom; 3] = [Freedom::Free, Freedom::Sliding, Freedom::Reluctant];

/// Which positions of the nodes are meant.
#[derive(Clone, Copy)]
pub enum Pose<'a> {
    /// The caller's.
    Given,
    /// Those plus the motion, in f64.
    Moved,
    /// With the motion added to the caller's coordinates in their own type, and then any displacement.
    Stored,
    /// As moved, but for the nodes of the patch in hand, which are here by their slots.
    Trial(&'a [Vector<f64>]),
}

/// Where a node has copies, only their leader's entries count.
pub struct Nodes<'a> {
    pub mesh: &'a Mesh<'a>,
    pub flags: &'a mut [u8],
    /// A node's index in the patch in hand. Between patches it is scratch, which is left as `NO_SLOT`.
    pub slots: &'a mut [u32],
    /// The lowest-numbered copy of each node. It is empty unless the mesh is stored element by element.
    pub leaders: &'a [u32],
    pub motion: &'a mut [f64],
    /// The positions of the nodes that are [`TRIED`].
    pub tried: &'a mut [Vector<f64>],
}

pub fn freedom_of(flags: u8) -> Freedom {
    FREEDOMS[usize::from(flags & 3)]
}

impl Nodes<'_> {
    #[inline]
    pub fn leader(&self, node: usize) -> usize {
        self.leaders.get(node).map_or(node, |&leader| leader as usize)
    }

    pub fn freedom(&self, node: usize) -> Freedom {
        freedom_of(self.flags.read(node))
    }

    pub fn set_freedom(&mut self, node: usize, freedom: Freedom) {
        self.flags.update(node, |flags| flags & !3 | freedom as u8);
    }

    #[inline]
    pub fn has(&self, node: usize, flag: u8) -> bool {
        self.flags.read(node) & flag != 0
    }

    pub fn mark(&mut self, node: usize, flag: u8) {
        self.flags.update(node, |flags| flags | flag);
    }

    pub fn unmark(&mut self, node: usize, flag: u8) {
        self.flags.update(node, |flags| flags & !flag);
    }

    /// Whether it may move while these freedoms may.
    pub fn may_move(&self, node: usize, freedoms: &[Freedom]) -> bool {
        !self.has(node, PINNED) && freedoms.contains(&self.freedom(node))
    }

    #[inline]
    pub fn slot(&self, node: usize) -> Option<usize> {
        Some(self.slots.read(node)).filter(|&slot| slot != NO_SLOT).map(|slot| slot as usize)
    }

    #[inline]
    pub fn shift(&self, node: usize) -> Vector<f64> {
        let dimension = self.mesh.layout.dimension;
        vector::padded(self.motion.part(node * dimension, dimension))
    }

    pub fn set_shift(&mut self, node: usize, shift: Vector<f64>) {
        let dimension = self.mesh.layout.dimension;
        copy(self.motion.part_mut(node * dimension, dimension), &shift);
    }

    /// The node's coordinates without any displacement.
    fn coordinates(&self, node: usize) -> Vector<f64> {
        let mut own = [vector::zero()];
        Mesh::read_field(&self.mesh.layout.coordinates, self.mesh.layout.dimension, &[node], &mut own);
        own[0]
    }

    fn stored_coordinates(&self, node: usize, shift: Vector<f64>) -> Vector<f64> {
        vector::add(self.coordinates(node), shift).map(|x| self.mesh.layout.coordinates.rounded(x))
    }

    /// The motion that takes a node as near to a point as the caller's coordinates can hold it.
    pub fn shift_to(&self, node: usize, point: Vector<f64>) -> Vector<f64> {
        vector::sub(self.stored_coordinates(node, vector::sub(point, self.mesh.point(node))), self.coordinates(node))
    }

    /// Whether [`Pose::Stored`] can differ from [`Pose::Moved`].
    pub fn sums_may_differ(&self) -> bool {
        self.mesh.layout.coordinates.is_single() || self.mesh.layout.displacement.is_some()
    }

    #[inline(never)]
    fn stored_position(&self, node: usize) -> Vector<f64> {
        let stored = self.stored_coordinates(node, self.shift(self.leader(node)));
        let Some((field, factor)) = &self.mesh.layout.displacement else { return stored };
        let mut displacement = [vector::zero()];
        Mesh::read_field(field, self.mesh.layout.dimension, &[node], &mut displacement);
        vector::add(stored, vector::scale(displacement[0], *factor))
    }

    pub fn moved(&self, node: usize) -> Vector<f64> {
        vector::add(self.mesh.point(node), self.shift(node))
    }

    /// The position of a node, which may be a copy, from its given one.
    #[inline]
    pub fn position(&self, node: usize, given: Vector<f64>, pose: Pose) -> Vector<f64> {
        let leader = self.leader(node);
        match (pose, self.slot(leader)) {
            (Pose::Given, _) => given,
            (Pose::Stored, _) => self.stored_position(node),
            (Pose::Trial(positions), Some(slot)) => positions.read(slot),
            (Pose::Moved | Pose::Trial(_), _) => vector::add(given, self.shift(leader)),
        }
    }
}
