//! Continuous columns that may as well be integer.

use crate::options::Run;
use crate::program::{Infeasible, Outcome, WorkingModel};

/// Marks a column that an equality makes whole, or that has only whole values to stop at whatever the integers are.
pub(crate) fn mark_implied_integers(program: &mut WorkingModel, run: &Run) -> Outcome {
    if program.columns.iter().all(|column| column.integer || column.is_fixed()) {
        return Ok(());
    }
    let mut whole_stops = vec![!run.keep_all; program.columns.len()];
    for i in 0..program.rows.len() {
        let row = &program.rows[i];
        if !run.proceed(row.terms.len()) {
            return Ok(());
        }
        let mut continuous = row.terms.iter().filter(|(j, _)| !program.columns[*j].integer);
        match (continuous.next(), continuous.next()) {
            (Some((j, a)), None) if program.solves_whole(i, *j, a) => {
                if row.is_equality() {
                    mark(program, *j)?;
                }
            }
            _ => row.terms.iter().for_each(|(j, _)| whole_stops[*j] = false),
        }
    }
    for j in 0..program.columns.len() {
        let column = &program.columns[j];
        let whole_bounds = column.domain.lower.iter().chain(&column.domain.upper).all(|bound| bound.is_integer());
        if whole_stops[j] && whole_bounds && !column.integer && !column.is_fixed() {
            mark(program, j)?;
        }
    }
    Ok(())
}

pub(super) fn mark(program: &mut WorkingModel, j: usize) -> Outcome {
    let column = &mut program.columns[j];
    column.integer = true;
    column.domain.round_in();
    program.changes += 1;
    program.implied.push(j);
    if column.domain.is_empty() { Err(Infeasible) } else { Ok(()) }
}
