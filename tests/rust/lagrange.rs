use crate::support::exact::{excess, q};
use crate::support::lagrange::{Family, HighOrder, families};
use crate::support::{Any, Random, assert_near, distance, each_simd, pad, trials, typed};
use isopar::{
    Error, Field, Found, Kind, Kinds, Layout, Location, Locator, Measure, Mesh, NodeOrder, Options, Spacing, Verdict,
};

/// The highest order that is held against exact arithmetic. ISOPAR_ORDER sets it for a long run.
fn exact_order() -> usize {
    std::env::var("ISOPAR_ORDER").map_or(4, |order| order.parse().unwrap())
}

/// The last valid element and the first that is not, on a way from the reference element to a folded one.
fn at_the_edge(family: Family, halvings: usize, random: &mut Random) -> [HighOrder; 2] {
    let is_valid = |element: &HighOrder| element.check(&Options::default()).verdict == Verdict::Valid;
    let (start, end) = (
        family.sample(|xi| xi),
        std::iter::repeat_with(|| family.bent(1.5, random)).find(|end| !is_valid(end)).unwrap(),
    );
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..halvings {
        let middle = 0.5 * (low + high);
        *if is_valid(&start.toward(&end, middle)) { &mut low } else { &mut high } = middle;
    }
    [low, high].map(|t| start.toward(&end, t))
}

fn separate(family: Family, coordinates: &[f64]) -> Mesh<'_> {
    let (kind, dimension) = (family.kind(), family.linear.dimension());
    let nodes = coordinates.len() / dimension;
    Mesh::new(Layout::new(
        Field::interleaved(coordinates, dimension),
        nodes,
        Kinds::Uniform(kind),
        nodes / kind.node_count(),
    ))
    .unwrap()
}

#[test]
fn verdicts_at_the_edge_hold_in_exact_arithmetic() {
    let mut random = Random(60);
    let highest =
        |family: &Family| family.order <= 4 || Kind::lagrange(family.linear, family.order + 1, family.spacing).is_err();
    for family in families(exact_order()).filter(highest) {
        for halvings in [48, 20].into_iter().cycle().take(trials(if family.linear.dimension() == 2 { 4 } else { 1 })) {
            let [valid, failed] = at_the_edge(family, halvings, &mut random);
            assert!(valid.exact().exceeds(&q(0.0)), "{family:?}");
            let (found, exact) = (failed.check(&Options::default()), failed.exact());
            match found.verdict {
                Verdict::Degenerate => assert!(!exact.exceeds(&q(1e-8)) && exact.exceeds(&q(-1e-8)), "{family:?}"),
                verdict => assert!(
                    verdict == Verdict::Tangled && found.det_j < 0.0 && !exact.exceeds(&q(0.0)),
                    "{family:?} {found:?}"
                ),
            }
        }
    }
}

#[test]
fn the_zero_band_is_narrow_at_every_order() {
    for family in families(15) {
        // det J is constant, so the enclosure is as wide as two error bounds and the nodes' own rounding.
        let element = family.sample(|xi| xi.map(|x| 0.5 * x));
        let options = Options::default().with_budget(0);
        let bounds = element.element().det_bounds(&options, &mut family.workspace()).unwrap();
        let det = 0.5f64.powi(family.linear.dimension() as i32);
        let band = 2.5 * (bounds.min_upper - element.check(&options).det_j).max(bounds.min_upper - det).abs() / det;
        assert!(band < 1e-9 && bounds.min_lower <= det && det <= bounds.max_upper, "{family:?}: {band}");
        let limit = if family.order <= 4 { 1 << 20 } else { 32 << 20 };
        assert!(family.kind().workspace_size() <= limit);
        println!("{:?}: band {band:.0e}, workspace {}", family.kind(), family.kind().workspace_size());
    }
}

