//! The function that is minimised in a patch: its elements' energy, and springs that hold each node to where it started.
//!
//! A sliding node goes along its tangent, and is then put back on its surface. If that undoes the gain, it went too far:
//! so it gets a stiffer spring from where it now is, and the descent is run again.

use super::aims::Aims;
use super::answers::Freedom;
use super::descent::{self, minimise};
use super::energy::{Expansion, Goal};
use super::nodes::{Nodes, PLANAR, Pose, STIRRED, TRIED};
use super::patch::Patch;
use super::sliding::Tracks;
use super::state::Untangler;
use super::watch::Halt;
use crate::math::vector::{self, Matrix, Vector};
use crate::math::{Arena, Lanes, Slice, copy};

/// Its positions, starts, springs, thicknesses, directions, tracks and guesses, and the descent's own.
pub const DOUBLES_A_NODE: u64 = 3 + 3 + 1 + 1 + 9 + 1 + 9 + 3 * descent::VECTORS as u64;

/// A sliding node may be put back by this fraction of the thickness of its elements.
const SLIP: f64 = 0.01;
const TIGHTENING: f64 = 8.0;
const MOST_DESCENTS: usize = 6;

/// The energy of moving a node by the length of its elements.
fn stiffness(freedom: Freedom) -> f64 {
    match freedom {
        Freedom::Reluctant => 30.0,
        Freedom::Sliding => 0.1,
        Freedom::Free | Freedom::Fixed => 0.01,
    }
}

/// One attempt on a patch. Its arrays have an entry for each loose node.
pub struct Repair<'a> {
    pub patch: Patch<'a>,
    pub aims: Aims<'a>,
    positions: &'a mut [Vector<f64>],
    starts: &'a mut [Vector<f64>],
    /// The energy of a squared move.
    springs: &'a mut [f64],
    /// The least that the node's elements aim for.
    thicknesses: &'a [f64],
    /// The projection onto the ways that the node may go.
    directions: &'a mut [Matrix],
    tracks: Tracks<'a>,
}

