//! How a mesh's elements are joined: the faults that no element shows by itself.
//!
//! | step | finds | by |
//! | --- | --- | --- |
//! | [`shared`] | duplicates, folds, crowded faces | [`matching`] node numbers |
//! | [`nearby`] | [`overlap`]s, and free faces that are [`touching`] | a locator's boxes |

mod answers;
mod matching;
mod member;
mod nearby;
mod overlap;
mod placed;
mod shared;
mod state;
mod touching;
mod walls;

pub use answers::{Across, Finding, Join, JoinCounts};
pub(crate) use matching::MOST_SIDES;

use crate::math::{Arena, Row, Slice};
use crate::mesh::copies;
use crate::mesh::faces::MOST_ELEMENTS;
use crate::{Error, Kind, Mesh, Options, Verdict};
use matching::{Side, for_each_alike, list_faces};
use member::MemberReader;
use state::{Joiner, TAKES_PART, VALID};

impl Kind {
    /// The corners of each face of a solid, anticlockwise as seen from inside, or of each edge of a plane element.
    pub fn sides(self) -> &'static [&'static [u8]] {
        self.domain().sides()
    }
}

impl Mesh<'_> {
    /// The bytes of workspace that [`find_joins`](Self::find_joins) and [`match_faces`](Self::match_faces) need: about 220
    /// an element. They cover every order.
    pub fn joins_workspace(&self) -> Result<usize, Error> {
        let (nodes, elements) = (self.layout.node_count as u64, self.layout.element_count as u64);
        if elements >= MOST_ELEMENTS as u64 || nodes >= u32::MAX.into() {
            return Err(Error::Overflow);
        }
        let scratch = Arena::doubles::<u8>(self.workspace_size()) as u64;
        let copied = if self.layout.connectivity.is_none() { nodes } else { 0 };
        let kept = copied.div_ceil(2) + 2 * (scratch + MemberReader::DOUBLES as u64) + 4 * elements + 3;
        let steps = [
            copied * copies::DOUBLES_A_NODE + scratch,
            elements * matching::DOUBLES_AN_ELEMENT as u64,
            nearby::doubles(self)?,
        ];
        let bytes = (kept + steps.into_iter().fold(0, u64::max) + 1) * size_of::<f64>() as u64;
        usize::try_from(bytes).map_err(|_| Error::Overflow)
    }

    /// Takes up a workspace, and finds the copies of each node if the mesh is stored element by element.
    #[inline(never)]
    fn begin_matching<'a>(&self, workspace: &'a mut [u8]) -> Result<(&'a [u32], Arena<'a>), Error> {
        let mut arena = Arena::in_bytes(workspace.get_mut(..self.joins_workspace()?).ok_or(Error::BufferTooSmall)?);
        let leaders = arena.take(if self.layout.connectivity.is_none() { self.layout.node_count } else { 0 })?;
        if !leaders.is_empty() {
            copies::find_leaders(self, leaders, &mut |_| true, arena.lend())?;
        }
        Ok((leaders, arena))
    }

    /// Gives `listener` each [`Finding`] with its witness, in an order that repeats. Finding no overlap is no proof that there
    /// is none.
    ///
    /// Collapsed bricks count as what they hold, and shells take part, whatever the layout says. Elements that are skipped
    /// or have bad input do not. Without a connectivity, nodes at one place are one node.
    ///
    /// ```
    /// use isopar::{Finding, Kind, Mesh, Options};
    ///
    /// // Both triangles lie above the edge from node 0 to node 1.
    /// let mesh = Mesh::uniform(Kind::Tri3, &[0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 1.0, 1.0], &[0, 1, 2, 0, 1, 3])?;
    /// let mut workspace = vec![0; mesh.joins_workspace()?];
    /// let counts = mesh.find_joins(&Options::default(), &mut workspace, &mut |join| assert_eq!(join.elements, [0, 1]))?;
    /// assert_eq!(counts.count(Finding::Fold), 1);
    /// # Ok::<(), isopar::Error>(())
    /// ```
    #[inline(never)]
    pub fn find_joins(
        &self,
        options: &Options,
        workspace: &mut [u8],
        listener: &mut dyn FnMut(Join),
    ) -> Result<JoinCounts, Error> {
        let mut mesh = *self;
        mesh.layout.reduce_collapsed = true;
        mesh.layout.check_shells = mesh.layout.dimension == 3;
        let (count, scratch) = (mesh.layout.element_count, mesh.workspace_size());
        let (leaders, mut arena) = mesh.begin_matching(workspace)?;
        let flags = arena.take::<u8>(count)?;
        mesh.check_in_runs(0..count, options, arena.lend().take(scratch)?, &mut |first, verdicts| {
            for (flags, verdict) in flags.part_mut(first, verdicts.len()).iter_mut().zip(verdicts) {
                *flags = match verdict {
                    Verdict::Skipped | Verdict::BadInput => 0,
                    Verdict::Valid => TAKES_PART | VALID,
                    _ => TAKES_PART,
                };
            }
        })?;
        let (free_sides, shared_faces, originals) = (arena.zeroed(count)?, arena.zeroed(count)?, arena.take(count)?);
        let counts = JoinCounts::default();
        let mut joiner = Joiner { mesh: &mesh, options, flags, free_sides, shared_faces, originals, counts, listener };
        joiner.run(leaders, scratch, arena)?;
        Ok(joiner.counts)
    }

    #[inline(never)]
    pub(crate) fn for_each_face(
        &self,
        workspace: &mut [u8],
        visit: &mut dyn FnMut(usize, Across),
    ) -> Result<(), Error> {
        let (leaders, mut arena) = self.begin_matching(workspace)?;
        let mut reader = MemberReader::new(self, leaders, self.workspace_size(), &mut arena)?;
        let records = list_faces(&mut reader, self.layout.element_count, &|_| true, &mut arena)?;
        for_each_alike(records, arena, &mut |alike| {
            for (place, own) in alike.iter().map(Side::of).enumerate() {
                let neighbour = |other: Side| Across::Neighbour {
                    element: other.element,
                    agrees: own.runs_forward != other.runs_forward,
                };
                let across = alike.get(usize::from(place == 0)).map(Side::of).map_or(Across::Free, neighbour);
                visit(MOST_SIDES * own.element + own.side, across);
            }
            Ok(())
        })
    }

    /// Writes what lies across each of the [sides](Kind::sides) of each element. Two sides are one face if they have the same
    /// nodes, as a hash of 64 bits tells.
    pub fn match_faces(&self, workspace: &mut [u8], across: &mut [[Across; 6]]) -> Result<(), Error> {
        let across = across.get_mut(..self.layout.element_count).ok_or(Error::BufferTooSmall)?;
        across.fill(Row::filled(Across::NoFace));
        self.for_each_face(workspace, &mut |place, found| across.as_flattened_mut().write(place, found))
    }
}

impl Joiner<'_> {
    /// The readers are kept off the stack while the mesh is checked.
    #[inline(never)]
    fn run(&mut self, leaders: &[u32], scratch: usize, mut arena: Arena) -> Result<(), Error> {
        let mut arena = arena.lend();
        let readers = &mut [
            MemberReader::new(self.mesh, leaders, scratch, &mut arena)?,
            MemberReader::new(self.mesh, leaders, scratch, &mut arena)?,
        ];
        self.find_duplicates(readers, arena.lend())?;
        self.find_shared_faces(readers, arena.lend())?;
        self.search_nearby(readers, arena)
    }
}
