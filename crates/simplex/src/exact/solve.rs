//! The order of attempts: the caller's basis, the engine's, and then exact pivots.

use super::certificate::Checker;
use super::number::{Fractions, fraction};
use super::pivot::{self, Verdict};
use super::vertex::Vertex;
use super::watch::{Stoppable, Stopped, Watch};
use super::{Basis, Error, Estimate, Infeasibility, Optimum, Outcome, Program, Rational, proposal};
use crate::engine::{self, MAX_CELLS, Proposal};

/// Solves `program` exactly.
///
/// `start` may be any basis, even one of a program with fewer or more variables or rows. If it is already optimal, no
/// floating-point solve takes place. `stop` is asked every few milliseconds, and ends the solve by returning true.
///
/// # Errors
/// [`Error::TooLarge`] if the program is over the size limit of the dense tableau.
pub fn solve(program: &Program, start: Option<&Basis>, stop: &dyn Fn() -> bool) -> Result<Outcome, Error> {
    let (rows, variables) = (program.row_count(), program.variable_count());
    if rows.saturating_mul(variables) > MAX_CELLS {
        return Err(Error::TooLarge { rows, variables, limit: MAX_CELLS });
    }
    if let Some(j) = (0..variables + rows).find(|&j| program.bounds(j).is_crossed()) {
        let crossed = j.checked_sub(variables).map_or(Infeasibility::CrossedVariable(j), Infeasibility::CrossedRow);
        return Ok(Outcome::Infeasible(crossed));
    }
    let mut estimate = None;
    match settle(program, start, stop, &mut estimate) {
        Ok(outcome) => outcome.ok_or(Error::Unverified),
        Err(Stopped) => Ok(Outcome::Stopped(estimate)),
    }
}

/// The verified outcome. `estimate` is kept up to date for the case that the work is cut short.
fn settle(
    program: &Program,
    start: Option<&Basis>,
    stop: &dyn Fn() -> bool,
    estimate: &mut Option<Estimate>,
) -> Stoppable<Option<Outcome>> {
    let watch = &Watch::new(stop);
    watch.poll()?;
    let mut start = start.map(|basis| Vertex::new(program, basis, watch)).transpose()?;
    if let Some(vertex) = &mut start
        && let Some(verdict) = pivot::inspect(vertex, vertex.values()?)?
    {
        return conclude(vertex, verdict);
    }

    let lp = proposal::rounded(program, program.form(watch)?, watch)?;
    let (proposal, basis) = engine::propose(&lp, start.map(|vertex| vertex.basis()).as_ref(), stop);
    if proposal == Proposal::Stopped {
        return Err(Stopped);
    }
    let mut vertex = Vertex::new(program, &basis, watch)?;
    let values = vertex.values()?;
    *estimate = proposal::estimate(proposal, &vertex, &values);
    let verdict = match pivot::inspect(&vertex, values)? {
        Some(verdict) => verdict,
        None => pivot::finish(&mut vertex)?,
    };
    conclude(&vertex, verdict)
}

/// The verdict in the program's terms, or `None` if it fails its check.
fn conclude(vertex: &Vertex, verdict: Verdict) -> Stoppable<Option<Outcome>> {
    let checker = Checker { program: vertex.program, form: vertex.form, watch: vertex.watch };
    Ok(match verdict {
        Verdict::Optimal { values, multipliers } => {
            let values = vertex.point(&values)?;
            let denominator = multipliers.denominator * &vertex.form.cost_scale;
            let duals = for_given_rows(vertex, Fractions { denominator, ..multipliers })?;
            checker.optimum(&values, &duals)?.map(|proven| {
                let (objective, reduced_costs) = (proven.objective, proven.reduced_costs);
                Outcome::Optimal(Optimum { objective, values, duals, basis: vertex.basis(), reduced_costs })
            })
        }
        Verdict::Infeasible { multipliers } => {
            let multipliers = for_given_rows(vertex, Fractions { denominator: 1.into(), ..multipliers })?;
            checker.farkas(&multipliers)?.then_some(Outcome::Infeasible(Infeasibility::Farkas(multipliers)))
        }
        Verdict::Unbounded { values, ray } => {
            let point = vertex.point(&values)?;
            checker.ray(&point, &ray)?.then_some(Outcome::Unbounded { point, ray })
        }
    })
}

/// Multipliers of the scaled rows as multipliers of the rows that the caller gave.
fn for_given_rows(vertex: &Vertex, multipliers: Fractions) -> Stoppable<Vec<Rational>> {
    let work = multipliers.reduction_work();
    let rows = multipliers.numerators.into_iter().zip(&vertex.program.rows);
    rows.map(|(y, row)| vertex.watch.spend(work).map(|()| fraction(y * &row.scale, &multipliers.denominator))).collect()
}
