use crate::support::exact::{self, from_cube, q, to_f64};
use crate::support::layouts::{for_each_layout, relisted};
use crate::support::subject::{Model, Point, Subject, subjects};
use crate::support::{Any, Random, askew, assert_near, distance, linear, pad};
use isopar::{Error, Integers, Kind, Kinds, Layout, Mesh, NodalField, NodeOrder, Place, Space, Spacing};

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Near the middle, where equispaced nodes of high order do not magnify rounding.
fn places(model: &Model, count: usize, random: &mut Random) -> Vec<(usize, Point)> {
    let mut place =
        |_| (random.below(model.len()), from_cube(model.subject.kind, [0; 3].map(|_| 0.3 + 0.4 * random.unit())));
    (0..count).map(&mut place).collect()
}

fn noise(count: usize, random: &mut Random) -> Vec<f64> {
    (0..count).map(|_| f64::from(random.within(1.0) as f32)).collect()
}

fn sample(mesh: &Mesh, dimension: usize, field: &NodalField<&[f64]>, places: &[impl Place]) -> (Vec<f64>, Vec<f64>) {
    let mut values = vec![7.0; places.len() * field.components];
    let mut gradients = vec![7.0; values.len() * dimension];
    mesh.sample(field, places, &mut values, Some(&mut gradients)).unwrap();
    // Without gradients, points go four at a time.
    let mut alone = vec![7.0; values.len()];
    mesh.sample(field, places, &mut alone, None).unwrap();
    assert_eq!(alone, values);
    (values, gradients)
}

fn weights(mesh: &Mesh, space: Option<&Space>, places: &[impl Place]) -> (Vec<usize>, Vec<usize>, Vec<f64>) {
    let mut starts = vec![7; places.len() + 1];
    assert_eq!(mesh.weights(space, places, &mut starts, &mut [], &mut []), Err(Error::BufferTooSmall));
    let (mut nodes, mut weights) = (vec![7; starts[places.len()]], vec![7.0; starts[places.len()]]);
    mesh.weights(space, places, &mut starts, &mut nodes, &mut weights).unwrap();
    (starts, nodes, weights)
}

#[test]
fn a_linear_field_and_its_gradient_are_exact_on_curved_elements_of_any_size() {
    let mut random = Random(140);
    for subject in subjects().filter(|subject| !subject.is_shell()) {
        for scale in [1.0, 1e-120, 1e120] {
            let model = subject.element(|x| subject.bend(x).map(|x| scale * x));
            let slope = random.vector(subject.space, 1.0);
            let nodal: Vec<f64> = model.nodes.iter().map(|node| dot(node, &slope) / scale + 5.0).collect();
            let at = places(&model, 3, &mut random);
            let (values, gradients) = sample(&model.mesh(), subject.space, &NodalField::new(&nodal[..], 1), &at);
            for ((&(_, xi), value), gradient) in at.iter().zip(values).zip(gradients.chunks(subject.space)) {
                assert_near(value, dot(&model.map(0, xi), &slope) / scale + 5.0, 1e-12);
                (0..subject.space).for_each(|c| assert_near(scale * gradient[c], slope[c], 1e-12));
            }
        }
    }
}

#[test]
fn on_a_curved_shell_the_gradient_is_the_tangent_part() {
    let mut random = Random(141);
    for subject in subjects().filter(|subject| subject.is_shell()) {
        let model = subject.element(|x| subject.bend(x));
        let slope = random.vector(3, 1.0);
        let nodal: Vec<f64> = model.nodes.iter().map(|node| dot(node, &slope)).collect();
        let at = places(&model, 1, &mut random);
        let (_, gradient) = sample(&model.mesh(), 3, &NodalField::new(&nodal[..], 1), &at);
        let mut slopes = vec![0.0; 2 * nodal.len()];
        subject.kind.shape_functions(at[0].1, &mut [], &mut slopes).unwrap();
        let [a, b] = [0, 1].map(|axis| {
            [0, 1, 2].map(|c| model.nodes.iter().zip(slopes.chunks(2)).map(|(node, d)| node[c] * d[axis]).sum::<f64>())
        });
        let normal = [0, 1, 2].map(|c| a[(c + 1) % 3] * b[(c + 2) % 3] - a[(c + 2) % 3] * b[(c + 1) % 3]);
        let height = dot(&slope, &normal) / dot(&normal, &normal);
        (0..3).for_each(|c| assert_near(gradient[c], slope[c] - height * normal[c], 1e-12));
    }
}

