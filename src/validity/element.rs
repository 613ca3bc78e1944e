//! The calls on one element, and the choice between the two ways to its det J: the unrolled one for a fixed kind that
//! is no shell, and the plain one for any other.

use super::bounds::{Bounds, Enclose, Units};
use super::determinant::{Integral, OnDeterminant};
use super::filters::{one_hex8, unrolled};
use super::step::{Step, require_valid};
use super::verdict::{Check, Validity, Verdict};
use crate::element::workspace::{Need, Workspace};
use crate::element::{AnyElement, Element, Fixed, FixedKind, Geometry, MAX_NODES, with_kind};
use crate::math::vector::{self, Vector};
use crate::math::{Arena, Float, Real};
use crate::{Error, Options};

/// Enough for det J of a shell of a fixed kind, and its search.
const SHELL_DOUBLES: usize = 512;

#[inline(never)]
fn run_for<K: FixedKind, T: Float, W: OnDeterminant<T>>(coordinates: &[T], work: W) -> Result<W::Output, Error> {
    unrolled::run::<K, T, W>(coordinates, work)
}

/// The nodes have the kind's own number of coordinates, or three.
#[inline(always)]
fn run_unrolled<T: Float, W: OnDeterminant<T>>(kind: Fixed, coordinates: &[T], work: W) -> Result<W::Output, Error> {
    with_kind!(kind, K => run_for::<K, T, W>(coordinates, work))
}

#[inline(never)]
fn prove<K: FixedKind, T: Float>(coordinates: &[T], options: &Options<T>) -> Validity<T, 3> {
    unrolled::run::<K, T, _>(coordinates, Check(options)).unwrap_or(Validity::BAD_INPUT)
}

#[inline(always)]
pub fn check_fixed<T: Float>(kind: Fixed, coordinates: &[T], options: &Options<T>) -> Validity<T, 3> {
    with_kind!(kind, K => match one_hex8::filter::<K, T>(coordinates, options) {
        Some(found) => found,
        None => prove::<K, T>(coordinates, options),
    })
}

impl Geometry<'_> {
    fn run_plainly<W: OnDeterminant<f64>>(&self, work: W, arena: Arena) -> Result<W::Output, Error> {
        self.with_jacobian::<SHELL_DOUBLES, _>(arena, |jacobian, mut arena| {
            let det = jacobian.determinant(self, &mut arena)?;
            work.run(det, arena)
        })
    }

    /// Makes det J and works on it.
    #[inline(never)]
    pub fn on_determinant<W: OnDeterminant<f64>>(&self, work: W, arena: Arena) -> Result<W::Output, Error> {
        match self.compiled_kind() {
            Some(kind) => run_unrolled(kind, self.nodes.as_flattened(), work),
            None => self.run_plainly(work, arena),
        }
    }

    #[inline(never)]
    pub fn check(&self, options: &Options, arena: Arena) -> Result<Validity<f64, 3>, Error> {
        if let Some(kind) = self.compiled_kind() {
            return Ok(check_fixed(kind, self.nodes.as_flattened(), options));
        }
        let outcome = if self.comes_in_pieces() {
            self.check_in_pieces(options, arena)
        } else {
            self.run_plainly(Check(options), arena)
        };
        match outcome {
            Err(Error::BadInput) => Ok(Validity::BAD_INPUT),
            outcome => outcome,
        }
    }

    pub fn verdict(&self, options: &Options, arena: Arena) -> Result<Verdict, Error> {
        Ok(self.check(options, arena)?.verdict)
    }

    pub fn bounds(&self, options: &Options, units: Units, arena: Arena) -> Result<Bounds<f64, 3>, Error> {
        if self.comes_in_pieces() {
            return self.bounds_in_pieces(options, units, arena);
        }
        self.on_determinant(Enclose(options, units), arena)
    }

    /// The safe step, looking no further than `horizon`.
    pub fn safe_step(
        &self,
        motion: &[Vector<f64>],
        horizon: f64,
        options: &Options,
        mut arena: Arena,
    ) -> Result<Step<f64>, Error> {
        require_valid(self.verdict(options, arena.lend())?)?;
        self.advance(motion, horizon, options, arena)
    }
}

impl<T: Real, const N: usize, const D: usize> Element<T, N, D> {
    /// Proves whether det J > 0 on the whole element.
    pub fn check(&self, options: &Options<T>) -> Validity<T, D> {
        check_fixed(Self::FIXED, self.nodes.as_flattened(), options).leading()
    }

