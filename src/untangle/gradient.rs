//! The coefficients of det J without their error bounds, and the gradient in the nodes of a function of them.

use crate::Error;
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Slice};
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

    /// The chain rule, run backward: from a function's gradient in the `weighted_product` of some controls and their
    /// `normals`, to its gradient in the nodes.
    pub fn gradient_in_nodes(
        &self,
        [a, b, c]: [&[Vector<f64>]; 3],
        normals: &[Vector<f64>],
        in_net: &[f64],
        in_nodes: &mut [Vector<f64>],
        mut arena: Arena,
    ) -> Result<(), Error> {
        let mut in_controls = self.take_controls(&mut arena)?;
        in_controls.iter_mut().for_each(|column| column.fill(vector::zero()));
        let [in_a, in_b, in_c] = &mut in_controls;
        let in_normals = arena.lend().take::<Vector<f64>>(normals.len())?;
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
