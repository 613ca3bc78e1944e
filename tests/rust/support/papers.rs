//! Elements printed in the papers.

use isopar::Hex8;

/// Examples 1 to 4 of Yuan, Huang, Yang and Pian (1994), renumbered from the tables' order.
#[rustfmt::skip]
pub fn yuan(example: usize) -> Hex8 {
    let h = 0.9354;
    let [x, y, z] = [
        [[0.0, 1.0, 1.0, 0.0, 0.0, 0.75, 0.75, 0.0], [0.0, 0.0, 0.0, 0.0, 1.0, 0.75, 0.75, 1.0], [0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 1.0, 1.0]],
        [[0.0, 1.0, 1.0, 0.0, 0.0, 1.0, 1.0, 0.0], [0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 0.9, 0.5], [0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 1.0, 1.0]],
        [[0.0, 1.0, 0.75, 0.25, 0.0, 1.0, 0.75, 0.25], [0.0, 0.0, 0.25, 0.25, 1.0, 1.0, 0.75, 0.75], [0.0, 0.0, h, h, 0.0, 0.0, h, h]],
        [[0.0, 1.1, 0.95, 0.15, 0.0, 0.85, 0.78, 0.35], [0.0, 0.0, 0.25, 0.12, 1.08, 1.18, 0.77, 0.84], [0.0, 0.0, 0.85, 0.75, 0.0, 0.18, 0.68, 0.73]],
    ][example - 1];
    Hex8::new([0, 1, 5, 4, 3, 2, 6, 7].map(|k| [x[k], y[k], z[k]]))
}

/// A hexahedron of `tests/cases/validity.txt`.
pub fn hexahedron(name: &str) -> Hex8 {
    let (.., numbers) = super::cases(include_str!("../../cases/validity.txt")).find(|case| case.0 == name).unwrap();
    Hex8::new(std::array::from_fn(|k| super::pad(&numbers[3 * k..3 * k + 3])))
}
