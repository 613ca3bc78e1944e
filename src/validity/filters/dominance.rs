//! The filter that needs no coefficients of det J, for every kind and order.
//!
//! Let J_0 be about the mean of J, and A its computed inverse. Suppose that in A J every control vector of column a has
//! its own component greater, by m_a, than the other two magnitudes together. Then so has that column everywhere, and
//! det(A J) ≥ m_1 m_2 m_3 (Ostrowski 1937). The condition is convex in the nodes while A is held fixed, so if it holds
//! at both ends of a straight motion it holds throughout.
//!
//! Write S² for the sum of the squared columns of J_0, v for its determinant, and t for the greatest own component.
//!
//! - The rows of A are at most S²/v long in all. The margins pass only if u S³/v is under 1/512, and then A J_0 is
//!   within 1/32 of the identity, so det J ≥ m_1 m_2 m_3 v / 1.2.
//! - Where the condition holds, no control vector is longer than 1.5 t S. That bounds the zero band, and puts every
//!   node within 9 t S of the first.
//! - If a control vector errs by u (g t S + h R), with R the first node's distance from the origin, a margin errs by
//!   S²/v times that. The bounds are doubled, since t is known only as computed.

use super::{Filter, Proved, rounded_up};
use crate::Options;
use crate::element::{Domain, FixedKind, Points};
use crate::math::sparse::ConstMatrix;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes, Row, Slice, outlined, unroll};
use crate::validity::tables::{Column, column_tables};

/// The longest control vector, and the farthest node from the first, in units of t S.
const LONGEST: f32 = 1.5;
pub const FARTHEST: f32 = 6.0 * LONGEST;
/// What every margin gives up for the arithmetic of the test itself, in units of u t S³/v.
const OWN_GAIN: f32 = 512.0;
/// det J is at least the product of the margins and v, over this.
const INEXACT_INVERSE: f32 = 1.2;
/// More than the library's part of any zero band, over the product of the longest control vectors.
const ROUNDING_BAND: f64 = 1e-10;

/// Whether the filter pays on a fixed kind. The others have few coefficients, or columns that differ by design.
pub const fn suits<K: FixedKind>() -> bool {
    K::IS_HEX8 || K::DEGREE == 2 && K::DIMENSION == 3 && !matches!(K::DOMAIN, Domain::Pyramid)
}

/// A, and the sizes of J_0.
pub struct Frame<V, const DIMENSION: usize> {
    inverse: [Vector<V>; 3],
    volume: V,
    /// S, S²/v and S³, with a dimension less in the plane. The cube overflows before the volume does, and a floor keeps
    /// it far above underflow.
    size: V,
    gain: V,
    cube: V,
}

/// What the control vectors have shown so far.
pub struct Margins<V> {
    least: Vector<V>,
    /// t.
    greatest: V,
    /// The sum of all the margins. Unlike the least, it keeps a NaN.
    total: V,
}

impl<V: Lanes> Margins<V> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { least: [V::splat(V::Scalar::MAX); 3], greatest: V::constant(1.0), total: V::constant(0.0) }
    }

    /// Takes in a control vector of A J.
    #[inline(always)]
    pub fn add<const DIMENSION: usize, const AXIS: usize>(&mut self, control: Vector<V>) {
        let mut margin = control[AXIS] - control[(AXIS + 1) % DIMENSION].magnitude();
        if DIMENSION == 3 {
            margin = margin - control[(AXIS + 2) % 3].magnitude();
        }
        self.least[AXIS] = self.least[AXIS].lesser(margin);
        (self.greatest, self.total) = (self.greatest.greater(control[AXIS]), self.total + margin);
    }
}

