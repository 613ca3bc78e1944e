//! Building the tree. The workspace holds the header, the nodes, and the records that are sorted on the way.

use super::Locator;
use super::boxes::Aabb;
use super::order;
use super::record::{self, MAX_ELEMENTS, RECORD_BYTES, Record};
use super::tree::{self, FAN, HEADER_BYTES, Levels, NODE_BYTES, Node, Tree};
use crate::element::workspace::Need;
use crate::math::Row;
use crate::mesh::reader::Reader;
use crate::mesh::reading::Entry;
use crate::{Error, Mesh};

/// Asks for what will be read 16 and 32 elements on: first node numbers, and then two nodes that are opposite in a
/// hexahedron. The neighbours ask for the others.
#[inline(always)]
fn look_ahead(mesh: &Mesh, element: usize) {
    mesh.prefetch_numbers(element + 32);
    if let (Some(connectivity), Ok(Entry { kind, start })) = (mesh.layout.connectivity, mesh.entry(element + 16)) {
        for position in [0, kind.node_count().min(7) - 1] {
            mesh.layout.coordinates.prefetch(connectivity.get(start.wrapping_add(position)).unwrap_or(0) as usize);
        }
    }
}

fn box_of(reader: &mut Reader, element: usize) -> Result<Aabb, Error> {
    let (element, arena) = reader.read(reader.mesh.entry(element)?, Need::ControlPoints)?;
    Aabb::of_element(&element.geometry(), arena)
}

/// Writes the record of each element that is not skipped and has no bad input, and counts them.
fn write_records(mesh: &Mesh, records: &mut [Record], workspace: &mut [u8]) -> Result<usize, Error> {
    let mut reader = Reader::new(mesh, workspace);
    let mut count = 0;
    for element in mesh.elements() {
        if element.is_multiple_of(2) {
            look_ahead(mesh, element);
        }
        match box_of(&mut reader, element) {
            Ok(aabb) => {
                *records.get_mut(count).ok_or(Error::BufferTooSmall)? = record::new(element, &aabb);
                count += 1;
            }
            Err(error) if error.leaves_element_out() => {}
            Err(error) => return Err(error),
        }
    }
    Ok(count)
}

fn write_nodes(records: &[Record], nodes: &mut [[u8; NODE_BYTES]]) -> Result<(), Error> {
    let levels = Levels::of(records.len());
    let mut children = [(Aabb::EMPTY, 0); FAN];
    for (node, run) in nodes.iter_mut().zip(records.chunks(FAN)) {
        for (child, record) in children.iter_mut().zip(run) {
            *child = (record::aabb(record), record::element(record) as u32);
        }
        *node = Node::encode(&children[..run.len().min(FAN)]);
    }
    for level in 1..levels.count {
        let (done, parents) = nodes.split_at_mut_checked(levels.starts.at(level)).ok_or(Error::BufferTooSmall)?;
        for (node, run) in parents.iter_mut().zip(done.get(levels.starts.at(level - 1)..).unwrap_or(&[]).chunks(FAN)) {
            children.iter_mut().zip(run).for_each(|(child, bytes)| *child = (Node(bytes).frame(), 0));
            *node = Node::encode(&children[..run.len().min(FAN)]);
        }
    }
    Ok(())
}

impl<'a> Locator<'a> {
    /// The bytes of workspace that a mesh needs: under 58 an element, and at most 2 KiB more, besides the
    /// mesh's own [`workspace_size`](Mesh::workspace_size).
    pub fn size(mesh: &Mesh) -> Result<usize, Error> {
        let elements = mesh.layout.element_count;
        if elements > MAX_ELEMENTS {
            return Err(Error::Overflow);
        }
        let bytes = HEADER_BYTES as u64
            + Levels::of(elements).node_count() as u64 * NODE_BYTES as u64
            + elements as u64 * RECORD_BYTES as u64
            + mesh.workspace_size() as u64;
        usize::try_from(bytes).map_err(|_| Error::Overflow)
    }

    /// Indexes the mesh as it now stands, less the elements that are skipped or have bad input.
    ///
    /// The workspace may have any alignment and contents. It is scratch, not a format to store.
    pub fn build(mesh: &Mesh<'a>, workspace: &'a mut [u8]) -> Result<Self, Error> {
        // Whatever stood here before must not pass for this mesh's tree.
        workspace.iter_mut().take(HEADER_BYTES).for_each(|byte| *byte = 0);
        let used = workspace.get_mut(..Self::size(mesh)?).ok_or(Error::BufferTooSmall)?;
        let (header, rest) = used.split_at_mut_checked(HEADER_BYTES).ok_or(Error::BufferTooSmall)?;
        let node_bytes = Levels::of(mesh.layout.element_count).node_count() * NODE_BYTES;
        let (nodes, records) = rest.split_at_mut_checked(node_bytes).ok_or(Error::BufferTooSmall)?;
        let (records, scratch) =
            records.split_at_mut_checked(mesh.layout.element_count * RECORD_BYTES).ok_or(Error::BufferTooSmall)?;
        let records: &mut [Record] = records.as_chunks_mut::<8>().0.as_chunks_mut().0;
        let indexed = write_records(mesh, records, scratch)?;
        let records = records.get_mut(..indexed).ok_or(Error::BufferTooSmall)?;
        order::arrange(records);
        write_nodes(records, nodes.as_chunks_mut().0)?;
        header
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(tree::header(mesh, indexed))
            .for_each(|(out, word)| *out = word.to_ne_bytes());
        Self::open(mesh, workspace)
    }

    /// Takes up a workspace in which this mesh was indexed, or returns [`Error::NotBuilt`].
    pub fn open(mesh: &Mesh<'a>, workspace: &'a [u8]) -> Result<Self, Error> {
        Ok(Self { mesh: *mesh, tree: Tree::open(mesh, workspace)? })
    }

    /// How many bytes `open` needs, from the first 32 alone.
    #[cfg(feature = "capi")]
    pub(crate) fn built_size(mesh: &Mesh, header: &[u8]) -> Result<usize, Error> {
        Ok(Tree::extent(mesh, header)?.0)
    }
}
