use crate::support::exact::{self, Form, q};
use crate::support::{Any, Random, assert_near, cases, pad, papers, trials, typed};
use isopar::{Error, Hex8, Kind, Options, Quad8, Verdict};
use num_traits::Signed;
use std::collections::BTreeMap;
use std::ops::Range;

/// Holds a verdict against exact arithmetic. `band` is the widest that the zero band may be, over the extents.
pub fn confirm(element: &Any, verdict: Verdict, xi: [f64; 3], band: f64) {
    let (form, band, zero) = (Form::of(element), exact::extents(element) * q(band) + q(1e-300).pow(3), q(0.0));
    let sound = match verdict {
        Verdict::Valid => form.exceeds(&zero),
        Verdict::Degenerate => form.exceeds(&-&band) && exact::det_j(element, xi) <= band,
        Verdict::Tangled => exact::det_j(element, xi).is_negative() && !form.negated().exceeds(&zero),
        Verdict::Mirrored => exact::det_j(element, xi).is_negative() && form.negated().exceeds(&-band),
        _ => false,
    };
    assert!(sound && exact::excess(element.kind, xi) < 1e-7, "{verdict:?} at {xi:?} for {element:?}");
}

/// An element within a few roundings to a billionth of the edge of validity, on either side.
fn on_the_edge(kind: Kind, random: &mut Random) -> Any {
    near_the_edge(kind, 9.0..16.0, random)
}

/// An element that agrees with one on the edge to some number of digits in this range.
pub fn near_the_edge(kind: Kind, digits: Range<f64>, random: &mut Random) -> Any {
    let good = Any::valid(kind, Any::rough(kind), random);
    let spoilt =
        |random: &mut Random| good.toward(&Any::shaken(kind, Any::rough(kind), random), 1.0 + 2.0 * random.unit());
    // Most elements fail first at a corner, so half the time hold out for one that fails elsewhere.
    let (mut patience, corners) = (random.below(2) * 100, Any::reference(kind).nodes);
    let bad = loop {
        let bad = spoilt(random);
        let (verdict, xi, _) = bad.check(&Options::default());
        if verdict != Verdict::Valid && (patience == 0 || !corners[..corners.len().min(8)].contains(&xi)) {
            break bad;
        }
        patience = patience.saturating_sub(1);
    };
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..52 {
        let middle = (low + high) / 2.0;
        *if good.toward(&bad, middle).verdict() == Verdict::Valid { &mut low } else { &mut high } = middle;
    }
    good.toward(
        &bad,
        low + random.within(1.0) * 10f64.powf(-digits.start - (digits.end - digits.start) * random.unit()),
    )
}

#[test]
fn listed_cases_get_their_verdicts() {
    for (name, kind, expected, numbers) in cases(include_str!("../cases/validity.txt")) {
        let found = format!("{:?}", Any::new(kind, &numbers).verdict()).to_lowercase();
        assert!(expected.split('|').any(|allowed| allowed == found), "{name} {kind:?}: {found}, not {expected}");
    }
}

fn edge_verdicts(kind: Kind, count: usize) {
    let (mut random, mut tally) = (Random(kind as u64), BTreeMap::new());
    for _ in 0..count {
        let element = on_the_edge(kind, &mut random);
        let (verdict, xi, _) = element.check(&Options::default());
        confirm(&element, verdict, xi, 1e-12);
        *tally.entry(format!("{verdict:?}")).or_insert(0) += 1;
    }
    println!("{kind:?}: {tally:?}");
    assert!(tally.len() > 1);
}

#[test]
fn no_wrong_verdict_on_the_edge_of_validity_for_hex8() {
    edge_verdicts(Kind::Hex8, trials(1500));
}

#[test]
fn no_wrong_verdict_on_the_edge_of_validity_for_other_kinds() {
    for &kind in Kind::ALL.iter().filter(|&&kind| kind != Kind::Hex8) {
        edge_verdicts(kind, trials(if kind.node_count() > 10 { 16 } else { 150 }));
    }
}

#[test]
fn no_wrong_verdict_in_single_precision() {
    let mut random = Random(1);
    for &kind in Kind::ALL {
        let mut valid = 0;
        for trial in 0..trials(if kind.node_count() > 10 { 12 } else { 90 }) {
            let edge = on_the_edge(kind, &mut random)
                .toward(&Any::reference(kind), random.within(1.0) * 0.1f64.powi(trial as i32 % 6));
            let size = [1.0, 1e-30, 1e30, 3e-41][trial / 6 % 4];
            let element = edge.moved(|node| node.map(|x| f64::from((x * size) as f32)));
            let (verdict, xi) = typed!(element, f32, single => {
                let found = single.check(&Options::default());
                (found.verdict, pad(&found.xi))
            });
            confirm(&element, verdict, xi, 5e-4);
            valid += usize::from(verdict == Verdict::Valid);
        }
        assert!(valid > 0, "{kind:?}");
    }
}

