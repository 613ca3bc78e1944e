pub mod exact;
pub mod grid;
pub mod lagrange;
pub mod layouts;
pub mod papers;
pub mod sturm;
pub mod subject;

use isopar::{Kind, Location, Options, Simd, Verdict};

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ z >> 31
    }

    pub fn unit(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1u64 << 53) as f64
    }

    pub fn within(&mut self, reach: f64) -> f64 {
        reach * (2.0 * self.unit() - 1.0)
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.bits() % count as u64) as usize
    }

    pub fn vector(&mut self, dimension: usize, reach: f64) -> [f64; 3] {
        std::array::from_fn(|c| if c < dimension { self.within(reach) } else { 0.0 })
    }

    /// A point of the reference element, crowded toward its corners and often on its boundary.
    pub fn reference_point(&mut self, kind: Kind) -> [f64; 3] {
        let cube = [0; 3].map(|_| {
            let t = if self.below(8) == 0 { 0.0 } else { self.unit().powi(3) };
            if self.below(2) == 0 { t } else { 1.0 - t }
        });
        exact::from_cube(kind, cube)
    }
}

/// How many trials a property test makes. ISOPAR_TRIALS sets it for a long run.
pub fn trials(usual: usize) -> usize {
    std::env::var("ISOPAR_TRIALS").map_or(usual, |count| count.parse().unwrap())
}

/// The options on each instruction set that this processor has.
pub fn each_simd(options: Options) -> impl Iterator<Item = Options> {
    [Simd::Portable, Simd::Avx2, Simd::Avx512, Simd::Neon]
        .into_iter()
        .filter_map(move |simd| options.with_simd(simd).ok())
}

/// An element of any kind.
#[derive(Clone, Debug)]
pub struct Any {
    pub kind: Kind,
    pub nodes: Vec<[f64; 3]>,
}

/// Evaluates the body with the typed element, in f64 or the given type.
macro_rules! typed {
    ($any:expr, $element:ident => $body:expr) => { $crate::support::typed!($any, f64, $element => $body) };
    ($any:expr, $real:ty, $element:ident => $body:expr) => {
        $crate::support::typed!(@ $any, $real, $element, $body, 3 2, 6 2, 4 2, 8 2, 9 2, 4 3, 10 3, 6 3, 15 3, 5 3, 8 3, 20 3, 27 3, 13 3, 14 3, 18 3)
    };
    (@ $any:expr, $real:ty, $element:ident, $body:expr, $($n:literal $d:literal),*) => {
        match ($any.nodes.len(), $any.kind.dimension()) {
            $(($n, $d) => {
                let $element = isopar::Element::<$real, $n, $d>::new(std::array::from_fn(|k| std::array::from_fn(|c| $any.nodes[k][c] as $real)));
                $body
            })*
            _ => unreachable!(),
        }
    };
}

pub(crate) use typed;

pub fn pad<T: Into<f64> + Copy>(values: &[T]) -> [f64; 3] {
    std::array::from_fn(|c| values.get(c).map_or(0.0, |&x| x.into()))
}

pub fn cut<const D: usize>(point: [f64; 3]) -> [f64; D] {
    std::array::from_fn(|c| point[c])
}

pub fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1]).hypot(a[2] - b[2])
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} to {tolerance}");
}

/// The linear kind on the same reference element: the one with the most nodes that are the kind's first.
pub fn linear(kind: Kind) -> Kind {
    static FOUND: [std::sync::OnceLock<Kind>; 256] = [const { std::sync::OnceLock::new() }; 256];
    *FOUND[kind as usize].get_or_init(|| {
        let nodes = Any::reference(kind).nodes;
        let alike = Kind::ALL.iter().filter(|other| other.order() == 1 && other.dimension() == kind.dimension());
        *alike.filter(|other| nodes.starts_with(&Any::reference(**other).nodes)).max_by_key(|k| k.node_count()).unwrap()
    })
}

