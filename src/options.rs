use crate::Error;
use crate::math::{Float, Real, Simd};

/// Tolerances and limits. Every tolerance is relative.
///
/// ```
/// let options = isopar::Options::default().with_zero_band(1e-5)?.with_budget(1000);
/// # Ok::<(), isopar::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Options<T = f64> {
    pub(crate) zero_band: T,
    pub(crate) tolerance: T,
    pub(crate) inside_tolerance: T,
    pub(crate) step_tolerance: T,
    pub(crate) budget: u32,
    pub(crate) simd: Simd,
}

impl<T: Real> Default for Options<T> {
    fn default() -> Self {
        Self {
            zero_band: T::ZERO,
            tolerance: T::TOLERANCE,
            inside_tolerance: T::INSIDE_TOLERANCE,
            step_tolerance: T::STEP_TOLERANCE,
            budget: 100_000,
            simd: Simd::Widest,
        }
    }
}

/// Each method that takes a tolerance returns [`Error::BadArgument`] unless it lies in [0, 0.5].
impl<T: Real> Options<T> {
    /// Widens the zero band by this fraction of the product of the element's extents. Default 0.
    pub fn with_zero_band(self, zero_band: T) -> Result<Self, Error> {
        Ok(Self { zero_band: fraction(zero_band)?, ..self })
    }

    /// Sets the width of the enclosures of det J, relative to the greatest |det J|, and of closest distances,
    /// relative to the element's size. Default 1e-6 (f32: 1e-3).
    pub fn with_tolerance(self, tolerance: T) -> Result<Self, Error> {
        Ok(Self { tolerance: fraction(tolerance)?, ..self })
    }

    /// Sets how far beyond the reference element a point still counts as inside. Default 1e-10 (f32: 1e-5).
    pub fn with_inside_tolerance(self, tolerance: T) -> Result<Self, Error> {
        Ok(Self { inside_tolerance: fraction(tolerance)?, ..self })
    }

    /// Sets the fraction by which a safe step may fall short of the first failure. Default 0.01.
    pub fn with_step_tolerance(self, tolerance: T) -> Result<Self, Error> {
        Ok(Self { step_tolerance: fraction(tolerance)?, ..self })
    }

    /// Sets how many boxes one search in one element may split. Default 100,000.
    pub fn with_budget(self, budget: u32) -> Self {
        Self { budget, ..self }
    }

    /// Forces an instruction set, or returns [`Error::BadArgument`] if this processor lacks it.
    pub fn with_simd(self, simd: Simd) -> Result<Self, Error> {
        if simd.is_available() { Ok(Self { simd, ..self }) } else { Err(Error::BadArgument) }
    }
}

impl<T: Float> Options<T> {
    pub(crate) fn strictly_inside(&self) -> Self {
        Self { inside_tolerance: T::ZERO, ..*self }
    }

    pub(crate) fn widened(&self) -> Options {
        let [zero_band, tolerance, inside_tolerance, step_tolerance] =
            [self.zero_band, self.tolerance, self.inside_tolerance, self.step_tolerance].map(T::widen);
        Options { zero_band, tolerance, inside_tolerance, step_tolerance, budget: self.budget, simd: self.simd }
    }
}

fn fraction<T: Real>(value: T) -> Result<T, Error> {
    if value.finite() && value >= T::ZERO && value <= T::HALF { Ok(value) } else { Err(Error::BadArgument) }
}
