//! Fixed arrays whose length depends on the kind, and loops over tables known at compile time.

/// An array, indexed without a panic. An index past the end is a bug: a debug build asserts, and any other takes the last
/// item.
pub trait Row<V: Copy>: Copy + AsRef<[V]> + AsMut<[V]> {
    const LEN: usize;

    fn filled(value: V) -> Self;
    fn view(values: &[V]) -> Option<&Self>;

    #[inline(always)]
    fn at(&self, index: usize) -> V {
        debug_assert!(index < Self::LEN);
        self.as_ref()[index.min(Self::LEN - 1)]
    }

    #[inline(always)]
    fn at_mut(&mut self, index: usize) -> &mut V {
        debug_assert!(index < Self::LEN);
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

    /// The first items, or all of them and copies of the first.
    pub const fn head<const LEN: usize>(&self) -> [V; LEN] {
        let mut head = [self.items[0]; LEN];
        let mut index = 0;
        while index < LEN && index < self.len {
            head[index] = self.items[index];
            index += 1;
        }
        head
    }
}

/// The items of a constant [`List`], as a slice of a copy that has little spare capacity. A slice of the list itself would
/// bring all of it into the program.
macro_rules! trimmed {
    ($list:expr) => {
        $crate::math::trimmed!($list, 4 10 20 40 64 96 128 176)
    };
    ($list:expr, $($capacity:literal)*) => {
        $(if $list.len <= $capacity { const { $list.head::<$capacity>() }.split_at($list.len).0 } else)* {
            const { $list.items }.split_at($list.len).0
        }
    };
}

/// `for index in start..end`, for a `const fn`.
macro_rules! count {
    ($index:ident in $start:expr, $end:expr => $body:expr) => {{
        let mut $index = $start;
        let end = $end;
        while $index < end {
            $body;
            $index += 1;
        }
    }};
}

/// `for index in 0..len`, written out when the constant `len` is short, so that tables fold into the code. A small
/// processor would rather have the flash.
macro_rules! unroll {
    // Every copy is type-checked, used or not, so a literal length gets fewer.
    ($index:ident < $len:literal => $body:block) => {
        const { assert!($len <= 12, "give a longer length as a named constant") };
        $crate::math::unroll!(@within 12, $index $len, $body 0 1 2 3 4 5 6 7 8 9 10 11)
    };
    ($index:ident < $len:expr => $body:block) => {
        $crate::math::unroll!(@within 40, $index $len, $body 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24
            25 26 27 28 29 30 31 32 33 34 35 36 37 38 39)
    };
    (@within $most:literal, $index:ident $len:expr, $body:block $($n:literal)*) => {
        if const { $len <= $most && usize::BITS == 64 } {
            $(if const { $n < $len } {
                let $index: usize = $n;
                $body
            })*
        } else {
            let mut $index: usize = 0;
            while $index < const { $len } {
                $body
                $index += 1;
            }
        }
    };
}

/// Combines some items in four running results, which do not wait on one another. Combining an item twice must do no
/// harm.
macro_rules! fold_in_fours {
    ($index:ident < $len:expr => $item:expr, $combine:expr) => {{
        let $index = 0;
        let combine = $combine;
        let mut results = [$item; 4];
        $crate::math::unroll!($index < $len => {
            results[$index % 4] = if $index < 4 { $item } else { combine(results[$index % 4], $item) };
        });
        combine(combine(results[0], results[1]), combine(results[2], results[3]))
    }};
}

pub(crate) use {count, fold_in_fours, trimmed, unroll};
