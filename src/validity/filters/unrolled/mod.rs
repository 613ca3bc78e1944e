//! The coefficients of det J with a fixed kind's tables written into the code, in any lanes and either precision.
//!
//! The filters of a mesh are built on it. For one element it fills the same [`Determinant`] as the plain code does, a
//! few times sooner, and on a small processor in a fraction of the flash and stack.

pub(super) mod controls;
pub(super) mod product;

use crate::Error;
use crate::element::{FixedKind, Points, with_nodes};
use crate::math::bernstein::Net;
use crate::math::bernstein::search::OnStack;
use crate::math::scaling::Scale;
use crate::math::{Float, Row, vector};
use crate::validity::determinant::{self, Determinant, Facing, WORKING_EXPONENT};
use crate::validity::sizes::Sizes;
use crate::validity::tables::Product;

/// Writes the coefficients of the nodes as scaled, and returns their sizes and that scale.
#[inline(always)]
fn expand<K: FixedKind, T: Float>(coordinates: &[T], net: &mut K::Det<T, 1>) -> Result<(Sizes<T>, Scale), Error> {
    let expanded = with_nodes::<K, T, _>(
        coordinates,
        #[inline(always)]
        |nodes| {
            let mut nodes = nodes;
            let mut scale = Scale::of(nodes.as_ref().as_flattened(), WORKING_EXPONENT)?;
            let mut scaled: Points<K, T>;
            // f64 has range to spare for ordinary coordinates.
            if T::DIGITS > 50 && scale.exponent.abs() <= 2 * WORKING_EXPONENT {
                scale = Scale::ONE;
            } else {
                scaled = *nodes;
                scale.apply_to(scaled.as_mut().as_flattened_mut());
                nodes = &scaled;
            }
            let mut controls = [Row::filled(vector::zero()); 3];
            let sizes = controls::write::<K, T>(nodes, &mut controls);
            product::coefficients::<K, T>(&controls, net);
            Ok((sizes, scale))
        },
    );
    expanded.unwrap_or(Err(Error::BadArgument))
}

#[inline(never)]
fn expand_out_of_line<K: FixedKind, T: Float>(
    coordinates: &[T],
    net: &mut K::Det<T, 1>,
) -> Result<(Sizes<T>, Scale), Error> {
    expand::<K, T>(coordinates, net)
}

/// Lends det J of an element whose nodes have the kind's own number of coordinates or three, and room to search it.
#[inline(always)]
pub fn with_determinant<K: FixedKind, T: Float, R>(
    coordinates: &[T],
    work: impl FnOnce(Determinant<T>, OnStack<K::Det<T, 1>>) -> Result<R, Error>,
) -> Result<R, Error> {
    let mut net = K::Det::<T, 1>::uniform(T::ZERO);
    // The smallest kinds would spend longer on passing through memory than on their arithmetic.
    let (sizes, scale) = if const { K::DIMENSION * K::NODES <= 12 && T::DIGITS > 50 && usize::BITS == 64 } {
        expand::<K, T>(coordinates, &mut net)
    } else {
        expand_out_of_line::<K, T>(coordinates, &mut net)
    }?;
    let lattice = Product::<K>::LATTICE;
    let range = [product::least::<K, T>(&net), product::greatest::<K, T>(&net)];
    let mut error = product::error_bound::<K, T>(&sizes, 0.0);
    if const { K::DEGREE == 2 } {
        // The coefficients of a curved element are far below L_1 L_2 L_3.
        let gain = const { determinant::search_gain(K::DOMAIN, Product::<K>::LATTICE.counts(1)) };
        error = error.lesser(product::initial_error::<K, T>(&sizes, 0.0) + determinant::search_error(gain, range));
    }
    let values = net.flat_mut();
    let det = Determinant { domain: K::DOMAIN, lattice, values, range, error, sizes, scale, facing: Facing::Fixed };
    work(det, OnStack::NEW)
}
