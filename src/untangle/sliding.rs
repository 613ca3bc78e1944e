//! Keeping a sliding node on the surfaces as they were.
//!
//! The surface faces round a node meet in edges. An edge is smooth if just two faces meet there at a small angle, and is
//! otherwise a crease: so is every edge where two surfaces meet. A node on no crease slides over its faces. One on a
//! single crease, or where two run on into one another, slides along that. Any other is a corner. In a plane mesh every
//! surface edge is a crease.
//!
//! A fold turns a face over and with it the sign of det J, which tells it from the two sides of a crack.

use super::answers::Freedom;
use super::nodes::Pose;
use super::patch::Patch;
use super::state::Untangler;
use super::watch::Halt;
use crate::element::Geometry;
use crate::math::least_squares::descend_in_box;
use crate::math::vector::{self, Matrix, Vector};
use crate::math::{Arena, Float, Slice};
use arrayvec::ArrayVec;

/// The cosine of 25 degrees. A surface or a crease that turns by more at one place is sharp there.
const SMOOTH: f64 = 0.906;
/// The cosine of 45 degrees. A node whose faces' normals spread by more is the tip of a cone.
const BLUNT: f64 = 0.707;
/// A node with more faces is taken for a corner.
const MOST_FACES: usize = 24;
/// Directions are taken this fraction of the way to the middle of a face or an edge, clear of any collapsed corner.
const INSET: f64 = 1.0 / 256.0;
/// A part that leaves a plane by no more than this fraction of its element is in it.
const FLAT: f64 = 1e-13;
const MOST_STEPS: usize = 24;
const END: u32 = u32::MAX;

/// A direction, or zero if there is none, and whether det J is negative where it was taken.
#[derive(Clone, Copy)]
struct Bearing {
    direction: Vector<f64>,
    is_folded: bool,
}

impl Bearing {
    fn agrees(self, other: Self, least_cosine: f64) -> bool {
        let cosine = vector::dot(self.direction, other.direction);
        let is_unknown = self.direction == [0.0; 3] || other.direction == [0.0; 3];
        is_unknown || cosine > least_cosine || self.is_folded != other.is_folded && -cosine > least_cosine
    }

    fn reversed(self) -> Self {
        Self { direction: vector::scale(self.direction, -1.0), ..self }
    }
}

/// A face or an edge of an element, as the image of the unit square with these corners. Some may repeat.
#[derive(Clone, Copy)]
struct Part {
    element: usize,
    corners: [u8; 4],
}

/// A part that the node lies on. A face has its normal, and an edge its direction, away from the node if that is an end.
#[derive(Clone, Copy)]
struct Contact {
    part: Part,
    bearing: Bearing,
}

/// An edge of a face, or a surface edge of a plane element.
#[derive(Clone, Copy)]
struct Edge {
    contact: Contact,
    /// The numbers of its ends, rising.
    ends: [usize; 2],
    /// Which of the faces it belongs to.
    face: Option<usize>,
}

/// The surface faces and their edges that a node lies on.
#[derive(Default)]
struct Surroundings {
    faces: ArrayVec<Contact, MOST_FACES>,
    edges: ArrayVec<Edge, { 2 * MOST_FACES }>,
    is_crowded: bool,
}

impl Part {
    fn reference_corners(self, element: &Geometry) -> [Vector<f64>; 4] {
        self.corners.map(|corner| element.domain().corner(corner))
    }

    /// The reference point at a point of the square, and its derivatives.
    fn at(self, element: &Geometry, [s, t, _]: Vector<f64>) -> [Vector<f64>; 3] {
        let [a, b, c, d] = self.reference_corners(element);
        let between =
            |from: Vector<f64>, to: Vector<f64>, share: f64| vector::scale_add(vector::sub(to, from), share, from);
        let (near, far) = (between(a, b, s), between(d, c, s));
        [between(near, far, t), between(vector::sub(b, a), vector::sub(c, d), t), vector::sub(far, near)]
    }

    /// Whether a reference point lies in its plane, or on its line.
    fn holds(self, element: &Geometry, xi: Vector<f64>) -> bool {
        let [centre, along, across] = self.at(element, [0.5; 3]);
        let aside = vector::cross(along, vector::sub(xi, centre));
        (if across == [0.0; 3] { vector::norm_max(aside) } else { vector::dot(aside, across).abs() }) < 1e-9
    }

    fn contact(self, element: &Geometry, xi: Vector<f64>) -> Contact {
        let [centre, along, across] = self.at(element, [0.5; 3]);
        let columns = element.columns_at(vector::scale_add(vector::sub(centre, xi), INSET, xi));
        let [along, across] = [along, across].map(|step| vector::direction(vector::combine(&columns, step)));
        let is_edge = self.corners[1] == self.corners[2];
        let direction = if is_edge { along } else { vector::cross(along, across) };
        let direction = if vector::norm_max(direction) > 1e-6 { vector::direction(direction) } else { vector::zero() };
        let is_folded = vector::adjugate(element.kind.dimension(), columns.map(vector::direction)).1 < 0.0;
        Contact { part: self, bearing: Bearing { direction, is_folded } }
    }

