//! Building the tree, and fitting it again to a mesh that has moved.

use super::Locator;
use super::boxes::Aabb;
use super::filters;
use super::motion::{self, Fingerprint, LEFT_OUT, Witnesses};
use super::order;
use super::record::{self, RECORD_BYTES, Record};
use super::tree::{FAN, Levels, NODE_BYTES, Node, Tree};
use super::workspace::{Header, Parts, items, items_mut};
use crate::element::workspace::Need;
use crate::inverse::filters::bend::PackedBend;
use crate::math::{Row, Slice, copy};
use crate::mesh::reader::Reader;
use crate::mesh::reading::Entry;
use crate::mesh::xyz::XyzReader;
use crate::{Error, Mesh};

/// Asks for two nodes that are opposite in a hexahedron. The neighbours ask for the others.
#[inline(always)]
fn prefetch_two_nodes(mesh: &Mesh, element: usize) {
    if let (Some(connectivity), Some(Entry { kind, start })) = (mesh.layout.connectivity, mesh.quick_entry(element)) {
        for position in [0, kind.node_count().min(7) - 1] {
            mesh.layout.coordinates.prefetch(connectivity.get(start.wrapping_add(position)).unwrap_or(0) as usize);
        }
    }
}

/// Reads elements for their boxes, and notes what else is kept of each.
struct Surveyor<'a> {
    reader: Reader<'a>,
    fingerprints: &'a mut [Fingerprint],
    bends: &'a mut [PackedBend],
}

impl<'a> Surveyor<'a> {
    fn new(mesh: &'a Mesh<'a>, fingerprints: &'a mut [u8], bends: &'a mut [u8], scratch: &'a mut [u8]) -> Self {
        Self { reader: Reader::new(mesh, scratch), fingerprints: items_mut(fingerprints), bends: items_mut(bends) }
    }

    #[inline(always)]
    fn survey(&mut self, index: usize) -> Result<Aabb, Error> {
        let (element, arena) = &mut self.reader.read(self.reader.mesh.entry(index)?, Need::ControlPoints)?;
        let aabb = Aabb::of_element(&element.geometry(), self.bends.get_mut(index), arena.lend())?;
        *self.fingerprints.get_mut(index).ok_or(Error::NotBuilt)? = motion::fingerprint(element.nodes);
        Ok(aabb)
    }

    /// `None` for an element that is skipped or has bad input.
    #[inline(always)]
    fn box_of(&mut self, index: usize) -> Result<Option<Aabb>, Error> {
        Error::unless_left_out(self.survey(index).map(Some), None)
    }

    /// Writes the record of each element that has a box, and counts them.
    #[inline(never)]
    fn write_records(&mut self, records: &mut [Record]) -> Result<usize, Error> {
        let mesh = self.reader.mesh;
        let mut count = 0;
        for element in mesh.elements() {
            if element.is_multiple_of(2) {
                mesh.prefetch_numbers(element + 32);
                prefetch_two_nodes(mesh, element + 16);
            }
            match self.box_of(element)? {
                Some(aabb) => {
                    *records.get_mut(count).ok_or(Error::BufferTooSmall)? = record::new(element, &aabb);
                    count += 1;
                }
                None => self.fingerprints.write(element, LEFT_OUT),
            }
        }
        Ok(count)
    }

    /// Gives each leaf the present boxes of its elements. One that is now left out keeps its place, with no box.
    #[inline(never)]
    fn refit_leaves(&mut self, indexed: usize, leaves: &mut [[u8; NODE_BYTES]]) -> Result<(), Error> {
        let mesh = self.reader.mesh;
        let xyz = XyzReader::of(mesh);
        let mut children = [(Aabb::EMPTY, 0); FAN];
        for leaf in 0..indexed.div_ceil(FAN) {
            let elements = |ahead: usize| leaves.get(leaf + ahead).map_or([0; FAN], |bytes| Node(bytes).elements());
            for element in elements(4) {
                mesh.prefetch_numbers(element);
            }
            for element in elements(2) {
                mesh.prefetch_nodes(element);
            }
            let children = children.part_mut(0, (indexed - leaf * FAN).min(FAN));
            children.iter_mut().zip(elements(0)).for_each(|(child, element)| child.1 = element as u32);
            let served = xyz
                .as_ref()
                .and_then(|xyz| filters::boxes::write(&mut self.reader, xyz, children, self.fingerprints))
                .unwrap_or(0);
            for (place, (aabb, element)) in children.iter_mut().enumerate() {
                if served >> place & 1 == 0 {
                    *aabb = self.box_of(*element as usize)?.unwrap_or(Aabb::EMPTY);
                }
            }
            Node::encode(children, leaves.get_mut(leaf).ok_or(Error::NotBuilt)?);
        }
        Ok(())
    }

