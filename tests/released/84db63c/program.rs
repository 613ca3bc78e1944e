//! A cubic quadrilateral in tensor order, and a fan of triangles whose hub has strayed.

use isopar::{AnyElement, Error, Freedom, Kind, Mesh, NodeOrder, Options, Outcome, Spacing, Verdict};

pub fn main() -> Result<(), Error> {
    let options = Options::default();
    let kind = Kind::lagrange(Kind::Quad4, 3, Spacing::Equispaced)?;
    let mut workspace = vec![0; kind.workspace_size()];
    let grid: Vec<f64> = (0..16).flat_map(|n| [n % 4, n / 4].map(f64::from)).collect();
    let numbers: Vec<i32> = (0..16).collect();
    let mesh = Mesh::uniform(kind, &grid, &numbers)?;
    assert_eq!(mesh.find_order(0, &options, &mut workspace)?, Some(NodeOrder::Tensor));
    assert_eq!(mesh.check_in(&mut workspace, 0..1, &options, None)?.count(Verdict::Valid), 0);
    assert_ne!(AnyElement::new(kind, &grid)?.check(&options, &mut workspace)?.verdict, Verdict::Valid);

    let nodes = [0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0, 1.5, 0.5];
    let fan = Mesh::uniform(Kind::Tri3, &nodes, &[0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4])?;
    let freedom = [Freedom::Fixed, Freedom::Fixed, Freedom::Fixed, Freedom::Reluctant, Freedom::Free];
    let mut workspace = vec![0; fan.untangling_workspace()?];
    let found = fan.untangle(Some(&freedom), &options, &mut workspace, &mut [0.0; 10])?;
    assert_eq!((found.bad_before, found.bad_after, found.moved_nodes), (1, 0, 1));
    assert!(fan.untangling_outcomes(&workspace)?.all(|outcome| outcome == Outcome::Valid));
    Ok(())
}
