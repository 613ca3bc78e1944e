//! Elements as fixed arrays. The other folders add their methods to [`Element`].

use super::map::{self, Map};
use super::{Fixed, FixedKind, Kind, Points, load, with_kind};
use crate::math::count;
use crate::math::vector::{leading, padded};
use crate::math::{Real, Row};

/// An element: `N` nodes of `D` coordinates, in VTK's order. `N` and `D` decide the kind.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Element<T, const N: usize, const D: usize> {
    /// The nodes' coordinates.
    pub nodes: [[T; D]; N],
}

macro_rules! aliases {
    ($($name:ident $nodes:literal $dimension:literal),*) => {
        $(#[doc = concat!("An element of kind `", stringify!($name), "`.")]
        pub type $name<T = f64> = Element<T, $nodes, $dimension>;)*
    };
}

aliases!(Tri3 3 2, Tri6 6 2, Quad4 4 2, Quad8 8 2, Quad9 9 2);
aliases!(Tet4 4 3, Tet10 10 3, Wedge6 6 3, Wedge15 15 3, Pyramid5 5 3, Hex8 8 3, Hex20 20 3, Hex27 27 3);
aliases!(Wedge18 18 3, Pyramid13 13 3, Pyramid14 14 3);

impl<T: Real, const N: usize, const D: usize> Element<T, N, D> {
    /// The kind. Using an element whose kind does not exist, or is left out by the features, fails the build.
    pub const KIND: Kind = Self::FIXED.kind();

    pub(crate) const FIXED: Fixed = {
        let mut found = None;
        count!(k in 0, Kind::ALL.len() => if Kind::ALL[k].node_count() == N && Kind::ALL[k].dimension() == D {
            found = match Kind::ALL[k].fixed() {
                Ok(fixed) => Some(fixed),
                Err(_) => None,
            };
        });
        found.expect("no element kind in this build has that many nodes and coordinates")
    };

    /// An element with these nodes.
    pub const fn new(nodes: [[T; D]; N]) -> Self {
        Self { nodes }
    }

    /// The reference element, whose map is the identity.
    pub fn reference() -> Self {
        let mut nodes = [[T::ZERO; D]; N];
        with_kind!(Self::FIXED, K => map::reference_nodes::<K, T>(nodes.as_flattened_mut()));
        Self { nodes }
    }

    #[inline(always)]
    pub(crate) fn points<K: FixedKind>(&self) -> Points<K, T> {
        load::<K, T>(self.nodes.as_flattened(), D)
    }

    /// The image of a reference point.
    pub fn map(&self, xi: [T; D]) -> [T; D] {
        leading(with_kind!(Self::FIXED, K => map::position::<K, T>(&self.points::<K>(), padded(&xi))))
    }

    /// The derivatives of the map: `[a][c]` is that of coordinate c along reference axis a.
    pub fn jacobian(&self, xi: [T; D]) -> [[T; D]; D] {
        let columns = with_kind!(Self::FIXED, K => Map::<K, T>::of(&self.points::<K>()).columns_at(padded(&xi)));
        core::array::from_fn(|axis| leading(columns.at(axis)))
    }

    /// The value of each node's shape function.
    pub fn shape_functions(xi: [T; D]) -> [T; N] {
        with_kind!(Self::FIXED, K => {
            let values = map::shape_functions::<K, T>(padded(&xi));
            core::array::from_fn(|node| values.at(node))
        })
    }

    /// The derivatives of each node's shape function along the reference axes.
    pub fn shape_gradients(xi: [T; D]) -> [[T; D]; N] {
        let mut gradients = [[T::ZERO; D]; N];
        with_kind!(Self::FIXED, K => map::ShapeTables::of::<K>().write_gradients(padded(&xi), gradients.as_flattened_mut()));
        gradients
    }
}
