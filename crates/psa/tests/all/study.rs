//! Ranges, projections and the told sweep, against one plain exact LP for each end, and against enumeration.

use std::ops::ControlFlow;
use std::time::Duration;

use psa_pilp::study::{self, Range, Reach, Step, Unfinished};
use psa_pilp::{Model, Number, Outcome, Reason, Row, Sense, Settings, Var, Variable, solve};

use crate::programs::{all_values, correlated, general, knapsack};

fn all(model: &Model) -> Vec<Var> {
    (0..model.variables().len()).map(Var::at).collect()
}

fn relaxed(model: &Model) -> Model {
    let mut relaxed = model.clone();
    relaxed.variables_mut().iter_mut().for_each(|variable| variable.integer = false);
    relaxed
}

fn optimum(model: &Model) -> Option<Number> {
    solve(model, &Settings::new()).unwrap().outcome.solution().map(|best| best.objective().clone())
}

/// The range by its definition.
fn plain_range(model: &Model, var: Var, level: &Number, reach: Reach) -> Range {
    let mut lp = relaxed(model);
    let side = |sense| (reach == Reach::Exactly || model.sense() == sense).then(|| level - model.constant());
    let costs = all(model).into_iter().map(|var| (var, model.variables()[var.index()].cost.clone()));
    lp.add_row(Row::new(costs.collect(), side(Sense::Maximize), side(Sense::Minimize))).unwrap();
    lp.minimize(var).unwrap();
    if matches!(solve(&lp, &Settings::new()).unwrap().outcome, Outcome::Infeasible) {
        return Range::Empty;
    }
    let integer = model.variables()[var.index()].integer;
    let lower = optimum(&lp).map(|end| if integer { end.ceil() } else { end });
    lp.maximize(var).unwrap();
    match (lower, optimum(&lp).map(|end| if integer { end.floor() } else { end })) {
        (Some(lower), Some(upper)) if lower > upper => Range::Empty,
        (Some(lower), Some(upper)) if lower == upper => Range::Single(lower),
        (lower, upper) => Range::Open(lower, upper),
    }
}

fn assert_ranges(model: &Model, level: &Number) {
    for reach in [Reach::Exactly, Reach::OrBetter] {
        let expected: Vec<Range> = all(model).into_iter().map(|var| plain_range(model, var, level, reach)).collect();
        let ranges = study::ranges(model, &all(model), level, reach, &Settings::new()).unwrap();
        assert_eq!(ranges, expected, "{} at {level}, {reach:?}", model.name());
    }
}

/// A general program in which some variables are continuous or lack a bound.
fn loosened(seed: u64) -> Model {
    let mut model = general(seed);
    for (variable, k) in model.variables_mut().iter_mut().zip(seed..) {
        match k % 7 {
            0 => variable.integer = false,
            2 => variable.upper = None,
            5 => variable.lower = None,
            _ => {}
        }
    }
    model
}

#[test]
fn ranges_are_those_of_the_definition() {
    for seed in 0..60 {
        let values = all_values(&general(seed));
        let middle = values.get(values.len() / 3).cloned().unwrap_or_default();
        let hair: Number = "1e-30".parse().unwrap();
        for level in values.first().cloned().into_iter().chain([&middle + &hair, &middle - &hair, middle]) {
            assert_ranges(&general(seed), &level);
            assert_ranges(&loosened(seed), &level);
        }
    }
}

#[test]
fn ranges_confirmed_in_a_core_are_those_of_the_definition() {
    for (seed, copies) in [(1, 1), (2, 3)] {
        let model = correlated(seed, 90, 2, copies);
        let best = optimum(&model).unwrap();
        [0, 60, 400].into_iter().for_each(|less| assert_ranges(&model, &(&best - Number::from(less))));
    }
}

#[test]
fn a_projection_is_crossed_by_a_level_in_the_range() {
    let mut crossed = 0;
    for seed in 0..120 {
        let (model, var) = (relaxed(&loosened(seed)), Var::at(0));
        let level = all_values(&general(seed)).pop().unwrap_or_default();
        let corners = study::projection(&model, var, std::slice::from_ref(&level), &Settings::new()).unwrap();
        let mut crossings = Vec::new();
        for (a, b) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            if a.objective == level {
                crossings.push(a.value.clone());
            } else if (a.objective < level) != (b.objective < level) {
                crossings
                    .push(&a.value + (&b.value - &a.value) * (&level - &a.objective) / (&b.objective - &a.objective));
            }
        }
        let ends = (crossings.iter().min().cloned(), crossings.iter().max().cloned());
        match plain_range(&model, var, &level, Reach::Exactly) {
            Range::Empty => assert_eq!(ends, (None, None), "{seed}"),
            Range::Single(value) => assert_eq!(ends, (Some(value.clone()), Some(value)), "{seed}"),
            Range::Open(Some(lower), Some(upper)) => assert_eq!(ends, (Some(lower), Some(upper)), "{seed}"),
            Range::Open(lower, upper) => {
                assert!(ends.0 < ends.1 && (lower.is_none() || lower == ends.0), "{seed}");
                assert!(upper.is_none() || upper == ends.1, "{seed}");
                // A ray has no edge across its cut.
                assert!(corners.len() == 2 || corners.iter().any(|corner| corner.cut), "{seed}");
            }
        }
        crossed += usize::from(!crossings.is_empty());
    }
    assert!(crossed > 60);
}

#[test]
fn the_told_sweep_ends_at_the_optimum() {
    for model in (0..60).flat_map(|seed| [general(seed), knapsack(seed, 7)]) {
        let outcome = study::sweep(&model, &Settings::new(), |_| ControlFlow::Continue(())).unwrap();
        assert_eq!(outcome.solution().map(|best| best.objective()), all_values(&model).first(), "{}", model.name());
    }
}

#[test]
fn a_covering_program_is_swept_upward_in_its_own_units() {
    let mut model = Model::new("cover");
    let [x, y] = ["x", "y"].map(|name| model.add_variable(Variable::integer(name)));
    model.minimize(10 * x + 14 * y).unwrap();
    model.set_constant(1);
    model.add_row((3 * x + 5 * y).at_least(11)).unwrap();
    let mut steps = Vec::new();
    let outcome = study::sweep(&model, &Settings::new(), |step| {
        steps.push(step);
        ControlFlow::Continue(())
    });
    assert_eq!(steps[..2], [Step::Bound("31.8".parse().unwrap()), Step::Level(33.into())]);
    assert_eq!(outcome.unwrap().solution().unwrap().values(), [2, 1]);
    assert_eq!(study::objective_step(&model), Some(2.into()));
}

#[test]
fn a_study_can_be_stopped() {
    let (model, settings) = (correlated(1, 50, 3, 1), Settings::new().time_limit(Duration::ZERO));
    let ranges = study::ranges(&model, &all(&model), &Number::ONE, Reach::Exactly, &settings);
    assert!(matches!(ranges, Err(Unfinished::Stopped(Reason::Time))));
    let outcome = study::sweep(&model, &Settings::new(), |_| ControlFlow::Break(())).unwrap();
    assert!(matches!(outcome, Outcome::Limit(limit) if limit.reason == Reason::Interrupt && limit.bound.is_some()));
}
