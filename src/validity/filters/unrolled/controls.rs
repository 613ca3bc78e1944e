//! The control vectors of the columns of J, with a fixed kind's tables written into the code.

use crate::element::{FixedKind, Points};
use crate::math::sparse::ConstMatrix;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes, Row, Slice, outlined, unroll};
use crate::validity::sizes::Sizes;
use crate::validity::tables::Column;

/// The control vectors of each column, times their multinomial factors.
pub type Controls<K, V> = [<K as FixedKind>::Column<Vector<V>>; 3];

/// Writes the controls of some nodes, and returns their sizes.
#[inline(always)]
pub fn write<K: FixedKind, V: Lanes>(nodes: &Points<K, V>, [a, b, c]: &mut Controls<K, V>) -> Sizes<V> {
    let mut squares = Sizes::no_squares(K::DIMENSION);
    column::<K, V, 0>(nodes, a, &mut squares);
    column::<K, V, 1>(nodes, b, &mut squares);
    column::<K, V, 2>(nodes, c, &mut squares);
    squares.roots(K::DIMENSION, K::DEGREE)
}

/// Adds factor times the controls of a motion, one column at a time to spare the stack, and returns the motion's sizes.
#[inline(always)]
pub fn advance<K: FixedKind, V: Lanes>(motion: &Points<K, V>, factor: V, [a, b, c]: &mut Controls<K, V>) -> Sizes<V> {
    let mut squares = Sizes::no_squares(K::DIMENSION);
    let mut change = K::Column::<Vector<V>>::filled(vector::zero());
    column::<K, V, 0>(motion, &mut change, &mut squares);
    add_scaled(a.as_mut(), change.as_ref(), factor);
    column::<K, V, 1>(motion, &mut change, &mut squares);
    add_scaled(b.as_mut(), change.as_ref(), factor);
    column::<K, V, 2>(motion, &mut change, &mut squares);
    add_scaled(c.as_mut(), change.as_ref(), factor);
    squares.roots(K::DIMENSION, K::DEGREE)
}

#[inline(always)]
fn add_scaled<V: Lanes>(controls: &mut [Vector<V>], changes: &[Vector<V>], factor: V) {
    outlined::<V>(
        controls.len() > 6,
        #[inline(always)]
        || {
            for (control, &change) in controls.iter_mut().zip(changes) {
                *control = vector::scale_add(change, factor, *control);
            }
        },
    );
}

/// Writes one column's control vectors, and the squares of its sizes. A plane element has no third.
#[inline(always)]
fn column<K: FixedKind, V: Lanes, const AXIS: usize>(
    nodes: &Points<K, V>,
    controls: &mut K::Column<Vector<V>>,
    squares: &mut Sizes<V>,
) {
    // One plane element has only one caller, and its nodes would stall on their way through memory.
    if const { AXIS < K::DIMENSION && K::IS_LARGE && !V::IS_ROUGH && !(V::IS_SCALAR && K::DIMENSION == 2) } {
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
    // A copy stays in registers where this function is out of line.
    let mut sums = *squares;
    unroll!(k < Column::<K, AXIS>::PAIRS.len() => {
        let pair = Column::<K, AXIS>::PAIRS.read(k);
        let difference = vector::sub(nodes.at(pair.to.into()), nodes.at(pair.from.into()));
        *differences.at_mut(k) = difference;
        sums.add_neighbours(K::DIMENSION, AXIS, difference, V::Scalar::of(pair.span));
    });
    Column::<K, AXIS>::apply(K::DIMENSION, &differences, controls);
    if const { K::DEGREE == 2 || V::IS_ROUGH } {
        unroll!(k < Column::<K, AXIS>::SITES.len() => {
            let control = controls.at_mut(k);
            sums.add_control(K::DIMENSION, AXIS, *control);
            // The factors are powers of two, so this is exact.
            *control = vector::scale(*control, V::constant(Column::<K, AXIS>::SITES.read(k).multinomial));
        });
    }
    (squares.extents[AXIS], squares.lengths[AXIS], squares.total) =
        (sums.extents[AXIS], sums.lengths[AXIS], sums.total);
}
