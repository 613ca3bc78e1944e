use crate::support::exact::from_cube;
use crate::support::layouts::for_each_layout;
use crate::support::subject::{Model, Point, Subject, subjects};
use crate::support::{Random, each_simd};
use isopar::{Error, Field, Found, Integers, Kind, Locator, Mesh, Options};

fn block(subject: Subject) -> Model {
    let side = match subject.kind.node_count() {
        ..=10 => 3,
        11..=1331 => 2,
        _ => 1,
    };
    subject.block(side, |x| x).moved(|node| node.map(|x| f64::from(x as f32)))
}

/// Far enough that no element stays in its box, and exact in f32 where the nodes are whole.
fn carried(model: &Model) -> Model {
    let shift = model.subject.place([8.0 * model.subject.size(), 1.0, -2.0]);
    model.moved(|node| [0, 1, 2].map(|c| f64::from((1.5 * node[c] + shift[c]) as f32)))
}

/// Points inside, at corners, and far outside.
fn points(model: &Model, random: &mut Random) -> Vec<Point> {
    let mut inner = |_| {
        model.map(random.below(model.len()), from_cube(model.subject.kind, [0; 3].map(|_| 0.1 + 0.6 * random.unit())))
    };
    let inner: Vec<Point> = (0..20).map(&mut inner).collect();
    [inner, vec![model.nodes[2], [-1e4, 0.0, 0.0], [f64::NAN; 3]]].concat()
}

fn locate(locator: &Locator, model: &Model, points: &[Point], options: &Options) -> Result<Vec<Found>, Error> {
    let mut found = vec![Found::Undecided; points.len()];
    locator.locate_many_in(&mut model.workspace(), points, options, &mut found).map(|()| found)
}

fn built(mesh: &Mesh) -> Vec<u8> {
    let mut tree = vec![0xa5; Locator::size(mesh).unwrap()];
    Locator::build(mesh, &mut tree).unwrap();
    tree
}

#[test]
fn a_refitted_locator_answers_as_a_new_one_in_every_layout() {
    let (mut random, options) = (Random(150), Options::default());
    for subject in subjects() {
        let (before, after) = (block(subject), carried(&block(subject)));
        let (old, points) = (built(&before.mesh()), points(&after, &mut random));
        let expected = after.with_locator(|locator, _| locate(&locator, &after, &points, &options));
        assert!(expected.as_ref().unwrap()[..21].iter().all(|found| matches!(found, Found::In { .. })), "{subject:?}");
        let refitted = |name: &str, mesh: Mesh| {
            let mut tree = old.clone();
            assert_eq!(Locator::open(&mesh, &tree).err(), Some(Error::Moved), "{subject:?}, {name}");
            let locator = Locator::refit(&mesh, &mut tree).unwrap();
            assert_eq!(locate(&locator, &after, &points, &options), expected, "{subject:?}, {name}");
        };
        refitted("plain", after.mesh());
        // Above order 3 the same code reads the elements.
        if subject.kind.order() <= 3 {
            for_each_layout(&after, refitted);
        }
    }
}

#[test]
fn no_guess_changes_an_answer() {
    let mut random = Random(151);
    for subject in subjects() {
        let model =
            block(subject).moved(|node| if subject.is_shell() { node } else { subject.place(subject.bend(node)) });
        let model = model.moved(|node| node.map(|x| f64::from(x as f32)));
        let (tree, points) = (built(&model.mesh()), points(&model, &mut random));
        let relocated = |mesh: Mesh, options: Options| {
            let locator = Locator::open(&mesh, &tree).unwrap();
            let expected = locate(&locator, &model, &points, &options).unwrap();
            // The right guesses, and then each point with another's.
            for turn in [0, 3] {
                let mut found = expected.clone();
                found.rotate_left(turn);
                locator.relocate(&mut model.workspace(), &points, &options, &mut found).unwrap();
                assert_eq!(found, expected, "{subject:?}");
            }
        };
        each_simd(Options::default()).for_each(|options| relocated(model.mesh(), options));
        if subject.kind.order() == 1 {
            for_each_layout(&model, |_, mesh| relocated(mesh, Options::default()));
        }
    }
}

#[test]
fn guesses_in_hex8_of_any_distortion_give_the_bits_of_a_search() {
    let (mut random, subject) = (Random(153), Subject { kind: Kind::Hex8, space: 3 });
    for (shake, squash) in [(0.0, 1.0), (0.01, 1.0), (0.25, 1.0), (0.4, 1e-6), (0.2, 1e70)] {
        let shaken = subject.block(6, |node| node.map(|x| x + subject.size() * random.within(shake)));
        let model = shaken.moved(|[x, y, z]| [x, y, squash * z]);
        // On the middle planes a reference coordinate is 0 in a regular block.
        let mut point = |k: usize| {
            let xi = [0, 1, 2].map(|axis| if k % 8 == axis { 0.0 } else { random.within(1.0) });
            model.map(random.below(model.len()), xi)
        };
        let points: Vec<Point> = (0..3001).map(&mut point).collect();
        model.with_locator(|locator, _| {
            for options in each_simd(Options::default()) {
                let expected = locate(&locator, &model, &points, &options).unwrap();
                let mut found = expected.clone();
                found.iter_mut().step_by(7).for_each(|guess| *guess = expected[0]);
                locator.relocate(&mut [], &points, &options, &mut found).unwrap();
                // As text, which tells the sign of a zero.
                assert!(format!("{found:?}") == format!("{expected:?}"), "{shake}, {squash}");
            }
        });
    }
}

