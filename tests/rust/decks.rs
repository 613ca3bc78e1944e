//! What solvers' decks hold besides sound solids: springs, collapsed bricks, shells and other node orders.

use crate::layouts::verdicts_with;
use crate::support::lagrange::families;
use crate::support::{Any, Random, assert_near, distance, typed};
use isopar::{Error, Field, Found, Hex8, Kind, Kinds, Layout, Locator, Measure, Mesh, NodeOrder, Options, Verdict};

fn layout<'a>(kind: Kind, nodes: &'a [[f64; 3]], numbers: &'a [i32]) -> Layout<'a> {
    let mut layout = Layout::new(Field::interleaved(nodes.as_flattened(), 3), nodes.len(), Kinds::Uniform(kind), 1);
    layout.connectivity = Some(numbers.into());
    layout
}

fn verdict(layout: Layout) -> Verdict {
    let (mesh, mut found) = (Mesh::new(layout).unwrap(), [Verdict::Undecided]);
    mesh.check_in(&mut vec![0; mesh.workspace_size()], 0..1, &Options::default(), Some(&mut found)).unwrap();
    found[0]
}

#[test]
fn springs_points_and_lines_are_skipped() {
    let (nodes, numbers) = (Any::reference(Kind::Tet4).nodes, [0, 1, 2, 3].repeat(8));
    let kinds = [10, Kinds::SKIP, 1, 2, 3, 4, 21, 10];
    let mut layout = layout(Kind::Tet4, &nodes, &numbers);
    (layout.kinds, layout.element_count, layout.element_stride) = (Kinds::Each(kinds.as_slice().into()), 8, 4);
    let mesh = Mesh::new(layout).unwrap();
    assert_eq!(
        verdicts_with(&mesh, Options::default()),
        kinds.map(|kind| if kind == 10 { Verdict::Valid } else { Verdict::Skipped })
    );
    assert_eq!(
        mesh.safe_step(0..8, &Field::interleaved(nodes.as_flattened(), 3), &Options::default()).unwrap().not_valid,
        0
    );
}

/// The node numbers of a quadratic kind in the slots of a larger one, given those of its corners.
fn with_middles(held: Kind, holder: Kind, corners: &[i32]) -> Vec<i32> {
    let (places, slots) = (Any::reference(held).nodes, Any::reference(holder).nodes);
    let middle = |nodes: &[[f64; 3]], a: usize, b: usize| [0, 1, 2].map(|c| 0.5 * (nodes[a][c] + nodes[b][c]));
    let number = |&slot: &[f64; 3]| {
        let (a, b) = (0..corners.len().pow(2))
            .map(|k| (k / corners.len(), k % corners.len()))
            .find(|&(a, b)| middle(&slots, a, b) == slot)
            .unwrap();
        places.iter().position(|&place| place == middle(&places, corners[a] as usize, corners[b] as usize)).unwrap()
            as i32
    };
    slots.iter().map(number).collect()
}

