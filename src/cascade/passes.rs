//! A pass of one filter over a group of elements: load a batch, judge it, and write its verdicts.

use super::schedule::{STAGES, Stage, mark};
use crate::element::lagrange::bezier::Bezier;
use crate::element::workspace::Description;
use crate::element::{FixedKind, Points};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Batch, HAS_LANES, Loadable, MAX_WIDTH, Row, SimdKernel, Slice};
use crate::mesh::loading::{Listing, Loader};
use crate::validity::filters::coefficients::Coefficients;
use crate::validity::filters::dominance::{self, Dominance};
use crate::validity::filters::lagrange::{Edges, LagrangeFilter};
use crate::validity::filters::rounded::Rounded;
use crate::validity::filters::{Filter, Proved};
use crate::{Field, Mesh, Options, Verdict};
use core::marker::PhantomData;

/// With more nodes than this, most passes take four lanes at most: eight would pass the limit on the stack.
const MOST_NODES_FOR_EIGHT_LANES: usize = 10;

/// A motion, and how much of it counts. With one, an element is valid only if it stays so all the way.
pub type Motion<'a> = Option<(&'a Field<'a>, f64)>;

/// What is asked of every element of a group.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub loader: Loader<'a>,
    pub motion: Motion<'a>,
    pub options: &'a Options,
}

/// Its output is how many elements it settled. It leaves the others' verdicts `Undecided`.
struct Pass<'a, K, const STAGE: u8, const MOVES: bool> {
    question: &'a Question<'a>,
    starts: &'a [usize],
    verdicts: &'a mut [Verdict],
    kind: PhantomData<K>,
}

impl<K: FixedKind, const STAGE: u8, const MOVES: bool> Pass<'_, K, STAGE, MOVES> {
    #[inline(always)]
    fn with<V: Loadable, F: Filter<K, V>>(&mut self) -> usize {
        let Question { loader, motion, options } = self.question;
        let mut filter = F::new();
        let mut listing = Listing::<K>::filled([0; 2 * MAX_WIDTH]);
        let mut nodes = Points::<K, V>::filled(vector::zero());
        // A collapsed brick is never valid as a brick, but it may be as what it holds.
        let only_valid = loader.mesh.may_reduce(K::FIXED);
        let mut settled = 0;
        for (starts, verdicts) in self.starts.chunks(V::WIDTH).zip(self.verdicts.chunks_mut(V::WIDTH)) {
            let rows = if const { MOVES && (STAGE != DOMINANCE || V::IS_SCALAR) } {
                loader.rows_of::<K, V, false>(starts, &mut listing)
            } else {
                loader.rows_of::<K, V, true>(starts, &mut listing)
            };
            let usable = rows.load_nodes(K::DIMENSION, nodes.as_mut());
            let proved = if const { MOVES } {
                let Some((motion, horizon)) = *motion else { break };
                Proved::valid(filter.stays_valid(
                    &mut nodes,
                    #[inline(always)]
                    |moves| _ = rows.load(Some(motion), moves.as_mut()),
                    horizon,
                    options.zero_band,
                ))
            } else {
                filter.judge(&nodes, options)
            };
            settled += mark::<V>(verdicts, if only_valid { Proved::valid(proved.valid) } else { proved }.only(usable));
        }
        settled
    }
}

const DOMINANCE: u8 = Stage::Dominance as u8;
const ROUNDED: u8 = Stage::Rounded as u8;
const COEFFICIENTS: u8 = Stage::Coefficients as u8;

