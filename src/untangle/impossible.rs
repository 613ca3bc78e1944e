//! Proving that no motion of the loose nodes can make an element valid.
//!
//! A valid element has det J > z everywhere, where z is the caller's share of the product of its extents. So it is enough
//! to find a point where det J does not depend on the loose nodes, and is at most the least that z can be.
//!
//! - **Where det J is locked.** The kind's rule says which control vectors depend on a loose node. A coefficient is a
//!   sum of triple products of those, and is locked if no term has one that does. On a corner, edge or face of the cube,
//!   det J is the form of the coefficients there, so it is locked if they all are.
//! - **The least z.** An extent is the greatest of some distances between neighbouring nodes. No motion takes it below
//!   the greatest of those between two fixed nodes.
//! - **The value.** The locked coefficients are the same wherever the loose nodes lie. So these are brought near the
//!   fixed ones, lest they swell the error bound, and the usual search proves det J - z negative.
//!
//! Rounding cannot prove that a value is exactly zero. At the corner of a linear kind, exact arithmetic does.

use super::by_design::has_collapsed_edge;
use super::reader::Posed;
use crate::element::{Domain, Geometry};
use crate::math::bernstein::{self, Lattice};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float, Lanes, Row, Slice, exact, scaling};
use crate::validity::determinant::{Determinant, WORKING_EXPONENT};
use crate::validity::jacobian::Jacobian;
use crate::validity::verdict::{Band, judge};
use crate::{Error, Options, Verdict};

/// Covers the rounding of the extents, here and in the check.
const SHRINK: f64 = 1.0 - 1e-12;
/// A value within its error of zero is taken to be so only if that is under this fraction of the element's det J.
const NEGLIGIBLE: f64 = 1e-9;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Prospect {
    #[default]
    Open,
    /// A locked value is zero to within rounding. That proves nothing, but no repair is worth trying.
    Futile,
    Impossible,
}

/// Says of each node, by its index, whether it can move.
type Loose<'a> = &'a dyn Fn(usize) -> bool;

/// Writes zero for each locked coefficient on the cube, and a positive number for the others.
fn mark_loose(jacobian: &Jacobian, is_loose: Loose, marks: &mut [f64], mut arena: Arena) -> Result<(), Error> {
    // With each column along its own axis, a product counts terms. The counts are whole, and so exact.
    let mut controls = jacobian.take_controls(&mut arena)?;
    controls.iter_mut().enumerate().for_each(|(axis, column)| column.fill(each!(c => f64::from(c == axis))));
    let locked = arena.take(marks.len())?;
    for (counts, is_last) in [(&mut *marks, false), (&mut *locked, true)] {
        if is_last {
            jacobian
                .rule
                .for_each_dependent(is_loose, &mut |axis, index| controls[axis.min(2)].write(index, vector::zero()));
        }
        jacobian.weighted_product(
            jacobian.normals([controls[0], controls[1]], &mut arena.lend())?,
            controls[2],
            counts,
        );
    }
    marks.iter_mut().zip(&*locked).for_each(|(all, locked)| *all -= locked);
    bernstein::spread_over_cube(marks, jacobian.det.counts(1), jacobian.det.simplex_axes);
    Ok(())
}

/// The nodes, with each loose one brought within the fixed ones' size of the first of those.
fn gathered<'r>(nodes: &[Vector<f64>], is_loose: Loose, arena: &mut Arena<'r>) -> Result<&'r [Vector<f64>], Error> {
    let mut fixed = nodes.iter().enumerate().filter(|&(index, _)| !is_loose(index)).map(|(_, &node)| node);
    let centre = fixed.next().unwrap_or_default();
    let reach = 2.0 * fixed.fold(0.0, |reach, node| vector::norm_max(vector::sub(node, centre)).greater(reach));
    let near = arena.take(nodes.len())?;
    for (index, (near, &node)) in near.iter_mut().zip(nodes).enumerate() {
        *near = if is_loose(index) { each!(c => node[c].clamped(centre[c] - reach, centre[c] + reach)) } else { node };
    }
    Ok(near)
}

/// The least product of the extents under any motion, in the units of a determinant.
fn least_extents(jacobian: &Jacobian, nodes: &[Vector<f64>], is_loose: Loose, det: &Determinant<f64>) -> f64 {
    let mut extents = each!(axis => f64::from(axis >= jacobian.domain.dimension()));
    jacobian.rule.for_each_pair(&mut |axis, ends, span| {
        if !ends.into_iter().any(is_loose) {
            let [from, to] = ends.map(|end| nodes.read(end).map(|x| det.scale.apply(x)));
            *extents.at_mut(axis) = extents.at(axis).greater(vector::length(vector::sub(to, from)) / span);
        }
    });
    vector::volume(extents) * SHRINK
}

