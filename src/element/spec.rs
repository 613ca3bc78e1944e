//! What defines a kind, and the types that give each kind arrays of its own size.

use super::{Domain, Fixed, Kind};
use crate::math::bernstein::Net;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Row};

pub const MAX_NODES: usize = 27;

/// One row of the catalogue. Everything else about a kind is derived from it at compile time.
pub struct Spec {
    pub domain: Domain,
    /// The nodes after the corners, each halfway between two earlier nodes.
    pub midpoints: &'static [[u8; 2]],
    /// Whether a shape function may be quadratic in only one of the domain's factors at a time.
    pub serendipity: bool,
    /// Where each program keeps each node, or empty if it agrees. Entries past the last node mean nothing.
    pub gmsh: &'static [u8],
    pub exodus: &'static [u8],
    pub cgns: &'static [u8],
    pub med: &'static [u8],
}

impl Spec {
    pub const fn linear(domain: Domain) -> Self {
        Self { domain, midpoints: &[], serendipity: false, gmsh: &[], exodus: &[], cgns: &[], med: &[] }
    }

    /// The kind that has only the first nodes.
    pub const fn first(self, nodes: usize) -> Self {
        let midpoints = self.midpoints.split_at(nodes - self.domain.corners().len()).0;
        Self { midpoints, serendipity: !midpoints.is_empty(), ..self }
    }

    pub const fn degree(&self) -> usize {
        if self.midpoints.is_empty() { 1 } else { 2 }
    }

    pub const fn node_count(&self) -> usize {
        self.domain.corners().len() + self.midpoints.len()
    }

    /// Twice the reference coordinates of each node, which makes them whole.
    pub const fn doubled_nodes(&self) -> [[i8; 3]; MAX_NODES] {
        let corners = self.domain.corners();
        let mut nodes = [[0; 3]; MAX_NODES];
        count!(node in 0, self.node_count() => count!(axis in 0, 3 => {
            nodes[node][axis] = if node < corners.len() {
                2 * corners[node][axis]
            } else {
                let [a, b] = self.midpoints[node - corners.len()];
                (nodes[a as usize][axis] + nodes[b as usize][axis]) / 2
            };
        }));
        nodes
    }
}

/// `for index in start..end`, for a `const fn`.
macro_rules! count {
    ($index:ident in $start:expr, $end:expr => $body:expr) => {{
        let mut $index = $start;
        while $index < $end {
            $body;
            $index += 1;
        }
    }};
}

pub(crate) use count;

/// A kind as a type. The catalogue implements it.
pub trait FixedKind: 'static {
    const FIXED: Fixed;
    const KIND: Kind = Self::FIXED.kind();
    const SPEC: Spec;
    const DOMAIN: Domain = Self::SPEC.domain;
    const DIMENSION: usize = Self::DOMAIN.dimension();
    const DEGREE: usize = Self::SPEC.degree();
    const NODES: usize = Self::SPEC.node_count();
    /// Whether a kernel is long enough that calling it costs nothing.
    const IS_LARGE: bool = Self::DEGREE == 2;
    /// Hex8 alone has filters of its own.
    const IS_HEX8: bool = matches!(Self::DOMAIN, Domain::Cube) && Self::DEGREE == 1;

    /// One item for each node.
    type Nodal<V: Copy>: Row<V>;
    /// One item for each Bézier control vector of a column of J.
    type Column<V: Copy>: Row<V>;
    /// The Bernstein coefficients of det J, `M` times over.
    type Det<V: Copy, const M: usize>: Net<V>;
    /// The Bernstein coefficients of the map's three components on the unit cube.
    type Control<V: Copy>: Net<V>;
}

/// A vector at each node.
pub type Points<K, V> = <K as FixedKind>::Nodal<Vector<V>>;

/// Reads nodes that have `space` coordinates each.
#[inline(always)]
pub fn load<K: FixedKind, T: Float>(values: &[T], space: usize) -> Points<K, T> {
    let mut nodes = Points::<K, T>::filled(vector::zero());
    for (index, node) in nodes.as_mut().iter_mut().enumerate() {
        *node = vector::padded(values.get(index * space..(index + 1) * space).unwrap_or(&[]));
    }
    nodes
}

/// Lends the nodes of an element with the kind's own number of coordinates. A solid's are not copied.
#[inline(always)]
pub fn with_nodes<K: FixedKind, T: Float, R>(values: &[T], borrow: impl FnOnce(&Points<K, T>) -> R) -> R {
    let copy;
    borrow(match Row::view(values.as_chunks().0).filter(|_| K::DIMENSION == 3) {
        Some(nodes) => nodes,
        None => {
            copy = load::<K, T>(values, K::DIMENSION);
            &copy
        }
    })
}
