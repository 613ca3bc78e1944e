//! The boundary and the faces between regions: which nodes lie on them, and how those slide. Copies of a node are one.

use super::run::{block, mend, node_at, of_kind, run, solids_and_planes, within};
use crate::support::subject::{Model, Point};
use crate::support::{Random, askew, distance, linear};
use isopar::{Field, Freedom, Integers, Kind, Kinds, Layout, Options, Watch};

/// Whether a node of a block lies on its boundary, as its place shows.
fn is_outer(node: Point, space: usize, side: usize) -> bool {
    node[..space].iter().any(|&x| x < 1e-9 || x > side as f64 - 1e-9)
}

/// Holds the nodes that are fixed by default against a list. The others are shaken until each has had to move, and the
/// last of them alone.
fn assert_fixes(layout: Layout, nodes: &[Point], is_fixed: &[bool], reach: f64, name: &str) {
    let mut random = Random(140);
    let freedom: Vec<_> =
        is_fixed.iter().map(|&is_fixed| if is_fixed { Freedom::Fixed } else { Freedom::Free }).collect();
    let mut is_untried: Vec<bool> = is_fixed.iter().map(|is_fixed| !is_fixed).collect();
    for round in 0..20 {
        // A hard shake can leave an element of high order unmended, and then none of its nodes moves.
        let reach = reach * 0.5f64.powi(if round % 2 == 1 { (round - 9).max(0) / 2 } else { 0 });
        let shake = |(k, node): (usize, &Point)| {
            let is_spared = is_fixed[k] || !is_untried[k] && round >= 10;
            let shift = random.vector(layout.dimension, if is_spared { 0.02 * reach } else { reach });
            [0, 1, 2].map(|c| node[c] + shift[c])
        };
        let shaken: Vec<Point> = nodes.iter().enumerate().map(shake).collect();
        let mut layout = layout;
        layout.coordinates = Field::interleaved(shaken.as_flattened(), 3);
        let [found, listed] =
            [None, Some(&freedom[..])].map(|freedom| run(layout, freedom, &Options::default(), Watch::default()));
        assert!(found.motion == listed.motion && found.outcomes == listed.outcomes, "{name}");
        is_untried.iter_mut().zip(found.motion).for_each(|(is_untried, shift)| *is_untried &= shift == [0.0; 3]);
        if !is_untried.contains(&true) {
            return;
        }
    }
    panic!("{name}: a free node never moved");
}

#[test]
fn the_boundary_and_the_faces_between_regions_are_found_in_every_kind() {
    for subject in solids_and_planes(64) {
        let side = if subject.kind.order() == 1 { 5 } else { 2 + usize::from(subject.space == 2) };
        let model = block(subject, side);
        let reach = 1.2 / (subject.size() * subject.size());
        let on_boundary: Vec<bool> = model.nodes.iter().map(|&node| is_outer(node, subject.space, side)).collect();
        assert_fixes(model.layout(), &model.nodes, &on_boundary, reach, &format!("{subject:?}"));

        let is_left = |k: usize| model.numbers(k).iter().all(|&node| model.nodes[node as usize][0] < 1.0 + 1e-9);
        let regions: Vec<i32> = (0..model.len()).map(|k| if is_left(k) { 7 } else { -2 }).collect();
        let on_either: Vec<bool> =
            model.nodes.iter().zip(on_boundary).map(|(node, is)| is || (node[0] - 1.0).abs() < 1e-9).collect();
        let mut layout = model.layout();
        layout.regions = Some(Integers::I32(&regions));
        assert_fixes(layout, &model.nodes, &on_either, reach, &format!("{subject:?} in two regions"));
    }
}

