//! The enumeration of whole programs against plain enumeration.

use psa_model::{Model, Number, Row, Sense, Var, Variable};
use psa_projection::Program;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Enumeration, Equations, Place};
use crate::search::context::{Levels, Options};
use crate::search::sweep::open_root;
use crate::search::testing::solutions_of;

/// Market split over narrow variables, in one of its forms. The sides are near the middle, so many have no point.
fn market_split(form: usize, random: &mut ChaCha8Rng) -> (Model, usize) {
    let (mut model, n) = (Model::new("split"), random.random_range(5..=8));
    for _ in 0..n {
        let lower = random.random_range(-1i64..=0);
        let cost = if form == 1 { random.random_range(-9..9) } else { 0 };
        model.add_variable(Variable::integer("").between(lower, lower + random.random_range(1..=2)).with_cost(cost));
    }
    for _ in 0..random.random_range(1..=3) {
        let mut terms: Vec<(Var, Number)> = (0..n).map(|j| (Var::at(j), random.random_range(-5..30).into())).collect();
        let ends = |(var, a): &(Var, Number)| {
            a * [&model.variables()[var.index()]].iter().flat_map(|x| x.lower.iter().chain(&x.upper)).sum::<Number>()
        };
        let side = Some((terms.iter().map(ends).sum::<Number>() / Number::from(2)).floor());
        let weight = Number::from(random.random_range(1..=3));
        let (lower, upper) = match form {
            // Slacks on both sides, as variables.
            2 => {
                for sign in [1, -1] {
                    let slack = Variable::integer("").at_most(1 + model.rows().len() % 2).with_cost(&weight);
                    terms.push((model.add_variable(slack), sign.into()));
                }
                (side.clone(), side)
            }
            // One slack, which is the row's own.
            3 | 4 => {
                let sign = Number::from(if form == 3 { -1 } else { 1 });
                terms.iter().for_each(|(var, a)| model.variables_mut()[var.index()].cost += a * &weight * &sign);
                if form == 3 { (side.as_ref().map(|side| side - Number::from(9)), side) } else { (side, None) }
            }
            _ => (side.clone(), side),
        };
        model.add_row(Row::new(terms, lower, upper)).unwrap();
    }
    if random.random_bool(0.3) {
        model.add_row((Var::at(0) + Var::at(1) - Var::at(2)).at_most(1)).unwrap();
    }
    assert_eq!(model.sense(), Sense::Minimize);
    (model, n)
}

/// The value of every feasible point, best first. Only slack variables follow the first `n`, two to a row.
fn all_values(model: &Model, n: usize) -> Vec<Number> {
    let range = |j: usize| {
        let [lower, upper] = [&model.variables()[j].lower, &model.variables()[j].upper]
            .map(|end| end.as_ref().unwrap().to_i64().unwrap());
        lower..=upper
    };
    let mut points: Vec<Vec<Number>> = vec![Vec::new()];
    for j in 0..model.variables().len() {
        points = points.iter().flat_map(|point| range(j).map(move |x| [&point[..], &[x.into()]].concat())).collect();
        if j >= n && (j - n) % 2 == 1 {
            let row = &model.rows()[(j - n) / 2];
            points.retain(|point| Some(row.activity(point)) == row.upper);
        }
    }
    let mut values: Vec<Number> =
        points.into_iter().filter_map(|x| Some(model.check(x).ok()?.objective().clone())).collect();
    values.sort();
    values
}

/// Runs in steps of little work, and starts again from its place after every `life` of them. Says whether it finished.
fn enumerate(program: &Program, levels: &Levels, life: usize) -> bool {
    let Some(root) = open_root(program, &Default::default(), levels, None).unwrap() else { return true };
    let mut place = Place::default();
    for _ in 0..2000 {
        let equations = Equations::new(program, &root.reduced_costs, || root.relaxation.duals());
        let Some(mut search) = equations.and_then(|e| Enumeration::new(e, place, root.context).unwrap()) else {
            return false;
        };
        for _ in 0..life {
            if root.context.is_closed() {
                return true;
            }
            if search.step(program, root.context, 1.0).unwrap().is_none() {
                return false;
            }
        }
        place = search.place();
    }
    panic!("a resumed search makes no progress");
}

#[test]
fn every_form_of_market_split_gives_the_best_points_of_enumeration() {
    let (mut random, mut finished, mut infeasible) = (ChaCha8Rng::seed_from_u64(1), [0; 5], 0);
    for round in 0..300 {
        let ((model, n), best, life) =
            (market_split(round % 5, &mut random), [1, 3][round % 2], [usize::MAX, 12][round % 3 / 2]);
        let mut is_finished = false;
        let options = Options { best, threads: 1, ..Options::default() };
        let found = solutions_of(&model, options, |program, levels| is_finished = enumerate(program, levels, life));
        if is_finished {
            let expected: Vec<Number> = all_values(&model, n).into_iter().take(best).collect();
            assert_eq!(found.iter().map(|x| x.objective().clone()).collect::<Vec<_>>(), expected, "{round}: {model:?}");
            finished[round % 5] += 1;
            infeasible += usize::from(expected.is_empty());
        }
    }
    assert!(finished.iter().all(|&count| count >= 40) && infeasible >= 30, "{finished:?}, {infeasible}");
}
