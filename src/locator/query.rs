//! Choosing the element that gets a point.
//!
//! An element that holds the point at the default tolerance comes first, and of several the one with the lowest id.
//! Only if there is none does a wider tolerance count, and then the nearest element comes first. So an element's claim,
//! and its reference point, do not depend on the other elements.
//!
//! Proving the point outside its element's neighbours is wasted work, so a glance first only looks for it. That stands
//! if it finds the point well inside an element. Near a face, several may hold it, and the glance's rounding would
//! choose. So there every claim is settled in arithmetic that is the same on every processor.

use super::Locator;
use super::boxes::Aabb;
use super::candidates::{Candidates, Waiting, growth};
use super::found::{CLEARANCE, Found};
use super::{filters, motion};
use crate::element::workspace::Need;
use crate::element::{Domain, Geometry};
use crate::inverse::closest::ClosestSearch;
use crate::inverse::location::{Effort, Location};
use crate::math::vector::Vector;
use crate::math::{Float, Lanes};
use crate::mesh::reader::Reader;
use crate::mesh::xyz::XyzReader;
use crate::{Error, Kind, Options, Simd};

/// What an element makes of a point.
#[derive(Clone, Copy)]
enum Claim {
    WellInside(Vector<f64>),
    /// Within the tolerance, but so near a face that another element may hold it too.
    NearAFace(Vector<f64>),
    None,
    Undecided,
}

/// An element's id and then its index: of two that tie for a point, the lesser gets it.
pub type Rank = (i64, usize);

/// The bits of a distance rounded to 24, which rise with it. Two that differ only by rounding then tie.
fn rank_of_distance(distance: f64) -> u64 {
    (distance.to_bits() + (1 << 28)) >> 29 << 29
}

/// What a run of queries shares.
pub struct Query<'a> {
    pub locator: &'a Locator<'a>,
    pub reader: Reader<'a>,
    /// For the filters, if they can read this mesh.
    pub xyz: Option<XyzReader<'a>>,
    /// The caller's, with a tolerance no wider than the default.
    pub options: Options,
    /// The caller's own.
    pub wide_tolerance: f64,
}

impl<'a> Query<'a> {
    #[inline(never)]
    pub fn new(locator: &'a Locator<'a>, options: &Options, workspace: &'a mut [u8]) -> Self {
        Self {
            locator,
            reader: Reader::new(&locator.mesh, workspace),
            xyz: XyzReader::of(&locator.mesh),
            options: Options { inside_tolerance: options.inside_tolerance.lesser(f64::INSIDE_TOLERANCE), ..*options },
            wide_tolerance: options.inside_tolerance,
        }
    }

    #[inline]
    pub fn rank(&self, element: usize) -> Rank {
        (self.locator.mesh.layout.element_ids.and_then(|ids| ids.get(element)).unwrap_or(0), element)
    }

    /// An element that has become skipped or bad since the build counts as a new build would count it.
    #[inline(never)]
    fn claim(&mut self, index: usize, point: &Vector<f64>, effort: Effort, simd: Simd) -> Result<Claim, Error> {
        let options = Options { simd, ..self.options };
        let mut invert = || {
            let entry = self.locator.mesh.entry(index)?;
            let inside = |domain: Domain, xi| {
                if domain.excess(xi) < -CLEARANCE { Claim::WellInside(xi) } else { Claim::NearAFace(xi) }
            };
            if effort == Effort::Glance
                && filters::offsets::suit_a_glance(entry.kind)
                && let Some(xyz) = &self.xyz
                && let Some(found) = filters::offsets::glance(&mut self.reader, xyz, entry, point, &options)
            {
                return Ok(found.map_or(Claim::Undecided, |xi| inside(entry.kind.domain(), xi)));
            }
            let (element, arena) = &mut self.reader.read(entry, effort.need())?;
            let element = element.geometry();
            let bend =
                self.locator.bends.get(index).filter(|_| entry.kind.fixed().is_err() && effort == Effort::Complete);
            let location = match bend {
                Some(bend) if element.is_clear_of(*point, bend, &self.options, arena.lend())? => Location::Outside,
                _ => element.invert(point, effort, &options, arena.lend())?,
            };
            Ok(match location {
                Location::Inside(xi) => inside(element.domain(), xi),
                Location::Outside if effort == Effort::Complete => {
                    self.locator.require_unmoved(index, &element).map(|()| Claim::None)?
                }
                Location::Outside | Location::BadInput => Claim::None,
                Location::Undecided => Claim::Undecided,
            })
        };
        Error::unless_left_out(invert(), Claim::None)
    }

