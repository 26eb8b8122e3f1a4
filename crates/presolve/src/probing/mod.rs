//! Probing: what both values of a binary column have in common, and what either one makes slack.

mod trial;

use psa_model::Number;
use psa_projection::{Domain, Side};

use self::trial::Trial;
use crate::options::{Run, WorkLimit};
use crate::program::terms::{add_multiple, coefficient};
use crate::program::{Constraint, Infeasible, Outcome, WorkingModel};

/// The work of a pass in passes over the matrix, between a floor and a ceiling.
const PASSES: usize = 200;
const LEAST_WORK: usize = 10_000;
const MOST_WORK: usize = 300_000;
/// The extra work that each fixed column earns.
const REWARD: usize = 5000;

/// The columns that one value of a binary cuts, in increasing order, with their domains.
type Consequences = Vec<(usize, Domain)>;

/// Probes the binaries of the tight rows, those with most such rows first.
pub(crate) fn probe(program: &mut WorkingModel, run: &Run) -> Outcome {
    if !program.rows.iter().any(|row| row.tight) {
        return Ok(());
    }
    let mut counts = vec![0usize; program.columns.len()];
    program.rows.iter().filter(|row| row.tight).flat_map(|row| &row.terms).for_each(|(j, _)| counts[*j] += 1);
    let mut candidates: Vec<usize> = (0..counts.len()).filter(|&j| counts[j] > 0).collect();
    candidates.retain(|&j| program.columns[j].is_binary());
    candidates.sort_by_key(|&j| std::cmp::Reverse(counts[j]));
    if candidates.is_empty() {
        return Ok(());
    }
    let mut limit = run.work_limit((PASSES * program.nonzeros()).clamp(LEAST_WORK, MOST_WORK));
    let mut trial = Trial::new(program);
    let mut links = Vec::new();
    for j in candidates {
        if !limit.spend(1) {
            break;
        }
        if trial.program.columns[j].is_binary() {
            probe_column(&mut trial, j, &mut links, &mut limit)?;
        }
    }
    program.changes += links.len();
    program.rows.append(&mut links);
    Ok(())
}

/// Adds to `links` an equality for each column that both values of `j` fix, to different values.
fn probe_column(trial: &mut Trial, j: usize, links: &mut Vec<Constraint>, limit: &mut WorkLimit) -> Outcome {
    let domain = trial.program.columns[j].domain.clone();
    let values = Side::BOTH.map(|side| domain[side].clone().expect("a binary has both bounds"));
    let mut branches = Vec::new();
    for side in Side::BOTH {
        let Some(consequences) = try_value(trial, j, side, &values[side as usize], limit) else {
            limit.grant(REWARD);
            return trial.commit(j, side, values[side.opposite() as usize].clone(), limit);
        };
        branches.push(consequences);
    }
    for (k, low) in branches[0].iter().filter(|(k, _)| *k != j) {
        let Ok(at) = branches[1].binary_search_by_key(k, |entry| entry.0) else { continue };
        let high = &branches[1][at].1;
        for side in Side::BOTH {
            if let (Some(a), Some(b)) = (&low[side], &high[side]) {
                trial.commit(*k, side, if side.beyond(a, b) { a.clone() } else { b.clone() }, limit)?;
            }
        }
        if let Some((a, b)) = low.single().zip(high.single()).filter(|(a, b)| a != b) {
            let terms = add_multiple(&[(*k, Number::ONE)], &(a - b), &[(j, Number::ONE)]);
            links.push(Constraint::new(terms, Domain::only(&(a + (a - b) * &values[0]))));
        }
    }
    Ok(())
}

/// Propagates the binary `j` at its `value` on `side`, and strengthens the rows that this leaves slack.
///
/// If a one-sided row always has the slack s there, adding s to its sum there, and only there, loses no point.
fn try_value(trial: &mut Trial, j: usize, side: Side, value: &Number, limit: &mut WorkLimit) -> Option<Consequences> {
    if trial.assume(j, side.opposite(), value.clone(), limit) == Err(Infeasible) {
        trial.undo();
        return None;
    }
    let consequences = trial.cut_columns().into_iter().map(|k| (k, trial.program.columns[k].domain.clone())).collect();
    let slacks = trial.slack_rows();
    trial.undo();
    // The indicator of this value is sign * (x_j - other).
    let sign = side.signed(Number::ONE);
    let other = value - &sign;
    for (i, slack) in slacks {
        let terms = &trial.program.rows[i].terms;
        if !limit.spend(terms.len()) {
            break;
        }
        let welcome = coefficient(terms, j).is_some() || trial.program.is_integer_row(i);
        if welcome && !trial.is_redundant(i) {
            trial.add_to_row(i, j, slack * &sign, &other);
        }
    }
    Some(consequences)
}
