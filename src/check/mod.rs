//! Verdicts for a range of elements: the lanes settle nearly all, and the rest are searched one by one.

mod order;

use crate::cascade::{Cascade, undecided};
use crate::element::workspace::Need;
use crate::math::{Row, Slice, copy};
use crate::mesh::groups::{CHUNK, SPAN, Sorter, pieces};
use crate::mesh::reader::Reader;
use crate::mesh::reading::Entry;
use crate::{Error, Mesh, Options, Verdict};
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
        let mut left = verdicts.len() as u16;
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
                let count = verdicts.iter().fold(0, |count, &found| count + u16::from(found == verdict));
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

/// The verdict on an element that could not be read, unless the error is the whole call's.
fn unread(error: Error) -> Result<Verdict, Error> {
    match error {
        Error::Skipped => Ok(Verdict::Skipped),
        _ if error.leaves_element_out() => Ok(Verdict::BadInput),
        _ => Err(error),
    }
}

impl Reader<'_> {
    /// The verdict on one element, on its own.
    #[inline(never)]
    pub(crate) fn verdict(&mut self, entry: Entry, options: &Options) -> Result<Verdict, Error> {
        let read = self.read(entry, Need::ControlPoints);
        read.and_then(|(element, arena)| element.checked_geometry()?.verdict(options, arena)).or_else(unread)
    }
}

impl Mesh<'_> {
    /// Gives `report` the verdicts a run at a time, with the run's place in the range.
    pub(crate) fn check_in_runs(
        &self,
        range: Range<usize>,
        options: &Options,
        workspace: &mut [u8],
        report: &mut dyn FnMut(usize, &[Verdict]),
    ) -> Result<Summary, Error> {
        self.require(&range)?;
        let mut summary = Summary::default();
        let mut sorter = Sorter::new();
        let mut cascade = Cascade::new(self, options, workspace);
        let mut of_group = [Verdict::Undecided; CHUNK];
        for span in pieces(range.clone(), SPAN) {
            let mut verdicts = [Verdict::Undecided; SPAN];
            let verdicts = verdicts.part_mut(0, span.len());
            sorter.for_each_group(self, span.clone(), &mut |group| {
                let verdicts = verdicts.get_mut(group.first - span.start..).unwrap_or_default();
                let found = if group.slots.is_some() { &mut of_group } else { &mut *verdicts };
                let found = found.part_mut(0, group.starts.len());
                match group.kind {
                    Err(error) => found.fill(unread(error)?),
                    Ok(kind) if cascade.run::<false>(kind, None, group.starts, found) => {
                        for (k, verdict) in undecided(found) {
                            verdict.set(cascade.reader.verdict(Entry { kind, start: group.starts.get(k) }, options)?);
                        }
                    }
                    Ok(_) => {}
                }
                for (&slot, &verdict) in group.slots.unwrap_or_default().iter().zip(&of_group) {
                    verdicts.write(slot.into(), verdict);
                }
                Ok(())
            })?;
            summary.record(span.start, verdicts);
            report(span.start - range.start, verdicts);
        }
        Ok(summary)
    }

    /// Proves a verdict for each element of the range. `verdicts[0]` is that of the range's first element.
    pub fn check(
        &self,
        range: Range<usize>,
        options: &Options,
        verdicts: Option<&mut [Verdict]>,
    ) -> Result<Summary, Error> {
        self.check_in(&mut [], range, options, verdicts)
    }

    /// [`check`](Self::check) with the [workspace](Self::workspace_size) that orders above 2 need.
    pub fn check_in(
        &self,
        workspace: &mut [u8],
        range: Range<usize>,
        options: &Options,
        mut verdicts: Option<&mut [Verdict]>,
    ) -> Result<Summary, Error> {
        self.require(&range)?;
        if verdicts.as_ref().is_some_and(|verdicts| verdicts.len() < range.len()) {
            return Err(Error::BufferTooSmall);
        }
        self.check_in_runs(range, options, workspace, &mut |place, run| {
            copy(verdicts.as_mut().and_then(|verdicts| verdicts.get_mut(place..)).unwrap_or_default(), run);
        })
    }
}
