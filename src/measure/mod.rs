//! A measure of each element of a range.

use crate::element::workspace::Need;
use crate::element::{FixedKind, Points, with_kind};
use crate::math::lanes::indices::{SHORT, StackListing};
use crate::math::lanes::unfused::Unfused;
use crate::math::{Batch, HAS_LANES, Row, SimdKernel, Slice, copy, vector};
use crate::mesh::groups::{CHUNK, Group, Sorter, Starts, pieces};
use crate::mesh::loading::{Loader, Part};
use crate::mesh::reader::Reader;
use crate::mesh::reading::Entry;
use crate::shape::filters;
use crate::{Error, Kind, Measure, Mesh, Options};
use core::marker::PhantomData;
use core::ops::Range;

/// A pass of a measure's filter over a group. It leaves NaN where that gives up.
struct Pass<'a, K> {
    loader: Loader<'a>,
    which: Measure,
    starts: Starts<'a>,
    values: &'a mut [f64],
    kind: PhantomData<K>,
}

impl<K: FixedKind> SimdKernel for Pass<'_, K> {
    type Output = ();

    #[inline(always)]
    fn run<V: Batch>(&mut self) {
        // Where lanes are the rule, one lane is too rare to be worth its code.
        if const { V::IS_SCALAR && HAS_LANES } {
            return;
        }
        let mut listing = StackListing::<{ CHUNK * SHORT }>::new();
        let mut nodes = Points::<K, V>::filled(vector::zero());
        let mut first = 0;
        while let Some(values @ [_, ..]) = self.values.get_mut(first..) {
            let batches = &self.loader.list::<V>(&self.starts, first, &mut listing.0);
            first += batches.count().max(1);
            for (batch, values) in (0..batches.count() / V::WIDTH).zip(values.chunks_mut(V::WIDTH)) {
                if !batches.load(Part::Nodes, batch, nodes.as_mut()) {
                    continue;
                }
                let mut unfused = Points::<K, Unfused<V>>::filled(vector::zero());
                for (unfused, &[x, y, z]) in unfused.as_mut().iter_mut().zip(nodes.as_ref()) {
                    *unfused = [Unfused(x), Unfused(y), Unfused(z)];
                }
                let Some((Unfused(found), lanes)) = filters::measure::<K, _>(&unfused, self.which) else { return };
                match values.get_mut(..V::WIDTH) {
                    Some(values) if lanes == V::ALL => copy(values, &found.store()),
                    _ => (values.iter_mut().zip(found.store()).enumerate()).for_each(|(lane, (value, found))| {
                        *value = if lanes >> lane & 1 == 1 { found } else { f64::NAN }
                    }),
                }
            }
        }
    }
}

impl Reader<'_> {
    #[inline(never)]
    fn measure(&mut self, entry: Entry, which: Measure, options: &Options) -> Result<f64, Error> {
        let (element, arena) = self.read(entry, Need::ControlPoints)?;
        element.checked_geometry()?.measure(which, options, arena)
    }

    #[inline(never)]
    fn filter_measures(&mut self, group: &Group, which: Measure, options: &Options, values: &mut [f64]) {
        values.fill(f64::NAN);
        let mesh = self.mesh;
        if let Ok(kind) = group.kind.and_then(Kind::fixed)
            && !mesh.may_reduce(kind)
            && let Ok((description, _)) = self.describe(kind.kind(), Need::Nodes)
        {
            let loader = Loader::new(mesh, description.positions, None);
            with_kind!(kind, K => if const { filters::has_any::<K>() } && filters::has::<K>(which) {
                options.simd.run(Pass::<K> { loader, which, starts: group.starts, values, kind: PhantomData });
            });
        }
    }
}

impl Mesh<'_> {
    /// Gives `report` a place in the range and the measures from there on, or why that element has none. They do not
    /// always come in order.
    #[inline(always)]
    pub(crate) fn measure_each(
        &self,
        workspace: &mut [u8],
        range: Range<usize>,
        which: Measure,
        options: &Options,
        mut report: impl FnMut(usize, Result<&[f64], Error>),
    ) -> Result<(), Error> {
        self.require(&range)?;
        let mut sorter = Sorter::new();
        let mut reader = Reader::new(self, workspace);
        let mut values = [0.0; CHUNK];
        pieces(range.clone(), CHUNK).try_for_each(|chunk| {
            sorter.for_each_group(self, chunk, &mut |group| {
                let values = values.part_mut(0, group.starts.len());
                reader.filter_measures(&group, which, options, values);
                if group.slots.is_none() && !values.iter().fold(false, |any, value| any | value.is_nan()) {
                    report(group.first - range.start, Ok(values));
                    return Ok(());
                }
                for (k, &value) in values.iter().enumerate() {
                    let entry = group.kind.map(|kind| Entry { kind, start: group.starts.get(k) });
                    let place = group.element(k) - range.start;
                    match entry.and_then(
                        |entry| if value.is_nan() { reader.measure(entry, which, options) } else { Ok(value) },
                    ) {
                        Ok(value) => report(place, Ok(&[value])),
                        Err(Error::NoWorkspace) => return Err(Error::NoWorkspace),
                        Err(error) => report(place, Err(error)),
                    }
                }
                Ok(())
            })
        })
    }

    /// Fills `values` with a measure of each element of the range, or the reason why it has none.
    pub fn measure(
        &self,
        range: Range<usize>,
        which: Measure,
        options: &Options,
        values: &mut [Result<f64, Error>],
    ) -> Result<(), Error> {
        self.measure_in(&mut [], range, which, options, values)
    }

    /// [`measure`](Self::measure) with the [workspace](Self::workspace_size) that orders above 2 need.
    pub fn measure_in(
        &self,
        workspace: &mut [u8],
        range: Range<usize>,
        which: Measure,
        options: &Options,
        values: &mut [Result<f64, Error>],
    ) -> Result<(), Error> {
        self.require(&range)?;
        let values = values.get_mut(..range.len()).ok_or(Error::BufferTooSmall)?;
        self.measure_each(workspace, range, which, options, |place, outcome| match outcome {
            Ok(run) => values.iter_mut().skip(place).zip(run).for_each(|(out, &value)| *out = Ok(value)),
            Err(error) => values.write(place, Err(error)),
        })
    }
}
