//! Tests of projections, ranges and proofs against rational arithmetic.

mod example;
mod proofs;
mod propagation;
mod ranges;

use psa_model::{Model, Number, Row, Sense, Var, Variable};
use psa_projection::{Program, Relaxation, Relaxed};
use psa_simplex::engine::Kernel;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const NEVER: &(dyn Fn() -> bool + Sync) = &|| false;

/// Binary and general integers under dense or sparse rows of every kind, with small or huge coefficients.
fn random_program(seed: u64) -> Program {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let size = [4, 40, 1_000_000_000_000_000_003][seed as usize % 3];
    let (n, density) = if seed.is_multiple_of(5) { (20, 0.1) } else { (random.random_range(1..8), 0.9) };
    let mut model = Model::new("random");
    model.set_sense(Sense::Maximize);
    for _ in 0..n {
        let (lower, width) = (random.random_range(-2..2), [1, 1, 3, 30][random.random_range(0..4)]);
        model.add_variable(
            Variable::integer("").between(lower, lower + width).with_cost(random.random_range(-size / 2..size)),
        );
    }
    let inside: Vec<Number> = model.variables().iter().map(|x| x.lower.clone().unwrap() + Number::ONE).collect();
    for _ in 0..random.random_range(1..5) {
        let mut term =
            |j| random.random_bool(density).then(|| (Var::at(j), random.random_range(-size / 2..size).into()));
        let mut row = Row::new((0..n).filter_map(&mut term).collect(), None, None);
        let activity = row.activity(&inside);
        let kind = random.random_range(0..5);
        row.lower = (kind >= 2).then(|| &activity - Number::from(random.random_range(0i64..size) * (kind % 2)));
        row.upper = (kind != 3).then_some(activity);
        model.add_row(row).unwrap();
    }
    Program::new(&model).0
}

fn relax(program: &Program) -> Relaxation {
    match Relaxation::solve(program, None, Kernel::best(), NEVER).unwrap() {
        Relaxed::Bounded(relaxation) => relaxation,
        _ => panic!("the program has a point and finite bounds"),
    }
}