#[test]
fn any_field_of_a_fixed_kind_agrees_with_exact_arithmetic() {
    let mut random = Random(142);
    for &kind in Kind::ALL {
        let model =
            Model { nodes: Any::reference(kind).nodes, ..Subject { kind, space: kind.dimension() }.element(|x| x) };
        let nodal = noise(kind.node_count(), &mut random);
        let combine =
            |weights: &[num_rational::BigRational]| to_f64(&weights.iter().zip(&nodal).map(|(w, &f)| w * q(f)).sum());
        for at in places(&model, 5, &mut random) {
            let (value, gradient) = sample(&model.mesh(), kind.dimension(), &NodalField::new(&nodal[..], 1), &[at]);
            assert_near(value[0], combine(&exact::shape_functions(kind, &at.1.map(q))), 1e-14);
            for (found, slopes) in gradient.into_iter().zip(exact::gradients(kind, &at.1.map(q))) {
                assert_near(found, combine(&slopes), 1e-13);
            }
        }
    }
}

#[test]
fn a_polynomial_of_a_spaces_own_order_is_exact_on_a_linear_mesh() {
    let mut random = Random(143);
    for subject in subjects().filter(|subject| !subject.is_shell()) {
        let (kind, dimension) = (subject.kind, subject.space);
        let coarse = Subject { kind: linear(kind), ..subject }.element(|x| x.map(|x| 2.0 * x));
        let slope = random.vector(dimension, 0.3);
        let power = |xi: &Point, less: usize| (0.2 + dot(xi, &slope)).powi((kind.order() - less) as i32);
        let nodal: Vec<f64> = Any::reference(kind).nodes.iter().map(|xi| power(xi, 0)).collect();
        let numbers: Vec<i32> = (0..nodal.len() as i32).collect();
        let space = Space::uniform(kind, nodal.len(), &numbers).unwrap();
        let mut field = NodalField::new(&nodal[..], 1);
        field.space = Some(&space);
        let at = places(&coarse, 1, &mut random);
        let (value, gradient) = sample(&coarse.mesh(), dimension, &field, &at);
        assert_near(value[0], power(&at[0].1, 0), 1e-13);
        (0..dimension)
            .for_each(|c| assert_near(gradient[c], 0.5 * kind.order() as f64 * power(&at[0].1, 1) * slope[c], 1e-12));
        let (_, nodes, weights) = weights(&coarse.mesh(), Some(&space), &at);
        assert_near(nodes.iter().zip(weights).map(|(&node, weight)| weight * nodal[node]).sum(), value[0], 1e-13);
    }
}

#[test]
fn the_weights_are_the_shape_functions_and_depositing_is_their_transpose() {
    let mut random = Random(144);
    for subject in subjects() {
        let model = subject.block(if subject.kind.node_count() > 300 { 1 } else { 2 }, |x| subject.bend(x));
        let (mesh, at) = (model.mesh(), places(&model, 20, &mut random));
        // More components than share a reading of the numbers.
        let (nodal, loads) = (noise(5 * model.nodes.len(), &mut random), noise(5 * at.len(), &mut random));
        let (values, _) = sample(&mesh, subject.space, &NodalField::new(&nodal[..], 5), &at);
        let (starts, nodes, weights) = weights(&mesh, None, &at);
        let (mut deposited, mut expected) = (nodal.clone(), nodal.clone());
        mesh.deposit(&mut NodalField::new(&mut deposited[..], 5), &at, &loads).unwrap();
        for (point, &(element, xi)) in at.iter().enumerate() {
            let mut shapes = vec![0.0; subject.kind.node_count()];
            subject.kind.shape_functions(xi, &mut shapes, &mut []).unwrap();
            let mut wanted: Vec<_> = model.numbers(element).iter().map(|&node| node as usize).zip(shapes).collect();
            let mut row: Vec<_> = (starts[point]..starts[point + 1]).map(|k| (nodes[k], weights[k])).collect();
            wanted.sort_by_key(|entry| entry.0);
            row.sort_by_key(|entry| entry.0);
            assert_eq!(row.len(), wanted.len());
            assert!(row.iter().zip(&wanted).all(|(a, b)| a.0 == b.0 && (a.1 - b.1).abs() < 1e-14), "{subject:?}");
            for c in 0..5 {
                assert_near(
                    values[5 * point + c],
                    wanted.iter().map(|&(node, w)| w * nodal[5 * node + c]).sum(),
                    1e-13,
                );
                wanted.iter().for_each(|&(node, weight)| expected[5 * node + c] += weight * loads[5 * point + c]);
            }
        }
        deposited.into_iter().zip(expected).for_each(|(found, expected)| assert_near(found, expected, 1e-13));
    }
}

