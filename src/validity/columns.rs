//! The columns of J as Bézier forms, and the sizes that bound their rounding errors.

use super::tables::{Column, ColumnTable};
use crate::element::basis::ConstMatrix;
use crate::element::{FixedKind, Points};
use crate::math::vector::{self, Vector, dot_in};
use crate::math::{Float, Lanes, Row, entry, outlined, unroll};

pub struct Columns<K: FixedKind, V: Lanes> {
    /// The control vectors of each column, times their multinomial factors.
    pub controls: [K::Column<Vector<V>>; 3],
    pub sizes: Sizes<V>,
}

/// Lengths for each axis. A plane element has 1 for its third.
#[derive(Clone, Copy)]
pub struct Sizes<V> {
    /// The greatest distance between neighbouring nodes along the axis, per unit of the reference coordinate.
    pub extents: Vector<V>,
    /// The length of the longest control vector. It is never less than the extent.
    pub lengths: Vector<V>,
    /// The sum of all the squared differences. Unlike a maximum, it keeps a NaN.
    pub total: V,
}

impl<V: Lanes> Sizes<V> {
    #[inline(always)]
    pub fn unit() -> Self {
        Self { extents: [V::constant(1.0); 3], lengths: [V::constant(1.0); 3], total: V::constant(0.0) }
    }

    /// The sizes from their squares.
    ///
    /// A floor keeps products of sizes, and so the error bounds, far above underflow and flushing to zero. Its second
    /// part is the same for an element at any scale.
    #[inline(always)]
    pub fn roots(mut self, dimension: usize, degree: usize) -> Self {
        let tiny = V::splat(V::Scalar::pow2(-4 * V::Scalar::ORDINARY + 4));
        let floor = self.total.times_plus(V::splat(V::Scalar::pow2(-2 * V::Scalar::ORDINARY - 38)), tiny);
        for axis in 0..dimension.min(3) {
            self.extents[axis] = (self.extents[axis] + floor).root();
            self.lengths[axis] = if degree == 1 { self.extents[axis] } else { (self.lengths[axis] + floor).root() };
        }
        self
    }

    /// Sizes that bound those of self + factor * other.
    #[inline(always)]
    pub fn plus(self, dimension: usize, other: Self, factor: V) -> Self {
        let mut sum = Self { total: other.total.times_plus(factor * factor, self.total), ..self };
        for axis in 0..dimension.min(3) {
            sum.extents[axis] = other.extents[axis].times_plus(factor, self.extents[axis]);
            sum.lengths[axis] = other.lengths[axis].times_plus(factor, self.lengths[axis]);
        }
        sum
    }

    /// The lanes whose nodes are finite and close enough together that no product overflows.
    #[inline(always)]
    pub fn in_range(&self) -> u32 {
        self.total.below(V::splat(V::Scalar::pow2(2 * V::Scalar::ORDINARY)))
    }
}

pub const fn table<K: FixedKind>(axis: usize) -> &'static ColumnTable {
    [Column::<K, 0>::TABLE, Column::<K, 1>::TABLE, Column::<K, 2>::TABLE][axis]
}

impl<K: FixedKind, V: Lanes> Columns<K, V> {
    #[inline(always)]
    pub fn empty() -> Self {
        Self { controls: [Row::filled(vector::zero()); 3], sizes: Sizes::unit() }
    }

    #[inline(always)]
    pub fn set(&mut self, nodes: &Points<K, V>) {
        let mut squares = Sizes { total: V::constant(-0.0), ..Sizes::unit() };
        let [a, b, c] = &mut self.controls;
        column::<K, V, 0>(nodes, a, &mut squares);
        column::<K, V, 1>(nodes, b, &mut squares);
        column::<K, V, 2>(nodes, c, &mut squares);
        self.sizes = squares.roots(K::DIMENSION, K::DEGREE);
    }

    /// Adds factor times the columns of `motion` to the control vectors, one at a time to spare the stack. It leaves
    /// its own sizes, and returns the motion's.
    #[inline(always)]
    pub fn advance(&mut self, motion: &Points<K, V>, factor: V) -> Sizes<V> {
        let mut squares = Sizes { total: V::constant(-0.0), ..Sizes::unit() };
        let mut change = K::Column::<Vector<V>>::filled(vector::zero());
        let [a, b, c] = &mut self.controls;
        column::<K, V, 0>(motion, &mut change, &mut squares);
        add_scaled(a.as_mut(), change.as_ref(), factor);
        column::<K, V, 1>(motion, &mut change, &mut squares);
        add_scaled(b.as_mut(), change.as_ref(), factor);
        column::<K, V, 2>(motion, &mut change, &mut squares);
        add_scaled(c.as_mut(), change.as_ref(), factor);
        squares.roots(K::DIMENSION, K::DEGREE)
    }
}

#[inline(always)]
fn add_scaled<V: Lanes>(controls: &mut [Vector<V>], changes: &[Vector<V>], factor: V) {
    for (control, &change) in controls.iter_mut().zip(changes) {
        *control = vector::scale_add(change, factor, *control);
    }
}

/// Writes one column's control vectors, and the squares of its sizes. A plane element has no third.
#[inline(always)]
fn column<K: FixedKind, V: Lanes, const AXIS: usize>(
    nodes: &Points<K, V>,
    controls: &mut K::Column<Vector<V>>,
    squares: &mut Sizes<V>,
) {
    if const { AXIS < K::DIMENSION && K::IS_LARGE } {
        outlined::<V>(
            true,
            #[inline(always)]
            || write_column::<K, V, AXIS>(nodes, controls, squares),
        );
    } else if const { AXIS < K::DIMENSION } {
        write_column::<K, V, AXIS>(nodes, controls, squares);
    }
}

#[inline(always)]
fn write_column<K: FixedKind, V: Lanes, const AXIS: usize>(
    nodes: &Points<K, V>,
    controls: &mut K::Column<Vector<V>>,
    squares: &mut Sizes<V>,
) {
    let mut differences = K::Column::<Vector<V>>::filled(vector::zero());
    let (mut extent, mut length) = (V::constant(0.0), V::constant(0.0));
    unroll!(k < Column::<K, AXIS>::TABLE.pairs.len => {
        let pair = entry!(Column::<K, AXIS>::TABLE.pairs, k);
        let difference = vector::sub(nodes.at(pair.to.into()), nodes.at(pair.from.into()));
        *differences.at_mut(k) = difference;
        let square = dot_in(K::DIMENSION, difference, difference);
        squares.total = squares.total + square;
        extent = extent.greater(square * V::constant(1.0 / (pair.span * pair.span)));
    });
    Column::<K, AXIS>::apply(K::DIMENSION, &differences, controls);
    if const { K::DEGREE == 2 } {
        unroll!(k < Column::<K, AXIS>::TABLE.sites.len => {
            let control = controls.at_mut(k);
            length = length.greater(dot_in(K::DIMENSION, *control, *control));
            // The factors are powers of two, so this is exact.
            *control = vector::scale(*control, V::constant(entry!(Column::<K, AXIS>::TABLE.sites, k).multinomial));
        });
    }
    (squares.extents[AXIS], squares.lengths[AXIS]) = (extent, length);
}