#[test]
fn collapsed_bricks_are_taken_as_what_they_hold_in_every_call() {
    let collapses: [(&[i32], Kind, Option<Kind>); 7] = [
        (&[0, 1, 2, 2, 3, 3, 3, 3], Kind::Tet4, Some(Kind::Tet10)),
        (&[0, 1, 2, 3, 3, 3, 3, 3], Kind::Tet4, None),
        (&[0, 1, 2, 2, 3, 4, 5, 5], Kind::Wedge6, Some(Kind::Wedge15)),
        (&[0, 3, 4, 1, 2, 5, 5, 2], Kind::Wedge6, None),
        (&[1, 0, 3, 4, 2, 2, 5, 5], Kind::Wedge6, None),
        (&[0, 1, 2, 3, 4, 4, 4, 4], Kind::Pyramid5, Some(Kind::Pyramid13)),
        (&[0, 1, 2, 2], Kind::Tri3, Some(Kind::Tri6)),
    ];
    let (mut random, options) = (Random(80), Options::default());
    for (corners, linear, quadratic) in collapses {
        let mut corners = corners.to_vec();
        for (held, _) in
            [Some(linear), quadratic].into_iter().flatten().flat_map(|held| (0..24).map(move |turn| (held, turn)))
        {
            let holder =
                [[Kind::Quad4, Kind::Quad8], [Kind::Hex8, Kind::Hex20]][held.dimension() - 2][held.order() - 1];
            let (real, numbers) = (Any::valid(held, 0.03, &mut random), with_middles(held, holder, &corners));
            let mut layout = layout(holder, &real.nodes, &numbers);
            assert_ne!(verdict(layout), Verdict::Valid);
            layout.reduce_collapsed = true;
            let (mesh, mut volume, mut nodes) = (Mesh::new(layout).unwrap(), [Err(Error::Undecided)], [0; 20]);
            assert_eq!(
                (verdicts_with(&mesh, options)[0], mesh.element(0, &mut nodes)),
                (Verdict::Valid, Ok(held)),
                "{corners:?}"
            );
            mesh.measure(0..1, Measure::Volume, &options, &mut volume).unwrap();
            assert_near(volume[0].unwrap(), typed!(real, e => e.volume().unwrap()), 1e-13);
            let crush = real.moved(|[x, _, _]| [-2.0 * x, 0.0, 0.0]);
            let step = mesh.safe_step(0..1, &Field::interleaved(crush.nodes.as_flattened(), 3), &options).unwrap();
            assert!(step.not_valid == 0 && (0.495..0.5).contains(&step.step.fraction));
            let (point, mut tree, mut value) = (real.map(random.reference_point(held)), vec![0; 2048], [0.0; 3]);
            let Found::In { xi, .. } = Locator::build(&mesh, &mut tree).unwrap().locate(point, &options) else {
                panic!()
            };
            mesh.interpolate(0, xi, real.nodes.as_flattened(), &mut value).unwrap();
            let taken =
                Any { kind: held, nodes: nodes[..held.node_count()].iter().map(|&node| real.nodes[node]).collect() };
            assert!(distance(value, point) < 1e-12 && distance(taken.map(xi), point) < 1e-12);
            assert!(held != Kind::Tet4 || mesh.refined_size(&mut tree).unwrap().node_count == 10);
            let turn = [[1, 2, 3, 0, 5, 6, 7, 4], [3, 2, 6, 7, 0, 1, 5, 4]][random.below(held.dimension() - 1)];
            corners = turn[..corners.len()].iter().map(|&k| corners[k]).collect();
        }
    }
}

#[test]
fn a_collapsed_brick_can_still_be_bad() {
    let nodes = Any::reference(Kind::Tet4).nodes;
    for (numbers, expected) in
        [([0, 2, 1, 3, 3, 3, 3, 3], Verdict::Mirrored), ([0, 1, 2, 2, 0, 1, 2, 2], Verdict::Degenerate)]
    {
        let mut layout = layout(Kind::Hex8, &nodes, &numbers);
        layout.reduce_collapsed = true;
        assert_eq!(verdict(layout), expected);
    }
    let found = Hex8::new([0, 1, 2, 3, 3, 3, 3, 3].map(|k| nodes[k])).diagnose(&Options::default()).unwrap();
    assert_eq!(found.shape(), Some((Kind::Tet4, [0, 1, 2, 3].as_slice())));
}

#[test]
fn a_flat_shell_is_judged_like_a_plane_element_whichever_way_it_faces() {
    let (mut random, mut seen) = (Random(81), [0; 2]);
    let tilt = |[x, y, _]: [f64; 3]| [2.0 * x + 2.0 * y, 2.0 * y - x, 2.0 * x - y];
    for &kind in Kind::ALL.iter().filter(|kind| kind.dimension() == 2) {
        for _ in 0..60 {
            let (plane, numbers) =
                (Any::shaken(kind, 1.5 * Any::rough(kind), &mut random), [0, 1, 2, 3, 4, 5, 6, 7, 8]);
            let expected = if plane.verdict() == Verdict::Mirrored { Verdict::Valid } else { plane.verdict() };
            for shell in [plane.moved(tilt), plane.moved(|[x, y, _]| [y, x, 7.0])] {
                let mut layout = layout(kind, &shell.nodes, &numbers);
                (layout.dimension, layout.check_shells) = (3, true);
                assert_eq!(verdict(layout), expected);
            }
            seen[usize::from(expected == Verdict::Valid)] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 40));
}

