//! Any one measure, chosen at run time.

use super::functions::Accurate;
use super::scaled_jacobian::scaled_jacobian;
use crate::element::{Blueprint, Element, Points, with_kind};
use crate::math::Real;
use crate::validity::bounds::bounds;
use crate::validity::determinant::Determinant;
use crate::{Error, Options};

/// One number that describes an element. `docs/measures.md` gives each one's formula and range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Measure {
    /// The signed area or volume. Any kind.
    Volume,
    /// A proved lower bound of det J, to the options' tolerance. Any kind.
    MinDetJ,
    /// A proved upper bound of det J, to the options' tolerance. Any kind.
    MaxDetJ,
    /// The corner scaled Jacobian. Quadrilaterals and hexahedra.
    ScaledJacobian,
    /// The least singular value of the edge shape matrix. `Tet4`, like the seven that follow.
    SigmaMin,
    /// One over that, as Tsukerman and Plaks tabulate it.
    InverseSigmaMin,
    /// The factor h √V / σ of the interpolation error.
    ErrorFactor,
    /// The greatest trihedral volume.
    TrihedralVolume,
    /// The longest edge over the inradius.
    EdgeToInradius,
    /// The greatest dihedral angle.
    MaxDihedralAngle,
    /// The greatest face angle.
    MaxFaceAngle,
    /// The greatest solid angle.
    MaxSolidAngle,
    /// The greatest magnitude of the twelve distortion parameters. `Hex8`, like the two that follow.
    Distortion,
    /// The greatest aspect ratio.
    AspectRatio,
    /// The greatest departure of a skew angle from a right angle.
    Skew,
}

#[cfg(feature = "tetrahedron")]
fn of_tetrahedron(nodes: &[[f64; 3]; 4], measure: Measure) -> Result<f64, Error> {
    let solid = || super::tetrahedron::Solid::<f64, Accurate>::new(nodes);
    Ok(match measure {
        Measure::SigmaMin => solid()?.sigma_min(),
        Measure::InverseSigmaMin => 1.0 / solid()?.sigma_min(),
        Measure::ErrorFactor => solid()?.shape().error_factor,
        Measure::TrihedralVolume => solid()?.shape().trihedral_volume,
        Measure::EdgeToInradius => solid()?.shape().edge_to_inradius,
        Measure::MaxDihedralAngle => solid()?.shape().max_dihedral_angle,
        Measure::MaxFaceAngle => solid()?.shape().max_face_angle,
        Measure::MaxSolidAngle => solid()?.shape().max_solid_angle,
        _ => return Err(Error::UnsupportedKind),
    })
}

#[cfg(feature = "hexahedron")]
fn of_hexahedron(nodes: &[[f64; 3]; 8], measure: Measure) -> Result<f64, Error> {
    let distortion = || crate::Hex8::new(*nodes).distortion();
    let greatest = |values: &[f64]| values.iter().fold(0.0, |most: f64, x| most.max(x.abs()));
    Ok(match measure {
        Measure::Distortion => greatest(distortion()?.parameters.as_flattened()),
        Measure::AspectRatio => greatest(&distortion()?.aspect_ratios),
        Measure::Skew => greatest(&distortion()?.skew_angles.map(|angle| angle - core::f64::consts::FRAC_PI_2)),
        _ => return Err(Error::UnsupportedKind),
    })
}

pub fn measure<K: Blueprint>(nodes: &Points<K, f64>, measure: Measure, options: &Options) -> Result<f64, Error> {
    match (measure, K::KIND) {
        (Measure::Volume, _) => Determinant::<K, f64>::with(nodes, |det| det.integral())?.ok_or(Error::Overflow),
        (Measure::MinDetJ, _) => Ok(bounds::<K, f64>(nodes, options)?.min_lower),
        (Measure::MaxDetJ, _) => Ok(bounds::<K, f64>(nodes, options)?.max_upper),
        (Measure::ScaledJacobian, kind) => scaled_jacobian::<f64, Accurate>(kind, nodes.as_ref().as_flattened(), 3),
        #[cfg(feature = "tetrahedron")]
        (_, crate::Kind::Tet4) => of_tetrahedron(nodes.as_ref().first_chunk().ok_or(Error::UnsupportedKind)?, measure),
        #[cfg(feature = "hexahedron")]
        (_, crate::Kind::Hex8) => of_hexahedron(nodes.as_ref().first_chunk().ok_or(Error::UnsupportedKind)?, measure),
        _ => Err(Error::UnsupportedKind),
    }
}

impl<T: Real, const N: usize, const D: usize> Element<T, N, D> {
    /// The integral of det J: the signed area or volume, with no quadrature error.
    pub fn volume(&self) -> Result<T, Error> {
        with_kind!(Self::KIND, K => Determinant::<K, T>::with(&self.points::<K>(), |det| det.integral())?)
            .ok_or(Error::Overflow)
    }
}

impl<const N: usize, const D: usize> Element<f64, N, D> {
    /// One measure, or [`Error::UnsupportedKind`] if this kind has no such measure.
    pub fn measure(&self, which: Measure, options: &Options) -> Result<f64, Error> {
        with_kind!(Self::KIND, K => measure::<K>(&self.points::<K>(), which, options))
    }
}