#[test]
fn a_guess_is_tried_before_the_tree() {
    for subject in subjects().filter(|subject| subject.kind.node_count() < 200) {
        // Two copies of one element, of which only a guess can choose the second.
        let twins = subject.element(|x| subject.bend(x)).only([0, 0]);
        let point = [twins.map(0, from_cube(subject.kind, [0.3, 0.4, 0.5]))];
        let (mut layout, offsets) = (twins.layout(), [-1, 0]);
        layout.offsets = Some(Integers::I32(&offsets));
        let second = Mesh::new(layout).unwrap();
        let guess =
            locate(&Locator::open(&second, &built(&second)).unwrap(), &twins, &point, &Options::default()).unwrap();
        let mut found = guess.clone();
        twins.with_locator(|locator, workspace| {
            assert_ne!(locate(&locator, &twins, &point, &Options::default()).unwrap(), guess, "{subject:?}");
            locator.relocate(workspace, &point, &Options::default(), &mut found).unwrap();
        });
        assert_eq!(found, guess, "{subject:?}");
    }
}

#[test]
fn a_point_is_not_lost_in_silence_when_one_node_has_moved() {
    let (mut random, options) = (Random(152), Options::default());
    let mut caught_by_an_element = 0;
    for subject in subjects().filter(|subject| subject.kind.node_count() <= 64) {
        let before = block(subject);
        let tree = built(&before.mesh());
        for _ in 0..6 {
            let (mut after, node) =
                (before.clone(), before.numbers(random.below(before.len()))[random.below(3)] as usize);
            let shift = subject.place(random.vector(subject.kind.dimension(), 0.3));
            after.nodes[node] = [0, 1, 2].map(|c| before.nodes[node][c] + shift[c]);
            let holders = (0..before.len()).filter(|&element| before.numbers(element).contains(&(node as i32)));
            let mut points: Vec<Point> = holders.map(|k| before.map(k, random.reference_point(subject.kind))).collect();
            points.push(before.nodes[node]);
            let mesh = after.mesh();
            let Ok(stale) = Locator::open(&mesh, &tree) else { continue };
            for point in points {
                match locate(&stale, &after, &[point], &options) {
                    Ok(found) => assert!(matches!(found[0], Found::In { .. }), "{subject:?}"),
                    Err(error) => {
                        assert_eq!(error, Error::Moved);
                        caught_by_an_element += 1;
                    }
                }
            }
        }
    }
    assert!(caught_by_an_element > 50, "{caught_by_an_element}");
}

#[test]
fn refitting_follows_elements_that_leave_and_come_back() {
    let model = block(Subject { kind: Kind::Hex8, space: 3 });
    let centres: Vec<Point> = (0..model.len()).map(|element| model.map(element, [0.0; 3])).collect();
    let mut tree = vec![];
    // First without one element, then with, then with none but it, with none at all, and with all again.
    let stages: [fn(usize) -> bool; 5] = [|k| k != 13, |_| true, |k| k == 13, |_| false, |_| true];
    for is_kept in stages {
        let offsets: Vec<i32> = (0..model.len()).map(|k| if is_kept(k) { 8 * k as i32 } else { -1 }).collect();
        let mut layout = model.layout();
        layout.offsets = Some(Integers::I32(&offsets));
        let mesh = Mesh::new(layout).unwrap();
        if tree.is_empty() {
            tree = built(&mesh);
        }
        let locator = Locator::refit(&mesh, &mut tree).unwrap();
        for (element, &centre) in centres.iter().enumerate() {
            assert_eq!(matches!(locator.locate(centre, &Options::default()), Found::In { .. }), is_kept(element));
            let closest = locator.closest_point(centre, f64::INFINITY, &Options::default()).unwrap();
            assert_eq!(closest.map(|found| is_kept(found.0)), (0..model.len()).any(is_kept).then_some(true));
        }
    }
    assert_eq!(Locator::refit(&model.mesh(), &mut vec![0; tree.len()]).err(), Some(Error::NotBuilt));
}

#[test]
fn a_node_that_no_element_uses_may_hold_anything() {
    let model = block(Subject { kind: Kind::Tet4, space: 3 });
    let numbers: Vec<i32> = model.connectivity.iter().map(|node| 2 * node + 1).collect();
    let with_spares =
        |spare: f64| model.nodes.iter().flat_map(|&node| [[spare; 3], node]).flatten().collect::<Vec<_>>();
    let (before, after) = (with_spares(1.0), with_spares(2.0));
    let [before, after] = [&before, &after].map(|nodes| {
        let mut layout = model.layout();
        (layout.coordinates, layout.node_count) = (Field::interleaved(nodes, 3), 2 * model.nodes.len());
        layout.connectivity = Some(Integers::I32(&numbers));
        Mesh::new(layout).unwrap()
    });
    assert!(Locator::open(&after, &built(&before)).is_ok());
}
