//! Statuses, and their messages.

use crate::Error;
use core::ffi::c_char;

/// The call did its work.
pub const ISOPAR_OK: i32 = 0;
/// A pointer that must not be null is null.
pub const ISOPAR_ERROR_NULL_POINTER: i32 = -1;
/// The element kind is unknown, or was left out of this build.
pub const ISOPAR_ERROR_UNKNOWN_KIND: i32 = -2;
/// The call is not defined for this element kind.
pub const ISOPAR_ERROR_UNSUPPORTED_KIND: i32 = -3;
/// The range of elements does not lie in the mesh.
pub const ISOPAR_ERROR_BAD_RANGE: i32 = -4;
/// An option or argument is out of its range.
pub const ISOPAR_ERROR_BAD_ARGUMENT: i32 = -5;
/// The mesh description contradicts itself or its arrays.
pub const ISOPAR_ERROR_BAD_MESH: i32 = -6;
/// A coordinate is NaN or infinite, or a node number is out of range.
pub const ISOPAR_ERROR_BAD_INPUT: i32 = -7;
/// The element is flat, so the measure does not exist.
pub const ISOPAR_ERROR_DEGENERATE: i32 = -8;
/// An output array or workspace is too small.
pub const ISOPAR_ERROR_BUFFER_TOO_SMALL: i32 = -9;
/// A count or a result does not fit its type.
pub const ISOPAR_ERROR_OVERFLOW: i32 = -10;
/// The workspace holds no locator or untangling of this mesh.
pub const ISOPAR_ERROR_NOT_BUILT: i32 = -11;
/// An element is not valid at the start of the step, or has no positive det J for a ratio.
pub const ISOPAR_ERROR_NOT_VALID: i32 = -12;
/// The work budget ran out.
pub const ISOPAR_ERROR_UNDECIDED: i32 = -13;
/// The element does not meet the hypotheses of the theorem.
pub const ISOPAR_ERROR_HYPOTHESES: i32 = -14;
/// The element is skipped, or is a shell and has no such measure.
pub const ISOPAR_ERROR_SKIPPED: i32 = -15;
/// The order is 0, or past the highest that the shape has.
pub const ISOPAR_ERROR_BAD_ORDER: i32 = -16;
/// The kind needs a workspace in the options, and it is missing or too small.
pub const ISOPAR_ERROR_NO_WORKSPACE: i32 = -17;
/// A Fortran 77 subroutine was given integers of the other width.
pub const ISOPAR_ERROR_INTEGER_WIDTH: i32 = -18;
/// The mesh has moved since its locator was built or refitted.
pub const ISOPAR_ERROR_MOVED: i32 = -19;
/// A call of isopar_mpi.h could not allocate.
pub const ISOPAR_ERROR_NO_MEMORY: i32 = -20;
/// MPI returned an error to a call of isopar_mpi.h. Other ranks may not know.
pub const ISOPAR_ERROR_MPI: i32 = -21;

/// A negative status.
pub(super) struct Fault(pub(super) i32);

impl Fault {
    pub(super) const NULL_POINTER: Self = Self(ISOPAR_ERROR_NULL_POINTER);
    pub(super) const INTEGER_WIDTH: Self = Self(ISOPAR_ERROR_INTEGER_WIDTH);
}

macro_rules! statuses {
    ($($error:ident $status:ident),*) => {
        impl From<Error> for Fault {
            #[inline]
            fn from(error: Error) -> Self {
                Self(match error {
                    $(Error::$error => $status,)*
                })
            }
        }

        fn error_of(status: i32) -> Option<Error> {
            match status {
                $($status => Some(Error::$error),)*
                _ => None,
            }
        }
    };
}

statuses!(
    UnknownKind ISOPAR_ERROR_UNKNOWN_KIND,
    UnsupportedKind ISOPAR_ERROR_UNSUPPORTED_KIND,
    BadRange ISOPAR_ERROR_BAD_RANGE,
    BadArgument ISOPAR_ERROR_BAD_ARGUMENT,
    BadMesh ISOPAR_ERROR_BAD_MESH,
    BadInput ISOPAR_ERROR_BAD_INPUT,
    Degenerate ISOPAR_ERROR_DEGENERATE,
    BufferTooSmall ISOPAR_ERROR_BUFFER_TOO_SMALL,
    Overflow ISOPAR_ERROR_OVERFLOW,
    NotBuilt ISOPAR_ERROR_NOT_BUILT,
    NotValid ISOPAR_ERROR_NOT_VALID,
    Undecided ISOPAR_ERROR_UNDECIDED,
    Hypotheses ISOPAR_ERROR_HYPOTHESES,
    Skipped ISOPAR_ERROR_SKIPPED,
    BadOrder ISOPAR_ERROR_BAD_ORDER,
    NoWorkspace ISOPAR_ERROR_NO_WORKSPACE,
    Moved ISOPAR_ERROR_MOVED
);

/// A sentence that explains a status. It is static, and never null.
#[unsafe(no_mangle)]
pub extern "C" fn isopar_status_message(status: i32) -> *const c_char {
    match status {
        ISOPAR_OK => c"no error",
        ISOPAR_ERROR_NULL_POINTER => c"a pointer that must not be null is null",
        ISOPAR_ERROR_INTEGER_WIDTH => c"the integers have the wrong width: 8-byte ones take the names that end in _64",
        ISOPAR_ERROR_NO_MEMORY => c"a rank ran out of memory",
        ISOPAR_ERROR_MPI => c"MPI returned an error",
        _ => error_of(status).map_or(c"not a status of isopar", Error::message),
    }
    .as_ptr()
}
