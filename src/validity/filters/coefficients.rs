//! The filter that reads the Bernstein coefficients of det J over the whole element, without subdivision.

use super::unrolled::controls::{self, Controls};
use super::unrolled::product;
use super::{AMPLE_BUDGET, Filter, Proved, as_margin, rounded_up, twists};
use crate::Options;
use crate::element::{FixedKind, Points};
use crate::math::bernstein::Net;
use crate::math::{Float, Lanes, Row, vector};
use crate::validity::determinant::MARGIN;
use crate::validity::hex8;
use crate::validity::sizes::Sizes;
use crate::validity::tables::column_tables;

/// The band is 2.5 error bounds wide, and the filter's own error is one more.
const ERROR_BOUNDS: f32 = 4.0;
/// Covers the rounding of the extents.
const WIDER: f64 = 1.001;
/// Each of four advances in time rounds three columns twice.
const ADVANCING: f32 = 24.0;
/// A quarter, rounded up.
const SAG: f32 = 0.2501;

/// The jump to each instant, as a fraction of the step, and the part of the sag that is left once it is known.
const INSTANTS: &[(f32, Option<f32>)] =
    &[(0.0, None), (1.0, Some(1.0)), (-0.5, Some(0.25)), (0.25, None), (-0.5, Some(0.0625))];

pub struct Coefficients<K: FixedKind, V: Lanes> {
    controls: Controls<K, V>,
    net: K::Det<V, 1>,
}

/// Covers the zero band and the error of a coefficient.
#[inline(always)]
fn margin<K: FixedKind, V: Lanes>(sizes: &Sizes<V>, zero_band: f64, extra_roundings: f32) -> V {
    let zero_band = V::Scalar::narrow(zero_band * WIDER);
    if V::IS_ROUGH {
        return as_margin(rough_margin::<K, V>(sizes.lengths, zero_band, extra_roundings));
    }
    let error = product::error_bound::<K, V>(sizes, extra_roundings);
    as_margin(error.times_plus(V::constant(ERROR_BOUNDS), sizes.widening(zero_band)))
}

/// The same where the nodes were rounded. The search works in f64, so beside this its own band is nothing.
///
/// No node is farther from the first than R = Σ L_a times the span of an axis, so rounding moves none by more than u R,
/// and no control vector by more than its sensitivity times that: e. Then no length exceeds L_a + e, and a triple product
/// moves by at most e times the sum of their pairs. That keeps the margin of a thin element in proportion to its width
/// squared times u, whichever way it lies.
#[inline(always)]
fn rough_margin<K: FixedKind, V: Lanes>([a, b, c]: [V; 3], zero_band: V::Scalar, extra_roundings: f32) -> V {
    let per_length = const {
        let [a, b, c] = column_tables::<K>();
        let span = if K::DOMAIN.simplex_axes() == 3 { 1.0 } else { 2.0 };
        a.sensitivity.max(b.sensitivity).max(c.sensitivity) * span * f32::UNIT * MARGIN
    };
    let shift = (a + b + c) * V::constant(per_length);
    let [a, b, c] = [a + shift, b + shift, c + shift];
    // Rough lanes add each product into its sum, so that a term meets up to three times as many roundings.
    let own = product::initial_error::<K, V::Scalar>(&Sizes::unit(), extra_roundings)
        .times_plus(V::Scalar::of(3.0), zero_band);
    (a * b).times_plus(c.times_plus(V::splat(own), shift), (a + b) * c * shift)
}

/// The square of the margin for coefficients made from whole edges, from the sum of the squared edges along each axis.
/// A NaN or an overflow makes it one that nothing clears. The floors are no lower than those of `Sizes`.
#[inline(always)]
pub fn hex8_squared_margin<K: FixedKind, V: Lanes>([a, b, c]: [V; 3], zero_band: f64) -> V {
    let factor = margin::<K, f64>(&Sizes::unit(), zero_band, 0.0);
    let floor = (a + b + c).times_plus(V::splat(V::Scalar::pow2(-238)), V::splat(V::Scalar::pow2(-300)));
    (a + floor) * (b + floor) * (c + floor) * V::splat(V::Scalar::narrow(factor * factor))
}

impl<K: FixedKind, V: Lanes> Filter<K, V> for Coefficients<K, V> {
    #[inline(always)]
    fn new() -> Self {
        Self { controls: [Row::filled(vector::zero()); 3], net: Net::uniform(V::constant(0.0)) }
    }

    #[inline(always)]
    fn judge(&mut self, nodes: &mut Points<K, V>, options: &Options) -> Proved {
        if const { K::IS_HEX8 } {
            return if const { V::IS_ROUGH } { twists::judge(nodes, options) } else { self.judge_hex8(nodes, options) };
        }
        let sizes = controls::write::<K, V>(nodes, &mut self.controls);
        product::coefficients::<K, V>(&self.controls, &mut self.net);
        let margin = margin::<K, V>(&sizes, options.zero_band, 0.0);
        Proved::from_coefficients::<K, V>(&self.net, margin).only(sizes.in_range())
    }

