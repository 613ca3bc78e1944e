//! Elements whose kind is known only at run time. The other folders add their methods to [`AnyElement`].

use super::lagrange::Lagrange;
use super::lagrange::basis::{Basis, Image};
use super::lagrange::workspace::{Curved, Workspace};
use super::map::{self, Map};
use super::{FixedKind, Kind, NodeOrder, Points, load, with_kind};
use crate::Error;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Slice, copy};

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

    #[inline(always)]
    pub(crate) fn points<K: FixedKind>(&self) -> Points<K, f64> {
        load::<K, f64>(self.coordinates, self.space)
    }

    pub(crate) fn node(&self, position: usize) -> Vector<f64> {
        vector::padded(self.coordinates.part(position * self.space, self.space))
    }

    pub(crate) fn flattened(&self, point: Vector<f64>) -> Vector<f64> {
        vector::padded(point.part(0, self.space))
    }

    #[inline(never)]
    pub(crate) fn curved<'w>(
        &self,
        lagrange: Lagrange,
        workspace: &'w mut Workspace,
        with_bezier: bool,
    ) -> Result<Curved<'w>, Error> {
        let numbering = |lagrange: Lagrange, positions: &mut [u16]| lagrange.write_positions(NodeOrder::Vtk, positions);
        let (tables, mut arena) = workspace.tables(lagrange, &numbering, with_bezier)?;
        let nodes = arena.take(tables.positions.len())?;
        nodes.iter_mut().zip(tables.positions).for_each(|(node, &position)| *node = self.node(position.into()));
        Ok(Curved { tables, nodes, arena })
    }

    fn image(&self, lagrange: Lagrange, xi: Vector<f64>) -> Result<Image, Error> {
        let (factors, origin, mut image) = (Basis::new(lagrange).at(xi), self.node(0), Image::default());
        lagrange.walk(NodeOrder::Vtk, &mut |position, site| {
            factors.add_node(site, vector::sub(self.node(position), origin), &mut image);
        })?;
        Ok(Image { point: vector::add(origin, image.point), ..image })
    }

    /// The image of a reference point.
    pub fn map(&self, xi: [f64; 3]) -> Result<[f64; 3], Error> {
        require_finite(self.coordinates).and(require_finite(&xi))?;
        Ok(with_kind!(self.kind, K => map::position::<K, f64>(&self.points::<K>(), xi),
            lagrange => self.image(lagrange, xi)?.point))
    }

    /// The derivatives of the map: `[a][c]` is that of coordinate c along reference axis a.
    pub fn jacobian(&self, xi: [f64; 3]) -> Result<[[f64; 3]; 3], Error> {
        require_finite(self.coordinates).and(require_finite(&xi))?;
        Ok(with_kind!(self.kind, K => Map::<K, f64>::of(&self.points::<K>()).columns_at(xi),
            lagrange => self.image(lagrange, xi)?.columns))
    }
}

impl Kind {
    /// Writes the nodes of the reference element, as `[node][axis]`.
    pub fn reference_nodes(self, nodes: &mut [f64]) -> Result<(), Error> {
        let dimension = self.dimension();
        let nodes = nodes.get_mut(..self.node_count() * dimension).ok_or(Error::BufferTooSmall)?;
        with_kind!(self, K => map::reference_nodes::<K, f64>(nodes), lagrange => {
            let basis = Basis::new(lagrange);
            lagrange.walk(NodeOrder::Vtk, &mut |node, site| {
                copy(nodes.part_mut(node * dimension, dimension), &basis.reference_node(site));
            })?;
        });
        Ok(())
    }

    /// Writes each node's shape function at a reference point, and as `[node][axis]` its derivatives. Either array may
    /// be empty.
    pub fn shape_functions(self, xi: [f64; 3], values: &mut [f64], gradients: &mut [f64]) -> Result<(), Error> {
        let (nodes, dimension) = (self.node_count(), self.dimension());
        require_finite(&xi)?;
        if (1..nodes).contains(&values.len()) || (1..nodes * dimension).contains(&gradients.len()) {
            return Err(Error::BufferTooSmall);
        }
        with_kind!(self, K => {
            copy(values, &map::shape_functions::<K, f64>(xi));
            if !gradients.is_empty() {
                map::shape_gradients::<K, f64>(xi, gradients);
            }
        }, lagrange => {
            let factors = Basis::new(lagrange).at(xi);
            lagrange.walk(NodeOrder::Vtk, &mut |node, site| {
                let (value, gradient) = factors.shape_function(site);
                copy(values.get_mut(node..).unwrap_or_default(), &[value]);
                copy(gradients.get_mut(node * dimension..(node + 1) * dimension).unwrap_or_default(), &gradient);
            })?;
        });
        Ok(())
    }
}
