//! The shape that is left when some of an element's nodes are the same.

use super::{Domain, Fixed, Kind, MAX_NODES};
use crate::math::{Row, copy};
use arrayvec::ArrayVec;

type Face = ArrayVec<u8, 4>;

/// The faces that keep an area, or `None` if one is pinched across a diagonal.
fn surviving_faces(domain: Domain, same_as: &[u8; MAX_NODES]) -> Option<ArrayVec<Face, 6>> {
    let mut faces = ArrayVec::new();
    for corners in domain.faces() {
        let merged = || corners.iter().map(|&corner| same_as.at(corner.into()));
        let mut face = Face::new();
        for (corner, next) in merged().zip(merged().cycle().skip(1)) {
            if corner != next {
                (!face.contains(&corner)).then_some(())?;
                face.try_push(corner).ok()?;
            }
        }
        if face.len() > 2 {
            faces.try_push(face).ok()?;
        }
    }
    Some(faces)
}

/// The corner off the base that an edge joins to a corner of the base.
fn above(faces: &[Face], base: &Face, corner: u8) -> Option<u8> {
    let edges = faces.iter().flat_map(|face| face.iter().zip(face.iter().cycle().skip(1)));
    edges.filter(|&(&from, to)| from == corner && !base.contains(to)).map(|(_, &to)| to).next()
}

/// The linear kind with the same faces, and its corners: a base, then what stands on it.
fn identify(dimension: usize, faces: &[Face]) -> Option<(Kind, [u8; 8])> {
    let mut distinct = 0u32;
    faces.iter().flatten().for_each(|&corner| distinct |= 1 << (corner & 31));
    let triangles = faces.iter().filter(|face| face.len() == 3).count();
    let kind = *Kind::ALL.iter().find(|kind| {
        let own = kind.domain().faces();
        (kind.dimension(), kind.order(), kind.node_count()) == (dimension, 1, distinct.count_ones() as usize)
            && (own.len(), own.iter().filter(|face| face.len() == 3).count()) == (faces.len(), triangles)
    })?;
    let sides = kind.domain().faces().first()?.len();
    let base = faces.iter().find(|face| face.len() == sides)?;
    let mut corners = [0; 8];
    for (k, &corner) in base.iter().enumerate() {
        *corners.at_mut(k) = corner;
        if sides + k < kind.node_count() {
            *corners.at_mut(sides + k) = above(faces, base, corner)?;
        }
    }
    let used = corners.iter().take(kind.node_count()).fold(0, |used, &corner| used | 1 << (corner & 31));
    (used == distinct).then_some((kind, corners))
}

/// LS-DYNA's tetrahedron `a b c d d d d d` keeps its bottom as one bent face, which stands for two.
fn bent_tetrahedron(faces: &[Face], same_as: &[u8; MAX_NODES]) -> Option<(Kind, [u8; 8])> {
    let bent = faces.iter().find(|face| face.len() == 4).filter(|_| faces.len() == 3)?;
    let copies = |corner: u8| same_as.iter().take(8).filter(|&&first| first == corner).count();
    let apex = bent.iter().position(|&corner| copies(corner) == 5)?;
    let mut corners = [0; 8];
    corners.iter_mut().zip(bent.iter().cycle().skip(apex + 1).take(4)).for_each(|(slot, &corner)| *slot = corner);
    Some((*Kind::ALL.iter().find(|kind| kind.domain() == Domain::Tetrahedron && kind.order() == 1)?, corners))
}

/// The linear kind that the distinct corners make, and its corners. `same_as` has the first copy of each node.
pub fn linear_shape(domain: Domain, same_as: &[u8; MAX_NODES]) -> Option<(Kind, [u8; 8])> {
    let faces = surviving_faces(domain, same_as)?;
    identify(domain.dimension(), &faces)
        .or_else(|| bent_tetrahedron(&faces, same_as).filter(|_| domain == Domain::Cube))
}

/// Whether elements of this kind are used to hold smaller ones.
pub fn holds_others(kind: Fixed) -> bool {
    matches!(kind.spec().domain, Domain::Square | Domain::Cube)
        && (kind.spec().degree() == 1 || kind.spec().serendipity)
}

/// If a brick's or quadrilateral's node numbers repeat so as to make a smaller kind, leaves that kind's at the front.
///
/// A collapsed edge's middle must repeat its end, and edges that coincide must share their middle.
#[inline(never)]
pub fn reduce(kind: Fixed, numbers: &mut [usize]) -> Option<Fixed> {
    holds_others(kind).then_some(())?;
    let spec = kind.spec();
    let corners = spec.domain.corners().len();
    let mut listed = [0; MAX_NODES];
    copy(&mut listed, numbers);
    let mut same_as = [0; MAX_NODES];
    let mut repeats = false;
    for (corner, first) in same_as.iter_mut().enumerate().take(corners) {
        *first = listed.iter().position(|&number| number == listed.at(corner))? as u8;
        repeats |= usize::from(*first) != corner;
    }
    let (linear, picks) = linear_shape(spec.domain, repeats.then_some(&same_as)?)?;
    let alike = Kind::ALL.iter().filter(|other| other.domain() == linear.domain() && other.order() == spec.degree());
    let reduced = alike.min_by_key(|other| other.node_count())?.fixed().ok()?;
    let ends = |numbers: &[usize; MAX_NODES], edge: &[u8; 2]| {
        let [a, b] = edge.map(|corner| numbers.at(corner.into()));
        [a.min(b), a.max(b)]
    };
    let edges = || spec.midpoints.iter().map(|edge| ends(&listed, edge)).zip(listed.into_iter().skip(corners));
    edges().all(|([a, b], middle)| a != b || middle == a).then_some(())?;
    let mut picked = [0; MAX_NODES];
    picked.iter_mut().zip(picks).for_each(|(number, corner)| *number = listed.at(corner.into()));
    for (k, edge) in reduced.spec().midpoints.iter().enumerate() {
        let wanted = ends(&picked, edge);
        let mut middles = edges().filter(|&(ends, _)| ends == wanted).map(|(_, middle)| middle);
        let middle = middles.next()?;
        *picked.at_mut(linear.node_count() + k) = middles.all(|other| other == middle).then_some(middle)?;
    }
    copy(numbers, &picked);
    Some(reduced)
}
