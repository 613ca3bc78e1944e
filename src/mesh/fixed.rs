//! One element of a fixed kind, read whole, for the calls that take it on its own.

use super::view::Mesh;
use crate::element::{Fixed, MAX_NODES};
use crate::math::Slice;
use crate::math::vector::{self, Vector};
use crate::validity::fixed_verdict;
use crate::validity::general::{General, Jacobian};
use crate::{Error, Options, Verdict};

/// An element of a fixed kind, as the mesh takes it.
pub struct FixedElement {
    pub kind: Fixed,
    pub numbers: [usize; MAX_NODES],
    points: [Vector<f64>; MAX_NODES],
    pub is_shell: bool,
}

impl FixedElement {
    #[inline(always)]
    pub fn with<R>(
        mesh: &Mesh,
        kind: Fixed,
        start: usize,
        work: impl FnOnce(&Self) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let mut element = Self { kind, numbers: [0; MAX_NODES], points: [vector::zero(); MAX_NODES], is_shell: false };
        element.kind = mesh.numbers(kind, start, &mut element.numbers)?;
        mesh.read_points(&element.numbers, element.points.part_mut(0, element.kind.kind().node_count()));
        element.is_shell = mesh.is_shell(kind.kind().dimension(), element.nodes())?;
        work(&element)
    }

    pub fn nodes(&self) -> &[Vector<f64>] {
        self.points.part(0, self.kind.kind().node_count())
    }

    pub fn general(&self) -> General<'_> {
        General { jacobian: Jacobian::of_fixed(self.kind), nodes: self.nodes(), is_shell: self.is_shell }
    }

    pub fn verdict(&self, options: &Options) -> Result<Verdict, Error> {
        fixed_verdict(self.kind, self.nodes(), self.is_shell, options)
    }
}
