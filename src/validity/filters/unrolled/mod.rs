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
use crate::validity::determinant::{self, Determinant, Facing, OnDeterminant, WORKING_EXPONENT};
use crate::validity::sizes::Sizes;
use crate::validity::tables::Product;

/// det J of an element whose nodes have the kind's own number of coordinates, or three.
#[inline(always)]
fn determinant<'a, K: FixedKind, T: Float>(
    coordinates: &[T],
    net: &'a mut K::Det<T, 1>,
) -> Result<Determinant<'a, T>, Error> {
    // Read where they lie and by a constant length: a copy that was just made would stall the wider loads.
    let scale = match coordinates.split_at_checked(K::DIMENSION * K::NODES) {
        Some((own, [])) => Scale::of(own, WORKING_EXPONENT)?,
        _ if K::DIMENSION == 2 => Scale::of(coordinates, WORKING_EXPONENT)?,
        _ => return Err(Error::BadArgument),
    };
    let expanded = with_nodes::<K, T, _>(
        coordinates,
        #[inline(always)]
        |nodes| expand::<K, T>(nodes, scale, net),
    );
    let (sizes, scale) = expanded.ok_or(Error::BadArgument)?;
    let range = [product::least::<K, T>(net), product::greatest::<K, T>(net)];
    let mut error = product::error_bound::<K, T>(&sizes, 0.0);
    if const { K::DEGREE == 2 } {
        // The coefficients of a curved element are far below L_1 L_2 L_3.
        let gain = const { determinant::search_gain(K::DOMAIN, Product::<K>::LATTICE.counts(1)) };
        error = error.lesser(product::initial_error::<K, T>(&sizes, 0.0) + determinant::search_error(gain, range));
    }
    let lattice = Product::<K>::LATTICE;
    Ok(Determinant {
        domain: K::DOMAIN,
        lattice,
        values: net.flat_mut(),
        range,
        error,
        sizes,
        scale,
        facing: Facing::Fixed,
    })
}

/// Writes the coefficients of the nodes as scaled, and returns their sizes and that scale.
#[inline(always)]
fn expand<K: FixedKind, T: Float>(nodes: &Points<K, T>, scale: Scale, net: &mut K::Det<T, 1>) -> (Sizes<T>, Scale) {
    let mut scaled;
    // f64 has range to spare for ordinary coordinates.
    let (nodes, scale) = if T::DIGITS > 50 && scale.exponent.abs() <= 2 * WORKING_EXPONENT {
        (nodes, Scale::ONE)
    } else {
        scaled = *nodes;
        scale.apply_to(scaled.as_mut().as_flattened_mut());
        (&scaled, scale)
    };
    let mut controls = [Row::filled(vector::zero()); 3];
    let sizes = controls::write::<K, T>(nodes, &mut controls);
    product::coefficients::<K, T>(&controls, net);
    (sizes, scale)
}

#[inline(never)]
fn determinant_out_of_line<'a, K: FixedKind, T: Float>(
    coordinates: &[T],
    net: &'a mut K::Det<T, 1>,
) -> Result<Determinant<'a, T>, Error> {
    determinant::<K, T>(coordinates, net)
}

#[inline(never)]
fn run_out_of_line<T: Float, W: OnDeterminant<T>>(
    work: W,
    det: Determinant<T>,
    spare: OnStack<T>,
) -> Result<W::Output, Error> {
    work.run(det, spare)
}

/// Makes det J of an element and works on it.
#[inline(always)]
pub fn run<K: FixedKind, T: Float, W: OnDeterminant<T>>(coordinates: &[T], work: W) -> Result<W::Output, Error> {
    let net = &mut K::Det::<T, 1>::uniform(T::ZERO);
    let spare = OnStack::of::<K::Det<T, 1>>();
    // The smaller kinds would spend longer on passing through memory than on their arithmetic.
    if const { T::FAVOURS_SPEED && W::IS_HOT && K::DIMENSION * K::NODES <= 12 } {
        work.run(determinant::<K, T>(coordinates, net)?, spare)
    } else if const { T::FAVOURS_SPEED && W::IS_HOT && K::NODES <= 10 } {
        let det = determinant_out_of_line::<K, T>(coordinates, net)?;
        work.run(Determinant { domain: K::DOMAIN, lattice: Product::<K>::LATTICE, facing: Facing::Fixed, ..det }, spare)
    } else {
        run_out_of_line(work, determinant_out_of_line::<K, T>(coordinates, net)?, spare)
    }
}
