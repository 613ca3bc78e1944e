//! Going through the points of a call, with the scratch for each on the stack.

use super::elements::{Element, Elements, Listing, Owner};
use super::field::{Place, Space};
use crate::element::lagrange::MAX_LAGRANGE_NODES;
use crate::element::layers::MAX_LAYER;
use crate::element::{Domain, MAX_NODES};
use crate::math::vector::Vector;
use crate::math::{Arena, Float, HAS_LANES, Slice};
use crate::mesh::view::Kinds;
use crate::{Error, Kind, Mesh};

/// So many points are read, and offered to a filter, at a time.
pub const GROUP: usize = 32;

/// The doubles in a cache line.
const LINE: usize = 8;

pub type At = Option<(usize, Vector<f64>)>;

/// The points of a call, however the caller stores them.
#[derive(Clone, Copy)]
pub struct Places<'a> {
    pub count: usize,
    /// Fills a group from the point with this index on.
    pub read: &'a dyn Fn(usize, &mut [At]),
}

/// Lends a slice as [`Places`].
#[inline(always)]
pub fn with_places<P: Place, R>(places: &[P], work: impl FnOnce(Places) -> R) -> R {
    let read = |first: usize, group: &mut [At]| {
        group.iter_mut().zip(places.get(first..).unwrap_or_default()).for_each(|(at, place)| *at = place.place());
    };
    work(Places { count: places.len(), read: &read })
}

/// What the work on one point may use.
pub struct Scratch<'a> {
    elements: Elements<'a>,
    /// Whose nodes the field lives on.
    owner: Owner,
    numbers: &'a mut [usize],
    /// Room for a gradient at each node of a layer, or for a value in each of four lanes. It starts on a cache line, so
    /// that no wide load or store straddles two.
    factors: &'a mut [f64],
}

const fn doubles(nodes: usize, layer: usize) -> usize {
    Arena::doubles::<u16>(positions(nodes)) + Arena::doubles::<usize>(layer) + LINE + factors(layer)
}

/// Room for the largest kind beside one of order 8.
const fn positions(nodes: usize) -> usize {
    nodes + if nodes > MAX_NODES { 729 } else { nodes }
}

const fn factors(layer: usize) -> usize {
    layer * if HAS_LANES { 4 } else { 3 }
}

impl Scratch<'_> {
    /// The element of the mesh itself, and room for its factors.
    #[inline(always)]
    pub fn of_geometry(&mut self, element: usize) -> Result<(Element<'_>, &mut [f64]), Error> {
        Ok((self.elements.read(Owner::Mesh, element, self.numbers)?, self.factors))
    }

    /// The element on which the field lives.
    #[inline(always)]
    pub fn of_field(&mut self, element: usize) -> Result<(Element<'_>, &mut [f64]), Error> {
        let domain = if let Owner::Space = self.owner { Some(self.domain_of(element)?) } else { None };
        let own = self.elements.read(self.owner, element, self.numbers)?;
        if domain.is_some_and(|domain| domain != own.kind.domain()) {
            return Err(Error::BadMesh);
        }
        Ok((own, self.factors))
    }

    /// The listing of the field's kind at a group's first point, and room for its factors. It writes the start of each
    /// element that is plainly of that kind.
    #[inline(always)]
    pub fn list(&mut self, group: &[At], starts: &mut [usize]) -> Option<(Listing<'_>, &mut [f64])> {
        let (geometry, mesh) = (self.elements.mesh(Owner::Mesh), self.elements.mesh(self.owner));
        let kind = mesh.entry(group.iter().flatten().next()?.0).ok()?.kind;
        let is_plain = |mesh: &Mesh, kind: Kind| !kind.fixed().is_ok_and(|kind| mesh.may_reduce(kind));
        is_plain(mesh, kind).then_some(())?;
        let fits = |element: usize| {
            geometry.entry(element).is_ok_and(|own| own.kind.domain() == kind.domain() && is_plain(geometry, own.kind))
        };
        let is_own = core::ptr::eq(mesh, geometry);
        let elements_of = starts.iter_mut().zip(group).filter_map(|(start, at)| Some((start, at.as_ref()?.0)));
        match mesh.regular_entries().filter(|_| is_own) {
            Some((count, stride)) => elements_of
                .filter(|&(_, element)| element < count)
                .for_each(|(start, element)| *start = element * stride),
            None => elements_of.for_each(|(start, element)| match mesh.entry(element) {
                Ok(entry) if entry.kind == kind && (is_own || fits(element)) => *start = entry.start,
                _ => {}
            }),
        }
        Some((self.elements.listing(self.owner, kind).ok()?, self.factors))
    }

    #[inline(never)]
    fn domain_of(&mut self, element: usize) -> Result<Domain, Error> {
        let mesh = self.elements.mesh(Owner::Mesh);
        let kind = mesh.entry(element)?.kind;
        let may_reduce = kind.fixed().is_ok_and(|kind| mesh.may_reduce(kind));
        Ok(if may_reduce { self.of_geometry(element)?.0.kind } else { kind }.domain())
    }
}

