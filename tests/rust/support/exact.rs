//! det J in exact arithmetic. It shares nothing with the library but the node order: shape functions are the textbook
//! formulas, and Bernstein coefficients come from interpolating exact values.

use super::Any;
use isopar::Kind;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational as Q;
use num_traits::{Num, One, Signed, ToPrimitive, Zero};
use std::array::from_fn;
use std::sync::OnceLock;

pub fn q(x: f64) -> Q {
    Q::from_float(x).unwrap()
}

pub fn to_f64(x: &Q) -> f64 {
    x.to_f64().unwrap()
}

fn simplex_axes(kind: Kind) -> usize {
    match super::linear(kind) {
        Kind::Tri3 | Kind::Wedge6 => 2,
        Kind::Tet4 => 3,
        _ => 0,
    }
}

pub fn is_pyramid(kind: Kind) -> bool {
    super::linear(kind) == Kind::Pyramid5
}

/// Bedrosian's functions, with the base's bubble for 14 nodes, in u = ξ / (1 - ζ), v = η / (1 - ζ) and w = ζ.
fn quadratic_pyramid(kind: Kind, node: [f64; 3], [u, v, w]: &[Q; 3]) -> Q {
    let (one, [a, b]) = (Q::one(), [0, 1].map(|axis| q(node[axis].signum() * f64::from(node[axis] != 0.0))));
    let (rest, hats) = (&one - w, (&one + &a * u) * (&one + &b * v));
    let bubble = &rest * &rest * (&one - u * u) * (&one - v * v) * q(f64::from(kind == Kind::Pyramid14));
    match node.map(f64::abs) {
        [_, _, 1.0] => w * (q(2.0) * w - one),
        [_, _, 0.5] => w * rest * hats,
        [1.0, 1.0, _] => ((&rest * (a * u + b * v) - one) * rest * hats + bubble) / q(4.0),
        [0.0, 0.0, _] => bubble,
        [along, _, _] => (&rest * &rest * hats * (one - if along == 0.0 { u * u } else { v * v }) - bubble) / q(2.0),
    }
}

/// The gradients of those, which are linear in w.
fn quadratic_pyramid_gradients(kind: Kind, [u, v, w]: &[Q; 3]) -> Vec<Vec<Q>> {
    let at_height = |height: f64, node: [f64; 3]| {
        let slope = |axis: usize| {
            let at = |shift: f64| from_fn(|a| [u, v, &q(height)][a] + q(if a == axis { shift } else { 0.0 }));
            quadratic_pyramid(kind, node, &at(0.5)) - quadratic_pyramid(kind, node, &at(-0.5))
        };
        let [x, y] = [0, 1].map(|axis| slope(axis) / q(1.0 - height));
        [x.clone(), y.clone(), slope(2) + u * x + v * y]
    };
    let both: Vec<_> =
        Any::reference(kind).nodes.iter().map(|&node| [at_height(0.0, node), at_height(0.5, node)]).collect();
    (0..3).map(|a| both.iter().map(|[low, middle]| &low[a] + (&middle[a] - &low[a]) * q(2.0) * w).collect()).collect()
}

fn on_rays([x, y, z]: &[Q; 3]) -> [Q; 3] {
    let rest = if z.is_one() { Q::one() } else { Q::one() - z };
    [x / &rest, y / &rest, z.clone()]
}

pub fn from_cube<N: Num + Clone>(kind: Kind, cube: [N; 3]) -> [N; 3] {
    let centred = |t: &N| t.clone() + t.clone() - N::one();
    let rest = |axis: usize| N::one() - cube[axis].clone();
    from_fn(|axis| match axis {
        _ if axis >= kind.dimension() => N::zero(),
        2 if is_pyramid(kind) => cube[2].clone(),
        _ if is_pyramid(kind) => centred(&cube[axis]) * rest(2),
        _ if axis < simplex_axes(kind) => (0..axis).fold(cube[axis].clone(), |x, earlier| x * rest(earlier)),
        _ => centred(&cube[axis]),
    })
}

/// By how much a point lies outside the reference element.
pub fn excess(kind: Kind, xi: [f64; 3]) -> f64 {
    if is_pyramid(kind) {
        return (xi[0].abs().max(xi[1].abs()) + xi[2] - 1.0).max(-xi[2]);
    }
    let (simplex, intervals) = xi[..kind.dimension()].split_at(simplex_axes(kind));
    simplex
        .iter()
        .map(|x| -x)
        .chain(intervals.iter().map(|x| x.abs() - 1.0))
        .fold(simplex.iter().sum::<f64>() - 1.0, f64::max)
}

