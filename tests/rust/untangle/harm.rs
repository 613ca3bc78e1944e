//! A repair changes little, leaves no slivers, and spares what is degenerate by design.

use super::run::{block, corners, mend, node_at, of_kind, shapes, solids_and_planes};
use crate::support::subject::Model;
use crate::support::{Random, distance, kind_named};
use isopar::{Kind, Measure, Options, Outcome};
use std::f64::consts::PI;

#[test]
fn a_stray_node_comes_back_alone_however_far_off_it_is() {
    let mut random = Random(130);
    for subject in solids_and_planes(64) {
        for far in [20.0, 1e4, 1e12] {
            let mut model = block(subject, 2);
            let centre = node_at(&model, [1.0; 3]);
            model.nodes[centre] =
                random.vector(subject.space, 1.0).map(|x| x * far + x.signum() * far * f64::from(x != 0.0));
            let (run, moved) = mend(&model, None);
            assert_eq!((run.found.bad_after, run.found.moved_nodes), (0, 1), "{subject:?} {far}");
            assert!(distance(moved.nodes[centre], block(subject, 2).nodes[centre]) < 0.3, "{subject:?} {far}");
        }
    }
}

#[test]
fn a_node_that_was_pushed_past_its_neighbour_comes_back_alone() {
    for kind in [Kind::Quad4, Kind::Tri3, Kind::Hex8, Kind::Wedge6] {
        let mut model = block(of_kind(kind), 6);
        let pushed = node_at(&model, [3.0; 3]);
        model.nodes[pushed][0] += 1.3;
        let (run, moved) = mend(&model, None);
        assert_eq!((run.found.bad_after, run.found.moved_nodes), (0, 1), "{kind:?}");
        assert!(moved.nodes[pushed][0] < 4.0, "{kind:?}");
    }
}

#[test]
fn many_strays_come_back_though_some_share_an_element() {
    let mut random = Random(131);
    for (kind, side) in [(Kind::Quad4, 30), (Kind::Tri3, 30), (Kind::Quad9, 15), (Kind::Hex8, 8), (Kind::Tet4, 8)] {
        let model = block(of_kind(kind), side).moved(|node| {
            let is_inner = node[..kind.dimension()].iter().all(|&x| x > 0.0 && x < side as f64);
            if is_inner && random.unit() < 0.05 { random.vector(kind.dimension(), 500.0) } else { node }
        });
        let (run, moved) = mend(&model, None);
        assert!(run.found.bad_before > 50 && run.found.bad_after == 0, "{kind:?} {:?}", run.found);
        assert!(shapes(&moved).iter().all(|&shape| shape > 0.2), "{kind:?}");
    }
}

/// A block with a crack tip, or a straight front, at x = y = 2. The middle nodes round it lie this far out.
fn cracked(kind: Kind, share: f64) -> Model {
    let sound = block(of_kind(kind), 4);
    let is_corner = corners(&sound);
    let mut model = sound.clone();
    for (node, _) in model.nodes.iter_mut().zip(is_corner).filter(|(_, is_corner)| !is_corner) {
        if (node[0] - 2.0).abs().max((node[1] - 2.0).abs()) == 0.5 {
            *node = [2.0 + 2.0 * share * (node[0] - 2.0), 2.0 + 2.0 * share * (node[1] - 2.0), node[2]];
        }
    }
    model
}

#[test]
fn a_crack_tip_stays_as_it_is_while_its_neighbours_are_mended() {
    for kind in [Kind::Quad8, Kind::Tri6, Kind::Hex20, Kind::Wedge15] {
        // As it is meant, and as a file may round it either way.
        for (share, expected) in [(0.25, Outcome::Degenerate), (0.2499, Outcome::Degenerate), (0.26, Outcome::Valid)] {
            let mut model = cracked(kind, share);
            let is_at_tip = |&node: &i32| model.nodes[node as usize][..2] == [2.0; 2];
            let at_tip: Vec<usize> = (0..model.len()).filter(|&k| model.numbers(k).iter().any(is_at_tip)).collect();
            // The middle of an edge that leaves one of their corners.
            let middle = node_at(&model, [3.5, 3.0, 2.0]);
            model.nodes[middle][1] += 1.1;
            let (run, _) = mend(&model, None);
            assert!(
                run.found.moved_nodes > 0 && run.found.bad_after == run.found.degenerate,
                "{kind:?} {share} {:?}",
                run.found
            );
            for element in at_tip {
                assert_eq!(run.outcomes[element], expected, "{kind:?} {share}");
                assert!(model.numbers(element).iter().all(|&node| run.motion[node as usize] == [0.0; 3]), "{kind:?}");
            }
        }
    }
}

#[test]
fn one_middle_node_at_a_quarter_point_is_an_accident_and_is_mended() {
    let mut model = block(of_kind(Kind::Quad8), 4);
    let middle = node_at(&model, [2.5, 2.0, 0.0]);
    model.nodes[middle][0] = 2.25;
    let found = mend(&model, None).0.found;
    assert_eq!((found.bad_before, found.bad_after), (2, 0));
}

