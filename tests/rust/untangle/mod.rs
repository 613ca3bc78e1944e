mod harm;
mod proofs;
mod run;
mod surfaces;
mod watch;

use crate::support::grid::Grid;
use crate::support::lagrange::families;
use crate::support::{Any, Random};
use isopar::{Error, Field, Freedom, Kind, Kinds, Layout, Mesh, NodeOrder, Options, Outcome, Untangling, Verdict};

fn verdicts(layout: Layout) -> Vec<Verdict> {
    let (mesh, mut found) = (Mesh::new(layout).unwrap(), vec![Verdict::Undecided; layout.element_count]);
    mesh.check_in(&mut vec![0; mesh.workspace_size()], mesh.elements(), &Options::default(), Some(&mut found)).unwrap();
    found
}

fn layout<'a>(kind: Kind, coordinates: &'a [f64], connectivity: &'a [i32]) -> Layout<'a> {
    let (field, nodes) = (Field::interleaved(coordinates, kind.dimension()), coordinates.len() / kind.dimension());
    let mut layout = Layout::new(field, nodes, Kinds::Uniform(kind), connectivity.len() / kind.node_count());
    layout.connectivity = Some(connectivity.into());
    layout
}

/// Holds the result against what is always promised.
fn untangle(layout: Layout, freedom: Option<&[Freedom]>) -> (Untangling, Vec<f64>, Vec<Outcome>) {
    let mesh = Mesh::new(layout).unwrap();
    let run = |filler: u8| {
        let (mut workspace, mut motion) =
            (vec![filler; mesh.untangling_workspace().unwrap()], vec![9.0; layout.node_count * layout.dimension]);
        let found = mesh.untangle(freedom, &Options::default(), &mut workspace, &mut motion).unwrap();
        (found, motion, mesh.untangling_outcomes(&workspace).unwrap().collect::<Vec<_>>())
    };
    let (found, motion, outcomes) = run(0xff);
    assert!(run(0x3c) == (found, motion.clone(), outcomes.clone()));
    let mut moved = layout;
    moved.displacement = Some((Field::interleaved(&motion, layout.dimension), 1.0));
    let (before, after) = (verdicts(layout), verdicts(moved));
    let bad = |verdicts: &[Verdict]| {
        verdicts.iter().filter(|&&verdict| verdict != Verdict::Valid && verdict != Verdict::Skipped).count()
    };
    assert_eq!((found.bad_before, found.bad_after), (bad(&before), bad(&after)));
    for ((before, after), outcome) in before.iter().zip(&after).zip(&outcomes) {
        assert!(
            (*before != Verdict::Valid || *after == Verdict::Valid)
                && (*after == Verdict::Valid) == (*outcome == Outcome::Valid)
        );
    }
    let mut fixed =
        motion.chunks(layout.dimension).zip(freedom.unwrap_or(&[])).filter(|(_, freedom)| **freedom == Freedom::Fixed);
    assert!(fixed.all(|(shift, _)| shift.iter().all(|&x| x == 0.0)));
    (found, motion, outcomes)
}

fn is_on_boundary(kind: Kind, node: [f64; 3]) -> bool {
    node[..kind.dimension()].iter().any(|&x| x == 0.0 || x == 1.0)
}

fn shaken_inside(kind: Kind, side: usize, amount: f64, random: &mut Random) -> Grid {
    Grid::new(kind, side, |node| {
        if is_on_boundary(kind, node) { node } else { node.map(|x| x + random.within(amount / side as f64)) }
    })
}

#[test]
fn shaken_grids_of_every_kind_are_mended_with_a_margin() {
    let mut random = Random(100);
    for &kind in Kind::ALL {
        let grid = shaken_inside(
            kind,
            if kind.dimension() == 2 { 10 } else { 6 - kind.order() * 3 / 2 },
            0.8 / kind.order() as f64,
            &mut random,
        );
        let (found, motion, _) = untangle(layout(kind, &grid.coordinates, &grid.connectivity), None);
        assert!(found.bad_before > 0 && found.bad_after == 0, "{kind:?} {found:?}");
        let mut shifts = motion.chunks(kind.dimension());
        let before = grid.elements();
        let moved = grid.moved(|node| {
            let shift = crate::support::pad(shifts.next().unwrap());
            assert!(!is_on_boundary(kind, node) || shift == [0.0; 3]);
            [0, 1, 2].map(|c| node[c] + shift[c])
        });
        let margin = Options::default().with_zero_band(1e-4).unwrap();
        assert!(
            moved
                .elements()
                .iter()
                .zip(before)
                .all(|(after, before)| before.verdict() == Verdict::Valid || after.check(&margin).0 == Verdict::Valid),
            "{kind:?}"
        );
    }
}

