//! A pass of one filter over a group of elements: load a batch, judge it, and write its verdicts.

use crate::cascade::schedule::{Cascade, mark};
use crate::element::lagrange::Lagrange;
use crate::element::lagrange::bezier::Bezier;
use crate::element::lagrange::workspace::Workspace;
use crate::element::{Fixed, FixedKind, MAX_NODES, Points, with_kind};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Batch, HAS_LANES, Loadable, MAX_WIDTH, Row, SimdKernel, Slice};
use crate::mesh::arrays::Field;
use crate::mesh::loading::Rows;
use crate::mesh::view::Mesh;
use crate::validity::filters::coefficients::Coefficients;
use crate::validity::filters::dominance::{self, Dominance};
use crate::validity::filters::lagrange::LagrangeFilter;
use crate::validity::filters::rounded::Rounded;
use crate::validity::filters::{Filter, Proved};
use crate::{Error, Kind, Options, Verdict};
use core::marker::PhantomData;

/// With more nodes than this, most passes take four lanes at most: eight would pass the limit on the stack.
const MOST_NODES_FOR_EIGHT_LANES: usize = 10;
/// Arena for the node numbers of a batch, in the widest lanes of f32.
pub type Listing<K> = <K as FixedKind>::Nodal<[u32; 2 * MAX_WIDTH]>;

/// A motion, and how much of it counts. With one, an element is valid only if it stays so all the way.
pub type Motion<'a> = Option<(&'a Field<'a>, f64)>;

/// What every pass over a group has.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub mesh: &'a Mesh<'a>,
    pub positions: &'a [u16],
    pub motion: Motion<'a>,
    pub options: &'a Options,
}

impl<'a> Job<'a> {
    /// The batch at the start of `starts`.
    #[inline(always)]
    pub fn rows<'r>(&self, starts: &'r [usize], width: usize, len: usize, arena: &'r mut [u32]) -> Rows<'r>
    where
        'a: 'r,
    {
        Rows { mesh: self.mesh, starts, positions: self.positions, indices: self.mesh.list(starts, width, len, arena) }
    }
}

/// Its output is how many elements it left undecided.
struct Pass<'a, K, const FILTER: usize, const MOVES: bool> {
    job: &'a Job<'a>,
    starts: &'a [usize],
    verdicts: &'a mut [Verdict],
    kind: PhantomData<K>,
}

impl<K: FixedKind, const FILTER: usize, const MOVES: bool> Pass<'_, K, FILTER, MOVES> {
    #[inline(always)]
    fn with<V: Loadable, F: Filter<K, V>>(&mut self) -> usize {
        let (job, mut filter, mut listing, mut open) =
            (self.job, F::new(), Listing::<K>::filled([0; 2 * MAX_WIDTH]), 0);
        let (mut nodes, mut moves) = (Points::<K, V>::filled(vector::zero()), Points::<K, V>::filled(vector::zero()));
        // A collapsed brick is never valid as a brick, but it may be as what it holds.
        let only_valid = job.mesh.may_reduce(K::FIXED);
        self.verdicts.fill(Verdict::Valid);
        for (starts, verdicts) in self.starts.chunks(V::WIDTH).zip(self.verdicts.chunks_mut(V::WIDTH)) {
            let rows = job.rows(starts, V::WIDTH, K::NODES, listing.as_mut().as_flattened_mut());
            let usable = rows.load_nodes(K::DIMENSION, nodes.as_mut());
            let proved = if const { MOVES } {
                let Some((motion, horizon)) = job.motion else { break };
                rows.load(Some(motion), moves.as_mut());
                Proved::valid(filter.stays_valid(&nodes, &moves, horizon, job.options.zero_band))
            } else {
                filter.judge(&nodes, job.options)
            };
            open += mark::<V>(verdicts, if only_valid { Proved::valid(proved.valid) } else { proved }.only(usable));
        }
        open
    }
}

impl<K: FixedKind, const FILTER: usize, const MOVES: bool> SimdKernel for Pass<'_, K, FILTER, MOVES> {
    type Output = usize;
    const FITS_EIGHT_LANES: bool = match (FILTER, MOVES) {
        (0, false) => K::NODES <= 2 * MOST_NODES_FOR_EIGHT_LANES,
        (2, true) => false,
        _ => K::NODES <= MOST_NODES_FOR_EIGHT_LANES,
    };

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> usize {
        // One lane of f32 is no faster than one of f64.
        if const { FILTER == 0 && !V::IS_SCALAR && K::NODES <= MOST_NODES_FOR_EIGHT_LANES } {
            self.with::<V::Singles, Dominance>()
        } else if const { FILTER == 0 && (!V::IS_SCALAR || K::IS_HEX8) } {
            self.with::<V, Dominance>()
        } else if const { FILTER == 1 && !V::IS_SCALAR } {
            self.with::<V::Singles, Rounded>()
        } else if const { FILTER == 2 && (!V::IS_SCALAR || K::NODES <= 4 || K::IS_HEX8 && !MOVES) } {
            self.with::<V, Coefficients<K, V>>()
        } else {
            // One lane would gain too little on the search to be worth its code.
            self.verdicts.fill(Verdict::Undecided);
            self.verdicts.len()
        }
    }
}

