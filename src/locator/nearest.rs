//! Walking the tree to the closest element.

use super::query::{Query, unless_left_out};
use super::tree::{FAN, MAX_LEVELS};
use super::{Found, Locator};
use crate::element::workspace::Need;
use crate::inverse::closest::{Closest, ClosestSearch};
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes};
use crate::{Error, Options};
use heapless::Vec;

type Nearest = Option<(usize, Closest<3>)>;

impl Query<'_> {
    fn closest_in(&mut self, element: usize, search: &mut ClosestSearch) -> Result<Option<Closest<3>>, Error> {
        let (element, arena) = self.reader.read(self.locator.mesh.entry(element)?, Need::ControlPoints)?;
        search.in_element(&element.geometry(), arena)
    }

    /// Visits boxes nearest first, and drops those beyond the best distance so far.
    #[inline(never)]
    fn nearest(&mut self, search: &mut ClosestSearch) -> Result<Nearest, Error> {
        let tree = &self.locator.tree;
        let point = search.point;
        let mut best = None;
        let Some(root) = tree.levels.count.checked_sub(1).and_then(|level| tree.node(level, 0)) else {
            return Ok(None);
        };
        let greatest =
            [root.frame().low, root.frame().high, point].map(vector::norm_max).into_iter().fold(0.0, f64::greater);
        let per_unit = f64::pow2(-greatest.exponent());
        // A height of 0 marks an element, and any other a node of the level below that number.
        let mut pending = Vec::<(f64, u8, u32), { FAN * MAX_LEVELS }>::new();
        pending.push((0.0, tree.levels.count as u8, 0)).map_err(|_| Error::Overflow)?;
        while let Some((square, height, index)) = pending.pop() {
            let index = index as usize;
            // In these units every distance is under 16.
            let reach = (search.cutoff * per_unit).lesser(16.0);
            let reach = reach * reach * (1.0 + 8.0 * f64::UNIT);
            if square > reach {
                continue;
            }
            let Some(level) = usize::from(height).checked_sub(1) else {
                if let Some(closest) = unless_left_out(self.closest_in(index, search), None)?
                    && (closest.distance < search.cutoff || best.is_none() && closest.distance == search.cutoff)
                {
                    best = Some((index, closest));
                    search.cutoff = closest.distance;
                }
                continue;
            };
            let node = tree.node(level, index).ok_or(Error::NotBuilt)?;
            let first = pending.len();
            for (child, square) in
                node.squared_distances(point, per_unit).into_iter().enumerate().filter(|&(_, square)| square <= reach)
            {
                let number = if level == 0 { node.element(child) } else { index * FAN + child };
                pending.push((square, level as u8, number as u32)).map_err(|_| Error::Overflow)?;
                // The nearest child stays on top.
                if let Some([.., under, top]) = pending.get_mut(first..)
                    && under.0 <= top.0
                {
                    core::mem::swap(under, top);
                }
            }
        }
        Ok(best)
    }

    pub fn closest_point(&mut self, point: Vector<f64>, max_distance: f64) -> Result<Nearest, Error> {
        let point = self.locator.flattened(point);
        if max_distance.is_nan() || max_distance < 0.0 {
            return Err(Error::BadArgument);
        } else if !point.iter().all(|x| x.finite()) {
            return Err(Error::BadInput);
        }
        let inside = |found: Found| {
            if let Found::In { element, xi } = found { Some((element, Closest::inside(xi))) } else { None }
        };
        if let Some(found) = self.glance_around(point)? {
            return Ok(inside(found));
        }
        let mut search = ClosestSearch::new(point, max_distance, &self.options);
        let best = self.nearest(&mut search)?;
        // A distance beyond the slack proves the point outside, which is dearer to show in any other way.
        if (search.cutoff <= search.slack || !search.converged)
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
    /// The closest point of the mesh and its element, or `None` if there is none within `max_distance`. The whole query
    /// shares one budget.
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
        Query::new(self, &options.strictly_inside(), workspace).closest_point(point, max_distance)
    }
}
