//! Locating many points. Those that lie outside the tree, or well inside the element that was guessed, are answered at
//! once. The others wait until they make a [group](super::group).

use super::boxes::Aabb;
use super::candidates::{growth, padding};
use super::filters;
use super::group::{GROUP, Queue, take_own};
use super::query::Query;
use super::{Found, Locator};
use crate::element::workspace::Need;
use crate::math::vector::{self, Vector};
use crate::math::{Batch, Float, SimdKernel, Slice};
use crate::mesh::view::Kinds;
use crate::mesh::xyz::XyzReader;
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

struct InSlice<'a> {
    found: &'a mut [Found],
    has_guesses: bool,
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

/// A call, as far as it has got.
struct Call<'a> {
    mesh: &'a Mesh<'a>,
    coordinates: &'a [f64],
    stride: usize,
    next: usize,
    /// No element takes a point outside this.
    reach: Aabb,
    answers: &'a mut dyn Answers,
    /// The points that wait, and their indices.
    points: Vec<Vector<f64>, GROUP>,
    indices: Vec<usize, GROUP>,
}

impl Call<'_> {
    /// Goes on until a group is full, or the points end.
    #[inline(always)]
    fn sift(
        &mut self,
        mut glance_at: impl FnMut(usize, &Vector<f64>) -> Result<Option<Found>, Error>,
    ) -> Result<(), Error> {
        let (mesh, has_guesses) = (self.mesh, self.answers.has_guesses());
        while !self.points.is_full()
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
                let _ = (self.points.push(point), self.indices.push(index));
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn locate_group(&mut self, query: &mut Query, queues: &mut [Queue; 2]) -> Result<(), Error> {
        let pad = padding(query.options.inside_tolerance);
        let (mut candidates, dropped) =
            query.locator.candidates(&self.points, queues, |node, _, point| node.children_around(point, pad));
        for ((&point, &index), place) in self.points.iter().zip(&self.indices).zip(0..) {
            let own = take_own(&mut candidates, place);
            let found = if place >= dropped {
                query.locate(point)?
            } else {
                let found = query.glance(point, &mut own.iter().map(|entry| entry.1 as usize))?;
                found.map_or_else(|| query.search(point), Ok)?
            };
            self.answers.give(index, &found);
        }
        self.points.clear();
        self.indices.clear();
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
            #[inline(always)]
            |element, point| Ok(filters::glance_at_hex8::<V>((mesh, reader), positions, element, point)),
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
        let mut queues = [Queue::new(), Queue::new()];
        let mut query = Query::new(self, options, workspace);
        let reach = self.tree.root().map_or(Aabb::EMPTY, |root| root.frame().grown(growth(options.inside_tolerance)));
        let hex8 = match mesh.layout.kinds {
            Kinds::Uniform(kind)
                if answers.has_guesses()
                    && (kind.dimension(), kind.node_count()) == (3, 8)
                    && !mesh.layout.reduce_collapsed =>
            {
                Some(kind)
            }
            _ => None,
        };
        let mut call =
            Call { mesh, coordinates, stride, next: 0, reach, answers, points: Vec::new(), indices: Vec::new() };
        // Each pass takes at least one point.
        while call.coordinates.len() >= stride.max(1) {
            let positions =
                hex8.and_then(|kind| query.reader.describe(kind, Need::Nodes).ok()).map(|found| found.0.positions);
            match positions.and_then(|positions| options.simd.run(SiftInHex8(&mut call, positions))) {
                Some(outcome) => outcome?,
                None => call.sift(|element, point| query.glance_at(element, point))?,
            }
            call.locate_group(&mut query, &mut queues)?;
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
