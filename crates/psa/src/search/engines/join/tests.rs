//! The plan must never matter to the result. Small programs get dull plans, so these tests force arbitrary ones.

use psa_model::{Model, Number, Row, Sense, Var, Variable};
use psa_projection::{Level, Relaxation, Relaxed};
use psa_simplex::engine::Kernel;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Join;
use super::flips::{BUDGET, Price};
use super::grid::Shape;
use super::staircase::Staircase;
use crate::search::context::{Context, Granularity, Options};
use crate::search::sweep::open_root;
use crate::search::testing::{assignment, solutions_of};
use crate::search::window::{Root, Window};

const ITEMS: usize = 15;

/// A correlated knapsack, perhaps with groups, and the value of each of its points, best first.
fn knapsack(random: &mut ChaCha8Rng) -> (Model, Vec<i64>) {
    let size = [6, 100, 1_000_000_000_000_000][random.random_range(0..3)];
    let rows: Vec<[i64; ITEMS]> =
        (0..random.random_range(1..5)).map(|_| std::array::from_fn(|_| random.random_range(0..size))).collect();
    let profits: [i64; ITEMS] =
        std::array::from_fn(|j| rows.iter().map(|row| row[j]).sum::<i64>() + random.random_range(0..size / 3));
    let sum = |row: &[i64; ITEMS], set: usize| (0..ITEMS).filter(|j| set >> j & 1 == 1).map(|j| row[j]).sum::<i64>();
    let (hidden, equality) = (random.random_range(0..1 << ITEMS), random.random_bool(0.2));

    let mut model = Model::new("knapsack");
    model.set_sense(Sense::Maximize);
    profits.iter().for_each(|&profit| _ = model.add_variable(Variable::binary("").with_cost(profit)));
    let mut points: Vec<usize> = (0..1 << ITEMS).collect();
    for (i, row) in rows.iter().enumerate() {
        let (capacity, exact) = (sum(row, hidden), equality && i == 0);
        points.retain(|&set| sum(row, set) == capacity || (!exact && sum(row, set) < capacity));
        let terms = (0..ITEMS).map(|j| (Var::at(j), row[j].into())).collect();
        model.add_row(Row::new(terms, exact.then(|| capacity.into()), Some(capacity.into()))).unwrap();
    }
    // Some items come in groups, of which the hidden point takes at most one.
    let mut rest = if random.random_bool(0.5) { (1 << ITEMS) - 1 } else { 0 };
    for _ in 0..4 {
        let drawn: usize = rest & random.random_range(0..1 << ITEMS) & random.random_range(0..1 << ITEMS);
        let taken = drawn & hidden;
        let (members, is_required) =
            (drawn & !hidden | taken & taken.wrapping_neg(), taken != 0 && random.random_bool(0.6));
        if members != 0 {
            points.retain(|set| (u32::from(is_required)..=1).contains(&(set & members).count_ones()));
            let terms = (0..ITEMS).filter(|j| members >> j & 1 == 1).map(|j| (Var::at(j), Number::ONE)).collect();
            model.add_row(Row::new(terms, is_required.then_some(Number::ONE), Some(Number::ONE))).unwrap();
            rest &= !members;
        }
    }
    let mut values: Vec<i64> = points.into_iter().map(|set| sum(&profits, set)).collect();
    values.sort_by(|a, b| b.cmp(a));
    (model, values)
}

#[test]
fn any_staircase_and_any_grid_find_every_point_of_the_window() {
    let (mut random, kernels) = (ChaCha8Rng::seed_from_u64(1), Kernel::available());
    for round in 0..900 {
        let (model, mut values) = knapsack(&mut random);
        let lowest = values[random.random_range(0..values.len().min(60))];
        values.retain(|&value| value >= lowest);

        let granularity = Granularity { worth_threads: 0.0, task_subsets: 1.0, ..Granularity::default() };
        let options = Options { best: usize::MAX, threads: 1 + round % 2, granularity, ..Options::default() };
        let solutions = solutions_of(&model, options, |program, levels| {
            let (level, kernel) =
                (Level::at_least(levels.scale.to_program(&lowest.into())), kernels[round % kernels.len()]);
            let Ok(Relaxed::Bounded(relaxation)) = Relaxation::solve(program, None, kernel, &|| false) else {
                panic!()
            };
            let root = Root::new(program, relaxation, &Default::default(), Context::new(levels));
            let window = Window::open(&root, program.domains(), level).unwrap().unwrap();

            let mut join = Join::plan(&window).unwrap().unwrap();
            let priced = |&i: &usize| matches!(join.flips.constraints[i].price, Price::Each(_));
            join.plan.shape = Shape {
                axes: (0..join.flips.constraints.len()).filter(priced).collect(),
                side: random.random_range(BUDGET / 8..BUDGET),
                pivot: random.random_range(0..=BUDGET),
            };
            join.plan.staircase =
                Staircase::new(&join.costs, &join.plan.counts, random.random_range(0.0..13f64).exp2());
            assert!(join.run(&window, f64::INFINITY, true).unwrap());
        });

        let found: Vec<Number> = solutions.iter().map(|solution| solution.objective().clone()).collect();
        assert_eq!(found, values, "round {round}");
    }
}

#[test]
fn swaps_within_groups_find_every_point_or_that_there_is_none() {
    let (mut random, mut counts) = (ChaCha8Rng::seed_from_u64(1), [0, 0]);
    for round in 0..800 {
        let ((model, mut expected), best, mut has_run) = (assignment(&mut random), [1, 20][round % 2], false);
        let solutions = solutions_of(&model, Options { best, threads: 1, ..Options::default() }, |program, levels| {
            let Some(root) = open_root(program, &Default::default(), levels, None).unwrap() else { return };
            let Some(window) = Window::open(&root, program.domains(), levels.needed().unwrap()).unwrap() else {
                return;
            };
            let Some(join) = Join::plan(&window).unwrap() else { return };
            has_run = join.run(&window, f64::INFINITY, true).unwrap();
        });
        expected.truncate(best);
        let found: Vec<Number> = solutions.iter().map(|solution| solution.objective().clone()).collect();
        assert_eq!(found, expected, "round {round}: {model:?}");
        counts[usize::from(found.is_empty())] += usize::from(has_run);
    }
    assert!(counts[0] > 300 && counts[1] > 15, "{counts:?}");
}
