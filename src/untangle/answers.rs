//! What a caller says of each node, and hears of each element and of the whole.

/// Whether a node may move. Free nodes are tried first, then sliding ones too, and last reluctant ones.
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
    /// Along the boundary and the faces between regions, as they were: along a sharp edge, and not at all at a corner.
    /// On no such surface it is free.
    Sliding = 3,
}

/// What became of an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(u8)]
#[non_exhaustive]
pub enum Outcome {
    /// It is proved valid, as it was or as it is moved.
    Valid = 1,
    /// It is degenerate by design, as a quarter-point element or a collapsed brick is, and was left alone.
    Degenerate = 2,
    /// It has bad input, and was left alone.
    BadInput = 6,
    /// The mesh skips it.
    Skipped = 7,
    /// It is not valid, and no repair was found.
    Unmended = 12,
    /// It is proved that no motion of the nodes that are not fixed makes it valid.
    Impossible = 13,
    /// It is part of a region that is numbered backwards, and was left alone.
    Backwards = 14,
}

impl Outcome {
    /// Any number that is no outcome's stands for an element that is still bad.
    pub(super) fn of(number: u8) -> Self {
        let all = [Self::Valid, Self::Degenerate, Self::BadInput, Self::Skipped, Self::Impossible, Self::Backwards];
        all.into_iter().find(|&outcome| outcome as u8 == number).unwrap_or(Self::Unmended)
    }
}

/// What untangling did. An element is bad if it is neither valid nor skipped.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Untangling {
    /// How many elements were bad.
    pub bad_before: usize,
    /// How many still are. The next four are among them.
    pub bad_after: usize,
    /// How many are [`Outcome::Impossible`].
    pub impossible: usize,
    /// How many are [`Outcome::Backwards`].
    pub backwards: usize,
    /// How many are [`Outcome::BadInput`].
    pub bad_input: usize,
    /// How many are [`Outcome::Degenerate`].
    pub degenerate: usize,
    /// How many nodes move.
    pub moved_nodes: usize,
    /// The length of the longest move.
    pub greatest_move: f64,
    /// How many times an element's energy was evaluated.
    pub evaluations: u64,
    /// Whether the [`Watch`](crate::Watch) ended the work early. What was mended by then is kept.
    pub stopped: bool,
}
