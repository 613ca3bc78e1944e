//! The sufficient conditions of Frey, Hall and Porsching (1978), sections 2.2 and 3, in the paper's axes.
//!
//! They are evaluated in plain floating point, with the hypotheses' equalities taken to within the rounding of the
//! coordinates. They guide a mesher; the verdict is the proof. Sides run over [0, 1] here, as in the paper.

use crate::math::scaling::{self, Scale};
use crate::math::{Float, Lanes, Row};
use crate::{Error, Options, Quad4, Quad8};

/// The semirectangle test (4).
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Semirectangle {
    /// The greatest f(r) g(s).
    pub greatest_product: f64,
    /// Whether that is under 1, which for a semirectangle is the same as det J > 0.
    pub passes: bool,
}

/// Assumptions A1 to A3. Without A1 the others are not defined, and are `false` and 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Assumptions {
    /// The bottom and top sides are graphs of parabolas over x, and the others over y.
    pub a1: bool,
    /// `across_curvature < side_curvature`: the paper's sufficient test for A2.
    pub a2: bool,
    /// The two maps that rule straight lines between opposite sides are bijections (Lemma 4).
    pub a3: bool,
    /// m of (8), or 0 if the left and right sides bend opposite ways.
    pub side_curvature: f64,
    /// M of (9). It is infinite if the element's width falls to zero.
    pub across_curvature: f64,
}

/// The no-overspill bounds (12) of Theorem 5, for x and then y.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Overspill {
    /// How far the mid-side nodes are displaced: η_x and η_y.
    pub perturbation: [f64; 2],
    /// How far they may be. A limit is infinite if the two sides that it depends on are parallel to an axis.
    pub limit: [f64; 2],
    /// Whether both perturbations are within their limits.
    pub passes: bool,
}

/// c0 + c1 t + c2 t².
#[derive(Clone, Copy)]
struct Quadratic([f64; 3]);

impl Quadratic {
    fn through(start: f64, middle: f64, end: f64) -> Self {
        let bend = 2.0 * ((start - middle) + (end - middle));
        Self([start, end - start - bend, bend])
    }

    fn at(self, t: f64) -> f64 {
        (self.0[2] * t + self.0[1]) * t + self.0[0]
    }

    fn slope(self, t: f64) -> f64 {
        2.0 * self.0[2] * t + self.0[1]
    }

    fn minus(self, other: Self) -> Self {
        Self(core::array::from_fn(|k| self.0[k] - other.0[k]))
    }

    /// How far the middle lies from the chord.
    fn sag(self) -> f64 {
        self.0[2].abs() / 4.0
    }

    /// The least and greatest value on [0, 1].
    fn range(self) -> (f64, f64) {
        extremes([0.0, 1.0, within_unit(-self.0[1], 2.0 * self.0[2])].map(|t| self.at(t)))
    }

    /// The range on [0, 1] of t q'(t) / q(t) for a positive q: the paper's f or g.
    fn elasticity_range(self) -> (f64, f64) {
        let [c0, c1, c2] = self.0;
        let a = c2 * c1;
        let half_b = 2.0 * c2 * c0;
        let c = c1 * c0;
        let pivot = -(half_b + (half_b * half_b - a * c).greater(0.0).root().copysign(half_b));
        extremes([0.0, 1.0, within_unit(pivot, a), within_unit(c, pivot)].map(|t| ratio(t * self.slope(t), self.at(t))))
    }
}

/// The quotient if it lies in [0, 1], and else 0.
fn within_unit(numerator: f64, denominator: f64) -> f64 {
    if numerator.abs() < denominator.abs() { ratio(numerator, denominator).greater(0.0) } else { 0.0 }
}

/// A quotient that is infinite, without a trap, for a denominator of zero.
fn ratio(numerator: f64, denominator: f64) -> f64 {
    let quotient = numerator / (denominator + f64::pow2(-800).copysign(denominator));
    if denominator == 0.0 && numerator != 0.0 { f64::INFINITY.copysign(numerator) } else { quotient }
}

fn extremes<const N: usize>(values: [f64; N]) -> (f64, f64) {
    values.into_iter().fold((f64::MAX, f64::MIN), |(low, high), value| (low.lesser(value), high.greater(value)))
}

