use crate::support::layouts::for_each_layout;
use crate::support::subject::{Model, Point, Subject, subjects};
use crate::support::{Random, distance, linear};
use isopar::{Across, Error, Field, Finding, Integers, Join, Kind, Kinds, Layout, Mesh, NodeOrder, Options};
use std::collections::HashMap;

const FINDINGS: [Finding; 6] =
    [Finding::Duplicate, Finding::Fold, Finding::CrowdedFace, Finding::Overlap, Finding::Unmerged, Finding::Hanging];

fn joins(mesh: &Mesh) -> Vec<Join> {
    let mut found = vec![];
    let mut workspace = vec![0xa5; mesh.joins_workspace().unwrap() + 1];
    let counts = mesh.find_joins(&Options::default(), &mut workspace[1..], &mut |join| found.push(join)).unwrap();
    assert_eq!(FINDINGS.map(|finding| counts.count(finding)), tally(&found));
    assert_eq!(counts.unsearched(), 0);
    found
}

fn tally(found: &[Join]) -> [u64; 6] {
    FINDINGS.map(|finding| found.iter().filter(|join| join.finding == finding).count() as u64)
}

fn counts(model: &Model) -> [u64; 6] {
    tally(&joins(&model.mesh()))
}

fn block(subject: Subject) -> Model {
    subject.block(if subject.kind.node_count() > 400 { 1 } else { 2 }, |x| x)
}

/// Two meshes as one. With `merges`, nodes at one place become one.
fn united(first: &Model, second: &Model, merges: bool) -> Model {
    let key = |node: &Point| node.map(|x| (1e6 * x).round() as i64);
    let known: HashMap<_, _> =
        first.connectivity.iter().map(|&node| (key(&first.nodes[node as usize]), node)).filter(|_| merges).collect();
    let number =
        |&own: &i32| *known.get(&key(&second.nodes[own as usize])).unwrap_or(&(own + first.nodes.len() as i32));
    let connectivity = first.connectivity.iter().copied().chain(second.connectivity.iter().map(number)).collect();
    Model { subject: first.subject, nodes: [&first.nodes[..], &second.nodes].concat(), connectivity }
}

/// The faces of each element that lie in the plane x = `at` of the block before it was placed.
fn faces_at(subject: Subject, side: usize, at: f64) -> usize {
    let flat = Subject { space: subject.kind.dimension(), ..subject }.block(side, |x| x);
    let is_there =
        |k: usize, corners: &[u8]| corners.iter().all(|&c| flat.nodes[flat.numbers(k)[c as usize] as usize][0] == at);
    (0..flat.len()).map(|k| subject.kind.sides().iter().filter(|corners| is_there(k, corners)).count()).sum()
}

#[test]
fn a_sound_mesh_has_no_finding_however_it_is_bent_scaled_or_stored() {
    for subject in subjects() {
        let side = if subject.kind.node_count() > 400 { 1 } else { 2 + usize::from(subject.kind.order() == 1) };
        let model = subject.block(side, |x| subject.bend(x));
        for scale in [1.0, 1e-120, 1e120].into_iter().take(if subject.kind.order() > 3 { 1 } else { 3 }) {
            assert_eq!(counts(&model.moved(|node| node.map(|x| scale * x))), [0; 6], "{subject:?}");
        }
        // Element by element, as Nek5000 has it.
        let loose: Vec<Point> = model.connectivity.iter().map(|&node| model.nodes[node as usize]).collect();
        let mut layout = model.layout();
        (layout.coordinates, layout.node_count) = (Field::interleaved(loose.as_flattened(), 3), loose.len());
        layout.connectivity = None;
        assert_eq!(joins(&Mesh::new(layout).unwrap()), [], "{subject:?}");
    }
}

#[test]
fn a_shaken_or_thin_mesh_has_none_either() {
    let mut random = Random(180);
    for subject in subjects().filter(|subject| subject.kind.order() == 1 && !subject.is_shell()) {
        let shaken = subject.block(6, |x| x).moved(|node| {
            let shift = random.vector(subject.space, 0.25);
            [0, 1, 2].map(|c| node[c] + shift[c])
        });
        assert_eq!(counts(&shaken), [0; 6], "{subject:?}");
        let thin = subject.block(4, |[x, y, z]| [x + 1e-6 * y, 1e-6 * y - x, z]);
        assert_eq!(counts(&thin), [0; 6], "{subject:?}");
    }
}

