//! Columns that the objective and the rows push the same way.

use psa_model::Number;
use psa_projection::{Domain, Side};

use crate::options::Run;
use crate::program::terms::coefficient;
use crate::program::{Outcome, Step, Transpose, WorkingModel};

/// Moves a column as far as it goes where no row and no cost objects, and closes a row that alone stops one.
pub(crate) fn fix_by_cost(program: &mut WorkingModel, run: &Run) -> Outcome {
    // For each column and direction, the rows that may stop it. Later edits leave these counts too high, never too low.
    let mut locks = vec![[0u32; 2]; program.columns.len()];
    for row in &program.rows {
        let closed = [u32::from(row.sides.lower.is_some()), u32::from(row.sides.upper.is_some())];
        for (j, a) in &row.terms {
            let flip = usize::from(a.is_negative());
            locks[*j][0] += closed[flip];
            locks[*j][1] += closed[1 - flip];
        }
    }
    let mut transpose = None;
    for j in 0..program.columns.len() {
        for side in Side::BOTH {
            let column = &program.columns[j];
            if locks[j][side as usize] > 1 || side.beyond(&column.cost, &Number::ZERO) || column.is_fixed() {
                continue;
            }
            match (locks[j][side as usize], &column.domain[side]) {
                (0, Some(bound)) => program.fix(j, bound.clone()),
                (0, None) if column.cost.is_zero() => {
                    let rows = transpose.get_or_insert_with(|| Transpose::of(program)).rows(j);
                    let rows = rows.map(|i| program.take_row(i)).collect();
                    program.steps.push(Step::Walk { ray: vec![(j, side.signed(Number::ONE))], rows });
                    program.fix(j, program.columns[j].domain.nearest(Number::ZERO));
                }
                (1, _) if !column.integer && !column.cost.is_zero() => {
                    let transpose = transpose.get_or_insert_with(|| Transpose::of(program));
                    if let Some(i) = close_only_lock(program, j, side, transpose, run) {
                        program.rows[i].terms.iter().for_each(|(k, _)| locks[*k] = locks[*k].map(|count| count + 1));
                    }
                }
                _ => {}
            }
        }
    }
    Ok(())
}

/// A continuous column that gains towards `side` goes on until its only lock stops it, if its bound cannot do so first.
/// That row becomes an equality, and is returned.
fn close_only_lock(
    program: &mut WorkingModel,
    j: usize,
    side: Side,
    transpose: &Transpose,
    run: &Run,
) -> Option<usize> {
    let (i, a, limit) = transpose.rows(j).find_map(|i| {
        let a = coefficient(&program.rows[i].terms, j)?;
        Some((i, a, program.rows[i].sides[side.times(a)].as_ref()?))
    })?;
    let (row, column) = (&program.rows[i], &program.columns[j]);
    if row.is_equality() {
        return None;
    }
    let closed = Domain::only(limit);
    if column.domain[side].is_some() {
        // Only short rows are worth a look for each of their columns.
        let short = row.terms.len() <= super::SHORT_ROW && run.proceed(row.terms.len());
        if !short || !program.activity(i).enforces(&closed, a, column, side) {
            return None;
        }
    }
    program.rows[i].sides = closed;
    program.changes += 1;
    Some(i)
}
