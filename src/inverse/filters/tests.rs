//! The filter of closest points on its own, against the search that it stands in for.

use super::bend::{self, PackedBend};
use super::foot::Foot;
use crate::element::Geometry;
use crate::element::workspace::{Need, Workspace};
use crate::inverse::closest::ClosestSearch;
use crate::math::Arena;
use crate::math::vector::{self, Vector};
use crate::support::subject::{Subject, subjects};
use crate::support::{Random, trials};
use crate::{AnyElement, Options, Simd};

fn packed_bend(element: &Geometry) -> Option<PackedBend> {
    let bezier = element.basis.bezier()?;
    let mut nodes: Vec<_> = element.nodes.iter().map(|&node| vector::sub(node, element.nodes[0])).collect();
    let error = vector::norm_1(vector::farthest(&nodes, vector::zero())) * bezier.gains.plain;
    let mut spare = nodes.clone();
    let axes = element.mean_frame(vector::zero()).columns;
    Some(bend::of_controls(bezier.lagrange, axes, bezier.plain_controls(&mut nodes, &mut spare), error))
}

/// Bent by waves of this height, and as thin as asked along its last axis.
fn with_element(
    subject: Subject,
    [height, thickness]: [f64; 2],
    random: &mut Random,
    work: impl FnOnce(Geometry, Arena, &mut Random),
) {
    let waves = [0; 3].map(|_| (random.vector(3, 1.5), random.within(3.0)));
    let last = subject.kind.dimension() - 1;
    let model = subject.element(|x| {
        let mut xi = x.map(|x| x / subject.size());
        xi[last] *= thickness;
        [0, 1, 2].map(|c| xi[c] + height * (vector::dot(waves[c].0, xi) + waves[c].1).sin())
    });
    let coordinates: Vec<f64> = model.nodes.iter().flat_map(|node| &node[..subject.space]).copied().collect();
    let element = AnyElement::in_space(subject.kind, subject.space, &coordinates).unwrap();
    let work = |geometry: Geometry, arena: Arena| {
        work(geometry, arena, random);
        Ok(())
    };
    element.with_geometry(&mut Workspace::new(&mut model.workspace()), Need::ControlPoints, work).unwrap();
}

fn near(element: &Geometry, reach: f64, random: &mut Random) -> Vector<f64> {
    let on_it = element.basis.image(element.nodes, vector::zero(), random.reference_point(element.kind)).residual;
    vector::add(on_it, random.vector(element.space, reach))
}

fn served() -> impl Iterator<Item = Subject> {
    subjects().filter(|subject| !subject.kind.domain().is_pyramid() && subject.kind.node_count() <= 64)
}

#[test]
fn the_foot_is_never_beaten_and_nothing_within_the_cutoff_is_excluded() {
    let mut random = Random(160);
    let mut counts = [0; 3];
    for subject in served() {
        for trial in 0..trials(24) {
            let shape = [[0.05, 0.2, 0.4, 0.8][trial % 4], if trial % 3 == 0 { 1e-3 } else { 1.0 }];
            with_element(subject, shape, &mut random, |element, mut arena, random| {
                let bend = packed_bend(&element);
                for reach in [0.01, 0.3, 1.5] {
                    let point = near(&element, reach, random);
                    let mut search = ClosestSearch::new(point, f64::INFINITY, &Options::default().with_budget(2000));
                    let least = search.by_subdivision(&element, arena.lend()).unwrap().unwrap().distance;
                    for cutoff in [f64::INFINITY, least * (1.0 + 1e-9) + 1e-14, 0.5 * least] {
                        match element.foot(point, [cutoff, 1e-6], bend.as_ref(), Simd::Widest, arena.lend()).unwrap() {
                            Foot::At { xi, distance, size } => {
                                let reached = vector::norm(element.basis.image(element.nodes, point, xi).residual);
                                assert!(
                                    (reached - distance).abs() < 1e-13 && element.domain().excess(xi) < 1e-15,
                                    "{subject:?}"
                                );
                                assert!(distance <= least + 1e-6 * size, "{subject:?} {distance} {least}");
                                counts[0] += 1;
                            }
                            Foot::Beyond => {
                                assert!(cutoff < least, "{subject:?} {cutoff} {least}");
                                counts[1] += 1;
                            }
                            Foot::Unsettled => counts[2] += 1,
                        }
                    }
                }
            });
        }
    }
    assert!(counts.iter().all(|&count| count > 500), "{counts:?}");
}

#[test]
fn nearly_every_point_just_off_a_gently_curved_element_is_settled() {
    let mut random = Random(161);
    for subject in served() {
        let mut unsettled = 0;
        for thickness in [1.0, 1e-3].repeat(10) {
            with_element(subject, [0.04, thickness], &mut random, |element, mut arena, random| {
                let bend = packed_bend(&element);
                for _ in 0..5 {
                    let foot = element.foot(
                        near(&element, 0.003, random),
                        [1.0, 1e-6],
                        bend.as_ref(),
                        Simd::Widest,
                        arena.lend(),
                    );
                    unsettled += usize::from(!matches!(foot, Ok(Foot::At { .. })));
                }
            });
        }
        assert!(unsettled <= 5, "{subject:?}: {unsettled} of 100");
    }
}
