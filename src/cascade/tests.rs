//! Each filter on its own, held against exact arithmetic on elements that are driven onto the edge of its margin.

use super::passes::{MOST_PASSES, PASS_NAMES};
use super::{Cascade, Starts};
use crate::element::with_kind;
use crate::support::exact::{Form, q};
use crate::support::lagrange::{HighOrder, families};
use crate::support::layouts::for_each_layout;
use crate::support::subject::{Model, Point, Subject};
use crate::support::{Any, Random, askew, each_simd, trials};
use crate::validity::filters::{MARGIN_SHARE, one_hex8};
use crate::{AnyElement, Field, Kind, Mesh, Options, Verdict};

/// One filter on one instruction set.
#[derive(Clone, Copy, Debug)]
struct Probe {
    kind: Kind,
    /// The filter of a single hex8 comes after the cascade's.
    pass: usize,
    moves: bool,
    options: Options,
}

/// An element, and its motion.
type Case = [Any; 2];

fn model_of<'a>(elements: impl Iterator<Item = &'a Any>, kind: Kind) -> Model {
    let nodes: Vec<Point> = elements.flat_map(|element| element.nodes.clone()).collect();
    Model { subject: Subject { kind, space: kind.dimension() }, connectivity: (0..nodes.len() as i32).collect(), nodes }
}

impl Probe {
    fn name(self) -> String {
        let filter = if self.kind.order() > 2 { "dominance" } else { PASS_NAMES.get(self.pass).unwrap_or(&"one hex8") };
        format!("{filter} for {:?}{}", self.kind, if self.moves { " in motion" } else { "" })
    }

    fn on_mesh(self, mesh: &Mesh, motion: &Model) -> Vec<Verdict> {
        let mut verdicts = vec![Verdict::Undecided; mesh.elements().len()];
        let mut workspace = motion.workspace();
        let mut cascade = Cascade::new(mesh, &self.options, &mut workspace);
        cascade.rests = std::array::from_fn(|pass| u8::from(pass != self.pass));
        let starts: Vec<usize> = mesh.elements().map(|element| mesh.entry(element).unwrap().start).collect();
        let field = Field::interleaved(motion.nodes.as_flattened(), 3);
        match self.moves {
            true => cascade.run::<true>(self.kind, Some((&field, 1.0)), Starts::Listed(&starts), &mut verdicts),
            false => cascade.run::<false>(self.kind, None, Starts::Listed(&starts), &mut verdicts),
        };
        verdicts
    }

    fn judge(self, cases: &[Case]) -> Vec<Verdict> {
        if self.pass == MOST_PASSES {
            let filter = |flat: &[f64]| {
                with_kind!(self.kind, K => one_hex8::filter::<K, f64>(flat, &self.options), _ => None)
                    .map_or(Verdict::Undecided, |found| found.verdict)
            };
            return cases.iter().map(|[element, _]| filter(&element.flat())).collect();
        }
        let [nodes, motion] = [0, 1].map(|part| model_of(cases.iter().map(|case| &case[part]), self.kind));
        self.on_mesh(&nodes.mesh(), &motion)
    }

    /// Bisects each path from each end at which the filter speaks, and returns the last case at which it does.
    fn edges(self, paths: &[Path]) -> Vec<(Case, Verdict)> {
        let mut ranges: Vec<_> = paths.iter().flat_map(|path| [(path, 0.0, 1.0), (path, 1.0, 0.0)]).collect();
        let verdicts = self.judge(&ranges.iter().map(|(path, t, _)| path.at(*t, self.moves)).collect::<Vec<_>>());
        for _ in 0..54 {
            let middles: Vec<_> = ranges.iter().map(|(path, a, b)| path.at((a + b) / 2.0, self.moves)).collect();
            for (((_, near, far), found), wanted) in ranges.iter_mut().zip(self.judge(&middles)).zip(&verdicts) {
                *if found == *wanted { near } else { far } = (*near + *far) / 2.0;
            }
        }
        let cases = ranges.iter().map(|(path, near, _)| path.at(*near, self.moves));
        cases.zip(verdicts).filter(|(_, verdict)| *verdict != Verdict::Undecided).collect()
    }

    fn is_true(self, [element, motion]: &Case, verdict: Verdict) -> bool {
        // Exact arithmetic is quicker near 1.
        let half = 0.5f64.powi((element.largest_coordinate().log2() / 2.0) as i32);
        let [element, motion] = [element, motion].map(|any| any.moved(|node| node.map(|x| x * half * half)));
        let form = match families(3).find(|family| family.kind() == self.kind) {
            Some(family) => HighOrder { family, nodes: added(&element, &motion).flat() }.exact(),
            None if self.moves => Form::sweep(&element, &motion, 1.0),
            None => Form::of(&element),
        };
        match verdict {
            Verdict::Valid => form.exceeds(&q(0.0)),
            Verdict::Mirrored => form.negated().exceeds(&q(0.0)),
            _ => !form.exceeds(&q(0.0)) && !form.negated().exceeds(&q(0.0)),
        }
    }