    /// A guess, from its corners, at the excess of a point in an element.
    #[inline(never)]
    pub fn remoteness(&mut self, element: usize, point: Vector<f64>) -> Result<f64, Error> {
        let entry = self.locator.mesh.entry(element)?;
        let domain = entry.kind.domain();
        Ok(domain.excess(domain.guess(domain.mean_frame(&self.reader.corners(entry)?, point))))
    }

    /// Whether reading its corners costs much less than trying it.
    fn is_dear(&self, element: usize) -> bool {
        let is_dear = |kind: Kind| kind.order() > if kind.domain() == Domain::Cube { 1 } else { 2 };
        self.locator.mesh.entry(element).is_ok_and(|entry| is_dear(entry.kind))
    }

    /// Looks in some candidates, the likeliest first. It answers only if the point lies well inside one.
    pub fn glance(
        &mut self,
        point: Vector<f64>,
        candidates: &mut dyn Iterator<Item = usize>,
    ) -> Result<Option<Found>, Error> {
        // Farther inside than this, a candidate is tried at once.
        const LIKELY: f64 = -0.15;
        let mut waiting = Waiting::default();
        // Each pass takes a candidate, or tries one that waits.
        loop {
            let element = match candidates.next().filter(|_| waiting.len() < Waiting::MOST) {
                Some(element) if !self.is_dear(element) => element,
                // The only one that is left needs no place in the order.
                Some(element) if waiting.len() == 0 && candidates.size_hint().1 == Some(0) => element,
                Some(element) => match self.remoteness(element, point) {
                    Ok(remoteness) if remoteness > LIKELY => {
                        waiting.push(remoteness, element);
                        continue;
                    }
                    _ => element,
                },
                None => {
                    let Some((_, element)) = waiting.pop() else { return Ok(None) };
                    element
                }
            };
            match self.claim(element, &point, Effort::Glance, self.options.simd)? {
                Claim::WellInside(xi) => return Ok(Some(Found::In { element, xi })),
                Claim::NearAFace(_) => return Ok(None),
                Claim::None | Claim::Undecided => {}
            }
        }
    }