#[test]
fn every_layout_of_mesh_and_field_gives_the_same_bits() {
    let mut random = Random(145);
    for subject in subjects() {
        let model = subject.element(|x| subject.bend(x)).moved(|node| node.map(|x| (65536.0 * x).round() / 65536.0));
        let (count, at) = (model.nodes.len(), places(&model, 6, &mut random));
        let (nodal, loads) = (noise(2 * count, &mut random), noise(2 * at.len(), &mut random));
        let answers = |mesh: &Mesh| {
            let mut deposited = vec![0.0; nodal.len()];
            mesh.deposit(&mut NodalField::new(&mut deposited[..], 2), &at, &loads).unwrap();
            sample(mesh, subject.space, &NodalField::new(&nodal[..], 1), &at);
            (sample(mesh, subject.space, &NodalField::new(&nodal[..], 2), &at), weights(mesh, None, &at), deposited)
        };
        let expected = answers(&model.mesh());
        for_each_layout(&model, |name, mesh| assert!(answers(&mesh) == expected, "{subject:?}, {name}"));

        // As Nek5000 has it: by element, in tensor order, and an array for each component.
        let mut positions = vec![];
        NodeOrder::Tensor.for_each_position(subject.kind, |_, position| positions.push(position)).unwrap();
        let listed = relisted(&model, &positions);
        let spectral =
            Model { nodes: listed.iter().map(|&node| model.nodes[node as usize]).collect(), ..model.clone() };
        let mut layout = spectral.layout();
        (layout.connectivity, layout.order) = (None, NodeOrder::Tensor);
        let mesh = Mesh::new(layout).unwrap();
        let component = |c: usize| listed.iter().map(|&node| nodal[2 * node as usize + c]).collect::<Vec<_>>();
        let apart = [component(0), vec![f64::NAN], component(1)].concat();
        let mut field = NodalField::new(&apart[..], 2);
        (field.node_stride, field.component_stride) = (1, count + 1);
        assert_eq!(sample(&mesh, subject.space, &field, &at), expected.0, "{subject:?}");

        let mut singles: Vec<f32> = nodal.iter().flat_map(|&value| [value as f32, f32::NAN]).collect();
        let mut field = NodalField::new(&singles[..], 2);
        (field.node_stride, field.component_stride) = (4, 2);
        let (mut values, mut gradients) = (vec![0.0; 12], vec![0.0; 12 * subject.space]);
        model.mesh().sample(&field, &at, &mut values, Some(&mut gradients)).unwrap();
        assert_eq!((&values, &gradients), (&expected.0.0, &expected.0.1), "{subject:?}");
        model.mesh().sample(&field, &at, &mut values, None).unwrap();
        assert_eq!(values, expected.0.0, "{subject:?}");
        let mut field = NodalField::new(&mut singles[..], 2);
        (field.node_stride, field.component_stride) = (4, 2);
        model.mesh().deposit(&mut field, &at, &loads).unwrap();
        for ((pair, before), added) in singles.chunks(2).zip(&nodal).zip(&expected.2) {
            assert!((f64::from(pair[0]) - before - added).abs() < 1e-6 && pair[1].is_nan(), "{subject:?}");
        }
    }
}

#[test]
fn points_in_several_elements_get_the_same_bits_however_the_nodes_are_numbered() {
    let mut random = Random(150);
    for subject in subjects().filter(|subject| !subject.is_shell() && subject.kind.node_count() <= 512) {
        let model = subject.block(2, |x| x);
        let (at, nodal) = (places(&model, 13, &mut random), noise(7 * model.nodes.len(), &mut random));
        // The first so many of seven components.
        let values = |layout: Layout, nodal: &[f64], components: usize| {
            let step = if components == 1 { 7 } else { 1 };
            let own: Vec<f64> = nodal[..nodal.len() - 7 + components].iter().copied().step_by(step).collect();
            let mut field = NodalField::new(&own[..], components);
            field.node_stride = 7 / step;
            sample(&Mesh::new(layout).unwrap(), subject.space, &field, &at).0
        };
        let all = values(model.layout(), &nodal, 7);

        let mut positions = vec![];
        NodeOrder::Tensor.for_each_position(subject.kind, |_, position| positions.push(position)).unwrap();
        for (order, listed) in
            [(NodeOrder::Vtk, model.connectivity.clone()), (NodeOrder::Tensor, relisted(&model, &positions))]
        {
            let narrow: Vec<i32> = listed.iter().map(|number| number + 1).collect();
            let wide: Vec<i64> = narrow.iter().map(|&number| number.into()).collect();
            let apart =
                Model { nodes: listed.iter().map(|&node| model.nodes[node as usize]).collect(), ..model.clone() };
            let repeated: Vec<f64> =
                listed.iter().flat_map(|&node| &nodal[7 * node as usize..][..7]).copied().collect();
            for (model, numbers, nodal) in [
                (&model, Some(Integers::I32(&narrow)), &nodal),
                (&model, Some(Integers::I64(&wide)), &nodal),
                (&apart, None, &repeated),
            ] {
                let mut layout = model.layout();
                (layout.connectivity, layout.index_base, layout.order) = (numbers, 1, order);
                for components in [1, 3, 4] {
                    let expected: Vec<f64> = all.chunks(7).flat_map(|point| &point[..components]).copied().collect();
                    assert_eq!(values(layout, nodal, components), expected, "{subject:?}, {order:?}, {components}");
                }
            }
        }
    }
}

