//! Lower bounds on the distance of a patch from zero that are sharper than its hull, so that a search need not split
//! every box down to the tolerance.

use super::descent::{Probe, controls};
use crate::math::bernstein::{self, Form, binomial, strides};
use crate::math::vector::{self, Vector, dot};
use crate::math::{Float, Lanes, Row, Slice};

/// Covers the rounding of the bounds themselves.
const SAFETY: f64 = 1.01;
/// A probe's value and tangents, and a difference of control points, err by this times the degree and the greatest
/// control point.
const ROUNDING: f64 = 64.0 * f64::UNIT;

/// Gives the index of each control point that has neighbours this many steps on along each axis.
#[inline(always)]
fn for_each_start([a, b, c, _]: [usize; 4], steps: [usize; 3], mut visit: impl FnMut(usize)) {
    for k in 0..c.saturating_sub(steps[2]) {
        for j in 0..b.saturating_sub(steps[1]) {
            (0..a.saturating_sub(steps[0])).for_each(|i| visit(i + a * (j + b * k)));
        }
    }
}

/// A lower bound of the squared distance, from a probe at a local minimum, or 0 if the patch bends too much.
///
/// Let r be the probe's value, Δ a step from it, and c_a a central tangent, with y_a = |c_a| Δ_a. The square rises by
/// 2 r·(x - r) + |x - r|². The first term is at least 2 g·y - λ |y|², where g is the slope and λ bounds the second
/// derivatives of r·x. In the second, x - r is a mean Jacobian times Δ. If that one's columns stay within ρ_a |c_a| of
/// c_a, and σ is the least singular value of the unit tangents, it is at least (σ - |ρ|) |y| long. So the square falls
/// by at most |g|² / κ, where κ = (σ - |ρ|)² - λ, counting only the slopes that lead into the box.
#[inline(always)]
fn bound_for(net: Form<f64>, centre: &Probe<f64>, probe: &Probe<f64>) -> f64 {
    let counts = net.counts;
    let strides = strides(net.counts);
    let axes = if net.counts[2] > 1 { 3 } else { 2 };
    let [x, y, z] = each!(c => net.slice(c));
    let degree = (counts[0] - 1) as f64;
    let point = |index: usize| [x.read(index), y.read(index), z.read(index)];
    let noise = ROUNDING * degree * bernstein::greatest_magnitude(net.values);
    let mut units = [[0.0, 0.0, 1.0]; 3];
    let mut scales = [0.0; 3];
    let mut wander = 0.0;
    for axis in 0..axes {
        let tangent = centre.tangents[axis];
        let mut farthest = 0.0;
        scales[axis] = 1.0 / (vector::norm(tangent) + f64::pow2(-200));
        units[axis] = vector::scale(tangent, scales[axis]);
        for_each_start(counts, each!(a => usize::from(a == axis)), |index| {
            let off =
                vector::sub(vector::scale(vector::sub(point(index + strides.at(axis)), point(index)), degree), tangent);
            farthest = dot(off, off).greater(farthest);
        });
        let relative = (farthest.root() + noise) * scales[axis];
        wander += relative * relative;
    }
    // The least eigenvalue of the Gram matrix, by Gershgorin's discs or by its determinant over its other minors.
    let [p, q, r] = if axes == 3 {
        [(0, 1), (1, 2), (2, 0)].map(|(a, b)| dot(units.at(a), units.at(b)))
    } else {
        [dot(units[0], units[1]), 0.0, 0.0]
    };
    let squares = p * p + q * q + r * r;
    let discs = 1.0 - (p.abs() + q.abs() + r.abs() - p.abs().lesser(q.abs()).lesser(r.abs()));
    let eigenvalue = discs.greater((1.0 + 2.0 * p * q * r - squares) / (3.0 - squares).greater(1.0)) - ROUNDING;
    let stretch = eigenvalue.greater(0.0).root() / SAFETY - SAFETY * wander.root();
    if stretch <= 0.0 {
        return 0.0;
    }
    let distance = probe.square.root();
    let height = |index: usize| dot(point(index), probe.value);
    let mut rows = [0.0; 3];
    for (a, b) in [(0, 0), (0, 1), (1, 1), (0, 2), (1, 2), (2, 2)] {
        let mut most = 0.0;
        let (s, t) = (strides.at(a), strides.at(b));
        for_each_start(counts, each!(axis => usize::from(axis == a) + usize::from(axis == b)), |index| {
            let bend = (height(index + s + t) - height(index + s)) - (height(index + t) - height(index));
            // Bending away from zero along one axis only helps.
            most = if a == b { -bend } else { bend.abs() }.greater(most);
        });
        let entry = (most + noise * distance) * degree * (degree - f64::from(a == b)) * scales.at(a) * scales.at(b);
        *rows.at_mut(a) += entry;
        *rows.at_mut(b) += if a == b { 0.0 } else { entry };
    }
    let convexity = stretch * stretch - SAFETY * vector::norm_max(rows);
    if convexity <= ROUNDING {
        return 0.0;
    }
    let slopes: Vector<f64> = core::array::from_fn(|axis| {
        let slope = dot(probe.tangents[axis], probe.value);
        let falling = if probe.at[axis] < 1.0 { -slope } else { 0.0 };
        let rising = if probe.at[axis] > 0.0 { slope } else { 0.0 };
        (falling.greater(rising) + 2.0 * noise * (distance + vector::norm(probe.tangents[axis]))) * scales[axis]
    });
    probe.square - SAFETY * dot(slopes, slopes) / convexity - 2.0 * noise * distance
}

