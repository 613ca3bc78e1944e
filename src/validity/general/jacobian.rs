//! How the control vectors of a kind's columns multiply into the coefficients of det J.
//!
//! The error bound is that of `validity::determinant`, with each column's error given as a length.

use super::columns::{Columns, Sizes};
use crate::Error;
use crate::element::lagrange::workspace::Tables;
use crate::element::spec::count;
use crate::element::{Domain, Fixed, FixedKind, with_kind};
use crate::math::bernstein::{Lattice, Net};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float, List, Slice};
use crate::validity::columns::table;
use crate::validity::determinant::{MARGIN, TRIPLE_TERMS};
use crate::validity::tables::{ColumnTable, MAX_CONTROLS, Product};
use core::marker::PhantomData;

/// Where the control vectors come from.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    Fixed([&'static ColumnTable; 3]),
    Lagrange(&'a Tables<'a>),
}

/// The sites of one column.
#[derive(Clone, Copy)]
pub struct Sites<'a> {
    pub lattice: Lattice,
    /// Their places in the net of det J.
    pub offsets: &'a [u16],
    pub multinomials: &'a [f32],
}

pub struct Jacobian<'a> {
    pub domain: Domain,
    pub degree: usize,
    pub node_count: usize,
    pub det: Lattice,
    pub sites: [Sites<'a>; 3],
    /// The places of the coefficients of the first two columns' cross product, rising.
    normals: &'a [u16],
    /// One over the multinomial at each place of the net.
    weights: &'a [f64],
    pub(super) source: Source<'a>,
}

struct FixedTables<K>(PhantomData<K>);

impl<K: FixedKind> FixedTables<K> {
    const SITES: &'static [([u16; MAX_CONTROLS], [f32; MAX_CONTROLS]); 3] = &{
        let mut columns = [([0; MAX_CONTROLS], [0.0; MAX_CONTROLS]); 3];
        count!(axis in 0, 3 => count!(k in 0, table::<K>(axis).sites.len => {
            let site = table::<K>(axis).sites.items[k];
            (columns[axis].0[k], columns[axis].1[k]) = (site.offset as u16, site.multinomial);
        }));
        columns
    };

    const NORMALS: &'static List<u16, 100> = &{
        let (crossings, mut offsets) = (Product::<K>::CROSSINGS, List::new(0));
        count!(k in 0, crossings.len => if crossings.items[k].closes {
            offsets.push(crossings.items[k].offset as u16);
        });
        offsets
    };

    const WEIGHTS: &'static [f64; 216] = &{
        let (sites, mut weights) = (Product::<K>::SITES, [0.0; 216]);
        count!(k in 0, sites.len => weights[sites.items[k].offset as usize] = 1.0 / sites.items[k].multinomial as f64);
        weights
    };

    const fn sites(axis: usize) -> Sites<'static> {
        let ((offsets, multinomials), len) = (&Self::SITES[axis], table::<K>(axis).sites.len);
        Sites {
            lattice: table::<K>(axis).lattice,
            offsets: offsets.split_at(len).0,
            multinomials: multinomials.split_at(len).0,
        }
    }

    const JACOBIAN: &'static Jacobian<'static> = &{
        let [a, b, c, _] = <K::Det<f32, 1> as Net<f32>>::COUNTS;
        Jacobian {
            domain: K::DOMAIN,
            degree: K::DEGREE,
            node_count: K::NODES,
            det: Lattice { simplex_axes: K::DOMAIN.simplex_axes(), degrees: [a - 1, b - 1, c - 1] },
            sites: [Self::sites(0), Self::sites(1), Self::sites(2)],
            normals: Self::NORMALS.items.split_at(Self::NORMALS.len).0,
            weights: Self::WEIGHTS.split_at(a * b * c).0,
            source: Source::Fixed([table::<K>(0), table::<K>(1), table::<K>(2)]),
        }
    };
}

fn product_lattice(a: Lattice, b: Lattice) -> Lattice {
    Lattice { degrees: each!(axis => a.degrees[axis] + b.degrees[axis]), ..a }
}