    /// The verdict at the end of the motion. Under this budget a single element meets no filter.
    fn searched(self, [element, motion]: &Case) -> Verdict {
        let (flat, mut workspace) = (added(element, motion).flat(), vec![0; self.kind.workspace_size()]);
        AnyElement::new(self.kind, &flat)
            .unwrap()
            .check(&self.options.with_budget(999), &mut workspace)
            .unwrap()
            .verdict
    }
}

fn added(element: &Any, motion: &Any) -> Any {
    let mut moves = motion.nodes.iter();
    element.moved(|node| moves.next().map(|by| [0, 1, 2].map(|c| node[c] + by[c])).unwrap())
}

/// Every filter that there is for the fixed kinds and for order 3.
fn probes() -> Vec<Probe> {
    let fixed = Kind::ALL.iter().flat_map(|&kind| (0..MOST_PASSES).map(move |pass| (kind, pass)));
    let filters =
        fixed.chain(families(3).map(|family| (family.kind(), 0))).flat_map(|pair| [(pair, false), (pair, true)]);
    let on_each =
        |((kind, pass), moves)| each_simd(Options::default()).map(move |options| Probe { kind, pass, moves, options });
    let speaks = |probe: &Probe| probe.judge(&[at_rest(Any::reference(probe.kind))]) == [Verdict::Valid];
    filters.chain([((Kind::Hex8, MOST_PASSES), false)]).flat_map(on_each).filter(speaks).collect()
}

fn at_rest(element: Any) -> Case {
    [element.clone(), element.moved(|_| [0.0; 3])]
}

/// From a sound element, or its mirror image, to one that is not.
struct Path {
    ends: [Any; 2],
    /// How much of the way a motion leaves out at its start.
    head_start: f64,
    is_askew: bool,
    thickness: f64,
    offset: Point,
    scale: f64,
    is_single: bool,
}

impl Path {
    /// It fails by folding anywhere, by going flat, by losing its slope along a face or at the end of an edge, or by a
    /// corner opening to a straight angle.
    fn new(kind: Kind, way: usize, random: &mut Random) -> Self {
        let shake = 0.05 / kind.order().pow(3) as f64;
        let start = Any::shaken(kind, if way % 5 < 2 { shake } else { 0.0 }, random);
        let (first, last) = (start.nodes[0], kind.dimension() - 1);
        let end = match way % 5 {
            0 => Any::shaken(kind, 1.0, random),
            1 | 2 => start.moved(|node| std::array::from_fn(|c| if c == last { -0.9 * node[c] } else { node[c] })),
            3 if kind.order() > 1 => {
                start.moved(|[x, y, z]| [x - 1.3 * (x - first[0]) * (x - 1.0) / (1.0 - first[0]), y, z])
            }
            3 => start.moved(|[x, y, z]| {
                let pull = 0.3 * (x + 1.0) * (y + 1.0);
                [x - pull, y - pull, z]
            }),
            _ => {
                let in_line = (1..start.nodes.len()).filter(|&k| start.nodes[k][1..] == first[1..]);
                let next = in_line.min_by(|&j, &k| start.nodes[j][0].total_cmp(&start.nodes[k][0])).unwrap();
                let mut end = start.clone();
                (end.nodes[0][0], end.nodes[next][0]) = (start.nodes[next][0], first[0] - random.unit());
                end
            }
        };
        let size = 1.0 + random.unit();
        let ends = [start, end].map(|element| element.moved(|node| node.map(|x| size * x)));
        Self {
            ends,
            head_start: [0.0, 1.0 - 1e-10][way % 2],
            is_askew: random.below(3) > 0,
            thickness: 1.0,
            offset: random.vector(kind.dimension(), 1.0),
            scale: 1.0,
            is_single: false,
        }
    }

    /// Thin, far from the origin, and of any size.
    fn anywhere(kind: Kind, way: usize, random: &mut Random) -> Self {
        let mut pick = |usual: i32, others: &[i32]| {
            2f64.powi(if random.below(2) == 0 { usual } else { others[random.below(others.len())] })
        };
        let (thickness, distance) = (pick(0, &[-4, -8, -12, -20]), pick(0, &[12, 24, 30]));
        let scale = pick(0, &[-1000, -300, -130, -70, -50, -45, -40, -35, -25, 25, 35, 38, 41, 44, 64, 130, 300, 900]);
        Self { thickness, offset: random.vector(kind.dimension(), distance), scale, ..Self::new(kind, way, random) }
    }

    fn place(&self, element: &Any) -> Any {
        element.moved(|[x, y, z]| {
            let (z, y) =
                if element.kind.dimension() == 3 { (z * self.thickness, y) } else { (0.0, y * self.thickness) };
            let turned = match element.kind.dimension() {
                _ if !self.is_askew => [x, y, z],
                3 => askew([x, y, z]),
                _ => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y, z],
            };
            let placed = [0, 1, 2].map(|c| (turned[c] + self.offset[c]) * self.scale);
            placed.map(|x| if self.is_single { f64::from(x as f32) } else { x })
        })
    }

    fn at(&self, t: f64, moves: bool) -> Case {
        let there = self.place(&self.ends[0].toward(&self.ends[1], t));
        if !moves {
            return at_rest(there);
        }
        let start = self.place(&self.ends[0].toward(&self.ends[1], self.head_start * t));
        let motion = added(&there, &start.moved(|node| node.map(|x| -x)));
        [start, motion]
    }
}

