//! Moving nodes until every element is proved valid, and changing as little as that takes.
//!
//! The search is a heuristic, and nothing that it finds is kept until the proofs accept it. In the order of the work:
//!
//! | files | job |
//! | --- | --- |
//! | [`surfaces`] | which nodes lie on the boundary or between regions |
//! | [`backwards`], [`by_design`], [`impossible`], [`targets`] | which bad elements to leave alone |
//! | [`growth`], [`patch`] | which nodes to set loose, and the patches of elements that share them |
//! | [`strays`], [`outline`], [`aims`] | where a patch starts, and what is asked of each element |
//! | [`energy`], [`repair`], [`descent`], [`sliding`] | the function that is minimised, and how |
//! | [`soundness`], [`review`], [`mending`] | what the proofs say of the result, and whether to keep it or go on |

mod aims;
mod answers;
mod backwards;
mod by_design;
mod descent;
mod energy;
mod gradient;
mod growth;
mod impossible;
mod mending;
mod nodes;
mod outline;
mod patch;
mod reader;
mod repair;
mod review;
mod sliding;
mod soundness;
mod state;
mod strays;
mod surfaces;
mod targets;
mod watch;

pub use answers::{Freedom, Outcome, Untangling};
pub use watch::{Progress, Watch};

use crate::math::{Arena, Lanes, Slice, vector};
use crate::mesh::copies;
use crate::mesh::faces::MOST_ELEMENTS;
use crate::{Error, Kinds, Mesh, Options, Verdict};
use nodes::{NO_SLOT, Nodes, freedom_of};
use reader::PosedReader;
use state::{TARGET, Untangler, VALID, is_valid};
use watch::{Halt, Meter};

/// The workspace starts with this and the number of elements, and then has each element's outcome.
const MAGIC: u64 = u64::from_be_bytes(*b"isoparU1");
pub const HEADER_BYTES: usize = 16;

/// Gives each node's freedom by its number.
pub type Freedoms<'a> = &'a mut dyn Iterator<Item = u8>;

/// The caller's arrays for one call, and what the first check found.
struct Start<'a> {
    states: &'a mut [u8],
    motion: &'a mut [f64],
    arena: Arena<'a>,
    bad: usize,
    has_mirrored: bool,
}

impl Untangler<'_> {
    fn run(&mut self, has_freedom: bool, has_mirrored: bool, mut arena: Arena) -> Result<(), Halt> {
        if self.nodes.flags.contains(&(Freedom::Sliding as u8)) {
            self.bind_to_surfaces(if has_freedom { Freedom::Sliding } else { Freedom::Fixed }, arena.lend())?;
        }
        self.nodes.slots.fill(NO_SLOT);
        self.bind_to_elements();
        let members = arena.take(self.states.len())?;
        if has_mirrored {
            self.set_aside_backwards(members, arena.lend())?;
        }
        self.set_aside_the_unmendable()?;
        self.mend_all(members, arena)
    }
}

/// Gives the leader of some copies the strictest freedom among them.
fn share_freedom(flags: &mut [u8], leaders: &[u32]) {
    let strictness = |flags: &u8| {
        [Freedom::Free, Freedom::Reluctant, Freedom::Sliding, Freedom::Fixed]
            .iter()
            .position(|&each| each == freedom_of(*flags))
    };
    for (node, &leader) in leaders.iter().enumerate() {
        let own = flags.read(node);
        flags.update(leader as usize, |led| core::cmp::max_by_key(led, own, strictness));
    }
}