#[test]
fn one_stray_node_moves_little_else_at_any_scale() {
    for (size, offset) in [(1.0, 0.0), (1e-100, 0.0), (1e100, 1e6)] {
        let stray =
            |node: [f64; 3]| if node == [0.5; 3] { [0.63, 0.5, 0.5] } else { node }.map(|x| (x + offset) * size);
        let grid = Grid::new(Kind::Hex8, 10, stray);
        let found = untangle(layout(Kind::Hex8, &grid.coordinates, &grid.connectivity), None).0;
        assert!(
            found.bad_before == 4
                && found.bad_after == 0
                && found.moved_nodes <= 18
                && found.greatest_move < 0.1 * size,
            "{found:?}"
        );
    }
}

#[test]
fn a_fold_between_fixed_edges_is_impossible_until_they_are_reluctant() {
    // The corner at the origin is pushed in until its element is concave there.
    let grid = Grid::new(Kind::Quad4, 4, |node| if node == [0.0; 3] { [0.15, 0.15, 0.0] } else { node });
    let layout = layout(Kind::Quad4, &grid.coordinates, &grid.connectivity);
    let (found, _, outcomes) = untangle(layout, None);
    assert_eq!((found.bad_after, found.impossible, found.moved_nodes, outcomes[0]), (1, 1, 0, Outcome::Impossible));
    let reluctant: Vec<_> = grid
        .nodes
        .iter()
        .map(|&node| if node[0] < 0.2 || node[1] < 0.2 { Freedom::Reluctant } else { Freedom::Fixed })
        .collect();
    let found = untangle(layout, Some(&reluctant)).0;
    assert!(found.bad_after == 0 && (0.01..0.06).contains(&found.greatest_move), "{found:?}");
}

#[test]
fn backward_numbering_and_bad_input_are_reported_and_left_alone() {
    for kind in [Kind::Hex8, Kind::Tet4, Kind::Tri6] {
        let grid = Grid::new(kind, 4, |node| node);
        let count = grid.connectivity.len() / kind.node_count();
        for backwards in [0..count, count / 3..count / 3 + 1, 0..count / 2] {
            let mut connectivity = grid.connectivity.clone();
            for row in connectivity.chunks_mut(kind.node_count()).take(backwards.end).skip(backwards.start) {
                let turned: Vec<i32> = NodeOrder::Vtk.mending_permutation(kind).map(|k| row[k]).collect();
                row.copy_from_slice(&turned);
            }
            let found = untangle(layout(kind, &grid.coordinates, &connectivity), None).0;
            assert_eq!((found.backwards, found.moved_nodes), (backwards.len(), 0), "{kind:?}");
        }
    }
    let mut grid = Grid::new(Kind::Quad4, 8, |node| if node == [0.75, 0.75, 0.0] { [0.9, 0.75, 0.0] } else { node });
    (grid.connectivity[0], grid.coordinates[10]) = (-5, f64::NAN);
    let layout = layout(Kind::Quad4, &grid.coordinates, &grid.connectivity);
    let found = untangle(layout, None).0;
    assert!(
        found.bad_input > 1 && found.bad_after == found.bad_input && found.bad_before > found.bad_after,
        "{found:?}"
    );
    assert_eq!(
        Mesh::new(layout).unwrap().untangle(None, &Options::default(), &mut [0; 64], &mut [0.0; 162]),
        Err(Error::BufferTooSmall)
    );
}

#[test]
fn inner_nodes_of_higher_orders_are_put_back() {
    for family in families(4).filter(|family| family.order == 4) {
        let (kind, mut element) = (family.kind(), family.sample(|xi| xi));
        *element.nodes.last_mut().unwrap() += 0.7;
        let connectivity: Vec<i32> = (0..kind.node_count() as i32).collect();
        let found = untangle(layout(kind, &element.nodes, &connectivity), None).0;
        assert_eq!((found.bad_before, found.bad_after), (1, 0), "{kind:?}");
    }
}

#[test]
fn a_mixed_plane_mesh_in_three_coordinates_stays_in_its_plane() {
    let nodes: Vec<[f64; 3]> = Any::reference(Kind::Quad9)
        .nodes
        .iter()
        .map(|&[x, y, _]| if [x, y] == [0.0; 2] { [1.3, 0.2, 5.0] } else { [x, y, 5.0] })
        .collect();
    let (numbers, kinds) =
        ([0, 4, 8, 7, 4, 1, 5, 8, 8, 5, 2, 0, 8, 2, 6, 0, 7, 8, 6, 3, 0, 8, 0, 0], [9, 9, 5, 5, 9, Kinds::SKIP]);
    let mut layout =
        Layout::new(Field::interleaved(nodes.as_flattened(), 3), 9, Kinds::Each(kinds.as_slice().into()), 6);
    (layout.connectivity, layout.element_stride) = (Some(numbers.as_slice().into()), 4);
    let (found, motion, _) = untangle(layout, None);
    assert!(found.bad_before > 0 && found.bad_after == 0 && found.moved_nodes == 1 && motion[26] == 0.0, "{found:?}");
}
