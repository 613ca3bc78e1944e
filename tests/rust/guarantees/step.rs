use crate::support::subject::subjects;
use isopar::Options;

#[test]
fn a_fold_that_heals_within_the_step_is_caught_to_the_tolerance() {
    for subject in subjects() {
        // det J is (1 - s / 0.4)(1 - s / 0.41) times what it was.
        let (element, motion) = (subject.element(|x| x), subject.element(|[x, y, _]| [-x / 0.4, -y / 0.41, 0.0]));
        let step = element.step(&motion, &Options::default());
        assert!(step.converged && (0.396..0.4).contains(&step.fraction), "{subject:?} {step:?}");
    }
}

#[test]
fn a_step_ends_where_det_j_enters_the_band_of_that_instant() {
    for subject in subjects() {
        let element = subject.element(|x| x);
        let options = Options::default().with_zero_band(0.1).unwrap();
        let shrinking = subject.element(|node| node.map(|x| -0.9 * x));
        assert_eq!(element.step(&shrinking, &options).fraction, 1.0, "{subject:?}");

        let shearing = subject.element(|[_, y, _]| [20.0 * y, 0.0, 0.0]);
        let step = element.step(&shearing, &options);
        let is_valid = |s: f64| {
            subject.element(|[x, y, z]| [x + 20.0 * s * y, y, z]).verdicts(&options) == [isopar::Verdict::Valid]
        };
        assert!(step.converged && is_valid(step.fraction) && !is_valid(step.fraction / 0.99), "{subject:?} {step:?}");
    }
}

#[test]
fn a_step_cut_short_is_safe_and_says_so() {
    for subject in subjects() {
        let (element, crush) = (subject.element(|x| x), subject.element(|[x, _, _]| [-3.0 * x, 0.0, 0.0]));
        let too_fine = Options::default().with_step_tolerance(1e-13).unwrap().with_budget(50);
        let step = element.step(&crush, &too_fine);
        assert!(!step.converged && step.fraction < 1.0 / 3.0, "{subject:?} {step:?}");
    }
}
