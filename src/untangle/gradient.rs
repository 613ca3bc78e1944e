//! The coefficients of det J without their error bounds, the mean squared edge, and the gradient in the nodes of a
//! function of those.

use crate::Error;
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Row, Slice};
use crate::validity::columns::Controls;
use crate::validity::jacobian::Jacobian;

impl Jacobian<'_> {
    /// The controls of nodes that lie near the origin, times their multinomials. It may change the nodes.
    pub fn rough_controls<'r>(&self, nodes: &mut [Vector<f64>], arena: &mut Arena<'r>) -> Result<Controls<'r>, Error> {
        let mut controls = self.take_controls(arena)?;
        self.rule.apply_roughly(nodes, &mut controls, arena.lend())?;
        self.fold_in_multinomials(&mut controls);
        Ok(controls)
    }

    /// The mean square of the edges that the controls stand for, and half its gradient in them.
    ///
    /// Along an interval a control is half an edge. On a simplex of s axes the controls at one site are s edges, and
    /// their differences the others, whose mean square is (2 Σ|c|² - 2 |Σc|² / (s + 1)) / s. Each axis has one share.
    pub fn mean_square<'r>(&self, controls: &Controls, arena: &mut Arena<'r>) -> Result<(f64, Controls<'r>), Error> {
        let dimension = self.domain.dimension();
        let simplex = controls.part(0, self.domain.simplex_axes());
        let coupling = -1.0 / (simplex.len() + 1) as f64;
        let mut halves = self.take_controls(arena)?;
        let mut square = 0.0;
        for (axis, (halves, controls)) in halves.iter_mut().zip(controls).enumerate().take(dimension) {
            let is_ray = self.domain.is_pyramid() && axis == 2;
            let factor = if axis < simplex.len() { 2.0 } else { 4.0 - 3.0 * f64::from(is_ray) };
            let share = factor / (dimension * controls.len()) as f64;
            halves.iter_mut().zip(&**controls).for_each(|(half, &control)| *half = vector::scale(control, share));
            for other in simplex.iter().filter(|_| axis < simplex.len()) {
                halves
                    .iter_mut()
                    .zip(&**other)
                    .for_each(|(half, &other)| *half = vector::scale_add(other, coupling * share, *half));
            }
            for (half, &multinomial) in
                halves.iter_mut().zip(self.sites.at(axis).multinomials).filter(|_| self.degree > 1)
            {
                *half = vector::scale(*half, 1.0 / multinomial / multinomial);
            }
            square += halves.iter().zip(&**controls).map(|(&half, &control)| vector::dot(half, control)).sum::<f64>();
        }
        Ok((square, halves))
    }

    /// The chain rule, run backward: from a function's gradient in the `weighted_product` of some controls and their
    /// `normals`, and in the controls themselves, to its gradient in the nodes.
    pub fn gradient_in_nodes(
        &self,
        [a, b, c]: &Controls,
        normals: &[Vector<f64>],
        in_net: &[f64],
        mut in_controls: Controls,
        in_nodes: &mut [Vector<f64>],
        mut arena: Arena,
    ) -> Result<(), Error> {
        let [in_a, in_b, in_c] = &mut in_controls;
        let in_normals = arena.take::<Vector<f64>>(normals.len())?;
        for offset in self.normal_offsets.iter().map(|&offset| usize::from(offset)) {
            let shifted = in_net.get(offset..).unwrap_or_default();
            let normal = normals.read(offset);
            let mut in_normal = vector::zero();
            for ((&control, in_control), &offset) in c.iter().zip(in_c.iter_mut()).zip(self.sites[2].offsets) {
                let in_coefficient = shifted.read(offset.into());
                *in_control = vector::scale_add(normal, in_coefficient, *in_control);
                in_normal = vector::scale_add(control, in_coefficient, in_normal);
            }
            in_normals.write(offset, in_normal);
        }
        for ((&u, in_u), &offset) in a.iter().zip(in_a.iter_mut()).zip(self.sites[0].offsets) {
            let shifted = in_normals.get(offset.into()..).unwrap_or_default();
            for ((&v, in_v), &offset) in b.iter().zip(in_b.iter_mut()).zip(self.sites[1].offsets) {
                let in_normal = shifted.read(offset.into());
                *in_u = vector::add(*in_u, vector::cross(v, in_normal));
                *in_v = vector::add(*in_v, vector::cross(in_normal, u));
            }
        }
        self.fold_in_multinomials(&mut in_controls);
        self.rule.pull_back(&in_controls, in_nodes, arena)
    }
}
