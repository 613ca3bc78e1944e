//! The safe step of a range of elements. Each element need only be proved up to the shortest step so far.

use super::arrays::Field;
use super::cascade::{Cascade, mark, undecided};
use super::coarse::{self, FIRST_SIEVE};
use super::gather::{Gatherer, MOST_NODES_FOR_EIGHT_LANES};
use super::groups::{CHUNK, Sorter, chunks};
use super::view::Mesh;
use crate::element::{Blueprint, Points, with_kind};
use crate::math::triples::Listing;
use crate::math::{Batch, Row, Task, vector};
use crate::validity::filter::{Scratch, Sifted};
use crate::validity::frame::Frame;
use crate::validity::step::{Step, safe_step};
use crate::{Error, Options, Verdict};
use core::marker::PhantomData;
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
    fn record(&mut self, element: usize, outcome: Result<Step<f64>, Error>) {
        match outcome {
            Ok(step) if step.fraction < self.step.fraction => (self.step, self.element) = (step, Some(element)),
            Ok(_) | Err(Error::Skipped) => {}
            Err(_) => {
                self.not_valid += 1;
                self.first_not_valid = Some(self.first_not_valid.map_or(element, |first| first.min(element)));
            }
        }
    }
}

struct Sweep<'a, K> {
    mesh: &'a Mesh<'a>,
    motion: &'a Field<'a>,
    starts: &'a [usize],
    horizon: f64,
    zero_band: f64,
    /// Valid for each element that is proved safe, and else undecided.
    verdicts: &'a mut [Verdict],
    kind: PhantomData<K>,
}

impl<K: Blueprint> Task for Sweep<'_, K> {
    /// How many elements were left undecided.
    type Output = usize;
    const FITS_EIGHT_LANES: bool = K::NODES <= MOST_NODES_FOR_EIGHT_LANES;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> usize {
        let (mut gatherer, mut scratch) = (Gatherer::<K>::new(self.mesh), Scratch::<K, V>::new());
        let (mut listing, mut open) = (Listing::new(self.motion.triples(&self.mesh.layout)), 0);
        let mut vectors = Points::<K, V>::filled(vector::zero());
        self.verdicts.fill(Verdict::Valid);
        for (batch, verdicts) in self.verdicts.chunks_mut(V::WIDTH).enumerate() {
            let first = gatherer.seek::<V>(self.starts, batch * V::WIDTH, Some(&mut listing));
            let usable = gatherer.load_nodes(first, &mut vectors);
            let lanes = if const { K::IS_HEX8 } {
                let mut motion = vectors;
                gatherer.load(self.motion, &listing, first, &mut motion);
                let mut lanes = Frame::new(&vectors).stays_valid(&motion, V::splat(self.horizon), None, self.zero_band);
                if lanes != V::ALL {
                    scratch.start_from(&vectors);
                    lanes |= scratch.stays_valid(&motion, self.horizon, self.zero_band);
                }
                lanes
            } else {
                // One array serves for the nodes and then the motion, to spare the stack.
                scratch.start_from(&vectors);
                gatherer.load(self.motion, &listing, first, &mut vectors);
                scratch.stays_valid(&vectors, self.horizon, self.zero_band)
            };
            open += mark::<V>(verdicts, Sifted { valid: lanes & usable, ..Sifted::default() });
        }
        open
    }
}

impl<K: Blueprint> Sweep<'_, K> {
    #[inline(always)]
    fn run_all(self, options: &Options, cascade: &mut Cascade<3>) {
        if const { !K::IS_HEX8 } {
            options.simd.run(self);
        } else {
            let Self { mesh, motion, horizon, zero_band, kind, .. } = self;
            cascade.run(FIRST_SIEVE, self.starts, self.verdicts, &|number, starts, verdicts| match number {
                0 | 1 => coarse::sieve::<K, true>(number, mesh, Some((motion, horizon)), options, starts, verdicts),
                _ => options.simd.run(Sweep { mesh, motion, starts, horizon, zero_band, verdicts, kind }),
            });
        }
    }
}

impl Mesh<'_> {
    #[inline(never)]
    fn step_of<K: Blueprint>(
        &self,
        start: usize,
        motion: &Field,
        horizon: f64,
        options: &Options,
    ) -> Result<Step<f64>, Error> {
        let moves = self.vectors::<K>(start, Some(motion))?;
        safe_step::<K, f64>(&self.solid_points::<K>(start)?, &moves, horizon, options)
    }

    /// How much of `motion` the nodes can take with every element of the range proved valid all the way.
    pub fn safe_step(&self, range: Range<usize>, motion: &Field, options: &Options) -> Result<MeshStep, Error> {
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
        let (mut sorter, mut cascade, mut verdicts) = (Sorter::new(), Cascade::new(), [Verdict::Undecided; CHUNK]);
        for chunk in chunks(range) {
            sorter.for_each_group(self, chunk.clone(), |group| {
                let (starts, horizon, zero_band) = (group.starts, result.step.fraction, options.zero_band);
                let verdicts = &mut verdicts[..starts.len().min(CHUNK)];
                match group.kind {
                    Ok(kind) => with_kind!(kind, K => {
                        Sweep::<K> { mesh: self, motion, starts, horizon, zero_band, verdicts, kind: PhantomData }.run_all(options, &mut cascade)
                    }),
                    Err(_) => verdicts.fill(Verdict::Undecided),
                }
                for (&slot, &start) in undecided(verdicts).filter_map(|k| group.slots.get(k).zip(starts.get(k))) {
                    let horizon = result.step.fraction;
                    let outcome = group.kind.and_then(|kind| with_kind!(kind, K => self.step_of::<K>(start, motion, horizon, options)));
                    result.record(chunk.start + usize::from(slot), outcome);
                }
            });
        }
        Ok(result)
    }
}
