//! The values that an integer row's sum can really take.

use psa_model::Number;

use crate::options::{Run, WorkLimit};
use crate::program::{Infeasible, Outcome, WorkingModel};

/// A longer row reaches nearly every value, and is skipped.
const LONGEST_ROW: usize = 256;
/// The most work, in words of the table of sums: a few milliseconds.
const MOST_WORK: usize = 4_000_000;

/// Moves the sides of a two-sided integer row in to values that its sum can take, by dynamic programming.
pub(crate) fn keep_reachable_sums(program: &mut WorkingModel, run: &Run) -> Outcome {
    let mut limit = run.work_limit(MOST_WORK);
    for i in 0..program.rows.len() {
        let row = &program.rows[i];
        let (Some(lower), Some(upper)) = (&row.sides.lower, &row.sides.upper) else { continue };
        if row.terms.len() > LONGEST_ROW || !limit.spend(row.terms.len()) || !program.is_integer_row(i) {
            continue;
        }
        let Some(least) = program.activity(i).range().lower else { continue };
        let (Some(from), Some(to)) =
            (size(&(lower - &least).ceil().max(Number::ZERO)), size(&(upper - &least).floor()))
        else {
            continue;
        };
        let Some(table) = moves(program, i, to).and_then(|moves| sums(&moves, to, &mut limit)) else { continue };
        let reached = |sum: &usize| table[sum / 64] >> (sum % 64) & 1 == 1;
        let (first, last) = (from..=to).find(reached).zip((from..=to).rfind(reached)).ok_or(Infeasible)?;
        if (first, last) != (from, to) {
            let sides = &mut program.rows[i].sides;
            (sides.lower, sides.upper) = (Some(&least + Number::from(first)), Some(least + Number::from(last)));
            program.changes += 1;
        }
    }
    Ok(())
}

fn size(number: &Number) -> Option<usize> {
    usize::try_from(number.to_i64()?).ok()
}

/// Amounts whose subsets add up to just the rises of the row's sum from its least value, as far as `most`.
fn moves(program: &WorkingModel, i: usize, most: usize) -> Option<Vec<usize>> {
    let mut moves = Vec::new();
    for (j, a) in &program.rows[i].terms {
        let step = size(&a.abs())?;
        let width = program.columns[*j].domain.width().and_then(|width| size(&width));
        let (mut left, mut count) = (width.unwrap_or(usize::MAX).min(most / step), 1usize);
        while left > 0 {
            moves.push(count.min(left) * step);
            (left, count) = (left.saturating_sub(count), count.saturating_mul(2));
        }
    }
    Some(moves)
}

/// One bit for each sum up to `most`, set if some subset of the moves makes it. `None` if that is too much work.
fn sums(moves: &[usize], most: usize, limit: &mut WorkLimit) -> Option<Vec<u64>> {
    let words = most / 64 + 1;
    let work = words.saturating_mul(moves.len() + 1);
    if work >= MOST_WORK || !limit.spend(work) {
        return None;
    }
    let mut table = vec![0u64; words];
    table[0] = 1;
    for amount in moves {
        let (whole, part) = (amount / 64, amount % 64);
        for at in (whole..words).rev() {
            let below = if at > whole && part > 0 { table[at - whole - 1] >> (64 - part) } else { 0 };
            table[at] |= (table[at - whole] << part) | below;
        }
    }
    Some(table)
}