#[test]
fn a_raised_quadratic_element_keeps_its_answers() {
    let (mut random, options, mut seen) = (Random(61), Options::default(), [0; 2]);
    for family in families(10).filter(|family| family.order < 6 || family.order % 3 == 1 || family.linear == Kind::Tet4)
    {
        let kind = Kind::lagrange(family.linear, 2, Spacing::Equispaced).unwrap();
        let quadratic = Any::shaken(kind, Any::rough(kind) * [0.4, 1.5][family.order % 2], &mut random);
        let (raised, mut workspace) = (family.sample(|xi| quadratic.map(xi)), family.workspace());
        let element = raised.element();
        assert_eq!(raised.check(&options).verdict, quadratic.verdict(), "{family:?}");
        seen[usize::from(quadratic.verdict() == Verdict::Valid)] += 1;
        for measure in [Measure::Volume, Measure::MinDetJ, Measure::MaxDetJ, Measure::ScaledJacobian, Measure::Shape] {
            let options = options.with_tolerance(1e-4).unwrap();
            let found = element.measure(measure, &options, &mut workspace).unwrap();
            assert_near(found, typed!(quadratic, e => e.measure(measure, &options).unwrap()), 2e-3);
        }
        for _ in 0..4 {
            let xi = random.reference_point(kind);
            let (point, far) = (quadratic.map(xi), quadratic.map(xi.map(|x| 1.5 * x - 0.2)));
            assert!(distance(element.map(xi).unwrap(), point) < 1e-10);
            let columns = typed!(quadratic, e => pad(&e.jacobian(crate::support::cut(xi))[1]));
            assert!(distance(element.jacobian(xi).unwrap()[1], columns) < 1e-8);
            let inner = quadratic.map(xi.map(|x| 0.99 * x + 0.001));
            let Location::Inside(found) = element.invert(inner, &options, &mut workspace).unwrap() else {
                panic!("{family:?}")
            };
            assert!(excess(kind, found) <= 1e-10 && distance(quadratic.map(found), inner) < 1e-9);
            assert_eq!(
                element.invert(far, &options, &mut workspace).unwrap() == Location::Outside,
                quadratic.invert(far, &options).is_none()
            );
            let closest = element.closest_point(far, &options, &mut workspace).unwrap();
            assert!(closest.converged);
            assert_near(
                closest.distance,
                typed!(quadratic, e => e.closest_point(crate::support::cut(far), &options).unwrap().distance),
                1e-5,
            );
        }
    }
    assert!(seen.iter().all(|&count| count > 3), "{seen:?}");
}

#[test]
fn every_node_is_inside_and_a_healing_fold_is_caught() {
    let options = Options::default();
    for family in
        families(15).filter(|family| family.order < 6 || family.order % 5 == 0 && family.linear == Kind::Quad4)
    {
        let (bent, mut workspace) = (family.bent(0.1, &mut Random(62)), family.workspace());
        let mut inside = 0;
        let mut count = |_, location| inside += usize::from(matches!(location, Location::Inside(_)));
        bent.element().invert_each(&bent.nodes, &options, &mut workspace, &mut count).unwrap();
        assert_eq!(inside, family.kind().node_count(), "{family:?}");
        let (element, motion) = (family.sample(|xi| xi), family.sample(|[x, y, _]| [-x / 0.4, -y / 0.41, 0.0]));
        let step = element.element().safe_step(&motion.nodes, &options, &mut workspace).unwrap();
        assert!(step.converged && (0.396..0.4).contains(&step.fraction), "{family:?} {step:?}");
    }
}

#[test]
fn the_filter_changes_no_verdict_and_lengthens_no_step() {
    let mut random = Random(63);
    for family in families(4) {
        let mut elements: Vec<HighOrder> = (0..21).map(|k| family.bent(0.03 * f64::from(k), &mut random)).collect();
        elements.extend(at_the_edge(family, 30, &mut random));
        for (size, offset, band) in [(1.0, 0.0, 0.0), (1e-100, 1e9, 0.0), (1e20, 1e13, 0.0), (1.0, 0.0, 0.1)] {
            let (options, mut workspace) = (Options::default().with_zero_band(band).unwrap(), family.workspace());
            let place = |element: &HighOrder| HighOrder {
                family,
                nodes: element.nodes.iter().map(|x| (x + offset) * size).collect(),
            };
            let expected: Vec<_> = elements.iter().map(|element| place(element).check(&options).verdict).collect();
            let coordinates: Vec<f64> = elements.iter().flat_map(|element| place(element).nodes).collect();
            for options in each_simd(options) {
                let mut found = vec![Verdict::Undecided; elements.len()];
                separate(family, &coordinates)
                    .check_in(&mut workspace, 0..elements.len(), &options, Some(&mut found))
                    .unwrap();
                assert_eq!(found, expected, "{family:?} {size} {band}");
            }
        }
        let (start, mut workspace) = (&elements[1], family.workspace());
        for end in [&elements[2], &family.bent(2.0, &mut random)] {
            let motion: Vec<f64> = end.nodes.iter().zip(&start.nodes).map(|(to, from)| to - from).collect();
            let own = start.element().safe_step(&motion, &Options::default(), &mut workspace).unwrap();
            let motion = Field::interleaved(&motion, family.linear.dimension());
            for options in each_simd(Options::default()) {
                assert_eq!(
                    separate(family, &start.nodes).safe_step_in(&mut workspace, 0..1, &motion, &options).unwrap().step,
                    own
                );
            }
        }
    }
}

