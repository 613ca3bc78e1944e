//! A lower bound, over the whole element, of the shape measure of Johnen, Geuzaine, Toulorge and Remacle (2018).
//!
//! With J taken from the ideal element, D = det J and F = |J|², the measure is d D^(2/d) / F, and 0 where D is not
//! positive. The pairs (D, F) at which it reaches a given level form a convex set. So if D and F are Bernstein forms of
//! the same degrees, the measure is nowhere below its least value at a pair of their coefficients.

use crate::element::{Domain, Geometry};
use crate::math::bernstein::search::{Goal, Ruling, search};
use crate::math::bernstein::{self, Cell, Form, Lattice, corner_index, strides};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float, Lanes, Row, Slice, copy};
use crate::validity::columns::Columns;
use crate::validity::determinant::{Facing, search_gain};
use crate::validity::expansion::ScaledColumns;
use crate::validity::jacobian::Jacobian;
use crate::{Error, Options};

/// Enough for a fixed kind whose det J has up to 64 coefficients, and for any fixed kind.
const SMALL_DOUBLES: usize = 704;
const STACK_DOUBLES: usize = 8 * 216;

/// Row a gives the ideal element's column a in terms of the reference element's. The ideal has edges of one length.
fn to_ideal(domain: Domain) -> [Vector<f64>; 3] {
    const THIRD: f64 = 0.577_350_269_189_625_8;
    const SIXTH: f64 = 0.408_248_290_463_863;
    let second = if domain.simplex_axes() > 0 { [-THIRD, 2.0 * THIRD, 0.0] } else { [0.0, 1.0, 0.0] };
    let third = match domain {
        Domain::Tetrahedron => [-SIXTH, -SIXTH, 3.0 * SIXTH],
        Domain::Wedge => [0.0, 0.0, 2.0],
        Domain::Pyramid => [0.0, 0.0, core::f64::consts::FRAC_1_SQRT_2],
        _ => [0.0, 0.0, 1.0],
    };
    [[1.0, 0.0, 0.0], second, third]
}

/// Turns the controls into those of J from the ideal element.
fn idealise(jacobian: &Jacobian, Columns { controls: [a, b, c], .. }: &mut Columns) {
    let [_, second, third] = to_ideal(jacobian.domain);
    let [along_a, along_b, along_c] = jacobian.sites.map(|sites| sites.lattice);
    if jacobian.domain.is_pyramid() {
        // The derivative along ζ is that along the ray, plus u and v times the others.
        for (axis, (lattice, controls)) in [(along_a, &**a), (along_b, &**b)].into_iter().enumerate() {
            lattice.for_each(|rank, mut site| {
                c.update(along_c.rank(site), |sum| vector::sub(sum, controls.read(rank)));
                site[axis] += 1;
                c.update(along_c.rank(site), |sum| vector::add(sum, controls.read(rank)));
            });
        }
    }
    c.iter_mut().for_each(|c| *c = vector::scale(*c, third[2]));
    for (k, (a, b)) in a.iter().zip(b.iter_mut()).enumerate().filter(|_| jacobian.domain.simplex_axes() > 0) {
        if jacobian.domain.simplex_axes() == 3 {
            c.update(k, |c| vector::scale_add(vector::add(*a, *b), third[0], c));
        }
        *b = vector::scale_add(*a, second[0], vector::scale(*b, second[1]));
    }
}

/// Raises a form that has its multinomials folded in to the degrees of the net that holds it, by multiplying it by 1.
fn raise(values: &mut [f64], from: Lattice, to: Lattice) {
    let strides = strides(to.counts(1));
    for axis in (0..3).filter(|&axis| axis == 0 || axis >= to.simplex_axes) {
        let shifts = strides.part(axis, if axis < to.simplex_axes { to.simplex_axes } else { 1 });
        for _ in from.degrees.at(axis)..to.degrees.at(axis) {
            // What would wrap round into the next row is zero.
            for index in (0..values.len()).rev() {
                let value = values.read(index);
                if value != 0.0 {
                    shifts.iter().for_each(|shift| values.update(index + shift, |sum| sum + value));
                }
            }
        }
    }
}

fn doubled(lattice: Lattice) -> Lattice {
    Lattice { degrees: lattice.degrees.map(|degree| 2 * degree), ..lattice }
}

