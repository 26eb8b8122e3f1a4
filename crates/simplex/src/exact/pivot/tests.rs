//! The exact simplex alone, with no engine to bring it near the answer.

use std::cell::Cell;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{finish, finish_with_ray, primal};
use crate::exact::float::{Proposal, propose};
use crate::exact::solve::conclude;
use crate::exact::vertex::Vertex;
use crate::exact::watch::Watch;
use crate::exact::{Basis, Outcome, Program, Rational, Status};

/// A stop rule that turns cycling into a failure.
fn patience() -> impl Fn() -> bool {
    let polls = Cell::new(0);
    move || polls.replace(polls.get() + 1) > 20_000
}

#[test]
fn degenerate_programs_are_settled_from_any_basis() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut seen = [0; 3];
    for round in 0..400 {
        let (m, n) = if round % 10 == 0 { (40, 50) } else { (rng.random_range(0..12), rng.random_range(0..12)) };
        let mut pick = |choices: &[i32]| Rational::from(choices[rng.random_range(0..choices.len())]);
        let mut program = Program::minimize();
        for j in 0..n {
            let cost = pick(if round % 3 == 0 { &[0] } else { &[0, 1, -1] });
            program.add_variable(cost, (j % 7 != 3).then(|| pick(&[0, 0, -1])), (j % 2 == 0).then(|| pick(&[0, 1, 2])));
        }
        for i in 0..m {
            let terms: Vec<_> = (0..n).map(|j| (j, pick(&[0, 0, 1, -1, 2]))).collect();
            let upper = pick(if round % 4 == 1 { &[0, -1] } else { &[0] });
            program.add_row(terms, (i % 5 == 1).then(|| &upper - pick(&[0, 1])), Some(upper)).unwrap();
        }
        let choices = [Status::Basic, Status::AtLower, Status::AtUpper, Status::Free];
        let mut statuses = |count| (0..count).map(|_| choices[rng.random_range(0..4)]).collect();
        let basis = Basis { variables: statuses(n), rows: statuses(m) };

        let stop = patience();
        let watch = Watch::new(&stop);
        let mut vertex = Vertex::new(&program, &basis, &watch).unwrap();
        // With a `stall` of zero, Bland's rule makes every choice.
        let verdict = finish(&mut vertex, [0, 1, 20][round / 10 % 3]).unwrap();
        match conclude(&vertex, verdict).unwrap() {
            Some(Outcome::Optimal(_)) => seen[0] += 1,
            Some(Outcome::Infeasible(_)) => seen[1] += 1,
            Some(Outcome::Unbounded { .. }) => seen[2] += 1,
            other => panic!("{other:?} for {program:?}"),
        }
    }
    assert!(seen.iter().all(|&count| count >= 20), "{seen:?}");
}

#[test]
fn the_primal_simplex_leaves_a_vertex_where_every_row_is_tight() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..20 {
        let mut program = Program::maximize();
        for _ in 0..25 {
            program.add_variable(rng.random_range(-2..5).into(), Some(Rational::ZERO), Some(Rational::ONE));
        }
        for _ in 0..30 {
            let terms = (0..25).map(|j| (j, rng.random_range(-3..4).into()));
            program.add_row(terms, None, Some(Rational::ZERO)).unwrap();
        }
        let stop = patience();
        let watch = Watch::new(&stop);
        let mut vertex = Vertex::new(&program, &Basis::default(), &watch).unwrap();
        let values = vertex.values().unwrap();
        let verdict = primal::optimise(&mut vertex, values, 20).unwrap();
        assert!(matches!(conclude(&vertex, verdict).unwrap(), Some(Outcome::Optimal(_))));
    }
}

#[test]
fn the_engine_names_a_ray_and_any_feasible_vertex_then_settles_the_program() {
    let (mut rng, mut movers) = (ChaCha8Rng::seed_from_u64(3), [0, 0]);
    for round in 0..200 {
        let (m, n) = if round % 20 == 0 { (150, 200) } else { (6, 10) };
        let mut program = Program::maximize();
        for _ in 0..n {
            program.add_variable(rng.random_range(1..5).into(), Some(Rational::ZERO), None);
        }
        // Each row falls as all variables rise together.
        for _ in 0..m {
            let first = rng.random_range(0..n - 3);
            let terms = [(first, 2), (first + 1, rng.random_range(-1..=1)), (rng.random_range(first + 2..n), -4)];
            let side = rng.random_range(-9..9).into();
            program.add_row(terms.map(|(j, a)| (j, a.into())), None, Some(side)).unwrap();
        }
        let stop = patience();
        let watch = Watch::new(&stop);
        let Proposal { claim, basis } = propose(&program, None, &watch).unwrap();
        let (mover, vertex) = (claim.suspect().unwrap(), Vertex::new(&program, &basis, &watch).unwrap());
        let ray = primal::ray(&vertex, &vertex.prices(&vertex.form.costs).unwrap(), mover).unwrap().unwrap();
        movers[usize::from(mover >= n)] += 1;

        let mut vertex = Vertex::new(&program, &Basis::default(), &watch).unwrap();
        let verdict = finish_with_ray(&mut vertex, 20, ray).unwrap();
        assert!(matches!(conclude(&vertex, verdict).unwrap(), Some(Outcome::Unbounded { .. })), "round {round}");
    }
    assert!(movers.iter().all(|&count| count >= 5), "{movers:?} variables and rows");
}
