//! Holds every inspector in the list to its contract, so a new one is tested as soon as it is listed.

use std::collections::BTreeMap;

use psa_model::{Model, Number, Row, Sense, Var, Variable};
use psa_projection::Level;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{NAMES, Shared, all};
use crate::search::context::Options;
use crate::search::state::Hints;
use crate::search::sweep::open_root;
use crate::search::testing::solutions_of;
use crate::search::window::Window;

/// A pure integer program with inequalities and equalities, over 0-1 variables or over narrow ones. Some have no point.
fn random_model(random: &mut ChaCha8Rng) -> Model {
    let (mut model, mut hidden) = (Model::new("window"), Vec::new());
    model.set_sense(Sense::Maximize);
    let (binary, least) = (random.random_bool(0.5), if random.random_bool(0.5) { 1 } else { -9i64 });
    for _ in 0..random.random_range(1..=if binary { 8 } else { 4 }) {
        let lower = if binary { 0 } else { random.random_range(-2i64..2) };
        let upper = lower + if binary { 1 } else { random.random_range(1..=4) };
        model.add_variable(Variable::integer("").between(lower, upper).with_cost(random.random_range(least..20)));
        hidden.push(Number::from(random.random_range(lower..=upper)));
    }
    for _ in 0..random.random_range(1..=3) {
        let terms = (0..hidden.len()).map(|j| (Var::at(j), random.random_range(least..20).into())).collect();
        let mut row = Row::new(terms, None, None);
        let side = Some(row.activity(&hidden) + Number::from([0, 0, 0, 3][random.random_range(0..4)]));
        (row.lower, row.upper) = match random.random_range(0..4) {
            0 => (side.clone(), side),
            1 => (side, None),
            _ => (None, side),
        };
        model.add_row(row).unwrap();
    }
    model
}

/// The value of every feasible point, best first.
fn all_values(model: &Model) -> Vec<Number> {
    let mut points = vec![Vec::new()];
    for variable in model.variables() {
        let [lower, upper] = [&variable.lower, &variable.upper].map(|end| end.as_ref().unwrap().to_i64().unwrap());
        let longer = |point: &Vec<Number>| (lower..=upper).map(|x| [&point[..], &[x.into()]].concat()).collect();
        points = points.iter().flat_map::<Vec<_>, _>(longer).collect();
    }
    let solutions = points.into_iter().filter_map(|point| model.check(point).ok());
    let mut values: Vec<Number> = solutions.map(|solution| solution.objective().clone()).collect();
    values.sort_by(|a, b| b.cmp(a));
    values
}

#[test]
fn every_inspector_offers_the_best_points_of_each_window_that_it_takes() {
    let (mut random, mut finished) = (ChaCha8Rng::seed_from_u64(1), BTreeMap::new());
    for round in 0..600 {
        let (model, wanted) = (random_model(&mut random), [1, 1, 4][round % 3]);
        let mut expected = all_values(&model);
        let lowest = expected.get(random.random_range(0..6)).cloned().unwrap_or(Number::from(-1000));
        let lowest = lowest + Number::from(random.random_range(0..2));
        expected.retain(|value| *value >= lowest);
        expected.truncate(wanted);

        // Each inspector gets a solve of its own, until `place` is past the end of the list.
        for place in 0.. {
            let (mut is_listed, mut finisher) = (false, None);
            let options = Options { best: wanted, threads: 1, ..Options::default() };
            let solutions = solutions_of(&model, options, |program, levels| {
                let Some(root) = open_root(program, &Default::default(), levels, None).unwrap() else { return };
                let (level, hints) = (Level::at_least(levels.scale.to_program(&lowest).ceil()), Hints::default());
                let Some(window) = Window::open(&root, &root.ranges(&level), level).unwrap() else { return };
                let shared = Shared::new(&root, levels, &hints, None);
                let Some((name, mut inspector)) = all(&shared).nth(place) else { return };
                is_listed = true;
                let count = finished.entry(name).or_insert(0);
                if inspector.estimate(&window, f64::INFINITY).unwrap().is_some()
                    && inspector.inspect(&window, f64::INFINITY).unwrap()
                {
                    (*count, finisher) = (*count + 1, Some(name));
                }
            });
            if !is_listed {
                break;
            }
            let Some(name) = finisher else { continue };
            let values = solutions.iter().map(|solution| solution.objective().clone());
            let found: Vec<Number> = values.filter(|value| *value >= lowest).collect();
            assert_eq!(found, expected, "{name}, round {round}, from {lowest} up: {model:?}");
        }
    }
    // Two take no window. Their own tests hold them to enumeration.
    for name in NAMES.iter().filter(|name| !["learning", "assignment"].contains(name)) {
        let count = finished.get(name).unwrap_or(&0);
        assert!(*count >= 10, "`{name}` finished only {count} windows; add its kind to `random_model`");
    }
}
