//! What the search for joins keeps for each element, and where its findings go.

use super::answers::{Join, JoinCounts};
use super::matching::MOST_SIDES;
use super::member::Member;
use super::walls::Chart;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes, Slice};
use crate::{Mesh, Options};

/// The flags of an element. This one says that it is neither skipped nor has bad input.
pub const TAKES_PART: u8 = 1;
pub const VALID: u8 = 2;
/// It is to be held against the elements round it, or has been.
pub const SUSPECT: u8 = 4;
pub const SEARCHED: u8 = 8;

pub struct Joiner<'a> {
    pub mesh: &'a Mesh<'a>,
    pub options: &'a Options,
    pub flags: &'a mut [u8],
    /// A bit for each side that no other element has.
    pub free_sides: &'a mut [u8],
    /// For each side that is shared, a number from 1 that is the same for all who share it.
    pub shared_faces: &'a mut [[u32; MOST_SIDES]],
    /// The lowest-numbered element with the same nodes.
    pub originals: &'a mut [u32],
    pub counts: JoinCounts,
    pub listener: &'a mut dyn FnMut(Join),
}

/// Shells lie in one plane if they leave it by less than this share of their size.
const FLATNESS: f64 = 2e-4;

impl Joiner<'_> {
    pub fn has(&self, element: usize, flag: u8) -> bool {
        self.flags.read(element) & flag != 0
    }

    pub fn mark(&mut self, element: usize, flag: u8) {
        self.flags.update(element, |flags| flags | flag);
    }

    #[inline(never)]
    pub fn report(&mut self, join: Join) {
        self.counts.add(join.finding);
        (self.listener)(join);
    }

    pub fn are_copies(&self, a: usize, b: usize) -> bool {
        self.originals.read(a) == self.originals.read(b)
    }

    /// If two plane kinds lie in one plane, whether they face the same way. Solids always do.
    #[inline(never)]
    pub fn face_alike(&self, a: &Member, b: &Member) -> Option<bool> {
        if a.kind().dimension() == self.mesh.layout.dimension {
            return Some(true);
        }
        let origin = a.element.nodes.read(0);
        let normal = |member: &Member| Some(Chart::at(&member.geometry(), member.domain().centre(), origin)?.normal);
        let unit = if self.mesh.layout.coordinates.is_single() { f32::UNIT.into() } else { f64::UNIT };
        let rounding = 16.0 * unit * vector::norm_max(origin);
        let is_flat_along = |member: &Member, normal: Vector<f64>| {
            let nodes = &*member.element.nodes;
            let limit = FLATNESS * vector::norm_max(vector::farthest(nodes, nodes.read(0))) + rounding;
            nodes.iter().all(|&node| vector::dot(vector::sub(node, origin), normal).magnitude() <= limit)
        };
        let (first, second) = (normal(a)?, normal(b)?);
        // The normal of a sliver is in doubt, so either may serve.
        let is_flat = [first, second].into_iter().any(|normal| is_flat_along(a, normal) && is_flat_along(b, normal));
        is_flat.then(|| vector::dot(first, second) > 0.0)
    }
}
