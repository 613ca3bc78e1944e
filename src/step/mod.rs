//! The safe step of a range of elements. Each element need only be proved up to the shortest step so far.

use crate::cascade::{Cascade, undecided};
use crate::element::MAX_NODES;
use crate::element::workspace::Need;
use crate::math::{Slice, vector};
use crate::mesh::groups::{CHUNK, Sorter, pieces};
use crate::mesh::reading::Entry;
use crate::{Error, Field, Mesh, Options, Step, Verdict};
use core::ops::Range;

/// The safe step of a mesh. If `not_valid` is not 0, it speaks only of the other elements.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct MeshStep {
    /// The step that every element can take.
    pub step: Step<f64>,
    /// The element that limits it, or `None` if it is 1.
    pub element: Option<usize>,
    /// How many elements are not proved valid at the start, or have bad input.
    pub not_valid: usize,
    /// The lowest-numbered of those.
    pub first_not_valid: Option<usize>,
}

impl MeshStep {
    fn record(&mut self, element: usize, outcome: Result<Step<f64>, Error>) -> Result<(), Error> {
        match outcome {
            Ok(step) if step.fraction < self.step.fraction => (self.step, self.element) = (step, Some(element)),
            Ok(_) | Err(Error::Skipped) => {}
            Err(error @ (Error::NoWorkspace | Error::BufferTooSmall)) => return Err(error),
            Err(_) => {
                self.not_valid += 1;
                self.first_not_valid = Some(self.first_not_valid.map_or(element, |first| first.min(element)));
            }
        }
        Ok(())
    }
}

impl Cascade<'_> {
    /// The step of one element, on its own.
    #[inline(never)]
    fn step_of(&mut self, entry: Entry, motion: &Field, horizon: f64) -> Result<Step<f64>, Error> {
        let (element, mut arena) = self.reader.read(entry, Need::ControlPoints)?;
        let geometry = element.checked_geometry()?;
        let mut own = [vector::zero(); MAX_NODES];
        let moves = arena.take_or(element.numbers.len(), &mut own)?;
        Mesh::read_field(motion, geometry.space, element.numbers, moves);
        geometry.safe_step(moves, horizon, self.options, arena)
    }
}

impl Mesh<'_> {
    /// How much of `motion` the nodes can take with every element of the range proved valid all the way.
    pub fn safe_step(&self, range: Range<usize>, motion: &Field, options: &Options) -> Result<MeshStep, Error> {
        self.safe_step_in(&mut [], range, motion, options)
    }

    /// [`safe_step`](Self::safe_step) with the [workspace](Self::workspace_size) that orders above 2 need.
    pub fn safe_step_in(
        &self,
        workspace: &mut [u8],
        range: Range<usize>,
        motion: &Field,
        options: &Options,
    ) -> Result<MeshStep, Error> {
        self.require(&range)?;
        if !motion.covers(self.layout.node_count, self.layout.dimension) {
            return Err(Error::BadArgument);
        }
        let mut result = MeshStep {
            step: Step { fraction: 1.0, converged: true },
            element: None,
            not_valid: 0,
            first_not_valid: None,
        };
        let mut sorter = Sorter::new();
        let mut cascade = Cascade::new(self, options, workspace);
        // Short groups let the filters profit soon from a step that has shrunk.
        for chunk in pieces(range, CHUNK) {
            sorter.for_each_group(self, chunk, &mut |group| {
                let mut verdicts = [Verdict::Undecided; CHUNK];
                let verdicts = verdicts.part_mut(0, group.starts.len());
                if let Ok(kind) = group.kind
                    && !cascade.run::<true>(kind, Some((motion, result.step.fraction)), group.starts, verdicts)
                {
                    return Ok(());
                }
                undecided(verdicts).try_for_each(|(k, _)| {
                    let entry = group.kind.map(|kind| Entry { kind, start: group.starts.get(k) });
                    let outcome = entry.and_then(|entry| cascade.step_of(entry, motion, result.step.fraction));
                    result.record(group.element(k), outcome)
                })
            })?;
        }
        Ok(result)
    }
}
