//! Walking the tree to the elements whose boxes hold a point.

use super::tree::{FAN, MAX_LEVELS, STEPS, Tree};
use crate::math::Row;
use crate::math::bernstein::greatest;
use crate::math::vector::Vector;
use heapless::Vec;

/// How far beyond its box a tolerance t reaches, as a fraction of the side. No fixed kind grows by more.
pub fn growth(tolerance: f64) -> f64 {
    let along_axis = 1.0 + 6.0 * tolerance;
    (along_axis * along_axis * along_axis - 1.0) * 0.5
}

/// The same in a node's fractions. The node's side is no shorter than any of its elements'.
fn padding(tolerance: f64) -> f64 {
    growth(tolerance) * STEPS
}

pub struct Candidates<'a> {
    tree: &'a Tree<'a>,
    point: Vector<f64>,
    pad: f64,
    /// For each level down to the current one, the children still to visit.
    pending: [u32; MAX_LEVELS],
    level: usize,
    index: usize,
    /// Whether a node was missing, as only in a damaged workspace. Some elements may then have been passed over.
    pub is_incomplete: bool,
}

impl<'a> Candidates<'a> {
    #[inline(always)]
    pub fn new(tree: &'a Tree<'a>, point: Vector<f64>, tolerance: f64) -> Self {
        let mut candidates = Self {
            tree,
            point,
            pad: padding(tolerance),
            pending: [0; MAX_LEVELS],
            level: 0,
            index: 0,
            is_incomplete: false,
        };
        if let Some(root) = tree.levels.count.checked_sub(1) {
            candidates.enter(root, 0);
        }
        candidates
    }

    #[inline(always)]
    fn enter(&mut self, level: usize, index: usize) {
        (self.level, self.index) = (level, index);
        let node = self.tree.node(level, index);
        self.is_incomplete |= node.is_none();
        *self.pending.at_mut(level) = node.map_or(0, |node| node.children_around(&self.point, self.pad));
    }
}

impl Iterator for Candidates<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        // Each pass clears a pending bit or climbs, so it visits no node twice.
        while self.level < self.tree.levels.count {
            let pending = self.pending.at(self.level);
            if pending == 0 {
                (self.level, self.index) = (self.level + 1, self.index / FAN);
                continue;
            }
            let child = pending.trailing_zeros() as usize;
            *self.pending.at_mut(self.level) = pending & (pending - 1);
            if self.level == 0 {
                return Some(self.tree.node(0, self.index)?.element(child));
            }
            self.enter(self.level - 1, self.index.wrapping_mul(FAN) + child);
        }
        None
    }
}

/// Candidates that wait to be tried, each with its remoteness.
#[derive(Default)]
pub struct Waiting(Vec<(f32, u32), { Waiting::MOST }>);

impl Waiting {
    pub const MOST: usize = 64;

    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn push(&mut self, remoteness: f64, element: usize) {
        let pushed = self.0.push((remoteness as f32, element as u32));
        debug_assert!(pushed.is_ok());
    }

    /// Takes the least remote.
    #[inline]
    pub fn pop(&mut self) -> Option<(f64, usize)> {
        let best = greatest(self.0.iter().map(|&(remoteness, _)| -remoteness)).0;
        let last = self.0.pop()?;
        let (remoteness, element) = self.0.get_mut(best).map_or(last, |slot| core::mem::replace(slot, last));
        Some((remoteness.into(), element as usize))
    }
}