/// Whether any of the points lies in an element above order 2.
fn meets_lagrange(mesh: &Mesh, places: Places) -> bool {
    if let Kinds::Uniform(kind) = mesh.layout.kinds {
        return kind.fixed().is_err();
    }
    (0..places.count).any(|index| {
        let mut at = [None];
        (places.read)(index, &mut at);
        at[0].is_some_and(|(element, _)| mesh.entry(element).is_ok_and(|entry| entry.kind.fixed().is_err()))
    })
}

#[inline(never)]
fn lend_scratch(
    mesh: &Mesh,
    space: Option<&Mesh>,
    places: Places,
    work: &mut dyn FnMut(&mut Scratch),
) -> Result<(), Error> {
    if space.is_some_and(|space| space.layout.element_count != mesh.layout.element_count) {
        return Err(Error::BadMesh);
    }
    let mut with = |mut arena: Arena, nodes: usize, layer: usize| {
        let elements = Elements::new(mesh, space.unwrap_or(mesh), arena.take(positions(nodes))?);
        let owner = if space.is_some() { Owner::Space } else { Owner::Mesh };
        let numbers = arena.take(layer)?;
        arena.take::<f64>(arena.0.as_ptr().align_offset(LINE * size_of::<f64>()) % LINE)?;
        work(&mut Scratch { elements, owner, numbers, factors: arena.take(factors(layer))? });
        Ok(())
    };
    // Clearing the larger array would take longer than a few points do.
    if meets_lagrange(mesh, places) || space.is_some_and(|space| meets_lagrange(space, places)) {
        const DOUBLES: usize = doubles(MAX_LAGRANGE_NODES, MAX_LAYER);
        Arena::none().or_stack::<DOUBLES, _>(|arena| with(arena, MAX_LAGRANGE_NODES, MAX_LAYER))
    } else {
        Arena::none().or_stack::<{ doubles(MAX_NODES, MAX_NODES) }, _>(|arena| with(arena, MAX_NODES, MAX_NODES))
    }
}

/// What a call does at its points, which come in order but for those that it filters.
pub trait Visitor {
    /// Serves what points of a group it can in a quicker way, and returns a bit for each.
    #[inline(always)]
    fn filter(&mut self, _first: usize, _group: &[At], _: &mut Scratch) -> u32 {
        0
    }

    fn visit(&mut self, index: usize, element: usize, xi: &Vector<f64>, scratch: &mut Scratch) -> Result<(), Error>;
    /// For a point that has no element, or whose visit failed.
    fn pass(&mut self, index: usize);
}

impl Mesh<'_> {
    /// Visits every point, and then returns the first fault that any had.
    #[inline(always)]
    pub(super) fn visit(&self, space: Option<&Space>, places: Places, visitor: &mut impl Visitor) -> Result<(), Error> {
        let space = space.map(|space| &space.0);
        let mut outcome = Ok(());
        lend_scratch(self, space, places, &mut |scratch| {
            let mut group = [None; GROUP];
            for first in (0..places.count).step_by(GROUP) {
                let group = group.part_mut(0, (places.count - first).min(GROUP));
                (places.read)(first, group);
                let served = visitor.filter(first, group, scratch);
                if served == u32::MAX {
                    continue;
                }
                let rest = || (first..).zip(&*group).filter(|(index, _)| served >> (index - first) & 1 == 0);
                rest()
                    .filter_map(|(_, at)| *at)
                    .for_each(|(element, _)| space.unwrap_or(self).prefetch_numbers(element));
                for (index, at) in rest() {
                    let visited = match at {
                        Some((element, xi)) if xi.iter().all(|x| x.finite()) => {
                            visitor.visit(index, *element, xi, scratch).map_err(Some)
                        }
                        Some(_) => Err(Some(Error::BadInput)),
                        None => Err(None),
                    };
                    if let Err(fault) = visited {
                        visitor.pass(index);
                        outcome = outcome.and(fault.map_or(Ok(()), Err));
                    }
                }
            }
        })?;
        outcome
    }
}
