use crate::support::exact::{self, excess};
use crate::support::{Any, Random, assert_near, cut, distance, pad, papers, sturm, trials, typed};
use isopar::{Coverage, Error, Hex8, Kind, Location, Options, Quad4, Quad8, Tet4};
use std::f64::consts::{FRAC_PI_2, PI, SQRT_2};

const PLANE_KINDS: [Kind; 5] = [Kind::Tri3, Kind::Tri6, Kind::Quad4, Kind::Quad8, Kind::Quad9];

/// The preimages, each confirmed to map onto the point.
fn preimages(element: &Any, point: [f64; 3]) -> (Vec<[f64; 3]>, Coverage) {
    let (roots, coverage): (Vec<_>, _) = typed!(element, e => {
        let found = e.preimages(cut(point)).unwrap();
        (found.xi.iter().map(|xi| pad(xi)).collect(), found.coverage)
    });
    for &xi in &roots {
        let terms =
            xi.iter().map(|x| x.abs().max(1.0).powi(if element.kind == Kind::Hex8 { 1 } else { 2 })).product::<f64>();
        let miss = exact::miss(element, xi, point);
        assert!(
            miss <= 2e-14 * terms * element.largest_coordinate(),
            "{xi:?} misses {point:?} by {miss:e} in {element:?}"
        );
    }
    (roots, coverage)
}

fn assert_exact_count(element: &Any, point: [f64; 3]) {
    let (roots, coverage) = preimages(element, point);
    let count = Some(roots.len()).filter(|_| coverage == Coverage::Complete);
    assert_eq!(count, sturm::plane_count(element, point), "{point:?} in {element:?}: {roots:?} {coverage:?}");
}

#[test]
fn freys_example_1() {
    let element = Quad8::new([
        [0.0, 0.0],
        [1.0, 0.2],
        [1.1, 1.0],
        [-0.1, 0.9],
        [0.6, 0.2],
        [1.3, 0.75],
        [0.25, 0.8],
        [-0.2, 0.25],
    ]);
    let on_unit_square = |xi: [f64; 2]| pad(&xi.map(|x| (x + 1.0) / 2.0));
    let found = element.preimages([0.5, 0.5]).unwrap();
    assert_eq!((found.xi.len(), found.coverage), (5, Coverage::Complete));
    assert!(distance(on_unit_square(found.xi[0]), [0.5220, 0.5233, 0.0]) < 1e-4);
    for printed in [[0.4357, -2.8030], [1.6015, 1.9835], [-0.7015, -0.9062], [-4.4915, 0.5011]] {
        assert!(found.xi.iter().any(|&xi| distance(on_unit_square(xi), pad(&printed)) < 1e-4), "{printed:?}");
    }
    for (point, printed) in [
        ([0.1, 0.3], [0.2210, 0.4358]),
        ([1.0, 0.2], [1.0, 0.0]),
        ([0.9, 0.8], [0.8215, 0.7663]),
        ([0.2, 0.7], [0.4117, 0.8822]),
    ] {
        let Location::Inside(xi) = element.invert(point, &Options::default()) else { panic!("lost {point:?}") };
        assert!(distance(on_unit_square(xi), pad(&printed)) < 1e-4);
    }
}

/// On a quadrilateral that is not convex, points of a side have a second preimage in the interior.
#[test]
fn freys_example_2() {
    let element = Quad4::new([[0.0, 0.0], [1.0, 0.0], [0.3, 0.3], [0.0, 1.0]]);
    let found = element.preimages(element.map([1.0, 0.75])).unwrap();
    let mut depths: Vec<f64> = found.xi.iter().map(|xi| excess(Kind::Quad4, pad(xi))).collect();
    assert_near(depths.pop().unwrap(), 0.0, 1e-14);
    assert!(depths.len() == 1 && depths[0] < -0.1);
}

#[test]
fn freys_example_3() {
    let polar = |radius: f64, angle: f64| [radius * angle.cos(), radius * angle.sin()];
    let (outer, middle) = (1.0 + SQRT_2, 1.0 + SQRT_2 / 2.0);
    let nodes = [
        (1.0, FRAC_PI_2),
        (1.0, 0.0),
        (outer, 0.0),
        (outer, FRAC_PI_2),
        (1.0, PI / 3.0),
        (middle, 0.0),
        (outer, PI / 4.0),
        (middle, FRAC_PI_2),
    ];
    let nodes = nodes.map(|(radius, angle)| polar(radius, angle));
    for (nodes, expected) in [(nodes, 7), (nodes.map(|node| node.map(|x| (x * 100.0).round() / 100.0)), 8)] {
        let points = (0..25).map(|k| polar(1.0, FRAC_PI_2 * f64::from(k) / 24.0));
        let outside = points.filter(|&point| {
            let by_roots = excess(Kind::Quad8, pad(&Quad8::new(nodes).preimages(point).unwrap().xi[0])) > 1e-10;
            assert_eq!(by_roots, Quad8::new(nodes).invert(point, &Options::default()) == Location::Outside);
            by_roots
        });
        assert_eq!(outside.count(), expected);
    }
}

