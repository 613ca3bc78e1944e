//! The coefficients of det J from the controls, with a fixed kind's tables written into the code.

use super::controls::Controls;
use crate::element::FixedKind;
use crate::math::bernstein::Net;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes, Row, Slice, fold_in_fours, outlined, unroll};
use crate::validity::determinant::{self, TRIPLE_TERMS};
use crate::validity::hex8;
use crate::validity::sizes::Sizes;
use crate::validity::tables::{Column, Product, column_tables};

#[inline(always)]
fn convolve<K: FixedKind, V: Lanes>([a, b, c]: [&K::Column<Vector<V>>; 3], net: &mut K::Det<V, 1>) {
    let start = V::constant(-0.0);
    unroll!(k < Product::<K>::SITES.len() => {
        *net.item_mut(Product::<K>::SITES.read(k).offset.into()) = start;
    });
    let mut normal = [start; 3];
    unroll!(k < Product::<K>::CROSSINGS.len() => {
        let crossing = Product::<K>::CROSSINGS.read(k);
        let (u, v) = (a.at(crossing.first.into()), b.at(crossing.second.into()));
        normal = if V::IS_ROUGH { vector::cross_plus(u, v, normal) } else { vector::add(normal, vector::cross(u, v)) };
        if crossing.closes {
            add_products::<K, V>(core::mem::replace(&mut normal, [start; 3]), c, crossing.offset.into(), net);
        }
    });
    unroll!(k < Product::<K>::SITES.len() => {
        let site = Product::<K>::SITES.read(k);
        let coefficient = net.item_mut(site.offset.into());
        *coefficient = *coefficient * V::splat(V::Scalar::ONE / V::Scalar::of(site.multinomial));
    });
}

/// Adds the products of one coefficient of a × b, at `offset`, with those of the third column.
#[inline(always)]
fn add_products<K: FixedKind, V: Lanes>(
    normal: Vector<V>,
    third: &K::Column<Vector<V>>,
    offset: usize,
    net: &mut K::Det<V, 1>,
) {
    let sites = Column::<K, 2>::SITES;
    // One clamp here saves one on each index below.
    let last = net.flat().len() - 1 - usize::from(sites.read(sites.len() - 1).offset);
    debug_assert!(offset <= last);
    let offset = offset.min(last);
    unroll!(k < Column::<K, 2>::SITES.len() => {
        let sum = net.item_mut(offset + usize::from(sites.read(k).offset));
        *sum = match K::DIMENSION {
            3 if V::IS_ROUGH => vector::dot_plus(normal, third.at(k), *sum),
            3 => *sum + vector::dot(normal, third.at(k)),
            _ => *sum + normal[2],
        };
    });
}

/// Writes the coefficients of det J on the reference domain.
#[inline(always)]
pub fn coefficients<K: FixedKind, V: Lanes>(controls: &Controls<K, V>, net: &mut K::Det<V, 1>) {
    outlined::<V>(
        K::IS_LARGE && !V::IS_ROUGH,
        #[inline(always)]
        || {
            let [a, b, c] = controls;
            if const { K::IS_HEX8 } { hex8::coefficients([a, b, c], net) } else { convolve::<K, V>([a, b, c], net) }
        },
    );
}

#[inline(always)]
fn fold<K: FixedKind, V: Lanes>(net: &K::Det<V, 1>, combine: impl Fn(V, V) -> V) -> V {
    fold_in_fours!(k < Product::<K>::SITES.len() => net.item(Product::<K>::SITES.read(k).offset.into()), combine)
}

/// The least coefficient on the reference domain.
#[inline(always)]
pub fn least<K: FixedKind, V: Lanes>(net: &K::Det<V, 1>) -> V {
    fold::<K, V>(
        net,
        #[inline(always)]
        |a, b| a.lesser(b),
    )
}

#[inline(always)]
pub fn greatest<K: FixedKind, V: Lanes>(net: &K::Det<V, 1>) -> V {
    fold::<K, V>(
        net,
        #[inline(always)]
        |a, b| a.greater(b),
    )
}

/// The least and greatest value at a corner.
#[inline(always)]
pub fn corner_range<K: FixedKind, V: Lanes>(net: &K::Det<V, 1>) -> (V, V) {
    let (mut least, mut greatest) = ([net.item(0); 2], [net.item(0); 2]);
    unroll!(bits < 8 => {
        if bits > 0 && Product::<K>::LATTICE.has_corner(bits) {
            let value = net.corner(bits);
            (least[bits % 2], greatest[bits % 2]) = (least[bits % 2].lesser(value), greatest[bits % 2].greater(value));
        }
    });
    (least[0].lesser(least[1]), greatest[0].greater(greatest[1]))
}

/// The bound on the error of a coefficient as first computed, plus `extra` times u L_1 L_2 L_3.
#[inline(always)]
pub fn initial_error<K: FixedKind, V: Lanes>(sizes: &Sizes<V>, extra: f32) -> V {
    // 2 in a cross product, at most 8 in summing those, 3 in a dot product, and 2 to scale the sum of those. The sum
    // itself adds one for each control of the third column.
    const ROUNDINGS: usize = 15;
    let arithmetic = const {
        if K::IS_HEX8 { hex8::ERROR_GAIN } else { TRIPLE_TERMS * (ROUNDINGS + Column::<K, 2>::SITES.len()) as f32 }
    };
    let gains = const {
        let [a, b, c] = column_tables::<K>();
        [a.error_gain, b.error_gain, c.error_gain]
    };
    let errors = each!(axis => sizes.extents[axis] * V::splat(V::Scalar::of(gains[axis]) * V::Scalar::UNIT));
    determinant::product_error(sizes.lengths, errors, V::Scalar::of(arithmetic + extra))
}

/// The bound on the error of any coefficient that a search meets. `extra` adds roundings of the caller's own.
#[inline(always)]
pub fn error_bound<K: FixedKind, V: Lanes>(sizes: &Sizes<V>, extra: f32) -> V {
    initial_error::<K, V>(sizes, const { determinant::search_gain(K::DOMAIN, Product::<K>::LATTICE.counts(1)) } + extra)
}
