//! Columns that only fill the gap of one row.

use psa_model::Number;
use psa_projection::Side;

use crate::options::Run;
use crate::program::terms::without;
use crate::program::{Outcome, Step, WorkingModel};

/// Replaces one such column in each two-sided row by wider sides. Its cost moves to the rest of an equality.
pub(crate) fn remove_slacks(program: &mut WorkingModel, run: &Run) -> Outcome {
    if !program.rows.iter().any(|row| row.sides.is_finite()) {
        return Ok(());
    }
    let mut counts = vec![0u32; program.columns.len()];
    program.rows.iter().flat_map(|row| &row.terms).for_each(|(j, _)| counts[*j] += 1);
    for i in 0..program.rows.len() {
        if !run.proceed(program.rows[i].terms.len()) {
            break;
        }
        if let Some((j, a)) = find_slack(program, i, &counts, run.keep_all) {
            let row = program.rows[i].clone();
            if let Some(value) = row.sides.single() {
                program.add_to_objective(&-(&program.columns[j].cost / &a), &-value, &row.terms);
            }
            let (domain, rest) = (program.columns[j].domain.clone(), without(&row.terms, j));
            program.rows[i].sides = row.sides.plus(&domain.scaled(&-&a));
            program.rows[i].terms = rest.clone();
            program.fix(j, Number::ZERO);
            program.steps.push(Step::Choose { column: j, domain, a, rest, sides: row.sides });
        }
    }
    Ok(())
}

fn find_slack(program: &WorkingModel, i: usize, counts: &[u32], keep_all: bool) -> Option<(usize, Number)> {
    let row = &program.rows[i];
    if !row.sides.is_finite() || (keep_all && !row.is_equality()) {
        return None;
    }
    let singles = row.terms.iter().filter(|(j, _)| {
        let column = &program.columns[*j];
        counts[*j] == 1 && !column.is_fixed() && (row.is_equality() || column.cost.is_zero())
    });
    if let Some(continuous) = singles.clone().find(|(j, _)| !program.columns[*j].integer) {
        return Some(continuous.clone());
    }
    let mut units = singles.filter(|(_, a)| a.abs() == 1).peekable();
    let (first, a) = units.peek()?;
    if !program.columns[*first].integer || !program.solves_whole(i, *first, a) {
        return None;
    }
    // An equality is worth more to the search than a narrow range, so an integer goes only if a side goes with it.
    let activity = program.activity(i);
    let frees_a_side = |(j, a): &&(usize, Number)| {
        let column = &program.columns[*j];
        let loose = |side| column.domain[side].is_none() || activity.enforces(&row.sides, a, column, side);
        Side::BOTH.into_iter().any(loose)
    };
    units.find(frees_a_side).cloned()
}