/// Three times a rotation.
pub fn askew([x, y, z]: [f64; 3]) -> [f64; 3] {
    [2.0 * x + 2.0 * y - z, -x + 2.0 * y + 2.0 * z, 2.0 * x - y + 2.0 * z]
}

pub fn kind_named(name: &str) -> Kind {
    *Kind::ALL.iter().find(|kind| format!("{kind:?}").to_lowercase() == name).unwrap()
}

impl Any {
    pub fn new(kind: Kind, coordinates: &[f64]) -> Self {
        Self { kind, nodes: coordinates.chunks(kind.dimension()).map(pad).collect() }
    }

    pub fn reference(kind: Kind) -> Self {
        let mut nodes = vec![0.0; kind.node_count() * kind.dimension()];
        kind.reference_nodes(&mut nodes).unwrap();
        Self::new(kind, &nodes)
    }

    /// The reference element with each coordinate moved by up to `amount` of its side.
    pub fn shaken(kind: Kind, amount: f64, random: &mut Random) -> Self {
        let reference = Self::reference(kind);
        let side: [f64; 3] =
            std::array::from_fn(|c| reference.nodes.iter().map(|node| 1.0 - node[c]).fold(0.0, f64::max));
        reference.moved(|node| {
            std::array::from_fn(|c| node[c] + if c < kind.dimension() { side[c] * random.within(amount) } else { 0.0 })
        })
    }

    pub fn valid(kind: Kind, amount: f64, random: &mut Random) -> Self {
        std::iter::repeat_with(|| Self::shaken(kind, amount, random))
            .find(|element| element.verdict() == Verdict::Valid)
            .unwrap()
    }

    /// A shake at which a good part of the elements fold.
    pub fn rough(kind: Kind) -> f64 {
        match kind.node_count() {
            27 => 0.1,
            13 | 14 | 18 => 0.12,
            20 | 15 | 9 => 0.15,
            10 => 0.13,
            6 | 8 if kind.dimension() == 2 => 0.2,
            _ => 0.55,
        }
    }

    pub fn moved(&self, mut to: impl FnMut([f64; 3]) -> [f64; 3]) -> Self {
        Self { kind: self.kind, nodes: self.nodes.iter().map(|&node| to(node)).collect() }
    }

    pub fn toward(&self, other: &Self, t: f64) -> Self {
        let mut ends = other.nodes.iter();
        self.moved(|a| ends.next().map(|b| std::array::from_fn(|c| a[c] + t * (b[c] - a[c]))).unwrap())
    }

    pub fn flat(&self) -> Vec<f64> {
        self.nodes.iter().flat_map(|node| &node[..self.kind.dimension()]).copied().collect()
    }

    pub fn check(&self, options: &Options) -> (Verdict, [f64; 3], f64) {
        typed!(self, element => {
            let found = element.check(options);
            (found.verdict, pad(&found.xi), found.det_j)
        })
    }

    pub fn verdict(&self) -> Verdict {
        self.check(&Options::default()).0
    }

    pub fn map(&self, xi: [f64; 3]) -> [f64; 3] {
        typed!(self, element => pad(&element.map(cut(xi))))
    }

    /// The reference point if it is inside. It panics on any answer but inside or outside.
    pub fn invert(&self, point: [f64; 3], options: &Options) -> Option<[f64; 3]> {
        typed!(self, element => match element.invert(cut(point), options) {
            Location::Inside(xi) => Some(pad(&xi)),
            Location::Outside => None,
            other => panic!("{other:?} for {point:?} in {self:?}"),
        })
    }

    pub fn largest_coordinate(&self) -> f64 {
        self.nodes.iter().flatten().fold(0.0, |largest, x| x.abs().max(largest))
    }
}

/// The lines of a case file: name, kind, answer and numbers.
pub fn cases(text: &str) -> impl Iterator<Item = (&str, Kind, &str, Vec<f64>)> {
    text.lines().map(|line| {
        let words: Vec<&str> = line.split_whitespace().collect();
        (words[0], kind_named(words[1]), words[2], words[3..].iter().map(|word| word.parse().unwrap()).collect())
    })
}
