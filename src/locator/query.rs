//! Choosing the element that gets a point.
//!
//! An element that holds the point at the default tolerance comes first, and of several the one with the lowest number.
//! Only if there is none does a wider tolerance count, and then the nearest element comes first. So an element's claim,
//! and its reference point, do not depend on the other elements.
//!
//! Proving the point outside its element's neighbours is wasted work, so a glance first only looks for it. That stands
//! if it finds the point well inside an element. Near a face, several may hold it, and the glance's rounding would
//! choose. So there every claim is settled in arithmetic that is the same on every processor.

use super::Locator;
use super::boxes::Aabb;
use super::candidates::{Candidates, growth};
use crate::element::workspace::Need;
use crate::element::{Domain, trilinear};
use crate::inverse::closest::ClosestSearch;
use crate::inverse::location::{Effort, Location};
use crate::math::bernstein::greatest;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes};
use crate::mesh::reader::Reader;
use crate::{Error, Options, Simd};
use heapless::Vec;

/// A point that lies this far inside an element is given to it at once.
const CLEARANCE: f64 = 1.0 / 2048.0;
/// A glance takes no more candidates than this.
const MOST_GLANCES: usize = 64;

/// Where in a mesh a point lies.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Found {
    /// In this element. Of several that hold it on a shared face, it is the one with the lowest number.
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

/// What an element makes of a point.
#[derive(Clone, Copy)]
enum Claim {
    WellInside(Vector<f64>),
    /// Within the tolerance, but so near a face that another element may hold it too.
    NearAFace(Vector<f64>),
    None,
    Undecided,
}

/// An element that has become skipped or bad since the build counts as a new build would count it.
pub fn unless_left_out<R>(outcome: Result<R, Error>, left_out: R) -> Result<R, Error> {
    outcome.or_else(|error| if error.leaves_element_out() { Ok(left_out) } else { Err(error) })
}

/// A distance rounded to 24 bits, as a number that rises with it. Two that differ only by rounding then tie.
fn rank_of_distance(distance: f64) -> u64 {
    (distance.to_bits() + (1 << 28)) >> 29
}

/// What a run of queries shares.
pub struct Query<'a> {
    pub locator: &'a Locator<'a>,
    pub reader: Reader<'a>,
    /// The caller's, with a tolerance no wider than the default.
    pub options: Options,
    /// The caller's own.
    wide_tolerance: f64,
}

impl<'a> Query<'a> {
    #[inline]
    pub fn new(locator: &'a Locator<'a>, options: &Options, workspace: &'a mut [u8]) -> Self {
        Self {
            locator,
            reader: Reader::new(&locator.mesh, workspace),
            options: Options { inside_tolerance: options.inside_tolerance.lesser(f64::INSIDE_TOLERANCE), ..*options },
            wide_tolerance: options.inside_tolerance,
        }
    }

    #[inline(never)]
    fn claim(&mut self, element: usize, point: &Vector<f64>, effort: Effort, simd: Simd) -> Result<Claim, Error> {
        let options = Options { simd, ..self.options };
        let mut invert = || {
            let (element, arena) = self.reader.read(self.locator.mesh.entry(element)?, effort.need())?;
            let element = element.geometry();
            Ok(match element.invert(point, effort, &options, arena)? {
                Location::Inside(xi) if element.domain().excess(xi) < -CLEARANCE => Claim::WellInside(xi),
                Location::Inside(xi) => Claim::NearAFace(xi),
                Location::Outside | Location::BadInput => Claim::None,
                Location::Undecided => Claim::Undecided,
            })
        };
        unless_left_out(invert(), Claim::None)
    }

