//! The tree's bytes.
//!
//! A node keeps its own box in f64 and its children's as 16-bit fractions of it, so precision follows the grading.
//! Boxes and queries go through the same monotone function, so its rounding cannot put a point outside its box.

use super::boxes::Aabb;
use crate::math::vector::Vector;
use crate::math::{Float, Lanes, Row, prefetch, unroll};
use core::array::from_fn;

pub const FAN: usize = 8;
/// Enough for 2^31 elements.
pub const MAX_LEVELS: usize = 11;
pub const NODE_BYTES: usize = 176;
/// A side in fractions. They fit 15 bits, with room for a query beyond the box.
pub const STEPS: f64 = 30_000.0;
const OFFSET: f64 = 3.0;
const ABSENT: u16 = 0x7fff;

const CHILDREN_AT: usize = 48;
const ELEMENTS_AT: usize = 144;

#[derive(Clone, Copy)]
pub struct Node<'a>(pub &'a [u8; NODE_BYTES]);

/// Where a coordinate lies along a side of a box, in fractions.
#[inline(always)]
fn fraction(frame: &Aabb, axis: usize, x: f64) -> f64 {
    let side = frame.half_sides().at(axis);
    let offset = (0.5 * x - 0.5 * frame.low.at(axis)).clamped(-4096.0 * side, 4096.0 * side);
    offset * (1.0 / side.greater(f64::MIN_POSITIVE)) * STEPS
}

#[inline(always)]
fn fractions(frame: &Aabb, point: Vector<f64>) -> Vector<f64> {
    each!(axis => fraction(frame, axis, point[axis]))
}

/// A fraction rounded, plus `OFFSET`. It is positive and under `ABSENT`.
#[inline(always)]
fn quantise(fraction: f64) -> u16 {
    // The sum has the whole number in its lowest bits.
    (fraction.clamped(-2.0, STEPS + 2.0) + (f64::pow2(52) + OFFSET)).to_bits() as u16
}

#[inline(always)]
fn quantised(frame: &Aabb, axis: usize, coordinates: &[f64; FAN]) -> [u16; FAN] {
    let mut ends = [0; FAN];
    ends.iter_mut().zip(coordinates).for_each(|(end, &x)| *end = quantise(fraction(frame, axis, x)));
    ends
}

