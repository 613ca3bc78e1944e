//! The findings that start from node numbers: duplicates, folds and crowded faces.
//!
//! A hash only brings candidates together. Their corners are compared before anything is reported.

use super::answers::{Finding, Join};
use super::matching::{Record, Side, for_each_alike, list_faces};
use super::member::{MemberReader, mixed};
use super::state::{Joiner, SUSPECT, TAKES_PART, VALID};
use crate::Error;
use crate::math::{Arena, Row, Slice};

/// Among many on one face or one set of nodes, each is paired with only so many, so that the time stays linear.
const MOST_PARTNERS: usize = 8;

pub type Readers<'a> = [MemberReader<'a>; 2];

/// The pairs of a set, each with the earlier first.
fn pairs(records: &[Record]) -> impl Iterator<Item = [Side; 2]> {
    let partners = move |later: usize| records.part(0, later).iter().rev().take(MOST_PARTNERS);
    records
        .iter()
        .enumerate()
        .flat_map(move |(later, own)| partners(later).map(move |other| [Side::of(other), Side::of(own)]))
}

impl Joiner<'_> {
    #[inline(never)]
    pub fn find_duplicates(&mut self, [first, second]: &mut Readers, mut arena: Arena) -> Result<(), Error> {
        let records = arena.take::<Record>(self.flags.len())?;
        let mut len = 0;
        for element in 0..self.flags.len() {
            self.originals.write(element, element as u32);
            if !self.has(element, TAKES_PART) {
                continue;
            }
            let (member, _) = first.read(element)?;
            let mut hash = member.hashes_of_other_nodes().at(6).wrapping_add(member.kind().dimension() as u64);
            for (place, corner) in member.corners.iter().enumerate() {
                let is_new = !member.corners.part(0, place).contains(corner);
                hash = hash.wrapping_add(if is_new { mixed(*corner as u64) } else { 0 });
            }
            records.write(len, Side { element, side: 0, runs_forward: false }.record(hash));
            len += 1;
        }
        for_each_alike(records.part_mut(0, len), arena, &mut |alike| {
            pairs(alike).try_for_each(|[earlier, later]| {
                let ((a, _), (b, _)) = (first.read(earlier.element)?, second.read(later.element)?);
                if a.corners.iter().all(|&corner| (0..b.kind().node_count()).any(|index| b.number(index) == corner)) {
                    self.originals.write(b.index, self.originals.read(a.index));
                    self.report(a.witness(Finding::Duplicate, b.index, None));
                }
                Ok(())
            })
        })
    }

    /// Two valid elements of one handedness lie on one side of a face if they go round it the same way.
    #[inline(never)]
    fn seek_fold(&mut self, [first, second]: &mut Readers, [own, other]: [Side; 2]) -> Result<(), Error> {
        let ((a, _), (b, _)) = (first.read(own.element)?, second.read(other.element)?);
        let is_one_face = a.face(own.side).map(|face| face.key()) == b.face(other.side).map(|face| face.key());
        if is_one_face && self.face_alike(&a, &b) == Some(own.runs_forward == other.runs_forward) {
            self.report(a.witness(Finding::Fold, b.index, Some(own.side)));
            self.mark(a.index, SUSPECT);
            self.mark(b.index, SUSPECT);
        }
        Ok(())
    }

    /// Shells that do not lie in one plane may meet in any number.
    #[inline(never)]
    fn seek_crowd(&mut self, [first, second]: &mut Readers, alike: &[Record]) -> Result<(), Error> {
        let own = Side::of(&alike.read(0));
        let (a, _) = first.read(own.element)?;
        for other in alike.iter().skip(1).map(Side::of) {
            let (b, _) = second.read(other.element)?;
            if a.face(own.side).map(|face| face.key()) != b.face(other.side).map(|face| face.key())
                || self.face_alike(&a, &b).is_none()
            {
                return Ok(());
            }
        }
        let [second, third] = [1, 2].map(|place| Side::of(&alike.read(place)).element);
        self.report(Join { third: Some(third), ..a.witness(Finding::CrowdedFace, second, Some(own.side)) });
        Ok(())
    }

    /// Finds folds and crowded faces, and notes which sides are free and which are shared.
    #[inline(never)]
    pub fn find_shared_faces(&mut self, readers: &mut Readers, mut arena: Arena) -> Result<(), Error> {
        let records =
            list_faces(&mut readers[0], self.flags.len(), &|element| self.has(element, TAKES_PART), &mut arena)?;
        let mut number = 0u32;
        for_each_alike(records, arena, &mut |alike| {
            if let [only] = alike {
                let Side { element, side, .. } = Side::of(only);
                self.free_sides.update(element, |sides| sides | 1 << side);
                self.mark(element, SUSPECT);
                return Ok(());
            }
            number += 1;
            for Side { element, side, .. } in alike.iter().map(Side::of) {
                *self.shared_faces.get_mut(element).ok_or(Error::BadRange)?.at_mut(side) = number;
            }
            for pair @ [a, b] in pairs(alike) {
                let is_shell = || {
                    self.mesh.entry(a.element).is_ok_and(|entry| entry.kind.dimension() < self.mesh.layout.dimension)
                };
                let may_fold =
                    (a.runs_forward == b.runs_forward || is_shell()) && !self.are_copies(a.element, b.element);
                if may_fold && self.has(a.element, VALID) && self.has(b.element, VALID) {
                    self.seek_fold(readers, pair)?;
                }
            }
            if alike.len() > 2 { self.seek_crowd(readers, alike) } else { Ok(()) }
        })
    }
}
