use core::fmt;

/// Why a call gave no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
// In a `Result` it overlaps a field of the value. As one byte it would make the compiler copy that field in two parts,
// and reading it back whole stalls the processor for a third of the time of a check.
#[repr(usize)]
pub enum Error {
    /// The kind is not one that this build of the library knows.
    UnknownKind,
    /// The call is not defined for this kind.
    UnsupportedKind,
    /// The elements asked for are not all in the mesh.
    BadRange,
    /// An option or another argument is out of its range.
    BadArgument,
    /// The description of the mesh contradicts itself or its arrays.
    BadMesh,
    /// A coordinate is NaN or infinite, or a node number is out of range.
    BadInput,
    /// The element is flat, so the measure does not exist.
    Degenerate,
    /// An output array or workspace is too small.
    BufferTooSmall,
    /// A count or a result does not fit its type.
    Overflow,
    /// The workspace holds no locator or untangling of this mesh.
    NotBuilt,
    /// The element is not valid at the start of the step, or has no positive det J for a ratio.
    NotValid,
    /// The work budget ran out.
    Undecided,
    /// The element does not meet the hypotheses of the theorem.
    Hypotheses,
    /// The mesh marks the element as skipped.
    Skipped,
    /// The order is 0, or past the highest that the shape has.
    BadOrder,
    /// The kind needs a workspace, and it is missing or too small.
    NoWorkspace,
    /// The mesh has moved since its locator was built or refitted.
    Moved,
}

impl Error {
    pub(crate) const fn message(self) -> &'static core::ffi::CStr {
        match self {
            Self::UnknownKind => c"the element kind is unknown, or was left out of this build",
            Self::UnsupportedKind => c"the call is not defined for this element kind",
            Self::BadRange => c"the range of elements does not lie in the mesh",
            Self::BadArgument => c"an option or argument is out of its range",
            Self::BadMesh => c"the mesh description contradicts itself or its arrays",
            Self::BadInput => c"a coordinate is NaN or infinite, or a node number is out of range",
            Self::Degenerate => c"the element is flat, so the measure does not exist",
            Self::BufferTooSmall => c"an output array or workspace is too small",
            Self::Overflow => c"a count or a result does not fit its type",
            Self::NotBuilt => c"the workspace holds no locator or untangling of this mesh",
            Self::NotValid => c"the element is not valid at the start of the step, or has no positive det J",
            Self::Undecided => c"the work budget ran out",
            Self::Hypotheses => c"the element does not meet the hypotheses of the theorem",
            Self::Skipped => c"the mesh marks the element as skipped",
            Self::BadOrder => {
                c"the order must be from 1 to 15 (Gauss-Lobatto), 10 (quadrilaterals, hexahedra), 2 (pyramids), or else 6"
            }
            Self::NoWorkspace => c"this element kind needs a workspace, which is missing or too small",
            Self::Moved => c"the mesh has moved since its locator was built or refitted",
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.message().to_str().unwrap_or_default())
    }
}

impl core::error::Error for Error {}