#[test]
fn consecutive_nodes_that_run_past_the_last_are_a_fault() {
    for subject in subjects() {
        let model = subject.element(|x| x);
        let (mut layout, ones) = (model.layout(), vec![1.0; model.nodes.len() + 1]);
        (layout.connectivity, layout.offsets, layout.element_count) = (None, Some(Integers::I32(&[0, 1])), 2);
        let (at, mut values) = ([0, 0, 0, 0, 0, 0, 0, 1].map(|element| (element, [0.1, 0.2, 0.3])), [7.0; 8]);
        let outcome = Mesh::new(layout).unwrap().sample(&NodalField::new(&ones[..], 1), &at, &mut values, None);
        assert!(outcome == Err(Error::BadInput) && values[7].is_nan(), "{subject:?}");
        values[..7].iter().for_each(|&value| assert_near(value, 1.0, 1e-12));
    }
}

#[test]
fn a_gradient_is_nan_where_j_is_singular_and_right_just_beside() {
    for subject in subjects() {
        // One side shrinks to a point or an edge. A linear simplex can only be flat throughout.
        let least = Any::reference(subject.kind).nodes[0][0];
        let can_taper = least < 0.0 && !exact::is_pyramid(subject.kind) || subject.kind.order() > 1;
        let width = |x: f64| if can_taper { x / subject.size() - least } else { 0.0 };
        let model = subject.element(|[x, y, z]| [x, y * width(x), z].map(|x| 0.1 * x));
        let nodal: Vec<f64> = model.nodes.iter().map(|node| dot(node, &subject.place([0.0, 1.0, 0.0]))).collect();
        let at = [0.0, 1e-3].map(|step| (0, pad(&[least + step, 0.25, 0.0][..subject.kind.dimension()])));
        let (values, gradients) = sample(&model.mesh(), subject.space, &NodalField::new(&nodal[..], 1), &at);
        let (singular, beside) = gradients.split_at(subject.space);
        assert!(values.iter().all(|value| value.is_finite()) && singular.iter().all(|x| x.is_nan()), "{subject:?}");
        if can_taper {
            beside
                .iter()
                .zip(subject.place([0.0, 1.0, 0.0]))
                .for_each(|(&found, slope)| assert_near(found, slope, 1e-7));
        }
    }
}

#[test]
fn a_bad_point_gets_nan_and_deposits_nothing_and_the_others_are_served() {
    for subject in subjects() {
        let mut model = subject.element(|x| x);
        let (count, xi) = (model.nodes.len(), [0.1, 0.2, 0.3]);
        model.connectivity.extend_from_within(..);
        // The last corner lies in the last layer.
        model.connectivity[count + linear(subject.kind).node_count() - 1] = count as i32;
        let (mesh, ones) = (model.mesh(), vec![1.0; count]);
        for (bad, outcome) in [
            (None, Ok(())),
            (Some((1, xi)), Err(Error::BadInput)),
            (Some((2, xi)), Err(Error::BadRange)),
            (Some((0, [f64::NAN; 3])), Err(Error::BadInput)),
        ] {
            let at = [bad, Some((0, xi))];
            let (mut values, mut gradients) = ([7.0; 2], vec![7.0; 2 * subject.space]);
            assert_eq!(mesh.sample(&NodalField::new(&ones[..], 1), &at, &mut values, Some(&mut gradients)), outcome);
            let (blank, served) = gradients.split_at(subject.space);
            assert!(values[0].is_nan() && blank.iter().all(|x| x.is_nan()) && served.iter().all(|&x| x == 0.0));
            assert_near(values[1], 1.0, 1e-12);

            let mut many = [7.0; 8];
            let among = [0, 1, 2, 3, 4, 5, 6, 7].map(|k| at[usize::from(k != 2)]);
            assert_eq!(mesh.sample(&NodalField::new(&ones[..], 1), &among, &mut many, None), outcome);
            assert!(many.iter().enumerate().all(|(k, &value)| if k == 2 {
                value.is_nan()
            } else {
                value == values[1]
            }));

            let mut deposited = vec![0.0; count];
            assert_eq!(mesh.deposit(&mut NodalField::new(&mut deposited[..], 1), &at, &[1e9, 1.0]), outcome);
            assert_near(deposited.iter().sum(), 1.0, 1e-12);
            let mut starts = [7; 3];
            assert_eq!(mesh.weights(None, &at, &mut starts, &mut vec![0; count], &mut deposited), outcome);
            assert_eq!(starts, [0, 0, count]);
        }
        let mut kept = [7.0];
        assert_eq!((mesh.interpolate(1, xi, &ones, &mut kept), kept), (Err(Error::BadInput), [7.0]));
        assert_eq!(mesh.interpolate(0, xi, &ones[1..], &mut kept), Err(Error::BadArgument));
    }
}

