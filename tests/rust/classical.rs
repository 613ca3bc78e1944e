//! The boundary hypothesis and the sufficient conditions of Frey, Hall and Porsching.

use crate::support::exact::{Form, excess, q};
use crate::support::{Any, Random, assert_near, cut, pad, trials};
use isopar::{Error, Kind, Options, Quad4, Quad8, Tri3, Tri6, Verdict};

/// Straight sides, with the mid-nodes moved in y, x, y and x.
fn perturbed(corners: [[f64; 2]; 4], eta: [f64; 4]) -> Quad8 {
    Quad8::new(std::array::from_fn(|k| {
        let mut node =
            if k < 4 { corners[k] } else { [0, 1].map(|c| (corners[k - 4][c] + corners[(k - 3) % 4][c]) / 2.0) };
        node[1 - k % 2] += if k < 4 { 0.0 } else { eta[k - 4] };
        node
    }))
}

fn corners(amount: f64, random: &mut Random) -> [[f64; 2]; 4] {
    let (element, width) = (Any::shaken(Kind::Quad4, amount, random), 3f64.powf(random.within(1.0)));
    std::array::from_fn(|k| [width * element.nodes[k][0], element.nodes[k][1]])
}

fn verdict(element: &Quad8) -> Verdict {
    element.check(&Options::default()).verdict
}

