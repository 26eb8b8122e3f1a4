//! Every answer of a cold solve carries evidence that holds.

use psa_simplex::{Outcome, Problem};

use crate::shadow::{Draw, Engine, INF, close, trials};

fn check_random_programs(decades: i32) {
    let (mut counts, mut faults) = ([0; 3], Vec::new());
    for (engine, seed) in trials(3000) {
        let shadow = Draw::new(seed, decades).program();
        match shadow.problem(engine).solve().map_err(|error| error.to_string()).and_then(|end| shadow.verify(&end)) {
            Ok(value) => counts[usize::from(value.is_nan()) + 2 * usize::from(value.is_infinite())] += 1,
            Err(fault) => faults.push((engine.name(), seed, fault)),
        }
    }
    assert_eq!(faults, []);
    assert!(counts.iter().all(|&count| count > 300), "optimal, infeasible, unbounded: {counts:?}");
}

#[test]
fn degenerate_programs() {
    check_random_programs(0);
}

#[test]
fn badly_scaled_programs() {
    check_random_programs(6);
}

#[test]
fn the_check_rejects_the_answer_to_another_program() {
    let mut rejected = [0; 3];
    for seed in 0..300 {
        let mut shadow = Draw::new(seed, 0).program();
        let outcome = shadow.problem(Engine::dense()).solve().unwrap();
        let (kind, bounds) = match &outcome {
            Outcome::Optimal(solution) if solution.objective() != 0.0 => (0, (-INF, INF)),
            Outcome::Infeasible(_) => (1, (-INF, INF)),
            Outcome::Unbounded(_) => (2, (0.0, 0.0)),
            _ => continue,
        };
        shadow.bounds.fill(bounds);
        assert!(shadow.verify(&outcome).is_err(), "seed {seed}");
        rejected[kind] += 1;
    }
    assert!(rejected.iter().all(|&count| count > 10), "{rejected:?}");
}

#[test]
fn bounds_that_stand_in_for_infinity_change_no_optimum() {
    for (seed, huge) in (0..1500).zip([1e9, 1e15, 1e30].into_iter().cycle()) {
        let mut shadow = Draw::new(seed, 0).program();
        let Some(expected) = shadow.problem(Engine::dense()).solve().unwrap().optimal() else { continue };
        shadow.bounds.iter_mut().for_each(|(lower, upper)| (*lower, *upper) = (lower.max(-huge), upper.min(huge)));
        let found = shadow.problem(Engine::dense()).solve().map(|end| end.optimal().map(|best| best.objective()));
        assert!(matches!(found, Ok(Some(found)) if close(expected.objective(), found)), "seed {seed}: {found:?}");
    }
}

#[test]
fn an_assignment_problem_does_not_stall() {
    const SIDE: usize = 40;
    let mut lp = Problem::minimize();
    let cost = |k: usize| f64::from(u8::from(!(k / SIDE + 3 * (k % SIDE)).is_multiple_of(SIDE)));
    let x: Vec<_> = (0..SIDE * SIDE).map(|k| lp.add_variable(1.0 + cost(k), 0.0..).unwrap()).collect();
    for i in 0..SIDE {
        lp.add_row((0..SIDE).map(|j| (x[i * SIDE + j], 1.0)), 1.0).unwrap();
        lp.add_row((0..SIDE).map(|j| (x[j * SIDE + i], 1.0)), 1.0).unwrap();
    }
    assert!(close(lp.solve().unwrap().optimal().unwrap().objective(), SIDE as f64));
    assert!(lp.iterations() < 500, "{}", lp.iterations());
}

#[test]
fn the_klee_minty_cube_is_not_walked_corner_by_corner() {
    let mut lp = Problem::maximize();
    let x: Vec<_> = (0..20).map(|j| lp.add_variable(2f64.powi(19 - j), 0.0..).unwrap()).collect();
    for i in 0..20 {
        let earlier = (0..i).map(|j| (x[j], 2f64.powi((i - j + 1) as i32)));
        lp.add_row(earlier.chain(x[i]), ..=5f64.powi(i as i32 + 1)).unwrap();
    }
    assert!(close(lp.solve().unwrap().optimal().unwrap().objective(), 5f64.powi(20)));
    assert!(lp.iterations() < 200, "{}", lp.iterations());
}
