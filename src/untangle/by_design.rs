//! Recognising the elements whose det J is meant to vanish, so that no repair ruins them.
//!
//! A crack tip's singularity comes from edges whose middle node is at the quarter point: the edge leaves the tip with no
//! speed. Files round their coordinates, and some analysts stop just short of the quarter, so such an element may be
//! valid, degenerate or slightly tangled. It is known by its shape, and not by its verdict.

use super::reader::Posed;
use crate::element::Geometry;
use crate::math::Arena;
use crate::math::vector;
use crate::mesh::reader::NodeNumbers;
use crate::{Error, Options, Verdict};

/// An edge starts at rest if its speed there is under this fraction of its mean. Its middle node is then within 0.025 of
/// its length from the quarter point.
const AT_REST: f64 = 0.1;
/// The zero band that covers what a middle node so far out does to det J.
const BAND: f64 = AT_REST;

/// Whether the two corners of an edge have one number.
pub fn has_collapsed_edge(element: &NodeNumbers) -> bool {
    let domain = element.kind.domain();
    let repeats = |(frame, corner): (&[u8; 3], u8)| {
        frame.iter().take(domain.dimension()).any(|&other| element.of_corner(other) == element.of_corner(corner))
    };
    domain.frames().iter().zip(0..).any(repeats)
}

/// Whether a curved kind has a corner that two edges leave at rest, or an edge that is all one point. One edge at rest
/// can be an accident.
pub fn has_crack_tip(element: &Geometry) -> bool {
    let domain = element.domain();
    let is_tip = |(frame, corner): (&[u8; 3], u8)| {
        let columns = element.columns_at(domain.corner(corner));
        let size = columns.iter().map(|&column| vector::norm_max(column)).sum::<f64>();
        let mut resting = 0;
        for &other in frame.iter().take(domain.dimension()) {
            let speed =
                vector::length(vector::combine(&columns, vector::sub(domain.corner(other), domain.corner(corner))));
            let chord = vector::length(vector::sub(element.corner(other.into()), element.corner(corner.into())));
            resting += if chord == 0.0 && speed <= 1e-9 * size { 2 } else { usize::from(speed < AT_REST * chord) };
        }
        resting > 1
    };
    element.kind.order() > 1 && domain.frames().iter().zip(0..).any(is_tip)
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Design {
    /// It is meant to be valid.
    #[default]
    Regular,
    /// It is as degenerate as it is meant to be.
    Degenerate,
    /// It is a crack tip's, and tangled besides.
    TangledTip,
}

/// For an element that is not valid.
pub fn design_of(element: &Posed, options: &Options, arena: Arena) -> Result<Design, Error> {
    let is_tip = has_crack_tip(&element.geometry);
    if !is_tip && !has_collapsed_edge(&element.numbers) {
        return Ok(Design::Regular);
    }
    let lenient = Options { zero_band: options.zero_band.max(if is_tip { BAND } else { 0.0 }), ..*options };
    Ok(match element.geometry.verdict(&lenient, arena)? {
        Verdict::Degenerate => Design::Degenerate,
        _ if is_tip => Design::TangledTip,
        _ => Design::Regular,
    })
}
