//! The sieves that round the nodes of hex8 to f32.

use super::arrays::Field;
use super::cascade::mark;
use super::rounded::{Rows, Strip};
use super::view::Mesh;
use crate::element::Blueprint;
use crate::math::triples::Triples;
use crate::math::{Batch, Singles, Task};
use crate::validity::coarse;
use crate::validity::filter::Sifted;
use crate::{Options, Verdict};
use core::marker::PhantomData;

/// The first sieve of a cascade that is worth running: without lanes, these two are not.
pub const FIRST_SIEVE: usize = if cfg!(x86_lanes) { 0 } else { 2 };

/// How many positions ahead the connectivity is prefetched.
pub const LOOKAHEAD: usize = 1024;

/// Runs sieve 0, the test that needs no coefficients, or sieve 1, the coefficients, and says how many elements it left
/// undecided. If it `MOVES`, an element is valid only if it stays so along the motion, up to the horizon.
pub fn sieve<K: Blueprint, const MOVES: bool>(
    number: usize,
    mesh: &Mesh,
    motion: Option<(&Field, f64)>,
    options: &Options,
    starts: &[usize],
    verdicts: &mut [Verdict],
) -> usize {
    let (zero_band, kind) = (options.zero_band, PhantomData);
    if number == 0 {
        options.simd.run(CoarseSieve::<K, true, MOVES> { mesh, starts, verdicts, zero_band, motion, kind })
    } else {
        options.simd.run(CoarseSieve::<K, false, MOVES> { mesh, starts, verdicts, zero_band, motion, kind })
    }
}

struct CoarseSieve<'a, K, const PLAIN: bool, const MOVES: bool> {
    mesh: &'a Mesh<'a>,
    starts: &'a [usize],
    verdicts: &'a mut [Verdict],
    zero_band: f64,
    motion: Option<(&'a Field<'a>, f64)>,
    kind: PhantomData<K>,
}

struct Fields<'a> {
    coordinates: Triples<'a>,
    displacement: Option<(Triples<'a>, f64)>,
    motion: Option<(Triples<'a>, f64)>,
}

impl<K: Blueprint, const PLAIN: bool, const MOVES: bool> CoarseSieve<'_, K, PLAIN, MOVES> {
    /// Returns `None` if some node cannot be loaded directly.
    #[inline(always)]
    fn judge<V: Singles>(fields: &Fields, rows: Rows, zero_band: f64) -> Option<Sifted> {
        let nodes = match fields.displacement {
            None => rows.load::<K, V>(fields.coordinates)?,
            Some((shifts, factor)) => rows.load_displaced::<K, V>(fields.coordinates, shifts, factor)?,
        };
        let valid = if const { MOVES } {
            let (motion, horizon) = fields.motion?;
            coarse::stays_valid::<K, V, PLAIN>(&nodes, &rows.load::<K, V>(motion)?, horizon, zero_band)
        } else if const { PLAIN } {
            coarse::plainly_valid::<K, V>(&nodes, zero_band)
        } else {
            return Some(coarse::sift::<K, V>(&nodes, zero_band));
        };
        Some(Sifted { valid, ..Sifted::default() })
    }

    #[inline(always)]
    fn judge_all<V: Singles>(&mut self) -> usize {
        let (mesh, layout, starts, zero_band) = (self.mesh, &self.mesh.layout, self.starts, self.zero_band);
        let fields = Fields {
            coordinates: layout.coordinates.triples(layout),
            displacement: layout.displacement.as_ref().map(|(field, factor)| (field.triples(layout), *factor)),
            motion: self.motion.map(|(field, horizon)| (field.triples(layout), horizon)),
        };
        let mut room = [0; 8 * 16];
        let (len, mut strip, mut open) = (8 * V::WIDTH, None, 0);
        self.verdicts.fill(Verdict::Valid);
        for (batch, verdicts) in self.verdicts.chunks_mut(V::WIDTH).enumerate() {
            let starts = starts.get(batch * V::WIDTH..).unwrap_or_default();
            if let (Some(connectivity), Some(start)) = (layout.connectivity, starts.first()) {
                connectivity.prefetch(start.wrapping_add(LOOKAHEAD), len);
            }
            let numbers = &mut room[..len];
            mesh.read_rows(&starts[..starts.len().min(V::WIDTH)], 8, numbers);
            if batch == 0 {
                strip = Strip::of(numbers);
            }
            let sifted = Self::judge::<V>(&fields, Rows::new::<V>(numbers, strip), zero_band);
            open += mark::<V>(verdicts, sifted.unwrap_or_default());
        }
        open
    }
}

impl<K: Blueprint, const PLAIN: bool, const MOVES: bool> Task for CoarseSieve<'_, K, PLAIN, MOVES> {
    type Output = usize;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> usize {
        if const { V::IS_SCALAR } {
            // One lane of f32 is no faster than one of f64.
            self.verdicts.fill(Verdict::Undecided);
            self.verdicts.len()
        } else {
            self.judge_all::<V::Singles>()
        }
    }
}
