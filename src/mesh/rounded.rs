//! Loading one hex8 into each lane of f32.
//!
//! Swept and block-structured meshes list their elements in strips, each sharing a face with the one before. Half the
//! nodes of such a batch are then found in the next lane, and need no loading.

use crate::element::spec::count;
use crate::element::{Blueprint, Points};
use crate::math::triples::{Covered, Triples};
use crate::math::{Row, Singles, unroll, vector};

/// The way in which a strip runs through its elements.
#[derive(Clone, Copy)]
pub struct Strip {
    /// The positions of the nodes when the element is turned so that ξ points along the strip. That keeps its verdict.
    /// They are octal digits, the first lowest, since an array would be read through the busy SIMD units.
    turned: u32,
    /// For each position, the one in the element before that has the same node, or -1.
    repeats: [i32; 8],
}

/// The nodes at the two ends of each edge along ξ.
const EDGES: [[usize; 2]; 4] = [[0, 1], [3, 2], [4, 5], [7, 6]];

const STRIPS: &[Strip; 6] = &[
    Strip::new([0, 1, 2, 3, 4, 5, 6, 7]),
    Strip::new([0, 3, 7, 4, 1, 2, 6, 5]),
    Strip::new([0, 4, 5, 1, 3, 7, 6, 2]),
    Strip::new([2, 3, 0, 1, 6, 7, 4, 5]),
    Strip::new([7, 4, 0, 3, 6, 5, 1, 2]),
    Strip::new([5, 1, 0, 4, 6, 2, 3, 7]),
];

impl Strip {
    const fn new(turned: [u8; 8]) -> Self {
        let mut repeats = [-1; 8];
        count!(k in 0, 4 => repeats[turned[EDGES[k][0]] as usize] = turned[EDGES[k][1]] as i32);
        let mut digits = 0;
        count!(k in 0, 8 => digits |= (turned[k] as u32) << (3 * k));
        Self { turned: digits, repeats }
    }

    /// A guess from the first three rows, of which two may lie in different strips.
    #[inline(always)]
    pub fn of(numbers: &[i32]) -> Option<&'static Self> {
        let rows = numbers.as_chunks::<8>().0;
        let joins = |strip: &Self, before: &[i32; 8], row: &[i32; 8]| {
            EDGES.iter().all(|&[low, high]| row.at(strip.position(low)) == before.at(strip.position(high)))
        };
        rows.iter().zip(rows.get(1..3)?).find_map(|(before, row)| STRIPS.iter().find(|strip| joins(strip, before, row)))
    }

    #[inline(always)]
    fn position(&self, node: usize) -> usize {
        self.turned as usize >> (3 * node) & 7
    }
}

/// The node numbers of a batch, eight for each lane.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    numbers: &'a [i32],
    guess: &'a Strip,
    /// Whether the whole batch lies in such a strip.
    joined: bool,
}

impl<'a> Rows<'a> {
    #[inline(always)]
    pub fn new<V: Singles>(numbers: &'a [i32], guess: Option<&'a Strip>) -> Self {
        match guess {
            Some(guess) => Self { numbers, guess, joined: V::rows_repeat(numbers, &guess.repeats) },
            None => Self { numbers, guess: &STRIPS[0], joined: false },
        }
    }

    #[inline(always)]
    fn cover<V: Singles>(self, field: Triples<'a>) -> Option<Covered<'a>> {
        // Opposite corners, so one lies on each of the two layers of nodes that a sweep reads.
        field.prefetch_after(*self.numbers.first()?, V::WIDTH);
        field.prefetch_after(*self.numbers.get(6)?, V::WIDTH);
        field.cover::<V>(self.numbers)
    }

    /// `point` gives the vector at a position in the rows.
    #[inline(always)]
    fn gather<K: Blueprint, V: Singles>(self, point: impl Fn(usize) -> [f64; 4]) -> Points<K, V> {
        let mut vectors = Points::<K, V>::filled(vector::zero());
        if self.joined {
            unroll!(k < 4 => {
                let [low, high] = EDGES.at(k);
                let position = self.guess.position(high);
                *vectors.at_mut(high) = V::rounded(#[inline(always)] |lane| point(8 * lane + position));
                *vectors.at_mut(low) = V::preceded(vectors.at(high), point(self.guess.position(low)));
            });
        } else {
            unroll!(k < 8 => { *vectors.at_mut(k) = V::rounded(#[inline(always)] |lane| point(8 * lane + k)); });
        }
        vectors
    }

    /// A field at the nodes, unless it does not cover them. The elements may come turned.
    #[inline(always)]
    pub fn load<K: Blueprint, V: Singles>(self, field: Triples) -> Option<Points<K, V>> {
        let points = self.cover::<V>(field)?;
        Some(self.gather::<K, V>(
            #[inline(always)]
            |position| points.point(position),
        ))
    }

    /// The same for field + factor * shifts, first rounded as `Mesh::points` rounds it.
    #[inline(always)]
    pub fn load_displaced<K: Blueprint, V: Singles>(
        self,
        field: Triples,
        shifts: Triples,
        factor: f64,
    ) -> Option<Points<K, V>> {
        let (points, shifts) = (self.cover::<V>(field)?, self.cover::<V>(shifts)?);
        Some(self.gather::<K, V>(
            #[inline(always)]
            |position| {
                let ([x, y, z, w], [dx, dy, dz, dw]) = (points.point(position), shifts.point(position));
                [x + dx * factor, y + dy * factor, z + dz * factor, w + dw * factor]
            },
        ))
    }
}
