//! Reading elements with their nodes moved.

use crate::element::Geometry;
use crate::element::workspace::Need;
use crate::math::vector;
use crate::math::{Arena, Slice};
use crate::mesh::reader::{NodeNumbers, Reader};
use crate::validity::jacobian::Jacobian;
use crate::{Error, Mesh, Options, Verdict};

/// Enough for the work on any fixed kind.
pub const FIXED_DOUBLES: usize = 2560;

pub struct MovedReader<'a> {
    pub mesh: &'a Mesh<'a>,
    pub options: &'a Options,
    reader: Reader<'a>,
    /// The scratch of the fixed kinds, for which the stack is too small here.
    arena: Arena<'a>,
}

/// An element as moved.
pub struct Moved<'a> {
    pub numbers: NodeNumbers<'a>,
    /// It is never a shell: those are left alone.
    pub geometry: &'a Geometry<'a>,
    pub jacobian: &'a Jacobian<'a>,
}

impl<'a> MovedReader<'a> {
    pub fn new(mesh: &'a Mesh<'a>, options: &'a Options, workspace: &'a mut [u8], arena: Arena<'a>) -> Self {
        Self { mesh, options, reader: Reader::new(mesh, workspace), arena }
    }

    pub fn numbers(&mut self, element: usize) -> Result<NodeNumbers<'_>, Error> {
        self.reader.numbers(element)
    }

    /// Lends an element with its nodes moved by `[node][axis]`, and the scratch for work on it.
    #[inline(never)]
    fn lend(
        &mut self,
        element: usize,
        motion: &[f64],
        work: &mut dyn FnMut(NodeNumbers, &Geometry, Arena) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let dimension = self.mesh.layout.dimension;
        let (element, arena) = &mut self.reader.read(self.mesh.entry(element)?, Need::ControlPoints)?;
        for (node, number) in element.nodes.iter_mut().zip(element.numbers) {
            *node = vector::add(*node, vector::padded(motion.part(number * dimension, dimension)));
        }
        let geometry = element.geometry();
        let arena = if arena.0.is_empty() { self.arena.lend() } else { arena.lend() };
        work(element.node_numbers(), &Geometry { space: geometry.kind.dimension(), ..geometry }, arena)
    }

    /// Lends an element as moved.
    pub fn with(
        &mut self,
        element: usize,
        motion: &[f64],
        work: &mut dyn FnMut(&Moved, Arena) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.lend(element, motion, &mut |numbers, geometry, arena| {
            geometry.with_jacobian::<0, _>(arena, |jacobian, arena| work(&Moved { numbers, geometry, jacobian }, arena))
        })
    }

    pub fn verdict(&mut self, element: usize, motion: &[f64]) -> Result<Verdict, Error> {
        let options = self.options;
        let mut verdict = Verdict::Undecided;
        self.lend(element, motion, &mut |_, geometry, arena| {
            verdict = geometry.verdict(options, arena)?;
            Ok(())
        })?;
        Ok(verdict)
    }

    pub fn is_valid(&mut self, element: usize, motion: &[f64]) -> Result<bool, Error> {
        Ok(self.verdict(element, motion)? == Verdict::Valid)
    }
}