fn shape_function(kind: Kind, node: [f64; 3], xi: &[Q; 3]) -> Q {
    let (one, two, n) = (Q::one(), q(2.0), simplex_axes(kind));
    let hat = |a: usize| (&one + q(node[a]) * &xi[a]) / &two;
    let bubble = |a: usize| &one - &xi[a] * &xi[a];
    let axes = n..kind.dimension();
    // The barycentric coordinates of the vertices that the node lies between.
    let mut weights: Vec<Q> = (0..n).filter(|&a| node[a] > 0.0).map(|a| xi[a].clone()).collect();
    if node[..n].iter().sum::<f64>() < 1.0 {
        weights.push(&one - xi[..n].iter().sum::<Q>());
    }
    let linear: Q = weights.iter().product();
    let simplex = if weights.len() == 2 { q(4.0) * &linear } else { &linear * (&two * &linear - &one) };
    match kind {
        Kind::Pyramid5 if node[2] == 1.0 => xi[2].clone(),
        Kind::Pyramid5 if xi[2] == one => Q::zero(),
        Kind::Pyramid5 => {
            let rest = &one - &xi[2];
            (&rest + q(node[0]) * &xi[0]) * (&rest + q(node[1]) * &xi[1]) / (q(4.0) * &rest)
        }
        Kind::Pyramid13 | Kind::Pyramid14 => quadratic_pyramid(kind, node, &on_rays(xi)),
        Kind::Wedge18 => simplex * if node[2] == 0.0 { bubble(2) } else { hat(2) * q(node[2]) * &xi[2] },
        Kind::Tri6 | Kind::Tet10 => simplex,
        Kind::Quad9 | Kind::Hex27 => {
            axes.map(|a| if node[a] == 0.0 { bubble(a) } else { hat(a) * q(node[a]) * &xi[a] }).product()
        }
        Kind::Quad8 | Kind::Hex20 if axes.clone().any(|a| node[a] == 0.0) => {
            axes.map(|a| if node[a] == 0.0 { bubble(a) } else { hat(a) }).product()
        }
        Kind::Quad8 | Kind::Hex20 => {
            axes.clone().map(hat).product::<Q>() * (&one + axes.map(|a| q(node[a]) * &xi[a] - &one).sum::<Q>())
        }
        Kind::Wedge15 if node[2] == 0.0 => linear * bubble(2),
        Kind::Wedge15 if weights.len() == 2 => simplex * hat(2),
        Kind::Wedge15 => simplex * hat(2) - linear * bubble(2) / &two,
        _ => linear * axes.map(hat).product::<Q>(),
    }
}

pub fn shape_functions(kind: Kind, xi: &[Q; 3]) -> Vec<Q> {
    Any::reference(kind).nodes.iter().map(|&node| shape_function(kind, node, xi)).collect()
}

/// `[axis][node]`. A central difference is exact for a quadratic; the pyramid's last derivative is written out.
pub fn gradients(kind: Kind, xi: &[Q; 3]) -> Vec<Vec<Q>> {
    if is_pyramid(kind) && kind.order() == 2 {
        return quadratic_pyramid_gradients(kind, &on_rays(xi));
    }
    let along = |axis: usize| {
        let at = |shift: f64| shape_functions(kind, &from_fn(|a| &xi[a] + q(if a == axis { shift } else { 0.0 })));
        if kind == Kind::Pyramid5 && axis == 2 {
            let twist = &xi[0] * &xi[1] / ((Q::one() - &xi[2]) * (Q::one() - &xi[2]));
            return [1.0, -1.0, 1.0, -1.0]
                .map(|sign| (q(sign) * &twist - Q::one()) / q(4.0))
                .into_iter()
                .chain([Q::one()])
                .collect();
        }
        at(0.5).into_iter().zip(at(-0.5)).map(|(after, before)| after - before).collect()
    };
    (0..kind.dimension()).map(along).collect()
}

pub fn combine(element: &Any, weights: &[Q]) -> [Q; 3] {
    from_fn(|c| weights.iter().zip(&element.nodes).map(|(weight, node)| weight * q(node[c])).sum())
}

pub fn position(element: &Any, xi: [f64; 3]) -> [Q; 3] {
    combine(element, &shape_functions(element.kind, &xi.map(q)))
}

/// The greatest error in a coordinate of the image of `xi`.
pub fn miss(element: &Any, xi: [f64; 3], point: [f64; 3]) -> f64 {
    position(element, xi).iter().zip(point).map(|(x, p)| to_f64(&(x - q(p))).abs()).fold(0.0, f64::max)
}

pub fn determinant<N: Num + Clone>(m: &[[N; 3]]) -> N {
    let minor = |i: usize, j: usize| m[0][i].clone() * m[1][j].clone() - m[0][j].clone() * m[1][i].clone();
    match m.get(2) {
        None => minor(0, 1),
        Some([x, y, z]) => x.clone() * minor(1, 2) + y.clone() * minor(2, 0) + z.clone() * minor(0, 1),
    }
}

