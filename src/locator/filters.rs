//! Short cuts that read an element straight into the lanes. Each gives the bits of the plain way, or gives up.

use super::boxes::Aabb;
use super::found::{CLEARANCE, Found};
use super::motion::{Fingerprint, Fingerprinter, fingerprint_of_sum};
use super::tree::FAN;
use crate::element::Domain;
use crate::element::workspace::Need;
use crate::inverse::filters::hex8::{self, Ending};
use crate::inverse::filters::tensor::{self, Offsets};
use crate::inverse::location::Effort;
use crate::math::vector::{self, Vector};
use crate::math::{Batch, Doubles, Lanes, SimdKernel, Slice};
use crate::mesh::reader::Reader;
use crate::mesh::reading::Entry;
use crate::mesh::xyz::XyzReader;
use crate::{Kind, Mesh, Options, Simd};

struct ReadOffsets<'a> {
    reader: &'a XyzReader<'a>,
    start: usize,
    positions: &'a [u16],
    point: &'a Vector<f64>,
    offsets: &'a mut [[f64; 4]],
}

impl SimdKernel for ReadOffsets<'_> {
    /// The greatest magnitude of each coordinate, and the nodes' fingerprint.
    type Output = Option<(Vector<f64>, Fingerprint)>;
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
                fingerprinter.add(node);
            },
        )?;
        Some((reach.to_array(), fingerprint_of_sum(fingerprinter.sum().to_array())))
    }
}

/// Lends the nodes less a point, and the fingerprint, of a Lagrange quadrilateral or hexahedron that is no shell.
#[inline(always)]
pub fn with_offsets<R>(
    reader: &mut Reader,
    Entry { kind, start }: Entry,
    point: &Vector<f64>,
    simd: Simd,
    work: impl FnOnce(Offsets, Fingerprint) -> R,
) -> Option<R> {
    let mesh = reader.mesh;
    (kind.order() > 2 && kind.domain().simplex_axes() == 0 && kind.dimension() == mesh.layout.dimension)
        .then_some(())?;
    let (description, arena) = &mut reader.describe(kind, Need::Nodes).ok()?;
    let (shape, positions) = (description.basis().shape_functions()?, description.positions);
    let offsets = arena.take(positions.len()).ok()?;
    let (reach, fingerprint) =
        simd.run(ReadOffsets { reader: &XyzReader::of(mesh)?, start, positions, point, offsets })?;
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
    with_offsets(reader, entry, point, options.simd, |offsets, _| tensor::newton(offsets, options))
}

/// It answers only if the point lies well inside.
#[inline(always)]
pub fn glance_at_hex8<V: Batch>(
    (mesh, reader): (&Mesh, &XyzReader),
    positions: &[u16; 8],
    element: usize,
    point: &Vector<f64>,
) -> Option<Found> {
    let (mut nodes, mut xi) = ([vector::zero(); 8], vector::zero());
    let start = mesh.quick_entry(element)?.start;
    reader.visit(
        start,
        positions,
        nodes.iter_mut(),
        #[inline(always)]
        |slot, node: V::Four| *slot = node.to_array(),
    )?;
    let ending = hex8::Newton { nodes: &nodes, point, effort: Effort::Glance, xi: &mut xi }.run::<V>();
    (matches!(ending, Ending::Converged) && Domain::Cube.excess(xi) < -CLEARANCE).then_some(Found::In { element, xi })
}

struct LinearBoxes<'a> {
    reader: &'a XyzReader<'a>,
    mesh: &'a Mesh<'a>,
    kind: Kind,
    positions: &'a [u16],
    children: &'a mut [(Aabb, u32)],
    fingerprints: &'a mut [Fingerprint],
}

impl LinearBoxes<'_> {
    #[inline(always)]
    fn box_of<V: Doubles>(&mut self, element: usize) -> Option<Aabb> {
        let start = self.mesh.quick_entry(element).filter(|entry| entry.kind == self.kind)?.start;
        let (mut low, mut high) = (V::splat(f64::MAX), V::splat(f64::MIN));
        let mut fingerprinter = Fingerprinter::new();
        self.reader.visit(
            start,
            self.positions,
            core::iter::repeat(()),
            #[inline(always)]
            |(), node: V| {
                (low, high) = (low.lesser(node), high.greater(node));
                fingerprinter.add(node);
            },
        )?;
        let sum = fingerprinter.sum();
        (sum.magnitude().below(V::splat(f64::MAX)) == V::ALL).then_some(())?;
        *self.fingerprints.get_mut(element)? = fingerprint_of_sum(sum.to_array());
        let [low, high] = Aabb::padded_ends([low, high]);
        Some(Aabb { low: low.to_array(), high: high.to_array() })
    }
}

impl SimdKernel for LinearBoxes<'_> {
    type Output = u32;
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> u32 {
        let mut served = 0;
        for child in 0..if V::IS_SCALAR { 0 } else { self.children.len().min(FAN) } {
            let element = self.children[child].1;
            if let Some(aabb) = self.box_of::<V::Four>(element as usize) {
                self.children.write(child, (aabb, element));
                served |= 1 << child;
            }
        }
        served
    }
}

/// Writes the boxes and fingerprints of a leaf's elements, if they are of one linear kind. Returns a bit for each.
#[inline(never)]
pub fn linear_boxes(
    reader: &mut Reader,
    xyz: &XyzReader,
    children: &mut [(Aabb, u32)],
    fingerprints: &mut [Fingerprint],
) -> Option<u32> {
    let mesh = reader.mesh;
    let kind = mesh.entry(children.first()?.1 as usize).ok()?.kind;
    (kind.order() == 1 && !mesh.may_reduce(kind.fixed().ok()?)).then_some(())?;
    let (description, _) = reader.describe(kind, Need::Nodes).ok()?;
    Some(Simd::Widest.run(LinearBoxes {
        reader: xyz,
        mesh,
        kind,
        positions: description.positions,
        children,
        fingerprints,
    }))
}
