//! Verdicts for many elements at once, one a lane, without subdivision.
//!
//! A filter speaks only where its margin exceeds the whole zero band and its own error. The search would then reach
//! the same verdict, so every instruction set gives the same answers although some fuse their multiplications.

use super::columns::{Columns, Sizes};
use super::determinant;
use super::hex8;
use crate::Options;
use crate::element::{Blueprint, Points};
use crate::math::bernstein::Net;
use crate::math::{Batch, Float, Lanes};

/// The jump to each instant, as a fraction of the step, and the part of the sag that is left once it is known.
const INSTANTS: &[(f32, Option<f32>)] =
    &[(0.0, None), (1.0, Some(1.0)), (-0.5, Some(0.25)), (0.25, None), (-0.5, Some(0.0625))];

/// The lanes that got each verdict.
#[derive(Clone, Copy, Default)]
pub struct Sifted {
    pub valid: u32,
    pub tangled: u32,
    pub mirrored: u32,
}

impl Sifted {
    /// What the coefficients of the whole element prove.
    #[inline(always)]
    pub fn from_coefficients<K: Blueprint, V: Lanes>(net: &K::Det<V, 1>, margin: V) -> Self {
        let valid = margin.below(determinant::least::<K, V>(net));
        // On a rough mesh of hex8 this branch would be mispredicted for more than it saves.
        if const { !K::IS_HEX8 } && valid == V::ALL {
            return Self { valid, ..Self::default() };
        }
        let (low, high) = determinant::corner_range::<K, V>(net);
        let mirrored = if high.below(-margin) != 0 { determinant::greatest::<K, V>(net).below(-margin) } else { 0 };
        Self { valid, tangled: low.below(-margin) & margin.below(high), mirrored }
    }

    #[inline(always)]
    pub fn only(self, lanes: u32) -> Self {
        Self { valid: self.valid & lanes, tangled: self.tangled & lanes, mirrored: self.mirrored & lanes }
    }
}

/// Room for the work of the filters, so that a loop clears it only once.
pub struct Scratch<K: Blueprint, V: Lanes> {
    columns: Columns<K, V>,
    net: K::Det<V, 1>,
}

/// The band is 2.5 error bounds wide; the filter's own error is one more.
#[inline(always)]
fn margin<K: Blueprint, V: Lanes<Scalar = f64>>(sizes: &Sizes<V>, zero_band: f64, extra_roundings: f32) -> V {
    let error = determinant::error_bound::<K, V>(sizes, extra_roundings);
    error.times_plus(V::constant(4.0), determinant::widening(sizes, zero_band * 1.001))
}

/// The square of the margin for coefficients made from whole edges, from the sum of the squared edges along each axis.
/// A NaN or an overflow makes it one that nothing clears. The floors are no lower than those of `Columns`.
#[inline(always)]
pub fn hex8_squared_margin<K: Blueprint, V: Lanes<Scalar = f64>>([a, b, c]: [V; 3], zero_band: f64) -> V {
    let factor = margin::<K, f64>(&Sizes::unit(), zero_band, 0.0);
    let floor = (a + b + c).times_plus(V::splat(f64::pow2(-238)), V::splat(f64::pow2(-300)));
    (a + floor) * (b + floor) * (c + floor) * V::splat(factor * factor)
}

/// With this many splits a search would find whatever a filter finds beyond the whole element's coefficients.
pub const AMPLE_BUDGET: u32 = 1000;

