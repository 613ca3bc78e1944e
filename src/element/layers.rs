//! All the shape functions at one reference point, factored so that a sum over the nodes is quick.
//!
//! In the working order, the nodes of a Lagrange hexahedron or wedge lie in layers along ζ. A node's shape function is
//! its factor within the layer times the layer's own. Any other kind is one layer, whose factor is 1.

use super::lagrange::MAX_ORDER;
use super::lagrange::shape::{Line, ShapeFunctions};
use super::monomials::{Interpolation, Monomials};
use super::{Domain, Fixed, FixedKind, Kind, MAX_NODES, with_kind};
use crate::math::bernstein::Lattice;
use crate::math::vector::Vector;
use crate::math::{Doubles, Row, Slice, unroll};

/// The most nodes in a layer of any kind in this build.
pub const MAX_LAYER: usize = if cfg!(feature = "lagrange") { (MAX_ORDER + 1).pow(2) } else { MAX_NODES };

impl Kind {
    /// How many layers its nodes lie in, and how many in each.
    #[inline(always)]
    pub(crate) fn layers(self) -> (usize, usize) {
        let side = self.order() + 1;
        match self.domain() {
            Domain::Cube if side > 3 => (side, side * side),
            Domain::Wedge if side > 3 => (side, side * (side + 1) / 2),
            _ => (1, self.node_count()),
        }
    }
}

#[inline(always)]
fn add_monomial<K: FixedKind, V: Doubles>(weights: &[f64; MAX_NODES], monomial: V, of_nodes: &mut K::Nodal<V>) {
    unroll!(node < K::NODES => {
        if weights.at(node) != 0.0 {
            *of_nodes.at_mut(node) = of_nodes.at(node) + V::splat(weights.at(node)) * monomial;
        }
    });
}

/// From a number for each monomial to one for each node. The matrix is folded into the code.
#[inline(always)]
fn spread<K: FixedKind, V: Doubles>(of_monomials: &K::Nodal<V>) -> K::Nodal<V> {
    let mut of_nodes = K::Nodal::<V>::filled(V::splat(-0.0));
    let weights = &const { Interpolation::<K>::WEIGHTS };
    unroll!(k < K::NODES => { add_monomial::<K, V>(&weights[k % MAX_NODES], of_monomials.at(k), &mut of_nodes); });
    of_nodes
}

/// A complete quadrilateral's or hexahedron's, as products of a polynomial along each axis.
#[inline(always)]
fn products<K: FixedKind, V: Doubles>(xi: &Vector<V>) -> K::Nodal<V> {
    let (half, one) = (V::splat(0.5), V::splat(1.0));
    let lines = each!(axis => match (xi[axis], K::DEGREE) {
        _ if axis >= K::DIMENSION => [one; 3],
        (x, 1) => [half - half * x, one, half + half * x],
        (x, _) => [half * x * (x - one), (one - x) * (one + x), half * x * (x + one)],
    });
    let sites = &const { K::SPEC.doubled_nodes() };
    let mut of_nodes = K::Nodal::<V>::filled(one);
    unroll!(k < K::NODES => {
        let [a, b, c] = each!(axis => lines[axis].at((sites.at(k)[axis] / 2 + 1) as usize));
        *of_nodes.at_mut(k) = a * b * c;
    });
    of_nodes
}

#[inline(always)]
pub fn values_of<K: FixedKind, V: Doubles>(xi: &Vector<V>) -> K::Nodal<V> {
    if const { K::DOMAIN.simplex_axes() == 0 && !K::DOMAIN.is_pyramid() && !K::SPEC.serendipity } {
        return products::<K, V>(xi);
    }
    let monomials = Monomials::at(K::DOMAIN, *xi);
    let mut of_monomials = K::Nodal::<V>::filled(V::splat(0.0));
    unroll!(k < K::NODES => { *of_monomials.at_mut(k) = monomials.value(Interpolation::<K>::EXPONENTS.at(k)); });
    spread::<K, V>(&of_monomials)
}

#[inline(always)]
fn write_values_of<K: FixedKind, V: Doubles, const WIDTH: usize>(xi: &Vector<V>, values: &mut [[f64; WIDTH]]) {
    let of_nodes = values_of::<K, V>(xi);
    if let Some(values) = values.get_mut(..K::NODES) {
        unroll!(k < K::NODES => { values.write(k, of_nodes.at(k).to_array()); });
    }
}

#[inline(never)]
fn gradients_of<K: FixedKind>(xi: &Vector<f64>, gradients: &mut [Vector<f64>]) {
    let monomials = Monomials::at(K::DOMAIN, *xi);
    let mut slopes = [K::Nodal::<f64>::filled(0.0); 3];
    unroll!(k < K::NODES => {
        for (axis, slopes) in slopes.iter_mut().enumerate() {
            *slopes.at_mut(k) = monomials.slope(Interpolation::<K>::EXPONENTS.at(k), axis).unwrap_or(0.0);
        }
    });
    // Hidden, the loop over the axes is not written out.
    for (axis, slopes) in slopes.iter().enumerate().take(core::hint::black_box(3)) {
        for (gradient, &slope) in gradients.part_mut(0, K::NODES).iter_mut().zip(spread::<K, f64>(slopes).as_ref()) {
            *gradient.at_mut(axis) = slope;
        }
    }
}

