use crate::support::exact::from_cube;
use crate::support::subject::{Model, Point, subjects};
use crate::support::{Random, pad};
use isopar::Options;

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
