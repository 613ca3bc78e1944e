//! Short cuts that read elements straight into the lanes. Each gives the answer of the plain way, or gives up.
//!
//! | filter | serves |
//! | --- | --- |
//! | [`boxes`] | refitting fixed kinds |
//! | [`offsets`] | one point in a curved hexahedron or a quadrilateral above order 2, and closest points |
//! | [`pairs`] | the candidates of many points in a plane mesh, or their guesses in one of hex8, one in each lane |
//! | [`screen`] | passing over the fixed kinds that cannot be closest |

pub mod boxes;
pub mod offsets;
pub mod pairs;
pub mod screen;
