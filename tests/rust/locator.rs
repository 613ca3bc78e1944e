use crate::support::grid::Grid;
use crate::support::{Any, Random, assert_near, cut, distance, typed};
use isopar::{Error, Field, Found, Integers, Kind, Kinds, Layout, Locator, Mesh, Options};

fn located(locator: &Locator, point: [f64; 3]) -> Option<(usize, [f64; 3])> {
    match locator.locate(point, &Options::default()) {
        Found::In { element, xi, .. } => Some((element, xi)),
        Found::Nowhere => None,
        other => panic!("{other:?} for {point:?}"),
    }
}

fn bent([x, y, z]: [f64; 3]) -> [f64; 3] {
    [(1.0 + x) * (2.0 * y).cos(), (1.0 + x) * (2.0 * y).sin(), z + 0.3 * x * y]
}

#[test]
fn no_node_or_face_point_is_lost() {
    let placings: [fn([f64; 3]) -> [f64; 3]; 6] = [
        bent,
        |node| bent(node).map(|x| x + 1e9),
        |node| bent(node).map(|x| x * 1e-120),
        |node| bent(node).map(|x| x * 1e120),
        |node| node.map(|x| 1.0 + 1e-10f64.powf(1.0 - x)),
        |[x, y, z]| bent([1e-6 * x, y, z]),
    ];
    let mut random = Random(28);
    for &kind in Kind::ALL {
        for (index, place) in placings.into_iter().enumerate() {
            let grid = Grid::new(kind, 16 - 4 * kind.dimension(), place);
            let (mesh, elements) = (grid.mesh(), grid.elements());
            let mut workspace = vec![0xa5; Locator::size(&mesh).unwrap() + 1];
            let locator = Locator::build(&mesh, &mut workspace[1..]).unwrap();
            let inner: Vec<_> = elements.iter().map(|element| element.map(random.reference_point(kind))).collect();
            for &point in grid.nodes.iter().chain(&inner) {
                let (element, xi) =
                    located(&locator, point).unwrap_or_else(|| panic!("{kind:?}, placing {index}: lost {point:?}"));
                assert!(distance(elements[element].map(xi), point) < 1e-12 * elements[element].largest_coordinate());
            }
            let mut together = vec![Found::Undecided; grid.nodes.len()];
            locator.locate_many(&grid.nodes, &Options::default(), &mut together).unwrap();
            assert!(
                grid.nodes
                    .iter()
                    .zip(together)
                    .all(|(&node, found)| locator.locate(node, &Options::default()) == found)
            );
        }
    }
}

#[test]
fn the_index_agrees_with_trying_every_element() {
    let (mut random, options) = (Random(29), Options::default());
    for &kind in Kind::ALL {
        let grid = Grid::shaken(kind, 7 - kind.dimension().pow(2) / 2, Any::rough(kind), &mut random);
        let (mesh, elements) = (grid.mesh(), grid.elements());
        let mut workspace = vec![0; Locator::size(&mesh).unwrap()];
        let locator = Locator::build(&mesh, &mut workspace).unwrap();
        for trial in 0..120 {
            let point = crate::support::pad(&random.vector(3, 0.7).map(|x| x + 0.5)[..kind.dimension()]);
            let holders: Vec<_> =
                (0..elements.len()).filter(|&k| elements[k].invert(point, &options).is_some()).collect();
            assert!(located(&locator, point).map_or(holders.is_empty(), |(element, _)| holders.contains(&element)));
            if trial % 12 == 0 {
                let least = elements
                    .iter()
                    .map(|element| typed!(element, e => e.closest_point(cut(point), &options).unwrap().distance))
                    .fold(f64::MAX, f64::min);
                let (element, closest) = locator.closest_point(point, f64::INFINITY, &options).unwrap().unwrap();
                assert_near(closest.distance, least, 1e-6);
                assert_near(distance(elements[element].map(closest.xi), point), closest.distance, 1e-12);
                assert!(locator.closest_point(point, 1.01 * least, &options).unwrap().is_some());
                assert_eq!(locator.closest_point(point, 0.99 * least, &options).unwrap().is_some(), least == 0.0);
            }
        }
    }
}

#[test]
fn just_off_a_rough_wall_no_element_is_passed_over() {
    let (mut random, options) = (Random(30), Options::default());
    for &kind in Kind::ALL {
        let grid = Grid::shaken(kind, 2, Any::rough(kind), &mut random);
        let (mesh, elements) = (grid.mesh(), grid.elements());
        let mut workspace = vec![0; Locator::size(&mesh).unwrap()];
        let locator = Locator::build(&mesh, &mut workspace).unwrap();
        let mut outside = 0;
        for _ in 0..60 {
            let (node, shift) = (grid.nodes[random.below(grid.nodes.len())], random.vector(kind.dimension(), 0.02));
            let point = [0, 1, 2].map(|c| node[c] + shift[c]);
            let distances = elements
                .iter()
                .map(|element| typed!(element, e => e.closest_point(cut(point), &options).unwrap().distance));
            let least = distances.fold(f64::MAX, f64::min);
            assert_near(locator.closest_point(point, 1.0, &options).unwrap().unwrap().1.distance, least, 1e-6);
            outside += usize::from(least > 0.0);
        }
        assert!(outside > 10, "{kind:?}");
    }
}

