use crate::support::exact::{self, excess, to_f64};
use crate::support::{Any, Random, cases, cut, distance, each_simd, pad, trials, typed};
use isopar::{Hex8, Kind, Location, Options};

const ROUNDING: f64 = 64.0 * f64::EPSILON;

#[test]
fn listed_points_get_their_places() {
    for (name, kind, expected, numbers) in cases(include_str!("../cases/inverse.txt")) {
        let (point, nodes) = numbers.split_at(kind.dimension());
        let (element, point) = (Any::new(kind, nodes), pad(point));
        let found = element.invert(point, &Options::default());
        assert_eq!(found.is_some(), expected == "inside", "{name} {kind:?}");
        if let Some(xi) = found {
            let miss = exact::miss(&element, xi, point) / element.largest_coordinate();
            assert!(excess(kind, xi) <= 1e-10 && miss < ROUNDING, "{name} {kind:?}: {xi:?} misses by {miss:e}");
        }
    }
}

/// Returns the worst residual on any instruction set, over the largest coordinate.
fn round_trip(element: &Any, xi: [f64; 3]) -> f64 {
    let point = element.map(xi);
    let residuals = each_simd(Options::default()).map(|options| {
        let found = element.invert(point, &options).unwrap_or_else(|| panic!("lost {xi:?} of {element:?}"));
        assert!(excess(element.kind, found) <= 1e-10);
        distance(element.map(found), point) / element.largest_coordinate().max(f64::MIN_POSITIVE)
    });
    residuals.fold(0.0, f64::max)
}

#[test]
fn no_point_is_lost_in_strongly_distorted_elements() {
    for (kind, amount) in [(Kind::Hex8, 0.6), (Kind::Quad8, 0.3)] {
        let (mut random, mut worst) = (Random(7), 0.0f64);
        for _ in 0..trials(40_000) / 20 {
            let element = Any::valid(kind, amount, &mut random);
            worst = (0..20).map(|_| round_trip(&element, random.reference_point(kind))).fold(worst, f64::max);
        }
        println!("{kind:?}: worst residual {worst:e}");
        assert!(worst < ROUNDING);
    }
}

/// The element as it is, tangled, mirrored, collapsed, flat, thin, far, tiny and huge.
fn awkward(kind: Kind, which: usize, random: &mut Random) -> Any {
    let element = Any::shaken(kind, Any::rough(kind), random);
    match which % 10 {
        0 => element,
        1 => Any::shaken(kind, 1.0, random),
        2 => element.moved(|[x, y, z]| [-x, y, z]),
        3 => Any::reference(kind).moved(|[x, y, z]| [0.7 * x * (1.0 - y), 0.3 * x * (1.0 - y) + y, z]),
        4 => element.moved(|[x, _, z]| [0.6 * x, 0.8 * x, z]),
        5 => element.moved(|[x, y, z]| [0.6 * x - 0.8e-6 * y, 0.8 * x + 0.6e-6 * y, z]),
        6 => element.moved(|[x, y, z]| [x + 1e9, y - 1e9, z]),
        7 => element.moved(|node| node.map(|x| x * 1e-120)),
        8 => element.moved(|node| node.map(|x| x * 1e120)),
        _ => element.moved(|_| [0.1, -0.2, 0.0]),
    }
}

#[test]
fn no_point_is_lost_in_awkward_elements_of_any_kind() {
    let mut random = Random(8);
    for &kind in Kind::ALL {
        for trial in 0..trials(300) {
            let element = awkward(kind, trial, &mut random);
            let corner = Any::reference(kind).nodes[random.below(kind.node_count())];
            for xi in [corner, random.reference_point(kind), random.reference_point(kind)] {
                let residual = round_trip(&element, xi);
                assert!(residual < 1e-12, "{residual:e} at {xi:?} of {element:?}");
            }
        }
    }
}

#[test]
fn points_near_awkward_elements_are_never_undecided() {
    let mut random = Random(9);
    for &kind in Kind::ALL {
        for trial in 0..trials(300) {
            let element = awkward(kind, trial, &mut random);
            let size = distance(element.nodes[0], element.nodes[2]) * 10f64.powf(-12.0 * random.unit());
            let (base, offset) = (element.map(random.reference_point(kind)), random.vector(kind.dimension(), size));
            let point = std::array::from_fn(|c| base[c] + offset[c]);
            if let Some(xi) = element.invert(point, &Options::default()) {
                assert!(distance(element.map(xi), point) < 2e-12 * element.largest_coordinate());
            }
        }
    }
}