#[test]
fn meshes_are_checked_searched_and_interpolated_in_every_order() {
    let (mut random, options) = (Random(64), Options::default());
    for (family, order) in
        families(5).zip([NodeOrder::Tensor, NodeOrder::Gmsh, NodeOrder::Vtk, NodeOrder::Tensor].into_iter().cycle())
    {
        let (kind, dimension, mut workspace) = (family.kind(), family.linear.dimension(), family.workspace());
        let (bent, count) = (family.bent(0.1, &mut random), kind.node_count());
        let coordinates: Vec<f64> =
            (0..5).flat_map(|k| bent.nodes.iter().map(move |x| x + 3.0 * f64::from(k))).collect();
        let mut connectivity = vec![0; 5 * count];
        (0..5).for_each(|k| {
            order
                .for_each_position(kind, |node, position| {
                    connectivity[k * count + position] = (k * count + node) as i32
                })
                .unwrap()
        });
        let mut layout = Layout::new(Field::interleaved(&coordinates, dimension), 5 * count, Kinds::Uniform(kind), 5);
        (layout.connectivity, layout.order) = (Some(connectivity.as_slice().into()), order);
        let mesh = Mesh::new(layout).unwrap();
        assert_eq!(mesh.check_in(&mut workspace, 0..5, &options, None).unwrap().count(Verdict::Valid), 5);
        assert_eq!(mesh.check(0..5, &options, None), Err(Error::NoWorkspace));
        assert_eq!(mesh.check_in(&mut workspace[1..], 0..5, &options, None), Err(Error::NoWorkspace));
        let mut tree = vec![0; Locator::size(&mesh).unwrap()];
        let (locator, xi) = (Locator::build(&mesh, &mut tree).unwrap(), random.reference_point(family.linear));
        let (point, mut found) = (bent.element().map(xi).unwrap().map(|x| x + 6.0), [Found::BadInput; 2]);
        locator.locate_many_in(&mut workspace, &[point, [-4.0; 3]], &options, &mut found).unwrap();
        let [Found::In { element: 2, xi: at, .. }, Found::Nowhere] = found else { panic!("{family:?} {found:?}") };
        let mut value = vec![0.0; dimension];
        mesh.interpolate(2, at, &coordinates, &mut value).unwrap();
        assert!(distance(at, xi) < 1e-9 && distance(pad(&value), pad(&point[..dimension])) < 1e-12);
        let (element, closest) = locator.closest_point_in(&mut workspace, [-4.0; 3], 99.0, &options).unwrap().unwrap();
        assert_eq!(element, 0);
        assert_near(
            closest.distance,
            bent.element().closest_point([-4.0; 3], &options, &mut workspace).unwrap().distance,
            1e-5,
        );

        let mirrored: Vec<i32> = order.mending_permutation(kind).map(|k| connectivity[k]).collect();
        let mut backwards = layout;
        (backwards.connectivity, backwards.element_count) = (Some(mirrored.as_slice().into()), 1);
        assert_eq!(
            Mesh::new(backwards)
                .unwrap()
                .check_in(&mut workspace, 0..1, &options, None)
                .unwrap()
                .count(Verdict::Mirrored),
            1
        );
        layout.order = if order == NodeOrder::Tensor { NodeOrder::Vtk } else { NodeOrder::Tensor };
        let named = Mesh::new(layout).unwrap().find_order(0, &options, &mut workspace).unwrap();
        assert!(
            named == Some(order) || family.linear == Kind::Tri3 && named == Some(NodeOrder::Vtk),
            "{family:?} {named:?}"
        );
    }
}