#[test]
fn a_copy_of_an_element_is_a_duplicate_and_crowds_its_inner_faces() {
    for subject in subjects() {
        let sound = block(subject);
        let mut across = vec![[Across::Free; 6]; sound.len()];
        sound.mesh().match_faces(&mut vec![0; sound.mesh().joins_workspace().unwrap()], &mut across).unwrap();
        let inner = across[0].iter().filter(|across| matches!(across, Across::Neighbour { agrees: true, .. })).count();
        let model = sound.only((0..sound.len()).chain([0]));
        let found = joins(&model.mesh());
        assert_eq!(tally(&found), [1, 0, inner as u64, 0, 0, 0], "{subject:?}");
        assert!(
            found.iter().all(|join| join.elements[0] == 0 && join.third.unwrap_or(join.elements[1]) == sound.len())
        );
        // A mirrored copy is one too, and three copies make three pairs.
        let mut mirrored = sound.only([0, 0, 0]);
        let turned: Vec<i32> = NodeOrder::Vtk.mending_permutation(subject.kind).map(|k| sound.numbers(0)[k]).collect();
        mirrored.connectivity[..turned.len()].copy_from_slice(&turned);
        assert_eq!(counts(&mirrored)[..2], [3, 0], "{subject:?}");
    }
}

#[test]
fn an_element_on_its_neighbours_side_of_their_face_is_a_fold() {
    for subject in subjects() {
        // The second is the first, squeezed toward one face: the base of a solid, or the first edge.
        let axis = subject.kind.dimension() - 1;
        let base = subject.kind.sides()[0];
        let level = crate::support::Any::reference(subject.kind).nodes[0][axis] * subject.size();
        let squeezed = subject.element(|mut x| {
            x[axis] = level + 0.37 * (x[axis] - level);
            x
        });
        let model = united(&subject.element(|x| x), &squeezed, true);
        let found = joins(&model.mesh());
        let folds: Vec<_> = found.iter().filter(|join| join.finding == Finding::Fold).collect();
        assert_eq!((folds.len(), &tally(&found)[2..5]), (1, &[0; 3][..]), "{subject:?}");
        let mut face: Vec<usize> = folds[0].face.iter().flatten().copied().collect();
        face.sort();
        assert_eq!((folds[0].elements, face), ([0, 1], (0..base.len()).collect()), "{subject:?}");
    }
}

#[test]
fn shells_meet_at_any_angle_and_in_any_number() {
    for subject in subjects().filter(|subject| subject.is_shell()) {
        let level = crate::support::Any::reference(subject.kind).nodes[0][1] * subject.size();
        let leaf = |angle: f64| {
            let flat = Subject { space: 2, ..subject }.element(|x| x);
            let turn = |[x, y, _]: Point| {
                subject.place([x, level + 0.77 * (y - level) * angle.cos(), 0.77 * (y - level) * angle.sin()])
            };
            Model { subject, ..flat.moved(turn) }
        };
        let book =
            [0.002, 1.5, 3.0].into_iter().fold(subject.element(|x| x), |book, angle| united(&book, &leaf(angle), true));
        assert_eq!(counts(&book), [0; 6], "{subject:?}");
        // Two halves of a sheet that face opposite ways do not fold.
        assert_eq!(counts(&united(&subject.element(|x| x), &leaf(std::f64::consts::PI), true)), [0; 6], "{subject:?}");
    }
}

#[test]
fn the_witness_of_an_overlap_lies_in_both_elements() {
    for subject in subjects().filter(|subject| !subject.is_shell()) {
        let model = subject.block(1, |x| subject.bend(x));
        let width = 2.0 * subject.size();
        let moved = |by: f64| subject.block(1, |[x, y, z]| subject.bend([x + by * width, y + 0.013 * width, z]));
        let both = united(&model, &moved(0.75), false);
        let found = joins(&both.mesh());
        assert!(!found.is_empty() && tally(&found)[3] == found.len() as u64, "{subject:?}");
        for Join { elements, point, .. } in found {
            assert!(elements[0] < model.len() && elements[1] >= model.len(), "{subject:?}");
            assert!(
                elements.iter().all(|&k| both.only([k]).locate(&[point], &Options::default())[0].is_some()),
                "{subject:?}"
            );
        }
        // Faces that only graze each other, as in contact.
        assert_eq!(counts(&united(&model, &moved(0.997), false)), [0; 6], "{subject:?}");
    }
}

#[test]
fn every_deep_overlap_of_two_grids_is_found() {
    let mut random = Random(181);
    for kind in [Kind::Quad4, Kind::Hex8, Kind::Hex20] {
        let subject = Subject { kind, space: kind.dimension() };
        let width = 2.0 * subject.size();
        let shift = [0; 3].map(|_| width * (1.06 + 0.88 * random.unit()));
        let both = united(&subject.block(5, |x| x), &subject.block(5, |x| [0, 1, 2].map(|c| x[c] + shift[c])), false);
        // Along each axis, seven pairs of cells overlap.
        assert_eq!(counts(&both), [0, 0, 0, 7u64.pow(kind.dimension() as u32), 0, 0], "{kind:?}");
    }
}

