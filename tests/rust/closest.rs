use crate::support::exact::{excess, from_cube};
use crate::support::{Any, Random, assert_near, cut, distance, pad, typed};
use isopar::{Error, Hex8, Kind, Options, Quad9, closest_point_on_surface};

/// The least distance over a lattice of reference points.
fn sampled(kind: Kind, point: [f64; 3], map: impl Fn([f64; 3]) -> [f64; 3]) -> f64 {
    let side: usize = if kind.dimension() == 2 { 60 } else { 14 };
    let cube = |k: usize| [k % side, k / side % side, k / (side * side)].map(|i| i as f64 / (side - 1) as f64);
    (0..side.pow(kind.dimension() as u32))
        .map(|k| distance(map(from_cube(kind, cube(k))), point))
        .fold(f64::MAX, f64::min)
}

#[test]
fn no_sampled_point_is_closer() {
    let mut random = Random(18);
    for &kind in Kind::ALL {
        for trial in 0..24 {
            let element = Any::shaken(kind, 1.5 * Any::rough(kind), &mut random);
            let point = random.vector(kind.dimension(), [1.2, 3.0, 100.0][trial % 3]);
            let (xi, found, converged) = typed!(element, e => {
                let closest = e.closest_point(cut(point), &Options::default()).unwrap();
                (pad(&closest.xi), closest.distance, closest.converged)
            });
            assert!(converged && excess(kind, xi) < 1e-14);
            assert_near(distance(element.map(xi), point), found, 1e-11);
            assert!(found <= sampled(kind, point, |xi| element.map(xi)) + 1e-9, "{point:?} of {element:?}");
        }
    }
}

#[test]
fn a_point_just_off_a_curved_shell_falls_to_its_foot() {
    let (mut random, options) = (Random(19), Options::default());
    let lift = |[x, y, _]: [f64; 3]| [x, y, 0.3 * x * x - 0.2 * y * y + 0.1 * x * y];
    let shell = Quad9::<f64>::reference().nodes.map(|node| lift(pad(&node)));
    for height in [0.0, 1e-9, -1e-5, 0.01, -0.5] {
        let foot = random.vector(2, 0.9);
        let normal = [-0.6 * foot[0] - 0.1 * foot[1], 0.4 * foot[1] - 0.1 * foot[0], 1.0];
        let point = std::array::from_fn(|c| lift(foot)[c] + height * normal[c] / distance(normal, [0.0; 3]));
        let closest = closest_point_on_surface(&shell, point, &options).unwrap();
        assert_near(closest.distance, height.abs(), 1e-14);
        assert!(distance(pad(&closest.xi), foot) < 1e-7);
    }
    let triangle = [[0.0, 0.0, 1.0], [2.0, 0.0, 1.0], [0.0, 0.0, 3.0]];
    assert_near(closest_point_on_surface(&triangle, [2.0, 1.0, 3.0], &options).unwrap().distance, 3f64.sqrt(), 1e-14);
}

#[test]
fn distances_follow_the_scale() {
    for size in [1.0, 1e-120, 1e120] {
        let cube = Hex8::new(Hex8::<f64>::reference().nodes.map(|node| node.map(|x| x * size)));
        let closest = cube.closest_point([4.0, 5.0, 0.5].map(|x| x * size), &Options::default()).unwrap();
        assert_near(closest.distance / size, 5.0, 1e-14);
        assert!(distance(closest.xi, [1.0, 1.0, 0.5]) < 1e-14);
    }
    assert_eq!(Hex8::reference().closest_point([f64::NAN; 3], &Options::default()), Err(Error::BadInput));
}
