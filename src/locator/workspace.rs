//! What lies where in a locator's workspace. It is scratch: the layout may change in any release.
//!
//! | part | holds |
//! | --- | --- |
//! | header | the mesh's counts, and a few [witnesses](super::motion) |
//! | fingerprints | 4 bytes an element, to tell that it has [moved](super::motion) |
//! | bends | 20 bytes an element, if any is above order 2 |
//! | nodes | the tree. While it is built, its place holds the records that are sorted |
//! | scratch | the mesh's own workspace, for building and refitting |

use super::motion::{Fingerprint, Witnesses};
use super::record::{MAX_ELEMENTS, RECORD_BYTES};
use super::tree::{Levels, NODE_BYTES};
use crate::inverse::filters::bend::PackedBend;
use crate::{Error, Mesh};
use bytemuck::Pod;

const MAGIC: u64 = u64::from_be_bytes(*b"isoparL3");
const HEADER_BYTES: usize = 192;
/// So many bytes tell whether there is a locator at all.
pub const MARK_BYTES: usize = 32;

/// The counts from which the size of each part follows.
#[derive(Clone, Copy)]
pub struct Header {
    nodes: usize,
    elements: usize,
    /// How many elements are in the tree.
    pub indexed: usize,
    /// The bytes of the mesh's own workspace.
    pub scratch: usize,
}

/// The parts, as shared or as mutable bytes.
pub struct Parts<Bytes> {
    pub witnesses: Bytes,
    pub fingerprints: Bytes,
    pub bends: Bytes,
    pub nodes: Bytes,
    pub scratch: Bytes,
}

/// Bytes as items that are made of bytes, and so have no alignment.
#[inline(always)]
pub fn items<V: Pod>(bytes: &[u8]) -> &[V] {
    bytemuck::pod_align_to(bytes).1
}

#[inline(always)]
pub fn items_mut<V: Pod>(bytes: &mut [u8]) -> &mut [V] {
    bytemuck::pod_align_to_mut(bytes).1
}

impl Header {
    /// That of a tree of all the mesh's elements.
    pub fn of(mesh: &Mesh) -> Result<Self, Error> {
        let (nodes, elements) = (mesh.layout.node_count, mesh.layout.element_count);
        if elements > MAX_ELEMENTS {
            return Err(Error::Overflow);
        }
        Ok(Self { nodes, elements, indexed: elements, scratch: mesh.workspace_size() })
    }

    /// That of a finished tree of this mesh.
    #[inline]
    pub fn read(mesh: &Mesh, workspace: &[u8]) -> Result<Self, Error> {
        let (nodes, elements) = (mesh.layout.node_count, mesh.layout.element_count);
        let words = workspace.as_chunks::<8>().0.first_chunk::<4>().ok_or(Error::NotBuilt)?.map(u64::from_ne_bytes);
        let indexed = (words[3] as u32 as usize).min(elements);
        let header = Self { nodes, elements, indexed, scratch: (words[3] >> 32) as usize };
        if words == header.words() { Ok(header) } else { Err(Error::NotBuilt) }
    }

    fn words(self) -> [u64; 4] {
        [MAGIC, self.nodes as u64, self.elements as u64, self.indexed as u64 | (self.scratch as u64) << 32]
    }

    pub fn write(self, workspace: &mut [u8]) {
        workspace.as_chunks_mut().0.iter_mut().zip(self.words()).for_each(|(out, word)| *out = word.to_ne_bytes());
    }

    /// Whatever stood in the workspace must not pass for a finished tree.
    pub fn erase(workspace: &mut [u8]) {
        workspace.iter_mut().take(MARK_BYTES).for_each(|byte| *byte = 0);
    }

    /// The bytes of each part, the mark first.
    #[inline]
    fn lengths(self) -> [u64; 6] {
        let each = |bytes: usize| self.elements as u64 * bytes as u64;
        let bends = if self.scratch > 0 { each(size_of::<PackedBend>()) } else { 0 };
        let nodes = each(RECORD_BYTES).max(Levels::most_nodes(self.elements) as u64 * NODE_BYTES as u64);
        const { assert!(MARK_BYTES + size_of::<Witnesses>() <= HEADER_BYTES) };
        let witnesses = (HEADER_BYTES - MARK_BYTES) as u64;
        [MARK_BYTES as u64, witnesses, each(size_of::<Fingerprint>()), bends, nodes, self.scratch as u64]
    }

    pub fn size(self) -> Result<usize, Error> {
        usize::try_from(self.lengths().iter().sum::<u64>()).map_err(|_| Error::Overflow)
    }

    #[inline(always)]
    fn split<Bytes: Default>(
        self,
        mut rest: Bytes,
        split_at: impl Fn(Bytes, usize) -> Option<(Bytes, Bytes)>,
    ) -> Option<Parts<Bytes>> {
        let mut parts = <[Bytes; 6]>::default();
        for (part, len) in parts.iter_mut().zip(self.lengths()) {
            (*part, rest) = split_at(rest, len.try_into().ok()?)?;
        }
        let [_, witnesses, fingerprints, bends, nodes, scratch] = parts;
        Some(Parts { witnesses, fingerprints, bends, nodes, scratch })
    }

    #[inline]
    pub fn parts(self, workspace: &[u8]) -> Option<Parts<&[u8]>> {
        self.split(workspace, <[u8]>::split_at_checked)
    }

    pub fn parts_mut(self, workspace: &mut [u8]) -> Option<Parts<&mut [u8]>> {
        self.split(workspace, <[u8]>::split_at_mut_checked)
    }
}