#[test]
fn the_tolerance_decides_points_just_beyond_a_face() {
    let (mut random, loose) = (Random(10), Options::default().with_inside_tolerance(1e-3).unwrap());
    for &kind in Kind::ALL {
        for _ in 0..100 {
            let element = Any::valid(kind, 0.5 * Any::rough(kind), &mut random);
            let beyond = |gap: f64, random: &mut Random| {
                let mut xi = exact::from_cube(kind, [0.0, 0.05 + 0.9 * random.unit(), 0.05 + 0.9 * random.unit()]);
                xi[0] -= gap;
                exact::position(&element, xi).each_ref().map(to_f64)
            };
            assert!(element.invert(beyond(5e-11, &mut random), &Options::default()).is_some());
            assert!(element.invert(beyond(1e-9, &mut random), &Options::default()).is_none());
            assert!(element.invert(beyond(9e-4, &mut random), &loose).is_some());
            assert!(element.invert(beyond(2e-3, &mut random), &loose).is_none());
        }
    }
}

#[test]
fn many_points_get_the_answers_of_one_on_every_instruction_set() {
    let mut random = Random(11);
    for &kind in Kind::ALL {
        for (trial, count) in [0, 1, 7, 33, 100, 9, 64, 21, 40, 3].into_iter().enumerate() {
            let element = awkward(kind, trial, &mut random);
            let stretch = |random: &mut Random| {
                random.reference_point(kind).map(|x| x * if trial == 4 { 0.99 } else { 1.3 } - 0.001)
            };
            let points: Vec<_> = (0..count).map(|_| element.map(stretch(&mut random))).collect();
            for options in each_simd(Options::default()) {
                typed!(element, e => {
                    let mut found = vec![Location::Undecided; count];
                    e.invert_many(&points.iter().map(|&p| cut(p)).collect::<Vec<_>>(), &options, &mut found).unwrap();
                    for (location, &point) in found.iter().zip(&points) {
                        match (location, element.invert(point, &Options::default())) {
                            (Location::Inside(xi), Some(_)) => assert!(distance(element.map(pad(xi)), point) < 1e-12 * element.largest_coordinate(), "{element:?} {point:?} {xi:?}"),
                            (location, single) => assert!(*location == Location::Outside && single.is_none()),
                        }
                    }
                });
            }
        }
    }
}

#[test]
fn single_precision_finds_points_and_proves_them_outside() {
    let mut random = Random(12);
    for &kind in Kind::ALL {
        for trial in 0..trials(200) {
            let size = [1.0, 1e-25, 1e25, 300.0][trial % 4];
            let element = Any::valid(kind, Any::rough(kind), &mut random)
                .moved(|node| node.map(|x| f64::from((x * size) as f32)));
            let inside = element.map(random.reference_point(kind));
            let near = element.map(random.reference_point(kind).map(|x| 1.2 * x - 0.05));
            typed!(element, f32, e => {
                let invert = |point: [f64; 3]| e.invert(cut(point).map(|x| x as f32), &Options::default());
                let Location::Inside(xi) = invert(inside) else { panic!("lost {inside:?} of {element:?}") };
                assert!(distance(element.map(pad(&xi)), inside) < 1e-3 * size);
                match invert(near) {
                    Location::Inside(xi) => assert!(distance(element.map(pad(&xi)), near) < 3e-3 * size),
                    other => assert!(other == Location::Outside && element.invert(near, &Options::default()).is_none()),
                }
            });
        }
    }
}

#[test]
fn bad_and_remote_points_get_a_status() {
    let (mut element, options) = (Hex8::reference(), Options::default());
    assert_eq!(element.invert([0.0, f64::NAN, 0.0], &options), Location::BadInput);
    assert_eq!(element.invert([f64::MAX, f64::MIN, 0.0], &options), Location::Outside);
    element.nodes[3][1] = f64::INFINITY;
    assert_eq!(element.invert([0.0; 3], &options), Location::BadInput);
}
