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
        // Adding to -0 is the identity, so the first addition folds away.
        let mut sum = [V::constant(-0.0); 3];
        let mut row = 0;
        let terms = if const { Self::TERMS.len() > MOST_FOLDED_TERMS } { Self::stored_terms() } else { Self::TERMS };
        let Some(terms) = terms.get(..Self::TERMS.len()) else { return };
        unroll!(index < Self::TERMS.len() => {
            let term = terms.read(index);
            let source = sources.at(term.source.into());
            for c in 0..space.min(3) {
                sum[c] = source[c].times_plus(V::constant(term.weight), sum[c]);
            }
            if term.closes {
                *rows.at_mut(row) = core::mem::replace(&mut sum, [V::constant(-0.0); 3]);
                row += 1;
            }
        });
        let _ = row;
    }
}
