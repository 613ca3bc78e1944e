//! The distortion measures of Yuan, Huang, Yang and Pian (1994).

use crate::element::trilinear::Skew;
use crate::math::vector::{self, triple};
use crate::math::{Float, Lanes, Row};
use crate::{Error, Hex8};

/// How a hexahedron departs from a cube. e1 to e7 are the coefficients of ξ, η, ζ, ηζ, ξζ, ξη and ξηζ in its map.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Distortion {
    /// The components of e4 to e7 along e1, e2 and e3: row i - 4 is (p_i23, p_1i3, p_12i).
    pub parameters: [[f64; 3]; 4],
    /// The lengths of e1, e2 and e3.
    pub lengths: [f64; 3],
    /// Each length over the least of them.
    pub aspect_ratios: [f64; 3],
    /// The angles θ12, θ23 and θ31 between e1, e2 and e3, in radians.
    pub skew_angles: [f64; 3],
}

/// The triple products that make up each coefficient, from the paper's (19), as the digits of their subscripts.
#[rustfmt::skip]
const TERMS: [&[u16]; 20] = [
    &[123], &[125, 163], &[124, 623], &[523, 143], &[723, 452, 436], &[173, 451, 356], &[127, 416, 256],
    &[165], &[624], &[543], &[247], &[437], &[357], &[175], &[167], &[276], &[456, 456], &[756], &[476], &[457],
];

impl Hex8 {
    /// The distortion measures, or [`Error::Degenerate`] if det J vanishes at the centre.
    pub fn distortion(&self) -> Result<Distortion, Error> {
        let skew = Skew::new(&self.nodes)?;
        let parameters = skew.distortion()?;
        let [e1, e2, e3, ..] = skew.vectors;
        let lengths = [e1, e2, e3].map(vector::norm);
        let shortest = lengths[0].lesser(lengths[1]).lesser(lengths[2]).greater(f64::MIN_POSITIVE);
        Ok(Distortion {
            parameters,
            lengths: lengths.map(|length| skew.scale.undo_saturating(length, 1)),
            aspect_ratios: lengths.map(|length| length / shortest),
            skew_angles: [(e1, e2), (e2, e3), (e3, e1)]
                .map(|(a, b)| Float::atan2(vector::norm(vector::cross(a, b)), vector::dot(a, b))),
        })
    }

    /// det J as a polynomial: the coefficients of 1, ξ, η, ζ, ηζ, ξζ, ξη, ξ², η², ζ², η²ζ, ηζ², ξζ², ξ²ζ, ξ²η, ξη², ξηζ,
    /// ξ²ηζ, ξη²ζ and ξηζ². The paper's f_k is coefficient k over coefficient 0.
    pub fn det_polynomial(&self) -> Result<[f64; 20], Error> {
        let skew = Skew::new(&self.nodes)?;
        let e = |digit: u16| skew.vectors.at(usize::from(digit % 10).wrapping_sub(1));
        let mut scaled = [0.0; 20];
        // Hidden from the optimiser, which would otherwise write out every product.
        for (coefficient, products) in scaled.iter_mut().zip(core::hint::black_box(&TERMS)) {
            *coefficient = products.iter().map(|&ijk| triple(e(ijk / 100), e(ijk / 10), e(ijk))).sum();
        }
        // The largest must fit; the others may be negligible beside it.
        let largest = scaled.iter().fold(0.0, |largest, x| largest.greater(x.abs()));
        skew.scale.undo(largest, 3).ok_or(Error::Overflow)?;
        Ok(scaled.map(|coefficient| skew.scale.undo(coefficient, 3).unwrap_or(0.0)))
    }
}
