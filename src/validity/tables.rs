//! Compile-time tables that take a kind's nodes to the Bernstein coefficients of det J.
//!
//! Each column of J is a Bézier form on the reference domain, and its control vectors are sums of differences of
//! nodes along its own axis. That keeps their error small beside the column, however thin or distant the element.
//! With the multinomial factors folded into the coefficients, multiplying Bézier forms is adding their indices.
//!
//! A pyramid is a polynomial in u = ξ / (1 - ζ), v = η / (1 - ζ) and w = ζ. Its columns are x_u / (1 - w), x_v / (1 - w)
//! and x_w, which are polynomials too and have the determinant of J. At w = 1 that is its limit along a ray.

use crate::element::monomials::{Interpolation, blossom};
use crate::element::spec::Spec;
use crate::element::{Domain, FixedKind, MAX_NODES};
use crate::math::bernstein::{Lattice, Net};
use crate::math::count;
use crate::math::sparse::{ConstMatrix, SparseMatrix, Term};
use crate::math::{List, trimmed};
use core::marker::PhantomData;

pub const MAX_CONTROLS: usize = 18;

/// A coefficient of a Bézier form.
#[derive(Clone, Copy, Default)]
pub struct Site {
    index: [u8; 3],
    /// Its place in the net of det J.
    pub offset: u8,
    pub multinomial: f32,
}

/// Two neighbouring nodes along an axis.
#[derive(Clone, Copy, Default)]
pub struct Pair {
    pub from: u8,
    pub to: u8,
    /// Their distance on the reference element.
    pub span: f32,
}

/// How one column of J is made from the nodes.
pub struct ColumnTable {
    pub node_count: usize,
    pub pairs: &'static [Pair],
    pub sites: &'static [Site],
    /// The matrix from the pairs' differences to the control vectors.
    pub terms: &'static [Term],
    /// A control vector errs by at most this times u times the element's extent along the axis.
    pub error_gain: f32,
    /// The most that a control vector moves, in units of the most that a node does.
    pub sensitivity: f32,
    pub lattice: Lattice,
}

/// A [`ColumnTable`] while it is being built.
struct ColumnLists {
    pairs: List<Pair, MAX_CONTROLS>,
    sites: List<Site, MAX_CONTROLS>,
    matrix: SparseMatrix,
    error_gain: f32,
    sensitivity: f32,
    lattice: Lattice,
}

/// One cross product of control vectors of the first two columns.
#[derive(Clone, Copy, Default)]
pub struct Crossing {
    pub first: u8,
    pub second: u8,
    /// Whether it is the last that adds to the coefficient at `offset`.
    pub closes: bool,
    pub offset: u8,
}

pub struct Column<K, const AXIS: usize>(PhantomData<K>);

impl<K: FixedKind, const AXIS: usize> Column<K, AXIS> {
    const LISTS: ColumnLists = column_lists::<K>(AXIS);
    pub const PAIRS: &'static [Pair] = trimmed!(Self::LISTS.pairs);
    pub const SITES: &'static [Site] = trimmed!(Self::LISTS.sites);
    const TABLE: ColumnTable = ColumnTable {
        node_count: K::NODES,
        pairs: Self::PAIRS,
        sites: Self::SITES,
        terms: Self::TERMS,
        error_gain: Self::LISTS.error_gain,
        sensitivity: Self::LISTS.sensitivity,
        lattice: Self::LISTS.lattice,
    };
}

pub const fn column_tables<K: FixedKind>() -> [ColumnTable; 3] {
    [Column::<K, 0>::TABLE, Column::<K, 1>::TABLE, Column::<K, 2>::TABLE]
}

impl<K: FixedKind, const AXIS: usize> ConstMatrix for Column<K, AXIS> {
    const TERMS: &'static [Term] = trimmed!(Self::LISTS.matrix.terms);
}

pub struct Product<K>(PhantomData<K>);

impl<K: FixedKind> Product<K> {
    /// The coefficients of det J that lie on the reference domain.
    pub const SITES: &'static [Site] = trimmed!(Self::SITE_LIST);
    /// Grouped by the coefficient that they add to, so that no cross product is stored.
    pub const CROSSINGS: &'static [Crossing] = trimmed!(Self::CROSSING_LIST);
    pub const LATTICE: Lattice = {
        let [a, b, c, _] = <K::Det<f32, 1> as Net<f32>>::COUNTS;
        Lattice { simplex_axes: K::DOMAIN.simplex_axes(), degrees: [a - 1, b - 1, c - 1] }
    };

