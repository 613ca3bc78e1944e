//! The filter for one hexahedron on its own: the four edges along an axis fill four lanes.

use super::filter::{AMPLE_BUDGET, hex8_squared_margin};
use super::verdict::{Validity, Verdict};
use super::{determinant, hex8};
use crate::Options;
use crate::element::Blueprint;
use crate::math::bernstein::{self, Net};
use crate::math::vector::{Vector, dot, sub, triple};
use crate::math::{Batch, Float, Lanes, Row, Task};
use core::marker::PhantomData;

struct Filter<'a, K> {
    coordinates: &'a [f64; 24],
    zero_band: f64,
    kind: PhantomData<K>,
}

/// Lanes 0 to 3 are those of `low`, and 4 to 7 those of `high`.
#[inline(always)]
fn mixed<V: Batch>(low: Vector<V>, high: Vector<V>, picks: [usize; 4]) -> Vector<V> {
    let mut mixed = low;
    for c in 0..3 {
        let ([l0, l1, l2, l3, ..], [h0, h1, h2, h3, ..]) = (low[c].store(), high[c].store());
        let (all, [i, j, k, l]) = ([l0, l1, l2, l3, h0, h1, h2, h3], picks);
        mixed[c] = V::load(&[all.at(i), all.at(j), all.at(k), all.at(l), 0.0, 0.0, 0.0, 0.0]);
    }
    mixed
}

#[inline(always)]
fn picked<V: Batch>(edges: Vector<V>, picks: [usize; 4]) -> Vector<V> {
    mixed(edges, edges, picks)
}

#[inline(always)]
fn across<V: Batch>(lanes: V, combine: impl Fn(f64, f64) -> f64) -> f64 {
    let [a, b, c, d, ..] = lanes.store();
    combine(combine(a, c), combine(b, d))
}

/// 8 det J at a corner, and that corner's bits. It is positive if the element is valid, negative if it is tangled, and
/// zero if it takes a search.
type Witness = (f64, usize);

impl<K: Blueprint> Filter<'_, K> {
    /// det J is the trilinear blend of its corners, plus for each axis a blend of how far the edges' middles sag below
    /// their chords. That bounds it below without the other coefficients, and with less error.
    #[inline(always)]
    fn on_four_lanes<V: Batch>(&self) -> Option<Witness> {
        // A load that spanned two nodes would stall on a caller who has just stored them.
        let mut nodes = [[0.0; 4]; 8];
        for (node, &[x, y, z]) in nodes.iter_mut().zip(self.coordinates.as_chunks().0) {
            *node = [x, y, z, 0.0];
        }
        let [n0, n1, n2, n3, n4, n5, n6, n7] = &nodes;
        let (low, high) =
            (V::transpose(|lane| [n0, n3, n4, n7].at(lane)), V::transpose(|lane| [n1, n2, n5, n6].at(lane)));
        let a = sub(high, low);
        let b = sub(mixed(low, high, [1, 5, 3, 7]), mixed(low, high, [0, 4, 2, 6]));
        let c = sub(mixed(low, high, [2, 6, 3, 7]), mixed(low, high, [0, 4, 1, 5]));
        let (sum, least) = (|x: f64, y: f64| x + y, f64::lesser);
        let squares = [across(dot(a, a), sum), across(dot(b, b), sum), across(dot(c, c), sum)];
        let squared_margin = hex8_squared_margin::<K, f64>(squares, self.zero_band);
        // Each lane gets the edges of the other axes that meet the two ends of its own.
        let (b0, b1) = (picked(b, [0, 0, 2, 2]), picked(b, [1, 1, 3, 3]));
        let (c0, c1) = (picked(c, [0, 2, 0, 2]), picked(c, [1, 3, 1, 3]));
        let (left, right) = (triple(a, b0, c0), triple(a, b1, c1));
        // Four times a sag is minus the determinant of an edge with the changes in the other two along it.
        let (a_along_b, a_along_c) = (
            sub(picked(a, [1, 1, 3, 3]), picked(a, [0, 0, 2, 2])),
            sub(picked(a, [2, 2, 3, 3]), picked(a, [0, 0, 1, 1])),
        );
        let (b_along_c, c_along_b) = (
            sub(picked(b, [2, 3, 2, 3]), picked(b, [0, 1, 0, 1])),
            sub(picked(c, [2, 3, 2, 3]), picked(c, [0, 1, 0, 1])),
        );
        let mut sag = 0.0;
        for bend in
            [triple(sub(c1, c0), sub(b1, b0), a), triple(a_along_b, c_along_b, b), triple(b_along_c, a_along_c, c)]
        {
            sag += across(bend, least).lesser(0.0);
        }
        let (lowest, highest) = (across(left.lesser(right), least), across(left.greater(right), f64::greater));
        let above = V::splat(lowest);
        let (in_left, in_right) = (above.below(left) ^ V::ALL, above.below(right) ^ V::ALL);
        let lane = (in_left | in_right << 4).trailing_zeros() as usize;
        // Valid or tangled is a coin toss on a rough mesh, so one branch takes both.
        let proof = (lowest + 0.25 * sag).greater(highest.lesser(-lowest));
        (proof * proof.abs() > squared_margin).then_some((lowest, (lane & 3) << 1 | lane >> 2 & 1))
    }

    #[inline(always)]
    fn on_one_lane(&self) -> Witness {
        let mut net = K::Det::<f64, 1>::uniform(0.0);
        let edges = hex8::edges(&crate::element::load::<K, f64>(self.coordinates, 3));
        hex8::coefficients(edges.each_ref(), &mut net);
        let margin = hex8_squared_margin::<K, f64>(edges.map(|column| hex8::squares(&column)), self.zero_band).root();
        let (low, high) = determinant::corner_range::<K, f64>(&net);
        if low < -margin && high > margin {
            return bernstein::least_corner(&net, 0);
        }
        let valid =
            determinant::least::<K, f64>(&net) > margin || low > margin && hex8::least_on_eighths(&net).0 > margin;
        (if valid { net.item(0) } else { 0.0 }, 0)
    }
}

impl<K: Blueprint> Task for Filter<'_, K> {
    type Output = Witness;
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> Witness {
        if const { V::WIDTH == 4 }
            && let Some(witness) = self.on_four_lanes::<V>()
        {
            return witness;
        }
        // Hidden, or the compiler would keep values alive for this rare path.
        core::hint::black_box(&*self).on_one_lane()
    }
}

/// The verdict, unless it takes a search.
#[inline(always)]
pub fn filter<K: Blueprint, T: Float>(coordinates: &[T], options: &Options<T>) -> Option<Validity<T, 3>> {
    let coordinates = T::by_width(coordinates).1.first_chunk().filter(|_| options.budget >= AMPLE_BUDGET)?;
    let task = Filter::<K> { coordinates, zero_band: options.zero_band.widen(), kind: PhantomData };
    let (value, bits) = options.simd.run(task);
    let verdict = [Verdict::Valid, Verdict::Tangled][usize::from(value < 0.0)];
    let xi = [0, 1, 2].map(|axis| [-T::ONE, T::ONE][bits >> axis & 1]);
    (value != 0.0).then(|| Validity { verdict, xi, det_j: T::narrow(value * 0.125) })
}
