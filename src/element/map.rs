//! The map of a fixed kind, its Jacobian matrix and its shape functions, which make that kind a [`Basis`].

use super::basis::{Basis, Image};
use super::monomials::{Interpolation, Monomials};
use super::quadratic::{nodes_at_sites, powers_of};
use super::{Domain, FixedKind, MAX_NODES, Points, trilinear};
use crate::Error;
use crate::math::Arena;
use crate::math::bernstein::Lattice;
use crate::math::bernstein::subdivision::transform;
use crate::math::sparse::{ConstMatrix, Term};
use crate::math::vector::{self, Vector, add, scale, sub};
use crate::math::{Float, Lanes, Row, Slice, scaling, unroll};

/// The map in monomial form, measured from the first node so that a distant element loses no digits.
pub struct Map<K: FixedKind, T: Float> {
    pub origin: Vector<T>,
    pub terms: Points<K, T>,
}

impl<K: FixedKind, T: Float> Map<K, T> {
    /// Bounds the error of a residual or a control point, in units of u times the [reach](reach_of) of its component,
    /// for a target within that reach. A node is within 2 reaches of the origin, which scales the rounding of the terms
    /// and, twice over, of the target. An evaluation takes `NODES + 12` roundings, those of its reference point
    /// included. Going from values to control points triples errors along each quadratic axis.
    pub const ERROR_GAIN: f32 = {
        let growth = if K::DEGREE == 2 { 3usize.pow(K::DIMENSION as u32) } else { 1 };
        2.0 * (Interpolation::<K>::MATRIX.total_gain + 2.0) + (growth * (K::NODES + 12 + 3 * K::DEGREE)) as f32
    };

    /// Reads the first `space` coordinates of the nodes.
    #[inline(always)]
    pub fn new(nodes: &Points<K, T>, space: usize) -> Self {
        let origin = nodes.at(0);
        let mut terms = Points::<K, T>::filled(vector::zero());
        if const { K::IS_HEX8 } {
            let vectors @ [e1, e2, e3, e4, e5, e6, e7] = trilinear::coefficient_vectors(nodes);
            let e0 = trilinear::centre_offset(vectors);
            for (term, e) in terms.as_mut().iter_mut().zip([e0, e1, e2, e3, e6, e5, e4, e7]) {
                *term = scale(e, T::of(0.125));
            }
        } else {
            let mut offsets = *nodes;
            for offset in offsets.as_mut() {
                *offset = sub(*offset, origin);
            }
            if const { K::NODES == 27 } {
                triquadratic_terms::<K, T>(&offsets, &mut terms);
            } else {
                Interpolation::<K>::apply(space, &offsets, &mut terms);
            }
        }
        Self { origin, terms }
    }

    /// The image of a reference point, less a target that is measured from the origin too.
    #[inline(always)]
    pub fn residual<V: Lanes<Scalar = T>>(&self, space: usize, xi: Vector<V>, target: Vector<V>) -> Vector<V> {
        let monomials = Monomials::at(K::DOMAIN, xi);
        // Two sums do not wait on one another.
        let mut sums = [sub(vector::splat(self.terms.at(0)), target), [V::constant(-0.0); 3]];
        unroll!(k < K::NODES - 1 => {
            let term = self.terms.at(k + 1);
            let value = monomials.value(Interpolation::<K>::EXPONENTS.at(k + 1));
            for c in 0..space.min(3) {
                sums[k % 2][c] = V::splat(term[c]).times_plus(value, sums[k % 2][c]);
            }
        });
        add(sums[0], sums[1])
    }

    /// The columns of J: the derivatives along each reference axis.
    #[inline(always)]
    pub fn columns<V: Lanes<Scalar = T>>(&self, space: usize, xi: Vector<V>) -> [Vector<V>; 3] {
        let monomials = Monomials::at(K::DOMAIN, xi);
        let mut columns = [[V::constant(-0.0); 3]; 3];
        unroll!(k < K::NODES => {
            for (axis, column) in columns.iter_mut().enumerate() {
                if let Some(slope) = monomials.slope(Interpolation::<K>::EXPONENTS.at(k), axis) {
                    for (entry, term) in column.iter_mut().zip(self.terms.at(k)).take(space) {
                        *entry = V::splat(term).times_plus(slope, *entry);
                    }
                }
            }
        });
        columns
    }

    /// `new`, `residual` and `columns` in three coordinates, as one copy for the callers that are not hot.
    #[inline(never)]
    pub fn of(nodes: &Points<K, T>) -> Self {
        Self::new(nodes, 3)
    }

