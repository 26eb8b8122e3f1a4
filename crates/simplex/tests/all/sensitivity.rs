//! Ranges and tableau rows.

use psa_simplex::{Bounds, Error, Problem, Quantity, Status};

use crate::shadow::{Draw, INF, close, dot, trials};

#[test]
fn a_textbook_problem_has_its_known_prices_and_ranges() -> Result<(), Error> {
    let mut lp = Problem::maximize();
    let (x, y) = (lp.add_variable(3.0, 0.0..)?, lp.add_variable(5.0, 0.0..)?);
    let rows = [lp.add_row(x, ..=4.0)?, lp.add_row(2.0 * y, ..=12.0)?, lp.add_row(3.0 * x + y * 2.0, ..=18.0)?];
    assert_eq!(lp.cost_range(x), Err(Error::NotOptimal));
    let best = lp.solve()?.optimal().unwrap();
    assert_eq!((best.objective(), best.values(), best.duals()), (36.0, &[2.0, 6.0][..], &[0.0, 1.5, 1.0][..]));
    let ranges = [lp.cost_range(x), lp.cost_range(y)].into_iter().chain(rows.map(|row| lp.rhs_range(row)));
    for (range, (lower, upper)) in ranges.zip([(0.0, 7.5), (2.0, INF), (2.0, INF), (6.0, 18.0), (12.0, 24.0)]) {
        let range = range?;
        assert!(close(lower, range.lower) && (upper == range.upper || close(range.upper, upper)), "{range:?}");
    }
    assert_eq!(lp.tableau_row(y)?, [(rows[1].into(), 0.5)]);
    assert_eq!(lp.tableau_row(rows[1]), Err(Error::NotBasic(rows[1].into())));
    lp.set_cost(x, 4.0)?;
    assert_eq!(lp.tableau_row(y), Err(Error::NotOptimal));
    Ok(())
}

/// Values to try in place of `now`, each with whether it is in the range.
fn probes(range: Bounds, now: f64) -> impl Iterator<Item = (f64, bool)> {
    [(range.lower, -1.0), (range.upper, 1.0)].into_iter().flat_map(move |(end, way): (f64, f64)| {
        let inside = if end.is_finite() { now + 0.999 * (end - now) } else { now + 1e3 * way };
        [(inside, true), (end + way * 1e-2 * (1.0 + end.abs()), false)].into_iter().filter(|probe| probe.0.is_finite())
    })
}

#[test]
fn the_basis_holds_inside_each_range_and_not_outside() {
    let mut tried = 0;
    for (engine, seed) in trials(300) {
        let mut lp = Draw::new(seed, 1).program().problem(engine);
        let Some(best) = lp.solve().unwrap().optimal() else { continue };
        let mut holds = |mut edited: Problem| {
            tried += 1;
            edited.solve().unwrap().optimal().is_some() && edited.iterations() == 0 && edited.basis() == lp.basis()
        };
        for x in lp.variables().take(6) {
            for (cost, inside) in probes(lp.cost_range(x).unwrap(), lp.cost(x).unwrap()) {
                let mut edited = lp.clone();
                edited.set_cost(x, cost).unwrap();
                assert_eq!(holds(edited), inside, "seed {seed}: {x} at cost {cost}");
            }
        }
        for &row in lp.rows().iter().take(6) {
            let (Bounds { lower, upper }, activity) = (lp.bounds(row).unwrap(), best.activity(row).unwrap());
            let (at_upper, tie) = (upper - activity <= activity - lower, close(activity, (lower + upper) / 2.0));
            if lower < upper && (tie || lower == -INF && upper == INF) {
                continue;
            }
            for (side, inside) in probes(lp.rhs_range(row).unwrap(), if at_upper { upper } else { lower }) {
                let mut edited = lp.clone();
                let bounds = match (lower == upper, at_upper) {
                    (true, _) => (side, side),
                    (false, true) => (lower, side),
                    (false, false) => (side, upper),
                };
                assert_eq!(edited.set_bounds(row, bounds).is_ok() && holds(edited), inside, "seed {seed}: {row}");
            }
        }
    }
    assert!(tried > 3000, "{tried}");
}

#[test]
fn a_tableau_row_is_an_identity_over_nonbasic_quantities() {
    for (engine, seed) in trials(200) {
        let mut draw = Draw::new(seed, 1);
        let shadow = draw.program();
        let mut lp = shadow.problem(engine);
        if lp.solve().unwrap().optimal().is_none() {
            continue;
        }
        let x = draw.numbers(shadow.costs.len());
        let value = |quantity| match quantity {
            Quantity::Variable(variable) => x[variable.index()],
            Quantity::Row(row) => dot(&shadow.given_row(lp.rows().binary_search(&row).unwrap()), &x),
        };
        let all = lp.variables().map(Quantity::from).chain(lp.rows().iter().map(|&row| row.into()));
        for basic in all.filter(|&quantity| lp.status(quantity) == Ok(Status::Basic)) {
            let terms = lp.tableau_row(basic).unwrap();
            assert!(terms.iter().all(|term| lp.status(term.0) != Ok(Status::Basic)));
            assert!(close(value(basic), terms.iter().map(|&(quantity, a)| a * value(quantity)).sum()), "seed {seed}");
        }
    }
}
