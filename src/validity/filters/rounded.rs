//! The filter of coefficients for hex8, on nodes that were rounded to f32, which fill twice as many lanes.
//!
//! The rounding is one more error in the margin, so an element that lies more than about 100,000 of its widths from
//! the origin is left to the filter in f64.
//!
//! Let l bound the sum of the longest control vectors of the three columns, and R the first node's distance from the
//! origin. No node is farther than R + l, or R + 2 l for half-edges, so rounding moves a control vector by at most
//! h = 2 u (R + l). That moves a coefficient by at most h (l + 3 h)²/3, and the caller's widening by half as much.

use super::coefficients::Coefficients;
use super::unrolled::product;
use super::{Filter, Proved};
use crate::Options;
use crate::element::{FixedKind, Points};
use crate::math::bernstein::Net;
use crate::math::{Float, Lanes, Row, vector};
use crate::validity::hex8;
use crate::validity::sizes::Sizes;

/// Three lengths with the sum l have a product of at most l³/27. This leaves room for rounding.
const PRODUCT_OVER_CUBE: f32 = 1.0 / 26.0;
/// A third for the coefficient and a sixth for the widening, with room for rounding.
const SHIFT_GAIN: f32 = 0.6;

pub struct Rounded;

/// Covers the error of a coefficient and the zero band in f64. The cube overflows before any coefficient does.
#[inline(always)]
fn margin<K: FixedKind, V: Lanes<Scalar = f32>>(lengths: V, reach: V, zero_band: f64, extra_roundings: f32) -> V {
    let own = product::error_bound::<K, f32>(&Sizes::unit(), extra_roundings) + zero_band as f32;
    let shift = (reach + lengths) * V::splat(2.0 * f32::UNIT);
    let widened = shift.times_plus(V::splat(3.0), lengths);
    (lengths * lengths * lengths)
        .times_plus(V::splat(own * PRODUCT_OVER_CUBE), widened * widened * shift * V::splat(SHIFT_GAIN))
}

impl<K: FixedKind, V: Lanes<Scalar = f32>> Filter<K, V> for Rounded {
    #[inline(always)]
    fn new() -> Self {
        Self
    }

    #[inline(always)]
    fn judge(&mut self, nodes: &Points<K, V>, options: &Options) -> Proved {
        let edges = hex8::edges(nodes);
        let mut net = K::Det::<V, 1>::uniform(V::splat(0.0));
        let squares = hex8::squares(edges.as_flattened());
        let lengths = squares.times_plus(V::splat(3.0), V::splat(f32::pow2(-4 * f32::ORDINARY))).root();
        let margin = margin::<K, V>(lengths, vector::norm_1(nodes.at(0)), options.zero_band, 0.0);
        hex8::coefficients(edges.each_ref(), &mut net);
        Proved::from_coefficients::<K, V>(&net, margin)
    }

    #[inline(always)]
    fn stays_valid(
        &mut self,
        points: &mut Points<K, V>,
        load_motion: impl FnOnce(&mut Points<K, V>),
        horizon: f64,
        zero_band: f64,
    ) -> u32 {
        let horizon = super::rounded_up::<f32>(horizon);
        let mut coefficients = Coefficients::<K, V>::empty();
        let at_start = coefficients.start_at(points);
        let first_node = points.at(0);
        load_motion(points);
        let reach = vector::norm_1(points.at(0)).times_plus(V::splat(horizon), vector::norm_1(first_node));
        coefficients.stays_above(
            at_start,
            points,
            horizon,
            #[inline(always)]
            |Sizes { lengths: [a, b, c], .. }, roundings| margin::<K, V>(*a + *b + *c, reach, zero_band, roundings),
        )
    }
}