/// What gives a kind's shape functions.
#[derive(Clone, Copy)]
pub enum Layered<'a> {
    Fixed(Fixed),
    Lagrange(&'a ShapeFunctions),
}

impl Layered<'_> {
    /// Writes the factors within a layer, and those of the layers. It serves every kind but a Lagrange one on a simplex.
    #[inline(always)]
    pub fn write_values_in_lanes<V: Doubles, const WIDTH: usize>(
        self,
        xi: &Vector<V>,
        within: &mut [[f64; WIDTH]],
        across: &mut [[f64; WIDTH]],
    ) -> Option<()> {
        *across.first_mut()? = [1.0; WIDTH];
        match self {
            Self::Fixed(kind) => with_kind!(kind, K => write_values_of::<K, V, WIDTH>(xi, within)),
            Self::Lagrange(shape) if shape.lagrange.domain.simplex_axes() > 0 => return None,
            Self::Lagrange(shape) => match shape.lagrange.order().min(MAX_ORDER) + 1 {
                4 => shape.write_products::<V, WIDTH, 4>(4, xi, within, across),
                5 if WIDTH > 1 => shape.write_products::<V, WIDTH, 5>(5, xi, within, across),
                6 if WIDTH > 1 => shape.write_products::<V, WIDTH, 6>(6, xi, within, across),
                side @ ..=8 => shape.write_products::<V, WIDTH, 8>(side, xi, within, across),
                side => shape.write_products::<V, WIDTH, { MAX_ORDER + 1 }>(side, xi, within, across),
            },
        }
        Some(())
    }

    /// The same at one point, for any kind.
    #[inline(never)]
    pub fn write_values(self, xi: &Vector<f64>, within: &mut [f64], across: &mut Line<f64>) {
        if self.write_values_in_lanes::<f64, 1>(xi, within.as_chunks_mut().0, across.as_chunks_mut().0).is_none()
            && let Self::Lagrange(shape) = self
        {
            let mut factors = shape.at(*xi);
            if shape.is_stacked() {
                *across = factors.take_last_axis().map(|[value, _]| value);
            }
            shape.layer().for_each(|rank, site| within.write(rank, factors.shape_function(site).0));
        }
    }

    /// The same for the derivatives along each reference axis, of which a plane kind's third is zero.
    pub fn write_gradients(self, xi: &Vector<f64>, within: &mut [Vector<f64>], across: &mut Line<Vector<f64>>) {
        across[0] = [1.0; 3];
        match self {
            Self::Fixed(kind) => with_kind!(kind, K => gradients_of::<K>(xi, within)),
            Self::Lagrange(shape) => shape.write_layer_gradients(xi, within, across),
        }
    }
}

impl ShapeFunctions {
    /// The sites of the first layer.
    fn layer(&self) -> Lattice {
        let mut lattice = self.lagrange.lattice();
        if lattice.simplex_axes < 3 {
            lattice.degrees[2] = 0;
        }
        lattice
    }

    /// Whether it has more layers than one.
    fn is_stacked(&self) -> bool {
        matches!(self.lagrange.domain, Domain::Cube | Domain::Wedge)
    }

    #[inline(always)]
    fn write_products<V: Doubles, const WIDTH: usize, const MOST: usize>(
        &self,
        side: usize,
        xi: &Vector<V>,
        within: &mut [[f64; WIDTH]],
        across: &mut [[f64; WIDTH]],
    ) {
        let line = &mut [[V::splat(0.0); 3]; MOST][..side.min(MOST)];
        self.along_intervals(xi, line);
        for (row, second) in within.part_mut(0, side * side).chunks_exact_mut(side.max(1)).zip(&*line) {
            for (value, first) in row.iter_mut().zip(&*line) {
                *value = (first[0] * second[1]).to_array();
            }
        }
        for (value, third) in across.iter_mut().zip(&*line).filter(|_| self.is_stacked()) {
            *value = third[2].to_array();
        }
    }

    #[inline(never)]
    fn write_layer_gradients(&self, xi: &Vector<f64>, within: &mut [Vector<f64>], across: &mut Line<Vector<f64>>) {
        let mut factors = self.at(*xi);
        let is_stacked = self.is_stacked();
        if is_stacked {
            *across = factors.take_last_axis().map(|[value, slope]| [value, value, slope]);
        }
        self.layer().for_each(|rank, site| {
            let (value, [a, b, c]) = factors.shape_function(site);
            within.write(rank, [a, b, if is_stacked { value } else { c }]);
        });
    }
}
