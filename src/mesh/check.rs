//! Verdicts for a range of elements: the lanes settle nearly all, and the rest are searched one by one.

use super::cascade::{Cascade, mark};
use super::coarse::{self, FIRST_SIEVE};
use super::gather::{Gatherer, MOST_NODES_FOR_EIGHT_LANES};
use super::groups::{CHUNK, Sorter};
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
    /// How many elements were left undecided.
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
            let sifted = if const { PLAIN } {
                Sifted { valid: Frame::new(&nodes).valid(None, options.zero_band), ..Sifted::default() }
            } else {
                scratch.sift(&nodes, &options)
            };
            open += mark::<V>(verdicts, sifted.only(usable));
        }
        open
    }
}

impl Mesh<'_> {
    /// Leaves nothing undecided that a search can decide.
    #[inline(never)]
    fn prove_group<K: Blueprint>(&self, starts: &[usize], options: &Options, verdicts: &mut [Verdict]) {
        if options.simd.run(Sieve::<K, false> { mesh: self, starts, verdicts, options, kind: PhantomData }) > 0 {
            for (&start, verdict) in starts.iter().zip(verdicts).filter(|(_, verdict)| **verdict == Verdict::Undecided)
            {
                *verdict = self.solid_points::<K>(start).map_or_else(unread, |nodes| {
                    let filtered = verdict::filter::<K, f64>(nodes.as_ref().as_flattened(), options);
                    filtered.unwrap_or_else(|| verdict::prove::<K, f64>(&nodes, options)).verdict
                });
            }
        }
    }

    #[inline(always)]
    fn check_group<K: Blueprint>(
        &self,
        starts: &[usize],
        options: &Options,
        verdicts: &mut [Verdict],
        cascade: &mut Cascade<4>,
    ) {
        if const { K::IS_HEX8 } {
            cascade.run(FIRST_SIEVE, starts, verdicts, &|number, starts, verdicts| match number {
                0 | 1 => coarse::sieve::<K, false>(number, self, None, options, starts, verdicts),
                2 => options.simd.run(Sieve::<K, true> { mesh: self, starts, verdicts, options, kind: PhantomData }),
                _ => {
                    self.prove_group::<K>(starts, options, verdicts);
                    0
                }
            });
        } else {
            self.prove_group::<K>(starts, options, verdicts);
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
        let (mut summary, mut sorter, mut cascade) = (Summary::default(), Sorter::new(), Cascade::new());
        let (mut verdicts, mut of_group) = ([Verdict::Undecided; CHUNK], [Verdict::Undecided; CHUNK]);
        let mut next = range.start;
        while next < range.end {
            let skimmed =
                if FIRST_SIEVE == 0 && cascade.first_is_awake() { self.skim(next..range.end, options) } else { &[] };
            if !skimmed.is_empty() {
                *summary.counts.at_mut(Verdict::Valid as usize) += skimmed.len() as u64;
                report(next - range.start, skimmed);
                next += skimmed.len();
                continue;
            }
            let chunk = next..range.end.min(next.saturating_add(CHUNK));
            next = chunk.end;
            sorter.for_each_group(self, chunk.clone(), |group| {
                let whole = group.slots.len() == chunk.len();
                let found = &mut if whole { &mut verdicts } else { &mut of_group }[..group.slots.len().min(CHUNK)];
                match group.kind {
                    Ok(kind) => {
                        with_kind!(kind, K => self.check_group::<K>(group.starts, options, found, &mut cascade))
                    }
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
