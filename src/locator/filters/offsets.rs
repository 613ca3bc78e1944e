//! The nodes less a point, of a fixed kind, or of a Lagrange quadrilateral or hexahedron that is no shell.

use crate::element::MAX_NODES;
use crate::element::workspace::Need;
use crate::inverse::closest::ClosestSearch;
use crate::inverse::filters::bend::PackedBend;
use crate::inverse::filters::fixed_offsets::{FixedOffsets, is_quadratic_cube};
use crate::inverse::filters::foot::Foot;
use crate::inverse::filters::tensor::{self, Offsets};
use crate::locator::motion::{Fingerprint, Fingerprinter};
use crate::math::vector::Vector;
use crate::math::{Batch, Doubles, HAS_LANES, SimdKernel};
use crate::mesh::reader::Reader;
use crate::mesh::reading::Entry;
use crate::mesh::xyz::XyzReader;
use crate::{Kind, Options, Simd};

pub(super) struct Read<'a, const FINGERPRINTS: bool> {
    pub reader: &'a XyzReader<'a>,
    pub start: usize,
    pub positions: &'a [u16],
    pub point: &'a Vector<f64>,
    pub offsets: &'a mut [[f64; 4]],
}

impl<const FINGERPRINTS: bool> Read<'_, FINGERPRINTS> {
    /// Gives the greatest magnitude of each coordinate, and the nodes' fingerprint if that is wanted.
    #[inline(always)]
    pub fn in_lanes<V: Doubles>(&mut self) -> Option<(Vector<f64>, Option<Fingerprint>)> {
        let point = V::from_array(self.point);
        let (mut reach, mut fingerprinter) = (V::splat(0.0), Fingerprinter::new());
        self.reader.visit(
            self.start,
            self.positions,
            self.offsets.iter_mut(),
            #[inline(always)]
            |slot, node: V| {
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

impl<const FINGERPRINTS: bool> SimdKernel for Read<'_, FINGERPRINTS> {
    type Output = Option<(Vector<f64>, Option<Fingerprint>)>;
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> Self::Output {
        (!V::IS_SCALAR).then_some(())?;
        self.in_lanes::<V::Four>()
    }
}

enum Lent<'a> {
    Fixed(FixedOffsets<'a>),
    Lagrange(Offsets<'a>),
}

/// Lends them, and the fingerprint if that is wanted.
#[inline(always)]
fn lend<const FINGERPRINTS: bool, R>(
    reader: &mut Reader,
    xyz: &XyzReader,
    Entry { kind, start }: Entry,
    point: &Vector<f64>,
    simd: Simd,
    work: impl FnOnce(Lent, Option<Fingerprint>) -> R,
) -> Option<R> {
    let mesh = reader.mesh;
    let is_served = match kind.fixed() {
        Ok(kind) => !mesh.may_reduce(kind),
        Err(_) => kind.domain().simplex_axes() == 0 && kind.dimension() == mesh.layout.dimension,
    };
    (HAS_LANES && is_served).then_some(())?;
    let (description, arena) = &mut reader.describe(kind, Need::Nodes).ok()?;
    let positions = description.positions;
    mesh.prefetch_row(start, positions.len());
    let read =
        |offsets: &mut [[f64; 4]]| simd.run(Read::<FINGERPRINTS> { reader: xyz, start, positions, point, offsets });
    if let Ok(kind) = kind.fixed() {
        let offsets = &mut [[0.0; 4]; MAX_NODES];
        let (reach, fingerprint) = read(offsets)?;
        return Some(work(Lent::Fixed(FixedOffsets { kind, offsets, reach }), fingerprint));
    }
    let (shape, offsets) = (description.basis().shape_functions()?, arena.take(positions.len()).ok()?);
    let (reach, fingerprint) = read(offsets)?;
    Some(work(Lent::Lagrange(Offsets { shape, offsets, reach }), fingerprint))
}

/// Whether a glance at a kind goes by its offsets.
#[inline(always)]
pub fn suit_a_glance(kind: Kind) -> bool {
    kind.fixed().is_err() || is_quadratic_cube(kind)
}

/// A glance at such a kind: the reference point, if it is found there.
#[inline(never)]
pub fn glance(
    reader: &mut Reader,
    xyz: &XyzReader,
    entry: Entry,
    point: &Vector<f64>,
    options: &Options,
) -> Option<Option<Vector<f64>>> {
    lend::<false, _>(reader, xyz, entry, point, options.simd, |lent, _| match lent {
        Lent::Fixed(offsets) => tensor::newton(offsets.on_lattice(), options),
        Lent::Lagrange(offsets) => tensor::newton(offsets, options),
    })
}

/// The foot in an element that still has this fingerprint.
#[inline(never)]
pub fn foot(
    reader: &mut Reader,
    xyz: &XyzReader,
    entry: Entry,
    (fingerprint, bend): (&Fingerprint, Option<&PackedBend>),
    search: &ClosestSearch,
    simd: Simd,
) -> Option<Foot> {
    lend::<true, _>(reader, xyz, entry, &search.point, simd, |lent, own| match lent {
        _ if own.as_ref() != Some(fingerprint) => None,
        Lent::Fixed(offsets) => Some(offsets.foot(search.limits(), simd)),
        Lent::Lagrange(offsets) => Some(offsets.foot(entry.kind, search.limits(), bend?, simd)),
    })?
}