/// Whether a fine polygon along the boundary crosses itself.
fn polygon_crosses(element: &Any) -> bool {
    let (reference, sides) = (
        Any::reference(element.kind),
        if element.nodes.len().is_multiple_of(4) || element.nodes.len() == 9 { 4 } else { 3 },
    );
    let fractions = (0..120).map(|k| 0.5 - 0.5 * (f64::from(k) * std::f64::consts::PI / 120.0).cos());
    let along = |side: usize, t: f64| {
        element.map(std::array::from_fn(|c| {
            (1.0 - t) * reference.nodes[side][c] + t * reference.nodes[(side + 1) % sides][c]
        }))
    };
    let points: Vec<_> = (0..sides).flat_map(|side| fractions.clone().map(move |t| along(side, t))).collect();
    let turn = |a: [f64; 3], b: [f64; 3], c: [f64; 3]| (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    let segment = |k: usize| (points[k], points[(k + 1) % points.len()]);
    let parts = |(a, b), (c, d)| turn(a, b, c) * turn(a, b, d) < -1e-26;
    (0..points.len())
        .any(|i| (i + 2..points.len()).any(|j| parts(segment(i), segment(j)) && parts(segment(j), segment(i))))
}

#[test]
fn the_boundary_test_agrees_with_a_fine_polygon() {
    let mut random = Random(37);
    for kind in [Kind::Tri6, Kind::Quad4, Kind::Quad8, Kind::Quad9] {
        let mut simple = 0;
        for _ in 0..60 {
            let element = Any::shaken(kind, 2.0 * Any::rough(kind), &mut random);
            let nodes = |k: usize| cut::<2>(element.nodes[k]);
            let found = match kind {
                Kind::Tri6 => Tri6::new(std::array::from_fn(nodes)).boundary_is_simple(),
                Kind::Quad4 => Quad4::new(std::array::from_fn(nodes)).boundary_is_simple(),
                Kind::Quad8 => Quad8::new(std::array::from_fn(nodes)).boundary_is_simple(),
                _ => isopar::Quad9::new(std::array::from_fn(nodes)).boundary_is_simple(),
            };
            assert_eq!(found, Ok(!polygon_crosses(&element)), "{element:?}");
            simple += usize::from(found == Ok(true));
        }
        assert!(simple > 5 && simple < 55, "{kind:?}: {simple}");
    }
}

#[test]
fn touching_retracing_and_collapsed_boundaries_are_not_simple() {
    let square = Quad4::<f64>::reference().nodes;
    assert_eq!(perturbed(square, [1.0, 0.0, -1.0, 0.0]).boundary_is_simple(), Ok(false));
    assert_eq!(perturbed(square, [1.0, 0.0, -1.0 + 1e-15, 0.0]).boundary_is_simple(), Ok(true));
    for (x, simple) in [(-0.5, true), (-0.5 - 1e-15, false)] {
        let mut quarter_point = Quad8::reference();
        quarter_point.nodes[4][0] = x;
        assert_eq!(quarter_point.boundary_is_simple(), Ok(simple));
    }
    assert_eq!(Quad4::new([[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [1.0, 1.0]]).boundary_is_simple(), Ok(true));
    assert_eq!(Quad4::new([[0.0, 0.0], [2.0, 0.0], [1.0, 0.0], [1.0, 1.0]]).boundary_is_simple(), Ok(false));
    assert_eq!(Quad4::new([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [1.0, 1.0]]).boundary_is_simple(), Ok(false));
    assert_eq!(Tri3::new([[0.0, 0.0], [1.0, 1.0], [3.0, 3.0]]).boundary_is_simple(), Ok(false));
    assert_eq!(Tri3::new([[0.0, f64::NAN]; 3]).boundary_is_simple(), Err(Error::BadInput));
}

#[test]
fn validity_alone_is_not_bijectivity() {
    // det J is positive, yet the element laps over itself.
    let curled = Any::new(
        Kind::Quad9,
        &[-15, 2, -18, -6, 30, 6, -20, -20, -5, 14, 35, -15, -23, 40, -15, 3, -7, 25].map(f64::from),
    );
    assert!(Form::of(&curled).exceeds(&q(0.0)) && polygon_crosses(&curled));
    let element = isopar::Quad9::new(std::array::from_fn(|k| cut(curled.nodes[k])));
    assert_eq!(element.check(&Options::default()).verdict, Verdict::Valid);
    assert_eq!(element.is_proved_bijective(&Options::default()), Ok(false));
    assert_eq!(Quad8::reference().is_proved_bijective(&Options::default()), Ok(true));
}

#[test]
fn the_perturbation_bound() {
    let example = Quad4::new([[0.0, 0.0], [1.0, 0.0], [1.3, 1.2], [-0.2, 1.0]]);
    assert_near(example.perturbation_bound().unwrap(), 0.09747, 5e-6);
    assert_ne!(verdict(&perturbed(example.nodes, [-0.27; 4])), Verdict::Valid);
    assert_eq!(
        Quad4::new([[0.0, 0.0], [1.0, 0.0], [0.3, 0.3], [0.0, 1.0]]).perturbation_bound(),
        Err(Error::Hypotheses)
    );
    let (mut random, mut tried) = (Random(38), 0);
    for _ in 0..trials(4000) {
        let corners = corners(0.5, &mut random);
        if let Ok(bound) = Quad4::new(corners).perturbation_bound() {
            let eta = [0; 4].map(|_| 0.999999 * bound * random.within(1.0).signum());
            assert_eq!(verdict(&perturbed(corners, eta)), Verdict::Valid, "{corners:?} {eta:?}");
            tried += 1;
        }
    }
    assert!(tried > 1000);
}

#[test]
fn the_semirectangle_test_is_the_verdict() {
    let (mut random, mut outcomes) = (Random(39), [0; 2]);
    for _ in 0..trials(3000) {
        let mut side = || 0.1 + 2.0 * random.unit();
        let corners = [[0.0, 0.0], [side(), 0.0], [side(), side()], [0.0, side()]].map(|[x, y]| [x + 5.0, y - 3.0]);
        let element = perturbed(corners, [0.0, random.within(0.7), random.within(0.7), 0.0]);
        if let Ok(test) = element.semirectangle_test() {
            assert_eq!(test.passes, verdict(&element) == Verdict::Valid, "{element:?}");
            outcomes[usize::from(test.passes)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
    assert_eq!(perturbed(Quad4::reference().nodes, [0.1, 0.0, 0.0, 0.0]).semirectangle_test(), Err(Error::Hypotheses));
}

#[test]
fn the_element_of_figure_8() {
    let element = perturbed([[0.0, 0.0], [6.0, 1.0], [5.0, 5.0], [0.0, 4.0]], [1.0, -0.5, -1.0, -0.5]);
    let assumptions = element.assumptions().unwrap();
    assert!(assumptions.a1 && assumptions.a2 && assumptions.a3);
    assert_near(assumptions.side_curvature, 4.0 / 27.0, 1e-15);
    assert_near(assumptions.across_curvature, 8.0 / 125.0, 1e-15);
    // The paper checks only the second inequality. The first fails, and the element is valid all the same.
    let bounds = element.overspill_bounds().unwrap();
    assert_eq!((bounds.perturbation, bounds.limit[1], bounds.passes), ([0.5, 1.0], 1.0, false));
    assert_near(bounds.limit[0], 0.13, 0.01);
    assert_eq!(element.is_proved_bijective(&Options::default()), Ok(true));

    let mut skewed = element;
    skewed.nodes[4][0] += 0.01;
    assert!(!skewed.assumptions().unwrap().a1);
    assert_eq!(skewed.overspill_bounds(), Err(Error::Hypotheses));
    assert_eq!(Quad8::reference().overspill_bounds().unwrap().limit, [f64::INFINITY; 2]);
}

/// Whether some point of the boundary has a second preimage well inside.
fn overspills(element: &Quad8) -> bool {
    let boundary = (0..=16).map(|k| f64::from(k) / 8.0 - 1.0).flat_map(|t| [[t, -1.0], [t, 1.0], [-1.0, t], [1.0, t]]);
    boundary.into_iter().any(|xi| excess(Kind::Quad8, pad(&element.preimages(element.map(xi)).unwrap().xi[0])) < -1e-6)
}

#[test]
fn theorem_5_against_the_verdict() {
    let (mut random, mut passed) = (Random(40), 0);
    for _ in 0..trials(4000) {
        let (corners, size) = (corners(0.45 * random.unit(), &mut random), random.unit());
        let element = perturbed(corners, [0; 4].map(|_| random.within(size)));
        if element.overspill_bounds().is_ok_and(|bounds| bounds.passes) {
            assert!(verdict(&element) == Verdict::Valid && !overspills(&element), "{element:?}");
            passed += 1;
        }
    }
    assert!(passed > 400);
}
