//! Running the filters of validity over a mesh, for the check and the safe step. `validity::filters` shows the whole way.

mod passes;
mod schedule;

pub use schedule::undecided;

use crate::element::with_kind;
use crate::element::workspace::Need;
use crate::mesh::loading::Loader;
use crate::mesh::reader::Reader;
use crate::{Kind, Mesh, Options, Verdict};
use passes::{Motion, Question};
use schedule::Schedule;

/// The filters of one call on a mesh.
pub struct Cascade<'a> {
    pub reader: Reader<'a>,
    pub options: &'a Options,
    schedule: Schedule,
}

impl<'a> Cascade<'a> {
    pub fn new(mesh: &'a Mesh<'a>, options: &'a Options, workspace: &'a mut [u8]) -> Self {
        Self { reader: Reader::new(mesh, workspace), options, schedule: Schedule::default() }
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
        let mesh = self.reader.mesh;
        if mesh.layout.check_shells && kind.dimension() < mesh.layout.dimension {
            return true;
        }
        // Any error comes again when the elements are taken one by one.
        let Ok((description, arena)) = self.reader.describe(kind, Need::ControlPoints) else { return true };
        let question =
            Question { loader: Loader { mesh, positions: description.positions }, motion, options: self.options };
        let (suited, pass): (_, fn(&Question, _, &_, &mut _) -> _) = with_kind!(kind,
        K => (passes::suited::<K>(mesh), passes::of_fixed::<K, MOVES>),
        _ => {
            passes::of_lagrange(&question, &description, starts, verdicts, arena);
            return true;
        });
        self.schedule.run(suited, starts, verdicts, &|stage, starts, verdicts| pass(&question, stage, starts, verdicts))
    }
}
