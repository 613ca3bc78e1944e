//! Where a point lies against the sides of an element, to first order. It proves nothing, and serves to find witnesses.

use crate::element::{Domain, Geometry};
use crate::math::vector::{self, Matrix, Vector};
use crate::math::{Float, Slice};
use arrayvec::ArrayVec;

/// The plane of a side. Its height is 0 there, and -1 at the farthest corner of the reference element.
#[derive(Clone, Copy)]
pub struct Wall {
    pub normal: Vector<f64>,
    pub offset: f64,
}

impl Wall {
    pub fn height(&self, xi: Vector<f64>) -> f64 {
        vector::dot(self.normal, xi) + self.offset
    }
}

#[derive(Default)]
pub struct Walls(pub ArrayVec<Wall, 6>);

impl Walls {
    #[inline(never)]
    pub fn of(domain: Domain) -> Self {
        let mut walls = Self::default();
        for side in domain.sides() {
            let corner = |place: usize| domain.corner(side.read(place));
            let across = if side.len() > 2 { vector::sub(corner(2), corner(0)) } else { [0.0, 0.0, 1.0] };
            let normal = vector::cross(vector::sub(corner(1), corner(0)), across);
            let heights =
                domain.corners().iter().map(|own| vector::dot(normal, vector::sub(own.map(f64::from), corner(0))));
            let farthest = heights.fold(0.0, |most: f64, height| if height.abs() > most.abs() { height } else { most });
            let normal = vector::scale(normal, -1.0 / farthest);
            _ = walls.0.try_push(Wall { normal, offset: -vector::dot(normal, corner(0)) });
        }
        walls
    }

    /// How far inside a reference point lies, as a share of the element's width.
    pub fn depth(&self, xi: Vector<f64>) -> f64 {
        self.0.iter().fold(1.0, |least, wall| least.min(-wall.height(xi)))
    }
}

/// The inverse of an element's map near a reference point.
pub struct Chart {
    /// The rows of the inverse of J, each times `unit`. A plane kind's third is zero.
    rows: Matrix,
    unit: f64,
    /// A plane kind's unit normal, and zero for a solid.
    pub normal: Vector<f64>,
    /// From the image of the reference point to the point that was asked about.
    pub gap: Vector<f64>,
}

impl Chart {
    /// `None` where J is singular.
    #[inline(never)]
    pub fn at(element: &Geometry, xi: Vector<f64>, point: Vector<f64>) -> Option<Self> {
        let image = element.basis.image(element.nodes, point, xi);
        // In this unit nothing overflows.
        let unit = image
            .columns
            .iter()
            .take(element.kind.dimension())
            .fold(0.0, |most: f64, &column| most.max(vector::norm_max(column)));
        let columns = image.columns.map(|column| vector::scale(column, 1.0 / unit));
        let (adjugate, det) = element.domain().adjugate(columns);
        let [first, second, third] = adjugate.map(|row| vector::scale(row, 1.0 / det));
        (vector::norm_1(first) + vector::norm_1(second) + vector::norm_1(third)).finite().then_some(())?;
        let is_solid = element.kind.dimension() == 3;
        Some(Self {
            rows: [first, second, if is_solid { third } else { vector::zero() }],
            unit,
            normal: if is_solid { vector::zero() } else { vector::direction(third) },
            gap: vector::scale(image.residual, -1.0),
        })
    }

    /// The move in the reference element that makes one in space, or on a shell its shadow.
    #[inline(never)]
    pub fn pull_back(&self, shift: Vector<f64>) -> Vector<f64> {
        vector::apply(3, &self.rows, vector::scale(shift, 1.0 / self.unit))
    }

    /// The gradient in space of a wall's height.
    #[inline(never)]
    pub fn slope(&self, wall: &Wall) -> Vector<f64> {
        vector::scale(vector::combine(&self.rows, wall.normal), 1.0 / self.unit)
    }

    /// How far beyond a wall a reference point lies, as a length.
    pub fn distance_beyond(&self, wall: &Wall, xi: Vector<f64>) -> f64 {
        wall.height(xi) * self.unit / vector::norm(vector::combine(&self.rows, wall.normal))
    }
}
