//! The one list over which every guarantee is tested, and meshes of its members.

use super::grid::Grid;
use super::{Any, askew, each_simd, pad};
use isopar::{
    AnyElement, Error, Field, Found, Integers, Kind, Kinds, Layout, Location, Locator, Measure, Mesh, Options, Step,
    Verdict,
};

pub type Point = [f64; 3];

/// A kind, and how many coordinates its nodes have. A plane kind with three is a shell.
#[derive(Clone, Copy, Debug)]
pub struct Subject {
    pub kind: Kind,
    pub space: usize,
}

/// Every kind that has a number, and each plane kind again as a shell.
pub fn subjects() -> impl Iterator<Item = Subject> {
    let kinds = (0..=255).filter_map(|number| Kind::try_from(number).ok());
    kinds.flat_map(|kind| (kind.dimension()..=3).map(move |space| Subject { kind, space }))
}

/// The whole number that a value misses only by rounding, or the value itself.
fn snapped(x: f64) -> f64 {
    if (x - x.round()).abs() < 1e-9 { x.round() } else { x }
}

impl Subject {
    pub fn is_shell(self) -> bool {
        self.space > self.kind.dimension()
    }

    /// The factor that makes evenly spaced reference nodes whole numbers, so that an affine image of them is exact.
    pub fn size(self) -> f64 {
        self.kind.order() as f64
    }

    /// A plane element loses its z, and a shell is turned out of the plane.
    pub fn place(self, point: Point) -> Point {
        if self.is_shell() { askew(point) } else { pad(&point[..self.space]) }
    }

    /// The image of the reference element, enlarged by `size`.
    pub fn element(self, mut map: impl FnMut(Point) -> Point) -> Model {
        let nodes = Any::reference(self.kind).moved(|xi| self.place(map(xi.map(|x| snapped(self.size() * x))))).nodes;
        Model { subject: self, connectivity: (0..nodes.len() as i32).collect(), nodes }
    }

    /// The image of a conforming block of `side` cells a side, each twice `size` wide.
    pub fn block(self, side: usize, mut map: impl FnMut(Point) -> Point) -> Model {
        let width = 2.0 * self.size() * side as f64;
        let grid = Grid::new(self.kind, side, |node| node.map(|x| snapped(width * x)));
        let nodes = grid.nodes.iter().map(|&node| self.place(map(node))).collect();
        Model { subject: self, nodes, connectivity: grid.connectivity }
    }

    /// A gentle quadratic bend, which keeps an element or a block of two cells a side valid.
    pub fn bend(self, [x, y, z]: Point) -> Point {
        let rate = 0.02 / self.size();
        [x + rate * y * y, y + rate * x * (y + z), z + rate * x * (x - 2.0 * y)]
    }
}

/// A mesh of one subject. Where an element can also be asked on its own, its methods hold the two answers together.
#[derive(Clone)]
pub struct Model {
    pub subject: Subject,
    pub nodes: Vec<Point>,
    pub connectivity: Vec<i32>,
}

impl Model {
    pub fn len(&self) -> usize {
        self.connectivity.len() / self.subject.kind.node_count()
    }

    pub fn numbers(&self, element: usize) -> &[i32] {
        self.connectivity.chunks(self.subject.kind.node_count()).nth(element).unwrap()
    }

    pub fn moved(&self, to: impl FnMut(Point) -> Point) -> Self {
        Self { nodes: self.nodes.iter().copied().map(to).collect(), ..self.clone() }
    }

    /// The mesh of these elements alone, in this order.
    pub fn only(&self, elements: impl IntoIterator<Item = usize>) -> Self {
        Self { connectivity: elements.into_iter().flat_map(|k| self.numbers(k)).copied().collect(), ..self.clone() }
    }

