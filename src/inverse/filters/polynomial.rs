//! A fixed kind's map as a sum of monomials, and bounds on its derivatives from them. x, y and z are in the lanes, and no
//! product is fused.

use crate::Simd;
use crate::element::quadratic::{AtSites, powers_of, powers_on_square};
use crate::element::{Domain, MAX_NODES};
use crate::math::lanes::unfused::Unfused;
use crate::math::vector::{self, Matrix, Vector};
use crate::math::{Batch, Doubles, Lanes, Row, SimdKernel, Slice, count};

#[derive(Clone, Copy)]
pub struct Polynomial<'a> {
    pub domain: Domain,
    pub terms: &'a [Vector<f64>],
    pub exponents: &'a [[u8; 3]],
}

/// Bounds that hold where no coordinate exceeds 1.
pub struct Variation {
    /// On how far each column of M J is from its value at the centre.
    pub of_columns: Matrix,
    /// On the lengths of the second derivatives.
    pub second: Matrix,
}

struct Vary<'a>(Polynomial<'a>, &'a Matrix);

impl SimdKernel for Vary<'_> {
    /// Bounds on each coordinate of the columns, of the second derivatives along each axis, and of those along the others.
    type Output = [Matrix; 3];
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> [Matrix; 3] {
        let Self(Polynomial { terms, exponents, .. }, rows) = *self;
        let (nought, one) = (Unfused(V::Four::splat(0.0)), Unfused(V::Four::splat(1.0)));
        let across = each!(c => Unfused(V::Four::from_array(&each!(a => rows[a][c]))));
        let (mut of_columns, mut pure, mut mixed) = ([nought; 3], [nought; 3], [nought; 3]);
        for (term, &[i, j, k]) in terms.iter().zip(exponents).filter(|(_, [i, j, k])| i + j + k > 1) {
            let powers = vector::splat([f64::from(i), f64::from(j), f64::from(k)]);
            of_columns = vector::scale_add(powers, vector::dot(across, vector::splat(*term)).magnitude(), of_columns);
            let slopes = vector::scale(powers, Unfused(V::Four::from_array(term)).magnitude());
            pure = each!(a => slopes[a].times_plus(powers[a] - one, pure[a]));
            mixed = each!(a => slopes[(a + 1) % 3].times_plus(powers[(a + 2) % 3], mixed[a]));
        }
        [each!(a => of_columns[a].to_array()), each!(a => pure[a].to_array()), each!(a => mixed[a].to_array())]
    }
}

struct Expand<'a>(&'a [[f64; 4]], &'a mut AtSites<Vector<f64>>);

impl SimdKernel for Expand<'_> {
    type Output = ();
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) {
        let mut layers = [[[V::Four::splat(0.0); 3]; 3]; 3];
        for (layer, values) in layers.iter_mut().zip(self.0.as_chunks::<9>().0) {
            *layer = powers_on_square(each!(j => each!(i => V::Four::from_array(&values[i + 3 * j]))));
        }
        for site in 0..9 {
            let powers = powers_of(each!(k => layers[k].at(site / 3).at(site % 3)));
            each!(k => self.1.write(site + 9 * k, powers[k].to_array()));
        }
    }
}

impl<'a> Polynomial<'a> {
    /// From the values on a cube's lattice. A term has the index of the site that its exponents name.
    #[inline(always)]
    pub fn of_cube(values: &[[f64; 4]], terms: &'a mut AtSites<Vector<f64>>, simd: Simd) -> Self {
        const EXPONENTS: AtSites<[u8; 3]> = {
            let mut exponents = [[0; 3]; MAX_NODES];
            count!(site in 0, 27 => exponents[site as usize] = [site % 3, site / 3 % 3, site / 9]);
            exponents
        };
        simd.run(Expand(values, terms));
        Self { domain: Domain::Cube, terms, exponents: &EXPONENTS }
    }

    /// `rows` are those of M.
    #[inline(always)]
    pub fn variation(self, rows: &Matrix, simd: Simd) -> Variation {
        let [of_columns, pure, mixed] = simd.run(Vary(self, rows));
        let (pure, mixed) = (pure.map(vector::norm), mixed.map(vector::norm));
        Variation { of_columns, second: each!(a => each!(b => if a == b { pure[a] } else { mixed[(6 - a - b) % 3] })) }
    }
}
