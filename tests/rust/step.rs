use crate::support::exact::{self, Form, q};
use crate::support::grid::Grid;
use crate::support::{Any, Random, cut, each_simd, trials, typed};
use isopar::{Error, Field, Kind, Options, Step};

fn safe_step(element: &Any, motion: &Any, options: &Options) -> Result<Step<f64>, Error> {
    typed!(element, e => e.safe_step(&std::array::from_fn(|k| cut(motion.nodes[k])), options))
}

/// Exactly valid up to the step, and exactly at the band or below by the end of the tolerance.
fn confirm(element: &Any, motion: &Any, tolerance: f64) -> f64 {
    let step = safe_step(element, motion, &Options::default().with_step_tolerance(tolerance).unwrap()).unwrap();
    assert!(step.converged && Form::sweep(element, motion, step.fraction).exceeds(&q(0.0)), "{step:?} of {element:?}");
    let band = exact::extents(element) * q(1e-10);
    assert!(step.fraction == 1.0 || !Form::sweep(element, motion, step.fraction / (1.0 - tolerance)).exceeds(&band));
    step.fraction
}

#[test]
fn steps_are_safe_and_tight_in_exact_arithmetic() {
    let mut random = Random(20);
    for &kind in Kind::ALL {
        let mut limited = 0;
        for trial in 0..trials(if kind.node_count() > 10 { 4 } else { 32 }) {
            let element = Any::valid(kind, 0.8 * Any::rough(kind), &mut random);
            let motion = element.moved(|_| random.vector(kind.dimension(), [0.1, 1.0, 3.0, 1e7][trial % 4]));
            limited += usize::from(confirm(&element, &motion, [0.01, 1e-5, 0.01][trial % 3]) < 1.0);
        }
        assert!(limited > 0);
    }
}

#[test]
fn a_fold_that_heals_within_the_step_is_caught() {
    for &kind in Kind::ALL {
        // det J is (1 - s / 0.4)(1 - s / 0.41), or touches zero at s = 0.4 without crossing.
        for second in [0.41, 0.4] {
            let element = Any::reference(kind);
            let step = confirm(&element, &element.moved(|[x, y, _]| [-x / 0.4, -y / second, 0.0]), 0.01);
            assert!((0.396..0.4).contains(&step), "{kind:?}: {step}");
        }
    }
}

#[test]
fn a_bad_start_is_reported() {
    let (element, options) = (Any::reference(Kind::Tet10), Options::default());
    assert_eq!(safe_step(&element.moved(|[x, y, z]| [-x, y, z]), &element, &options), Err(Error::NotValid));
    assert_eq!(safe_step(&element, &element.moved(|_| [f64::NAN; 3]), &options), Err(Error::BadInput));
    assert_eq!(safe_step(&element, &element.moved(|_| [0.0; 3]), &options).unwrap().fraction, 1.0);
    let short = safe_step(&element, &element.moved(|[x, _, _]| [-3.0 * x, 0.0, 0.0]), &options.with_budget(2)).unwrap();
    assert!(!short.converged && short.fraction < 1.0 / 3.0);
}

#[test]
fn a_mesh_steps_as_far_as_its_worst_element() {
    let mut random = Random(21);
    for &kind in Kind::ALL {
        for reach in [0.001, 0.02, 0.1, 0.6] {
            let grid = Grid::shaken(kind, 3, 0.2 * Any::rough(kind), &mut random);
            let moves: Vec<[f64; 3]> = grid.nodes.iter().map(|_| random.vector(kind.dimension(), reach)).collect();
            let motions =
                Grid { nodes: moves.clone(), coordinates: vec![], connectivity: grid.connectivity.clone(), kind }
                    .elements();
            let own: Vec<f64> = grid
                .elements()
                .iter()
                .zip(&motions)
                .map(|(e, m)| safe_step(e, m, &Options::default()).unwrap().fraction)
                .collect();
            let least = own.iter().fold(1.0, |a: f64, &b| a.min(b));
            for options in each_simd(Options::default()) {
                let mesh = grid.mesh();
                let found =
                    mesh.safe_step(mesh.elements(), &Field::interleaved(moves.as_flattened(), 3), &options).unwrap();
                assert!(
                    (found.step.fraction / least - 1.0).abs() < 0.0102 && found.not_valid == 0,
                    "{kind:?} {found:?} {least}"
                );
                assert_eq!(found.element.is_none(), least == 1.0);
                assert!(found.element.is_none_or(|element| own[element] < 1.0102 * least));
            }
        }
    }
}

#[test]
fn a_mesh_catches_a_healing_fold_and_counts_bad_starts() {
    for &kind in Kind::ALL {
        let mut grid = Grid::new(kind, 2, |node| node);
        let half_turn: Vec<f64> = grid.nodes.iter().flat_map(|&[x, y, _]| [-x / 0.4, -y / 0.41, 0.0]).collect();
        grid.connectivity[2 * kind.node_count()] = -1;
        let found = grid
            .mesh()
            .safe_step(grid.mesh().elements(), &Field::interleaved(&half_turn, 3), &Options::default())
            .unwrap();
        assert!((0.396..0.4).contains(&found.step.fraction), "{kind:?}");
        assert_eq!((found.not_valid, found.first_not_valid), (1, Some(2)));
    }
}
