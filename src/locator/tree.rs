//! The tree's bytes.
//!
//! A node keeps its own box in f64 and its children's as 16-bit fractions of it, so precision follows the grading.
//! Boxes and queries go through the same monotone function, so its rounding cannot put a point outside its box. Each
//! end is moved out by one fraction, which covers the usual tolerances.

use super::boxes::Aabb;
use crate::Simd;
use crate::math::lanes::shorts::boxes_that_meet;
use crate::math::vector::Vector;
use crate::math::{Batch, Doubles, Float, Lanes, Row, SimdKernel, copy, prefetch};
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

/// Where coordinates lie along the sides of a box, in fractions. It rounds alike in any lanes.
#[inline(always)]
fn fraction<V: Doubles>([low, high]: [V; 2], x: V) -> V {
    let half = V::splat(0.5);
    let side = half * high - half * low;
    let offset = (half * x - half * low).clamped(V::splat(-4096.0) * side, V::splat(4096.0) * side);
    offset * (V::splat(1.0) / side.greater(V::splat(f64::MIN_POSITIVE))) * V::splat(STEPS)
}

/// Fractions rounded, plus `OFFSET`. They are positive and under `ABSENT`.
#[inline(always)]
fn quantised<V: Doubles, const LEN: usize>(fractions: V) -> [u16; LEN] {
    // The sum has the whole number in its lowest bits.
    let sums = fractions.clamped(V::splat(-2.0), V::splat(STEPS + 2.0)) + V::splat(f64::pow2(52) + OFFSET);
    let mut whole = [0; LEN];
    whole.iter_mut().zip(sums.store()).for_each(|(whole, sum)| *whole = sum.to_bits() as u16);
    whole
}

