//! Where a mesh lists each node of an element: in a known order, or by the caller's own table.

use super::view::{Kinds, Mesh};
use crate::element::lagrange::{Lagrange, MAX_LAGRANGE_NODES};
use crate::element::{Class, Fixed, MAX_NODES};
use crate::math::{Row, Slice, copy};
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

    /// Whether the table is a list of permutations, and a uniform kind has an order.
    pub(super) fn numbering_is_sound(&self) -> bool {
        let (mut end, mut is_listed) = (0, false);
        for (kind, start) in self.own_orders() {
            let mut seen = [0u32; MAX_LAGRANGE_NODES.div_ceil(32)];
            end = start + kind.node_count();
            for position in (start..end).map(|at| self.own_position(at)) {
                if position >= kind.node_count() || seen.at(position / 32) >> (position % 32) & 1 == 1 {
                    return false;
                }
                *seen.at_mut(position / 32) |= 1 << (position % 32);
            }
            is_listed |= matches!(self.layout.kinds, Kinds::Uniform(uniform) if uniform == kind);
        }
        let has_order = match self.layout.kinds {
            Kinds::Uniform(kind) => is_listed || self.layout.order.serves(kind),
            Kinds::Each(_) => true,
        };
        has_order && end == self.layout.node_table.map_or(0, |table| table.len())
    }

    /// Where each node of a fixed kind is listed. The caller's own order is put in `room`.
    #[inline(always)]
    pub(crate) fn positions<'p>(&self, kind: Fixed, room: &'p mut [u8; MAX_NODES]) -> &'p [u8] {
        if self.layout.node_table.is_some() {
            self.own_positions(kind, room)
        } else {
            self.layout.order.positions(kind.kind())
        }
    }

    #[inline(never)]
    fn own_positions<'p>(&self, kind: Fixed, room: &'p mut [u8; MAX_NODES]) -> &'p [u8] {
        match self.own_orders().find(|&(listed, _)| listed == kind.kind()) {
            Some((_, start)) => room.iter_mut().zip(start..).for_each(|(slot, at)| *slot = self.own_position(at) as u8),
            None => copy(room, self.layout.order.positions(kind.kind())),
        }
        room.part(0, kind.kind().node_count())
    }

    /// Writes where each site of a Lagrange kind is listed.
    pub(crate) fn write_positions(&self, lagrange: Lagrange, positions: &mut [u16]) -> Result<(), Error> {
        let own =
            self.own_orders().find(|(kind, _)| matches!(kind.class(), Class::Lagrange(listed) if listed == lagrange));
        let Some((_, start)) = own else {
            return lagrange.write_positions(self.layout.order, positions).map_err(|_| Error::BadInput);
        };
        lagrange.write_positions(NodeOrder::Vtk, positions)?;
        let listed = positions.part_mut(0, lagrange.lattice().len());
        listed.iter_mut().for_each(|position| *position = self.own_position(start + usize::from(*position)) as u16);
        Ok(())
    }
}
