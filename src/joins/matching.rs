//! Grouping the sides that have the same nodes, by sorting on a hash of those.

use super::member::{MemberReader, mixed};
use crate::Error;
use crate::math::sets::sort;
use crate::math::{Arena, Row, Slice};

pub const MOST_SIDES: usize = 6;
/// A record for each side, and as many to sort with.
pub const DOUBLES_AN_ELEMENT: usize = 2 * Arena::doubles::<Record>(MOST_SIDES);

/// A hash, and then what it is of.
pub type Record = [u64; 2];

/// A side of an element.
#[derive(Clone, Copy)]
pub struct Side {
    pub element: usize,
    pub side: usize,
    pub runs_forward: bool,
}

impl Side {
    pub fn of(&[_, word]: &Record) -> Self {
        Self { element: (word >> 4) as usize, side: (word >> 1 & 7) as usize, runs_forward: word & 1 == 1 }
    }

    pub fn record(self, hash: u64) -> Record {
        [hash, (self.element as u64) << 4 | (self.side as u64) << 1 | u64::from(self.runs_forward)]
    }
}

pub type Visit<'a> = &'a mut dyn FnMut(&[Record]) -> Result<(), Error>;

/// Visits each set of records that have one hash. Within it they keep their order.
#[inline(never)]
pub fn for_each_alike(records: &mut [Record], mut arena: Arena, visit: Visit) -> Result<(), Error> {
    sort(records, arena.take(records.len())?, |[hash, _]| hash);
    let mut rest = &*records;
    while let Some(&[hash, _]) = rest.first() {
        let len = rest.iter().take_while(|record| record[0] == hash).count();
        visit(rest.split_off(..len).ok_or(Error::BadRange)?)?;
    }
    Ok(())
}

/// A record for each face of the elements that are wanted and can be read, by rising element.
#[inline(never)]
pub fn list_faces<'a>(
    reader: &mut MemberReader,
    count: usize,
    is_wanted: &dyn Fn(usize) -> bool,
    arena: &mut Arena<'a>,
) -> Result<&'a mut [Record], Error> {
    let records = arena.take(MOST_SIDES * count)?;
    let mut len = 0;
    for element in (0..count).filter(|&element| is_wanted(element)) {
        let Some((member, _)) = Error::unless_left_out(reader.read(element).map(Some), None)? else { continue };
        let others = member.hashes_of_other_nodes();
        for face in member.faces() {
            let [a, b, c, d] = face.key().map(u64::from);
            let hash = mixed(mixed(a << 32 | b) ^ (c << 32 | d)).wrapping_add(others.at(face.side));
            records.write(len, Side { element, side: face.side, runs_forward: face.runs_forward() }.record(hash));
            len += 1;
        }
    }
    Ok(records.part_mut(0, len))
}
