//! A fixed kind's nodes less a point, which is the form in which the locator's lanes read them.

use super::tensor::{Offsets, Subtract};
use crate::Simd;
use crate::element::lagrange::shape::ShapeFunctions;
use crate::element::quadratic::{arranged, complete};
use crate::element::{Domain, Fixed, FixedKind, Kind, MAX_NODES, with_kind};
use crate::math::vector::Vector;
use crate::math::{Batch, Doubles, HAS_LANES, Row};

/// Whether it is a hex20 or a hex27, on a target where their offsets pay.
#[inline(always)]
pub const fn is_quadratic_cube(kind: Kind) -> bool {
    HAS_LANES && kind.order() == 2 && matches!(kind.domain(), Domain::Cube)
}

/// They are in the working order.
pub struct FixedOffsets<'a> {
    pub kind: Fixed,
    pub offsets: &'a mut [[f64; 4]; MAX_NODES],
    /// The greatest magnitude of each coordinate.
    pub reach: Vector<f64>,
}

impl<'a> FixedOffsets<'a> {
    #[inline(always)]
    pub fn new(
        kind: Fixed,
        nodes: &[Vector<f64>],
        point: Vector<f64>,
        offsets: &'a mut [[f64; 4]; MAX_NODES],
        simd: Simd,
    ) -> Self {
        let reach = simd.run(Subtract(nodes, point, offsets));
        Self { kind, offsets, reach }
    }

    #[inline(never)]
    fn arrange(kind: Fixed, offsets: &mut [[f64; 4]; MAX_NODES]) {
        with_kind!(kind, K => if const { is_quadratic_cube(K::KIND) } {
            let mut values = arranged::<K, <f64 as Batch>::Four>(|node| Doubles::from_array(&offsets.at(node)));
            complete::<K, _>(&mut values);
            offsets.iter_mut().zip(values).for_each(|(offset, value)| *offset = value.to_array());
        });
    }

    /// Those of a [quadratic cube](is_quadratic_cube), as a hex27's.
    #[inline(always)]
    pub fn on_lattice(self) -> Offsets<'a> {
        Self::arrange(self.kind, self.offsets);
        Offsets { shape: &ShapeFunctions::QUADRATIC_CUBE, offsets: self.offsets, reach: self.reach }
    }
}
