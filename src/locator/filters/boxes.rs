//! The boxes and fingerprints of a leaf's elements, if they are of one fixed kind.

use crate::element::MAX_NODES;
use crate::element::hull::Hull;
use crate::element::workspace::Need;
use crate::locator::boxes::Aabb;
use crate::locator::motion::{Fingerprint, Fingerprinter};
use crate::locator::tree::FAN;
use crate::math::{Batch, Doubles, Lanes, SimdKernel, Slice};
use crate::mesh::reader::Reader;
use crate::mesh::xyz::XyzReader;
use crate::{Kind, Mesh, Simd};

struct Boxes<'a> {
    reader: &'a XyzReader<'a>,
    mesh: &'a Mesh<'a>,
    kind: Kind,
    /// A linear kind lies within its nodes, and needs none.
    hull: Option<Hull>,
    positions: &'a [u16],
    children: &'a mut [(Aabb, u32)],
    fingerprints: &'a mut [Fingerprint],
}

impl Boxes<'_> {
    /// The span of an element's nodes, which it also leaves in the slots.
    #[inline(always)]
    fn read<V: Doubles>(&mut self, element: usize, positions: &[u16], slots: &mut [[f64; 4]]) -> Option<[V; 2]> {
        let start = self.mesh.quick_entry(element).filter(|entry| entry.kind == self.kind)?.start;
        let (mut low, mut high) = (V::splat(f64::MAX), V::splat(f64::MIN));
        let mut fingerprinter = Fingerprinter::new();
        self.reader.visit(
            start,
            positions,
            slots.iter_mut(),
            #[inline(always)]
            |slot, node: V| {
                (*slot, low, high) = (node.to_array(), low.lesser(node), high.greater(node));
                fingerprinter.add(node);
            },
        )?;
        *self.fingerprints.get_mut(element)? = fingerprinter.finish()?;
        Some([low, high])
    }

    #[inline(always)]
    fn box_of<V: Batch>(&mut self, element: usize, nodes: &mut [[f64; 4]]) -> Option<Aabb> {
        let [low, high] = match <&[u16; 8]>::try_from(self.positions) {
            Ok(hex8) if self.hull.is_none() => self.read::<V::Four>(element, hex8, &mut [[0.0; 4]; 8]),
            _ => self.read(element, self.positions, nodes),
        }?;
        match self.hull {
            Some(hull) => Aabb::of_hull::<V>(hull, nodes, high.greater(-low)),
            None => Some(Aabb::padded(low, high)),
        }
    }
}

impl SimdKernel for Boxes<'_> {
    type Output = u32;
    const FITS_EIGHT_LANES: bool = false;

    #[inline(always)]
    fn run<V: Batch>(&mut self) -> u32 {
        let mut nodes = [[0.0; 4]; MAX_NODES];
        let nodes = nodes.part_mut(0, self.positions.len());
        let mut served = 0;
        for child in 0..if V::IS_SCALAR { 0 } else { self.children.len().min(FAN) } {
            let element = self.children[child].1;
            if let Some(aabb) = self.box_of::<V>(element as usize, nodes) {
                self.children.write(child, (aabb, element));
                served |= 1 << child;
            }
        }
        served
    }
}

/// Writes those that it can, and returns a bit for each.
#[inline(never)]
pub fn write(
    reader: &mut Reader,
    xyz: &XyzReader,
    children: &mut [(Aabb, u32)],
    fingerprints: &mut [Fingerprint],
) -> Option<u32> {
    let mesh = reader.mesh;
    let kind = mesh.quick_entry(children.first()?.1 as usize)?.kind;
    let fixed = kind.fixed().ok().filter(|&fixed| !mesh.may_reduce(fixed))?;
    let hull = if kind.order() > 1 { Some(Hull::of(fixed)?) } else { None };
    let positions = reader.describe(kind, Need::Nodes).ok()?.0.positions;
    Some(Simd::Widest.run(Boxes { reader: xyz, mesh, kind, hull, positions, children, fingerprints }))
}
