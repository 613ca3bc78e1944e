use crate::support::exact::{determinant, from_cube, is_pyramid};
use crate::support::subject::{Model, Subject, subjects};
use crate::support::{Any, Random, assert_near, distance, each_simd, linear};
use isopar::{AnyElement, Kind, Measure, Mesh, Options, Verdict};

fn det_j(element: AnyElement, dimension: usize, xi: [f64; 3]) -> f64 {
    determinant(&element.jacobian(xi).unwrap()[..dimension])
}

/// The element with its first corner pushed through it, unless det J is constant.
pub fn folded(subject: Subject) -> Option<Model> {
    let mut model = subject.element(|x| x);
    let reference = Any::reference(subject.kind).nodes;
    let gap = reference[1..].iter().map(|&node| distance(node, reference[0])).fold(f64::MAX, f64::min);
    let share = if subject.kind.order() == 1 { 0.9 } else { 0.5 };
    let push = subject.place([gap, gap, 0.0].map(|x| share * subject.size() * x));
    model.nodes[0] = [0, 1, 2].map(|c| model.nodes[0][c] + push[c]);
    (!matches!(subject.kind, Kind::Tri3 | Kind::Tet4)).then_some(model)
}

/// An element for each verdict that a search can reach.
fn specimens(subject: Subject) -> impl Iterator<Item = (Model, Verdict)> {
    let reflected = if subject.is_shell() { Verdict::Valid } else { Verdict::Mirrored };
    [
        (subject.element(|x| subject.bend(x)), Verdict::Valid),
        (subject.element(|[x, _, z]| [x, x, z]), Verdict::Degenerate),
        (subject.element(|[x, y, z]| subject.bend([y, x, z])), reflected),
    ]
    .into_iter()
    .chain(folded(subject).map(|model| (model, Verdict::Tangled)))
}

#[test]
fn each_verdict_is_reached_with_its_witness_on_every_instruction_set() {
    for subject in subjects() {
        for (model, expected) in specimens(subject) {
            for options in each_simd(Options::default()) {
                assert_eq!(model.verdicts(&options), [expected], "{subject:?}");
            }
            model.alone(|element, workspace| {
                let found = element.check(&Options::default(), workspace).unwrap();
                let at_witness = det_j(element, subject.kind.dimension(), found.xi);
                assert_eq!(found.verdict, expected, "{subject:?}");
                assert_near(found.det_j, at_witness, 1e-7 * at_witness.abs().max(1.0));
                assert_eq!(at_witness < -1e-3, matches!(expected, Verdict::Tangled | Verdict::Mirrored), "{subject:?}");
            });
        }
    }
}

#[test]
fn an_exhausted_budget_gives_the_verdict_or_undecided() {
    let mut undecided = 0;
    for subject in subjects().filter(|subject| subject.kind.order() > 1) {
        // det J is least along a line inside the element, and positive at the corners.
        let waist = subject.element(|[x, y, z]| [x, y * (0.01 + (x / subject.size() - 0.4).powi(2)), z]);
        let hasty = waist.verdicts(&Options::default().with_budget(0));
        undecided += usize::from(hasty == [Verdict::Undecided]);
        let patient = waist.verdicts(&Options::default());
        assert!(patient != [Verdict::Undecided] && (hasty == patient || hasty == [Verdict::Undecided]), "{subject:?}");
    }
    assert!(undecided > 20, "{undecided}");
}

#[test]
fn bad_input_and_unchecked_shells_get_their_status() {
    let options = Options::default();
    for subject in subjects() {
        let good = subject.element(|x| x);
        for bad in [f64::NAN, f64::NEG_INFINITY] {
            let mut model = good.clone();
            model.nodes.last_mut().unwrap()[subject.space - 1] = bad;
            assert_eq!(model.verdict(&options), Verdict::BadInput, "{subject:?}");
        }
        let mut pair = good.only([0, 0]);
        pair.connectivity[2] = good.nodes.len() as i32;
        assert_eq!(pair.verdicts(&options), [Verdict::BadInput, Verdict::Valid], "{subject:?}");

        let mut layout = good.layout();
        layout.check_shells = false;
        let summary = Mesh::new(layout).unwrap().check_in(&mut good.workspace(), 0..1, &options, None).unwrap();
        assert_eq!(summary.count(Verdict::Skipped), u64::from(subject.is_shell()), "{subject:?}");
    }
}

#[test]
fn the_zero_band_is_the_callers_share_of_the_extents_and_little_more() {
    for subject in subjects() {
        let sheared = subject.element(|[x, y, z]| [x + 8.0 * y, y, z]);
        // A pyramid's third extent is along its longest edge.
        let third = if is_pyramid(subject.kind) { distance([9.0, 1.0, 1.0], [0.0; 3]) } else { 1.0 };
        let det_over_extents = 1.0 / (8f64.hypot(1.0) * third);
        for (share, expected) in [(0.999, Verdict::Valid), (1.001, Verdict::Degenerate)] {
            let options = Options::default().with_zero_band(share * det_over_extents).unwrap();
            assert_eq!(sheared.verdict(&options), expected, "{subject:?} {share}");
        }
        // The library's own part grows as 1 over the angle between the axes, or its square on a shell.
        let digits = if subject.kind.order() > 10 { 28 } else { 37 };
        let angle = 2f64.powi(if subject.is_shell() { 1 - digits / 2 } else { -digits });
        let needle = subject.element(|[x, y, z]| [x + y, angle * y, z]);
        assert_eq!(needle.verdict(&Options::default()), Verdict::Valid, "{subject:?}");
    }
}

