//! Where in an element of any kind a point lies: Newton first, and a complete search where that proves nothing.

use super::exclusion::exclude_or_find;
use super::location::{Attempt, Effort, Location, margin};
use super::newton::{self, CONVERGED, Residual};
use crate::element::Geometry;
use crate::math::compensated::{self, Compensated};
use crate::math::scaling::Scale;
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float, copy};
use crate::{Error, Options};

/// Two copies of the nodes of the largest fixed kind, and three of its control net.
const STACK_DOUBLES: usize = 5 * 3 * 27;
/// A point that is summed from the nodes errs by up to this many u times the sum of its terms' magnitudes.
pub const SUMMING: f32 = 8.0;

/// A query with each coordinate scaled to about 1, to which inversion is indifferent.
struct Query<'a, T> {
    element: Geometry<'a, T>,
    point: Vector<T>,
    margin: T,
    /// Two roundings of the point. A subnormal coordinate rounds as the least normal one does.
    rounding: Vector<T>,
    /// A shell has no inside, so a solver can only name a point of it by summing its nodes. This is how far that may
    /// leave the point off the shell. Other elements have zero.
    thickness: Vector<T>,
}

/// The columns of J, with a shell's normal as its third.
fn frame<T: Float>(element: &Geometry<T>, [a, b, c]: [Vector<T>; 3]) -> [Vector<T>; 3] {
    [a, b, if element.is_shell() { vector::cross(a, b) } else { c }]
}

/// The residual of a query. On a shell it is the part in the tangent plane, and the rest is kept aside.
struct QueryResidual<'a, T> {
    query: &'a Query<'a, T>,
    columns: [Vector<T>; 3],
    along_normal: Vector<T>,
}

impl<T: Float> Residual<T> for QueryResidual<'_, T> {
    fn at(&mut self, xi: Vector<T>) -> Option<Vector<T>> {
        let element = &self.query.element;
        // So far beyond its ends, a polynomial of high degree means nothing.
        (element.domain().excess(xi) < T::ONE).then_some(())?;
        let image = element.basis.image(element.nodes, self.query.point, xi);
        self.columns = frame(element, image.columns);
        if element.is_shell() {
            let normal = self.columns[2];
            let height = vector::dot(normal, image.residual) * newton::reciprocal(vector::dot(normal, normal));
            self.along_normal = vector::scale(normal, height);
        }
        Some(vector::sub(image.residual, self.along_normal))
    }

    fn columns(&self, _: Vector<T>) -> [Vector<T>; 3] {
        self.columns
    }
}

impl<'a, T: Float> Query<'a, T> {
    fn new(
        element: &Geometry<'a, T>,
        mut point: Vector<T>,
        margin: T,
        nodes: &'a mut [Vector<T>],
    ) -> Result<Self, Error> {
        copy(nodes, element.nodes);
        let (mut rounding, mut thickness) = (vector::zero(), vector::zero());
        for c in 0..3 {
            let scale = Scale::of(nodes.iter().map(|node| &node[c]).chain([&point[c]]), 0)?;
            nodes.iter_mut().for_each(|node| node[c] = scale.apply(node[c]));
            point[c] = scale.apply(point[c]);
            let least = scale.apply(T::MIN_POSITIVE);
            rounding[c] = (T::UNIT + T::UNIT) * (point[c].magnitude() + least);
            if element.is_shell() {
                let greatest = nodes.iter().fold(least, |greatest, node| greatest.greater(node[c].magnitude()));
                thickness[c] = T::of(SUMMING * element.kind.lebesgue_bound()) * T::UNIT * greatest;
            }
        }
        Ok(Self { element: Geometry { nodes, ..*element }, point, margin, rounding, thickness })
    }

    /// A plane kind's third reference coordinate is zero.
    fn in_domain(&self, [x, y, z]: Vector<T>) -> Option<Vector<T>> {
        let xi = [x, y, if self.element.kind.dimension() == 3 { z } else { T::ZERO }];
        (self.element.domain().excess(xi) <= self.margin).then_some(xi)
    }

