//! Values at four points of one kind at once, a point in each lane. It rounds exactly as the plain sum does, and leaves
//! to that whatever is unusual or bad.

use super::elements::Listing;
use super::field::{NodalField, Readable, with_stored};
use super::visit::At;
use crate::element::FixedKind;
use crate::element::layers::values_of;
use crate::math::lanes::connectivity::{Connectivity, Consecutive};
use crate::math::lanes::gather::Rows;
use crate::math::lanes::indices::Positions;
use crate::math::lanes::unfused::Unfused;
use crate::math::vector::{self, Vector};
use crate::math::{Batch, Doubles, SimdKernel, Slice, outlined};
use crate::{Integers, Layout};
#[cfg(feature = "hexahedron")]
use crate::{Kind, element::Of};

pub struct Filter<'a> {
    pub listing: Listing<'a>,
    pub field: &'a NodalField<'a, Readable<'a>>,
    pub group: &'a [At],
    /// Where each point's element starts in the connectivity, or past its end if it is not of the listing's kind.
    pub starts: &'a [usize],
    /// Room for the factors of one layer, and for those of the layers.
    pub within: &'a mut [[f64; 4]],
    pub across: &'a mut [[f64; 4]],
    /// Those of the group's points.
    pub values: &'a mut [f64],
}

/// So many fours of points ahead, it asks for the node numbers.
const AHEAD: usize = 2;

impl Filter<'_> {
    /// Asks for the rows of the four points of this index.
    #[inline(always)]
    fn prefetch(connectivity: impl Connectivity, starts: &[usize], four: usize, len: usize) {
        if let Some(starts) = starts.as_chunks().0.get(four) {
            connectivity.prefetch(starts, len);
        }
    }

    /// The same out of line, for rows whose length is no constant.
    #[inline(never)]
    fn prefetch_any(&self, connectivity: impl Connectivity, four: usize) {
        Self::prefetch(connectivity, self.starts, four, self.listing.positions.len());
    }

    /// Four reference points, if all are finite.
    #[inline(always)]
    fn xi<V: Doubles>(group: &[At], first: usize) -> Option<Vector<V>> {
        let [Some((_, p)), Some((_, q)), Some((_, r)), Some((_, s))] = group.get(first..)?.first_chunk()? else {
            return None;
        };
        let xi = each!(axis => V::from_array(&[p[axis], q[axis], r[axis], s[axis]]));
        (vector::norm_1(xi).below(V::splat(f64::MAX)) == V::ALL).then_some(xi)
    }

    #[inline(always)]
    fn weigh<V: Doubles>(&mut self, first: usize) -> Option<()> {
        self.listing.basis.write_values_in_lanes(&Self::xi::<V>(self.group, first)?, self.within, self.across)
    }

    /// The same as a function of its own, which every connectivity shares.
    #[inline(always)]
    fn is_weighed<V: Doubles>(&mut self, first: usize) -> bool {
        let mut is_weighed = false;
        outlined::<V>(
            true,
            #[inline(always)]
            || is_weighed = self.weigh::<V>(first).is_some(),
        );
        is_weighed
    }

    #[inline(always)]
    fn four<V: Doubles, C: Connectivity>(&mut self, connectivity: C, positions: Positions, first: usize) -> Option<()> {
        let layout = &self.listing.mesh.layout;
        let starts = *self.starts.get(first..)?.first_chunk()?;
        let rows = Rows::new(connectivity, starts, positions, layout.index_base, layout.node_count)?;
        self.is_weighed::<V>(first).then_some(())?;
        let NodalField { values, components, component_stride, .. } = *self.field;
        let mut done = 0;
        if let (Readable::Doubles(values), 1) = (values, component_stride) {
            while components - done >= 3 {
                let mut sums = [None; 4];
                let gather = rows.of_adjacent(values.get(done..)?, self.field.node_stride)?;
                gather.vector_sums::<V>([self.within, self.across], &mut sums);
                for (point, sum) in (first..).zip(sums) {
                    *self.values.get_mut(point * components + done..)?.first_chunk_mut()? = sum?;
                }
                done += 3;
            }
        }
        for component in done..components {
            let mut sum = None;
            with_stored!(values, values => {
                let gather = rows.of(values.get(component * component_stride..)?, self.field.node_stride)?;
                gather.sum::<V>([self.within, self.across], self.listing.is_in_order, &mut sum);
            });
            for (point, &value) in (first..).zip(sum.as_ref()?) {
                self.values.write(point * components + component, value);
            }
        }
        Some(())
    }

    /// One packed component on a small kind. Its loop is so short that the next points' reads overlap it.
    #[inline(always)]
    fn serve_kind<V: Doubles, C: Connectivity, K: FixedKind>(
        &mut self,
        connectivity: C,
        positions: Positions,
        values: &[f64],
    ) -> u32 {
        let mut served = 0;
        outlined::<V>(
            true,
            #[inline(always)]
            || {
                let Some(positions) = positions.of_len(K::NODES) else { return };
                let Layout { index_base, node_count, .. } = self.listing.mesh.layout;
                let (group, fours) = (self.group, self.values.as_chunks_mut::<4>().0);
                let mut own = 0;
                for (four, (&starts, out)) in self.starts.as_chunks().0.iter().zip(fours).enumerate() {
                    Self::prefetch(connectivity, self.starts, four + AHEAD, K::NODES);
                    if let Some(rows) = Rows::new(connectivity, starts, positions, index_base, node_count)
                        && let Some(xi) = Self::xi::<V>(group, 4 * four)
                        && let Some(gather) = rows.of(values, 1)
                    {
                        let sum = gather.write_short_sum(
                            #[inline(always)]
                            || values_of::<K, V>(&xi),
                            out,
                        );
                        own |= sum.map_or(0, |()| 0b1111 << (4 * four));
                    }
                }
                served = own;
            },
        );
        served
    }

    #[inline(always)]
    fn serve<V: Doubles, C: Connectivity>(&mut self, connectivity: C) -> u32 {
        let positions = Positions::new(self.listing.positions);
        (0..AHEAD).for_each(|four| self.prefetch_any(connectivity, four));
        #[cfg(feature = "hexahedron")]
        if let NodalField { values: Readable::Doubles(values), components: 1, node_stride: 1, .. } = *self.field
            && const { C::IS_LISTED }
        {
            match self.listing.kind {
                Kind::Hex8 => {
                    return self.serve_kind::<V, C, Of<{ Kind::Hex8 as u8 }>>(connectivity, positions, values);
                }
                #[cfg(feature = "quadratic")]
                Kind::Hex27 => {
                    return self.serve_kind::<V, C, Of<{ Kind::Hex27 as u8 }>>(connectivity, positions, values);
                }
                _ => {}
            }
        }
        let mut served = 0;
        for first in (0..self.group.len()).step_by(4) {
            self.prefetch_any(connectivity, first / 4 + AHEAD);
            served |= self.four::<V, C>(connectivity, positions, first).map_or(0, |()| 0b1111 << first);
        }
        served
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
        match self.listing.mesh.layout.connectivity.map(Integers::signed) {
            Some(Integers::I32(numbers)) => self.serve::<Unfused<V::Four>, _>(numbers),
            Some(Integers::I64(numbers)) => self.serve::<Unfused<V::Four>, _>(numbers),
            None => self.serve::<Unfused<V::Four>, _>(Consecutive),
            _ => 0,
        }
    }
}