    #[inline(never)]
    pub fn residual_at(&self, xi: Vector<T>, target: Vector<T>) -> Vector<T> {
        self.residual(3, xi, target)
    }

    #[inline(never)]
    pub fn columns_at(&self, xi: Vector<T>) -> [Vector<T>; 3] {
        self.columns(3, xi)
    }
}

/// The terms of a hex27, one axis at a time. No term passes through more roundings than its row of the matrix has.
#[inline(always)]
fn triquadratic_terms<K: FixedKind, T: Float>(nodes: &Points<K, T>, terms: &mut Points<K, T>) {
    let on_lattice = &const { nodes_at_sites(&K::SPEC) };
    let mut values = [vector::zero::<T>(); 27];
    values.iter_mut().zip(on_lattice).for_each(|(value, &node)| *value = nodes.at(node.into()));
    // Each pass takes the slowest axis, and makes it the fastest.
    for _ in 0..3 {
        let before = values;
        for (line, powers) in values.as_chunks_mut().0.iter_mut().enumerate() {
            let by_coordinate = each!(c => powers_of(each!(k => before.at(line + 9 * k)[c])));
            *powers = each!(k => each!(c => by_coordinate[c][k]));
        }
    }
    for (term, [i, j, k]) in terms.as_mut().iter_mut().zip(Interpolation::<K>::EXPONENTS) {
        *term = values.at(usize::from(i + 3 * j + 9 * k));
    }
}

/// Fills a control net from the values at evenly spaced points of the unit cube. `value` is given each one's index and
/// reference point.
#[inline(never)]
fn interpolate<T: Float>(
    domain: Domain,
    degree: usize,
    margin: T,
    net: &mut [T],
    value: &mut dyn FnMut(usize, Vector<T>) -> Vector<T>,
) {
    let size = net.len() / 3;
    let step = T::ONE / T::of(degree as f32);
    let lattice =
        Lattice { simplex_axes: 0, degrees: [degree, degree, if domain.dimension() == 3 { degree } else { 0 }] };
    lattice.for_each(|index, steps| {
        let xi = domain.point_of_cube(steps.map(|steps| T::of(steps as f32) * step), margin);
        for (c, component) in value(index, xi).into_iter().enumerate() {
            net.write(c * size + index, component);
        }
    });
    if degree == 2 {
        let mut to_bezier = [[T::ZERO; 6]; 6];
        (to_bezier[0][0], to_bezier[2][2]) = (T::ONE, T::ONE);
        (to_bezier[1][0], to_bezier[1][1], to_bezier[1][2]) = (-T::HALF, T::of(2.0), -T::HALF);
        [1, 3, 9].into_iter().take(domain.dimension()).for_each(|stride| transform(net, 3, stride, &to_bezier));
    }
}

impl<K: FixedKind, T: Float> Basis<T> for K {
    fn image(&self, nodes: &[Vector<T>], point: Vector<T>, xi: Vector<T>) -> Image<T> {
        // A slice of another length is a bug, and this residual is never taken for a small one.
        let Some(nodes) = Row::view(nodes) else { return Image { residual: [T::MAX; 3], ..Image::default() } };
        let map = Map::<K, T>::of(nodes);
        Image { residual: map.residual_at(xi, sub(point, map.origin)), columns: map.columns_at(xi) }
    }

    fn control_net(
        &self,
        nodes: &[Vector<T>],
        point: Vector<T>,
        margin: T,
        net: &mut [T],
        _: Arena,
    ) -> Result<Vector<T>, Error> {
        let points = Points::<K, T>::view(nodes).ok_or(Error::BadArgument)?;
        let on_lattice = &const {
            if matches!(K::DOMAIN, Domain::Square | Domain::Cube) {
                nodes_at_sites(&K::SPEC)
            } else {
                [MAX_NODES as u8; MAX_NODES]
            }
        };
        let target = sub(point, points.at(0));
        let mut map = None;
        interpolate(K::DOMAIN, K::DEGREE, margin, net, &mut |index, xi| match nodes
            .get(usize::from(on_lattice.at(index)))
            .filter(|_| margin == T::ZERO)
        {
            Some(&node) => sub(sub(node, points.at(0)), target),
            None => map.get_or_insert_with(|| Map::<K, T>::of(points)).residual_at(xi, target),
        });
        let terms = map.as_ref().map(|map| map.terms.as_ref());
        Ok(scale(size_of_residual(nodes, terms, target, margin), T::of(Map::<K, T>::ERROR_GAIN) * T::UNIT))
    }
}

