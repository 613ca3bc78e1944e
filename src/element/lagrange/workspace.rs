//! The caller's workspace. Its start holds the tables of the last Lagrange kind met, for the length of one call.

use super::Lagrange;
use super::basis::Basis;
use super::bezier::{Bezier, Gains};
use crate::element::Class;
use crate::math::vector::Vector;
use crate::math::{Arena, MAX_WIDTH};
use crate::{Error, Kind};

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

/// Writes where the caller lists each site of a kind.
pub type Numbering<'a> = &'a dyn Fn(Lagrange, &mut [u16]) -> Result<(), Error>;

pub struct Workspace<'a> {
    bytes: usize,
    arena: Arena<'a>,
    basis: Option<Basis>,
    gains: Option<Gains>,
}

/// What serves every element of one kind.
pub struct Tables<'a> {
    pub basis: &'a Basis,
    /// Where the caller lists each site.
    pub positions: &'a [u16],
    /// Filled only on request, since that takes longer than locating a point.
    pub bezier: Bezier<'a>,
}

/// One element, with its nodes in the order of the lattice.
pub struct Curved<'a> {
    pub tables: Tables<'a>,
    pub nodes: &'a mut [Vector<f64>],
    pub arena: Arena<'a>,
}

impl<'a> Workspace<'a> {
    #[inline]
    pub fn new(bytes: &'a mut [u8]) -> Self {
        Self { bytes: bytes.len(), arena: Arena::in_bytes(bytes), basis: None, gains: None }
    }

    /// Every use within one call must have the same numbering.
    #[inline(never)]
    pub fn tables(
        &mut self,
        lagrange: Lagrange,
        numbering: Numbering,
        with_bezier: bool,
    ) -> Result<(Tables<'_>, Arena<'_>), Error> {
        if self.bytes < Arena::bytes(lagrange.workspace_doubles()) {
            return Err(Error::NoWorkspace);
        }
        let mut arena = self.arena.lend();
        let positions = arena.take(lagrange.lattice().len())?;
        if self.basis.as_ref().is_none_or(|basis| basis.lagrange != lagrange) {
            (self.basis, self.gains) = (None, None);
            numbering(lagrange, positions)?;
        }
        let basis = self.basis.get_or_insert_with(|| Basis::new(lagrange));
        let mut bezier = Bezier::take(lagrange, self.gains.unwrap_or_default(), &mut arena)?;
        if with_bezier && self.gains.is_none() {
            bezier.fill(basis);
            self.gains = Some(bezier.gains);
        }
        Ok((Tables { basis, positions, bezier }, arena))
    }
}