impl Untangler<'_> {
    /// Puts a node's position where it may be, and gives the projection onto the ways that it may go from there.
    fn constrain(
        &mut self,
        tracks: &Tracks,
        node: usize,
        slot: usize,
        position: &mut Vector<f64>,
    ) -> Result<Matrix, Halt> {
        let is_planar = self.nodes.has(node, PLANAR) || self.nodes.mesh.layout.dimension == 2;
        let directions = match self.nodes.freedom(node) {
            Freedom::Sliding => self.slide(tracks, node, slot, position)?,
            _ => each!(row => each!(c => f64::from(row == c && !(is_planar && c == 2)))),
        };
        if is_planar {
            position[2] = self.nodes.mesh.point(node)[2];
        }
        Ok(directions)
    }

    /// The patch's nodes must have their slots.
    #[inline(never)]
    pub fn begin<'r>(&mut self, patch: Patch<'r>, arena: &mut Arena<'r>) -> Result<Repair<'r>, Halt> {
        let count = patch.nodes().len();
        let positions = arena.take::<Vector<f64>>(count)?;
        let starts = arena.take::<Vector<f64>>(count)?;
        let directions = arena.take::<Matrix>(count)?;
        let tracks = self.tracks(patch, arena)?;
        for (node, position) in patch.nodes().zip(positions.iter_mut()) {
            *position = self.nodes.moved(node);
        }
        self.fetch_strays(patch, positions, arena.lend())?;
        for (slot, (node, position)) in patch.nodes().zip(positions.iter_mut()).enumerate() {
            directions.write(slot, self.constrain(&tracks, node, slot, position)?);
        }
        copy(starts, positions);
        let aims = self.aims(patch, Pose::Trial(starts), arena)?;
        // A wider patch goes on from where the narrower ones got to.
        for (slot, (node, position)) in patch.nodes().zip(positions.iter_mut()).enumerate() {
            if self.nodes.has(node, TRIED) {
                *position = self.nodes.tried.read(node);
                directions.write(slot, self.constrain(&tracks, node, slot, position)?);
            }
            self.nodes.unmark(node, STIRRED | TRIED);
        }
        let lengths = arena.zeroed::<f64>(count)?;
        let thicknesses = arena.take::<f64>(count)?;
        thicknesses.fill(f64::MAX);
        for (index, element) in patch.elements().enumerate() {
            let Goal { length, quality, .. } = aims.goal(index);
            self.for_each_slot(element, &mut |slot| {
                lengths.update(slot, |longest| longest.greater(length));
                thicknesses.update(slot, |least| least.lesser(length * quality));
            })?;
        }
        for (node, length) in patch.nodes().zip(lengths.iter_mut()) {
            *length = if *length > 0.0 { stiffness(self.nodes.freedom(node)) / *length / *length } else { 1.0 };
        }
        Ok(Repair { patch, aims, positions, starts, springs: lengths, thicknesses, directions, tracks })
    }

    /// Estimates the inverse of each node's own block of the Hessian. It is the same every way that the node may go: a
    /// thin element is stiff only across, but it may turn far more than its thickness.
    #[inline(never)]
    fn guess_inverses(&mut self, repair: &Repair, guesses: &mut [Matrix], mut arena: Arena) -> Result<(), Halt> {
        let stiffnesses = arena.take::<f64>(guesses.len())?;
        copy(stiffnesses, repair.springs);
        for (index, element) in repair.patch.elements().enumerate() {
            let Goal { length, quality, .. } = repair.aims.goal(index);
            let weight = repair.aims.weights.read(index);
            let own = if weight > 0.0 { weight / (length * quality) / (length * quality) } else { 0.0 };
            self.for_each_slot(element, &mut |slot| stiffnesses.update(slot, |sum| sum + own))?;
        }
        for (guess, (directions, stiffness)) in guesses.iter_mut().zip(repair.directions.iter().zip(stiffnesses)) {
            *guess = directions.map(|row| vector::scale(row, 1.0 / *stiffness));
        }
        Ok(())
    }

    fn has_stirred(&mut self, element: usize) -> Result<bool, Halt> {
        let numbers = self.reader.numbers(&self.nodes, element)?.numbers;
        self.meter.spend(numbers.len())?;
        Ok(numbers.iter().any(|&node| self.nodes.has(node, STIRRED)))
    }

    /// The elements' energy. It gives `push` each node of those that have any, and the gradient there.
    #[inline(always)]
    fn energy_of_elements(
        &mut self,
        repair: &Repair,
        epsilon: f64,
        pose: Pose,
        mut push: impl FnMut(&Nodes, usize, Vector<f64>),
    ) -> Result<f64, Halt> {
        let mut energy = 0.0;
        for (index, element) in repair.patch.elements().enumerate() {
            let weight = repair.aims.weights.read(index);
            if weight == 0.0 || repair.aims.is_content.read(index) == 1 && !self.has_stirred(element)? {
                continue;
            }
            self.meter.count_evaluation()?;
            energy += self.with(element, pose, |posed, nodes, arena| {
                posed.with_jacobian(arena, |jacobian, mut arena| {
                    let expansion = Expansion::new(&posed.geometry, jacobian, repair.aims.goal(index), &mut arena)?;
                    let (cost, slopes) = expansion.cost(epsilon, arena)?;
                    posed
                        .numbers
                        .numbers
                        .iter()
                        .zip(slopes)
                        .for_each(|(&node, &slope)| push(nodes, node, vector::scale(slope, weight)));
                    Ok(weight * cost)
                })
            })?;
        }
        Ok(energy)
    }

    /// Of the forces that the patch's nodes cannot yield to, the share on those that a wider patch would set loose.
    #[inline(never)]
    pub fn pressure_on_rim(&mut self, repair: &Repair, epsilon: f64) -> Result<f64, Halt> {
        let freedoms = self.freedoms;
        let (mut on_rim, mut on_all) = (0.0, f64::MIN_POSITIVE);
        self.energy_of_elements(repair, epsilon, Pose::Moved, |nodes, node, slope| {
            let yielded =
                nodes.slot(node).map_or(vector::zero(), |slot| vector::apply(3, &repair.directions.read(slot), slope));
            let force = vector::norm_1(vector::sub(slope, yielded));
            on_rim += if nodes.slot(node).is_none() && nodes.may_move(node, freedoms) { force } else { 0.0 };
            on_all += force;
        })?;
        Ok(on_rim / on_all)
    }

    fn energy(
        &mut self,
        repair: &Repair,
        epsilon: f64,
        positions: &[Vector<f64>],
        slopes: &mut [Vector<f64>],
    ) -> Result<f64, Halt> {
        let mut energy = 0.0;
        for (slope, ((&position, &start), &spring)) in
            slopes.iter_mut().zip(positions.iter().zip(&*repair.starts).zip(&*repair.springs))
        {
            let shift = vector::sub(position, start);
            *slope = vector::scale(shift, 2.0 * spring);
            energy += 0.5 * vector::dot(*slope, shift);
        }
        for (node, (position, start)) in repair.patch.nodes().zip(positions.iter().zip(&*repair.starts)) {
            self.nodes.mark(node, if position == start { 0 } else { STIRRED });
        }
        let push = |nodes: &Nodes, node: usize, own: Vector<f64>| {
            nodes.slot(node).into_iter().for_each(|slot| slopes.update(slot, |sum| vector::add(sum, own)));
        };
        Ok(energy + self.energy_of_elements(repair, epsilon, Pose::Trial(positions), push)?)
    }

    /// Puts the sliding nodes back on their surfaces, and says whether any had slipped too far.
    fn tighten(&mut self, repair: &mut Repair) -> Result<bool, Halt> {
        let mut has_slipped = false;
        for (slot, (node, position)) in repair.patch.nodes().zip(repair.positions.iter_mut()).enumerate() {
            let on_tangent = *position;
            repair.directions.write(slot, self.constrain(&repair.tracks, node, slot, position)?);
            if vector::norm_max(vector::sub(*position, on_tangent)) > SLIP * repair.thicknesses.read(slot) {
                repair.starts.write(slot, *position);
                repair.springs.update(slot, |spring| TIGHTENING * spring);
                has_slipped = true;
            }
        }
        Ok(has_slipped)
    }

    /// Leaves the positions for a wider patch to start from.
    pub fn hand_on(&mut self, repair: &Repair) {
        for (node, &position) in repair.patch.nodes().zip(&*repair.positions) {
            self.nodes.tried.write(node, position);
            self.nodes.mark(node, TRIED);
        }
    }

    /// Lowers the energy for one ε. The motion is then that of the new positions.
    #[inline(never)]
    pub fn descend(&mut self, repair: &mut Repair, epsilon: f64, budget: usize, mut arena: Arena) -> Result<(), Halt> {
        let guesses = arena.take::<Matrix>(repair.positions.len())?;
        for _ in 0..MOST_DESCENTS {
            self.guess_inverses(repair, guesses, arena.lend())?;
            let positions = core::mem::take(&mut repair.positions);
            let mut energy =
                |positions: &[Vector<f64>], slopes: &mut [Vector<f64>]| self.energy(repair, epsilon, positions, slopes);
            minimise(positions, guesses, &mut energy, budget, arena.lend())?;
            repair.positions = positions;
            if !self.tighten(repair)? {
                break;
            }
        }
        for (node, &position) in repair.patch.nodes().zip(&*repair.positions) {
            self.nodes.set_shift(node, self.nodes.shift_to(node, position));
        }
        Ok(())
    }
}
