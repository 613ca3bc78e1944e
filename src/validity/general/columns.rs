//! The control vectors of the columns of J, for any kind.
//!
//! Nodes come in twice the precision, so that those of a moving element need not be rounded. A fixed kind's controls
//! are sums of differences of nodes, as in `validity::tables`. A Lagrange element's are differences of control points,
//! which are rounded only after they are subtracted.

use super::jacobian::{Jacobian, Source};
use crate::Error;
use crate::element::MAX_NODES;
use crate::element::lagrange::workspace::Tables;
use crate::math::compensated::Compensated;
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float, Lanes, Row, Slice, copy};
use crate::validity::columns::Sizes as Squares;
use crate::validity::tables::{ColumnTable, MAX_CONTROLS};

/// Gives each node by its index.
pub type Node<'a> = &'a dyn Fn(usize) -> Vector<Compensated>;

/// Lengths for each axis, as for the fixed kinds.
#[derive(Clone, Copy)]
pub struct Sizes {
    pub extents: Vector<f64>,
    pub lengths: Vector<f64>,
    /// The most by which a control vector errs.
    pub errors: Vector<f64>,
}

impl Sizes {
    pub fn greater(self, other: Self) -> Self {
        let greater = |a: Vector<f64>, b: Vector<f64>| each!(axis => a[axis].greater(b[axis]));
        Self {
            extents: greater(self.extents, other.extents),
            lengths: greater(self.lengths, other.lengths),
            errors: greater(self.errors, other.errors),
        }
    }
}

pub struct Columns<'a> {
    /// The control vectors of each column, times their multinomial factors.
    pub controls: [&'a mut [Vector<f64>]; 3],
    pub sizes: Sizes,
}

impl Columns<'_> {
    pub fn controls(&self) -> [&[Vector<f64>]; 3] {
        [self.controls[0], self.controls[1], self.controls[2]]
    }
}

struct Unfinished<'a> {
    controls: [&'a mut [Vector<f64>]; 3],
    squares: Squares<f64>,
}

impl Unfinished<'_> {
    /// Takes in the difference of two nodes that lie `span` apart along an axis of the reference element.
    #[inline(always)]
    fn note_neighbours(&mut self, axis: usize, difference: Vector<f64>, span: f64) {
        let (square, extent) = (vector::dot(difference, difference), self.squares.extents.at_mut(axis));
        (self.squares.total, *extent) = (self.squares.total + square, (square / (span * span)).greater(*extent));
    }
}

#[inline(always)]
fn difference(to: Vector<Compensated>, from: Vector<Compensated>) -> Vector<f64> {
    each!(c => (to[c].high - from[c].high) + (to[c].low - from[c].low))
}

/// Gives each row of a table's sums its terms, as a control's rank, a pair's rank and a weight.
#[inline(always)]
fn for_each_term(table: &ColumnTable, mut visit: impl FnMut(usize, usize, f64)) {
    let mut row = 0;
    for term in table.sums.terms.items.iter().take(table.sums.terms.len) {
        visit(row, term.source.into(), term.weight.into());
        row += usize::from(term.closes);
    }
}

#[inline(always)]
fn apply_table(table: &ColumnTable, differences: &[Vector<f64>; MAX_CONTROLS], controls: &mut [Vector<f64>]) {
    let (mut sum, mut controls) = (vector::zero(), controls.iter_mut());
    for term in table.sums.terms.items.iter().take(table.sums.terms.len) {
        sum = vector::scale_add(differences.at(term.source.into()), term.weight.into(), sum);
        if term.closes {
            controls.next().into_iter().for_each(|control| *control = sum);
            sum = vector::zero();
        }
    }
}

impl<'a> Jacobian<'a> {
    /// Gives the rank of each control of a Lagrange column, those of the two control points that it joins, and the
    /// site of the first.
    #[inline(always)]
    fn for_each_edge(&self, tables: &Tables, axis: usize, mut visit: impl FnMut(usize, [usize; 2], [usize; 3])) {
        let nodes = tables.basis.lagrange.lattice();
        self.sites.at(axis).lattice.for_each(|rank, site| {
            visit(rank, [site, each!(a => site[a] + usize::from(a == axis))].map(|site| nodes.rank(site)), site);
        });
    }

