//! The table of kinds. A row gives the VTK number, the array sizes (checked at compile time) and the [`Spec`].

use super::Domain::*;
use super::spec::{Blueprint, Spec};
use crate::Error;

macro_rules! catalogue {
    ($d:tt $(
        #[doc = $doc:literal] #[cfg($feature:meta)]
        $name:ident = $number:literal, nodes $nodes:literal, column $column:literal,
        det [$a:literal, $b:literal, $c:literal], control [$p:literal, $q:literal, $r:literal], $spec:expr;
    )*) => {
        /// An element kind, numbered as in VTK. Cargo features decide which exist.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        #[non_exhaustive]
        pub enum Kind {
            $(#[doc = $doc] #[cfg($feature)] $name = $number,)*
        }

        impl Kind {
            /// Every kind in this build.
            pub const ALL: &[Self] = &[$(#[cfg($feature)] Self::$name,)*];

            pub(crate) const fn spec(self) -> &'static Spec {
                match self {
                    $(#[cfg($feature)] Self::$name => &<Of<$number> as Blueprint>::SPEC,)*
                }
            }
        }

        impl TryFrom<i64> for Kind {
            type Error = Error;

            #[inline]
            fn try_from(number: i64) -> Result<Self, Error> {
                match number {
                    $(#[cfg($feature)] $number => Ok(Self::$name),)*
                    _ => Err(Error::UnknownKind),
                }
            }
        }

        $(#[cfg($feature)]
        impl Blueprint for Of<$number> {
            const KIND: Kind = Kind::$name;
            const SPEC: Spec = $spec;
            type Nodal<V: Copy> = [V; $nodes];
            type Column<V: Copy> = [V; $column];
            type Det<V: Copy, const M: usize> = [[[[V; $a]; $b]; $c]; M];
            type Control<V: Copy> = [[[[V; $p]; $q]; $r]; 3];
        }

        #[cfg($feature)]
        const _: () = {
            let (spec, side) = (Kind::$name.spec(), Kind::$name.spec().degree() + 1);
            assert!(spec.node_count() == $nodes && $p == side && $q == side);
            assert!($r == if spec.domain.dimension() == 3 { side } else { 1 });
        };)*

        /// Evaluates the body with `K` as the [`Blueprint`] of a kind known at run time.
        macro_rules! with_kind {
            ($d kind:expr, $d blueprint:ident => $d body:expr) => {
                match $d kind {
                    $(#[cfg($feature)]
                    $crate::Kind::$name => {
                        type $d blueprint = $crate::element::Of<$number>;
                        $d body
                    })*
                }
            };
        }

        pub(crate) use with_kind;
    };
}

/// The blueprint of the kind with this number.
pub struct Of<const NUMBER: u8>;

#[allow(dead_code, reason = "features may leave a family out")]
#[rustfmt::skip]
const HEX_MIDPOINTS: &[[u8; 2]] = &[
    [0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [5, 6], [6, 7], [7, 4], [0, 4], [1, 5], [2, 6], [3, 7],
    [0, 7], [1, 6], [0, 5], [3, 6], [0, 2], [4, 6], [0, 6],
];

catalogue! { $
    /// The 3-node triangle.
    #[cfg(feature = "triangle")]
    Tri3 = 5, nodes 3, column 1, det [1, 1, 1], control [2, 2, 1], Spec::linear(Triangle);

    /// The 4-node quadrilateral.
    #[cfg(feature = "quadrilateral")]
    Quad4 = 9, nodes 4, column 2, det [2, 2, 1], control [2, 2, 1], Spec::linear(Square);

    /// The 4-node tetrahedron.
    #[cfg(feature = "tetrahedron")]
    Tet4 = 10, nodes 4, column 1, det [1, 1, 1], control [2, 2, 2], Spec::linear(Tetrahedron);

    /// The 8-node hexahedron.
    #[cfg(feature = "hexahedron")]
    Hex8 = 12, nodes 8, column 4, det [3, 3, 3], control [2, 2, 2], Spec::linear(Cube);

    /// The 6-node wedge.
    #[cfg(feature = "wedge")]
    Wedge6 = 13, nodes 6, column 3, det [2, 2, 3], control [2, 2, 2], Spec::linear(Wedge);

    /// The 5-node pyramid.
    #[cfg(feature = "pyramid")]
    Pyramid5 = 14, nodes 5, column 4, det [3, 3, 1], control [2, 2, 2], Spec::linear(Pyramid);

    /// The 6-node triangle.
    #[cfg(all(feature = "triangle", feature = "quadratic"))]
    Tri6 = 22, nodes 6, column 3, det [3, 3, 1], control [3, 3, 1],
    Spec { midpoints: &[[0, 1], [1, 2], [2, 0]], ..Spec::linear(Triangle) };

    /// The 8-node quadrilateral.
    #[cfg(all(feature = "quadrilateral", feature = "quadratic"))]
    Quad8 = 23, nodes 8, column 6, det [4, 4, 1], control [3, 3, 1],
    Spec { midpoints: &[[0, 1], [1, 2], [2, 3], [3, 0]], serendipity: true, ..Spec::linear(Square) };

    /// The 10-node tetrahedron.
    #[cfg(all(feature = "tetrahedron", feature = "quadratic"))]
    Tet10 = 24, nodes 10, column 4, det [4, 4, 4], control [3, 3, 3],
    Spec {
        midpoints: &[[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]],
        gmsh: &[0, 1, 2, 3, 4, 5, 6, 7, 9, 8],
        ..Spec::linear(Tetrahedron)
    };

    /// The 20-node hexahedron.
    #[cfg(all(feature = "hexahedron", feature = "quadratic"))]
    Hex20 = 25, nodes 20, column 18, det [6, 6, 6], control [3, 3, 3],
    Spec {
        domain: Cube,
        midpoints: HEX_MIDPOINTS.split_at(12).0,
        serendipity: true,
        gmsh: &[0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15],
        exodus: &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 17, 18, 19, 12, 13, 14, 15],
    };

    /// The 15-node wedge.
    #[cfg(all(feature = "wedge", feature = "quadratic"))]
    Wedge15 = 26, nodes 15, column 12, det [5, 5, 6], control [3, 3, 3],
    Spec {
        domain: Wedge,
        midpoints: &[[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [0, 3], [1, 4], [2, 5]],
        serendipity: true,
        gmsh: &[0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11],
        exodus: &[0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 14, 9, 10, 11],
    };

    /// The 9-node quadrilateral.
    #[cfg(all(feature = "quadrilateral", feature = "quadratic"))]
    Quad9 = 28, nodes 9, column 6, det [4, 4, 1], control [3, 3, 1],
    Spec { midpoints: &[[0, 1], [1, 2], [2, 3], [3, 0], [0, 2]], ..Spec::linear(Square) };

    /// The 27-node hexahedron.
    #[cfg(all(feature = "hexahedron", feature = "quadratic"))]
    Hex27 = 29, nodes 27, column 18, det [6, 6, 6], control [3, 3, 3],
    Spec {
        domain: Cube,
        midpoints: HEX_MIDPOINTS,
        serendipity: false,
        gmsh: &[0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15, 22, 23, 21, 24, 20, 25, 26],
        exodus: &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 17, 18, 19, 12, 13, 14, 15, 23, 24, 25, 26, 21, 22, 20],
    };
}

impl Kind {
    /// How many nodes an element has.
    pub const fn node_count(self) -> usize {
        self.spec().node_count()
    }

    /// How many reference axes an element has: 2 or 3.
    pub const fn dimension(self) -> usize {
        self.spec().domain.dimension()
    }
}
