//! Values at four points of one kind at once, a point in each lane. It rounds exactly as the plain sum does, and leaves
//! to that whatever is unusual or bad.

use super::field::{NodalField, Readable, with_stored};
use super::elements::Listing;
use super::sum::weighted_sum;
use super::visit::At;
use crate::element::lagrange::MAX_ORDER;
use crate::element::lagrange::shape::Line;
use crate::math::lanes::gather::{Number, Rows};
use crate::math::lanes::unfused::Unfused;
use crate::math::vector::{self, Vector};
use crate::math::{Batch, Doubles, Float, Lanes, SimdKernel, Slice};
use crate::Integers;

pub struct Filter<'a> {
    pub listing: Listing<'a>,
    pub field: &'a NodalField<'a, Readable<'a>>,
    pub group: &'a [At],
    /// Where each point's element starts in the connectivity, if it is of the listing's kind.
    pub starts: &'a [Option<usize>],
    pub room: &'a mut [f64],
    /// Those of the group's points.
    pub values: &'a mut [f64],
}

impl Filter<'_> {
    #[inline(always)]
    fn sum<V: Doubles, I: Number, T: Float>(&self, rows: &Rows<I>, values: &[T], within: &[[f64; 4]], across: &Line<Vector<V>>) -> Option<V> {
        let gather = rows.of(values, self.field.node_stride)?;
        let mut sum = V::splat(0.0);
        let mut rest = self.listing.positions;
        for &[.., factor] in across {
            let Some(layer) = rest.split_off(..within.len()) else { break };
            sum = sum + factor * weighted_sum(within, layer, #[inline(always)] |position| gather.at(position.into()))?;
        }
        Some(sum)
    }

    /// The rows and weights of four points.
    #[inline(always)]
    fn prepare<V: Doubles>(&self, first: usize, within: &mut [[f64; 4]], across: &mut Line<Vector<V>>) -> Option<[usize; 4]> {
        let (mut starts, mut xi) = ([0; 4], [[0.0; 4]; 3]);
        let (their_starts, group) = (self.starts.get(first..)?.first_chunk::<4>()?, self.group.get(first..)?.first_chunk::<4>()?);
        for lane in 0..4 {
            starts[lane] = their_starts[lane]?;
            let (_, own) = group[lane].as_ref()?;
            (xi[0][lane], xi[1][lane], xi[2][lane]) = (own[0], own[1], own[2]);
        }
        let xi = each!(axis => V::from_array(&xi[axis]));
        (vector::norm_1(xi).below(V::splat(f64::MAX)) == V::ALL).then_some(())?;
        self.listing.basis.write_values_in_lanes(&xi, within, across).map(|()| starts)
    }

    #[inline(always)]
    fn write_values<V: Doubles, I: Number>(
        &mut self,
        (numbers, starts): (&[I], [usize; 4]),
        first: usize,
        within: &[[f64; 4]],
        across: &Line<Vector<V>>,
    ) -> Option<()> {
        let layout = &self.listing.mesh.layout;
        let rows = Rows::new(numbers, starts, self.listing.positions.len(), layout.index_base, layout.node_count)?;
        let components = self.field.components;
        for component in 0..components {
            let sum = with_stored!(self.field.values, values => {
                self.sum(&rows, values.get(component * self.field.component_stride..)?, within, across)?
            });
            for (point, value) in (first..first + 4).zip(sum.store()) {
                self.values.write(point * components + component, value);
            }
        }
        Some(())
    }
}

impl SimdKernel for Filter<'_> {
    /// A bit for each point that it served.
    type Output = u32;
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> u32 {
        if const { V::IS_SCALAR } {
            return 0;
        }
        let room = core::mem::take(&mut self.room).as_chunks_mut().0;
        let Some(within) = room.get_mut(..self.listing.kind.layers().1) else { return 0 };
        let across = &mut [[Unfused::<V::Four>::splat(0.0); 3]; MAX_ORDER + 1];
        let mut served = 0;
        for first in (0..self.group.len()).step_by(4) {
            let Some(starts) = self.prepare(first, within, across) else { continue };
            let outcome = match self.listing.mesh.layout.connectivity.map(Integers::signed) {
                Some(Integers::I32(numbers)) => self.write_values((numbers, starts), first, within, across),
                Some(Integers::I64(numbers)) => self.write_values((numbers, starts), first, within, across),
                _ => None,
            };
            served |= outcome.map_or(0, |()| 0b1111 << first);
        }
        served
    }
}
