//! The orders in which VTK and Gmsh list a Lagrange element's nodes.
//!
//! Both list the corners, then the inner nodes of each edge, of each face and of the body. They differ in the order
//! and direction of the edges and faces, and in whether an inside is listed in rows or as a smaller element.

use super::Lagrange;
use crate::element::Domain;
use crate::math::Slice;
use core::array::from_fn;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listing {
    Vtk,
    Gmsh,
    /// The lattice's own.
    Lattice,
}

struct Convention {
    edges: &'static [[u8; 2]],
    faces: &'static [&'static [u8]],
    /// Whether an inside is listed as a smaller element, and not in rows.
    nests: bool,
}

const TRIANGLE_EDGES: &[[u8; 2]] = &[[0, 1], [1, 2], [2, 0]];
const SQUARE_EDGES: &[[u8; 2]] = &[[0, 1], [1, 2], [2, 3], [3, 0]];

#[rustfmt::skip]
fn convention(domain: Domain, is_gmsh: bool) -> Convention {
    let (edges, faces): (&[[u8; 2]], &[&[u8]]) = match (domain, is_gmsh) {
        (Domain::Triangle, _) => (TRIANGLE_EDGES, &[&[0, 1, 2]]),
        (Domain::Square, true) => (SQUARE_EDGES, &[&[0, 1, 2, 3]]),
        (Domain::Square, false) => (&[[0, 1], [1, 2], [3, 2], [0, 3]], &[&[0, 1, 2, 3]]),
        (Domain::Tetrahedron, true) =>
            (&[[0, 1], [1, 2], [2, 0], [3, 0], [3, 2], [3, 1]], &[&[0, 2, 1], &[0, 1, 3], &[0, 3, 2], &[3, 1, 2]]),
        (Domain::Tetrahedron, false) =>
            (&[[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]], &[&[0, 1, 3], &[2, 3, 1], &[0, 3, 2], &[0, 2, 1]]),
        (Domain::Wedge, true) => (
            &[[0, 1], [0, 2], [0, 3], [1, 2], [1, 4], [2, 5], [3, 4], [3, 5], [4, 5]],
            &[&[0, 2, 1], &[3, 4, 5], &[0, 1, 4, 3], &[0, 3, 5, 2], &[1, 2, 5, 4]],
        ),
        (Domain::Wedge, false) => (
            &[[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [0, 3], [1, 4], [2, 5]],
            &[&[0, 1, 2], &[3, 4, 5], &[0, 1, 4, 3], &[1, 2, 5, 4], &[2, 0, 3, 5]],
        ),
        (_, true) => (
            &[[0, 1], [0, 3], [0, 4], [1, 2], [1, 5], [2, 3], [2, 6], [3, 7], [4, 5], [4, 7], [5, 6], [6, 7]],
            &[&[0, 3, 2, 1], &[0, 1, 5, 4], &[0, 4, 7, 3], &[1, 2, 6, 5], &[2, 3, 7, 6], &[4, 5, 6, 7]],
        ),
        (_, false) => (
            &[[0, 1], [1, 2], [3, 2], [0, 3], [4, 5], [5, 6], [7, 6], [4, 7], [0, 4], [1, 5], [2, 6], [3, 7]],
            &[&[0, 3, 7, 4], &[1, 2, 6, 5], &[0, 1, 5, 4], &[3, 2, 6, 7], &[0, 1, 2, 3], &[4, 5, 6, 7]],
        ),
    };
    Convention { edges, faces, nests: is_gmsh || matches!(domain, Domain::Triangle | Domain::Tetrahedron) }
}

type Site = [isize; 3];
type Visit<'a> = &'a mut dyn FnMut(Site);

fn corner(domain: Domain, corner: u8) -> Site {
    domain.corners().get(usize::from(corner)).copied().unwrap_or_default().map(|sign| isize::from(sign > 0))
}

/// The corners and edges of an element whose first corner lies `inset` from the origin along each axis.
fn wireframe(domain: Domain, edges: &[[u8; 2]], order: isize, inset: isize, visit: Visit) {
    let between = |[from, to]: [u8; 2], steps: isize| {
        let (from, to) = (corner(domain, from), corner(domain, to));
        from_fn(|axis| inset + order * from[axis] + steps * (to[axis] - from[axis]))
    };
    (0..if order == 0 { 1 } else { domain.corners().len() as u8 }).for_each(|k| visit(between([k, k], 0)));
    edges.iter().for_each(|&edge| (1..order).for_each(|steps| visit(between(edge, steps))));
}

/// By how much the order falls from an element to the one inside it.
fn shrinkage(domain: Domain) -> usize {
    domain.simplex_axes().max(1) + 1
}

/// The inner sites of a triangle or square, in the first two coordinates.
fn inside_of_face(sides: usize, nests: bool, order: isize, visit: Visit) {
    let (domain, edges) = if sides == 3 { (Domain::Triangle, TRIANGLE_EDGES) } else { (Domain::Square, SQUARE_EDGES) };
    for inset in 1..order {
        let inner = order - inset * shrinkage(domain) as isize;
        if !nests {
            (1..if sides == 3 { order - inset } else { order }).for_each(|i| visit([i, inset, 0]));
        } else if inner >= 0 {
            wireframe(domain, edges, inner, inset, visit);
        }
    }
}

fn surface(domain: Domain, convention: &Convention, order: isize, inset: isize, visit: Visit) {
    wireframe(domain, convention.edges, order, inset, visit);
    for face in convention.faces {
        let [origin, first, last] = [0, 1, face.len() - 1].map(|k| corner(domain, face.read(k)));
        inside_of_face(face.len(), convention.nests, order, &mut |[i, j, _]| {
            visit(from_fn(|a| inset + (order - i - j) * origin[a] + i * first[a] + j * last[a]));
        });
    }
}

impl Lagrange {
    /// Gives `visit` each position of a listing in turn, and the site that it holds.
    #[inline(never)]
    pub fn walk(self, listing: Listing, visit: &mut dyn FnMut(usize, [usize; 3])) {
        if listing == Listing::Lattice {
            return self.lattice().for_each(visit);
        }
        let domain = self.domain;
        let degree = isize::from(self.order);
        let convention = convention(domain, listing == Listing::Gmsh);
        let mut position = 0;
        let visit: Visit = &mut |site| {
            visit(position, site.map(|index| index as usize));
            position += 1;
        };
        surface(domain, &convention, degree, 0, visit);
        if domain == Domain::Wedge && convention.nests {
            let heights = || [1, degree - 1].into_iter().chain(2..degree - 1);
            inside_of_face(3, true, degree, &mut |[i, j, _]| heights().for_each(|k| visit([i, j, k])));
            return;
        }
        for inset in (1..degree).filter(|_| domain.dimension() == 3) {
            let inner = degree - inset * shrinkage(domain) as isize;
            if !convention.nests {
                let sides = if domain == Domain::Wedge { 3 } else { 4 };
                inside_of_face(sides, false, degree, &mut |[i, j, _]| visit([i, j, inset]));
            } else if inner >= 0 {
                surface(domain, &convention, inner, inset, visit);
            }
        }
    }
}
