//! The safe step of a range of elements. Each element need only be proved up to the shortest step so far.

use crate::cascade::passes::Filters;
use crate::cascade::schedule::undecided;
use crate::element::lagrange::Lagrange;
use crate::element::{Class, MAX_NODES};
use crate::math::{Slice, vector};
use crate::mesh::arrays::Field;
use crate::mesh::fixed::FixedElement;
use crate::mesh::groups::{CHUNK, Sorter, chunks};
use crate::mesh::view::Mesh;
use crate::validity::step::{Step, require_valid};
use crate::{Error, Kind, Options, Verdict};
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

impl Filters<'_> {
    /// The step of one element, on its own.
    #[inline(never)]
    fn step_of(&mut self, kind: Kind, start: usize, motion: &Field, horizon: f64) -> Result<Step<f64>, Error> {
        let (mesh, options) = (self.mesh, self.options);
        match kind.class() {
            Class::Fixed(kind) => FixedElement::with(mesh, kind, start, |element| {
                require_valid(element.verdict(options)?)?;
                let mut moves = [vector::zero(); MAX_NODES];
                let moves = moves.part_mut(0, element.nodes().len());
                let axes = if element.is_shell { 3 } else { kind.kind().dimension() };
                Mesh::read_field(motion, axes, &element.numbers, moves);
                element.general().advance_on_stack(moves, horizon, options)
            }),
            Class::Lagrange(lagrange) => self.step_of_lagrange((lagrange, start), motion, horizon),
        }
    }

    /// Apart, so that its frame does not add to that of a fixed kind's step, the deepest in the library.
    #[inline(never)]
    fn step_of_lagrange(
        &mut self,
        element: (Lagrange, usize),
        motion: &Field,
        horizon: f64,
    ) -> Result<Step<f64>, Error> {
        let (mesh, options, dimension) = (self.mesh, self.options, element.0.domain.dimension());
        let (mut curved, numbers) = mesh.curved(element, &mut self.workspace, true)?;
        let (is_shell, moves) = (mesh.is_shell(dimension, curved.nodes)?, curved.arena.take(numbers.len())?);
        Mesh::read_field(motion, if is_shell { 3 } else { dimension }, numbers, moves);
        curved.with_general(is_shell, |element, arena| element.safe_step(moves, horizon, options, arena))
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
        let (mut sorter, mut filters, mut verdicts) =
            (Sorter::new(), Filters::new(self, options, workspace), [Verdict::Undecided; CHUNK]);
        for chunk in chunks(range) {
            sorter.for_each_group(self, chunk.clone(), &mut |group| {
                let verdicts = verdicts.part_mut(0, group.starts.len());
                match group.kind {
                    Ok(kind)
                        if !filters.run::<true>(kind, Some((motion, result.step.fraction)), group.starts, verdicts) =>
                    {
                        return Ok(());
                    }
                    Ok(_) => {}
                    Err(_) => verdicts.fill(Verdict::Undecided),
                }
                undecided(verdicts).try_for_each(|k| {
                    let outcome = group
                        .kind
                        .and_then(|kind| filters.step_of(kind, group.starts.read(k), motion, result.step.fraction));
                    result.record(chunk.start + usize::from(group.slots.read(k)), outcome)
                })
            })?;
        }
        Ok(result)
    }
}