#[test]
fn the_boundary_is_found_among_mixed_kinds_and_collapsed_bricks() {
    const SIDE: usize = 5;
    let mut bricks = block(of_kind(Kind::Hex8), SIDE);
    // Columns of bricks and of wedges, and some bricks cut into pyramids whose tops are each cut into two tetrahedra.
    let mut cells: Vec<(Kind, Vec<i32>)> = Vec::new();
    for k in 0..bricks.len() {
        let own = bricks.numbers(k).to_vec();
        let pick = |corners: &[usize]| corners.iter().map(|&corner| own[corner]).collect::<Vec<_>>();
        match (k % (SIDE * SIDE)) % 3 {
            0 => cells.push((Kind::Hex8, own)),
            1 => cells.extend([[0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7]].map(|half| (Kind::Wedge6, pick(&half)))),
            _ => {
                let centre = bricks.nodes.len() as i32;
                bricks.nodes.push(bricks.nodes[own[0] as usize].map(|x| x + 0.5));
                let on = |base: &[usize]| [pick(base), vec![centre]].concat();
                cells.extend(
                    [[0, 4, 5, 1], [1, 5, 6, 2], [2, 6, 7, 3], [3, 7, 4, 0]].map(|base| (Kind::Pyramid5, on(&base))),
                );
                cells.extend([[0, 1, 2], [0, 2, 3], [4, 6, 5], [4, 7, 6]].map(|base| (Kind::Tet4, on(&base))));
            }
        }
    }
    let on_boundary: Vec<bool> = bricks.nodes.iter().map(|&node| is_outer(node, 3, SIDE)).collect();
    for is_collapsed in [false, true] {
        let slots = |kind: Kind| match kind {
            _ if !is_collapsed => [0, 1, 2, 3, 4, 5, 6, 7].map(|slot: usize| slot.min(kind.node_count() - 1)),
            Kind::Wedge6 => [0, 1, 2, 2, 3, 4, 5, 5],
            Kind::Pyramid5 => [0, 1, 2, 3, 4, 4, 4, 4],
            Kind::Tet4 => [0, 1, 2, 2, 3, 3, 3, 3],
            _ => [0, 1, 2, 3, 4, 5, 6, 7],
        };
        let numbers: Vec<i32> = cells.iter().flat_map(|(kind, own)| slots(*kind).map(|slot| own[slot])).collect();
        let kinds: Vec<u8> =
            cells.iter().map(|(kind, _)| if is_collapsed { Kind::Hex8 } else { *kind } as u8).collect();
        let mut layout = Layout::new(
            bricks.layout().coordinates,
            bricks.nodes.len(),
            Kinds::Each(Integers::U8(&kinds)),
            cells.len(),
        );
        (layout.connectivity, layout.element_stride) = (Some(Integers::I32(&numbers)), 8);
        layout.reduce_collapsed = is_collapsed;
        assert_fixes(layout, &bricks.nodes, &on_boundary, 0.7, &format!("collapsed: {is_collapsed}"));
    }
}

#[test]
fn the_faces_of_collapsed_bricks_that_are_taken_as_bricks_are_no_boundary() {
    // A wedge in brick slots lies against a tangled brick, whose free corner they share. It is left alone, so the brick
    // cannot be mended; but with no false boundary that is not called impossible.
    let mut model = block(of_kind(Kind::Quad4), 2);
    let centre = node_at(&model, [1.0; 3]);
    let [a, b, c, d] = model.numbers(3).try_into().unwrap();
    model.connectivity.splice(12.., [a, a, b, c, a, a, c, d]);
    model.nodes[centre] = [0.3, 0.3, 0.0];
    let found = mend(&model, None).0.found;
    assert_eq!((found.bad_after, found.degenerate, found.impossible), (3, 2, 0));
}

#[test]
fn copies_of_a_node_move_together_as_the_one_node_would() {
    let mut random = Random(141);
    for subject in solids_and_planes(64) {
        let mut model = block(subject, 2);
        let centre = node_at(&model, [1.0; 3]);
        model.nodes[centre][0] += 1.3 / subject.size();
        let on_boundary: Vec<bool> = (0..model.nodes.len())
            .map(|node| node != centre && is_outer(model.nodes[node], subject.space, 2))
            .collect();
        // Each element has worked out its own nodes, with its own rounding.
        let copy = |&node: &i32| model.nodes[node as usize].map(|x| x * (1.0 + random.within(1e-14)));
        let nodes = model.connectivity.iter().map(copy).collect();
        let copies = Model { subject, nodes, connectivity: (0..model.connectivity.len() as i32).collect() };
        let mut layout = copies.layout();
        layout.connectivity = None;
        // Only the last copy of each outer node is fixed.
        let is_fixed = |k: usize| {
            on_boundary[model.connectivity[k] as usize] && !model.connectivity[k + 1..].contains(&model.connectivity[k])
        };
        let freedom: Vec<_> =
            (0..copies.nodes.len()).map(|k| if is_fixed(k) { Freedom::Fixed } else { Freedom::Free }).collect();
        for freedom in [None, Some(&freedom[..])] {
            let done = run(layout, freedom, &Options::default(), Watch::default());
            done.applied_to(&copies);
            assert!(done.found.bad_before > 0 && done.found.bad_after == 0, "{subject:?} {:?}", done.found);
            for (&node, shift) in model.connectivity.iter().zip(&done.motion) {
                let first = model.connectivity.iter().position(|&other| other == node).unwrap();
                assert!(
                    *shift == done.motion[first] && (*shift == [0.0; 3] || !on_boundary[node as usize]),
                    "{subject:?}"
                );
            }
        }
    }
}