    /// Encloses the least and greatest det J to the options' tolerance, or returns [`Error::BadInput`].
    pub fn det_bounds(&self, options: &Options<T>) -> Result<Bounds<T, D>, Error> {
        run_unrolled(Self::FIXED, self.nodes.as_flattened(), Enclose(options, Units::OfTheNodes)).map(Bounds::leading)
    }

    /// The integral of det J: the signed area or volume, with no quadrature error.
    pub fn volume(&self) -> Result<T, Error> {
        run_unrolled(Self::FIXED, self.nodes.as_flattened(), Integral)
    }

    /// How much of `motion` the nodes can take with the element proved valid all the way.
    ///
    /// If it is not proved valid at the start, returns [`Error::NotValid`] or [`Error::Undecided`].
    pub fn safe_step(&self, motion: &[[T; D]; N], options: &Options<T>) -> Result<Step<T>, Error> {
        require_valid(self.check(options).verdict)?;
        let [nodes, motion] = [&self.nodes, motion].map(|field| field.map(|node| vector::padded(&node).map(T::widen)));
        let Step { fraction, converged } =
            Geometry::of_fixed(Self::FIXED, &nodes, D).advance(&motion, 1.0, &options.widened(), Arena::none())?;
        let rounded = T::narrow(fraction);
        Ok(Step {
            fraction: if rounded.widen() > fraction { rounded * (T::ONE - T::UNIT) } else { rounded },
            converged,
        })
    }
}

impl AnyElement<'_> {
    /// Proves whether det J > 0 on the whole element.
    #[inline(always)]
    pub fn check(&self, options: &Options, workspace: &mut [u8]) -> Result<Validity<f64, 3>, Error> {
        match self.kind.fixed() {
            Ok(kind) => Ok(check_fixed(kind, self.coordinates, options)),
            Err(_) => self.with_geometry_in(workspace, |element, arena| element.check(options, arena)),
        }
    }

    /// Encloses the least and greatest det J to the options' tolerance.
    #[inline(always)]
    pub fn det_bounds(&self, options: &Options, workspace: &mut [u8]) -> Result<Bounds<f64, 3>, Error> {
        match self.kind.fixed() {
            Ok(kind) => run_unrolled(kind, self.coordinates, Enclose(options, Units::OfTheNodes)),
            Err(_) => {
                self.with_geometry_in(workspace, |element, arena| element.bounds(options, Units::OfTheNodes, arena))
            }
        }
    }

    /// Like [`Element::safe_step`]. The motion is laid out like the nodes.
    pub fn safe_step(&self, motion: &[f64], options: &Options, workspace: &mut [u8]) -> Result<Step<f64>, Error> {
        let motion = AnyElement::new(self.kind, motion)?;
        let mut workspace = Workspace::new(workspace);
        let (description, mut arena) = self.describe(&mut workspace, Need::ControlPoints)?;
        let [own_nodes, own_motion] = &mut [[vector::zero(); MAX_NODES]; 2];
        let nodes = self.gather(&description, own_nodes, &mut arena)?;
        let motion = motion.gather(&description, own_motion, &mut arena)?;
        description.geometry(nodes, self.space).safe_step(motion, 1.0, options, arena)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Kind;

    #[test]
    fn the_plain_way_and_the_unrolled_one_agree() {
        let options = Options::default().with_tolerance(1e-9).unwrap();
        let mut scratch = vec![0.0; 4096];
        for (&kind, shake) in Kind::ALL.iter().flat_map(|kind| [0.03, 0.2, 0.6].map(|shake| (kind, shake))) {
            let mut coordinates = vec![0.0; kind.node_count() * kind.dimension()];
            kind.reference_nodes(&mut coordinates).unwrap();
            coordinates.iter_mut().zip(1..).for_each(|(x, k)| *x += shake * f64::from(k * k).sin());
            let nodes: Vec<Vector<f64>> = coordinates.chunks(kind.dimension()).map(vector::padded).collect();
            let element = Geometry::of_fixed(kind.fixed().unwrap(), &nodes, kind.dimension());

            let plain = element.run_plainly(Check(&options), Arena(&mut scratch)).unwrap();
            assert_eq!(Ok(plain.verdict), element.verdict(&options, Arena::none()), "{kind:?} {shake}");
            let plain = element.run_plainly(Enclose(&options, Units::OfTheNodes), Arena(&mut scratch)).unwrap();
            let unrolled = element.bounds(&options, Units::OfTheNodes, Arena::none()).unwrap();
            let gap = (plain.min_lower - unrolled.min_lower).abs().max((plain.max_upper - unrolled.max_upper).abs());
            assert!(gap < 2e-9 * plain.max_upper.max(-plain.min_lower), "{kind:?} {shake} {plain:?} {unrolled:?}");
        }
    }
}
