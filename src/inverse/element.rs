//! The point queries on one element: each tries the filter for its kind, and then the plain algorithm.

use super::closest::{Closest, ClosestSearch};
use super::filters::{self, many};
use super::location::{Attempt, Effort, Location};
use crate::element::workspace::Workspace;
use crate::element::{AnyElement, Element, Fixed, Geometry, MAX_NODES, with_kind, with_nodes};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float, Real, Slice};
use crate::{Error, Options};

/// Finishes the query on a fixed kind whose nodes have its own number of coordinates.
#[inline(never)]
fn finish<T: Float>(
    element: Geometry<T>,
    coordinates: &[T],
    attempt: Attempt<T>,
    point: &Vector<T>,
    options: &Options<T>,
) -> Location<T, 3> {
    let mut nodes = [vector::zero(); MAX_NODES];
    let given = coordinates.chunks_exact(element.space.max(1));
    nodes.iter_mut().zip(given).for_each(|(node, values)| *node = vector::padded(values));
    let element = Geometry { nodes: nodes.part(0, element.kind.node_count()), ..element };
    element.finish_inverting(attempt, point, Effort::Complete, options, Arena::none()).unwrap_or(Location::Undecided)
}

/// Inverts a fixed kind whose nodes have its own number of coordinates.
#[inline(always)]
pub fn invert_fixed<T: Float>(
    kind: Fixed,
    coordinates: &[T],
    point: &Vector<T>,
    options: &Options<T>,
) -> Location<T, 3> {
    match with_kind!(kind, K => filters::of_fixed::<K, T>(coordinates, point, Effort::Complete, options)) {
        Attempt::Answered(location) => location,
        attempt => finish(Geometry::of_fixed(kind, &[], kind.kind().dimension()), coordinates, attempt, point, options),
    }
}

/// Gives `answer` the index and location of each point, not always in order.
#[inline(always)]
fn invert_many(
    kind: Fixed,
    coordinates: &[f64],
    points: &[f64],
    options: &Options,
    answer: &mut dyn FnMut(usize, Location<f64, 3>),
) -> Result<(), Error> {
    let element = Geometry::of_fixed(kind, &[], kind.kind().dimension());
    let finish = &|attempt, point| finish(element, coordinates, attempt, &point, options);
    with_kind!(kind, K => with_nodes::<K, f64, _>(coordinates, |nodes| many::invert::<K>(nodes, points, options, finish, answer)))
        .ok_or(Error::BadArgument)
}

impl Geometry<'_> {
    #[inline(never)]
    pub fn invert(
        &self,
        point: &Vector<f64>,
        effort: Effort,
        options: &Options,
        mut arena: Arena,
    ) -> Result<Location<f64, 3>, Error> {
        // Many plane meshes come with a z that is the same throughout.
        let is_level = self.is_shell() && point[2].finite() && self.lies_at_height(point[2]);
        let element = Geometry { space: if is_level { 2 } else { self.space }, ..*self };
        let attempt = match element.compiled_kind() {
            Some(kind) => (element.space == 2 && effort == Effort::Glance)
                .then(|| filters::glance_in_plane(kind, self.nodes, point, options))
                .flatten()
                .unwrap_or_else(|| {
                    with_kind!(kind, K => filters::of_fixed::<K, f64>(self.nodes.as_flattened(), point, effort, options))
                }),
            None => filters::of_lagrange(&element, *point, options, arena.lend())?,
        };
        element.finish_inverting(attempt, point, effort, options, arena)
    }

    fn closest_point(&self, point: Vector<f64>, options: &Options, mut arena: Arena) -> Result<Closest<3>, Error> {
        match self.invert(&point, Effort::Complete, &options.strictly_inside(), arena.lend())? {
            Location::Inside(xi) => Ok(Closest::inside(xi)),
            _ => ClosestSearch::new(point, f64::INFINITY, options).in_element(self, arena)?.ok_or(Error::Undecided),
        }
    }
}

