//! The columns of J as Bézier forms, and the sizes that bound their rounding errors.

use super::tables::{Column, ColumnTable};
use crate::element::basis::Matrix;
use crate::element::{Blueprint, Points};
use crate::math::vector::{self, Vector, dot_in};
use crate::math::{Float, Lanes, Row, kernel, unroll};

pub struct Columns<K: Blueprint, V: Lanes> {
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

pub const fn table<K: Blueprint>(axis: usize) -> &'static ColumnTable {
    [Column::<K, 0>::TABLE, Column::<K, 1>::TABLE, Column::<K, 2>::TABLE][axis]
}

impl<K: Blueprint, V: Lanes> Columns<K, V> {
    #[inline(always)]
    pub fn empty() -> Self {
        let ones = [V::constant(1.0); 3];
        let sizes = Sizes { extents: ones, lengths: ones, total: V::constant(0.0) };
        Self { controls: [Row::filled(vector::zero()); 3], sizes }
    }

    #[inline(always)]
    pub fn set(&mut self, nodes: &Points<K, V>) {
        kernel::<V>(
            #[inline(always)]
            || self.set_inline(nodes),
        );
    }

    #[inline(always)]
    fn set_inline(&mut self, nodes: &Points<K, V>) {
        self.sizes.total = V::constant(-0.0);
        self.set_column::<0>(nodes);
        self.set_column::<1>(nodes);
        if const { K::DIMENSION == 3 } {
            self.set_column::<2>(nodes);
        }
        // The floor keeps products of sizes, and so the error bounds, far above underflow and flushing to zero. Its
        // second part is the same for an element at any scale.
        let tiny = V::splat(V::Scalar::pow2(-4 * V::Scalar::ORDINARY + 4));
        let floor = self.sizes.total.times_plus(V::splat(V::Scalar::pow2(-3 * V::Scalar::ORDINARY - 20)), tiny);
        for axis in 0..K::DIMENSION {
            let extent = (self.sizes.extents[axis] + floor).root();
            self.sizes.extents[axis] = extent;
            self.sizes.lengths[axis] = if K::DEGREE == 1 { extent } else { (self.sizes.lengths[axis] + floor).root() };
        }
    }

    /// Leaves the squares of the sizes.
    #[inline(always)]
    fn set_column<const AXIS: usize>(&mut self, nodes: &Points<K, V>) {
        let table = Column::<K, AXIS>::TABLE;
        let mut differences = K::Column::<Vector<V>>::filled(vector::zero());
        let (mut extent, mut length) = (V::constant(0.0), V::constant(0.0));
        unroll!(k < Column::<K, AXIS>::TABLE.pairs.len => {
            let pair = table.pairs.items.at(k);
            let difference = vector::sub(nodes.at(pair.to.into()), nodes.at(pair.from.into()));
            *differences.at_mut(k) = difference;
            let square = dot_in(K::DIMENSION, difference, difference);
            self.sizes.total = self.sizes.total + square;
            extent = extent.greater(square * V::constant(1.0 / (pair.span * pair.span)));
        });
        let controls = &mut self.controls[AXIS];
        Column::<K, AXIS>::apply(K::DIMENSION, &differences, controls);
        if const { K::DEGREE == 2 } {
            unroll!(k < Column::<K, AXIS>::TABLE.sites.len => {
                let control = controls.at_mut(k);
                length = length.greater(dot_in(K::DIMENSION, *control, *control));
                // The factors are powers of two, so this is exact.
                *control = vector::scale(*control, V::constant(table.sites.items.at(k).multinomial));
            });
        }
        (self.sizes.extents[AXIS], self.sizes.lengths[AXIS]) = (extent, length);
    }

    /// Adds factor * other to the control vectors, and leaves the sizes.
    #[inline(always)]
    pub fn advance(&mut self, other: &Self, factor: V) {
        for axis in 0..K::DIMENSION {
            for (control, &change) in self.controls[axis].as_mut().iter_mut().zip(other.controls[axis].as_ref()) {
                *control = vector::scale_add(change, factor, *control);
            }
        }
    }
}