pub fn det_j(element: &Any, xi: [f64; 3]) -> Q {
    determinant(&gradients(element.kind, &xi.map(q)).iter().map(|row| combine(element, row)).collect::<Vec<_>>())
}

/// Whole numbers over one denominator.
pub fn cleared(values: &[Q]) -> (Vec<BigInt>, BigInt) {
    let denominator = values.iter().fold(BigInt::one(), |common, x| common.lcm(x.denom()));
    (values.iter().map(|x| x.numer() * (&denominator / x.denom())).collect(), denominator)
}

/// The matrix from values at i/n to Bernstein coefficients.
fn interpolation(n: usize) -> &'static (Vec<BigInt>, BigInt) {
    static MATRICES: [OnceLock<(Vec<BigInt>, BigInt)>; 30] = [const { OnceLock::new() }; 30];
    MATRICES[n].get_or_init(|| {
        // Each Lagrange polynomial, multiplied out in powers of t and 1 - t.
        let lagrange = |i: usize| {
            (0..=n).filter(|&j| j != i).fold(vec![Q::one()], |product, j| {
                let [low, high] = [-(j as f64), (n - j) as f64].map(|end| q(end) / q(i as f64 - j as f64));
                let term = |k: usize| product.get(k).cloned().unwrap_or_else(Q::zero);
                (0..=product.len()).map(|k| term(k) * &low + term(k.wrapping_sub(1)) * &high).collect()
            })
        };
        let lagrange: Vec<Vec<Q>> = (0..=n).map(lagrange).collect();
        let entry = |k: usize, i: usize| &lagrange[i][k] / q(num_integer::binomial(n, k) as f64);
        cleared(&(0..(n + 1) * (n + 1)).map(|index| entry(index / (n + 1), index % (n + 1))).collect::<Vec<_>>())
    })
}

fn counts(kind: Kind) -> [usize; 3] {
    let count = match kind {
        Kind::Tri3 | Kind::Tet4 => 1,
        Kind::Quad4 | Kind::Pyramid5 => 2,
        Kind::Tri6 | Kind::Wedge6 | Kind::Hex8 => 3,
        Kind::Quad8 | Kind::Quad9 | Kind::Tet10 => 4,
        _ => 6,
    };
    [count, count, if kind.dimension() == 2 || kind == Kind::Pyramid5 { 1 } else { count }]
}

/// The gradients at each point of a lattice on the cube, flat.
fn lattice_gradients(kind: Kind) -> &'static (Vec<BigInt>, BigInt) {
    static TABLES: [OnceLock<(Vec<BigInt>, BigInt)>; 128] = [const { OnceLock::new() }; 128];
    TABLES[kind as usize].get_or_init(|| {
        let [a, b, c] = counts(kind);
        let point = |index: usize| {
            [(index % a, a), (index / a % b, b), (index / (a * b), c)]
                .map(|(i, n)| q(i as f64) / q((n - 1).max(1) as f64))
        };
        cleared(
            &(0..a * b * c)
                .flat_map(|index| match point(index) {
                    [u, v, w] if is_pyramid(kind) && kind.order() == 2 => {
                        quadratic_pyramid_gradients(kind, &[q(2.0) * u - Q::one(), q(2.0) * v - Q::one(), w]).concat()
                    }
                    cube => gradients(kind, &from_cube(kind, cube)).concat(),
                })
                .collect::<Vec<_>>(),
        )
    })
}

/// The Bernstein form of det J on the unit cube, and in time.
#[derive(Clone)]
pub struct Form {
    counts: [usize; 4],
    numerators: Vec<BigInt>,
    denominator: BigInt,
}

impl Form {
    pub fn of(element: &Any) -> Self {
        Self::through(element.kind, 1, &element.flat().into_iter().map(q).collect::<Vec<_>>())
    }

    /// For nodes + s * motion with s from 0 to `end`.
    pub fn sweep(element: &Any, motion: &Any, end: f64) -> Self {
        let frame = |k: usize| {
            element.flat().into_iter().zip(motion.flat()).map(move |(x, m)| q(x) + q(end) * q(k as f64) / q(3.0) * q(m))
        };
        Self::through(element.kind, 4, &(0..4).flat_map(frame).collect::<Vec<_>>())
    }

