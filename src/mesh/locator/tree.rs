//! The tree's bytes. They are scratch: the layout may change in any release.
//!
//! A node keeps its own box in f64 and its children's as 16-bit fractions of it, so precision follows the grading.
//! Boxes and queries go through the same monotone function, so its rounding cannot put a point outside its box.

use super::boxes::Aabb;
use crate::math::vector::Vector;
use crate::math::{Lanes, Row, prefetch};
use crate::{Error, Mesh};
use core::array::from_fn;

pub const FAN: usize = 8;
/// Enough for 2^31 elements.
pub const MAX_LEVELS: usize = 11;
pub const HEADER_BYTES: usize = 64;
pub const NODE_BYTES: usize = 176;
const MAGIC: u64 = u64::from_be_bytes(*b"isoparL1");
/// A side in fractions. A query beyond the box has room up to the ends of an i16.
pub const STEPS: f64 = 30_000.0;

const CHILDREN_AT: usize = 48;
const ELEMENTS_AT: usize = 144;

#[derive(Clone, Copy)]
pub struct Node<'a>(pub &'a [u8; NODE_BYTES]);

/// Where a point lies along each side of a box, in fractions.
#[inline(always)]
pub fn fractions(frame: &Aabb, point: Vector<f64>) -> Vector<f64> {
    let sides = frame.half_sides();
    from_fn(|c| {
        let offset = (0.5 * point[c] - 0.5 * frame.low[c]).clamped(-4096.0 * sides[c], 4096.0 * sides[c]);
        offset / sides[c].greater(f64::MIN_POSITIVE) * STEPS
    })
}

#[inline(always)]
pub fn quantise(fraction: f64) -> i16 {
    fraction.clamped(-2.0, STEPS + 2.0) as i16
}

impl Node<'_> {
    /// Encodes up to eight boxes, and for a leaf their elements.
    pub fn encode(children: &[(Aabb, u32)]) -> [u8; NODE_BYTES] {
        let frame = children.iter().fold(Aabb::EMPTY, |all, child| all.union(child.0));
        // An absent child has its ends the wrong way round, beyond any query.
        let (mut ends, mut elements) = ([[[i16::MAX; FAN]; 3], [[i16::MIN; FAN]; 3]], [0; FAN]);
        for (k, &(aabb, element)) in (0..FAN).zip(children) {
            for (end, corner) in ends.iter_mut().zip([aabb.low, aabb.high]) {
                end.iter_mut().zip(fractions(&frame, corner)).for_each(|(row, fraction)| row[k] = quantise(fraction));
            }
            elements[k] = element;
        }
        let mut bytes = [0; NODE_BYTES];
        let (own, rest) = bytes.split_at_mut(CHILDREN_AT);
        let (boxes, numbers) = rest.split_at_mut(ELEMENTS_AT - CHILDREN_AT);
        own.as_chunks_mut()
            .0
            .iter_mut()
            .zip([frame.low, frame.high].as_flattened())
            .for_each(|(out, x)| *out = x.to_ne_bytes());
        boxes
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(ends.as_flattened().as_flattened())
            .for_each(|(out, x)| *out = x.to_ne_bytes());
        numbers.as_chunks_mut().0.iter_mut().zip(elements).for_each(|(out, x)| *out = x.to_ne_bytes());
        bytes
    }

    #[inline(always)]
    fn bytes<const N: usize>(&self, at: usize) -> [u8; N] {
        self.0.get(at..).and_then(<[u8]>::first_chunk).copied().unwrap_or([0; N])
    }

    #[inline(always)]
    pub fn frame(&self) -> Aabb {
        let corner = |at: usize| from_fn(|c| f64::from_ne_bytes(self.bytes(at + 8 * c)));
        Aabb { low: corner(0), high: corner(24) }
    }

    /// The low (0) or high (1) end of a child's box along an axis.
    #[inline(always)]
    pub fn end(&self, side: usize, axis: usize, child: usize) -> i16 {
        i16::from_ne_bytes(self.bytes(CHILDREN_AT + 2 * ((3 * side + axis) * FAN + child)))
    }

    #[inline(always)]
    pub fn element(&self, child: usize) -> usize {
        u32::from_ne_bytes(self.bytes(ELEMENTS_AT + 4 * child)) as usize
    }

    /// A box that holds a child's, or `None` if there is no such child.
    pub fn child_box(&self, child: usize) -> Option<Aabb> {
        let frame = self.frame();
        let step = frame.half_sides().map(|side| side / STEPS);
        // The slack of two fractions covers truncation, and the padding of the element's box covers rounding.
        let at = |side: usize, slack: f64| {
            from_fn(|c| 2.0 * (0.5 * frame.low[c] + (f64::from(self.end(side, c, child)) + slack) * step[c]))
        };
        (self.end(0, 0, child) <= self.end(1, 0, child)).then(|| Aabb { low: at(0, -2.0), high: at(1, 2.0) })
    }
}

/// Where each level starts among the nodes, the leaves first.
#[derive(Clone, Copy)]
pub struct Levels {
    pub starts: [usize; MAX_LEVELS + 1],
    pub count: usize,
}

impl Levels {
    pub fn of(elements: usize) -> Self {
        let (mut levels, mut width) = (Self { starts: [0; MAX_LEVELS + 1], count: 0 }, elements);
        while levels.count < MAX_LEVELS && width > usize::from(levels.count > 0) {
            width = width.div_ceil(FAN);
            *levels.starts.at_mut(levels.count + 1) = levels.node_count() + width;
            levels.count += 1;
        }
        levels
    }

    pub fn node_count(&self) -> usize {
        self.starts.at(self.count)
    }
}

#[derive(Clone, Copy)]
pub struct Tree<'a> {
    nodes: &'a [[u8; NODE_BYTES]],
    pub levels: Levels,
}

/// What marks a finished tree of `indexed` elements of this mesh.
pub fn header(mesh: &Mesh, indexed: usize) -> [u64; 4] {
    [MAGIC, mesh.layout.node_count as u64, mesh.layout.element_count as u64, indexed as u64]
}

impl<'a> Tree<'a> {
    /// The bytes that a finished tree takes, from its header alone.
    pub fn extent(mesh: &Mesh, workspace: &[u8]) -> Result<(usize, Levels), Error> {
        let words = workspace.as_chunks::<8>().0.first_chunk::<4>().ok_or(Error::NotBuilt)?.map(u64::from_ne_bytes);
        let indexed = words[3].min(mesh.layout.element_count as u64) as usize;
        let levels = Levels::of(indexed);
        if words == header(mesh, indexed) {
            Ok((HEADER_BYTES + levels.node_count() * NODE_BYTES, levels))
        } else {
            Err(Error::NotBuilt)
        }
    }

    pub fn open(mesh: &Mesh, workspace: &'a [u8]) -> Result<Self, Error> {
        let (bytes, levels) = Self::extent(mesh, workspace)?;
        Ok(Self { nodes: workspace.get(HEADER_BYTES..bytes).ok_or(Error::NotBuilt)?.as_chunks().0, levels })
    }

    #[inline(always)]
    pub fn prefetch(&self, level: usize, index: usize) {
        prefetch(
            self.nodes.as_flattened(),
            self.levels.starts.at(level).wrapping_add(index).wrapping_mul(NODE_BYTES),
            NODE_BYTES + 63,
        );
    }

    #[inline(always)]
    pub fn node(&self, level: usize, index: usize) -> Option<Node<'a>> {
        self.nodes.get(self.levels.starts.at(level).wrapping_add(index)).map(Node)
    }
}
