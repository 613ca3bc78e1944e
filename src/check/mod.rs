//! Verdicts for a range of elements: the lanes settle nearly all, and the rest are searched one by one.

mod order;

use crate::cascade::passes::Filters;
use crate::cascade::schedule::undecided;
use crate::element::Class;
use crate::element::lagrange::workspace::Workspace;
use crate::math::{Row, Slice, copy};
use crate::mesh::fixed::FixedElement;
use crate::mesh::groups::{CHUNK, Sorter, chunks};
use crate::mesh::view::Mesh;
use crate::{Error, Kind, Options, Verdict};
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

/// The verdict on an element that could not be read. A want of room is the whole call's error.
fn unread(error: Error) -> Result<Verdict, Error> {
    match error {
        Error::Skipped => Ok(Verdict::Skipped),
        Error::NoWorkspace | Error::BufferTooSmall => Err(error),
        _ => Ok(Verdict::BadInput),
    }
}

impl Mesh<'_> {
    /// The verdict on one element, on its own.
    #[inline(never)]
    pub(crate) fn verdict_of(
        &self,
        kind: Kind,
        start: usize,
        options: &Options,
        workspace: &mut Workspace,
    ) -> Result<Verdict, Error> {
        match kind.class() {
            Class::Fixed(kind) => FixedElement::with(self, kind, start, |element| element.verdict(options)),
            Class::Lagrange(lagrange) => self.curved((lagrange, start), workspace, true).and_then(|(mut curved, _)| {
                let is_shell = self.is_shell(kind.dimension(), curved.nodes)?;
                curved.with_general(is_shell, |element, arena| Ok(element.prove(options, arena)?.verdict))
            }),
        }
        .or_else(unread)
    }

    /// Gives `report` the verdicts a run at a time, with the run's place in the range.
    pub(crate) fn check_in_runs(
        &self,
        range: Range<usize>,
        options: &Options,
        workspace: &mut [u8],
        report: &mut dyn FnMut(usize, &[Verdict]),
    ) -> Result<Summary, Error> {
        self.require(&range)?;
        let (mut summary, mut sorter, mut filters) =
            (Summary::default(), Sorter::new(), Filters::new(self, options, workspace));
        let (mut verdicts, mut of_group) = ([Verdict::Undecided; CHUNK], [Verdict::Undecided; CHUNK]);
        for chunk in chunks(range.clone()) {
            sorter.for_each_group(self, chunk.clone(), &mut |group| {
                let whole = group.slots.len() == chunk.len();
                let found = if whole { &mut verdicts } else { &mut of_group }.part_mut(0, group.slots.len());
                match group.kind {
                    Err(error) => found.fill(unread(error)?),
                    Ok(kind) if filters.run::<false>(kind, None, group.starts, found) => {
                        for k in undecided(found) {
                            found.write(
                                k,
                                self.verdict_of(kind, group.starts.read(k), options, &mut filters.workspace)?,
                            );
                        }
                    }
                    Ok(_) => {}
                }
                if !whole {
                    group
                        .slots
                        .iter()
                        .zip(of_group)
                        .for_each(|(&slot, verdict)| *verdicts.at_mut(slot.into()) = verdict);
                }
                Ok(())
            })?;
            let verdicts = verdicts.part(0, chunk.len());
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