    /// A guess, from its corners, at how far out in a curved hexahedron a point lies. Other kinds get 0.
    fn remoteness(&mut self, element: usize, point: Vector<f64>) -> Result<f64, Error> {
        let entry = self.locator.mesh.entry(element)?;
        if entry.kind.domain() != Domain::Cube || entry.kind.order() == 1 {
            return Ok(0.0);
        }
        let corners = self.reader.corners(entry)?;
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
        let mut waiting = Vec::<(f64, u32), MOST_GLANCES>::new();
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
            match self.claim(element, &point, Effort::Glance, self.options.simd)? {
                Claim::WellInside(xi) => return Ok(Some(Found::In { element, xi })),
                Claim::NearAFace(_) => return Ok(None),
                Claim::None | Claim::Undecided => {}
            }
        }
    }

    pub fn glance_around(&mut self, point: Vector<f64>) -> Result<Option<Found>, Error> {
        self.glance(point, &mut Candidates::new(&self.locator.tree, point, self.options.inside_tolerance).fuse())
    }

    /// Settles the claims at the default tolerance, and then if need be at the caller's.
    #[inline(never)]
    pub fn search(&mut self, point: Vector<f64>) -> Result<Found, Error> {
        let mut candidates = Candidates::new(&self.locator.tree, point, self.options.inside_tolerance);
        let mut found = Found::Nowhere;
        for element in candidates.by_ref() {
            if matches!(found, Found::In { element: holder, .. } if holder < element) {
                continue;
            }
            match self.claim(element, &point, Effort::Complete, Simd::Portable)? {
                Claim::WellInside(xi) => {
                    // The reference point must be the one that a glance at this element alone would give.
                    let glanced = self.claim(element, &point, Effort::Glance, self.options.simd)?;
                    return Ok(Found::In { element, xi: if let Claim::WellInside(xi) = glanced { xi } else { xi } });
                }
                Claim::NearAFace(xi) => found = Found::In { element, xi },
                Claim::Undecided if found == Found::Nowhere => found = Found::Undecided,
                Claim::Undecided | Claim::None => {}
            }
        }
        match found {
            Found::Nowhere if candidates.is_incomplete => Ok(Found::Undecided),
            Found::Nowhere if self.wide_tolerance > self.options.inside_tolerance => self.search_widely(point),
            found => Ok(found),
        }
    }

    /// The location at the caller's tolerance, and if that is inside, the distance from the element itself.
    fn wide_claim(&mut self, element: usize, point: Vector<f64>) -> Result<(Location<f64, 3>, f64), Error> {
        let options = Options { inside_tolerance: self.wide_tolerance, simd: Simd::Portable, ..self.options };
        let (element, mut arena) = self.reader.read(self.locator.mesh.entry(element)?, Need::ControlPoints)?;
        let element = element.geometry();
        // The tree offers more than this, by amounts that depend on the neighbours.
        if !Aabb::of_element(&element, arena.lend())?.holds_when_grown(point, growth(self.wide_tolerance)) {
            return Ok((Location::Outside, 0.0));
        }
        let location = element.invert(&point, Effort::Complete, &options, arena.lend())?;
        if !matches!(location, Location::Inside(_)) {
            return Ok((location, 0.0));
        }
        let closest = ClosestSearch::new(point, f64::INFINITY, &options).in_element(&element, arena)?;
        Ok((location, closest.map_or(f64::MAX, |closest| closest.distance)))
    }

    /// For a point that is proved to lie in no element.
    #[inline(never)]
    fn search_widely(&mut self, point: Vector<f64>) -> Result<Found, Error> {
        let mut found = Found::Nowhere;
        let mut best = (u64::MAX, usize::MAX);
        let mut candidates = Candidates::new(&self.locator.tree, point, self.wide_tolerance);
        for element in candidates.by_ref() {
            match unless_left_out(self.wide_claim(element, point), (Location::Outside, 0.0))? {
                (Location::Inside(xi), distance) if (rank_of_distance(distance), element) < best => {
                    best = (rank_of_distance(distance), element);
                    found = Found::In { element, xi };
                }
                (Location::Undecided, _) if found == Found::Nowhere => found = Found::Undecided,
                _ => {}
            }
        }
        Ok(if found == Found::Nowhere && candidates.is_incomplete { Found::Undecided } else { found })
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
