//! Walking the tree to the element that holds a point, or to the closest one.

use super::Locator;
use super::tree::{self, FAN, MAX_LEVELS, Node, STEPS};
use crate::element::with_kind;
use crate::inverse::closest::{Closest, closest_from_outside};
use crate::inverse::invert::{Effort, Location, invert};
use crate::math::vector::Vector;
use crate::math::{Float, Row};
use crate::{Error, Options};
use heapless::Vec;

/// Where in a mesh a point lies.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Found {
    /// In this element. Of several that hold it, the same is chosen each time.
    #[non_exhaustive]
    In {
        /// The element's number.
        element: usize,
        /// The reference point. Its third coordinate is 0 in a plane element.
        xi: [f64; 3],
    },
    /// Proved to be in no element.
    Nowhere,
    /// Not found, but the budget ran out in some element.
    Undecided,
    /// A coordinate of the point is NaN or infinite.
    BadInput,
}

/// One bit for each child whose box, grown by `pad` fractions, holds the point.
#[inline(always)]
fn children_around(node: Node, point: Vector<f64>, pad: f64) -> u32 {
    let mut inside = [true; FAN];
    for (axis, fraction) in tree::fractions(&node.frame(), point).into_iter().enumerate() {
        let (least, most) = (tree::quantise(fraction - pad), tree::quantise(fraction + pad));
        for (child, inside) in inside.iter_mut().enumerate() {
            *inside &= (node.end(0, axis, child) <= most) & (least <= node.end(1, axis, child));
        }
    }
    // The product gathers the low bit of each byte into the top byte.
    (u64::from_le_bytes(inside.map(u8::from)).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u32
}

/// The elements whose boxes hold a point.
struct Candidates<'a> {
    locator: &'a Locator<'a>,
    point: Vector<f64>,
    pad: f64,
    /// For each level down to the current one, the children still to visit.
    pending: [u32; MAX_LEVELS],
    level: usize,
    index: usize,
}

impl<'a> Candidates<'a> {
    #[inline(always)]
    fn new(locator: &'a Locator<'a>, point: Vector<f64>, options: &Options) -> Self {
        // Growing an element by t moves it out of its box by less than ((1 + 6t)³ - 1) / 2 of the side.
        let growth = 1.0 + 6.0 * options.inside_tolerance;
        let pad = (growth * growth * growth - 1.0) * 0.5 * STEPS;
        let level = locator.tree.levels.count.saturating_sub(1);
        let mut candidates = Self { locator, point, pad, pending: [0; MAX_LEVELS], level, index: 0 };
        candidates.enter();
        candidates
    }

    #[inline(always)]
    fn enter(&mut self) {
        let node = self.locator.tree.node(self.level, self.index);
        *self.pending.at_mut(self.level) = node.map_or(0, |node| children_around(node, self.point, self.pad));
    }
}

impl Iterator for Candidates<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        // Each pass clears a pending bit or climbs, so it visits no node twice.
        while self.level < self.locator.tree.levels.count {
            let pending = self.pending.at(self.level);
            if pending == 0 {
                (self.level, self.index) = (self.level + 1, self.index / FAN);
                continue;
            }
            let child = pending.trailing_zeros() as usize;
            *self.pending.at_mut(self.level) = pending & (pending - 1);
            if self.level == 0 {
                return Some(self.locator.tree.node(0, self.index)?.element(child));
            }
            (self.level, self.index) = (self.level - 1, self.index.wrapping_mul(FAN) + child);
            self.enter();
        }
        None
    }
}

impl Locator<'_> {
    fn flattened(&self, [x, y, z]: Vector<f64>) -> Vector<f64> {
        [x, y, if self.mesh.layout.dimension == 3 { z } else { 0.0 }]
    }

    fn try_element(
        &self,
        element: usize,
        point: Vector<f64>,
        effort: Effort,
        options: &Options,
    ) -> Result<Location<f64, 3>, Error> {
        let ((kind, start), space) = (self.mesh.entry(element)?, self.mesh.layout.dimension);
        Ok(with_kind!(kind, K => invert::<K, f64>(&self.mesh.points::<K>(start)?, space, point, effort, options)))
    }

    /// Finds the element that holds a point. A mesh of dimension 2 ignores its third coordinate.
    pub fn locate(&self, point: [f64; 3], options: &Options) -> Found {
        let point = self.flattened(point);
        if !point.iter().all(|x| x.finite()) {
            return Found::BadInput;
        }
        // Proving the point outside its element's neighbours is wasted work, so first look for it only.
        for effort in [Effort::Glance, Effort::Complete] {
            let mut undecided = false;
            for element in Candidates::new(self, point, options) {
                match self.try_element(element, point, effort, options) {
                    Ok(Location::Inside(xi)) => return Found::In { element, xi },
                    Ok(Location::Undecided) => undecided = true,
                    _ => {}
                }
            }
            if !undecided {
                return Found::Nowhere;
            }
        }
        Found::Undecided
    }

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
                let (child, furthest) =
                    crate::math::bernstein::greatest(distances.map(|distance| distance.unwrap_or(-1.0)));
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