impl Node<'_> {
    /// Encodes up to eight boxes, and for a leaf their elements.
    #[inline(never)]
    pub fn encode(children: &[(Aabb, u32)], bytes: &mut [u8; NODE_BYTES]) {
        Simd::Widest.run(Encode(children, bytes));
    }

    #[inline(always)]
    fn encode_in<V: Doubles>(children: &[(Aabb, u32)], bytes: &mut [u8; NODE_BYTES]) {
        let (mut low, mut high) = (V::from_array(&Aabb::EMPTY.low), V::from_array(&Aabb::EMPTY.high));
        for (aabb, _) in children {
            (low, high) = (low.lesser(V::from_array(&aabb.low)), high.greater(V::from_array(&aabb.high)));
        }
        // An absent child has its ends the wrong way round, beyond any query.
        let mut ends = [[[ABSENT.to_le_bytes(); FAN]; 3], [[[0; 2]; FAN]; 3]];
        let mut elements = [0; FAN];
        for (k, (aabb, element)) in (0..FAN).zip(children) {
            elements[k] = *element;
            let corners = [(&aabb.low, -1), (&aabb.high, 1)];
            for (ends, (corner, outward)) in ends.iter_mut().zip(corners).filter(|_| !aabb.is_empty()) {
                let own: [u16; 3] = quantised(fraction([low, high], V::from_array(corner)));
                (0..3).for_each(|axis| ends[axis][k] = own[axis].wrapping_add_signed(outward).to_le_bytes());
            }
        }
        let (own, rest) = bytes.split_at_mut(CHILDREN_AT);
        let (boxes, numbers) = rest.split_at_mut(ELEMENTS_AT - CHILDREN_AT);
        copy(own, bytemuck::bytes_of(&[low.to_array::<3>(), high.to_array()]));
        copy(boxes, bytemuck::bytes_of(&ends));
        copy(numbers, bytemuck::bytes_of(&elements));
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
    fn end(&self, side: usize, axis: usize, child: usize) -> u16 {
        u16::from_le_bytes(self.bytes(CHILDREN_AT + 2 * ((3 * side + axis) * FAN + child)))
    }

    /// A point in fractions of its own box, with x, y and z in the lanes.
    #[inline(always)]
    fn fractions<V: Doubles>(&self, point: V) -> V {
        let Aabb { low, high } = &self.frame();
        fraction([V::from_array(low), V::from_array(high)], point)
    }

    /// One bit for each child whose box, grown by less than a fraction, holds the point.
    #[inline(always)]
    pub fn children_at<V: Doubles>(&self, point: V) -> u32 {
        let fractions = self.fractions(point);
        self.children_between(fractions, fractions)
    }

    /// The same for boxes grown by `pad` fractions.
    #[inline(never)]
    pub fn children_around(&self, point: &Vector<f64>, pad: f64) -> u32 {
        let point = <f64 as Batch>::Four::from_array(point);
        if pad < 0.5 {
            return self.children_at(point);
        }
        let (fractions, pad) = (self.fractions(point), Lanes::splat(pad));
        self.children_between(fractions - pad, fractions + pad)
    }

    /// The same for the boxes that come within a radius of it, and some others.
    #[inline(always)]
    pub fn children_within<V: Doubles>(&self, point: V, radius: f64) -> u32 {
        self.children_meeting([point - V::splat(radius), point + V::splat(radius)])
    }

    /// The same for the boxes that meet another.
    #[inline(always)]
    pub fn children_meeting<V: Doubles>(&self, [low, high]: [V; 2]) -> u32 {
        self.children_between(self.fractions(low), self.fractions(high))
    }

    /// The same for the boxes that meet one whose ends are given as fractions.
    #[inline(always)]
    fn children_between<V: Doubles>(&self, least: V, most: V) -> u32 {
        let boxes = bytemuck::try_from_bytes(&self.0[CHILDREN_AT..ELEMENTS_AT]).unwrap_or(&[[[0; 16]; 3]; 2]);
        boxes_that_meet(boxes, [quantised(least), quantised(most)])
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
        // With the ends' own, two fractions cover their rounding. The padding of an element's box covers the rest.
        const SLACK: f64 = 1.0;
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

struct Encode<'a>(&'a [(Aabb, u32)], &'a mut [u8; NODE_BYTES]);

impl SimdKernel for Encode<'_> {
    type Output = ();
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) {
        Node::encode_in::<V::Four>(self.0, self.1);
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
    pub fn level(&self, level: usize) -> &'a [[u8; NODE_BYTES]] {
        self.nodes.get(self.levels.starts.at(level)..self.levels.starts.at(level + 1)).unwrap_or_default()
    }

    #[inline(always)]
    pub fn node(&self, level: usize, index: usize) -> Option<Node<'a>> {
        self.nodes.get(self.levels.starts.at(level).wrapping_add(index)).map(Node)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::Random;

    #[test]
    fn a_point_meets_a_child_within_a_fraction_of_it_and_none_beyond_three() {
        let mut random = Random(173);
        let whole = Aabb { low: [0.0; 3], high: [STEPS; 3] };
        for trial in 0..2000 {
            // The ends lie a hair from where their rounding changes, on either side of it.
            let mut end = |least: usize| (least + random.below(10_000)) as f64 + 0.5 + random.within(1e-6);
            let own = Aabb { low: [0; 3].map(|_| end(10)), high: [0; 3].map(|_| end(15_000)) };
            let mut bytes = [0; NODE_BYTES];
            Node::encode(&[(whole, 0), (own, 1)], &mut bytes);
            for (beyond, children) in [(0.0, 0b11), (1e-5, 0b11), (0.99, 0b11), (3.0, 0b01)] {
                let (mut point, axis) = ([12_000.0; 3], trial % 3);
                point[axis] = if trial % 2 == 0 { own.low[axis] - beyond } else { own.high[axis] + beyond };
                assert_eq!(Node(&bytes).children_at(<f64 as Batch>::Four::from_array(&point)), children, "{point:?}");
            }
        }
    }
}
