//! The closest point of an element to a point near it, by Gauss-Newton within the reference element and with no search.
//!
//! At an iterate with residual r of length d, let the *gap* be the most by which r·(J Δ) is negative for a step Δ that
//! stays in the element. If a step moves the point by v, the squared distance becomes d² + 2 r·v + |v|². By the
//! [curvature](super::bend) k, that is at least d² - 2 gap + (1 - k d) |v|². So while k d ≤ 1, no point is closer by more
//! than 2 gap / d.

use super::bend::{Bend, PackedBend, second_derivatives_of};
use super::prepared::MonomialMap;
use super::tensor::Offsets;
use crate::element::map::Map;
use crate::element::{Domain, Geometry, Image, Points, with_kind};
use crate::inverse::invert::SUMMING;
use crate::inverse::newton::reciprocal;
use crate::math::vector::{self, Matrix, Vector};
use crate::math::{Arena, Float, Lanes, Row, Slice};
use crate::{Error, Kind, Options, Simd};

const MAX_ITERATIONS: usize = 16;
/// A step along each axis under which the reference point is as good as a search would leave it.
const SHARP: f64 = 1e-8;
/// A residual or a derivative errs by less than this times the kind's steepness and the nodes' distance.
const ROUNDING: f64 = 65536.0 * f64::UNIT;

pub enum Foot {
    /// No point of the element is closer by more than the tolerance times this size, which is at most the element's.
    At {
        xi: Vector<f64>,
        distance: f64,
        size: f64,
    },
    /// No point of it is within the cutoff.
    Beyond,
    Unsettled,
}

/// A reference point. A simplex's part is kept as barycentric coordinates, so that it lies exactly on the faces it meets.
struct Iterate {
    domain: Domain,
    /// The origin's barycentric coordinate, and then a number in [0, 1] for each axis.
    shares: [f64; 4],
}

/// Coordinates in which the element lies in the unit box, and fills the corner of it that is nearest to an iterate.
struct Chart {
    /// The share that the others determine.
    apex: usize,
    at: Vector<f64>,
    columns: [Vector<f64>; 3],
}

impl Chart {
    #[inline(always)]
    fn is_sharp(&self, slopes: Vector<f64>) -> bool {
        (0..3).all(|a| {
            let room = if slopes[a] > 0.0 { self.at[a] } else { 1.0 - self.at[a] };
            room <= SHARP || slopes[a].abs() <= SHARP * vector::dot(self.columns[a], self.columns[a])
        })
    }

    /// Where the tangent map comes closest within the box, or nearly. A coordinate that presses against a side is held there,
    /// as is the first that a step passes. The normal equations are quick, and what they lose costs only another step.
    #[inline(always)]
    fn least_squares(&self, dimension: usize, slopes: Vector<f64>) -> Vector<f64> {
        let Self { at, columns, .. } = *self;
        let gram = each!(a => each!(b => vector::dot(columns[a.min(b)], columns[a.max(b)])));
        let presses = each!(a => (at[a] <= 0.0) & (slopes[a] > 0.0) | (at[a] >= 1.0) & (slopes[a] < 0.0));
        let mut free = each!(a => if presses[a] | (a >= dimension) { 0.0 } else { 1.0 });
        let mut next = at;
        for _ in 0..3 {
            let held = each!(a => (next[a] - at[a]) * (1.0 - free[a]));
            let wanted = each!(a => -free[a] * vector::dot_plus(gram[a], held, slopes[a]));
            let matrix = each!(a => each!(b => gram[a][b] * (free[a.min(b)] * free[a.max(b)]) + if a == b { 1.0 - free[a] } else { 0.0 }));
            let (adjugate, det) = vector::adjugate(3, matrix);
            let unbounded = vector::scale_add(vector::apply(3, &adjugate, wanted), reciprocal(det), at);
            let within = each!(a => if free[a] > 0.0 { unbounded[a].clamped(0.0, 1.0) } else { next[a] });
            let passes = each!(a => (free[a] > 0.0) & (within[a] != unbounded[a]));
            if passes == [false; 3] {
                return within;
            }
            let shares = each!(a => if passes[a] { (within[a] - next[a]) / (unbounded[a] - next[a]) } else { 1.0 });
            let least = shares[0].lesser(shares[1]).lesser(shares[2]);
            free = each!(a => if passes[a] & (shares[a] <= least) { 0.0 } else { free[a] });
            next = each!(a => if free[a] > 0.0 { (next[a] + least * (unbounded[a] - next[a])).clamped(0.0, 1.0) } else { within[a] });
        }
        next
    }
}

impl Iterate {
    fn centre(domain: Domain) -> Self {
        let even = 1.0 / (domain.simplex_axes() + 1) as f64;
        let [a, b, c] = each!(axis => if axis < domain.simplex_axes() { even } else { 0.5 });
        Self { domain, shares: [even, a, b, c] }
    }

    #[inline(always)]
    fn xi(&self) -> Vector<f64> {
        each!(axis => if axis < self.domain.simplex_axes() { self.shares[axis + 1] } else { 2.0 * self.shares[axis + 1] - 1.0 })
    }

