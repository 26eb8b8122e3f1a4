//! The order of attempts: the caller's basis, the engine's, refinement, and then exact pivots.

use super::certificate::Checker;
use super::float::{self, Claim, Proposal, Refinement};
use super::number::{Fractions, fraction};
use super::pivot::{self, Verdict, improving, violations};
use super::vertex::Vertex;
use super::watch::{Stoppable, Stopped, Watch};
use super::{Basis, Error, Infeasibility, Optimum, Outcome, Program, Rational};

/// Rounds of refinement before exact pivots take over. A round costs a few exact pivots, and may save thousands.
const REFINEMENT_ROUNDS: usize = 8;

/// Degenerate exact pivots in a row before acting against stalling. Acting sooner gives up good pivots more often.
const STALL: usize = 20;

/// Solves `program` exactly.
///
/// `start` may be any basis, even one of a program with fewer or more variables or rows. If it is already optimal, no
/// floating-point solve takes place. `stop` is asked many times a second, and ends the solve by
/// returning true.
///
/// # Errors
/// [`Error::Unverified`] if the answer fails its own check, which would be a fault of this crate.
pub fn solve(program: &Program, start: Option<&Basis>, stop: &dyn Fn() -> bool) -> Result<Outcome, Error> {
    let (rows, variables) = (program.row_count(), program.variable_count());
    if let Some(j) = (0..variables + rows).find(|&j| program.bounds(j).is_crossed()) {
        let crossed = j.checked_sub(variables).map_or(Infeasibility::CrossedVariable(j), Infeasibility::CrossedRow);
        return Ok(Outcome::Infeasible(crossed));
    }
    let mut claim = None;
    match settle(program, start, stop, &mut claim) {
        Ok(outcome) => outcome.ok_or(Error::Unverified),
        Err(Stopped) => Ok(Outcome::Stopped(claim.and_then(|claim| float::estimate(program, claim)))),
    }
}

/// The verified outcome. The engine's claim is left in `last_claim`, in case the work is cut short.
fn settle(
    program: &Program,
    start: Option<&Basis>,
    stop: &dyn Fn() -> bool,
    last_claim: &mut Option<Claim>,
) -> Stoppable<Option<Outcome>> {
    let watch = &Watch::new(stop);
    watch.poll()?;
    if let Some(basis) = start {
        let vertex = Vertex::new(program, basis, watch)?;
        let values = vertex.values()?;
        if violations(&vertex, &values).is_empty() {
            let prices = vertex.prices(&vertex.form.costs)?;
            if improving(&vertex, &prices).next().is_none() {
                return conclude(&vertex, Verdict::Optimal { values, multipliers: prices.multipliers });
            }
        }
    }

    let Proposal { claim, basis } = float::propose(program, start, watch)?;
    let suspect = claim.suspect();
    *last_claim = Some(claim);
    let mut vertex = Vertex::new(program, &basis, watch)?;
    let verdict = match refine(&mut vertex, suspect)? {
        Some(verdict) => verdict,
        None => pivot::finish(&mut vertex, STALL)?,
    };
    conclude(&vertex, verdict)
}

/// The verdict, if `vertex` or one refined from it is optimal, or the row of its `suspect` proves infeasibility.
/// Otherwise `vertex` is left as the one seen with the fewest variables at fault.
fn refine(vertex: &mut Vertex, mut suspect: Option<usize>) -> Stoppable<Option<Verdict>> {
    let mut refinement = None;
    let mut best = (usize::MAX, Basis::default());
    for round in 0.. {
        let values = vertex.values()?;
        let violations = violations(vertex, &values);
        if let Some(violation) = violations.iter().find(|violation| Some(violation.variable) == suspect)
            && let Some(multipliers) = pivot::refute(vertex, violation)?
        {
            return Ok(Some(Verdict::Infeasible { multipliers }));
        }
        let prices = vertex.prices(&vertex.form.costs)?;
        let faults = violations.len() + improving(vertex, &prices).count();
        if faults == 0 {
            return Ok(Some(Verdict::Optimal { values, multipliers: prices.multipliers }));
        } else if faults <= best.0 {
            best = (faults, vertex.basis());
        }
        if round == REFINEMENT_ROUNDS {
            break;
        }
        let refinement = refinement.get_or_insert_with(|| Refinement::new(vertex));
        let Some((basis, next)) = refinement.round(vertex, &values, &prices)? else { break };
        if (&basis, next) == (&vertex.basis(), suspect) {
            break;
        }
        (*vertex, suspect) = (Vertex::new(vertex.program, &basis, vertex.watch)?, next);
    }
    if best.1 != vertex.basis() {
        *vertex = Vertex::new(vertex.program, &best.1, vertex.watch)?;
    }
    Ok(None)
}

/// The verdict in the program's terms, or `None` if it fails its check.
pub(super) fn conclude(vertex: &Vertex, verdict: Verdict) -> Stoppable<Option<Outcome>> {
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
