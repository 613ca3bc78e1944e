//! The shape measures of Tsukerman and Plaks (1998).
//!
//! Let E hold the six unit edge vectors and G = E Eᵀ. G's least eigenvalue drowns in the rounding of its greatest, so
//! it is found as det G over the greatest eigenvalue of adj G. By the Cauchy-Binet formula both are sums of squares:
//! det G over the 16 triples of edges that span the tetrahedron, each a multiple of its volume, and adj G over the
//! cross products of the 15 pairs. Accurate products then give σ to full relative accuracy, however thin the sliver.

use super::filters;
use super::functions::{Accurate, Functions};
use crate::math::scaling::{self, Scale};
use crate::math::vector::{self, Vector, dot};
use crate::math::{Float, Real, Row, exact};
use crate::{Error, Tet4};

/// The shape of a tetrahedron, whichever its orientation. Angles are in radians.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct TetShape<T> {
    /// The least singular value of the matrix of the six unit edge vectors.
    pub sigma_min: T,
    /// h √V / σ, which bounds the interpolation error: h is the longest edge and V the volume.
    pub error_factor: T,
    /// The volume of the box on the three unit edge vectors at a vertex, at the vertex where it is greatest.
    pub trihedral_volume: T,
    /// The longest edge over the inradius.
    pub edge_to_inradius: T,
    /// The greatest angle between two faces.
    pub max_dihedral_angle: T,
    /// The greatest angle between two edges of a face.
    pub max_face_angle: T,
    /// The greatest solid angle at a vertex.
    pub max_solid_angle: T,
}

/// Edge 5 - k is opposite edge k.
pub const EDGES: [[usize; 2]; 6] = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];

/// Even permutations that put each vertex first.
const FROM_VERTEX: [[usize; 4]; 4] = [[0, 1, 2, 3], [1, 0, 3, 2], [2, 3, 0, 1], [3, 2, 1, 0]];

/// The greatest eigenvalue of a positive semidefinite matrix. Repeated squaring leaves the projector onto it.
fn greatest_eigenvalue<T: Float>(matrix: [Vector<T>; 3]) -> T {
    let unit_trace = |m: [Vector<T>; 3]| {
        let trace = m[0][0] + m[1][1] + m[2][2];
        let factor = T::ONE / trace.greater(T::MIN_POSITIVE);
        (m.map(|row| vector::scale(row, factor)), trace)
    };
    let mut projector = unit_trace(matrix).0;
    for _ in 0..T::DIGITS {
        let purity;
        (projector, purity) = unit_trace(projector.map(|row| vector::apply(3, &projector, row)));
        if purity > T::ONE - T::pow2(-(T::DIGITS as i32) / 2) {
            break;
        }
    }
    dot(matrix[0], projector[0]) + dot(matrix[1], projector[1]) + dot(matrix[2], projector[2])
}

/// A tetrahedron that has a volume, scaled so that its edges are at most about 1.
pub struct Solid<T, F> {
    nodes: [Vector<T>; 4],
    scale: Scale,
    /// Six times the volume.
    volume: T,
    lengths: [[T; 4]; 4],
    functions: core::marker::PhantomData<F>,
}

impl<T: Float, F: Functions<T>> Solid<T, F> {
    pub fn new(nodes: &[Vector<T>; 4]) -> Result<Self, Error> {
        let mut nodes = *nodes;
        let coarse = scaling::normalise(nodes.as_flattened_mut(), 0)?;
        let fine = Scale::of(nodes.map(|node| vector::sub(node, nodes[0])).as_flattened(), 0)?;
        if fine.exponent > T::DIGITS as i32 + 1 {
            // Some coordinate is the same at all four nodes.
            return Err(Error::Degenerate);
        }
        fine.apply_to(nodes.as_flattened_mut());
        let [a, b, c, d] = nodes;
        let volume = F::triple([a, b], [a, c], [a, d]).magnitude();
        if volume.exponent() < -2 * T::ORDINARY - 20 {
            return Err(Error::Degenerate);
        }
        let mut lengths = [[T::ONE; 4]; 4];
        for [i, j] in EDGES {
            let length = F::norm(vector::sub(nodes.at(j), nodes.at(i)));
            (*lengths.at_mut(i).at_mut(j), *lengths.at_mut(j).at_mut(i)) = (length, length);
        }
        let scale = Scale { exponent: coarse.exponent + fine.exponent };
        Ok(Self { nodes, scale, volume, lengths, functions: core::marker::PhantomData })
    }

    fn span(&self, [from, to]: [usize; 2]) -> exact::Span<T> {
        [self.nodes.at(from), self.nodes.at(to)]
    }

