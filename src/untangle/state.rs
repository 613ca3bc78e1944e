//! What the untangler keeps for each node and each element while it works.

use super::reader::MovedReader;
use crate::math::Arena;

/// Whether a node may move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(u8)]
#[non_exhaustive]
pub enum Freedom {
    /// Never.
    Fixed = 0,
    /// Wherever that helps.
    Free = 1,
    /// Only where nothing else helps, and as little as it can.
    Reluctant = 2,
}

/// What became of an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(u8)]
#[non_exhaustive]
pub enum Outcome {
    /// It is proved valid, as it was or as it is moved.
    Valid = 1,
    /// It has bad input, and was left alone.
    BadInput = 6,
    /// The mesh skips it.
    Skipped = 7,
    /// It is not valid, and no repair was found.
    Unmended = 12,
    /// Its fixed nodes alone prove that det J is at most the zero band somewhere.
    Impossible = 13,
    /// It is part of a region that is numbered backwards, and was left alone.
    Backwards = 14,
}

/// A node's flags hold its [`Freedom`] in their lowest two bits. This one says that it moves in the present attempt.
pub const LOOSE: u8 = 4;
/// The node belongs to a plane element, and keeps its z.
pub const PLANAR: u8 = 8;
/// The node belongs to an element that is left alone.
pub const PINNED: u8 = 16;
pub const NO_SLOT: u32 = u32::MAX;

/// In place of an [`Outcome`]: the element is to be mended.
pub const TARGET: u8 = 32;
/// In place of an [`Outcome`]: the element cannot be mended until the reluctant nodes may move.
pub const WAITING: u8 = 33;

pub fn freedom_of(flags: u8) -> u8 {
    flags & 3
}

pub fn is_target(outcome: u8) -> bool {
    outcome == TARGET
}

pub struct Untangler<'a> {
    pub reader: MovedReader<'a>,
    /// For each element, its verdict at first and its outcome in the end.
    pub outcomes: &'a mut [u8],
    pub motion: &'a mut [f64],
    pub flags: &'a mut [u8],
    /// For each node, its index in the patch being mended. While patches are found, its parent in their disjoint sets.
    pub slots: &'a mut [u32],
    pub arena: Arena<'a>,
    /// The greatest freedom that lets a node move at present.
    pub most_freedom: u8,
    pub has_mirrored: bool,
}
