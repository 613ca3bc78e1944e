use super::verdicts::folded;
use crate::support::layouts::{for_each_layout, node_table, relisted};
use crate::support::subject::{Model, Point, subjects};
use isopar::{Field, Found, Freedom, Integers, Locator, Measure, Mesh, NodeOrder, Options, Verdict};

/// The answer of every call on a mesh, to the last bit.
fn answers(model: &Model, mesh: Mesh, motion: &[Point], points: &[Point]) -> String {
    let (options, mut workspace) = (Options::default(), model.workspace());
    let mut verdicts = vec![Verdict::Undecided; model.len()];
    mesh.check_in(&mut workspace, mesh.elements(), &options, Some(&mut verdicts)).unwrap();
    let mut volume = [Ok(0.0)];
    mesh.measure_in(&mut workspace, 0..1, Measure::Volume, &options, &mut volume).unwrap();
    let step = mesh.safe_step_in(&mut workspace, 0..1, &Field::interleaved(motion.as_flattened(), 3), &options);

    let mut tree = vec![0; Locator::size(&mesh).unwrap()];
    let locator = Locator::build(&mesh, &mut tree).unwrap();
    let mut found = vec![Found::Undecided; points.len()];
    locator.locate_many_in(&mut workspace, points, &options, &mut found).unwrap();
    let closest = locator.closest_point_in(&mut workspace, points[1], f64::INFINITY, &options);
    let mut value = [0.0; 3];
    mesh.interpolate(0, [0.1, 0.2, 0.3], model.nodes.as_flattened(), &mut value).unwrap();

    let mut scratch = vec![0; mesh.untangling_workspace().unwrap()];
    let (fixed, mut shifts) = (vec![Freedom::Fixed; model.nodes.len()], vec![0.0; 3 * model.nodes.len()]);
    let untangling = mesh.untangle(Some(&fixed), &options, &mut scratch, &mut shifts);
    format!("{verdicts:?} {volume:?} {step:?} {found:?} {closest:?} {value:?} {untangling:?}")
}

#[test]
fn every_layout_gives_every_answer_to_the_last_bit() {
    for subject in subjects() {
        let mut model = subject.element(|x| x);
        // The largest kinds have the same readers as the others, and take long to prove tangled.
        if let Some(tangled) = folded(subject).filter(|_| subject.kind.node_count() < 200) {
            model.connectivity.extend(tangled.connectivity.iter().map(|node| node + model.nodes.len() as i32));
            model.nodes.extend(tangled.moved(|[x, y, z]| [x + 16.0 * subject.size(), y, z]).nodes);
        }
        let model = model.moved(|node| node.map(|x| f64::from(x as f32)));
        let motion = model.moved(|node| node.map(|x| 0.5 * x)).nodes;
        let points = [model.map(0, [0.1, 0.2, 0.3]), subject.place([-2.0 * subject.size(), 0.3, 0.2]), model.nodes[1]];
        let expected = answers(&model, model.mesh(), &motion, &points);
        for_each_layout(&model, |name, mesh| {
            assert_eq!(answers(&model, mesh, &motion, &points), expected, "{subject:?}, {name}");
        });
    }
}

#[test]
fn nodes_stored_element_by_element_give_the_same_answers() {
    for subject in subjects() {
        let model = subject.element(|x| subject.bend(x));
        let mut layout = model.layout();
        layout.connectivity = None;
        let points = [model.map(0, [0.1, 0.2, 0.3]), subject.place([-2.0 * subject.size(), 0.3, 0.2])];
        let [listed, unlisted] =
            [model.mesh(), Mesh::new(layout).unwrap()].map(|mesh| answers(&model, mesh, &model.nodes, &points));
        assert_eq!(listed, unlisted, "{subject:?}");
    }
}

#[test]
fn the_order_in_use_is_confirmed_when_it_is_the_callers_own_table() {
    for subject in subjects() {
        let model = subject.element(|x| subject.bend(x));
        let mut positions: Vec<usize> = (0..model.nodes.len()).collect();
        positions.swap(0, 1);
        let (listed, table) = (relisted(&model, &positions), node_table(&model, &positions));
        let mut layout = model.layout();
        (layout.connectivity, layout.node_table) = (Some(Integers::I32(&listed)), Some(Integers::I32(&table)));
        layout.order = NodeOrder::Tensor;
        let find = |layout| Mesh::new(layout).unwrap().find_order(0, &Options::default(), &mut model.workspace());
        assert_eq!(find(layout), Ok(Some(NodeOrder::Tensor)), "{subject:?}");

        // With a table that is wrong, it names the order that is right without one.
        layout.connectivity = Some(Integers::I32(&model.connectivity));
        let named = find(layout).unwrap().unwrap();
        let mut renamed = model.layout();
        renamed.order = named;
        let summary = Mesh::new(renamed).unwrap().check_in(&mut model.workspace(), 0..1, &Options::default(), None);
        assert_eq!(summary.unwrap().count(Verdict::Valid), 1, "{subject:?} {named:?}");
    }
}