#[test]
fn scaling_and_stretching_change_no_verdict() {
    for subject in subjects() {
        for (model, expected) in specimens(subject) {
            // About 1e-120 and 1e120. A power of two leaves a flat element flat.
            for factor in [2f64.powi(-400), 2f64.powi(400)] {
                let scaled = model.moved(|node| node.map(|x| x * factor));
                assert_eq!(scaled.verdicts(&Options::default()), [expected], "{subject:?} {factor:e}");
            }
        }
        for (side, expected) in [(1.0, Verdict::Valid), (-1.0, Verdict::Mirrored)] {
            let stretched = subject.element(|[x, y, z]| [side * x, 1048576.0 * y, z]);
            let expected = if subject.is_shell() { Verdict::Valid } else { expected };
            assert_eq!(stretched.verdicts(&Options::default()), [expected], "{subject:?}");
        }
    }
}

#[test]
fn bounds_hold_at_any_budget_and_are_sharp_when_converged() {
    let mut random = Random(100);
    let options = Options::default().with_tolerance(1e-4).unwrap();
    for subject in subjects().filter(|subject| !subject.is_shell()) {
        let dimension = subject.kind.dimension();
        subject.element(|x| subject.bend(x)).alone(|element, workspace| {
            let hasty = element.det_bounds(&options.with_budget(0), workspace).unwrap();
            let sharp = element.det_bounds(&options, workspace).unwrap();
            for _ in 0..10 {
                let value = det_j(element, dimension, random.reference_point(subject.kind).map(|x| 0.999 * x));
                for bounds in [hasty, sharp] {
                    assert!(bounds.min_lower < value * (1.0 + 1e-9) && value * (1.0 - 1e-9) < bounds.max_upper);
                }
            }
            assert!(sharp.converged && sharp.max_upper - sharp.max_lower <= 1e-4 * sharp.max_upper, "{subject:?}");
            assert_near(det_j(element, dimension, sharp.xi), sharp.min_lower, 1e-4 * sharp.max_upper);
        });
        let flat = subject.element(|[x, _, z]| [x, x, z]);
        flat.alone(|element, workspace| assert!(!element.det_bounds(&options, workspace).unwrap().converged));
    }
}

#[test]
fn a_shells_det_j_is_its_normal_along_the_mean_normal() {
    for subject in subjects().filter(|subject| subject.is_shell()) {
        // A graph over an affine image has the same component along that image's normal everywhere. It is the mean
        // normal here, as the graph is level on the whole.
        let is_triangle = linear(subject.kind) == Kind::Tri3;
        let centre = if is_triangle { subject.size() / 3.0 } else { 0.0 };
        let height = if subject.kind == Kind::Tri3 { 0.0 } else { 2.0 / subject.size() };
        let saddle = subject.element(|[x, y, _]| [x, y, height * (x - centre) * (y - centre)]);
        for which in [Measure::MinDetJ, Measure::MaxDetJ] {
            let expected = (3.0 * subject.size()).powi(2);
            assert_near(saddle.measure(which, &Options::default()).unwrap(), expected, 2e-6 * expected);
        }
        assert_eq!(saddle.verdict(&Options::default()), Verdict::Valid, "{subject:?}");
    }
}

/// The integral over a plane reference element, by Simpson's rule on the unit square.
fn integral(kind: Kind, function: impl Fn([f64; 3]) -> f64) -> f64 {
    const STEPS: u32 = 200;
    let weight = |k: u32| if k.is_multiple_of(STEPS) { 1.0 } else { f64::from(2 + 2 * (k % 2)) } / f64::from(3 * STEPS);
    let term = |i: u32, j: u32| {
        let cube = [i, j, 0].map(|k| f64::from(k) / f64::from(STEPS));
        let stretch = if linear(kind) == Kind::Tri3 { 1.0 - cube[0] } else { 4.0 };
        weight(i) * weight(j) * stretch * function(from_cube(kind, cube))
    };
    (0..=STEPS).flat_map(|i| (0..=STEPS).map(move |j| (i, j))).map(|(i, j)| term(i, j)).sum()
}

#[test]
fn a_shells_volume_is_its_area() {
    for subject in subjects().filter(|subject| subject.is_shell()) {
        for twist in [0.0, 0.3, 3.0] {
            let twist = if subject.kind == Kind::Tri3 { 0.0 } else { twist };
            let saddle = subject.element(|[x, y, _]| [x, y, twist * x * y / subject.size()]);
            let unit_area = integral(subject.kind, |[x, y, _]| distance([twist * y, twist * x, 1.0], [0.0; 3]));
            let expected = (3.0 * subject.size()).powi(2) * unit_area;
            assert_near(saddle.measure(Measure::Volume, &Options::default()).unwrap(), expected, 1e-8 * expected);
        }
        if subject.kind.order() > 1 {
            // A sheet folded flat onto itself has both its layers counted.
            let crease = 0.3 * subject.size();
            let sheet = subject.element(|[x, y, _]| [(x - crease).powi(2) / subject.size(), y, 0.0]);
            let expected = (3.0 * subject.size()).powi(2) * integral(subject.kind, |xi| 2.0 * (xi[0] - 0.3).abs());
            assert_near(sheet.measure(Measure::Volume, &Options::default()).unwrap(), expected, 1e-4 * expected);
        }
    }
}