    pub fn layout(&self) -> Layout<'_> {
        let coordinates = Field::interleaved(self.nodes.as_flattened(), 3);
        let mut layout = Layout::new(coordinates, self.nodes.len(), Kinds::Uniform(self.subject.kind), self.len());
        layout.connectivity = Some(Integers::I32(&self.connectivity));
        layout.dimension = self.subject.space;
        layout.check_shells = self.subject.is_shell();
        layout
    }

    pub fn mesh(&self) -> Mesh<'_> {
        Mesh::new(self.layout()).unwrap()
    }

    pub fn workspace(&self) -> Vec<u8> {
        vec![0xa5; self.subject.kind.workspace_size()]
    }

    /// Asks the only element on its own, unless it is a shell or there are more.
    pub fn alone<R>(&self, ask: impl FnOnce(AnyElement, &mut [u8]) -> R) -> Option<R> {
        let coordinates = Any { kind: self.subject.kind, nodes: self.nodes.clone() }.flat();
        (self.len() == 1
            && !self.subject.is_shell()
            && self.connectivity.iter().copied().eq(0..self.nodes.len() as i32))
        .then(|| ask(AnyElement::new(self.subject.kind, &coordinates).unwrap(), &mut self.workspace()))
    }

    pub fn verdicts(&self, options: &Options) -> Vec<Verdict> {
        let mut verdicts = vec![Verdict::Undecided; self.len()];
        self.mesh().check_in(&mut self.workspace(), 0..self.len(), options, Some(&mut verdicts)).unwrap();
        verdicts
    }

    pub fn verdict(&self, options: &Options) -> Verdict {
        let verdict = self.verdicts(options)[0];
        self.alone(|element, workspace| assert_eq!(element.check(options, workspace).unwrap().verdict, verdict));
        verdict
    }

    pub fn measure(&self, which: Measure, options: &Options) -> Result<f64, Error> {
        let mut value = [Ok(f64::NAN)];
        self.mesh().measure_in(&mut self.workspace(), 0..1, which, options, &mut value).unwrap();
        value[0]
    }

    pub fn step(&self, motion: &Self, options: &Options) -> Step<f64> {
        let motion = Field::interleaved(motion.nodes.as_flattened(), 3);
        let found = self.mesh().safe_step_in(&mut self.workspace(), 0..self.len(), &motion, options).unwrap();
        assert_eq!(found.not_valid, 0, "{:?}", self.subject);
        found.step
    }

    /// The image of a reference point, as a solver would sum it.
    pub fn map(&self, element: usize, xi: Point) -> Point {
        let mut point = [0.0; 3];
        self.mesh().interpolate(element, xi, self.nodes.as_flattened(), &mut point).unwrap();
        point
    }

    pub fn with_locator<R>(&self, ask: impl FnOnce(Locator, &mut [u8]) -> R) -> R {
        let mut tree = vec![0xa5; Locator::size(&self.mesh()).unwrap()];
        ask(Locator::build(&self.mesh(), &mut tree).unwrap(), &mut self.workspace())
    }

    /// Each point's element and reference point. It panics on any answer but those and "nowhere".
    pub fn locate(&self, points: &[Point], options: &Options) -> Vec<Option<(usize, Point)>> {
        let mut found = vec![Found::Undecided; points.len()];
        self.with_locator(|locator, workspace| locator.locate_many_in(workspace, points, options, &mut found).unwrap());
        let answer = |found: Found| match found {
            Found::In { element, xi, .. } => Some((element, xi)),
            other => {
                assert_eq!(other, Found::Nowhere, "{:?}", self.subject);
                None
            }
        };
        found.into_iter().map(answer).collect()
    }

    /// The elements that the locator picks, which every instruction set must agree on.
    pub fn holders(&self, points: &[Point], options: Options) -> Vec<Option<usize>> {
        let pick = |options| self.locate(points, &options).into_iter().map(|found| Some(found?.0)).collect::<Vec<_>>();
        let picks: Vec<_> = each_simd(options).map(pick).collect();
        assert!(picks.iter().all(|pick| *pick == picks[0]), "{:?}", self.subject);
        picks[0].clone()
    }

    /// The reference point of each point in the only element, or `None` if it is proved outside.
    pub fn invert(&self, points: &[Point], options: &Options) -> Vec<Option<Point>> {
        let found: Vec<_> = self.locate(points, options).into_iter().map(|found| Some(found?.1)).collect();
        self.alone(|element, workspace| {
            let flat = Any { kind: self.subject.kind, nodes: points.to_vec() }.flat();
            let mut compare = |index: usize, location: Location<f64, 3>| match location {
                Location::Inside(_) => assert!(found[index].is_some(), "{:?} {:?}", self.subject, points[index]),
                other => assert_eq!((other, found[index]), (Location::Outside, None), "{:?}", self.subject),
            };
            element.invert_each(&flat, options, workspace, &mut compare).unwrap();
            compare(0, element.invert(points[0], options, workspace).unwrap());
        });
        found
    }
}
