use crate::support::exact::{determinant, q};
use crate::support::{Random, assert_near, distance};
use isopar::{Error, Tet4};
use num_rational::BigRational as Q;
use num_traits::Signed;
use std::array::from_fn;
use std::f64::consts::PI;

/// Whether the least singular value of these unit edges exceeds `sigma`: E Eᵀ is rational, so Sylvester's test is exact.
fn exceeds(element: &Tet4, edges: &[(usize, usize)], sigma: f64) -> bool {
    let vectors: Vec<[Q; 3]> =
        edges.iter().map(|&(a, b)| from_fn(|c| q(element.nodes[a][c]) - q(element.nodes[b][c]))).collect();
    let entry =
        |i: usize, j: usize| vectors.iter().map(|v| &v[i] * &v[j] / v.iter().map(|x| x * x).sum::<Q>()).sum::<Q>();
    let m: [[Q; 3]; 3] = from_fn(|i| from_fn(|j| entry(i, j) - q(if i == j { sigma } else { 0.0 }) * q(sigma)));
    m[0][0].is_positive() && determinant(&m[..2]).is_positive() && determinant(&m).is_positive()
}

fn turned([x, y, z]: [f64; 3]) -> [f64; 3] {
    [(2.0 * x - y + 2.0 * z) / 3.0 + 0.1, (2.0 * x + 2.0 * y - z) / 3.0, (-x + 2.0 * y + 2.0 * z) / 3.0 - 0.7]
}

#[test]
fn sigma_is_relatively_accurate_on_slivers_needles_and_caps() {
    let mut random = Random(31);
    for trial in 0..156 {
        let thin = 0.1f64.powi(trial % 13);
        let mut nodes = [0; 4].map(|_| random.vector(3, 1.0));
        match trial % 4 {
            0 => nodes = nodes.map(|[x, y, z]| [x, y, z * thin]),
            1 => nodes = nodes.map(|[x, y, z]| [x, y * thin, z * thin]),
            2 => nodes[3] = from_fn(|c| nodes[0][c] + thin * nodes[3][c]),
            _ => nodes[3] = from_fn(|c| (nodes[0][c] + nodes[1][c]) / 2.0 + thin * nodes[3][c]),
        }
        let element = Tet4::new(nodes.map(turned));
        let (sigma, edges) = (element.shape().unwrap().sigma_min, [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]);
        assert!(
            exceeds(&element, &edges, sigma * (1.0 - 1e-12)) && !exceeds(&element, &edges, sigma * (1.0 + 1e-12)),
            "{element:?}"
        );
    }
}

#[test]
fn the_regular_and_the_right_angled_tetrahedron_at_any_scale() {
    let regular = [[1.0, 1.0, 1.0], [1.0, -1.0, -1.0], [-1.0, 1.0, -1.0], [-1.0, -1.0, 1.0]];
    let (root2, third) = (2f64.sqrt(), (1.0f64 / 3.0).acos());
    let expected = [
        (regular, [root2, 2.0 * (8.0f64 / 3.0).sqrt(), 0.5f64.sqrt(), 24f64.sqrt(), third, PI / 3.0, 3.0 * third - PI]),
        (
            Tet4::reference().nodes,
            [1.0, (1.0f64 / 3.0).sqrt(), 1.0, root2 * (3.0 + 3f64.sqrt()), PI / 2.0, PI / 2.0, PI / 2.0],
        ),
    ];
    for (nodes, values) in expected {
        for size in [1.0, 2.0, 1e-120, 1e120] {
            let s = Tet4::new(nodes.map(|node| turned(node).map(|x| x * size))).shape().unwrap();
            let found = [
                s.sigma_min,
                s.error_factor / size.powf(2.5),
                s.trihedral_volume,
                s.edge_to_inradius,
                s.max_dihedral_angle,
                s.max_face_angle,
                s.max_solid_angle,
            ];
            found.into_iter().zip(values).for_each(|(found, expected)| assert_near(found, expected, 1e-13));
        }
        let single = Tet4::new(nodes.map(|node| node.map(|x| x as f32))).shape().unwrap();
        assert_near(single.sigma_min.into(), values[0], 1e-6);
    }
}

