//! Indexing slices without a panic.

/// An index past the end is a bug: a debug build asserts, and any other reads zero and writes nothing.
pub trait Slice<V> {
    fn part(&self, start: usize, len: usize) -> &[V];
    fn part_mut(&mut self, start: usize, len: usize) -> &mut [V];
    fn read(&self, index: usize) -> V
    where
        V: Copy + Default;
    fn write(&mut self, index: usize, value: V);
    fn update(&mut self, index: usize, change: impl FnOnce(V) -> V)
    where
        V: Copy;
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

    #[inline(always)]
    fn read(&self, index: usize) -> V
    where
        V: Copy + Default,
    {
        debug_assert!(index < self.len());
        if index < self.len() { self[index] } else { V::default() }
    }

    #[inline(always)]
    fn write(&mut self, index: usize, value: V) {
        debug_assert!(index < self.len());
        if index < self.len() {
            self[index] = value;
        }
    }

    #[inline(always)]
    fn update(&mut self, index: usize, change: impl FnOnce(V) -> V)
    where
        V: Copy,
    {
        debug_assert!(index < self.len());
        if index < self.len() {
            self[index] = change(self[index]);
        }
    }
}

/// Copies as many items as both have.
#[inline(always)]
pub fn copy<V: Copy>(to: &mut [V], from: &[V]) {
    to.iter_mut().zip(from).for_each(|(to, &from)| *to = from);
}