    /// Arena for the controls. A plane element's third is the z axis.
    pub fn take_controls<'r>(&self, arena: &mut Arena<'r>) -> Result<[&'r mut [Vector<f64>]; 3], Error> {
        let [a, b, c] = self.sites.each_ref().map(|sites| sites.offsets.len());
        let controls = [arena.take(a)?, arena.take(b)?, arena.take(c)?];
        controls[2].write(0, [0.0, 0.0, 1.0]);
        Ok(controls)
    }

    /// Writes a fixed kind's controls, and returns their errors in units of u times their lengths.
    fn fixed_controls(&self, tables: [&ColumnTable; 3], node: Node, columns: &mut Unfinished) -> Vector<f64> {
        let (mut nodes, mut differences) = ([[Compensated::ZERO; 3]; MAX_NODES], [vector::zero(); MAX_CONTROLS]);
        nodes.iter_mut().enumerate().take(self.node_count).for_each(|(index, slot)| *slot = node(index));
        for (axis, table) in tables.iter().enumerate().take(self.domain.dimension()) {
            for (slot, pair) in differences.iter_mut().zip(&table.pairs.items).take(table.pairs.len) {
                *slot = difference(nodes.at(pair.to.into()), nodes.at(pair.from.into()));
                columns.note_neighbours(axis, *slot, pair.span.into());
            }
            apply_table(table, &differences, columns.controls[axis]);
        }
        // A difference rounds twice here.
        tables.map(|table| 2.0 * f64::from(table.error_gain))
    }

    /// Writes a Lagrange element's controls, and returns the errors that they have from the control points.
    #[inline(never)]
    fn lagrange_controls(
        &self,
        tables: &Tables,
        node: Node,
        columns: &mut Unfinished,
        mut arena: Arena,
    ) -> Result<Vector<f64>, Error> {
        let origin = node(0);
        let offset = |rank: usize| {
            let node = node(rank);
            each!(c => node[c] - origin[c])
        };
        let points = tables.bezier.precise_controls(&offset, &mut arena)?;
        let size =
            (0..self.node_count).fold(0.0, |size, rank| vector::norm_1(difference(node(rank), origin)).greater(size));
        let mut errors = vector::zero();
        for (axis, error) in (0..self.domain.dimension().min(3)).zip(&mut errors) {
            self.for_each_edge(tables, axis, |rank, [from, to], site| {
                let point = |rank: usize| points.read(rank).map(Compensated::from);
                columns.controls[axis]
                    .write(rank, vector::scale(difference(point(to), point(from)), tables.basis.lagrange.rate(axis)));
                let place = |steps: usize| tables.basis.reference_node(site.map(|index| index + steps))[axis];
                columns.note_neighbours(axis, difference(node(to), node(from)), place(1) - place(0));
            });
            *error = 2.0 * tables.basis.lagrange.rate(axis) * tables.bezier.gains.precise * size;
        }
        Ok(errors)
    }

    /// The most that each column's controls move, in units of the most that a node does.
    pub fn sensitivities(&self) -> Vector<f64> {
        each!(axis => match self.source {
            _ if axis >= self.domain.dimension() => 0.0,
            Source::Fixed(tables) => tables[axis].sensitivity.into(),
            Source::Lagrange(tables) => 2.0 * tables.basis.lagrange.rate(axis) * tables.bezier.gains.amplification,
        })
    }

    #[inline(never)]
    pub fn columns<'r>(&self, node: Node, arena: &mut Arena<'r>) -> Result<Columns<'r>, Error> {
        // A control vector rounds twice in its difference, and once each for the rate and its multinomial.
        const LAGRANGE_GAIN: f64 = 4.0;
        let dimension = self.domain.dimension();
        let nothing = each!(axis => f64::from(axis >= dimension));
        let squares = Squares { extents: nothing, lengths: nothing, total: 0.0 };
        let mut columns = Unfinished { controls: self.take_controls(arena)?, squares };
        let (gains, floors) = match self.source {
            Source::Fixed(tables) => (self.fixed_controls(tables, node, &mut columns), vector::zero()),
            Source::Lagrange(tables) => {
                ([LAGRANGE_GAIN; 3], self.lagrange_controls(tables, node, &mut columns, arena.lend())?)
            }
        };
        let Unfinished { mut controls, mut squares } = columns;
        for (controls, length) in controls.iter().zip(&mut squares.lengths) {
            *length = controls.iter().fold(0.0, |length, &control| vector::dot(control, control).greater(length));
        }
        self.weigh(&mut controls);
        let Squares { extents, lengths, .. } = squares.roots(dimension, self.degree);
        let errors = each!(axis => floors[axis] + gains[axis] * f64::UNIT * lengths[axis]);
        Ok(Columns { controls, sizes: Sizes { extents, lengths, errors } })
    }

    /// Writes the controls of nodes that lie near the origin, quickly and with no bound on their errors. It may change
    /// the nodes.
    pub fn plain_controls(
        &self,
        nodes: &mut [Vector<f64>],
        controls: &mut [&mut [Vector<f64>]; 3],
        mut arena: Arena,
    ) -> Result<(), Error> {
        let columns = controls.iter_mut().enumerate().take(self.domain.dimension());
        match self.source {
            Source::Fixed(tables) => columns.for_each(|(axis, controls)| {
                let (table, mut differences) = (tables.at(axis), [vector::zero(); MAX_CONTROLS]);
                for (slot, pair) in differences.iter_mut().zip(&table.pairs.items).take(table.pairs.len) {
                    *slot = vector::sub(nodes.read(pair.to.into()), nodes.read(pair.from.into()));
                }
                apply_table(table, &differences, controls);
            }),
            Source::Lagrange(tables) => {
                let spare = arena.take(nodes.len())?;
                let points = tables.bezier.plain_controls(nodes, spare);
                columns.for_each(|(axis, controls)| {
                    self.for_each_edge(tables, axis, |rank, [from, to], _| {
                        controls.write(
                            rank,
                            vector::scale(
                                vector::sub(points.read(to), points.read(from)),
                                tables.basis.lagrange.rate(axis),
                            ),
                        );
                    });
                });
            }
        }
        self.weigh(controls);
        Ok(())
    }

    fn weigh(&self, controls: &mut [&mut [Vector<f64>]; 3]) {
        for (controls, sites) in controls.iter_mut().zip(&self.sites).filter(|_| self.degree > 1) {
            controls.iter_mut().zip(sites.multinomials).for_each(|(v, &factor)| *v = vector::scale(*v, factor.into()));
        }
    }

    /// The transpose of `plain_controls`: from a function's slopes in the controls to those in the nodes.
    pub fn pull_back(
        &self,
        in_controls: &mut [&mut [Vector<f64>]; 3],
        in_nodes: &mut [Vector<f64>],
        mut arena: Arena,
    ) -> Result<(), Error> {
        fn join(slopes: &mut [Vector<f64>], [from, to]: [usize; 2], slope: Vector<f64>) {
            slopes.update(to, |sum| vector::add(sum, slope));
            slopes.update(from, |sum| vector::sub(sum, slope));
        }
        self.weigh(in_controls);
        in_nodes.fill(vector::zero());
        let columns = in_controls.iter().enumerate().take(self.domain.dimension());
        match self.source {
            Source::Fixed(tables) => columns.for_each(|(axis, slopes)| {
                for_each_term(tables.at(axis), |row, pair, weight| {
                    let pair = tables.at(axis).pairs.items.at(pair);
                    join(in_nodes, [pair.from.into(), pair.to.into()], vector::scale(slopes.read(row), weight));
                });
            }),
            Source::Lagrange(tables) => {
                let (in_points, spare) = (arena.zeroed(in_nodes.len())?, arena.take(in_nodes.len())?);
                columns.for_each(|(axis, slopes)| {
                    self.for_each_edge(tables, axis, |rank, ends, _| {
                        join(in_points, ends, vector::scale(slopes.read(rank), tables.basis.lagrange.rate(axis)));
                    });
                });
                copy(in_nodes, tables.bezier.pull_back(in_points, spare));
            }
        }
        Ok(())
    }
}
