//! Telling the elements that are numbered backwards from those that were pushed inside out.
//!
//! Neighbours of one handedness list their face in opposite ways, and so form regions. Folds cancel in a region's
//! volume, so it is negative only if the whole region is numbered backwards. Moving its nodes would be no repair.

use super::answers::Outcome;
use super::nodes::{LOOSE, Pose};
use super::state::{Member, TARGET, Untangler};
use super::watch::Halt;
use crate::Verdict;
use crate::element::Geometry;
use crate::math::sets::{join, root};
use crate::math::vector;
use crate::math::{Arena, Float, Slice};
use crate::mesh::faces::Faces;
use crate::validity::determinant::Integral;

pub const DOUBLES_AN_ELEMENT: usize = Faces::DOUBLES_AN_ELEMENT + 2;

/// Each volume is taken to be greater by this share of a cube of the element's size. Round a stray node, the volumes
/// are so great that their sum is lost in their rounding.
const DOUBT: f64 = 1e-14;

impl Untangler<'_> {
    /// Puts 1 in place of the patch of each mirrored target whose region, among these elements, has a negative volume.
    /// Says whether there are any.
    fn find_backwards(&mut self, members: &mut [Member], mut arena: Arena) -> Result<bool, Halt> {
        let options = self.options;
        let mut table = Faces::new(members.len(), &mut arena)?;
        let parents = arena.take::<u32>(members.len())?;
        let volumes = arena.take::<f64>(members.len())?;
        let mut per_length = None;
        for (k, &[_, element]) in members.iter().enumerate() {
            parents.write(k, k as u32);
            let volume = self.with(element as usize, Pose::Given, |posed, _, mut arena| {
                let neighbours = posed.numbers.faces().filter_map(|face| table.enter(face, k));
                neighbours.filter(|other| other.agrees).for_each(|other| join(parents, k, other.element));
                // One unit of length for all keeps the volumes in range.
                let given = posed.geometry.nodes;
                let size = vector::norm_max(vector::farthest(given, given.read(0)));
                let per_length = *per_length.get_or_insert(f64::pow2(-size.exponent()));
                let nodes = arena.take(given.len())?;
                nodes.iter_mut().zip(given).for_each(|(scaled, &node)| *scaled = vector::scale(node, per_length));
                let volume = Geometry { nodes, ..posed.geometry }.on_determinant(Integral, arena).unwrap_or(0.0);
                Ok(volume + (0..posed.geometry.space).fold(DOUBT, |doubt, _| doubt * size * per_length))
            })?;
            volumes.write(k, volume);
        }
        for k in 0..members.len() {
            let region = root(parents, k);
            let volume = volumes.read(k);
            volumes.update(region, |sum| if region == k { sum } else { sum + volume });
        }
        for (k, [is_backwards, element]) in members.iter_mut().enumerate() {
            let element = *element as usize;
            let is_suspect = volumes.read(root(parents, k)) < 0.0 && self.states.read(element) == TARGET;
            *is_backwards = u32::from(
                is_suspect
                    && self.with(element, Pose::Given, |posed, _, arena| {
                        Ok(posed.geometry.verdict(options, arena)? == Verdict::Mirrored)
                    })?,
            );
        }
        Ok(members.iter().any(|&[is_backwards, _]| is_backwards == 1))
    }

    /// Leaves alone the regions that are numbered backwards. Most meshes have none, which the neighbours of the targets
    /// suffice to show. Only if those look backwards is the whole mesh read.
    #[inline(never)]
    pub fn set_aside_backwards(&mut self, members: &mut [Member], mut arena: Arena) -> Result<(), Halt> {
        self.for_each_in(&[TARGET], &mut |this, element| {
            this.for_each_node(element, &mut |nodes, node| nodes.mark(node, LOOSE))
        })?;
        let touched = self.find_touched(members)?;
        if !self.find_backwards(touched, arena.lend())? {
            return Ok(());
        }
        self.nodes.flags.iter_mut().for_each(|flags| *flags |= LOOSE);
        let all = self.find_touched(members)?;
        self.find_backwards(all, arena)?;
        all.iter().filter(|&&[is_backwards, _]| is_backwards == 1).try_for_each(|&[_, element]| {
            self.states.write(element as usize, Outcome::Backwards as u8);
            self.pin(element as usize)
        })
    }
}
