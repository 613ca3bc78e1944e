//! Point queries in a Lagrange element: Newton's method on its nodes, and the searches on its control net.

use super::closest::{Approach, Closest, Patch};
use super::exclusion::exclude_or_find;
use super::filters::tensor;
use super::location::Location;
use super::newton::{self, CONVERGED, MAX_ITERATIONS};
use super::prepared::margin;
use crate::element::Domain;
use crate::element::lagrange::basis::Image;
use crate::element::lagrange::workspace::Curved;
use crate::math::bernstein::search::{self, Outcome};
use crate::math::bernstein::{self, Counts, Form};
use crate::math::compensated::Compensated;
use crate::math::scaling::Scale;
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float, Lanes, Slice};
use crate::{Error, Options};

impl Curved<'_> {
    /// The reference point at which Newton's method converges, if it does.
    fn newton(&self, point: Vector<f64>, bound: Vector<f64>) -> Option<Vector<f64>> {
        let (basis, domain) = (self.tables.basis, self.tables.basis.lagrange.domain);
        let mut xi = domain.centre();
        for _ in 0..MAX_ITERATIONS {
            let (factors, mut image) = (basis.at(xi), Image::default());
            let add = |rank: usize, site| factors.add_node(site, vector::sub(self.nodes.read(rank), point), &mut image);
            basis.lagrange.lattice().for_each(add);
            if (0..3).all(|c| image.point[c].abs() <= bound[c] * image.amplification.lesser(4.0)) {
                return Some(xi);
            }
            xi = newton::step(domain.dimension(), xi, image.point, image.columns);
            (domain.excess(xi) < 1.0).then_some(())?;
        }
        None
    }

    /// Looks for the point by Newton's method alone, which needs no control points.
    pub fn glance(&mut self, point: Vector<f64>, options: &Options) -> Result<Option<Vector<f64>>, Error> {
        let (basis, mut reach) = (self.tables.basis, vector::zero::<f64>());
        let xi = if basis.lagrange.domain == Domain::Cube {
            tensor::newton(basis, self.nodes, point, self.arena.lend().take(self.nodes.len())?, options)
        } else {
            for node in &*self.nodes {
                reach = each!(c => reach[c].greater((node[c] - point[c]).abs()));
            }
            let is_ordinary =
                reach.iter().take(basis.lagrange.domain.dimension()).all(|x| x.exponent().abs() < f64::ORDINARY);
            is_ordinary.then(|| self.newton(point, vector::scale(reach, f64::from(CONVERGED) * f64::UNIT))).flatten()
        };
        Ok(xi.filter(|&xi| basis.lagrange.domain.excess(xi) <= margin(options.inside_tolerance)))
    }

    /// The control net on the unit cube of the map less a point, and a bound on the error of each component.
    fn control_net<'r>(
        &self,
        point: Vector<f64>,
        arena: &mut Arena<'r>,
    ) -> Result<(&'r mut [f64], Counts, Vector<f64>), Error> {
        // Rounding a control point, and the steps of raising that carry a simplex to the cube.
        let lattice = self.tables.basis.lagrange.lattice();
        let roundings = (1 + 9 * lattice.simplex_axes * lattice.degrees[0]) as f64;
        let (size, counts, mut farthest) = (lattice.box_len(), lattice.counts(3), vector::zero::<f64>());
        let (net, mut arena) = (arena.zeroed(3 * size)?, arena.lend());
        let offset = |rank: usize| each!(c => Compensated::sum(self.nodes.read(rank)[c], -point[c]));
        let controls = self.tables.bezier.precise_controls(&offset, &mut arena)?;
        lattice.for_each(|rank, site| {
            for (c, ([high, _], node)) in controls.read(rank).into_iter().zip(offset(rank)).enumerate() {
                net.write(c * size + lattice.offset(site), high);
                farthest[c] = farthest[c].greater(node.high.abs()).greater(high.abs());
            }
        });
        bernstein::spread_over_cube(net, counts, lattice.simplex_axes);
        Ok((net, counts, vector::scale(farthest, roundings * f64::UNIT + self.tables.bezier.gains.precise)))
    }

    /// Finds the point or proves it outside. It scales the nodes, each coordinate on its own.
    pub fn settle(mut self, mut point: Vector<f64>, options: &Options) -> Result<Location<f64, 3>, Error> {
        // In a dot product with a direction.
        const ROUNDINGS: f32 = 6.0;
        let mut rounding = vector::zero::<f64>();
        for c in 0..3 {
            let Ok(scale) = Scale::of(self.nodes.iter().map(|node| &node[c]).chain([&point[c]]), 0) else {
                return Ok(Location::BadInput);
            };
            self.nodes.iter_mut().for_each(|node| node[c] = scale.apply(node[c]));
            point[c] = scale.apply(point[c]);
            rounding[c] = 2.0 * f64::UNIT * (point[c].abs() + scale.apply(f64::MIN_POSITIVE) + f64::pow2(-200));
        }
        let mut arena = Arena(core::mem::take(&mut self.arena.0));
        let (values, counts, errors) = self.control_net(point, &mut arena)?;
        let searching = f64::from(search::error_gain(counts) + ROUNDINGS) * f64::UNIT;
        let greatest = each!(c => bernstein::greatest_magnitude(Form { values, counts }.slice(c)));
        let (noise, len) = (vector::scale_add(greatest, searching, vector::add(errors, rounding)), values.len());
        Ok(match exclude_or_find((values, counts), [arena.take(len)?, arena.take(len)?], noise, options.budget) {
            (Outcome::Exhausted, _) => Location::Outside,
            (Outcome::Unfinished, _) => Location::Undecided,
            (Outcome::Stopped, cube) => Location::Inside(self.tables.basis.lagrange.domain.point_of_cube(cube, 0.0)),
        })
    }

    /// The closest point, for a point that is not inside.
    pub fn approach(mut self, approach: &mut Approach) -> Result<Option<Closest<3>>, Error> {
        let (scale, _, size) = approach.scale(self.nodes)?;
        let mut arena = Arena(core::mem::take(&mut self.arena.0));
        let (values, counts, errors) = self.control_net(approach.point.map(|x| scale.apply(x)), &mut arena)?;
        let (domain, spare) =
            (self.tables.basis.lagrange.domain, [arena.take(values.len())?, arena.take(values.len())?]);
        Ok(approach.on_patch(
            Patch { domain, net: Form { values, counts }, scale, size, error: vector::norm_1(errors) },
            spare,
        ))
    }
}
