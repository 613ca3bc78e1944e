//! Running the filters of validity over a mesh, for the check and the safe step. `validity::filters` shows the whole way.

pub(crate) mod passes;
pub(crate) mod schedule;
