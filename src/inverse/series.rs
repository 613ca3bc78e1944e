//! The inverse series of a hexahedron in geodesic coordinates (Yuan, Huang, Yang and Pian 1994).
//!
//! In the skew coordinates q of the centre, the map reads q = ξ + p4 ηζ + p5 ξζ + p6 ξη + p7 ξηζ. Writing ξ as a sum of
//! terms t_n, homogeneous of degree n in q, gives t_1 = q and each later term from the earlier ones.

use crate::element::trilinear::Skew;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Row};
use crate::{Error, Hex8};

/// The highest order of [`Hex8::inverse_series`].
pub const MAX_SERIES_ORDER: usize = 32;

/// A partial sum of the inverse series. It is an estimate: the series can diverge even on a valid element.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Series {
    /// The estimated reference point.
    pub xi: [f64; 3],
    /// The distance from its image to the query.
    pub residual: f64,
}

/// Beyond this the residual's cubes and squares could overflow.
const LARGEST_TERM: f64 = 1e40;

impl Hex8 {
    /// Sums the terms of degree 1 to `order`, which is at most [`MAX_SERIES_ORDER`].
    ///
    /// Returns [`Error::Degenerate`] if det J vanishes at the centre, and [`Error::Overflow`] if the terms explode.
    pub fn inverse_series(&self, point: [f64; 3], order: usize) -> Result<Series, Error> {
        if order == 0 || order > MAX_SERIES_ORDER {
            return Err(Error::BadArgument);
        }
        let skew = Skew::new(&self.nodes)?;
        if !point.iter().all(|x| x.finite()) {
            return Err(Error::BadInput);
        }
        if point.iter().any(|x| x.exponent() + skew.scale.exponent > 200) {
            return Err(Error::Overflow);
        }
        let offset = vector::sub(point.map(|x| skew.scale.apply(x)), skew.origin);
        let q = skew.coordinates(vector::sub(offset, skew.centre))?;
        let [p4, p5, p6, p7] = skew.distortion()?;
        // Index n holds the part of degree n: of ξ, and of the product ξη.
        let mut terms = [vector::zero::<f64>(); MAX_SERIES_ORDER + 1];
        let mut xi_eta = [0.0; MAX_SERIES_ORDER + 1];
        let mut xi = vector::zero();
        for n in 1..=order {
            let mut products = [0.0; 4];
            for k in 1..n {
                let (a, b) = (terms.at(k), terms.at(n - k));
                let parts = [a[1] * b[2], a[0] * b[2], a[0] * b[1], xi_eta.at(k) * b[2]];
                products = core::array::from_fn(|j| products[j] + parts[j]);
            }
            let start: Vector<f64> = if n == 1 { q } else { vector::zero() };
            let term =
                [p4, p5, p6, p7].into_iter().zip(products).fold(start, |sum, (p, x)| vector::scale_add(p, -x, sum));
            if vector::norm_max(term) > LARGEST_TERM {
                return Err(Error::Overflow);
            }
            (*terms.at_mut(n), *xi_eta.at_mut(n), xi) = (term, products[2], vector::add(xi, term));
        }
        let [x, y, z] = xi;
        let monomials = skew.vectors.into_iter().zip([x, y, z, y * z, x * z, x * y, x * y * z]);
        let miss = monomials.fold(vector::sub(skew.centre, offset), |sum, (e, m)| vector::scale_add(e, m, sum));
        Ok(Series { xi, residual: skew.scale.undo_saturating(vector::norm(miss), 1) })
    }
}
