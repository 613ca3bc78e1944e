//! Views of the caller's arrays of numbers, whatever their type and stride.

use crate::math::lanes::dispatch::prefetch_at;
use crate::math::lanes::points::Strided;
use crate::math::vector::Vector;
use crate::math::{Float, Real, prefetch};

/// An array of whole numbers: node numbers, offsets or kinds.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Integers<'a> {
    /// Bytes, as VTK keeps cell types.
    U8(&'a [u8]),
    /// Signed, 32 bits.
    I32(&'a [i32]),
    /// Unsigned, 32 bits.
    U32(&'a [u32]),
    /// Signed, 64 bits.
    I64(&'a [i64]),
}

macro_rules! with_integers {
    ($integers:expr, $values:ident => $body:expr) => {
        match $integers {
            Integers::I32($values) => $body,
            Integers::I64($values) => $body,
            Integers::U32($values) => $body,
            Integers::U8($values) => $body,
        }
    };
}

macro_rules! integers_from {
    ($($variant:ident $integer:ty),*) => {
        $(impl<'a> From<&'a [$integer]> for Integers<'a> {
            fn from(values: &'a [$integer]) -> Self {
                Self::$variant(values)
            }
        })*
    };
}

integers_from!(U8 u8, I32 i32, U32 u32, I64 i64);

#[inline(always)]
fn widen<I: Copy + Into<i64>>(values: &[I], start: usize, base: i64, out: &mut [i64]) -> Option<()> {
    let values = values.get(start..)?.get(..out.len())?;
    for (out, &value) in out.iter_mut().zip(values) {
        *out = value.into().wrapping_sub(base);
    }
    Some(())
}

impl Integers<'_> {
    /// With unsigned numbers of 32 bits taken as signed, which leaves those under 2^31 as they are.
    #[inline(always)]
    pub(crate) fn signed(self) -> Self {
        if let Self::U32(values) = self {
            Self::I32(bytemuck::try_cast_slice(values).unwrap_or_default())
        } else {
            self
        }
    }

    pub(crate) fn len(&self) -> usize {
        with_integers!(self, values => values.len())
    }

    /// Fills `out` from position `start`, less `base`, or returns `None` if the array ends first.
    #[inline(always)]
    pub(crate) fn read(&self, start: usize, base: i64, out: &mut [i64]) -> Option<()> {
        with_integers!(self, values => widen(values, start, base, out))
    }

    /// Like `read`, but also `None` if any is no position in an array. It may give up on the least usual types and bases.
    #[inline(always)]
    pub(crate) fn read_positions(&self, start: usize, base: i64, out: &mut [usize]) -> Option<()> {
        // In the entries' own width, of which more fit a register.
        macro_rules! read {
            ($values:ident, $signed:ty, $unsigned:ty) => {{
                let base = <$signed>::try_from(base).ok()?;
                let (values, mut bits) = ($values.get(start..)?.get(..out.len())?, base);
                for (out, &value) in out.iter_mut().zip(values) {
                    let position = value.wrapping_sub(base);
                    (*out, bits) = (position as $unsigned as usize, bits | position | value);
                }
                usize::try_from(bits).ok().map(drop)
            }};
        }
        match self.signed() {
            Self::I32(values) => read!(values, i32, u32),
            Self::I64(values) => read!(values, i64, u64),
            _ => None,
        }
    }

    #[allow(clippy::useless_conversion, reason = "it serves four types")]
    /// Fills `out` with the entries at `start` plus each position, less `base`. Returns `None` unless each is under
    /// `limit`.
    #[inline(always)]
    pub(crate) fn pick<P: Copy + Into<usize>>(
        &self,
        start: usize,
        positions: &[P],
        base: i64,
        limit: usize,
        out: &mut [usize],
    ) -> Option<()> {
        with_integers!(self, values => {
            let values = values.get(start..)?;
            for (out, &position) in out.iter_mut().zip(positions) {
                let number = Into::<i64>::into(*values.get(position.into())?).wrapping_sub(base) as u64;
                *out = (number < limit as u64).then_some(number as usize)?;
            }
        });
        Some(())
    }

    /// The union of the flags at the numbers of a row, less `base`. What is out of range has none.
    #[allow(clippy::useless_conversion, reason = "it serves four types")]
    #[inline(always)]
    pub(crate) fn union_of_flags(&self, start: usize, len: usize, base: i64, flags: &[u8]) -> u8 {
        with_integers!(self, values => {
            let row = values.get(start..).and_then(|rest| rest.get(..len)).unwrap_or_default();
            row.iter().fold(0, |union, &number| union | flags.get(i64::from(number).wrapping_sub(base) as usize).copied().unwrap_or(0))
        })
    }

    /// The value that `count` entries from `start` on all have.
    #[inline(always)]
    pub(crate) fn common_value(&self, start: usize, count: usize) -> Option<i64> {
        with_integers!(self, values => {
            let (first, rest) = values.get(start..)?.get(..count)?.split_first()?;
            (rest.iter().fold(0, |differences, value| differences | value ^ first) == 0).then_some(())?;
        });
        self.get(start)
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, start: usize, count: usize) {
        match self {
            Self::I32(values) => prefetch(values, start, count),
            Self::I64(values) => prefetch(values, start, count),
            _ => {}
        }
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> Option<i64> {
        let mut value = [0];
        self.read(index, 0, &mut value).map(|()| value[0])
    }
}

/// A vector at each node, in f32 or f64: coordinates, a displacement or a motion.
#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    /// Each component, from its value at node 0. Only the arrays of one type are not empty.
    singles: [&'a [f32]; 3],
    doubles: [&'a [f64]; 3],
    stride: usize,
    interleaved: bool,
}

impl<'a> Field<'a> {
    /// Component c of node n is `values[n * stride + c]`.
    pub fn interleaved<T: Real>(values: &'a [T], stride: usize) -> Self {
        Self { interleaved: true, ..Self::separate(each!(c => values.get(c..).unwrap_or(&[])), stride) }
    }

    /// Component c of node n is `axes[c][n * stride]`. A plane mesh leaves the third empty.
    pub fn separate<T: Real>(axes: [&'a [T]; 3], stride: usize) -> Self {
        let axes = axes.map(T::by_width);
        Self { singles: axes.map(|axis| axis.0), doubles: axes.map(|axis| axis.1), stride, interleaved: false }
    }

    /// A value as the field's type would store it.
    pub(crate) fn rounded(&self, value: f64) -> f64 {
        if self.is_single() { f64::from(value as f32) } else { value }
    }

    pub(crate) fn is_single(&self) -> bool {
        !self.singles[0].is_empty()
    }

    /// Whether it holds `dimension` separate components for each of `nodes` nodes.
    pub(crate) fn covers(&self, nodes: usize, dimension: usize) -> bool {
        let Some(last) = nodes.checked_sub(1) else { return true };
        let mut lengths =
            self.singles.iter().zip(&self.doubles).map(|(singles, doubles)| singles.len() + doubles.len());
        self.stride >= if self.interleaved { dimension } else { 1 }
            && last.checked_mul(self.stride).is_some_and(|end| lengths.by_ref().take(dimension).all(|len| end < len))
    }

    /// Updates each entry of `out` from the vector at its node, which the field must cover.
    #[inline(always)]
    pub(crate) fn read(
        &self,
        nodes: &[usize],
        dimension: usize,
        out: &mut [Vector<f64>],
        update: impl Fn(Vector<f64>, Vector<f64>) -> Vector<f64>,
    ) {
        macro_rules! read_from {
            ($axes:expr) => {{
                let [x, y, z] = $axes;
                let z = if dimension == 3 { z } else { &[] };
                for (out, node) in out.iter_mut().zip(nodes) {
                    let index = node.wrapping_mul(self.stride);
                    *out = update(*out, [x, y, z].map(|axis| axis.get(index).map_or(0.0, |value| value.widen())));
                }
            }};
        }
        if self.is_single() {
            read_from!(self.singles)
        } else if self.interleaved && dimension == 3 {
            for (out, node) in out.iter_mut().zip(nodes) {
                let vector = self.doubles[0].get(node.wrapping_mul(self.stride)..).and_then(<[f64]>::first_chunk);
                *out = update(*out, vector.copied().unwrap_or_default());
            }
        } else {
            read_from!(self.doubles)
        }
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, node: usize) {
        let index = node.wrapping_mul(self.stride);
        let ask = |axis: usize| match self.singles[0] {
            [] => prefetch(self.doubles[axis], index, 1),
            _ => prefetch(self.singles[axis], index, 1),
        };
        ask(0);
        // An interleaved y shares its cache line with x or z.
        if !self.interleaved {
            ask(1);
        }
        ask(2);
    }

    /// The same for some nodes, numbered from `base`.
    #[inline(always)]
    pub(crate) fn prefetch_each<I: Copy + Into<i64>>(&self, numbers: &[I], base: i64) {
        let nodes = numbers.iter().map(|&number| number.into().wrapping_sub(base) as usize);
        match self.packed_points::<3>() {
            Some(points @ [_, ..]) => {
                nodes.for_each(|node| prefetch_at(points.as_ptr().wrapping_add(node).wrapping_byte_add(8), true))
            }
            _ => nodes.for_each(|node| self.prefetch(node)),
        }
    }

    pub(crate) fn stride(&self) -> usize {
        self.stride
    }

    /// Its values as points, if they are interleaved doubles with no gaps.
    #[inline(always)]
    pub(crate) fn packed_points<const DIMENSION: usize>(&self) -> Option<&'a [[f64; DIMENSION]]> {
        (self.interleaved && self.stride == DIMENSION).then_some(self.doubles[0].as_chunks().0)
    }

    /// Its arrays, which are empty unless it is of doubles. A plane mesh's y stands in for its z.
    #[inline(always)]
    pub(crate) fn doubles(&self, dimension: usize) -> [&'a [f64]; 3] {
        let [x, y, z] = self.doubles;
        [x, y, if dimension < 3 { y } else { z }]
    }

    /// The field's arrays, which are empty unless it has this type.
    #[inline(never)]
    pub(crate) fn strided<T: Float>(&self, dimension: usize) -> Strided<'a, T> {
        let [x, y, z] = each!(c => T::of_width(self.singles[c], self.doubles[c]));
        // A plane mesh has no z to read.
        Strided {
            axes: [x, y, if dimension < 3 { y } else { z }],
            stride: self.stride,
            is_interleaved: self.interleaved,
        }
    }
}
