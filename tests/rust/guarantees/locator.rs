use crate::support::exact::from_cube;
use crate::support::subject::{Model, Point, Subject, subjects};
use crate::support::{Random, assert_near, distance, each_simd, pad};
use isopar::{Error, Field, Found, Integers, Kind, Kinds, Locator, Mesh, Options, Place};

/// A point of some element, well inside it.
fn inner_point(model: &Model, random: &mut Random) -> (usize, Point) {
    let element = random.below(model.len());
    (element, model.map(element, from_cube(model.subject.kind, [0; 3].map(|_| 0.02 + 0.6 * random.unit()))))
}

#[test]
fn a_shared_node_goes_to_the_lowest_element_with_that_elements_own_answer() {
    let mut random = Random(110);
    for subject in subjects() {
        let block = subject.block(2, |x| subject.bend(x));
        // Reversed, so that neither the tree's order nor the block's is the right one by chance.
        let model = block.only((0..block.len()).rev());
        let corners = crate::support::linear(subject.kind).node_count();
        let nodes: Vec<i32> = [corners, corners, subject.kind.node_count()]
            .map(|among| model.numbers(random.below(model.len()))[random.below(among)])
            .to_vec();
        let points: Vec<Point> = nodes.iter().map(|&node| model.nodes[node as usize]).collect();
        let lowest = |node: &i32| (0..model.len()).find(|&element| model.numbers(element).contains(node));
        let expected: Vec<_> = nodes.iter().map(lowest).collect();
        assert_eq!(model.holders(&points, Options::default()), expected, "{subject:?}");

        let points = [points[0], inner_point(&model, &mut random).1];
        for (found, point) in model.locate(&points, &Options::default()).into_iter().zip(points) {
            let (element, xi) = found.unwrap();
            assert_eq!(model.only([element]).locate(&[point], &Options::default()), [Some((0, xi))], "{subject:?}");
        }
    }
}

#[test]
fn a_wide_tolerance_gives_no_inner_point_to_a_neighbour() {
    let mut random = Random(111);
    let wide = Options::default().with_inside_tolerance(0.2).unwrap();
    for subject in subjects() {
        let model = subject.block(2, |x| subject.bend(x));
        let (elements, points): (Vec<_>, Vec<_>) = (0..20).map(|_| inner_point(&model, &mut random)).unzip();
        let found = model.locate(&points, &wide);
        assert!(found.iter().zip(elements).all(|(found, element)| found.unwrap().0 == element), "{subject:?}");
        assert_eq!(found, model.locate(&points, &Options::default()), "{subject:?}");
    }
}

#[test]
fn outside_the_mesh_the_nearer_element_wins_and_then_the_lower() {
    let wide = Options::default().with_inside_tolerance(0.2).unwrap();
    for subject in subjects() {
        let model = subject.block(2, |x| x);
        let cell = 2.0 * subject.size();
        // Just short of where two cells meet, just past it, and at it.
        for along in [0.98, 1.02, 1.0] {
            let at = |x: f64| subject.place(pad(&[x * cell, along * cell, 0.3 * cell][..subject.kind.dimension()]));
            let foot = model.locate(&[at(0.0)], &Options::default())[0].unwrap().0;
            let touching = |element: usize| model.only([element]).locate(&[at(-0.03)], &wide)[0].is_some();
            assert!(touching(foot), "{subject:?}");
            let found = model.locate(&[at(-0.03), at(-0.5)], &wide);
            assert_eq!(
                [found[0].map(|found| found.0), found[1].map(|found| found.0)],
                [Some(foot), None],
                "{subject:?}"
            );
        }
    }
}

#[test]
fn the_boxes_hold_an_element_that_bulges_past_its_nodes() {
    for subject in subjects().filter(|subject| subject.kind.order() > 1) {
        // The face ξ = least bulges most between two nodes. A shell stays in a plane of the axes, to keep its box tight.
        let bulge = |[x, y, z]: Point| [x + (y / subject.size() - 0.27).powi(2), y, z];
        let level = crate::support::subject::Subject { space: subject.kind.dimension(), ..subject };
        let model = Model { subject, ..level.element(bulge) };
        let least = crate::support::Any::reference(subject.kind).nodes[0][0];
        let tip = bulge([least, 0.27, 0.0].map(|x| subject.size() * x));
        assert!(model.nodes.iter().all(|node| node[0] > tip[0] + 1e-4), "{subject:?}");
        let found = model.invert(&[tip, [tip[0] - 1e-6, tip[1], tip[2]]], &Options::default());
        assert!(found[0].is_some() && found[1].is_none(), "{subject:?} {found:?}");
    }
}