fn run_pass<K: FixedKind, const MOVES: bool>(
    job: &Job,
    filter: usize,
    starts: &[usize],
    verdicts: &mut [Verdict],
) -> usize {
    let (simd, kind) = (job.options.simd, PhantomData);
    if const { dominance::suits::<K>() } && filter == 0 {
        simd.run(Pass::<K, 0, MOVES> { job, starts, verdicts, kind })
    } else if const { K::IS_HEX8 && HAS_LANES } && filter == 1 {
        simd.run(Pass::<K, 1, MOVES> { job, starts, verdicts, kind })
    } else {
        simd.run(Pass::<K, 2, MOVES> { job, starts, verdicts, kind })
    }
}

struct LagrangePass<'a> {
    job: Job<'a>,
    bezier: &'a Bezier<'a>,
    starts: &'a [usize],
    verdicts: &'a mut [Verdict],
    listing: &'a mut [u32],
    arena: &'a mut [f64],
}

impl LagrangePass<'_> {
    #[inline(always)]
    fn with<V: Batch, const DIMENSION: usize>(&mut self) {
        let (job, len) = (self.job, self.job.positions.len());
        let vectors: &mut [Vector<V>] = V::in_scalars(self.arena).as_chunks_mut().0;
        let Some((nodes, spare)) = vectors.part_mut(0, 2 * len).split_at_mut_checked(len) else { return };
        self.verdicts.fill(Verdict::Valid);
        for (starts, verdicts) in self.starts.chunks(V::WIDTH).zip(self.verdicts.chunks_mut(V::WIDTH)) {
            let rows = job.rows(starts, V::WIDTH, len, self.listing);
            let usable = rows.load_nodes(DIMENSION, nodes);
            let mut filter = LagrangeFilter::<V, DIMENSION>::new(self.bezier, nodes);
            let mut motion = job.motion;
            // Twice if there is a motion, but with one copy of the code.
            for _ in 0..core::hint::black_box(2) {
                filter.add(nodes, spare);
                let Some((motion, horizon)) = motion.take() else { break };
                rows.load(None, nodes);
                rows.load(Some(motion), spare);
                filter.advance(nodes, spare, horizon);
            }
            mark::<V>(verdicts, Proved::valid(filter.valid(job.options.zero_band) & usable));
        }
    }
}

impl SimdKernel for LagrangePass<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Batch>(&mut self) {
        if self.bezier.lagrange.domain.dimension() == 3 { self.with::<V, 3>() } else { self.with::<V, 2>() }
    }
}

impl Mesh<'_> {
    /// Lends the job for a fixed kind.
    #[inline(always)]
    pub(crate) fn with_job<R>(
        &self,
        kind: Fixed,
        motion: Motion,
        options: &Options,
        work: impl FnOnce(&Job) -> R,
    ) -> R {
        let (mut positions, mut own) = ([0; MAX_NODES], [0; MAX_NODES]);
        let listed = self.positions(kind, &mut own);
        positions.iter_mut().zip(listed).for_each(|(wide, &position)| *wide = position.into());
        work(&Job { mesh: self, positions: positions.part(0, listed.len()), motion, options })
    }
}

/// The filters of one call on a mesh.
pub struct Filters<'a> {
    pub mesh: &'a Mesh<'a>,
    pub options: &'a Options,
    pub workspace: Workspace<'a>,
    cascade: Cascade,
}

impl<'a> Filters<'a> {
    pub fn new(mesh: &'a Mesh<'a>, options: &'a Options, workspace: &'a mut [u8]) -> Self {
        Self { mesh, options, workspace: Workspace::new(workspace), cascade: Cascade::default() }
    }

    #[inline(never)]
    fn run_lagrange(
        &mut self,
        lagrange: Lagrange,
        motion: Motion,
        starts: &[usize],
        verdicts: &mut [Verdict],
    ) -> Result<(), Error> {
        let (mesh, options) = (self.mesh, self.options);
        let numbering = |lagrange: Lagrange, positions: &mut [u16]| mesh.write_positions(lagrange, positions);
        let (tables, mut arena) = self.workspace.tables(lagrange, &numbering, true)?;
        let (job, listing) = (
            Job { mesh, positions: tables.positions, motion, options },
            arena.take(MAX_WIDTH * tables.positions.len())?,
        );
        let Arena(arena) = arena;
        options.simd.run(LagrangePass { job, bezier: &tables.bezier, starts, verdicts, listing, arena });
        Ok(())
    }

    /// Writes what the filters prove of some elements of one kind, and `Undecided` for the rest. Says whether there
    /// may be any of those.
    #[inline(never)]
    pub fn run<const MOVES: bool>(
        &mut self,
        kind: Kind,
        motion: Motion,
        starts: &[usize],
        verdicts: &mut [Verdict],
    ) -> bool {
        verdicts.fill(Verdict::Undecided);
        if self.mesh.layout.check_shells && kind.dimension() < self.mesh.layout.dimension {
            return true;
        }
        let (suit, pass): (_, fn(&Job, _, &_, &mut _) -> _) = with_kind!(kind, K => {
            // In f32, a shell's nodes could round to one z and pass for a plane element.
            let is_own_space = K::DIMENSION == self.mesh.layout.dimension;
            ([dominance::suits::<K>() && is_own_space, K::IS_HEX8 && HAS_LANES, true], run_pass::<K, MOVES>)
        }, lagrange => {
            // Any error comes again when the elements are taken one by one.
            let _ = self.run_lagrange(lagrange, motion, starts, verdicts);
            return true;
        });
        kind.fixed().is_ok_and(|kind| {
            self.mesh.with_job(kind, motion, self.options, |job| {
                self.cascade
                    .run(suit, starts, verdicts, &|filter, starts, verdicts| pass(job, filter, starts, verdicts))
            })
        })
    }
}
