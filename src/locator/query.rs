//! Walking the tree to the element that holds a point.
//!
//! Proving the point outside its element's neighbours is wasted work, so a glance first only looks for it. That stands
//! if it finds the point well inside an element. Near a face, several may hold it, and the glance's rounding would
//! choose. So there the candidates are taken in the tree's order, in arithmetic that is the same on every processor.

use super::Locator;
use super::tree::{FAN, MAX_LEVELS, STEPS};
use crate::element::lagrange::workspace::Workspace;
use crate::element::{Class, Domain, FixedKind, MAX_NODES, trilinear, with_kind};
use crate::inverse::invert::invert;
use crate::inverse::location::{Effort, Location};
use crate::math::bernstein::greatest;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Row, Slice};
use crate::mesh::reading::Numbers;
use crate::{Error, Options, Simd};
use heapless::Vec;

/// How far inside its element a glance must find a point.
const CLEARANCE: f64 = 1.0 / 2048.0;
/// A glance takes no more candidates than this.
const MOST_GLANCES: usize = 64;

/// Where in a mesh a point lies.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Found {
    /// In this element. Of several that hold it, the same is chosen each time.
    #[non_exhaustive]
    In {
        /// The element's number.
        element: usize,
        /// The reference point. Its third coordinate is 0 in a plane element.
        xi: [f64; 3],
    },
    /// Proved to be in no element.
    Nowhere,
    /// Not found, but the budget ran out in some element.
    Undecided,
    /// A coordinate of the point is NaN or infinite.
    BadInput,
}

/// Growing an element by t moves it out of its box by less than ((1 + 6t)³ - 1) / 2 of the side.
pub fn padding(options: &Options) -> f64 {
    let growth = 1.0 + 6.0 * options.inside_tolerance;
    (growth * growth * growth - 1.0) * 0.5 * STEPS
}

/// The elements whose boxes hold a point.
struct Candidates<'a> {
    locator: &'a Locator<'a>,
    point: Vector<f64>,
    pad: f64,
    /// For each level down to the current one, the children still to visit.
    pending: [u32; MAX_LEVELS],
    level: usize,
    index: usize,
}

impl<'a> Candidates<'a> {
    #[inline(always)]
    fn new(locator: &'a Locator<'a>, point: Vector<f64>, options: &Options) -> Self {
        let pad = padding(options);
        let level = locator.tree.levels.count.saturating_sub(1);
        let mut candidates = Self { locator, point, pad, pending: [0; MAX_LEVELS], level, index: 0 };
        candidates.enter();
        candidates
    }

    #[inline(always)]
    fn enter(&mut self) {
        let node = self.locator.tree.node(self.level, self.index);
        *self.pending.at_mut(self.level) = node.map_or(0, |node| node.children_around(self.point, self.pad));
    }
}

impl Iterator for Candidates<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        // Each pass clears a pending bit or climbs, so it visits no node twice.
        while self.level < self.locator.tree.levels.count {
            let pending = self.pending.at(self.level);
            if pending == 0 {
                (self.level, self.index) = (self.level + 1, self.index / FAN);
                continue;
            }
            let child = pending.trailing_zeros() as usize;
            *self.pending.at_mut(self.level) = pending & (pending - 1);
            if self.level == 0 {
                return Some(self.locator.tree.node(0, self.index)?.element(child));
            }
            (self.level, self.index) = (self.level - 1, self.index.wrapping_mul(FAN) + child);
            self.enter();
        }
        None
    }
}

/// What a run of queries shares.
pub struct Query<'a> {
    pub locator: &'a Locator<'a>,
    pub options: Options,
    pub workspace: Workspace<'a>,
    pub numbers: Numbers,
}

impl<'a> Query<'a> {
    #[inline]
    pub fn new(locator: &'a Locator<'a>, options: &Options, workspace: &'a mut [u8]) -> Self {
        Self { locator, options: *options, workspace: Workspace::new(workspace), numbers: [0; MAX_NODES] }
    }

    /// The location in one element, and the reference element that it refers to.
    #[inline(never)]
    fn try_element(
        &mut self,
        element: usize,
        point: Vector<f64>,
        effort: Effort,
        options: &Options,
    ) -> Result<(Location<f64, 3>, Domain), Error> {
        let (mesh, numbers) = (&self.locator.mesh, &mut self.numbers);
        let ((kind, start), space) = (mesh.entry(element)?, mesh.layout.dimension);
        Ok(match kind.class() {
            Class::Fixed(kind) => with_kind!(mesh.numbers(kind, start, numbers)?, K => {
                (invert::<K, f64>(&mesh.points::<K>(numbers), space, &point, effort, options), K::DOMAIN)
            }),
            Class::Lagrange(lagrange) => {
                let (mut curved, _) =
                    mesh.curved((lagrange, start), &mut self.workspace, effort == Effort::Complete)?;
                let location = match effort {
                    Effort::Glance => curved.glance(point, options)?.map_or(Location::Undecided, Location::Inside),
                    Effort::Complete => curved.settle(point, options)?,
                };
                (location, lagrange.domain)
            }
        })
    }

