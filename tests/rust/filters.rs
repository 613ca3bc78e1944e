//! The filters of hex8, where their rounding and their short cuts could mislead them.

use crate::layouts::verdicts_with;
use crate::support::exact::{self, Form, q};
use crate::support::{Any, Random, assert_near, each_simd, trials};
use crate::validity::{confirm, near_the_edge};
use isopar::{Field, Integers, Kind, Kinds, Layout, Mesh, Options, Verdict};
use std::collections::BTreeSet;

/// Under a budget of 1000 a single check uses no filter.
fn searched(element: &Any, options: Options) -> Verdict {
    element.check(&options.with_budget(999)).0
}

fn separate(elements: &[Any]) -> (Vec<f64>, Vec<i32>) {
    // The spare node lets the lanes load the last one.
    (elements.iter().flat_map(Any::flat).chain([0.0; 3]).collect(), (0..8 * elements.len() as i32).collect())
}

/// Somewhere from the origin to 2^25 of its widths away, where f32 leaves little of it.
fn placed(element: &Any, trial: usize, random: &mut Random) -> Any {
    let distance = 2f64.powi([0, 8, 14, 18, 21, 23, 24, 25][trial % 8]);
    let (offset, size) = (random.vector(3, distance), [1.0, 1.0, 1e-7, 1e-15, 1e-44, 1e9, 3e12, 1e36][trial / 8 % 8]);
    element.moved(|node| [0, 1, 2].map(|c| (node[c] + offset[c]) * size))
}

#[test]
fn rounding_to_f32_changes_no_verdict() {
    let (mut random, mut seen) = (Random(40), BTreeSet::new());
    for trial in 0..trials(128) {
        let squash = [1.0, 1e-3][trial / 64 % 2];
        let elements: Vec<Any> = (0..96)
            .map(|k| match k % 3 {
                0 => near_the_edge(Kind::Hex8, 1.0..9.0, &mut random),
                1 => Any::shaken(Kind::Hex8, 0.7, &mut random),
                // Nearly flat and slanted, either way up, so that rounding can turn it over.
                _ => {
                    let height = random.within(0.3);
                    Any::shaken(Kind::Hex8, 0.05, &mut random).moved(|[x, y, z]| [x, y, height * z + 0.3 * (x + y)])
                }
            })
            .map(|element| element.moved(|[x, y, z]| [x, y * squash, z]))
            .collect();
        let elements: Vec<Any> = elements.iter().map(|element| placed(element, trial, &mut random)).collect();
        let (coordinates, connectivity) = separate(&elements);
        let mesh = Mesh::uniform(Kind::Hex8, &coordinates, &connectivity).unwrap();
        for options in [0.0, 1e-4, 0.05].map(|band| Options::default().with_zero_band(band).unwrap()) {
            let expected: Vec<_> = elements.iter().map(|element| searched(element, options)).collect();
            assert_eq!(verdicts_with(&mesh, options), expected, "trial {trial}");
            seen.extend(expected.iter().map(|&verdict| verdict as i8));
        }
    }
    assert!(seen.into_iter().eq(1..=4));
}

#[test]
fn rounding_to_f32_lengthens_no_step() {
    let mut random = Random(41);
    for trial in 0..trials(640) {
        let start = Any::valid(Kind::Hex8, [0.02, 0.3][trial / 64 % 2], &mut random);
        let end = if trial / 128 % 2 == 0 {
            near_the_edge(Kind::Hex8, 1.0..7.0, &mut random)
        } else {
            let height = random.within(0.1);
            start.moved(|[x, y, z]| [x, y, height * z + 0.3 * (x + y)])
        };
        let seed = random.bits();
        let [start, end] = [start, end].map(|element| placed(&element, trial, &mut Random(seed)));
        let mut ends = end.nodes.iter();
        let motion = start.moved(|from| ends.next().map(|to| [0, 1, 2].map(|c| to[c] - from[c])).unwrap());
        let ((coordinates, connectivity), (moves, _)) =
            (separate(std::slice::from_ref(&start)), separate(std::slice::from_ref(&motion)));
        let mesh = Mesh::uniform(Kind::Hex8, &coordinates, &connectivity).unwrap();
        let steps = each_simd(Options::default())
            .map(|options| mesh.safe_step(0..1, &Field::interleaved(&moves, 3), &options).unwrap());
        let longest = steps
            .inspect(|found| assert_eq!(found.not_valid, 0))
            .fold(0.0, |most, found| found.step.fraction.max(most));
        assert!(longest > 0.0 && Form::sweep(&start, &motion, longest).exceeds(&q(0.0)), "trial {trial}");
    }
}

