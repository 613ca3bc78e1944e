//! Walking the tree to the closest element.

use super::query::Query;
use super::tree::{FAN, MAX_LEVELS};
use super::{Found, Locator};
use crate::element::{Class, with_kind};
use crate::inverse::closest::{Approach, Closest};
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes};
use crate::{Error, Options};
use heapless::Vec;

type Nearest = Option<(usize, Closest<3>)>;

impl Query<'_> {
    fn approach_element(&mut self, element: usize, approach: &mut Approach) -> Result<Option<Closest<3>>, Error> {
        let (mesh, numbers) = (&self.locator.mesh, &mut self.numbers);
        let (kind, start) = mesh.entry(element)?;
        match kind.class() {
            Class::Fixed(kind) => {
                with_kind!(mesh.numbers(kind, start, numbers)?, K => approach.on_fixed::<K>(mesh.points::<K>(numbers)))
            }
            Class::Lagrange(lagrange) => {
                mesh.curved((lagrange, start), &mut self.workspace, true)?.0.approach(approach)
            }
        }
    }

    /// Visits boxes nearest first, and drops those beyond the best distance so far.
    #[inline(never)]
    fn approach(&mut self, approach: &mut Approach) -> Result<Nearest, Error> {
        let (tree, point, mut best) = (&self.locator.tree, approach.point, None);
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
            // In these units every distance is under 16.
            let (index, reach) = (index as usize, (approach.cutoff * per_unit).lesser(16.0));
            let reach = reach * reach * (1.0 + 8.0 * f64::UNIT);
            if square > reach {
                continue;
            }
            let Some(level) = usize::from(height).checked_sub(1) else {
                match self.approach_element(index, approach) {
                    Ok(Some(closest))
                        if closest.distance < approach.cutoff
                            || best.is_none() && closest.distance == approach.cutoff =>
                    {
                        (best, approach.cutoff) = (Some((index, closest)), closest.distance);
                    }
                    Err(Error::NoWorkspace) => return Err(Error::NoWorkspace),
                    _ => {}
                }
                continue;
            };
            let (Some(node), first) = (tree.node(level, index), pending.len()) else { continue };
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
        let mut approach = Approach::new(point, max_distance, &self.options);
        let best = self.approach(&mut approach)?;
        // A distance beyond the slack proves the point outside, which is dearer to show in any other way.
        if (approach.cutoff <= approach.slack || !approach.converged)
            && let Some(found) = inside(self.search(point)?)
        {
            return Ok(Some(found));
        }
        if best.is_none() && !approach.converged {
            return Err(Error::Undecided);
        }
        Ok(best.map(|(element, closest)| (element, Closest { converged: approach.converged, ..closest })))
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