impl<K: FixedKind, const STAGE: u8, const MOVES: bool> SimdKernel for Pass<'_, K, STAGE, MOVES> {
    type Output = usize;
    const FITS_EIGHT_LANES: bool = match (STAGE, MOVES) {
        (DOMINANCE, false) => K::NODES <= 2 * MOST_NODES_FOR_EIGHT_LANES,
        (COEFFICIENTS, true) => false,
        _ => K::NODES <= MOST_NODES_FOR_EIGHT_LANES,
    };

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> usize {
        // One lane of f32 is no faster than one of f64.
        if const { STAGE == DOMINANCE && !V::IS_SCALAR && K::NODES <= MOST_NODES_FOR_EIGHT_LANES } {
            self.with::<V::Singles, Dominance<K, _>>()
        } else if const { STAGE == DOMINANCE && (!V::IS_SCALAR || K::IS_HEX8) } {
            self.with::<V, Dominance<K, _>>()
        } else if const { STAGE == ROUNDED && !V::IS_SCALAR } {
            self.with::<V::Singles, Rounded>()
        } else if const { STAGE == COEFFICIENTS && (!V::IS_SCALAR || K::NODES <= 4 || K::IS_HEX8 && !MOVES) } {
            self.with::<V, Coefficients<K, V>>()
        } else {
            // One lane would gain too little on the search to be worth its code.
            0
        }
    }
}

/// Whether each stage serves a kind in this mesh.
pub fn suited<K: FixedKind>(mesh: &Mesh) -> [bool; STAGES.len()] {
    // In f32, a shell's nodes could round to one z and pass for a plane element.
    [dominance::suits::<K>() && K::DIMENSION == mesh.layout.dimension, K::IS_HEX8 && HAS_LANES, true]
}

pub fn of_fixed<K: FixedKind, const MOVES: bool>(
    question: &Question,
    stage: Stage,
    starts: &[usize],
    verdicts: &mut [Verdict],
) -> usize {
    let simd = question.options.simd;
    if const { dominance::suits::<K>() } && stage == Stage::Dominance {
        simd.run(Pass::<K, DOMINANCE, MOVES> { question, starts, verdicts, kind: PhantomData })
    } else if const { K::IS_HEX8 && HAS_LANES } && stage == Stage::Rounded {
        simd.run(Pass::<K, ROUNDED, MOVES> { question, starts, verdicts, kind: PhantomData })
    } else {
        simd.run(Pass::<K, COEFFICIENTS, MOVES> { question, starts, verdicts, kind: PhantomData })
    }
}

struct LagrangePass<'a> {
    question: &'a Question<'a>,
    bezier: &'a Bezier<'a>,
    starts: &'a [usize],
    verdicts: &'a mut [Verdict],
    listing: &'a mut [u32],
    scratch: &'a mut [f64],
}

impl LagrangePass<'_> {
    #[inline(always)]
    fn with<V: Batch, const DIMENSION: usize>(&mut self) {
        let Question { loader, motion, options } = *self.question;
        let len = loader.positions.len();
        let edges = Edges::of(self.bezier.lagrange);
        let vectors: &mut [Vector<V>] = V::in_scalars(self.scratch).as_chunks_mut().0;
        let Some((nodes, spare)) = vectors.part_mut(0, 2 * len).split_at_mut_checked(len) else { return };
        for (starts, verdicts) in self.starts.chunks(V::WIDTH).zip(self.verdicts.chunks_mut(V::WIDTH)) {
            let rows = loader.rows::<V>(starts, self.listing);
            let usable = rows.load_nodes(DIMENSION, nodes);
            let mut filter = LagrangeFilter::<V, DIMENSION>::new(self.bezier, &edges, nodes);
            let mut motion = motion;
            // Twice if there is a motion, but with one copy of the code.
            for _ in 0..core::hint::black_box(2) {
                filter.add(nodes, spare);
                let Some((motion, horizon)) = motion.take() else { break };
                rows.load(None, nodes);
                rows.load(Some(motion), spare);
                filter.advance(nodes, spare, horizon);
            }
            mark::<V>(verdicts, Proved::valid(filter.valid(options.zero_band) & usable));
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

/// The one filter of the Lagrange kinds.
#[inline(never)]
pub fn of_lagrange(
    question: &Question,
    description: &Description,
    starts: &[usize],
    verdicts: &mut [Verdict],
    mut arena: Arena,
) {
    if let (Some(bezier), Ok(listing)) =
        (description.basis().bezier(), arena.take(MAX_WIDTH * description.positions.len()))
    {
        question.options.simd.run(LagrangePass { question, bezier, starts, verdicts, listing, scratch: arena.0 });
    }
}