    #[inline(always)]
    fn chart(&self, columns: [Vector<f64>; 3]) -> Chart {
        let axes = self.domain.simplex_axes();
        let apex = (1..=axes).fold(0, |apex, k| if self.shares.at(k) > self.shares.at(apex) { k } else { apex });
        let from = apex.checked_sub(1).map_or(vector::zero(), |axis| columns.at(axis));
        let columns = each!(axis => match axis {
            _ if axis >= axes => vector::scale(columns[axis], 2.0),
            _ if axis + 1 == apex => vector::scale(from, -1.0),
            _ => vector::sub(columns[axis], from),
        });
        Chart { apex, at: each!(axis => self.shares[if axis + 1 == apex { 0 } else { axis + 1 }]), columns }
    }

    #[inline(always)]
    fn move_to(&mut self, chart: &Chart, mut at: Vector<f64>) {
        let axes = self.domain.simplex_axes();
        let sum = at.iter().take(axes).sum::<f64>();
        if sum > 1.0 {
            at.iter_mut().take(axes).for_each(|share| *share /= sum);
        }
        self.shares = [(1.0 - sum).greater(0.0), at[0], at[1], at[2]];
        (self.shares[0], *self.shares.at_mut(chart.apex)) = (self.shares.at(chart.apex), self.shares[0]);
    }

    /// The greatest fall of a linear function is at a corner.
    #[inline(always)]
    fn gap(&self, chart: &Chart, slopes: Vector<f64>) -> f64 {
        let falls = slopes.map(|slope| (-slope).greater(0.0));
        let (in_simplex, along_intervals) = falls.split_at(self.domain.simplex_axes().min(3));
        vector::dot(slopes, chart.at)
            + in_simplex.iter().fold(0.0, |most, fall| fall.greater(most))
            + along_intervals.iter().sum::<f64>()
    }
}

/// A query, and what is known of the element before the first step.
struct Descent {
    domain: Domain,
    is_fixed: bool,
    cutoff: f64,
    tolerance: f64,
    size: f64,
    error: f64,
}

/// A bound on a kind's derivatives, for nodes that lie within 1 of some point: Markov's inequality.
fn steepness(kind: Kind) -> f64 {
    kind.order().pow(2) as f64 * f64::from(kind.lebesgue_bound())
}

impl Descent {
    /// From the element's corners, and its nodes' greatest distance from the point along each axis. There is none unless
    /// these are of ordinary size.
    #[inline(always)]
    fn new(
        kind: Kind,
        corner: impl Fn(usize) -> Vector<f64>,
        reach: Vector<f64>,
        [cutoff, tolerance]: [f64; 2],
    ) -> Option<Self> {
        // These three lie off the first along every axis, so a thin element's size is not its thickness.
        let edges = [1, 2, kind.domain().corners().len() - 1].map(|other| vector::sub(corner(other), corner(0)));
        let size = vector::norm_max(edges.map(|edge| vector::dot(edge, edge))).root();
        let reach = vector::norm_1(reach);
        let is_ordinary = [size, reach].iter().all(|length| length.exponent().abs() < f64::ORDINARY);
        is_ordinary.then_some(Self {
            domain: kind.domain(),
            is_fixed: kind.fixed().is_ok(),
            cutoff,
            tolerance,
            size,
            error: ROUNDING * steepness(kind) * reach,
        })
    }

    fn on_lagrange(&self, bend: &PackedBend, frame: Image<f64>, map: &dyn Fn(&Vector<f64>) -> Image<f64>) -> Foot {
        self.run(&Bend::unpacked(bend, self.domain.dimension(), frame.columns, self.error), None, frame, map)
    }

    /// `image` is the map at the centre, or for a Lagrange kind an estimate. Where the whole element's bend is too great,
    /// `local` may give a lesser one for the steps from a point with these columns of J.
    #[inline(never)]
    fn run(
        &self,
        whole: &Bend,
        local: Option<&dyn Fn(&Matrix) -> Bend>,
        mut image: Image<f64>,
        map: &dyn Fn(&Vector<f64>) -> Image<f64>,
    ) -> Foot {
        let allowed = self.tolerance * self.size - 8.0 * self.error;
        let mut iterate = Iterate::centre(self.domain);
        let mut has_stalled = false;
        for iteration in 0..MAX_ITERATIONS {
            let chart = iterate.chart(image.columns);
            let distance = vector::norm(image.residual);
            let own = local.filter(|_| iteration > 0 && whole.curvature * distance > 1.0).map(|at| at(&image.columns));
            let bend = own.as_ref().unwrap_or(whole);
            let slopes = vector::apply(3, &chart.columns, image.residual);
            let twice_gap = 2.0 * iterate.gap(&chart, slopes);
            if iteration > 0 && (has_stalled || twice_gap <= allowed * distance && chart.is_sharp(slopes)) {
                let is_least =
                    twice_gap <= allowed * distance && bend.curvature * distance <= 1.0 || distance <= allowed;
                if is_least {
                    return Foot::At { xi: iterate.xi(), distance, size: self.size };
                }
                has_stalled = true;
            }
            let next = chart.least_squares(self.domain.dimension(), slopes);
            let step = vector::sub(next, chart.at);
            let left = vector::add(image.residual, vector::combine(&chart.columns, step));
            let square = vector::dot(left, left);
            let seems_beyond = (iteration > 0 || self.is_fixed) && square > self.cutoff * self.cutoff;
            if seems_beyond && bend.excludes(self.domain, iterate.xi(), image.residual, self.cutoff + self.error) {
                return Foot::Beyond;
            }
            if has_stalled || iteration > 1 && square * bend.curvature * bend.curvature > 1.0 {
                break;
            }
            has_stalled = iteration > 0 && vector::norm_max(step) < 64.0 * f64::UNIT;
            iterate.move_to(&chart, next);
            image = map(&iterate.xi());
        }
        Foot::Unsettled
    }

