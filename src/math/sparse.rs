//! Small sparse matrices that are known at compile time.

use super::vector::Vector;
use super::{Lanes, List, Row, Slice, count, unroll};

/// One term of a weighted sum. Every weight is a small dyadic number, so it is exact in f32.
#[derive(Clone, Copy, Default)]
pub struct Term {
    pub weight: f32,
    pub source: u8,
    /// Whether it is the last of its sum.
    pub closes: bool,
}

/// A matrix that is built at compile time, row after row.
pub struct SparseMatrix {
    pub terms: List<Term, 240>,
    /// The rounding of a row errs by at most (terms + 1) u Σ|weight| times the greatest source, one rounding of the
    /// sources included. This is the total of that factor over the rows.
    pub total_gain: f32,
}

impl SparseMatrix {
    pub const EMPTY: Self = Self { terms: List::new(Term { weight: 0.0, source: 0, closes: false }), total_gain: 0.0 };

    pub const fn push_row(&mut self, weights: &[f64]) {
        let start = self.terms.len;
        let mut size = 0.0;
        count!(source in 0, weights.len() => if weights[source] != 0.0 {
            assert!(weights[source] as f32 as f64 == weights[source]);
            self.terms.push(Term { weight: weights[source] as f32, source: source as u8, closes: false });
            size += weights[source].abs() as f32;
        });
        assert!(self.terms.len > start);
        self.terms.items[self.terms.len - 1].closes = true;
        self.total_gain += (self.terms.len - start + 1) as f32 * size;
    }
}

/// The product of a matrix and some vectors, as far as its terms have been added.
pub struct PartialProduct<V> {
    row: usize,
    sum: Vector<V>,
}

impl<V: Lanes> PartialProduct<V> {
    #[inline(always)]
    pub fn at_row(row: usize) -> Self {
        // Adding to -0 is the identity, so the first addition folds away.
        Self { row, sum: [V::constant(-0.0); 3] }
    }

    /// Adds a term to the first `space` components, and writes the row that it closes.
    #[inline(always)]
    pub fn add(&mut self, term: Term, space: usize, sources: &impl Row<Vector<V>>, rows: &mut [Vector<V>]) {
        let source = sources.at(term.source.into());
        for (sum, component) in self.sum.iter_mut().zip(source).take(space) {
            *sum = component.times_plus(V::constant(term.weight), *sum);
        }
        if term.closes {
            rows.write(self.row, self.sum);
            *self = Self::at_row(self.row + 1);
        }
    }
}

/// The compiler folds a matrix up to this size into the code, and loops over a larger one.
const MOST_FOLDED_TERMS: usize = 95;

/// A sparse matrix as a type, so that its terms are constants.
pub trait ConstMatrix {
    const TERMS: &'static [Term];

    /// The terms, for a loop at run time. Out of line, since each unit of code that named the constant would hold a copy.
    #[inline(never)]
    fn stored_terms() -> &'static [Term] {
        Self::TERMS
    }

    /// Applies the matrix to the first `space` components of the sources.
    #[inline(always)]
    fn apply<V: Lanes>(space: usize, sources: &impl Row<Vector<V>>, rows: &mut impl Row<Vector<V>>) {
        let terms = if const { Self::TERMS.len() > MOST_FOLDED_TERMS } { Self::stored_terms() } else { Self::TERMS };
        let terms = terms.part(0, Self::TERMS.len());
        let mut product = PartialProduct::at_row(0);
        unroll!(index < Self::TERMS.len() => { product.add(terms.read(index), space, sources, rows.as_mut()); });
    }
}
