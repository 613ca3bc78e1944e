//! The closest point of an element to a point near it, by Gauss-Newton within the reference element and with no search.
//!
//! At an iterate with residual r of length d, let the *gap* be the most by which r·(J Δ) is negative for a step Δ that
//! stays in the element. If a step moves the point by v, the squared distance becomes d² + 2 r·v + |v|². By the
//! [curvature](super::bend) k, that is at least d² - 2 gap + (1 - k d) |v|². So while k d ≤ 1, no point is closer by more
//! than 2 gap / d.

use super::bend::{Bend, PackedBend};
use super::fixed_offsets::{FixedOffsets, is_quadratic_cube};
use super::gauss_newton::Iterate;
use super::polynomial::Polynomial;
use super::prepared::MonomialMap;
use super::tensor::Offsets;
use crate::element::map::Map;
use crate::element::{Domain, Geometry, Image, MAX_NODES, Points, with_kind};
use crate::inverse::invert::SUMMING;
use crate::math::vector::{self, Matrix, Vector};
use crate::math::{Arena, Float, Lanes, Row, Slice};
use crate::{Error, Kind, Options, Simd};

const MAX_ITERATIONS: usize = 16;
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

/// Writes the map at a reference point. A copy of an image that has just been stored would stall each step.
type Evaluate<'a> = &'a dyn Fn(&Vector<f64>, &mut Image<f64>);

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
        let edges = each!(k => vector::sub(corner([1, 2, kind.domain().corners().len() - 1][k]), corner(0)));
        let size = vector::norm_max(each!(k => vector::dot(edges[k], edges[k]))).root();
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

    fn on_lagrange(&self, bend: &PackedBend, mut frame: Image<f64>, map: Evaluate) -> Foot {
        self.run(&Bend::unpacked(bend, self.domain, frame.columns, self.error), None, &mut frame, map)
    }

    /// `image` is the map at the centre, or for a Lagrange kind an estimate. Where the whole element's bend is too great,
    /// `local` may give a lesser one for the steps from a point with these columns of J.
    #[inline(never)]
    fn run(
        &self,
        whole: &Bend,
        local: Option<&dyn Fn(&Matrix) -> Bend>,
        image: &mut Image<f64>,
        map: Evaluate,
    ) -> Foot {
        let allowed = self.tolerance * self.size - 8.0 * self.error;
        let mut iterate = Iterate::centre(self.domain);
        let mut has_stalled = false;
        for iteration in 0..MAX_ITERATIONS {
            let chart = iterate.chart(&image.columns);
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
            map(&iterate.xi(), image);
        }
        Foot::Unsettled
    }

    #[inline(never)]
    fn on_polynomial(&self, polynomial: Polynomial, centre: &mut Image<f64>, map: Evaluate, simd: Simd) -> Foot {
        let at_centre = centre.columns;
        let local = |columns: &Matrix| {
            let axes = each!(axis => vector::scale(vector::add(columns[axis], at_centre[axis]), 0.5));
            Bend::of_polynomial(polynomial, axes, self.error, true, simd)
        };
        let is_simplex = self.domain.simplex_axes() == self.domain.dimension();
        self.run(
            &Bend::of_polynomial(polynomial, at_centre, self.error, false, simd),
            is_simplex.then_some(&local),
            centre,
            map,
        )
    }

    /// The map is that of the nodes less the point.
    #[inline(never)]
    fn on_monomials(&self, map: &dyn MonomialMap<f64>, simd: Simd) -> Foot {
        let target = vector::scale(map.origin(), -1.0);
        let evaluate = |xi: &Vector<f64>, image: &mut Image<f64>| {
            image.residual = map.residual_at(xi, &target);
            image.columns = map.columns_at(xi);
        };
        let mut centre = Image { residual: vector::zero(), columns: [vector::zero(); 3] };
        evaluate(&Iterate::centre(self.domain).xi(), &mut centre);
        let polynomial = Polynomial { domain: self.domain, terms: map.terms(), exponents: map.exponents() };
        self.on_polynomial(polynomial, &mut centre, &evaluate, simd)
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
        Ok(match (self.kind.fixed(), self.basis.shape_functions().zip(bend)) {
            (Ok(kind), _) => {
                FixedOffsets::new(kind, self.nodes, point, &mut [[0.0; 4]; MAX_NODES], simd).foot(limits, simd)
            }
            (_, Some((shape, bend))) if self.domain().simplex_axes() == 0 => {
                Offsets::new(shape, self.nodes, point, arena.take(self.nodes.len())?, simd)
                    .foot(self.kind, limits, bend, simd)
            }
            (_, Some((_, bend))) => {
                let descent =
                    Descent::new(self.kind, |corner| self.corner(corner), vector::farthest(self.nodes, point), limits);
                descent.map_or(Foot::Unsettled, |descent| {
                    descent.on_lagrange(bend, self.mean_frame(point), &|xi, image| {
                        *image = self.basis.image(self.nodes, point, *xi)
                    })
                })
            }
            _ => Foot::Unsettled,
        })
    }
}

impl FixedOffsets<'_> {
    /// [`Geometry::foot`] of the element whose nodes these are.
    #[inline(never)]
    pub fn foot(self, limits: [f64; 2], simd: Simd) -> Foot {
        let (kind, mut points) = (self.kind.kind(), [vector::zero(); MAX_NODES]);
        let descent = Descent::new(kind, |corner| vector::padded(&self.offsets.at(corner)), self.reach, limits);
        let Some(descent) = descent.filter(|_| !kind.domain().is_pyramid()) else { return Foot::Unsettled };
        if is_quadratic_cube(kind) {
            let offsets = self.on_lattice();
            let polynomial = Polynomial::of_cube(offsets.offsets, &mut points, simd);
            let centre = &mut Image {
                residual: polynomial.terms.read(0),
                columns: each!(a => polynomial.terms.read([1, 3, 9][a])),
            };
            return descent.on_polynomial(polynomial, centre, &|xi, image| *image = offsets.image(xi, simd), simd);
        }
        let own = points.iter_mut().zip(self.offsets.part(0, kind.node_count()));
        own.for_each(|(point, offset)| *point = vector::padded(offset));
        with_kind!(self.kind, K => match Points::<K, f64>::view(&points) {
            Some(points) => descent.on_monomials(&Map::<K, f64>::of(points), simd),
            None => Foot::Unsettled,
        })
    }
}

impl Offsets<'_> {
    /// [`Geometry::foot`] of the Lagrange element whose nodes these are.
    #[inline(never)]
    pub fn foot(self, kind: Kind, limits: [f64; 2], bend: &PackedBend, simd: Simd) -> Foot {
        let mut corners = [vector::zero(); 8];
        for (corner, slot) in corners.iter_mut().enumerate().take(kind.domain().corners().len()) {
            *slot = vector::padded(&self.offsets.read(kind.corner_index(corner)));
        }
        Descent::new(kind, |corner| corners.at(corner), self.reach, limits).map_or(Foot::Unsettled, |descent| {
            descent.on_lagrange(bend, kind.domain().mean_frame(&corners, vector::zero()), &|xi, image| {
                *image = self.image(xi, simd)
            })
        })
    }
}
