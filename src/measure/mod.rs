//! A measure of each element of a range.

use crate::cascade::passes::{Job, Listing};
use crate::element::lagrange::workspace::Workspace;
use crate::element::{Class, FixedKind, Points, load, with_kind};
use crate::math::lanes::unfused::Unfused;
use crate::math::{Batch, Float, MAX_WIDTH, Row, SimdKernel, Slice, vector};
use crate::mesh::fixed::FixedElement;
use crate::mesh::groups::{CHUNK, Group, Sorter, chunks};
use crate::mesh::view::Mesh;
use crate::shape::{filters, measure::measure};
use crate::{Error, Kind, Measure, Options};
use core::marker::PhantomData;
use core::ops::Range;

/// A pass of a measure's filter over a group. It leaves NaN where that gives up.
struct Pass<'a, K> {
    job: &'a Job<'a>,
    which: Measure,
    starts: &'a [usize],
    values: &'a mut [f64],
    kind: PhantomData<K>,
}

impl<K: FixedKind> SimdKernel for Pass<'_, K> {
    type Output = ();

    #[inline(always)]
    fn run<V: Batch>(&mut self) {
        let (mut listing, mut nodes) =
            (Listing::<K>::filled([0; 2 * MAX_WIDTH]), Points::<K, V>::filled(vector::zero()));
        for (starts, values) in self.starts.chunks(V::WIDTH).zip(self.values.chunks_mut(V::WIDTH)) {
            let usable = self
                .job
                .rows(starts, V::WIDTH, K::NODES, listing.as_mut().as_flattened_mut())
                .load(None, nodes.as_mut());
            let mut unfused = Points::<K, Unfused<V>>::filled(vector::zero());
            for (unfused, &[x, y, z]) in unfused.as_mut().iter_mut().zip(nodes.as_ref()) {
                *unfused = [Unfused(x), Unfused(y), Unfused(z)];
            }
            let Some((Unfused(found), lanes)) = filters::measure::<K, _>(&unfused, self.which) else { return };
            for (lane, (value, found)) in values.iter_mut().zip(found.store()).enumerate() {
                *value = if (lanes & usable) >> lane & 1 == 1 { found } else { f64::NAN };
            }
        }
    }
}

impl Mesh<'_> {
    #[inline(never)]
    fn measure_one(
        &self,
        (kind, start): (Kind, usize),
        which: Measure,
        options: &Options,
        workspace: &mut Workspace,
    ) -> Result<f64, Error> {
        match kind.class() {
            Class::Fixed(kind) => FixedElement::with(self, kind, start, |element| {
                if element.is_shell {
                    return element.general().measure_on_stack(which, options);
                }
                with_kind!(element.kind, K => measure::<K>(&load::<K, f64>(element.nodes().as_flattened(), 3), which, options))
            }),
            Class::Lagrange(lagrange) => {
                let (mut curved, _) = self.curved((lagrange, start), workspace, true)?;
                curved.measure(self.is_shell(kind.dimension(), curved.nodes)?, which, options)
            }
        }
    }

    #[inline(never)]
    fn filter_measures(&self, group: &Group, which: Measure, options: &Options, values: &mut [f64]) {
        values.fill(f64::NAN);
        if let Ok(kind) = group.kind.and_then(Kind::fixed)
            && !self.may_reduce(kind)
        {
            with_kind!(kind, K => if const { filters::has_any::<K>() } && filters::has::<K>(which) {
                self.with_job(kind, None, options, |job| {
                    options.simd.run(Pass::<K> { job, which, starts: group.starts, values, kind: PhantomData });
                });
            });
        }
    }

    /// Gives `report` each element's place in the range and its measure, not always in order.
    #[inline(always)]
    pub(crate) fn measure_each(
        &self,
        (range, workspace): (Range<usize>, &mut [u8]),
        which: Measure,
        options: &Options,
        mut report: impl FnMut(usize, Result<f64, Error>),
    ) -> Result<(), Error> {
        self.require(&range)?;
        let (mut sorter, mut workspace, mut values) = (Sorter::new(), Workspace::new(workspace), [0.0; CHUNK]);
        chunks(range.clone()).try_for_each(|chunk| {
            sorter.for_each_group(self, chunk.clone(), &mut |group| {
                self.filter_measures(&group, which, options, values.part_mut(0, group.starts.len()));
                for ((&slot, &start), &value) in group.slots.iter().zip(group.starts).zip(&values) {
                    let place = chunk.start - range.start + usize::from(slot);
                    if value.finite() {
                        report(place, Ok(value));
                        continue;
                    }
                    match group.kind.and_then(|kind| self.measure_one((kind, start), which, options, &mut workspace)) {
                        Err(Error::NoWorkspace) => return Err(Error::NoWorkspace),
                        outcome => report(place, outcome),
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
        self.measure_each((range, workspace), which, options, |place, value| values.write(place, value))
    }
}
