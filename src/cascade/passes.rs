//! A pass of one filter over a group of elements: load a batch, judge it, and write its verdicts.

use super::verdicts::mark;
use crate::element::lagrange::bezier::Bezier;
use crate::element::workspace::Description;
use crate::element::{FixedKind, Points};
use crate::math::lanes::indices::{Indices, Listing, StackListing, listing_len};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Batch, HAS_LANES, Loadable, MAX_WIDTH, Row, SimdKernel, Slice};
use crate::mesh::groups::Starts;
use crate::mesh::loading::{Loader, Part};
use crate::validity::filters::coefficients::Coefficients;
use crate::validity::filters::dominance::{self, Dominance};
use crate::validity::filters::lagrange::{Edges, LagrangeFilter};
use crate::validity::filters::{Filter, Proved};
use crate::{Field, Mesh, Options, Verdict};
use core::marker::PhantomData;

/// With more nodes than this, the coefficients take four lanes of f64 at most: eight would pass the limit on the stack.
const MOST_NODES_FOR_EIGHT_LANES: usize = 10;
/// A kind's passes in turn.
pub const PASS_NAMES: [&str; 4] = ["rough dominance", "rough coefficients", "dominance", "coefficients"];
pub const MOST_PASSES: usize = PASS_NAMES.len();

/// A motion, and how much of it counts. With one, an element is valid only if it stays so all the way.
pub type Motion<'a> = Option<(&'a Field<'a>, f64)>;

/// What is asked of every element of a group.
pub struct Question<'a> {
    pub loader: Loader<'a>,
    /// How much of the motion counts, if there is one.
    pub horizon: Option<f64>,
    pub options: &'a Options,
    /// Whether no other verdict may be given.
    pub only_valid: bool,
}

impl<'a> Question<'a> {
    pub fn new(mesh: &'a Mesh<'a>, description: &Description<'a>, motion: Motion<'a>, options: &'a Options) -> Self {
        Self {
            loader: Loader::new(mesh, description.positions, motion.map(|(field, _)| field)),
            horizon: motion.map(|(_, horizon)| horizon),
            options,
            // A collapsed brick is never valid as a brick, but it may be as what it holds.
            only_valid: description.kind.fixed().is_ok_and(|kind| mesh.may_reduce(kind)),
        }
    }
}

/// Runs a filter on the elements at some starts, whose verdicts are `Undecided`, and says how many it settled.
pub type Pass = fn(&Question, Starts, &mut [Verdict]) -> usize;

/// A pass of the filter of dominance or else of coefficients, in lanes of f32 or else of f64.
struct Kernel<'a, 'q, K, const DOMINANCE: bool, const ROUGH: bool, const MOVES: bool> {
    question: &'a Question<'q>,
    starts: Starts<'a>,
    verdicts: &'a mut [Verdict],
    kind: PhantomData<K>,
}

impl<K: FixedKind, const DOMINANCE: bool, const ROUGH: bool, const MOVES: bool>
    Kernel<'_, '_, K, DOMINANCE, ROUGH, MOVES>
{
    fn pass(question: &Question, starts: Starts, verdicts: &mut [Verdict]) -> usize {
        question.options.simd.run(Kernel::<K, DOMINANCE, ROUGH, MOVES> {
            question,
            starts,
            verdicts,
            kind: PhantomData,
        })
    }

    #[inline(always)]
    fn with<V: Loadable, F: Filter<K, V>, const LISTED: usize>(&mut self) -> usize {
        let Question { ref loader, horizon, options, only_valid } = *self.question;
        // A copy cannot change, so what follows from it is worked out once.
        let options = &{ *options };
        let mut filter = F::new();
        let mut points = Points::<K, V>::filled(vector::zero());
        let mut listing = StackListing::<LISTED>::new();
        let (mut first, mut settled) = (0, 0);
        while let Some(verdicts @ [_, ..]) = self.verdicts.get_mut(first..) {
            let batches = &loader.list::<V>(&self.starts, first, &mut listing.0);
            first += batches.count().max(1);
            for (batch, verdicts) in (0..batches.count() / V::WIDTH).zip(verdicts.chunks_mut(V::WIDTH)) {
                if !batches.load(Part::Nodes, batch, points.as_mut()) {
                    continue;
                }
                let usable = loader.flat_lanes(K::DIMENSION, points.as_ref());
                let proved = if const { MOVES } {
                    Proved::valid(filter.stays_valid(
                        &mut points,
                        #[inline(always)]
                        |out| _ = batches.load(Part::Motion, batch, out.as_mut()),
                        horizon.unwrap_or(1.0),
                        options,
                    ))
                } else {
                    filter.judge(&mut points, options)
                };
                settled +=
                    mark::<V>(verdicts, if only_valid { Proved::valid(proved.valid) } else { proved }.only(usable));
            }
        }
        settled
    }
}

