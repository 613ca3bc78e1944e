//! Counting the work, so that the caller can bound it, hear of it and stop it.

use crate::{Error, Kind};
use core::ops::ControlFlow;

/// The listener is called after about this many products of two nodes' worth of work: a millisecond or so.
const BETWEEN_CALLS: usize = 1 << 17;

/// How far untangling has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Progress {
    /// How many times an element's energy has been evaluated.
    pub evaluations: u64,
    /// How many elements are bad at present.
    pub bad: usize,
}

/// How a caller follows and limits untangling. Start from the default, which does neither.
#[derive(Default)]
#[non_exhaustive]
pub struct Watch<'a> {
    /// The most times that an element's energy may be evaluated, which is where most of the time goes.
    pub max_evaluations: Option<u64>,
    /// Called when the mesh has been checked, and then about every millisecond of work. It may stop the work.
    pub listener: Option<&'a mut dyn FnMut(Progress) -> ControlFlow<()>>,
}

/// Why the work ends early.
pub enum Halt {
    Stopped,
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub struct Meter<'a> {
    pub progress: Progress,
    max_evaluations: u64,
    listener: Option<&'a mut dyn FnMut(Progress) -> ControlFlow<()>>,
    until_call: usize,
}

impl<'a> Meter<'a> {
    pub fn new(watch: &'a mut Watch, bad: usize) -> Self {
        Self {
            progress: Progress { evaluations: 0, bad },
            max_evaluations: watch.max_evaluations.unwrap_or(u64::MAX),
            listener: watch.listener.as_mut().map(|listener| &mut **listener as _),
            until_call: 0,
        }
    }

    /// Notes some work, and calls the listener when that is due.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Halt> {
        if let Some(left) = self.until_call.checked_sub(work) {
            self.until_call = left;
            return Ok(());
        }
        self.until_call = BETWEEN_CALLS;
        let is_told_to_stop = self.listener.as_mut().is_some_and(|listener| listener(self.progress).is_break());
        if is_told_to_stop { Err(Halt::Stopped) } else { Ok(()) }
    }

    /// Notes work on det J of an element.
    pub fn spend_on(&mut self, kind: Kind) -> Result<(), Halt> {
        self.spend(kind.node_count() * kind.node_count())
    }

    /// Asks for one more evaluation of an element's energy.
    pub fn count_evaluation(&mut self) -> Result<(), Halt> {
        (self.progress.evaluations < self.max_evaluations).then_some(()).ok_or(Halt::Stopped)?;
        self.progress.evaluations += 1;
        Ok(())
    }
}
