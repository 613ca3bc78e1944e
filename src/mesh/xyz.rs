//! Reading elements straight into registers that hold x, y and z, with no copy of their numbers or nodes.

use super::arrays::{Field, Integers};
use super::view::Mesh;
use crate::math::Doubles;
use crate::math::vector::Vector;

/// A field of doubles, cut so that one check serves all its axes.
#[derive(Clone, Copy)]
struct Axes<'a> {
    axes: [&'a [f64]; 3],
    stride: usize,
    is_plane: bool,
}

impl<'a> Axes<'a> {
    #[inline(always)]
    fn of(field: &Field<'a>, dimension: usize) -> Option<Self> {
        let [x, y, z] = field.doubles(dimension);
        let len = x.len().min(y.len()).min(z.len());
        let axes = [x.get(..len)?, y.get(..len)?, z.get(..len)?];
        (len > 0).then_some(Self { axes, stride: field.stride(), is_plane: dimension < 3 })
    }

    #[inline(always)]
    fn at<V: Doubles>(&self, node: usize) -> Option<V> {
        let ([x, y, z], index) = (self.axes, node.wrapping_mul(self.stride));
        let [x, y, z] = [*x.get(index)?, *y.get(index)?, *z.get(index)?];
        Some(V::from_array(&[x, y, if self.is_plane { 0.0 } else { z }, 0.0]))
    }
}

#[derive(Clone, Copy)]
enum Numbers<'a> {
    Narrow(&'a [i32]),
    Wide(&'a [i64]),
    /// Each position holds its own.
    None,
}

#[derive(Clone, Copy)]
pub struct XyzReader<'a> {
    numbers: Numbers<'a>,
    base: i64,
    node_count: u64,
    coordinates: Axes<'a>,
    shifts: Option<(Axes<'a>, f64)>,
    /// The nodes, if they have the commonest layout, which takes half the instructions.
    packed: Option<&'a [Vector<f64>]>,
    packed_in_plane: Option<&'a [[f64; 2]]>,
}

impl<'a> XyzReader<'a> {
    /// There is none for single precision, or for numbers that are bytes.
    #[inline(always)]
    pub fn of(mesh: &Mesh<'a>) -> Option<Self> {
        let layout = &mesh.layout;
        let numbers = match layout.connectivity.map(Integers::signed) {
            Some(Integers::I32(numbers)) => Numbers::Narrow(numbers),
            Some(Integers::I64(numbers)) => Numbers::Wide(numbers),
            Some(_) => return None,
            None => Numbers::None,
        };
        let shifts = match &layout.displacement {
            Some((field, factor)) => Some((Axes::of(field, layout.dimension)?, *factor)),
            None => None,
        };
        let is_plain = |dimension: usize| shifts.is_none() && layout.dimension == dimension;
        Some(Self {
            numbers,
            base: layout.index_base,
            node_count: layout.node_count as u64,
            coordinates: Axes::of(&layout.coordinates, layout.dimension)?,
            shifts,
            packed: layout
                .coordinates
                .packed_points()
                .filter(|_| is_plain(3))
                .and_then(|all| all.get(..layout.node_count)),
            packed_in_plane: layout
                .coordinates
                .packed_points()
                .filter(|_| is_plain(2))
                .and_then(|all| all.get(..layout.node_count)),
        })
    }

    /// Gives `visit` each slot and the displaced node at its position, as [`Mesh::read_points`] rounds it. It gives up on a
    /// bad number.
    #[inline(always)]
    pub fn visit<V: Doubles, Slot>(
        &self,
        start: usize,
        positions: &[u16],
        slots: impl Iterator<Item = Slot>,
        mut visit: impl FnMut(Slot, V),
    ) -> Option<()> {
        macro_rules! visit_all {
            ($position:ident => $number:expr) => {
                if let Some(points) = self.packed {
                    for (slot, &$position) in slots.zip(positions) {
                        visit(slot, V::from_array(points.get(usize::try_from($number).ok()?)?));
                    }
                } else if let Some(points) = self.packed_in_plane {
                    for (slot, &$position) in slots.zip(positions) {
                        visit(slot, V::from_array(points.get(usize::try_from($number).ok()?)?));
                    }
                } else {
                    for (slot, &$position) in slots.zip(positions) {
                        let node = Some($number).filter(|&node: &u64| node < self.node_count)? as usize;
                        let point = self.coordinates.at::<V>(node)?;
                        match &self.shifts {
                            Some((shifts, factor)) => visit(slot, point + shifts.at::<V>(node)? * V::splat(*factor)),
                            None => visit(slot, point),
                        }
                    }
                }
            };
        }
        match self.numbers {
            Numbers::Narrow(numbers) => {
                let row = numbers.get(start..)?;
                visit_all!(position => (i64::from(*row.get(usize::from(position))?) - self.base) as u64);
            }
            Numbers::Wide(numbers) => {
                let row = numbers.get(start..)?;
                visit_all!(position => row.get(usize::from(position))?.wrapping_sub(self.base) as u64);
            }
            Numbers::None => visit_all!(position => (start as u64).saturating_add(position.into())),
        }
        Some(())
    }
}
