use crate::support::grid::Grid;
use crate::support::{Any, Random, cases, each_simd, typed};
use isopar::{Error, Field, Integers, Kind, Kinds, Layout, Measure, Mesh, NodeOrder, Options, Summary, Verdict};

/// The verdicts, which every instruction set must agree on and the summary must count.
pub fn verdicts_with(mesh: &Mesh, options: Options) -> Vec<Verdict> {
    let mut runs = each_simd(options).chain([options]).map(|options| {
        let mut verdicts = vec![Verdict::Undecided; mesh.elements().len()];
        let summary = mesh.check(mesh.elements(), &options, Some(&mut verdicts)).unwrap();
        assert!(verdicts.iter().all(|&v| summary.count(v) == verdicts.iter().filter(|&&w| w == v).count() as u64));
        assert_eq!(summary.first_bad(), verdicts.iter().position(|v| !matches!(v, Verdict::Valid | Verdict::Skipped)));
        verdicts
    });
    let first = runs.next().unwrap();
    runs.for_each(|run| assert_eq!(run, first));
    first
}

fn verdicts(layout: Layout) -> Vec<Verdict> {
    verdicts_with(&Mesh::new(layout).unwrap(), Options::default())
}

#[test]
fn the_lanes_agree_with_single_checks() {
    let mut random = Random(22);
    for &kind in Kind::ALL {
        let mut elements: Vec<Any> = cases(include_str!("../cases/validity.txt"))
            .filter(|case| case.1 == kind)
            .map(|case| Any::new(kind, &case.3))
            .collect();
        elements.extend((0..600).map(|k| Any::shaken(kind, Any::rough(kind) * f64::from(k) / 300.0, &mut random)));
        for (k, bad) in [f64::NAN, f64::INFINITY].into_iter().cycle().take(kind.node_count()).enumerate() {
            elements[100 + 9 * k].nodes[k][k % kind.dimension()] = bad;
        }
        let coordinates: Vec<f64> = elements.iter().flat_map(Any::flat).collect();
        let layout = Layout::new(
            Field::interleaved(&coordinates, kind.dimension()),
            elements.len() * kind.node_count(),
            Kinds::Uniform(kind),
            elements.len(),
        );
        for options in [
            Options::default(),
            Options::default().with_zero_band(1e-6).unwrap(),
            Options::default().with_zero_band(0.2).unwrap().with_budget(3),
        ] {
            let expected: Vec<_> = elements.iter().map(|element| element.check(&options).0).collect();
            assert_eq!(verdicts_with(&Mesh::new(layout).unwrap(), options), expected, "{kind:?}");
        }
    }
}

/// How each program lists the library's nodes, from its own documentation.
fn relisted(kind: Kind, order: NodeOrder, ours: &[i64]) -> Vec<i64> {
    let joined = |runs: &[std::ops::Range<usize>]| runs.iter().cloned().flatten().collect::<Vec<_>>();
    match order {
        NodeOrder::Gmsh => {
            let tail: &[usize] = match kind {
                Kind::Tet10 => &[4, 5, 6, 7, 9, 8],
                Kind::Wedge15 => &[6, 9, 7, 12, 14, 13, 8, 10, 11],
                Kind::Wedge18 => &[6, 9, 7, 12, 14, 13, 8, 10, 11, 15, 17, 16],
                Kind::Pyramid13 => &[5, 8, 10, 6, 7, 9, 11, 12],
                Kind::Pyramid14 => &[5, 8, 10, 6, 7, 9, 11, 12, 13],
                Kind::Hex20 => &[8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15],
                Kind::Hex27 => &[8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15, 22, 23, 21, 24, 20, 25, 26],
                _ => &[],
            };
            let mut theirs = ours.to_vec();
            tail.iter().zip(&ours[ours.len() - tail.len()..]).for_each(|(&position, &node)| theirs[position] = node);
            theirs
        }
        _ => match (order, kind) {
            (NodeOrder::Exodus, Kind::Wedge15) => joined(&[0..9, 12..15, 9..12]),
            (NodeOrder::Exodus, Kind::Wedge18) => joined(&[0..9, 12..15, 9..12, 15..18]),
            (NodeOrder::Exodus, Kind::Hex20) => joined(&[0..12, 16..20, 12..16]),
            (NodeOrder::Exodus, Kind::Hex27) => joined(&[0..12, 16..20, 12..16, 26..27, 24..26, 20..24]),
            _ => (0..ours.len()).collect(),
        }
        .into_iter()
        .map(|k| ours[k])
        .collect(),
    }
}