/// An element scaled to about 1 and moved so that its first node is the origin.
struct Sides {
    /// `[axis along which they run][first or second][coordinate]`: bottom and top, then left and right.
    curves: [[[Quadratic; 2]; 2]; 2],
    scale: Scale,
}

/// What the rounding of coordinates of size up to 2 can leave of a zero.
const NOISE: f64 = 8.0 * f64::UNIT;

impl Sides {
    fn new(element: &Quad8) -> Result<Self, Error> {
        let mut nodes = element.nodes;
        let scale = scaling::normalise(nodes.as_flattened_mut(), 0)?;
        let side = |[a, b, c]: [usize; 3]| {
            [0, 1].map(|k| {
                let offset = |node: usize| nodes.at(node).at(k) - nodes[0].at(k);
                Quadratic::through(offset(a), offset(b), offset(c))
            })
        };
        Ok(Self { curves: [[side([0, 4, 1]), side([3, 6, 2])], [side([0, 7, 3]), side([1, 5, 2])]], scale })
    }

    fn a1(&self) -> bool {
        (0..2).all(|axis| {
            self.curves
                .at(axis)
                .iter()
                .all(|side| side.at(axis).sag() <= NOISE && side.at(axis).0[1].abs() > 8.0 * NOISE)
        })
    }

    /// The range of the distance in coordinate `c` between the two sides that run across it.
    fn gap(&self, c: usize) -> (f64, f64) {
        let [first, second] = self.curves.at(1 - c);
        second.at(c).minus(first.at(c)).range()
    }

    fn restore(&self, value: f64, power: i32) -> Result<f64, Error> {
        if value.finite() { self.scale.undo(value, power).ok_or(Error::Overflow) } else { Ok(value) }
    }
}

impl Quad4 {
    /// Bound (7): det J stays positive if each mid-side node moves by less than this, in y on the bottom and top
    /// sides and in x on the others.
    ///
    /// Returns [`Error::Hypotheses`] unless the element is convex and anticlockwise with x1 < x2, x4 < x3, y1 < y4
    /// and y2 < y3.
    pub fn perturbation_bound(&self) -> Result<f64, Error> {
        let mut nodes = self.nodes;
        let scale = scaling::normalise(nodes.as_flattened_mut(), 0)?;
        let edge = |from: usize, to: usize| [0, 1].map(|c| nodes.at(to).at(c) - nodes.at(from).at(c));
        let (across, up) = ([edge(0, 1), edge(3, 2)], [edge(0, 3), edge(1, 2)]);
        let m =
            extremes([0, 1, 2, 3].map(|k| across[k & 1][0] * up.at(k >> 1)[1] - across[k & 1][1] * up.at(k >> 1)[0])).0;
        let runs = [across[0][0], across[1][0], up[0][1], up[1][1]];
        if m <= 0.0 || extremes(runs).0 <= 0.0 {
            return Err(Error::Hypotheses);
        }
        let skew = up[0][0].abs().greater(up[1][0].abs()) + across[0][1].abs().greater(across[1][1].abs());
        let b1 = runs.iter().sum::<f64>() / 4.0 + 2.0 * skew;
        // (sqrt(B1² + 4m) - B1) / 8 without the cancellation.
        scale.undo(ratio(m / 2.0, b1 + (b1 * b1 + 4.0 * m).root()), 1).ok_or(Error::Overflow)
    }
}

impl Quad8 {
    /// The semirectangle test, with the first node as the origin.
    ///
    /// Returns [`Error::Hypotheses`] unless conditions (a) to (d) of section 2.2.1 and the boundary hypothesis hold.
    pub fn semirectangle_test(&self) -> Result<Semirectangle, Error> {
        let sides = Sides::new(self)?;
        let [[bottom, top], [left, right]] = sides.curves;
        let on_axis = |side: Quadratic| side.sag() <= NOISE && side.at(1.0).abs() <= NOISE;
        let in_quadrant = top[1].range().0 > 0.0 && right[0].range().0 > 0.0;
        if !(sides.a1() && on_axis(bottom[1]) && on_axis(left[0]) && in_quadrant && self.boundary_is_simple()?) {
            return Err(Error::Hypotheses);
        }
        let (f, g) = (top[1].elasticity_range(), right[0].elasticity_range());
        let greatest_product = (f.0 * g.0).greater(f.1 * g.1);
        Ok(Semirectangle { greatest_product, passes: greatest_product < 1.0 })
    }

