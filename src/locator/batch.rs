//! Locating many points. Those that lie outside the tree, or well inside the element that was guessed, are answered at
//! once. The others wait until they make a [group](super::group).

use super::boxes::Aabb;
use super::candidates::growth;
use super::filters::pairs::{self, Glance};
use super::group::{Around, GROUP, Pair, Queues, SMALL_GROUP, Walk};
use super::query::Query;
use super::{Found, Locator};
use crate::math::vector::{self, Vector};
use crate::math::{Float, Slice};
use crate::{Error, Mesh, Options};
use heapless::Vec;

/// How many points ahead a guess's node numbers are asked for, and then its nodes.
const NUMBERS_AHEAD: usize = 12;
const NODES_AHEAD: usize = 5;

/// Where a call's answers go, not always in order.
pub trait Answers {
    fn has_guesses(&self) -> bool;
    /// The element to try first for a point that has no answer yet. There may be no such point or element.
    fn guess(&self, index: usize) -> usize;
    fn give(&mut self, index: usize, found: &Found);
}

pub(super) struct InSlice<'a> {
    pub found: &'a mut [Found],
    pub has_guesses: bool,
}

impl Answers for InSlice<'_> {
    fn has_guesses(&self) -> bool {
        self.has_guesses
    }

    fn guess(&self, index: usize) -> usize {
        if let Some(&Found::In { element, .. }) = self.found.get(index) { element } else { usize::MAX }
    }

    fn give(&mut self, index: usize, found: &Found) {
        self.found.write(index, *found);
    }
}

/// Points that wait, each with its index in the call.
#[derive(Default)]
struct WaitingPoints {
    points: Vec<Vector<f64>, GROUP>,
    indices: Vec<usize, GROUP>,
}

impl WaitingPoints {
    #[inline(always)]
    fn push(&mut self, index: usize, point: Vector<f64>) {
        let pushed = self.points.push(point).is_ok() && self.indices.push(index).is_ok();
        debug_assert!(pushed);
    }

    fn truncate(&mut self, len: usize) {
        self.points.truncate(len);
        self.indices.truncate(len);
    }
}

/// How a call tries its guesses.
#[derive(Clone, Copy, PartialEq)]
enum Guessing {
    None,
    InTurn,
    Together,
}

/// A call, as far as it has got.
struct Call<'a> {
    mesh: &'a Mesh<'a>,
    coordinates: &'a [f64],
    stride: usize,
    next: usize,
    /// No element takes a point outside this.
    reach: Aabb,
    answers: &'a mut dyn Answers,
    waiting: WaitingPoints,
    /// So many wait at most.
    group: usize,
}

