//! Every method, thread count and vector kernel against enumeration.

use std::collections::HashSet;
use std::time::Duration;

use psa_pilp::{Method, Model, Number, Outcome, Sense, Settings, solve};
use psa_simplex::engine::Kernel;

use crate::finely::Finely;
use crate::programs::{all_values, each_assignment, general, knapsack, mixed};

/// The time limit only turns a hang into a failure.
pub fn settings(method: Method) -> Settings {
    Settings::new().method(method).threads(1).statistics(false).time_limit(Duration::from_secs(120))
}

pub fn optimum(model: &Model, settings: &Settings) -> Option<Number> {
    match solve(model, settings).unwrap_or_else(|error| panic!("{}: {error}", model.name())).outcome {
        Outcome::Optimal(solution) => Some(solution.objective().clone()),
        Outcome::Infeasible => None,
        other => panic!("{}: {other:?} with {settings:?}", model.name()),
    }
}

#[test]
fn knapsacks_match_on_every_kernel_and_thread_count() {
    let (mut infeasible, mut lowest) = (0, 0);
    for seed in 0..2000 {
        let model = knapsack(seed, 11);
        let expected = all_values(&model).into_iter().next();
        infeasible += usize::from(expected.is_none());
        lowest += usize::from(expected == Some(Number::ZERO));
        for kernel in Kernel::available() {
            for (method, threads) in
                [(Method::Paper, 1), (Method::Split, 1), (Method::Split, 2), (Method::Join, 1), (Method::Join, 2)]
            {
                let settings = settings(method).presolve(false).kernel(kernel).threads(threads).finely();
                assert_eq!(
                    optimum(&model, &settings),
                    expected,
                    "seed {seed}, {method}, {}, {threads} threads",
                    kernel.name()
                );
            }
        }
        assert_eq!(optimum(&model, &settings(Method::Auto)), expected, "seed {seed}");
    }
    assert!(infeasible > 50 && lowest > 50, "{infeasible} infeasible, {lowest} on the lowest level");
}

#[test]
fn general_programs_match_with_and_without_presolve() {
    let kernels = Kernel::available();
    for seed in 0..3000 {
        let model = general(seed);
        let expected = all_values(&model).into_iter().next();
        for (&method, presolve) in Method::ALL.iter().flat_map(|method| [(method, false), (method, true)]) {
            let settings = settings(method).presolve(presolve).kernel(kernels[seed as usize % kernels.len()]);
            assert_eq!(optimum(&model, &settings), expected, "seed {seed}, {method}, presolve {presolve}");
        }
    }
}

#[test]
fn the_k_best_are_the_k_best() {
    for seed in 0..600 {
        let model = if seed % 2 == 0 { general(seed) } else { knapsack(seed, 9) };
        let wanted = [2, 3, 7, 40][seed as usize / 2 % 4];
        let expected: Vec<Number> = all_values(&model).into_iter().take(wanted).collect();
        for &method in Method::ALL {
            let settings = settings(method).best(wanted).presolve(seed % 3 > 0).threads(1 + usize::from(seed % 5 == 0));
            let solutions = solve(&model, &settings.finely()).unwrap().solutions;
            let values: Vec<Number> = solutions.iter().map(|solution| solution.objective().clone()).collect();
            assert_eq!(values, expected, "seed {seed}, {method}");
            assert_eq!(solutions.iter().map(|solution| solution.values()).collect::<HashSet<_>>().len(), values.len());
        }
    }
}

/// The optimum of a mixed program, by an LP for each assignment of its integers.
pub fn mixed_optimum(model: &Model) -> Option<Number> {
    let mut values = Vec::new();
    each_assignment(model, |point| {
        let mut lp = model.clone();
        for (variable, value) in lp.variables_mut().iter_mut().zip(point).filter(|pair| pair.0.integer) {
            (variable.lower, variable.upper, variable.integer) = (Some(value.clone()), Some(value.clone()), false);
        }
        values.extend(optimum(&lp, &settings(Method::Auto)));
    });
    if model.sense() == Sense::Maximize { values.into_iter().max() } else { values.into_iter().min() }
}

#[test]
fn mixed_programs_match_an_lp_for_each_assignment() {
    for seed in 0..700 {
        let model = mixed(seed);
        let expected = mixed_optimum(&model);
        for presolve in [false, true] {
            assert_eq!(
                optimum(&model, &settings(Method::Auto).presolve(presolve)),
                expected,
                "seed {seed}, presolve {presolve}"
            );
        }
    }
}
