use crate::support::grid::Grid;
use crate::support::{Random, assert_near, distance};
use isopar::{Error, Kind, Level, Measure, Mesh, Options, Scheme, Tet4, Verdict};
use std::collections::{HashMap, HashSet};

const SCHEMES: [Scheme; 2] = [Scheme::LabelledEdge, Scheme::ShortEdge];

fn assert_table(nodes: [[f64; 3]; 4], scheme: Scheme, rows: [[f64; 3]; 5]) {
    // Ties must fall the same way wherever the tetrahedron is, and however large.
    for (size, shift) in [(1.0, 0.0), (0.1, 0.3), (1e-120, 0.0), (1e120, 0.0), (0.7, 1e9)] {
        let mut levels = [Level::default(); 5];
        let element = Tet4::new(nodes.map(|node| node.map(|x| x * size + shift)));
        element.refinement_levels(scheme, Measure::InverseSigmaMin, &mut levels).unwrap();
        for (level, row) in levels.iter().zip(rows) {
            [level.least, level.mean, level.greatest]
                .into_iter()
                .zip(row)
                .for_each(|(found, printed)| assert_near(found, printed, 5.1e-4));
        }
    }
}

#[test]
fn table_1() {
    let rows = [[1.0; 3], [0.967, 1.095, 1.414], [0.967, 1.119, 1.414], [0.967, 1.125, 1.414], [0.967, 1.127, 1.414]];
    SCHEMES.into_iter().for_each(|scheme| assert_table(Tet4::reference().nodes, scheme, rows));
}

#[test]
fn table_2() {
    let nodes = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0], [-1.0, 1.0, 0.0]];
    let first = [1.414, 1.680, 2.013];
    assert_table(
        nodes,
        Scheme::LabelledEdge,
        [[1.647; 3], first, [1.414, 1.689, 2.013], [1.414, 1.691, 2.013], [1.414, 1.691, 2.013]],
    );
    // The paper prints 1.393 for the last mean, which depends on how ties fall.
    assert_table(
        nodes,
        Scheme::ShortEdge,
        [[1.647; 3], first, [0.967, 1.583, 2.013], [0.967, 1.479, 2.013], [0.967, 1.394, 2.013]],
    );
}

#[test]
fn children_are_eighths_about_the_right_diagonal() {
    let mut random = Random(34);
    for _ in 0..200 {
        let element = Tet4::new([0; 4].map(|_| random.vector(3, 1.0)));
        let middle = |a: usize, b: usize| std::array::from_fn(|c| (element.nodes[a][c] + element.nodes[b][c]) / 2.0);
        let mut diagonals = [[middle(0, 2), middle(1, 3)], [middle(0, 1), middle(2, 3)], [middle(0, 3), middle(1, 2)]];
        for scheme in SCHEMES {
            let children = element.refine(scheme).unwrap();
            children
                .iter()
                .for_each(|child| assert_near(8.0 * child.volume().unwrap(), element.volume().unwrap(), 1e-14));
            assert_eq!(
                children.iter().filter(|child| diagonals[0].iter().all(|end| child.nodes.contains(end))).count(),
                4
            );
            diagonals.sort_by(|a, b| distance(a[0], a[1]).total_cmp(&distance(b[0], b[1])));
        }
    }
    assert_eq!(Tet4::new([[f64::NAN; 3]; 4]).refine(Scheme::LabelledEdge), Err(Error::BadInput));
    assert_eq!(
        Tet4::reference().refinement_levels(Scheme::ShortEdge, Measure::Volume, &mut [Level::default(); 12]),
        Err(Error::BadArgument)
    );
}

#[test]
fn a_refined_mesh_conforms_and_makes_each_midpoint_once() {
    let grid = Grid::shaken(Kind::Tet4, 3, 0.15, &mut Random(35));
    let mesh = grid.mesh();
    let mut workspace = vec![0xff; mesh.refinement_workspace().unwrap()];
    let size = mesh.refined_size(&mut workspace).unwrap();
    assert_eq!((size.node_count, size.element_count, size.left_out), (7 * 7 * 7, 8 * 6 * 27, 0));
    for scheme in SCHEMES {
        let (mut nodes, mut elements) = (vec![[0.0; 3]; size.node_count], vec![[0i32; 4]; size.element_count]);
        assert_eq!(mesh.refine(scheme, &mut workspace, &mut nodes, &mut elements), Ok(size));
        assert_eq!(nodes.iter().map(|node| node.map(f64::to_bits)).collect::<HashSet<_>>().len(), nodes.len());
        let expected = grid
            .elements()
            .into_iter()
            .flat_map(|parent| Tet4::new(parent.nodes.try_into().unwrap()).refine(scheme).unwrap());
        assert!(
            expected.zip(&elements).all(|(child, numbers)| child.nodes == numbers.map(|node| nodes[node as usize]))
        );
        let mut faces = HashMap::new();
        for (element, skipped) in elements.iter().flat_map(|element| (0..4).map(move |k| (element, k))) {
            let mut face = [1, 2, 3].map(|k| element[(skipped + k) % 4]);
            face.sort();
            *faces.entry(face).or_insert(0) += 1;
        }
        assert!(faces.values().all(|&count| count <= 2));
        assert_eq!(faces.values().filter(|&&count| count == 1).count(), 6 * 2 * 6 * 6);
    }
}

#[test]
fn refinement_reports_small_buffers_overflow_and_bad_elements() {
    let mut grid = Grid::new(Kind::Tet4, 3, |node| node);
    let (mut workspace, mut nodes, mut elements) = (vec![0; 20_000], vec![[0.0; 3]; 343], vec![[0i64; 4]; 1296]);
    let (mesh, scheme) = (grid.mesh(), Scheme::ShortEdge);
    assert_eq!(mesh.refine(scheme, &mut workspace[..100], &mut nodes, &mut elements), Err(Error::BufferTooSmall));
    assert_eq!(mesh.refine(scheme, &mut workspace, &mut nodes[1..], &mut elements), Err(Error::BufferTooSmall));
    assert_eq!(mesh.refine(scheme, &mut workspace, &mut nodes, &mut elements[1..]), Err(Error::BufferTooSmall));
    assert_eq!(mesh.refine(scheme, &mut workspace, &mut nodes, &mut vec![[0u8; 4]; 1296]), Err(Error::Overflow));
    assert_eq!(Grid::new(Kind::Hex8, 1, |node| node).mesh().refined_size(&mut workspace), Err(Error::UnsupportedKind));
    grid.connectivity[4 * 80] = 1000;
    let size = grid.mesh().refine(scheme, &mut workspace, &mut nodes, &mut elements).unwrap();
    let refined = Mesh::uniform(Kind::Tet4, nodes[..size.node_count].as_flattened(), elements.as_flattened()).unwrap();
    let summary = refined.check(refined.elements(), &Options::default(), None).unwrap();
    assert_eq!((size.left_out, summary.first_bad(), summary.count(Verdict::Valid)), (1, Some(640), 1288));
}
