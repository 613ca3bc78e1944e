//! Kinds, node orders and the forward map.

use super::call::{call, element_of, fill, kind_of, optional_outputs, output, outputs, point_of};
use super::constants::{ISOPAR_EQUISPACED, ISOPAR_GAUSS_LOBATTO, order_of};
use crate::math::Slice;
use crate::{Error, Kind, Spacing};

/// Gives the complete kind of an order on the reference element of a linear kind: to order 10 for quadrilaterals and
/// hexahedra, or 15 if `spacing` is ISOPAR_GAUSS_LOBATTO and not ISOPAR_EQUISPACED, 2 for pyramids and 6 for the others.
/// The number is stable, fits a byte, and goes wherever a kind goes.
///
/// # Safety
/// `kind` has room for one value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_lagrange_kind(linear_kind: i32, order: i32, spacing: i32, kind: *mut i32) -> i32 {
    call(|| unsafe {
        let spacing = match spacing {
            ISOPAR_EQUISPACED => Spacing::Equispaced,
            ISOPAR_GAUSS_LOBATTO => Spacing::GaussLobatto,
            _ => return Err(Error::BadArgument.into()),
        };
        *output(kind)? = Kind::lagrange(kind_of(linear_kind)?, order.try_into().unwrap_or(0), spacing)? as i32;
        Ok(())
    })
}

/// Gives the bytes of workspace that the options must have for a kind: 0 to order 2. A mesh needs the most of its kinds.
///
/// # Safety
/// `bytes` has room for one value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_workspace_size(kind: i32, bytes: *mut usize) -> i32 {
    call(|| unsafe {
        *output(bytes)? = kind_of(kind)?.workspace_size();
        Ok(())
    })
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
        let kind = kind_of(kind)?;
        Ok(kind.reference_nodes(outputs(nodes, kind.node_count() * kind.dimension())?)?)
    })
}

/// Gives where an ISOPAR_ORDER_ keeps each of the library's nodes, from 0: `ours[i] = theirs[positions[i]]`.
///
/// # Safety
/// `positions` has room for one value a node.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn isopar_node_positions(kind: i32, order: i32, positions: *mut i32) -> i32 {
    call(|| unsafe {
        let order = order_of(order)?;
        let kind = kind_of(kind)?;
        let positions = outputs(positions, kind.node_count())?;
        Ok(order.for_each_position(kind, |node, position| positions.write(node, position as i32))?)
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
        let order = order_of(order)?;
        order.serves(kind).then_some(()).ok_or(Error::UnsupportedKind)?;
        fill(outputs(permutation, kind.node_count())?, order.mending_permutation(kind).map(|k| k as i32));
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
        let element = element_of(kind, nodes)?;
        let image = element.map(point_of(xi, element.space)?)?;
        fill(outputs(point, element.space)?, image);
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
        let element = element_of(kind, nodes)?;
        let columns = element.jacobian(point_of(xi, element.space)?)?;
        let dimension = element.space;
        fill(
            outputs(jacobian, dimension * dimension)?,
            columns.into_iter().flat_map(|column| column.into_iter().take(dimension)),
        );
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
        let nodes = kind.node_count();
        Ok(kind.shape_functions(
            xi,
            optional_outputs(values, nodes)?,
            optional_outputs(gradients, nodes * kind.dimension())?,
        )?)
    })
}
