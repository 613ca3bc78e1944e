//! Choosing the nodes that move: those of the bad elements first, and then ring after ring round any that remain.

use super::barrier;
use super::impossible::is_impossible;
use super::mending::{self, Attempt, Patch};
use super::reader::{FIXED_DOUBLES, MovedReader};
use super::sets::{join, root, sort};
use super::state::{
    Freedom, LOOSE, NO_SLOT, Outcome, PINNED, PLANAR, TARGET, Untangler, WAITING, freedom_of, is_target,
};
use crate::math::{Arena, Float, Slice, vector};
use crate::mesh::faces::{Faces, SLOTS_PER_ELEMENT, Slot, faces};
use crate::mesh::groups::{Sorter, chunks};
use crate::mesh::reading::Entry;
use crate::mesh::view::{Kinds, Mesh};
use crate::{Error, Options, Verdict};

/// How many rings are added before each attempt.
const RINGS: [usize; 7] = [0, 1, 2, 4, 8, 16, 32];
/// The rings of the last attempt, [`Attempt::Guarded`].
const GUARDED_RINGS: usize = 2;

/// Takes from the front of a sorted list of `[patch, member]` the entries of one patch.
fn take_patch<'a>(entries: &mut &'a [[u32; 2]], patch: u32) -> &'a [[u32; 2]] {
    let own;
    (own, *entries) =
        entries.split_at_checked(entries.iter().take_while(|entry| entry[0] == patch).count()).unwrap_or_default();
    own
}

impl<'a> Untangler<'a> {
    /// The workspace of [`new`](Self::new) and [`run`](Self::run). The table of faces and the mending share their part.
    pub fn doubles(nodes: u64, elements: u64, lagrange_bytes: u64) -> u64 {
        let faces = elements * (SLOTS_PER_ELEMENT * size_of::<Slot>() / 8 + 2) as u64;
        let mending = nodes * (mending::DOUBLES_A_NODE + 1) + elements * mending::DOUBLES_AN_ELEMENT;
        (FIXED_DOUBLES + 16) as u64
            + lagrange_bytes / 8
            + nodes * 5 / 8
            + elements
            + faces.max(mending).max(lagrange_bytes / 8)
    }

    pub fn new(
        mesh: &'a Mesh<'a>,
        options: &'a Options,
        outcomes: &'a mut [u8],
        motion: &'a mut [f64],
        mut arena: Arena<'a>,
    ) -> Result<Self, Error> {
        let reader =
            MovedReader::new(mesh, options, arena.take(mesh.workspace_size())?, Arena(arena.take(FIXED_DOUBLES)?));
        let (flags, slots) = (arena.take(mesh.layout.node_count)?, arena.take(mesh.layout.node_count)?);
        Ok(Self {
            reader,
            outcomes,
            motion,
            flags,
            slots,
            arena,
            most_freedom: Freedom::Free as u8,
            has_mirrored: false,
        })
    }

    /// Writes the verdicts, and returns how many are bad.
    pub fn check(&mut self) -> Result<usize, Error> {
        let mesh = self.reader.mesh;
        let outcomes = &mut *self.outcomes;
        let summary = mesh.check_in_runs(
            mesh.elements(),
            self.reader.options,
            self.arena.lend().take(mesh.workspace_size())?,
            &mut |place, run| {
                outcomes
                    .part_mut(place, run.len())
                    .iter_mut()
                    .zip(run)
                    .for_each(|(out, &verdict)| *out = verdict as u8);
            },
        )?;
        self.has_mirrored = summary.count(Verdict::Mirrored) > 0;
        Ok(outcomes.len() - (summary.count(Verdict::Valid) + summary.count(Verdict::Skipped)) as usize)
    }

    pub fn set_freedom(&mut self, freedom: impl Iterator<Item = u8>) -> Result<(), Error> {
        self.flags.iter_mut().zip(freedom).for_each(|(flags, given)| *flags = given);
        if self.flags.iter().all(|&given| given <= Freedom::Reluctant as u8) { Ok(()) } else { Err(Error::BadArgument) }
    }