    /// Whether it lies in the plane or line through a point onto which a matrix projects. A polynomial that vanishes on
    /// a grid of its own degree is zero.
    fn is_flat(self, element: &Geometry, point: Vector<f64>, projection: &Matrix) -> bool {
        let order = element.kind.order();
        let size = vector::norm_max(vector::farthest(element.nodes, point));
        let steps = (0..order + 1).map(|step| step as f64 / order as f64);
        steps.clone().flat_map(|s| steps.clone().map(move |t| [s, t, 0.0])).all(|place| {
            let offset = element.basis.image(element.nodes, point, self.at(element, place)[0]).residual;
            let rounding = FLAT * size + 16.0 * f64::UNIT * vector::norm_max(point);
            vector::norm_max(vector::sub(offset, vector::apply(3, projection, offset))) <= rounding
        })
    }

    /// The step from a point to the nearest of the part, by Gauss-Newton, and the part's tangents there.
    fn nearest(self, element: &Geometry, point: Vector<f64>) -> [Vector<f64>; 3] {
        let per_size = f64::pow2(-vector::norm_max(vector::farthest(element.nodes, point)).exponent());
        let probe = |place: Vector<f64>| {
            let [xi, along, across] = self.at(element, place);
            let image = element.basis.image(element.nodes, point, xi);
            [image.residual, vector::combine(&image.columns, along), vector::combine(&image.columns, across)]
                .map(|each| vector::scale(each, per_size))
        };
        let mut place = [0.5; 3];
        let mut best = probe(place);
        let mut share = 1.0;
        for _ in 0..MOST_STEPS {
            let step = vector::sub(descend_in_box(&[best[1], best[2], vector::zero()], best[0], place), place);
            if share * vector::norm_max(step) < 1e-12 {
                break;
            }
            let tried = probe(vector::scale_add(step, share, place));
            if vector::norm(tried[0]) < vector::norm(best[0]) {
                (place, best, share) = (vector::scale_add(step, share, place), tried, 1.0);
            } else {
                share *= 0.25;
            }
        }
        [vector::scale(best[0], 1.0 / per_size), vector::direction(best[1]), vector::direction(best[2])]
    }
}

/// The projection onto a line, or onto the plane with a normal.
fn projection(direction: Vector<f64>, is_normal: bool) -> Matrix {
    let direction = vector::direction(direction);
    let onto_line = direction.map(|component| vector::scale(direction, component));
    if is_normal && direction != [0.0; 3] {
        each!(row => each!(c => f64::from(row == c) - onto_line[row][c]))
    } else {
        onto_line
    }
}

impl Surroundings {
    /// The parts that the node slides on, and whether they are faces. A corner has none.
    fn track(&self, node: usize) -> (ArrayVec<Contact, MOST_FACES>, bool) {
        let normal = |edge: &Edge| Some(self.faces.get(edge.face?)?.bearing);
        let mut creases = ArrayVec::<Contact, MOST_FACES>::new();
        let mut is_an_end = false;
        for (k, edge) in self.edges.iter().enumerate() {
            if self.edges.iter().take(k).any(|earlier| earlier.ends == edge.ends) {
                continue;
            }
            let mut others = self.edges.iter().skip(k + 1).filter(|later| later.ends == edge.ends);
            let is_smooth = match (normal(edge), others.next().and_then(normal), others.next()) {
                (Some(own), Some(other), None) => own.agrees(other, SMOOTH),
                _ => false,
            };
            if !is_smooth {
                _ = creases.try_push(edge.contact);
                is_an_end |= edge.ends.contains(&node);
            }
        }
        let is_blunt = self.faces.iter().all(|a| self.faces.iter().all(|b| a.bearing.agrees(b.bearing, BLUNT)));
        match creases.as_slice() {
            _ if self.is_crowded => Default::default(),
            [] if is_blunt => (self.faces.clone(), true),
            [_] if !is_an_end => (creases, false),
            [a, b] if a.bearing.agrees(b.bearing.reversed(), SMOOTH) => (creases, false),
            _ => Default::default(),
        }
    }
}

/// For each sliding node of a patch, a list of its elements that have a surface face.
pub struct Tracks<'a> {
    firsts: &'a [u32],
    /// An element, and the next link.
    links: &'a [[u32; 2]],
}

