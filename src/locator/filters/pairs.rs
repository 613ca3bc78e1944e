//! Glances at many pairs of a point and a candidate, a pair in each lane, in a plane mesh or one of hex8. A point comes out
//! as it would if its candidates were tried in turn.

use crate::element::workspace::Need;
use crate::element::{Domain, Fixed};
use crate::inverse::filters::hex8::{self, Endings};
use crate::inverse::filters::plane::Newton;
use crate::inverse::location::margin;
use crate::locator::found::{CLEARANCE, Found};
use crate::locator::group::{GROUP, Pair};
use crate::math::lanes::indices::{LONG, SHORT, StackListing};
use crate::math::vector::{self, Vector};
use crate::math::{Batch, HAS_LANES, MAX_WIDTH, Row, SimdKernel, Slice};
use crate::mesh::groups::Starts;
use crate::mesh::loading::{Loader, Part};
use crate::mesh::reader::Reader;
use crate::{Kind, Mesh, Options, Simd};

/// So many pairs are sorted by kind at a time.
const AT_ONCE: usize = 64;
const MOST_NODES: usize = 9;
/// A target that has no lanes makes no glances here, and keeps no stack for them.
const PLACES: usize = if HAS_LANES { GROUP } else { 1 };

#[derive(Clone, Copy)]
pub enum Glance {
    WellInside(Found),
    /// It is near a face, or was not found.
    NeedsSearch,
    /// The lanes could not tell.
    Declined,
}

/// For each point, the first of its pairs that had something to say, by its index, and what that was.
pub struct Glances([(usize, Glance); PLACES]);

impl Glances {
    pub fn of(&self, place: usize) -> &Glance {
        &self.0[place % PLACES].1
    }

    #[inline(always)]
    fn note(&mut self, index: usize, pair: Pair, glance: Glance) {
        let earliest = self.0.at_mut(pair.place as usize);
        if index < earliest.0 {
            *earliest = (index, glance);
        }
    }
}

/// Pairs of one kind.
struct Pass<'a> {
    loader: Loader<'a>,
    kind: Fixed,
    starts: &'a [usize],
    /// Each one's index among all the pairs.
    indices: &'a [usize],
    pairs: &'a [Pair],
    points: &'a [Vector<f64>],
    margin: f64,
    glances: &'a mut Glances,
}

#[inline(always)]
fn lanes_of<V: Batch>(indices: &[usize]) -> u32 {
    V::ALL >> V::WIDTH.saturating_sub(indices.len())
}

impl Pass<'_> {
    #[inline(always)]
    fn points_of<V: Batch>(&self, indices: &[usize]) -> Vector<V> {
        let mut points = [[0.0; MAX_WIDTH]; 3];
        for (lane, &index) in (0..V::WIDTH).zip(indices) {
            [*points[0].at_mut(lane), *points[1].at_mut(lane), *points[2].at_mut(lane)] =
                self.points.read(self.pairs.read(index).place as usize);
        }
        each!(c => V::load(&points[c]))
    }

    /// Notes some lanes, of which those that have not `converged` were declined.
    #[inline(always)]
    fn note<V: Batch>(&mut self, domain: Domain, indices: &[usize], lanes: u32, converged: u32, xi: Vector<V>) {
        let excess = domain.excess(xi);
        let well_inside = converged & excess.below(V::splat(-CLEARANCE));
        let xi = each!(axis => xi[axis].store());
        let mut lanes = lanes & !(converged & V::splat(self.margin).below(excess));
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize % MAX_WIDTH;
            let (index, xi) = (indices.read(lane), each!(axis => xi[axis][lane]));
            let pair = self.pairs.read(index);
            let glance = match () {
                _ if well_inside >> lane & 1 == 1 => Glance::WellInside(Found::In { element: pair.index as usize, xi }),
                _ if converged >> lane & 1 == 1 => Glance::NeedsSearch,
                _ => Glance::Declined,
            };
            self.glances.note(index, pair, glance);
            lanes &= lanes - 1;
        }
    }

    /// So many batches iterate together.
    #[inline(always)]
    fn in_turns_of<V: Batch, const BATCHES: usize>(&mut self) -> Option<()> {
        let mut listing = StackListing::<{ AT_ONCE * LONG }>::new();
        let mut nodes = [vector::zero::<V>(); MOST_NODES];
        let nodes = nodes.get_mut(..self.kind.kind().node_count())?;
        let loader = self.loader;
        let batches = &loader.list::<V>(&Starts::Listed(self.starts), 0, &mut listing.0);
        (batches.count() >= self.starts.len()).then_some(())?;
        let mut room = [Newton::<V>::idle(); BATCHES];
        for (turn, indices) in self.indices.chunks(BATCHES * V::WIDTH).enumerate() {
            let newtons = room.part_mut(0, indices.len().div_ceil(V::WIDTH));
            for (k, (newton, indices)) in newtons.iter_mut().zip(indices.chunks(V::WIDTH)).enumerate() {
                let is_loaded = batches.load(Part::Nodes, turn * BATCHES + k, nodes);
                let [x, y, _] = self.points_of(indices);
                newton.start(self.kind, if is_loaded { nodes } else { &[] }, [x, y], lanes_of::<V>(indices));
            }
            Newton::finish(self.kind, newtons);
            for (newton, indices) in newtons.iter().zip(indices.chunks(V::WIDTH)) {
                let (lanes, [xi, eta]) = (lanes_of::<V>(indices) & !newton.unlikely, newton.xi);
                self.note(self.kind.kind().domain(), indices, lanes, newton.converged, [xi, eta, V::splat(0.0)]);
            }
        }
        Some(())
    }
}

