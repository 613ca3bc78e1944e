//! Choosing the element that is closest to a point.
//!
//! Most such points lie just off a wall. So a group of them goes down the tree together for the elements very near each,
//! and these are tried the likeliest first. Only a point whose distance reaches farther needs a [walk](super::nearest).

use super::candidates::Waiting;
use super::filters::{offsets, screen};
use super::group::{Near, Pair, Queues, SMALL_GROUP, Walk};
use super::query::Query;
use super::{Found, Locator};
use crate::element::workspace::Need;
use crate::inverse::closest::{Closest, ClosestSearch};
use crate::inverse::filters::foot::Foot;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes, Slice};
use crate::{Error, Options};
use heapless::Vec;

pub type Nearest = Option<(usize, Closest<3>)>;

/// A point that seems to lie this far inside an element is first looked for there.
const LIKELY_INSIDE: f64 = 0.05;

/// The search for one point, and the best element so far.
pub struct Contest {
    pub search: ClosestSearch,
    best: Nearest,
}

fn inside(found: Found) -> Nearest {
    if let Found::In { element, xi } = found { Some((element, Closest::inside(xi))) } else { None }
}

impl Query<'_> {
    /// A point's remoteness from an element, and a bound below its distance.
    #[inline(always)]
    fn screen(&mut self, index: usize, point: &Vector<f64>) -> Result<[f64; 2], Error> {
        let entry = self.locator.mesh.entry(index)?;
        match self.xyz.as_ref().and_then(|xyz| screen::screen(&mut self.reader, xyz, entry, point, self.options.simd)) {
            Some(found) if self.locator.fingerprints.get(index) == Some(&found.fingerprint) => {
                Ok([found.remoteness, found.least_distance])
            }
            _ => Ok([self.remoteness(index, *point)?, 0.0]),
        }
    }

    /// What the filter makes of an element.
    #[inline(always)]
    fn foot_in(&mut self, index: usize, search: &ClosestSearch) -> Result<Foot, Error> {
        let (locator, simd) = (self.locator, self.options.simd);
        let (entry, bend) = (locator.mesh.entry(index)?, locator.bends.get(index));
        if let (Some(xyz), Some(fingerprint)) = (&self.xyz, locator.fingerprints.get(index))
            && let Some(foot) = offsets::foot(&mut self.reader, xyz, entry, (fingerprint, bend), search, simd)
        {
            return Ok(foot);
        }
        let (element, arena) = &mut self.reader.read(entry, Need::Nodes)?;
        let element = element.geometry();
        locator.require_unmoved(index, &element)?;
        element.foot(search.point, search.limits(), bend, simd, arena.lend())
    }

    #[inline(never)]
    fn search_in(&mut self, index: usize, search: &mut ClosestSearch) -> Result<Option<Closest<3>>, Error> {
        let (element, arena) = self.reader.read(self.locator.mesh.entry(index)?, Need::ControlPoints)?;
        search.by_subdivision(&element.geometry(), arena)
    }

    /// Gives an element its chance, by the filter alone unless it `may_search`. Returns whether that settled it.
    #[inline(never)]
    pub fn enter(&mut self, index: usize, may_search: bool, contest: &mut Contest) -> Result<bool, Error> {
        let search = &mut contest.search;
        let settled = match self.foot_in(index, search).map(|foot| search.accept(foot)) {
            Ok(None) if may_search => self.search_in(index, search).map(Some),
            other => other,
        };
        let Some(found) = Error::unless_left_out(settled, Some(None))? else { return Ok(false) };
        if let Some(closest) = found.filter(|closest| closest.distance <= search.cutoff) {
            let wins = |(holder, best): (usize, Closest<3>)| {
                closest.distance + search.tie < best.distance || self.rank(index) < self.rank(holder)
            };
            if contest.best.is_none_or(wins) {
                contest.best = Some((index, closest));
            }
            search.cutoff = search.cutoff.lesser(closest.distance + search.tie);
        }
        Ok(true)
    }

    /// No element but the `near` ones comes within `clearance` of the point.
    #[inline(never)]
    fn closest_point(&mut self, mut contest: Contest, near: &[Pair], clearance: f64) -> Result<Nearest, Error> {
        let point = contest.search.point;
        if !point.iter().all(|x| x.finite()) {
            return Err(Error::BadInput);
        }
        let mut waiting = Waiting::default();
        let mut least_distances = Vec::<f64, { Waiting::MOST }>::new();
        for (k, pair) in near.iter().enumerate() {
            let [remoteness, least_distance] =
                Error::unless_left_out(self.screen(pair.index as usize, &point), [0.0; 2])?;
            least_distances.push(least_distance).map_err(|_| Error::Overflow)?;
            waiting.push(remoteness, k);
        }
        let element_at = |k: usize| near.read(k).index as usize;
        let mut unsettled = Waiting::default();
        while let Some((remoteness, k)) = waiting.pop() {
            if least_distances.read(k) > contest.search.cutoff {
                continue;
            }
            let element = element_at(k);
            let is_likely = remoteness < -LIKELY_INSIDE;
            if is_likely && let Some(found) = self.glance_at(element, &point)? {
                return Ok(inside(found));
            }
            if !self.enter(element, false, &mut contest)? {
                unsettled.push(remoteness, k);
            } else if contest
                .best
                .is_some_and(|(holder, best)| holder == element && best.distance <= contest.search.slack)
                && !is_likely
                && let Some(found) = self.glance_at(element, &point)?
            {
                return Ok(inside(found));
            }
        }
        if (unsettled.len() > 0 || clearance < 0.0)
            && let Some(found) = self.glance_around(point)?
        {
            return Ok(inside(found));
        }
        while let Some((_, k)) = unsettled.pop() {
            if least_distances.read(k) <= contest.search.cutoff {
                self.enter(element_at(k), true, &mut contest)?;
            }
        }
        if contest.search.cutoff > clearance {
            self.walk_to_nearest(&mut contest, near)?;
        }
        let Contest { search, best } = contest;
        // A distance beyond the slack proves the point outside, which is dearer to show in any other way.
        if (best.map_or(search.cutoff, |(_, best)| best.distance) <= search.slack || !search.converged)
            && let Some(found) = inside(self.search(point)?)
        {
            return Ok(Some(found));
        }
        if best.is_none() && !search.converged {
            return Err(Error::Undecided);
        }
        Ok(best.map(|(element, closest)| (element, Closest { converged: search.converged, ..closest })))
    }
}

