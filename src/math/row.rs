//! Fixed arrays whose length depends on the kind, and loops over tables known at compile time.

/// An array, indexed without a panic: an index past the end means the last item.
pub trait Row<V: Copy>: Copy + AsRef<[V]> + AsMut<[V]> {
    const LEN: usize;

    fn filled(value: V) -> Self;
    fn view(values: &[V]) -> Option<&Self>;

    #[inline(always)]
    fn at(&self, index: usize) -> V {
        self.as_ref()[index.min(Self::LEN - 1)]
    }

    #[inline(always)]
    fn at_mut(&mut self, index: usize) -> &mut V {
        &mut self.as_mut()[index.min(Self::LEN - 1)]
    }
}

impl<V: Copy, const N: usize> Row<V> for [V; N] {
    const LEN: usize = N;

    #[inline(always)]
    fn filled(value: V) -> Self {
        [value; N]
    }

    #[inline(always)]
    fn view(values: &[V]) -> Option<&Self> {
        values.first_chunk()
    }
}

/// A list that a `const fn` can grow. Overfilling it fails the build.
#[derive(Clone, Copy)]
pub struct List<V, const CAPACITY: usize> {
    pub items: [V; CAPACITY],
    pub len: usize,
}

impl<V: Copy, const CAPACITY: usize> List<V, CAPACITY> {
    pub const fn new(filler: V) -> Self {
        Self { items: [filler; CAPACITY], len: 0 }
    }

    pub const fn push(&mut self, item: V) {
        self.items[self.len] = item;
        self.len += 1;
    }

    #[cfg(not(target_pointer_width = "64"))]
    pub const fn head<const LEN: usize>(&self) -> [V; LEN] {
        let (mut head, mut index) = ([self.items[0]; LEN], 0);
        while index < LEN && index < self.len {
            head[index] = self.items[index];
            index += 1;
        }
        head
    }
}

/// An item of a constant list. A small processor reads a short list from a copy, so that its spare room takes no flash.
macro_rules! entry {
    ($list:expr, $index:expr) => {{
        #[cfg(target_pointer_width = "64")]
        let item = $list.items.at($index);
        #[cfg(not(target_pointer_width = "64"))]
        let item = if const { $list.len <= 4 } {
            (&const { $list.head::<4>() }).at($index)
        } else if const { $list.len <= 27 } {
            (&const { $list.head::<27>() }).at($index)
        } else {
            $list.items.at($index)
        };
        item
    }};
}

/// `for index in 0..len`, written out when the constant `len` is short, so that tables fold into the code. A small
/// processor would rather have the flash.
macro_rules! unroll {
    ($index:ident < $len:expr => $body:block) => {
        if const { $len <= 40 && usize::BITS == 64 } {
            $crate::math::unroll!(@each $index $len, $body 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27
                28 29 30 31 32 33 34 35 36 37 38 39);
        } else {
            let mut $index: usize = 0;
            while $index < const { $len } {
                $body
                $index += 1;
            }
        }
    };
    (@each $index:ident $len:expr, $body:block $($n:literal)*) => {
        $(if const { $n < $len } {
            let $index: usize = $n;
            $body
        })*
    };
}

/// Combines some items in four running results, which do not wait on one another. Combining an item twice must do no
/// harm.
macro_rules! fold_in_fours {
    ($index:ident < $len:expr => $item:expr, $combine:expr) => {{
        let ($index, combine) = (0, $combine);
        let mut results = [$item; 4];
        $crate::math::unroll!($index < $len => {
            results[$index % 4] = if $index < 4 { $item } else { combine(results[$index % 4], $item) };
        });
        combine(combine(results[0], results[1]), combine(results[2], results[3]))
    }};
}

pub(crate) use {entry, fold_in_fours, unroll};
