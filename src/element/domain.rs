//! The reference elements.

use crate::math::vector::Vector;
use crate::math::{Float, Lanes, Slice};

/// A reference element. But for the pyramid, each is a unit simplex in its first axes times [-1, 1] in the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(dead_code, reason = "features may leave a family out")]
pub enum Domain {
    Triangle,
    Square,
    Tetrahedron,
    Wedge,
    /// Base [-1, 1]^2 at height 0, apex (0, 0, 1).
    Pyramid,
    Cube,
}

impl Domain {
    pub const fn dimension(self) -> usize {
        if matches!(self, Self::Triangle | Self::Square) { 2 } else { 3 }
    }

    pub const fn is_pyramid(self) -> bool {
        matches!(self, Self::Pyramid)
    }

    /// How many leading axes form a simplex.
    pub const fn simplex_axes(self) -> usize {
        match self {
            Self::Triangle | Self::Wedge => 2,
            Self::Tetrahedron => 3,
            _ => 0,
        }
    }

    /// The axes `start..end` of the simplex or interval that holds `axis`.
    pub const fn factor(self, axis: usize) -> (usize, usize) {
        if axis < self.simplex_axes() { (0, self.simplex_axes()) } else { (axis, axis + 1) }
    }

    pub const fn corners(self) -> &'static [[i8; 3]] {
        match self {
            Self::Triangle => &[[0, 0, 0], [1, 0, 0], [0, 1, 0]],
            Self::Square => &[[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]],
            Self::Tetrahedron => &[[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]],
            Self::Wedge => &[[0, 0, -1], [1, 0, -1], [0, 1, -1], [0, 0, 1], [1, 0, 1], [0, 1, 1]],
            Self::Pyramid => &[[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0], [0, 0, 1]],
            Self::Cube => {
                &[[-1, -1, -1], [1, -1, -1], [1, 1, -1], [-1, 1, -1], [-1, -1, 1], [1, -1, 1], [1, 1, 1], [-1, 1, 1]]
            }
        }
    }

    /// The corners of each face, anticlockwise as seen from inside. A plane element is its own face.
    pub const fn faces(self) -> &'static [&'static [u8]] {
        match self {
            Self::Triangle => &[&[0, 1, 2]],
            Self::Square => &[&[0, 1, 2, 3]],
            Self::Tetrahedron => &[&[0, 1, 2], &[0, 3, 1], &[1, 3, 2], &[2, 3, 0]],
            Self::Wedge => &[&[0, 1, 2], &[3, 5, 4], &[0, 3, 4, 1], &[1, 4, 5, 2], &[2, 5, 3, 0]],
            Self::Pyramid => &[&[0, 1, 2, 3], &[0, 4, 1], &[1, 4, 2], &[2, 4, 3], &[3, 4, 0]],
            Self::Cube => &[&[0, 1, 2, 3], &[4, 7, 6, 5], &[0, 4, 5, 1], &[1, 5, 6, 2], &[2, 6, 7, 3], &[3, 7, 4, 0]],
        }
    }

    /// What two neighbours share: the faces of a solid, or the edges of a plane element.
    pub const fn sides(self) -> &'static [&'static [u8]] {
        match self {
            Self::Triangle => &[&[0, 1], &[1, 2], &[2, 0]],
            Self::Square => &[&[0, 1], &[1, 2], &[2, 3], &[3, 0]],
            _ => self.faces(),
        }
    }

    /// The reference point at a corner.
    pub fn corner(self, corner: u8) -> Vector<f64> {
        self.corners().read(corner.into()).map(f64::from)
    }

    /// The linear kind's corners next to each corner, in the order of a right-handed frame. A pyramid's apex has none.
    pub const fn frames(self) -> &'static [[u8; 3]] {
        match self {
            Self::Triangle => &[[1, 2, 0], [2, 0, 1], [0, 1, 2]],
            Self::Square => &[[1, 3, 0], [2, 0, 1], [3, 1, 2], [0, 2, 3]],
            Self::Tetrahedron => &[[1, 2, 3], [2, 0, 3], [0, 1, 3], [0, 2, 1]],
            Self::Wedge => &[[1, 2, 3], [2, 0, 4], [0, 1, 5], [5, 4, 0], [3, 5, 1], [4, 3, 2]],
            Self::Pyramid => &[[1, 3, 4], [2, 0, 4], [3, 1, 4], [0, 2, 4]],
            Self::Cube => &[[1, 3, 4], [2, 0, 5], [3, 1, 6], [0, 2, 7], [7, 5, 0], [4, 6, 1], [5, 7, 2], [6, 4, 3]],
        }
    }

    /// Six times the area or volume, which makes it whole.
    pub const fn six_volumes(self) -> f32 {
        match self {
            Self::Triangle => 3.0,
            Self::Square => 24.0,
            Self::Tetrahedron => 1.0,
            Self::Wedge => 6.0,
            Self::Pyramid => 8.0,
            Self::Cube => 48.0,
        }
    }

    #[inline(always)]
    pub fn centre<V: Lanes>(self) -> Vector<V> {
        let [a, b, c] = match self {
            Self::Triangle | Self::Wedge => [1.0 / 3.0, 1.0 / 3.0, 0.0],
            Self::Tetrahedron => [0.25; 3],
            Self::Pyramid => [0.0, 0.0, 0.25],
            Self::Square | Self::Cube => [0.0; 3],
        };
        [V::constant(a), V::constant(b), V::constant(c)]
    }

    /// Maps the unit cube onto the element with each face moved out by `margin`. A simplex or a pyramid is a cube
    /// with collapsed sides, which lets one subdivision serve every kind.
    #[inline]
    pub fn point_of_cube<T: Float>(self, cube: Vector<T>, margin: T) -> Vector<T> {
        let centred = |t: T| t + t - T::ONE;
        let mut rest = T::ONE;
        let mut xi = [T::ZERO; 3];
        for axis in 0..self.dimension() {
            xi[axis] = if self.is_pyramid() {
                let below = T::ONE - cube[2];
                if axis == 2 {
                    cube[2] - margin * below
                } else {
                    centred(cube[axis]) * below * (T::ONE + margin + margin)
                }
            } else if axis < self.simplex_axes() {
                let x = rest * cube[axis];
                rest = rest - x;
                x + margin * (T::of(self.simplex_axes() as f32 + 1.0) * x - T::ONE)
            } else {
                centred(cube[axis]) * (T::ONE + margin)
            };
        }
        xi
    }

    /// By how much a point breaks the worst of the faces' inequalities. It is negative inside.
    #[inline(always)]
    pub fn excess<V: Lanes>(self, xi: Vector<V>) -> V {
        let one = V::constant(1.0);
        let square = xi[0].magnitude().greater(xi[1].magnitude()) - one;
        let corner = -xi[0].lesser(xi[1]);
        match self {
            Self::Triangle => corner.greater(xi[0] + xi[1] - one),
            Self::Square => square,
            Self::Tetrahedron => corner.greater(-xi[2]).greater(xi[0] + xi[1] + xi[2] - one),
            Self::Wedge => corner.greater(xi[0] + xi[1] - one).greater(xi[2].magnitude() - one),
            Self::Pyramid => (square + xi[2]).greater(-xi[2]),
            Self::Cube => square.greater(xi[2].magnitude() - one),
        }
    }
}