    fn through(kind: Kind, frames: usize, coordinates: &[Q]) -> Self {
        let (n, d, [a, b, c]) = (kind.node_count(), kind.dimension(), counts(kind));
        let ((coordinates, unit), (table, scale)) = (cleared(coordinates), lattice_gradients(kind));
        let value = |nodes: &[BigInt], gradients: &[BigInt]| {
            let column = |row: &[BigInt]| {
                from_fn(|c| {
                    if c < d { row.iter().zip(nodes.chunks(d)).map(|(g, x)| g * &x[c]).sum() } else { BigInt::ZERO }
                })
            };
            determinant(&gradients.chunks(n).map(column).collect::<Vec<_>>())
        };
        let numerators = coordinates
            .chunks(n * d)
            .flat_map(|nodes| table.chunks(n * d).map(|gradients| value(nodes, gradients)))
            .collect();
        Self::interpolating([a, b, c, frames], numerators, (unit * scale).pow(d as u32))
    }

    /// From values at evenly spaced points.
    pub fn interpolating(counts: [usize; 4], numerators: Vec<BigInt>, denominator: BigInt) -> Self {
        let mut form = Self { counts, numerators, denominator };
        for axis in 0..4 {
            let (matrix, scale) = interpolation(form.counts[axis] - 1);
            form = form.mapped(axis, |k, line| line.iter().zip(&matrix[k * line.len()..]).map(|(&x, m)| x * m).sum());
            form.denominator *= scale;
        }
        form
    }

    /// Replaces each coefficient by a function of its place on its line along the axis, and of that line.
    fn mapped(&self, axis: usize, each: impl Fn(usize, &[&BigInt]) -> BigInt) -> Self {
        let (count, stride) = (self.counts[axis], self.counts[..axis].iter().product::<usize>());
        let replaced = |index: usize| {
            let k = index / stride % count;
            each(k, &(0..count).map(|j| &self.numerators[index - k * stride + j * stride]).collect::<Vec<_>>())
        };
        Self {
            counts: self.counts,
            numerators: (0..self.numerators.len()).map(replaced).collect(),
            denominator: self.denominator.clone(),
        }
    }

    pub fn negated(&self) -> Self {
        self.mapped(0, |k, line| -line[k])
    }

    /// The mean coefficient, which is the mean of det J over a quadrilateral or hexahedron.
    pub fn mean(&self) -> Q {
        Q::new(self.numerators.iter().sum(), &self.denominator * self.numerators.len())
    }

    fn bend(&self, axis: usize) -> u64 {
        let second =
            self.mapped(axis, |k, line| if k < 2 { BigInt::ZERO } else { line[k] - line[k - 1] * 2 + line[k - 2] });
        second.numerators.iter().map(BigInt::bits).max().unwrap()
    }

    fn has_nonpositive_corner(&self) -> bool {
        let index = |bits: usize| {
            (0..4).rev().fold(0, |index, a| index * self.counts[a] + (bits >> a & 1) * (self.counts[a] - 1))
        };
        (0..16).any(|bits| !self.numerators[index(bits)].is_positive())
    }

    /// Whether det J > level everywhere. It panics if 20,000 boxes cannot tell.
    pub fn exceeds(&self, level: &Q) -> bool {
        let mut pending = vec![self.mapped(0, |k, line| line[k] * level.denom() - level.numer() * &self.denominator)];
        for _ in 0..20_000 {
            let Some(form) = pending.pop() else { return true };
            if form.has_nonpositive_corner() {
                return false;
            }
            if !form.numerators.iter().all(Signed::is_positive) {
                let axis = (0..4).max_by_key(|&axis| form.bend(axis)).unwrap();
                let n = form.counts[axis] - 1;
                let blend = |m: usize, line: &[&BigInt]| {
                    (0..=m).map(|j| line[j] * num_integer::binomial(m, j)).sum::<BigInt>() << (n - m)
                };
                let mut halves = [form.mapped(axis, blend), form.mapped(axis, |k, line| blend(n - k, &line[k..]))];
                halves.sort_by_key(|half| std::cmp::Reverse(half.numerators.iter().min().cloned()));
                pending.extend(halves);
            }
        }
        panic!("exact subdivision did not finish")
    }
}

/// The product of the element's extents: along each reference axis, the greatest distance between two nodes in line.
pub fn extents(element: &Any) -> Q {
    let (reference, n) = (Any::reference(element.kind).nodes, element.nodes.len());
    let extent = |axis: usize| {
        let in_line = |&(i, j): &(usize, usize)| {
            (0..3).all(|a| a == axis || reference[i][a] == reference[j][a]) || is_pyramid(element.kind) && axis == 2
        };
        (0..n * n)
            .map(|k| (k / n, k % n))
            .filter(in_line)
            .map(|(i, j)| super::distance(element.nodes[i], element.nodes[j]))
            .fold(0.0, f64::max)
    };
    (0..element.kind.dimension()).map(|axis| q(extent(axis))).product()
}
