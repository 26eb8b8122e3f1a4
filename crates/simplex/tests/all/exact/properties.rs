//! Seeded random programs.

use std::cell::Cell;

use psa_simplex::exact::{self, Estimate, Outcome, Rational};
use psa_simplex::{Basis, Status};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::reference::{Bounds, Dense, dot};
use super::{number, objective, power, solve};

type Draw = fn(&mut ChaCha8Rng) -> Rational;

fn degenerate(rng: &mut ChaCha8Rng) -> Rational {
    [0, 0, 1, 1, -1, 2][rng.random_range(0..6)].into()
}

fn fractional(rng: &mut ChaCha8Rng) -> Rational {
    Rational::from(rng.random_range(-20..40)) / Rational::from(rng.random_range(1..8))
}

fn badly_scaled(rng: &mut ChaCha8Rng) -> Rational {
    Rational::from(rng.random_range(-3..6)) * power(10, rng.random_range(-18..=18))
}

/// Degenerate to a float, and not in fact.
fn nearly_tied(rng: &mut ChaCha8Rng) -> Rational {
    degenerate(rng) + degenerate(rng) * power(2, -70)
}

fn huge(rng: &mut ChaCha8Rng) -> Rational {
    let (base, exponent) = [(10, 400), (10, -400), (2, 63), (2, 64), (2, 0), (2, 0)][rng.random_range(0..6)];
    degenerate(rng) * power(base, exponent) + degenerate(rng)
}

/// Multiples of the first prime that bases are factorised by, so that they look singular and are not.
fn unlucky(rng: &mut ChaCha8Rng) -> Rational {
    degenerate(rng) * number("4611686018427387847") + degenerate(rng) * degenerate(rng)
}

const DRAWS: [Draw; 6] = [degenerate, fractional, badly_scaled, nearly_tied, huge, unlucky];

/// Bounds of any kind that admit `inside`, often tightly.
fn bounds_around(rng: &mut ChaCha8Rng, draw: Draw, inside: &Rational) -> Bounds {
    let mut end = |side: i32| {
        let gap = if rng.random_ratio(1, 3) { Rational::ZERO } else { draw(rng) };
        rng.random_ratio(2, 3).then(|| inside + gap.clone().max(-gap) * Rational::from(side))
    };
    (end(-1), end(1))
}

/// A program that is feasible unless `spoil` moves some of its rows.
fn random(rng: &mut ChaCha8Rng, draw: Draw, (m, n): (usize, usize), spoil: bool) -> Dense {
    let vector = |rng: &mut ChaCha8Rng| (0..n).map(|_| draw(rng)).collect::<Vec<_>>();
    let (costs, point) = (vector(rng), vector(rng));
    let bounds = point.iter().map(|value| bounds_around(rng, draw, value)).collect();
    let mut dense = Dense { maximise: rng.random(), costs, bounds, rows: Vec::new() };
    for _ in 0..m {
        let row = vector(rng);
        let activity = dot(&row, &point) + if spoil { draw(rng) } else { Rational::ZERO };
        dense.rows.push((row, bounds_around(rng, draw, &activity)));
    }
    dense
}

/// Statuses at random, in about the right numbers.
fn garbage(rng: &mut ChaCha8Rng, (m, n): (usize, usize)) -> Basis {
    let mut statuses = |count: usize| {
        let choices = [Status::Basic, Status::Basic, Status::AtLower, Status::AtUpper, Status::Free];
        (0..rng.random_range(count.saturating_sub(1)..count + 2)).map(|_| choices[rng.random_range(0..5)]).collect()
    };
    Basis { variables: statuses(n), rows: statuses(m) }
}

#[test]
fn small_programs_agree_with_vertex_enumeration() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for draw in DRAWS {
        let mut seen = [0; 3];
        for round in 0..250 {
            let shape = (rng.random_range(0..4), rng.random_range(0..4));
            let dense = random(&mut rng, draw, shape, round % 2 == 0);
            let best = dense.best_vertex();
            for start in [None, Some(garbage(&mut rng, shape))] {
                let outcome = solve(&dense, start.as_ref());
                let unbounded = matches!(outcome, Outcome::Unbounded { .. });
                assert!(if unbounded { best.is_some() } else { objective(&outcome) == best.as_ref() }, "{dense:?}");
                seen[usize::from(best.is_some()) + usize::from(unbounded)] += 1;
            }
        }
        assert!(seen.iter().all(|&count| count >= 20), "infeasible, optimal, unbounded: {seen:?}");
    }
}

