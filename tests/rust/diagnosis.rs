use crate::support::{Any, Random, assert_near, typed};
use isopar::{Hex8, Kind, NodeOrder, Options, Verdict};

#[test]
fn the_permutation_mends_a_mirrored_element_in_every_order() {
    for &kind in Kind::ALL {
        let mirrored = Any::valid(kind, 0.05, &mut Random(26)).moved(|[x, y, z]| [-x, y, z]);
        assert_eq!(mirrored.verdict(), Verdict::Mirrored);
        for order in [NodeOrder::Vtk, NodeOrder::Gmsh, NodeOrder::Exodus] {
            let mut listed = mirrored.nodes.clone();
            order
                .positions(kind)
                .iter()
                .zip(&mirrored.nodes)
                .for_each(|(&position, &node)| listed[usize::from(position)] = node);
            let mended: Vec<_> = order.mending_permutation(kind).map(|k| listed[k]).collect();
            let mended = Any {
                kind,
                nodes: order.positions(kind).iter().map(|&position| mended[usize::from(position)]).collect(),
            };
            assert_eq!(mended.verdict(), Verdict::Valid);
            assert_near(typed!(mended, e => e.volume().unwrap()), -typed!(mirrored, e => e.volume().unwrap()), 1e-13);
        }
    }
}

#[test]
fn collapsed_elements_are_named_however_they_are_turned() {
    let collapses: [(Kind, &[usize], Kind); 8] = [
        (Kind::Hex8, &[0, 1, 2, 2, 3, 4, 5, 5], Kind::Wedge6),
        (Kind::Hex8, &[0, 1, 2, 3, 4, 4, 4, 4], Kind::Pyramid5),
        (Kind::Hex8, &[0, 1, 2, 2, 3, 3, 3, 3], Kind::Tet4),
        (Kind::Hex8, &[0, 0, 1, 1, 2, 3, 3, 2], Kind::Tet4),
        (Kind::Wedge6, &[0, 1, 2, 3, 3, 3], Kind::Tet4),
        (Kind::Wedge6, &[0, 1, 4, 3, 2, 4], Kind::Pyramid5),
        (Kind::Pyramid5, &[0, 1, 2, 2, 3], Kind::Tet4),
        (Kind::Quad4, &[0, 1, 2, 2], Kind::Tri3),
    ];
    let mut random = Random(27);
    for (kind, numbers, shape) in collapses {
        let real = Any::valid(shape, 0.05, &mut random);
        let mut element = Any { kind, nodes: numbers.iter().map(|&k| real.nodes[k]).collect() };
        for _ in 0..24 {
            let found = typed!(element, e => e.diagnose(&Options::default()).unwrap());
            let (named, corners) = found.shape().unwrap_or_else(|| panic!("{numbers:?}"));
            assert_eq!((named, found.repeated_nodes()), (shape, kind.node_count() - shape.node_count()));
            assert!(
                found
                    .same_as()
                    .iter()
                    .zip(&element.nodes)
                    .all(|(&first, node)| element.nodes[usize::from(first)] == *node)
            );
            let rebuilt = Any { kind: shape, nodes: corners.iter().map(|&k| element.nodes[usize::from(k)]).collect() };
            assert_near(typed!(rebuilt, e => e.volume().unwrap()), typed!(element, e => e.volume().unwrap()), 1e-13);
            if kind == Kind::Hex8 {
                element.nodes = [[1, 2, 3, 0, 5, 6, 7, 4], [3, 2, 6, 7, 0, 1, 5, 4]][random.below(2)]
                    .map(|k| element.nodes[k])
                    .to_vec();
            }
        }
    }
}

#[test]
fn other_degeneracies_have_no_smaller_shape() {
    let mut element = Hex8::reference();
    assert_eq!(element.diagnose(&Options::default()).unwrap().shape().unwrap().0, Kind::Hex8);
    element.nodes[7] = element.nodes[6].map(|x| x + 1e-7);
    assert_eq!(element.diagnose(&Options::default()).unwrap().repeated_nodes(), 0);
    let knife = element.diagnose(&Options::default().with_zero_band(1e-6).unwrap()).unwrap();
    assert_eq!((knife.same_as()[7], knife.shape()), (6, None));
}
