//! Verdicts for many elements at once, one a lane, without subdivision.
//!
//! A filter speaks only where its margin exceeds the whole zero band and its own error. The search would then reach
//! the same verdict, so every instruction set gives the same answers although some fuse their multiplications.

use super::columns::{Columns, Sizes};
use super::determinant;
use super::hex8::Frame;
use crate::element::{Blueprint, Points};
use crate::math::bernstein::Net;
use crate::math::{Batch, Lanes};

/// The jump to each instant, as a fraction of the step, and the part of the sag that is left once it is known.
const INSTANTS: &[(f64, Option<f32>)] =
    &[(0.0, None), (1.0, Some(1.0)), (-0.5, Some(0.25)), (0.25, None), (-0.5, Some(0.0625))];

/// The lanes that got each verdict.
#[derive(Clone, Copy, Default)]
pub struct Sifted {
    pub valid: u32,
    pub tangled: u32,
    pub mirrored: u32,
}

/// Room for the work of the filters, so that a loop clears it only once.
pub struct Scratch<K: Blueprint, V: Lanes> {
    columns: Columns<K, V>,
    net: K::Det<V, 1>,
}

/// The band is 2.5 error bounds wide; the filter's own error is one more.
#[inline(always)]
fn margin<K: Blueprint, V: Batch>(sizes: &Sizes<V>, zero_band: f64, extra_roundings: f32) -> V {
    let error = determinant::error_bound::<K, V>(sizes, extra_roundings);
    error.times_plus(V::constant(4.0), determinant::widening(sizes, zero_band * 1.001))
}

/// The lanes that the cheapest test, which only hex8 has, proves valid.
#[inline(always)]
pub fn plainly_valid<K: Blueprint, V: Batch>(nodes: &Points<K, V>, zero_band: f64) -> u32 {
    if const { K::IS_HEX8 } { Frame::new(nodes).valid(zero_band) } else { 0 }
}

/// Likewise, from the nodes to nodes + horizon * motion.
#[inline(always)]
pub fn plainly_safe<K: Blueprint, V: Batch>(
    nodes: &Points<K, V>,
    motion: &Points<K, V>,
    horizon: f64,
    zero_band: f64,
) -> u32 {
    if const { K::IS_HEX8 } { Frame::new(nodes).stays_valid(motion, V::splat(horizon), zero_band) } else { 0 }
}

impl<K: Blueprint, V: Batch> Scratch<K, V> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { columns: Columns::empty(), net: Net::uniform(V::constant(0.0)) }
    }

    #[inline(always)]
    pub fn set_nodes(&mut self, nodes: &Points<K, V>) {
        self.columns.set(nodes);
    }

    /// Reads what it can from the Bézier coefficients of the whole element.
    #[inline(always)]
    pub fn sift(&mut self, zero_band: f64) -> Sifted {
        determinant::coefficients(&self.columns, &mut self.net);
        let (margin, usable) = (margin::<K, V>(&self.columns.sizes, zero_band, 0.0), self.columns.sizes.in_range());
        let (least, greatest) = determinant::range::<K, V>(&self.net);
        let valid = margin.below(least) & usable;
        if valid == V::ALL {
            return Sifted { valid, ..Sifted::default() };
        }
        let (low, high) = determinant::corner_range::<K, V>(&self.net);
        Sifted {
            valid,
            tangled: low.below(-margin) & margin.below(high) & usable,
            mirrored: greatest.below(-margin) & usable,
        }
    }

    /// The lanes that are proved valid from the nodes to nodes + horizon * motion.
    ///
    /// A coefficient is a polynomial in time. Between two instants h apart it sags by at most h²/8 times its second
    /// derivative, which is at most 2 Σ M_a M_b L_c for the lengths M of the motion's columns. The ends are tried
    /// first, and then the middle and the quarters.
    #[inline(always)]
    pub fn stays_valid(&mut self, motion: &Points<K, V>, horizon: f64, zero_band: f64) -> u32 {
        let mut change = Columns::<K, V>::empty();
        change.set(motion);
        let sizes = self.columns.sizes.plus(K::DIMENSION, change.sizes, V::splat(horizon));
        // Each advance rounds three columns twice.
        let margin = margin::<K, V>(&sizes, zero_band, 24.0);
        let ([m0, m1, m2], [l0, l1, l2]) = (change.sizes.lengths, sizes.lengths);
        let pairs = if K::DIMENSION == 3 { (m0 * m1).times_plus(l2, m2 * m0.times_plus(l1, m1 * l0)) } else { m0 * m1 };
        let sag = pairs * V::splat(horizon * horizon * 0.2501);
        let (mut least, mut safe) = (V::splat(f64::MAX), 0);
        // Hidden from the optimiser, which would otherwise write out five copies of the kernel.
        for &(jump, fraction_of_sag) in core::hint::black_box(INSTANTS) {
            if jump != 0.0 {
                self.columns.advance(&change, V::splat(jump * horizon));
            }
            determinant::coefficients(&self.columns, &mut self.net);
            least = least.lesser(determinant::range::<K, V>(&self.net).0);
            if let Some(fraction) = fraction_of_sag {
                safe |= sag.times_plus(V::constant(fraction), margin).below(least);
                if margin.below(least) & !safe == 0 {
                    break;
                }
            }
        }
        safe & sizes.in_range()
    }
}
