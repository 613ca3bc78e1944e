//! The calls on one element: each picks the implementation for the kind, and tries the filter first.

use super::bounds::{Bounds, bounds};
use super::filters::one_hex8;
use super::general::{General, Jacobian, PLANE_ARENA, with_stack_arena};
use super::step::{FIXED_ARENA, Step, require_valid};
use super::verdict::{Validity, Verdict, prove};
use crate::element::lagrange::Lagrange;
use crate::element::lagrange::workspace::Workspace;
use crate::element::{AnyElement, Class, Element, Fixed, FixedKind, MAX_NODES, Points, load, with_kind, with_nodes};
use crate::math::vector::Vector;
use crate::math::{Arena, Float, Real, Slice};
use crate::{Error, Options};

/// The verdict on nodes that have the kind's own number of coordinates.
#[inline(always)]
pub fn check<K: FixedKind, T: Float>(coordinates: &[T], options: &Options<T>) -> Validity<T, 3> {
    match one_hex8::filter::<K, T>(coordinates, options) {
        Some(found) => found,
        None => with_nodes::<K, T, _>(coordinates, |nodes| prove::<K, T>(nodes, options)),
    }
}

/// The verdict on the nodes of a fixed kind, which have three coordinates each.
#[inline(never)]
pub fn fixed_verdict(kind: Fixed, nodes: &[Vector<f64>], is_shell: bool, options: &Options) -> Result<Verdict, Error> {
    let validity = if is_shell {
        let shell = General { jacobian: Jacobian::of_fixed(kind), nodes, is_shell };
        with_stack_arena::<PLANE_ARENA, _>(|arena| shell.prove(options, arena))?
    } else {
        with_kind!(kind, K => if const { K::DIMENSION == 3 } {
            check::<K, f64>(nodes.as_flattened(), options)
        } else {
            prove::<K, f64>(&load::<K, f64>(nodes.as_flattened(), 3), options)
        })
    };
    Ok(validity.verdict)
}

/// The safe step of a fixed kind that is valid at the start.
fn advance<K: FixedKind>(
    nodes: &Points<K, f64>,
    motion: &[Vector<f64>],
    options: &Options,
) -> Result<Step<f64>, Error> {
    let element = General { jacobian: Jacobian::of_fixed(K::FIXED), nodes: nodes.as_ref(), is_shell: false };
    element.advance_on_stack(motion, 1.0, options)
}

impl General<'_> {
    /// [`advance`](Self::advance) for a fixed kind.
    pub fn advance_on_stack(
        &self,
        motion: &[Vector<f64>],
        horizon: f64,
        options: &Options,
    ) -> Result<Step<f64>, Error> {
        with_stack_arena::<FIXED_ARENA, _>(|arena| self.advance(motion, horizon, options, arena))
    }
}

impl<T: Real, const N: usize, const D: usize> Element<T, N, D> {
    /// Proves whether det J > 0 on the whole element.
    pub fn check(&self, options: &Options<T>) -> Validity<T, D> {
        with_kind!(Self::FIXED, K => check::<K, T>(self.nodes.as_flattened(), options)).leading()
    }

    /// Encloses the least and greatest det J to the options' tolerance, or returns [`Error::BadInput`].
    pub fn det_bounds(&self, options: &Options<T>) -> Result<Bounds<T, D>, Error> {
        Ok(with_kind!(Self::FIXED, K => bounds::<K, T>(&self.points::<K>(), options, false))?.leading())
    }

    /// How much of `motion` the nodes can take with the element proved valid all the way.
    ///
    /// If it is not proved valid at the start, returns [`Error::NotValid`] or [`Error::Undecided`].
    pub fn safe_step(&self, motion: &[[T; D]; N], options: &Options<T>) -> Result<Step<T>, Error> {
        require_valid(self.check(options).verdict)?;
        let [nodes, motion] = [&self.nodes, motion].map(|field| field.map(|node| node.map(T::widen)));
        let Step { fraction, converged } = with_kind!(Self::FIXED, K => {
            let [nodes, motion] = [nodes, motion].map(|field| load::<K, f64>(field.as_flattened(), D));
            advance::<K>(&nodes, &motion, &options.widened())
        })?;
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
        with_kind!(self.kind, K => Ok(check::<K, f64>(self.coordinates, options)),
            lagrange => self.with_general(lagrange, workspace, &|element, arena| element.prove(options, arena)))
    }

    /// Encloses the least and greatest det J to the options' tolerance.
    #[inline(always)]
    pub fn det_bounds(&self, options: &Options, workspace: &mut [u8]) -> Result<Bounds<f64, 3>, Error> {
        with_kind!(self.kind, K => with_nodes::<K, f64, _>(self.coordinates, |nodes| bounds::<K, f64>(nodes, options, false)),
            lagrange => self.with_general(lagrange, workspace, &|element, arena| element.bounds(options, false, arena)))
    }

    /// Like [`Element::safe_step`]. The motion is laid out like the nodes.
    pub fn safe_step(&self, motion: &[f64], options: &Options, workspace: &mut [u8]) -> Result<Step<f64>, Error> {
        let motion = AnyElement::new(self.kind, motion)?;
        match self.kind.class() {
            Class::Fixed(kind) => {
                let [nodes, motion]: [[_; MAX_NODES]; 2] = [self, &motion]
                    .map(|field| core::array::from_fn(|k| field.node(k.min(self.kind.node_count() - 1))));
                let (nodes, motion) = (nodes.part(0, self.kind.node_count()), motion.part(0, self.kind.node_count()));
                require_valid(fixed_verdict(kind, nodes, false, options)?)?;
                General { jacobian: Jacobian::of_fixed(kind), nodes, is_shell: false }
                    .advance_on_stack(motion, 1.0, options)
            }
            Class::Lagrange(lagrange) => {
                let mut workspace = Workspace::new(workspace);
                let mut curved = self.curved(lagrange, &mut workspace, true)?;
                let moves = curved.arena.take(curved.nodes.len())?;
                moves
                    .iter_mut()
                    .zip(curved.tables.positions)
                    .for_each(|(slot, &position)| *slot = motion.node(position.into()));
                curved.with_general(false, |element, arena| element.safe_step(moves, 1.0, options, arena))
            }
        }
    }

    #[inline(never)]
    pub(crate) fn with_general<R>(
        &self,
        lagrange: Lagrange,
        workspace: &mut [u8],
        work: &dyn Fn(General, Arena) -> Result<R, Error>,
    ) -> Result<R, Error> {
        self.curved(lagrange, &mut Workspace::new(workspace), true)?.with_general(false, work)
    }
}
