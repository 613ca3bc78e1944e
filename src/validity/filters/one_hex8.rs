//! The filters for one hexahedron on its own: its coefficients, and then those of a few small boxes.

use super::AMPLE_BUDGET;
use super::coefficients::hex8_squared_margin;
use super::hex8_corners::{self as corners, place, place_from};
use super::unrolled::product;
use crate::Options;
use crate::element::FixedKind;
use crate::math::bernstein::Net;
use crate::math::count;
use crate::math::vector::{self, Vector};
use crate::math::{Batch, Doubles, Float, Lanes, Row, SimdKernel, unroll};
use crate::validity::hex8;
use crate::validity::verdict::{Validity, Verdict};
use core::marker::PhantomData;
use heapless::Vec;

/// The corners and the middles of the edges, faces and element.
const GRID: &[Vector<f64>; 27] = &{
    let mut points = [[0.0; 3]; 27];
    count!(k in 0, 27 => points[k] = [(k % 3) as f64 - 1.0, (k / 3 % 3) as f64 - 1.0, (k / 9) as f64 - 1.0]);
    points
};

/// How many boxes are split into eighths, and how many may wait for it.
const MOST_SPLITS: usize = 16;
const MOST_WAITING: usize = 8;

/// Both filters give 8 det J at a point. It is positive if the element is valid, negative if it is tangled, and zero
/// if they cannot tell.
struct Attempt<'a, K, const SPLITS: bool> {
    coordinates: &'a [f64; 24],
    zero_band: f64,
    kind: PhantomData<K>,
}

/// A box, whose own coordinates run from -1 to 1. A negative half-width turns an axis round.
#[derive(Clone, Copy)]
struct Extent {
    centre: Vector<f64>,
    half_widths: Vector<f64>,
}

impl Extent {
    #[inline(always)]
    fn point(&self, place: usize) -> Vector<f64> {
        let Self { centre: [x, y, z], half_widths: [dx, dy, dz] } = *self;
        let [u, v, w] = GRID.at(place);
        [x + dx * u, y + dy * v, z + dz * w]
    }

    /// From a corner toward the centre.
    #[inline(always)]
    fn eighth(&self, corner: usize) -> Self {
        let half_widths = vector::scale(vector::sub(self.centre, self.point(2 * place(corner))), 0.5);
        Self { centre: vector::sub(self.centre, half_widths), half_widths }
    }
}

/// The lanes in which a value exceeds the margin.
#[inline(always)]
fn clears<V: Doubles>(value: V, squared_margin: V) -> u32 {
    squared_margin.below(value * value.magnitude())
}

