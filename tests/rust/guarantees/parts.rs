use crate::support::exact::from_cube;
use crate::support::layouts::for_each_layout;
use crate::support::subject::{Model, Point, Subject, subjects};
use crate::support::{Random, distance};
use isopar::{Error, Found, Kind, Mesh, Options};

fn boxes(mesh: &Mesh, model: &Model, options: &Options) -> Vec<[Point; 2]> {
    let mut boxes = vec![[[f64::NAN; 3]; 2]; model.len()];
    mesh.element_boxes(&mut model.workspace(), 0..model.len(), options, &mut boxes).unwrap();
    boxes
}

fn holds([low, high]: [Point; 2], point: Point) -> bool {
    (0..3).all(|c| low[c] <= point[c] && point[c] <= high[c])
}

fn claims(model: &Model, points: &[Point], options: &Options) -> Vec<(f64, Found)> {
    let (mut found, mut claims) = (vec![Found::Undecided; points.len()], vec![f64::NAN; points.len()]);
    model
        .with_locator(|locator, workspace| locator.locate_in_part(workspace, points, options, &mut found, &mut claims))
        .unwrap();
    claims.into_iter().zip(found).collect()
}

#[test]
fn the_least_claim_of_the_parts_whose_boxes_hold_a_point_is_the_answer_of_the_whole() {
    let (mut random, options) = (Random(160), Options::default().with_inside_tolerance(0.1).unwrap());
    for subject in subjects() {
        let whole = subject.block(if subject.kind.node_count() > 400 { 1 } else { 2 }, |x| subject.bend(x));
        // Well inside, at a corner, just outside, and far away.
        let outside = [-0.03, 0.5, 0.5 * (subject.kind.dimension() - 2) as f64].map(|x| x * subject.size());
        let inner = whole.map(random.below(whole.len()), from_cube(subject.kind, [0.3; 3]));
        let corner = whole.nodes[whole.numbers(0)[2] as usize];
        let points = [
            inner,
            corner,
            subject.place(if subject.is_shell() { [-1e3; 3] } else { subject.bend(outside) }),
            [-1e3; 3],
        ];
        let mut best = [(f64::INFINITY, None); 4];
        for (element, own_box) in boxes(&whole.mesh(), &whole, &options).into_iter().enumerate() {
            for (k, (claim, found)) in claims(&whole.only([element]), &points, &options).into_iter().enumerate() {
                if let Found::In { xi, .. } = found {
                    assert!(holds(own_box, points[k]), "{subject:?}");
                    best[k] = if claim < best[k].0 { (claim, Some((element, xi))) } else { best[k] };
                }
            }
        }
        assert_eq!(best.map(|best| best.1)[..], whole.locate(&points, &options), "{subject:?}");
        assert!(best[0].0 < 0.0 && best[1].0 == 0.0 && best[3].0 == f64::INFINITY, "{subject:?}");
        if !subject.is_shell() {
            let closest =
                whole.with_locator(|locator, workspace| locator.closest_point_in(workspace, points[2], 1e3, &options));
            assert!((best[2].0 / closest.unwrap().unwrap().1.distance - 1.0).abs() < 1e-3, "{subject:?}");
        }
    }
}

#[test]
fn a_box_holds_its_element_and_little_more_in_every_layout() {
    let (mut random, options) = (Random(161), Options::default());
    for subject in subjects() {
        let model = subject.element(|x| subject.bend(x)).moved(|node| node.map(|x| f64::from(x as f32)));
        let found = boxes(&model.mesh(), &model, &options);
        let inner = (0..20).map(|_| model.map(0, random.reference_point(subject.kind)));
        assert!(inner.chain(model.nodes.clone()).all(|point| holds(found[0], point)), "{subject:?}");
        let ends =
            |pick: fn(f64, f64) -> f64| [0, 1, 2].map(|c| model.nodes.iter().map(|node| node[c]).reduce(pick).unwrap());
        let slack = distance(found[0][0], ends(f64::min)) + distance(found[0][1], ends(f64::max));
        // Rounding the nodes to f32 makes the control points of a high order rough.
        assert!(slack < 0.1 * subject.size() || subject.kind.order() > 8, "{subject:?}: {slack}");
        if subject.kind.order() <= 3 {
            for_each_layout(&model, |name, mesh| {
                assert_eq!(boxes(&mesh, &model, &options), found, "{subject:?}, {name}")
            });
        }
    }
}

#[test]
fn a_bad_element_has_an_empty_box_and_short_arrays_are_refused() {
    let (mut model, options) = (Subject { kind: Kind::Hex8, space: 3 }.block(2, |x| x), Options::default());
    model.connectivity[0] = -1;
    let is_empty: Vec<bool> =
        boxes(&model.mesh(), &model, &options).iter().map(|[low, high]| low[0] > high[0]).collect();
    assert_eq!(is_empty, (0..8).map(|k| k == 0).collect::<Vec<_>>());
    assert_eq!(model.mesh().element_boxes(&mut [], 0..1, &options, &mut []), Err(Error::BufferTooSmall));
    assert_eq!(model.mesh().element_boxes(&mut [], 8..9, &options, &mut [[[0.0; 3]; 2]]), Err(Error::BadRange));
    model.with_locator(|locator, _| {
        let outcome = locator.locate_in_part(&mut [], &[[0.0; 3]], &options, &mut [Found::Nowhere], &mut []);
        assert_eq!(outcome, Err(Error::BufferTooSmall));
    });
}
