//! Ending a solve early, and carrying on from there.

use std::sync::atomic::{AtomicUsize, Ordering};

use psa_simplex::{Limits, Outcome};

use crate::shadow::{Draw, close, trials};

#[test]
fn one_iteration_at_a_time_reaches_an_answer() {
    for (engine, seed) in trials(400) {
        let shadow = Draw::new(seed, 1).program();
        let mut lp = shadow.problem(engine);
        let mut outcomes = (0..5_000).map(|_| {
            let outcome = lp.solve_with(Limits::new().iterations(1)).unwrap();
            assert!(lp.iterations() <= 1);
            outcome
        });
        let last = outcomes.find(|outcome| !matches!(outcome, Outcome::IterationLimit));
        assert_eq!(last.map(|outcome| shadow.verify(&outcome).err()), Some(None), "seed {seed}");
    }
}

#[test]
fn a_cutoff_ends_the_solve_exactly_when_the_optimum_is_worse() {
    let mut early = 0;
    for (engine, seed) in trials(600) {
        let shadow = Draw::new(seed, 1).program();
        let mut full = shadow.problem(engine);
        let Some(best) = full.solve().unwrap().optimal().map(|best| best.objective()) else { continue };
        for margin in [-5.0, -0.01, 0.01, 5.0] {
            let (mut lp, cutoff) = (shadow.problem(engine), best + shadow.sign() * margin);
            match lp.solve_with(Limits::new().cutoff(cutoff)).unwrap() {
                Outcome::Optimal(found) => assert!(margin < 0.0 && close(best, found.objective()), "seed {seed}"),
                Outcome::Cutoff { bound } => assert!((-1e-6..margin).contains(&(shadow.sign() * (bound - best)))),
                other => panic!("seed {seed}: {other:?}"),
            }
            early += usize::from(lp.iterations() < full.iterations());
            assert!(close(best, lp.solve().unwrap().optimal().unwrap().objective()), "seed {seed}");
        }
    }
    assert!(early > 50, "{early}");
}

#[test]
fn a_stop_at_any_moment_leaves_a_problem_that_solves() {
    let mut stopped = 0;
    for (engine, seed) in trials(200) {
        let shadow = Draw::new(seed, 1).program();
        let mut basis = shadow.problem(engine).basis();
        let count = basis.variables.len().min(basis.rows.len()) / 2;
        basis.variables[..count].swap_with_slice(&mut basis.rows[..count]);
        for patience in 0..6 {
            let (mut lp, calls) = (shadow.problem(engine), AtomicUsize::new(0));
            lp.set_basis(&basis).unwrap();
            let outcome = lp.solve_with(Limits::new().stop(&|| calls.fetch_add(1, Ordering::Relaxed) >= patience));
            assert_eq!(matches!(outcome, Ok(Outcome::Stopped)), calls.into_inner() > patience);
            stopped += usize::from(matches!(outcome, Ok(Outcome::Stopped)));
            assert_eq!(shadow.verify(&lp.solve().unwrap()).err(), None, "seed {seed}");
        }
    }
    assert!(stopped > 300, "{stopped}");
}