struct InPlane<'a>(Pass<'a>);

impl SimdKernel for InPlane<'_> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> Option<()> {
        // One lane would do no better than the candidates in turn.
        (const { !V::IS_SCALAR }).then_some(())?;
        if const { V::WIDTH <= 4 } { self.0.in_turns_of::<V, 4>() } else { self.0.in_turns_of::<V, 2>() }
    }
}

struct InHex8<'a>(Pass<'a>);

impl SimdKernel for InHex8<'_> {
    type Output = Option<()>;
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> Option<()> {
        // In other lanes one point goes another way, and so rounds otherwise.
        (const { V::WIDTH == 4 }).then_some(())?;
        let (pass, mut listing) = (&mut self.0, StackListing::<{ AT_ONCE * SHORT }>::new());
        let (loader, mut nodes) = (pass.loader, [vector::zero::<V>(); 8]);
        let batches = &loader.list::<V>(&Starts::Listed(pass.starts), 0, &mut listing.0);
        (batches.count() >= pass.starts.len()).then_some(())?;
        for (batch, indices) in pass.indices.chunks(V::WIDTH).enumerate() {
            let lanes = lanes_of::<V>(indices);
            let wanted = if batches.load(Part::Nodes, batch, &mut nodes) { lanes } else { 0 };
            let Endings { xi, converged, unlikely } = hex8::glance_in_lanes(&nodes, pass.points_of(indices), wanted);
            pass.note(Domain::Cube, indices, lanes & !unlikely, converged, xi);
        }
        Some(())
    }
}

fn takes(mesh: &Mesh, kind: Kind) -> bool {
    kind.fixed().is_ok_and(|kind| !mesh.may_reduce(kind))
}

/// Whether all of a point's candidates go this way. Those in hex8 would give the same answers, but are tried in turn.
pub fn suit_candidates(mesh: &Mesh) -> bool {
    HAS_LANES && mesh.layout.dimension == 2 && mesh.uniform_kind().is_none_or(|kind| takes(mesh, kind))
}

/// Whether guesses go this way. They are quicker in turn if the lanes would only decline them.
pub fn suit_guesses(mesh: &Mesh, simd: Simd) -> bool {
    let is_hex8 = |kind: Kind| (kind.dimension(), kind.node_count()) == (3, 8) && takes(mesh, kind);
    let runs = |lanes: Simd| HAS_LANES && simd != Simd::Portable && lanes.is_available();
    match suit_candidates(mesh) {
        true => runs(Simd::Avx2) || runs(Simd::Neon),
        false => runs(Simd::Avx2) && mesh.uniform_kind().is_some_and(is_hex8),
    }
}

/// The mesh is one that [suits](suit_guesses) it.
#[inline(never)]
pub fn glance(reader: &mut Reader, points: &[Vector<f64>], pairs: &[Pair], options: &Options) -> Option<Glances> {
    let mesh = reader.mesh;
    let mut glances = Glances([(usize::MAX, Glance::NeedsSearch); PLACES]);
    let (mut starts, mut indices) = ([0; AT_ONCE], [0; AT_ONCE]);
    for (first, run) in (0..).step_by(AT_ONCE).zip(pairs.chunks(AT_ONCE)) {
        let mut left = u64::MAX >> (AT_ONCE - run.len()).min(63);
        // Each pass takes the kind of the first pair that is left.
        while let Some(pair) = run.get(left.trailing_zeros() as usize) {
            let kind =
                mesh.quick_entry(pair.index as usize).map(|entry| entry.kind).filter(|&kind| takes(mesh, kind))?;
            let mut count = 0;
            for (k, pair) in run.iter().enumerate() {
                if let Some(entry) = mesh.quick_entry(pair.index as usize).filter(|entry| entry.kind == kind) {
                    (*starts.at_mut(count), *indices.at_mut(count)) = (entry.start, first + k);
                    (count, left) = (count + 1, left & !(1 << k));
                }
            }
            let pass = Pass {
                loader: Loader::scattered(mesh, reader.describe(kind, Need::Nodes).ok()?.0.positions),
                kind: kind.fixed().ok()?,
                starts: starts.part(0, count),
                indices: indices.part(0, count),
                pairs,
                points,
                margin: margin(options.inside_tolerance),
                glances: &mut glances,
            };
            match mesh.layout.dimension {
                2 => options.simd.run(InPlane(pass))?,
                _ => options.simd.run(InHex8(pass))?,
            }
        }
    }
    Some(glances)
}
