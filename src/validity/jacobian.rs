//! The description of a kind's J from which the plain algorithms work, and the product of its columns.
//!
//! Each column of J is a Bézier form. With the multinomial factors folded into the coefficients, multiplying two forms
//! is adding their indices. All are laid out in the box of det J, so it is also adding their offsets.
//!
//! A plane element gets a constant third column, so that det J is always a triple product. In the plane it is the z
//! axis, and for a [`shell`](super::shell) the mean normal.

use super::columns::{ColumnRule, Columns, Controls, Nodes};
use super::determinant::{self, TRIPLE_TERMS};
use super::sizes::Sizes;
use super::tables::{MAX_CONTROLS, Product, column_tables};
use crate::Error;
use crate::element::lagrange::MAX_ORDER;
use crate::element::lagrange::bezier::Bezier;
use crate::element::lagrange::piece::Piece;
use crate::element::{Domain, Fixed, FixedKind, Geometry, with_kind};
use crate::math::bernstein::Lattice;
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float, Lanes, List, Slice, count, trimmed};
use core::marker::PhantomData;

/// The coefficients of one column.
#[derive(Clone, Copy)]
pub struct Sites<'a> {
    pub lattice: Lattice,
    /// Their places in the box of det J.
    pub offsets: &'a [u16],
    pub multinomials: &'a [f64],
}

pub struct Jacobian<'a> {
    pub domain: Domain,
    pub degree: usize,
    pub rule: &'a dyn ColumnRule,
    pub sites: [Sites<'a>; 3],
    /// The places of the coefficients of the first two columns' cross product, rising.
    pub normal_offsets: &'a [u16],
    pub det: Lattice,
    /// One over the multinomial at each place of the box, and zero off the reference domain.
    pub weights: &'a [f64],
    /// The part of the reference element that the coefficients cover. J is still that of the whole.
    pub piece: Piece,
}

/// The description of a fixed kind, made at compile time.
struct FixedJacobian<K>(PhantomData<K>);

impl<K: FixedKind> FixedJacobian<K> {
    const SITES: &'static [([u16; MAX_CONTROLS], [f64; MAX_CONTROLS]); 3] = &{
        let mut columns = [([0; MAX_CONTROLS], [0.0; MAX_CONTROLS]); 3];
        count!(axis in 0, 3 => count!(k in 0, column_tables::<K>()[axis].sites.len() => {
            let site = column_tables::<K>()[axis].sites[k];
            (columns[axis].0[k], columns[axis].1[k]) = (site.offset as u16, site.multinomial as f64);
        }));
        columns
    };

    const NORMAL_OFFSETS: List<u16, 100> = {
        let mut offsets = List::new(0);
        count!(k in 0, Product::<K>::CROSSINGS.len() => if Product::<K>::CROSSINGS[k].closes {
            offsets.push(Product::<K>::CROSSINGS[k].offset as u16);
        });
        offsets
    };

    const WEIGHTS: List<f64, 216> = {
        let sites = Product::<K>::SITES;
        let mut weights = List { items: [0.0; 216], len: Product::<K>::LATTICE.box_len() };
        count!(k in 0, sites.len() => weights.items[sites[k].offset as usize] = 1.0 / sites[k].multinomial as f64);
        weights
    };

    const fn sites(axis: usize) -> Sites<'static> {
        let (offsets, multinomials) = &Self::SITES[axis];
        let lattice = column_tables::<K>()[axis].lattice;
        Sites {
            lattice,
            offsets: offsets.split_at(lattice.len()).0,
            multinomials: multinomials.split_at(lattice.len()).0,
        }
    }

    const JACOBIAN: &'static Jacobian<'static> = &Jacobian {
        domain: K::DOMAIN,
        degree: K::DEGREE,
        rule: &column_tables::<K>(),
        sites: [Self::sites(0), Self::sites(1), Self::sites(2)],
        normal_offsets: trimmed!(Self::NORMAL_OFFSETS),
        det: Product::<K>::LATTICE,
        weights: trimmed!(Self::WEIGHTS),
        piece: Piece::WHOLE,
    };
}

