//! Walking the tree to the closest element.

use super::closest::Contest;
use super::group::Pair;
use super::query::Query;
use super::tree::{FAN, MAX_LEVELS};
use crate::Error;
use crate::math::vector;
use crate::math::{Float, Lanes};
use heapless::Vec;

impl Query<'_> {
    /// Visits boxes nearest first, and drops those beyond the best distance so far. Some elements have been `entered`.
    #[inline(never)]
    pub fn walk_to_nearest(&mut self, contest: &mut Contest, entered: &[Pair]) -> Result<(), Error> {
        let tree = &self.locator.tree;
        let point = contest.search.point;
        let Some(root) = tree.root() else { return Ok(()) };
        let greatest =
            [root.frame().low, root.frame().high, point].map(vector::norm_max).into_iter().fold(0.0, f64::greater);
        let per_unit = f64::pow2(-greatest.exponent());
        // A height of 0 marks an element, and any other a node of the level below that number.
        let mut pending = Vec::<(f64, u8, u32), { FAN * MAX_LEVELS }>::new();
        pending.push((0.0, tree.levels.count as u8, 0)).map_err(|_| Error::Overflow)?;
        while let Some((square, height, index)) = pending.pop() {
            let index = index as usize;
            // In these units every distance is under 16.
            let reach = (contest.search.cutoff * per_unit).lesser(16.0);
            let reach = reach * reach * (1.0 + 8.0 * f64::UNIT);
            if square > reach {
                continue;
            }
            let Some(level) = usize::from(height).checked_sub(1) else {
                if !entered.iter().any(|pair| pair.index as usize == index) {
                    self.enter(index, true, contest)?;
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
        Ok(())
    }
}