#[test]
fn counts_are_exact_on_random_plane_elements() {
    let mut random = Random(13);
    for kind in PLANE_KINDS {
        for trial in 0..trials(12) {
            let element = Any::shaken(kind, [0.02, 0.3, 1.0][trial % 3], &mut random)
                .moved(|node| node.map(|x| f64::from(x as f32)));
            assert_exact_count(&element, random.vector(2, 1.5));
        }
    }
}

/// Small whole coordinates make vanishing leading terms, shared coordinates, folds and collapses common.
#[test]
fn counts_are_exact_on_degenerate_plane_elements() {
    let mut random = Random(14);
    for kind in PLANE_KINDS {
        for _ in 0..trials(60) {
            let mut element = Any::reference(kind).moved(|node| node.map(|x| 2.0 * x));
            for _ in 0..random.below(4) {
                element.nodes[random.below(kind.node_count())][random.below(2)] += random.within(2.5).round();
            }
            assert_exact_count(&element, element.map(random.vector(2, 2.5).map(|x| x.round() / 2.0)));
        }
    }
}

#[test]
fn counts_are_exact_where_leading_terms_nearly_vanish() {
    let mut random = Random(15);
    for kind in [Kind::Tri6, Kind::Quad4, Kind::Quad8, Kind::Quad9] {
        for trial in 0..trials(24) {
            // Straight sides, and parallelograms, with rounded nodes or a little more than that.
            let frame = Any::shaken(if trial % 2 == 0 { Kind::Quad4 } else { Kind::Tri3 }, 0.2, &mut random);
            let element = Any::reference(kind)
                .moved(|xi| frame.map(xi).map(|x| x * (1.0 + random.within([0.0, 0.0, 1e-9][trial % 3]))));
            let xi = random.reference_point(kind);
            assert_exact_count(&element, element.map(xi));
            assert!(distance(preimages(&element, element.map(xi)).0[0], xi) < 1e-13);
        }
    }
}

