//! Arrays whose length is known only at run time, cut from a workspace.

use crate::Error;
use bytemuck::Pod;

/// What is left of a workspace.
pub struct Arena<'a>(pub &'a mut [f64]);

impl<'a> Arena<'a> {
    /// What a kind that takes no workspace has.
    pub fn none() -> Self {
        Self(&mut [])
    }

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
        let (taken, rest) = split.ok_or(Error::BufferTooSmall)?;
        self.0 = rest;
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

    /// Like `take`, but from an array of the caller's own if that is long enough.
    #[inline(always)]
    pub fn take_or<'v, V: Pod>(&mut self, count: usize, own: &'v mut [V]) -> Result<&'v mut [V], Error>
    where
        'a: 'v,
    {
        match own.get_mut(..count) {
            Some(items) => Ok(items),
            None => self.take(count),
        }
    }

    /// Lends the arena, or if it is [`none`](Self::none) one on the stack. Out of line, so that only this call pays for
    /// that.
    #[inline(never)]
    pub fn or_stack<const DOUBLES: usize, R>(self, work: impl FnOnce(Arena) -> R) -> R {
        let mut on_stack;
        work(Arena(if self.0.is_empty() {
            on_stack = [0.0; DOUBLES];
            &mut on_stack
        } else {
            self.0
        }))
    }

    /// The same arena, for work after which it is free again.
    #[inline]
    pub fn lend(&mut self) -> Arena<'_> {
        Arena(self.0)
    }
}
