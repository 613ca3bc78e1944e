//! The elements of a mesh or a space, a layer of nodes at a time. So even the largest needs no workspace.

use crate::element::Class;
use crate::element::lagrange::shape::ShapeFunctions;
use crate::element::layers::Layered;
use crate::math::Slice;
use crate::mesh::reading::Entry;
use crate::{Error, Kind, Mesh};

/// Whose elements are meant.
#[derive(Clone, Copy)]
pub enum Owner {
    Mesh,
    Space,
}

/// The tables of the last kind that was met.
struct Tables<'a> {
    mesh: &'a Mesh<'a>,
    kind: Option<Kind>,
    shape: Option<ShapeFunctions>,
    /// Its first entry of the positions.
    first: usize,
    is_listed_in_order: bool,
}

pub struct Elements<'a> {
    tables: [Tables<'a>; 2],
    /// Where each node of the working order is listed: by the mesh at the front, and by the space at the back. Two of the
    /// largest kinds would take too much stack, so those take turns.
    positions: &'a mut [u16],
}

/// How a mesh lists the elements of one kind.
pub struct Listing<'a> {
    pub mesh: &'a Mesh<'a>,
    pub kind: Kind,
    pub basis: Layered<'a>,
    pub positions: &'a [u16],
    pub is_in_order: bool,
}

pub struct Element<'a> {
    pub mesh: &'a Mesh<'a>,
    /// A collapsed brick may have become the kind that it holds.
    pub kind: Kind,
    pub basis: Layered<'a>,
    start: usize,
    positions: &'a [u16],
    is_listed_in_order: bool,
    /// The node numbers of one layer. Those of a fixed kind are read at once.
    numbers: &'a mut [usize],
}

impl<'a> Elements<'a> {
    #[inline(always)]
    pub fn new(mesh: &'a Mesh<'a>, space: &'a Mesh<'a>, positions: &'a mut [u16]) -> Self {
        let tables = |mesh| Tables { mesh, kind: None, shape: None, first: 0, is_listed_in_order: false };
        Self { tables: [tables(mesh), tables(space)], positions }
    }

    #[inline(always)]
    pub fn mesh(&self, owner: Owner) -> &'a Mesh<'a> {
        self.tables[owner as usize].mesh
    }

    #[inline(never)]
    fn take_up(&mut self, owner: Owner, kind: Kind) -> Result<(), Error> {
        let spare = self.positions.len().checked_sub(kind.node_count()).ok_or(Error::BufferTooSmall)?;
        let (own, other, first) = match (owner, &mut self.tables) {
            (Owner::Mesh, [own, other]) => (own, other, 0),
            (Owner::Space, [other, own]) => (own, other, spare),
        };
        (own.kind, other.kind) = (None, other.kind.filter(|other| other.node_count() <= spare));
        let positions = self.positions.part_mut(first, kind.node_count());
        own.mesh.write_positions(kind, positions)?;
        own.is_listed_in_order = positions.iter().enumerate().all(|(index, &at)| index == usize::from(at));
        if let Class::Lagrange(lagrange) = kind.class() {
            own.shape = Some(ShapeFunctions::new(lagrange));
        }
        (own.kind, own.first) = (Some(kind), first);
        Ok(())
    }

    #[inline(always)]
    pub fn listing(&mut self, owner: Owner, kind: Kind) -> Result<Listing<'_>, Error> {
        if self.tables[owner as usize].kind != Some(kind) {
            self.take_up(owner, kind)?;
        }
        let own = &self.tables[owner as usize];
        let basis = match kind.class() {
            Class::Fixed(fixed) => Layered::Fixed(fixed),
            Class::Lagrange(_) => Layered::Lagrange(own.shape.as_ref().ok_or(Error::UnknownKind)?),
        };
        let positions = self.positions.part(own.first, kind.node_count());
        Ok(Listing { mesh: own.mesh, kind, basis, positions, is_in_order: own.is_listed_in_order })
    }

    #[inline(always)]
    pub fn read<'e>(
        &'e mut self,
        owner: Owner,
        element: usize,
        numbers: &'e mut [usize],
    ) -> Result<Element<'e>, Error> {
        let Entry { kind, start } = self.mesh(owner).entry(element)?;
        let mut listing = self.listing(owner, kind)?;
        if let Layered::Fixed(_) = listing.basis {
            let numbers = numbers.part_mut(0, listing.positions.len());
            listing.mesh.pick(start, listing.positions, numbers)?;
            if let Some(reduced) = listing.mesh.reduce(kind, numbers) {
                (listing.kind, listing.basis) = (reduced.kind(), Layered::Fixed(reduced));
            }
        }
        let Listing { mesh, kind, basis, positions, is_in_order } = listing;
        Ok(Element {
            mesh,
            kind,
            basis,
            start,
            positions,
            is_listed_in_order: is_in_order,
            numbers: numbers.part_mut(0, kind.layers().1),
        })
    }
}

impl Element<'_> {
    /// The node numbers of a layer, from 0 and all in range.
    #[inline(always)]
    pub fn numbers(&mut self, layer: usize) -> Result<&[usize], Error> {
        if matches!(self.basis, Layered::Lagrange(_)) {
            let len = self.numbers.len();
            self.mesh.pick(self.start, self.positions.part(layer * len, len), self.numbers)?;
        }
        Ok(self.numbers)
    }

    /// Its first node, if the others follow in the working order, as they do in a spectral solver.
    #[inline(always)]
    pub fn consecutive_from(&self) -> Option<usize> {
        let layout = &self.mesh.layout;
        let is_consecutive = self.is_listed_in_order && layout.connectivity.is_none();
        (is_consecutive && self.start.checked_add(self.positions.len())? <= layout.node_count).then_some(self.start)
    }
}