impl Locator<'_> {
    /// Gives `answer` each point's closest element in turn, or the fault that is that point's alone.
    #[inline(never)]
    pub(crate) fn closest_to_each(
        &self,
        coordinates: &[f64],
        stride: usize,
        max_distance: f64,
        options: &Options,
        workspace: &mut [u8],
        answer: &mut dyn FnMut(Result<Nearest, Error>),
    ) -> Result<(), Error> {
        if (max_distance.is_nan() || max_distance < 0.0) && !coordinates.is_empty() {
            return Err(Error::BadArgument);
        }
        let queues = &mut Queues::new();
        let mut query = Query::new(self, &options.strictly_inside(), workspace);
        for run in coordinates.chunks((SMALL_GROUP * stride).max(1)) {
            let mut points = [vector::zero(); SMALL_GROUP];
            let mut count = 0;
            for (point, values) in points.iter_mut().zip(run.chunks_exact(stride.max(1))) {
                (*point, count) = (self.flattened(vector::padded(values)), count + 1);
            }
            let points: &[Vector<f64>] = points.part(0, count);
            let mut clearances = [max_distance; SMALL_GROUP];
            let rule = Near(&mut clearances);
            let mut reached = options.simd.run(Walk { tree: &self.tree, points, queues: Some(queues), rule });
            reached.prefetch(&self.mesh);
            for (place, (&point, clearance)) in points.iter().zip(clearances).enumerate() {
                let near = reached.take(place).filter(|near| near.len() <= Waiting::MOST);
                let contest = Contest { search: ClosestSearch::new(point, max_distance, &query.options), best: None };
                match query.closest_point(contest, near.unwrap_or_default(), near.map_or(-1.0, |_| clearance)) {
                    found @ (Ok(_) | Err(Error::Undecided | Error::BadInput)) => answer(found),
                    Err(error) => return Err(error),
                }
            }
        }
        Ok(())
    }

    /// The closest point of the mesh and its element, or `None` if there is none within `max_distance`. Of elements that
    /// are as close to within rounding, the lowest id gets it. The whole query shares one budget.
    pub fn closest_point(
        &self,
        point: [f64; 3],
        max_distance: f64,
        options: &Options,
    ) -> Result<Option<(usize, Closest<3>)>, Error> {
        self.closest_point_in(&mut [], point, max_distance, options)
    }

    /// [`closest_point`](Self::closest_point) with the [workspace](crate::Mesh::workspace_size) that orders above 2 need.
    pub fn closest_point_in(
        &self,
        workspace: &mut [u8],
        point: [f64; 3],
        max_distance: f64,
        options: &Options,
    ) -> Result<Option<(usize, Closest<3>)>, Error> {
        let mut nearest = Ok(None);
        self.closest_to_each(&point, 3, max_distance, options, workspace, &mut |found| nearest = found)?;
        nearest
    }
}
