//! Verdicts for a range of elements: the lanes settle nearly all, and the rest are searched one by one.

use super::gather::{Gatherer, MOST_NODES_FOR_EIGHT_LANES};
use super::groups::{CHUNK, Sorter, chunks};
use super::view::Mesh;
use crate::element::{Blueprint, Points, with_kind};
use crate::math::{Batch, Row, Task, vector};
use crate::validity::filter::{Scratch, Sifted};
use crate::validity::frame::Frame;
use crate::validity::verdict;
use crate::{Error, Options, Verdict};
use core::marker::PhantomData;
use core::ops::Range;

/// The verdicts of a range of elements, counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Summary {
    pub(crate) counts: [u64; 8],
    pub(crate) first_bad: Option<usize>,
}

impl Summary {
    /// How many elements got a verdict.
    pub fn count(&self, verdict: Verdict) -> u64 {
        self.counts.at(verdict as usize)
    }

    /// The lowest-numbered element that is neither valid nor skipped.
    pub fn first_bad(&self) -> Option<usize> {
        self.first_bad
    }

    /// Adds the summary of another range of the same mesh. The order of merging does not matter.
    pub fn merge(&mut self, other: &Self) {
        for (count, more) in self.counts.iter_mut().zip(other.counts) {
            *count = count.saturating_add(more);
        }
        self.first_bad = self.first_bad.into_iter().chain(other.first_bad).min();
    }

    fn record(&mut self, first: usize, verdicts: &[Verdict]) {
        let mut left = verdicts.len() as u8;
        for verdict in [
            Verdict::Valid,
            Verdict::Tangled,
            Verdict::Skipped,
            Verdict::Mirrored,
            Verdict::Degenerate,
            Verdict::BadInput,
            Verdict::Undecided,
        ] {
            if left > 0 {
                let count = verdicts.iter().fold(0u8, |count, &found| count + u8::from(found == verdict));
                *self.counts.at_mut(verdict as usize) += u64::from(count);
                left -= count;
                if count > 0 && self.first_bad.is_none() && !matches!(verdict, Verdict::Valid | Verdict::Skipped) {
                    self.first_bad = verdicts
                        .iter()
                        .position(|found| !matches!(found, Verdict::Valid | Verdict::Skipped))
                        .map(|k| first + k);
                }
            }
        }
    }
}

/// The verdict on an element that could not be read.
pub(crate) fn unread(error: Error) -> Verdict {
    if error == Error::Skipped { Verdict::Skipped } else { Verdict::BadInput }
}

/// Moves each of eight bits into a byte of its own.
#[inline(always)]
fn spread(lanes: u32) -> u64 {
    let copies = (u64::from(lanes) * 0x0101_0101_0101_0101) & 0x8040_2010_0804_0201;
    (copies + 0x7f7f_7f7f_7f7f_7f7f) >> 7 & 0x0101_0101_0101_0101
}

/// One pass of the lanes: the cheap test that only hex8 has if `PLAIN`, and else the coefficients. Elements that it
/// leaves open are `Undecided`.
struct Sieve<'a, K, const PLAIN: bool> {
    mesh: &'a Mesh<'a>,
    starts: &'a [usize],
    verdicts: &'a mut [Verdict],
    options: &'a Options,
    kind: PhantomData<K>,
}

impl<K: Blueprint, const PLAIN: bool> Task for Sieve<'_, K, PLAIN> {
    /// How many lanes were left open.
    type Output = usize;
    const FITS_EIGHT_LANES: bool = K::NODES <= MOST_NODES_FOR_EIGHT_LANES;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> usize {
        let (mut gatherer, mut scratch) = (Gatherer::<K>::new(self.mesh), Scratch::<K, V>::new());
        let (mut nodes, mut open, options) = (Points::<K, V>::filled(vector::zero()), 0, *self.options);
        self.verdicts.fill(Verdict::Valid);
        for (batch, verdicts) in self.verdicts.chunks_mut(V::WIDTH).enumerate() {
            let first = gatherer.seek::<V>(self.starts, batch * V::WIDTH, None);
            let usable = gatherer.load_nodes(first, &mut nodes);
            let Sifted { valid, tangled, mirrored } = if const { PLAIN } {
                Sifted { valid: Frame::new(&nodes).valid(options.zero_band), ..Sifted::default() }
            } else {
                scratch.sift(&nodes, &options)
            };
            if valid & usable != V::ALL {
                open += (!((valid | tangled | mirrored) & usable) & V::ALL).count_ones() as usize;
                let choices = spread(valid & usable) + 2 * spread(tangled & usable) + 3 * spread(mirrored & usable);
                for (verdict, choice) in verdicts.iter_mut().zip(choices.to_le_bytes()) {
                    *verdict = [Verdict::Undecided, Verdict::Valid, Verdict::Tangled, Verdict::Mirrored]
                        [usize::from(choice & 3)];
                }
            }
        }
        open
    }
}

