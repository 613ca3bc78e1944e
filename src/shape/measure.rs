//! Any one measure, chosen at run time.

use super::functions::Accurate;
use super::scaled_jacobian::scaled_jacobian;
use super::{filters, isotropy};
use crate::element::lagrange::workspace::{Curved, Workspace};
use crate::element::{AnyElement, Element, FixedKind, Points, with_kind};
use crate::math::{Arena, Float, Real, Slice};
use crate::validity::bounds::{Bounds, bounds};
use crate::validity::determinant::Determinant;
use crate::validity::general::{General, Jacobian, with_stack_arena};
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
    /// The corner scaled Jacobian. Any kind.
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
    /// A proved lower bound of the least det J over the greatest, to the options' tolerance. Any kind.
    JacobianRatio,
    /// A proved lower bound of the shape over the whole element, to the options' tolerance. It is 1 on the ideal
    /// element, and 0 on one that is not valid. Any kind.
    Shape,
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

/// Gives the bounds of det J, unscaled on request.
type Bounder<'a> = &'a mut dyn FnMut(&Options, bool) -> Result<Bounds<f64, 3>, Error>;

/// The measures that come from the bounds of det J.
fn of_bounds(measure: Measure, options: &Options, bounds: Bounder) -> Result<f64, Error> {
    if measure != Measure::JacobianRatio {
        return bounds(options, false)
            .map(|found| if measure == Measure::MinDetJ { found.min_lower } else { found.max_upper });
    }
    // The ratio has the errors of both enclosures. Those are fractions of the greatest |det J|, so where that is at
    // the negative end they must be finer still.
    let mut finer = Options { tolerance: 0.5 * options.tolerance, ..*options };
    let mut found = bounds(&finer, true)?;
    if -found.min_lower > found.max_lower && found.max_upper > 0.0 {
        let share = found.max_lower.max(options.tolerance * found.max_upper) / found.min_lower;
        finer.tolerance *= share * share;
        found = bounds(&finer, true)?;
    }
    let greatest = if found.min_lower < 0.0 { found.max_lower } else { found.max_upper };
    let ratio = (greatest > 0.0).then(|| found.min_lower / greatest).ok_or(Error::NotValid)?;
    Ok(ratio - 2.0 * f64::UNIT * ratio.abs())
}

impl General<'_> {
    /// The measures that are defined by det J.
    pub fn measure(&self, measure: Measure, options: &Options, mut arena: Arena) -> Result<f64, Error> {
        match measure {
            Measure::Volume => self.volume(arena),
            Measure::Shape => self.isotropy(options, arena),
            Measure::MinDetJ | Measure::MaxDetJ | Measure::JacobianRatio => {
                of_bounds(measure, options, &mut |options, unscaled| self.bounds(options, unscaled, arena.lend()))
            }
            _ if self.is_shell => Err(Error::Skipped),
            _ => Err(Error::UnsupportedKind),
        }
    }

    /// The same for a fixed kind.
    pub fn measure_on_stack(&self, measure: Measure, options: &Options) -> Result<f64, Error> {
        let work = |arena: Arena| self.measure(measure, options, arena);
        if self.jacobian.det.box_len() <= 64 {
            with_stack_arena::<{ isotropy::SMALL_ARENA }, _>(work)
        } else {
            with_stack_arena::<{ isotropy::FIXED_ARENA }, _>(work)
        }
    }
}

impl Curved<'_> {
    pub fn measure(&mut self, is_shell: bool, measure: Measure, options: &Options) -> Result<f64, Error> {
        let lagrange = self.tables.basis.lagrange;
        if measure != Measure::ScaledJacobian || is_shell {
            return self.with_general(is_shell, |element, arena| element.measure(measure, options, arena));
        }
        let corners: [_; 8] = core::array::from_fn(|k| self.nodes.read(lagrange.lattice().rank(lagrange.corner(k))));
        scaled_jacobian::<f64, Accurate>(lagrange.domain, corners.as_flattened(), 3)
    }
}

#[inline(never)]
pub fn measure<K: FixedKind>(nodes: &Points<K, f64>, measure: Measure, options: &Options) -> Result<f64, Error> {
    if let Some((value, 1)) = filters::measure::<K, f64>(nodes, measure) {
        return Ok(value);
    }
    match (measure, K::KIND) {
        (Measure::Volume, _) => Determinant::<K, f64>::with(nodes, |det| det.integral())?.ok_or(Error::Overflow),
        (Measure::MinDetJ | Measure::MaxDetJ | Measure::JacobianRatio, _) => {
            of_bounds(measure, options, &mut |options, unscaled| bounds::<K, f64>(nodes, options, unscaled))
        }
        (Measure::Shape, _) => {
            let element = General { jacobian: Jacobian::of_fixed(K::FIXED), nodes: nodes.as_ref(), is_shell: false };
            element.measure_on_stack(measure, options)
        }
        (Measure::ScaledJacobian, _) => scaled_jacobian::<f64, Accurate>(K::DOMAIN, nodes.as_ref().as_flattened(), 3),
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
        with_kind!(Self::FIXED, K => Determinant::<K, T>::with(&self.points::<K>(), |det| det.integral())?)
            .ok_or(Error::Overflow)
    }
}

impl<const N: usize, const D: usize> Element<f64, N, D> {
    /// One measure, or [`Error::UnsupportedKind`] if this kind has no such measure.
    pub fn measure(&self, which: Measure, options: &Options) -> Result<f64, Error> {
        with_kind!(Self::FIXED, K => measure::<K>(&self.points::<K>(), which, options))
    }
}

impl AnyElement<'_> {
    /// One measure, or [`Error::UnsupportedKind`] if this kind has no such measure.
    pub fn measure(&self, which: Measure, options: &Options, workspace: &mut [u8]) -> Result<f64, Error> {
        with_kind!(self.kind, K => measure::<K>(&self.points::<K>(), which, options),
            lagrange => self.curved(lagrange, &mut Workspace::new(workspace), true)?.measure(false, which, options))
    }
}
