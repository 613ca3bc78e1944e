//! The plain way from an element of any kind to its [`Determinant`]: scale the nodes, make the columns of J, and
//! multiply them.

use super::columns::Columns;
use super::determinant::{self, Determinant, Facing, WORKING_EXPONENT};
use super::jacobian::Jacobian;
use crate::Error;
use crate::element::Geometry;
use crate::math::compensated::Compensated;
use crate::math::scaling::Scale;
use crate::math::{Arena, Slice};

/// The columns of an element's nodes as scaled. A shell's third is a unit normal.
pub struct ScaledColumns<'a> {
    pub columns: Columns<'a>,
    pub scale: Scale,
    pub facing: Facing,
}

impl Jacobian<'_> {
    pub fn scaled_columns<'r>(&self, element: &Geometry, arena: &mut Arena<'r>) -> Result<ScaledColumns<'r>, Error> {
        let scale = Scale::of(element.nodes.as_flattened(), WORKING_EXPONENT)?;
        let nodes = |index: usize| element.nodes.read(index).map(|x| Compensated::exactly(scale.apply(x)));
        let mut columns = self.columns(&nodes, arena)?;
        let facing =
            if element.is_shell() { self.face_along_mean_normal(&mut columns, arena.lend())? } else { Facing::Fixed };
        Ok(ScaledColumns { columns, scale, facing })
    }

    #[inline(never)]
    pub fn determinant<'r>(&self, element: &Geometry, arena: &mut Arena<'r>) -> Result<Determinant<'r, f64>, Error> {
        let values = arena.take(self.det.box_len())?;
        let mut arena = arena.lend();
        self.multiplied(self.scaled_columns(element, &mut arena)?, values, arena)
    }

    #[inline(never)]
    pub fn multiplied<'r>(
        &self,
        ScaledColumns { columns, scale, facing }: ScaledColumns,
        values: &'r mut [f64],
        arena: Arena,
    ) -> Result<Determinant<'r, f64>, Error> {
        self.product(columns.controls(), values, arena)?;
        let range = self.range(values);
        let error = self.product_error(columns.sizes.lengths, columns.errors, 0.0)
            + determinant::search_error(determinant::search_gain(self.domain, self.det.counts(1)), range);
        Ok(Determinant {
            domain: self.domain,
            lattice: self.det,
            values,
            range,
            error,
            sizes: columns.sizes,
            scale,
            facing,
        })
    }
}