fn with_ids<R>(model: &Model, ids: &[i64], ask: impl FnOnce(Locator, &mut [u8]) -> R) -> R {
    let mut layout = model.layout();
    layout.element_ids = Some(Integers::I64(ids));
    let mesh = Mesh::new(layout).unwrap();
    ask(Locator::build(&mesh, &mut vec![0; Locator::size(&mesh).unwrap()]).unwrap(), &mut model.workspace())
}

#[test]
fn every_tie_goes_to_the_lowest_id_and_all_holders_are_listed_by_id() {
    let mut random = Random(112);
    let (strict, wide) = (Options::default(), Options::default().with_inside_tolerance(0.2).unwrap());
    for subject in subjects() {
        // Two cells are enough of the largest kinds.
        let block = subject.block(2, |x| x);
        let model = if subject.kind.node_count() > 343 { block.only([0, 2]) } else { block };
        let ids: Vec<i64> = (0..model.len()).map(|_| random.bits() as i64).collect();
        // A corner that several elements share on the face x = 0, and a point just off it.
        let cell = 2.0 * subject.size();
        let [corner, off] = [0.0, -1e-3].map(|x| subject.place(pad(&[x, cell, cell][..subject.kind.dimension()])));
        let node = model.nodes.iter().position(|&node| node == corner).unwrap() as i32;
        let mut holders: Vec<usize> = (0..model.len()).filter(|&k| model.numbers(k).contains(&node)).collect();
        holders.sort_by_key(|&element| ids[element]);
        assert!(holders.len() > 1, "{subject:?}");
        with_ids(&model, &ids, |locator, workspace| {
            let mut found = [Found::Undecided; 2];
            locator.locate_many_in(workspace, &[corner, off], &wide, &mut found).unwrap();
            assert_eq!(found.map(|found| found.place().unwrap().0), [holders[0]; 2], "{subject:?}");
            let closest = locator.closest_point_in(workspace, off, 1.0, &strict).unwrap().unwrap();
            assert_eq!(closest.0, holders[0], "{subject:?}");

            let mut all = vec![Found::Undecided; 64];
            for (point, options, first) in [(corner, strict, found[0]), (off, wide, found[1])] {
                assert_eq!(locator.locate_all(workspace, point, &options, &mut all), Ok(holders.len()), "{subject:?}");
                assert!(
                    all.iter().zip(&holders).all(|(found, &holder)| found.place().unwrap().0 == holder),
                    "{subject:?}"
                );
                assert_eq!(all[0], first, "{subject:?}");
            }
            assert_eq!(locator.locate_all(workspace, off, &strict, &mut []), Ok(0), "{subject:?}");
        });
    }
}

#[test]
fn a_fan_of_any_size_is_listed_whole() {
    let count = 200;
    let rim = (0..count)
        .map(|k| (std::f64::consts::TAU * f64::from(k) / f64::from(count)).sin_cos())
        .map(|(y, x)| [x, y, 0.0]);
    let connectivity = (0..count).flat_map(|k| [count, k, (k + 1) % count]).collect();
    let model =
        Model { subject: Subject { kind: Kind::Tri3, space: 2 }, nodes: rim.chain([[0.0; 3]]).collect(), connectivity };
    // Equal ids are told apart by the indices.
    let ids: Vec<i64> = (0..count).map(|k| -i64::from(k / 2)).collect();
    with_ids(&model, &ids, |locator, workspace| {
        let mut all = vec![Found::Undecided; 150];
        assert_eq!(locator.locate_all(workspace, [0.0; 3], &Options::default(), &mut all), Ok(200));
        assert!(all.iter().enumerate().all(|(k, found)| found.place().unwrap().0 == (199 - k) ^ 1));
        assert_eq!(locator.closest_point([0.0; 3], 1.0, &Options::default()).unwrap().unwrap().0, 198);
        assert_eq!(locator.locate_all(workspace, [f64::NAN; 3], &Options::default(), &mut all), Err(Error::BadInput));
    });
}

