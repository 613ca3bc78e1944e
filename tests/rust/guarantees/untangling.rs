use super::verdicts::folded;
use crate::support::subject::{Model, subjects};
use isopar::{Freedom, Options, Outcome, Verdict};

/// The outcome of the only element, and the element as moved.
fn untangle(model: &Model, freedom: &[Freedom], options: &Options) -> (Outcome, Model) {
    let (mesh, space) = (model.mesh(), model.subject.space);
    let mut workspace = vec![0xa5; mesh.untangling_workspace().unwrap()];
    let mut motion = vec![f64::NAN; space * model.nodes.len()];
    mesh.untangle(Some(freedom), options, &mut workspace, &mut motion).unwrap();
    let mut shifts = motion.chunks(space).map(crate::support::pad);
    let moved = model.moved(|node| shifts.next().map(|shift| [0, 1, 2].map(|c| node[c] + shift[c])).unwrap());
    (mesh.untangling_outcomes(&workspace).unwrap().next().unwrap(), moved)
}

#[test]
fn valid_is_the_verdict_after_the_motion_and_impossible_needs_fixed_nodes() {
    for (subject, model) in subjects().filter_map(|subject| Some((subject, folded(subject)?))) {
        let mut freedom = vec![Freedom::Fixed; model.nodes.len()];
        let (outcome, moved) = untangle(&model, &freedom, &Options::default());
        // Shells are left alone.
        assert_eq!(outcome, if subject.is_shell() { Outcome::Unmended } else { Outcome::Impossible }, "{subject:?}");
        assert_eq!(moved.nodes, model.nodes);

        // Putting the corner back would mend it. The largest kinds get too little work to find that.
        freedom[0] = Freedom::Free;
        let is_large = subject.kind.node_count() > 125;
        let options = if is_large { Options::default().with_budget(1) } else { Options::default() };
        let (outcome, moved) = untangle(&model, &freedom, &options);
        assert_eq!(outcome == Outcome::Valid, moved.verdicts(&options) == [Verdict::Valid], "{subject:?}");
        assert!(
            outcome == Outcome::Valid || outcome == Outcome::Unmended && (is_large || subject.is_shell()),
            "{subject:?}"
        );
        assert_eq!(moved.nodes[1..], model.nodes[1..]);
    }
}
