//! The Bernstein coefficients of det J, and the bound on their error.
//!
//! Write u for the unit roundoff, D_a for the element's extent along axis a and L_a for the longest control vector
//! of column a. A coefficient is a convex combination of triple products of control vectors, one from each column.
//!
//! - A control vector errs by at most g_a u D_a, with g_a from the column's table. That moves a triple product by at
//!   most u Σ g_a D_a L_b L_c.
//! - The terms of a triple product add up in magnitude to at most √2 L_1 L_2 L_3, and each passes through at most
//!   15 roundings, and one for each control vector of the third column, on its way into a coefficient.
//! - No coefficient exceeds L_1 L_2 L_3, which bounds what the change to the cube and the search add, and the effect
//!   of rounding a reported point.
//!
//! A margin of one sixteenth covers the terms in u² and the rounding of the bound itself.

use super::columns::{self, Columns, Sizes};
use super::hex8;
use super::tables::{Column, Product};
use crate::Error;
use crate::element::{Domain, FixedKind, Points};
use crate::math::bernstein::{Counts, Form, Net, search, strides};
use crate::math::scaling::Scale;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes, Row, entry, fold_in_fours, outlined, unroll};

/// Nodes are scaled to about 2^20: even in f32, products of differences then neither overflow nor underflow.
pub const WORKING_EXPONENT: i32 = 20;
pub const MARGIN: f32 = 1.0625;
/// The terms of a triple product add up in magnitude to at most this times the product of its vectors' lengths.
pub const TRIPLE_TERMS: f32 = 1.42;

/// Writes the coefficients of det(a, b, c) on the reference domain, at the offsets of `Product::SITES`.
#[inline(always)]
fn product<K: FixedKind, V: Lanes>(columns: [&K::Column<Vector<V>>; 3], net: &mut K::Det<V, 1>) {
    outlined::<V>(
        K::IS_LARGE,
        #[inline(always)]
        || convolve::<K, V>(columns, net),
    );
}