    fn residual(&self) -> QueryResidual<'_, T> {
        QueryResidual { query: self, columns: [vector::zero(); 3], along_normal: vector::zero() }
    }

    /// The reference point, if Newton's method finds it in the element.
    fn newton(&self) -> Option<Vector<T>> {
        // Away from the worst places, the shape functions add up in magnitude to no more than this.
        const AMPLIFICATION: f32 = 4.0;
        let reach = vector::scale(vector::farthest(self.element.nodes, self.point), T::of(AMPLIFICATION));
        let mut residual = self.residual();
        let last = newton::iterate(&mut residual, self.element.space, reach, self.element.domain().centre(), 1);
        let off_shell = vector::magnitudes(residual.along_normal);
        let is_on_shell = vector::dot(off_shell, off_shell) <= vector::dot(off_shell, self.thickness);
        self.in_domain(last.xi).filter(|_| last.converged & 1 == 1 && is_on_shell)
    }

    fn search(&self, budget: u32, mut arena: Arena) -> Result<Location<T, 3>, Error> {
        let rounding = vector::add(self.rounding, self.thickness);
        Ok(match exclude_or_find(&self.element, self.point, rounding, self.margin, budget, arena.lend())? {
            Location::Inside(xi) if self.is_outside_in_own_frame(xi, budget, arena)? => Location::Outside,
            Location::Inside(xi) => Location::Inside(self.polish(xi)),
            other => other,
        })
    }

    /// The noise of a search is a box along the coordinate axes, so it swamps the width of a thin element that lies
    /// askew. Seen through the adjugate of J, the element is plump near `xi`, and only the point's own rounding is
    /// magnified. Any matrix is sound, so this one need not be accurate.
    #[inline(never)]
    fn is_outside_in_own_frame(&self, xi: Vector<T>, budget: u32, mut arena: Arena) -> Result<bool, Error> {
        let element = &self.element;
        let columns = frame(element, element.basis.image(element.nodes, self.point, xi).columns);
        let (rows, _) = vector::adjugate(element.space, columns);
        let nodes = arena.take::<Vector<T>>(element.nodes.len())?;
        for (seen, node) in nodes.iter_mut().zip(element.nodes) {
            let offset = each!(c => Compensated::sum(node[c], -self.point[c]));
            let along = |row: Vector<T>| {
                (0..3).fold(Compensated::ZERO, |sum, c| sum + offset[c] * Compensated::exactly(row[c]))
            };
            *seen = each!(axis => along(rows[axis]).high);
        }
        // A node as seen errs by four operations in twice the precision, by its last rounding, and by any underflow.
        let amplification = T::of(element.kind.lebesgue_bound());
        let precise = T::of(const { 4.0 * compensated::ERROR_GAIN as f32 }) * T::UNIT * T::UNIT;
        let node_errors =
            vector::scale_add(vector::farthest(nodes, vector::zero()), T::UNIT, [T::MIN_POSITIVE / T::UNIT; 3]);
        // A point that was made by the map has that one's errors too.
        let map_errors = T::of(2.0 * CONVERGED) * T::UNIT;
        let reach = vector::farthest(element.nodes, self.point);
        let blur = vector::scale_add(reach, map_errors + amplification * precise, self.rounding);
        let mut rounding =
            vector::scale_add(node_errors, amplification, rows.map(|row| vector::dot(vector::magnitudes(row), blur)));
        rounding[2] = rounding[2] + vector::dot(vector::magnitudes(rows[2]), self.thickness);
        let plump = Geometry { nodes, ..*element };
        Ok(exclude_or_find(&plump, vector::zero(), rounding, self.margin, budget, arena)? == Location::Outside)
    }

    /// A step of Newton's method on the map itself, which is kept if it stays inside and comes closer. None is taken
    /// from a residual that may be only the rounding of that map.
    fn polish(&self, xi: Vector<T>) -> Vector<T> {
        let reach = vector::farthest(self.element.nodes, self.point);
        let noise = vector::scale_add(reach, T::of(self.element.kind.lebesgue_bound()) * T::UNIT, self.rounding);
        let miss = |residual: Vector<T>| vector::norm_max(each!(c => residual[c] / noise[c]));
        let mut residual = self.residual();
        let polished = residual.at(xi).filter(|&before| miss(before) > T::ONE).and_then(|before| {
            let next = self.in_domain(newton::step(self.element.space, xi, before, residual.columns))?;
            (miss(residual.at(next)?) < miss(before)).then_some(next)
        });
        polished.unwrap_or(xi)
    }
}

impl<T: Float> Geometry<'_, T> {
    /// Does what a filter's attempt left undone.
    #[inline(always)]
    pub fn finish_inverting(
        &self,
        attempt: Attempt<T>,
        point: &Vector<T>,
        effort: Effort,
        options: &Options<T>,
        arena: Arena,
    ) -> Result<Location<T, 3>, Error> {
        let tries_newton = match attempt {
            Attempt::Answered(location) => return Ok(location),
            Attempt::Failed if effort == Effort::Glance => return Ok(Location::Undecided),
            Attempt::Failed => false,
            Attempt::NotMade => true,
        };
        self.invert_plainly(*point, tries_newton, effort, options, arena)
    }

    #[inline(never)]
    fn invert_plainly(
        &self,
        point: Vector<T>,
        tries_newton: bool,
        effort: Effort,
        options: &Options<T>,
        arena: Arena,
    ) -> Result<Location<T, 3>, Error> {
        arena.or_stack::<STACK_DOUBLES, _>(|mut arena| {
            let Ok(query) = Query::new(self, point, margin(options.inside_tolerance), arena.take(self.nodes.len())?)
            else {
                return Ok(Location::BadInput);
            };
            match (tries_newton.then(|| query.newton()).flatten(), effort) {
                (Some(xi), _) => Ok(Location::Inside(xi)),
                (None, Effort::Glance) => Ok(Location::Undecided),
                (None, Effort::Complete) => query.search(options.budget, arena),
            }
        })
    }
}
