//! Reading whole elements of any kind, one at a time, in the form that the plain algorithms take.

use super::reading::Entry;
use super::view::Mesh;
use crate::element::workspace::{Description, Need, Workspace};
use crate::element::{Geometry, MAX_NODES};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float, Slice};
use crate::{Error, Kind};

/// An element's node numbers, in its kind's working order.
#[derive(Clone, Copy)]
pub struct NodeNumbers<'a> {
    pub kind: Kind,
    pub numbers: &'a [usize],
}

impl NodeNumbers<'_> {
    pub fn of_corner(&self, corner: u8) -> usize {
        self.numbers.read(self.kind.corner_index(corner.into()))
    }
}

/// An element of a mesh. A collapsed brick may have become the kind that it holds.
pub struct MeshElement<'a> {
    mesh: &'a Mesh<'a>,
    description: Description<'a>,
    pub numbers: &'a [usize],
    pub nodes: &'a mut [Vector<f64>],
}

impl MeshElement<'_> {
    pub fn node_numbers(&self) -> NodeNumbers<'_> {
        NodeNumbers { kind: self.description.kind, numbers: self.numbers }
    }

    /// The element as it lies in the mesh's space.
    #[inline(always)]
    pub fn geometry(&self) -> Geometry<'_> {
        self.description.geometry(self.nodes, self.mesh.layout.dimension)
    }

    /// The element as its det J is defined. Unless the mesh checks shells, a plane kind whose nodes have one z is a
    /// plane element, and any other is [`Error::Skipped`].
    #[inline(always)]
    pub fn checked_geometry(&self) -> Result<Geometry<'_>, Error> {
        let element = self.geometry();
        if !element.is_shell() || self.mesh.layout.check_shells {
            Ok(element)
        } else if !element.nodes.as_flattened().iter().all(|x| x.finite()) {
            Err(Error::BadInput)
        } else if element.lies_at_height(element.nodes.read(0)[2]) {
            Ok(Geometry { space: 2, ..element })
        } else {
            Err(Error::Skipped)
        }
    }
}

/// What one call needs to read elements. Those of a fixed kind go into its own arrays.
pub struct Reader<'a> {
    pub mesh: &'a Mesh<'a>,
    workspace: Workspace<'a>,
    numbers: [usize; MAX_NODES],
    nodes: [Vector<f64>; MAX_NODES],
}

impl Mesh<'_> {
    #[inline(always)]
    fn describe<'w>(
        &self,
        kind: Kind,
        need: Need,
        workspace: &'w mut Workspace,
    ) -> Result<(Description<'w>, Arena<'w>), Error> {
        workspace.describe(kind, &|kind, positions| self.write_positions(kind, positions), need)
    }

    /// Reads an element's numbers, into `own` if they fit, and makes the description that of the kind which they make.
    #[inline(always)]
    fn read_numbers<'w>(
        &self,
        start: usize,
        description: &mut Description<'w>,
        own: &'w mut [usize],
        arena: &mut Arena<'w>,
    ) -> Result<&'w [usize], Error> {
        let numbers = arena.take_or(description.positions.len(), own)?;
        self.pick(start, description.positions, numbers)?;
        let Some(reduced) = self.reduce(description.kind, numbers) else { return Ok(numbers) };
        *description = Description::of_fixed(reduced, &[]);
        Ok(numbers.part(0, description.kind.node_count()))
    }
}

impl<'a> Reader<'a> {
    #[inline]
    pub fn new(mesh: &'a Mesh<'a>, workspace: &'a mut [u8]) -> Self {
        Self { mesh, workspace: Workspace::new(workspace), numbers: [0; MAX_NODES], nodes: [vector::zero(); MAX_NODES] }
    }

    /// The description of a kind as this mesh lists it, and the scratch for work on it.
    #[inline(always)]
    pub fn describe(&mut self, kind: Kind, need: Need) -> Result<(Description<'_>, Arena<'_>), Error> {
        self.mesh.describe(kind, need, &mut self.workspace)
    }

    #[inline(never)]
    pub fn numbers(&mut self, element: usize) -> Result<NodeNumbers<'_>, Error> {
        let entry = self.mesh.entry(element)?;
        let (mut description, mut arena) = self.mesh.describe(entry.kind, Need::Nodes, &mut self.workspace)?;
        let numbers = self.mesh.read_numbers(entry.start, &mut description, &mut self.numbers, &mut arena)?;
        Ok(NodeNumbers { kind: description.kind, numbers })
    }

    /// An element, and the scratch for work on it.
    #[inline(always)]
    pub fn read(&mut self, entry: Entry, need: Need) -> Result<(MeshElement<'_>, Arena<'_>), Error> {
        let mesh = self.mesh;
        let (mut description, mut arena) = mesh.describe(entry.kind, need, &mut self.workspace)?;
        let numbers = mesh.read_numbers(entry.start, &mut description, &mut self.numbers, &mut arena)?;
        let nodes = arena.take_or(numbers.len(), &mut self.nodes)?;
        mesh.read_points(numbers, nodes);
        Ok((MeshElement { mesh, description, numbers, nodes }, arena))
    }

    /// An element's corners and then zeros, without its other nodes.
    #[inline(always)]
    pub fn corners(&mut self, Entry { kind, start }: Entry) -> Result<[Vector<f64>; 8], Error> {
        let (description, _) = self.mesh.describe(kind, Need::Nodes, &mut self.workspace)?;
        let count = kind.domain().corners().len();
        let mut positions = [0; 8];
        for (corner, position) in positions.iter_mut().enumerate().take(count) {
            *position = description.positions.read(kind.corner_index(corner));
        }
        let numbers = self.numbers.part_mut(0, count);
        self.mesh.pick(start, &positions, numbers)?;
        let mut corners = [vector::zero(); 8];
        self.mesh.read_points(numbers, &mut corners);
        Ok(corners)
    }
}
