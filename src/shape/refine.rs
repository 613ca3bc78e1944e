//! Splitting a tetrahedron into eight (Tsukerman and Plaks 1998).

use super::measure::Measure;
use super::tetrahedron::EDGES;
use crate::math::scaling;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Lanes, Row};
use crate::{Error, Options, Tet4};
use heapless::Vec;

/// The deepest level of [`Tet4::refinement_levels`], which has over a billion tetrahedra.
pub const MAX_REFINEMENT_LEVEL: usize = 10;

/// Which diagonal splits the octahedron that is left when the four corners are cut off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Scheme {
    /// The one from the middle of edge 0-2 to the middle of edge 1-3.
    LabelledEdge,
    /// The shortest. Lengths within a millionth, or within the rounding of the nodes, are a tie, which goes to 02-13,
    /// then 03-12, then 01-23.
    ShortEdge,
}

/// A measure over all the tetrahedra of one level.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Level {
    /// The least.
    pub least: f64,
    /// The mean.
    pub mean: f64,
    /// The greatest.
    pub greatest: f64,
}

/// The children about the diagonal 02-13. A node is the midpoint of the two vertices that its digits name.
#[rustfmt::skip]
const CHILDREN: [[u8; 4]; 8] = [
    [0x00, 0x01, 0x02, 0x03], [0x01, 0x11, 0x12, 0x13], [0x02, 0x12, 0x22, 0x23], [0x03, 0x13, 0x23, 0x33],
    [0x01, 0x02, 0x03, 0x13], [0x12, 0x02, 0x01, 0x13], [0x02, 0x03, 0x13, 0x23], [0x13, 0x12, 0x02, 0x23],
];

/// Even permutations that make each diagonal the labelled one.
const RELABELLINGS: [[usize; 4]; 3] = [[0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]];

/// The children's nodes, where 0 to 3 are the vertices and 4 to 9 the midpoints of `EDGES`.
const PATTERNS: [[[u8; 4]; 8]; 3] = {
    use crate::math::count;
    let mut patterns = [[[0; 4]; 8]; 3];
    count!(diagonal in 0, 3 => count!(child in 0, 8 => count!(k in 0, 4 => {
        let digits = CHILDREN[child][k] as usize;
        let a = RELABELLINGS[diagonal][digits >> 4];
        let b = RELABELLINGS[diagonal][digits & 3];
        patterns[diagonal][child][k] = a as u8;
        count!(edge in 0, 6 => if 1 << a | 1 << b == 1 << EDGES[edge][0] | 1 << EDGES[edge][1] {
            patterns[diagonal][child][k] = 4 + edge as u8;
        });
    })));
    patterns
};

/// How to split this tetrahedron: the nodes of each child, numbered as in `PATTERNS`.
pub fn pattern(nodes: &[Vector<f64>; 4], scheme: Scheme) -> Result<&'static [[u8; 4]; 8], Error> {
    let mut nodes = *nodes;
    scaling::normalise(nodes.as_flattened_mut(), 0)?;
    if scheme == Scheme::LabelledEdge {
        return Ok(&PATTERNS[0]);
    }
    let lengths = RELABELLINGS.map(|order| {
        let [a, b, c, d] = order.map(|vertex| nodes.at(vertex));
        vector::norm(vector::add(vector::sub(a, b), vector::sub(c, d)))
    });
    let longest_tie = lengths[0].lesser(lengths[1]).lesser(lengths[2]) * (1.0 + 1e-6) + 64.0 * f64::UNIT;
    Ok(PATTERNS.iter().zip(lengths).find(|&(_, length)| length <= longest_tie).map_or(&PATTERNS[0], |found| found.0))
}

/// The same whichever end comes first, and free of overflow.
pub fn midpoint(a: Vector<f64>, b: Vector<f64>) -> Vector<f64> {
    vector::add(vector::scale(a, 0.5), vector::scale(b, 0.5))
}

impl Tet4 {
    /// The eight children, each with the parent's orientation.
    pub fn refine(&self, scheme: Scheme) -> Result<[Self; 8], Error> {
        let pattern = pattern(&self.nodes, scheme)?;
        let middles = EDGES.map(|[a, b]| midpoint(self.nodes.at(a), self.nodes.at(b)));
        let node = |k: u8| if k < 4 { self.nodes.at(k.into()) } else { middles.at(usize::from(k) - 4) };
        Ok(pattern.map(|child| Self::new(child.map(node))))
    }

    /// Fills `levels[k]` with the statistics of a measure after k refinements, without storing any level.
    ///
    /// Returns [`Error::BadArgument`] unless there are 1 to [`MAX_REFINEMENT_LEVEL`] + 1 levels.
    pub fn refinement_levels(&self, scheme: Scheme, measure: Measure, levels: &mut [Level]) -> Result<(), Error> {
        if levels.is_empty() || levels.len() > MAX_REFINEMENT_LEVEL + 1 {
            return Err(Error::BadArgument);
        }
        if !self.nodes.as_flattened().iter().all(|x| x.finite()) {
            return Err(Error::BadInput);
        }
        levels.fill(Level { least: f64::MAX, mean: 0.0, greatest: f64::MIN });
        // Near the origin, the midpoints of a distant tetrahedron keep their digits.
        let root = Self::new(self.nodes.map(|node| vector::sub(node, self.nodes[0])));
        let mut pending = Vec::<(Self, usize), { 7 * MAX_REFINEMENT_LEVEL + 1 }>::new();
        pending.push((root, 0)).map_err(|_| Error::Overflow)?;
        while let Some((tetrahedron, depth)) = pending.pop() {
            let value = tetrahedron.measure(measure, &Options::default())?;
            if let Some(level) = levels.get_mut(depth) {
                let mean = level.mean + value * f64::pow2(-3 * depth as i32);
                *level = Level { least: level.least.lesser(value), mean, greatest: level.greatest.greater(value) };
            }
            if depth + 1 < levels.len() {
                for child in tetrahedron.refine(scheme)? {
                    pending.push((child, depth + 1)).map_err(|_| Error::Overflow)?;
                }
            }
        }
        Ok(())
    }
}
