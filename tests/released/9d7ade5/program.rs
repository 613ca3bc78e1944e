//! One element in both precisions, and a mesh of it and its mirror image.

use isopar::{Error, Found, Hex8, Kind, Location, Locator, Measure, Mesh, Options, Tet4, Verdict};

pub fn main() -> Result<(), Error> {
    let options = Options::default().with_zero_band(1e-9)?.with_budget(1000);
    let cube = Hex8::reference();
    assert_eq!(cube.check(&options).verdict, Verdict::Valid);
    assert!(cube.det_bounds(&options)?.min_lower > 0.999);
    assert_eq!(cube.invert([0.0, 0.0, 2.0], &options), Location::Outside);
    assert!((cube.measure(Measure::Volume, &options)? - 8.0).abs() < 1e-12);
    assert_eq!(Tet4::<f32>::reference().check(&Options::default()).verdict, Verdict::Valid);
    assert_eq!(Kind::Hex8 as i32, 12);

    let cells: [i32; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 4, 5, 6, 7, 0, 1, 2, 3];
    let mesh = Mesh::uniform(Kind::Hex8, cube.nodes.as_flattened(), &cells)?;
    let mut verdicts = [Verdict::Undecided; 2];
    let summary = mesh.check(mesh.elements(), &options, Some(&mut verdicts))?;
    assert_eq!((verdicts, summary.first_bad()), ([Verdict::Valid, Verdict::Mirrored], Some(1)));

    let mesh = Mesh::uniform(Kind::Hex8, cube.nodes.as_flattened(), &cells[..8])?;
    let mut tree = vec![0; Locator::size(&mesh)?];
    let found = Locator::build(&mesh, &mut tree)?.locate([0.5, 0.0, 0.0], &options);
    assert!(matches!(found, Found::In { element: 0, xi: [0.5, 0.0, 0.0], .. }));
    Ok(())
}
