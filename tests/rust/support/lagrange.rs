//! Lagrange elements, and their det J in exact arithmetic from the definition of their shape functions.

use super::Random;
use super::exact::{Form, cleared, determinant, q};
use isopar::{AnyElement, Kind, Options, Spacing, Validity};
use num_bigint::BigInt;
use num_rational::BigRational as Q;
use num_traits::One;

#[derive(Clone, Copy, Debug)]
pub struct Family {
    pub linear: Kind,
    pub order: usize,
    pub spacing: Spacing,
}

/// Every kind from order 3 up to an order.
pub fn families(most: usize) -> impl Iterator<Item = Family> {
    let shapes = [Kind::Tri3, Kind::Quad4, Kind::Tet4, Kind::Wedge6, Kind::Hex8];
    let spaced = shapes
        .into_iter()
        .flat_map(|linear| [Spacing::Equispaced, Spacing::GaussLobatto].map(|spacing| (linear, spacing)));
    spaced
        .flat_map(move |(linear, spacing)| (3..=most).map(move |order| Family { linear, order, spacing }))
        .filter(|family| Kind::lagrange(family.linear, family.order, family.spacing).is_ok())
}

#[derive(Clone, Debug)]
pub struct HighOrder {
    pub family: Family,
    pub nodes: Vec<f64>,
}

impl Family {
    pub fn kind(self) -> Kind {
        Kind::lagrange(self.linear, self.order, self.spacing).unwrap()
    }

    pub fn workspace(self) -> Vec<u8> {
        vec![0xa5; self.kind().workspace_size()]
    }

    /// The element that interpolates a map.
    pub fn sample(self, mut map: impl FnMut([f64; 3]) -> [f64; 3]) -> HighOrder {
        let (dimension, mut nodes) =
            (self.linear.dimension(), vec![0.0; self.kind().node_count() * self.linear.dimension()]);
        self.kind().reference_nodes(&mut nodes).unwrap();
        HighOrder {
            family: self,
            nodes: nodes.chunks(dimension).flat_map(|xi| map(super::pad(xi))[..dimension].to_vec()).collect(),
        }
    }

    /// Bent by smooth waves of about this height.
    pub fn bent(self, height: f64, random: &mut Random) -> HighOrder {
        let waves = [0; 3].map(|_| (random.vector(3, 2.0), random.within(3.0)));
        self.sample(|xi| {
            [0, 1, 2].map(|c| xi[c] + height * ((0..3).map(|a| waves[c].0[a] * xi[a]).sum::<f64>() + waves[c].1).sin())
        })
    }

    fn simplex_axes(self) -> usize {
        [(Kind::Tri3, 2), (Kind::Wedge6, 2), (Kind::Tet4, 3)]
            .iter()
            .find(|pair| pair.0 == self.linear)
            .map_or(0, |pair| pair.1)
    }

    /// The nodes along [-1, 1]. Gauss-Lobatto points are the roots of P', by bisection to 160 bits.
    fn abscissae(self) -> Vec<Q> {
        let slope = |x: &Q| {
            let (mut before, mut last) = (Q::one(), x.clone());
            for n in (1..self.order).map(|n| n as f64) {
                (before, last) = (last.clone(), (q(2.0 * n + 1.0) * x * last - q(n) * before) / q(n + 1.0));
            }
            before > x * last
        };
        let mut rounded: Vec<f64> =
            self.sample(|xi| xi).nodes.chunks(self.linear.dimension()).map(|xi| *xi.last().unwrap()).collect();
        rounded.sort_by(f64::total_cmp);
        rounded.dedup();
        let root = |x: f64| {
            let (mut low, mut high) = (q(x - 1e-14), q(x + 1e-14));
            assert_ne!(slope(&low), slope(&high));
            for _ in 0..114 {
                let middle = (&low + &high) / q(2.0);
                *if slope(&middle) == slope(&low) { &mut low } else { &mut high } = middle.clone();
            }
            low
        };
        let node = |j: usize| match self.spacing {
            Spacing::GaussLobatto if !(2 * j).is_multiple_of(self.order) => root(rounded[j]),
            _ => q(2.0 * j as f64) / q(self.order as f64) - Q::one(),
        };
        (0..=self.order).map(node).collect()
    }
}

/// The value and the derivatives of a product of linear factors, each given with its own derivatives.
fn product(axes: usize, factors: impl Iterator<Item = Vec<Q>>) -> Vec<Q> {
    let one = (0..=axes).map(|k| q(f64::from(k == 0))).collect();
    factors.fold(one, |all: Vec<Q>, next| {
        (0..=axes).map(|k| if k == 0 { &all[0] * &next[0] } else { &all[0] * &next[k] + &all[k] * &next[0] }).collect()
    })
}

/// The values and derivatives of one factor of the domain's shape functions, as `[point][node][derivative]`.
struct Factor {
    nodes: usize,
    axes: usize,
    table: (Vec<BigInt>, BigInt),
}

impl Factor {
    /// Sums over the slowest index of the values, which becomes the fastest.
    fn contract(&self, derivative: usize, values: &[BigInt]) -> Vec<BigInt> {
        let (rest, rows) = (values.len() / self.nodes, self.table.0.chunks(self.nodes * (self.axes + 1)));
        let sum = |k: usize, row: &[BigInt]| {
            (0..self.nodes).map(|node| &row[node * (self.axes + 1) + derivative] * &values[node * rest + k]).sum()
        };
        (0..rest).flat_map(|k| rows.clone().map(move |row| sum(k, row))).collect()
    }
}

