//! What a degenerate element really is: which nodes coincide, and what shape is left.

use crate::element::{Domain, Element, Kind, MAX_NODES};
use crate::math::scaling::Scale;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Real, Row};
use crate::{Error, Options};
use arrayvec::ArrayVec;

/// Which nodes of an element coincide, and the shape that its distinct corners make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Diagnosis {
    node_count: usize,
    same_as: [u8; MAX_NODES],
    shape: Option<Kind>,
    corners: [u8; 8],
}

impl Diagnosis {
    /// For each node, the first node at the same place, which is itself if there is no earlier one.
    pub fn same_as(&self) -> &[u8] {
        self.same_as.get(..self.node_count).unwrap_or(&[])
    }

    /// How many nodes repeat an earlier one.
    pub fn repeated_nodes(&self) -> usize {
        self.same_as().iter().enumerate().filter(|&(node, &first)| node != first.into()).count()
    }

    /// The linear kind that the distinct corners make, and its nodes among the element's, in the element's
    /// orientation. `None` if they make no kind that this build has.
    pub fn shape(&self) -> Option<(Kind, &[u8])> {
        self.shape.and_then(|kind| Some((kind, self.corners.get(..kind.node_count())?)))
    }
}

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
        let own = kind.spec().domain.faces();
        (kind.dimension(), kind.spec().degree(), kind.node_count()) == (dimension, 1, distinct.count_ones() as usize)
            && (own.len(), own.iter().filter(|face| face.len() == 3).count()) == (faces.len(), triangles)
    })?;
    let sides = kind.spec().domain.faces().first()?.len();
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

pub fn diagnose<T: Float>(kind: Kind, coordinates: &[T], options: &Options<T>) -> Result<Diagnosis, Error> {
    let (scale, dimension) = (Scale::of(coordinates, 0)?, kind.dimension());
    let node = |index: usize| -> Vector<T> {
        vector::padded(coordinates.get(index * dimension..(index + 1) * dimension).unwrap_or(&[]))
            .map(|x| scale.apply(x))
    };
    let apart = |a: usize, b: usize| vector::norm_max(vector::sub(node(a), node(b)));
    let node_count = kind.node_count();
    let reach = options.zero_band * (0..node_count).map(|index| apart(index, 0)).fold(T::ZERO, T::greater);
    let mut same_as = [0; MAX_NODES];
    for index in 0..node_count {
        let earlier = (0..index).find(|&other| apart(index, other) <= reach);
        *same_as.at_mut(index) = earlier.map_or(index as u8, |other| same_as.at(other));
    }
    let found = surviving_faces(kind.spec().domain, &same_as).and_then(|faces| identify(dimension, &faces));
    Ok(Diagnosis { node_count, same_as, shape: found.map(|f| f.0), corners: found.map_or([0; 8], |f| f.1) })
}

impl<T: Real, const N: usize, const D: usize> Element<T, N, D> {
    /// Finds the nodes that coincide, to within the options' zero band of the element's size.
    pub fn diagnose(&self, options: &Options<T>) -> Result<Diagnosis, Error> {
        diagnose(Self::KIND, self.nodes.as_flattened(), options)
    }
}