    #[inline(never)]
    fn on_monomials(&self, map: &dyn MonomialMap<f64>, point: Vector<f64>) -> Foot {
        let target = vector::sub(point, map.origin());
        let image = |xi: &Vector<f64>| Image { residual: map.residual_at(*xi, target), columns: map.columns_at(*xi) };
        let xi = Iterate::centre(self.domain).xi();
        let centre = image(&xi);
        let dimension = self.domain.dimension();
        let slanted = |axes: Matrix, is_from_one_point: bool| {
            Bend::slanted_by(self.domain, axes, map.terms(), map.exponents(), self.error, is_from_one_point)
        };
        let second = second_derivatives_of(dimension, map.terms(), map.exponents(), self.error);
        let local = |columns: &Matrix| {
            slanted(each!(axis => vector::scale(vector::add(columns[axis], centre.columns[axis]), 0.5)), true)
                .curved_by(second)
        };
        let is_simplex = self.domain.simplex_axes() == dimension;
        self.run(&slanted(centre.columns, false).curved_by(second), is_simplex.then_some(&local), centre, &image)
    }
}

impl Geometry<'_> {
    /// Whether a point is proved to lie outside, at a tolerance no wider than the default.
    #[inline(never)]
    pub fn is_clear_of(
        &self,
        point: Vector<f64>,
        bend: &PackedBend,
        options: &Options,
        arena: Arena,
    ) -> Result<bool, Error> {
        // A tolerance t moves each of three reference coordinates by up to 4 t, on an edge as short as 1.
        const GROWTH: f64 = 32.0;
        let reach = vector::norm_1(vector::farthest(self.nodes, point));
        let rounding =
            f64::from(2.0 * SUMMING * self.kind.lebesgue_bound()) * f64::UNIT * (vector::norm_1(point) + reach);
        let cutoff = GROWTH * options.inside_tolerance * steepness(self.kind) * reach + rounding;
        Ok(match self.foot(point, [cutoff, f64::TOLERANCE], Some(bend), options.simd, arena)? {
            Foot::At { distance, size, .. } => distance > cutoff + f64::TOLERANCE * size,
            Foot::Beyond => true,
            Foot::Unsettled => false,
        })
    }

    /// The limits are the cutoff and the tolerance. A Lagrange kind is served only with its bend.
    #[inline(never)]
    pub fn foot(
        &self,
        point: Vector<f64>,
        limits: [f64; 2],
        bend: Option<&PackedBend>,
        simd: Simd,
        mut arena: Arena,
    ) -> Result<Foot, Error> {
        let descent =
            || Descent::new(self.kind, |corner| self.corner(corner), vector::farthest(self.nodes, point), limits);
        let foot = match (self.kind.fixed(), self.basis.shape_functions().zip(bend)) {
            _ if self.domain().is_pyramid() => None,
            (Ok(kind), _) => descent().and_then(|descent| {
                with_kind!(kind, K => Some(descent.on_monomials(&Map::<K, f64>::of(Points::<K, f64>::view(self.nodes)?), point)))
            }),
            (_, Some((shape, bend))) if self.domain().simplex_axes() == 0 => {
                Some(Offsets::new(shape, self.nodes, point, arena.take(self.nodes.len())?, simd).foot(self.kind, limits, bend, simd))
            }
            (_, Some((_, bend))) => {
                descent().map(|descent| descent.on_lagrange(bend, self.mean_frame(point), &|xi| self.basis.image(self.nodes, point, *xi)))
            }
            _ => None,
        };
        Ok(foot.unwrap_or(Foot::Unsettled))
    }
}

impl Offsets<'_> {
    /// [`Geometry::foot`] of the element whose nodes these are.
    #[inline(never)]
    pub fn foot(self, kind: Kind, limits: [f64; 2], bend: &PackedBend, simd: Simd) -> Foot {
        let mut corners = [vector::zero(); 8];
        for (corner, slot) in corners.iter_mut().enumerate().take(kind.domain().corners().len()) {
            *slot = vector::padded(&self.offsets.read(kind.corner_index(corner)));
        }
        Descent::new(kind, |corner| corners.at(corner), self.reach, limits).map_or(Foot::Unsettled, |descent| {
            descent.on_lagrange(bend, kind.domain().mean_frame(&corners, vector::zero()), &|xi| self.image(xi, simd))
        })
    }
}
