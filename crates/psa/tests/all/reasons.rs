//! Conflicts, rays, alternatives and solutions that differ, against enumeration.

use psa_pilp::why::{self, Side};
use psa_pilp::{Model, Number, Outcome, Report, Row, Sense, Settings, Var, Variable, solve};
use rand::RngExt;

use crate::programs::{all_values, each_assignment, general, knapsack, mixed, seeded};

fn settings() -> Settings {
    Settings::new().threads(1).statistics(false)
}

fn solved(model: &Model) -> Report {
    solve(model, &settings()).unwrap()
}

fn with_rows(model: &Model, rows: impl IntoIterator<Item = Row>) -> Model {
    let mut changed = model.clone();
    changed.take_rows();
    rows.into_iter().for_each(|row| changed.add_row(row).unwrap());
    changed
}

fn with_side(model: &Model, at: usize, side: Side, value: Option<Number>) -> Model {
    let mut rows = model.rows().to_vec();
    *(if side == Side::Lower { &mut rows[at].lower } else { &mut rows[at].upper }) = value;
    with_rows(model, rows)
}

fn points(model: &Model) -> Vec<psa_pilp::Solution> {
    let mut points = Vec::new();
    each_assignment(model, |point| points.extend(model.check(point.to_vec())));
    points
}

fn is_better(model: &Model, a: &Number, b: &Number) -> bool {
    if model.sense() == Sense::Maximize { a > b } else { a < b }
}

/// The least move of one side of a row that lets in a point which `wanted` accepts.
fn least_move(model: &Model, at: usize, wanted: impl Fn(&Number) -> bool) -> Option<Number> {
    let row = &model.rows()[at];
    let sides = [Side::Lower, Side::Upper].into_iter().filter_map(|side| Some((side, side.of(row)?)));
    let moves = sides.flat_map(|(side, from)| {
        let points = points(&with_side(model, at, side, None)).into_iter().filter(|point| wanted(point.objective()));
        points.map(move |point| (row.activity(point.values()) - from).abs())
    });
    moves.min()
}

/// Many short rows over few variables, so that most are infeasible, often in several ways.
fn crowded(seed: u64) -> Model {
    let (random, mut model) = (&mut seeded(seed), Model::default());
    (0..5).for_each(|_| _ = model.add_variable(Variable::integer("").at_most(random.random_range(1..3))));
    for _ in 0..random.random_range(3..9) {
        let terms = (0..3).map(|_| (Var::at(random.random_range(0..5)), random.random_range(-3..5).into())).collect();
        let side = Some(Number::from(random.random_range(0..5)));
        let (lower, upper) =
            [(side.clone(), None), (None, side.clone()), (side.clone(), side)][random.random_range(0..3)].clone();
        model.add_row(Row::new(terms, lower, upper)).unwrap();
    }
    model
}

#[test]
fn a_conflict_is_infeasible_and_needs_every_row() {
    let mut seen = [0; 3];
    for seed in 0..900 {
        let model = if seed % 3 == 0 { general(seed) } else { crowded(seed) };
        let report = solved(&model);
        let Ok(conflict) = why::infeasible(&model, &report, &settings()) else {
            assert!(!all_values(&model).is_empty(), "seed {seed}");
            continue;
        };
        let part = |without| {
            with_rows(&model, conflict.rows.iter().filter(|&&i| i != without).map(|&i| model.rows()[i].clone()))
        };
        assert!(conflict.irreducible && all_values(&part(usize::MAX)).is_empty(), "seed {seed}");
        assert!(conflict.rows.iter().all(|&row| !all_values(&part(row)).is_empty()), "seed {seed}");

        let mut loose = part(usize::MAX);
        for (var, variable) in (0..).map(Var::at).zip(loose.variables_mut()) {
            variable.lower = variable.lower.take().filter(|_| conflict.bounds.contains(&(var, Side::Lower)));
            variable.upper = variable.upper.take().filter(|_| conflict.bounds.contains(&(var, Side::Upper)));
        }
        assert!(matches!(solved(&loose).outcome, Outcome::Infeasible), "seed {seed}");
        let mut relaxed = part(usize::MAX);
        relaxed.variables_mut().iter_mut().for_each(|variable| variable.integer = false);
        assert_eq!(conflict.needs_integrality, solved(&relaxed).outcome.solution().is_some(), "seed {seed}");

        let least = (0..model.rows().len()).filter_map(|at| least_move(&model, at, |_| true)).min();
        let repair = conflict.repair.filter(|repair| repair.mends_model);
        let found = repair.map(|repair| (repair.side.of(&model.rows()[repair.row]).unwrap() - repair.to).abs());
        assert_eq!(found, least, "seed {seed}");
        for (count, case) in seen.iter_mut().zip([conflict.rows.len() > 2, conflict.needs_integrality, least.is_some()])
        {
            *count += usize::from(case);
        }
    }
    assert!(seen.iter().all(|&count| count >= 5), "{seen:?}");
}