    fn length(&self, [from, to]: [usize; 2]) -> T {
        self.lengths.at(from).at(to)
    }

    pub fn sigma_min(&self) -> T {
        if const { T::DIGITS > 50 }
            && let (sigma, 1) = filters::sigma_min(&self.nodes.map(|node| node.map(T::widen)))
        {
            return T::narrow(sigma);
        }
        let inverse = EDGES.map(|edge| T::ONE / self.length(edge));
        let mut adjugate = [vector::zero(); 3];
        let mut det = T::ZERO;
        for i in 0..6 {
            for j in i + 1..6 {
                let both = inverse[i] * inverse[j];
                let normal = vector::scale(F::cross(self.span(EDGES[i]), self.span(EDGES[j])), both);
                for (row, component) in adjugate.iter_mut().zip(normal) {
                    *row = vector::scale_add(normal, component, *row);
                }
                // Any three edges but those of a face.
                for k in (j + 1..6).filter(|&k| !matches!([i, j, k], [0, 1, 3] | [0, 2, 4] | [1, 2, 5] | [3, 4, 5])) {
                    let minor = self.volume * both * inverse.at(k);
                    det = det + minor * minor;
                }
            }
        }
        F::sqrt(det / greatest_eigenvalue(adjugate).greater(T::MIN_POSITIVE))
    }

    pub fn shape(&self) -> TetShape<T> {
        // The normal of the face opposite each vertex. All point out, or all in.
        let normals = FROM_VERTEX.map(|[_, a, b, c]| F::cross(self.span([a, b]), self.span([a, c])));
        let areas = normals.map(F::norm);
        let dihedral = |edge: [usize; 2], [p, q]: [usize; 2]| {
            F::angle(self.volume * self.length(edge), -dot(normals.at(p), normals.at(q)))
        };
        let (mut trihedral_volume, mut max_face_angle) = (T::ZERO, T::ZERO);
        let (mut max_dihedral_angle, mut max_solid_angle) = (T::ZERO, T::ZERO);
        for [v, a, b, c] in FROM_VERTEX {
            let product = self.length([v, a]) * self.length([v, b]) * self.length([v, c]);
            let mut denominator = product;
            let mut excess = -T::narrow(core::f64::consts::PI);
            for [p, q, r] in [[a, b, c], [b, c, a], [c, a, b]] {
                let cosine = dot(exact::difference(self.span([v, p])), exact::difference(self.span([v, q])));
                max_face_angle = max_face_angle.greater(F::angle(areas.at(r), cosine));
                denominator = denominator + cosine * self.length([v, r]);
                let angle = dihedral([v, r], [p, q]);
                (max_dihedral_angle, excess) = (max_dihedral_angle.greater(angle), excess + angle);
            }
            // Girard's excess cancels for a narrow angle, and the denominator of the half-angle formula for a wide one.
            let solid = if excess < T::of(0.25) { T::of(2.0) * F::angle(self.volume, denominator) } else { excess };
            max_solid_angle = max_solid_angle.greater(solid);
            trihedral_volume = trihedral_volume.greater(self.volume / product);
        }
        let sigma_min = self.sigma_min();
        let longest = EDGES.into_iter().fold(T::ZERO, |longest, edge| longest.greater(self.length(edge)));
        // The factor goes as length^2.5, so an odd power of two stays under the root.
        let whole = (5 * self.scale.exponent).div_euclid(2);
        let odd = (5 * self.scale.exponent).rem_euclid(2);
        let factor = longest * F::sqrt(self.volume * T::pow2(-odd) / T::of(6.0)) / sigma_min.greater(T::MIN_POSITIVE);
        TetShape {
            sigma_min,
            error_factor: Scale { exponent: whole }.undo_saturating(factor, 1),
            trihedral_volume,
            edge_to_inradius: longest * (areas[0] + areas[1] + areas[2] + areas[3]) / self.volume,
            max_dihedral_angle,
            max_face_angle,
            max_solid_angle,
        }
    }
}

impl<T: Real> Tet4<T> {
    /// The shape measures, or [`Error::Degenerate`] if the volume is zero.
    pub fn shape(&self) -> Result<TetShape<T>, Error> {
        Ok(Solid::<T, Accurate>::new(&self.nodes)?.shape())
    }
}

#[cfg(feature = "micromath")]
impl Tet4<f32> {
    /// The shape measures with approximate square roots and angles, for chips with no FPU.
    pub fn approximate_shape(&self) -> Result<TetShape<f32>, Error> {
        Ok(Solid::<f32, super::functions::Approximate>::new(&self.nodes)?.shape())
    }
}
