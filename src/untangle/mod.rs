//! Moving nodes until every element is proved valid.
//!
//! The nodes of the bad elements are set loose, and the elements that share them form [`patches`]. [`mending`] takes
//! each patch on its own: [`descent`] minimises an energy that is a [`barrier`] against Bernstein coefficients of det J
//! that are not positive. The motion is kept only if the validity check accepts it. A patch that fails is grown and
//! tried again. The mesh's faces give the boundary and the regions that are numbered backwards, and [`impossible`]
//! finds the elements that no motion can mend.

mod barrier;
mod descent;
mod gradient;
mod impossible;
mod mending;
mod patches;
mod reader;
mod sets;
mod state;

use crate::math::vector;
use crate::math::{Arena, Lanes};
use crate::mesh::view::Mesh;
use crate::{Error, Options, Verdict};
use state::Untangler;
pub use state::{Freedom, Outcome};

/// What untangling did. An element is bad if it is neither valid nor skipped.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Untangling {
    /// How many elements were bad.
    pub bad_before: usize,
    /// How many still are. The next three are among them.
    pub bad_after: usize,
    /// How many are [`Outcome::Impossible`].
    pub impossible: usize,
    /// How many are [`Outcome::Backwards`].
    pub backwards: usize,
    /// How many are [`Outcome::BadInput`].
    pub bad_input: usize,
    /// How many nodes move.
    pub moved_nodes: usize,
    /// The length of the longest move.
    pub greatest_move: f64,
}

/// The workspace starts with this and the number of elements, and then has each element's outcome.
const MAGIC: u64 = u64::from_be_bytes(*b"isoparU1");
pub const HEADER_BYTES: usize = 16;
/// A face's entry keeps three bits beside its element's number.
const MOST_ELEMENTS: usize = 1 << 29;

fn outcome_of(byte: u8) -> Outcome {
    let all = [Outcome::Valid, Outcome::BadInput, Outcome::Skipped, Outcome::Impossible, Outcome::Backwards];
    all.into_iter().find(|&outcome| outcome as u8 == byte).unwrap_or(Outcome::Unmended)
}

impl Mesh<'_> {
    /// The bytes of workspace that untangling needs. It may have any alignment and contents. Most of it is touched
    /// only if most of the mesh is tangled.
    pub fn untangling_workspace(&self) -> Result<usize, Error> {
        let (nodes, elements) = (self.layout.node_count, self.layout.element_count);
        let doubles = Untangler::doubles(nodes as u64, elements as u64, self.workspace_size() as u64);
        let fits = elements < MOST_ELEMENTS && nodes < i32::MAX as usize;
        usize::try_from((HEADER_BYTES + elements) as u64 + 8 * (doubles + 1))
            .ok()
            .filter(|_| fits)
            .ok_or(Error::Overflow)
    }

    /// Finds a motion, as `[node][axis]`, after which as many elements as it can mend are proved valid. No element that
    /// was valid ends otherwise. The moved mesh is the sum of the two, rounded to f64.
    ///
    /// Without a `freedom` for each node, those of every face that has one element are fixed and the rest are free.
    pub fn untangle(
        &self,
        freedom: Option<&[Freedom]>,
        options: &Options,
        workspace: &mut [u8],
        motion: &mut [f64],
    ) -> Result<Untangling, Error> {
        if freedom.is_some_and(|freedom| freedom.len() < self.layout.node_count) {
            return Err(Error::BadArgument);
        }
        self.untangle_with(freedom.map(|freedom| freedom.iter().map(|&node| node as u8)), options, workspace, motion)
    }

    #[inline(always)]
    pub(crate) fn untangle_with(
        &self,
        freedom: Option<impl Iterator<Item = u8>>,
        options: &Options,
        workspace: &mut [u8],
        motion: &mut [f64],
    ) -> Result<Untangling, Error> {
        let elements = self.layout.element_count;
        let dimension = self.layout.dimension;
        let workspace = workspace.get_mut(..self.untangling_workspace()?).ok_or(Error::BufferTooSmall)?;
        let motion = motion.get_mut(..self.layout.node_count.saturating_mul(dimension)).ok_or(Error::BufferTooSmall)?;
        let (header, rest) = workspace.split_first_chunk_mut::<HEADER_BYTES>().ok_or(Error::BufferTooSmall)?;
        let (outcomes, rest) = rest.split_at_mut_checked(elements).ok_or(Error::BufferTooSmall)?;
        header.fill(0);
        motion.fill(0.0);
        let mut untangler = Untangler::new(self, options, outcomes, motion, Arena::in_bytes(rest))?;
        let bad_before = untangler.check()?;
        let is_given = freedom.map(|freedom| untangler.set_freedom(freedom)).transpose()?.is_some();
        if bad_before > 0 {
            untangler.run(is_given)?;
        }
        *header = bytemuck::cast([MAGIC, elements as u64]);
        Ok(summarise(bad_before, outcomes, motion, dimension))
    }

    /// What became of each element, from the workspace of the last [`untangle`](Self::untangle) of this mesh, or
    /// [`Error::NotBuilt`].
    pub fn untangling_outcomes<'w>(
        &self,
        workspace: &'w [u8],
    ) -> Result<impl Iterator<Item = Outcome> + use<'w>, Error> {
        let elements = self.layout.element_count;
        let (header, rest) = workspace.split_first_chunk::<HEADER_BYTES>().ok_or(Error::NotBuilt)?;
        let outcomes = rest
            .get(..elements)
            .filter(|_| *header == bytemuck::cast::<_, [u8; HEADER_BYTES]>([MAGIC, elements as u64]));
        Ok(outcomes.ok_or(Error::NotBuilt)?.iter().map(|&byte| outcome_of(byte)))
    }
}

#[inline(never)]
fn summarise(bad_before: usize, outcomes: &mut [u8], motion: &[f64], dimension: usize) -> Untangling {
    let mut found = Untangling { bad_before, ..Untangling::default() };
    for byte in outcomes.iter_mut().filter(|byte| **byte != Verdict::Valid as u8) {
        let outcome = outcome_of(*byte);
        *byte = outcome as u8;
        found.bad_after += usize::from(outcome != Outcome::Skipped);
        found.impossible += usize::from(outcome == Outcome::Impossible);
        found.backwards += usize::from(outcome == Outcome::Backwards);
        found.bad_input += usize::from(outcome == Outcome::BadInput);
    }
    for shift in motion.chunks_exact(dimension.max(1)).filter(|shift| bad_before > 0 && shift.iter().any(|&x| x != 0.0))
    {
        let shift = vector::padded(shift);
        let size = vector::norm_max(shift);
        found.moved_nodes += 1;
        found.greatest_move = found.greatest_move.greater(size * vector::norm(shift.map(|x| x / size)));
    }
    found
}
