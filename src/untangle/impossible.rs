//! Proving that no motion of the loose nodes can make an element valid.
//!
//! At a corner, J depends only on the nodes of the edges that meet there, and along an edge on those of its faces. In
//! general a coefficient of det J is locked, that is, the same for every motion, if each control vector in it is.
//! Where all those of a corner, edge or face are locked, a search of that part alone decides.

use super::reader::Moved;
use crate::element::Domain;
use crate::math::bernstein;
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Row, Slice};
use crate::mesh::reader::NodeNumbers;
use crate::validity::verdict::judge;
use crate::{Error, Options, Verdict};

/// Stands for a control vector that can change. A coefficient made with one is far above 1.
const LOOSE: f64 = 1e60;

/// Writes 1 for each locked coefficient on the cube, and a huge number for the others.
fn mark_locked(
    Moved { numbers, jacobian, .. }: &Moved,
    is_loose: &dyn Fn(usize) -> bool,
    net: &mut [f64],
    mut arena: Arena,
) -> Result<(), Error> {
    // A trial motion of the loose nodes, each by a different irregular amount. A control that it leaves at zero is taken
    // to depend on none of them.
    let trial = arena.take::<Vector<f64>>(numbers.numbers.len())?;
    for (k, (shift, &number)) in trial.iter_mut().zip(numbers.numbers).enumerate() {
        let size = if is_loose(number) { 1.0 / (1.618 + k as f64) } else { 0.0 };
        *shift = [size, size * size, size * size * size];
    }
    let mut controls = jacobian.rough_controls(trial, &mut arena)?;
    // Each column becomes a multiple of its own axis, so the determinant is the product of the marks.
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
fn has_collapsed_edge(element: &NodeNumbers) -> bool {
    let domain = element.kind.domain();
    let repeats = |(frame, corner): (&[u8; 3], u8)| {
        frame.iter().take(domain.dimension()).any(|&other| element.of_corner(other) == element.of_corner(corner))
    };
    element.kind.order() == 1 && domain.frames().iter().zip(0..).any(repeats)
}

pub fn is_impossible(
    element: &Moved,
    is_loose: &dyn Fn(usize) -> bool,
    options: &Options,
    mut arena: Arena,
) -> Result<bool, Error> {
    if has_collapsed_edge(&element.numbers) {
        return Ok(true);
    }
    let lattice = element.jacobian.det;
    let marks = arena.take(lattice.box_len())?;
    mark_locked(element, is_loose, marks, arena.lend())?;
    let det = element.jacobian.determinant(element.geometry, &mut arena)?;
    bernstein::spread_over_cube(det.values, lattice.counts(1), lattice.simplex_axes);
    let band = det.band(options);
    // Along each axis a part is the low end, the high end or the whole.
    for part in 0..27 {
        let choices = [part % 3, part / 3 % 3, part / 9];
        let first = each!(axis => if choices[axis] == 1 { lattice.degrees[axis] } else { 0 });
        let own = bernstein::Lattice {
            simplex_axes: 0,
            degrees: each!(axis => if choices[axis] == 2 { lattice.degrees[axis] } else { 0 }),
        };
        let mut arena = arena.lend();
        let mut is_locked = true;
        let values = arena.take(own.len())?;
        own.for_each(|rank, site| {
            let offset = lattice.offset(each!(axis => first.at(axis) + site[axis]));
            is_locked &= (marks.read(offset) - 1.0).abs() < 1e-3;
            values.write(rank, det.values.read(offset));
        });
        if is_locked {
            let spare = [arena.take(own.len())?, arena.take(own.len())?];
            if !matches!(
                judge(Domain::Cube, values, own.counts(1), spare, band, options.budget).0,
                Verdict::Valid | Verdict::Undecided
            ) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