#[test]
fn kinds_may_alternate_and_bricks_collapse_and_a_space_must_match() {
    let cubic = Kind::lagrange(Kind::Hex8, 3, Spacing::GaussLobatto).unwrap();
    let kinds = [Kind::Hex8, cubic, Kind::Tet10, Kind::Hex8];
    let nodes: Vec<Point> = kinds[..3].iter().flat_map(|&kind| Any::reference(kind).nodes).map(askew).collect();
    let connectivity: Vec<i32> = (0..82).chain([0, 1, 2, 2, 4, 5, 6, 6]).collect();
    let model = Model { subject: Subject { kind: Kind::Hex8, space: 3 }, nodes, connectivity };
    let (numbers, offsets) = (kinds.map(|kind| kind as u8), [0, 8, 72, 82]);
    let mut layout = model.layout();
    (layout.kinds, layout.offsets) = (Kinds::Each(Integers::U8(&numbers)), Some(Integers::I32(&offsets)));
    (layout.element_count, layout.reduce_collapsed) = (4, true);
    let mesh = Mesh::new(layout).unwrap();
    let at = [0, 1, 2, 1, 3, 0].map(|element| (element, [0.1, 0.2, 0.3]));
    let mut field = NodalField::new(model.nodes.as_flattened(), 3);
    let (values, gradients) = sample(&mesh, 3, &field, &at);
    for (point, (element, xi)) in at.into_iter().enumerate() {
        let expected = askew(if element == 3 { [-0.4, -0.6, 0.3] } else { xi });
        (0..3).for_each(|c| assert_near(values[3 * point + c], expected[c], 1e-14));
        (0..9).for_each(|k| assert_near(gradients[9 * point + k], f64::from(k % 4 == 0), 1e-14));
    }

    let bricks = [0, 1, 2, 3, 4, 5, 6, 7].repeat(4);
    let [all, few] = [32, 8].map(|len| Space::uniform(Kind::Hex8, 8, &bricks[..len]).unwrap());
    let mut values = [0.0; 18];
    field.space = Some(&all);
    assert_eq!(mesh.sample(&field, &at, &mut values, None), Err(Error::BadMesh));
    assert_eq!([0, 1, 2, 3, 4, 5].map(|point| values[3 * point].is_nan()), [false, false, true, false, true, false]);
    field.space = Some(&few);
    assert_eq!(mesh.sample(&field, &at[..1], &mut values, None), Err(Error::BadMesh));
}

#[test]
fn the_two_largest_kinds_serve_as_mesh_and_space_together() {
    let mut random = Random(149);
    let [own, other] = [Kind::GllHex4096, Kind::GllHex3375].map(|kind| Subject { kind, space: 3 });
    let model = own.element(|x| x.map(|x| x / own.size()));
    let on_space = other.element(|x| x.map(|x| x / other.size()));
    let nodal: Vec<f64> = on_space.nodes.iter().map(|[x, y, z]| x * y + z * z).collect();
    let space = Space::new(on_space.layout()).unwrap();
    let mut field = NodalField::new(&nodal[..], 1);
    field.space = Some(&space);
    let at = places(&model, 3, &mut random);
    for ((_, [x, y, z]), gradient) in at.iter().zip(sample(&model.mesh(), 3, &field, &at).1.chunks(3)) {
        assert!(distance([*y, *x, 2.0 * z], pad(gradient)) < 1e-12, "{gradient:?}");
    }
}
