//! Sorting a run of elements by kind, so that a mixed mesh still fills the lanes.

use super::view::{Kinds, Mesh};
use crate::math::{HAS_LANES, Row, Slice};
use crate::{Error, Kind};
use core::ops::Range;

/// How many elements are sorted at a time. A microcontroller has no lanes to fill and little stack.
pub const CHUNK: usize = if HAS_LANES { 192 } else { 16 };

/// How many may be taken together where there is nothing to sort, and so nothing to store.
pub const SPAN: usize = if HAS_LANES { 8 * CHUNK } else { CHUNK };

/// Elements that are handled alike.
pub struct Group<'a> {
    /// Their kind, or why they have none.
    pub kind: Result<Kind, Error>,
    /// An element, and how far each of them comes after it, rising. Without slots they are all from it on.
    pub first: usize,
    pub slots: Option<&'a [u8]>,
    pub starts: Starts<'a>,
}

impl Group<'_> {
    #[inline(always)]
    pub fn element(&self, k: usize) -> usize {
        self.first + self.slots.map_or(k, |slots| slots.read(k).into())
    }
}

/// The positions at which some elements start in the connectivity.
#[derive(Clone, Copy)]
pub enum Starts<'a> {
    Even { first: usize, step: usize, len: usize },
    Listed(&'a [usize]),
}

impl Starts<'_> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        match *self {
            Self::Even { len, .. } => len,
            Self::Listed(starts) => starts.len(),
        }
    }

    #[inline(always)]
    pub fn get(&self, k: usize) -> usize {
        match *self {
            Self::Even { first, step, .. } => first.wrapping_add(k.wrapping_mul(step)),
            Self::Listed(starts) => starts.read(k),
        }
    }

    /// Those after the first `count`.
    #[inline(always)]
    pub fn after(&self, count: usize) -> Self {
        match *self {
            Self::Even { step, len, .. } => Self::Even { first: self.get(count), step, len: len.saturating_sub(count) },
            Self::Listed(starts) => Self::Listed(starts.get(count..).unwrap_or_default()),
        }
    }
}

/// Stands for a kind number that does not fit a byte.
const UNKNOWN: u8 = 0;

/// Scratch for sorting, reused from chunk to chunk.
pub struct Sorter {
    codes: [u8; CHUNK],
    slots: [u8; CHUNK],
    starts: [usize; CHUNK],
}

/// A range in pieces of some length.
pub fn pieces(range: Range<usize>, len: usize) -> impl Iterator<Item = Range<usize>> {
    range.clone().step_by(len).map(move |first| first..range.end.min(first.saturating_add(len)))
}

impl Mesh<'_> {
    /// The usual case: the elements are of one kind, and none is skipped. Only a chunk's offsets fit in `starts`.
    #[inline(always)]
    fn group_if_alike<'r>(&self, elements: Range<usize>, starts: &'r mut [usize]) -> Option<Group<'r>> {
        let (layout, first, len) = (&self.layout, elements.start, elements.len());
        let starts = match layout.offsets {
            None => Starts::Even { first: first.wrapping_mul(layout.element_stride), step: layout.element_stride, len },
            Some(offsets) => {
                let starts = starts.get_mut(..len)?;
                offsets.prefetch(first.wrapping_add(CHUNK), CHUNK);
                offsets.read_positions(first, layout.offset_base, starts)?;
                Starts::Listed(starts)
            }
        };
        let kind = match layout.kinds {
            Kinds::Uniform(kind) => kind,
            Kinds::Each(kinds) => {
                kinds.prefetch(elements.end, CHUNK);
                self.kind_of(kinds.common_value(first, len)?).ok()?
            }
        };
        Some(Group { kind: Ok(kind), first, slots: None, starts })
    }
}

impl Sorter {
    pub fn new() -> Self {
        Self { codes: [0; CHUNK], slots: [0; CHUNK], starts: [0; CHUNK] }
    }

    /// Gives each element its kind's number. This and the next keep their scratch off the stack of a visit.
    #[inline(never)]
    fn read_codes(&mut self, mesh: &Mesh, first: usize, len: usize) {
        let mut entries = [0; CHUNK];
        let codes = self.codes.part_mut(0, len);
        match mesh.layout.kinds {
            Kinds::Uniform(kind) => codes.fill(kind as u8),
            Kinds::Each(kinds) => {
                kinds.read(first, 0, entries.part_mut(0, len));
                for (code, &number) in codes.iter_mut().zip(&entries) {
                    *code = u8::try_from(number).unwrap_or(UNKNOWN);
                }
            }
        }
        if let Some(offsets) = mesh.layout.offsets {
            offsets.read(first, 0, entries.part_mut(0, len));
            for (code, &offset) in codes.iter_mut().zip(&entries) {
                *code = if offset < 0 { Kinds::SKIP } else { *code };
            }
        }
    }

    /// Lists the slots and starts of the elements with one code, and counts them.
    #[inline(never)]
    fn gather(&mut self, mesh: &Mesh, first: usize, len: usize, wanted: u8) -> usize {
        let mut entries = [0; CHUNK];
        let mut count = 0;
        if let Some(offsets) = mesh.layout.offsets {
            offsets.read(first, 0, entries.part_mut(0, len));
        }
        for (slot, (&code, &offset)) in self.codes.iter().zip(&entries).take(len).enumerate() {
            let start = match mesh.layout.offsets {
                Some(_) => mesh.start_of(offset),
                None => (first + slot).wrapping_mul(mesh.layout.element_stride),
            };
            // Always written and only sometimes kept, so that there is no branch to mispredict.
            (self.slots[count.min(CHUNK - 1)], self.starts[count.min(CHUNK - 1)]) = (slot as u8, start);
            count += usize::from(code == wanted);
        }
        count
    }

    /// A group is a chunk at most, unless it is all the elements.
    #[inline(never)]
    pub fn for_each_group(
        &mut self,
        mesh: &Mesh,
        elements: Range<usize>,
        visit: &mut dyn FnMut(Group) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut rest = elements;
        let mut len = rest.len();
        while !rest.is_empty() {
            let first = rest.start;
            len = len.min(rest.len());
            match mesh.group_if_alike(first..first + len, &mut self.starts) {
                Some(group) => visit(group)?,
                None if len > CHUNK => {
                    len = CHUNK;
                    continue;
                }
                None => self.for_each_kind(mesh, first, len, visit)?,
            }
            rest.start += len;
        }
        Ok(())
    }

    #[inline(always)]
    fn for_each_kind(
        &mut self,
        mesh: &Mesh,
        first: usize,
        len: usize,
        visit: &mut dyn FnMut(Group) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.read_codes(mesh, first, len);
        let mut seen = [false; 256];
        for slot in 0..len {
            let code = self.codes.at(slot);
            if !core::mem::replace(seen.at_mut(code.into()), true) {
                let count = self.gather(mesh, first, len, code).min(CHUNK);
                let (slots, starts) = (Some(&self.slots[..count]), Starts::Listed(&self.starts[..count]));
                visit(Group { kind: mesh.kind_of(code.into()), first, slots, starts })?;
            }
        }
        Ok(())
    }
}
