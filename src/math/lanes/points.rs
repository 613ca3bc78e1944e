//! Reading points by index without a bounds check each. Checking many indices at once is what makes it fast.
#![allow(unsafe_code)]

use crate::math::Float;

/// Points whose components lie `stride` values apart, in one array if `INTERLEAVED` and else in three.
#[derive(Clone, Copy)]
pub struct Strided<'a, T, const INTERLEAVED: bool> {
    axes: [&'a [T]; 3],
    stride: usize,
}

/// Indices, and a bound on them.
#[derive(Clone, Copy)]
pub struct Indices<'a> {
    /// Invariant: none exceeds `greatest`.
    values: &'a [u32],
    greatest: u32,
}

impl<'a> Indices<'a> {
    #[inline(always)]
    pub fn new(values: &'a [u32]) -> Self {
        Self { values, greatest: values.iter().fold(0, |greatest, &index| greatest.max(index)) }
    }

    #[inline(always)]
    pub fn greatest(&self) -> usize {
        self.greatest as usize
    }

    /// `count` of them, `pitch` apart from `first` on.
    #[inline(always)]
    pub fn column(self, first: usize, pitch: usize, count: usize) -> Option<Column<'a>> {
        let last = pitch.checked_mul(count.checked_sub(1)?)?.checked_add(first)?;
        Some(Column { values: self.values.get(first..=last)?, pitch, count, greatest: self.greatest })
    }
}

/// An index for each lane.
#[derive(Clone, Copy)]
pub struct Column<'a> {
    /// Invariant: it holds position `pitch * (count - 1)`, and no value exceeds `greatest`.
    values: &'a [u32],
    pitch: usize,
    count: usize,
    greatest: u32,
}

/// Some points, all of which can be read.
#[derive(Clone, Copy)]
pub struct Covered<'a, T, const INTERLEAVED: bool>(Strided<'a, T, INTERLEAVED>, Column<'a>);

impl<'a, T: Float, const INTERLEAVED: bool> Strided<'a, T, INTERLEAVED> {
    #[inline(always)]
    pub fn new(axes: [&'a [T]; 3], stride: usize) -> Self {
        Self { axes, stride }
    }

    /// `None` if a point lies too near the end: an interleaved one is read as four values.
    #[inline(always)]
    pub fn cover(self, column: Column<'a>) -> Option<Covered<'a, T, INTERLEAVED>> {
        let [x, y, z] = self.axes;
        let last = (column.greatest as usize).checked_mul(self.stride)?;
        let readable = if INTERLEAVED { x.len().saturating_sub(3) } else { x.len().min(y.len()).min(z.len()) };
        (last < readable).then_some(Covered(self, column))
    }
}

impl<T: Float, const INTERLEAVED: bool> Covered<'_, T, INTERLEAVED> {
    /// A lane's point, and a fourth value that means nothing.
    #[inline(always)]
    pub fn point(&self, lane: usize) -> [f64; 4] {
        let Self(Strided { axes: [x, y, z], stride }, Column { values, pitch, count, .. }) = *self;
        // SAFETY: the column's invariant covers the index, and `cover` the values at it.
        unsafe {
            let offset = *values.get_unchecked(pitch * lane.min(count - 1)) as usize * stride;
            if INTERLEAVED {
                let [a, b, c, d] = *x.as_ptr().add(offset).cast::<[T; 4]>();
                [a.widen(), b.widen(), c.widen(), d.widen()]
            } else {
                [x.get_unchecked(offset).widen(), y.get_unchecked(offset).widen(), z.get_unchecked(offset).widen(), 0.0]
            }
        }
    }
}
