//! A bound below a point's distance from an element of a fixed kind, from the hull of its control points.
//!
//! The hull is seen along the normals of the faces of the element's mean frame, one in each lane. Any direction is sound,
//! so none needs to be accurate.

use super::offsets::Read;
use crate::Simd;
use crate::element::hull::{self, Hull};
use crate::element::workspace::Need;
use crate::element::{Domain, MAX_NODES};
use crate::locator::motion::Fingerprint;
use crate::math::lanes::unfused::Unfused;
use crate::math::vector::{self, Vector};
use crate::math::{Batch, Doubles, Float, Lanes, SimdKernel, Slice};
use crate::mesh::reader::Reader;
use crate::mesh::reading::Entry;
use crate::mesh::xyz::XyzReader;

/// Of a node's offset, its product with a normal, and the gap's quotient by that normal's length.
const ROUNDINGS: f64 = 16.0;

/// It is the same on every instruction set.
pub struct Screening {
    /// A guess at the point's excess.
    pub remoteness: f64,
    pub least_distance: f64,
    pub fingerprint: Fingerprint,
}

struct Screen<'a> {
    reader: &'a XyzReader<'a>,
    start: usize,
    positions: &'a [u16],
    domain: Domain,
    hull: Hull,
    point: &'a Vector<f64>,
}

impl SimdKernel for Screen<'_> {
    type Output = Option<Screening>;
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> Self::Output {
        let mut offsets = [[0.0; 4]; MAX_NODES];
        let offsets = offsets.part_mut(0, self.positions.len());
        let Self { reader, start, positions, point, .. } = *self;
        let (reach, fingerprint) = Read::<true> { reader, start, positions, point, offsets }.in_lanes::<V::Four>()?;
        let reach = Some(vector::norm_1(reach)).filter(|reach| reach.exponent().abs() < f64::ORDINARY)?;
        let frame = self.domain.mean_frame_in_lanes::<V::Four>(offsets);
        let ([a, b, c], _) = self.domain.adjugate(frame.columns);
        let slanted =
            vector::add(vector::add(a, b), if self.domain == Domain::Tetrahedron { c } else { vector::zero() });
        let normals = each!(k => Unfused(V::Four::from_array(&[a[k], b[k], c[k], slanted[k]])));
        for offset in offsets.iter_mut() {
            *offset = vector::dot(normals, vector::splat(vector::padded(offset))).to_array();
        }
        let [low, high] = self.hull.span::<V>(offsets);
        // The floor covers what underflow takes from a length.
        let gaps = low.greater(-high) / (vector::norm(normals).0 + V::Four::splat(f64::pow2(-500)));
        let widest = gaps.to_array::<4>().into_iter().fold(0.0, f64::greater);
        Some(Screening {
            remoteness: self.domain.excess(self.domain.guess(frame)),
            least_distance: widest - (hull::ERROR + hull::GAIN * ROUNDINGS * f64::UNIT) * reach,
            fingerprint: fingerprint?,
        })
    }
}

#[inline(always)]
pub fn screen(
    reader: &mut Reader,
    xyz: &XyzReader,
    Entry { kind, start }: Entry,
    point: &Vector<f64>,
    simd: Simd,
) -> Option<Screening> {
    let hull = Hull::of(kind.fixed().ok().filter(|&fixed| !reader.mesh.may_reduce(fixed))?)?;
    let positions = reader.describe(kind, Need::Nodes).ok()?.0.positions;
    simd.run(Screen { reader: xyz, start, positions, domain: kind.domain(), hull, point })
}
