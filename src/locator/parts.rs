//! What a mesh that is split into parts needs, to give the answers of the whole: boxes that tell which parts to ask about a
//! point, and a measure of each part's claim on it.

use super::batch::{Answers, InSlice};
use super::boxes::Aabb;
use super::candidates::growth;
use super::found::CLEARANCE;
use super::query::Query;
use super::{Found, Locator};
use crate::element::workspace::Need;
use crate::math::vector;
use crate::math::{Float, Lanes, Slice};
use crate::mesh::reader::Reader;
use crate::{Error, Mesh, Options};
use core::ops::Range;

/// The claims, in the order of [`query`](super::query). Distances at a wide tolerance lie between the two undecided ones.
const WELL_INSIDE: f64 = -1.0;
const NEAR_A_FACE: f64 = 0.0;
const UNDECIDED: f64 = f64::MIN_POSITIVE;
const UNDECIDED_WIDELY: f64 = f64::MAX;
const NONE: f64 = f64::INFINITY;

/// Passes answers at the default tolerance on, and notes their claims.
struct Claiming<'a> {
    mesh: &'a Mesh<'a>,
    answers: &'a mut dyn Answers,
    claims: &'a mut [f64],
}

impl Claiming<'_> {
    #[inline(always)]
    fn is_well_inside(&self, element: usize, xi: [f64; 3]) -> Option<bool> {
        let entry = self.mesh.quick_entry(element)?;
        let may_reduce = entry.kind.fixed().is_ok_and(|kind| self.mesh.may_reduce(kind));
        let kind = if may_reduce { self.mesh.element(element, &mut []).ok()? } else { entry.kind };
        Some(kind.domain().excess(xi) < -CLEARANCE)
    }
}

impl Answers for Claiming<'_> {
    fn has_guesses(&self) -> bool {
        false
    }

    fn guess(&self, _: usize) -> usize {
        usize::MAX
    }

    fn give(&mut self, index: usize, found: &Found) {
        let claim = match *found {
            Found::In { element, xi } if self.is_well_inside(element, xi) == Some(true) => WELL_INSIDE,
            Found::In { .. } => NEAR_A_FACE,
            Found::Undecided => UNDECIDED,
            Found::Nowhere | Found::BadInput => NONE,
        };
        self.claims.write(index, claim);
        self.answers.give(index, found);
    }
}

impl Locator<'_> {
    /// There is a claim for each point.
    #[inline(never)]
    pub(crate) fn claim_each(
        &self,
        (coordinates, stride): (&[f64], usize),
        options: &Options,
        workspace: &mut [u8],
        answers: &mut dyn Answers,
        claims: &mut [f64],
    ) -> Result<(), Error> {
        let strict = Options { inside_tolerance: options.inside_tolerance.lesser(f64::INSIDE_TOLERANCE), ..*options };
        self.locate_each(coordinates, stride, &strict, workspace, &mut Claiming { mesh: &self.mesh, answers, claims })?;
        if options.inside_tolerance > strict.inside_tolerance {
            self.claim_widely((coordinates, stride), options, workspace, answers, claims)?;
        }
        Ok(())
    }

    /// For the points that no element claims. Its query is kept off the stack until the others are located.
    #[inline(never)]
    fn claim_widely(
        &self,
        (coordinates, stride): (&[f64], usize),
        options: &Options,
        workspace: &mut [u8],
        answers: &mut dyn Answers,
        claims: &mut [f64],
    ) -> Result<(), Error> {
        let mut query = Query::new(self, options, workspace);
        for (index, (values, claim)) in coordinates.chunks_exact(stride.max(1)).zip(claims).enumerate() {
            let point = self.flattened(vector::padded(values));
            if *claim == NONE && point.iter().all(|x| x.finite()) {
                let (found, distance) = query.search_widely(point)?;
                *claim = match found {
                    Found::In { .. } => distance.clamped(2.0 * UNDECIDED, 0.5 * UNDECIDED_WIDELY),
                    Found::Undecided => UNDECIDED_WIDELY,
                    Found::Nowhere | Found::BadInput => NONE,
                };
                answers.give(index, &found);
            }
        }
        Ok(())
    }

    /// [`locate_many_in`](Self::locate_many_in) in one part of a mesh, with the part's claim on each point. The answer of
    /// the whole mesh is the one with the least claim, and among equal ones the lowest id.
    ///
    /// A claim is negative if the point lies so well inside that no other part need be asked, 0 near a face, the distance
    /// to 24 bits if it takes a wider tolerance than the default, and infinite for a point in no element.
    pub fn locate_in_part(
        &self,
        workspace: &mut [u8],
        points: &[[f64; 3]],
        options: &Options,
        found: &mut [Found],
        claims: &mut [f64],
    ) -> Result<(), Error> {
        let found = found.get_mut(..points.len()).ok_or(Error::BufferTooSmall)?;
        let claims = claims.get_mut(..points.len()).ok_or(Error::BufferTooSmall)?;
        let answers = &mut InSlice { found, has_guesses: false };
        self.claim_each((points.as_flattened(), 3), options, workspace, answers, claims)
    }
}

/// The box of every point that an element may be given at a tolerance.
///
/// A wide tolerance counts only in the box grown by it. The default one, t, counts wherever it reaches. Extending a
/// Bernstein form of order n by t takes it no more than (1 + 2t)^n - 1 of its half-range beyond that, along each axis;
/// `growth` of n t is three times as much, which also covers the pyramid's rational map.
fn reach_of(reader: &mut Reader, index: usize, tolerance: f64) -> Result<Aabb, Error> {
    let (element, arena) = reader.read(reader.mesh.entry(index)?, Need::ControlPoints)?;
    let element = element.geometry();
    let default = f64::INSIDE_TOLERANCE * element.kind.order() as f64;
    let Aabb { low, high } = Aabb::of_element(&element, None, arena)?.grown(growth(tolerance.greater(default)));
    Ok(Aabb { low: low.map(|x| x.greater(f64::MIN)), high: high.map(|x| x.lesser(f64::MAX)) })
}

impl Mesh<'_> {
    #[inline(never)]
    pub(crate) fn for_each_box(
        &self,
        workspace: &mut [u8],
        range: Range<usize>,
        options: &Options,
        visit: &mut dyn FnMut([[f64; 3]; 2]),
    ) -> Result<(), Error> {
        self.require(&range)?;
        let mut reader = Reader::new(self, workspace);
        for index in range {
            let reach = reach_of(&mut reader, index, options.inside_tolerance);
            let Aabb { low, high } = Error::unless_left_out(reach, Aabb::EMPTY)?;
            visit([low, high]);
        }
        Ok(())
    }

    /// Writes the low and the high corner of a box round each element of a range. It is proved to hold the element, and
    /// every point that a [`Locator`] could give it with these options. One that is skipped or has bad input gets a box
    /// whose low corner is above its high one. Orders above 2 need the mesh's [workspace](Self::workspace_size).
    pub fn element_boxes(
        &self,
        workspace: &mut [u8],
        range: Range<usize>,
        options: &Options,
        boxes: &mut [[[f64; 3]; 2]],
    ) -> Result<(), Error> {
        let mut boxes = boxes.get_mut(..range.len()).ok_or(Error::BufferTooSmall)?.iter_mut();
        self.for_each_box(workspace, range, options, &mut |own| boxes.next().into_iter().for_each(|slot| *slot = own))
    }
}
