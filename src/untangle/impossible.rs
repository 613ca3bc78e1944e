//! Proving that no motion of the loose nodes can make an element valid.
//!
//! At a corner, J depends only on the nodes of the edges that meet there, and along an edge on those of its faces. In
//! general a coefficient of det J is locked if every control vector that goes into it is. Where all those of a corner,
//! edge or face are locked, a search of that part alone decides.

use super::reader::Listed;
use crate::element::Domain;
use crate::math::bernstein;
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Row, Slice};
use crate::validity::general::{General, Jacobian};
use crate::validity::verdict::{Band, judge};
use crate::{Error, Options, Verdict};

/// Stands for a control vector that can change. A coefficient made with one is far above 1.
const LOOSE: f64 = 1e60;

/// Writes 1 for each locked coefficient on the cube, and a huge number for the others.
fn mark_locked(
    listed: &Listed,
    jacobian: &Jacobian,
    is_loose: &dyn Fn(usize) -> bool,
    net: &mut [f64],
    mut arena: Arena,
) -> Result<(), Error> {
    let (probes, mut controls) =
        (arena.take::<Vector<f64>>(listed.numbers.len())?, jacobian.take_controls(&mut arena)?);
    for (k, (probe, &number)) in probes.iter_mut().zip(listed.numbers).enumerate() {
        // Sizes with no reason to cancel.
        let size = if is_loose(number) { 1.0 / (1.618 + k as f64) } else { 0.0 };
        *probe = [size, size * size, size * size * size];
    }
    jacobian.plain_controls(probes, &mut controls, arena.lend())?;
    for (axis, (controls, sites)) in
        controls.iter_mut().zip(&jacobian.sites).enumerate().take(jacobian.domain.dimension())
    {
        for (control, &multinomial) in controls.iter_mut().zip(sites.multinomials) {
            let mark = if vector::norm_1(*control) == 0.0 { 1.0 } else { LOOSE };
            *control = each!(c => if c == axis { mark * f64::from(multinomial) } else { 0.0 });
        }
    }
    jacobian.product([controls[0], controls[1], controls[2]], net, arena)?;
    bernstein::spread_over_cube(net, jacobian.det.counts(1), jacobian.det.simplex_axes);
    Ok(())
}

/// Whether two corners of an edge are one node, which makes det J zero between them.
fn has_collapsed_edge(listed: &Listed) -> bool {
    let number = |corner: u8| listed.numbers.read(listed.corner(corner));
    let (domain, is_linear) = (listed.domain(), listed.numbers.len() == listed.domain().corners().len());
    let repeats = |(frame, corner): (&[u8; 3], u8)| {
        frame.iter().take(domain.dimension()).any(|&other| number(other) == number(corner))
    };
    is_linear && domain.frames().iter().zip(0..).any(repeats)
}

pub fn is_impossible(
    listed: &Listed,
    element: General,
    is_loose: &dyn Fn(usize) -> bool,
    options: &Options,
    mut arena: Arena,
) -> Result<bool, Error> {
    if has_collapsed_edge(listed) {
        return Ok(true);
    }
    let (lattice, marks) = (element.jacobian.det, arena.take(element.jacobian.det.box_len())?);
    mark_locked(listed, element.jacobian, is_loose, marks, arena.lend())?;
    let det = element.determinant(&mut arena)?;
    bernstein::spread_over_cube(det.values, det.counts, lattice.simplex_axes);
    let band = Band::new(options.zero_band * det.extents, det.error);
    // Along each axis a part is the low end, the high end or the whole.
    for part in 0..27 {
        let choices = [part % 3, part / 3 % 3, part / 9];
        let first = each!(axis => if choices[axis] == 1 { lattice.degrees[axis] } else { 0 });
        let own = bernstein::Lattice {
            simplex_axes: 0,
            degrees: each!(axis => if choices[axis] == 2 { lattice.degrees[axis] } else { 0 }),
        };
        let (mut arena, mut is_locked) = (arena.lend(), true);
        let values = arena.take(own.len())?;
        own.for_each(|rank, site| {
            let offset = lattice.offset(each!(axis => first.at(axis) + site[axis]));
            is_locked &= (marks.read(offset) - 1.0).abs() < 1e-3;
            values.write(rank, det.values.read(offset));
        });
        if is_locked {
            let spare = [arena.take(own.len())?, arena.take(own.len())?];
            if !matches!(
                judge(Domain::Cube, (values, own.counts(1)), spare, band, options.budget).0,
                Verdict::Valid | Verdict::Undecided
            ) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