#[inline(always)]
fn convolve<K: FixedKind, V: Lanes>([a, b, c]: [&K::Column<Vector<V>>; 3], net: &mut K::Det<V, 1>) {
    let start = V::constant(-0.0);
    unroll!(k < Product::<K>::SITES.len => {
        *net.item_mut(Product::<K>::SITES.items.at(k).offset.into()) = start;
    });
    let mut normal = [start; 3];
    unroll!(k < Product::<K>::CROSSINGS.len => {
        let crossing = Product::<K>::CROSSINGS.items.at(k);
        let (u, v) = (a.at(crossing.first.into()), b.at(crossing.second.into()));
        normal = vector::add(normal, vector::cross(u, v));
        if crossing.closes {
            add_products::<K, V>(core::mem::replace(&mut normal, [start; 3]), c, crossing.offset.into(), net);
        }
    });
    unroll!(k < Product::<K>::SITES.len => {
        let site = Product::<K>::SITES.items.at(k);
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
    let sites = &Column::<K, 2>::TABLE.sites;
    let offset = offset.min(net.flat().len() - 1 - usize::from(sites.items.at(sites.len - 1).offset));
    unroll!(k < Column::<K, 2>::TABLE.sites.len => {
        let sum = net.item_mut(offset + usize::from(sites.items.at(k).offset));
        *sum = *sum + if K::DIMENSION == 3 { vector::dot(normal, third.at(k)) } else { normal[2] };
    });
}

/// Writes the coefficients of det J on the reference domain.
#[inline(always)]
pub fn coefficients<K: FixedKind, V: Lanes>(columns: &Columns<K, V>, net: &mut K::Det<V, 1>) {
    let [a, b, c] = &columns.controls;
    if const { K::IS_HEX8 } {
        outlined::<V>(
            K::IS_LARGE,
            #[inline(always)]
            || hex8::coefficients([a, b, c], net),
        )
    } else {
        product::<K, V>([a, b, c], net)
    }
}

#[inline(always)]
fn fold<K: FixedKind, V: Lanes>(net: &K::Det<V, 1>, combine: impl Fn(V, V) -> V) -> V {
    fold_in_fours!(k < Product::<K>::SITES.len => net.item(entry!(Product::<K>::SITES, k).offset.into()), combine)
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

/// The bits of the cube's corners whose coefficients lie on the reference domain.
#[inline(always)]
pub fn corners<K: FixedKind>() -> impl Iterator<Item = usize> {
    (0..8).filter(|&bits| is_corner::<K>(bits))
}

#[inline(always)]
fn is_corner<K: FixedKind>(bits: usize) -> bool {
    (bits & ((1 << K::DOMAIN.simplex_axes()) - 1)).count_ones() < 2
}

/// The least and greatest value at a corner.
#[inline(always)]
pub fn corner_range<K: FixedKind, V: Lanes>(net: &K::Det<V, 1>) -> (V, V) {
    let (mut least, mut greatest) = ([net.item(0); 2], [net.item(0); 2]);
    unroll!(bits < 8 => {
        if bits > 0 && is_corner::<K>(bits) {
            let value = net.corner(bits);
            (least[bits % 2], greatest[bits % 2]) = (least[bits % 2].lesser(value), greatest[bits % 2].greater(value));
        }
    });
    (least[0].lesser(least[1]), greatest[0].greater(greatest[1]))
}

/// The bound on the error of any coefficient that a search meets. `extra` adds roundings of the caller's own.
#[inline(always)]
pub fn error_bound<K: FixedKind, V: Lanes>(sizes: &Sizes<V>, extra: f32) -> V {
    initial_error::<K, V>(sizes, const { search_gain(K::DOMAIN, <K::Det<f32, 1> as Net<f32>>::COUNTS) } + extra)
}

/// The same, and never greater, from the computed coefficients: on a curved element they are far below L_1 L_2 L_3.
#[inline]
pub fn tight_error_bound<K: FixedKind, T: Float>(sizes: &Sizes<T>, net: &K::Det<T, 1>) -> T {
    let loose = error_bound::<K, T>(sizes, 0.0);
    if const { K::DEGREE == 1 } {
        return loose;
    }
    let ceiling = greatest::<K, T>(net).greater(-least::<K, T>(net));
    loose.lesser(
        initial_error::<K, T>(sizes, 0.0)
            + ceiling
                * T::UNIT
                * T::of(const { search_gain(K::DOMAIN, <K::Det<f32, 1> as Net<f32>>::COUNTS) * MARGIN }),
    )
}

/// What the change to the cube, the search and a reported point add, in units of u times the greatest coefficient.
pub const fn search_gain(domain: Domain, counts: Counts) -> f32 {
    // A step of raising errs by 9 u, and a reported point by 2 u along each axis of slope at most 2 n.
    const RAISING_AND_REPORTING: usize = 9 + 4;
    let collapsed_axes = if domain.is_pyramid() && counts[2] > 1 { 1 } else { domain.simplex_axes() };
    (collapsed_axes * (counts[0] - 1) * RAISING_AND_REPORTING) as f32 + search::error_gain(counts)
}

/// The bound on the error of a coefficient as first computed, plus `extra` times u L_1 L_2 L_3.
#[inline(always)]
fn initial_error<K: FixedKind, V: Lanes>(sizes: &Sizes<V>, extra: f32) -> V {
    // 2 in a cross product, at most 8 in summing those, 3 in a dot product, and 2 to scale the sum of those.
    const ROUNDINGS: usize = 15;
    let gains = const {
        let roundings = ROUNDINGS + columns::table::<K>(2).sites.len;
        let arithmetic = if K::IS_HEX8 { hex8::ERROR_GAIN } else { TRIPLE_TERMS * roundings as f32 };
        let [a, b, c] = [columns::table::<K>(0), columns::table::<K>(1), columns::table::<K>(2)];
        [a.error_gain, b.error_gain, c.error_gain, arithmetic]
    };
    let ([d0, d1, d2], [l0, l1, l2]) = (sizes.extents, sizes.lengths);
    let in_plane = (d0 * V::constant(gains[0])).times_plus(l1, d1 * V::constant(gains[1]) * l0);
    let third = d2.times_plus(V::constant(gains[2]), l2 * V::constant(gains[3] + extra));
    in_plane.times_plus(l2, third * l0 * l1) * V::splat(V::Scalar::UNIT * V::Scalar::of(MARGIN))
}

/// The caller's part of the zero band.
#[inline(always)]
pub fn widening<V: Lanes>(sizes: &Sizes<V>, zero_band: V::Scalar) -> V {
    V::splat(zero_band) * sizes.extents[0] * sizes.extents[1] * sizes.extents[2]
}

/// det J of one element, ready for a search.
pub struct Determinant<K: FixedKind, T: Float> {
    /// Its coefficients on the reference domain, for the nodes as scaled.
    pub net: K::Det<T, 1>,
    pub sizes: Sizes<T>,
    pub scale: Scale,
}

impl<K: FixedKind, T: Float> Determinant<K, T> {
    /// Builds it in place, since it is large, and hands it to `then`.
    #[inline(always)]
    pub fn with<R>(nodes: &Points<K, T>, then: impl FnOnce(&mut Self) -> R) -> Result<R, Error> {
        let mut det = Self { net: Net::uniform(T::ZERO), sizes: Sizes::unit(), scale: Scale::ONE };
        // The smallest kinds would spend longer on passing through memory than on their arithmetic.
        if const { K::DIMENSION * K::NODES <= 12 && usize::BITS == 64 } {
            det.set(nodes)
        } else {
            det.set_out_of_line(nodes)
        }?;
        Ok(then(&mut det))
    }

    #[inline(never)]
    fn set_out_of_line(&mut self, nodes: &Points<K, T>) -> Result<(), Error> {
        self.set(nodes)
    }

    #[inline(always)]
    fn set(&mut self, nodes: &Points<K, T>) -> Result<(), Error> {
        let mut columns = Columns::<K, T>::empty();
        let scale = Scale::of(nodes.as_ref().as_flattened(), WORKING_EXPONENT)?;
        // f64 has range to spare for ordinary coordinates.
        if T::DIGITS > 50 && scale.exponent.abs() <= 2 * WORKING_EXPONENT {
            columns.set(nodes);
        } else {
            let mut scaled = *nodes;
            scale.apply_to(scaled.as_mut().as_flattened_mut());
            columns.set(&scaled);
            self.scale = scale;
        }
        coefficients(&columns, &mut self.net);
        self.sizes = columns.sizes;
        Ok(())
    }

    /// The area or volume.
    pub fn integral(&self) -> Option<T> {
        // Sites off the reference domain hold zero.
        let sites = const { Product::<K>::SITES.len };
        self.scale.undo(integral(K::DOMAIN, self.net.form(), sites), K::DIMENSION as i32)
    }
}

/// The integral of a form on the reference domain. Every Bernstein polynomial has the same, but for the weight
/// (1 - w)² of a pyramid.
#[inline(never)]
pub fn integral<T: Float>(domain: Domain, form: Form<T>, sites: usize) -> T {
    let ([_, _, layers, _], mut sum) = (form.counts, T::ZERO);
    for (k, layer) in form.values.chunks_exact(strides(form.counts)[2].max(1)).enumerate() {
        let share = |k: usize| {
            T::of((3 * (layers - k) * (layers - k + 1)) as f32) / T::of(((layers + 1) * (layers + 2)) as f32)
        };
        let own = layer.iter().fold(T::ZERO, |sum, &value| sum + value);
        sum = sum + if domain.is_pyramid() { own * share(k) } else { own };
    }
    sum * T::of(domain.six_volumes()) / T::of(6.0 * sites as f32)
}

/// The reference point at which det J has its value at a point of the cube.
pub fn reference_point<T: Float>(domain: Domain, [u, v, w]: Vector<T>) -> Vector<T> {
    // A pyramid's apex is approached along the ray.
    domain.point_of_cube([u, v, if domain.is_pyramid() { w.lesser(T::ONE - T::UNIT) } else { w }], T::ZERO)
}
