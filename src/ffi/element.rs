//! Kinds, node orders and the forward map.

use super::call::{call, fill, kind_of, nodes_of, optional_outputs, output, outputs, point_of};
use super::constants::order_of;
use super::status::Fault;
use crate::Error;
use crate::element::map::{self, Map};
use crate::element::{Blueprint, with_kind};
use crate::math::Float;
use crate::math::vector::Vector;

fn require_finite(values: &[f64]) -> Result<(), Error> {
    if values.iter().all(|x| x.finite()) { Ok(()) } else { Err(Error::BadInput) }
}

/// # Safety
/// The pointers are null, or hold an element and a reference point.
unsafe fn map_at<K: Blueprint>(nodes: *const f64, xi: *const f64) -> Result<(Map<K, f64>, Vector<f64>), Fault> {
    let (nodes, xi) = unsafe { (nodes_of::<K, f64>(nodes)?, point_of(xi, K::DIMENSION)?) };
    require_finite(nodes.as_ref().as_flattened()).and(require_finite(&xi))?;
    Ok((Map::of(&nodes), xi))
}

/// Gives a kind's number of nodes, and its dimension: 2 or 3.
///
/// # Safety
/// `node_count` and `dimension` each have room for one value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_kind_info(kind: i32, node_count: *mut i32, dimension: *mut i32) -> i32 {
    call(|| unsafe {
        let kind = kind_of(kind)?;
        (*output(node_count)?, *output(dimension)?) = (kind.node_count() as i32, kind.dimension() as i32);
        Ok(())
    })
}

/// Gives the nodes of the reference element.
///
/// # Safety
/// `nodes` has room for one element.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_reference_nodes(kind: i32, nodes: *mut f64) -> i32 {
    call(|| unsafe {
        with_kind!(kind_of(kind)?, K => map::reference_nodes::<K, f64>(outputs(nodes, K::NODES * K::DIMENSION)?));
        Ok(())
    })
}

/// Gives where an ISOPAR_ORDER_ keeps each of the library's nodes, from 0: `ours[i] = theirs[positions[i]]`.
///
/// # Safety
/// `positions` has room for one value a node.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_node_positions(kind: i32, order: i32, positions: *mut i32) -> i32 {
    call(|| unsafe {
        let found = order_of(order)?.positions(kind_of(kind)?);
        fill(outputs(positions, found.len())?, found.iter().map(|&position| position.into()));
        Ok(())
    })
}

/// Gives the permutation, from 0, that turns a mirrored element right side out: `mended[i] = listed[permutation[i]]`,
/// both in the given ISOPAR_ORDER_.
///
/// # Safety
/// `permutation` has room for one value a node.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_mending_permutation(kind: i32, order: i32, permutation: *mut i32) -> i32 {
    call(|| unsafe {
        let kind = kind_of(kind)?;
        fill(outputs(permutation, kind.node_count())?, order_of(order)?.mending_permutation(kind).map(|k| k as i32));
        Ok(())
    })
}

/// Maps a reference point into space.
///
/// # Safety
/// `nodes` holds one element and `xi` one point; `point` has room for one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_map(kind: i32, nodes: *const f64, xi: *const f64, point: *mut f64) -> i32 {
    call(|| unsafe {
        with_kind!(kind_of(kind)?, K => {
            let (map, xi) = map_at::<K>(nodes, xi)?;
            fill(outputs(point, K::DIMENSION)?, map.position(xi));
        });
        Ok(())
    })
}

/// Gives the map's derivatives: `jacobian[a * dim + c]` is that of coordinate c along reference axis a.
///
/// # Safety
/// `nodes` holds one element and `xi` one point; `jacobian` has room for dim * dim values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_jacobian(kind: i32, nodes: *const f64, xi: *const f64, jacobian: *mut f64) -> i32 {
    call(|| unsafe {
        with_kind!(kind_of(kind)?, K => {
            let (map, xi) = map_at::<K>(nodes, xi)?;
            let columns = map.columns_at(xi);
            let entries = columns.iter().flat_map(|column| column.iter().take(K::DIMENSION));
            fill(outputs(jacobian, K::DIMENSION * K::DIMENSION)?, entries.copied());
        });
        Ok(())
    })
}

/// Gives each node's shape function at a reference point, and as `gradients[node][axis]` its derivatives.
///
/// # Safety
/// `xi` holds one point. `values` is null or has room for one value a node, and `gradients` for dim a node.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_shape_functions(
    kind: i32,
    xi: *const f64,
    values: *mut f64,
    gradients: *mut f64,
) -> i32 {
    call(|| unsafe {
        let kind = kind_of(kind)?;
        let xi = point_of(xi, kind.dimension())?;
        require_finite(&xi)?;
        with_kind!(kind, K => {
            fill(optional_outputs(values, K::NODES)?, map::shape_functions::<K, f64>(xi));
            if !gradients.is_null() {
                map::shape_gradients::<K, f64>(xi, outputs(gradients, K::NODES * K::DIMENSION)?);
            }
        });
        Ok(())
    })
}