/// What a control point's error is relative to: the map's reach, or the target's distance if that is more. If the net was
/// made from the nodes alone, the first of them stands in for the constant term.
#[inline(never)]
fn size_of_residual<T: Float>(
    nodes: &[Vector<T>],
    terms: Option<&[Vector<T>]>,
    target: Vector<T>,
    margin: T,
) -> Vector<T> {
    let (constant, reach) = match terms {
        Some(terms) => (terms.read(0), scale(reach_of(terms), growth(margin))),
        None => (vector::zero(), vector::farthest(nodes, nodes.read(0))),
    };
    each!(c => reach[c].greater((target[c] - constant[c]).magnitude()))
}

/// For each component, a bound on the map's distance from its constant term over the reference element.
#[inline(always)]
pub fn reach_of<T: Float>(terms: &[Vector<T>]) -> Vector<T> {
    terms.iter().skip(1).fold([T::of(-0.0); 3], |reach, &term| add(reach, vector::magnitudes(term)))
}

/// The most by which a monomial grows when the element is grown by a margin.
#[inline(always)]
pub fn growth<T: Float>(margin: T) -> T {
    let along_axis = T::ONE + T::of(3.0) * margin;
    (along_axis * along_axis) * (along_axis * along_axis)
}

/// The image of a reference point. Tiny coordinates are scaled up, so that they are rounded only once.
pub fn position<K: FixedKind, T: Float>(nodes: &Points<K, T>, xi: Vector<T>) -> Vector<T> {
    let lifts = scaling::lifts(nodes.as_ref().as_flattened(), 3);
    let mut nodes = *nodes;
    nodes.as_mut().iter_mut().for_each(|node| *node = vector::product(*node, lifts));
    let image = add(nodes.at(0), Map::<K, T>::of(&nodes).residual_at(xi, vector::zero()));
    each!(c => image[c] / lifts[c])
}

/// A fixed kind's shape functions, from its tables.
#[derive(Clone, Copy)]
pub struct ShapeTables {
    pub domain: Domain,
    pub exponents: &'static [[u8; 3]],
    /// From the values at the nodes to the coefficient of each monomial in turn.
    pub terms: &'static [Term],
}

impl ShapeTables {
    pub fn of<K: FixedKind>() -> Self {
        Self { domain: K::DOMAIN, exponents: Interpolation::<K>::EXPONENTS, terms: Interpolation::<K>::stored_terms() }
    }

    /// Combines one number for each monomial into one for each node, as the shape functions combine the monomials. The
    /// nodes' numbers lie `stride` apart, and must start at zero.
    #[inline(always)]
    fn spread<T: Float>(self, of_monomial: impl Fn([u8; 3]) -> T, values: &mut [T], stride: usize) {
        for (&exponents, row) in self.exponents.iter().zip(self.terms.split_inclusive(|term| term.closes)) {
            let factor = of_monomial(exponents);
            for term in row {
                values.update(usize::from(term.source) * stride, |value| value + T::of(term.weight) * factor);
            }
        }
    }

    /// Writes the value of each node's.
    #[inline(always)]
    pub fn write_values<T: Float>(self, xi: Vector<T>, values: &mut [T]) {
        let monomials = Monomials::at(self.domain, xi);
        values.fill(T::ZERO);
        self.spread(|exponents| monomials.value(exponents), values, 1);
    }

    /// Writes their derivatives as `[node][axis]`.
    #[inline(never)]
    pub fn write_gradients<T: Float>(self, xi: Vector<T>, gradients: &mut [T]) {
        let monomials = Monomials::at(self.domain, xi);
        let dimension = self.domain.dimension();
        gradients.fill(T::ZERO);
        for axis in 0..dimension {
            let along_axis = gradients.get_mut(axis..).unwrap_or_default();
            self.spread(|exponents| monomials.slope(exponents, axis).unwrap_or(T::ZERO), along_axis, dimension);
        }
    }
}

#[inline(never)]
pub fn shape_functions<K: FixedKind, T: Float>(xi: Vector<T>) -> K::Nodal<T> {
    let mut values = K::Nodal::<T>::filled(T::ZERO);
    ShapeTables::of::<K>().write_values(xi, values.as_mut());
    values
}

/// Writes the reference coordinates as `[node][axis]`.
pub fn reference_nodes<K: FixedKind, T: Float>(coordinates: &mut [T]) {
    for (out, doubled) in coordinates.chunks_exact_mut(K::DIMENSION).zip(&const { K::SPEC.doubled_nodes() }) {
        for (out, &twice) in out.iter_mut().zip(doubled) {
            *out = T::of(twice.into()) * T::HALF;
        }
    }
}
