//! Pairs of rows of which one has all the columns of the other.

use psa_projection::{Domain, Side};

use crate::options::Run;
use crate::program::terms::{add_multiple, coefficient};
use crate::program::{Activity, Outcome, Transpose, WorkingModel};

/// The longest row that is looked for inside others: dense models gain nothing here.
const LONGEST_INNER: usize = 256;
/// The work of a pass, in passes over the matrix, and a floor for small models.
const PASSES: usize = 50;
const LEAST_WORK: usize = 10_000;

/// Drops a row that another one implies with the bounds, and subtracts an equality from the rows that contain it.
pub(crate) fn compare_nested_rows(program: &mut WorkingModel, run: &Run) -> Outcome {
    if program.rows.len() < 2 || program.rows.iter().all(|row| row.terms.len() > LONGEST_INNER || !row.tight) {
        return Ok(());
    }
    let transpose = Transpose::of(program);
    let signature = |terms: &[(usize, _)]| terms.iter().fold(0u128, |bits, term| bits | 1 << (term.0 % 128));
    let signatures: Vec<u128> = program.rows.iter().map(|row| signature(&row.terms)).collect();
    let mut limit = run.work_limit(LEAST_WORK + PASSES * program.nonzeros());
    for inner in 0..program.rows.len() {
        let terms = &program.rows[inner].terms;
        let rarest = terms.iter().map(|term| term.0).min_by_key(|&j| transpose.places(j).len());
        let Some(pivot) = rarest.filter(|_| terms.len() <= LONGEST_INNER) else { continue };
        for outer in transpose.rows(pivot) {
            let nested = outer != inner && signatures[inner] & !signatures[outer] == 0;
            if !limit.spend(if nested { program.rows[inner].terms.len() } else { 1 }) {
                return Ok(());
            }
            let has = |term: &(usize, _)| coefficient(&program.rows[outer].terms, term.0).is_some();
            if nested && program.rows[inner].terms.iter().all(has) {
                limit.spend(program.rows[outer].terms.len());
                compare(program, inner, outer, pivot);
            }
        }
    }
    Ok(())
}

/// Writes the outer row as a multiple of the inner one plus a rest without `pivot`, and bounds each by the other.
fn compare(program: &mut WorkingModel, inner: usize, outer: usize, pivot: usize) {
    let (small, large) = (&program.rows[inner], &program.rows[outer]);
    let (Some(a), Some(b)) = (coefficient(&small.terms, pivot), coefficient(&large.terms, pivot)) else { return };
    let ratio = b / a;
    let rest = add_multiple(&large.terms, &-&ratio, &small.terms);
    let (part, range) = (small.sides.scaled(&ratio), Activity::of(&rest, &program.columns).range());
    if contains(&large.sides, &part.plus(&range)) {
        program.take_row(outer);
    } else if contains(&part, &large.sides.plus(&range.scaled(&(-1).into()))) {
        program.take_row(inner);
    } else if let Some(value) = part.single().filter(|_| rest.len() + small.terms.len() == large.terms.len()) {
        program.rows[outer].sides.subtract(value);
        program.rows[outer].terms = rest;
        program.changes += 1;
    }
}

fn contains(outer: &Domain, inner: &Domain) -> bool {
    Side::BOTH.into_iter().all(|side| outer[side].as_ref().is_none_or(|end| !inner.is_narrowed_by(side, end)))
}
