//! Reading elements in any [`Pose`], with each copy of a node under its leader's number.

use super::nodes::{Nodes, Pose};
use crate::element::workspace::Need;
use crate::element::{Geometry, MAX_NODES, lagrange::MAX_LAGRANGE_NODES};
use crate::math::{Arena, Slice};
use crate::mesh::reader::{NodeNumbers, Reader};
use crate::validity::jacobian::Jacobian;
use crate::{Error, Kind, Mesh};

/// Enough for the work on any fixed kind.
const FIXED_DOUBLES: usize = 2560;

pub struct PosedReader<'a> {
    reader: Reader<'a>,
    leaders: &'a mut [usize],
    /// The scratch of the fixed kinds, for which the stack is too small here.
    arena: Arena<'a>,
}

/// An element in some pose. It is never a shell: those are left alone.
#[derive(Clone, Copy)]
pub struct Posed<'a> {
    pub numbers: NodeNumbers<'a>,
    pub geometry: Geometry<'a>,
}

type Work<'a> = &'a mut dyn FnMut(&Posed, Arena) -> Result<(), Error>;

fn most_nodes(workspace_size: usize) -> usize {
    if workspace_size > 0 { MAX_LAGRANGE_NODES } else { MAX_NODES }
}

fn led<'a>(nodes: &Nodes, listed: NodeNumbers<'a>, leaders: &'a mut [usize]) -> NodeNumbers<'a> {
    if nodes.leaders.is_empty() {
        return listed;
    }
    leaders.iter_mut().zip(listed.numbers).for_each(|(leader, &node)| *leader = nodes.leader(node));
    NodeNumbers { numbers: leaders.part(0, listed.numbers.len()), ..listed }
}

impl Posed<'_> {
    /// Lends the description of its kind's J, and the scratch that is left.
    #[inline(always)]
    pub fn with_jacobian<R>(
        &self,
        arena: Arena,
        work: impl FnOnce(&Jacobian, Arena) -> Result<R, Error>,
    ) -> Result<R, Error> {
        self.geometry.with_jacobian::<0, _>(arena, work)
    }
}

impl<'a> PosedReader<'a> {
    /// What it takes from the arena besides the mesh's workspace.
    pub fn doubles(workspace_size: usize) -> usize {
        FIXED_DOUBLES + most_nodes(workspace_size) + 1
    }

    pub fn new(mesh: &'a Mesh<'a>, arena: &mut Arena<'a>) -> Result<Self, Error> {
        let workspace_size = mesh.workspace_size();
        Ok(Self {
            reader: Reader::new(mesh, arena.take(workspace_size)?),
            leaders: arena.take(most_nodes(workspace_size))?,
            arena: Arena(arena.take(FIXED_DOUBLES)?),
        })
    }

    pub fn numbers(&mut self, nodes: &Nodes, element: usize) -> Result<NodeNumbers<'_>, Error> {
        Ok(led(nodes, self.reader.numbers(element)?, self.leaders))
    }

    /// Lends an element and the scratch for work on it, and returns its kind.
    #[inline(never)]
    pub fn lend(&mut self, nodes: &Nodes, element: usize, pose: Pose, work: Work) -> Result<Kind, Error> {
        let (element, arena) = &mut self.reader.read(nodes.mesh.entry(element)?, Need::ControlPoints)?;
        for (node, &number) in element.nodes.iter_mut().zip(element.numbers) {
            *node = nodes.position(number, *node, pose);
        }
        let geometry = element.geometry();
        let posed = Posed {
            numbers: led(nodes, element.node_numbers(), self.leaders),
            geometry: Geometry { space: geometry.kind.dimension(), ..geometry },
        };
        work(&posed, if arena.0.is_empty() { self.arena.lend() } else { arena.lend() })?;
        Ok(geometry.kind)
    }
}