    /// It answers only if the point lies well inside the element.
    #[inline]
    pub fn glance_at(&mut self, element: usize, point: &Vector<f64>) -> Result<Option<Found>, Error> {
        let claim = self.claim(element, point, Effort::Glance, self.options.simd)?;
        Ok(if let Claim::WellInside(xi) = claim { Some(Found::In { element, xi }) } else { None })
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
            if matches!(found, Found::In { element: holder, .. } if self.rank(holder) < self.rank(element)) {
                continue;
            }
            match self.claim(element, &point, Effort::Complete, Simd::Portable)? {
                Claim::WellInside(xi) => {
                    // The reference point must be the one that a glance at this element alone would give.
                    return Ok(self.glance_at(element, &point)?.unwrap_or(Found::In { element, xi }));
                }
                Claim::NearAFace(xi) => found = Found::In { element, xi },
                Claim::Undecided if found == Found::Nowhere => found = Found::Undecided,
                Claim::Undecided | Claim::None => {}
            }
        }
        match found {
            Found::Nowhere if candidates.is_incomplete => Ok(Found::Undecided),
            Found::Nowhere if self.wide_tolerance > self.options.inside_tolerance => Ok(self.search_widely(point)?.0),
            found => Ok(found),
        }
    }

    /// What one element by itself makes of a point, at the caller's tolerance.
    pub fn location_in(&mut self, element: usize, point: Vector<f64>) -> Result<Location<f64, 3>, Error> {
        Ok(match self.claim(element, &point, Effort::Complete, Simd::Portable)? {
            Claim::WellInside(xi) => {
                Location::Inside(self.glance_at(element, &point)?.and_then(Found::xi).unwrap_or(xi))
            }
            Claim::NearAFace(xi) => Location::Inside(xi),
            Claim::Undecided => Location::Undecided,
            Claim::None if self.wide_tolerance > self.options.inside_tolerance => {
                Error::unless_left_out(self.wide_claim(element, point), (Location::Outside, 0.0))?.0
            }
            Claim::None => Location::Outside,
        })
    }

    /// The location at the caller's tolerance, and if that is inside, the distance from the element itself.
    fn wide_claim(&mut self, element: usize, point: Vector<f64>) -> Result<(Location<f64, 3>, f64), Error> {
        let options = Options { inside_tolerance: self.wide_tolerance, simd: Simd::Portable, ..self.options };
        let (element, mut arena) = self.reader.read(self.locator.mesh.entry(element)?, Need::ControlPoints)?;
        let element = element.geometry();
        // The tree offers more than this, by amounts that depend on the neighbours.
        if !Aabb::of_element(&element, None, arena.lend())?.grown(growth(self.wide_tolerance)).holds(point) {
            return Ok((Location::Outside, 0.0));
        }
        let location = element.invert(&point, Effort::Complete, &options, arena.lend())?;
        if !matches!(location, Location::Inside(_)) {
            return Ok((location, 0.0));
        }
        let closest = ClosestSearch::new(point, f64::INFINITY, &options).in_element(&element, arena)?;
        Ok((location, closest.map_or(f64::MAX, |closest| closest.distance)))
    }

    /// For a point that is proved to lie in no element. With an element that takes it comes their rounded distance.
    #[inline(never)]
    pub fn search_widely(&mut self, point: Vector<f64>) -> Result<(Found, f64), Error> {
        let mut found = Found::Nowhere;
        let mut best = (u64::MAX, (0, 0));
        let mut candidates = Candidates::new(&self.locator.tree, point, self.wide_tolerance);
        for element in candidates.by_ref() {
            match Error::unless_left_out(self.wide_claim(element, point), (Location::Outside, 0.0))? {
                (Location::Inside(xi), distance) if (rank_of_distance(distance), self.rank(element)) < best => {
                    best = (rank_of_distance(distance), self.rank(element));
                    found = Found::In { element, xi };
                }
                (Location::Undecided, _) if found == Found::Nowhere => found = Found::Undecided,
                _ => {}
            }
        }
        let is_undecided = found == Found::Nowhere && candidates.is_incomplete;
        Ok((if is_undecided { Found::Undecided } else { found }, f64::from_bits(best.0)))
    }

    pub fn locate(&mut self, point: Vector<f64>) -> Result<Found, Error> {
        if !point.iter().all(|x| x.finite()) {
            return Ok(Found::BadInput);
        }
        self.glance_around(point)?.map_or_else(|| self.search(point), Ok)
    }
}

impl Locator<'_> {
    /// A node that is no longer finite only makes its elements bad.
    #[inline(never)]
    pub(super) fn require_unmoved(&self, index: usize, element: &Geometry) -> Result<(), Error> {
        if self.fingerprints.get(index) == Some(&motion::fingerprint(element.nodes)) {
            Ok(())
        } else if element.nodes.as_flattened().iter().all(|x| x.finite()) {
            Err(Error::Moved)
        } else {
            Err(Error::BadInput)
        }
    }

    pub(super) fn flattened(&self, [x, y, z]: Vector<f64>) -> Vector<f64> {
        [x, y, if self.mesh.layout.dimension == 3 { z } else { 0.0 }]
    }

    /// Finds the element that holds a point. A mesh of dimension 2 ignores its third coordinate.
    ///
    /// It gives [`Found::Undecided`] where [`locate_many_in`](Self::locate_many_in) would return an error: above order 2,
    /// for want of a workspace, or if it meets an element that has moved.
    pub fn locate(&self, point: [f64; 3], options: &Options) -> Found {
        Query::new(self, options, &mut []).locate(self.flattened(point)).unwrap_or(Found::Undecided)
    }
}
