//! What a degenerate element really is: which nodes coincide, and what shape is left.

use crate::element::collapse::linear_shape;
use crate::element::{Element, Kind, MAX_NODES};
use crate::math::scaling::Scale;
use crate::math::vector::{self, Vector};
use crate::math::{Float, Real, Row};
use crate::{Error, Options};

/// Which nodes of an element coincide, and the shape that its distinct corners make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Diagnosis {
    node_count: usize,
    same_as: [u8; MAX_NODES],
    shape: Option<Kind>,
    corners: [u8; 8],
}

impl Diagnosis {
    /// For each node, the first node at the same place, which is itself if there is no earlier one.
    pub fn same_as(&self) -> &[u8] {
        self.same_as.get(..self.node_count).unwrap_or(&[])
    }

    /// How many nodes repeat an earlier one.
    pub fn repeated_nodes(&self) -> usize {
        self.same_as().iter().enumerate().filter(|&(node, &first)| node != first.into()).count()
    }

    /// The linear kind that the distinct corners make, and its nodes among the element's, in the element's
    /// orientation. `None` if they make no kind that this build has.
    pub fn shape(&self) -> Option<(Kind, &[u8])> {
        self.shape.and_then(|kind| Some((kind, self.corners.get(..kind.node_count())?)))
    }
}

pub fn diagnose<T: Float>(kind: Kind, coordinates: &[T], options: &Options<T>) -> Result<Diagnosis, Error> {
    kind.fixed()?;
    let scale = Scale::of(coordinates, 0)?;
    let dimension = kind.dimension();
    let node = |index: usize| -> Vector<T> {
        vector::padded(coordinates.get(index * dimension..(index + 1) * dimension).unwrap_or(&[]))
            .map(|x| scale.apply(x))
    };
    let apart = |a: usize, b: usize| vector::norm_max(vector::sub(node(a), node(b)));
    let node_count = kind.node_count();
    let reach = options.zero_band * (0..node_count).map(|index| apart(index, 0)).fold(T::ZERO, T::greater);
    let mut same_as = [0; MAX_NODES];
    for index in 0..node_count {
        let earlier = (0..index).find(|&other| apart(index, other) <= reach);
        *same_as.at_mut(index) = earlier.map_or(index as u8, |other| same_as.at(other));
    }
    let found = linear_shape(kind.domain(), &same_as);
    Ok(Diagnosis { node_count, same_as, shape: found.map(|f| f.0), corners: found.map_or([0; 8], |f| f.1) })
}

impl<T: Real, const N: usize, const D: usize> Element<T, N, D> {
    /// Finds the nodes that coincide, to within the options' zero band of the element's size.
    pub fn diagnose(&self, options: &Options<T>) -> Result<Diagnosis, Error> {
        diagnose(Self::KIND, self.nodes.as_flattened(), options)
    }
}
