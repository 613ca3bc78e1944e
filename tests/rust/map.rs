use crate::support::exact::{self, Form, q, to_f64};
use crate::support::{Any, Random, assert_near, cases, cut, typed};
use isopar::{Element, Kind};

fn functions<const N: usize, const D: usize>(_: Element<f64, N, D>, xi: [f64; 3]) -> (Vec<f64>, Vec<f64>) {
    (Element::<f64, N, D>::shape_functions(cut(xi)).to_vec(), Element::<f64, N, D>::shape_gradients(cut(xi)).concat())
}

#[test]
fn reference_nodes_are_the_listed_ones() {
    let listed: Vec<_> = cases(include_str!("../cases/validity.txt")).filter(|case| case.0 == "reference").collect();
    assert_eq!(listed.len(), 12);
    for (_, kind, _, numbers) in listed {
        assert_eq!(Any::reference(kind).flat(), numbers);
    }
}

#[test]
fn map_and_derivatives_agree_with_the_textbook_formulas() {
    let mut random = Random(4);
    for &kind in Kind::ALL {
        for _ in 0..6 {
            let (element, d) = (Any::shaken(kind, 0.3, &mut random), kind.dimension());
            let xi = exact::from_cube(kind, [0; 3].map(|_| 0.95 * random.unit()));
            assert!(exact::miss(&element, xi, element.map(xi)) < 1e-14);
            let ((values, slopes), jacobian) = typed!(element, e => (functions(e, xi), e.jacobian(cut(xi)).concat()));
            for (found, expected) in values.iter().zip(exact::shape_functions(kind, &xi.map(q))) {
                assert_near(*found, to_f64(&expected), 1e-14);
            }
            for (axis, row) in exact::gradients(kind, &xi.map(q)).iter().enumerate() {
                row.iter()
                    .enumerate()
                    .for_each(|(node, slope)| assert_near(slopes[node * d + axis], to_f64(slope), 1e-13));
                (0..d).for_each(|c| {
                    assert_near(jacobian[axis * d + c], to_f64(&exact::combine(&element, row)[c]), 1e-13)
                });
            }
        }
    }
}

#[test]
fn the_pyramids_apex_is_finite() {
    let element = Any::shaken(Kind::Pyramid5, 0.2, &mut Random(5));
    let (values, slopes) = typed!(element, e => functions(e, [0.0, 0.0, 1.0]));
    assert_eq!(values, [0.0, 0.0, 0.0, 0.0, 1.0]);
    assert!(slopes.iter().all(|slope| slope.abs() <= 1.0));
}

#[test]
fn volumes_are_exact() {
    let mut random = Random(6);
    for kind in [Kind::Quad4, Kind::Quad8, Kind::Quad9, Kind::Hex8, Kind::Hex20, Kind::Hex27] {
        let element = Any::shaken(kind, 0.3, &mut random);
        let expected = to_f64(&Form::of(&element).mean()) * f64::from(1 << kind.dimension());
        assert_near(typed!(element, e => e.volume().unwrap()), expected, 1e-13);
    }
    // Whatever moves inside a mesh, its elements fill the same space.
    for &kind in Kind::ALL {
        let inner = |node: [f64; 3]| node[..kind.dimension()].iter().all(|&x| x > 0.0 && x < 1.0);
        let grid = crate::support::grid::Grid::new(kind, 3, |node| {
            if inner(node) { node.map(|x| x + random.within(0.1)) } else { node }
        });
        assert_near(grid.elements().iter().map(|element| typed!(element, e => e.volume().unwrap())).sum(), 1.0, 1e-13);
    }
}
