//! One untangling of a model, held against what is always promised.

use crate::support::subject::{Model, Point, Subject, subjects};
use crate::support::{linear, pad};
use isopar::{Freedom, Kind, Layout, Measure, Mesh, Options, Outcome, Untangling, Verdict, Watch};

pub struct Run {
    pub found: Untangling,
    pub outcomes: Vec<Outcome>,
    pub motion: Vec<Point>,
}

/// Untangles with a workspace and a motion that hold rubbish.
pub fn run(layout: Layout, freedom: Option<&[Freedom]>, options: &Options, watch: Watch) -> Run {
    let mesh = Mesh::new(layout).unwrap();
    let mut workspace = vec![0xa5; mesh.untangling_workspace().unwrap()];
    let mut motion = vec![f64::NAN; layout.node_count * layout.dimension];
    let found = mesh.untangle_watched(freedom, options, watch, &mut workspace, &mut motion).unwrap();
    let outcomes = mesh.untangling_outcomes(&workspace).unwrap().collect();
    Run { found, outcomes, motion: motion.chunks(layout.dimension).map(pad).collect() }
}

pub fn within(max_evaluations: u64) -> Watch<'static> {
    let mut watch = Watch::default();
    watch.max_evaluations = Some(max_evaluations);
    watch
}

/// The shape of each element, or 0 if it is not valid.
pub fn shapes(model: &Model) -> Vec<f64> {
    let options = Options::default().with_tolerance(1e-3).unwrap();
    let mut shapes = vec![Ok(0.0); model.len()];
    model.mesh().measure_in(&mut model.workspace(), 0..model.len(), Measure::Shape, &options, &mut shapes).unwrap();
    shapes.into_iter().map(|shape| shape.unwrap()).collect()
}

impl Run {
    /// The model as moved. Its valid elements are those said to be, and none has lost too much of its shape.
    pub fn applied_to(&self, model: &Model) -> Model {
        let mut shifts = self.motion.iter();
        let moved = model.moved(|node| shifts.next().map(|shift| [0, 1, 2].map(|c| node[c] + shift[c])).unwrap());
        let [before, after] = [model, &moved].map(|model| model.verdicts(&Options::default()));
        for ((before, after), outcome) in before.into_iter().zip(after).zip(&self.outcomes) {
            assert_eq!(after == Verdict::Valid, *outcome == Outcome::Valid, "{:?}", model.subject);
            assert!(after == Verdict::Valid || before != Verdict::Valid, "{:?}", model.subject);
        }
        if model.subject.kind.order() <= 3 {
            for (before, after) in shapes(model).into_iter().zip(shapes(&moved)) {
                assert!(after >= 0.5 * before.min(0.2) - 1e-3, "{:?} {before} {after}", model.subject);
            }
        }
        moved
    }
}

pub fn mend(model: &Model, freedom: Option<&[Freedom]>) -> (Run, Model) {
    let run = run(model.layout(), freedom, &Options::default(), Watch::default());
    let moved = run.applied_to(model);
    (run, moved)
}

/// The subjects that are untangled, up to a number of nodes. Repairs of the largest take seconds an element.
pub fn solids_and_planes(most_nodes: usize) -> impl Iterator<Item = Subject> {
    subjects().filter(move |subject| !subject.is_shell() && subject.kind.node_count() <= most_nodes)
}

/// A block whose cells have sides of 1.
pub fn block(subject: Subject, side: usize) -> Model {
    subject.block(side, |node| node.map(|x| x / (2.0 * subject.size())))
}

pub fn of_kind(kind: Kind) -> Subject {
    Subject { kind, space: kind.dimension() }
}

pub fn node_at(model: &Model, point: Point) -> usize {
    let point = pad(&point[..model.subject.space]);
    model.nodes.iter().position(|&node| crate::support::distance(node, point) < 1e-9).unwrap()
}

/// Which nodes are corners of their elements.
pub fn corners(model: &Model) -> Vec<bool> {
    let mut is_corner = vec![false; model.nodes.len()];
    let count = linear(model.subject.kind).node_count();
    (0..model.len()).flat_map(|k| &model.numbers(k)[..count]).for_each(|&node| is_corner[node as usize] = true);
    is_corner
}
