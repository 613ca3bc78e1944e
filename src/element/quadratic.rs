//! The values of a quadratic kind on its lattice, where they can be changed one factor of the domain at a time. Site
//! (i, j, k) has the index i + 3 j + 9 k. A pyramid has no such lattice.

use super::spec::Spec;
use super::{Domain, FixedKind, MAX_NODES};
use crate::math::{Lanes, Row, count, unroll};

/// A value for each site. Those outside the domain mean nothing.
pub type AtSites<V> = [V; MAX_NODES];

/// For each site, the node there, or `MAX_NODES`. A linear kind's lattice has two sites a side.
pub const fn nodes_at_sites(spec: &Spec) -> AtSites<u8> {
    let mut found = [MAX_NODES as u8; MAX_NODES];
    let nodes = spec.doubled_nodes();
    count!(node in 0, spec.node_count() => {
        let (mut site, mut stride) = (0, 1);
        count!(axis in 0, spec.domain.dimension() => {
            let quarters = if axis < spec.domain.simplex_axes() { 2 * nodes[node][axis] } else { nodes[node][axis] + 2 };
            (site, stride) = (site + stride * (quarters as usize * spec.degree() / 4), stride * (spec.degree() + 1));
        });
        found[site] = node as u8;
    });
    found
}

/// Where a site lies in the domain.
#[derive(Clone, Copy)]
struct Site {
    exists: bool,
    /// For each factor, by its first axis: how far either way lie the two sites that it is midway between, or 0.
    strides: [usize; 3],
}

const fn sites(domain: Domain) -> AtSites<Site> {
    let mut sites = [Site { exists: false, strides: [0; 3] }; MAX_NODES];
    count!(site in 0, 3usize.pow(domain.dimension() as u32) => {
        let (mut in_simplex, mut strides) = (0, [0; 3]);
        count!(axis in 0, 3 => {
            let stride = 3usize.pow(axis as u32);
            let (index, factor) = (site / stride % 3, domain.factor(axis).0);
            in_simplex += if axis < domain.simplex_axes() { index } else { 0 };
            if index == 1 {
                strides[factor] = stride - strides[factor];
            }
        });
        sites[site] = Site { exists: in_simplex <= 2, strides };
    });
    sites
}

/// Puts the values of the nodes at their sites.
#[inline(always)]
pub fn arranged<K: FixedKind, V: Lanes>(value_of_node: impl Fn(usize) -> V) -> AtSites<V> {
    let nodes = &const { nodes_at_sites(&K::SPEC) };
    let mut values = [V::constant(0.0); MAX_NODES];
    unroll!(site < MAX_NODES => {
        if usize::from(nodes.at(site)) < K::NODES {
            *values.at_mut(site) = value_of_node(nodes.at(site).into());
        }
    });
    values
}

/// The value that a square with no term in ξ²η² has at its middle. The rule holds for Bézier coefficients too.
#[inline(always)]
fn blend<V: Lanes>(values: &mut AtSites<V>, middle: usize, [s, t]: [usize; 2]) {
    let sides = (values.at(middle - s) + values.at(middle + s)) + (values.at(middle - t) + values.at(middle + t));
    let corners = (values.at(middle - s - t) + values.at(middle + s - t))
        + (values.at(middle + t - s) + values.at(middle + s + t));
    *values.at_mut(middle) = sides * V::constant(0.5) - corners * V::constant(0.25);
}

/// Fills the sites at which a serendipity kind has no node.
#[inline(always)]
pub fn complete<K: FixedKind, V: Lanes>(values: &mut AtSites<V>) {
    if const { K::SPEC.serendipity } {
        let sites = &const { sites(K::DOMAIN) };
        unroll!(site < MAX_NODES => {
            if let Site { exists: true, strides: [0, s, t] | [s, 0, t] | [s, t, 0] } = sites.at(site)
                && s.min(t) > 0
            {
                blend(values, site, [s, t]);
            }
        });
        if const { matches!(K::DOMAIN, Domain::Cube) } {
            blend(values, 13, [1, 3]);
        }
    }
}

#[inline(always)]
fn to_controls_along<K: FixedKind, V: Lanes>(values: &mut AtSites<V>, factor: usize) {
    let (nodes, sites) = (&const { nodes_at_sites(&K::SPEC) }, &const { sites(K::DOMAIN) });
    unroll!(site < MAX_NODES => {
        let (own, stride) = (values.at(site), sites.at(site).strides.at(factor));
        if usize::from(nodes.at(site)) < K::NODES && stride > 0 {
            *values.at_mut(site) = (own + own) - (values.at(site - stride) + values.at(site + stride)) * V::constant(0.5);
        }
    });
}

/// The least and the greatest Bézier coefficient of the [arranged] values.
#[inline(always)]
pub fn span<K: FixedKind, V: Lanes>(mut values: AtSites<V>) -> [V; 2] {
    each!(factor => to_controls_along::<K, V>(&mut values, factor));
    complete::<K, V>(&mut values);
    let sites = &const { sites(K::DOMAIN) };
    // Two pairs take turns, so that neither waits on the other.
    let mut spans = [[values[0]; 2], [values[1]; 2]];
    unroll!(site < MAX_NODES => {
        if site > 1 && sites.at(site).exists {
            let [low, high] = spans[site % 2];
            spans[site % 2] = [low.lesser(values.at(site)), high.greater(values.at(site))];
        }
    });
    [spans[0][0].lesser(spans[1][0]), spans[0][1].greater(spans[1][1])]
}

/// The coefficients of 1, ξ and ξ² from the values at -1, 0 and 1.
#[inline(always)]
pub fn powers_of<V: Lanes>([low, middle, high]: [V; 3]) -> [V; 3] {
    [middle, (high - low) * V::constant(0.5), (high + low) * V::constant(0.5) - middle]
}

/// The same on a square, with ξ^i η^j at `[j][i]`.
#[inline(always)]
pub fn powers_on_square<V: Lanes>(values: [[V; 3]; 3]) -> [[V; 3]; 3] {
    let rows = each!(j => powers_of(values[j]));
    let columns = each!(i => powers_of(each!(j => rows[j][i])));
    each!(j => each!(i => columns[i][j]))
}
