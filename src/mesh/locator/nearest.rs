//! Walking the tree to the closest element.

use super::tree::{FAN, MAX_LEVELS};
use super::{Found, Locator};
use crate::element::with_kind;
use crate::inverse::closest::{Closest, closest_from_outside};
use crate::math::Row;
use crate::math::bernstein::greatest;
use crate::math::vector::Vector;
use crate::{Error, Options};
use heapless::Vec;

impl Locator<'_> {
    /// The closest point of the mesh and its element, or `None` if there is none within `max_distance`.
    pub fn closest_point(
        &self,
        point: [f64; 3],
        max_distance: f64,
        options: &Options,
    ) -> Result<Option<(usize, Closest<3>)>, Error> {
        if max_distance.is_nan() || max_distance < 0.0 {
            return Err(Error::BadArgument);
        }
        match self.locate(point, &Options { inside_tolerance: 0.0, ..*options }) {
            Found::In { element, xi } => Ok(Some((element, Closest { xi, distance: 0.0, converged: true }))),
            Found::BadInput => Err(Error::BadInput),
            Found::Nowhere | Found::Undecided => {
                self.closest_from_outside(self.flattened(point), max_distance, options)
            }
        }
    }

    /// Visits boxes nearest first, and drops those beyond the best distance so far.
    fn closest_from_outside(
        &self,
        point: Vector<f64>,
        mut reach: f64,
        options: &Options,
    ) -> Result<Option<(usize, Closest<3>)>, Error> {
        // A height of 0 marks an element, and any other a node of the level below that number.
        let mut pending = Vec::<(f64, u8, u32), { FAN * MAX_LEVELS }>::new();
        pending.push((0.0, self.tree.levels.count as u8, 0)).map_err(|_| Error::Overflow)?;
        let (mut best, mut converged) = (None, true);
        while let Some((distance, height, index)) = pending.pop().filter(|_| self.tree.levels.count > 0) {
            let index = index as usize;
            if distance > reach {
                continue;
            }
            let Some(level) = usize::from(height).checked_sub(1) else {
                let found = self.mesh.entry(index).and_then(|(kind, start)| {
                    with_kind!(kind, K => closest_from_outside::<K>(&self.mesh.points::<K>(start)?, point, reach, options))
                });
                if let Ok(Some(closest)) = found {
                    converged &= closest.converged;
                    if closest.distance < reach || best.is_none() && closest.distance == reach {
                        (best, reach) = (Some((index, closest)), closest.distance);
                    }
                }
                continue;
            };
            let Some(node) = self.tree.node(level, index) else { continue };
            let mut distances: [Option<f64>; FAN] =
                core::array::from_fn(|child| Some(node.child_box(child)?.distance(point)));
            for _ in 0..FAN {
                let (child, furthest) = greatest(distances.map(|distance| distance.unwrap_or(-1.0)));
                if distances.at_mut(child).take().is_some() && furthest <= reach {
                    let number = if level == 0 { node.element(child) } else { index * FAN + child };
                    pending.push((furthest, level as u8, number as u32)).map_err(|_| Error::Overflow)?;
                }
            }
        }
        if best.is_none() && !converged {
            return Err(Error::Undecided);
        }
        Ok(best.map(|(element, closest)| (element, Closest { converged, ..closest })))
    }
}