/// Adds the square of a column, with its multinomials folded in.
fn add_square(
    controls: &[Vector<f64>],
    own: Lattice,
    net: Lattice,
    sum: &mut [f64],
    mut arena: Arena,
) -> Result<(), Error> {
    let places = arena.take::<u32>(controls.len())?;
    own.for_each(|rank, site| places.write(rank, net.offset(site) as u32));
    for (k, (&first, &place)) in controls.iter().zip(&*places).enumerate() {
        let shifted = sum.get_mut(place as usize..).unwrap_or_default();
        let twice = vector::add(first, first);
        shifted.update(place as usize, |sum| sum + vector::dot(first, first));
        for (&second, &place) in controls.iter().zip(&*places).take(k) {
            shifted.update(place as usize, |sum| sum + vector::dot(twice, second));
        }
    }
    Ok(())
}

/// Works on the slices D and F, and on a power of the measure that needs no root.
struct LeastShape {
    is_solid: bool,
    errors: [f64; 2],
    tolerance: f64,
    /// The least power met at a corner, and the one above which a box is within the tolerance of that.
    lowest: f64,
    enough: f64,
    /// The least bound of any box that was set aside.
    floor: f64,
}

impl LeastShape {
    #[inline(always)]
    fn power(&self, det: f64, norm: f64) -> f64 {
        let det = (det - self.errors[0]).greater(0.0);
        let norm = norm.greater(0.0) + self.errors[1];
        if self.is_solid { det * det / (norm * norm * norm) } else { det / norm }
    }

    fn measure(&self, power: f64) -> f64 {
        if self.is_solid { 3.0 * libm::cbrt(power) } else { 2.0 * power }
    }

    fn rule(&mut self, bound: f64, at_corner: f64) -> Ruling<f64> {
        if at_corner < self.lowest {
            let level = (self.measure(at_corner) - self.tolerance.greater(1e-14)).greater(0.0);
            (self.lowest, self.enough) =
                (at_corner, if self.is_solid { level * level * level / 27.0 } else { level / 2.0 });
        }
        if bound < self.enough {
            return Ruling::Open(bound);
        }
        self.floor = self.floor.lesser(bound);
        Ruling::Settled
    }

    fn bound(&self, form: Form<f64>) -> f64 {
        form.slice(0)
            .iter()
            .zip(form.slice(1))
            .fold(f64::MAX, |least, (&det, &norm)| self.power(det, norm).lesser(least))
    }

    fn at_corners(&self, form: Form<f64>, corners: impl Iterator<Item = usize>) -> f64 {
        let power = |index: usize| self.power(form.slice(0).read(index), form.slice(1).read(index));
        corners.map(|bits| power(corner_index(form.counts, bits))).fold(f64::MAX, f64::lesser)
    }
}

impl Goal<f64> for LeastShape {
    fn assess(&mut self, form: Form<f64>, _: &Cell<f64>) -> Ruling<f64> {
        let bound = self.bound(form);
        self.rule(bound, if bound < self.enough { self.at_corners(form, 0..8) } else { f64::MAX })
    }

    fn axis(&self, form: Form<f64>) -> usize {
        form.most_bent_axis(3)
    }

    fn abandon(&mut self, form: Form<f64>, _: &Cell<f64>) {
        self.floor = self.floor.lesser(self.bound(form));
    }
}