impl<T: Real, const N: usize, const D: usize> Element<T, N, D> {
    /// Finds the reference point that maps onto `point`, or proves that there is none.
    pub fn invert(&self, point: [T; D], options: &Options<T>) -> Location<T, D> {
        invert_fixed(Self::FIXED, self.nodes.as_flattened(), &vector::padded(&point), options).map(vector::leading)
    }
}

impl<const N: usize, const D: usize> Element<f64, N, D> {
    /// Like [`invert`](Self::invert) for each point, but several times faster.
    pub fn invert_many(
        &self,
        points: &[[f64; D]],
        options: &Options,
        locations: &mut [Location<f64, D>],
    ) -> Result<(), Error> {
        let locations = locations.get_mut(..points.len()).ok_or(Error::BufferTooSmall)?;
        invert_many(Self::FIXED, self.nodes.as_flattened(), points.as_flattened(), options, &mut |index, found| {
            locations.write(index, found.map(vector::leading));
        })
    }

    /// The point of the element that is closest to `point`.
    pub fn closest_point(&self, point: [f64; D], options: &Options) -> Result<Closest<D>, Error> {
        let nodes = self.nodes.map(|node| vector::padded(&node));
        let element = Geometry::of_fixed(Self::FIXED, &nodes, D);
        element.closest_point(vector::padded(&point), options, Arena::none()).map(Closest::leading)
    }
}

/// The closest point of a triangle or quadrilateral whose `N` nodes are given in space, as a shell's are.
pub fn closest_point_on_surface<const N: usize>(
    nodes: &[[f64; 3]; N],
    point: [f64; 3],
    options: &Options,
) -> Result<Closest<2>, Error> {
    let element = Geometry::of_fixed(Element::<f64, N, 2>::FIXED, nodes, 3);
    element.closest_point(point, options, Arena::none()).map(Closest::leading)
}

impl AnyElement<'_> {
    /// A glance first, which usually spares the making of the tables for the control points.
    #[inline(never)]
    fn invert_in(
        &self,
        workspace: &mut Workspace,
        point: Vector<f64>,
        options: &Options,
    ) -> Result<Location<f64, 3>, Error> {
        let mut location = Location::Undecided;
        for effort in [Effort::Glance, Effort::Complete] {
            if location == Location::Undecided {
                location = self.with_geometry(workspace, effort.need(), |element, arena| {
                    element.invert(&point, effort, options, arena)
                })?;
            }
        }
        Ok(location)
    }

    /// Finds the reference point that maps onto `point`, or proves that there is none.
    #[inline(always)]
    pub fn invert(&self, point: [f64; 3], options: &Options, workspace: &mut [u8]) -> Result<Location<f64, 3>, Error> {
        let point = self.flattened(point);
        match self.kind.fixed() {
            Ok(kind) => Ok(invert_fixed(kind, self.coordinates, &point, options)),
            Err(_) => self.invert_in(&mut Workspace::new(workspace), point, options),
        }
    }

    /// Gives `answer` the index and location of each point, not always in order. The points are laid out like the
    /// nodes.
    #[inline]
    pub fn invert_each(
        &self,
        points: &[f64],
        options: &Options,
        workspace: &mut [u8],
        answer: &mut dyn FnMut(usize, Location<f64, 3>),
    ) -> Result<(), Error> {
        if let Ok(kind) = self.kind.fixed() {
            return invert_many(kind, self.coordinates, points, options, answer);
        }
        let mut workspace = Workspace::new(workspace);
        for (index, point) in points.chunks_exact(self.space.max(1)).enumerate() {
            answer(index, self.invert_in(&mut workspace, vector::padded(point), options)?);
        }
        Ok(())
    }

    /// The point of the element that is closest to `point`.
    pub fn closest_point(&self, point: [f64; 3], options: &Options, workspace: &mut [u8]) -> Result<Closest<3>, Error> {
        self.with_geometry_in(workspace, |element, arena| element.closest_point(self.flattened(point), options, arena))
    }
}