impl Untangler<'_> {
    /// It takes a double for each sliding node of each element, and half of one for each loose node.
    #[inline(never)]
    pub fn tracks<'r>(&mut self, patch: Patch, arena: &mut Arena<'r>) -> Result<Tracks<'r>, Halt> {
        if !patch.nodes().any(|node| self.nodes.freedom(node) == Freedom::Sliding) {
            return Ok(Tracks { firsts: &[], links: &[] });
        }
        let firsts = arena.take::<u32>(patch.nodes().len())?;
        let mut links: &mut [[u32; 2]] = &mut [];
        // The first pass only counts.
        for is_last in [false, true] {
            firsts.fill(END);
            let mut count = 0;
            for element in patch.elements() {
                if self.surfaces.read(element) == 0 {
                    continue;
                }
                self.for_each_node(element, &mut |nodes, node| {
                    let Some(slot) = nodes.slot(node).filter(|_| nodes.freedom(node) == Freedom::Sliding) else {
                        return;
                    };
                    let first = firsts.read(slot);
                    if is_last && links.get(first as usize).is_none_or(|&[last, _]| last as usize != element) {
                        links.write(count, [element as u32, first]);
                        firsts.write(slot, count as u32);
                    }
                    count += 1;
                })?;
            }
            if !is_last {
                links = arena.take(count)?;
            }
        }
        Ok(Tracks { firsts, links })
    }

    fn add_surroundings(&mut self, node: usize, element: usize, found: &mut Surroundings) -> Result<(), Halt> {
        let surfaces = self.surfaces.read(element);
        self.with(element, Pose::Given, |posed, _, _| {
            let geometry = &posed.geometry;
            let indices = posed.numbers.numbers.iter().enumerate().filter(|&(_, &number)| number == node);
            let places = indices.map(|(index, _)| geometry.reference_node(index));
            let sides = geometry.domain().sides().iter().enumerate().filter(|(side, _)| surfaces >> side & 1 == 1);
            for (_, corners) in sides {
                let corner = |k: usize| corners.read(k.min(corners.len() - 1));
                let mut face = None;
                if corners.len() > 2 {
                    let part = Part { element, corners: [0, 1, 2, 3].map(corner) };
                    let Some(xi) = places.clone().find(|&xi| part.holds(geometry, xi)) else { continue };
                    face = Some(found.faces.len());
                    found.is_crowded |= found.faces.try_push(part.contact(geometry, xi)).is_err();
                }
                let rim = corners.iter().zip(corners.iter().cycle().skip(1)).take(if face.is_some() { 4 } else { 1 });
                for (&a, &b) in rim {
                    let [from, to] = [a, b].map(|corner| posed.numbers.of_corner(corner));
                    let part = Part { element, corners: if to == node { [b, a, a, b] } else { [a, b, b, a] } };
                    if let Some(xi) = places.clone().find(|&xi| from != to && part.holds(geometry, xi)) {
                        let edge =
                            Edge { contact: part.contact(geometry, xi), ends: [from.min(to), from.max(to)], face };
                        found.is_crowded |= found.edges.try_push(edge).is_err();
                    }
                }
            }
            Ok(())
        })
    }

    /// Puts a sliding node's position back on its surface, and gives the projection onto the ways that it may go from there.
    #[inline(never)]
    pub fn slide(
        &mut self,
        tracks: &Tracks,
        node: usize,
        slot: usize,
        position: &mut Vector<f64>,
    ) -> Result<Matrix, Halt> {
        let mut surroundings = Surroundings::default();
        let mut link = tracks.firsts.read(slot);
        while let Some(&[element, next]) = tracks.links.get(link as usize) {
            self.add_surroundings(node, element as usize, &mut surroundings)?;
            link = next;
        }
        let (contacts, are_faces) = surroundings.track(node);
        let along = |sum: Vector<f64>, contact: &Contact| {
            let direction = contact.bearing.direction;
            vector::scale_add(direction, if vector::dot(sum, direction) < 0.0 { -1.0 } else { 1.0 }, sum)
        };
        let at_home = projection(contacts.iter().fold(vector::zero(), along), are_faces);
        let home = self.nodes.mesh.point(node);
        if *position == home || at_home == [[0.0; 3]; 3] {
            *position = home;
            return Ok(at_home);
        }
        let mut is_flat = true;
        for Contact { part, .. } in &contacts {
            is_flat = is_flat
                && self
                    .with(part.element, Pose::Given, |posed, _, _| Ok(part.is_flat(&posed.geometry, home, &at_home)))?;
        }
        // A flat surface goes on beyond the node's own faces.
        if is_flat {
            *position = vector::add(home, vector::apply(3, &at_home, vector::sub(*position, home)));
            return Ok(at_home);
        }
        let mut nearest = [[f64::MAX, 0.0, 0.0]; 3];
        for Contact { part, .. } in contacts {
            let own =
                self.with(part.element, Pose::Given, |posed, _, _| Ok(part.nearest(&posed.geometry, *position)))?;
            nearest = if vector::length(own[0]) < vector::length(nearest[0]) { own } else { nearest };
        }
        let [step, along, across] = nearest;
        *position = vector::add(*position, step);
        Ok(projection(if are_faces { vector::cross(along, across) } else { along }, are_faces))
    }
}
