//! Propagation and its nogoods never lose a point.

use std::sync::Arc;

use psa_model::{Model, Number, Row, Var, Variable};
use psa_projection::{Literal, Network, Program, Propagator};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::relax;

fn propagator(model: &Model) -> Propagator {
    let program = Program::new(model).0;
    let mut propagator = Propagator::new(&Arc::new(Network::new(&program, &relax(&program)).unwrap()));
    assert!(propagator.propagate());
    propagator
}

/// Whether the rows and all that has been learnt let the first variables have these values.
fn admits(propagator: &mut Propagator, point: &[i64]) -> bool {
    propagator.undo_to(0);
    propagator.decide();
    for (j, &value) in point.iter().enumerate() {
        propagator.assume(Literal::at_least(j, value as f64));
        propagator.assume(Literal::at_most(j, value as f64));
    }
    propagator.propagate()
}

#[test]
fn random_dead_ends_leave_every_point() {
    const VARIABLES: usize = 6;
    let mut learnt = 0;
    for seed in 0..400 {
        let (mut random, mut model) = (ChaCha8Rng::seed_from_u64(seed), Model::new("dead ends"));
        (0..VARIABLES).for_each(|_| _ = model.add_variable(Variable::integer("").at_most(2)));
        let (size, unit) = ([3, 1_000_000_000_000_000_003i64][seed as usize % 2], Number::from(1 + seed as i64 % 7));
        let hidden: Vec<Number> = (0..VARIABLES).map(|_| random.random_range(0..=2).into()).collect();
        for _ in 0..6 {
            let terms = (0..VARIABLES).map(|j| (Var::at(j), Number::from(random.random_range(-size..=size)) / &unit));
            let mut row = Row::new(terms.collect(), None, None);
            row.upper = Some(row.activity(&hidden));
            model.add_row(row).unwrap();
        }
        let mut propagator = propagator(&model);
        for _ in 0..60 {
            let (j, at) = (random.random_range(0..VARIABLES), f64::from(random.random_range(0..2)));
            propagator.decide();
            propagator.assume(if random.random() { Literal::at_most(j, at) } else { Literal::at_least(j, at + 1.0) });
            if !propagator.propagate() {
                learnt += usize::from(propagator.learn(VARIABLES).is_some());
                propagator.undo_to(0);
                assert!(propagator.propagate(), "seed {seed}");
            }
        }
        for code in 0..3i64.pow(VARIABLES as u32) {
            let point: Vec<i64> = (0..VARIABLES as u32).map(|j| code / 3i64.pow(j) % 3).collect();
            if model.check(point.iter().map(|&value| value.into()).collect()).is_ok() {
                assert!(admits(&mut propagator, &point), "seed {seed}: {point:?}");
            }
        }
    }
    assert!(learnt > 100, "{learnt} nogoods");
}

#[test]
fn a_bound_that_has_crept_is_not_weakened_past_a_tie() {
    for (a, steps) in
        ["0.01", "0.7", "0.1", "1.1"].into_iter().flat_map(|a| (300..1900).step_by(53).map(move |m| (a, m)))
    {
        let (a, mut model) = (a.parse::<Number>().unwrap(), Model::new("creep"));
        let [x, y] = ["x", "y"].map(|name| model.add_variable(Variable::integer(name).at_most(1999)));
        let w = model.add_variable(Variable::continuous("w").at_most(1));
        model.add_row((a.clone() * x - a.clone() * y + 1 * w).at_most(a)).unwrap();
        let mut propagator = propagator(&model);
        propagator.decide();
        (1..=steps).for_each(|least| propagator.assume(Literal::at_least(0, f64::from(least))));
        propagator.assume(Literal::at_most(1, 0.0));
        assert!(!propagator.propagate());
        propagator.learn(10);
        assert!(admits(&mut propagator, &[1, 0]), "{steps} steps");
    }
}
