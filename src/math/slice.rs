//! Indexing slices without a panic.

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