#[test]
fn every_layout_gives_the_same_verdicts() {
    let mut random = Random(23);
    for &kind in Kind::ALL {
        let (n, d) = (kind.node_count(), kind.dimension());
        // Coordinates on a coarse lattice survive f32 and the displacement exactly.
        let grid = Grid::new(kind, 11 - 2 * d, |node| {
            node.map(|x| (4096.0 * x + random.within(Any::rough(kind) * 1100.0)).round() / 64.0)
        });
        let expected: Vec<_> = grid.elements().iter().map(Any::verdict).collect();
        assert!(expected.contains(&Verdict::Valid) && expected.iter().any(|&v| v != Verdict::Valid), "{kind:?}");
        let mut plain = Layout::new(
            Field::interleaved(&grid.coordinates, d),
            grid.nodes.len(),
            Kinds::Uniform(kind),
            expected.len(),
        );
        plain.connectivity = Some(Integers::I32(&grid.connectivity));
        assert_eq!(verdicts(plain), expected);

        let padded: Vec<f64> = grid.nodes.iter().flat_map(|&[x, y, z]| [x, y, z, f64::NAN, f64::NAN]).collect();
        let axes = [0, 1, 2].map(|c| grid.nodes.iter().map(|node| node[c]).collect::<Vec<_>>());
        let singles = axes.each_ref().map(|axis| axis.iter().map(|&x| x as f32).collect::<Vec<_>>());
        let interleaved_singles: Vec<f32> = grid.coordinates.iter().map(|&x| x as f32).collect();
        let fields = [
            Field::interleaved(&padded, 5),
            Field::separate(axes.each_ref().map(|axis| &axis[..]), 1),
            Field::separate(singles.each_ref().map(|axis| &axis[..]), 1),
            Field::interleaved(&interleaved_singles, d),
        ];
        for field in fields {
            let mut layout = plain;
            layout.coordinates = field;
            assert_eq!(verdicts(layout), expected);
        }

        for order in [NodeOrder::Vtk, NodeOrder::Gmsh, NodeOrder::Exodus] {
            let from_one: Vec<i64> = grid.connectivity.iter().map(|&node| i64::from(node) + 1).collect();
            let spaced: Vec<i64> = from_one
                .chunks(n)
                .flat_map(|ours| relisted(kind, order, ours).into_iter().chain([-7, i64::MAX]))
                .collect();
            let mut layout = plain;
            (layout.connectivity, layout.index_base, layout.element_stride, layout.order) =
                (Some(Integers::I64(&spaced)), 1, n + 2, order);
            assert_eq!(verdicts(layout), expected, "{kind:?} {order:?}");
        }

        let shifts: Vec<f64> = (0..4 * grid.nodes.len()).map(|_| random.within(100.0).round()).collect();
        let undeformed: Vec<f64> =
            grid.coordinates.iter().enumerate().map(|(k, x)| x - 0.5 * shifts[4 * (k / d) + 1 + k % d]).collect();
        let mut layout = plain;
        (layout.coordinates, layout.displacement) =
            (Field::interleaved(&undeformed, d), Some((Field::interleaved(&shifts[1..], 4), 0.5)));
        assert_eq!(verdicts(layout), expected);
    }
}