    /// Whether an element that was left out of the tree now belongs in it.
    fn finds_newcomer(&mut self) -> Result<bool, Error> {
        for element in self.reader.mesh.elements() {
            if self.fingerprints.get(element) == Some(&LEFT_OUT) && self.box_of(element)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Turns sorted records into leaves, in place. A leaf is shorter than its records, so it overwrites none that is unread.
fn write_leaves(indexed: usize, bytes: &mut [u8]) -> Option<()> {
    const { assert!(NODE_BYTES <= FAN * RECORD_BYTES) };
    let mut children = [(Aabb::EMPTY, 0); FAN];
    for leaf in 0..indexed.div_ceil(FAN) {
        let children = children.part_mut(0, (indexed - leaf * FAN).min(FAN));
        for (child, record) in children.iter_mut().zip(items::<Record>(bytes).get(leaf * FAN..)?) {
            *child = (record::aabb(record), record::element(record) as u32);
        }
        Node::encode(children, bytes.as_chunks_mut().0.get_mut(leaf)?);
    }
    Some(())
}

fn write_branches(levels: Levels, nodes: &mut [[u8; NODE_BYTES]]) -> Option<()> {
    let mut children = [(Aabb::EMPTY, 0); FAN];
    for level in 1..levels.count {
        let (done, parents) = nodes.split_at_mut_checked(levels.starts.at(level))?;
        for (node, run) in parents.iter_mut().zip(done.get(levels.starts.at(level - 1)..)?.chunks(FAN)) {
            children.iter_mut().zip(run).for_each(|(child, bytes)| *child = (Node(bytes).frame(), 0));
            Node::encode(&children[..run.len().min(FAN)], node);
        }
    }
    Some(())
}

impl<'a> Locator<'a> {
    /// The bytes of workspace that a mesh needs: under 58 an element, and at most 2 KiB more, besides the
    /// mesh's own [`workspace_size`](Mesh::workspace_size).
    pub fn size(mesh: &Mesh) -> Result<usize, Error> {
        Header::of(mesh)?.size()
    }

    /// Indexes the mesh as it now stands, less the elements that are skipped or have bad input.
    ///
    /// The workspace may have any alignment and contents. It is scratch, not a format to store.
    pub fn build(mesh: &Mesh<'a>, workspace: &'a mut [u8]) -> Result<Self, Error> {
        Header::erase(workspace);
        Self::build_as(Header::of(mesh)?, mesh, workspace)
    }

    #[inline(never)]
    fn build_as(mut header: Header, mesh: &Mesh<'a>, workspace: &'a mut [u8]) -> Result<Self, Error> {
        let Parts { fingerprints, bends, nodes, scratch, .. } =
            header.parts_mut(workspace).ok_or(Error::BufferTooSmall)?;
        header.indexed = Surveyor::new(mesh, fingerprints, bends, scratch).write_records(items_mut(nodes))?;
        order::arrange(items_mut(nodes).part_mut(0, header.indexed));
        write_leaves(header.indexed, nodes).ok_or(Error::BufferTooSmall)?;
        Self::finish(header, mesh, workspace)
    }

    /// Writes all that follows from the leaves.
    #[inline(never)]
    fn finish(header: Header, mesh: &Mesh<'a>, workspace: &'a mut [u8]) -> Result<Self, Error> {
        let parts = header.parts_mut(workspace).ok_or(Error::BufferTooSmall)?;
        write_branches(Levels::of(header.indexed), parts.nodes.as_chunks_mut().0).ok_or(Error::BufferTooSmall)?;
        copy(items_mut(parts.witnesses), &[motion::witnesses(mesh, items(parts.fingerprints))]);
        header.write(workspace);
        Self::open(mesh, workspace)
    }

    /// Fits the locator in a workspace to its mesh's new coordinates. It gives the answers of a new build where elements
    /// do not overlap, but slows as neighbours drift apart. If an element that was left out is now sound, it builds anew.
    #[inline(never)]
    pub fn refit(mesh: &Mesh<'a>, workspace: &'a mut [u8]) -> Result<Self, Error> {
        let header = Header::read(mesh, workspace)?;
        Header::erase(workspace);
        let Parts { fingerprints, bends, nodes, scratch, .. } = header.parts_mut(workspace).ok_or(Error::NotBuilt)?;
        let mut surveyor = Surveyor::new(mesh, fingerprints, bends, scratch);
        if header.indexed < mesh.layout.element_count && surveyor.finds_newcomer()? {
            return Self::build_as(header, mesh, workspace);
        }
        surveyor.refit_leaves(header.indexed, nodes.as_chunks_mut().0)?;
        Self::finish(header, mesh, workspace)
    }

    /// Takes up a workspace in which this mesh was indexed, or returns [`Error::NotBuilt`]. If the mesh has plainly moved
    /// since, it returns [`Error::Moved`].
    pub fn open(mesh: &Mesh<'a>, workspace: &'a [u8]) -> Result<Self, Error> {
        let header = Header::read(mesh, workspace)?;
        let parts = header.parts(workspace).ok_or(Error::NotBuilt)?;
        if header.indexed > 0 {
            motion::require_unmoved(mesh, items::<Witnesses>(parts.witnesses).first().ok_or(Error::NotBuilt)?)?;
        }
        let tree = Tree::new(header.indexed, parts.nodes);
        Ok(Self { mesh: *mesh, tree, fingerprints: items(parts.fingerprints), bends: items(parts.bends) })
    }
}