    /// A guess, from its corners, at how far out in a curved hexahedron a point lies. Other kinds get 0.
    fn remoteness(&mut self, element: usize, point: Vector<f64>) -> Result<f64, Error> {
        let (mesh, mut corners) = (&self.locator.mesh, [vector::zero(); 8]);
        let (kind, start) = mesh.entry(element)?;
        match kind.class() {
            _ if kind.domain() != Domain::Cube || kind.order() == 1 => return Ok(0.0),
            Class::Fixed(kind) => {
                mesh.pick(start, mesh.positions(kind, &mut [0; MAX_NODES]).part(0, 8), &mut self.numbers)?
            }
            Class::Lagrange(lagrange) => {
                let numbering = |lagrange, positions: &mut [u16]| mesh.write_positions(lagrange, positions);
                let (tables, _) = self.workspace.tables(lagrange, &numbering, false)?;
                let positions: [u16; 8] =
                    core::array::from_fn(|k| tables.positions.read(lagrange.lattice().rank(lagrange.corner(k))));
                mesh.pick(start, &positions, &mut self.numbers)?;
            }
        }
        mesh.read_points(&self.numbers, &mut corners);
        let vectors @ [e1, e2, e3, ..] = trilinear::coefficient_vectors(&corners);
        let offset = vector::scale_add(vector::sub(point, corners[0]), -8.0, trilinear::centre_offset(vectors));
        let (adjugate, det) = vector::adjugate(3, [e1, e2, e3]);
        let remoteness = vector::norm_max(vector::apply(3, &adjugate, offset)) / (det.abs() + f64::MIN_POSITIVE);
        Ok(if remoteness.finite() { remoteness } else { 0.0 })
    }

    /// Looks in some candidates, the likeliest first. It answers only if the point lies well inside one.
    pub fn glance(
        &mut self,
        point: Vector<f64>,
        candidates: &mut dyn Iterator<Item = usize>,
    ) -> Result<Option<Found>, Error> {
        // Nearer the centre than this, a candidate is tried at once.
        const LIKELY: f64 = 0.85;
        let (mut waiting, options) = (Vec::<(f64, u32), MOST_GLANCES>::new(), self.options);
        // Each pass takes a candidate, or tries one that waits.
        loop {
            let element = match candidates.next().filter(|_| !waiting.is_full()) {
                Some(element) => match self.remoteness(element, point) {
                    Ok(remoteness) if remoteness > LIKELY => {
                        let _ = waiting.push((remoteness, element as u32));
                        continue;
                    }
                    _ => element,
                },
                None => {
                    let best = greatest(waiting.iter().map(|&(remoteness, _)| -remoteness)).0;
                    let Some(last) = waiting.pop() else { return Ok(None) };
                    waiting.get_mut(best).map_or(last, |slot| core::mem::replace(slot, last)).1 as usize
                }
            };
            match self.try_element(element, point, Effort::Glance, &options) {
                Ok((Location::Inside(xi), domain)) => {
                    return if domain.excess(xi) < -CLEARANCE {
                        Ok(Some(Found::In { element, xi }))
                    } else {
                        self.search(point).map(Some)
                    };
                }
                Err(Error::NoWorkspace) => return Err(Error::NoWorkspace),
                _ => {}
            }
        }
    }

    pub fn glance_around(&mut self, point: Vector<f64>) -> Result<Option<Found>, Error> {
        let found = self.glance(point, &mut Candidates::new(self.locator, point, &self.options).fuse())?;
        Ok(found.filter(|found| matches!(found, Found::In { .. })))
    }

    /// The first candidate in which the point is found by a glance, or else by a search.
    #[inline(never)]
    pub fn search(&mut self, point: Vector<f64>) -> Result<Found, Error> {
        let options = Options { simd: Simd::Portable, ..self.options };
        for effort in [Effort::Glance, Effort::Complete] {
            let mut undecided = false;
            for element in Candidates::new(self.locator, point, &options) {
                match self.try_element(element, point, effort, &options) {
                    Ok((Location::Inside(xi), _)) => return Ok(Found::In { element, xi }),
                    Ok((Location::Undecided, _)) => undecided = true,
                    Err(Error::NoWorkspace) => return Err(Error::NoWorkspace),
                    _ => {}
                }
            }
            if !undecided {
                return Ok(Found::Nowhere);
            }
        }
        Ok(Found::Undecided)
    }

    pub fn locate(&mut self, point: Vector<f64>) -> Result<Found, Error> {
        if !point.iter().all(|x| x.finite()) {
            return Ok(Found::BadInput);
        }
        self.glance_around(point)?.map_or_else(|| self.search(point), Ok)
    }
}

impl Locator<'_> {
    pub(super) fn flattened(&self, [x, y, z]: Vector<f64>) -> Vector<f64> {
        [x, y, if self.mesh.layout.dimension == 3 { z } else { 0.0 }]
    }

    /// Finds the element that holds a point. A mesh of dimension 2 ignores its third coordinate.
    ///
    /// Above order 2 it gives [`Found::Undecided`] for want of a workspace, which
    /// [`locate_many_in`](Self::locate_many_in) takes.
    pub fn locate(&self, point: [f64; 3], options: &Options) -> Found {
        Query::new(self, options, &mut []).locate(self.flattened(point)).unwrap_or(Found::Undecided)
    }
}
