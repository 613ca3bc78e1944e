//! Locating many points. Those that lie outside the tree, or well inside the element that was guessed, are answered at
//! once. The others wait until they make a [group](super::group).

use super::boxes::Aabb;
use super::candidates::growth;
use super::filters::hex8;
use super::filters::plane::{self, Glance};
use super::group::{Around, GROUP, Pair, Queues, SMALL_GROUP, Walk};
use super::query::Query;
use super::{Found, Locator};
use crate::element::workspace::Need;
use crate::math::vector::{self, Vector};
use crate::math::{Batch, Float, SimdKernel, Slice};
use crate::mesh::xyz::XyzReader;
use crate::{Error, Kind, Mesh, Options};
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
struct Waiting {
    points: Vec<Vector<f64>, GROUP>,
    indices: Vec<usize, GROUP>,
}

impl Waiting {
    #[inline(always)]
    fn push(&mut self, index: usize, point: Vector<f64>) {
        let pushed = self.points.push(point).is_ok() && self.indices.push(index).is_ok();
        debug_assert!(pushed);
    }

    fn clear(&mut self) {
        self.points.clear();
        self.indices.clear();
    }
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
    waiting: Waiting,
    /// So many wait at most.
    group: usize,
}

impl Call<'_> {
    /// Goes on until a group is full, or the points end. `glance_at` tries a point's guess, if there is one.
    #[inline(always)]
    fn sift(
        &mut self,
        has_guesses: bool,
        mut glance_at: impl FnMut(usize, &Vector<f64>) -> Result<Option<Found>, Error>,
    ) -> Result<(), Error> {
        let mesh = self.mesh;
        while self.waiting.points.len() < self.group
            && let Some(values) = self.coordinates.split_off(..self.stride.max(1))
        {
            let (index, point) = (self.next, vector::padded(values.part(0, mesh.layout.dimension)));
            self.next += 1;
            let mut guess = usize::MAX;
            if has_guesses {
                mesh.prefetch_numbers(self.answers.guess(index + NUMBERS_AHEAD));
                mesh.prefetch_nodes(self.answers.guess(index + NODES_AHEAD));
                guess = self.answers.guess(index);
            }
            if !point.iter().all(|x| x.finite()) {
                self.answers.give(index, &Found::BadInput);
            } else if !self.reach.holds(point) {
                self.answers.give(index, &Found::Nowhere);
            } else if guess < mesh.layout.element_count
                && let Some(found) = &glance_at(guess, &point)?
            {
                self.answers.give(index, found);
            } else {
                self.waiting.push(index, point);
            }
        }
        Ok(())
    }

    /// Tries the guesses of the waiting points together. Those that it does not answer go on waiting.
    #[inline(never)]
    fn try_guesses_in_plane(&mut self, query: &mut Query) -> Result<(), Error> {
        let Waiting { points, indices } = &core::mem::take(&mut self.waiting);
        let guesses = indices.iter().map(|&index| self.answers.guess(index)).zip(0..);
        let mut pairs = Vec::<Pair, GROUP>::new();
        for (guess, place) in guesses.filter(|&(guess, _)| guess < self.mesh.layout.element_count) {
            _ = pairs.push(Pair { place, index: guess as u32 });
        }
        let glances = plane::glance(&mut query.reader, points, &pairs, &query.options);
        for (place, (point, &index)) in points.iter().zip(indices).enumerate() {
            let guess = self.answers.guess(index);
            let found = match glances.as_ref().map_or(Glance::Declined, |glances| glances.of(place)) {
                Glance::WellInside(found) => Some(found),
                Glance::Declined if guess < self.mesh.layout.element_count => query.glance_at(guess, point)?,
                Glance::Declined | Glance::NeedsSearch => None,
            };
            match &found {
                Some(found) => self.answers.give(index, found),
                None => self.waiting.push(index, *point),
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn locate_waiting(&mut self, query: &mut Query, queues: &mut Queues) -> Result<(), Error> {
        let Waiting { points, indices } = &self.waiting;
        let mut reached =
            query.options.simd.run(Walk { tree: &query.locator.tree, points, queues: Some(queues), rule: Around });
        self.group = reached.next_group(points.len());
        let glances = if plane::suits(self.mesh) {
            plane::glance(&mut query.reader, points, reached.pairs, &query.options)
        } else {
            reached.prefetch(self.mesh);
            None
        };
        for (place, (&point, &index)) in points.iter().zip(indices).enumerate() {
            let found = match (reached.take(place), glances.as_ref().map_or(Glance::Declined, |all| all.of(place))) {
                (None, _) => query.locate(point)?,
                (Some(_), Glance::WellInside(found)) => found,
                (Some(_), Glance::NeedsSearch) => query.search(point)?,
                (Some(own), Glance::Declined) => {
                    let found = query.glance(point, &mut own.iter().map(|pair| pair.index as usize))?;
                    found.map_or_else(|| query.search(point), Ok)?
                }
            };
            self.answers.give(index, &found);
        }
        self.waiting.clear();
        Ok(())
    }
}

/// Sifting in a mesh of hex8, with the whole loop compiled for the lanes.
struct SiftInHex8<'a, 'c>(&'a mut Call<'c>, &'a [u16]);

impl SimdKernel for SiftInHex8<'_, '_> {
    type Output = Option<Result<(), Error>>;
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> Self::Output {
        (const { V::WIDTH == 4 }).then_some(())?;
        let (mesh, positions) = (self.0.mesh, self.1.first_chunk()?);
        let reader = &XyzReader::of(mesh)?;
        Some(self.0.sift(
            true,
            #[inline(always)]
            |element, point| Ok(hex8::glance::<V>(mesh, reader, positions, element, point)),
        ))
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
        let has_guesses = answers.has_guesses();
        let is_plane = plane::suits(mesh);
        let is_hex8 = |kind: &Kind| (kind.dimension(), kind.node_count()) == (3, 8) && !mesh.layout.reduce_collapsed;
        let hex8 = mesh.uniform_kind().filter(|kind| has_guesses && is_hex8(kind));
        let mut call = Call {
            mesh,
            coordinates,
            stride,
            next: 0,
            reach,
            answers,
            waiting: Waiting::default(),
            group: SMALL_GROUP,
        };
        // Each pass takes at least one point.
        while call.coordinates.len() >= stride.max(1) {
            let description = hex8.and_then(|kind| query.reader.describe(kind, Need::Nodes).ok());
            match description
                .and_then(|(description, _)| options.simd.run(SiftInHex8(&mut call, description.positions)))
            {
                Some(outcome) => outcome?,
                None => call.sift(has_guesses && !is_plane, |element, point| query.glance_at(element, point))?,
            }
            if has_guesses && is_plane {
                call.try_guesses_in_plane(query)?;
            }
            if !call.waiting.points.is_empty() {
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
