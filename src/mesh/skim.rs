//! The usual hex8 mesh is packed and plainly valid. Its check is so quick that sorting it into chunks would show.

use super::coarse::LOOKAHEAD;
use super::rounded::{Rows, Strip};
use super::view::{Kinds, Mesh};
use crate::element::{Blueprint, with_kind};
use crate::math::triples::Triples;
use crate::math::{Batch, Singles, Task, prefetch};
use crate::validity::coarse;
use crate::{Options, Verdict};
use core::marker::PhantomData;
use core::ops::Range;

const LONGEST: &[Verdict] = &[Verdict::Valid; 2048];

struct Skim<'a, K> {
    coordinates: Triples<'a>,
    numbers: &'a [i32],
    zero_band: f64,
    kind: PhantomData<K>,
}

impl<K: Blueprint> Skim<'_, K> {
    #[inline(always)]
    fn count<V: Singles>(&self) -> usize {
        let Self { coordinates, numbers, zero_band, .. } = *self;
        let (strip, mut count) = (Strip::of(numbers), 0);
        for numbers in numbers.chunks_exact(8 * V::WIDTH) {
            prefetch(numbers, LOOKAHEAD, numbers.len());
            match Rows::new::<V>(numbers, strip).load::<K, V>(coordinates) {
                Some(nodes) if coarse::plainly_valid::<K, V>(&nodes, zero_band) == V::ALL => count += V::WIDTH,
                _ => break,
            }
        }
        count
    }
}

impl<K: Blueprint> Task for Skim<'_, K> {
    type Output = usize;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> usize {
        if const { V::IS_SCALAR } { 0 } else { self.count::<V::Singles>() }
    }
}

impl Mesh<'_> {
    /// The verdicts of some valid elements at the start of the range, which may be none.
    pub(crate) fn skim(&self, range: Range<usize>, options: &Options) -> &'static [Verdict] {
        let layout = &self.layout;
        let range = range.start..range.end.min(range.start.saturating_add(LONGEST.len()));
        let count = match (layout.kinds, self.packed_rows(range, 8), layout.displacement) {
            (Kinds::Uniform(kind), Some(numbers), None) => with_kind!(kind, K => if const { K::IS_HEX8 } {
                let coordinates = layout.coordinates.triples(layout);
                options.simd.run(Skim::<K> { coordinates, numbers, zero_band: options.zero_band, kind: PhantomData })
            } else {
                0
            }),
            _ => 0,
        };
        &LONGEST[..count.min(LONGEST.len())]
    }
}
