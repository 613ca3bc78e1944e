//! The manual's promises at their limits: wide bands, thin elements that lie askew, and subnormal coordinates.

use crate::support::exact::excess;
use crate::support::grid::Grid;
use crate::support::{Any, Random, askew, cut, each_simd, pad, typed};
use isopar::{Field, Found, Kind, Kinds, Layout, Location, Locator, Mesh, Options, Step, Verdict};

fn needle() -> Any {
    Any::reference(Kind::Hex8).moved(askew).moved(|[x, y, z]| [1e6 * x, y, z])
}

fn step(element: &Any, motion: &Any, band: f64) -> Step<f64> {
    let options = Options::default().with_zero_band(band).unwrap();
    typed!(element, e => e.safe_step(&std::array::from_fn(|k| cut(motion.nodes[k])), &options).unwrap())
}

#[test]
fn the_band_of_a_step_grows_and_shrinks_with_the_element() {
    let sliver = Any::new(Kind::Tet4, &[0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 5e-5]);
    assert_eq!(
        step(&sliver, &sliver.moved(|node| [0.0, 0.0, if node[2] > 0.0 { 4.0 } else { 0.0 }]), 1e-5).fraction,
        1.0
    );
    assert_eq!(step(&needle(), &needle().moved(|node| node.map(|x| -0.9 * x)), 0.0).fraction, 1.0);
    for &kind in Kind::ALL {
        let element = Any::reference(kind);
        for growth in [4.0, 1e6, -0.9, -0.999_999] {
            assert_eq!(
                step(&element, &element.moved(|node| node.map(|x| growth * x)), 0.01).fraction,
                1.0,
                "{kind:?} {growth}"
            );
        }
        let through_a_point = step(&element, &element.moved(|node| node.map(|x| -3.0 * x)), 0.01);
        assert!(
            through_a_point.converged && (0.33..1.0 / 3.0).contains(&through_a_point.fraction),
            "{kind:?} {through_a_point:?}"
        );
    }
}

#[test]
fn a_step_ends_where_the_verdict_changes_under_any_band() {
    let mut random = Random(70);
    for &kind in Kind::ALL {
        for (band, growth) in [(1e-5, 0.0), (0.01, 5.0), (0.05, -0.8), (0.1, 0.0)] {
            let (element, options) =
                (Any::valid(kind, 0.01, &mut random), Options::default().with_zero_band(band).unwrap());
            let motion = element.moved(|node| {
                let shake = random.vector(kind.dimension(), 2.0);
                [0, 1, 2].map(|c| growth * node[c] + shake[c])
            });
            let mut ends = motion.nodes.iter();
            let end = element.moved(|from| ends.next().map(|by| [0, 1, 2].map(|c| from[c] + by[c])).unwrap());
            let (found, is_valid) =
                (step(&element, &motion, band), |t: f64| element.toward(&end, t).check(&options).0 == Verdict::Valid);
            assert!(
                found.converged && (0..=8).all(|k| is_valid(found.fraction * f64::from(k) / 8.0)),
                "{kind:?} {band} {found:?}"
            );
            assert!(
                found.fraction == 1.0 || (0..=20).any(|k| !is_valid(found.fraction * (1.0 + 0.000_505 * f64::from(k)))),
                "{kind:?} {band}"
            );
        }
    }
}

#[test]
fn converged_means_that_the_tolerance_was_met() {
    let (cube, finest) = (Any::reference(Kind::Hex8), Options::default().with_tolerance(1e-15).unwrap());
    assert!(!typed!(needle(), e => e.det_bounds(&Options::default()).unwrap().converged));
    assert!(!typed!(cube, e => e.det_bounds(&finest).unwrap().converged));
    assert!(typed!(cube, e => e.det_bounds(&finest.with_tolerance(1e-12).unwrap()).unwrap().converged));
    assert!(!typed!(cube, e => e.closest_point(cut([3.0, 0.1, 0.2]), &finest).unwrap().converged));
    let (crush, exact) =
        (cube.moved(|[x, _, _]| [-3.0 * x, 0.0, 0.0]), Options::default().with_step_tolerance(1e-10).unwrap());
    let found = typed!(cube, e => e.safe_step(&std::array::from_fn(|k| cut(crush.nodes[k])), &exact).unwrap());
    assert!(found.converged && (1.0 - 1e-10..1.0).contains(&(3.0 * found.fraction)));
}

