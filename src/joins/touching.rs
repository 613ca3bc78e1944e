//! Free faces that touch: those that coincide, and those on which a node hangs.
//!
//! A node hangs only within one body, which is a set of elements linked by their nodes. Two bodies whose meshes do not
//! match are in contact. The findings count the coarse faces that finer ones lie on. A node that hangs on an edge or by
//! itself is reported afterwards, unless one of those faces explains it.

use super::answers::{Finding, Join};
use super::member::{Member, MemberReader};
use super::state::{Joiner, TAKES_PART};
use super::walls::Chart;
use crate::Error;
use crate::locator::boxes::Aabb;
use crate::math::sets::{join, root};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Slice};

const NEWTON_STEPS: usize = 8;
/// In place of a host.
const NO_HOST: u32 = u32::MAX;
const EXPLAINED: u32 = u32::MAX - 1;

pub struct Touches<'a> {
    /// Disjoint sets of the nodes.
    bodies: &'a mut [u32],
    /// For each node: an element that it hangs on, times 8 plus the side; and one that has it.
    hosts: &'a mut [[u32; 2]],
    /// For each element, a bit for each side that has been reported.
    reported_sides: &'a mut [u8],
}

fn each_bit(bits: u8) -> impl Iterator<Item = usize> {
    (0..8).filter(move |place| bits >> place & 1 == 1)
}

fn are_within(reach: f64, a: Vector<f64>, b: Vector<f64>) -> bool {
    vector::norm_max(vector::sub(a, b)) <= reach
}

/// A bit for each side of an element that a point lies on.
#[inline(never)]
fn sides_under(member: &Member, point: Vector<f64>, reach: f64) -> u8 {
    let (element, mut xi) = (member.geometry(), member.domain().centre());
    if let Some(index) = element.nodes.iter().position(|&node| are_within(reach, node, point)) {
        return member.sides_of_nodes.read(index);
    }
    for _ in 0..NEWTON_STEPS {
        let Some(chart) = Chart::at(&element, xi, point).filter(|_| member.walls.depth(xi) > -1.0) else { break };
        let step = chart.pull_back(chart.gap);
        xi = vector::add(xi, step);
        if vector::norm_max(step) < 1e-4 {
            let mut distances = member.walls.0.iter().map(|wall| chart.distance_beyond(wall, xi)).enumerate();
            let sides = distances.try_fold(0, |sides, (side, beyond)| {
                (beyond <= reach).then(|| sides | u8::from(beyond >= -reach) << side)
            });
            return sides.filter(|_| vector::dot(chart.gap, chart.normal).abs() <= reach).unwrap_or(0);
        }
    }
    0
}

/// Whether each corner of one side lies at a corner of another.
#[inline(never)]
fn corners_meet((a, own): (&Member, usize), (b, other): (&Member, usize), reach: f64) -> bool {
    let is_met = |point| b.corners_of_side(other).any(|index| are_within(reach, b.element.nodes.read(index), point));
    a.corners_of_side(own).all(|index| is_met(a.element.nodes.read(index)))
}

/// Looks for free sides of two elements that coincide. The lower comes first. Nodes within `reach` lie at one place.
#[inline(never)]
pub fn seek_unmerged(joiner: &mut Joiner, a: &Member, b: &Member, reach: f64) {
    for own in each_bit(joiner.free_sides.read(a.index)) {
        for other in each_bit(joiner.free_sides.read(b.index)) {
            if !corners_meet((a, own), (b, other), reach) || !corners_meet((b, other), (a, own), reach) {
                continue;
            }
            let [first, second] = [(a, own), (b, other)].map(|(member, side)| {
                (
                    member.face(side).map(|face| face.key()),
                    member.sides_of_nodes.iter().filter(|&sides| sides >> side & 1 == 1).count(),
                )
            });
            // On the same corners, a face with more nodes than the other hangs on it.
            let differs = first.0 != second.0 || first.1 == second.1;
            let is_straight = a.kind().order() == 1 && b.kind().order() == 1;
            if differs && (is_straight || are_within(reach, a.middle_of_side(own), b.middle_of_side(other))) {
                joiner.report(a.witness(Finding::Unmerged, b.index, Some(own)));
            }
        }
    }
}

