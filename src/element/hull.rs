//! The span of a fixed kind's Bézier control points, in whose hull it lies. A pyramid's map is rational, and has none.

use super::monomials::{Interpolation, blossom};
use super::{Fixed, FixedKind, MAX_NODES, with_kind};
use crate::math::sparse::{ConstMatrix, SparseMatrix, Term};
use crate::math::{Float, Lanes, Slice, count, trimmed};
use core::marker::PhantomData;

/// An end of a span errs by at most this times the greatest value. A control point has up to 27 terms, whose weights add
/// up in magnitude to at most 27, and a value may have been rounded a few times.
pub const ERROR: f64 = 1024.0 * f64::UNIT;

/// From the nodes to the control points that are no corners.
struct InnerControls<K>(PhantomData<K>);

impl<K: FixedKind> InnerControls<K> {
    const MATRIX: SparseMatrix = {
        let mut matrix = SparseMatrix::EMPTY;
        let degrees = [2, 2, if K::DIMENSION == 3 { 2 } else { 0 }];
        let sites = if K::DEGREE == 2 && !K::DOMAIN.is_pyramid() { 9 * (degrees[2] + 1) } else { 0 };
        count!(code in 0, sites => {
            let site = [code % 3, code / 3 % 3, code / 9];
            let mut in_simplex = 0;
            count!(axis in 0, K::DOMAIN.simplex_axes() => in_simplex += site[axis]);
            if in_simplex <= 2 && (site[0] | site[1] | site[2]) & 1 == 1 {
                let mut weights = [0.0; MAX_NODES];
                count!(monomial in 0, K::NODES => {
                    let share = blossom(K::DOMAIN, degrees, site, Interpolation::<K>::EXPONENTS[monomial]);
                    count!(node in 0, K::NODES => weights[node] += share * Interpolation::<K>::WEIGHTS[monomial][node]);
                });
                matrix.push_row(&weights);
            }
        });
        matrix
    };
}

impl<K: FixedKind> ConstMatrix for InnerControls<K> {
    const TERMS: &'static [Term] = trimmed!(Self::MATRIX.terms);
}

#[derive(Clone, Copy)]
pub struct Hull {
    corners: usize,
    inner: &'static [Term],
}

impl Hull {
    #[inline(never)]
    pub fn of(kind: Fixed) -> Option<Self> {
        let domain = kind.kind().domain();
        let inner = with_kind!(kind, K => InnerControls::<K>::TERMS);
        (!domain.is_pyramid()).then_some(Self { corners: domain.corners().len(), inner })
    }

    /// In each lane, the least and the greatest control value of the field that has these values at the nodes.
    #[inline(always)]
    pub fn span<V: Lanes<Scalar = f64>>(self, values: &[V]) -> [V; 2] {
        let (mut low, mut high) = (V::splat(f64::MAX), V::splat(f64::MIN));
        for &value in values.part(0, self.corners) {
            (low, high) = (low.lesser(value), high.greater(value));
        }
        let mut sum = V::splat(0.0);
        for term in self.inner {
            let Some(&value) = values.get(usize::from(term.source)) else {
                return [V::splat(f64::MIN), V::splat(f64::MAX)];
            };
            sum = value.times_plus(V::constant(term.weight), sum);
            if term.closes {
                (low, high) = (low.lesser(sum), high.greater(sum));
                sum = V::splat(0.0);
            }
        }
        [low, high]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Kind;
    use crate::support::Random;

    #[test]
    fn a_span_holds_its_field_and_is_that_of_the_corners_for_a_linear_one() {
        let mut random = Random(171);
        for (&kind, hull) in Kind::ALL.iter().filter_map(|kind| Some((kind, Hull::of(kind.fixed().ok()?)?))) {
            let rows = hull.inner.split_inclusive(|term| term.closes);
            assert!(rows.clone().all(|row| row.iter().map(|term| term.weight.abs()).sum::<f32>() <= 27.0));
            let (mut nodes, mut shapes) =
                (vec![0.0; kind.node_count() * kind.dimension()], vec![0.0; kind.node_count()]);
            for _ in 0..500 {
                let values: Vec<f64> = shapes.iter().map(|_| random.within(1.0).powi(9)).collect();
                kind.shape_functions(random.reference_point(kind), &mut shapes, &mut []).unwrap();
                let value: f64 = shapes.iter().zip(&values).map(|(shape, value)| shape * value).sum();
                let [low, high] = hull.span(&values);
                assert!(low - 1e-14 <= value && value <= high + 1e-14, "{kind:?}");
            }
            kind.reference_nodes(&mut nodes).unwrap();
            let linear: Vec<f64> = nodes.chunks(kind.dimension()).map(|node| node.iter().sum()).collect();
            let ends = [f64::min, f64::max].map(|end| linear.iter().copied().reduce(end).unwrap());
            assert_eq!(hull.span(&linear), ends, "{kind:?}");
        }
    }
}