impl<V: Lanes, const DIMENSION: usize> Frame<V, DIMENSION> {
    #[inline(always)]
    pub fn new(columns: [Vector<V>; 3]) -> Self {
        let mut square = V::splat(V::Scalar::pow2(-4 * V::Scalar::ORDINARY));
        for column in columns.iter().take(DIMENSION) {
            square = square + vector::dot_in(DIMENSION, *column, *column);
        }
        let size = square.generous_root();
        let ([a, b, c], volume) = vector::adjugate(DIMENSION, columns);
        let rows = if DIMENSION == 3 { square } else { size + size };
        let cube = rows * size;
        // A volume under this floor fails the test of the band.
        let factor = V::constant(1.0) / volume.greater(cube * V::splat(V::Scalar::narrow(ROUNDING_BAND)));
        let inverse = [vector::scale(a, factor), vector::scale(b, factor), vector::scale(c, factor)];
        Self { inverse, volume, size, gain: rows * factor, cube }
    }

    #[inline(always)]
    pub fn skew(&self, vector: Vector<V>) -> Vector<V> {
        vector::apply(DIMENSION, &self.inverse, vector)
    }

    /// The lanes that are proved valid. `gain` is g, and `shift` is h R.
    #[inline(always)]
    pub fn valid(&self, margins: &Margins<V>, gain: V::Scalar, shift: V, zero_band: f64) -> u32 {
        let two = V::Scalar::of(2.0);
        let nought = V::constant(0.0);
        let t = margins.greatest;
        let error = (t * self.size).times_plus(V::splat(gain + V::Scalar::of(OWN_GAIN)), shift);
        let error = error * self.gain * V::splat(two * V::Scalar::UNIT);
        let mut floor = self.volume;
        let mut band = self.cube * V::splat(V::Scalar::narrow(zero_band + ROUNDING_BAND));
        for least in margins.least.iter().take(DIMENSION) {
            (floor, band) = (floor * (*least - error).greater(nought), band * t * V::constant(LONGEST));
        }
        (band * V::constant(INEXACT_INVERSE)).below(floor) & nought.below(margins.total) & error.below(t)
    }
}

pub struct Dominance<K: FixedKind, V: Lanes> {
    /// Scratch for a step, kept from batch to batch so that it is cleared once.
    motion: Points<K, V>,
}

/// The differences of neighbouring nodes along an axis.
#[inline(always)]
fn differences<K: FixedKind, V: Lanes, const AXIS: usize>(nodes: &Points<K, V>) -> K::Column<Vector<V>> {
    let mut differences = K::Column::<Vector<V>>::filled(vector::zero());
    unroll!(k < Column::<K, AXIS>::PAIRS.len() => {
        let pair = Column::<K, AXIS>::PAIRS.read(k);
        *differences.at_mut(k) = vector::sub(nodes.at(pair.to.into()), nodes.at(pair.from.into()));
    });
    differences
}

#[inline(always)]
fn mean_column<K: FixedKind, V: Lanes, const AXIS: usize>(nodes: &Points<K, V>) -> Vector<V> {
    let differences = differences::<K, V, AXIS>(nodes);
    let mut sum = [V::constant(-0.0); 3];
    let mut span = 0.0;
    unroll!(k < Column::<K, AXIS>::PAIRS.len() => {
        (sum, span) = (vector::add(sum, differences.at(k)), span + Column::<K, AXIS>::PAIRS.read(k).span);
    });
    vector::scale(sum, V::constant(1.0 / span))
}

#[inline(always)]
fn frame<K: FixedKind, V: Lanes>(nodes: &Points<K, V>) -> Frame<V, 3> {
    Frame::new([mean_column::<K, V, 0>(nodes), mean_column::<K, V, 1>(nodes), mean_column::<K, V, 2>(nodes)])
}

#[inline(always)]
fn add_column<K: FixedKind, V: Lanes, const AXIS: usize>(skewed: &Points<K, V>, margins: &mut Margins<V>) {
    let mut controls = K::Column::<Vector<V>>::filled(vector::zero());
    Column::<K, AXIS>::apply(3, &differences::<K, V, AXIS>(skewed), &mut controls);
    unroll!(k < Column::<K, AXIS>::SITES.len() => { margins.add::<3, AXIS>(controls.at(k)); });
}