impl<K: FixedKind, const SPLITS: bool> Attempt<'_, K, SPLITS> {
    #[inline(always)]
    fn coefficients_and_squared_margin<V: Doubles>(&self) -> ([V; 8], V) {
        let edges = corners::edges(self.coordinates);
        (corners::coefficients(edges), hex8_squared_margin::<K, V>(corners::squares(edges), self.zero_band))
    }

    #[inline(always)]
    fn on_eight_lanes<V: Doubles>(&self) -> (f64, usize) {
        let (near, margin) = self.coefficients_and_squared_margin::<V>();
        // Valid or tangled is a coin toss on a rough mesh, so one branch takes both.
        let valid = (clears(corners::least(&near), margin) + 1) >> 8;
        let tangled = clears(near[0], margin).min(clears(-near[0], margin));
        if valid | tangled != 0 { corners::least_lane(near[0]) } else { (0.0, 0) }
    }

    #[inline(always)]
    fn on_one_lane(&self) -> (f64, usize) {
        let mut net = K::Det::<f64, 1>::uniform(0.0);
        let edges = hex8::edges(&crate::element::load::<K, f64>(self.coordinates, 3));
        hex8::coefficients(edges.each_ref(), &mut net);
        let margin = hex8_squared_margin::<K, f64>(edges.map(|column| hex8::squares(&column)), self.zero_band).root();
        let (low, high) = product::corner_range::<K, f64>(&net);
        if low < -margin && high > margin {
            return net.form().least_corner(0);
        }
        (if product::least::<K, f64>(&net) > margin { net.item(0) } else { 0.0 }, 0)
    }

    /// For an element whose corners are all positive.
    #[inline(always)]
    fn split<V: Doubles>(&self) -> Option<(f64, Vector<f64>)> {
        let (mut near, margin) = self.coefficients_and_squared_margin::<V>();
        let first = near[0].first();
        let mut extent = Extent { centre: [0.0; 3], half_widths: [1.0; 3] };
        (clears(near[0], margin) == V::ALL).then_some(())?;
        let mut waiting = Vec::<([f64; 27], Extent), MOST_WAITING>::new();
        for _ in 0..MOST_SPLITS {
            let net = corners::eighths(near);
            let mut open = clears(corners::least(&net), margin) ^ V::ALL;
            if open != 0 {
                let mut stored = [[0.0; 8]; 27];
                unroll!(k < GRID.len() => { *stored.at_mut(k) = net.at(k).store(); });
                for middles in 1..8 {
                    let values = V::load(&stored.at(2 * place(middles)));
                    if clears(-values, margin) != 0 {
                        let (value, corner) = corners::least_lane(values);
                        return Some((value, extent.point(place_from(corner, middles))));
                    }
                }
                while open != 0 {
                    let corner = open.trailing_zeros() as usize;
                    waiting.push((core::array::from_fn(|k| stored.at(k).at(corner)), extent.eighth(corner))).ok()?;
                    open &= open - 1;
                }
            }
            let Some((coefficients, next)) = waiting.pop() else { return Some((first, GRID[0])) };
            unroll!(k < 8 => {
                *near.at_mut(k) = corners::from_each(#[inline(always)] |corner| coefficients.at(place_from(corner, k)));
            });
            extent = next;
        }
        None
    }
}

impl<K: FixedKind> SimdKernel for Attempt<'_, K, false> {
    /// The point is a corner.
    type Output = (f64, usize);

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> Self::Output {
        if const { V::IS_SCALAR } { self.on_one_lane() } else { self.on_eight_lanes::<V::Eight>() }
    }
}

impl<K: FixedKind> SimdKernel for Attempt<'_, K, true> {
    type Output = (f64, Vector<f64>);

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> Self::Output {
        // One lane would gain too little on the search to be worth its code.
        if const { V::IS_SCALAR } { None } else { self.split::<V::Eight>() }.unwrap_or_default()
    }
}

/// The verdict, unless it takes a search.
#[inline(always)]
pub fn filter<K: FixedKind, T: Float>(coordinates: &[T], options: &Options<T>) -> Option<Validity<T, 3>> {
    // On a small processor it would cost more flash than it saves time.
    if const { K::IS_HEX8 && T::FAVOURS_SPEED } { run::<K, T>(coordinates, options) } else { None }
}

#[inline(always)]
fn run<K: FixedKind, T: Float>(coordinates: &[T], options: &Options<T>) -> Option<Validity<T, 3>> {
    let coordinates = T::by_width(coordinates).1.first_chunk().filter(|_| options.budget >= AMPLE_BUDGET)?;
    let zero_band = options.zero_band.widen();
    let kind = PhantomData;
    let (mut value, corner) = options.simd.run(Attempt::<K, false> { coordinates, zero_band, kind });
    let mut xi = GRID.at(2 * place(corner));
    if value == 0.0 {
        (value, xi) = options.simd.run(Attempt::<K, true> { coordinates, zero_band, kind });
    }
    let verdict = if value < 0.0 { Verdict::Tangled } else { Verdict::Valid };
    (value != 0.0).then(|| Validity { verdict, xi: xi.map(T::narrow), det_j: T::narrow(value * 0.125) })
}
