//! What is found of the way in which elements are joined.

use crate::math::Row;

/// A way in which elements can be wrongly joined. A face in the plane is an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Finding {
    /// Two elements on the same nodes.
    Duplicate = 15,
    /// Two valid elements on the same side of the face that they share.
    Fold,
    /// A face of three elements or more.
    CrowdedFace,
    /// A point that is proved to lie well inside two valid elements.
    Overlap,
    /// Two faces that coincide, on different nodes. It may be meant, as in contact and cracks.
    Unmerged,
    /// A node inside another element's free face or edge, in one body. It may be meant, as in an adaptive mesh.
    Hanging,
}

/// One finding, and its witness. Nodes are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Join {
    /// What is wrong.
    pub finding: Finding,
    /// Two elements, the lower first; but for a hanging node, the one that it lies on and then one that has it.
    pub elements: [usize; 2],
    /// The third element of a crowded face.
    pub third: Option<usize>,
    /// The corners of the first element's face, unless it is a duplicate or an overlap.
    pub face: [Option<usize>; 4],
    /// The hanging node.
    pub node: Option<usize>,
    /// That node, the point in both elements, or else the middle of the face or of the duplicate.
    pub point: [f64; 3],
}

/// The findings of a mesh, counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct JoinCounts {
    pub(crate) counts: [u64; 6],
    pub(crate) unsearched: u64,
}

impl JoinCounts {
    /// How often something was found: in pairs of elements or of faces, and for crowded faces and hanging nodes, in faces.
    pub fn count(&self, finding: Finding) -> u64 {
        self.counts.at(finding as usize - Finding::Duplicate as usize)
    }

    /// How many elements lie in the boxes of so many others that no search was made round them. Two such elements are not
    /// held against each other for overlaps, unmerged faces or hanging nodes.
    pub fn unsearched(&self) -> u64 {
        self.unsearched
    }

    pub(super) fn add(&mut self, finding: Finding) {
        *self.counts.at_mut(finding as usize - Finding::Duplicate as usize) += 1;
    }
}

/// What lies across a side of an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Across {
    /// There is no such side, or it has collapsed, or the element is skipped or has a bad node number.
    NoFace,
    /// No other element has the face.
    Free,
    /// Another element has it.
    #[non_exhaustive]
    Neighbour {
        /// The lowest-numbered such element.
        element: usize,
        /// Whether the two go round the face in opposite ways, as neighbours of one handedness do.
        agrees: bool,
    },
}
