//! Compile-time tables that take a kind's nodes to the Bernstein coefficients of det J.
//!
//! Each column of J is a Bézier form on the reference domain, and its control vectors are sums of differences of
//! nodes along its own axis. That keeps their error small beside the column, however thin or distant the element.
//! With the multinomial factors folded into the coefficients, multiplying Bézier forms is adding their indices.

use crate::element::basis::{Interpolation, Matrix, Sums};
use crate::element::spec::{Spec, count};
use crate::element::{Blueprint, Domain, MAX_NODES};
use crate::math::List;
use crate::math::bernstein::Net;
use core::marker::PhantomData;

const MAX_CONTROLS: usize = 18;

/// A coefficient of a Bézier form.
#[derive(Clone, Copy)]
pub struct Site {
    index: [u8; 3],
    /// Its place in the net of det J.
    pub offset: u8,
    pub multinomial: f32,
}

/// Two neighbouring nodes along an axis.
#[derive(Clone, Copy)]
pub struct Pair {
    pub from: u8,
    pub to: u8,
    /// Their distance on the reference element.
    pub span: f32,
}

pub struct ColumnTable {
    pub pairs: List<Pair, MAX_CONTROLS>,
    pub sites: List<Site, MAX_CONTROLS>,
    /// From the differences to the control vectors.
    sums: Sums,
    /// A control vector errs by at most this times u times the element's extent along the axis.
    pub error_gain: f32,
}

/// One cross product of control vectors of the first two columns.
#[derive(Clone, Copy)]
pub struct Crossing {
    pub first: u8,
    pub second: u8,
    /// Whether it is the last that adds to the coefficient at `offset`.
    pub closes: bool,
    pub offset: u8,
}

pub struct Column<K, const AXIS: usize>(PhantomData<K>);

impl<K: Blueprint, const AXIS: usize> Column<K, AXIS> {
    pub const TABLE: &'static ColumnTable = &column_table::<K>(AXIS);
}

impl<K: Blueprint, const AXIS: usize> Matrix for Column<K, AXIS> {
    const SUMS: &'static Sums = &Self::TABLE.sums;
}

pub struct Product<K>(PhantomData<K>);

impl<K: Blueprint> Product<K> {
    pub const SITES: &'static List<Site, 216> = &{
        let counts = <K::Det<f32, 1> as Net<f32>>::COUNTS;
        let mut degrees = [0; 3];
        count!(axis in 0, 3 => {
            count!(column in 0, K::DIMENSION => degrees[axis] += column_degrees(&K::SPEC, column)[axis]);
            assert!(counts[axis] == degrees[axis] as usize + 1);
        });
        sites::<K, 216>(degrees)
    };

    /// Grouped by the coefficient that they add to, so that no cross product is stored.
    pub const CROSSINGS: &'static List<Crossing, { MAX_CONTROLS * MAX_CONTROLS }> = &{
        let (a, b) = (&Column::<K, 0>::TABLE.sites, &Column::<K, 1>::TABLE.sites);
        let mut list = List::new(Crossing { first: 0, second: 0, closes: false, offset: 0 });
        count!(offset in 0, a.items[a.len - 1].offset + b.items[b.len - 1].offset + 1 => {
            count!(i in 0, a.len => count!(j in 0, b.len => if a.items[i].offset + b.items[j].offset == offset {
                list.push(Crossing { first: i as u8, second: j as u8, closes: false, offset });
            }));
            list.items[list.len - 1].closes = true;
        });
        list
    };
}

/// The degree of a column along each axis. The axes of a simplex share one total degree.
const fn column_degrees(spec: &Spec, column: usize) -> [u8; 3] {
    let mut degrees = [0; 3];
    let (start, end) = spec.domain.factor(column);
    let axes = if spec.domain.is_pyramid() { 2 } else { spec.domain.dimension() };
    count!(axis in 0, axes => degrees[axis] = spec.degree() as u8 - (start <= axis && axis < end) as u8);
    degrees
}

const fn binomial(n: u8, k: u8) -> f32 {
    let mut value = 1.0;
    count!(i in 0, k => value = value * (n - i) as f32 / (i + 1) as f32);
    value
}

/// The coefficients of a form of these degrees, by rising offset.
const fn sites<K: Blueprint, const CAPACITY: usize>(degrees: [u8; 3]) -> List<Site, CAPACITY> {
    let strides = <K::Det<f32, 1> as Net<f32>>::STRIDES;
    let mut list = List::new(Site { index: [0; 3], offset: 0, multinomial: 1.0 });
    count!(offset in 0, strides[3] => {
        let index = [(offset % strides[1]) as u8, (offset % strides[2] / strides[1]) as u8, (offset / strides[2]) as u8];
        let (mut multinomial, mut used) = (1.0, 0);
        count!(axis in 0, 3 => {
            used = if axis < K::DOMAIN.simplex_axes() { used } else { 0 };
            let fits = used + index[axis] <= degrees[axis];
            multinomial *= if fits { binomial(degrees[axis] - used, index[axis]) } else { 0.0 };
            used += index[axis];
        });
        if multinomial > 0.0 {
            list.push(Site { index, offset: offset as u8, multinomial });
        }
    });
    list
}