    /// Fixes the nodes of each face that has one element. The first pass counts the faces, and the second reads them.
    fn fix_the_boundary(&mut self) -> Result<(), Error> {
        self.flags.fill(Freedom::Free as u8);
        let mut table = Faces(self.arena.lend().zeroed(SLOTS_PER_ELEMENT * self.outcomes.len())?);
        for are_counted in [false, true] {
            for element in 0..self.outcomes.len() {
                let listed = match self.reader.numbers(element) {
                    Err(error) if error.leaves_element_out() => continue,
                    listed => listed?,
                };
                for face in faces(&listed) {
                    if !are_counted {
                        table.enter(&face, 0);
                    } else if table.has_one_element(&face) {
                        face.for_each_node(&listed, &mut |node| self.flags.write(node, Freedom::Fixed as u8));
                    }
                }
            }
        }
        Ok(())
    }

    /// Marks the elements to be mended, and pins the nodes of shells and of elements with bad input.
    fn find_targets(&mut self) {
        let mesh = self.reader.mesh;
        for (element, outcome) in self.outcomes.iter_mut().enumerate() {
            let is_solid =
                matches!(mesh.layout.kinds, Kinds::Uniform(kind) if kind.dimension() == mesh.layout.dimension);
            if *outcome == Verdict::Valid as u8 && is_solid {
                continue;
            }
            let Ok(Entry { kind, start }) = mesh.entry(element) else { continue };
            let is_plane = kind.dimension() < mesh.layout.dimension;
            let is_alone = is_plane && mesh.layout.check_shells
                || *outcome == Verdict::BadInput as u8
                || *outcome == Verdict::Skipped as u8;
            for position in (0..kind.node_count()).filter(|_| is_plane || is_alone) {
                let mut node = [0];
                if mesh.pick(start, &[position], &mut node).is_ok() {
                    self.flags.update(node[0], |flags| flags | if is_alone { PINNED } else { PLANAR });
                }
            }
            if *outcome != Verdict::Valid as u8 && !is_alone {
                *outcome = TARGET;
            }
        }
    }

    fn may_move(flags: u8, most_freedom: u8) -> bool {
        flags & PINNED == 0 && (1..=most_freedom).contains(&freedom_of(flags))
    }

    /// Sets loose the nodes of an element that may move, or all of them.
    fn loosen(&mut self, element: usize, all: bool) {
        for &node in self.reader.numbers(element).map_or(&[][..], |listed| listed.numbers) {
            self.flags.update(node, |flags| {
                if all || Self::may_move(flags, self.most_freedom) { flags | LOOSE } else { flags }
            });
        }
    }

    /// Makes the nodes of the targets the only loose ones, and says whether there are any targets.
    fn loosen_targets(&mut self, all: bool) -> bool {
        self.flags.iter_mut().for_each(|flags| *flags &= !LOOSE);
        let mut any = false;
        for element in 0..self.outcomes.len() {
            if is_target(self.outcomes.read(element)) {
                self.loosen(element, all);
                any = true;
            }
        }
        any
    }