impl Geometry<'_> {
    /// Lends the description of its kind's J, and the scratch that is left. If it has no arena, it gets one of
    /// `STACK_DOUBLES` on the stack.
    #[inline(always)]
    pub fn with_jacobian<const STACK_DOUBLES: usize, R>(
        &self,
        arena: Arena,
        work: impl FnOnce(&Jacobian, Arena) -> Result<R, Error>,
    ) -> Result<R, Error> {
        arena.or_stack::<STACK_DOUBLES, _>(|mut arena| {
            let mut arena = arena.lend();
            let made;
            let jacobian = match self.basis.bezier() {
                Some(bezier) => {
                    made = Jacobian::of_lagrange(bezier, &mut arena)?;
                    &made
                }
                None => Jacobian::of_fixed(self.kind.fixed()?),
            };
            work(jacobian, arena)
        })
    }
}

impl<'a> Jacobian<'a> {
    /// Out of line, so that a program holds the tables once.
    #[inline(never)]
    fn of_fixed(kind: Fixed) -> &'static Jacobian<'static> {
        with_kind!(kind, K => FixedJacobian::<K>::JACOBIAN)
    }

    #[inline(never)]
    fn of_lagrange(bezier: &'a Bezier<'a>, arena: &mut Arena<'a>) -> Result<Self, Error> {
        let domain = bezier.lagrange.domain;
        let nodes = bezier.lagrange.lattice();
        let constant = Lattice { degrees: [0; 3], ..nodes };
        let [a, b, c] = each!(axis => if axis < domain.dimension() { nodes.lowered(axis) } else { constant });
        let det = a.times(b).times(c);
        // The normals reach farthest into the box: to 2 p in each axis of 3 p.
        const { assert!(2 * MAX_ORDER * (1 + 3 * MAX_ORDER + 9 * MAX_ORDER * MAX_ORDER) <= u16::MAX as usize) };
        let offsets = |lattice: Lattice, arena: &mut Arena<'a>| {
            let offsets = arena.take(lattice.len())?;
            lattice.for_each(|rank, index| offsets.write(rank, det.offset(index) as u16));
            Ok(&*offsets)
        };
        let mut sites = |lattice: Lattice| -> Result<Sites<'a>, Error> {
            // They are under 2^53, and so exact.
            let multinomials = arena.take(lattice.len())?;
            lattice.for_each(|rank, index| multinomials.write(rank, lattice.multinomial(index)));
            Ok(Sites { lattice, offsets: offsets(lattice, arena)?, multinomials })
        };
        let sites = [sites(a)?, sites(b)?, sites(c)?];
        let normal_offsets = offsets(a.times(b), arena)?;
        let weights = arena.zeroed(det.box_len())?;
        det.write_weights(weights);
        Ok(Self {
            domain,
            degree: bezier.lagrange.order(),
            rule: bezier,
            sites,
            normal_offsets,
            det,
            weights,
            piece: Piece::WHOLE,
        })
    }

    /// Room for the controls, in which a plane element's third column is the z axis.
    pub fn take_controls<'r>(&self, arena: &mut Arena<'r>) -> Result<Controls<'r>, Error> {
        let [a, b, c] = self.sites.each_ref().map(|sites| sites.offsets.len());
        let controls = [arena.take(a)?, arena.take(b)?, arena.take(c)?];
        controls[2].write(0, [0.0, 0.0, 1.0]);
        Ok(controls)
    }

    /// Multiplies each control by its multinomial factor.
    pub fn fold_in_multinomials(&self, controls: &mut Controls) {
        for (controls, sites) in controls.iter_mut().zip(&self.sites).filter(|_| self.degree > 1) {
            controls.iter_mut().zip(sites.multinomials).for_each(|(v, &factor)| *v = vector::scale(*v, factor));
        }
    }

    #[inline(never)]
    pub fn columns<'r>(&self, nodes: Nodes, arena: &mut Arena<'r>) -> Result<Columns<'r>, Error> {
        let mut controls = self.take_controls(arena)?;
        let mut squares = Sizes::no_squares(self.domain.dimension());
        let errors = self.rule.apply(nodes, self.piece, &mut controls, &mut squares, arena.lend())?;
        for (controls, length) in controls.iter().zip(&mut squares.lengths) {
            *length = controls.iter().fold(0.0, |length, &control| vector::dot(control, control).greater(length));
        }
        self.fold_in_multinomials(&mut controls);
        let sizes = squares.roots(self.domain.dimension(), self.degree);
        let errors = each!(axis => errors.absolute[axis] + errors.roundings[axis] * f64::UNIT * sizes.lengths[axis]);
        Ok(Columns { controls, sizes, errors })
    }

    /// The coefficients of a × b, times their multinomials, at their places in the box.
    pub fn normals<'r>(&self, [a, b]: [&[Vector<f64>]; 2], arena: &mut Arena<'r>) -> Result<&'r [Vector<f64>], Error> {
        let normals =
            arena.zeroed::<Vector<f64>>(self.normal_offsets.last().map_or(0, |&last| usize::from(last) + 1))?;
        for (&u, &offset) in a.iter().zip(self.sites[0].offsets) {
            let shifted = normals.get_mut(offset.into()..).unwrap_or_default();
            for (&v, &offset) in b.iter().zip(self.sites[1].offsets) {
                shifted.update(offset.into(), |sum| vector::add(sum, vector::cross(u, v)));
            }
        }
        Ok(normals)
    }

    /// Writes the coefficients of the normals' product with the third column, times their multinomials.
    pub fn weighted_product(&self, normals: &[Vector<f64>], third: &[Vector<f64>], net: &mut [f64]) {
        net.fill(0.0);
        if cfg!(feature = "lagrange") && self.degree > 5 {
            return self.add_product_by_rows(normals, third, net);
        }
        for (&control, &offset) in third.iter().zip(self.sites[2].offsets) {
            // Of one length, so that one check of an index serves both.
            let shifted = net.part_mut(offset.into(), normals.len());
            for &offset in self.normal_offsets {
                shifted.update(offset.into(), |sum| sum + vector::dot(normals.read(offset.into()), control));
            }
        }
    }

    /// The same sums, a row of normals at a time, so that they stay in the cache. Taken last first, the rows give each sum
    /// its terms in the same order.
    #[inline(never)]
    fn add_product_by_rows(&self, normals: &[Vector<f64>], third: &[Vector<f64>], net: &mut [f64]) {
        const MOST: usize = 2 * MAX_ORDER;
        let [xs, ys, zs] = &mut [[0.0; MOST]; 3];
        let mut offsets = self.normal_offsets;
        while let Some(last) = offsets.last().map(|&last| usize::from(last)) {
            let row = offsets.iter().rev().zip(0..MOST).take_while(|&(&offset, k)| usize::from(offset) + k == last);
            let len = row.count();
            let first = last + 1 - len;
            offsets = offsets.part(0, offsets.len() - len);
            for (((x, y), z), normal) in xs.iter_mut().zip(&mut *ys).zip(&mut *zs).zip(normals.part(first, len)) {
                [*x, *y, *z] = *normal;
            }
            for (&control, &offset) in third.iter().zip(self.sites[2].offsets) {
                let sums = net.part_mut(first + usize::from(offset), len);
                for (((sum, &x), &y), &z) in sums.iter_mut().zip(&*xs).zip(&*ys).zip(&*zs) {
                    *sum += vector::dot([x, y, z], control);
                }
            }
        }
    }

    /// Writes the coefficients of det(a, b, c) on the reference domain, and zeros elsewhere in the box.
    #[inline(never)]
    pub fn product(&self, [a, b, c]: [&[Vector<f64>]; 3], net: &mut [f64], mut arena: Arena) -> Result<(), Error> {
        self.weighted_product(self.normals([a, b], &mut arena)?, c, net);
        net.iter_mut().zip(self.weights).for_each(|(value, weight)| *value *= weight);
        Ok(())
    }

    /// The bound on the error of a coefficient of the `product`, plus `extra` times u L_1 L_2 L_3.
    pub fn product_error(&self, lengths: Vector<f64>, errors: Vector<f64>, extra: f64) -> f64 {
        // 2 in a cross product, 3 in a dot product, and 6 in making and applying a weight. Each of the two sums adds
        // one for each of its terms.
        const ROUNDINGS: usize = 11;
        let roundings = ROUNDINGS + self.sites[0].offsets.len() + self.sites[2].offsets.len();
        // The computed lengths may fall short of the true ones by the errors, which at high orders can show.
        let lengths = vector::add(lengths, errors);
        determinant::product_error(lengths, errors, f64::from(TRIPLE_TERMS) * roundings as f64 + extra)
    }

    /// The least and the greatest coefficient on the reference domain.
    pub fn range(&self, net: &[f64]) -> [f64; 2] {
        let on_domain = net.iter().zip(self.weights).filter(|&(_, &weight)| weight > 0.0);
        on_domain.fold([f64::MAX, f64::MIN], |[low, high], (&value, _)| [low.lesser(value), high.greater(value)])
    }
}
