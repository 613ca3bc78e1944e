//! Rows of node numbers that are checked once, and then read without checks.
#![allow(unsafe_code)]

use super::dispatch::prefetch;

/// What gives the node numbers of the elements: an array of them, or [`Consecutive`].
pub trait Connectivity: Copy {
    /// The numbers from some place on.
    type Row: Copy;
    /// Whether the numbers are stored, and so count from a base.
    const IS_LISTED: bool;
    /// Whether two numbers share a load. Loads are what a sum waits for.
    const IS_NARROW: bool;

    /// Four rows of one length, if each of their numbers less `base` is under `count`. It may say no of a negative base,
    /// and of numbers near the end of the type's range.
    fn rows(self, starts: [usize; 4], len: usize, base: i64, count: usize) -> Option<[Self::Row; 4]>;
    /// What is left of a row after so many numbers.
    fn after(row: Self::Row, len: usize) -> Self::Row;
    /// Asks for the start of some rows, which need not exist.
    fn prefetch(self, starts: &[usize; 4], len: usize);

    /// # Safety
    /// The position lies in the row, and what gave that is still borrowed.
    unsafe fn number(row: Self::Row, position: usize) -> usize;

    /// The numbers at twice the index, and after that.
    ///
    /// # Safety
    /// As for [`number`](Self::number), of both.
    unsafe fn pair(row: Self::Row, index: usize) -> [usize; 2];
}

/// A processor finds the rest of a longer row by itself.
const MOST_PREFETCHED: usize = 64;

macro_rules! listed {
    ($($signed:ty, $unsigned:ty, $width:literal);*) => {$(
        impl Connectivity for &[$signed] {
            type Row = *const $signed;
            const IS_LISTED: bool = true;
            const IS_NARROW: bool = <$signed>::BITS == 32 && cfg!(target_endian = "little");

            #[inline(always)]
            fn rows(self, starts: [usize; 4], len: usize, base: i64, count: usize) -> Option<[Self::Row; 4]> {
                let last_start = self.len().checked_sub(len)?;
                let mut rows = [&self[..0]; 4];
                for (row, start) in rows.iter_mut().zip(starts) {
                    (start <= last_start).then_some(())?;
                    *row = self.get(start..start + len)?;
                }
                let offset = |number: $signed| number.wrapping_sub(base as $signed) as $unsigned;
                let limit = count.min(<$signed>::MAX as usize - 1) as $unsigned;
                let are_in_range = if let Some(last) = len.checked_sub($width) {
                    let mut greatest = [0; $width];
                    // The last run overlaps the one before.
                    for start in (0..len).step_by($width) {
                        // Keeps the optimiser from vectorising across the runs.
                        core::hint::black_box(());
                        for row in rows {
                            // SAFETY: the rows have one length, and a run starts at `last` at the latest.
                            let run = unsafe { row.as_ptr().add(start.min(last)).cast::<[$signed; $width]>().read() };
                            greatest.iter_mut().zip(run).for_each(|(most, number)| *most = offset(number).max(*most));
                        }
                    }
                    greatest.iter().fold(true, |all, &most| all & (most < limit))
                } else {
                    rows.iter().all(|row| row.iter().all(|&number| offset(number) < limit))
                };
                (are_in_range && matches!(base, 0 | 1)).then_some(each!(@ k, rows[k].as_ptr(), 0 1 2 3))
            }

            #[inline(always)]
            fn after(row: Self::Row, len: usize) -> Self::Row {
                row.wrapping_add(len)
            }

            #[inline(always)]
            fn prefetch(self, starts: &[usize; 4], len: usize) {
                let last = len.saturating_sub(1).min(MOST_PREFETCHED);
                let ask = |at: usize| starts.iter().for_each(|start| prefetch(self, start.wrapping_add(at), 1));
                (0..last).step_by(64 / size_of::<$signed>()).for_each(ask);
                ask(last);
            }

            #[inline(always)]
            unsafe fn number(row: Self::Row, position: usize) -> usize {
                unsafe { row.add(position).read() as usize }
            }

            #[inline(always)]
            unsafe fn pair(row: Self::Row, index: usize) -> [usize; 2] {
                if !Self::IS_NARROW {
                    return unsafe { [Self::number(row, 2 * index), Self::number(row, 2 * index + 1)] };
                }
                // No number of a row is negative.
                let both = unsafe { row.cast::<u64>().add(index).read_unaligned() };
                [both as u32 as usize, (both >> 32) as usize]
            }
        }
    )*};
}

listed!(i32, u32, 8; i64, u64, 4);

/// The numbers of a mesh that lists none, where each is its own place.
#[derive(Clone, Copy)]
pub struct Consecutive;

impl Connectivity for Consecutive {
    type Row = usize;
    const IS_LISTED: bool = false;
    const IS_NARROW: bool = false;

    #[inline(always)]
    fn rows(self, starts: [usize; 4], len: usize, base: i64, count: usize) -> Option<[usize; 4]> {
        let last = count.checked_sub(len)?;
        (base == 0 && starts.iter().all(|&start| start <= last)).then_some(starts)
    }

    #[inline(always)]
    fn after(row: usize, len: usize) -> usize {
        row + len
    }

    #[inline(always)]
    fn prefetch(self, _: &[usize; 4], _: usize) {}

    #[inline(always)]
    unsafe fn number(row: usize, position: usize) -> usize {
        row + position
    }

    #[inline(always)]
    unsafe fn pair(row: usize, index: usize) -> [usize; 2] {
        [row + 2 * index, row + 2 * index + 1]
    }
}
