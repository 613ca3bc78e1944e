//! Where a mesh lists each node of an element: in a known order, or by the caller's own table.

use super::view::{Kinds, Mesh};
use crate::element::lagrange::MAX_LAGRANGE_NODES;
use crate::math::{Row, Slice};
use crate::{Error, Kind, NodeOrder};

impl Mesh<'_> {
    /// Each kind of the caller's table and where its positions start, until the table ends or makes no sense.
    fn own_orders(&self) -> impl Iterator<Item = (Kind, usize)> {
        let entry = |at: usize| Some((Kind::try_from(self.layout.node_table?.get(at)?).ok()?, at + 1));
        core::iter::successors(entry(0), move |&(kind, start)| entry(start + kind.node_count()))
    }

    fn own_position(&self, at: usize) -> usize {
        self.layout.node_table.and_then(|table| table.get(at)?.try_into().ok()).unwrap_or(usize::MAX)
    }

    pub(crate) fn has_order_for(&self, kind: Kind) -> bool {
        self.layout.order.serves(kind) || self.own_orders().any(|(listed, _)| listed == kind)
    }

    /// Whether the table is a list of permutations, and a uniform kind has an order.
    pub(super) fn numbering_is_sound(&self) -> bool {
        let mut end = 0;
        for (kind, start) in self.own_orders() {
            let mut seen = [0u32; MAX_LAGRANGE_NODES.div_ceil(32)];
            end = start + kind.node_count();
            for position in (start..end).map(|at| self.own_position(at)) {
                if position >= kind.node_count() || seen.at(position / 32) >> (position % 32) & 1 == 1 {
                    return false;
                }
                *seen.at_mut(position / 32) |= 1 << (position % 32);
            }
        }
        let has_order = match self.layout.kinds {
            Kinds::Uniform(kind) => self.has_order_for(kind),
            Kinds::Each(_) => true,
        };
        has_order && end == self.layout.node_table.map_or(0, |table| table.len())
    }

    /// Writes where each node of a kind's working order is listed.
    #[inline(never)]
    pub(crate) fn write_positions(&self, kind: Kind, positions: &mut [u16]) -> Result<(), Error> {
        let Some((_, start)) = self.own_orders().find(|&(listed, _)| listed == kind) else {
            return kind.write_positions(self.layout.order, positions).map_err(|_| Error::BadInput);
        };
        kind.write_positions(NodeOrder::Vtk, positions)?;
        let listed = positions.part_mut(0, kind.node_count());
        listed.iter_mut().for_each(|position| *position = self.own_position(start + usize::from(*position)) as u16);
        Ok(())
    }
}