impl Call<'_> {
    fn is_read(&self) -> bool {
        self.coordinates.len() < self.stride.max(1)
    }

    /// Goes on until a group is full, or the points end. Guesses are tried at once, or left for the lanes.
    #[inline(never)]
    fn sift(&mut self, query: &mut Query, guessing: Guessing) -> Result<(), Error> {
        let mesh = self.mesh;
        while self.waiting.points.len() < self.group
            && let Some(values) = self.coordinates.split_off(..self.stride.max(1))
        {
            let (index, point) = (self.next, vector::padded(values.part(0, mesh.layout.dimension)));
            self.next += 1;
            if guessing == Guessing::InTurn {
                mesh.prefetch_numbers(self.answers.guess(index + NUMBERS_AHEAD));
                mesh.prefetch_nodes(self.answers.guess(index + NODES_AHEAD));
            }
            if !point.iter().all(|x| x.finite()) {
                self.answers.give(index, &Found::BadInput);
            } else if !self.reach.holds(point) {
                self.answers.give(index, &Found::Nowhere);
            } else if guessing == Guessing::InTurn
                && let Some(found) = &self.try_guess(query, index, &point)?
            {
                self.answers.give(index, found);
            } else {
                self.waiting.push(index, point);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn try_guess(&self, query: &mut Query, index: usize, point: &Vector<f64>) -> Result<Option<Found>, Error> {
        let guess = self.answers.guess(index);
        if guess < self.mesh.layout.element_count { query.glance_at(guess, point) } else { Ok(None) }
    }

    /// Tries the guesses of the waiting points from the `first` on. Those that it does not answer go on waiting.
    #[inline(never)]
    fn try_guesses_together(&mut self, query: &mut Query, first: usize) -> Result<(), Error> {
        let mut pairs = Vec::<Pair, GROUP>::new();
        for (&index, place) in self.waiting.indices.iter().zip(0..).skip(first) {
            let guess = self.answers.guess(index);
            if guess < self.mesh.layout.element_count {
                _ = pairs.push(Pair { place, index: guess as u32 });
            }
        }
        let glances = pairs::glance(&mut query.reader, &self.waiting.points, &pairs, &query.options);
        let mut kept = first;
        for place in first..self.waiting.points.len() {
            let (point, index) = (self.waiting.points.read(place), self.waiting.indices.read(place));
            let in_turn;
            let found = match glances.as_ref().map_or(&Glance::Declined, |glances| glances.of(place)) {
                Glance::WellInside(found) => Some(found),
                Glance::Declined => {
                    in_turn = self.try_guess(query, index, &point)?;
                    in_turn.as_ref()
                }
                Glance::NeedsSearch => None,
            };
            if let Some(found) = found {
                self.answers.give(index, found);
            } else {
                self.waiting.points.write(kept, point);
                self.waiting.indices.write(kept, index);
                kept += 1;
            }
        }
        self.waiting.truncate(kept);
        Ok(())
    }

    #[inline(never)]
    fn locate_waiting(&mut self, query: &mut Query, queues: &mut Queues) -> Result<(), Error> {
        let WaitingPoints { points, indices } = &self.waiting;
        let mut reached =
            query.options.simd.run(Walk { tree: &query.locator.tree, points, queues: Some(queues), rule: Around });
        self.group = reached.next_group(points.len());
        let glances = if pairs::suit_candidates(self.mesh) {
            pairs::glance(&mut query.reader, points, reached.pairs, &query.options)
        } else {
            reached.prefetch(self.mesh);
            None
        };
        for (place, (&point, &index)) in points.iter().zip(indices).enumerate() {
            let found = match (reached.take(place), glances.as_ref().map_or(&Glance::Declined, |all| all.of(place))) {
                (None, _) => &query.locate(point)?,
                (Some(_), Glance::WellInside(found)) => found,
                (Some(_), Glance::NeedsSearch) => &query.search(point)?,
                (Some(own), Glance::Declined) => {
                    let found = query.glance(point, &mut own.iter().map(|pair| pair.index as usize))?;
                    &found.map_or_else(|| query.search(point), Ok)?
                }
            };
            self.answers.give(index, found);
        }
        self.waiting.truncate(0);
        Ok(())
    }
}

impl Locator<'_> {
    /// Gives what `locate` would give for each point.
    #[inline(never)]
    pub(crate) fn locate_each(
        &self,
        coordinates: &[f64],
        stride: usize,
        options: &Options,
        workspace: &mut [u8],
        answers: &mut dyn Answers,
    ) -> Result<(), Error> {
        let mesh = &self.mesh;
        let queues = &mut Queues::new();
        let query = &mut Query::new(self, options, workspace);
        let reach = self.tree.root().map_or(Aabb::EMPTY, |root| root.frame().grown(growth(options.inside_tolerance)));
        let guessing = match answers.has_guesses() {
            true if pairs::suit_guesses(mesh, options.simd) => Guessing::Together,
            true => Guessing::InTurn,
            false => Guessing::None,
        };
        let mut call = Call {
            mesh,
            coordinates,
            stride,
            next: 0,
            reach,
            answers,
            waiting: WaitingPoints::default(),
            group: SMALL_GROUP,
        };
        // Each pass takes at least one point.
        while !call.is_read() {
            let tried = call.waiting.points.len();
            call.sift(query, guessing)?;
            if guessing == Guessing::Together {
                call.try_guesses_together(query, tried)?;
            }
            // A walk hides the wait for memory only if several points share it.
            if call.waiting.points.len() >= if call.is_read() { 1 } else { call.group / 2 } {
                call.locate_waiting(query, queues)?;
            }
        }
        Ok(())
    }

    /// Like [`locate`](Self::locate) for each point, with the same answers, but faster in a large mesh.
    pub fn locate_many(&self, points: &[[f64; 3]], options: &Options, found: &mut [Found]) -> Result<(), Error> {
        self.locate_many_in(&mut [], points, options, found)
    }

    /// [`locate_many`](Self::locate_many) with the [workspace](crate::Mesh::workspace_size) that orders above 2 need. It
    /// is not the locator's own, and each thread has one.
    pub fn locate_many_in(
        &self,
        workspace: &mut [u8],
        points: &[[f64; 3]],
        options: &Options,
        found: &mut [Found],
    ) -> Result<(), Error> {
        let found = found.get_mut(..points.len()).ok_or(Error::BufferTooSmall)?;
        self.locate_each(points.as_flattened(), 3, options, workspace, &mut InSlice { found, has_guesses: false })
    }

    /// Like [`locate_many_in`](Self::locate_many_in), but first tries the element that `found` already has for each point.
    /// Where elements do not overlap the answers are the same, so a wrong guess costs only time.
    pub fn relocate(
        &self,
        workspace: &mut [u8],
        points: &[[f64; 3]],
        options: &Options,
        found: &mut [Found],
    ) -> Result<(), Error> {
        let found = found.get_mut(..points.len()).ok_or(Error::BufferTooSmall)?;
        self.locate_each(points.as_flattened(), 3, options, workspace, &mut InSlice { found, has_guesses: true })
    }
}