/// Takes in an element. A is applied to the nodes, which are fewer than the control vectors.
#[inline(always)]
fn add_element<K: FixedKind, V: Lanes>(frame: &Frame<V, 3>, nodes: &Points<K, V>, margins: &mut Margins<V>) {
    // A large kind's check and step share one copy.
    if const { K::NODES > 10 } {
        outlined::<V>(
            true,
            #[inline(always)]
            || add_columns::<K, V>(frame, nodes, margins),
        );
    } else {
        add_columns::<K, V>(frame, nodes, margins);
    }
}

#[inline(always)]
fn add_columns<K: FixedKind, V: Lanes>(frame: &Frame<V, 3>, nodes: &Points<K, V>, margins: &mut Margins<V>) {
    let mut skewed = Points::<K, V>::filled(vector::zero());
    unroll!(k < K::NODES - 1 => { *skewed.at_mut(k + 1) = frame.skew(vector::sub(nodes.at(k + 1), nodes.at(0))); });
    add_column::<K, V, 0>(&skewed, margins);
    add_column::<K, V, 1>(&skewed, margins);
    add_column::<K, V, 2>(&skewed, margins);
}

/// `reach` bounds R, and `roundings` counts those that a node has had.
#[inline(always)]
fn valid<K: FixedKind, V: Lanes>(
    frame: &Frame<V, 3>,
    margins: &Margins<V>,
    reach: V,
    roundings: f32,
    zero_band: f64,
) -> u32 {
    // Subtracting the first node and applying A round four times.
    const SKEWING: f32 = 4.0;
    let [gain, sensitivity] = const {
        let [a, b, c] = column_tables::<K>();
        [a.error_gain.max(b.error_gain).max(c.error_gain), a.sensitivity.max(b.sensitivity).max(c.sensitivity)]
    };
    let gain = 2.0 * LONGEST * gain + (SKEWING + roundings) * sensitivity * FARTHEST;
    frame.valid(margins, V::Scalar::of(gain), reach * V::constant(roundings * sensitivity), zero_band)
}

impl<K: FixedKind, V: Lanes> Filter<K, V> for Dominance<K, V> {
    #[inline(always)]
    fn new() -> Self {
        Self { motion: Row::filled(vector::zero()) }
    }

    #[inline(always)]
    fn judge(&mut self, nodes: &Points<K, V>, options: &Options) -> Proved {
        let frame = frame::<K, V>(nodes);
        let mut margins = Margins::new();
        add_element::<K, V>(&frame, nodes, &mut margins);
        let roundings = if V::Scalar::DIGITS < f64::MANTISSA_DIGITS { 1.0 } else { 0.0 };
        Proved::valid(valid::<K, V>(&frame, &margins, vector::norm_1(nodes.at(0)), roundings, options.zero_band))
    }

    #[inline(always)]
    fn stays_valid(
        &mut self,
        points: &mut Points<K, V>,
        load_motion: impl FnOnce(&mut Points<K, V>),
        horizon: f64,
        zero_band: f64,
    ) -> u32 {
        // The nodes and the motion may each have been rounded, and then their product and sum are. The motion is the
        // difference of two elements, so it counts twice.
        const ROUNDINGS: f32 = 6.0;
        let mut margins = Margins::new();
        let horizon = V::splat(rounded_up(horizon));
        let motion = &mut self.motion;
        load_motion(motion);
        let moved = points;
        let frame = frame::<K, V>(moved);
        let reach = vector::norm_1(motion.at(0)).times_plus(horizon, vector::norm_1(moved.at(0)));
        // Hidden from the optimiser, which would otherwise write out two copies of the kernel.
        for _ in 0..core::hint::black_box(2) {
            add_element::<K, V>(&frame, moved, &mut margins);
            for (node, &motion) in moved.as_mut().iter_mut().zip(motion.as_ref()) {
                *node = vector::scale_add(motion, horizon, *node);
            }
        }
        valid::<K, V>(&frame, &margins, reach, ROUNDINGS, zero_band)
    }
}
