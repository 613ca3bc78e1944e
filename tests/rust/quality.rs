use crate::support::exact::{determinant, from_cube, is_pyramid};
use crate::support::{Any, Random, assert_near, cut, pad, typed};
use isopar::{Kind, Measure, Options};

/// The element whose edges all have one length.
fn ideal(kind: Kind) -> Any {
    let (root, is_simplex) = (f64::sqrt, Any::reference(kind).nodes.iter().all(|node| node[0] >= 0.0));
    Any::reference(kind).moved(|[x, y, z]| match kind {
        Kind::Tet4 | Kind::Tet10 => [x + (y + z) / 2.0, root(0.75) * (y + z / 3.0), root(2.0 / 3.0) * z],
        _ if is_simplex => [x + y / 2.0, root(0.75) * y, z / 2.0],
        _ if is_pyramid(kind) => [x, y, root(2.0) * z],
        _ => [x, y, z],
    })
}

fn measure(element: &Any, which: Measure, tolerance: f64) -> f64 {
    typed!(element, e => e.measure(which, &Options::default().with_tolerance(tolerance).unwrap()).unwrap())
}

/// det J and the shape at a point of the cube, from their definitions.
fn sample(element: &Any, cube: [f64; 3]) -> [f64; 2] {
    let (d, xi) = (element.kind.dimension(), from_cube(element.kind, [cube[0], cube[1], cube[2].min(1.0 - 1e-9)]));
    let [own, ideal]: [Vec<[f64; 3]>; 2] = [element, &ideal(element.kind)]
        .map(|of| typed!(of, e => e.jacobian(cut(xi)).iter().map(|column| pad(column)).collect()));
    // The ideal's J is triangular.
    let mut columns: Vec<[f64; 3]> = vec![];
    for a in 0..d {
        columns.push(
            [0, 1, 2].map(|c| (own[a][c] - (0..a).map(|b| ideal[a][b] * columns[b][c]).sum::<f64>()) / ideal[a][a]),
        );
    }
    let norm: f64 = columns.iter().flatten().map(|x| x * x).sum();
    [determinant(&own), d as f64 * determinant(&columns).max(0.0).powf(2.0 / d as f64) / norm]
}

/// The least of a function on the cube, by ever finer searches from the best points of a lattice.
fn least(value: impl Fn([f64; 3]) -> f64) -> f64 {
    let mut starts: Vec<(f64, [f64; 3])> =
        (0..343).map(|k| [k % 7, k / 7 % 7, k / 49].map(|i| f64::from(i) / 6.0)).map(|at| (value(at), at)).collect();
    starts.sort_by(|a, b| a.0.total_cmp(&b.0));
    let refine = |mut best: (f64, [f64; 3])| {
        for step in (0..30).map(|k| 0.1 * 0.7f64.powi(k)) {
            for (axis, sign) in [0, 1, 2].into_iter().flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
                let mut at = best.1;
                at[axis] = (at[axis] + sign * step).clamp(0.0, 1.0);
                best = if value(at) < best.0 { (value(at), at) } else { best };
            }
        }
        best.0
    };
    starts.into_iter().step_by(3).take(20).map(refine).fold(f64::MAX, f64::min)
}

#[test]
fn the_ideal_element_scores_one_at_any_size() {
    for &kind in Kind::ALL {
        for size in [1.0, 1e-150, 1e150] {
            for which in [Measure::Shape, Measure::JacobianRatio, Measure::ScaledJacobian] {
                assert_near(measure(&ideal(kind).moved(|node| node.map(|x| size * x)), which, 1e-6), 1.0, 1e-9);
            }
        }
    }
}

#[test]
fn ratio_and_shape_are_lower_bounds_within_the_tolerance() {
    let mut random = Random(90);
    for &kind in Kind::ALL {
        for (shake, tolerance) in [(0.3, 1e-3), (0.6, 1e-5), (1.3, 1e-4)] {
            let element = Any::shaken(kind, shake * Any::rough(kind), &mut random);
            let (lowest, highest) = (least(|at| sample(&element, at)[0]), -least(|at| -sample(&element, at)[0]));
            let cases =
                [(Measure::Shape, least(|at| sample(&element, at)[1])), (Measure::JacobianRatio, lowest / highest)];
            for (which, expected) in cases.into_iter().filter(|_| highest > 0.0) {
                let found = measure(&element, which, tolerance);
                assert!(
                    found <= expected + 1e-12 && expected - found <= 1.1 * tolerance,
                    "{kind:?} {which:?}: {found} for {expected}"
                );
            }
        }
    }
}
