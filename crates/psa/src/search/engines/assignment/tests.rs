use psa_model::{Model, Number, Row, Sense, Var, Variable};
use psa_simplex::engine::Kernel;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Assignment;
use crate::search::context::Options;
use crate::search::sweep::open_root;
use crate::search::testing::solutions_of;

/// Jobs for agents, some of them optional and some pairs barred, and perhaps a row that the shape leaves out. Many have
/// no point. With it comes the value of each point, best first.
fn assignment(random: &mut ChaCha8Rng) -> (Model, Vec<Number>) {
    let (agents, jobs) = (random.random_range(2..=4), random.random_range(3..=6));
    let (size, costs) =
        [(4, -3..3), (20, 0..30), (20, -40..0), (60, -100_000..100_000)][random.random_range(0..4)].clone();
    let mut model = Model::new("assignment");
    model.set_sense(Sense::Maximize);
    let (mut groups, mut loads) = (vec![Vec::new(); jobs], vec![Vec::new(); agents]);
    for (group, agent) in (0..jobs).flat_map(|job| (0..agents).map(move |agent| (job, agent))) {
        if agent < 2 || random.random_bool(0.9) {
            let var = model.add_variable(Variable::binary("").with_cost(random.random_range(costs.clone()) as i64));
            groups[group].push((var, Number::ONE));
            loads[agent].push((var, Number::from(random.random_range(2..size) as i64)));
        }
    }
    for terms in loads.into_iter().filter(|terms| !terms.is_empty()) {
        let capacity = random.random_range(size / 4..size * jobs / agents + 2) as i64;
        model.add_row(Row::new(terms, None, Some(capacity.into()))).unwrap();
    }
    let mut points = vec![vec![Number::ZERO; model.variables().len()]];
    for terms in groups {
        let with = |point: &Vec<Number>, var: Var| {
            let mut point = point.clone();
            point[var.index()] = Number::ONE;
            point
        };
        let served: Vec<_> = points.iter().flat_map(|point| terms.iter().map(|term| with(point, term.0))).collect();
        let is_required = random.random_bool(0.7);
        points = if is_required { served } else { [points, served].concat() };
        model.add_row(Row::new(terms, is_required.then_some(Number::ONE), Some(Number::ONE))).unwrap();
    }
    if random.random_bool(0.3) {
        let terms = (0..model.variables().len()).map(|j| (Var::at(j), random.random_range(-3..4i64).into())).collect();
        model.add_row(Row::new(terms, Some(Number::ONE), None)).unwrap();
    }
    let solutions = points.into_iter().filter_map(|point| model.check(point).ok());
    let mut values: Vec<Number> = solutions.map(|solution| solution.objective().clone()).collect();
    values.sort_by(|a, b| b.cmp(a));
    (model, values)
}

#[test]
fn alone_it_finds_the_best_points_or_that_there_are_none() {
    let (mut random, kernels, mut counts) = (ChaCha8Rng::seed_from_u64(1), Kernel::available(), [0, 0]);
    for round in 0..1500 {
        let ((model, mut expected), best) = (assignment(&mut random), [1, 1, 3, 20][round % 4]);
        let (options, mut has_run) =
            (Options { best, kernel: kernels[round % kernels.len()], ..Options::default() }, false);
        let solutions = solutions_of(&model, options, |program, levels| {
            let Some(root) = open_root(program, &Default::default(), levels).unwrap() else { return };
            let Some(mut search) = Assignment::new(&root) else { return };
            // Any prices must do.
            if round % 3 == 0 {
                search.whole.prices.iter_mut().for_each(|price| *price = random.random_range(-2e9..2e9));
                search.descents = i32::MAX;
            }
            has_run = search.advance(f64::INFINITY).unwrap();
            assert!(has_run && levels.is_closed());
        });
        expected.truncate(best);
        if has_run {
            let found: Vec<Number> = solutions.iter().map(|solution| solution.objective().clone()).collect();
            assert_eq!(found, expected, "round {round}: {model:?}");
            counts[usize::from(found.is_empty())] += 1;
        }
    }
    assert!(counts[0] > 500 && counts[1] > 30, "{counts:?}");
}
