//! Loading interleaved points into lanes by number. Checking many numbers at once is what makes it fast.

use super::Batch;

/// How many numbers are checked at once.
pub const CAPACITY: usize = 256;

/// Points that can each be read as four doubles, the last of them unused, and a list of some of them.
pub struct Triples<'a> {
    values: &'a [f64],
    stride: u32,
    /// Invariant: for every number below it, `number * stride + 4` is at most `values.len()` and `i32::MAX`.
    count: u32,
    /// Invariant: if `is_listed`, four values can be read at every one of them.
    offsets: [u32; CAPACITY],
    is_listed: bool,
}

impl<'a> Triples<'a> {
    /// Covers the first `count` points, less any that lie too near the end of `values` or too far into it.
    #[inline(always)]
    pub fn new(values: &'a [f64], stride: usize, count: usize) -> Self {
        let last = values.len().min(i32::MAX as usize).checked_sub(4);
        let readable = last.and_then(|last| (last as u32).checked_div(stride.try_into().ok()?)).map_or(0, |n| n + 1);
        Self {
            values,
            stride: stride as u32,
            count: count.min(readable as usize) as u32,
            offsets: [0; CAPACITY],
            is_listed: false,
        }
    }

    /// Lists the points with these numbers, counting from `base`, if they are all covered.
    #[inline(always)]
    pub fn list(&mut self, numbers: &[u32], base: u32) {
        let (mut greatest, stride) = (0, self.stride);
        for (offset, number) in self.offsets.iter_mut().zip(numbers) {
            let number = number.wrapping_sub(base);
            (*offset, greatest) = (number.wrapping_mul(stride), number.max(greatest));
        }
        self.is_listed = greatest < self.count;
        if !self.is_listed {
            self.offsets.fill(0);
        }
    }

    #[inline(always)]
    pub fn is_listed(&self) -> bool {
        self.is_listed
    }

    /// The listed points at `first`, `first + step` and so on, one a lane.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn load<V: Batch>(&self, first: usize, step: usize) -> [V; 3] {
        let Some(offsets) = self.offsets.get(first..=first + step * (V::WIDTH - 1)).filter(|_| self.is_listed) else {
            return [V::constant(0.0); 3];
        };
        V::transpose(
            #[inline(always)]
            |lane| {
                let offset = offsets.get(lane * step).copied().unwrap_or(0);
                // SAFETY: an offset is zero, or was checked by `list`. Once listed, `count` is not zero, so zero is safe.
                unsafe { &*self.values.as_ptr().add(offset as usize).cast() }
            },
        )
    }
}