#[inline(never)]
pub fn near_a_minimum(net: Form<f64>, centre: &Probe<f64>, probe: &Probe<f64>) -> f64 {
    // The solids of fixed kinds get loops of constant length.
    match (net.counts, net.values.first_chunk::<24>(), net.values.first_chunk::<81>()) {
        ([2, 2, 2, _], Some(values), _) if usize::BITS == 64 => {
            bound_for(Form { values, counts: [2, 2, 2, 3] }, centre, probe)
        }
        ([3, 3, 3, _], _, Some(values)) if usize::BITS == 64 => {
            bound_for(Form { values, counts: [3; 4] }, centre, probe)
        }
        _ => bound_for(net, centre, probe),
    }
}

/// The least Bernstein coefficient of the squared distance of a quadratic patch, and for others 0. It is sharp where
/// the distance is nearly constant, as from the centre of a cavity.
#[inline(never)]
pub fn of_the_square(net: Form<f64>) -> f64 {
    if net.counts[0] != 3 {
        return 0.0;
    }
    let mut weighted = [(0, vector::zero()); 27];
    let mut square = [0.0; 125];
    let layers = 2 * net.counts[2] - 1;
    for (index, (slot, control)) in weighted.iter_mut().zip(controls(net)).enumerate() {
        let site = [index % 3, index / 3 % 3, index / 9];
        let doublings = site.iter().filter(|&&step| step == 1).count();
        *slot = (site[0] + 5 * site[1] + 25 * site[2], vector::scale(control, f64::from(1 << doublings)));
    }
    let mut rest = weighted.part(0, net.slice(0).len());
    while let Some((&(place, first), others)) = rest.split_first() {
        *square.at_mut(2 * place) += dot(first, first);
        others.iter().for_each(|&(other, second)| *square.at_mut(place + other) += 2.0 * dot(first, second));
        rest = others;
    }
    const BINOMIALS: [f64; 5] = [1.0, binomial(4, 1), binomial(4, 2), binomial(4, 3), 1.0];
    let coefficient = |k: usize| square.at(k) / (BINOMIALS[k % 5] * BINOMIALS[k / 5 % 5] * BINOMIALS.at(k / 25));
    let greatest = bernstein::greatest_magnitude(net.values);
    (0..25 * layers).map(coefficient).fold(f64::MAX, f64::lesser) - 3.0 * ROUNDING * greatest * greatest
}
