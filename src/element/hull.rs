//! The span of a fixed kind's Bézier control points, in whose hull it lies. A pyramid's map is rational, and has none.

use super::quadratic::{arranged, span};
use super::{Fixed, FixedKind, with_kind};
use crate::math::{Batch, Doubles, Float, Lanes, Row, Slice, outlined};

/// An end of a span errs by at most this times the greatest value. Each of three passes triples the values and their errors,
/// and adds 4 u of what it was given: 108 u. Two blends after one pass make 113 u.
pub const ERROR: f64 = 128.0 * f64::UNIT;
/// An error in the values grows by at most this.
pub const GAIN: f64 = 27.0;

#[derive(Clone, Copy)]
pub struct Hull(Fixed);

impl Hull {
    #[inline(always)]
    pub fn of(kind: Fixed) -> Option<Self> {
        (!kind.kind().domain().is_pyramid()).then_some(Self(kind))
    }

    /// It leaves the ends alone unless the kind is quadratic, and the values are all there.
    #[inline(always)]
    fn write_span<V: Lanes>(self, values: &[[f64; 4]], lanes: impl Fn(&[f64; 4]) -> V, ends: &mut [V; 2]) {
        outlined::<V>(
            true,
            #[inline(always)]
            || {
                with_kind!(self.0, K => if const { K::DEGREE == 2 && !K::DOMAIN.is_pyramid() }
                    && let Some(values) = <K as FixedKind>::Nodal::<[f64; 4]>::view(values)
                {
                    *ends = span::<K, V>(arranged::<K, V>(#[inline(always)] |node| lanes(&values.at(node))));
                });
            },
        );
    }

    /// The least and the greatest control value of each of four fields that have these values at the nodes. They are the same
    /// on every instruction set.
    #[inline(always)]
    pub fn span<V: Batch>(self, values: &[[f64; 4]]) -> [V::Four; 2] {
        let mut ends = [V::Four::splat(f64::MIN), V::Four::splat(f64::MAX)];
        if self.0.kind().order() == 1 {
            ends = [ends[1], ends[0]];
            for value in values {
                ends = [ends[0].lesser(V::Four::from_array(value)), ends[1].greater(V::Four::from_array(value))];
            }
        } else if const { V::IS_SCALAR } {
            // One field at a time takes half the code.
            let mut fields = [[f64::MIN, f64::MAX]; 4];
            for (field, ends) in fields.iter_mut().enumerate() {
                self.write_span(values, |value| value.at(field), ends);
            }
            ends = [0, 1].map(|end| V::Four::from_array(&fields.map(|ends| ends.read(end))));
        } else {
            self.write_span(values, V::Four::from_array, &mut ends);
        }
        ends
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::element::monomials::{Interpolation, blossom};
    use crate::math::SimdKernel;
    use crate::support::Random;
    use crate::{Kind, Simd};

    fn span_of(hull: Hull, values: &[f64]) -> [f64; 2] {
        struct Span(Hull, Vec<[f64; 4]>);
        impl SimdKernel for Span {
            type Output = [[f64; 4]; 2];

            fn run<V: Batch>(&mut self) -> Self::Output {
                self.0.span::<V>(&self.1).map(Doubles::to_array)
            }
        }
        let fields: Vec<_> = values.iter().map(|&value| [value, -value, 2.0 * value, 0.0]).collect();
        let [[low, ..], [high, ..]] = Simd::Portable.run(Span(hull, fields.clone()));
        for simd in [Simd::Portable, Simd::Widest] {
            let ends = simd.run(Span(hull, fields.clone()));
            assert_eq!(ends, [[low, -high, 2.0 * low, 0.0], [high, -low, 2.0 * high, 0.0]]);
        }
        [low, high]
    }

    /// The control values by way of the monomials, which is exact for whole numbers.
    fn by_blossoms<K: FixedKind>(values: &[f64]) -> [f64; 2] {
        let degrees = [0, 1, 2].map(|axis| if axis < K::DIMENSION { K::DEGREE as u8 } else { 0 });
        let sites = (0..27).map(|code| [code % 3, code / 3 % 3, code / 9]).filter(|site| {
            (0..3).all(|axis| site[axis] <= degrees[axis])
                && site[..K::DOMAIN.simplex_axes()].iter().sum::<u8>() <= degrees[0]
        });
        let terms = Interpolation::<K>::WEIGHTS.map(|row| row.iter().zip(values).map(|(w, v)| w * v).sum::<f64>());
        let controls = sites.map(|site| {
            let monomials = terms.iter().zip(Interpolation::<K>::EXPONENTS).take(K::NODES);
            monomials.map(|(term, &exponents)| term * blossom(K::DOMAIN, degrees, site, exponents)).sum::<f64>()
        });
        [f64::min, f64::max].map(|end| controls.clone().reduce(end).unwrap())
    }

    #[test]
    fn a_span_is_that_of_the_control_values_and_holds_its_field() {
        let mut random = Random(171);
        for (&kind, hull) in Kind::ALL.iter().filter_map(|kind| Some((kind, Hull::of(kind.fixed().ok()?)?))) {
            let (mut nodes, mut shapes) =
                (vec![0.0; kind.node_count() * kind.dimension()], vec![0.0; kind.node_count()]);
            for _ in 0..500 {
                let values: Vec<f64> = shapes.iter().map(|_| random.within(1.0).powi(9)).collect();
                kind.shape_functions(random.reference_point(kind), &mut shapes, &mut []).unwrap();
                let value: f64 = shapes.iter().zip(&values).map(|(shape, value)| shape * value).sum();
                let [low, high] = span_of(hull, &values);
                assert!(low - 1e-14 <= value && value <= high + 1e-14, "{kind:?}");
                let whole: Vec<f64> = values.iter().map(|value| (1e6 * value).round()).collect();
                assert_eq!(span_of(hull, &whole), with_kind!(hull.0, K => by_blossoms::<K>(&whole)), "{kind:?}");
            }
            kind.reference_nodes(&mut nodes).unwrap();
            let linear: Vec<f64> = nodes.chunks(kind.dimension()).map(|node| node.iter().sum()).collect();
            let ends = [f64::min, f64::max].map(|end| linear.iter().copied().reduce(end).unwrap());
            assert_eq!(span_of(hull, &linear), ends, "{kind:?}");
        }
    }

    #[test]
    fn a_span_keeps_within_its_gain_and_its_error() {
        let mut random = Random(174);
        for (&kind, hull) in Kind::ALL.iter().filter_map(|kind| Some((kind, Hull::of(kind.fixed().ok()?)?))) {
            let mut nodes = vec![0.0; kind.node_count() * kind.dimension()];
            kind.reference_nodes(&mut nodes).unwrap();
            // Signs that alternate along each interval meet the greatest weights of a cube.
            let signs = nodes
                .chunks(kind.dimension())
                .map(|node| node.iter().map(|x| 1.0 - 2.0 * x.abs()).product::<f64>().signum());
            let [low, high] = span_of(hull, &signs.collect::<Vec<_>>());
            assert!(high.max(-low) <= GAIN && (kind.node_count() < 27 || high == GAIN), "{kind:?}");
            for _ in 0..500 {
                // A shift moves the span with it. These values and the shift are exact, but their sums round.
                let small: Vec<f64> = (0..kind.node_count()).map(|_| random.within(1e6).round()).collect();
                let shift = f64::pow2(53) - 2e6;
                let shifted: Vec<f64> = small.iter().map(|value| value + shift).collect();
                let exact = with_kind!(hull.0, K => by_blossoms::<K>(&small));
                for (found, exact) in span_of(hull, &shifted).into_iter().zip(exact) {
                    assert!(((found - shift) - exact).abs() <= ERROR * shift, "{kind:?}");
                }
            }
        }
    }
}
