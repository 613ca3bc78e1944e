//! Walking the tree to the elements whose boxes meet a box.

use super::Locator;
use super::boxes::Aabb;
use super::tree::{FAN, MAX_LEVELS};
use crate::Error;
use crate::math::{Batch, Doubles};
use heapless::Vec;

impl Locator<'_> {
    /// Lists them, and perhaps a few more. It gives `None` if they do not fit.
    #[inline(never)]
    pub(crate) fn list_meeting<'r>(&self, aabb: &Aabb, room: &'r mut [u32]) -> Result<Option<&'r [u32]>, Error> {
        let corners = [&aabb.low, &aabb.high].map(<f64 as Batch>::Four::from_array);
        let mut pending = Vec::<(usize, usize), { FAN * MAX_LEVELS }>::new();
        let mut next = self.tree.levels.count.checked_sub(1).map(|root| (root, 0));
        let mut count = 0;
        while let Some((level, index)) = next {
            let node = self.tree.node(level, index).ok_or(Error::NotBuilt)?;
            let children = node.children_meeting(corners);
            for child in (0..FAN).filter(|child| children >> child & 1 == 1) {
                if level > 0 {
                    pending.push((level - 1, index * FAN + child)).map_err(|_| Error::Overflow)?;
                    continue;
                }
                let Some(slot) = room.get_mut(count) else { return Ok(None) };
                *slot = node.element(child) as u32;
                count += 1;
            }
            next = pending.pop();
        }
        Ok(room.get(..count))
    }
}