#[test]
fn a_shell_may_curve_and_turn_over_but_not_fold() {
    let numbers: Vec<i32> = (0..25).collect();
    let shell = |kind: Kind, nodes: &[[f64; 3]], motion: &[[f64; 3]]| {
        let mut layout = layout(kind, nodes, &numbers);
        layout.dimension = 3;
        assert_eq!(verdict(layout), Verdict::Skipped);
        layout.check_shells = true;
        let (mesh, motion) = (Mesh::new(layout).unwrap(), Field::interleaved(motion.as_flattened(), 3));
        (
            verdict(layout),
            mesh.safe_step_in(&mut vec![0; mesh.workspace_size()], 0..1, &motion, &Options::default()).unwrap(),
        )
    };
    // A bow tie whose halves cancel has no mean normal.
    let bow_tie = [[0.0, 0.0, 0.0], [1.0, 0.0, 1.0], [0.0, 1.0, 0.0], [1.0, 1.0, 1.0]];
    assert_eq!(shell(Kind::Quad4, &bow_tie, &bow_tie).0, Verdict::Tangled);
    let kinds = families(4).filter(|family| family.linear == Kind::Quad4).map(|family| family.kind());
    for kind in kinds.chain([Kind::Quad8, Kind::Quad9]) {
        let mut flat = vec![0.0; 2 * kind.node_count()];
        kind.reference_nodes(&mut flat).unwrap();
        let field = |of: &dyn Fn(f64, f64) -> [f64; 3]| flat.chunks(2).map(|xi| of(xi[0], xi[1])).collect::<Vec<_>>();
        let arch = field(&|x, y| [x, y, 0.1 * x * x]);
        // Through 160 degrees about the y axis, with the x axis never short.
        let (found, turning) = shell(kind, &arch, &field(&|x, _| [-1.94 * x, 0.0, 0.34 * x - 0.1 * x * x]));
        assert_eq!((found, turning.step.fraction), (Verdict::Valid, 1.0), "{kind:?}");
        // The slope of x + 2 s x² first vanishes at s = 1/4.
        let folding = shell(kind, &arch, &field(&|x, _| [2.0 * x * x, 0.0, 0.0])).1.step;
        assert!(folding.converged && (0.2475..0.25).contains(&folding.fraction), "{kind:?} {folding:?}");
    }
}

#[test]
fn a_wrong_order_is_named_and_any_table_is_taken() {
    let (mut random, options) = (Random(82), Options::default());
    let orders =
        [NodeOrder::Vtk, NodeOrder::Gmsh, NodeOrder::Exodus, NodeOrder::Tensor, NodeOrder::Cgns, NodeOrder::Med];
    assert_eq!(NodeOrder::Tensor.positions(Kind::Hex8), [0, 1, 3, 2, 4, 5, 7, 6]);
    for &kind in Kind::ALL {
        let (element, count) = (Any::valid(kind, 0.02, &mut random), kind.node_count());
        let listed = |positions: &[u8]| {
            (0..count as u8)
                .map(|at| positions.iter().position(|&position| position == at).unwrap() as i32)
                .collect::<Vec<_>>()
        };
        for order in orders {
            let numbers = listed(order.positions(kind));
            let mut layout = layout(kind, &element.nodes, &numbers);
            let named = Mesh::new(layout).unwrap().find_order(0, &options, &mut []).unwrap().unwrap();
            assert_eq!(named.positions(kind), order.positions(kind), "{kind:?} {order:?}");
            layout.order = order;
            assert_eq!(verdicts_with(&Mesh::new(layout).unwrap(), options), [Verdict::Valid]);
        }
        let backward: Vec<u8> = (0..count as u8).rev().collect();
        let (numbers, mut table) = (listed(&backward), [vec![kind as u8], backward].concat());
        let mut own = layout(kind, &element.nodes, &numbers);
        let sound = table.clone();
        own.node_table = Some(sound.as_slice().into());
        assert_eq!(verdicts_with(&Mesh::new(own).unwrap(), options), [Verdict::Valid]);
        table[1] = table[2];
        for broken in [&table, &sound[..count]] {
            own.node_table = Some(broken.into());
            assert_eq!(Mesh::new(own).err(), Some(Error::BadMesh));
        }
    }
}
