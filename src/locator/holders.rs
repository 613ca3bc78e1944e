//! Every element that holds a point, for fields that jump from one to the next.

use super::candidates::Candidates;
use super::query::{Query, Rank};
use super::{Found, Locator};
use crate::inverse::location::Location;
use crate::math::Float;
use crate::math::vector::Vector;
use crate::{Error, Options};
use heapless::Vec;

/// The candidates are put in order so many at a time.
const AT_ONCE: usize = 64;

impl Query<'_> {
    /// The first candidates after one, in order.
    fn next_candidates(&self, point: Vector<f64>, after: Option<Rank>) -> Result<Vec<Rank, AT_ONCE>, Error> {
        let mut next = Vec::<Rank, AT_ONCE>::new();
        let mut candidates = Candidates::new(&self.locator.tree, point, self.wide_tolerance);
        for mut rank in candidates.by_ref().map(|element| self.rank(element)).filter(|&rank| Some(rank) > after) {
            next.iter_mut().for_each(|slot| (*slot, rank) = (rank.min(*slot), rank.max(*slot)));
            let _ = next.push(rank);
        }
        if candidates.is_incomplete { Err(Error::NotBuilt) } else { Ok(next) }
    }

    /// Visits the holders by rising id. If any element left the point undecided, it then says so.
    #[inline(never)]
    pub fn for_each_holder(
        &mut self,
        point: Vector<f64>,
        visit: &mut dyn FnMut(usize, Vector<f64>),
    ) -> Result<(), Error> {
        let point = self.locator.flattened(point);
        if !point.iter().all(|x| x.finite()) {
            return Err(Error::BadInput);
        }
        let mut outcome = Ok(());
        let mut after = None;
        // Each pass takes up later candidates, of which there are only so many.
        loop {
            let candidates = self.next_candidates(point, after)?;
            for &(_, element) in &candidates {
                match self.location_in(element, point)? {
                    Location::Inside(xi) => visit(element, xi),
                    Location::Undecided => outcome = Err(Error::Undecided),
                    Location::Outside | Location::BadInput => {}
                }
            }
            after = candidates.last().copied();
            if !candidates.is_full() {
                return outcome;
            }
        }
    }
}

impl Locator<'_> {
    /// Counts the elements that hold a point at the options' tolerance, and writes as many as fit, by rising id. If the
    /// budget ran out in any element, it returns [`Error::Undecided`].
    ///
    /// Orders above 2 need the mesh's [workspace](crate::Mesh::workspace_size).
    pub fn locate_all(
        &self,
        workspace: &mut [u8],
        point: [f64; 3],
        options: &Options,
        found: &mut [Found],
    ) -> Result<usize, Error> {
        let mut count = 0;
        Query::new(self, options, workspace).for_each_holder(point, &mut |element, xi| {
            found.get_mut(count).into_iter().for_each(|slot| *slot = Found::In { element, xi });
            count += 1;
        })?;
        Ok(count)
    }
}
