//! The nodes that are most to blame for a tangle.
//!
//! A stray lies far from the rest of its elements, as after a slip of the pen. It says nothing of how large its elements
//! should be, or of where it belongs. So it starts afresh among its neighbours, before any goal is set. Medians tell which
//! nodes are the rest, even if an element has several strays.

use super::answers::Freedom;
use super::nodes::{LOOSE, NO_SLOT, Nodes, Pose};
use super::patch::Patch;
use super::state::{Member, TARGET, Untangler};
use super::watch::Halt;
use crate::element::Geometry;
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Slice};

/// A node is far from an element beyond this many times the median distance of the corners from their median.
const FAR: f64 = 3.0;
const ROUNDS: usize = 4;

/// The upper median of some values.
fn median(values: impl ExactSizeIterator<Item = f64> + Clone) -> f64 {
    let has_half_below = |value: &f64| values.clone().filter(|other| other <= value).count() > values.len() / 2;
    values.clone().filter(has_half_below).fold(f64::MAX, f64::min)
}

/// Where most of an element lies.
#[derive(Default)]
struct Body {
    centre: Vector<f64>,
    radius: f64,
}

impl Body {
    #[inline(never)]
    fn of(element: &Geometry) -> Self {
        let count = element.domain().corners().len();
        let corners: [_; 8] = core::array::from_fn(|corner| element.corner(corner.min(count - 1)));
        let corners = corners.part(0, count).iter();
        let centre = each!(c => median(corners.clone().map(|corner| corner[c])));
        Self { centre, radius: FAR * median(corners.map(|&corner| vector::norm_max(vector::sub(corner, centre)))) }
    }

    fn is_far_from(&self, point: Vector<f64>) -> bool {
        vector::norm_max(vector::sub(point, self.centre)) > self.radius
    }

    /// The mean of the nodes that are not far.
    fn mean(&self, nodes: &[Vector<f64>]) -> Vector<f64> {
        let near = nodes.iter().filter(|&&node| !self.is_far_from(node));
        let share = 1.0 / near.clone().count().max(1) as f64;
        near.fold(self.centre, |mean, &node| vector::scale_add(vector::sub(node, self.centre), share, mean))
    }
}

impl Untangler<'_> {
    /// Strays that hide one another show once some are fetched.
    pub fn fetch_strays(&mut self, patch: Patch, positions: &mut [Vector<f64>], mut arena: Arena) -> Result<(), Halt> {
        for _ in 0..ROUNDS {
            if !self.fetch_some(patch, positions, arena.lend())? {
                break;
            }
        }
        Ok(())
    }

    /// Moves each node of a target that is far from half its elements to the mean of those. Says whether there were any.
    #[inline(never)]
    fn fetch_some(&mut self, patch: Patch, positions: &mut [Vector<f64>], mut arena: Arena) -> Result<bool, Halt> {
        // For each node: how many elements it has, how many it is far from, and how many of those are targets.
        let counts = arena.zeroed::<[u32; 3]>(positions.len())?;
        let homes = arena.zeroed::<Vector<f64>>(positions.len())?;
        for element in patch.elements() {
            let is_target = self.states.read(element) == TARGET;
            self.with(element, Pose::Trial(positions), |posed, nodes, _| {
                let body = Body::of(&posed.geometry);
                for (&node, &point) in posed.numbers.numbers.iter().zip(posed.geometry.nodes) {
                    let Some(slot) = nodes.slot(node) else { continue };
                    let [all, far, targets] = counts.read(slot);
                    let is_far = body.is_far_from(point);
                    counts.write(slot, [all + 1, far + u32::from(is_far), targets + u32::from(is_far && is_target)]);
                    if is_far {
                        let mean = body.mean(posed.geometry.nodes);
                        homes.update(slot, |home| {
                            vector::scale_add(vector::sub(mean, home), 1.0 / f64::from(far + 1), home)
                        });
                    }
                }
                Ok(())
            })?;
        }
        let mut any = false;
        for ((position, &home), &[all, far, targets]) in positions.iter_mut().zip(&*homes).zip(&*counts) {
            if targets > 0 && 2 * far >= all {
                (*position, any) = (home, true);
            }
        }
        Ok(any)
    }

    /// Gives each node of a target, as its tried position, the sum of its offsets from the middles of its linear
    /// elements. That is about zero in a smooth mesh.
    fn sum_offsets(&mut self, members: &mut [Member]) -> Result<(), Halt> {
        self.for_each_in(&[TARGET], &mut |this, element| {
            this.for_each_node(element, &mut |nodes, node| {
                nodes.mark(node, LOOSE);
                nodes.tried.write(node, vector::zero());
            })
        })?;
        for element in self.find_touched(members)?.iter().map(|&[_, element]| element as usize) {
            if self.is_curved(element) {
                continue;
            }
            let mean = self.with(element, Pose::Moved, |posed, _, _| {
                let nodes = posed.geometry.nodes;
                Ok(nodes
                    .iter()
                    .fold(vector::zero(), |sum, &node| vector::scale_add(node, 1.0 / nodes.len() as f64, sum)))
            })?;
            self.for_each_node(element, &mut |nodes, node| {
                let offset = vector::sub(nodes.moved(node), mean);
                nodes.tried.update(node, |sum| vector::add(sum, offset));
            })?;
        }
        self.fasten_all();
        Ok(())
    }

    /// Sets loose, in each target, the nodes that are far from it, or else those that most targets share. A node that
    /// was pushed past another shares them all with that, so of such the one that is most out of line is taken.
    /// Reluctant nodes share the move instead.
    #[inline(never)]
    pub fn loosen_culprits(&mut self, members: &mut [Member]) -> Result<(), Halt> {
        let freedoms = self.freedoms;
        let takes_one = !freedoms.contains(&Freedom::Reluctant);
        if takes_one {
            self.sum_offsets(members)?;
        }
        // Each node's slot counts its targets, down from `NO_SLOT`.
        self.for_each_in(&[TARGET], &mut |this, element| {
            this.for_each_node(element, &mut |nodes, node| nodes.slots.update(node, |slot| slot.saturating_sub(1)))
        })?;
        self.for_each_in(&[TARGET], &mut |this, element| {
            let body = this.with(element, Pose::Moved, |posed, _, _| Ok(Body::of(&posed.geometry)))?;
            let has_offsets = takes_one && !this.is_curved(element);
            let blame = |nodes: &Nodes, node: usize| {
                let offset = has_offsets.then(|| vector::length(nodes.tried.read(node)));
                // The tip of a thin triangle is far from it too, but is in line with its other elements.
                let is_stray = body.is_far_from(nodes.moved(node)) && offset.is_none_or(|own| own > 2.0 * body.radius);
                let share = (NO_SLOT - nodes.slots.read(node), offset.map(f64::to_bits));
                nodes.may_move(node, freedoms).then_some(if is_stray { (u32::MAX, None) } else { share })
            };
            let mut most = None;
            this.for_each_node(element, &mut |nodes, node| most = most.max(blame(nodes, node)))?;
            this.for_each_node(element, &mut |nodes, node| {
                if most.is_some() && blame(nodes, node) == most {
                    nodes.mark(node, LOOSE);
                }
            })
        })?;
        self.for_each_in(&[TARGET], &mut |this, element| {
            this.for_each_node(element, &mut |nodes, node| nodes.slots.write(node, NO_SLOT))
        })
    }
}
