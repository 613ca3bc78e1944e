//! Any one measure of one element, chosen at run time.

use super::filters;
use super::functions::Accurate;
use super::scaled_jacobian::scaled_jacobian;
use crate::element::{AnyElement, Element, Geometry, with_kind, with_nodes};
use crate::math::{Arena, Float, vector};
use crate::validity::bounds::Units;
use crate::validity::determinant::Integral;
use crate::{Error, Measure, Options};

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

impl Geometry<'_> {
    fn jacobian_ratio(&self, options: &Options, mut arena: Arena) -> Result<f64, Error> {
        // The ratio has the errors of both enclosures. Those are fractions of the greatest |det J|, so where that is at
        // the negative end they must be finer still.
        let mut finer = Options { tolerance: 0.5 * options.tolerance, ..*options };
        let mut found = self.bounds(&finer, Units::Any, arena.lend())?;
        if -found.min_lower > found.max_lower && found.max_upper > 0.0 {
            let share = found.max_lower.max(options.tolerance * found.max_upper) / found.min_lower;
            finer.tolerance *= share * share;
            found = self.bounds(&finer, Units::Any, arena)?;
        }
        let greatest = if found.min_lower < 0.0 { found.max_lower } else { found.max_upper };
        let ratio = (greatest > 0.0).then(|| found.min_lower / greatest).ok_or(Error::NotValid)?;
        Ok(ratio - 2.0 * f64::UNIT * ratio.abs())
    }

    /// What a filter gives, if one serves.
    #[inline(always)]
    fn filtered_measure(&self, measure: Measure) -> Option<f64> {
        let (value, lanes) = with_kind!(self.compiled_kind()?, K => if const { filters::has_any::<K>() } {
            with_nodes::<K, f64, _>(self.nodes.as_flattened(), |nodes| filters::measure::<K, f64>(nodes, measure))??
        } else {
            return None;
        });
        (lanes == 1).then_some(value)
    }

    #[inline(never)]
    pub fn measure(&self, measure: Measure, options: &Options, arena: Arena) -> Result<f64, Error> {
        if let Some(value) = self.filtered_measure(measure) {
            return Ok(value);
        }
        match (measure, self.kind) {
            (Measure::Volume, _) if self.is_shell() => self.area(options, arena),
            (Measure::Volume, _) if self.comes_in_pieces() => self.volume_in_pieces(options, arena),
            (Measure::Volume, _) => self.on_determinant(Integral, arena),
            (Measure::MinDetJ, _) => Ok(self.bounds(options, Units::OfTheNodes, arena)?.min_lower),
            (Measure::MaxDetJ, _) => Ok(self.bounds(options, Units::OfTheNodes, arena)?.max_upper),
            (Measure::JacobianRatio, _) => self.jacobian_ratio(options, arena),
            (Measure::Shape, _) => self.isotropy(options, arena),
            _ if self.is_shell() => Err(Error::Skipped),
            (Measure::ScaledJacobian, _) => {
                let mut corners = [vector::zero(); 8];
                (0..self.domain().corners().len()).zip(&mut corners).for_each(|(k, corner)| *corner = self.corner(k));
                scaled_jacobian::<f64, Accurate>(self.domain(), corners.as_flattened(), 3)
            }
            #[cfg(feature = "tetrahedron")]
            (_, crate::Kind::Tet4) => of_tetrahedron(self.nodes.first_chunk().ok_or(Error::UnsupportedKind)?, measure),
            #[cfg(feature = "hexahedron")]
            (_, crate::Kind::Hex8) => of_hexahedron(self.nodes.first_chunk().ok_or(Error::UnsupportedKind)?, measure),
            _ => Err(Error::UnsupportedKind),
        }
    }
}

impl<const N: usize, const D: usize> Element<f64, N, D> {
    /// One measure, or [`Error::UnsupportedKind`] if this kind has no such measure.
    pub fn measure(&self, which: Measure, options: &Options) -> Result<f64, Error> {
        let nodes = self.nodes.map(|node| vector::padded(&node));
        Geometry::of_fixed(Self::FIXED, &nodes, D).measure(which, options, Arena::none())
    }
}

impl AnyElement<'_> {
    /// One measure, or [`Error::UnsupportedKind`] if this kind has no such measure.
    pub fn measure(&self, which: Measure, options: &Options, workspace: &mut [u8]) -> Result<f64, Error> {
        self.with_geometry_in(workspace, |element, arena| element.measure(which, options, arena))
    }
}
