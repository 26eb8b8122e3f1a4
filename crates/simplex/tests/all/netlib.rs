//! The Netlib problems in floating point. They are skipped unless `shared/data/netlib` is beside the workspace.

use std::io::Write;
use std::ops::RangeInclusive;
use std::path::Path;

use psa_model::{Model, Number};
use psa_simplex::engine::Storage;
use psa_simplex::{Error, Outcome, Problem};

use crate::shadow::INF;

fn solve(model: &Model, storage: Storage) -> Result<Outcome, Error> {
    let bounds = |lower: &Option<Number>, upper: &Option<Number>| {
        (lower.as_ref().map_or(-INF, Number::to_f64), upper.as_ref().map_or(INF, Number::to_f64))
    };
    let mut lp = Problem::minimize();
    lp.set_storage(storage);
    let variables = model.variables().iter().map(|x| lp.add_variable(x.cost.to_f64(), bounds(&x.lower, &x.upper)));
    let variables = variables.collect::<Result<Vec<_>, _>>()?;
    for row in model.rows() {
        let terms = row.terms.iter().map(|(x, a)| (variables[x.index()], a.to_f64()));
        lp.add_row(terms, bounds(&row.lower, &row.upper))?;
    }
    lp.solve()
}

fn check(rows: RangeInclusive<usize>, storage: Storage) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/netlib");
    let Ok(optima) = std::fs::read_to_string(folder.join("optima.csv")) else {
        // The test harness hides what `eprintln!` prints in a test that passes.
        let test = std::thread::current();
        let line = format!("skipped {}: there is no {}\n", test.name().unwrap(), folder.display());
        return std::io::stderr().write_all(line.as_bytes()).unwrap();
    };
    let lines = optima.lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>());
    for fields in lines.filter(|fields| rows.contains(&fields[1].parse().unwrap())) {
        let (name, bytes) = (fields[0], std::fs::read(folder.join(fields[0])).unwrap());
        let model = &psa_formats::read(&bytes, &psa_formats::Options::new()).unwrap().models[0];
        match (solve(model, storage), fields[4].parse::<f64>()) {
            (Ok(Outcome::Optimal(best)), Ok(known)) => {
                let found = best.objective() + model.constant().to_f64();
                assert!((found - known).abs() <= 1e-9 * known.abs(), "{name}: {found} for {known}");
            }
            (Ok(Outcome::Infeasible(_)), Err(_)) => {}
            (outcome, _) => panic!("{name} is {}, but gave {outcome:.3?}", fields[3]),
        }
    }
}

#[test]
fn the_revised_simplex_on_all() {
    check(0..=usize::MAX, Storage::Sparse);
}

#[test]
fn the_tableau_up_to_850_rows() {
    check(0..=850, Storage::Dense);
}

#[test]
#[ignore = "takes ten seconds"]
fn the_tableau_over_850_rows() {
    check(851..=usize::MAX, Storage::Dense);
}
