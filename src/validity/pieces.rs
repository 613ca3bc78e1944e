//! det J of a Lagrange quadrilateral or hexahedron, a piece at a time.
//!
//! The control points magnify roughness in the nodes up to a trillion times: above order 10, nodes rounded to f32
//! are rough enough to matter. The error of det J's coefficients goes with the cube of that, and would swamp them. But
//! halving the element along each axis takes about the square root of the magnification, and that can be done in twice the
//! precision.

use super::bounds::{Bounds, Enclose, Units};
use super::columns::Columns;
use super::determinant::{Determinant, Integral, OnDeterminant};
use super::jacobian::Jacobian;
use super::verdict::{Check, Validity, Verdict};
use crate::element::Geometry;
use crate::element::lagrange::piece::Piece;
use crate::math::vector;
use crate::math::{Arena, Lanes};
use crate::{Error, Options};
use core::ops::ControlFlow::{self, Break, Continue};

const MAX_DEPTH: u32 = 3;
/// What a halving takes from the budget. The default allows twelve, and so under a hundred pieces.
const COST: u32 = 8192;

/// It is given a piece, its det J, and whether that is still swamped.
type Visit<'a> = &'a mut dyn FnMut(Piece, Determinant<f64>, bool, Arena) -> Result<ControlFlow<()>, Error>;

impl Jacobian<'_> {
    /// Whether the error of det J is great, and is so because the control vectors are far longer than the element.
    fn is_swamped(&self, Columns { sizes, errors, .. }: &Columns) -> bool {
        // Along a flat axis the length is all error.
        let size = vector::volume(vector::add(sizes.extents, *errors));
        vector::volume(sizes.lengths) > 1024.0 * size && self.product_error(sizes.lengths, *errors, 0.0) > 1e-6 * size
    }
}

impl Geometry<'_> {
    pub fn comes_in_pieces(&self) -> bool {
        cfg!(feature = "lagrange") && self.kind.order() > 2 && self.domain().simplex_axes() == 0
    }

    /// A shell stays whole, since its det J is along the mean normal of the whole.
    #[inline(never)]
    fn for_each_piece(&self, mut budget: u32, arena: Arena, visit: Visit) -> Result<(), Error> {
        self.with_jacobian::<0, _>(arena, |whole, mut arena| {
            let mut next = Some(Piece::WHOLE);
            while let Some(piece) = next {
                let (jacobian, mut arena) = (Jacobian { piece, ..*whole }, arena.lend());
                let columns = jacobian.scaled_columns(self, &mut arena)?;
                let is_swamped = jacobian.is_swamped(&columns.columns);
                if is_swamped && piece.depth < MAX_DEPTH && budget >= COST && !self.is_shell() {
                    (next, budget) = (Some(piece.first_part()), budget - COST);
                    continue;
                }
                let det = jacobian.multiplied(columns, arena.take(jacobian.det.box_len())?, arena.lend())?;
                next = piece.next(self.kind.dimension());
                if visit(piece, det, is_swamped, arena)?.is_break() {
                    break;
                }
            }
            Ok(())
        })
    }

    pub fn check_in_pieces(&self, options: &Options, arena: Arena) -> Result<Validity<f64, 3>, Error> {
        let (mut positive, mut negative, mut degenerate, mut undecided) = (None, None, None, None);
        self.for_each_piece(options.budget, arena, &mut |piece, det, is_swamped, arena| {
            let found = Check(options).run(det, arena)?;
            let witness = Some(Validity { xi: piece.point(self.kind.dimension(), found.xi), ..found });
            match found.verdict {
                Verdict::Valid => positive = witness,
                Verdict::Tangled => (positive, negative) = (witness, witness),
                Verdict::Mirrored if is_swamped => (negative, undecided) = (witness, witness),
                Verdict::Mirrored => negative = witness,
                Verdict::Degenerate if !is_swamped => degenerate = witness,
                _ => undecided = witness,
            }
            Ok(if positive.and(negative).is_some() { Break(()) } else { Continue(()) })
        })?;
        let verdict = match () {
            _ if positive.and(negative).is_some() => Verdict::Tangled,
            // A degenerate piece may or may not rise above the band.
            _ if undecided.or(negative.and(degenerate)).is_some() => Verdict::Undecided,
            _ if negative.is_some() => Verdict::Mirrored,
            _ if degenerate.is_some() => Verdict::Degenerate,
            _ => Verdict::Valid,
        };
        Ok(Validity { verdict, ..negative.or(undecided).or(degenerate).or(positive).ok_or(Error::Undecided)? })
    }

    pub fn bounds_in_pieces(&self, options: &Options, units: Units, arena: Arena) -> Result<Bounds<f64, 3>, Error> {
        let mut all: Option<Bounds<f64, 3>> = None;
        self.for_each_piece(options.budget, arena, &mut |piece, det, _, arena| {
            let own = Enclose(options, units).run(det, arena)?;
            let own = Bounds { xi: piece.point(self.kind.dimension(), own.xi), ..own };
            all = Some(all.map_or(own, |all| Bounds {
                min_lower: all.min_lower.lesser(own.min_lower),
                min_upper: all.min_upper.lesser(own.min_upper),
                max_lower: all.max_lower.greater(own.max_lower),
                max_upper: all.max_upper.greater(own.max_upper),
                xi: if own.min_upper < all.min_upper { own.xi } else { all.xi },
                converged: all.converged && own.converged,
            }));
            Ok(Continue(()))
        })?;
        all.ok_or(Error::Undecided)
    }

    pub fn volume_in_pieces(&self, options: &Options, arena: Arena) -> Result<f64, Error> {
        let mut sum = 0.0;
        self.for_each_piece(options.budget, arena, &mut |piece, det, is_swamped, arena| {
            let share = (0..self.kind.dimension()).fold(1.0, |share, _| share * piece.width());
            sum += share * Integral.run(det, arena)?;
            if is_swamped { Err(Error::Undecided) } else { Ok(Continue(())) }
        })?;
        Ok(sum)
    }
}
