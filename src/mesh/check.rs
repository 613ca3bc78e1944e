//! Verdicts for a range of elements: the lanes settle nearly all, and the rest are searched one by one.

use super::gather::{Gatherer, MOST_NODES_FOR_EIGHT_LANES};
use super::groups::{CHUNK, Sorter, chunks};
use super::view::Mesh;
use crate::element::{Blueprint, Points, with_kind};
use crate::math::{Batch, Row, Task, vector};
use crate::validity::filter::{self, Scratch, Sifted};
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

/// Elements that the filters leave open stay `Undecided`.
struct Sieve<'a, K> {
    mesh: &'a Mesh<'a>,
    starts: &'a [usize],
    verdicts: &'a mut [Verdict],
    zero_band: f64,
    kind: PhantomData<K>,
}

impl<K: Blueprint> Task for Sieve<'_, K> {
    /// Whether any element was left open.
    type Output = bool;
    const FITS_EIGHT_LANES: bool = K::NODES <= MOST_NODES_FOR_EIGHT_LANES;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> bool {
        let (mut gatherer, mut scratch) = (Gatherer::<K>::new(self.mesh), Scratch::<K, V>::new());
        let mut nodes = Points::<K, V>::filled(vector::zero());
        let (mut any_open, mut misses) = (false, 0);
        self.verdicts.fill(Verdict::Valid);
        for (starts, verdicts) in self.starts.chunks(V::WIDTH).zip(self.verdicts.chunks_mut(V::WIDTH)) {
            gatherer.select::<V>(starts);
            let usable = gatherer.load_nodes(&mut nodes);
            // On a rough mesh the cheap test only wastes time.
            if misses < 3 {
                if filter::plainly_valid::<K, V>(&nodes, self.zero_band) & usable == V::ALL {
                    misses = 0;
                    continue;
                }
                misses += 1;
            }
            scratch.set_nodes(&nodes);
            let Sifted { valid, tangled, mirrored } = scratch.sift(self.zero_band);
            if valid & usable != V::ALL {
                any_open |= (valid | tangled | mirrored) & usable != V::ALL;
                for (lane, verdict) in verdicts.iter_mut().enumerate() {
                    let bit = |lanes: u32| ((lanes & usable) >> lane & 1) as usize;
                    let choices = [Verdict::Undecided, Verdict::Valid, Verdict::Tangled, Verdict::Mirrored];
                    *verdict = choices.at(bit(valid) + 2 * bit(tangled) + 3 * bit(mirrored));
                }
            }
        }
        any_open
    }
}

impl Mesh<'_> {
    #[inline(never)]
    fn check_group<K: Blueprint>(&self, starts: &[usize], options: &Options, verdicts: &mut [Verdict]) {
        if options.simd.run(Sieve::<K> {
            mesh: self,
            starts,
            verdicts,
            zero_band: options.zero_band,
            kind: PhantomData,
        }) {
            for (&start, verdict) in starts.iter().zip(verdicts).filter(|(_, verdict)| **verdict == Verdict::Undecided)
            {
                *verdict = self
                    .solid_points::<K>(start)
                    .map_or_else(unread, |nodes| verdict::check::<K, f64>(&nodes, options).verdict);
            }
        }
    }

    /// Gives `report` the verdicts a run at a time, with the run's place in the range.
    pub(crate) fn check_in_runs(
        &self,
        range: Range<usize>,
        options: &Options,
        report: &mut dyn FnMut(usize, &[Verdict]),
    ) -> Result<Summary, Error> {
        self.require(&range)?;
        let (mut summary, mut sorter) = (Summary::default(), Sorter::new());
        let (mut verdicts, mut of_group) = ([Verdict::Undecided; CHUNK], [Verdict::Undecided; CHUNK]);
        for chunk in chunks(range.clone()) {
            sorter.for_each_group(self, chunk.clone(), |group| {
                let whole = group.slots.len() == chunk.len();
                let found = &mut if whole { &mut verdicts } else { &mut of_group }[..group.slots.len().min(CHUNK)];
                match group.kind {
                    Ok(kind) => with_kind!(kind, K => self.check_group::<K>(group.starts, options, found)),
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