impl<'a> Touches<'a> {
    pub fn doubles(nodes: u64, elements: u64) -> u64 {
        nodes.div_ceil(2) + nodes + elements.div_ceil(8)
    }

    #[inline(never)]
    pub fn new(joiner: &Joiner, reader: &mut MemberReader, arena: &mut Arena<'a>) -> Result<Self, Error> {
        let (nodes, elements) = (joiner.mesh.layout.node_count, joiner.flags.len());
        let touches =
            Self { bodies: arena.take(nodes)?, hosts: arena.take(nodes)?, reported_sides: arena.zeroed(elements)? };
        touches.bodies.iter_mut().zip(0..).for_each(|(parent, node)| *parent = node);
        touches.hosts.fill([NO_HOST; 2]);
        for element in (0..elements).filter(|&element| joiner.has(element, TAKES_PART)) {
            let corners = reader.read(element)?.0.corners;
            corners.iter().for_each(|&corner| join(touches.bodies, corners[0], corner));
        }
        Ok(touches)
    }

    /// Reports a side the first time that a node hangs on it.
    #[inline(never)]
    fn report(&mut self, joiner: &mut Joiner, (host, side): (&Member, usize), owner: usize, node: usize) {
        if self.reported_sides.read(host.index) >> side & 1 == 0 {
            self.reported_sides.update(host.index, |sides| sides | 1 << side);
            joiner.report(Join {
                node: Some(node),
                point: joiner.mesh.point(node),
                ..host.witness(Finding::Hanging, owner, Some(side))
            });
        }
    }

    /// Looks for nodes of a guest's free sides inside a host's.
    #[inline(never)]
    pub fn seek_hanging(&mut self, joiner: &mut Joiner, host: &Member, guest: &Member, reach: f64) {
        if root(self.bodies, host.corners[0]) != root(self.bodies, guest.corners[0]) {
            return;
        }
        let (host_sides, guest_sides) = (joiner.free_sides.read(host.index), joiner.free_sides.read(guest.index));
        // A curved element may bulge past its nodes.
        let aabb =
            Aabb::around(&*host.element.nodes).grown(if host.kind().order() > 1 { 0.25 } else { 0.0 }).widened(reach);
        for (index, &point) in guest.element.nodes.iter().enumerate() {
            let own_sides = guest.sides_of_nodes.read(index) & guest_sides;
            if own_sides == 0
                || !aabb.holds(point)
                || host.element.nodes.iter().any(|&node| are_within(reach, node, point))
            {
                continue;
            }
            let (node, under) = (guest.number(index), sides_under(host, point, reach) & host_sides);
            if under != 0 && self.hosts.read(node)[0] == NO_HOST {
                self.hosts.write(node, [(host.index << 3) as u32 | under.trailing_zeros(), guest.index as u32]);
            }
            for own in each_bit(own_sides).filter(|_| under != 0) {
                let corners = guest.corners_of_side(own).map(|corner| guest.element.nodes.read(corner));
                for side in each_bit(corners.fold(under, |sides, corner| sides & sides_under(host, corner, reach))) {
                    // The host's own nodes there hang on the finer faces in their turn.
                    let on_side =
                        (0..host.sides_of_nodes.len()).filter(|&k| host.sides_of_nodes.read(k) >> side & 1 == 1);
                    on_side
                        .map(|k| host.number(k))
                        .chain([node])
                        .for_each(|node| self.hosts.write(node, [EXPLAINED; 2]));
                    self.report(joiner, (host, side), guest.index, node);
                }
            }
        }
    }

    /// Reports the hanging nodes that no face explains.
    #[inline(never)]
    pub fn finish(mut self, joiner: &mut Joiner, reader: &mut MemberReader) -> Result<(), Error> {
        for node in 0..self.hosts.len() {
            if let [place @ ..EXPLAINED, owner] = self.hosts.read(node) {
                self.report(joiner, (&reader.read(place as usize >> 3)?.0, place as usize & 7), owner as usize, node);
            }
        }
        Ok(())
    }
}
