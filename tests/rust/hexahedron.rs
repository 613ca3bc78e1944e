use crate::support::exact::{det_j, to_f64};
use crate::support::{Any, Random, assert_near, papers};
use isopar::{Error, Hex8, Kind, Options, Quad4, Verdict};

/// The tables, with the misprints of Examples 1 and 4 corrected.
#[test]
fn yuans_four_tables() {
    let o = [0.0; 3];
    let tables = [
        ([o, o, [-0.167, -0.167, 0.0], o], [0.442, 0.442, 0.5], [106.26, 90.0, 90.0]),
        (
            [[0.0, -0.177, 0.0], [0.0, 0.117, 0.0], [0.0, 0.117, 0.0], [0.0, 0.117, 0.0]],
            [0.5025, 0.425, 0.5056],
            [84.29, 98.53, 90.84],
        ),
        ([[0.0, -0.333, 0.0], [-0.333, 0.0, 0.0], o, o], [0.375, 0.375, 0.4677], [90.0; 3]),
        (
            [[0.0791, -0.306, -0.138], [-0.224, -0.003, -0.028], [-0.199, -0.017, 0.0267], [-0.034, -0.093, -0.114]],
            [0.399, 0.438, 0.357],
            [90.73, 96.13, 80.56],
        ),
    ];
    for (index, (parameters, lengths, angles)) in tables.into_iter().enumerate() {
        let found = papers::yuan(index + 1).distortion().unwrap();
        found
            .parameters
            .concat()
            .into_iter()
            .zip(parameters.concat())
            .for_each(|(p, printed)| assert_near(p, printed, 1e-3));
        let shortest = lengths.into_iter().fold(1.0, f64::min);
        for axis in 0..3 {
            assert_near(found.lengths[axis], lengths[axis], 6e-4);
            assert_near(found.aspect_ratios[axis], lengths[axis] / shortest, 4e-3);
            assert_near(found.skew_angles[axis].to_degrees(), angles[axis], 0.011);
        }
    }
    assert_eq!(
        Hex8::new(Hex8::reference().nodes.map(|[x, y, _]| [x, y, 0.1 * x + 0.3 * y])).distortion(),
        Err(Error::Degenerate)
    );
}

#[test]
fn the_twenty_terms_are_det_j() {
    let mut random = Random(36);
    for _ in 0..20 {
        let element = Any::shaken(Kind::Hex8, 0.8, &mut random);
        let coefficients = Hex8::new(element.nodes.clone().try_into().unwrap()).det_polynomial().unwrap();
        let xi = random.vector(3, 1.0);
        let names = " x y z yz xz xy xx yy zz yyz yzz xzz xxz xxy xyy xyz xxyz xyyz xyzz".split(' ');
        let terms = names
            .zip(coefficients)
            .map(|(name, c)| name.bytes().fold(c, |term, letter| term * xi[usize::from(letter - b'x')]));
        assert_near(terms.sum(), to_f64(&det_j(&element, xi)), 1e-13);
    }
}

#[test]
fn scaled_jacobians() {
    assert_near(papers::hexahedron("johnen-fig7").scaled_jacobian().unwrap(), 0.647, 5e-4);
    assert_eq!(Hex8::<f64>::reference().scaled_jacobian(), Ok(1.0));
    assert_near(Quad4::new([[0.0, 0.0], [1.0, 0.0], [4.0, 4.0], [3.0, 4.0]]).scaled_jacobian().unwrap(), 0.8, 1e-15);
    assert_eq!(Quad4::new([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [1.0, 1.0]]).scaled_jacobian(), Err(Error::Degenerate));
}

#[track_caller]
fn assert_printed(found: &[f64], printed: &str, tolerance: f64) {
    assert_eq!(found.len(), printed.split(' ').count());
    found
        .iter()
        .zip(printed.split(' '))
        .for_each(|(&found, printed)| assert_near(found, printed.parse().unwrap(), tolerance));
}

#[test]
fn zhangs_three_examples() {
    let [first, second, third] =
        ["zhang-13", "zhang-14", "zhang-18"].map(|name| papers::hexahedron(name).subtetrahedra().unwrap());
    assert_printed(
        &first.edges,
        "-.1 2 2 1 1.93 5.1 4.03 2.1 2.25 2.45 3.05 2.05 2 2 -.1 1 4.03 5.1 1.93 2.1 2.25 2.45 2.05 3.05",
        6e-3,
    );
    assert_printed(
        &second.edges[..12],
        ".00157 .092 .0016 .03592 .00045 .02709 .0004 .006 .02544 .07019 .10989 .544",
        1e-5,
    );
    assert_printed(
        &second.edges[12..],
        ".0016 .092 .00157 .03592 .0004 .02709 .00045 .006 .02544 .07019 .544 .10989",
        1e-5,
    );
    assert_printed(&second.corners, "-.182 .795 -.501 .795 .332 -.136 .916 -.136", 1e-3);
    assert_printed(
        &third.edges,
        ".2 2 1.5 1 1.34 4.2 2.64 1.6 1.5 2.1 2.6 1.8 1.5 2 .2 1 2.64 4.2 1.34 1.6 1.5 2.1 1.8 2.6",
        1e-12,
    );
    assert_printed(&third.corners, "1.2 1.5 1 1.5 1.8 2.9 3.2 2.9", 1e-12);
    let outcomes = [first, second, third].map(|s| [s.corners_positive(), s.all_24_positive(), s.all_32_positive()]);
    assert_eq!(outcomes, [[true, false, false], [false, true, false], [true; 3]]);
}

#[test]
fn zhangs_theorem_4_1_is_false() {
    let element = papers::hexahedron("passes-32-subtetrahedra");
    let found = element.subtetrahedra().unwrap();
    assert_eq!(found.corners.into_iter().chain(found.edges).fold(f64::MAX, f64::min), 136.0);
    assert!(found.all_32_positive());
    assert_near(
        to_f64(&det_j(&Any { kind: Kind::Hex8, nodes: element.nodes.to_vec() }, [1.0 / 3.0, -1.0, 1.0 / 3.0])),
        -725.0 / 27.0,
        1e-12,
    );
    assert_eq!(element.check(&Options::default()).verdict, Verdict::Tangled);
}
