//! "Impossible" is never said of what can be mended, and is said of what plainly cannot.

use super::run::{block, corners, node_at, of_kind, run, solids_and_planes, within};
use crate::support::subject::Model;
use crate::support::{Any, Random, trials};
use isopar::{Field, Freedom, Kind, Mesh, Options, Outcome, Verdict, Watch};

#[test]
fn nothing_is_impossible_that_putting_the_free_nodes_back_would_mend() {
    let mut random = Random(120);
    let mut bad = 0;
    for subject in solids_and_planes(usize::MAX) {
        let count = subject.kind.node_count();
        let sound = subject.element(|x| subject.bend(x));
        for _ in 0..trials(if count > 200 { 1 } else { 2000 / count }) {
            // The widest band that leaves the sound element valid is the one most easily overstated.
            let bands = [0.5, 0.3, 0.1, 1e-3, 0.0].map(|band| Options::default().with_zero_band(band).unwrap());
            let options =
                bands[random.below(5)..].iter().find(|options| sound.verdict(options) == Verdict::Valid).unwrap();
            let share = random.unit().powi(2);
            let reach = subject.size() * 10f64.powf(12.0 * random.unit().powi(3) - 0.5);
            let mut model = sound.clone();
            let mut freedom = vec![Freedom::Fixed; count];
            let surely = random.below(count);
            for (k, node) in model.nodes.iter_mut().enumerate() {
                if k == surely || random.unit() < share {
                    freedom[k] = [Freedom::Free, Freedom::Reluctant, Freedom::Sliding][random.below(3)];
                    let shift = random.vector(subject.space, reach);
                    *node = [0, 1, 2].map(|c| node[c] + shift[c]);
                }
            }
            let found = run(model.layout(), Some(&freedom), options, within(0)).found;
            assert_eq!(found.impossible, 0, "{subject:?} {options:?} {freedom:?} {:?}", model.nodes);
            bad += found.bad_before;
        }
    }
    assert!(bad > 2000, "{bad}");
}

#[test]
fn the_one_free_node_of_a_block_is_fetched_from_any_distance_under_any_band() {
    for (place, band) in [(5.0, 0.01), (51.0, 1e-5), (1e5, 0.0), (-1e9, 0.3)] {
        let mut model = block(of_kind(Kind::Hex8), 2);
        let centre = node_at(&model, [1.0; 3]);
        model.nodes[centre] = [place; 3];
        let options = Options::default().with_zero_band(band).unwrap();
        let found = run(model.layout(), None, &options, Watch::default()).found;
        assert_eq!((found.bad_after, found.moved_nodes), (0, 1), "{place} {band}");
    }
}

/// The outcome when only the nodes on the edges at the first corner are fixed, and one other is far away.
fn with_first_corner_locked(model: &Model, options: &Options) -> Outcome {
    let reference = Any::reference(model.subject.kind).nodes;
    let is_pyramid = crate::support::exact::is_pyramid(model.subject.kind);
    let is_locked = |xi: &[f64; 3]| {
        let on_ray = is_pyramid && xi[0] == xi[1] && xi[0] == xi[2] - 1.0;
        on_ray || (0..3).filter(|&c| (xi[c] - reference[0][c]).abs() > 1e-9).count() < 2
    };
    let freedom: Vec<_> =
        reference.iter().map(|xi| if is_locked(xi) { Freedom::Fixed } else { Freedom::Free }).collect();
    let mut model = model.clone();
    if let Some(free) = freedom.iter().position(|&freedom| freedom == Freedom::Free) {
        model.nodes[free][0] += 1e9;
    }
    run(model.layout(), Some(&freedom), options, within(0)).outcomes[0]
}

#[test]
fn a_corner_between_fixed_edges_is_impossible_if_it_is_reflex_or_in_the_band() {
    // At high orders, the error bound that the free nodes bring is too wide.
    for subject in solids_and_planes(125).filter(|subject| subject.kind.order() <= 5) {
        let reflex = subject.element(|[x, y, z]| [x + y, -0.01 * y, z]);
        // It is mirrored, which is told first, unless something else is wrong too.
        if subject.kind.node_count() > subject.space + 1 {
            let outcome = with_first_corner_locked(&reflex, &Options::default());
            assert!([Outcome::Impossible, Outcome::Backwards].contains(&outcome), "{subject:?} {outcome:?}");
        }
        let sharp = subject.element(|[x, y, z]| [x + y, 0.01 * y, z]);
        let wide = Options::default().with_zero_band(0.02).unwrap();
        assert_eq!(with_first_corner_locked(&sharp, &wide), Outcome::Impossible, "{subject:?}");
        let narrow = Options::default().with_zero_band(0.001).unwrap();
        assert_ne!(with_first_corner_locked(&sharp, &narrow), Outcome::Impossible, "{subject:?}");
    }
}

#[test]
fn an_exactly_flat_corner_is_impossible_in_a_linear_kind_and_not_tried_in_any() {
    for subject in solids_and_planes(27).filter(|subject| subject.kind.node_count() > subject.space + 1) {
        let flat = subject.element(|[x, y, z]| [x - y, 0.0, z]);
        let expected = if subject.kind.order() == 1 { Outcome::Impossible } else { Outcome::Unmended };
        assert_eq!(with_first_corner_locked(&flat, &Options::default()), expected, "{subject:?}");
    }
}

#[test]
fn the_proof_is_about_coordinates_as_f32_stores_them() {
    let mut random = Random(121);
    let mut mended = 0;
    for subject in solids_and_planes(27) {
        // A cell is from 8 to 64 of f32's steps wide, so that the rounding of a repair can undo it.
        for offset in [1048576.0, 131072.0] {
            let sound = block(subject, 3);
            let is_corner = corners(&sound);
            let mut model = sound.moved(|node| [node[0] + offset, node[1], node[2]]);
            for ((node, sound), _) in model.nodes.iter_mut().zip(&sound.nodes).zip(is_corner).filter(|(_, is)| *is) {
                node[0] += if (0.5..2.5).contains(&sound[0]) { random.within(1.2) } else { 0.0 };
            }
            let singles: Vec<f32> = model.nodes.as_flattened().iter().map(|&x| x as f32).collect();
            let mut layout = model.layout();
            layout.coordinates = Field::interleaved(&singles, 3);
            let done = run(layout, None, &Options::default(), Watch::default());
            mended += done.found.bad_before - done.found.bad_after;
            let motion = done.motion.as_flattened();
            let stored: Vec<f32> = singles.iter().zip(motion).map(|(&x, by)| (f64::from(x) + by) as f32).collect();
            assert!(
                stored
                    .iter()
                    .zip(&singles)
                    .zip(motion)
                    .all(|((&to, &from), &by)| f64::from(to) - f64::from(from) == by)
            );
            layout.coordinates = Field::interleaved(&stored, 3);
            let mut verdicts = vec![Verdict::Undecided; model.len()];
            let mesh = Mesh::new(layout).unwrap();
            mesh.check_in(&mut model.workspace(), 0..model.len(), &Options::default(), Some(&mut verdicts)).unwrap();
            for (verdict, outcome) in verdicts.into_iter().zip(done.outcomes) {
                assert_eq!(verdict == Verdict::Valid, outcome == Outcome::Valid, "{subject:?} {offset}");
            }
        }
    }
    assert!(mended > 200, "{mended}");
}
