//! Arrays whose length is known only at run time: cutting them from a workspace, and indexing them without a panic.

use crate::Error;
use bytemuck::Pod;

/// What is left of a workspace.
pub struct Room<'a>(pub &'a mut [f64]);

impl<'a> Room<'a> {
    /// The bytes, of any alignment, that hold this many doubles.
    pub const fn bytes(doubles: usize) -> usize {
        doubles.saturating_add(1).saturating_mul(size_of::<f64>())
    }

    pub fn in_bytes(bytes: &'a mut [u8]) -> Self {
        Self(bytemuck::pod_align_to_mut(bytes).1)
    }

    /// The doubles that `count` items take.
    pub const fn doubles<V>(count: usize) -> usize {
        count.saturating_mul(size_of::<V>()).div_ceil(size_of::<f64>())
    }

    /// Cuts off `count` items, whose contents are arbitrary.
    #[inline]
    pub fn take<V: Pod>(&mut self, count: usize) -> Result<&'a mut [V], Error> {
        let split = core::mem::take(&mut self.0).split_at_mut_checked(Self::doubles::<V>(count));
        let taken;
        (taken, self.0) = split.ok_or(Error::BufferTooSmall)?;
        let bytes = bytemuck::try_cast_slice_mut::<f64, u8>(taken).unwrap_or_default();
        let items = bytes.get_mut(..count.wrapping_mul(size_of::<V>())).map(bytemuck::try_cast_slice_mut);
        items.and_then(Result::ok).ok_or(Error::BufferTooSmall)
    }

    #[inline]
    pub fn zeroed<V: Pod>(&mut self, count: usize) -> Result<&'a mut [V], Error> {
        let items = self.take(count)?;
        items.fill(V::zeroed());
        Ok(items)
    }

    /// The same room, for work after which it is free again.
    #[inline]
    pub fn lend(&mut self) -> Room<'_> {
        Room(self.0)
    }
}

/// An index past the end is a bug, which the tests' builds catch. Elsewhere it reads zero and writes nothing.
pub trait Slice<V> {
    fn part(&self, start: usize, len: usize) -> &[V];
    fn part_mut(&mut self, start: usize, len: usize) -> &mut [V];

    #[inline(always)]
    fn read(&self, index: usize) -> V
    where
        V: Copy + Default,
    {
        self.part(index, 1).first().copied().unwrap_or_default()
    }

    #[inline(always)]
    fn write(&mut self, index: usize, value: V) {
        if let Some(slot) = self.part_mut(index, 1).first_mut() {
            *slot = value;
        }
    }

    #[inline(always)]
    fn update(&mut self, index: usize, change: impl FnOnce(V) -> V)
    where
        V: Copy,
    {
        if let Some(slot) = self.part_mut(index, 1).first_mut() {
            *slot = change(*slot);
        }
    }
}

impl<V> Slice<V> for [V] {
    #[inline(always)]
    fn part(&self, start: usize, len: usize) -> &[V] {
        debug_assert!(start + len <= self.len());
        self.get(start..).and_then(|rest| rest.get(..len)).unwrap_or_default()
    }

    #[inline(always)]
    fn part_mut(&mut self, start: usize, len: usize) -> &mut [V] {
        debug_assert!(start + len <= self.len());
        self.get_mut(start..).and_then(|rest| rest.get_mut(..len)).unwrap_or_default()
    }
}

/// Copies as many items as both have.
#[inline(always)]
pub fn copy<V: Copy>(to: &mut [V], from: &[V]) {
    to.iter_mut().zip(from).for_each(|(to, &from)| *to = from);
}