#[test]
fn a_parallelepiped_in_f32_may_be_invalid_in_f64() {
    let mut random = Random(45);
    let elements: Vec<Any> = (0..480)
        .map(|_| {
            // Here f32 holds just the whole numbers.
            let sheared = |[x, y, z]: [f64; 3]| [3.0 * x + z, 3.0 * y + z, x + y + z].map(|x| x + 1e7);
            Any::reference(Kind::Hex8).moved(|xi| sheared(xi.map(|x| x.max(0.0))).map(|x| x + random.within(0.49)))
        })
        .collect();
    let expected: Vec<_> = elements.iter().map(|element| searched(element, Options::default())).collect();
    let not_valid = expected.iter().filter(|&&verdict| verdict != Verdict::Valid).count();
    let (coordinates, connectivity) = separate(&elements);
    let (mesh, still) = (Mesh::uniform(Kind::Hex8, &coordinates, &connectivity).unwrap(), vec![0.0; coordinates.len()]);
    assert!(not_valid > 100 && verdicts_with(&mesh, Options::default()) == expected);
    for options in each_simd(Options::default()) {
        assert_eq!(
            mesh.safe_step(mesh.elements(), &Field::interleaved(&still, 3), &options).unwrap().not_valid,
            not_valid
        );
    }
}

#[test]
fn small_boxes_give_exact_witnesses() {
    let (mut random, mut inner) = (Random(42), 0);
    for _ in 0..trials(600) {
        let element = near_the_edge(Kind::Hex8, 1.0..4.0, &mut random);
        for options in each_simd(Options::default()) {
            let (verdict, xi, det_j) = element.check(&options);
            confirm(&element, verdict, xi, 1e-12);
            assert_near(det_j, exact::to_f64(&exact::det_j(&element, xi)), 1e-12);
            inner += usize::from(xi.iter().any(|x| x.fract() != 0.0));
        }
    }
    assert!(inner > 10);
}

/// The 48 ways to lay the reference axes along the grid's. Half of them mirror it.
fn orientations() -> impl Iterator<Item = Vec<[usize; 3]>> {
    let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    orders.into_iter().flat_map(|axes| {
        (0..8).map(move |flips: usize| {
            let corner = |xi: &[f64; 3]| [0, 1, 2].map(|c| usize::from(xi[axes[c]] > 0.0) ^ (flips >> c & 1));
            Any::reference(Kind::Hex8).nodes.iter().map(corner).collect()
        })
    })
}