/// A block of side 3 in which some nodes have slid along y past their neighbours.
fn slid(subject: crate::support::subject::Subject, places: &[Point]) -> Model {
    let mut model = block(subject, 3);
    for node in places.iter().map(|&place| node_at(&model, place)).collect::<Vec<_>>() {
        model.nodes[node][1] += 1.2 / subject.size();
    }
    model
}

#[test]
fn nodes_slide_in_flat_surfaces_and_along_their_edges_and_corners_stay() {
    for subject in solids_and_planes(27) {
        // On the boundary, on its edge, between the regions, and where those meet the boundary.
        for place in [[0.0, 1.0, 1.0], [0.0, 1.0, 0.0], [1.0, 1.0, 1.0], [1.0, 1.0, 3.0]] {
            let flat = slid(subject, &[place]);
            let is_left = |k: usize| flat.numbers(k).iter().all(|&node| flat.nodes[node as usize][0] < 1.0 + 1e-9);
            let regions: Vec<i32> = (0..flat.len()).map(|k| i32::from(is_left(k))).collect();
            let turn = |[x, y, z]: Point| {
                if subject.space == 3 { askew([x, y, z]) } else { [3.0 * x + 4.0 * y, 3.0 * y - 4.0 * x, 0.0] }
            };
            let model = flat.moved(turn);
            let mut layout = model.layout();
            layout.regions = Some(Integers::I32(&regions));
            let done =
                run(layout, Some(&vec![Freedom::Sliding; model.nodes.len()]), &Options::default(), Watch::default());
            done.applied_to(&model);
            assert!(done.found.bad_before > 0 && done.found.bad_after == 0, "{subject:?} {place:?} {:?}", done.found);
            for (node, shift) in flat.nodes.iter().zip(&done.motion) {
                for c in (0..subject.space).filter(|&c| [0.0, 3.0, if c == 0 { 1.0 } else { 0.0 }].contains(&node[c])) {
                    let normal = turn([0, 1, 2].map(|axis| f64::from(axis == c)));
                    let off: f64 = (0..3).map(|axis| normal[axis] * shift[axis]).sum();
                    assert!(off.abs() < 1e-11, "{subject:?} {place:?} {node:?} {shift:?}");
                }
            }
        }
    }
}

#[test]
fn nodes_slide_on_a_curved_surface_as_it_was() {
    for subject in solids_and_planes(27).filter(|subject| subject.space == 3) {
        // The face x = 0 is a parabolic cylinder, or a polygon on one, whose rulings run along y.
        let height = |z: f64| 0.05 * z * z;
        let polygon = |z: f64| height(z.floor()) + (z - z.floor()) * (height(z.floor() + 1.0) - height(z.floor()));
        let is_linear = subject.kind == linear(subject.kind);
        let flat = slid(subject, &[[0.0, 1.0, 1.0], [0.0, 1.0, 2.0]]);
        let model = flat.moved(|[x, y, z]| [x + height(z), y, z]);
        let (done, moved) = mend(&model, Some(&vec![Freedom::Sliding; model.nodes.len()]));
        assert!(done.found.bad_before > 0 && done.found.bad_after == 0, "{subject:?} {:?}", done.found);
        for (_, [x, _, z]) in flat.nodes.iter().zip(moved.nodes).filter(|(node, _)| node[0] == 0.0) {
            assert!((x - if is_linear { polygon(z) } else { height(z) }).abs() < 1e-12, "{subject:?} {x} {z}");
        }
    }
}

#[test]
fn the_tip_of_a_slit_is_a_corner() {
    let mut model = block(of_kind(Kind::Quad4), 4);
    // The elements above the slit from (0, 2) to (2, 2) get nodes of their own.
    for x in [0.0, 1.0] {
        let (shared, own) = (node_at(&model, [x, 2.0, 0.0]) as i32, model.nodes.len() as i32);
        model.nodes.push([x, 2.0, 0.0]);
        model.connectivity[32..].iter_mut().filter(|node| **node == shared).for_each(|node| *node = own);
    }
    let [tip, ahead] = [[2.0, 2.0, 0.0], [3.0, 2.0, 0.0]].map(|place| node_at(&model, place));
    model.nodes[ahead][0] = 1.9;
    let mut freedom = vec![Freedom::Fixed; model.nodes.len()];
    freedom[tip] = Freedom::Sliding;
    let stuck = run(model.layout(), Some(&freedom), &Options::default(), within(100_000)).found;
    assert!(stuck.bad_after > 0 && stuck.moved_nodes == 0 && !stuck.stopped, "{stuck:?}");
    freedom[tip] = Freedom::Free;
    let (freed, moved) = mend(&model, Some(&freedom));
    assert!(freed.found.bad_after == 0 && distance(moved.nodes[tip], model.nodes[tip]) > 0.1);
}
