//! Short cuts that read elements straight into the lanes. Each gives the answer of the plain way, or gives up.
//!
//! | filter | serves |
//! | --- | --- |
//! | [`boxes`] | refitting fixed kinds |
//! | [`hex8`] | a guess in a mesh of hex8 |
//! | [`offsets`] | one point in a curved hexahedron or a quadrilateral above order 2, and closest points |
//! | [`plane`] | the candidates of many points in a plane mesh, one in each lane |
//! | [`screen`] | passing over the fixed kinds that cannot be closest |

pub mod boxes;
pub mod hex8;
pub mod offsets;
pub mod plane;
pub mod screen;