/// Writes D and F on the reference domain, scaled to about 1, and returns their errors.
fn write_det_and_norm(
    element: &Geometry,
    jacobian: &Jacobian,
    net: Lattice,
    values: &mut [f64],
    mut arena: Arena,
) -> Result<[f64; 2], Error> {
    // A control of the ideal J is at most three of the element's, and rounds four times.
    const IDEALISING: f64 = 3.0;
    let dimension = jacobian.domain.dimension();
    let size = net.box_len();
    let ScaledColumns { mut columns, facing, .. } = jacobian.scaled_columns(element, &mut arena)?;
    if facing == Facing::Neither {
        return Err(Error::Degenerate);
    }
    let (det, norm) = values.split_at_mut_checked(size).ok_or(Error::BufferTooSmall)?;
    let term = arena.take(size)?;
    let [a, b, c] = columns.controls();
    jacobian.weighted_product(jacobian.normals([a, b], &mut arena.lend())?, c, term);
    jacobian.det.for_each_row(|first, len| {
        copy(det.part_mut(net.offset(first), len), term.part(jacobian.det.offset(first), len))
    });
    raise(det, jacobian.det, net);
    idealise(jacobian, &mut columns);
    term.fill(0.0);
    for (axis, (controls, sites)) in columns.controls.iter().zip(&jacobian.sites).enumerate().take(dimension) {
        add_square(controls, sites.lattice, net, term, arena.lend())?;
        // The columns of a simplex have the same degrees, and are raised together.
        if axis + 1 >= net.simplex_axes {
            raise(term, doubled(sites.lattice), net);
            norm.iter_mut().zip(term.iter_mut()).for_each(|(sum, term)| *sum += core::mem::take(term));
        }
    }
    let weights = if net.degrees == jacobian.det.degrees {
        jacobian.weights
    } else {
        net.write_weights(term);
        term
    };
    let [length, error] =
        [columns.sizes.lengths, columns.errors].map(|sizes| sizes.iter().take(dimension).sum::<f64>());
    let ideal = to_ideal(jacobian.domain);
    let unit = f64::pow2(-length.exponent());
    let factors = [(0..dimension).fold(1.0, |factor, axis| factor * unit * ideal.at(axis).at(axis)), unit * unit];
    for (values, factor) in [&mut *det, &mut *norm].into_iter().zip(factors) {
        values.iter_mut().zip(weights).for_each(|(value, weight)| *value *= weight * factor);
    }
    let roundings =
        f64::from(search_gain(jacobian.domain, net.counts(1))) + (16 + 4 * net.degrees.iter().sum::<usize>()) as f64;
    let summing = (roundings + jacobian.sites[0].offsets.len().max(jacobian.sites[2].offsets.len()) as f64) * f64::UNIT;
    let norm_error = IDEALISING * IDEALISING * (length + error) * (3.0 * error + summing * length);
    Ok([jacobian.product_error(columns.sizes.lengths, columns.errors, roundings) * factors[0], norm_error * factors[1]])
}

#[inline(never)]
fn least_shape(element: &Geometry, jacobian: &Jacobian, options: &Options, mut arena: Arena) -> Result<f64, Error> {
    let Jacobian { det, sites, .. } = jacobian;
    let degrees = each!(a => sites.iter().fold(det.degrees[a], |most, own| most.max(2 * own.lattice.degrees[a])));
    let net = Lattice { degrees, ..*det };
    let values = arena.zeroed(2 * net.box_len())?;
    let counts = net.counts(2);
    let errors = write_det_and_norm(element, jacobian, net, values, arena.lend())?;
    let is_solid = jacobian.domain.dimension() == 3;
    let tolerance = options.tolerance;
    let mut goal = LeastShape { is_solid, errors, tolerance, lowest: f64::MAX, enough: f64::MAX, floor: f64::MAX };
    // A mild simplex is settled where it stands.
    let form = Form { values, counts };
    let mut bound = f64::MAX;
    net.for_each_row(|first, len| {
        let [det, norm] = [0, 1].map(|slice| form.slice(slice).part(net.offset(first), len));
        bound = det.iter().zip(norm).fold(bound, |least, (&det, &norm)| goal.power(det, norm).lesser(least));
    });
    let corners = (0..8usize).filter(|&bits| net.has_corner(bits));
    if matches!(goal.rule(bound, goal.at_corners(form, corners)), Ruling::Open(_)) {
        bernstein::spread_over_cube(values, counts, net.simplex_axes);
        let spare = [arena.take(values.len())?, arena.take(values.len())?];
        search(Form { values, counts }, spare, &mut { options.budget }, &mut goal);
    }
    Ok((goal.measure(goal.floor) * (1.0 - 16.0 * f64::UNIT)).lesser(1.0))
}

impl Geometry<'_> {
    /// A lower bound of the shape, within the options' tolerance of its least value unless the budget runs out.
    pub fn isotropy(&self, options: &Options, arena: Arena) -> Result<f64, Error> {
        let work = |jacobian: &Jacobian, arena: Arena| least_shape(self, jacobian, options, arena);
        // Clearing the larger arena would take a small kind longer than its measure does.
        if self.kind.order() == 1 || self.kind.node_count() <= 10 {
            self.with_jacobian::<SMALL_DOUBLES, _>(arena, work)
        } else {
            self.with_jacobian::<STACK_DOUBLES, _>(arena, work)
        }
    }
}
