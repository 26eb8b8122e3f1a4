//! The reduction rules, and the rounds that apply them.
//!
//! Every rule is correct on any program, whatever ran before it, and may end early at any of its polls.

pub(crate) mod bounds;
mod common_factors;
mod congruences;
mod dominated_columns;
mod dual;
mod identical_columns;
mod implied_integer;
mod nested_rows;
pub(crate) mod networks;
mod parallel_rows;
pub(crate) mod propagate;
mod reachable;
mod recentre;
mod slack;
pub(crate) mod steps;
mod substitute;

use crate::options::Run;
use crate::program::{Column, Outcome, WorkingModel};
use crate::{lattice, probing};

/// The work of the cheap rules in passes over the matrix, and a floor under which chains are followed to their end.
const PASSES: usize = 30;
const LEAST_WORK: usize = 300_000;
/// A round counts as at least this much work, which bounds the rounds on a tiny program.
const LEAST_SIZE: usize = 500;
/// Rows up to this length may be read once for each of their columns.
const SHORT_ROW: usize = 64;

/// The most rounds of the dear rules, and of changes of basis.
const DEAR_ROUNDS: usize = 6;
const LATTICE_ROUNDS: usize = 3;
/// With more implied integers there is no change of basis: they are wide, but nothing splits on them.
const FEW_IMPLIED: usize = 4;
/// A round of the dear rules earns another if it made one change for so many coefficients.
const NONZEROS_PER_CHANGE: usize = 200;
/// With at most so many points in its box, a program is searched sooner than the dear rules are set up.
const FEW_POINTS: f64 = 64.0;

/// One kind of reduction.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub apply: fn(&mut WorkingModel, &Run) -> Outcome,
    /// Whether it drops solutions even when told to keep them all, and so must not run then.
    pub lossy: bool,
}

const fn exact(apply: fn(&mut WorkingModel, &Run) -> Outcome) -> Rule {
    Rule { apply, lossy: false }
}

const fn lossy(apply: fn(&mut WorkingModel, &Run) -> Outcome) -> Rule {
    Rule { apply, lossy: true }
}

/// The rules that cost a few passes over the matrix.
pub(crate) const CHEAP: [Rule; 9] = [
    exact(parallel_rows::merge_parallel_rows),
    lossy(dual::fix_by_cost),
    exact(slack::remove_slacks),
    exact(substitute::substitute),
    exact(common_factors::use_common_factors),
    exact(implied_integer::mark_implied_integers),
    lossy(steps::count_in_steps),
    lossy(identical_columns::merge_identical_columns),
    exact(recentre::recentre),
];

/// The rules that may cost many.
pub(crate) const DEAR: [Rule; 5] = [
    exact(reachable::keep_reachable_sums),
    exact(congruences::eliminate_modulo),
    lossy(dominated_columns::fix_dominated_columns),
    exact(probing::probe),
    exact(nested_rows::compare_nested_rows),
];

/// Applies every rule until little changes.
pub(crate) fn reduce(program: &mut WorkingModel, run: &Run) -> Outcome {
    settle(program, run)?;
    if has_few_points(program) {
        return Ok(());
    }
    for _ in 0..DEAR_ROUNDS {
        let (before, nonzeros) = (program.changes, program.nonzeros());
        if !apply(&DEAR, program, run)? {
            break;
        }
        settle(program, run)?;
        if (program.changes - before) * NONZEROS_PER_CHANGE < nonzeros {
            break;
        }
    }
    for _ in 0..if run.implied + program.implied.len() > FEW_IMPLIED { 0 } else { LATTICE_ROUNDS } {
        if !apply(&[exact(lattice::reformulate)], program, run)? {
            break;
        }
        settle(program, run)?;
    }
    Ok(())
}

/// Rounds of propagation and the cheap rules.
fn settle(program: &mut WorkingModel, run: &Run) -> Outcome {
    let size = |program: &WorkingModel| 1 + program.nonzeros() + program.columns.len();
    let mut limit = run.work_limit(LEAST_WORK + PASSES * size(program));
    while limit.spend(size(program).max(LEAST_SIZE)) {
        propagate::propagate(program, run)?;
        program.rows.retain(|row| !row.is_void());
        if !apply(&CHEAP, program, run)? {
            break;
        }
    }
    Ok(())
}

/// Applies each rule once, and says whether any changed the program.
fn apply(rules: &[Rule], program: &mut WorkingModel, run: &Run) -> Outcome<bool> {
    let before = program.changes;
    for rule in rules {
        if !(rule.lossy && run.keep_all) && run.proceed(program.columns.len()) {
            (rule.apply)(program, run)?;
        }
    }
    Ok(program.changes > before)
}

fn has_few_points(program: &WorkingModel) -> bool {
    let grow = |points: f64, column: &Column| {
        let width = column.domain.width().filter(|width| column.integer || width.is_zero())?;
        Some(points * (width.to_f64() + 1.0)).filter(|&points| points <= FEW_POINTS)
    };
    program.columns.iter().try_fold(1.0, grow).is_some()
}