    /// Lists the elements that have a loose node. It reads the whole connectivity, so it must be quick.
    #[inline(never)]
    fn find_touched<'r>(&mut self, entries: &'r mut [[u32; 2]]) -> Result<&'r mut [[u32; 2]], Error> {
        let mesh = self.reader.mesh;
        let mut sorter = Sorter::new();
        let mut count = 0;
        for chunk in chunks(mesh.elements()) {
            sorter.for_each_group(mesh, chunk.clone(), &mut |group| {
                let Ok(len) = group.kind.map(|kind| kind.node_count()) else { return Ok(()) };
                for (&slot, &start) in group.slots.iter().zip(group.starts) {
                    let element = chunk.start + usize::from(slot);
                    if mesh.flags_of_nodes(start, len, self.flags) & LOOSE != 0
                        && self.outcomes.read(element) != Outcome::BadInput as u8
                    {
                        entries.write(count, [0, element as u32]);
                        count += 1;
                    }
                }
                Ok(())
            })?;
        }
        Ok(entries.part_mut(0, count))
    }

    /// Flags the mirrored targets in regions whose elements agree with one another and enclose a negative volume, and
    /// says whether there are any.
    fn find_backwards(&mut self, touched: &mut [[u32; 2]], mut arena: Arena) -> Result<bool, Error> {
        let mut table = Faces(arena.zeroed(SLOTS_PER_ELEMENT * touched.len())?);
        let parents = arena.take::<u32>(touched.len())?;
        let volumes = arena.zeroed::<f64>(touched.len())?;
        let mut per_unit = None;
        for (k, &[_, element]) in touched.iter().enumerate() {
            parents.write(k, k as u32);
            self.reader.with(element as usize, self.motion, &mut |moved, arena| {
                let nodes = moved.geometry.nodes;
                faces(&moved.numbers)
                    .filter_map(|face| table.enter(&face, k))
                    .for_each(|neighbour| join(parents, k, neighbour));
                let per_unit = *per_unit.get_or_insert(f64::pow2(
                    -vector::norm_max(vector::sub(nodes.read(0), nodes.read(nodes.len() / 2))).exponent(),
                ));
                volumes.write(k, barrier::survey(moved, per_unit, arena)?.volume);
                Ok(())
            })?;
        }
        for k in 0..touched.len() {
            let region = root(parents, k);
            let volume = volumes.read(k);
            volumes.update(region, |sum| if region == k { sum } else { sum + volume });
        }
        for (k, [flag, element]) in touched.iter_mut().enumerate() {
            let is_suspect = volumes.read(root(parents, k)) < 0.0 && is_target(self.outcomes.read(*element as usize));
            *flag = (is_suspect && self.reader.verdict(*element as usize, self.motion)? == Verdict::Mirrored).into();
        }
        Ok(touched.iter().any(|&[flag, _]| flag == 1))
    }

    /// Leaves alone the regions that are numbered backwards. Most meshes have none, which the neighbours of the targets
    /// suffice to show. Only if those look backwards is the whole mesh read.
    fn set_aside_backwards(&mut self, entries: &mut [[u32; 2]], mut arena: Arena) -> Result<(), Error> {
        self.loosen_targets(true);
        let touched = self.find_touched(entries)?;
        if !self.find_backwards(touched, arena.lend())? {
            return Ok(());
        }
        self.flags.iter_mut().for_each(|flags| *flags |= LOOSE);
        let all = self.find_touched(entries)?;
        self.find_backwards(all, arena)?;
        for &[_, element] in all.iter().filter(|&&[flag, _]| flag == 1) {
            self.outcomes.write(element as usize, Outcome::Backwards as u8);
            self.reader
                .numbers(element as usize)?
                .numbers
                .iter()
                .for_each(|&node| self.flags.update(node, |flags| flags | PINNED));
        }
        Ok(())
    }

    /// Sets aside the targets that cannot be mended by nodes with up to this freedom.
    fn find_impossible(&mut self, most_freedom: u8, mark: u8) -> Result<(), Error> {
        let flags = &*self.flags;
        let options = self.reader.options;
        let is_loose = |node: usize| (1..=most_freedom).contains(&freedom_of(flags.read(node)));
        for (element, outcome) in self.outcomes.iter_mut().enumerate().filter(|(_, outcome)| is_target(**outcome)) {
            self.reader.with(element, self.motion, &mut |moved, arena| {
                if is_impossible(moved, &is_loose, options, arena)? {
                    *outcome = mark;
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    /// Splits the touched elements into patches and tries each. Says whether all were mended.
    fn mend_patches(&mut self, touched: &mut [[u32; 2]], attempt: Attempt, mut arena: Arena) -> Result<bool, Error> {
        let nodes = arena.take::<[u32; 2]>(self.flags.len())?;
        let mut count = 0;
        for [patch, element] in touched.iter_mut() {
            *patch = NO_SLOT;
            for &node in self
                .reader
                .numbers(*element as usize)?
                .numbers
                .iter()
                .filter(|&&node| self.flags.read(node) & LOOSE != 0)
            {
                if self.slots.read(node) == NO_SLOT {
                    self.slots.write(node, node as u32);
                    nodes.write(count, [0, node as u32]);
                    count += 1;
                }
                *patch = if *patch == NO_SLOT { node as u32 } else { *patch };
                join(self.slots, node, *patch as usize);
            }
        }
        let nodes = nodes.part_mut(0, count);
        touched
            .iter_mut()
            .filter(|entry| entry[0] != NO_SLOT)
            .for_each(|[patch, _]| *patch = root(self.slots, *patch as usize) as u32);
        nodes.iter_mut().for_each(|[patch, node]| *patch = root(self.slots, *node as usize) as u32);
        nodes.iter().for_each(|&[_, node]| self.slots.write(node as usize, NO_SLOT));
        sort(touched);
        sort(nodes);
        let (mut elements, mut nodes) = (&*touched, &*nodes);
        while let Some(&[patch, _]) = nodes.first() {
            let patch =
                Patch { elements: take_patch(&mut elements, patch), nodes: take_patch(&mut nodes, patch), attempt };
            if patch.elements.iter().any(|&[_, element]| is_target(self.outcomes.read(element as usize))) {
                self.mend(patch, arena.lend())?;
            } else {
                patch.nodes.iter().for_each(|&[_, node]| self.flags.update(node as usize, |flags| flags & !LOOSE));
            }
        }
        Ok(!self.outcomes.contains(&TARGET))
    }

    /// Adds rings to the patches, and returns their elements.
    fn grow<'r>(&mut self, rings: usize, entries: &'r mut [[u32; 2]]) -> Result<&'r mut [[u32; 2]], Error> {
        for _ in 0..rings {
            self.find_touched(entries)?.iter().for_each(|&[_, element]| self.loosen(element as usize, false));
        }
        self.find_touched(entries)
    }

    /// Tries ever wider patches. If targets remain, a last attempt mends as many of them as it can.
    fn mend_targets(&mut self, entries: &mut [[u32; 2]], mut arena: Arena) -> Result<(), Error> {
        let mut before = None;
        for rings in RINGS.into_iter().take(if self.loosen_targets(false) { RINGS.len() } else { 0 }) {
            let touched = self.grow(rings, entries)?;
            let loose = self.flags.iter().filter(|&&flags| flags & LOOSE != 0).count();
            let is_widest = before == Some(loose) || Some(&rings) == RINGS.last();
            if self.mend_patches(touched, if is_widest { Attempt::Widest } else { Attempt::Narrow }, arena.lend())?
                || is_widest
            {
                break;
            }
            before = Some(self.flags.iter().filter(|&&flags| flags & LOOSE != 0).count());
        }
        if self.outcomes.contains(&TARGET) && self.loosen_targets(false) {
            let touched = self.grow(GUARDED_RINGS, entries)?;
            self.mend_patches(touched, Attempt::Guarded, arena)?;
        }
        Ok(())
    }

    #[inline(never)]
    pub fn run(&mut self, has_freedom: bool) -> Result<(), Error> {
        if !has_freedom {
            self.fix_the_boundary()?;
        }
        self.slots.fill(NO_SLOT);
        self.find_targets();
        let mut arena = Arena(core::mem::take(&mut self.arena.0));
        let entries = arena.take(self.outcomes.len())?;
        if self.has_mirrored {
            self.set_aside_backwards(entries, arena.lend())?;
        }
        self.find_impossible(Freedom::Reluctant as u8, Outcome::Impossible as u8)?;
        let has_reluctant = self.flags.iter().any(|&flags| freedom_of(flags) == Freedom::Reluctant as u8);
        if has_reluctant {
            self.find_impossible(Freedom::Free as u8, WAITING)?;
        }
        self.mend_targets(entries, arena.lend())?;
        if has_reluctant {
            self.outcomes.iter_mut().filter(|outcome| **outcome == WAITING).for_each(|outcome| *outcome = TARGET);
            self.most_freedom = Freedom::Reluctant as u8;
            self.mend_targets(entries, arena)?;
        }
        Ok(())
    }
}
