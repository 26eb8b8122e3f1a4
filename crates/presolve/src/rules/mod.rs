//! The reduction rules, and the rounds that apply them.
//!
//! Every rule is correct on any program, whatever ran before it, and may end early at any of its polls.

pub(crate) mod bounds;
pub(crate) mod dual;
pub(crate) mod identical_columns;
pub(crate) mod implied_integer;
pub(crate) mod parallel_rows;
pub(crate) mod slack;
pub(crate) mod substitute;
pub(crate) mod sweep;

use crate::options::Run;
use crate::program::{Outcome, Program};

/// The most rounds of the cheap rules in a row: long chains of reductions against time.
const ROUNDS: usize = 30;
/// Rows up to this length may be read once for each of their columns.
const SHORT_ROW: usize = 64;

/// A rule, and whether it keeps every solution or else minds `keep_all` itself.
pub(crate) type Rule = (fn(&mut Program, &Run) -> Outcome, bool);

/// The rules that cost a few passes over the matrix.
pub(crate) const CHEAP: [Rule; 6] = [
    (parallel_rows::merge_parallel_rows, true),
    (dual::fix_by_cost, false),
    (slack::remove_slacks, true),
    (substitute::substitute, true),
    (implied_integer::mark_implied_integers, true),
    (identical_columns::merge_identical_columns, false),
];

/// Applies every rule until little changes.
pub(crate) fn reduce(program: &mut Program, run: &Run) -> Outcome {
    settle(program, run)
}

/// Rounds of a sweep and the cheap rules.
pub(crate) fn settle(program: &mut Program, run: &Run) -> Outcome {
    for _ in 0..ROUNDS {
        sweep::sweep(program, run)?;
        program.rows.retain(|row| !row.is_void());
        let before = program.changes;
        for (rule, keeps_all) in CHEAP {
            if (keeps_all || !run.keep_all) && run.proceed(program.columns.len()) {
                rule(program, run)?;
            }
        }
        if program.changes == before {
            break;
        }
    }
    Ok(())
}
