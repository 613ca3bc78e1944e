//! Uniform refinement of a mesh of tetrahedra. Faces split the same way under either scheme, so it stays conforming.

use crate::element::Fixed;
use crate::math::Row;
use crate::math::vector::Vector;
use crate::mesh::view::Mesh;
use crate::shape::refine::{midpoint, pattern};
use crate::shape::tetrahedron::EDGES;
use crate::{Error, Kind, Scheme};

/// The size of a refined mesh.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Refinement {
    /// The old nodes, which keep their numbers, and one for each edge.
    pub node_count: usize,
    /// Eight for each old element: those of element i are 8i to 8i + 7.
    pub element_count: usize,
    /// How many old elements were skipped or had bad input. Their children get a node number one past the last.
    pub left_out: usize,
}

/// Two ends and a midpoint, as 32-bit node numbers. No midpoint is node 0, so zero marks an empty slot.
const SLOT_BYTES: usize = 12;
/// An element brings at most 6 edges, so the table is never full.
const SLOTS_PER_ELEMENT: usize = 8;

/// A hash table from edges to their midpoints, in the caller's workspace.
struct Midpoints<'a> {
    slots: &'a mut [[u8; SLOT_BYTES]],
    node_count: u32,
}

impl Midpoints<'_> {
    /// The midpoint's number, which is the next unused one if the edge is new.
    fn number(&mut self, a: usize, b: usize) -> Result<usize, Error> {
        let key = (a.min(b) as u64) << 32 | a.max(b) as u64;
        let hash = (key ^ key >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let home = ((u128::from(hash) * self.slots.len() as u128) >> 64) as usize;
        let (before, after) = self.slots.split_at_mut(home.min(self.slots.len()));
        for slot in after.iter_mut().chain(before) {
            let [ends @ .., n0, n1, n2, n3] = *slot;
            let mut number = u32::from_ne_bytes([n0, n1, n2, n3]);
            if number == 0 {
                number = self.node_count;
                self.node_count = number.checked_add(1).ok_or(Error::Overflow)?;
                slot[..8].copy_from_slice(&key.to_ne_bytes());
                slot[8..].copy_from_slice(&number.to_ne_bytes());
            } else if u64::from_ne_bytes(ends) != key {
                continue;
            }
            return Ok(number as usize);
        }
        Err(Error::BufferTooSmall)
    }
}

/// An element's node numbers and nodes.
type Corners = ([usize; 4], [Vector<f64>; 4]);

impl Mesh<'_> {
    /// The bytes of scratch space that refinement needs. It may have any alignment and contents.
    pub fn refinement_workspace(&self) -> Result<usize, Error> {
        self.layout.element_count.checked_mul(SLOT_BYTES * SLOTS_PER_ELEMENT).ok_or(Error::Overflow)
    }

    /// `None` for an element that is left out.
    fn corners(&self, element: usize) -> Result<Option<Corners>, Error> {
        let Ok(entry) = self.entry(element) else { return Ok(None) };
        let kind = entry.kind.fixed()?;
        let mut numbers = [0; 4];
        match self.with_numbers(entry, &mut |_, number| numbers = core::array::from_fn(number)) {
            Ok(Kind::Tet4) => {}
            Err(_) if kind == Fixed::Tet4 || self.may_reduce(kind) => return Ok(None),
            _ => return Err(Error::UnsupportedKind),
        }
        let nodes = numbers.map(|node| self.point(node));
        Ok(nodes.as_flattened().iter().all(|x| x.is_finite()).then_some((numbers, nodes)))
    }

    fn number_midpoints<'a>(&self, workspace: &'a mut [u8]) -> Result<(Midpoints<'a>, Refinement), Error> {
        let node_count = u32::try_from(self.layout.node_count).map_err(|_| Error::Overflow)?;
        let workspace = workspace.get_mut(..self.refinement_workspace()?).ok_or(Error::BufferTooSmall)?;
        workspace.fill(0);
        let mut midpoints = Midpoints { slots: workspace.as_chunks_mut().0, node_count };
        let mut left_out = 0;
        for element in self.elements() {
            match self.corners(element)? {
                Some((numbers, _)) => {
                    EDGES.iter().try_for_each(|&[a, b]| midpoints.number(numbers.at(a), numbers.at(b)).map(drop))?
                }
                None => left_out += 1,
            }
        }
        let size = Refinement {
            node_count: midpoints.node_count as usize,
            element_count: 8 * self.layout.element_count,
            left_out,
        };
        Ok((midpoints, size))
    }

    /// Counts the nodes and elements of the refined mesh, or returns [`Error::UnsupportedKind`] if an element is not a
    /// `Tet4`.
    pub fn refined_size(&self, workspace: &mut [u8]) -> Result<Refinement, Error> {
        Ok(self.number_midpoints(workspace)?.1)
    }

    /// Splits each tetrahedron into eight, numbering nodes from the mesh's own base.
    ///
    /// Returns [`Error::BufferTooSmall`], or [`Error::Overflow`] if node numbers would not fit `I` or 32 unsigned
    /// bits, before it writes to either array.
    pub fn refine<I: TryFrom<i64>>(
        &self,
        scheme: Scheme,
        workspace: &mut [u8],
        coordinates: &mut [[f64; 3]],
        connectivity: &mut [[I; 4]],
    ) -> Result<Refinement, Error> {
        let (mut midpoints, size) = self.number_midpoints(workspace)?;
        let label = |node: usize| I::try_from(node as i64 + self.layout.index_base).map_err(|_| Error::Overflow);
        label(if size.left_out > 0 { size.node_count } else { size.node_count.saturating_sub(1) })?;
        if coordinates.len() < size.node_count || connectivity.len() < size.element_count {
            return Err(Error::BufferTooSmall);
        }
        for (node, point) in coordinates.iter_mut().enumerate().take(self.layout.node_count) {
            *point = self.point(node);
        }
        for (element, children) in self.elements().zip(connectivity.as_chunks_mut::<8>().0) {
            let mut numbers = [size.node_count; 10];
            let mut split = &[[0; 4]; 8];
            if let Some((corners, nodes)) = self.corners(element)? {
                numbers[..4].copy_from_slice(&corners);
                for (number, [a, b]) in numbers[4..].iter_mut().zip(EDGES) {
                    *number = midpoints.number(corners.at(a), corners.at(b))?;
                    *coordinates.get_mut(*number).ok_or(Error::BufferTooSmall)? = midpoint(nodes.at(a), nodes.at(b));
                }
                split = pattern(&nodes, scheme)?;
            }
            for (out, &k) in children.as_flattened_mut().iter_mut().zip(split.as_flattened()) {
                *out = label(numbers.at(k.into()))?;
            }
        }
        Ok(size)
    }
}
