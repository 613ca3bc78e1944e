//! Bounding the work, hearing of it and stopping it.

use super::run::{block, of_kind, run, within};
use crate::support::subject::Model;
use isopar::{Kind, Options, Progress, Watch};
use std::ops::ControlFlow;

/// A block with a fold round every fourth node, so that there are many patches.
fn pocked() -> Model {
    block(of_kind(Kind::Hex8), 16)
        .moved(|[x, y, z]| [x + if [x, y, z].iter().all(|x| x % 4.0 == 2.0) { 1.3 } else { 0.0 }, y, z])
}

#[test]
fn a_limit_is_kept_exactly_and_what_was_mended_stays_so() {
    let model = pocked();
    let whole = run(model.layout(), None, &Options::default(), Watch::default()).found;
    assert!(whole.bad_after == 0 && !whole.stopped);
    assert_eq!(run(model.layout(), None, &Options::default(), within(whole.evaluations)).found, whole);
    let mut bad = whole.bad_before + 1;
    for limit in [0, whole.evaluations / 3, whole.evaluations * 2 / 3] {
        let part = run(model.layout(), None, &Options::default(), within(limit));
        part.applied_to(&model);
        assert!(
            part.found.stopped && part.found.evaluations == limit && part.found.bad_after < bad,
            "{:?}",
            part.found
        );
        bad = part.found.bad_after;
    }
}

#[test]
fn a_listener_hears_the_count_fall_and_may_stop_the_work_at_any_call() {
    let model = pocked();
    let listen = |stop_at: usize| {
        let mut heard = Vec::<Progress>::new();
        let mut listener = |progress| {
            heard.push(progress);
            if heard.len() == stop_at { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let mut watch = Watch::default();
        watch.listener = Some(&mut listener);
        let done = run(model.layout(), None, &Options::default(), watch);
        done.applied_to(&model);
        (done.found, heard)
    };
    let (whole, heard) = listen(usize::MAX);
    assert!(heard.len() > 10 && heard[0].bad == whole.bad_before && !whole.stopped, "{heard:?}");
    assert!(heard.is_sorted_by(|a, b| a.bad >= b.bad && a.evaluations <= b.evaluations));
    for stop_at in 1..=heard.len() {
        let (found, own) = listen(stop_at);
        assert!(found.stopped && own == heard[..stop_at] && found.bad_after == heard[stop_at - 1].bad, "{found:?}");
    }
}