impl HighOrder {
    pub fn element(&self) -> AnyElement<'_> {
        AnyElement::new(self.family.kind(), &self.nodes).unwrap()
    }

    pub fn check(&self, options: &Options) -> Validity<f64, 3> {
        self.element().check(options, &mut self.family.workspace()).unwrap()
    }

    pub fn toward(&self, other: &Self, t: f64) -> Self {
        Self { family: self.family, nodes: self.nodes.iter().zip(&other.nodes).map(|(a, b)| a + t * (b - a)).collect() }
    }

    pub fn exact(&self) -> Form {
        let (family, p, d, s) =
            (self.family, self.family.order, self.family.linear.dimension(), self.family.simplex_axes());
        let (count, abscissae) = (d * p, family.abscissae());
        let step = |k: usize| q(k as f64) / q(count as f64 - 1.0);
        let sites: Vec<Vec<usize>> = (0..(p + 1).pow(s as u32))
            .map(|code| (0..s).map(|a| code / (p + 1).pow(a as u32) % (p + 1)).collect::<Vec<_>>())
            .filter(|site| site.iter().sum::<usize>() <= p)
            .collect();
        let on_simplex = |point: usize, site: &[usize]| {
            let (mut rest, mut lambdas) = (Q::one(), vec![]);
            for (a, &index) in site.iter().enumerate().take(s) {
                let x = &rest * step(point / count.pow(a as u32) % count);
                rest -= &x;
                lambdas.push((index, [vec![x], (0..s).map(|b| q(f64::from(a == b))).collect()].concat()));
            }
            lambdas.push((p - site.iter().sum::<usize>(), [vec![rest], vec![q(-1.0); s]].concat()));
            let factor = |m: usize, lambda: &[Q]| {
                (0..=s)
                    .map(|k| (q(p as f64) * &lambda[k] - q((m * usize::from(k == 0)) as f64)) / q(m as f64 + 1.0))
                    .collect()
            };
            product(s, lambdas.iter().flat_map(|(index, lambda)| (0..*index).map(|m| factor(m, lambda))))
        };
        let on_interval = |point: usize, j: usize| {
            let x = q(2.0) * step(point) - Q::one();
            product(
                1,
                (0..=p)
                    .filter(|&m| m != j)
                    .map(|m| [&x - &abscissae[m], Q::one()].map(|y| y / (&abscissae[j] - &abscissae[m])).to_vec()),
            )
        };
        let simplex: Vec<Q> = (0..count.pow(s as u32))
            .flat_map(|point| sites.iter().flat_map(move |site| on_simplex(point, site)))
            .collect();
        // Rounded far below any band, since Gauss-Lobatto quotients have no useful common denominator.
        let fine = |x: Q| {
            if family.spacing == Spacing::GaussLobatto {
                (x * q(2f64.powi(130))).round() / q(2f64.powi(130))
            } else {
                x
            }
        };
        let interval: Vec<Q> =
            (0..count).flat_map(|point| (0..=p).flat_map(move |j| on_interval(point, j))).map(fine).collect();
        let (simplex, interval) = (
            Factor { nodes: sites.len(), axes: s, table: cleared(&simplex) },
            Factor { nodes: p + 1, axes: 1, table: cleared(&interval) },
        );
        // Each node's place, the simplex fastest.
        let (coordinates, unit) = cleared(&self.nodes.iter().map(|&x| q(x)).collect::<Vec<_>>());
        let mut on_lattice = vec![vec![BigInt::ZERO; self.nodes.len() / d]; d];
        for (xi, node) in family.sample(|xi| xi).nodes.chunks(d).zip(coordinates.chunks(d)) {
            let site: Vec<usize> = xi[..s].iter().map(|x| (x * p as f64).round() as usize).collect();
            let along = |x: &f64| abscissae.iter().position(|a| (super::exact::to_f64(a) - x).abs() < 1e-9).unwrap();
            let place = xi[s..].iter().rev().fold(0, |place, x| place * (p + 1) + along(x)) * sites.len();
            (0..d).for_each(|c| {
                on_lattice[c][place + sites.iter().position(|other| *other == site).unwrap()] = node[c].clone()
            });
        }
        let entry = |axis: usize, c: usize| {
            let values = (s..d)
                .rev()
                .fold(on_lattice[c].clone(), |values, a| interval.contract(usize::from(a == axis), &values));
            simplex.contract(if axis < s { axis + 1 } else { 0 }, &values)
        };
        let entries: Vec<Vec<_>> = (0..d).map(|axis| (0..d).map(|c| entry(axis, c)).collect()).collect();
        let det = |k: usize| {
            determinant(
                &entries
                    .iter()
                    .map(|column| [0, 1, 2].map(|c| column.get(c).map_or(BigInt::ZERO, |values| values[k].clone())))
                    .collect::<Vec<_>>(),
            )
        };
        let scale = unit * &simplex.table.1 * interval.table.1.pow((d - s) as u32);
        Form::interpolating(
            [count, count, if d == 3 { count } else { 1 }, 1],
            (0..count.pow(d as u32)).map(det).collect(),
            scale.pow(d as u32),
        )
    }
}
