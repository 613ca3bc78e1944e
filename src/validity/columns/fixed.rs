//! The columns of a fixed kind, from the tables of [`validity::tables`](crate::validity::tables).

use super::{ColumnRule, ControlErrors, Controls, Nodes, add_to_ends, difference};
use crate::Error;
use crate::element::lagrange::piece::Piece;
use crate::math::compensated::Compensated;
use crate::math::sparse::PartialProduct;
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Slice};
use crate::validity::sizes::Sizes;
use crate::validity::tables::{ColumnTable, MAX_CONTROLS, Pair};

impl ColumnTable {
    /// Writes the controls, given the difference of each pair of nodes.
    #[inline(always)]
    fn apply(&self, mut difference: impl FnMut(Pair) -> Vector<f64>, controls: &mut [Vector<f64>]) {
        let mut differences = [vector::zero(); MAX_CONTROLS];
        differences.iter_mut().zip(self.pairs).for_each(|(slot, &pair)| *slot = difference(pair));
        let mut product = PartialProduct::at_row(0);
        self.terms.iter().for_each(|&term| product.add(term, 3, &differences, controls));
    }
}

/// The third table of a plane kind has no pairs and no terms.
impl ColumnRule for [ColumnTable; 3] {
    fn apply(
        &self,
        nodes: Nodes,
        _: Piece,
        controls: &mut Controls,
        squares: &mut Sizes<f64>,
        mut arena: Arena,
    ) -> Result<ControlErrors, Error> {
        // Most nodes end several pairs, and each may be dear to make.
        let known = arena.take::<Vector<[f64; 2]>>(self[0].node_count)?;
        known.iter_mut().enumerate().for_each(|(index, node)| *node = nodes(index).map(|x| [x.high, x.low]));
        let node = |index: u8| known.read(index.into()).map(|[high, low]| Compensated { high, low });
        for (axis, (table, controls)) in self.iter().zip(controls).enumerate() {
            let noted_difference = |pair: Pair| {
                let difference = difference(node(pair.to), node(pair.from));
                squares.add_neighbours(3, axis, difference, pair.span.into());
                difference
            };
            table.apply(noted_difference, controls);
        }
        // The tables allow for a difference that rounds once.
        let roundings = self.each_ref().map(|table| 2.0 * f64::from(table.error_gain));
        Ok(ControlErrors { roundings, absolute: vector::zero() })
    }

    fn apply_roughly(&self, nodes: &mut [Vector<f64>], controls: &mut Controls, _: Arena) -> Result<(), Error> {
        for (table, controls) in self.iter().zip(controls).filter(|(table, _)| !table.pairs.is_empty()) {
            table.apply(|pair| vector::sub(nodes.read(pair.to.into()), nodes.read(pair.from.into())), controls);
        }
        Ok(())
    }

    fn pull_back(&self, in_controls: &Controls, in_nodes: &mut [Vector<f64>], _: Arena) -> Result<(), Error> {
        in_nodes.fill(vector::zero());
        for (table, in_column) in self.iter().zip(in_controls) {
            let mut row = 0;
            for term in table.terms {
                let pair = table.pairs.read(term.source.into());
                let in_difference = vector::scale(in_column.read(row), term.weight.into());
                add_to_ends(in_nodes, [pair.from.into(), pair.to.into()], in_difference);
                row += usize::from(term.closes);
            }
        }
        Ok(())
    }

    fn sensitivities(&self) -> Vector<f64> {
        self.each_ref().map(|table| table.sensitivity.into())
    }

    /// The weights are small dyadic numbers, so the controls of one node's unit move come out exactly.
    fn for_each_dependent(&self, is_marked: &dyn Fn(usize) -> bool, visit: &mut dyn FnMut(usize, usize)) {
        for (axis, table) in self.iter().enumerate() {
            for node in (0..table.node_count).filter(|&node| is_marked(node)) {
                let at = |end: u8| f64::from(usize::from(end) == node);
                let mut controls = [vector::zero(); MAX_CONTROLS];
                table.apply(|pair| [at(pair.to) - at(pair.from); 3], &mut controls);
                (0..MAX_CONTROLS).filter(|&index| controls[index][0] != 0.0).for_each(|index| visit(axis, index));
            }
        }
    }

    fn for_each_pair(&self, visit: &mut dyn FnMut(usize, [usize; 2], f64)) {
        for (axis, table) in self.iter().enumerate() {
            table.pairs.iter().for_each(|pair| visit(axis, [pair.from.into(), pair.to.into()], pair.span.into()));
        }
    }
}