#[test]
fn flat_tetrahedra_reach_the_limits_of_the_angles() {
    let cap = Tet4::new([[1.0, 0.0, 0.0], [-0.5, 0.8, 0.0], [-0.5, -0.8, 0.0], [0.0, 0.0, 1e-9]]).shape().unwrap();
    assert_near(cap.max_solid_angle, 2.0 * PI, 1e-7);
    let sliver = Tet4::new([[1.0, 0.0, 0.0], [-1.0, 0.0, 0.0], [0.0, 1.0, 1e-9], [0.0, -1.0, 1e-9]]).shape().unwrap();
    assert_near(sliver.max_dihedral_angle, PI - 2e-9, 1e-15);
    assert_near(sliver.max_solid_angle, 2e-9 * (2f64.sqrt() - 1.0), 1e-18);
    assert_near(sliver.max_face_angle, PI / 2.0, 1e-15);
}

/// V/3 ≤ σ(E3) ≤ √V at a vertex, and σ(E3) ≤ σ(E).
#[test]
fn inequality_9() {
    let mut random = Random(32);
    for trial in 0..60 {
        let element =
            Tet4::new([0; 4].map(|_| random.vector(3, 1.0)).map(|[x, y, z]| [x, y, z * 0.1f64.powi(trial % 5)]));
        let shape = element.shape().unwrap();
        let product =
            |v: usize| (1..4).map(|k| distance(element.nodes[v], element.nodes[(v + k) % 4])).product::<f64>();
        let vertex = (0..4).min_by(|&a, &b| product(a).total_cmp(&product(b))).unwrap();
        assert_near(shape.trihedral_volume * product(vertex), 6.0 * element.volume().unwrap().abs(), 1e-14);
        let edges = [1, 2, 3].map(|k| (vertex, (vertex + k) % 4));
        assert!(
            exceeds(&element, &edges, shape.trihedral_volume / 3.0)
                && !exceeds(&element, &edges, shape.trihedral_volume.sqrt())
        );
        assert!(!exceeds(&element, &edges, shape.sigma_min));
    }
}

#[test]
fn degenerate_and_bad_input_get_a_status() {
    assert_eq!(
        Tet4::new([[0.0, 0.0, 0.0], [1.0, 1.0, 2.0], [3.0, -1.0, 2.0], [0.5, 0.25, 0.75]]).shape(),
        Err(Error::Degenerate)
    );
    assert_eq!(Tet4::new([[0.1; 3]; 4]).shape(), Err(Error::Degenerate));
    assert_eq!(Tet4::new([[0.0; 3]; 4]).shape(), Err(Error::Degenerate));
    assert_eq!(Tet4::new([[f64::NAN; 3]; 4]).shape(), Err(Error::BadInput));
}

/// Prints the worst relative errors, which the docs quote.
#[cfg(feature = "micromath")]
#[test]
fn approximate_measures_stay_within_their_stated_errors() {
    use crate::support::Any;
    let (mut random, mut worst) = (Random(33), [0.0f32; 8]);
    for _ in 0..100_000 {
        let size = 1.0 + random.unit();
        let single = |node: [f64; 3]| node.map(|x| (x * size) as f32);
        let tet = Any::valid(isopar::Kind::Tet4, 0.4, &mut random);
        let hex = Any::valid(isopar::Kind::Hex8, 0.3, &mut random);
        let (tet, hex) =
            (Tet4::new(from_fn(|k| single(tet.nodes[k]))), isopar::Hex8::new(from_fn(|k| single(hex.nodes[k]))));
        let list = |s: isopar::TetShape<f32>, j| {
            [
                s.sigma_min,
                s.error_factor,
                s.trihedral_volume,
                s.edge_to_inradius,
                s.max_dihedral_angle,
                s.max_face_angle,
                s.max_solid_angle,
                j,
            ]
        };
        let exact = list(tet.shape().unwrap(), hex.scaled_jacobian().unwrap());
        let rough = list(tet.approximate_shape().unwrap(), hex.approximate_scaled_jacobian().unwrap());
        if exact[0] > 0.01 && exact[7] > 0.01 {
            worst = from_fn(|k| worst[k].max((rough[k] / exact[k] - 1.0).abs()));
        }
    }
    println!("{worst:?}");
    assert!(
        worst.into_iter().zip([0.06, 0.18, 0.17, 0.12, 0.02, 0.02, 0.27, 0.17]).all(|(error, stated)| error < stated)
    );
}
