//! Programs too large to enumerate, on which inspectors that share no search code must agree.

use psa_pilp::{Granularity, Method, Model, Number, Outcome, Settings, Variable, solve};
use psa_simplex::engine::Kernel;

use crate::programs::{correlated, values};

pub fn best_values(model: &Model, settings: &Settings) -> Vec<Number> {
    let report = solve(model, &settings.clone().statistics(false)).unwrap();
    assert!(matches!(report.outcome, Outcome::Optimal(_)), "{}: {:?}", model.name(), report.outcome);
    values(&report)
}

#[test]
fn split_and_join_agree_on_the_best_points() {
    let kernels = Kernel::available();
    let shapes = [(400, 1, 1), (300, 2, 1), (100, 3, 1), (60, 4, 1), (45, 5, 1), (32, 8, 1), (50, 3, 5), (24, 4, 100)];
    for (seed, (items, rows, copies)) in shapes.into_iter().cycle().take(48).enumerate() {
        let model = correlated(seed as u64, items, rows, copies);
        let settings = Settings::new().best(1 + 4 * (seed % 2)).kernel(kernels[seed % kernels.len()]);
        let expected = best_values(&model, &settings.clone().method(Method::Split).threads(1));
        for (method, threads) in
            [(Method::Split, 2), (Method::Join, 1), (Method::Join, 2 + seed % 9), (Method::Auto, 2)]
        {
            let found = best_values(&model, &settings.clone().method(method).threads(threads));
            assert_eq!(found, expected, "seed {seed}, {method}, {threads} threads");
        }
    }
}

/// These take long enough for hunts, and for a window that leaps to their incumbent.
#[test]
fn hunts_do_not_change_the_answer() {
    let plain = Granularity { worth_lanes: f64::INFINITY, ..Granularity::default() };
    for (seed, (items, rows)) in [(50, 6), (45, 8), (40, 12), (36, 24)].into_iter().cycle().take(8).enumerate() {
        let (model, settings) = (correlated(seed as u64, items, rows, 1), Settings::new().best(1 + seed / 4));
        let expected = best_values(&model, &settings.clone().granularity(plain).method(Method::Split));
        assert_eq!(best_values(&model, &settings.threads(1 + seed % 2)), expected, "seed {seed}");
    }
}

#[test]
fn little_memory_changes_the_time_and_not_the_answer() {
    let model = correlated(1, 120, 5, 1);
    let expected = best_values(&model, &Settings::new());
    for method in [Method::Split, Method::Join] {
        assert_eq!(best_values(&model, &Settings::new().method(method).memory_limit(400_000)), expected, "{method}");
    }
}

/// A program that floats cannot hold, and its optimum.
pub fn wide(seed: u64) -> (Model, Number) {
    let mut model = correlated(seed, 14, 2, 3);
    let huge: Number = "1e400".parse().unwrap();
    let optimum = best_values(&model, &Settings::new()).remove(0) * &huge + Number::from(14);
    model.variables_mut().iter_mut().for_each(|variable| variable.cost *= &huge);
    let extra = model.add_variable(Variable::integer("extra").at_most(&huge).with_cost(1));
    model.add_row((7 * extra).at_most(100)).unwrap();
    (model, optimum)
}

#[test]
fn numbers_beyond_floats_take_the_wide_path() {
    let (wide, expected) = wide(2);
    for method in [Method::Auto, Method::Split] {
        let found = best_values(&wide, &Settings::new().method(method).presolve(false));
        assert_eq!(found, std::slice::from_ref(&expected), "{method}");
    }
}
