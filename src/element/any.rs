//! Elements whose kind is known only at run time. The other folders add their methods to [`AnyElement`].

use super::basis::Image;
use super::lagrange::numbering::Listing;
use super::lagrange::shape::ShapeFunctions;
use super::workspace::{Description, Need, Workspace};
use super::{Class, Geometry, Kind, MAX_NODES, NodeOrder, map, with_kind};
use crate::Error;
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float, Slice, copy, scaling};

/// An element of any kind and order, with its nodes in VTK's order.
///
/// Points have three coordinates, of which a plane element ignores the last. Above order 2, the methods that take a
/// workspace need [`Kind::workspace_size`] bytes of it, or return [`Error::NoWorkspace`].
///
/// ```
/// use isopar::{AnyElement, Kind, Options, Spacing, Verdict};
///
/// let kind = Kind::lagrange(Kind::Hex8, 4, Spacing::GaussLobatto)?;
/// let (mut nodes, mut workspace) = (vec![0.0; 3 * kind.node_count()], vec![0; kind.workspace_size()]);
/// kind.reference_nodes(&mut nodes)?;
/// let validity = AnyElement::new(kind, &nodes)?.check(&Options::default(), &mut workspace)?;
/// assert_eq!(validity.verdict, Verdict::Valid);
/// # Ok::<(), isopar::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct AnyElement<'a> {
    pub(crate) kind: Kind,
    pub(crate) coordinates: &'a [f64],
    /// How many coordinates a node has.
    pub(crate) space: usize,
}

fn require_finite(values: &[f64]) -> Result<(), Error> {
    if values.iter().all(|x| x.finite()) { Ok(()) } else { Err(Error::BadInput) }
}

impl<'a> AnyElement<'a> {
    /// The nodes have the kind's own number of coordinates each, or this returns [`Error::BadArgument`].
    #[inline]
    pub fn new(kind: Kind, coordinates: &'a [f64]) -> Result<Self, Error> {
        Self::in_space(kind, kind.dimension(), coordinates)
    }

    #[inline]
    pub(crate) fn in_space(kind: Kind, space: usize, coordinates: &'a [f64]) -> Result<Self, Error> {
        let fits = (kind.dimension()..=3).contains(&space) && coordinates.len() == space * kind.node_count();
        if fits { Ok(Self { kind, coordinates, space }) } else { Err(Error::BadArgument) }
    }

    pub(crate) fn node(&self, position: usize) -> Vector<f64> {
        vector::padded(self.coordinates.part(position * self.space, self.space))
    }

    pub(crate) fn flattened(&self, point: Vector<f64>) -> Vector<f64> {
        vector::padded(point.part(0, self.space))
    }

    /// Its kind's description, for nodes that are listed in VTK's order.
    pub(crate) fn describe<'w>(
        &self,
        workspace: &'w mut Workspace,
        need: Need,
    ) -> Result<(Description<'w>, Arena<'w>), Error> {
        workspace.describe(self.kind, &|kind, positions| kind.write_positions(NodeOrder::Vtk, positions), need)
    }

    /// Copies its nodes in the working order: into `own` if they fit, and else into the arena.
    #[inline(never)]
    pub(crate) fn gather<'n, 'w: 'n>(
        &self,
        description: &Description,
        own: &'n mut [Vector<f64>],
        arena: &mut Arena<'w>,
    ) -> Result<&'n [Vector<f64>], Error> {
        let nodes = arena.take_or(description.positions.len(), own)?;
        nodes.iter_mut().zip(description.positions).for_each(|(node, &position)| *node = self.node(position.into()));
        Ok(nodes)
    }

    /// Lends the element in the form that the plain algorithms take, and their scratch.
    #[inline(never)]
    pub(crate) fn with_geometry<R>(
        &self,
        workspace: &mut Workspace,
        need: Need,
        work: impl FnOnce(Geometry, Arena) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let (description, mut arena) = self.describe(workspace, need)?;
        let mut own = [vector::zero(); MAX_NODES];
        let nodes = self.gather(&description, &mut own, &mut arena)?;
        work(description.geometry(nodes, self.space), arena)
    }

    /// The same for one piece of work that needs the control points.
    #[inline(never)]
    pub(crate) fn with_geometry_in<R>(
        &self,
        workspace: &mut [u8],
        work: impl FnOnce(Geometry, Arena) -> Result<R, Error>,
    ) -> Result<R, Error> {
        self.with_geometry(&mut Workspace::new(workspace), Need::ControlPoints, work)
    }

    /// The map and its derivatives, which take no workspace. Tiny coordinates are scaled up, so that they round once.
    #[inline(never)]
    fn image(&self, xi: Vector<f64>) -> Result<Image<f64>, Error> {
        require_finite(self.coordinates).and(require_finite(&xi))?;
        let lifts = scaling::lifts(self.coordinates, self.space);
        let node = |position: usize| vector::product(self.node(position), lifts);
        let origin = node(0);
        let mut image = Image::default();
        match self.kind.class() {
            Class::Fixed(kind) => {
                let nodes = &mut [vector::zero(); MAX_NODES][..self.kind.node_count().min(MAX_NODES)];
                nodes.iter_mut().enumerate().for_each(|(position, slot)| *slot = node(position));
                image = kind.basis().image(nodes, origin, xi);
            }
            Class::Lagrange(lagrange) => {
                let factors = ShapeFunctions::new(lagrange).at(xi);
                lagrange.walk(Listing::Vtk, &mut |position, site| {
                    image.add(vector::sub(node(position), origin), factors.shape_function(site));
                });
            }
        }
        let lower = |vector: Vector<f64>| each!(c => vector[c] / lifts[c]);
        Ok(Image { residual: lower(vector::add(origin, image.residual)), columns: image.columns.map(lower) })
    }

    /// The image of a reference point.
    pub fn map(&self, xi: [f64; 3]) -> Result<[f64; 3], Error> {
        Ok(self.image(xi)?.residual)
    }

    /// The derivatives of the map: `[a][c]` is that of coordinate c along reference axis a.
    pub fn jacobian(&self, xi: [f64; 3]) -> Result<[[f64; 3]; 3], Error> {
        Ok(self.image(xi)?.columns)
    }
}