#[test]
fn a_face_that_bulges_into_another_body_is_an_overlap() {
    let subject = Subject { kind: Kind::Hex27, space: 3 };
    let bulging = subject.element(|x| if x == [2.0, 0.0, 0.0] { [3.4, 0.0, 0.0] } else { x });
    assert_eq!(counts(&united(&bulging, &subject.element(|[x, y, z]| [x + 4.5, y, z]), false)), [0, 0, 0, 1, 0, 0]);
}

#[test]
fn faces_that_coincide_are_unmerged_and_a_slit_is_not() {
    for subject in subjects() {
        let side = if subject.kind.node_count() > 400 { 1 } else { 2 };
        let width = 2.0 * subject.size() * side as f64;
        let half = |from: f64| subject.block(side, |[x, y, z]| subject.bend([x + from, y, z]));
        let faces = faces_at(subject, side, width) as u64;
        let found = joins(&united(&half(0.0), &half(width), false).mesh());
        assert!(faces > 0 && tally(&found) == [0, 0, 0, 0, faces, 0], "{subject:?}: {:?}", tally(&found));
        assert_eq!(counts(&united(&half(0.0), &half(width), true)), [0; 6], "{subject:?}");
        assert_eq!(counts(&united(&half(0.0), &half(width + 2e-3 * subject.size()), false)), [0; 6], "{subject:?}");
    }
}

#[test]
fn neighbours_that_share_only_their_corners_are_unmerged() {
    for subject in subjects().filter(|subject| subject.kind.order() > 1 && subject.kind.node_count() < 200) {
        let mut model = subject.block(2, |x| x);
        let (len, corners) = (subject.kind.node_count(), linear(subject.kind).node_count());
        let mut across = vec![[Across::Free; 6]; model.len()];
        model.mesh().match_faces(&mut vec![0; model.mesh().joins_workspace().unwrap()], &mut across).unwrap();
        for place in corners..len {
            model.nodes.push(model.nodes[model.connectivity[place] as usize]);
            model.connectivity[place] = model.nodes.len() as i32 - 1;
        }
        let inner = across[0].iter().filter(|across| matches!(across, Across::Neighbour { .. })).count();
        assert_eq!(counts(&model), [0, 0, 0, 0, inner as u64, 0], "{subject:?}");
    }
}

#[test]
fn finer_faces_hang_on_a_coarse_one_of_their_own_body_in_every_layout() {
    for subject in subjects().filter(|subject| subject.kind.node_count() <= 400) {
        let width = 2.0 * subject.size();
        let coarse = subject.block(1, |x| x);
        let fine = subject.block(2, |[x, y, z]| [width + 0.5 * x, 0.5 * y, 0.5 * z]);
        let model = united(&coarse, &fine, true);
        let found = joins(&model.mesh());
        // The coarse nodes of an even order are at all the fine corners, and the fine face's others hang.
        assert_eq!(tally(&found), [0, 0, 0, 0, 0, faces_at(subject, 1, width) as u64], "{subject:?}");
        for join in &found {
            let node = join.node.unwrap();
            assert!(
                join.elements[0] < coarse.len() && model.numbers(join.elements[1]).contains(&(node as i32)),
                "{subject:?}"
            );
            assert!(
                distance(join.point, model.nodes[node]) == 0.0
                    && !model.numbers(join.elements[0]).contains(&(node as i32))
            );
        }
        assert_eq!(counts(&united(&coarse, &fine, false)), [0; 6], "{subject:?}");
        if subject.kind.order() <= 2 {
            let model = model.moved(|node| node.map(|x| f64::from(x as f32)));
            for_each_layout(&model, |name, mesh| {
                assert_eq!(tally(&joins(&mesh)), tally(&found), "{subject:?}, {name}")
            });
        }
    }
}

fn mixed(nodes: &[Point], elements: &[(Kind, &[i32])]) -> [u64; 6] {
    let kinds: Vec<i32> = elements.iter().map(|(kind, _)| *kind as i32).collect();
    let numbers: Vec<i32> =
        elements.iter().flat_map(|(_, own)| (0..27).map(|k| own.get(k).copied().unwrap_or(0))).collect();
    let coordinates = Field::interleaved(nodes.as_flattened(), 3);
    let mut layout = Layout::new(coordinates, nodes.len(), Kinds::Each(Integers::I32(&kinds)), elements.len());
    (layout.connectivity, layout.element_stride, layout.dimension) = (Some(Integers::I32(&numbers)), 27, 3);
    tally(&joins(&Mesh::new(layout).unwrap()))
}

