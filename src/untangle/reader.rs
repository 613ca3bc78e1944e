//! Reading elements of any kind with their nodes moved.

use crate::element::lagrange::Lagrange;
use crate::element::lagrange::workspace::Workspace;
use crate::element::{Class, Domain, Fixed, FixedKind, MAX_NODES, with_kind};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Slice};
use crate::mesh::reading::Numbers;
use crate::mesh::view::Mesh;
use crate::validity::fixed_verdict;
use crate::validity::general::{General, Jacobian};
use crate::{Error, Options, Verdict};

/// Enough for the work on any fixed kind.
pub const FIXED_ARENA: usize = 2560;

/// An element's nodes, by number. A Lagrange element's are in the order of its lattice.
#[derive(Clone, Copy)]
pub struct Listed<'a> {
    pub class: Class,
    pub numbers: &'a [usize],
}

impl Listed<'_> {
    pub fn domain(&self) -> Domain {
        match self.class {
            Class::Fixed(kind) => kind.spec().domain,
            Class::Lagrange(lagrange) => lagrange.domain,
        }
    }

    /// Where a corner is among the nodes.
    pub fn corner(&self, corner: u8) -> usize {
        match self.class {
            Class::Fixed(_) => corner.into(),
            Class::Lagrange(lagrange) => lagrange.lattice().rank(lagrange.corner(corner.into())),
        }
    }

    /// Gives each node's index and a place in whole numbers, which is the same on the same planes as its own.
    pub fn for_each_place(&self, visit: &mut dyn FnMut(usize, Vector<f64>)) {
        match self.class {
            Class::Fixed(kind) => {
                let places = with_kind!(kind, K => &const { K::SPEC.doubled_nodes() });
                places
                    .iter()
                    .enumerate()
                    .take(self.numbers.len())
                    .for_each(|(k, place)| visit(k, place.map(f64::from)));
            }
            Class::Lagrange(lagrange) => {
                lagrange.lattice().for_each(|rank, site| visit(rank, site.map(|index| index as f64)))
            }
        }
    }
}

pub struct Reader<'a> {
    pub mesh: &'a Mesh<'a>,
    pub options: &'a Options,
    pub workspace: Workspace<'a>,
    pub arena: Arena<'a>,
    numbers: Numbers,
}

/// What is lent with an element.
pub type Work<'a, R> = &'a mut dyn FnMut(Listed, &Jacobian, &mut [Vector<f64>], Arena) -> Result<R, Error>;

impl<'a> Reader<'a> {
    pub fn new(mesh: &'a Mesh<'a>, options: &'a Options, workspace: &'a mut [u8], arena: Arena<'a>) -> Self {
        Self { mesh, options, workspace: Workspace::new(workspace), arena, numbers: [0; MAX_NODES] }
    }

    fn fixed(&mut self, kind: Fixed, start: usize) -> Result<Listed<'_>, Error> {
        let kind = self.mesh.numbers(kind, start, &mut self.numbers)?;
        Ok(Listed { class: Class::Fixed(kind), numbers: self.numbers.part(0, kind.kind().node_count()) })
    }

    #[inline(never)]
    pub fn listed(&mut self, element: usize) -> Result<Listed<'_>, Error> {
        let (mesh, (kind, start)) = (self.mesh, self.mesh.entry(element)?);
        match kind.class() {
            Class::Fixed(kind) => self.fixed(kind, start),
            class @ Class::Lagrange(lagrange) => {
                let numbering = |lagrange: Lagrange, positions: &mut [u16]| mesh.write_positions(lagrange, positions);
                let (tables, mut arena) = self.workspace.tables(lagrange, &numbering, false)?;
                let numbers = arena.take(tables.positions.len())?;
                mesh.pick(start, tables.positions, numbers).map(|()| Listed { class, numbers })
            }
        }
    }

    /// Lends an element, with its nodes moved by `[node][axis]`.
    #[inline(never)]
    pub fn with<R>(&mut self, element: usize, motion: &[f64], work: Work<R>) -> Result<R, Error> {
        let (mesh, (kind, start)) = (self.mesh, self.mesh.entry(element)?);
        let shift = |numbers: &[usize], nodes: &mut [Vector<f64>]| {
            for (node, number) in nodes.iter_mut().zip(numbers) {
                *node = vector::add(
                    *node,
                    vector::padded(motion.part(number * mesh.layout.dimension, mesh.layout.dimension)),
                );
            }
        };
        match kind.class() {
            Class::Fixed(kind) => {
                let kind = mesh.numbers(kind, start, &mut self.numbers)?;
                let (jacobian, mut arena) = (Jacobian::of_fixed(kind), self.arena.lend());
                let (numbers, nodes) = (self.numbers.part(0, jacobian.node_count), arena.take(jacobian.node_count)?);
                mesh.read_points(numbers, nodes);
                shift(numbers, nodes);
                work(Listed { class: Class::Fixed(kind), numbers }, jacobian, nodes, arena)
            }
            class @ Class::Lagrange(lagrange) => {
                let (curved, numbers) = mesh.curved((lagrange, start), &mut self.workspace, true)?;
                let mut arena = curved.arena;
                let (tables, mut arena) = (curved.tables, arena.lend());
                shift(numbers, curved.nodes);
                work(Listed { class, numbers }, &Jacobian::of_lagrange(&tables, &mut arena)?, curved.nodes, arena)
            }
        }
    }

    pub fn is_valid(&mut self, element: usize, motion: &[f64]) -> Result<bool, Error> {
        Ok(self.verdict(element, motion)? == Verdict::Valid)
    }

    pub fn verdict(&mut self, element: usize, motion: &[f64]) -> Result<Verdict, Error> {
        let options = self.options;
        self.with(element, motion, &mut |listed, jacobian, nodes, arena| {
            Ok(match listed.class {
                Class::Fixed(kind) => fixed_verdict(kind, nodes, false, options)?,
                Class::Lagrange(_) => General { jacobian, nodes, is_shell: false }.prove(options, arena)?.verdict,
            })
        })
    }
}
