//! Finding points in a mesh, with a tree of boxes in the caller's workspace.
//!
//! Elements are ordered by repeated median splits, so the tree stays balanced however the mesh is graded. Each eight
//! in a row share a leaf, each eight nodes a parent, and no links are stored.

pub(crate) mod batch;
pub(crate) mod boxes;
mod build;
mod candidates;
mod closest;
mod filters;
mod found;
mod group;
mod holders;
mod meeting;
mod motion;
mod nearest;
mod order;
mod parts;
pub(crate) mod query;
mod record;
mod tree;
pub(crate) mod workspace;

pub use found::Found;

use crate::inverse::filters::bend::PackedBend;
use crate::mesh::view::Mesh;
use motion::Fingerprint;
use tree::Tree;

/// A spatial index of a mesh. It only reads its workspace, so many threads can share it.
///
/// ```
/// use isopar::{Found, Kind, Locator, Mesh, Options};
///
/// let mesh = Mesh::uniform(Kind::Tri3, &[0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0], &[0, 1, 2, 0, 2, 3])?;
/// let mut workspace = vec![0; Locator::size(&mesh)?];
/// let locator = Locator::build(&mesh, &mut workspace)?;
/// assert!(matches!(locator.locate([0.2, 0.7, 0.0], &Options::default()), Found::In { element: 1, .. }));
/// # Ok::<(), isopar::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Locator<'a> {
    mesh: Mesh<'a>,
    tree: Tree<'a>,
    fingerprints: &'a [Fingerprint],
    /// Empty unless some element is above order 2.
    bends: &'a [PackedBend],
}