impl Kind {
    /// Writes the nodes of the reference element, as `[node][axis]`.
    pub fn reference_nodes(self, nodes: &mut [f64]) -> Result<(), Error> {
        let dimension = self.dimension();
        let nodes = nodes.get_mut(..self.node_count() * dimension).ok_or(Error::BufferTooSmall)?;
        match self.class() {
            Class::Fixed(_) => self.for_each_site(&mut |node, site| {
                copy(nodes.part_mut(node * dimension, dimension), &site.map(|index| 0.5 * index as f64 - 1.0));
            }),
            Class::Lagrange(lagrange) => {
                let shape = ShapeFunctions::new(lagrange);
                lagrange.walk(Listing::Vtk, &mut |node, site| {
                    copy(
                        nodes.part_mut(node * dimension, dimension),
                        &each!(axis => shape.coordinate(axis, site[axis])),
                    );
                });
            }
        }
        Ok(())
    }

    /// Writes each node's shape function at a reference point, and as `[node][axis]` its derivatives. Either array may
    /// be empty.
    pub fn shape_functions(self, xi: [f64; 3], values: &mut [f64], gradients: &mut [f64]) -> Result<(), Error> {
        let nodes = self.node_count();
        let dimension = self.dimension();
        require_finite(&xi)?;
        if (1..nodes).contains(&values.len()) || (1..nodes * dimension).contains(&gradients.len()) {
            return Err(Error::BufferTooSmall);
        }
        with_kind!(self, K => {
            copy(values, &map::shape_functions::<K, f64>(xi));
            if let Some(gradients) = gradients.get_mut(..nodes * dimension) {
                map::ShapeTables::of::<K>().write_gradients(xi, gradients);
            }
        }, lagrange => {
            let factors = ShapeFunctions::new(lagrange).at(xi);
            lagrange.walk(Listing::Vtk, &mut |node, site| {
                let (value, gradient) = factors.shape_function(site);
                copy(values.get_mut(node..).unwrap_or_default(), &[value]);
                copy(gradients.get_mut(node * dimension..(node + 1) * dimension).unwrap_or_default(), &gradient);
            });
        });
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use crate::Kind;

    #[test]
    fn no_point_amplifies_the_nodes_by_more_than_the_lebesgue_bound() {
        for kind in (0..=255).filter_map(|number| Kind::try_from(number).ok()) {
            let mut values = vec![0.0; kind.node_count()];
            // The greatest sums lie between a corner and the nodes next to it, or at the centre.
            let along = [0.02, 0.03, 0.05, 0.08, 0.12, 0.2, 0.3, 0.4, 0.45, 0.5];
            let cubes = along.into_iter().flat_map(|u| along.into_iter().flat_map(move |v| along.map(|w| [u, v, w])));
            let sums = cubes.map(|cube| {
                kind.shape_functions(kind.domain().point_of_cube(cube, 0.0), &mut values, &mut []).unwrap();
                values.iter().map(|value| value.abs()).sum::<f64>()
            });
            let share = sums.fold(0.0, f64::max) / f64::from(kind.lebesgue_bound());
            assert!(0.1 < share && share < 1.0 + 1e-12, "{kind:?} {share}");
        }
    }
}
