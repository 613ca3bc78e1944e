//! The filters for hex8 on nodes that were rounded to f32, which fill twice as many lanes.
//!
//! The rounding is one more error in the margin, so an element that lies more than about 100,000 of its widths from
//! the origin is left to the filters in f64.
//!
//! Let l bound the sum of the longest control vectors of the three columns, and R the first node's distance from the
//! origin. No node is farther than R + l, or R + 2 l for half-edges, so rounding moves a control vector by at most
//! h = 2 u (R + l). That moves a coefficient by at most h (l + 3 h)²/3, and the caller's widening by half as much.

use super::columns::Sizes;
use super::filter::{Scratch, Sifted};
use super::frame::Frame;
use super::{determinant, hex8};
use crate::element::{Blueprint, Points};
use crate::math::bernstein::Net;
use crate::math::{Float, Row, Singles, vector};

/// Covers the error of a coefficient and the zero band in f64. The cube overflows before any coefficient does.
#[inline(always)]
fn margin<K: Blueprint, V: Singles>(lengths: V, reach: V, zero_band: f64, extra_roundings: f32) -> V {
    let own = determinant::error_bound::<K, f32>(&Sizes::unit(), extra_roundings) + zero_band as f32;
    let shift = (reach + lengths) * V::splat(2.0 * f32::UNIT);
    let widened = shift.times_plus(V::splat(3.0), lengths);
    // Three lengths with the sum l have a product of at most l³/27.
    (lengths * lengths * lengths).times_plus(V::splat(own / 26.0), widened * widened * shift * V::splat(0.6))
}

#[inline(always)]
fn reach<K: Blueprint, V: Singles>(nodes: &Points<K, V>) -> V {
    vector::norm_1(nodes.at(0))
}

#[inline(always)]
pub fn plainly_valid<K: Blueprint, V: Singles>(nodes: &Points<K, V>, zero_band: f64) -> u32 {
    Frame::new(nodes).valid(Some(reach::<K, V>(nodes)), zero_band)
}

#[inline(always)]
pub fn sift<K: Blueprint, V: Singles>(nodes: &Points<K, V>, zero_band: f64) -> Sifted {
    let (edges, mut net) = (hex8::edges(nodes), K::Det::<V, 1>::uniform(V::splat(0.0)));
    let squares = hex8::squares(edges.as_flattened());
    let lengths = squares.times_plus(V::splat(3.0), V::splat(f32::pow2(-4 * f32::ORDINARY))).root();
    let margin = margin::<K, V>(lengths, reach::<K, V>(nodes), zero_band, 0.0);
    hex8::coefficients(edges.each_ref(), &mut net);
    Sifted::from_coefficients::<K, V>(&net, margin)
}

/// Like `Frame::stays_valid` if `PLAIN`, and else like `Scratch::stays_valid`.
#[inline(always)]
pub fn stays_valid<K: Blueprint, V: Singles, const PLAIN: bool>(
    nodes: &Points<K, V>,
    motion: &Points<K, V>,
    horizon: f64,
    zero_band: f64,
) -> u32 {
    // Rounded up, and kept clear of underflow.
    let horizon = (horizon as f32).max(f32::UNIT).next_up();
    let reach = reach::<K, V>(motion).times_plus(V::splat(horizon), reach::<K, V>(nodes));
    if PLAIN {
        return Frame::new(nodes).stays_valid(motion, V::splat(horizon), Some(reach), zero_band);
    }
    let mut scratch = Scratch::<K, V>::new();
    scratch.start_from(nodes);
    scratch.stays_above(
        motion,
        horizon,
        #[inline(always)]
        |Sizes { lengths: [a, b, c], .. }, roundings| margin::<K, V>(*a + *b + *c, reach, zero_band, roundings),
    )
}