/// A monomial's Bézier coefficient: in each factor of the domain, its blossom at the index's two vertices.
const fn blossom(domain: Domain, degrees: [u8; 3], index: [u8; 3], exponents: [u8; 3]) -> f64 {
    let (mut value, mut axis) = (1.0, 0);
    while axis < 3 {
        let (start, end) = domain.factor(axis);
        let mut vertices = [[if axis < domain.simplex_axes() { 0.0 } else { -1.0 }; 3]; 2];
        let (mut placed, mut variables) = (0, List::<usize, 2>::new(0));
        count!(a in start, end => {
            count!(_copy in 0, index[a] => {
                vertices[placed][a] = 1.0;
                placed += 1;
            });
            count!(_power in 0, exponents[a] => variables.push(a));
        });
        let (p, q, [a, b]) = (vertices[0], vertices[(degrees[axis] == 2) as usize], variables.items);
        value *= match variables.len {
            0 => 1.0,
            1 => (p[a] + q[a]) / 2.0,
            _ => (p[a] * q[b] + p[b] * q[a]) / 2.0,
        };
        axis = end;
    }
    value
}

/// How far `to` lies beyond `from` on a line along the axis, in half units, or 0 if it does not.
const fn ahead(from: [i8; 3], to: [i8; 3], axis: usize) -> i8 {
    let in_line = from[(axis + 1) % 3] == to[(axis + 1) % 3] && from[(axis + 2) % 3] == to[(axis + 2) % 3];
    if in_line && to[axis] > from[axis] { to[axis] - from[axis] } else { 0 }
}

const fn neighbours(spec: &Spec, axis: usize) -> List<Pair, MAX_CONTROLS> {
    let nodes = spec.doubled_nodes();
    let mut pairs = List::new(Pair { from: 0, to: 0, span: 1.0 });
    count!(from in 0, spec.node_count() => {
        let (mut nearest, mut gap) = (0, i8::MAX);
        count!(to in 0, spec.node_count() => {
            let distance = ahead(nodes[from], nodes[to], axis);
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

const fn column_table<K: Blueprint>(axis: usize) -> ColumnTable {
    let (nodes, degrees) = (K::SPEC.doubled_nodes(), column_degrees(&K::SPEC, axis));
    let mut table = ColumnTable {
        pairs: neighbours(&K::SPEC, axis),
        sites: sites::<K, _>([0; 3]),
        sums: Sums::EMPTY,
        error_gain: 0.0,
    };
    if axis >= K::DIMENSION {
        return table;
    }
    table.sites = sites::<K, _>(degrees);
    let (exponents, interpolation) = (Interpolation::<K>::EXPONENTS, Interpolation::<K>::WEIGHTS);
    count!(site in 0, table.sites.len => {
        let mut weights = [0.0; MAX_CONTROLS];
        if K::DOMAIN.is_pyramid() && axis == 2 {
            // det J is constant along each ray from the apex, and the ray can stand for the third column.
            table.pairs.push(Pair { from: [0, 1, 3, 2][site], to: 4, span: 1.0 });
            weights[site] = 1.0;
        } else {
            let mut nodal = [0.0; MAX_NODES];
            count!(k in 0, K::NODES => if exponents[k][axis] > 0 {
                let mut lowered = exponents[k];
                lowered[axis] -= 1;
                let slope = exponents[k][axis] as f64 * blossom(K::DOMAIN, degrees, table.sites.items[site].index, lowered);
                count!(node in 0, K::NODES => nodal[node] += slope * interpolation[k][node]);
            });
            // Summation by parts: a difference takes the weights of all the nodes beyond its start.
            count!(pair in 0, table.pairs.len => {
                let from = nodes[table.pairs.items[pair].from as usize];
                count!(node in 0, K::NODES => if ahead(from, nodes[node], axis) > 0 {
                    weights[pair] += nodal[node];
                });
            });
            count!(pair in 0, table.pairs.len => {
                nodal[table.pairs.items[pair].from as usize] += weights[pair];
                nodal[table.pairs.items[pair].to as usize] -= weights[pair];
            });
            count!(node in 0, K::NODES => assert!(nodal[node] == 0.0));
        }
        table.sums.push_row(&weights);
        // In units of the extent, a difference is as long as its span on the reference element.
        let (mut terms, mut size) = (0.0, 0.0);
        count!(pair in 0, table.pairs.len => if weights[pair] != 0.0 {
            (terms, size) = (terms + 1.0, size + table.pairs.items[pair].span * weights[pair].abs() as f32);
        });
        table.error_gain = table.error_gain.max((terms + 1.0) * size);
    });
    let room = <K::Column<u8> as crate::math::Row<u8>>::LEN;
    assert!(table.pairs.len <= room && table.sites.len <= room);
    table
}
