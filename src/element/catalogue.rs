//! The table of kinds. A fixed kind's row gives its number, its array sizes (checked at compile time) and its [`Spec`].

use super::Domain::{self, *};
use super::lagrange::{Lagrange, Spacing, Spacing::*};
use super::spec::Spec;
use crate::Error;
use crate::math::bernstein::Net;
use crate::math::{Row, count};

/// Whether a kind has its tables from compile time.
#[derive(Clone, Copy)]
pub enum Class {
    Fixed(Fixed),
    Lagrange(Lagrange),
}

/// A fixed kind as a type, whose tables are made at compile time and whose arrays have its own sizes.
pub trait FixedKind: 'static {
    const INSTANCE: &'static Self;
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
}

macro_rules! catalogue {
    ($d:tt fixed { $(
        #[doc = $doc:literal] #[cfg($feature:meta)]
        $name:ident = $number:literal, nodes $nodes:literal, column $column:literal,
        det [$a:literal, $b:literal, $c:literal], $spec:expr;
    )* } lagrange { $(
        $family:literal $domain:ident $spacing:ident from $base:literal: $($high:ident $order:literal)*;
    )* }) => {
        /// An element kind. Those that VTK has carry its numbers. Cargo features decide which exist.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        #[non_exhaustive]
        pub enum Kind {
            $(#[doc = $doc] #[cfg($feature)] $name = $number,)*
            $($(#[doc = concat!("The Lagrange ", $family, " of order ", $order, ", `", stringify!($spacing), "`.")]
            #[cfg(all(feature = "lagrange", feature = $family))]
            $high = $base + $order,)*)*
        }

        /// A linear or quadratic kind.
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Fixed {
            $(#[cfg($feature)] $name,)*
        }

        impl Kind {
            /// Every linear and quadratic kind in this build. [`Kind::lagrange`] gives the others.
            pub const ALL: &[Self] = &[$(#[cfg($feature)] Self::$name,)*];

            /// Every kind in this build.
            const CLASSES: &[(Self, Class)] = &[
                $(#[cfg($feature)] (Self::$name, Class::Fixed(Fixed::$name)),)*
                $($(#[cfg(all(feature = "lagrange", feature = $family))]
                (Self::$high, Class::Lagrange(Lagrange { domain: $domain, spacing: $spacing, order: $order })),)*)*
            ];

            #[allow(unused_variables, reason = "features may leave out every Lagrange kind")]
            fn above_quadratic(domain: Domain, spacing: Spacing, order: usize) -> Result<Self, Error> {
                match (domain, spacing, order) {
                    $($(#[cfg(all(feature = "lagrange", feature = $family))]
                    ($domain, $spacing, $order) => Ok(Self::$high),)*)*
                    _ if cfg!(feature = "lagrange") => Err(Error::BadOrder),
                    _ => Err(Error::UnknownKind),
                }
            }
        }

        impl Fixed {
            #[inline(always)]
            pub const fn kind(self) -> Kind {
                match self {
                    $(#[cfg($feature)] Self::$name => Kind::$name,)*
                }
            }

            #[inline(always)]
            pub const fn spec(self) -> &'static Spec {
                match self {
                    $(#[cfg($feature)] Self::$name => &<Of<$number> as FixedKind>::SPEC,)*
                }
            }
        }

        impl TryFrom<i64> for Kind {
            type Error = Error;

            #[inline]
            fn try_from(number: i64) -> Result<Self, Error> {
                match number {
                    $(#[cfg($feature)] $number => Ok(Self::$name),)*
                    $($(#[cfg(all(feature = "lagrange", feature = $family))]
                    _ if number == $base + $order => Ok(Self::$high),)*)*
                    _ => Err(Error::UnknownKind),
                }
            }
        }

        $(#[cfg($feature)]
        impl FixedKind for Of<$number> {
            const INSTANCE: &'static Self = &Self;
            const FIXED: Fixed = Fixed::$name;
            const SPEC: Spec = $spec;
            type Nodal<V: Copy> = [V; $nodes];
            type Column<V: Copy> = [V; $column];
            type Det<V: Copy, const M: usize> = [[[[V; $a]; $b]; $c]; M];
        }

        #[cfg($feature)]
        const _: () = assert!(Fixed::$name.spec().node_count() == $nodes);)*

        /// Evaluates the body with `K` as the [`FixedKind`] of a [`Fixed`] kind known at run time. With a second
        /// arm it takes any [`Kind`].
        macro_rules! with_kind {
            ($d kind:expr, $d fixed_kind:ident => $d body:expr, $d lagrange:pat => $d otherwise:expr) => {
                match $d kind.class() {
                    $crate::element::Class::Fixed(fixed) => with_kind!(fixed, $d fixed_kind => $d body),
                    $crate::element::Class::Lagrange($d lagrange) => $d otherwise,
                }
            };
            ($d kind:expr, $d fixed_kind:ident => $d body:expr) => {
                match $d kind {
                    $(#[cfg($feature)]
                    $crate::element::Fixed::$name => {
                        type $d fixed_kind = $crate::element::Of<$number>;
                        $d body
                    })*
                }
            };
        }

        pub(crate) use with_kind;
    };
}

/// The fixed kind with this number, as a type.
pub struct Of<const NUMBER: u8>;

/// Each serendipity kind has the nodes of its complete sibling, less the last few.
#[allow(dead_code, reason = "features may leave a family out")]
#[rustfmt::skip]
mod complete {
    use super::*;

    pub const HEX27: Spec = Spec {
        midpoints: &[
            [0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [5, 6], [6, 7], [7, 4], [0, 4], [1, 5], [2, 6], [3, 7],
            [0, 7], [1, 6], [0, 5], [3, 6], [0, 2], [4, 6], [0, 6],
        ],
        gmsh: &[0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15, 22, 23, 21, 24, 20, 25, 26],
        exodus: &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 17, 18, 19, 12, 13, 14, 15, 23, 24, 25, 26, 21, 22, 20],
        cgns: &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 17, 18, 19, 12, 13, 14, 15, 24, 22, 21, 23, 20, 25, 26],
        med: &[0, 3, 2, 1, 4, 7, 6, 5, 11, 10, 9, 8, 15, 14, 13, 12, 16, 19, 18, 17, 21, 23, 24, 22, 20, 25, 26],
        ..Spec::linear(Cube)
    };

    pub const WEDGE18: Spec = Spec {
        midpoints: &[[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [0, 3], [1, 4], [2, 5], [0, 4], [1, 5], [2, 3]],
        gmsh: &[0, 1, 2, 3, 4, 5, 6, 9, 7, 12, 14, 13, 8, 10, 11, 15, 17, 16],
        exodus: &[0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 14, 9, 10, 11, 15, 16, 17],
        cgns: &[0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 14, 9, 10, 11, 15, 16, 17],
        med: &[0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13, 17, 16, 15],
        ..Spec::linear(Wedge)
    };

    pub const PYRAMID14: Spec = Spec {
        midpoints: &[[0, 1], [1, 2], [2, 3], [3, 0], [0, 4], [1, 4], [2, 4], [3, 4], [0, 2]],
        gmsh: &[0, 1, 2, 3, 4, 5, 8, 10, 6, 7, 9, 11, 12, 13],
        med: &[0, 3, 2, 1, 4, 8, 7, 6, 5, 9, 12, 11, 10, 13],
        ..Spec::linear(Pyramid)
    };

    pub const TET10: Spec = Spec {
        midpoints: &[[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]],
        gmsh: &[0, 1, 2, 3, 4, 5, 6, 7, 9, 8],
        med: &[0, 2, 1, 3, 6, 5, 4, 7, 9, 8],
        ..Spec::linear(Tetrahedron)
    };

    pub const QUAD9: Spec = Spec { midpoints: &[[0, 1], [1, 2], [2, 3], [3, 0], [0, 2]], ..Spec::linear(Square) };
    pub const TRI6: Spec = Spec { midpoints: &[[0, 1], [1, 2], [2, 0]], ..Spec::linear(Triangle) };
}

catalogue! { $
    fixed {
        /// The 3-node triangle.
        #[cfg(feature = "triangle")]
        Tri3 = 5, nodes 3, column 1, det [1, 1, 1], complete::TRI6.first(3);

        /// The 4-node quadrilateral.
        #[cfg(feature = "quadrilateral")]
        Quad4 = 9, nodes 4, column 2, det [2, 2, 1], complete::QUAD9.first(4);

        /// The 4-node tetrahedron.
        #[cfg(feature = "tetrahedron")]
        Tet4 = 10, nodes 4, column 1, det [1, 1, 1], complete::TET10.first(4);

        /// The 8-node hexahedron.
        #[cfg(feature = "hexahedron")]
        Hex8 = 12, nodes 8, column 4, det [3, 3, 3], complete::HEX27.first(8);

        /// The 6-node wedge.
        #[cfg(feature = "wedge")]
        Wedge6 = 13, nodes 6, column 3, det [2, 2, 3], complete::WEDGE18.first(6);

        /// The 5-node pyramid.
        #[cfg(feature = "pyramid")]
        Pyramid5 = 14, nodes 5, column 4, det [3, 3, 1], complete::PYRAMID14.first(5);

        /// The 6-node triangle.
        #[cfg(all(feature = "triangle", feature = "quadratic"))]
        Tri6 = 22, nodes 6, column 3, det [3, 3, 1], complete::TRI6;

        /// The 8-node quadrilateral.
        #[cfg(all(feature = "quadrilateral", feature = "quadratic"))]
        Quad8 = 23, nodes 8, column 6, det [4, 4, 1], complete::QUAD9.first(8);

        /// The 10-node tetrahedron.
        #[cfg(all(feature = "tetrahedron", feature = "quadratic"))]
        Tet10 = 24, nodes 10, column 4, det [4, 4, 4], complete::TET10;

        /// The 20-node hexahedron.
        #[cfg(all(feature = "hexahedron", feature = "quadratic"))]
        Hex20 = 25, nodes 20, column 18, det [6, 6, 6], complete::HEX27.first(20);

        /// The 15-node wedge.
        #[cfg(all(feature = "wedge", feature = "quadratic"))]
        Wedge15 = 26, nodes 15, column 12, det [5, 5, 6], complete::WEDGE18.first(15);

        /// The 9-node quadrilateral.
        #[cfg(all(feature = "quadrilateral", feature = "quadratic"))]
        Quad9 = 28, nodes 9, column 6, det [4, 4, 1], complete::QUAD9;

        /// The 27-node hexahedron.
        #[cfg(all(feature = "hexahedron", feature = "quadratic"))]
        Hex27 = 29, nodes 27, column 18, det [6, 6, 6], complete::HEX27;

        /// The 13-node pyramid.
        #[cfg(all(feature = "pyramid", feature = "quadratic"))]
        Pyramid13 = 27, nodes 13, column 18, det [6, 6, 4], complete::PYRAMID14.first(13);

        /// The 18-node wedge.
        #[cfg(all(feature = "wedge", feature = "quadratic"))]
        Wedge18 = 32, nodes 18, column 12, det [5, 5, 6], complete::WEDGE18;

        /// The 14-node pyramid.
        #[cfg(all(feature = "pyramid", feature = "quadratic"))]
        Pyramid14 = 126, nodes 14, column 18, det [6, 6, 4], complete::PYRAMID14;
    }
    lagrange {
        "triangle" Triangle Equispaced from 130: Tri10 3 Tri15 4 Tri21 5 Tri28 6;
        "tetrahedron" Tetrahedron Equispaced from 140: Tet20 3 Tet35 4 Tet56 5 Tet84 6;
        "wedge" Wedge Equispaced from 150: Wedge40 3 Wedge75 4 Wedge126 5 Wedge196 6;
        "quadrilateral" Square Equispaced from 160:
            Quad16 3 Quad25 4 Quad36 5 Quad49 6 Quad64 7 Quad81 8 Quad100 9 Quad121 10;
        "hexahedron" Cube Equispaced from 180:
            Hex64 3 Hex125 4 Hex216 5 Hex343 6 Hex512 7 Hex729 8 Hex1000 9 Hex1331 10;
        "quadrilateral" Square GaussLobatto from 200:
            GllQuad16 3 GllQuad25 4 GllQuad36 5 GllQuad49 6 GllQuad64 7 GllQuad81 8 GllQuad100 9 GllQuad121 10
            GllQuad144 11 GllQuad169 12 GllQuad196 13 GllQuad225 14 GllQuad256 15;
        "hexahedron" Cube GaussLobatto from 220:
            GllHex64 3 GllHex125 4 GllHex216 5 GllHex343 6 GllHex512 7 GllHex729 8 GllHex1000 9 GllHex1331 10
            GllHex1728 11 GllHex2197 12 GllHex2744 13 GllHex3375 14 GllHex4096 15;
    }
}

/// What is asked of a kind at run time. One table answers in less code and time than a match on all the kinds would.
#[derive(Clone, Copy)]
struct Facts {
    node_count: u16,
    domain: Domain,
    spacing: Spacing,
    order: u8,
    /// It means nothing above order 2.
    fixed: Fixed,
}

impl Facts {
    const fn of(class: Class) -> Self {
        match class {
            Class::Fixed(fixed) => {
                let spec = fixed.spec();
                let node_count = spec.node_count() as u16;
                Self { node_count, domain: spec.domain, spacing: Equispaced, order: spec.degree() as u8, fixed }
            }
            Class::Lagrange(lagrange @ Lagrange { domain, spacing, order }) => Self {
                node_count: lagrange.lattice().len() as u16,
                domain,
                spacing,
                order,
                ..Self::of(Kind::CLASSES[0].1)
            },
        }
    }
}

const NUMBERS: usize = {
    let mut greatest = 0;
    count!(k in 0, Kind::CLASSES.len() => if Kind::CLASSES[k].0 as usize > greatest {
        greatest = Kind::CLASSES[k].0 as usize;
    });
    greatest + 1
};

/// By the kind's number.
static FACTS: [Facts; NUMBERS] = {
    let mut facts = [Facts::of(Kind::CLASSES[0].1); NUMBERS];
    count!(k in 0, Kind::CLASSES.len() => facts[Kind::CLASSES[k].0 as usize] = Facts::of(Kind::CLASSES[k].1));
    facts
};

impl Kind {
    /// The complete kind of an order on the reference element of a linear one. Orders 1 and 2 give fixed kinds.
    ///
    /// Returns [`Error::BadOrder`] past 15 at Gauss-Lobatto points, and else 10 for quadrilaterals and hexahedra, 2 for
    /// pyramids and 6 for the others. Returns [`Error::BadArgument`] for Gauss-Lobatto points on any shape but those two.
    pub fn lagrange(linear: Self, order: usize, spacing: Spacing) -> Result<Self, Error> {
        let domain = linear.domain();
        if linear.order() != 1 || spacing == GaussLobatto && !matches!(domain, Square | Cube) {
            return Err(Error::BadArgument);
        }
        if !matches!(order, 1 | 2) {
            return Self::above_quadratic(domain, spacing, order);
        }
        let alike = Self::ALL.iter().filter(|kind| kind.domain() == domain && kind.order() == order);
        alike.copied().max_by_key(|kind| kind.node_count()).ok_or(Error::UnknownKind)
    }

    #[inline(always)]
    const fn facts(self) -> &'static Facts {
        &FACTS[if (self as usize) < FACTS.len() { self as usize } else { 0 }]
    }

    #[inline(always)]
    pub(crate) const fn class(self) -> Class {
        let Facts { domain, spacing, order, fixed, .. } = *self.facts();
        if cfg!(feature = "lagrange") && order > 2 {
            Class::Lagrange(Lagrange { domain, spacing, order })
        } else {
            Class::Fixed(fixed)
        }
    }

    /// How many nodes an element has.
    #[inline]
    pub const fn node_count(self) -> usize {
        self.facts().node_count as usize
    }

    /// How many reference axes an element has: 2 or 3.
    #[inline]
    pub const fn dimension(self) -> usize {
        self.domain().dimension()
    }

    /// The degree of an edge.
    #[inline]
    pub const fn order(self) -> usize {
        self.facts().order as usize
    }

    #[inline]
    pub(crate) const fn domain(self) -> Domain {
        self.facts().domain
    }

    /// A bound on the sum of the shape functions' magnitudes over the element, by which they amplify errors in the nodes.
    pub(crate) fn lebesgue_bound(self) -> f32 {
        match self.class() {
            Class::Lagrange(lagrange) => lagrange.lebesgue_bound(),
            _ if self.order() == 1 => 1.0,
            _ if self.dimension() == 2 => 3.0,
            _ => 8.0,
        }
    }

    /// The fixed kind, for a call that takes no other.
    #[inline(always)]
    pub(crate) const fn fixed(self) -> Result<Fixed, Error> {
        match self.class() {
            Class::Fixed(fixed) => Ok(fixed),
            Class::Lagrange(_) => Err(Error::UnsupportedKind),
        }
    }
}
