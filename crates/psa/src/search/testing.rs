//! A bare context, and models with known points, for the tests of single parts.

use psa_model::{Model, Number, Row, Sense, Solution, Var, Variable};
use psa_projection::Program;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::context::{Control, Levels, Options, SolutionPool};
use super::state::Goal;

/// Runs `job` on a model as it stands, with no host, and returns the solutions that it has offered, best first.
pub fn solutions_of(model: &Model, options: Options, job: impl FnOnce(&Program, &Levels)) -> Vec<Solution> {
    let control = Control::new(options, 0);
    let pool = SolutionPool::new(model, &control, &());
    let (program, scale) = Program::new(model);
    job(&program, &Levels::new(&pool, &(), &[], scale, Goal::Best, &program));
    pool.take().0
}

/// Jobs for agents, some of them optional and some pairs barred or fixed, and perhaps a row that the shape leaves out. Many have
/// no point. With it comes the value of each point, best first.
pub fn assignment(random: &mut ChaCha8Rng) -> (Model, Vec<Number>) {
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
    if random.random_bool(0.3) {
        let (j, value) = (random.random_range(0..model.variables().len()), random.random_range(0..=1i64));
        model.variables_mut()[j] = model.variables()[j].clone().between(value, value);
    }
    let solutions = points.into_iter().filter_map(|point| model.check(point).ok());
    let mut values: Vec<Number> = solutions.map(|solution| solution.objective().clone()).collect();
    values.sort_by(|a, b| b.cmp(a));
    (model, values)
}
