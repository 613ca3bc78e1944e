//! The filter that puts the test of [`margins`](super::margins) to a fixed kind.

use super::margins::{FARTHEST, Frame, LONGEST, Margins};
use super::{AMPLE_BUDGET, Filter, Proved, hulls, rounded_up};
use crate::Options;
use crate::element::{Domain, FixedKind, Points};
use crate::math::sparse::ConstMatrix;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes, Row, Slice, outlined, unroll};
use crate::validity::hex8;
use crate::validity::tables::{Column, column_tables};

/// Whether the filter pays on a fixed kind. The others have few coefficients, or columns that differ by design.
pub const fn suits<K: FixedKind>() -> bool {
    K::IS_HEX8 || K::DEGREE == 2 && K::DIMENSION == 3 && !matches!(K::DOMAIN, Domain::Pyramid)
}

const fn has_hulls<K: FixedKind>() -> bool {
    K::DEGREE == 2 && matches!(K::DOMAIN, Domain::Cube)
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
    if const { has_hulls::<K>() } {
        let edges = hex8::edges(nodes);
        return Frame::new(each!(axis => {
            let [a, b, c, d] = edges[axis];
            vector::scale(vector::add(vector::add(a, b), vector::add(c, d)), V::constant(0.125))
        }));
    }
    Frame::new([mean_column::<K, V, 0>(nodes), mean_column::<K, V, 1>(nodes), mean_column::<K, V, 2>(nodes)])
}

#[inline(always)]
fn add_column<K: FixedKind, V: Lanes, const AXIS: usize>(skewed: &Points<K, V>, margins: &mut Margins<V>) {
    if const { has_hulls::<K>() && K::NODES == 27 } {
        return hulls::add_complete::<K, V>(skewed, AXIS, margins);
    } else if const { has_hulls::<K>() } {
        return hulls::add_serendipity::<K, V>(skewed, AXIS, margins);
    }
    let mut controls = K::Column::<Vector<V>>::filled(vector::zero());
    Column::<K, AXIS>::apply(3, &differences::<K, V, AXIS>(skewed), &mut controls);
    unroll!(k < Column::<K, AXIS>::SITES.len() => { margins.add(3, AXIS, controls.at(k)); });
}

/// Takes in an element. A is applied to the nodes, which are fewer than the control vectors.
#[inline(always)]
fn add_element<K: FixedKind, V: Lanes>(frame: &Frame<V, 3>, nodes: &Points<K, V>, margins: &mut Margins<V>) {
    let mut skewed = Points::<K, V>::filled(vector::zero());
    let frame = frame.times(V::constant(if has_hulls::<K>() { 0.5 } else { 1.0 }));
    let origin = if V::IS_ROUGH { vector::zero() } else { nodes.at(0) };
    unroll!(k < K::NODES - 1 => { *skewed.at_mut(k + 1) = frame.skew(vector::sub(nodes.at(k + 1), origin)); });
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
    options: &Options,
) -> u32 {
    // Subtracting the first node and applying A round four times.
    const SKEWING: f32 = 4.0;
    let [gain, sensitivity] = const {
        let [a, b, c] = column_tables::<K>();
        let gain = 2.0 * LONGEST * a.error_gain.max(b.error_gain).max(c.error_gain);
        match has_hulls::<K>() {
            true => [hulls::ROUNDINGS * hulls::SENSITIVITY * FARTHEST, hulls::SENSITIVITY],
            false => [gain, a.sensitivity.max(b.sensitivity).max(c.sensitivity)],
        }
    };
    let gain = gain + (SKEWING + roundings) * sensitivity * FARTHEST;
    let shift = if V::IS_ROUGH { V::constant(0.0) } else { reach * V::constant(roundings * sensitivity) };
    let is_searchable = !has_hulls::<K>() || options.budget >= AMPLE_BUDGET;
    if is_searchable { frame.valid(margins, V::Scalar::of(gain), shift, options.zero_band) } else { 0 }
}

/// The lanes that are valid, and with a motion and its horizon stay so. The nodes are then overwritten.
#[inline(always)]
fn prove<K: FixedKind, V: Lanes>(
    nodes: &mut Points<K, V>,
    motion: Option<(&Points<K, V>, f64)>,
    options: &Options,
) -> u32 {
    // The nodes and the motion may each have been rounded, and then their product and sum are. The motion is the
    // difference of two elements, so it counts twice.
    const MOVING: f32 = 6.0;
    let mut lanes = 0;
    // A large kind's check and step share one copy.
    outlined::<V>(
        K::NODES > 10,
        #[inline(always)]
        || {
            let (frame, mut margins) = (frame::<K, V>(nodes), Margins::new());
            let (mut reach, mut roundings) = (vector::norm_1(nodes.at(0)), f32::from(V::IS_ROUGH));
            let mut motion = motion;
            // Hidden from the optimiser, which would otherwise write out two copies.
            for _ in 0..if motion.is_some() { core::hint::black_box(2) } else { 1 } {
                add_element::<K, V>(&frame, nodes, &mut margins);
                let Some((motion, horizon)) = motion.take() else { break };
                let horizon = V::splat(rounded_up(horizon));
                (reach, roundings) = (vector::norm_1(motion.at(0)).times_plus(horizon, reach), MOVING);
                for (node, &motion) in nodes.as_mut().iter_mut().zip(motion.as_ref()) {
                    *node = vector::scale_add(motion, horizon, *node);
                }
            }
            lanes = valid::<K, V>(&frame, &margins, reach, roundings, options);
        },
    );
    lanes
}

impl<K: FixedKind, V: Lanes> Filter<K, V> for Dominance<K, V> {
    #[inline(always)]
    fn new() -> Self {
        Self { motion: Row::filled(vector::zero()) }
    }

    #[inline(always)]
    fn judge(&mut self, nodes: &mut Points<K, V>, options: &Options) -> Proved {
        Proved::valid(prove::<K, V>(nodes, None, options))
    }

    #[inline(always)]
    fn stays_valid(
        &mut self,
        points: &mut Points<K, V>,
        load_motion: impl FnOnce(&mut Points<K, V>),
        horizon: f64,
        options: &Options,
    ) -> u32 {
        load_motion(&mut self.motion);
        prove::<K, V>(points, Some((&self.motion, horizon)), options)
    }
}
