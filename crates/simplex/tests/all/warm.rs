//! Any sequence of edits ends where a cold solve on the tableau does.

use psa_simplex::{Basis, Limits, Outcome, Problem, Quantity, Sense, Status};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::shadow::{Draw, Engine, Shadow, close, dot, trials};

struct Pair {
    draw: Draw,
    shadow: Shadow,
    problem: Problem,
    saved: Basis,
}

impl Pair {
    fn edit(&mut self) {
        let Self { draw, shadow, problem, saved } = self;
        let (variables, rows): (Vec<_>, _) = (problem.variables().collect(), problem.rows().to_vec());
        let (n, m, value) = (variables.len(), rows.len(), draw.numbers(1)[0]);
        match draw.rng.random_range(0..11) {
            0 => {
                shadow.rows.push(draw.numbers(n));
                shadow.bounds.push(draw.bounds(value));
                shadow.units.push(draw.unit());
                problem.add_row(variables.into_iter().zip(shadow.given_row(m)), shadow.given_bounds(n + m)).unwrap();
            }
            1 | 2 if m > 0 => {
                let i = draw.rng.random_range(0..m);
                shadow.rows.remove(i);
                shadow.bounds.remove(n + i);
                shadow.units.remove(n + i);
                problem.remove_row(rows[i]).unwrap();
            }
            3 => {
                shadow.rows.iter_mut().zip(draw.numbers(m)).for_each(|(row, a)| row.push(a));
                shadow.costs.push(draw.numbers(1)[0]);
                shadow.bounds.insert(n, draw.bounds(value));
                shadow.units.insert(n, draw.unit());
                let terms = rows.into_iter().enumerate().map(|(i, row)| (row, shadow.given_row(i)[n]));
                problem.add_column(shadow.costs[n] / shadow.units[n], shadow.given_bounds(n), terms).unwrap();
            }
            4 | 5 if n + m > 0 => {
                let k = draw.rng.random_range(0..n + m);
                shadow.bounds[k] = draw.bounds(value);
                let quantity = if k < n { Quantity::from(variables[k]) } else { rows[k - n].into() };
                problem.set_bounds(quantity, shadow.given_bounds(k)).unwrap();
            }
            6 if n > 0 => {
                let j = draw.rng.random_range(0..n);
                shadow.costs[j] = value;
                problem.set_cost(variables[j], value / shadow.units[j]).unwrap();
            }
            7 => {
                shadow.sense = *[Sense::Minimize, Sense::Maximize].choose(&mut draw.rng).unwrap();
                shadow.costs = draw.numbers(n);
                let costs = shadow.costs.iter().zip(&shadow.units).map(|(cost, unit)| cost / unit);
                problem.set_objective(shadow.sense, variables.into_iter().zip(costs)).unwrap();
            }
            8 => {
                let all = [Status::Basic, Status::AtLower, Status::AtUpper, Status::Free];
                saved.variables.resize_with(n, || *all.choose(&mut draw.rng).unwrap());
                saved.rows.resize(m, Status::Basic);
                let current = problem.basis();
                problem.set_basis(&std::mem::replace(saved, current)).unwrap();
            }
            9 => drop(problem.solve_with(Limits::new().iterations(2).cutoff(value)).unwrap()),
            _ => *problem = problem.clone(),
        }
    }

    fn compare(&mut self) -> Result<(), String> {
        let solve = |problem: &mut Problem| self.shadow.verify(&problem.solve().map_err(|error| error.to_string())?);
        let (warm, cold) = (solve(&mut self.problem)?, solve(&mut self.shadow.problem(Engine::dense()))?);
        let same = close(warm, cold) || warm.total_cmp(&cold).is_eq();
        if same { Ok(()) } else { Err(format!("warm {warm}, cold {cold}")) }
    }
}

fn check_random_edits(decades: i32) {
    let mut faults = Vec::new();
    for (engine, seed) in trials(400) {
        let mut draw = Draw::new(seed, decades);
        let shadow = draw.program();
        let mut pair = Pair { problem: shadow.problem(engine), draw, shadow, saved: Basis::default() };
        let result = (0..20).try_for_each(|round| {
            (0..round % 4).for_each(|_| pair.edit());
            pair.compare()
        });
        faults.extend(result.err().map(|fault| (engine.name(), seed, fault)));
    }
    assert_eq!(faults, []);
}

#[test]
fn edits_of_degenerate_programs() {
    check_random_edits(0);
}

#[test]
fn edits_of_badly_scaled_programs() {
    check_random_edits(3);
}

#[test]
fn an_optimal_basis_needs_no_iterations_here_or_in_a_new_problem() {
    for (engine, seed) in trials(300) {
        let shadow = Draw::new(seed, 2).program();
        let mut problem = shadow.problem(engine);
        let slack = problem.basis();
        let Some(first) = problem.solve().unwrap().optimal() else { continue };
        let basis = problem.basis();
        problem.set_basis(&slack).unwrap();
        for mut problem in [problem, shadow.problem(engine)] {
            problem.set_basis(&basis).unwrap();
            let again = problem.solve().unwrap().optimal().unwrap();
            assert!(close(first.objective(), again.objective()));
            assert_eq!((problem.iterations(), &problem.basis()), (0, &basis), "seed {seed}");
        }
    }
}

/// Gilmore and Gomory's column generation, from a problem with no columns at all.
#[test]
fn cutting_stock_reaches_its_known_bound() {
    let (widths, demands) = ([45.0, 36.0, 31.0, 14.0], [97.0, 610.0, 395.0, 211.0]);
    let counts = (0..3 * 3 * 4 * 8).map(|k| [k % 3, k / 3 % 3, k / 9 % 4, k / 36].map(f64::from));
    let patterns: Vec<_> = counts.filter(|pattern| dot(pattern, &widths) <= 100.0).collect();
    let mut lp = Problem::minimize();
    let rows = demands.map(|demand| lp.add_row([], demand..).unwrap());
    let rolls = loop {
        let (prices, cost, rolls) = match lp.solve().unwrap() {
            Outcome::Optimal(best) => (best.duals().to_vec(), 1.0, best.objective()),
            Outcome::Infeasible(farkas) => (farkas.multipliers().to_vec(), 0.0, f64::NAN),
            other => panic!("{other:?}"),
        };
        let Some(pattern) = patterns.iter().find(|p| dot(*p, &prices) > cost + 1e-9) else { break rolls };
        lp.add_column(1.0, 0.0.., rows.into_iter().zip(*pattern)).unwrap();
    };
    assert!(close(rolls, 452.25), "{rolls}");
}