/// On a rough mesh the cheap test only wastes time, so after a poor yield it sits out this many groups.
const RESTS: u8 = 15;

impl Mesh<'_> {
    #[inline(never)]
    fn prove_group<K: Blueprint>(&self, starts: &[usize], options: &Options, verdicts: &mut [Verdict]) {
        if options.simd.run(Sieve::<K, false> { mesh: self, starts, verdicts, options, kind: PhantomData }) > 0 {
            for (&start, verdict) in starts.iter().zip(verdicts).filter(|(_, verdict)| **verdict == Verdict::Undecided)
            {
                *verdict = self
                    .solid_points::<K>(start)
                    .map_or_else(unread, |nodes| verdict::prove::<K, f64>(&nodes, options).verdict);
            }
        }
    }

    /// The cheap test first, and then the rest packed together. Returns how many the rest were.
    #[inline(never)]
    fn screen_group<K: Blueprint>(&self, starts: &[usize], options: &Options, verdicts: &mut [Verdict]) -> usize {
        if options.simd.run(Sieve::<K, true> { mesh: self, starts, verdicts, options, kind: PhantomData }) == 0 {
            return 0;
        }
        let (mut rest, mut slots, mut found, mut count) = ([0; CHUNK], [0; CHUNK], [Verdict::Undecided; CHUNK], 0);
        for (slot, (&start, &verdict)) in starts.iter().zip(&*verdicts).enumerate() {
            (*rest.at_mut(count), *slots.at_mut(count)) = (start, slot as u8);
            count += usize::from(verdict == Verdict::Undecided);
        }
        let count = count.min(CHUNK);
        self.prove_group::<K>(&rest[..count], options, &mut found[..count]);
        for (&slot, verdict) in slots[..count].iter().zip(found) {
            verdicts.get_mut(usize::from(slot)).into_iter().for_each(|out| *out = verdict);
        }
        count
    }

    #[inline(always)]
    fn check_group<K: Blueprint>(&self, starts: &[usize], options: &Options, verdicts: &mut [Verdict], rests: &mut u8) {
        if const { K::IS_HEX8 } {
            if *rests == 0 {
                *rests = if 3 * self.screen_group::<K>(starts, options, verdicts) > starts.len() { RESTS } else { 0 };
                return;
            }
            *rests -= 1;
        }
        self.prove_group::<K>(starts, options, verdicts);
    }

    /// Gives `report` the verdicts a run at a time, with the run's place in the range.
    pub(crate) fn check_in_runs(
        &self,
        range: Range<usize>,
        options: &Options,
        report: &mut dyn FnMut(usize, &[Verdict]),
    ) -> Result<Summary, Error> {
        self.require(&range)?;
        let (mut summary, mut sorter, mut rests) = (Summary::default(), Sorter::new(), 0);
        let (mut verdicts, mut of_group) = ([Verdict::Undecided; CHUNK], [Verdict::Undecided; CHUNK]);
        for chunk in chunks(range.clone()) {
            sorter.for_each_group(self, chunk.clone(), |group| {
                let whole = group.slots.len() == chunk.len();
                let found = &mut if whole { &mut verdicts } else { &mut of_group }[..group.slots.len().min(CHUNK)];
                match group.kind {
                    Ok(kind) => with_kind!(kind, K => self.check_group::<K>(group.starts, options, found, &mut rests)),
                    Err(error) => found.fill(unread(error)),
                }
                if !whole {
                    group
                        .slots
                        .iter()
                        .zip(of_group)
                        .for_each(|(&slot, verdict)| *verdicts.at_mut(slot.into()) = verdict);
                }
            });
            let verdicts = &verdicts[..chunk.len().min(CHUNK)];
            summary.record(chunk.start, verdicts);
            report(chunk.start - range.start, verdicts);
        }
        Ok(summary)
    }

    /// Proves a verdict for each element of the range. `verdicts[0]` is that of the range's first element.
    pub fn check(
        &self,
        range: Range<usize>,
        options: &Options,
        mut verdicts: Option<&mut [Verdict]>,
    ) -> Result<Summary, Error> {
        self.require(&range)?;
        if verdicts.as_ref().is_some_and(|verdicts| verdicts.len() < range.len()) {
            return Err(Error::BufferTooSmall);
        }
        self.check_in_runs(range, options, &mut |place, run| {
            let out = verdicts.as_mut().and_then(|verdicts| verdicts.get_mut(place..)).unwrap_or_default();
            out.iter_mut().zip(run).for_each(|(out, &verdict)| *out = verdict);
        })
    }
}
