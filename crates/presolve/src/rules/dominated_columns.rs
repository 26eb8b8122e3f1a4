//! Columns whose work another column does at least as well.

use psa_model::Number;
use psa_projection::{Domain, Side};

use crate::options::Run;
use crate::program::terms::{aligned, mix};
use crate::program::{Activity, Outcome, Terms, Transpose, WorkingModel};

/// The work of a pass in passes over the matrix, between a floor and a ceiling.
const PASSES: usize = 100;
const LEAST_WORK: usize = 10_000;
const MOST_WORK: usize = 1_000_000;
/// So many candidates are screened for one unit of work.
const SCREENED: usize = 8;

/// Fixes column k at a bound if moving it there, and column j as far the other way, harms no row and no cost.
pub(crate) fn fix_dominated_columns(program: &mut WorkingModel, run: &Run) -> Outcome {
    if !program.rows.iter().any(|row| row.tight) {
        return Ok(());
    }
    // Fixing columns only narrows the activities, so these stay valid for the columns that are left.
    let activities: Vec<Activity> = (0..program.rows.len()).map(|i| program.activity(i)).collect();
    let transpose = Transpose::of(program);
    // Columns that differ only in cost are quickly paired, and go first. Any pair must agree in every two-sided row.
    compare_within_groups(program, &activities, &transpose, |_| true, run);
    compare_within_groups(program, &activities, &transpose, Domain::is_finite, run);
    Ok(())
}

/// Compares the columns that agree in all rows whose sides pass `must_agree`.
fn compare_within_groups(
    program: &mut WorkingModel,
    activities: &[Activity],
    transpose: &Transpose,
    must_agree: fn(&Domain) -> bool,
    run: &Run,
) {
    let mut hashes = vec![0u64; program.columns.len()];
    for (i, row) in program.rows.iter().enumerate().filter(|(_, row)| must_agree(&row.sides)) {
        row.terms.iter().for_each(|(j, a)| hashes[*j] = mix(mix(hashes[*j], i as u64), a.to_f64().to_bits()));
    }
    let mut by_hash: Vec<usize> = (0..hashes.len()).filter(|&j| hashes[j] != 0).collect();
    by_hash.sort_by_key(|&j| hashes[j]);
    let mut limit = run.work_limit((PASSES * program.nonzeros()).clamp(LEAST_WORK, MOST_WORK));
    for j in 0..program.columns.len() {
        let entries = transpose.column(program, j);
        for side in Side::BOTH {
            if !limit.spend(entries.len()) {
                return;
            }
            if program.columns[j].is_fixed() || !can_absorb(program, activities, j, &entries, side) {
                continue;
            }
            let rivals: Vec<usize> = if hashes[j] == 0 {
                rivals_by_rows(program, &entries, side)
            } else {
                let group = by_hash[by_hash.partition_point(|&k| hashes[k] < hashes[j])..].iter().copied();
                group.take_while(|&k| hashes[k] == hashes[j]).collect()
            };
            limit.spend(rivals.len() / SCREENED);
            for k in rivals.into_iter().filter(|&k| k != j && hashes[k] == hashes[j]) {
                let (better, worse) = (&program.columns[j], &program.columns[k]);
                if worse.is_fixed() || (better.integer && !worse.integer) || side.beyond(&better.cost, &worse.cost) {
                    continue;
                } else if !limit.spend(entries.len()) {
                    return;
                } else if let Some(bound) = dominated_at(program, transpose, &entries, k, side) {
                    program.fix(k, bound);
                }
            }
        }
    }
}

/// Whether column j can always take more towards `side`: its bound is absent or implied, or going past it is no use.
fn can_absorb(program: &WorkingModel, activities: &[Activity], j: usize, entries: &Terms, side: Side) -> bool {
    let column = &program.columns[j];
    let implied = |(i, a): &(usize, Number)| activities[*i].enforces(&program.rows[*i].sides, a, column, side);
    let sated = |(i, a): &(usize, Number)| {
        let helped = side.times(a).opposite();
        let Some(limit) = &program.rows[*i].sides[helped] else { return true };
        let worst = activities[*i].end(helped).zip(column.domain.width());
        worst.is_some_and(|(end, width)| !helped.beyond(&(end + a * side.signed(width)), limit))
    };
    column.domain[side].is_none()
        || entries.iter().any(implied)
        || (!side.opposite().beyond(&column.cost, &Number::ZERO) && entries.iter().all(sated))
}

/// The columns that this one may dominate: those of the shortest row that it can break, or else of all its rows.
fn rivals_by_rows(program: &WorkingModel, entries: &Terms, side: Side) -> Vec<usize> {
    let locks = entries.iter().filter(|(i, a)| program.rows[*i].sides[side.times(a)].is_some());
    let rows = locks.min_by_key(|(i, _)| program.rows[*i].terms.len()).map_or(&entries[..], std::slice::from_ref);
    rows.iter().flat_map(|(i, _)| &program.rows[*i].terms).map(|term| term.0).collect()
}

/// The bound to which column k can retreat while one with these entries advances towards `side`, if no row minds.
fn dominated_at(
    program: &WorkingModel,
    transpose: &Transpose,
    entries: &Terms,
    k: usize,
    side: Side,
) -> Option<Number> {
    let harmless =
        |(i, a, b): (usize, &Number, &Number)| a == b || program.rows[i].sides[side.times(&(a - b))].is_none();
    program.columns[k].domain[side.opposite()]
        .clone()
        .filter(|_| aligned(entries, &transpose.column(program, k)).all(harmless))
}