#[test]
fn scale_position_and_aspect_change_no_verdict() {
    let mut random = Random(2);
    for &kind in Kind::ALL {
        for _ in 0..30 {
            let element =
                Any::shaken(kind, 1.2 * Any::rough(kind), &mut random).moved(|node| node.map(|x| (x * 1024.0).round()));
            let expected = element.verdict();
            let changes: [fn([f64; 3]) -> [f64; 3]; 7] = [
                |p| p.map(|x| x * 1e-120),
                |p| p.map(|x| x * 1e120),
                |p| p.map(|x| x * 5e304),
                |p| p.map(|x| x * 5e-324),
                |p| p.map(|x| x + 1e15),
                |[x, y, z]| [x, y * 1e-6, z],
                |[x, y, z]| [0.6 * x - 0.8e-6 * y, 0.8 * x + 0.6e-6 * y, z],
            ];
            for (index, change) in changes.into_iter().enumerate() {
                assert_eq!(element.moved(change).verdict(), expected, "change {index} of {element:?}");
            }
        }
    }
}

#[test]
fn a_waist_is_decided_across_every_axis() {
    for kind in [Kind::Hex8, Kind::Hex20, Kind::Hex27] {
        for axis in 0..3 {
            for (twist, expected) in [(1e-4, Verdict::Valid), (0.0, Verdict::Degenerate)] {
                let element = Any::reference(kind).moved(|node| {
                    let [x, y, z] = [1, 2, 0].map(|k| node[(axis + k) % 3]);
                    let (c, s) = (1.0 - 3.0 * (z + 1.0), twist * (z + 1.0));
                    [c * x - s * y, s * x + c * y, z]
                });
                assert_eq!(element.verdict(), expected, "{kind:?} across {axis}");
            }
        }
    }
}

#[test]
fn the_caller_sets_the_band_and_the_budget() {
    for (node, verdict) in [(-0.499999, Verdict::Valid), (-0.500001, Verdict::Tangled)] {
        let mut quarter_point = Quad8::reference();
        quarter_point.nodes[4][0] = node;
        assert_eq!(quarter_point.check(&Options::default()).verdict, verdict);
        assert_eq!(quarter_point.check(&Options::default().with_zero_band(1e-5).unwrap()).verdict, Verdict::Degenerate);
    }
    assert_eq!(papers::hexahedron("johnen-fig5").check(&Options::default().with_budget(1)).verdict, Verdict::Undecided);
    for bad in [-1e-9, 0.6, f64::NAN] {
        assert_eq!(Options::default().with_zero_band(bad), Err(Error::BadArgument));
    }
}

#[test]
fn non_finite_nodes_are_bad_input() {
    for &kind in Kind::ALL {
        for index in 0..kind.node_count() * kind.dimension() {
            let mut element = Any::reference(kind);
            element.nodes[index / kind.dimension()][index % kind.dimension()] =
                [f64::NAN, f64::INFINITY, f64::NEG_INFINITY][index % 3];
            assert_eq!(element.verdict(), Verdict::BadInput);
            assert_eq!(typed!(element, e => e.det_bounds(&Options::default()).err()), Some(Error::BadInput));
        }
    }
}

#[test]
fn bounds_enclose_the_exact_extremes() {
    let mut random = Random(3);
    for &kind in Kind::ALL {
        for trial in 0..if kind.node_count() > 10 { 4 } else { 40 } {
            let (element, tolerance) = (Any::shaken(kind, Any::rough(kind), &mut random), [1e-2, 1e-9][trial % 2]);
            let options = Options::default().with_tolerance(tolerance).unwrap().with_budget(if trial % 4 == 3 {
                2
            } else {
                100_000
            });
            let (ends, xi, converged) = typed!(element, e => {
                let b = e.det_bounds(&options).unwrap();
                ([b.min_lower, b.min_upper, b.max_lower, b.max_upper], pad(&b.xi), b.converged)
            });
            let form = Form::of(&element);
            assert!(form.exceeds(&q(ends[0])) && exact::det_j(&element, xi) <= q(ends[1]));
            assert!(!form.negated().exceeds(&q(-ends[2])) && form.negated().exceeds(&q(-ends[3])));
            let width = (ends[1] - ends[0]).max(ends[3] - ends[2]);
            assert!(converged || trial % 4 == 3);
            assert!(!converged || width <= tolerance * ends[0].abs().max(ends[3].abs()));
        }
    }
}

#[test]
fn bounds_give_the_papers_minima() {
    let options = Options::default().with_tolerance(1e-11).unwrap();
    let minima = [
        ("johnen-fig5", -0.0023365987, 1e-10),
        ("johnen-fig6", 0.1975424641, 1e-10),
        ("johnen-fig7", -2.3324232e-7, 1e-14),
        ("zhang-13", 0.9, 1e-9),
        ("zhang-14", -0.5009, 1e-4),
        ("zhang-18", 1.0, 1e-9),
    ];
    for (name, least, digits) in minima {
        assert_near(8.0 * papers::hexahedron(name).det_bounds(&options).unwrap().min_lower, least, digits);
    }
}

#[test]
fn values_out_of_range_keep_their_sign_and_enclosures() {
    for (size, least_at_most, greatest_at_least) in [(1e-120, 0.0, f64::MIN_POSITIVE), (1e120, f64::MAX, f64::INFINITY)]
    {
        let element = Hex8::new(Hex8::<f64>::reference().nodes.map(|node| node.map(|x| x * size)));
        let bounds = element.det_bounds(&Options::default()).unwrap();
        assert!(bounds.min_lower >= 0.0 && bounds.min_lower <= least_at_most && bounds.max_upper >= greatest_at_least);
        assert!(element.check(&Options::default()).det_j.is_normal());
    }
}
