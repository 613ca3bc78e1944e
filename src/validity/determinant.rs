//! The Bernstein coefficients of det J, and the bound on their error.
//!
//! Write u for the unit roundoff, L_a for the longest control vector of column a of J, and e_a for the most by which
//! one errs. A coefficient is a convex combination of triple products of control vectors, one from each column.
//!
//! - The errors of the control vectors move a triple product by at most Σ e_a L_b L_c.
//! - The terms of a triple product add up in magnitude to at most √2 L_1 L_2 L_3, and each passes through a known
//!   number of roundings on its way into a coefficient.
//! - The change to the cube, the search and the rounding of a reported point each add a multiple of u times the
//!   greatest coefficient, which never exceeds L_1 L_2 L_3.
//!
//! A margin of one sixteenth covers the terms in u² and the rounding of the bound itself.

use super::sizes::Sizes;
use crate::Error;
use crate::element::Domain;
use crate::math::bernstein::search::Spare;
use crate::math::bernstein::{Counts, Lattice, search, strides};
use crate::math::scaling::Scale;
use crate::math::vector::Vector;
use crate::math::{Float, Lanes};

/// Nodes are scaled to about 2^20: even in f32, products of differences then neither overflow nor underflow.
pub const WORKING_EXPONENT: i32 = 20;
pub const MARGIN: f32 = 1.0625;
/// The terms of a triple product add up in magnitude to at most this times the product of its vectors' lengths.
pub const TRIPLE_TERMS: f32 = 1.42;

/// What decides which sign of det J is positive.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Facing {
    /// The axes of space do.
    Fixed,
    /// A shell's mean normal does.
    MeanNormal,
    /// Nothing does: the shell's mean normal is lost in rounding, and its longest normal stands in.
    Neither,
}

/// det J of one element, ready for a search.
pub struct Determinant<'a, T> {
    pub domain: Domain,
    pub lattice: Lattice,
    /// Its coefficients for the nodes as scaled, in the lattice's box. Those off the reference domain are zero.
    pub values: &'a mut [T],
    /// The least and the greatest on the reference domain.
    pub range: [T; 2],
    /// A bound on the error of any coefficient that a search meets.
    pub error: T,
    pub sizes: Sizes<T>,
    pub scale: Scale,
    pub facing: Facing,
}

/// Work on det J, however that was made.
pub trait OnDeterminant<T: Float> {
    type Output;
    /// Whether the smaller kinds get a copy of it each.
    const IS_HOT: bool;

    /// It must be `#[inline(always)]`.
    fn run(self, det: Determinant<T>, spare: impl Spare<T>) -> Result<Self::Output, Error>;
}

/// The bound on the error of a coefficient as first computed. Its arithmetic errs by `gain` times u L_1 L_2 L_3.
#[inline(always)]
pub fn product_error<V: Lanes>([l0, l1, l2]: Vector<V>, [e0, e1, e2]: Vector<V>, gain: V::Scalar) -> V {
    let third = l2.times_plus(V::splat(gain * V::Scalar::UNIT), e2);
    e0.times_plus(l1, e1 * l0).times_plus(l2, third * l0 * l1) * V::constant(MARGIN)
}

/// What the change to the cube, the search and a reported point add, in units of u times the greatest coefficient.
pub const fn search_gain(domain: Domain, counts: Counts) -> f32 {
    // A step of raising errs by 9 u, and a reported point by 2 u along each axis of slope at most 2 n.
    const RAISING_AND_REPORTING: usize = 9 + 4;
    let collapsed_axes = if domain.is_pyramid() && counts[2] > 1 { 1 } else { domain.simplex_axes() };
    (collapsed_axes * (counts[0] - 1) * RAISING_AND_REPORTING) as f32 + search::error_gain(counts)
}

/// That gain as an error, for coefficients in this range.
#[inline(always)]
pub fn search_error<T: Float>(gain: f32, [least, greatest]: [T; 2]) -> T {
    greatest.greater(-least) * T::UNIT * T::of(gain * MARGIN)
}

/// The signed area or volume. Every Bernstein polynomial has the same integral, but for the weight (1 - w)² of a pyramid.
pub struct Integral;

impl<T: Float> OnDeterminant<T> for Integral {
    type Output = T;
    const IS_HOT: bool = false;

    #[inline(always)]
    fn run(self, det: Determinant<T>, _: impl Spare<T>) -> Result<T, Error> {
        let counts @ [_, _, layers, _] = det.lattice.counts(1);
        let mut sum = T::ZERO;
        for (k, layer) in det.values.chunks_exact(strides(counts)[2].max(1)).enumerate() {
            let mut own = layer.iter().fold(T::ZERO, |sum, &value| sum + value);
            if det.domain.is_pyramid() {
                let above = layers - k;
                own = own * (T::of((3 * above * (above + 1)) as f32) / T::of(((layers + 1) * (layers + 2)) as f32));
            }
            sum = sum + own;
        }
        let volume = sum * T::of(det.domain.six_volumes()) / T::of(6.0 * det.lattice.len() as f32);
        det.scale.undo(volume, det.domain.dimension() as i32).ok_or(Error::Overflow)
    }
}

/// The reference point at which det J has its value at a point of the cube.
pub fn reference_point<T: Float>(domain: Domain, [u, v, w]: Vector<T>) -> Vector<T> {
    // A pyramid's apex is approached along the ray.
    domain.point_of_cube([u, v, if domain.is_pyramid() { w.lesser(T::ONE - T::UNIT) } else { w }], T::ZERO)
}
