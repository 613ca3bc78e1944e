use super::verdicts::folded;
use crate::support::exact::{excess, from_cube};
use crate::support::subject::{Model, Point, Subject, subjects};
use crate::support::{Any, Random, askew, distance, pad};
use isopar::Options;

/// A reference point that breaks one face's inequality by `gap`, and no other's.
fn beyond_a_face(subject: Subject, gap: f64, random: &mut Random) -> Point {
    let inner = from_cube(subject.kind, [0; 3].map(|_| 0.3 + 0.2 * random.unit()));
    let direction = random.vector(subject.kind.dimension(), 1.0);
    let along = |t: f64| [0, 1, 2].map(|c| inner[c] + t * direction[c]);
    let (mut low, mut high) = (0.0, 1e3);
    for _ in 0..80 {
        let middle = 0.5 * (low + high);
        *if excess(subject.kind, along(middle)) < gap { &mut low } else { &mut high } = middle;
    }
    along(low)
}

fn assert_holds(model: &Model, points: &[Point], precision: f64) {
    for (found, &point) in model.invert(points, &Options::default()).into_iter().zip(points) {
        let xi = found.unwrap_or_else(|| panic!("{:?} lost {point:?}", model.subject));
        let miss = distance(model.map(0, xi), point);
        assert!(excess(model.subject.kind, xi) <= 1e-10 && miss <= precision, "{:?} {xi:?} {miss:e}", model.subject);
    }
}

#[test]
fn the_tolerance_decides_points_beyond_a_face() {
    let mut random = Random(101);
    for subject in subjects() {
        // Sheared, so that its box does not decide.
        let map = |[x, y, z]: Point| [x + 0.5 * y, y + 0.25 * z - 0.5 * x, z];
        // A shell lies exactly in the plane z = x, since beyond its edges the rounding of its nodes would curl it.
        let flatten = |[x, y, z]: Point| [x, y, if subject.is_shell() { x } else { z }];
        let model = subject.element(map).moved(flatten);
        for tolerance in [1e-10, 1e-4, 0.05, 0.2] {
            let options = Options::default().with_inside_tolerance(tolerance).unwrap();
            let xi =
                [0.5, 0.95, 0.95, 1.05, 1.05, 2.0].map(|share| beyond_a_face(subject, share * tolerance, &mut random));
            let points = xi.map(|xi| flatten(subject.place(map(xi.map(|x| subject.size() * x)))));
            for (found, xi) in model.invert(&points, &options).into_iter().zip(xi) {
                assert_eq!(found.is_some(), excess(subject.kind, xi) < tolerance, "{subject:?} {tolerance} {xi:?}");
                assert!(found.is_none_or(|found| distance(found, xi) < 1e-8), "{subject:?} {tolerance} {found:?}");
            }
        }
    }
}

#[test]
fn the_search_keeps_the_tolerance_where_newton_cannot_start() {
    let mut random = Random(102);
    let options = Options::default().with_inside_tolerance(0.05).unwrap();
    for subject in subjects() {
        // J is singular everywhere, and the image is a segment or a strip. Its end at ξ = 1 moves with the tolerance.
        let map = |[x, _, z]: Point| [x, x, if subject.kind.dimension() == 3 { z } else { 0.0 }];
        let model = subject.element(map);
        let lowest = Any::reference(subject.kind).nodes[0];
        let z = if crate::support::linear(subject.kind) == isopar::Kind::Tet4 { 0.1 * random.unit() } else { 0.0 };
        let points = [0.045, 0.25].map(|gap| subject.place(map([lowest[0] - gap, 0.0, z].map(|x| subject.size() * x))));
        let found = model.invert(&points, &options);
        assert!(found[0].is_some_and(|xi| excess(subject.kind, xi) <= 0.05), "{subject:?} {found:?}");
        assert_eq!(found[1], None, "{subject:?}");
    }
}

#[test]
fn nodes_and_face_points_are_inside_elements_of_any_verdict() {
    let mut random = Random(103);
    for subject in subjects() {
        let bent = subject.element(|x| subject.bend(x));
        let mirrored = subject.element(|[x, y, z]| subject.bend([y, x, z]));
        let collapsed = subject.element(|[x, y, z]| [x * (1.0 - y / subject.size()), y, z]);
        for model in [bent, mirrored, collapsed].into_iter().chain(folded(subject)) {
            let mut points: Vec<Point> = (0..3).map(|_| model.nodes[random.below(model.nodes.len())]).collect();
            points.extend((0..3).map(|_| model.map(0, beyond_a_face(subject, 0.0, &mut random))));
            assert_holds(&model, &points, 1e-9);
        }
    }
}