impl<K: FixedKind, const DOMINANCE: bool, const ROUGH: bool, const MOVES: bool> SimdKernel
    for Kernel<'_, '_, K, DOMINANCE, ROUGH, MOVES>
{
    type Output = usize;
    const FITS_EIGHT_LANES: bool = match ROUGH {
        true => !MOVES || K::NODES < 27,
        false => !DOMINANCE && !MOVES && K::NODES <= MOST_NODES_FOR_EIGHT_LANES,
    };

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> usize {
        // Each lists as many numbers at once as the stack has room for.
        // One lane gains too little on the search to be worth its code, but for the smallest kinds and hex8.
        if const { DOMINANCE && !ROUGH && V::IS_SCALAR == K::IS_HEX8 } {
            self.with::<V, Dominance<K, _>, 512>()
        } else if const { !V::IS_SCALAR && DOMINANCE && ROUGH } {
            self.with::<V::Singles, Dominance<K, _>, 1024>()
        } else if const { !V::IS_SCALAR && ROUGH && MOVES } {
            self.with::<V::Singles, Coefficients<K, _>, 1024>()
        } else if const { !V::IS_SCALAR && ROUGH } {
            self.with::<V::Singles, Coefficients<K, _>, 3072>()
        } else if const { !DOMINANCE && !ROUGH && !V::IS_SCALAR && K::NODES > MOST_NODES_FOR_EIGHT_LANES } {
            self.with::<V, Coefficients<K, _>, 256>()
        } else if const { !DOMINANCE && !ROUGH && (!V::IS_SCALAR || K::NODES <= 4 || K::IS_HEX8 && !MOVES) } {
            self.with::<V, Coefficients<K, _>, 768>()
        } else {
            0
        }
    }
}

/// Those of [`PASS_NAMES`] that a kind has. A plane kind has no rough one, in which a shell's nodes could round to one z.
pub fn of_fixed<K: FixedKind, const MOVES: bool>() -> &'static [Option<Pass>; MOST_PASSES] {
    &const {
        let is_small = K::DIMENSION == 3 && K::NODES <= MOST_NODES_FOR_EIGHT_LANES;
        let suits = dominance::suits::<K>();
        let passes: [(bool, Pass); MOST_PASSES] = [
            (HAS_LANES && suits && (MOVES || !is_small), Kernel::<K, true, true, MOVES>::pass),
            (HAS_LANES && is_small && (K::IS_HEX8 || !MOVES), Kernel::<K, false, true, MOVES>::pass),
            (suits && (K::IS_HEX8 || !is_small), Kernel::<K, true, false, MOVES>::pass),
            (true, Kernel::<K, false, false, MOVES>::pass),
        ];
        let mut kept = [None; MOST_PASSES];
        crate::math::count!(k in 0, MOST_PASSES => if passes[k].0 { kept[k] = Some(passes[k].1) });
        kept
    }
}

struct LagrangePass<'a> {
    question: &'a Question<'a>,
    bezier: &'a Bezier<'a>,
    starts: Starts<'a>,
    verdicts: &'a mut [Verdict],
    listing: &'a mut Listing,
    scratch: &'a mut [f64],
}

impl LagrangePass<'_> {
    #[inline(always)]
    fn with<V: Batch, const DIMENSION: usize>(&mut self) {
        let Question { loader, horizon, options, .. } = self.question;
        let len = self.bezier.lagrange.lattice().len();
        let edges = Edges::of(self.bezier.lagrange);
        let vectors: &mut [Vector<V>] = V::in_scalars(self.scratch).as_chunks_mut().0;
        let Some((nodes, spare)) = vectors.part_mut(0, 2 * len).split_at_mut_checked(len) else { return };
        let mut first = 0;
        while let Some(verdicts @ [_, ..]) = self.verdicts.get_mut(first..) {
            let batches = &loader.list::<V>(&self.starts, first, self.listing);
            first += batches.count().max(1);
            for (batch, verdicts) in (0..batches.count() / V::WIDTH).zip(verdicts.chunks_mut(V::WIDTH)) {
                if !batches.load(Part::Nodes, batch, nodes) {
                    continue;
                }
                let usable = loader.flat_lanes(DIMENSION, nodes);
                let mut filter = LagrangeFilter::<V, DIMENSION>::new(self.bezier, &edges, nodes);
                let mut horizon = *horizon;
                // Twice if there is a motion, but with one copy of the code.
                for _ in 0..core::hint::black_box(2) {
                    filter.add(nodes, spare);
                    let Some(horizon) = horizon.take() else { break };
                    batches.load(Part::Nodes, batch, nodes);
                    batches.load(Part::Motion, batch, spare);
                    filter.advance(nodes, spare, horizon);
                }
                mark::<V>(verdicts, Proved::valid(filter.valid(options.zero_band) & usable));
            }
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
    starts: Starts,
    verdicts: &mut [Verdict],
    mut arena: Arena,
) {
    let Some(listing) = Indices::room(&mut arena, 4 * listing_len(description.positions.len(), MAX_WIDTH)) else {
        return;
    };
    if let Some(bezier) = description.basis().bezier() {
        question.options.simd.run(LagrangePass { question, bezier, starts, verdicts, listing, scratch: arena.0 });
    }
}