#[test]
fn strips_in_every_direction_get_the_verdicts_of_their_elements() {
    const LENGTH: usize = 150;
    let mut random = Random(43);
    for (trial, corners) in orientations().enumerate() {
        for shake in [0.02, 0.5] {
            let lattice =
                (0..4 * 4 * (LENGTH + 1)).map(|n| [n % (LENGTH + 1), n / (LENGTH + 1) % 4, n / (LENGTH + 1) / 4]);
            let base: Vec<[f64; 3]> = lattice.map(|node| node.map(|x| x as f64)).collect();
            let mut shifts: Vec<[f64; 3]> = base.iter().map(|_| random.vector(3, 2.0 * shake)).collect();
            let number = |cell: usize, [i, j, k]: [usize; 3]| {
                (cell % LENGTH + i + (LENGTH + 1) * (cell / LENGTH % 3 + j + 4 * (cell / LENGTH / 3 + k))) as i32
            };
            let mut connectivity: Vec<i32> =
                (0..9 * LENGTH).flat_map(|cell| corners.iter().map(move |&corner| number(cell, corner))).collect();
            // Single flaws, in any lane and at any node.
            for flaw in 0..16 {
                let (position, node) = (random.below(connectivity.len()), random.below(base.len()));
                match flaw % 8 {
                    0 => shifts[node][flaw / 8] = f64::NAN,
                    1 => shifts[node] = random.vector(3, 3.0),
                    2 => connectivity[position] = [-1, base.len() as i32][flaw / 8],
                    _ => connectivity[position] = connectivity[position ^ (flaw % 8)],
                }
            }
            let nodes: Vec<[f64; 3]> =
                base.iter().zip(&shifts).map(|(p, d)| [0, 1, 2].map(|c| p[c] + 0.5 * d[c])).collect();
            let verdict = |numbers: &[i32]| {
                let nodes: Option<_> = numbers.iter().map(|&node| nodes.get(node as usize).copied()).collect();
                nodes.map_or(Verdict::BadInput, |nodes| searched(&Any { kind: Kind::Hex8, nodes }, Options::default()))
            };
            let expected: Vec<_> = connectivity.chunks(8).map(verdict).collect();

            let from_one: Vec<i32> = connectivity.iter().map(|node| node + 1).collect();
            let mut layout = Layout::new(
                Field::interleaved(nodes.as_flattened(), 3),
                nodes.len(),
                Kinds::Uniform(Kind::Hex8),
                expected.len(),
            );
            (layout.connectivity, layout.index_base) =
                (Some(Integers::I32([&connectivity, &from_one][trial % 2])), trial as i64 % 2);
            let mut displaced = layout;
            displaced.coordinates = Field::interleaved(base.as_flattened(), 3);
            displaced.displacement = Some((Field::interleaved(shifts.as_flattened(), 3), 0.5));
            for layout in [layout, displaced] {
                assert_eq!(verdicts_with(&Mesh::new(layout).unwrap(), Options::default()), expected, "{corners:?}");
            }
        }
    }
}

#[test]
fn a_strip_steps_as_far_as_its_one_folding_element() {
    let mut random = Random(44);
    for corners in orientations() {
        let nodes: Vec<[f64; 3]> = (0..4 * 101).map(|n| [n / 4, n % 2, n / 2 % 2].map(f64::from)).collect();
        let number = |cell: usize, [i, j, k]: [usize; 3]| (4 * (cell + i) + j + 2 * k) as i32;
        let connectivity: Vec<i32> =
            (0..100).flat_map(|cell| corners.iter().map(move |&corner| number(cell, corner))).collect();
        let (cell, mut moves) = (random.below(100), vec![[0.0; 3]; nodes.len()]);
        // A node of the cell's near face reaches the far one at four fifths of the step.
        moves[4 * cell + random.below(4)][0] = 1.25;
        let mesh = Mesh::uniform(Kind::Hex8, nodes.as_flattened(), &connectivity).unwrap();
        let first =
            Any { kind: Kind::Hex8, nodes: connectivity[..8].iter().map(|&node| nodes[node as usize]).collect() };
        for options in each_simd(Options::default()) {
            let found = mesh.safe_step(0..100, &Field::interleaved(moves.as_flattened(), 3), &options).unwrap();
            if first.verdict() == Verdict::Mirrored {
                assert_eq!(found.not_valid, 100);
            } else {
                assert!(found.element == Some(cell) && (0.792..0.8).contains(&found.step.fraction), "{found:?}");
            }
        }
    }
}