#[test]
fn orders_past_the_limit_are_refused() {
    for (linear, order) in [(Kind::Hex8, 11), (Kind::Tet4, 7), (Kind::Pyramid5, 3), (Kind::Tri3, 0)] {
        assert_eq!(Kind::lagrange(linear, order, Spacing::Equispaced), Err(Error::BadOrder));
    }
    assert_eq!(Kind::lagrange(Kind::Hex8, 15, Spacing::GaussLobatto), Ok(Kind::GllHex4096));
    assert_eq!(Kind::lagrange(Kind::Quad4, 16, Spacing::GaussLobatto), Err(Error::BadOrder));
    assert_eq!(Kind::lagrange(Kind::Tet4, 3, Spacing::GaussLobatto), Err(Error::BadArgument));
    assert_eq!(Kind::lagrange(Kind::Wedge6, 2, Spacing::Equispaced), Ok(Kind::Wedge18));
    assert_eq!(Kind::lagrange(Kind::Hex8, 2, Spacing::GaussLobatto), Ok(Kind::Hex27));
}

#[test]
fn above_order_10_the_volume_and_the_extremes_are_those_of_the_map() {
    for family in families(15).filter(|family| family.order > 10) {
        // det J is (1 + 0.2 ξ) (1 + 0.15 η²), in the plane and in space.
        let element = family.sample(|[x, y, z]| [x + 0.1 * x * x, y + 0.05 * y * y * y, z + 0.3 * x * y]);
        let (options, mut workspace) = (Options::default(), family.workspace());
        let volume = element.element().measure(Measure::Volume, &options, &mut workspace).unwrap();
        assert_near(volume / 2f64.powi(family.linear.dimension() as i32), 1.05, 1e-12);
        let bounds = element.element().det_bounds(&options.with_budget(0), &mut workspace).unwrap();
        assert!(bounds.min_lower < 0.8 && 0.78 < bounds.min_lower, "{family:?} {bounds:?}");
        assert_near(bounds.max_lower, 1.2 * 1.15, 1e-9);
    }
}

#[test]
fn above_order_10_rough_nodes_change_no_answer() {
    let options = Options::default();
    for family in families(15).filter(|family| family.order == 12 || family.order == 15) {
        // Rounded to f32, as in a file of Nek5000's, and for a quadrilateral far more.
        let grain = if family.linear == Kind::Quad4 { 3e-5 } else { 2e-7 };
        let rough =
            |map: &dyn Fn([f64; 3]) -> [f64; 3]| family.sample(|xi| map(xi).map(|x| (x / grain).round() * grain));
        let sound = rough(&|[x, y, z]| [x + 0.1 * x * x, y + 0.05 * y * y * y, z + 0.3 * x * y]);
        assert_eq!(sound.check(&options).verdict, Verdict::Valid, "{family:?}");
        assert!(
            matches!(sound.check(&options.with_budget(0)).verdict, Verdict::Valid | Verdict::Undecided),
            "{family:?}"
        );
        let (element, mut workspace) = (sound.element(), family.workspace());
        let volume = element.measure(Measure::Volume, &options, &mut workspace).unwrap();
        assert_near(volume / 2f64.powi(family.linear.dimension() as i32), 1.05, grain);
        let bounds = element.det_bounds(&options.with_tolerance(0.01).unwrap(), &mut workspace).unwrap();
        assert!(bounds.converged && bounds.xi[0] < -0.9 && bounds.xi[1].abs() < 0.5, "{family:?} {bounds:?}");
        assert_near(bounds.min_lower, 0.8, 0.03);
        assert_near(bounds.max_upper, 1.38, 0.03);

        // det J is 1 - 1.2 η, which is negative only in the last pieces.
        let tangled = rough(&|[x, y, z]| [x, y - 0.6 * y * y, z + 0.3 * x * y]).check(&options);
        assert!(tangled.verdict == Verdict::Tangled && tangled.xi[1] > 0.83, "{family:?} {tangled:?}");
        assert_near(tangled.det_j, 1.0 - 1.2 * tangled.xi[1], 0.01);
        assert_eq!(
            rough(&|[x, y, z]| [y, x + 0.1 * y * z, z]).check(&options).verdict,
            Verdict::Mirrored,
            "{family:?}"
        );
    }
}

#[test]
fn an_inner_node_that_is_pushed_past_its_neighbour_tangles_at_every_order() {
    for family in families(12).filter(|family| matches!(family.linear, Kind::Quad4 | Kind::Hex8)) {
        let (mut element, dimension) = (family.sample(|xi| xi), family.linear.dimension());
        let distance = |node: &[f64]| node.iter().map(|x| (x - 0.01).abs()).sum::<f64>();
        let middle = element.nodes.chunks_mut(dimension).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap();
        middle[0] += 4.0 / family.order as f64;
        assert_eq!(element.check(&Options::default()).verdict, Verdict::Tangled, "{family:?}");
    }
}
