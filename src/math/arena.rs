//! Arrays whose length is known only at run time, cut from a workspace.

use crate::Error;
use bytemuck::Pod;

/// What is left of a workspace.
pub struct Arena<'a>(pub &'a mut [f64]);

impl<'a> Arena<'a> {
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

    /// The same arena, for work after which it is free again.
    #[inline]
    pub fn lend(&mut self) -> Arena<'_> {
        Arena(self.0)
    }
}
