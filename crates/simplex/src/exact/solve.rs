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
    let verdict = refine(&mut vertex, suspect)?;
    conclude(&vertex, verdict)
}

/// The verdict at `vertex` or one refined from it, if that is optimal or its `suspect` proves infeasibility or gives a
/// ray. Otherwise exact pivots go on from the vertex that had the fewest variables at fault.
fn refine(vertex: &mut Vertex, mut suspect: Option<usize>) -> Stoppable<Verdict> {
    let (mut refinement, mut ray) = (None, None);
    let mut best = (usize::MAX, Basis::default());
    for round in 0.. {
        let values = vertex.values()?;
        let violations = violations(vertex, &values);
        if let Some(violation) = violations.iter().find(|violation| Some(violation.variable) == suspect)
            && let Some(multipliers) = pivot::refute(vertex, violation)?
        {
            return Ok(Verdict::Infeasible { multipliers });
        }
        let prices = vertex.prices(&vertex.form.costs)?;
        if let Some(entering) = suspect.filter(|_| ray.is_none()) {
            ray = pivot::ray(vertex, &prices, entering)?;
        }
        let faults = violations.len() + if ray.is_none() { improving(vertex, &prices).count() } else { 0 };
        if faults == 0 {
            return Ok(match ray {
                Some(ray) => Verdict::Unbounded { values, ray },
                None => Verdict::Optimal { values, multipliers: prices.multipliers },
            });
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
    match ray {
        Some(ray) => pivot::finish_with_ray(vertex, STALL, ray),
        None => pivot::finish(vertex, STALL),
    }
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