#[test]
fn a_mixed_mesh_with_offsets_and_bad_entries_is_checked_to_the_end() {
    let mut random = Random(24);
    let (mut coordinates, mut kon, mut ipkon, mut kinds, mut expected) = (vec![], vec![], vec![], vec![], vec![]);
    for index in 0..1500 {
        let kind = Kind::ALL[if (400..800).contains(&index) { 3 } else { random.below(Kind::ALL.len()) }];
        let mut element = Any::shaken(kind, Any::rough(kind), &mut random);
        let fault = random.below(40);
        element.nodes[1][2] += f64::from(u8::from(fault == 0 && kind.dimension() == 2));
        ipkon.push(match fault {
            1 => -1,
            2 => i32::MAX,
            _ => kon.len() as i32,
        });
        kinds.push(if fault == 3 { [0, 6, 7, 42, -12, 268][random.below(6)] } else { kind as i32 });
        kon.extend((1..=kind.node_count() as i32).map(|k| coordinates.len() as i32 / 3 + k));
        if fault == 4 {
            *kon.last_mut().unwrap() = [0, -5, i32::MIN, i32::MAX][random.below(4)];
        }
        kon.extend(vec![0; random.below(3)]);
        coordinates.extend(element.nodes.concat());
        expected.push(match fault {
            0 if kind.dimension() == 2 => Verdict::Skipped,
            1 => Verdict::Skipped,
            2..=4 => Verdict::BadInput,
            _ => element.verdict(),
        });
    }
    let mut layout = Layout::new(
        Field::interleaved(&coordinates, 3),
        coordinates.len() / 3,
        Kinds::Each(Integers::I32(&kinds)),
        kinds.len(),
    );
    (layout.connectivity, layout.offsets, layout.index_base) =
        (Some(Integers::I32(&kon)), Some(Integers::I32(&ipkon)), 1);
    assert_eq!(verdicts(layout), expected);

    let (mesh, options) = (Mesh::new(layout).unwrap(), Options::default());
    let mut merged = Summary::default();
    for range in [901..1500, 0..0, 0..333, 333..901] {
        let mut part = vec![Verdict::Undecided; range.len()];
        merged.merge(&mesh.check(range.clone(), &options, Some(&mut part)).unwrap());
        assert_eq!(part, expected[range]);
    }
    assert_eq!(merged, mesh.check(mesh.elements(), &options, None).unwrap());
}

#[test]
fn impossible_layouts_and_ranges_are_errors() {
    let grid = Grid::new(Kind::Hex8, 2, |node| node);
    let mut good = Layout::new(Field::interleaved(&grid.coordinates, 3), 27, Kinds::Uniform(Kind::Hex8), 8);
    good.connectivity = Some(Integers::I32(&grid.connectivity));
    let spoilers: [fn(&mut Layout); 8] = [
        |layout| layout.node_count = 28,
        |layout| layout.element_count = 9,
        |layout| layout.element_count = usize::MAX,
        |layout| layout.dimension = 2,
        |layout| layout.index_base = 2,
        |layout| layout.element_stride = 7,
        |layout| layout.connectivity = None,
        |layout| layout.kinds = Kinds::Each(Integers::U8(&[12; 8])),
    ];
    for spoil in spoilers {
        let mut layout = good;
        spoil(&mut layout);
        assert_eq!(Mesh::new(layout).err(), Some(Error::BadMesh));
    }
    assert_eq!(grid.mesh().check(3..9, &Options::default(), None), Err(Error::BadRange));
    assert_eq!(
        grid.mesh().check(0..8, &Options::default(), Some(&mut [Verdict::Valid; 7])),
        Err(Error::BufferTooSmall)
    );
}

#[test]
fn a_mesh_is_measured_element_by_element() {
    let (mut random, options) = (Random(25), Options::default());
    for (kind, measure) in [
        (Kind::Tet4, Measure::SigmaMin),
        (Kind::Hex8, Measure::Skew),
        (Kind::Quad8, Measure::ScaledJacobian),
        (Kind::Wedge15, Measure::MinDetJ),
        (Kind::Tri3, Measure::Distortion),
    ] {
        let mut grid = Grid::shaken(kind, 2, 0.05, &mut random);
        let mut expected: Vec<_> =
            grid.elements().iter().map(|element| typed!(element, e => e.measure(measure, &options))).collect();
        assert_eq!(expected[0].err(), (kind == Kind::Tri3).then_some(Error::UnsupportedKind));
        (grid.connectivity[2 * kind.node_count()], expected[2]) = (-1, Err(Error::BadInput));
        let mut values = [Ok(0.0); 3];
        grid.mesh().measure(1..4, measure, &options, &mut values).unwrap();
        assert_eq!(values, expected[1..4]);
    }
}
