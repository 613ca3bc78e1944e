//! How sound a valid element is, by the library's own proved measures.

use crate::element::Geometry;
use crate::math::Arena;
use crate::validity::bounds::Units;
use crate::{Error, Options};

/// The measures are sought to this tolerance, and the shape to finer ones if it is small.
const TOLERANCES: [f64; 5] = [1e-2, 1e-3, 1e-5, 1e-8, 1e-12];

#[derive(Clone, Copy, Default)]
pub struct Soundness {
    /// The least shape lies between these, which differ by a tenth at most, unless it is under the last tolerance.
    pub shape_below: f64,
    pub shape_above: f64,
    /// About the least det J over the greatest. It counts as 1 in a linear kind, whose shape says enough.
    pub evenness: f64,
}

impl Soundness {
    #[inline(never)]
    pub fn of(element: &Geometry, options: &Options, mut arena: Arena) -> Result<Self, Error> {
        let mut found = Self { evenness: 1.0, ..Self::default() };
        for tolerance in TOLERANCES {
            found.shape_below = element.isotropy(&Options { tolerance, ..*options }, arena.lend())?;
            found.shape_above = found.shape_below + tolerance.min(found.shape_below);
            if found.shape_below >= 10.0 * tolerance {
                break;
            }
        }
        if element.kind.order() > 1 {
            let bounds = element.bounds(&Options { tolerance: TOLERANCES[0], ..*options }, Units::Any, arena)?;
            found.evenness = bounds.min_upper / bounds.max_upper;
        }
        Ok(found)
    }
}