/// Whether a linear kind has a corner whose edges are fixed, and span no positive volume.
fn has_flat_corner(element: &Geometry, is_loose: Loose) -> bool {
    let dimension = element.kind.dimension();
    let is_flat = |(&[a, b, c], corner): (&[u8; 3], u8)| {
        let corners = [corner, a, b, if dimension == 3 { c } else { corner }].map(usize::from);
        let mut points = corners.map(|corner| element.corner(corner));
        if corners.into_iter().any(is_loose) || scaling::normalise(points.as_flattened_mut(), WORKING_EXPONENT).is_err()
        {
            return false;
        }
        let [origin, a, b, c] = points;
        let third = if dimension == 3 { [origin, c] } else { [vector::zero(), [0.0, 0.0, 1.0]] };
        exact::triple([origin, a], [origin, b], third) <= 0.0
    };
    element.kind.order() == 1 && element.domain().frames().iter().zip(0..).any(is_flat)
}

/// The lattice of a corner, edge or face of the cube, or of the whole, and its first site. Along each axis a part is
/// the low end, the high end or both.
fn part_of(lattice: Lattice, part: usize) -> (Lattice, [usize; 3]) {
    let choices = [part % 3, part / 3 % 3, part / 9];
    let degrees_if = |choice: usize| each!(axis => if choices[axis] == choice { lattice.degrees[axis] } else { 0 });
    (Lattice { simplex_axes: 0, degrees: degrees_if(2) }, degrees_if(1))
}

fn search_locked_parts(
    element: &Geometry,
    jacobian: &Jacobian,
    is_loose: Loose,
    options: &Options,
    mut arena: Arena,
) -> Result<Prospect, Error> {
    let lattice = jacobian.det;
    let marks = arena.take(lattice.box_len())?;
    mark_loose(jacobian, is_loose, marks, arena.lend())?;
    let mut prospect = Prospect::Open;
    if !marks.contains(&0.0) {
        return Ok(prospect);
    }
    let nodes = gathered(element.nodes, is_loose, &mut arena)?;
    let det = jacobian.determinant(&Geometry { nodes, ..*element }, &mut arena)?;
    let least_band = options.zero_band * least_extents(jacobian, nodes, is_loose, &det);
    // Subtracting the band rounds once more, and the search then rounds in proportion to it too.
    let searching = f64::from(bernstein::search::error_gain(lattice.counts(1))) + 2.0;
    let error = det.error + f64::UNIT * (searching * least_band + 2.0 * bernstein::greatest_magnitude(det.values));
    let is_sharp = error < NEGLIGIBLE * vector::volume(det.sizes.extents);
    bernstein::spread_over_cube(det.values, lattice.counts(1), lattice.simplex_axes);
    for (own, first) in (0..27).map(|part| part_of(lattice, part)) {
        let mut arena = arena.lend();
        let mut is_locked = true;
        let values = arena.take(own.len())?;
        own.for_each(|rank, site| {
            let offset = lattice.offset(each!(axis => first[axis] + site[axis]));
            is_locked &= marks.read(offset) == 0.0;
            values.write(rank, det.values.read(offset) - least_band);
        });
        if is_locked {
            let spare = [arena.take(own.len())?, arena.take(own.len())?];
            match judge(Domain::Cube, values, own.counts(1), spare, Band::new(0.0, error), options.budget) {
                (_, lowest) if lowest.value < -error => return Ok(Prospect::Impossible),
                (Verdict::Degenerate, _) if is_sharp => prospect = Prospect::Futile,
                _ => {}
            }
        }
    }
    Ok(prospect)
}

/// For an element that is not valid. `is_loose` takes a node's number.
pub fn prospect_of(
    element: &Posed,
    is_loose: &dyn Fn(usize) -> bool,
    options: &Options,
    arena: Arena,
) -> Result<Prospect, Error> {
    let Posed { numbers, geometry } = element;
    let is_loose = &|index: usize| is_loose(numbers.numbers.read(index));
    if !(0..numbers.numbers.len()).any(is_loose) {
        let is_undecided = geometry.verdict(options, arena)? == Verdict::Undecided;
        return Ok(if is_undecided { Prospect::Futile } else { Prospect::Impossible });
    }
    // The ends of a collapsed edge move as one, so the column along it stays zero. Copies may differ by rounding.
    if geometry.kind.order() == 1 && has_collapsed_edge(numbers) {
        let corners = 0..numbers.numbers.len();
        let differ = |a: usize, b: usize| {
            numbers.numbers.read(a) == numbers.numbers.read(b) && geometry.corner(a) != geometry.corner(b)
        };
        let is_exact = !corners.clone().any(|a| corners.clone().any(|b| differ(a, b)));
        return Ok(if is_exact { Prospect::Impossible } else { Prospect::Futile });
    }
    if has_flat_corner(geometry, is_loose) {
        return Ok(Prospect::Impossible);
    }
    element.with_jacobian(arena, |jacobian, arena| search_locked_parts(geometry, jacobian, is_loose, options, arena))
}
