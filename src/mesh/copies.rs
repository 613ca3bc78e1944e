//! Finding the copies of each node in a mesh that is stored element by element.
//!
//! Such a solver computes each element's nodes on their own, so copies agree only to rounding. Two nodes are one if
//! they lie within the reach of both. They are sorted by their height along a direction that no mesh lines up with, and
//! each is compared with those just below it.

use super::reader::{MeshElement, Reader};
use super::view::Mesh;
use crate::Error;
use crate::element::workspace::Need;
use crate::math::sets::{join, root, sort};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float, Lanes, Slice};

pub const DOUBLES_A_NODE: u64 = 5;

/// A node's reach, as a fraction of the least gap between the nodes of its element.
const REACH: f64 = 1e-4;
/// Its components add up to under 1, so no height overflows.
const UP: Vector<f64> = [0.271_828_182_8, 0.314_159_265_3, 0.353_553_390_5];

/// A whole number that rises with a height.
fn rank(height: f64) -> u64 {
    if height.is_sign_negative() { !height.to_bits() } else { height.to_bits() | 1 << 63 }
}

/// How near two nodes must be to lie at one place, as one of their elements has it. It covers the rounding of the
/// coordinates too, but never comes near the gap.
#[inline(never)]
pub fn reach_in(element: &MeshElement, mesh: &Mesh) -> f64 {
    let geometry = element.geometry();
    let frames = geometry.domain().frames().iter().enumerate();
    let edges =
        frames.flat_map(|(from, frame)| frame.iter().take(geometry.kind.dimension()).map(move |&to| [from, to.into()]));
    let lengths = edges.map(|[from, to]| vector::norm_max(vector::sub(geometry.corner(to), geometry.corner(from))));
    let order = geometry.kind.order() as f64;
    let gap = lengths.filter(|&length| length > 0.0).fold(f64::MAX, f64::lesser) / (order * order);
    let unit = if mesh.layout.coordinates.is_single() { f32::UNIT.into() } else { f64::UNIT };
    let rounding = 8.0 * unit * vector::norm_max(geometry.corner(0));
    if gap < f64::MAX / (order * order) { (REACH * gap + rounding).lesser(0.125 * gap) } else { 0.0 }
}

/// Writes the lowest-numbered copy of each node. It tells `goes_on` of its work, and gives up if that says no.
#[inline(never)]
pub fn find_leaders(
    mesh: &Mesh,
    leaders: &mut [u32],
    goes_on: &mut dyn FnMut(usize) -> bool,
    mut arena: Arena,
) -> Result<(), Error> {
    leaders.iter_mut().zip(0..).for_each(|(leader, node)| *leader = node);
    let mut reader = Reader::new(mesh, arena.take(mesh.workspace_size())?);
    let reaches = arena.take::<f64>(leaders.len())?;
    reaches.fill(-1.0);
    for element in mesh.elements() {
        let element = match mesh.entry(element).and_then(|entry| reader.read(entry, Need::Nodes)) {
            Err(error) if error.leaves_element_out() => continue,
            read => read?.0,
        };
        let reach = reach_in(&element, mesh);
        let finite = element.numbers.iter().zip(&*element.nodes).filter(|(_, node)| node.iter().all(|x| x.finite()));
        finite.for_each(|(&number, _)| reaches.write(number, reach));
        if !goes_on(4 * element.numbers.len()) {
            return Ok(());
        }
    }
    let sorted = arena.take::<[u64; 2]>(leaders.len())?;
    let mut count = 0;
    for node in (0..leaders.len()).filter(|&node| reaches.read(node) >= 0.0) {
        sorted.write(count, [rank(vector::dot(mesh.point(node), UP)), node as u64]);
        count += 1;
    }
    let sorted = sorted.part_mut(0, count);
    sort(sorted, arena.take(count)?, |[rank, _]| rank);
    for (place, node) in sorted.iter().map(|&[_, node]| node as usize).enumerate() {
        let point = mesh.point(node);
        let reach = reaches.read(node);
        let lowest = rank(vector::dot(point, UP) - reach);
        for &[_, other] in sorted.part(0, place).iter().rev().take_while(|[rank, _]| *rank >= lowest) {
            if !goes_on(4) {
                return Ok(());
            }
            let other = other as usize;
            if vector::norm_max(vector::sub(mesh.point(other), point)) <= reach.lesser(reaches.read(other)) {
                join(leaders, node, other);
                break;
            }
        }
    }
    for node in 0..leaders.len() {
        let leader = root(leaders, node);
        leaders.write(node, leader as u32);
    }
    Ok(())
}
