//! An element, with what it takes to pass over most of those round it.

use super::member::Member;
use super::overlap::DEPTH;
use super::walls::Chart;
use crate::Mesh;
use crate::locator::boxes::Aabb;
use crate::math::vector::{self, Vector};
use crate::math::{Lanes, Row, Slice};
use crate::mesh::copies::reach_in;
use arrayvec::ArrayVec;

pub struct Placed<'a> {
    pub member: Member<'a>,
    pub aabb: Aabb,
    /// Nodes that are nearer than this lie at one place.
    pub reach: f64,
    /// For each side, the gradient of its wall's height at the centre. Its length is 1 over the element's width.
    slopes: ArrayVec<Vector<f64>, 6>,
}

impl<'a> Placed<'a> {
    #[inline(never)]
    pub fn new(member: Member<'a>, mesh: &Mesh) -> Self {
        let mut slopes = ArrayVec::new();
        if let Some(chart) = Chart::at(&member.geometry(), member.domain().centre(), member.element.nodes.read(0)) {
            member.walls.0.iter().for_each(|wall| _ = slopes.try_push(chart.slope(wall)));
        }
        // A thin element that lies askew may have no short edge.
        let reach = slopes
            .iter()
            .fold(reach_in(&member.element, mesh), |reach, &slope| reach.min(0.5 * DEPTH / vector::norm_1(slope)));
        Self { aabb: Aabb::around(&*member.element.nodes), reach, slopes, member }
    }

    /// A slope that rises toward the corner or the edge that the other has too.
    #[inline(never)]
    fn slope_toward(&self, other: &Self) -> Option<Vector<f64>> {
        let Member { corners, sides_of_nodes, element, .. } = &self.member;
        let all = (0..self.member.domain().corners().len()).filter(|&k| other.member.corners.contains(&corners.at(k)));
        let mut shared = all.map(|corner| self.member.kind().corner_index(corner));
        let first = shared.next()?;
        let last = shared.next_back().unwrap_or(first);
        let sides = sides_of_nodes.read(first) & sides_of_nodes.read(last);
        let slopes = self.slopes.iter().enumerate().filter(|(side, _)| sides >> side & 1 == 1);
        let mut slope = slopes.fold(vector::zero(), |sum, (_, &slope)| vector::add(sum, slope));
        if last != first {
            let edge = vector::direction(vector::sub(element.nodes.read(last), element.nodes.read(first)));
            slope = vector::sub(slope, vector::scale(edge, vector::dot(slope, edge)));
        }
        (slope != vector::zero()).then_some(slope)
    }

    /// Whether a plane across a slope has all but the skin of this element behind it, and the other's nodes beyond.
    #[inline(never)]
    fn is_parted_from(&self, other: &Self, slope: &Vector<f64>) -> bool {
        let nodes = &*self.member.element.nodes;
        let height = |&node: &Vector<f64>| vector::dot(*slope, vector::sub(node, nodes.read(0)));
        let level = nodes.iter().map(height).fold(0.0, f64::greater) - 0.5 * DEPTH;
        other.member.element.nodes.iter().all(|node| height(node) >= level)
    }

    #[inline(never)]
    fn faces_away_from(&self, other: &Self) -> bool {
        self.slope_toward(other).is_some_and(|slope| self.is_parted_from(other, &slope))
            || self.slopes.iter().any(|slope| self.is_parted_from(other, slope))
    }

    pub fn may_overlap(&self, other: &Self) -> bool {
        // The box of a straight element's deep points is smaller by at least this.
        let core = |own: &Self| own.aabb.grown(if own.member.kind().order() > 1 { 0.0 } else { -0.5 * DEPTH });
        core(self).meets(&core(other)) && !self.faces_away_from(other) && !other.faces_away_from(self)
    }
}
