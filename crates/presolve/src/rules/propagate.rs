//! Everything that follows from one row and the bounds, repeated until little changes.

use std::collections::VecDeque;

use psa_model::Number;
use psa_projection::Side;

use super::bounds::tighten_bounds;
use crate::options::Run;
use crate::program::terms::common_unit;
use crate::program::{Activity, Infeasible, Outcome, Transpose, WorkingModel};

/// The work of one propagation in passes over the matrix, and a floor for small models: long chains against creeping bounds.
const PASSES: usize = 20;
const LEAST_WORK: usize = 2000;

/// Tidies every row, and again whenever a bound in it has moved.
pub(crate) fn propagate(program: &mut WorkingModel, run: &Run) -> Outcome {
    let mut limit = run.work_limit(LEAST_WORK + PASSES * (program.nonzeros() + program.rows.len()));
    let mut queue: VecDeque<usize> = (0..program.rows.len()).collect();
    let mut queued = vec![true; program.rows.len()];
    let mut transpose = None;
    let mut moved = Vec::new();
    while let Some(i) = queue.pop_front().filter(|&i| limit.spend(1 + program.rows[i].terms.len())) {
        queued[i] = false;
        let again = visit(program, i, &mut moved)?;
        let mut enqueue = |i: usize| {
            if !std::mem::replace(&mut queued[i], true) {
                queue.push_back(i);
            }
        };
        for j in moved.drain(..) {
            transpose.get_or_insert_with(|| Transpose::of(program)).rows(j).for_each(&mut enqueue);
        }
        if again {
            enqueue(i);
        }
    }
    Ok(())
}

/// Applies the rules of one row, and says whether it deserves another visit.
fn visit(program: &mut WorkingModel, i: usize, moved: &mut Vec<usize>) -> Outcome<bool> {
    if program.rows[i].is_void() {
        return Ok(false);
    }
    program.drop_fixed(i);
    normalise(program, i)?;
    if let [(j, _)] = program.rows[i].terms[..] {
        let row = program.take_row(i);
        moved.extend(program.restrict(j, row.sides.divided(&row.terms[0].1))?.then_some(j));
        return Ok(false);
    }
    let activity = program.activity(i);
    if !drop_redundant_sides(program, i, &activity)? || tighten_bounds(program, i, &activity, moved)? {
        return Ok(false);
    }
    let row = &mut program.rows[i];
    row.tight = Side::BOTH.into_iter().any(|side| activity.may_cut(&row.sides, side, 2));
    Ok(tighten_coefficients(program, i, &activity))
}

/// Scales a row to coprime whole coefficients, and rounds its sides if all its variables are integer.
fn normalise(program: &mut WorkingModel, i: usize) -> Outcome {
    if let Some(unit) = common_unit(program.rows[i].terms.iter().map(|term| &term.1)) {
        let row = &mut program.rows[i];
        if unit != 1 {
            row.terms.iter_mut().for_each(|term| term.1 /= &unit);
            row.sides = row.sides.divided(&unit);
        }
        let mut rounded = row.sides.clone();
        if rounded.round_in() && program.is_integer_row(i) {
            program.rows[i].sides = rounded;
            program.changes += 1;
        }
    }
    if program.rows[i].sides.is_empty() { Err(Infeasible) } else { Ok(()) }
}

/// Removes the sides that the bounds imply, and says whether the row is still there.
fn drop_redundant_sides(program: &mut WorkingModel, i: usize, activity: &Activity) -> Outcome<bool> {
    let sides = &mut program.rows[i].sides;
    if Side::BOTH.into_iter().any(|side| activity.room(sides, side).is_some_and(|room| room.is_negative())) {
        return Err(Infeasible);
    }
    let needed = Side::BOTH.map(|side| !activity.satisfies(sides, side));
    if needed == [false, false] {
        program.take_row(i);
        return Ok(false);
    }
    if sides.single().is_none() {
        for side in Side::BOTH {
            program.changes += usize::from(!needed[side as usize] && sides[side].take().is_some());
        }
    }
    Ok(true)
}

/// Shrinks big-M coefficients, and says whether there were any.
///
/// If a one-sided row can be broken by at most e, one step of an integer with a coefficient above e makes it
/// redundant, and so does a coefficient of e. The side moves so that nothing changes where that step is not taken.
fn tighten_coefficients(program: &mut WorkingModel, i: usize, activity: &Activity) -> bool {
    let row = &mut program.rows[i];
    let Some((side, limit)) = row.sides.only_end() else { return false };
    let Some(excess) = activity.end(side).map(|end| side.signed(end - limit)) else { return false };
    if !activity.may_swing_past(&excess) {
        return false;
    }
    let (mut shift, mut changed) = (Number::ZERO, false);
    for (j, a) in &mut row.terms {
        let column = &program.columns[*j];
        if let Some(bound) = column.domain[side.times(a)].as_ref().filter(|_| column.integer && a.abs() > excess) {
            let smaller = if a.is_negative() { -&excess } else { excess.clone() };
            shift += (&*a - &smaller) * bound;
            (*a, changed) = (smaller, true);
        }
    }
    row.sides.subtract(&shift);
    program.changes += usize::from(changed);
    changed
}
