use psa_model::{Model, Number, Variable};
use psa_projection::{ExactLp, Floats, Program, Prover, Settled};
use psa_simplex::engine::{Kernel, Solved, Tableau};
use psa_simplex::on_kernel;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{NEVER, random_program, relax};

/// With the optimal multipliers the exact bound is the LP's value itself, so any rounding that is not covered shows.
#[test]
fn no_multipliers_prove_a_bound_under_the_exact_optimum() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for seed in 0..1500 {
        let program = random_program(seed);
        let Settled::Optimal(optimum) = ExactLp::new(&program).solve(None, NEVER).unwrap() else { panic!() };
        let relaxation = relax(&program);
        let floats = relaxation.floats.as_ref().unwrap();
        let Solved::Optimal(tableau) = Tableau::solve(Kernel::best(), floats.lp(), None, NEVER) else { panic!() };
        for noise in [0.0, 1e-16, 1.0, 1e-320, 1e308, f64::INFINITY, f64::NAN] {
            let mut prover = Prover::new(floats);
            tableau.duals(&mut prover.duals);
            prover.duals.iter_mut().for_each(|y| *y += noise * random.random_range(-1.0..1.0));
            let mut bounds = vec![prover.careful()];
            for kernel in Kernel::available() {
                bounds.push(on_kernel!(kernel, simd => prover.quick(simd)));
            }
            for bound in bounds {
                assert!(floats.to_program(bound).unwrap() >= optimum.value, "seed {seed}, noise {noise}");
                assert!(noise != 0.0 || bound < tableau.objective() + 1e-6, "seed {seed}: a useless bound");
            }
            assert!(!prover.refutes(), "seed {seed}, noise {noise}");
        }
    }
}

#[test]
fn a_cost_that_rounds_to_zero_on_an_unbounded_variable_proves_nothing() {
    let big: Number = "100000000000000000000".parse().unwrap();
    let mut model = Model::new("hair");
    let [x, y] = ["x", "y"].map(|name| model.add_variable(Variable::integer(name)));
    model.maximize((&big + Number::ONE) * x - &big * y).unwrap();
    model.add_row((x - y).at_most(0)).unwrap();
    let floats = Floats::new(&Program::new(&model).0).unwrap();
    let mut prover = Prover::new(&floats);
    prover.duals[0] = big.to_f64() * floats.objective_scale();
    assert_eq!(prover.careful(), f64::INFINITY);
}
