//! From a kind to its [`Description`]. This is where a fixed kind and a Lagrange one part ways: the first has its tables
//! in the program and its scratch on the stack, and the second has both in the caller's workspace.

use super::lagrange::Lagrange;
use super::lagrange::bezier::{Bezier, Gains};
use super::lagrange::shape::ShapeFunctions;
use super::lagrange::tables::Tables;
use super::{Basis, Class, Fixed, Geometry, Kind, MAX_NODES};
use crate::Error;
use crate::math::vector::Vector;
use crate::math::{Arena, MAX_WIDTH, Slice};

/// The hungriest call is the safe step of a shell: three nets of five slices, and the weights of one.
const NETS: usize = 18;
/// The hungriest in nodes is the filter: two arrays of vectors in lanes. Each call also keeps a few plain ones.
const DOUBLES_A_NODE: usize = 2 * 3 * MAX_WIDTH + 16;

impl Lagrange {
    pub const fn workspace_doubles(self) -> usize {
        let net = (3 * self.order()).pow(self.domain.dimension() as u32);
        Bezier::doubles(self) + NETS * net + DOUBLES_A_NODE * self.lattice().len() + 2 * MAX_WIDTH
    }
}

impl Kind {
    /// The bytes of workspace that calls on this kind need: none to order 2. It may have any alignment and contents.
    pub const fn workspace_size(self) -> usize {
        match self.class() {
            Class::Fixed(_) => 0,
            Class::Lagrange(lagrange) => Arena::bytes(lagrange.workspace_doubles()),
        }
    }
}

/// Writes where the caller lists each node of a kind's working order. It must not change within one call.
pub type Numbering<'a> = &'a dyn Fn(Kind, &mut [u16]) -> Result<(), Error>;

/// What an algorithm needs of a kind. A Lagrange kind's control points take tables that are longer in the making than a
/// point is in the finding.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    Nodes,
    ControlPoints,
}

enum AnyBasis<'a> {
    Fixed(Fixed),
    Lagrange(Tables<'a>),
}

/// What serves every element of one kind.
pub struct Description<'a> {
    pub kind: Kind,
    /// Where the caller lists each node.
    pub positions: &'a [u16],
    basis: AnyBasis<'a>,
}

impl<'a> Description<'a> {
    #[inline(always)]
    pub fn of_fixed(kind: Fixed, positions: &'a [u16]) -> Self {
        Self { kind: kind.kind(), positions, basis: AnyBasis::Fixed(kind) }
    }

    #[inline(always)]
    pub fn basis(&self) -> &dyn Basis<f64> {
        match &self.basis {
            AnyBasis::Fixed(kind) => kind.basis(),
            AnyBasis::Lagrange(tables) => tables,
        }
    }

    #[inline(always)]
    pub fn geometry<'g>(&'g self, nodes: &'g [Vector<f64>], space: usize) -> Geometry<'g> {
        Geometry { kind: self.kind, basis: self.basis(), nodes, space }
    }
}

/// It keeps the tables of the last kind of each class that it met, for the length of one call.
pub struct Workspace<'a> {
    bytes: usize,
    arena: Arena<'a>,
    shape: Option<ShapeFunctions>,
    /// They are known once the matrices are filled.
    gains: Option<Gains>,
    fixed: Option<Fixed>,
    fixed_positions: [u16; MAX_NODES],
}

impl<'a> Workspace<'a> {
    #[inline]
    pub fn new(bytes: &'a mut [u8]) -> Self {
        Self {
            bytes: bytes.len(),
            arena: Arena::in_bytes(bytes),
            shape: None,
            gains: None,
            fixed: None,
            fixed_positions: [0; MAX_NODES],
        }
    }

    /// The description of a kind, and the scratch for work on it.
    #[inline(always)]
    pub fn describe(
        &mut self,
        kind: Kind,
        numbering: Numbering,
        need: Need,
    ) -> Result<(Description<'_>, Arena<'_>), Error> {
        match kind.class() {
            Class::Fixed(fixed) => {
                let positions = self.fixed_positions.part_mut(0, kind.node_count());
                if self.fixed != Some(fixed) {
                    self.fixed = None;
                    numbering(kind, positions)?;
                    self.fixed = Some(fixed);
                }
                Ok((Description::of_fixed(fixed, positions), Arena::none()))
            }
            Class::Lagrange(lagrange) => self.describe_lagrange(kind, lagrange, numbering, need),
        }
    }

    #[inline(never)]
    fn describe_lagrange(
        &mut self,
        kind: Kind,
        lagrange: Lagrange,
        numbering: Numbering,
        need: Need,
    ) -> Result<(Description<'_>, Arena<'_>), Error> {
        if self.bytes < Arena::bytes(lagrange.workspace_doubles()) {
            return Err(Error::NoWorkspace);
        }
        let mut arena = self.arena.lend();
        let positions = arena.take(lagrange.lattice().len())?;
        if self.shape.as_ref().is_none_or(|shape| shape.lagrange != lagrange) {
            (self.shape, self.gains) = (None, None);
            numbering(kind, positions)?;
        }
        let shape = self.shape.get_or_insert_with(|| ShapeFunctions::new(lagrange));
        if need == Need::Nodes {
            // The matrices' place is set aside in any case, so that other work leaves them as they are.
            arena.take::<f64>(Bezier::doubles(lagrange))?;
            let basis = AnyBasis::Lagrange(Tables { shape, bezier: None });
            return Ok((Description { kind, positions, basis }, arena));
        }
        let mut bezier = Bezier::take(shape, self.gains.unwrap_or_default(), &mut arena)?;
        if self.gains.is_none() {
            bezier.fill();
            self.gains = Some(bezier.gains);
        }
        let tables = Tables { shape, bezier: Some(bezier) };
        Ok((Description { kind, positions, basis: AnyBasis::Lagrange(tables) }, arena))
    }
}