#[test]
fn a_thin_element_that_lies_askew_blurs_only_as_its_points_round() {
    let plate = Any::reference(Kind::Hex20).moved(|[x, y, z]| askew([x, 1024.0 * y, 1024.0 * z]));
    assert!(
        typed!(plate, f32, e => e.invert(std::array::from_fn(|c| [2.5, -1.25, 2.5][c]), &Options::default()) == Location::Outside)
    );
    let mut random = Random(71);
    for &kind in Kind::ALL.iter().filter(|kind| kind.dimension() == 3) {
        let place = |[x, y, z]: [f64; 3]| askew([x, 1048576.0 * y, 1048576.0 * z]);
        let element = Any::reference(kind).moved(place);
        for _ in 0..20 {
            let xi = random.reference_point(kind);
            assert!(element.invert(place(xi), &Options::default()).is_some(), "{kind:?} {xi:?}");
            let beyond = [xi[0] + random.within(1e-7), xi[1], xi[2]];
            assert!(
                excess(kind, beyond) < 1e-8 || element.invert(place(beyond), &Options::default()).is_none(),
                "{kind:?} {beyond:?}"
            );
        }
    }
}

#[test]
fn subnormal_elements_hold_their_own_points() {
    let mut random = Random(72);
    for &kind in Kind::ALL {
        for size in [1e-305, 1e-310, 1e-318, 1e-321] {
            let element = Any::valid(kind, 0.02, &mut random).moved(|node| node.map(|x| x * size));
            for _ in 0..10 {
                assert!(
                    element.invert(element.map(random.reference_point(kind)), &Options::default()).is_some(),
                    "{kind:?} {size}"
                );
            }
        }
    }
}

#[test]
fn every_instruction_set_picks_the_same_element_at_a_shared_node() {
    for kind in [Kind::Hex8, Kind::Hex27, Kind::Tet4] {
        let mut random = Random(73);
        let grid = Grid::new(kind, 4, |node| node.map(|x| x + random.within(0.005)))
            .moved(|[x, y, z]| askew([1e-7 * x, y, z]));
        let (mesh, mut picks) = (grid.mesh(), vec![]);
        let mut tree = vec![0; Locator::size(&mesh).unwrap()];
        let locator = Locator::build(&mesh, &mut tree).unwrap();
        for options in each_simd(Options::default()) {
            picks.push(grid.nodes.iter().map(|&node| locator.locate(node, &options)).collect::<Vec<_>>());
        }
        assert!(
            picks.iter().all(|pick| *pick == picks[0])
                && picks[0].iter().all(|found| matches!(found, Found::In { .. }))
        );
    }
}

#[test]
fn a_displacement_with_no_scale_is_ignored() {
    let (nodes, unknown) = (Any::reference(Kind::Hex8).flat(), [f64::NAN; 24]);
    let mut layout = Layout::new(Field::interleaved(&nodes, 3), 8, Kinds::Uniform(Kind::Hex8), 1);
    layout.displacement = Some((Field::interleaved(&unknown, 3), 0.0));
    assert_eq!(Mesh::new(layout).unwrap().check(0..1, &Options::default(), None).unwrap().count(Verdict::Valid), 1);
}

#[test]
fn a_closest_point_in_a_cavity_shares_one_budget() {
    let sphere =
        |[x, y, z]: [f64; 3]| [x - 0.5, y - 0.5, 0.5].map(|c| c * (1.0 + z) / (x - 0.5).hypot(y - 0.5).hypot(0.5));
    let grid = Grid::new(Kind::Hex20, 6, sphere);
    let (mesh, mut tree) = (grid.mesh(), vec![0; Locator::size(&grid.mesh()).unwrap()]);
    let locator = Locator::build(&mesh, &mut tree).unwrap();
    let closest =
        |budget: u32| locator.closest_point([0.0; 3], 9.0, &Options::default().with_budget(budget)).unwrap().unwrap();
    let ((element, ample), (_, short)) = (closest(2000), closest(0));
    assert!(
        ample.converged && !short.converged && ample.distance <= short.distance + 1e-6 && short.distance < 1.001,
        "{ample:?} {short:?}"
    );
    let reached = typed!(grid.elements()[element], e => pad(&e.map(cut(ample.xi))));
    assert!((crate::support::distance(reached, [0.0; 3]) - ample.distance).abs() < 1e-12);
}