    /// A coefficient is a polynomial in time. Between two instants h apart it sags by at most h²/8 times its second
    /// derivative, which is at most 2 Σ M_a M_b L_c for the lengths M of the motion's columns. The ends are tried
    /// first, and then the middle and the quarters.
    #[inline(always)]
    fn stays_valid(
        &mut self,
        points: &mut Points<K, V>,
        load_motion: impl FnOnce(&mut Points<K, V>),
        horizon: f64,
        options: &Options,
    ) -> u32 {
        let horizon = if V::IS_ROUGH { rounded_up(horizon) } else { V::Scalar::narrow(horizon) };
        let at_start = controls::write::<K, V>(points, &mut self.controls);
        load_motion(points);
        let (mut safe, mut usable) = (0, 0);
        let mut least = V::splat(V::Scalar::MAX);
        let mut needed = V::splat(V::Scalar::MAX);
        let mut sag = V::constant(0.0);
        // Hidden from the optimiser, which would otherwise write out five copies of the kernel.
        for &(jump, fraction_of_sag) in core::hint::black_box(INSTANTS) {
            if jump != 0.0 {
                let change =
                    controls::advance::<K, V>(points, V::splat(V::Scalar::of(jump) * horizon), &mut self.controls);
                let sizes = at_start.plus(K::DIMENSION, change, V::splat(horizon));
                let [m0, m1, m2] = change.lengths;
                let [l0, l1, l2] = sizes.lengths;
                let pairs =
                    if K::DIMENSION == 3 { (m0 * m1).times_plus(l2, m2 * m0.times_plus(l1, m1 * l0)) } else { m0 * m1 };
                needed = margin::<K, V>(&sizes, options.zero_band, ADVANCING);
                usable = sizes.in_range();
                sag = pairs * V::splat(horizon * horizon * V::Scalar::of(SAG));
            }
            product::coefficients::<K, V>(&self.controls, &mut self.net);
            least = least.lesser(product::least::<K, V>(&self.net));
            if let Some(fraction) = fraction_of_sag {
                safe |= sag.times_plus(V::constant(fraction), needed).below(least);
                if needed.below(least) & !safe == 0 {
                    break;
                }
            }
        }
        safe & usable
    }
}

impl<K: FixedKind, V: Lanes> Coefficients<K, V> {
    /// From whole edges, and then from the element's eighths.
    #[inline(always)]
    fn judge_hex8(&mut self, nodes: &Points<K, V>, options: &Options) -> Proved {
        let edges = hex8::edges(nodes);
        let squares = [hex8::squares(&edges[0]), hex8::squares(&edges[1]), hex8::squares(&edges[2])];
        hex8::coefficients(edges.each_ref(), &mut self.net);
        let margin = hex8_squared_margin::<K, V>(squares, options.zero_band).root();
        let mut proved = Proved::from_coefficients::<K, V>(&self.net, margin);
        if proved.valid | proved.tangled | proved.mirrored != V::ALL && options.budget >= AMPLE_BUDGET {
            let (coefficient, value) = least_on_eighths(&self.net);
            proved.valid |= margin.below(coefficient);
            proved.tangled |= value.below(-margin) & margin.below(product::corner_range::<K, V>(&self.net).1);
        }
        proved
    }
}

/// The least coefficient and the least corner value when the element is halved along every axis.
#[inline(always)]
fn least_on_eighths<V: Lanes>(net: &impl Net<V>) -> (V, V) {
    #[inline(always)]
    fn halved<V: Lanes>([a, b, c]: [V; 3]) -> [V; 5] {
        let half = V::constant(0.5);
        let (left, right) = ((a + b) * half, (b + c) * half);
        [a, left, (left + right) * half, right, c]
    }
    let mut planes = [[net.item(0); 9]; 5];
    for k in 0..9 {
        let line = halved([net.item(3 * k), net.item(3 * k + 1), net.item(3 * k + 2)]);
        for (plane, value) in planes.iter_mut().zip(line) {
            plane[k] = value;
        }
    }
    let (mut coefficient, mut value) = (net.item(0), net.item(0));
    for (i, &[b0, b1, b2, m0, m1, m2, t0, t1, t2]) in planes.iter().enumerate() {
        let (bottom, middle, top) = (halved([b0, b1, b2]), halved([m0, m1, m2]), halved([t0, t1, t2]));
        for j in 0..5 {
            let [a, b, c, d, e] = halved([bottom[j], middle[j], top[j]]);
            let ends = a.lesser(e);
            coefficient = coefficient.lesser(ends.lesser(b.lesser(d)));
            if i % 2 == 0 && j % 2 == 0 {
                value = value.lesser(ends.lesser(c));
            }
        }
    }
    (coefficient, value)
}
