//! The point queries on one element: each picks the implementation for the kind.

use super::closest::{Approach, Closest};
use super::invert::invert;
use super::location::{Effort, Location};
use super::many;
use crate::element::lagrange::Lagrange;
use crate::element::lagrange::workspace::Workspace;
use crate::element::{AnyElement, Element, FixedKind, Points, load, with_kind, with_nodes};
use crate::math::vector::{self, Vector};
use crate::math::{Float, Real};
use crate::{Error, Options};

/// Inverts an element that has its kind's own number of coordinates.
#[inline(always)]
pub fn invert_element<K: FixedKind, T: Float>(
    coordinates: &[T],
    point: &Vector<T>,
    options: &Options<T>,
) -> Location<T, 3> {
    with_nodes::<K, T, _>(
        coordinates,
        #[inline(always)]
        |nodes| invert::<K, T>(nodes, K::DIMENSION, point, Effort::Complete, options),
    )
}

/// The closest point of an element that has `space` coordinates.
fn closest_point<K: FixedKind>(
    nodes: Points<K, f64>,
    space: usize,
    point: Vector<f64>,
    options: &Options,
) -> Result<Closest<3>, Error> {
    match invert::<K, f64>(&nodes, space, &point, Effort::Complete, &options.strictly_inside()) {
        Location::Inside(xi) => Ok(Closest::inside(xi)),
        _ => Approach::new(point, f64::INFINITY, options).on_fixed::<K>(nodes)?.ok_or(Error::Undecided),
    }
}

impl<T: Real, const N: usize, const D: usize> Element<T, N, D> {
    /// Finds the reference point that maps onto `point`, or proves that there is none.
    pub fn invert(&self, point: [T; D], options: &Options<T>) -> Location<T, D> {
        with_kind!(Self::FIXED, K => invert_element::<K, T>(self.nodes.as_flattened(), &vector::padded(&point), options))
            .map(vector::leading)
    }
}

impl<const N: usize, const D: usize> Element<f64, N, D> {
    /// The point of the element that is closest to `point`.
    pub fn closest_point(&self, point: [f64; D], options: &Options) -> Result<Closest<D>, Error> {
        with_kind!(Self::FIXED, K => closest_point::<K>(self.points::<K>(), D, vector::padded(&point), options))
            .map(Closest::leading)
    }
}

/// The closest point of a triangle or quadrilateral whose `N` nodes are given in space, as a shell's are.
pub fn closest_point_on_surface<const N: usize>(
    nodes: &[[f64; 3]; N],
    point: [f64; 3],
    options: &Options,
) -> Result<Closest<2>, Error> {
    with_kind!(Element::<f64, N, 2>::FIXED, K => closest_point::<K>(load::<K, f64>(nodes.as_flattened(), 3), 3, point, options))
        .map(Closest::leading)
}

impl AnyElement<'_> {
    #[inline(never)]
    fn invert_lagrange(
        &self,
        lagrange: Lagrange,
        point: Vector<f64>,
        options: &Options,
        workspace: &mut Workspace,
    ) -> Result<Location<f64, 3>, Error> {
        match self.curved(lagrange, workspace, false)?.glance(point, options)? {
            Some(xi) => Ok(Location::Inside(xi)),
            None => self.curved(lagrange, workspace, true)?.settle(point, options),
        }
    }

    /// Finds the reference point that maps onto `point`, or proves that there is none.
    #[inline(always)]
    pub fn invert(&self, point: [f64; 3], options: &Options, workspace: &mut [u8]) -> Result<Location<f64, 3>, Error> {
        let point = self.flattened(point);
        with_kind!(self.kind, K => Ok(invert_element::<K, f64>(self.coordinates, &point, options)),
            lagrange => self.invert_lagrange(lagrange, point, options, &mut Workspace::new(workspace)))
    }

    /// Gives `answer` the index and location of each point, not always in order. The points are laid out like the
    /// nodes.
    pub fn invert_each(
        &self,
        points: &[f64],
        options: &Options,
        workspace: &mut [u8],
        answer: &mut dyn FnMut(usize, Location<f64, 3>),
    ) -> Result<(), Error> {
        with_kind!(self.kind, K => many::invert_many::<K>(&self.points::<K>(), points, options, answer), lagrange => {
            let mut workspace = Workspace::new(workspace);
            for (index, point) in points.chunks_exact(self.space.max(1)).enumerate() {
                answer(index, self.invert_lagrange(lagrange, vector::padded(point), options, &mut workspace)?);
            }
        });
        Ok(())
    }

    /// The point of the element that is closest to `point`.
    pub fn closest_point(&self, point: [f64; 3], options: &Options, workspace: &mut [u8]) -> Result<Closest<3>, Error> {
        let point = self.flattened(point);
        with_kind!(self.kind, K => closest_point::<K>(self.points::<K>(), self.space, point, options), lagrange => {
            let (mut workspace, mut approach) = (Workspace::new(workspace), Approach::new(point, f64::INFINITY, options));
            match self.invert_lagrange(lagrange, point, &options.strictly_inside(), &mut workspace)? {
                Location::Inside(xi) => Ok(Closest::inside(xi)),
                _ => self.curved(lagrange, &mut workspace, true)?.approach(&mut approach)?.ok_or(Error::Undecided),
            }
        })
    }
}