#[test]
fn a_shell_holds_its_own_points_wherever_it_lies_and_no_others() {
    let mut random = Random(104);
    for subject in subjects().filter(|subject| subject.is_shell()) {
        for offset in [0.0, 30.0, 1e4].map(|widths| widths * subject.size()) {
            let model = subject.element(|x| subject.bend(x).map(|x| x + offset));
            let points: Vec<Point> = (0..400).map(|_| model.map(0, random.reference_point(subject.kind))).collect();
            let size = offset + subject.size();
            assert_holds(&model, &points, 1e-10 * size);
            let lift = askew([0.0, 0.0, 1e-10 * size]);
            let lifted: Vec<Point> = points[..10].iter().map(|point| [0, 1, 2].map(|c| point[c] + lift[c])).collect();
            assert_eq!(model.invert(&lifted, &Options::default()), [None; 10], "{subject:?}");
        }
    }
}

#[test]
fn a_thin_element_that_lies_askew_is_as_sharp_as_its_points() {
    let mut random = Random(105);
    for subject in subjects() {
        let thin = |[x, y, z]: Point| match subject.kind.dimension() {
            3 => askew([x, 1048576.0 * y, 1048576.0 * z]),
            _ => [3.0 * x + 4.0 * 1048576.0 * y, 3.0 * 1048576.0 * y - 4.0 * x, 0.0],
        };
        let model = subject.element(thin);
        let thickness = 1.0 - Any::reference(subject.kind).nodes[0][0];
        let on_the_face: Vec<Point> = (0..4)
            .map(|_| from_cube(subject.kind, [0.0, 0.2 + 0.6 * random.unit(), 0.2 + 0.6 * random.unit()]))
            .collect();
        for (gap, is_inside) in [(0.0, true), (1e-8 * thickness, false)] {
            let place = |&[x, y, z]: &Point| subject.place(thin([x - gap, y, z].map(|x| subject.size() * x)));
            let found = model.invert(&on_the_face.iter().map(place).collect::<Vec<_>>(), &Options::default());
            assert!(found.iter().all(|xi| xi.is_some() == is_inside), "{subject:?} {gap}: {found:?}");
        }
    }
}

#[test]
fn a_distant_element_places_points_as_well_as_they_are_given() {
    let mut random = Random(106);
    for subject in subjects() {
        let far = |node: Point| node.map(|x| x + 1e6 * subject.size());
        let xi = [-0.1, -1e-7, 1e-7].map(|gap| beyond_a_face(subject, gap, &mut random));
        let points = xi.map(|xi| subject.place(far(xi.map(|x| subject.size() * x))));
        let found = subject.element(far).invert(&points, &Options::default());
        assert!(distance(found[0].unwrap(), xi[0]) < 2e-9, "{subject:?} {found:?}");
        // A shell's points may have been summed from its nodes, which amplifies their rounding.
        assert!(found[1].is_some() && (found[2].is_none() || subject.is_shell()), "{subject:?} {found:?}");
    }
}

#[test]
fn elements_of_any_size_hold_their_own_points() {
    let mut random = Random(107);
    for subject in subjects() {
        for factor in [2f64.powi(400), 2f64.powi(-400), 1e-310, 1e-320] {
            let scale = |point: Point| point.map(|x| x * factor);
            let model = subject.element(|x| x).moved(scale);
            let xi = [-0.2, 0.3].map(|gap| beyond_a_face(subject, gap, &mut random));
            let [inner, outer] = xi.map(|xi| scale(subject.place(xi.map(|x| subject.size() * x))));
            let found = model.invert(&[model.nodes[1], inner, outer], &Options::default());
            assert!(found[0].is_some() && found[1].is_some(), "{subject:?} {factor:e} {found:?}");
            assert!(found[2].is_none() || factor < 1e-315, "{subject:?} {factor:e} {found:?}");
        }
    }
}

#[test]
fn no_point_of_an_element_is_closer_than_the_closest() {
    let mut random = Random(108);
    for subject in subjects() {
        let model = subject.element(|x| subject.bend(x));
        let outside = beyond_a_face(subject, 0.3, &mut random).map(|x| subject.size() * x);
        let point = pad(&subject.place([outside[0], outside[1], outside[2] + 0.01])[..subject.space]);
        let ask = |locator: isopar::Locator, workspace: &mut [u8]| {
            locator.closest_point_in(workspace, point, f64::INFINITY, &Options::default())
        };
        let (_, closest) = model.with_locator(ask).unwrap().unwrap();
        assert!(closest.converged && excess(subject.kind, closest.xi) < 1e-14, "{subject:?} {closest:?}");
        assert!((distance(model.map(0, closest.xi), point) - closest.distance).abs() < 1e-9, "{subject:?}");
        for reach in [1e-3, 0.1, 1.0].repeat(10) {
            let toward = random.reference_point(subject.kind);
            let xi = [0, 1, 2].map(|c| closest.xi[c] + reach * (toward[c] - closest.xi[c]));
            assert!(distance(model.map(0, xi), point) > closest.distance - 1e-9, "{subject:?} {xi:?}");
        }
    }
}