#[test]
fn larger_programs_get_valid_certificates_from_any_start() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for (draw, largest) in DRAWS.into_iter().zip([40, 25, 14, 20, 7, 14]) {
        for round in 0..30 {
            let shape = (rng.random_range(3..largest), rng.random_range(3..largest));
            let dense = random(&mut rng, draw, shape, round % 3 == 0);
            let (cold, warm) = (solve(&dense, None), solve(&dense, Some(&garbage(&mut rng, shape))));
            assert_eq!(objective(&cold), objective(&warm));
        }
    }
}

#[test]
fn edits_and_warm_starts_end_where_a_fresh_program_does() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for _ in 0..40 {
        let mut dense = random(&mut rng, fractional, (6, 6), false);
        let (mut program, mut basis) = (dense.program(), None);
        for _ in 0..12 {
            let (k, value) = (rng.random_range(0..6), fractional(&mut rng));
            let (lower, upper) = bounds_around(&mut rng, fractional, &value);
            match rng.random_range(0..6) {
                0 => {
                    dense.costs[k] = value.clone();
                    program.set_cost(k, value).unwrap();
                }
                1 => {
                    dense.rows[k].1 = (lower.clone(), upper.clone());
                    program.set_row_bounds(k, lower, upper).unwrap();
                }
                2 => {
                    let row: Vec<_> = dense.costs.iter().map(|_| fractional(&mut rng)).collect();
                    dense.rows.push((row.clone(), (lower.clone(), None)));
                    program.add_row(row.into_iter().enumerate(), lower, None).unwrap();
                }
                3 => {
                    dense.costs.push(value.clone());
                    dense.bounds.push((lower.clone(), upper.clone()));
                    dense.rows.iter_mut().for_each(|row| row.0.push(Rational::ZERO));
                    program.add_variable(value, lower, upper);
                }
                _ => {
                    dense.bounds[k] = (lower.clone(), upper.clone());
                    program.set_bounds(k, lower, upper).unwrap();
                }
            }
            let outcome = exact::solve(&program, basis.as_ref(), &|| false).unwrap();
            dense.check(&outcome);
            assert_eq!(objective(&outcome), objective(&solve(&dense, None)));
            if let Outcome::Optimal(optimum) = outcome {
                basis = Some(optimum.basis);
            }
        }
    }
}

#[test]
fn an_optimal_start_is_returned_as_it_is() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    let mut optima = 0;
    for draw in DRAWS.repeat(20) {
        let dense = random(&mut rng, draw, (5, 4), false);
        let Outcome::Optimal(first) = solve(&dense, None) else { continue };
        let Outcome::Optimal(second) = solve(&dense, Some(&first.basis)) else { panic!("the optimum was lost") };
        assert_eq!((first.basis, first.values, first.duals), (second.basis, second.values, second.duals));
        optima += 1;
    }
    assert!(optima > 50);
}

#[test]
fn a_stop_at_any_poll_ends_the_solve_and_a_late_one_carries_the_estimate() {
    let mut rng = ChaCha8Rng::seed_from_u64(5);
    let mut dense = random(&mut rng, fractional, (60, 60), false);
    dense.bounds.fill((Some((-50).into()), Some(50.into())));
    let best = objective(&solve(&dense, None)).unwrap().to_f64().value();
    let (program, mut last) = (dense.program(), None);
    for allowed in 0.. {
        let polls = Cell::new(0);
        let outcome = exact::solve(&program, None, &|| polls.replace(polls.get() + 1) == allowed).unwrap();
        let Outcome::Stopped(estimate) = outcome else {
            assert!(polls.get() <= allowed, "a stop was ignored");
            break;
        };
        assert_eq!(polls.get(), allowed + 1);
        last = estimate;
    }
    let Some(Estimate::Optimal { objective, values }) = last else { panic!("no estimate: {last:?}") };
    approx::assert_relative_eq!(objective, best, max_relative = 1e-9);
    assert_eq!(values.len(), 60);
}

#[test]
fn a_dominant_cost_does_not_hide_the_others() {
    let mut rng = ChaCha8Rng::seed_from_u64(6);
    for _ in 0..10 {
        let mut dense = random(&mut rng, fractional, (15, 40), false);
        dense.bounds.fill((Some((-50).into()), Some(50.into())));
        // Along an equality row the added cost is constant, and a float sees nothing else.
        let row: Vec<_> = dense.costs.iter().map(|_| fractional(&mut rng)).collect();
        let Outcome::Optimal(loose) = solve(&dense, None) else { panic!("the program is feasible and bounded") };
        let level = dot(&row, &loose.values);
        dense.costs.iter_mut().zip(&row).for_each(|(cost, a)| *cost += a * power(10, 40));
        dense.rows.push((row, (Some(level.clone()), Some(level.clone()))));
        assert_eq!(objective(&solve(&dense, None)), Some(&(loose.objective + level * power(10, 40))));
    }
}
