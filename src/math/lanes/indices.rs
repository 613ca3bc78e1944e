//! Lists of indices that carry their own bound, so that a gather can check them all at once.
#![allow(unsafe_code)]

use crate::math::Arena;
use core::mem::MaybeUninit;

/// How many indices of one lane lie side by side: for an element whose nodes fit the first, and for any other.
pub const SHORT: usize = 8;
pub const LONG: usize = 16;

/// How many indices some lanes take.
pub const fn listing_len(nodes: usize, lanes: usize) -> usize {
    lanes.saturating_mul(if nodes > SHORT { nodes.next_multiple_of(LONG) } else { SHORT })
}

/// Room for indices. Clearing it would cost a twentieth of a mesh check.
pub type Listing = [MaybeUninit<u32>];

/// A listing on the stack, in whole cache lines.
#[repr(align(64))]
pub struct StackListing<const LEN: usize>(pub [MaybeUninit<u32>; LEN]);

impl<const LEN: usize> StackListing<LEN> {
    #[inline(always)]
    pub fn new() -> Self {
        Self([MaybeUninit::uninit(); LEN])
    }
}

/// Indices, and a bound on them.
#[derive(Clone, Copy)]
pub struct Indices<'a> {
    /// Invariant: none exceeds `greatest`.
    values: &'a [u32],
    greatest: u32,
}

/// Places in a row of indices. Invariant: each is under their number.
#[derive(Clone, Copy)]
pub struct Positions<'a>(&'a [u16]);

impl<'a> Positions<'a> {
    /// There are none unless all are in range.
    pub fn new(values: &'a [u16]) -> Self {
        Self(if usize::from(values.iter().copied().fold(0, u16::max)) < values.len() { values } else { &[] })
    }

    /// Itself if it has this length, which the code that follows then knows.
    #[inline(always)]
    pub fn of_len(self, len: usize) -> Option<Self> {
        (self.0.len() == len).then_some(Self(self.0.get(..len)?))
    }

    pub fn values(self) -> &'a [u16] {
        self.0
    }
}

impl<'a> Indices<'a> {
    /// Takes room from an arena.
    pub fn room(arena: &mut Arena<'a>, len: usize) -> Option<&'a mut Listing> {
        let values = arena.take::<u32>(len).ok()?;
        // SAFETY: only `write` uses a listing, and it leaves nothing uninitialised.
        Some(unsafe { core::slice::from_raw_parts_mut(values.as_mut_ptr().cast(), values.len()) })
    }

    /// Writes rows of numbers times a factor, in slabs of `N`. A row that has too few slabs repeats its last. Returns
    /// `None` unless each number is there, and under `limit`.
    #[inline(always)]
    pub fn write<const N: usize, Slabs: Iterator<Item = Option<[u32; N]>>>(
        out: &'a mut Listing,
        row_len: usize,
        [factor, limit]: [u32; 2],
        row: impl Fn(usize) -> Option<Slabs>,
    ) -> Option<Self> {
        let out = out.as_chunks_mut::<N>().0;
        let mut greatest = [0; N];
        for (k, out) in out.chunks_mut(row_len.max(1)).enumerate() {
            let mut written = 0;
            for (out, numbers) in out.iter_mut().zip(row(k)?) {
                // Keeps the optimiser from vectorising across the slabs, with gathers.
                core::hint::black_box(());
                let numbers = numbers?;
                for j in 0..N {
                    out[j].write(numbers[j].wrapping_mul(factor));
                    greatest[j] = greatest[j].max(numbers[j]);
                }
                written += 1;
            }
            let (own, spare) = out.split_at_mut_checked(written)?;
            spare.fill(*own.last()?);
        }
        let greatest = Some(greatest.into_iter().fold(0, u32::max)).filter(|&greatest| greatest < limit)?;
        // SAFETY: every slab has been written.
        let values = unsafe { core::slice::from_raw_parts(out.as_ptr().cast(), N * out.len()) };
        Some(Self { values, greatest: greatest.checked_mul(factor)? })
    }

    pub fn values(self) -> &'a [u32] {
        self.values
    }

    pub fn greatest(self) -> u32 {
        self.greatest
    }
}