#[test]
fn each_degenerate_branch_gives_its_known_roots() {
    type Case = (fn([f64; 3]) -> [f64; 3], [f64; 3], &'static [[f64; 3]]);
    let cases: [Case; 5] = [
        (|[r, s, _]| [r * r, s, 0.0], [0.25, 0.5, 0.0], &[[-0.5, 0.5, 0.0], [0.5, 0.5, 0.0]]),
        (|[r, s, _]| [r * r, s, 0.0], [0.0, 0.5, 0.0], &[[0.0, 0.5, 0.0]]),
        (|[r, s, _]| [r * r, s, 0.0], [-1e-40, 0.5, 0.0], &[]),
        (|[r, s, _]| [r * r + s * s, s * s, 0.0], [0.0; 3], &[[0.0; 3]]),
        (
            |[r, s, _]| [r * r, s * s, 0.0],
            [4.0, 0.25, 0.0],
            &[[-2.0, -0.5, 0.0], [-2.0, 0.5, 0.0], [2.0, -0.5, 0.0], [2.0, 0.5, 0.0]],
        ),
    ];
    for (map, point, expected) in cases {
        let (roots, coverage) = preimages(&Any::reference(Kind::Quad8).moved(map), point);
        assert_eq!((roots.len(), coverage), (expected.len(), Coverage::Complete), "{point:?}");
        assert!(expected.iter().all(|root| roots.contains(root)), "{roots:?}");
    }
    // This is too near the fold for 512 bits to tell from being on it.
    assert_eq!(preimages(&Any::reference(Kind::Quad8).moved(cases[0].0), [-1e-300, 0.5, 0.0]).1, Coverage::Undecided);
}

#[test]
fn a_collapsed_edge_is_a_continuum() {
    for kind in [Kind::Quad4, Kind::Quad8, Kind::Quad9, Kind::Hex8] {
        for (along, across) in
            [(0, 1), (1, 0), (2, 0), (0, 2)].into_iter().filter(|&(a, b)| a.max(b) < kind.dimension())
        {
            let element = Any::reference(kind).moved(|mut node| {
                node[along] *= 1.0 - node[across];
                [3.0 * node[0] + node[1], node[1] - node[0], node[2]]
            });
            let mut xi = [0.25, 0.25, 0.0];
            let (roots, coverage) = preimages(&element, element.map(xi));
            assert_eq!((roots.len(), coverage), (1, Coverage::Complete));
            xi[across] = 1.0;
            let (roots, coverage) = preimages(&element, element.map(xi));
            assert!(!roots.is_empty() && coverage == Coverage::Continuum, "{kind:?} {along} {across}");
        }
        let dot = Any::reference(kind).moved(|_| [1.0, 2.0, 0.0]);
        assert_eq!(preimages(&dot, [1.0, 2.0, 0.0]).1, Coverage::Continuum);
        assert_eq!(preimages(&dot, [1.0, 2.5, 0.0]), (vec![], Coverage::Complete));
    }
}

#[test]
fn counts_are_exact_on_hexahedra() {
    let (mut random, mut most) = (Random(16), 0);
    for trial in 0..trials(60) {
        let element = Any::shaken(Kind::Hex8, [0.05, 0.6, 3.0][trial % 3], &mut random);
        let point = random.vector(3, 1.0);
        let (roots, coverage) = preimages(&element, point);
        assert_eq!((Some(roots.len()), coverage), (sturm::hexahedron_count(&element, point), Coverage::Complete));
        most = most.max(roots.len());
    }
    assert_eq!(most, 6);
    // An extrusion along any axis has the preimages of its section, all at one height.
    for trial in 0..trials(30) {
        let section = Any::shaken(Kind::Quad4, 0.6, &mut random).moved(|node| node.map(|x| (4.0 * x).round()));
        let element = Any::reference(Kind::Hex8).moved(|node| {
            let [x, y, _] = section.map([node[(trial + 1) % 3], node[(trial + 2) % 3], 0.0]);
            [x + node[trial % 3], y, 2.0 * node[trial % 3]]
        });
        let [x, y, _] = random.vector(2, 4.0).map(f64::round);
        let (roots, coverage) = preimages(&element, [x + 0.5, y, 1.0]);
        assert_eq!(
            Some(roots.len()).filter(|_| coverage == Coverage::Complete),
            sturm::plane_count(&section, [x, y, 0.0])
        );
    }
    assert_eq!(Hex8::reference().preimages([0.5, 7.0, -0.25]).unwrap().xi[..], [[0.5, 7.0, -0.25]]);
}

#[test]
fn scale_and_bad_input() {
    let element = Any::shaken(Kind::Quad8, 0.25, &mut Random(17));
    let (expected, _) = preimages(&element, [0.25, 0.5, 0.0]);
    for size in [2f64.powi(-400), 2f64.powi(400)] {
        assert_eq!(
            preimages(&element.moved(|node| node.map(|x| x * size)), [0.25 * size, 0.5 * size, 0.0]).0,
            expected
        );
    }
    assert_eq!(Quad8::reference().preimages([f64::NAN, 0.0]), Err(Error::BadInput));
    assert_eq!(Tet4::reference().preimages([0.0; 3]), Err(Error::UnsupportedKind));
}

fn worst_corner_error(example: usize, order: usize) -> f64 {
    let element = papers::yuan(example);
    let errors = element.nodes.iter().zip(Hex8::<f64>::reference().nodes).map(|(&node, corner)| {
        let series = element.inverse_series(node, order).unwrap();
        assert_near(series.residual, distance(element.map(series.xi), node), 1e-12 * (1.0 + series.residual));
        (0..3).map(|c| (series.xi[c] - corner[c]).abs()).fold(0.0, f64::max)
    });
    errors.fold(0.0, f64::max)
}

#[test]
fn the_series_on_yuans_examples() {
    for example in 1..=3 {
        assert!(worst_corner_error(example, 4) < 0.5 * worst_corner_error(example, 1));
    }
    assert_near(worst_corner_error(3, 20), 3e-10, 0.5e-10);
    for (order, error) in [(4, 0.27), (10, 1.4), (20, 110.0)] {
        assert_near(worst_corner_error(4, order), error, 0.04 * error);
    }
    // Near the centre, order n leaves an error of order n + 1.
    let element = papers::yuan(4);
    let error =
        |size: f64, order| distance(element.inverse_series(element.map([size; 3]), order).unwrap().xi, [size; 3]);
    for order in 1..=8 {
        assert_near((error(0.2, order) / error(0.1, order)).log2(), order as f64 + 1.0, 0.5);
    }
    assert_eq!(element.inverse_series([0.0; 3], 33), Err(Error::BadArgument));
    assert_eq!(element.inverse_series([1e9; 3], 32), Err(Error::Overflow));
    assert_eq!(Hex8::new([[1.0; 3]; 8]).inverse_series([0.0; 3], 3), Err(Error::Degenerate));
}
