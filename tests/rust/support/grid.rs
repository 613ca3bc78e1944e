//! Conforming meshes of the unit square or cube, of any kind.

use super::{Any, Random};
use isopar::{Kind, Mesh};
use std::collections::HashMap;

pub struct Grid {
    pub kind: Kind,
    pub nodes: Vec<[f64; 3]>,
    pub coordinates: Vec<f64>,
    pub connectivity: Vec<i32>,
}

/// The corners of each element of a linear kind among a cell's; 8 is the cell's centre.
fn pieces(linear: Kind) -> &'static [&'static [usize]] {
    match linear {
        Kind::Tri3 => &[&[0, 1, 2], &[0, 2, 3]],
        Kind::Quad4 => &[&[0, 1, 2, 3]],
        Kind::Tet4 => &[&[0, 1, 2, 6], &[0, 2, 3, 6], &[0, 3, 7, 6], &[0, 7, 4, 6], &[0, 4, 5, 6], &[0, 5, 1, 6]],
        Kind::Wedge6 => &[&[0, 1, 2, 4, 5, 6], &[0, 2, 3, 4, 6, 7]],
        Kind::Pyramid5 => &[
            &[0, 1, 2, 3, 8],
            &[4, 7, 6, 5, 8],
            &[0, 4, 5, 1, 8],
            &[1, 5, 6, 2, 8],
            &[2, 6, 7, 3, 8],
            &[3, 7, 4, 0, 8],
        ],
        _ => &[&[0, 1, 2, 3, 4, 5, 6, 7]],
    }
}

impl Grid {
    /// `side` cells along each axis. `place` moves each node.
    pub fn new(kind: Kind, side: usize, mut place: impl FnMut([f64; 3]) -> [f64; 3]) -> Self {
        let (linear, dimension) = (super::linear(kind), kind.dimension());
        let corners: Vec<[f64; 3]> = Any::reference(Kind::Hex8).nodes.into_iter().chain([[0.0; 3]]).collect();
        let (mut numbers, mut nodes, mut connectivity) = (HashMap::new(), Vec::new(), Vec::new());
        for cell in 0..side.pow(dimension as u32) {
            let origin = [cell % side, cell / side % side, cell / (side * side)];
            for piece in pieces(linear) {
                let frame = Any {
                    kind: linear,
                    nodes: piece
                        .iter()
                        .map(|&k| std::array::from_fn(|c| 2.0 * origin[c] as f64 + corners[k][c] + 1.0))
                        .collect(),
                };
                for &xi in &Any::reference(kind).nodes {
                    let position = frame.map(xi);
                    let key = position.map(|x| (1e6 * x).round() as i32);
                    connectivity.push(*numbers.entry(key).or_insert_with(|| {
                        let placed = place(position.map(|x| x / (2 * side) as f64));
                        nodes.push(super::pad(&placed[..dimension]));
                        nodes.len() as i32 - 1
                    }));
                }
            }
        }
        Self { kind, coordinates: Any { kind, nodes: nodes.clone() }.flat(), nodes, connectivity }
    }

    /// Each coordinate moved by up to `amount` of a cell.
    pub fn shaken(kind: Kind, side: usize, amount: f64, random: &mut Random) -> Self {
        Self::new(kind, side, |node| node.map(|x| x + random.within(amount / side as f64)))
    }

    pub fn moved(self, to: impl FnMut([f64; 3]) -> [f64; 3]) -> Self {
        let moved = Any { kind: self.kind, nodes: self.nodes }.moved(to);
        Self { coordinates: moved.flat(), nodes: moved.nodes, ..self }
    }

    pub fn mesh(&self) -> Mesh<'_> {
        Mesh::uniform(self.kind, &self.coordinates, &self.connectivity).unwrap()
    }

    pub fn elements(&self) -> Vec<Any> {
        let element = |numbers: &[i32]| Any {
            kind: self.kind,
            nodes: numbers.iter().map(|&node| self.nodes[node as usize]).collect(),
        };
        self.connectivity.chunks(self.kind.node_count()).map(element).collect()
    }
}
