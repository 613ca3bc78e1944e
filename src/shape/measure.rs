//! The names of the measures.

/// One number that describes an element. `docs/measures.md` gives each one's formula and range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Measure {
    /// The signed area or volume, or a shell's area. Any kind.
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
