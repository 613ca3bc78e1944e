//! Reading an element with all that the search for joins asks of it.

use super::answers::{Finding, Join};
use super::walls::Walls;
use crate::element::workspace::Need;
use crate::element::{Domain, Geometry};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Row, Slice};
use crate::mesh::faces::{Face, faces};
use crate::mesh::reader::{MeshElement, Reader};
use crate::{Error, Kind, Mesh};
use arrayvec::ArrayVec;

/// Reads one element at a time, and keeps what follows from its kind.
pub struct MemberReader<'a> {
    reader: Reader<'a>,
    leaders: &'a [u32],
    kind: Option<Kind>,
    sides_of_nodes: &'a mut [u8],
    walls: Walls,
}

pub struct Member<'a> {
    pub index: usize,
    pub element: MeshElement<'a>,
    /// The lowest-numbered copy of each node, if the mesh is stored element by element.
    leaders: &'a [u32],
    /// For each node, a bit for each side that it lies on.
    pub sides_of_nodes: &'a [u8],
    pub walls: &'a Walls,
    pub corners: [usize; 8],
}

fn leader(leaders: &[u32], node: usize) -> usize {
    leaders.get(node).map_or(node, |&leader| leader as usize)
}

/// Spreads a number over all the bits.
pub fn mixed(number: u64) -> u64 {
    let step = |bits: u64| (bits ^ bits >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    step(step(step(number.wrapping_add(0x9e37_79b9_7f4a_7c15))))
}

impl<'a> MemberReader<'a> {
    /// Besides the mesh's own workspace.
    pub const DOUBLES: usize =
        Arena::doubles::<u8>(crate::element::lagrange::MAX_LAGRANGE_NODES + crate::element::MAX_NODES) + 1;

    #[inline(never)]
    pub fn new(mesh: &'a Mesh<'a>, leaders: &'a [u32], scratch: usize, arena: &mut Arena<'a>) -> Result<Self, Error> {
        let reader = Reader::new(mesh, arena.take(scratch)?);
        let sides_of_nodes = arena.take((Self::DOUBLES - 1) * size_of::<f64>())?;
        Ok(Self { reader, leaders, kind: None, sides_of_nodes, walls: Walls::default() })
    }

    /// An element, and the scratch for work on it.
    #[inline(never)]
    pub fn read(&mut self, index: usize) -> Result<(Member<'_>, Arena<'_>), Error> {
        let (element, arena) = self.reader.read(self.reader.mesh.entry(index)?, Need::ControlPoints)?;
        let kind = element.node_numbers().kind;
        let sides_of_nodes = self.sides_of_nodes.part_mut(0, kind.node_count());
        if self.kind.replace(kind) != Some(kind) {
            self.walls = Walls::of(kind.domain());
            sides_of_nodes.fill(0);
            for side in 0..kind.domain().sides().len() {
                kind.for_each_on_side(side, &mut |node| sides_of_nodes.update(node, |sides| sides | 1 << side));
            }
        }
        let mut corners = element.node_numbers().corners();
        corners.iter_mut().for_each(|corner| *corner = leader(self.leaders, *corner));
        Ok((Member { index, element, leaders: self.leaders, sides_of_nodes, walls: &self.walls, corners }, arena))
    }
}

impl Member<'_> {
    pub fn kind(&self) -> Kind {
        self.element.node_numbers().kind
    }

    pub fn domain(&self) -> Domain {
        self.kind().domain()
    }

    #[inline(never)]
    pub fn geometry(&self) -> Geometry<'_> {
        self.element.geometry()
    }

    /// The number of the node at an index. Copies of a node have one.
    pub fn number(&self, index: usize) -> usize {
        leader(self.leaders, self.element.numbers.read(index))
    }

    #[inline(never)]
    pub fn faces(&self) -> ArrayVec<Face, 6> {
        let mut all = ArrayVec::new();
        faces(self.domain(), self.corners).for_each(|face| _ = all.try_push(face));
        all
    }

    pub fn face(&self, side: usize) -> Option<Face> {
        self.faces().into_iter().find(|face| face.side == side)
    }

    /// For each side and then for the whole, a hash of the nodes that are not corners, in any order.
    #[inline(never)]
    pub fn hashes_of_other_nodes(&self) -> [u64; 7] {
        let mut hashes = [0u64; 7];
        for (index, sides) in self.sides_of_nodes.iter().enumerate().filter(|_| self.kind().order() > 1) {
            let number = self.number(index);
            let hash = if self.corners.contains(&number) { 0 } else { mixed(number as u64) };
            for (place, sum) in hashes.iter_mut().enumerate() {
                *sum = sum.wrapping_add(if (sides | 1 << 6) >> place & 1 == 1 { hash } else { 0 });
            }
        }
        hashes
    }

    #[inline(never)]
    pub fn point_at(&self, xi: Vector<f64>) -> Vector<f64> {
        let Geometry { basis, nodes, .. } = self.geometry();
        vector::add(nodes.read(0), basis.image(nodes, nodes.read(0), xi).residual)
    }

    #[inline(never)]
    pub fn middle_of_side(&self, side: usize) -> Vector<f64> {
        let corners = self.domain().sides().read(side);
        let sum = corners.iter().fold(vector::zero(), |sum, &corner| vector::add(sum, self.domain().corner(corner)));
        self.point_at(vector::scale(sum, 1.0 / corners.len() as f64))
    }

    /// The indices of the nodes at a side's corners.
    pub fn corners_of_side(&self, side: usize) -> impl Iterator<Item = usize> + use<> {
        let kind = self.kind();
        self.domain().sides().read(side).iter().map(move |&corner| kind.corner_index(corner.into()))
    }

    /// A finding of this element with another, at one of its sides or else at its centre.
    #[inline(never)]
    pub fn witness(&self, finding: Finding, other: usize, side: Option<usize>) -> Join {
        let mut face = [None; 4];
        for (place, corner) in side.and_then(|side| self.face(side)).iter().flat_map(Face::corners).enumerate() {
            *face.at_mut(place) = Some(corner);
        }
        let point = side.map_or_else(|| self.point_at(self.domain().centre()), |side| self.middle_of_side(side));
        Join { finding, elements: [self.index, other], third: None, face, node: None, point }
    }
}
