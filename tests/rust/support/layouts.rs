//! One mesh, stored in each of the ways that a layout can describe.

use super::subject::Model;
use isopar::{Field, Integers, Kinds, Layout, Mesh, NodeOrder};

pub const ORDERS: [NodeOrder; 6] =
    [NodeOrder::Vtk, NodeOrder::Gmsh, NodeOrder::Exodus, NodeOrder::Tensor, NodeOrder::Cgns, NodeOrder::Med];

/// The connectivity with each of the library's nodes at its position.
pub fn relisted(model: &Model, positions: &[usize]) -> Vec<i32> {
    let mut listed = model.connectivity.clone();
    for (theirs, ours) in listed.chunks_mut(positions.len()).zip(model.connectivity.chunks(positions.len())) {
        positions.iter().zip(ours).for_each(|(&position, &number)| theirs[position] = number);
    }
    listed
}

/// The node table of a solver that lists the nodes at these positions.
pub fn node_table(model: &Model, positions: &[usize]) -> Vec<i32> {
    [model.subject.kind as i32].into_iter().chain(positions.iter().map(|&position| position as i32)).collect()
}

/// Visits the model in every layout that keeps its node numbers. Its coordinates must be exact in f32.
pub fn for_each_layout(model: &Model, mut visit: impl FnMut(&str, Mesh)) {
    let (kind, count) = (model.subject.kind, model.subject.kind.node_count());
    let mut with = |name: &str, layout: Layout| visit(name, Mesh::new(layout).unwrap());

    let padded: Vec<f64> = model.nodes.iter().flat_map(|&[x, y, z]| [x, y, z, f64::NAN, f64::NAN]).collect();
    let singles: Vec<f32> = model.nodes.as_flattened().iter().map(|&x| x as f32).collect();
    let axes = [0, 1, 2].map(|c| model.nodes.iter().map(|node| node[c]).collect::<Vec<_>>());
    let single_axes = axes.each_ref().map(|axis| axis.iter().map(|&x| x as f32).collect::<Vec<_>>());
    for (name, field) in [
        ("padded", Field::interleaved(&padded, 5)),
        ("f32", Field::interleaved(&singles, 3)),
        ("separate axes", Field::separate(axes.each_ref().map(|axis| &axis[..]), 1)),
        ("separate axes in f32", Field::separate(single_axes.each_ref().map(|axis| &axis[..]), 1)),
    ] {
        let mut layout = model.layout();
        layout.coordinates = field;
        with(name, layout);
    }

    let shifts: Vec<f64> = (0..3 * model.nodes.len()).map(|k| (k % 7) as f64).collect();
    let undeformed: Vec<f64> = model.nodes.as_flattened().iter().zip(&shifts).map(|(x, by)| x - 0.5 * by).collect();
    let mut layout = model.layout();
    layout.coordinates = Field::interleaved(&undeformed, 3);
    layout.displacement = Some((Field::interleaved(&shifts, 3), 0.5));
    with("displaced", layout);

    let rows = model.connectivity.chunks(count);
    let spaced: Vec<i64> = rows.flat_map(|row| [-7].into_iter().chain(row.iter().map(|&n| i64::from(n) + 1))).collect();
    let offsets: Vec<i64> = (0..model.len()).map(|element| (element * (count + 1) + 2) as i64).collect();
    let kinds = vec![kind as u8; model.len()];
    let mut layout = model.layout();
    (layout.connectivity, layout.index_base) = (Some(Integers::I64(&spaced)), 1);
    (layout.offsets, layout.offset_base) = (Some(Integers::I64(&offsets)), 1);
    layout.kinds = Kinds::Each(Integers::U8(&kinds));
    layout.reduce_collapsed = true;
    with("offsets, kinds and 64-bit numbers from 1", layout);

    for order in ORDERS {
        let mut positions = vec![];
        if order.for_each_position(kind, |_, position| positions.push(position)).is_ok() {
            let listed = relisted(model, &positions);
            let mut layout = model.layout();
            (layout.connectivity, layout.order) = (Some(Integers::I32(&listed)), order);
            with(&format!("{order:?}"), layout);
        }
    }

    let positions: Vec<usize> = (0..count).map(|node| (count + 1 - node) % count).collect();
    let (listed, table) = (relisted(model, &positions), node_table(model, &positions));
    let mut layout = model.layout();
    (layout.connectivity, layout.node_table) = (Some(Integers::I32(&listed)), Some(Integers::I32(&table)));
    with("node table", layout);
}
