//! Running the filters of validity over a mesh, for the check and the safe step. Each runs on what those before it left
//! open, packed together so as to fill the lanes. `validity::filters` shows the whole way.

mod passes;
#[cfg(test)]
mod tests;
mod verdicts;

pub use verdicts::undecided;

use crate::element::with_kind;
use crate::element::workspace::Need;
use crate::math::{HAS_LANES, Slice};
use crate::mesh::groups::Starts;
use crate::mesh::reader::Reader;
use crate::{Kind, Mesh, Options, Verdict};
use passes::{MOST_PASSES, Motion, Pass, Question};

/// A filter that suits the mesh poorly only wastes time, so after a poor yield it sits out this many groups.
const RESTS: u8 = 15;
/// How many open elements are packed together.
const PACKED: usize = if HAS_LANES { 64 } else { 8 };

/// The filters of one call on a mesh.
pub struct Cascade<'a> {
    pub reader: Reader<'a>,
    pub options: &'a Options,
    /// How many more groups each pass will sit out. The last never does.
    rests: [u8; MOST_PASSES],
}

/// Runs a pass on the undecided elements alone.
#[inline(never)]
fn run_on_rest(pass: Pass, question: &Question, starts: Starts, verdicts: &mut [Verdict]) -> usize {
    let mut settled = 0;
    let mut open = undecided(verdicts).peekable();
    while open.peek().is_some() {
        let (mut rest, mut found) = ([0; PACKED], [Verdict::Undecided; PACKED]);
        let mut homes = [None; PACKED];
        let mut count = 0;
        for ((start, home), (slot, verdict)) in rest.iter_mut().zip(&mut homes).zip(&mut open) {
            (*start, *home, count) = (starts.get(slot), Some(verdict), count + 1);
        }
        settled += pass(question, Starts::Listed(rest.part(0, count)), found.part_mut(0, count));
        homes.iter().map_while(|&home| home).zip(found).for_each(|(home, verdict)| home.set(verdict));
    }
    settled
}

impl<'a> Cascade<'a> {
    pub fn new(mesh: &'a Mesh<'a>, options: &'a Options, workspace: &'a mut [u8]) -> Self {
        Self { reader: Reader::new(mesh, workspace), options, rests: [0; MOST_PASSES] }
    }

    /// Writes what the filters prove of some elements of one kind, and `Undecided` for the rest. Says whether there
    /// may be any of those.
    #[inline(never)]
    pub fn run<const MOVES: bool>(
        &mut self,
        kind: Kind,
        motion: Motion,
        starts: Starts,
        verdicts: &mut [Verdict],
    ) -> bool {
        verdicts.fill(Verdict::Undecided);
        let (mesh, options) = (self.reader.mesh, self.options);
        if mesh.layout.check_shells && kind.dimension() < mesh.layout.dimension {
            return true;
        }
        // Any error comes again when the elements are taken one by one.
        let Ok((description, arena)) = self.reader.describe(kind, Need::ControlPoints) else { return true };
        let question = &Question::new(mesh, &description, motion, options);
        let passes = with_kind!(kind, K => passes::of_fixed::<K, MOVES>(), _ => {
            passes::of_lagrange(question, &description, starts, verdicts, arena);
            return true;
        });
        let mut open = starts.len();
        for (k, (pass, rests)) in passes.iter().zip(&mut self.rests).enumerate() {
            let Some(pass) = pass.filter(|_| open > 0) else { continue };
            if *rests > 0 {
                *rests -= 1;
                continue;
            }
            let settled = match open == starts.len() {
                true => pass(question, starts, verdicts),
                false => run_on_rest(pass, question, starts, verdicts),
            };
            *rests = if 2 * settled < open && k + 1 < MOST_PASSES { RESTS } else { 0 };
            open -= settled;
        }
        open > 0
    }
}