impl Node<'_> {
    /// Encodes up to eight boxes, and for a leaf their elements.
    pub fn encode(children: &[(Aabb, u32)]) -> [u8; NODE_BYTES] {
        let frame = children.iter().fold(Aabb::EMPTY, |all, child| all.union(child.0));
        let mut corners = [[[0.0; FAN]; 3]; 2];
        let mut elements = [0; FAN];
        let mut present = 0;
        for (k, (aabb, element)) in (0..FAN).zip(children) {
            unroll!(axis < 3 => { (corners[0][axis % 3][k], corners[1][axis % 3][k]) = (aabb.low.at(axis), aabb.high.at(axis)); });
            (elements[k], present) = (*element, present | u32::from(!aabb.is_empty()) << k);
        }
        let mut ends = [
            each!(axis => quantised(&frame, axis, &corners[0][axis])),
            each!(axis => quantised(&frame, axis, &corners[1][axis])),
        ];
        // An absent child has its ends the wrong way round, beyond any query.
        for k in (0..FAN).filter(|k| present >> k & 1 == 0) {
            (0..3).for_each(|axis| (ends[0][axis][k], ends[1][axis][k]) = (ABSENT, 0));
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
            .for_each(|(out, x)| *out = x.to_le_bytes());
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

    /// The low (0) or high (1) ends of the boxes along an axis, from one child on.
    #[inline(always)]
    fn ends<const BYTES: usize>(&self, side: usize, axis: usize, child: usize) -> [u8; BYTES] {
        self.bytes(CHILDREN_AT + 2 * ((3 * side + axis) * FAN + child))
    }

    #[inline(always)]
    fn end(&self, side: usize, axis: usize, child: usize) -> u16 {
        u16::from_le_bytes(self.ends(side, axis, child))
    }

    /// One bit for each child whose box, grown by `pad` fractions, holds the point.
    #[inline(always)]
    pub fn children_around(&self, point: Vector<f64>, pad: f64) -> u32 {
        let fractions = fractions(&self.frame(), point);
        self.children_between([-pad, pad].map(|pad| fractions.map(|fraction| fraction + pad)))
    }

    /// The same for the boxes that come within a radius of it, and some others.
    #[inline(always)]
    pub fn children_within(&self, point: Vector<f64>, radius: f64) -> u32 {
        self.children_between([-radius, radius].map(|by| fractions(&self.frame(), point.map(|x| x + by))))
    }

    /// The same for the boxes that meet one whose ends are given as fractions.
    #[inline(always)]
    fn children_between(&self, ends: [Vector<f64>; 2]) -> u32 {
        // Four children share a word. A top bit survives a subtraction if the rest need not borrow it.
        const ONES: u64 = 0x0001_0001_0001_0001;
        const TOPS: u64 = ONES << 15;
        let mut inside = [TOPS; 2];
        unroll!(axis < 3 => {
            let [least, most] = ends.map(|end| u64::from(quantise(end.at(axis))) * ONES);
            for (inside, first) in inside.iter_mut().zip([0, 4]) {
                let [lows, highs] = [0, 1].map(|side| u64::from_le_bytes(self.ends(side, axis, first)));
                *inside &= (most | TOPS).wrapping_sub(lows) & (highs | TOPS).wrapping_sub(least);
            }
        });
        // The product gathers the eight bits into one byte.
        ((inside[0] >> 15 | inside[1] >> 11).wrapping_mul(0x0001_0002_0004_0008) >> 48) as u32
    }

    #[inline(always)]
    pub fn element(&self, child: usize) -> usize {
        u32::from_ne_bytes(self.bytes(ELEMENTS_AT + 4 * child)) as usize
    }

    /// A leaf's elements. The last leaf has zeros after its own.
    #[inline(always)]
    pub fn elements(&self) -> [usize; FAN] {
        from_fn(|child| self.element(child))
    }

    /// For each child, a lower bound of the square of its distance from a point, with lengths multiplied by
    /// `per_unit`. An absent child gets infinity.
    #[inline(always)]
    pub fn squared_distances(&self, point: Vector<f64>, per_unit: f64) -> [f64; FAN] {
        // Two fractions cover the rounding of the ends, and the padding of an element's box covers the rest.
        const SLACK: f64 = 2.0;
        let frame = self.frame();
        let mut squares = [0.0; FAN];
        for (axis, side) in frame.half_sides().into_iter().enumerate() {
            let step = side * per_unit * (2.0 / STEPS);
            let offset = (0.5 * point[axis] - 0.5 * frame.low[axis]) * per_unit * 2.0;
            for (child, square) in squares.iter_mut().enumerate() {
                let end = |side: usize, slack: f64| (f64::from(self.end(side, axis, child)) - OFFSET + slack) * step;
                let gap = (end(0, -SLACK) - offset).greater(offset - end(1, SLACK)).greater(0.0);
                *square += gap * gap;
            }
        }
        from_fn(|child| if self.end(0, 0, child) <= self.end(1, 0, child) { squares[child] } else { f64::INFINITY })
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
        let mut levels = Self { starts: [0; MAX_LEVELS + 1], count: 0 };
        let mut width = elements;
        while levels.count < MAX_LEVELS && width > usize::from(levels.count > 0) {
            width = width.div_ceil(FAN);
            *levels.starts.at_mut(levels.count + 1) = levels.node_count() + width;
            levels.count += 1;
        }
        levels
    }

    /// A bound on their nodes that takes no loop: each level rounds up by less than one.
    pub fn most_nodes(elements: usize) -> usize {
        elements / (FAN - 1) + (elements.checked_ilog2().unwrap_or(0) / FAN.ilog2()) as usize + 1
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

impl<'a> Tree<'a> {
    #[inline]
    pub fn new(indexed: usize, bytes: &'a [u8]) -> Self {
        let levels = Levels::of(indexed);
        Self { nodes: bytes.get(..levels.node_count() * NODE_BYTES).unwrap_or_default().as_chunks().0, levels }
    }

    /// `None` if no element is in the tree.
    #[inline]
    pub fn root(&self) -> Option<Node<'a>> {
        self.node(self.levels.count.checked_sub(1)?, 0)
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