#[test]
fn after_a_limit_the_rows_still_conflict() {
    let (model, report) = (0..)
        .map(crowded)
        .map(|model| (solved(&model), model))
        .find_map(|(report, model)| matches!(report.outcome, Outcome::Infeasible).then_some((model, report)))
        .unwrap();
    let conflict = why::infeasible(&model, &report, &settings().time_limit(Default::default())).unwrap();
    let part = with_rows(&model, conflict.rows.iter().map(|&i| model.rows()[i].clone()));
    assert!(!conflict.irreducible && all_values(&part).is_empty());
}

#[test]
fn a_ray_stays_feasible_and_improves() {
    let mut seen = 0;
    for seed in 0..200 {
        let mut model = crowded(seed);
        model
            .variables_mut()
            .iter_mut()
            .zip(-2..)
            .for_each(|(variable, cost)| (variable.upper, variable.cost) = (None, cost.into()));
        let Ok(ray) = why::unbounded(&model, &solved(&model), &settings()) else { continue };
        let far =
            ray.point.values().iter().zip(&ray.step).map(|(x, step)| x + step * Number::from(1_000_003)).collect();
        let gained = model.check(far).unwrap().objective() - ray.point.objective();
        assert!(ray.change.is_negative() && gained == ray.change * Number::from(1_000_003), "seed {seed}");
        seen += 1;
    }
    assert!(seen >= 10, "{seen}");
}

#[test]
fn a_variable_otherwise_and_a_row_loosened_match_enumeration() {
    let mut seen = [0; 2];
    for seed in 0..160 {
        let model = if seed % 2 == 0 { general(seed) } else { knapsack(seed, 7) };
        let (report, all) = (solved(&model), points(&model));
        let Outcome::Optimal(best) = &report.outcome else { continue };
        for var in (0..model.variables().len()).map(Var::at) {
            let others = all.iter().filter(|point| point[var] != best[var]).map(|point| point.objective());
            let expected = others.reduce(|a, b| if is_better(&model, b, a) { b } else { a });
            let found = why::variable(&model, &report, var, &settings()).unwrap();
            assert_eq!(found.as_ref().map(|found| found.objective()), expected, "seed {seed}");
            seen[0] += usize::from(found.is_some_and(|found| found[var] != best[var]));
        }
        for (at, row) in model.rows().iter().enumerate() {
            let expected = least_move(&model, at, |value| is_better(&model, value, best.objective()));
            let found = why::row(&model, &report, at, &settings()).unwrap();
            assert_eq!(found.as_ref().map(|it| (it.side.of(row).unwrap() - &it.to).abs()), expected, "seed {seed}");
            let Some(found) = found else { continue };
            assert_eq!(*found.optimum.objective(), all_values(&with_side(&model, at, found.side, Some(found.to)))[0]);
            seen[1] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count >= 30), "{seen:?}");
}

#[test]
fn without_a_step_a_loosening_buys_nothing_before_its_threshold_and_something_beyond() {
    let mut seen = [0; 2];
    for model in (0..200).map(mixed) {
        let report = solved(&model);
        let Outcome::Optimal(best) = &report.outcome else { continue };
        for (at, row) in model.rows().iter().enumerate() {
            let Some(found) = why::row(&model, &report, at, &settings()).unwrap() else { continue };
            let buys = |side: Number| {
                let outcome = solved(&with_side(&model, at, found.side, Some(side))).outcome;
                is_better(&model, outcome.solution().unwrap().objective(), best.objective())
            };
            let hair: Number = if found.side == Side::Upper { "1e-40" } else { "-1e-40" }.parse().unwrap();
            assert!(buys(&found.to + &hair) && buys(found.to.clone()) == found.is_attained, "{}", model.name());
            assert!(Some(&found.to) == found.side.of(row) || !buys(&found.to - hair), "{}", model.name());
            seen[usize::from(found.is_attained)] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count >= 3), "{seen:?}");
}

#[test]
fn each_solution_is_the_best_that_differs_from_the_earlier_ones() {
    let mut seen = 0;
    for seed in 0..160 {
        let (model, distance) =
            (if seed % 2 == 0 { general(seed) } else { knapsack(seed, 9) }, 2 + seed as usize / 2 % 2);
        let (report, mut left) = (solve(&model, &settings().best(4).differ(distance)).unwrap(), points(&model));
        for solution in &report.solutions {
            assert!(left.contains(solution), "seed {seed}");
            assert!(
                !left.iter().any(|other| is_better(&model, other.objective(), solution.objective())),
                "seed {seed}"
            );
            left.retain(|other| {
                other.values().iter().zip(solution.values()).filter(|it| it.0 != it.1).count() >= distance
            });
        }
        assert!(report.solutions.len() == 4 || left.is_empty(), "seed {seed}");
        seen += usize::from(report.solutions.len() > 2);
    }
    assert!(seen >= 30, "{seen}");
}
