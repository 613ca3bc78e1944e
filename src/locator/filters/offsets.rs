//! The nodes less a point, of a Lagrange quadrilateral or hexahedron that is no shell.

use crate::element::workspace::Need;
use crate::inverse::filters::tensor::{self, Offsets};
use crate::locator::motion::{Fingerprint, Fingerprinter};
use crate::math::vector::Vector;
use crate::math::{Batch, Doubles, Lanes, SimdKernel};
use crate::mesh::reader::Reader;
use crate::mesh::reading::Entry;
use crate::mesh::xyz::XyzReader;
use crate::{Options, Simd};

struct Read<'a, const FINGERPRINTS: bool> {
    reader: &'a XyzReader<'a>,
    start: usize,
    positions: &'a [u16],
    point: &'a Vector<f64>,
    offsets: &'a mut [[f64; 4]],
}

impl<const FINGERPRINTS: bool> SimdKernel for Read<'_, FINGERPRINTS> {
    /// The greatest magnitude of each coordinate, and the nodes' fingerprint if that is wanted.
    type Output = Option<(Vector<f64>, Option<Fingerprint>)>;
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> Self::Output {
        (!V::IS_SCALAR).then_some(())?;
        let point = V::Four::from_array(self.point);
        let (mut reach, mut fingerprinter) = (V::Four::splat(0.0), Fingerprinter::new());
        self.reader.visit(
            self.start,
            self.positions,
            self.offsets.iter_mut(),
            #[inline(always)]
            |slot, node: V::Four| {
                *slot = (node - point).to_array();
                reach = reach.greater((node - point).magnitude());
                if FINGERPRINTS {
                    fingerprinter.add(node);
                }
            },
        )?;
        Some((reach.to_array(), if FINGERPRINTS { fingerprinter.finish() } else { None }))
    }
}

/// Lends them, and the fingerprint if that is wanted.
#[inline(always)]
pub fn lend<const FINGERPRINTS: bool, R>(
    reader: &mut Reader,
    Entry { kind, start }: Entry,
    point: &Vector<f64>,
    simd: Simd,
    work: impl FnOnce(Offsets, Option<Fingerprint>) -> R,
) -> Option<R> {
    let mesh = reader.mesh;
    (kind.order() > 2 && kind.domain().simplex_axes() == 0 && kind.dimension() == mesh.layout.dimension)
        .then_some(())?;
    let (description, arena) = &mut reader.describe(kind, Need::Nodes).ok()?;
    let (shape, positions) = (description.basis().shape_functions()?, description.positions);
    let offsets = arena.take(positions.len()).ok()?;
    mesh.prefetch_row(start, positions.len());
    let reader = &XyzReader::of(mesh)?;
    let (reach, fingerprint) = simd.run(Read::<FINGERPRINTS> { reader, start, positions, point, offsets })?;
    Some(work(Offsets { shape, offsets, reach }, fingerprint))
}

/// A glance at such an element: the reference point, if it is found there.
#[inline(never)]
pub fn glance(
    reader: &mut Reader,
    entry: Entry,
    point: &Vector<f64>,
    options: &Options,
) -> Option<Option<Vector<f64>>> {
    lend::<false, _>(reader, entry, point, options.simd, |offsets, _| tensor::newton(offsets, options))
}