#[test]
fn a_bulge_past_the_nodes_and_the_tolerance_are_covered() {
    let nodes = [0.0, 0.0, 1.0, 0.0, 1.0, 1.5, 0.0, 1.0, 0.5, 0.0, 1.0, 0.75, 0.5, 1.5, 0.0, 0.5];
    let mesh = Mesh::uniform(Kind::Quad8, &nodes, &[0u8, 1, 2, 3, 4, 5, 6, 7]).unwrap();
    let mut workspace = vec![0; Locator::size(&mesh).unwrap()];
    let locator = Locator::build(&mesh, &mut workspace).unwrap();
    assert!(located(&locator, [0.75, 1.55, 9.0]).is_some() && located(&locator, [0.75, 1.57, 0.0]).is_none());
    let loose = Options::default().with_inside_tolerance(0.1).unwrap();
    assert!(matches!(locator.locate([-0.04, -0.04, 0.0], &loose), Found::In { .. }));
    assert_eq!(locator.locate([0.75, 1.5626, 0.0], &Options::default().with_budget(0)), Found::Nowhere);
    assert_eq!(locator.locate([f64::NAN, 0.0, 0.0], &loose), Found::BadInput);
}

#[test]
fn an_exhausted_budget_is_not_a_miss() {
    let (mut random, mut undecided) = (Random(30), 0);
    let grid = Grid::shaken(Kind::Quad9, 1, 0.6, &mut random);
    let mut workspace = vec![0; 1000];
    let locator = Locator::build(&grid.mesh(), &mut workspace).unwrap();
    for _ in 0..500 {
        let point = random.vector(2, 1.5);
        let hasty = locator.locate(point, &Options::default().with_budget(0));
        undecided += usize::from(hasty == Found::Undecided);
        assert!(hasty != Found::Nowhere || located(&locator, point).is_none());
    }
    assert!(undecided > 0);
}

#[test]
fn shells_hold_points_and_have_closest_points() {
    let grid = Grid::new(Kind::Tri6, 6, |node| node);
    let lift = |[x, y, _]: [f64; 3]| [x, y, x * x + 0.5 * y];
    let coordinates: Vec<f64> = grid.nodes.iter().flat_map(|&node| lift(node)).collect();
    let mut layout = Layout::new(Field::interleaved(&coordinates, 3), grid.nodes.len(), Kinds::Uniform(Kind::Tri6), 72);
    (layout.connectivity, layout.dimension) = (Some(Integers::I32(&grid.connectivity)), 3);
    let (mesh, mut workspace) = (Mesh::new(layout).unwrap(), vec![0; 8000]);
    let locator = Locator::build(&mesh, &mut workspace).unwrap();
    let [x, y, z] = lift([0.5, 0.3, 0.0]);
    assert!(located(&locator, [x, y, z]).is_some() && located(&locator, [x, y, z + 1e-9]).is_none());
    let (_, closest) =
        locator.closest_point([x - 0.02, y - 0.01, z + 0.02], 1.0, &Options::default()).unwrap().unwrap();
    assert_near(closest.distance, 0.03, 1e-13);
}

#[test]
fn a_linear_field_is_transferred_exactly_from_many_threads() {
    let field = |[x, y, z]: [f64; 3]| [1.0 + 2.0 * x - 3.0 * y + z, y];
    for &kind in Kind::ALL {
        let grid = Grid::new(kind, 3, bent);
        let (mesh, nodal): (_, Vec<f64>) = (grid.mesh(), grid.nodes.iter().flat_map(|&node| field(node)).collect());
        let mut workspace = vec![0; Locator::size(&mesh).unwrap()];
        let locator = Locator::build(&mesh, &mut workspace).unwrap();
        let transfer = |seed: u64| {
            let point = crate::support::pad(&bent(Random(seed).vector(3, 0.3).map(|x| x + 0.5))[..kind.dimension()]);
            let ((element, xi), mut values) = (located(&locator, point).unwrap(), [0.0; 2]);
            mesh.interpolate(element, xi, &nodal, &mut values).unwrap();
            values.into_iter().zip(field(point)).for_each(|(found, expected)| assert_near(found, expected, 1e-13));
        };
        std::thread::scope(|scope| (0..4).for_each(|seed| drop(scope.spawn(move || transfer(seed)))));
    }
}

#[test]
fn workspaces_and_bad_elements() {
    let mut grid = Grid::new(Kind::Hex8, 3, |node| node);
    grid.connectivity[0] = 64;
    let (mesh, other) = (grid.mesh(), Grid::new(Kind::Hex8, 2, |node| node));
    let mut workspace = vec![0; Locator::size(&mesh).unwrap()];
    assert_eq!(Locator::open(&mesh, &workspace).err(), Some(Error::NotBuilt));
    let locator = Locator::build(&mesh, &mut workspace).unwrap();
    assert!(located(&locator, [0.1; 3]).is_none() && located(&locator, [0.5; 3]).is_some());
    assert_eq!(Locator::open(&other.mesh(), &workspace).err(), Some(Error::NotBuilt));
    assert_eq!(Locator::build(&mesh, &mut workspace[..500]).err(), Some(Error::BufferTooSmall));
    assert_eq!(Locator::open(&mesh, &workspace).err(), Some(Error::NotBuilt));
    let empty = Mesh::uniform::<f64, i32>(Kind::Tet4, &[], &[]).unwrap();
    let locator = Locator::build(&empty, &mut workspace).unwrap();
    assert!(
        located(&locator, [0.0; 3]).is_none() && locator.closest_point([0.0; 3], 1.0, &Options::default()) == Ok(None)
    );
}