    const SITE_LIST: List<Site, 216> = {
        let counts = <K::Det<f32, 1> as Net<f32>>::COUNTS;
        let mut degrees = [0; 3];
        count!(axis in 0, 3 => {
            count!(column in 0, K::DIMENSION => degrees[axis] += column_degrees(&K::SPEC, column)[axis]);
            assert!(counts[axis] == degrees[axis] as usize + 1);
        });
        sites::<K, 216>(degrees)
    };

    const CROSSING_LIST: List<Crossing, { MAX_CONTROLS * MAX_CONTROLS }> = {
        let (a, b) = (Column::<K, 0>::SITES, Column::<K, 1>::SITES);
        let mut list = List::new(Crossing { first: 0, second: 0, closes: false, offset: 0 });
        let mut second_at = [None; 256];
        count!(j in 0, b.len() => second_at[b[j].offset as usize] = Some(j as u8));
        count!(offset in 0, a[a.len() - 1].offset + b[b.len() - 1].offset + 1 => {
            count!(i in 0, a.len() => if a[i].offset <= offset && let Some(second) = second_at[(offset - a[i].offset) as usize] {
                list.push(Crossing { first: i as u8, second, closes: false, offset });
            });
            list.items[list.len - 1].closes = true;
        });
        list
    };
}

/// The degree of a column along each axis. The axes of a simplex share one total degree.
const fn column_degrees(spec: &Spec, column: usize) -> [u8; 3] {
    let mut degrees = [0; 3];
    let (start, end) = spec.domain.factor(column);
    count!(axis in 0, spec.domain.dimension() => {
        degrees[axis] = spec.degree() as u8 - (start <= axis && axis < end || spec.domain.is_pyramid() && axis == 2) as u8;
    });
    degrees
}

const fn lattice(domain: Domain, [a, b, c]: [u8; 3]) -> Lattice {
    Lattice { simplex_axes: domain.simplex_axes(), degrees: [a as usize, b as usize, c as usize] }
}

/// The coefficients of a form of these degrees, by rising offset.
const fn sites<K: FixedKind, const CAPACITY: usize>(degrees: [u8; 3]) -> List<Site, CAPACITY> {
    let strides = <K::Det<f32, 1> as Net<f32>>::STRIDES;
    let mut list = List::new(Site { index: [0; 3], offset: 0, multinomial: 1.0 });
    count!(offset in 0, strides[3] => {
        let index = [(offset % strides[1]) as u8, (offset % strides[2] / strides[1]) as u8, (offset / strides[2]) as u8];
        let mut fits = true;
        let mut used = 0;
        count!(axis in 0, 3 => {
            used = index[axis] + if axis < K::DOMAIN.simplex_axes() { used } else { 0 };
            fits &= used <= degrees[axis];
        });
        if fits {
            let multinomial = lattice(K::DOMAIN, degrees).multinomial([index[0] as usize, index[1] as usize, index[2] as usize]);
            list.push(Site { index, offset: offset as u8, multinomial: multinomial as f32 });
        }
    });
    list
}

/// The Bézier coefficient of a monomial's share of a column.
const fn slope(domain: Domain, axis: usize, degrees: [u8; 3], index: [u8; 3], mut exponents: [u8; 3]) -> f64 {
    let [i, j, k] = exponents;
    let power = exponents[axis] as f64;
    let rest = if i > j { i } else { j };
    exponents[axis] = exponents[axis].saturating_sub(1);
    if !domain.is_pyramid() {
        return if power == 0.0 { 0.0 } else { power * blossom(domain, degrees, index, exponents) };
    }
    // The monomial is u^i v^j (1 - w)^rest w^k. What is left of w is linear, so its coefficients are its end values.
    const fn at_end(end: u8, falling: u8, rising: u8) -> f64 {
        (if end == 0 { rising == 0 } else { falling == 0 }) as u8 as f64
    }
    let in_w = if axis < 2 {
        power * at_end(index[2], rest.saturating_sub(1), k)
    } else {
        power * at_end(index[2], rest, exponents[2]) - rest as f64 * at_end(index[2], rest.saturating_sub(1), k)
    };
    in_w * blossom(Domain::Square, degrees, [index[0], index[1], 0], [exponents[0], exponents[1], 0])
}