    /// Whether straightening the two sides with these mid-nodes leaves a bijection, of either orientation.
    fn ruling_is_bijective(&self, straightened: [usize; 2]) -> Result<bool, Error> {
        let mut ruled = *self;
        for middle in straightened {
            ruled.nodes[middle & 7] =
                [0, 1].map(|c| 0.5 * self.nodes[middle & 3].at(c) + 0.5 * self.nodes[(middle + 1) & 3].at(c));
        }
        let reflected = Self::new(ruled.nodes.map(|[x, y]| [-x, y]));
        Ok(ruled.is_proved_bijective(&Options::default())? || reflected.is_proved_bijective(&Options::default())?)
    }

    /// Tests assumptions A1 to A3 of section 3.
    pub fn assumptions(&self) -> Result<Assumptions, Error> {
        let sides = Sides::new(self)?;
        if !sides.a1() {
            return Ok(Assumptions { a1: false, a2: false, a3: false, side_curvature: 0.0, across_curvature: 0.0 });
        }
        let [[[_, bottom], [_, top]], [[left, _], [right, _]]] = sides.curves;
        let steepest = extremes([left.slope(0.0), left.slope(1.0), right.slope(0.0), right.slope(1.0)].map(f64::abs)).1;
        let same_way = left.0[2] * right.0[2] > 0.0;
        let m =
            ratio(if same_way { 8.0 * left.sag().lesser(right.sag()) } else { 0.0 }, steepest * steepest * steepest);
        let (narrowest, widest) = sides.gap(0);
        let width = narrowest.greater(-widest).greater(0.0);
        let big_m = ratio(8.0 * bottom.sag().greater(top.sag()), width * width * width);
        Ok(Assumptions {
            a1: true,
            a2: big_m < m && width > 0.0,
            a3: self.ruling_is_bijective([5, 7])? && self.ruling_is_bijective([4, 6])?,
            side_curvature: sides.restore(m, -2)?,
            across_curvature: sides.restore(big_m, -2)?,
        })
    }

    /// The bounds of Theorem 5, under which no interior point maps onto the boundary.
    ///
    /// Returns [`Error::Hypotheses`] unless A1, A3 and the boundary hypothesis hold, with the right side to the right
    /// of the left and the top above the bottom.
    pub fn overspill_bounds(&self) -> Result<Overspill, Error> {
        let sides = Sides::new(self)?;
        let upright = sides.gap(0).0 > 0.0 && sides.gap(1).0 > 0.0;
        if !(sides.a1() && upright && self.boundary_is_simple()? && self.assumptions()?.a3) {
            return Err(Error::Hypotheses);
        }
        let (mut perturbation, mut limit) = ([0.0; 2], [0.0; 2]);
        for c in 0..2 {
            let along = sides.curves[c];
            let [first, second] = sides.curves[1 - c];
            let reach = [first[c].range().0, second[c].range().1];
            let slope = |side: [Quadratic; 2], x: f64| {
                ratio(side.at(1 - c).slope(ratio(x - side.at(c).0[0], side.at(c).0[1])), side.at(c).0[1])
            };
            let steepest = extremes([0, 1, 2, 3].map(|k| slope(along[k & 1], reach.at(k >> 1)).abs())).1;
            let skew =
                (first[c].at(1.0) - first[c].at(0.0)).abs().greater((second[c].at(1.0) - second[c].at(0.0)).abs());
            limit[c] = sides.restore((ratio(sides.gap(1 - c).0, steepest) - skew) / 4.0, 1)?;
            perturbation[c] = sides.restore(first[c].sag().greater(second[c].sag()), 1)?;
        }
        Ok(Overspill { perturbation, limit, passes: perturbation[0] <= limit[0] && perturbation[1] <= limit[1] })
    }
}
