//! Limits, observers, starting points and refusals.

use std::sync::Mutex;
use std::time::Duration;

use psa_pilp::{
    Error, Limit, Method, Model, Number, Observer, Outcome, Progress, Reason, Settings, Solution, StopHandle, Variable,
    solve, solve_observed,
};

use crate::programs::correlated;

fn limit(outcome: Outcome) -> Limit {
    match outcome {
        Outcome::Limit(limit) => limit,
        other => panic!("expected a limit: {other:?}"),
    }
}

fn optimum(model: &Model) -> Solution {
    solve(model, &Settings::new()).unwrap().outcome.solution().unwrap().clone()
}

/// Records what it is told, and stops the solve at the window with this number.
#[derive(Default)]
struct Recorder {
    stop_at: usize,
    handle: StopHandle,
    progress: Mutex<Vec<Progress>>,
    incumbents: Mutex<Vec<Number>>,
}

impl Observer for Recorder {
    fn progress(&self, progress: &Progress) {
        let mut all = self.progress.lock().unwrap();
        all.push(progress.clone());
        if all.len() == self.stop_at {
            self.handle.stop();
        }
    }

    fn incumbent(&self, solution: &Solution) {
        self.incumbents.lock().unwrap().push(solution.objective().clone());
    }
}

#[test]
fn a_stop_at_any_window_leaves_the_optimum_between_the_incumbent_and_the_bound() {
    let model = correlated(3, 80, 5, 1);
    let best = optimum(&model).objective().clone();
    for (&method, stop_at) in Method::ALL.iter().flat_map(|method| (1..4).map(move |window| (method, window))) {
        let recorder = Recorder { stop_at, ..Recorder::default() };
        let settings = Settings::new().method(method).stop_handle(&recorder.handle);
        let limit = limit(solve_observed(&model, &settings, &recorder).unwrap().outcome);
        assert_eq!(limit.reason, Reason::Interrupt);
        assert!(limit.bound.unwrap() >= best && limit.incumbent.is_none_or(|point| *point.objective() <= best));
    }
}

#[test]
fn the_observer_sees_bounds_fall_and_incumbents_rise_to_the_optimum() {
    let (model, recorder) = (correlated(4, 80, 5, 1), Recorder::default());
    let report = solve_observed(&model, &Settings::new().method(Method::Split), &recorder).unwrap();
    let (progress, incumbents) = (recorder.progress.into_inner().unwrap(), recorder.incumbents.into_inner().unwrap());
    assert!(progress.len() > 2 && progress.is_sorted_by(|a, b| a.bound >= b.bound));
    assert!(incumbents.is_sorted_by(|a, b| a < b));
    assert_eq!(incumbents.last(), report.outcome.bound());
}

#[test]
fn each_limit_gives_its_reason() {
    let model = correlated(5, 250, 30, 1);
    let stopped = |settings: Settings| limit(solve(&model, &settings).unwrap().outcome);
    assert_eq!(stopped(Settings::new().time_limit(Duration::from_millis(20))).reason, Reason::Time);
    assert_eq!(stopped(Settings::new().memory_limit(1000)).reason, Reason::Memory);

    let gap: Number = "0.02".parse().unwrap();
    let Limit { reason, incumbent, bound, .. } = stopped(Settings::new().gap(&gap));
    let value = incumbent.unwrap().objective().clone();
    assert_eq!(reason, Reason::Gap);
    assert!(bound.unwrap() - &value <= gap * value);
}

#[test]
fn a_starting_point_is_checked_and_kept() {
    let model = correlated(6, 30, 3, 1);
    let best = optimum(&model);
    let at_once = Settings::new().start(best.values()).time_limit(Duration::ZERO);
    assert_eq!(limit(solve(&model, &at_once).unwrap().outcome).incumbent.as_ref(), Some(&best));
    for start in [best.values(), &[Number::ZERO; 30]] {
        assert_eq!(solve(&model, &Settings::new().start(start)).unwrap().outcome.bound(), Some(best.objective()));
    }
    assert!(matches!(solve(&model, &Settings::new().start([1; 30])), Err(Error::Start(_))));
    assert!(matches!(solve(&model, &Settings::new().start([0; 29])), Err(Error::Start(_))));
}

#[test]
fn settings_that_do_not_suit_the_model_say_why() {
    let mut model = correlated(7, 5, 1, 1);
    model.add_variable(Variable::continuous("flow"));
    let message = |settings: Settings| solve(&model, &settings).unwrap_err().to_string();
    let cause = "it needs a pure integer program, and \"flow\" is continuous";
    assert_eq!(
        message(Settings::new().method(Method::Join)),
        format!("the join method cannot take this model: {cause}")
    );
    assert_eq!(message(Settings::new().best(2)), format!("cannot list the K best solutions: {cause}"));
    assert_eq!(message(Settings::new().gap(-1)), "the gap must not be negative, and is -1");
}

#[test]
fn the_k_best_stay_within_the_memory_limit() {
    let mut model = Model::new("ties");
    (0..60).for_each(|_| _ = model.add_variable(Variable::binary("")));
    let report = solve(&model, &Settings::new().best(usize::MAX).memory_limit(1 << 20)).unwrap();
    assert!((100..1000).contains(&report.solutions.len()), "{} solutions", report.solutions.len());
    assert_eq!(limit(report.outcome).reason, Reason::Memory);
}