/// How far `to` lies beyond `from` on a line along the axis, in half units, or 0 if it does not. A pyramid's last lines
/// are the rays to its apex.
const fn ahead(domain: Domain, from: [i8; 3], to: [i8; 3], axis: usize) -> i8 {
    let (a, b) = ((axis + 1) % 3, (axis + 2) % 3);
    let (near, far) = if domain.is_pyramid() && axis == 2 { (2 - from[2], 2 - to[2]) } else { (1, 1) };
    if from[a] * far == to[a] * near && from[b] * far == to[b] * near && to[axis] > from[axis] {
        to[axis] - from[axis]
    } else {
        0
    }
}

const fn neighbours(spec: &Spec, axis: usize) -> List<Pair, MAX_CONTROLS> {
    let nodes = spec.doubled_nodes();
    let mut pairs = List::new(Pair { from: 0, to: 0, span: 1.0 });
    count!(from in 0, spec.node_count() => {
        let mut nearest = 0;
        let mut gap = i8::MAX;
        count!(to in 0, spec.node_count() => {
            let distance = ahead(spec.domain, nodes[from], nodes[to], axis);
            if distance > 0 && distance < gap {
                (nearest, gap) = (to, distance);
            }
        });
        if gap < i8::MAX {
            pairs.push(Pair { from: from as u8, to: nearest as u8, span: gap as f32 / 2.0 });
        }
    });
    pairs
}

const fn column_lists<K: FixedKind>(axis: usize) -> ColumnLists {
    let nodes = K::SPEC.doubled_nodes();
    let degrees = if axis < K::DIMENSION { column_degrees(&K::SPEC, axis) } else { [0; 3] };
    let mut table = ColumnLists {
        pairs: neighbours(&K::SPEC, axis),
        sites: sites::<K, _>(degrees),
        matrix: SparseMatrix::EMPTY,
        error_gain: 0.0,
        sensitivity: 0.0,
        lattice: lattice(K::DOMAIN, degrees),
    };
    let (exponents, interpolation) = (Interpolation::<K>::EXPONENTS, Interpolation::<K>::WEIGHTS);
    // The nodes on each pair's line, up to its first.
    let mut before = [const { List::<usize, 2>::new(0) }; MAX_CONTROLS];
    count!(pair in 0, table.pairs.len => {
        let from = table.pairs.items[pair].from as usize;
        count!(node in 0, K::NODES => if node == from || ahead(K::DOMAIN, nodes[node], nodes[from], axis) > 0 {
            before[pair].push(node);
        });
    });
    count!(site in 0, if axis < K::DIMENSION { table.sites.len } else { 0 } => {
        let mut weights = [0.0; MAX_CONTROLS];
        let mut nodal = [0.0; MAX_NODES];
        let mut sensitivity = 0.0;
        count!(k in 0, K::NODES => {
            let slope = slope(K::DOMAIN, axis, degrees, table.sites.items[site].index, exponents[k]);
            count!(node in 0, if slope == 0.0 { 0 } else { K::NODES } => nodal[node] += slope * interpolation[k][node]);
        });
        count!(node in 0, K::NODES => sensitivity += nodal[node].abs() as f32);
        // Summation by parts: a difference takes the weights of all the nodes before its end, negated.
        count!(pair in 0, table.pairs.len => count!(k in 0, before[pair].len => weights[pair] -= nodal[before[pair].items[k]]));
        // In units of the extent, a difference is as long as its span on the reference element.
        let (mut terms, mut size) = (0.0, 0.0);
        count!(pair in 0, table.pairs.len => if weights[pair] != 0.0 {
            nodal[table.pairs.items[pair].from as usize] += weights[pair];
            nodal[table.pairs.items[pair].to as usize] -= weights[pair];
            (terms, size) = (terms + 1.0, size + table.pairs.items[pair].span * weights[pair].abs() as f32);
        });
        count!(node in 0, K::NODES => assert!(nodal[node] == 0.0));
        table.matrix.push_row(&weights);
        table.error_gain = table.error_gain.max((terms + 1.0) * size);
        table.sensitivity = table.sensitivity.max(sensitivity);
    });
    let capacity = <K::Column<u8> as crate::math::Row<u8>>::LEN;
    assert!(table.pairs.len <= capacity && table.sites.len <= capacity);
    table
}