#[test]
fn a_point_just_off_a_curved_wall_falls_to_its_foot() {
    let mut random = Random(113);
    for subject in subjects() {
        // The wall x = least stays a plane for a linear kind, and else becomes a parabolic cylinder.
        let rate = if subject.kind.order() > 1 { 0.03 / subject.size() } else { 0.0 };
        let block = subject.block(2, |[x, y, z]| [x + rate * y * y, y, z]);
        let model = if subject.kind.node_count() > 343 { block.only([0, 2]) } else { block };
        model.with_locator(|locator, workspace| {
            for height in [1e-7, 1e-3, 0.05].map(|share| share * subject.size()) {
                let (y, z) = (4.0 * subject.size() * random.unit(), 2.0 * subject.size() * random.unit());
                let normal = [-1.0, 2.0 * rate * y].map(|x| x * height / (2.0 * rate * y).hypot(1.0));
                let at = |share: f64| {
                    pad(&[rate * y * y + share * normal[0], y + share * normal[1], z][..subject.kind.dimension()])
                };
                let [foot, point] = [0.0, 1.0].map(|share| subject.place(at(share)));
                let answers = each_simd(Options::default())
                    .map(|options| locator.closest_point_in(workspace, point, 1e3, &options));
                let answers: Vec<_> = answers.map(|answer| answer.unwrap().unwrap()).collect();
                let (element, closest) = answers[0];
                assert!(closest.converged && answers.iter().all(|answer| *answer == answers[0]), "{subject:?}");
                assert_near(closest.distance, distance(foot, point), 1e-9);
                assert!(distance(model.map(element, closest.xi), foot) < 1e-6 * subject.size(), "{subject:?} {height}");
                assert_eq!(
                    locator.closest_point_in(workspace, point, 0.99 * closest.distance, &Options::default()),
                    Ok(None)
                );
            }
        });
    }
}

/// Holds what points get together against what each gets alone, and counts those that are found.
fn count_found_alike(mesh: &Mesh, points: &[Point], name: &str) -> usize {
    let (mut tree, mut workspace) = (vec![0; Locator::size(mesh).unwrap()], vec![0; mesh.workspace_size()]);
    let locator = Locator::build(mesh, &mut tree).unwrap();
    let mut found = vec![Found::Undecided; points.len()];
    for options in each_simd(Options::default()) {
        locator.locate_many_in(&mut workspace, points, &options, &mut found).unwrap();
        let mut guessed = found.clone();
        guessed[points.len() / 2..].rotate_left(1);
        locator.relocate(&mut workspace, points, &options, &mut guessed).unwrap();
        assert_eq!(guessed, found, "{name}");
        if workspace.is_empty() {
            assert!(points.iter().zip(&found).all(|(&at, found)| locator.locate(at, &options) == *found), "{name}");
        }
    }
    found.iter().filter(|found| matches!(found, Found::In { .. })).count()
}

#[test]
fn a_points_answer_does_not_depend_on_the_points_beside_it_at_any_scale() {
    let mut random = Random(114);
    for subject in subjects().filter(|subject| subject.kind.node_count() <= 27) {
        let block = subject.block(3, |x| subject.bend(x.map(|x| x / 1.5)));
        for scale in [1.0, 1e-200, 1e200] {
            let model = block.moved(|node| node.map(|x| scale * x));
            let mut points: Vec<Point> = (0..if scale == 1.0 { 150 } else { 20 })
                .map(|k| {
                    if k % 16 == 0 {
                        model.nodes[random.below(model.nodes.len())]
                    } else {
                        inner_point(&model, &mut random).1
                    }
                })
                .collect();
            points.insert(7, [f64::NAN; 3]);
            assert_eq!(count_found_alike(&model.mesh(), &points, &format!("{subject:?}")), points.len() - 1);
        }
    }
}

#[test]
fn nor_does_it_where_plane_kinds_alternate_and_some_elements_are_bad() {
    let mut random = Random(115);
    let parts = subjects().filter(|subject| subject.space == 2 && subject.kind.order() <= 2).zip(0..);
    let parts: Vec<Model> = parts
        .map(|(subject, k)| subject.block(2, |x| subject.bend(x)).moved(|[x, y, _]| [x + 20.0 * f64::from(k), y, 0.0]))
        .collect();
    let (mut nodes, mut numbers, mut offsets, mut kinds, mut points) = (vec![], vec![], vec![], vec![], vec![]);
    for part in &parts {
        for element in 0..part.len() {
            offsets.push(numbers.len() as i32);
            kinds.push(part.subject.kind as u8);
            numbers.extend(part.numbers(element).iter().map(|number| number + nodes.len() as i32));
        }
        nodes.extend(&part.nodes);
    }
    for k in 0..400 {
        points.push(inner_point(&parts[k % parts.len()], &mut random).1);
    }
    let found_with = |numbers: &[i32], nodes: &[Point]| {
        let mut layout = parts[0].layout();
        (layout.coordinates, layout.node_count) = (Field::interleaved(nodes.as_flattened(), 3), nodes.len());
        (layout.connectivity, layout.offsets) = (Some(Integers::I32(numbers)), Some(Integers::I32(&offsets)));
        (layout.kinds, layout.element_count) = (Kinds::Each(Integers::U8(&kinds)), kinds.len());
        count_found_alike(&Mesh::new(layout).unwrap(), &points, "mixed")
    };
    assert_eq!(found_with(&numbers, &nodes), 400);
    (numbers[1], *nodes.last_mut().unwrap()) = (-5, [f64::NAN; 3]);
    assert!((300..400).contains(&found_with(&numbers, &nodes)));
}