#[test]
fn a_filter_is_right_on_the_edge_of_its_margin() {
    let mut random = Random(46);
    let mut seen = std::collections::BTreeSet::new();
    for probe in probes() {
        let count = trials(if probe.kind.node_count() > 10 { 10 } else { 30 });
        let paths: Vec<_> = (0..count).map(|way| Path::anywhere(probe.kind, way, &mut random)).collect();
        for band in [0.0, 1e-3] {
            let probe = Probe { options: probe.options.with_zero_band(band).unwrap(), ..probe };
            for (k, (case, verdict)) in probe.edges(&paths).into_iter().enumerate() {
                assert_eq!(probe.searched(&case), verdict, "{probe:?} {case:?}");
                // The exact form of order 3 is slow to make.
                let is_affordable = band == 0.0 && (probe.kind.order() <= 2 || k == 0);
                assert!(!is_affordable || probe.is_true(&case, verdict), "{probe:?} {verdict:?} {case:?}");
                seen.insert((probe.pass, verdict as i8));
            }
        }
    }
    let probes = probes();
    assert!(families(3).all(|family| probes.iter().any(|probe| probe.kind == family.kind() && probe.moves)));
    let has_lanes = each_simd(Options::default()).count() > 1;
    for pass in [if has_lanes { 1 } else { 3 }, 3] {
        assert!([Verdict::Valid, Verdict::Tangled, Verdict::Mirrored].iter().all(|&v| seen.contains(&(pass, v as i8))));
    }
}

#[test]
fn with_its_margin_cut_every_filter_is_caught() {
    let probes = probes();
    MARGIN_SHARE.set(1e-30);
    let is_wrong_once = |probe: &Probe, random: &mut Random| {
        let paths = (0..10).map(|way| Path::new(probe.kind, way, random)).collect::<Vec<_>>();
        let is_wrong = |(case, verdict): &(Case, Verdict)| match probe.kind.order() {
            ..=2 => !probe.is_true(case, *verdict),
            _ => probe.searched(case) != *verdict,
        };
        probe.edges(&paths).iter().any(is_wrong)
    };
    // Each has its own seed, so that its trials do not depend on what other instruction sets there are.
    let is_caught = |probe: &Probe, mut random: Random| (0..1000).any(|_| is_wrong_once(probe, &mut random));
    let escaped = probes.iter().filter(|probe| !is_caught(probe, Random(47)));
    let escaped: Vec<_> = escaped.map(|probe| format!("{} {:?}", probe.name(), probe.options.simd)).collect();
    assert!(escaped.is_empty(), "{escaped:?}");
}

#[test]
fn a_filter_gives_up_on_nan_and_infinity_in_that_lane_alone() {
    const FLAWS: [f64; 3] = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY];
    for probe in probes() {
        let (sound, dimension) = (at_rest(Any::reference(probe.kind)), probe.kind.dimension());
        let values = probe.kind.node_count() * dimension;
        for part in 0..=usize::from(probe.moves) {
            // Every third element, so that each lane has its turn.
            let mut cases = vec![sound.clone(); 3 * values * FLAWS.len()];
            for (k, case) in cases.iter_mut().step_by(3).enumerate() {
                case[part].nodes[k % values / dimension][k % dimension] = FLAWS[k / values];
            }
            for (k, verdict) in probe.judge(&cases).into_iter().enumerate() {
                assert_eq!(verdict, if k % 3 == 0 { Verdict::Undecided } else { Verdict::Valid }, "{probe:?} {k}");
            }
        }
    }
}

#[test]
fn a_filter_has_the_same_edge_in_every_layout() {
    let mut random = Random(48);
    for probe in probes().into_iter().filter(|probe| probe.pass < MOST_PASSES) {
        let paths: Vec<_> =
            (0..20).map(|way| Path { is_single: true, ..Path::new(probe.kind, way, &mut random) }).collect();
        // Beside each element on the edge, one from beyond it.
        let edges = probe.edges(&paths).into_iter().map(|(case, _)| case).zip(paths.iter().cycle());
        let cases: Vec<_> = edges.flat_map(|(case, path)| [case, path.at(0.6, probe.moves)]).collect();
        let [nodes, motion] = [0, 1].map(|part| model_of(cases.iter().map(|case| &case[part]), probe.kind));
        let valid =
            |mesh: &Mesh| probe.on_mesh(mesh, &motion).into_iter().map(|v| v == Verdict::Valid).collect::<Vec<_>>();
        let expected = valid(&nodes.mesh());
        assert!(expected.contains(&true) && expected.contains(&false), "{probe:?}");
        for_each_layout(&nodes, |name, mesh| assert_eq!(valid(&mesh), expected, "{probe:?} {name}"));
    }
}