impl<K: Blueprint, V: Batch> Scratch<K, V> {
    /// Reads what it can from the Bézier coefficients of the whole element, and for hex8 of its eighths.
    #[inline(always)]
    pub fn sift(&mut self, nodes: &Points<K, V>, options: &Options) -> Sifted {
        let (margin, usable) = if const { K::IS_HEX8 } {
            let edges = hex8::edges(nodes);
            let squares = [hex8::squares(&edges[0]), hex8::squares(&edges[1]), hex8::squares(&edges[2])];
            let margin = hex8_squared_margin::<K, V>(squares, options.zero_band).root();
            hex8::coefficients([&edges[0], &edges[1], &edges[2]], &mut self.net);
            (margin, V::ALL)
        } else {
            self.columns.set(nodes);
            determinant::coefficients(&self.columns, &mut self.net);
            (margin::<K, V>(&self.columns.sizes, options.zero_band, 0.0), self.columns.sizes.in_range())
        };
        let mut sifted = Sifted::from_coefficients::<K, V>(&self.net, margin);
        if const { K::IS_HEX8 }
            && sifted.valid | sifted.tangled | sifted.mirrored != V::ALL
            && options.budget >= AMPLE_BUDGET
        {
            let (coefficient, value) = hex8::least_on_eighths(&self.net);
            sifted.valid |= margin.below(coefficient);
            sifted.tangled |= value.below(-margin) & margin.below(determinant::corner_range::<K, V>(&self.net).1);
        }
        sifted.only(usable)
    }

    /// The lanes that are proved valid from the nodes last given to `start_from` to nodes + horizon * motion.
    #[inline(always)]
    pub fn stays_valid(&mut self, motion: &Points<K, V>, horizon: f64, zero_band: f64) -> u32 {
        self.stays_above(
            motion,
            horizon,
            #[inline(always)]
            |sizes, roundings| margin::<K, V>(sizes, zero_band, roundings),
        )
    }
}

impl<K: Blueprint, V: Lanes> Scratch<K, V> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { columns: Columns::empty(), net: Net::uniform(V::constant(0.0)) }
    }

    /// The lanes whose coefficients stay above `margin(sizes, extra roundings)` along a motion.
    ///
    /// A coefficient is a polynomial in time. Between two instants h apart it sags by at most h²/8 times its second
    /// derivative, which is at most 2 Σ M_a M_b L_c for the lengths M of the motion's columns. The ends are tried
    /// first, and then the middle and the quarters.
    #[inline(always)]
    pub fn stays_above(
        &mut self,
        motion: &Points<K, V>,
        horizon: V::Scalar,
        margin: impl Fn(&Sizes<V>, f32) -> V,
    ) -> u32 {
        let (mut least, mut safe, mut usable) = (V::splat(V::Scalar::MAX), 0, 0);
        let (mut needed, mut sag) = (V::splat(V::Scalar::MAX), V::constant(0.0));
        // Hidden from the optimiser, which would otherwise write out five copies of the kernel.
        for &(jump, fraction_of_sag) in core::hint::black_box(INSTANTS) {
            if jump != 0.0 {
                let change = self.columns.advance(motion, V::splat(V::Scalar::of(jump) * horizon));
                let sizes = self.columns.sizes.plus(K::DIMENSION, change, V::splat(horizon));
                let ([m0, m1, m2], [l0, l1, l2]) = (change.lengths, sizes.lengths);
                let pairs =
                    if K::DIMENSION == 3 { (m0 * m1).times_plus(l2, m2 * m0.times_plus(l1, m1 * l0)) } else { m0 * m1 };
                // Each of four advances rounds three columns twice.
                (needed, usable) = (margin(&sizes, 24.0), sizes.in_range());
                sag = pairs * V::splat(horizon * horizon * V::Scalar::of(0.2501));
            }
            determinant::coefficients(&self.columns, &mut self.net);
            least = least.lesser(determinant::least::<K, V>(&self.net));
            if let Some(fraction) = fraction_of_sag {
                safe |= sag.times_plus(V::constant(fraction), needed).below(least);
                if needed.below(least) & !safe == 0 {
                    break;
                }
            }
        }
        safe & usable
    }

    #[inline(always)]
    pub fn start_from(&mut self, nodes: &Points<K, V>) {
        self.columns.set(nodes);
    }
}