impl Mesh<'_> {
    /// The bytes of workspace that untangling needs. It may have any alignment and contents. Most of it is touched
    /// only if most of the mesh is tangled.
    pub fn untangling_workspace(&self) -> Result<usize, Error> {
        let (nodes, elements) = (self.layout.node_count as u64, self.layout.element_count as u64);
        (elements < MOST_ELEMENTS as u64 && nodes < i32::MAX as u64).then_some(()).ok_or(Error::Overflow)?;
        let listed = match self.layout.kinds {
            Kinds::Uniform(kind) => elements * kind.node_count() as u64,
            Kinds::Each(_) => {
                self.elements().filter_map(|k| self.entry(k).ok()).map(|entry| entry.kind.node_count() as u64).sum()
            }
        };
        let lagrange = self.workspace_size().div_ceil(8) as u64;
        // Flags, slots, leaders and tried positions; surfaces and members; and room for each array's last part of a double.
        let throughout =
            (33 * nodes + 9 * elements) / 8 + 32 + PosedReader::doubles(self.workspace_size()) as u64 + lagrange;
        let in_a_patch = nodes * (patch::DOUBLES_A_MEMBER + mending::DOUBLES_A_NODE + repair::DOUBLES_A_NODE)
            + elements * (mending::DOUBLES_AN_ELEMENT + aims::DOUBLES_AN_ELEMENT)
            + listed;
        let in_turn =
            [in_a_patch, elements * backwards::DOUBLES_AN_ELEMENT as u64, nodes * copies::DOUBLES_A_NODE + lagrange];
        let doubles = throughout + in_turn.into_iter().fold(0, u64::max);
        usize::try_from(HEADER_BYTES as u64 + elements + 8 * doubles).map_err(|_| Error::Overflow)
    }

    /// Finds a motion, as `[node][axis]`, after which as many elements as it can mend are proved valid. No element that
    /// was valid ends otherwise. The proof holds for the sum in f64, and for that sum rounded to the coordinates' type.
    ///
    /// Without a `freedom` for each node, those on the boundary or between two regions are fixed and the rest are free.
    pub fn untangle(
        &self,
        freedom: Option<&[Freedom]>,
        options: &Options,
        workspace: &mut [u8],
        motion: &mut [f64],
    ) -> Result<Untangling, Error> {
        self.untangle_watched(freedom, options, Watch::default(), workspace, motion)
    }

    /// [`untangle`](Self::untangle), with a limit on the work or a listener to its progress.
    pub fn untangle_watched(
        &self,
        freedom: Option<&[Freedom]>,
        options: &Options,
        mut watch: Watch,
        workspace: &mut [u8],
        motion: &mut [f64],
    ) -> Result<Untangling, Error> {
        if freedom.is_some_and(|freedom| freedom.len() < self.layout.node_count) {
            return Err(Error::BadArgument);
        }
        let mut numbers = freedom.map(|freedom| freedom.iter().map(|&node| node as u8));
        self.untangle_with(numbers.as_mut().map(|numbers| numbers as Freedoms), options, &mut watch, workspace, motion)
    }

    /// The check and the mending each take most of the stack, so neither is called from within the other.
    #[inline(always)]
    pub(crate) fn untangle_with(
        &self,
        freedom: Option<Freedoms>,
        options: &Options,
        watch: &mut Watch,
        workspace: &mut [u8],
        motion: &mut [f64],
    ) -> Result<Untangling, Error> {
        let elements = self.layout.element_count;
        let workspace = workspace.get_mut(..self.untangling_workspace()?).ok_or(Error::BufferTooSmall)?;
        let motion = motion
            .get_mut(..self.layout.node_count.saturating_mul(self.layout.dimension))
            .ok_or(Error::BufferTooSmall)?;
        let (header, rest) = workspace.split_first_chunk_mut::<HEADER_BYTES>().ok_or(Error::BufferTooSmall)?;
        let (states, rest) = rest.split_at_mut_checked(elements).ok_or(Error::BufferTooSmall)?;
        header.fill(0);
        motion.fill(0.0);
        let summary = self.check_in_runs(self.elements(), options, rest, &mut |place, run| {
            for (state, &verdict) in states.part_mut(place, run.len()).iter_mut().zip(run) {
                let is_kept = matches!(verdict, Verdict::Valid | Verdict::BadInput | Verdict::Skipped);
                *state = if is_kept { verdict as u8 } else { TARGET };
            }
        })?;
        let start = Start {
            bad: elements - (summary.count(Verdict::Valid) + summary.count(Verdict::Skipped)) as usize,
            has_mirrored: summary.count(Verdict::Mirrored) > 0,
            states,
            motion,
            arena: Arena::in_bytes(rest),
        };
        let found = self.mend(start, freedom, options, watch)?;
        *header = bytemuck::cast([MAGIC, elements as u64]);
        Ok(found)
    }

    #[inline(never)]
    fn mend(
        &self,
        start: Start,
        freedom: Option<Freedoms>,
        options: &Options,
        watch: &mut Watch,
    ) -> Result<Untangling, Error> {
        let Start { states, motion, mut arena, bad, has_mirrored } = start;
        let mut arena = arena.lend();
        let (nodes, elements) = (self.layout.node_count, self.layout.element_count);
        let flags = arena.take::<u8>(nodes)?;
        let has_freedom = freedom.is_some();
        match freedom {
            Some(freedom) => flags.iter_mut().zip(freedom).for_each(|(flags, given)| *flags = given),
            // Those on a surface will be fixed.
            None => flags.fill(Freedom::Sliding as u8),
        }
        if flags.iter().fold(0, |all, given| all | given) > 3 {
            return Err(Error::BadArgument);
        }
        let mut found = Untangling { bad_before: bad, ..Untangling::default() };
        let mut meter = Meter::new(watch, bad);
        let leaders = arena.take(if self.layout.connectivity.is_none() && bad > 0 { nodes } else { 0 })?;
        let mut outcome = meter.spend(1);
        if outcome.is_ok() && !leaders.is_empty() {
            let goes_on = &mut |work: usize| {
                outcome = meter.spend(work);
                outcome.is_ok()
            };
            copies::find_leaders(self, leaders, goes_on, arena.lend())?;
        }
        if outcome.is_ok() && bad > 0 {
            share_freedom(flags, leaders);
            let mut untangler = Untangler {
                options,
                reader: PosedReader::new(self, &mut arena)?,
                nodes: Nodes {
                    mesh: self,
                    flags,
                    slots: arena.take(nodes)?,
                    leaders,
                    motion,
                    tried: arena.take(nodes)?,
                },
                meter,
                states,
                surfaces: arena.take(elements)?,
                freedoms: &[],
            };
            outcome = untangler.run(has_freedom, has_mirrored, arena);
            found.evaluations = untangler.meter.progress.evaluations;
            for (node, &leader) in leaders.iter().enumerate() {
                untangler.nodes.set_shift(node, untangler.nodes.shift(leader as usize));
            }
        }
        match outcome {
            Err(Halt::Failed(error)) => return Err(error),
            outcome => found.stopped = outcome.is_err(),
        }
        summarise(&mut found, states, motion, self.layout.dimension);
        Ok(found)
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
        Ok(outcomes.ok_or(Error::NotBuilt)?.iter().map(|&byte| Outcome::of(byte)))
    }
}

/// Turns the states into outcomes, and counts those and the moves.
#[inline(never)]
fn summarise(found: &mut Untangling, states: &mut [u8], motion: &[f64], dimension: usize) {
    for state in states.iter_mut().filter(|state| **state != VALID) {
        let outcome = if is_valid(*state) { Outcome::Valid } else { Outcome::of(*state) };
        *state = outcome as u8;
        found.bad_after += usize::from(!matches!(outcome, Outcome::Valid | Outcome::Skipped));
        found.impossible += usize::from(outcome == Outcome::Impossible);
        found.backwards += usize::from(outcome == Outcome::Backwards);
        found.bad_input += usize::from(outcome == Outcome::BadInput);
        found.degenerate += usize::from(outcome == Outcome::Degenerate);
    }
    let shifts = motion.chunks_exact(dimension.max(1)).take_while(|_| found.bad_before > 0);
    let lengths =
        shifts.filter(|shift| shift.iter().any(|&x| x != 0.0)).map(|shift| vector::length(vector::padded(shift)));
    (found.moved_nodes, found.greatest_move) =
        lengths.fold((0, 0.0), |(count, most), length| (count + 1, length.greater(most)));
}
