//! A point that lies well inside two elements.
//!
//! Near a reference point of each, both maps are taken as affine. The walls of both are then planes in the first one's
//! reference space, and a point behind them all is sought by stepping onto whichever it is farthest beyond (Agmon 1954).
//! That is repeated from where it ends. Only inverting the point in each element proves anything.

use super::member::Member;
use super::walls::{Chart, Wall};
use crate::inverse::location::{Effort, Location};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Slice};
use crate::{Error, Options};
use arrayvec::ArrayVec;

/// Well inside is this share of an element's width from each of its sides. Two meshes of one curved surface, as in
/// contact, cut into each other by less.
pub const DEPTH: f64 = 0.02;
/// The search aims deeper, since it may only creep up on its aim.
const AIM: f64 = 1.1 * DEPTH;
const ROUNDS: usize = 6;
const STEPS: usize = 32;

/// A move after which the walls are all behind, and whether it got there.
#[inline(never)]
fn step_behind(walls: &[Wall]) -> (Vector<f64>, bool) {
    let mut shift = vector::zero();
    for _ in 0..STEPS {
        let mut farthest = (0.0, vector::zero());
        for wall in walls.iter().filter(|wall| wall.height(shift) > -0.5 * (DEPTH + AIM)) {
            let (excess, square) = (wall.height(shift) + AIM, vector::dot(wall.normal, wall.normal));
            if excess * excess > farthest.0 * square {
                farthest = (excess * excess / square, vector::scale(wall.normal, excess / square));
            }
        }
        if farthest.0 == 0.0 {
            return (shift, true);
        }
        shift = vector::sub(shift, farthest.1);
    }
    (shift, false)
}

#[inline(never)]
fn likely_point(a: &Member, b: &Member) -> Option<Vector<f64>> {
    let (first, second) = (a.geometry(), b.geometry());
    let origin = first.nodes.read(0);
    let (mut xi, mut eta) = (a.domain().centre(), b.domain().centre());
    // The flatter the two are, the sooner a failure is believed.
    let mut chances = if a.kind().order().max(b.kind().order()) > 1 { 3 } else { 2 };
    for _ in 0..ROUNDS {
        let image = first.basis.image(first.nodes, origin, xi);
        let chart = Chart::at(&second, eta, vector::add(origin, image.residual))?;
        let newton_step = chart.pull_back(chart.gap);
        eta = vector::add(eta, newton_step);
        let columns = each!(axis => if axis < a.kind().dimension() { chart.pull_back(image.columns[axis]) } else { vector::zero() });
        let mut walls = ArrayVec::<Wall, 12>::new();
        for wall in &a.walls.0 {
            _ = walls.try_push(Wall { offset: wall.height(xi), ..*wall });
        }
        for wall in &b.walls.0 {
            _ = walls.try_push(Wall { normal: vector::apply(3, &columns, wall.normal), offset: wall.height(eta) });
        }
        let (shift, is_behind) = step_behind(&walls);
        xi = vector::add(xi, shift);
        eta = vector::add(eta, vector::combine(&columns, shift));
        if is_behind && vector::norm_max(shift) + vector::norm_max(newton_step) < 0.1 * DEPTH {
            break;
        }
        chances -= usize::from(!is_behind);
        (chances > 0 && a.walls.depth(xi).min(b.walls.depth(eta)) > -0.25).then_some(())?;
    }
    Some(a.point_at(xi))
}

#[inline(never)]
fn holds_deeply(member: &Member, point: Vector<f64>, options: &Options, arena: Arena) -> Result<bool, Error> {
    let location = member.geometry().invert(&point, Effort::Complete, options, arena)?;
    Ok(matches!(location, Location::Inside(xi) if member.walls.depth(xi) >= DEPTH))
}

pub fn common_point(
    [a, b]: [&Member; 2],
    options: &Options,
    [first, second]: [Arena; 2],
) -> Result<Option<Vector<f64>>, Error> {
    let Some(point) = likely_point(a, b) else { return Ok(None) };
    Ok((holds_deeply(a, point, options, first)? && holds_deeply(b, point, options, second)?).then_some(point))
}