impl<'a> Jacobian<'a> {
    pub fn of_fixed(kind: Fixed) -> &'static Jacobian<'static> {
        with_kind!(kind, K => FixedTables::<K>::JACOBIAN)
    }

    #[inline(never)]
    pub fn of_lagrange(tables: &'a Tables<'a>, arena: &mut Arena<'a>) -> Result<Self, Error> {
        let lagrange = tables.basis.lagrange;
        let (domain, nodes) = (lagrange.domain, lagrange.lattice());
        let constant = Lattice { degrees: [0; 3], ..nodes };
        let [a, b, c] = each!(axis => if axis < domain.dimension() { nodes.lowered(axis) } else { constant });
        let (normal, det) = (product_lattice(a, b), product_lattice(product_lattice(a, b), c));
        let offsets = |lattice: Lattice, arena: &mut Arena<'a>| {
            let offsets = arena.take(lattice.len())?;
            lattice.for_each(|rank, index| offsets.write(rank, det.offset(index) as u16));
            Ok(&*offsets)
        };
        let mut sites = |lattice: Lattice| -> Result<Sites<'a>, Error> {
            // They are under 2^24, so f32 holds them.
            let multinomials = arena.take(lattice.len())?;
            lattice.for_each(|rank, index| multinomials.write(rank, lattice.multinomial(index) as f32));
            Ok(Sites { lattice, offsets: offsets(lattice, arena)?, multinomials })
        };
        let (sites, weights) = ([sites(a)?, sites(b)?, sites(c)?], arena.zeroed(det.box_len())?);
        det.write_weights(weights);
        let (normals, source) = (offsets(normal, arena)?, Source::Lagrange(tables));
        Ok(Self { domain, degree: lagrange.order(), node_count: nodes.len(), det, sites, normals, weights, source })
    }

    /// The coefficients of a × b, times their multinomials, at their places in the net.
    pub fn normals<'r>(&self, [a, b]: [&[Vector<f64>]; 2], arena: &mut Arena<'r>) -> Result<&'r [Vector<f64>], Error> {
        let normals = arena.zeroed::<Vector<f64>>(self.normals.last().map_or(0, |&last| usize::from(last) + 1))?;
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
        for (&control, &offset) in third.iter().zip(self.sites[2].offsets) {
            let shifted = net.get_mut(offset.into()..).unwrap_or_default();
            for &offset in self.normals {
                shifted.update(offset.into(), |sum| sum + vector::dot(normals.read(offset.into()), control));
            }
        }
    }

    pub fn unweight(&self, net: &mut [f64]) {
        net.iter_mut().zip(self.weights).for_each(|(value, weight)| *value *= weight);
    }

    /// Writes the coefficients of det(a, b, c) on the reference domain, and zeros elsewhere in the net.
    #[inline(never)]
    pub fn product(&self, [a, b, c]: [&[Vector<f64>]; 3], net: &mut [f64], mut arena: Arena) -> Result<(), Error> {
        self.weighted_product(self.normals([a, b], &mut arena)?, c, net);
        self.unweight(net);
        Ok(())
    }

    /// Given the slopes of some function in the coefficients of `weighted_product`, adds its slopes in the controls.
    pub fn add_slopes(
        &self,
        ([a, b, c], normals): ([&[Vector<f64>]; 3], &[Vector<f64>]),
        in_net: &[f64],
        [in_a, in_b, in_c]: &mut [&mut [Vector<f64>]; 3],
        mut arena: Arena,
    ) -> Result<(), Error> {
        let in_normals = arena.zeroed::<Vector<f64>>(normals.len())?;
        for ((&control, slope), &offset) in c.iter().zip(in_c.iter_mut()).zip(self.sites[2].offsets) {
            let shifted = in_net.get(offset.into()..).unwrap_or_default();
            for offset in self.normals.iter().map(|&offset| usize::from(offset)) {
                *slope = vector::scale_add(normals.read(offset), shifted.read(offset), *slope);
                in_normals.update(offset, |sum| vector::scale_add(control, shifted.read(offset), sum));
            }
        }
        for ((&u, in_u), &offset) in a.iter().zip(in_a.iter_mut()).zip(self.sites[0].offsets) {
            let shifted = in_normals.get(offset.into()..).unwrap_or_default();
            for ((&v, in_v), &offset) in b.iter().zip(in_b.iter_mut()).zip(self.sites[1].offsets) {
                let slope = shifted.read(offset.into());
                (*in_u, *in_v) =
                    (vector::add(*in_u, vector::cross(v, slope)), vector::add(*in_v, vector::cross(slope, u)));
            }
        }
        Ok(())
    }

    /// One over the multinomial at each place of the net, and zero off the reference domain.
    pub fn weights(&self) -> &'a [f64] {
        self.weights
    }

    /// The bound on the error of a coefficient as first computed, plus `extra` times u L_1 L_2 L_3.
    pub fn product_error(&self, sizes: &Sizes, extra: f64) -> f64 {
        // 2 in a cross product, 3 in a dot product, and 6 in making and applying a weight.
        const ROUNDINGS: usize = 11;
        let roundings = ROUNDINGS + self.sites[0].offsets.len() + self.sites[2].offsets.len();
        // The computed lengths may fall short of the true ones by the errors, which at high orders can show.
        let ([e0, e1, e2], [l0, l1, l2]) = (sizes.errors, vector::add(sizes.lengths, sizes.errors));
        let arithmetic = (f64::from(TRIPLE_TERMS) * roundings as f64 + extra) * f64::UNIT;
        ((e0 * l1 + e1 * l0) * l2 + (e2 + arithmetic * l2) * l0 * l1) * f64::from(MARGIN)
    }

    /// A shell's mean normal, and its longest coefficient.
    fn mean_and_longest_normal(
        &self,
        columns: [&[Vector<f64>]; 2],
        mut arena: Arena,
    ) -> Result<[Vector<f64>; 2], Error> {
        let (mut sum, mut longest) = (vector::zero(), vector::zero::<f64>());
        for (&normal, &weight) in self.normals(columns, &mut arena)?.iter().zip(self.weights) {
            let normal = vector::scale(normal, weight);
            sum = vector::add(sum, normal);
            if vector::dot(normal, normal) > vector::dot(longest, longest) {
                longest = normal;
            }
        }
        Ok([vector::scale(sum, 1.0 / self.det.len() as f64), longest])
    }

    pub fn mean_normal(&self, columns: [&[Vector<f64>]; 2], arena: Arena) -> Result<Vector<f64>, Error> {
        Ok(self.mean_and_longest_normal(columns, arena)?[0])
    }

    /// A bound on the error of a mean normal, for the sizes of a plane element.
    pub fn mean_normal_error(&self, sizes: &Sizes) -> f64 {
        self.product_error(sizes, self.det.len() as f64 + 2.0)
    }

    /// Makes the third column the unit mean normal. If that is lost in rounding, makes it the longest and says false.
    pub fn set_unit_normal(&self, columns: &mut Columns, arena: Arena) -> Result<bool, Error> {
        // Past this the error of the direction would rival the normal's own length.
        const CLEARANCE: f64 = 16.0;
        let [a, b, _] = columns.controls();
        let ([mean, longest], error) =
            (self.mean_and_longest_normal([a, b], arena)?, self.mean_normal_error(&columns.sizes));
        let length = vector::norm(mean);
        let has_side = length * length > CLEARANCE * error * vector::volume(columns.sizes.lengths);
        let direction = if has_side { mean } else { longest };
        columns.controls[2].write(0, vector::scale(direction, 1.0 / (vector::norm(direction) + f64::MIN_POSITIVE)));
        columns.sizes.errors[2] = 8.0 * f64::UNIT + if has_side { 2.0 * error / length } else { 0.0 };
        Ok(has_side)
    }
}