#[test]
fn a_collapsed_brick_is_degenerate_by_design_unless_it_is_tangled_too() {
    let mut model = block(of_kind(Kind::Hex8), 1);
    (model.connectivity[3], model.connectivity[7]) = (model.connectivity[2], model.connectivity[6]);
    let free = [isopar::Freedom::Free; 8];
    assert_eq!(mend(&model, Some(&free)).0.outcomes, [Outcome::Degenerate]);
    model.nodes[4][2] = -0.3;
    assert_eq!(mend(&model, Some(&free)).0.outcomes, [Outcome::Impossible]);
}

#[test]
fn a_hopeless_block_is_given_up_soon_and_its_good_elements_are_spared() {
    for (kind, side) in [(Kind::Quad4, 20), (Kind::Tri6, 10), (Kind::Hex8, 8), (Kind::Tet4, 6), (Kind::Hex20, 4)] {
        let (last, width) = (kind.dimension() - 1, side as f64);
        // The top is pushed through the bottom.
        let model = block(of_kind(kind), side).moved(|mut node| {
            let bump = node[..last].iter().map(|x| (PI * x / width).sin().powi(8)).product::<f64>();
            node[last] -= if node[last] == width { 1.3 * width * bump } else { 0.0 };
            node
        });
        let found = mend(&model, None).0.found;
        assert!(found.bad_after > 0 && found.bad_after <= found.bad_before, "{kind:?} {found:?}");
        assert!(found.evaluations < 1000 * model.len() as u64, "{kind:?} {found:?}");
    }
}

#[test]
fn a_boundary_layer_is_lifted_over_its_curved_wall_and_stays_thin() {
    let (rows, first, growth) = (12, 1e-4, 2f64);
    let height = |row: f64| first * (growth.powf(row) - 1.0) / (growth - 1.0);
    for kind in [Kind::Quad8, Kind::Quad9, Kind::Tri6] {
        let sound = block(of_kind(kind), rows);
        let model = sound.moved(|[x, y, _]| {
            let bulge = if y == 0.0 && x != x.floor() { 0.01 } else { 0.0 };
            [x, 0.5 * (height(y.floor()) + height(y.ceil())) + bulge, 0.0]
        });
        let (run, moved) = mend(&model, None);
        assert!(run.found.bad_before >= rows && run.found.bad_after == 0, "{kind:?} {:?}", run.found);
        for x in (1..rows).map(|x| x as f64) {
            let thickness = moved.nodes[node_at(&sound, [x, 1.0, 0.0])][1];
            assert!((0.3 * first..3.0 * first).contains(&thickness), "{kind:?} {thickness}");
        }
    }
}

fn real_mesh(name: &str) -> Option<Model> {
    let text = std::fs::read_to_string(format!("{}/../shared/meshes/{name}.txt", env!("CARGO_MANIFEST_DIR"))).ok()?;
    let words: Vec<&str> = text.split_whitespace().collect();
    let subject = of_kind(kind_named(words[0]));
    let (coordinates, numbers) = words[3..].split_at(subject.space * words[1].parse::<usize>().unwrap());
    let coordinates: Vec<f64> = coordinates.iter().map(|word| word.parse().unwrap()).collect();
    let nodes = coordinates.chunks(subject.space).map(crate::support::pad).collect();
    Some(Model { subject, nodes, connectivity: numbers.iter().map(|word| word.parse().unwrap()).collect() })
}

#[test]
fn real_meshes_are_mended_without_slivers() {
    // The least shape of an element that was bad or above 0.4, and the least Jacobian ratio, which is Gmsh's.
    let wanted = [
        ("hex8_pave_cyl", 0.2, 0.0),
        ("quad4_inverted_hole", 0.2, 0.0),
        ("tri6_part", 0.2, 0.12),
        ("quad9_part", 0.2, 0.28),
        ("tri6_layer", 0.0, 0.1),
    ];
    for (name, least_shape, least_ratio) in wanted {
        let Some(model) = real_mesh(name) else { return eprintln!("skipped: there is no ../shared") };
        let (run, moved) = mend(&model, None);
        assert_eq!(run.found.bad_after, 0, "{name}");
        for (before, after) in shapes(&model).into_iter().zip(shapes(&moved)) {
            assert!(after >= least_shape || before > 0.0 && before <= 0.4, "{name} {before} {after}");
        }
        let mut ratios = vec![Ok(0.0); model.len()];
        moved.mesh().measure(0..model.len(), Measure::JacobianRatio, &Options::default(), &mut ratios).unwrap();
        assert!(ratios.iter().all(|ratio| ratio.unwrap() > least_ratio), "{name}");
    }
    for (name, impossible) in [("tet10_holes", 6), ("tet10_sphere_cylinder", 9)] {
        let found = mend(&real_mesh(name).unwrap(), None).0.found;
        assert_eq!((found.bad_after, found.impossible), (impossible, impossible), "{name}");
    }
}
