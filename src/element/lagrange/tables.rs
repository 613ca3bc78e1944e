//! A Lagrange kind as a [`Basis`].

use super::bezier::Bezier;
use super::shape::ShapeFunctions;
use crate::Error;
use crate::element::basis::{Basis, Image};
use crate::math::bernstein::{self, extension};
use crate::math::compensated::Compensated;
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float, Lanes, Slice};

pub struct Tables<'a> {
    pub shape: &'a ShapeFunctions,
    pub bezier: Option<Bezier<'a>>,
}

impl Image<f64> {
    /// Adds a node, given its shape function and that one's gradient.
    #[inline(always)]
    pub fn add(&mut self, offset: Vector<f64>, (value, gradient): (f64, Vector<f64>)) {
        self.residual = vector::scale_add(offset, value, self.residual);
        self.columns = each!(axis => vector::scale_add(offset, gradient[axis], self.columns[axis]));
    }
}

impl Basis<f64> for Tables<'_> {
    fn image(&self, nodes: &[Vector<f64>], point: Vector<f64>, xi: Vector<f64>) -> Image<f64> {
        let factors = self.shape.at(xi);
        let mut image = Image::default();
        self.shape.lagrange.lattice().for_each(|rank, site| {
            image.add(vector::sub(nodes.read(rank), point), factors.shape_function(site));
        });
        image
    }

    fn control_net(
        &self,
        nodes: &[Vector<f64>],
        point: Vector<f64>,
        margin: f64,
        net: &mut [f64],
        mut arena: Arena,
    ) -> Result<Vector<f64>, Error> {
        let bezier = self.bezier.as_ref().ok_or(Error::NoWorkspace)?;
        let lattice = bezier.lagrange.lattice();
        let offset = |rank: usize| each!(c => Compensated::sum(nodes.read(rank)[c], -point[c]));
        let controls = bezier.precise_controls(&offset, &mut arena)?;
        let mut greatest = vector::zero::<f64>();
        net.fill(0.0);
        lattice.for_each(|rank, site| {
            for (c, ([control, _], node)) in controls.read(rank).into_iter().zip(offset(rank)).enumerate() {
                net.write(c * lattice.box_len() + lattice.offset(site), control);
                greatest[c] = greatest[c].greater(node.high.abs()).greater(control.abs());
            }
        });
        let extended = extension::extend(net, lattice, margin);
        bernstein::spread_over_cube(net, lattice.counts(3), lattice.simplex_axes);
        // One in rounding a control point, and 9 in each step of raising that carries a simplex to the cube.
        let roundings = (1 + 9 * lattice.simplex_axes * lattice.degrees[0]) as f64;
        let relative = bezier.gains.precise + roundings * f64::UNIT + extended.rounding;
        Ok(vector::scale(greatest, relative * extended.growth))
    }

    fn shape_functions(&self) -> Option<&ShapeFunctions> {
        Some(self.shape)
    }

    fn bezier(&self) -> Option<&Bezier<'_>> {
        self.bezier.as_ref()
    }
}