#[test]
fn mixed_kinds_and_collapsed_bricks_join_as_what_they_are() {
    let mut nodes = Subject { kind: Kind::Hex8, space: 3 }.element(|x| x).nodes;
    nodes.extend([
        [0.0, 0.0, 2.0],
        [0.0, 0.0, 0.5],
        [3.0, 0.0, -1.0],
        [3.0, 0.0, 1.0],
        [0.0, -1.0, 1.0],
        [0.0, -3.0, 3.0],
        [1.0, -3.0, 2.0],
    ]);
    let brick = (Kind::Hex8, &[0, 1, 2, 3, 4, 5, 6, 7][..]);
    let (roof, wedge) = ((Kind::Pyramid5, &[4, 5, 6, 7, 8][..]), (Kind::Hex8, &[1, 10, 2, 2, 5, 11, 6, 6][..]));
    let skin = (Kind::Quad4, &[0, 1, 2, 3][..]);
    assert_eq!(mixed(&nodes, &[brick, roof, wedge, skin, (Kind::Hex8, &[0, 1, 2, 3, 4, 5, 6, 99])]), [0; 6]);
    assert_eq!(mixed(&nodes, &[roof, (Kind::Hex8, &[4, 5, 6, 7, 8, 8, 8, 8])])[0], 1);
    assert_eq!(mixed(&nodes, &[brick, (Kind::Hex8, &[7, 6, 5, 4, 9, 9, 9, 9])]), [0, 1, 0, 0, 0, 0]);
    // A tetrahedron that lies along half of one edge.
    assert_eq!(mixed(&nodes, &[brick, (Kind::Tet4, &[12, 5, 13, 14])]), [0, 0, 0, 0, 0, 1]);
}

#[test]
fn a_quadratic_face_hangs_on_a_linear_one() {
    let model = Subject { kind: Kind::Hex20, space: 3 }.block(2, |x| x);
    let elements: Vec<_> = (0..8).map(|k| (if k == 0 { Kind::Hex8 } else { Kind::Hex20 }, model.numbers(k))).collect();
    assert_eq!(mixed(&model.nodes, &elements), [0, 0, 0, 0, 0, 3]);
}

#[test]
fn matching_agrees_with_a_count_by_sets_of_corners() {
    for subject in subjects().filter(|subject| subject.kind.node_count() <= 400) {
        let model = block(subject);
        let corners = |k: usize, side: &[u8]| {
            side.iter().map(|&c| model.numbers(k)[c as usize]).collect::<std::collections::BTreeSet<_>>()
        };
        let mut across = vec![[Across::Free; 6]; model.len()];
        let mut workspace = vec![0; model.mesh().joins_workspace().unwrap()];
        model.mesh().match_faces(&mut workspace, &mut across).unwrap();
        for (k, place) in (0..model.len()).flat_map(|k| (0..6).map(move |place| (k, place))) {
            let sides = subject.kind.sides();
            let has_it = |&other: &usize| {
                other != k && sides.iter().any(|side| corners(other, side) == corners(k, sides[place]))
            };
            match across[k][place] {
                Across::Neighbour { element, agrees, .. } => {
                    assert!(agrees && (0..model.len()).find(has_it) == Some(element))
                }
                Across::Free => assert_eq!((0..model.len()).find(has_it), None, "{subject:?}"),
                _ => assert!(place >= sides.len(), "{subject:?}"),
            }
        }
        assert_eq!(model.mesh().match_faces(&mut workspace[1..], &mut across), Err(Error::BufferTooSmall));
    }
}

#[test]
fn thousands_of_elements_at_one_place_are_said_to_be_unsearched() {
    let model = Subject { kind: Kind::Tri3, space: 2 }.element(|x| x).only([0; 3000]);
    let mut workspace = vec![0; model.mesh().joins_workspace().unwrap()];
    let mut loose = model.clone();
    loose.nodes = model.nodes.repeat(3000);
    loose.connectivity = (0..9000).collect();
    let counts = model.mesh().find_joins(&Options::default(), &mut workspace, &mut |_| {}).unwrap();
    assert_eq!((counts.count(Finding::Duplicate), counts.count(Finding::CrowdedFace)), (8 * 3000 - 36, 3));
    workspace.resize(loose.mesh().joins_workspace().unwrap(), 0);
    assert_eq!(loose.mesh().find_joins(&Options::default(), &mut workspace, &mut |_| {}).unwrap().unsearched(), 3000);
}
