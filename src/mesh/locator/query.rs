//! Walking the tree to the element that holds a point.

use super::Locator;
use super::tree::{FAN, MAX_LEVELS, STEPS};
use crate::element::with_kind;
use crate::inverse::invert::{Effort, Location, invert};
use crate::math::vector::Vector;
use crate::math::{Float, Row};
use crate::{Error, Options};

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

/// Growing an element by t moves it out of its box by less than ((1 + 6t)³ - 1) / 2 of the side.
pub fn padding(options: &Options) -> f64 {
    let growth = 1.0 + 6.0 * options.inside_tolerance;
    (growth * growth * growth - 1.0) * 0.5 * STEPS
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
        let pad = padding(options);
        let level = locator.tree.levels.count.saturating_sub(1);
        let mut candidates = Self { locator, point, pad, pending: [0; MAX_LEVELS], level, index: 0 };
        candidates.enter();
        candidates
    }

    #[inline(always)]
    fn enter(&mut self) {
        let node = self.locator.tree.node(self.level, self.index);
        *self.pending.at_mut(self.level) = node.map_or(0, |node| node.children_around(self.point, self.pad));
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
    pub(super) fn flattened(&self, [x, y, z]: Vector<f64>) -> Vector<f64> {
        [x, y, if self.mesh.layout.dimension == 3 { z } else { 0.0 }]
    }

    pub(super) fn try_element(
        &self,
        element: usize,
        point: Vector<f64>,
        effort: Effort,
        options: &Options,
    ) -> Result<Location<f64, 3>, Error> {
        let ((kind, start), space) = (self.mesh.entry(element)?, self.mesh.layout.dimension);
        Ok(with_kind!(kind, K => invert::<K, f64>(&self.mesh.points::<K>(start)?, space, &point, effort, options)))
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
}
