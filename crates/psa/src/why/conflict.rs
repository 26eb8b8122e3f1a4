//! The rows and bounds that leave a model without a point.

use std::collections::BTreeMap;

use psa_certify::Limits;
use psa_model::{Model, Number, Var};

use super::inquiry::{Inquiry, Side, misuse, without_objective};
use super::part::Part;
use super::repair::{Repair, least_repair};
use super::shrink::shrink;
use crate::search::context::Control;
use crate::study::{self, Unfinished};
use crate::{Outcome, Report, Settings};

/// The search for a first proof may take so many nodes, and so many times the inquiry's patience. The same time goes to
/// the bounds. More starts from a smaller set more often, and waits longer where splitting cannot find the reason.
const PROOF_NODES: u64 = 5000;
const PROOF_PATIENCE: u32 = 20;

/// Rows that cannot all hold.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The rows' positions in the model. There is none if bounds conflict by themselves.
    pub rows: Vec<usize>,
    /// The positions of the conditions that take part.
    pub conditions: Vec<usize>,
    /// Whether the rest has a point once any one row or condition is left out, with all bounds and integrality kept.
    /// After a limit that is not known, and they still conflict.
    pub irreducible: bool,
    /// Bounds that are enough for the conflict.
    pub bounds: Vec<(Var, Side)>,
    /// Whether the rows could all hold if the integers might be fractions. It is `false` if a limit came first.
    pub needs_integrality: bool,
    /// The least change of one side that ends the conflict, if there is one and the limits let it be found.
    pub repair: Option<Repair>,
}

/// An irreducible conflict of an infeasible model. A limit leaves a larger one.
pub fn infeasible(model: &Model, report: &Report, settings: &Settings) -> Result<Conflict, Unfinished> {
    let Outcome::Infeasible = report.outcome else { return Err(misuse("an infeasible", report)) };
    let inquiry = &Inquiry::new(model, report, settings);
    if let Some(conflict) = crossed_bounds(inquiry.model) {
        return Ok(conflict);
    }
    let (model, rows) = (inquiry.model, inquiry.model.rows().len());
    let mut members = rows_in_proof(inquiry).unwrap_or_else(|| (0..rows + model.conditions().len()).collect());
    let conflicts = |rest: &[usize], is_final: bool| {
        let outcome = inquiry.try_solve(&Part::new(model, rest).model, (!is_final).then_some(inquiry.patience))?;
        Ok(outcome.map(|outcome| matches!(outcome, Outcome::Infeasible)))
    };
    let irreducible = shrink(&mut members, conflicts, || inquiry.limit().is_some())?;

    let part = Part::new(model, &members);
    let mut relaxed = part.model.clone();
    relaxed.variables_mut().iter_mut().for_each(|variable| variable.integer = false);
    let needs_integrality = matches!(inquiry.try_solve(&relaxed, None)?, Some(Outcome::Optimal(_)));
    let bounds = match bounds_in_ray(inquiry, &relaxed).filter(|_| !needs_integrality) {
        Some(bounds) => bounds,
        None => bounds_by_trial(inquiry, &part.model)?,
    };
    let bounds = bounds.into_iter().map(|(j, side)| (part.variables[j], side)).collect();
    let conditions = members.split_off(members.partition_point(|&member| member < rows));
    let repair = least_repair(inquiry, &part, &members)?;
    let conditions = conditions.into_iter().map(|member| member - rows).collect();
    Ok(Conflict { rows: members, conditions, irreducible, bounds, needs_integrality, repair })
}

fn crossed_bounds(model: &Model) -> Option<Conflict> {
    model.variables().iter().enumerate().filter(|(_, variable)| !variable.semi).find_map(|(j, variable)| {
        let (lower, upper) = variable.lower.as_ref().zip(variable.upper.as_ref())?;
        (lower > upper || variable.integer && lower.ceil() > *upper).then(|| Conflict {
            rows: Vec::new(),
            conditions: Vec::new(),
            irreducible: true,
            bounds: Side::BOTH.map(|side| (Var::at(j), side)).into(),
            needs_integrality: lower <= upper,
            repair: None,
        })
    })
}

/// The rows that propagation, a Farkas ray or a short search cites.
fn rows_in_proof(inquiry: &Inquiry) -> Option<Vec<usize>> {
    let model = Some(inquiry.model).filter(|model| model.is_linear())?;
    let control = Control::for_model(inquiry.settings(Some(PROOF_PATIENCE * inquiry.patience)).options(), model, false);
    let limits = Limits { stop: &|| control.stopped(), memory: control.ceiling(), tableaus: control.memory() };
    psa_certify::rows_in_proof(model, PROOF_NODES, limits).ok()?
}

/// The bounds that the Farkas ray of a linear program leans on.
fn bounds_in_ray(inquiry: &Inquiry, relaxed: &Model) -> Option<Vec<(usize, Side)>> {
    let ray = study::duals(relaxed, &Outcome::Infeasible, &inquiry.settings(None)).ok()??;
    let mut sum = BTreeMap::<usize, Number>::new();
    for (row, weight) in relaxed.rows().iter().zip(&ray.rows) {
        row.terms.iter().for_each(|(var, a)| *sum.entry(var.index()).or_default() += a * weight);
    }
    let side = |a: &Number| if a.is_positive() { Side::Upper } else { Side::Lower };
    Some(sum.iter().filter(|term| !term.1.is_zero()).map(|(&j, a)| (j, side(a))).collect())
}

/// The bounds that are left when all that the conflict is seen to do without have been taken away.
fn bounds_by_trial(inquiry: &Inquiry, part: &Model) -> Result<Vec<(usize, Side)>, Unfinished> {
    let variables = part.variables();
    let end = |j: usize, side: Side| if side == Side::Lower { &variables[j].lower } else { &variables[j].upper };
    let all = (0..variables.len()).flat_map(|j| Side::BOTH.map(|side| (j, side)));
    let mut bounds: Vec<(usize, Side)> = all.filter(|&(j, side)| end(j, side).is_some()).collect();
    let conflicts = |rest: &[(usize, Side)], _| {
        let mut freed = without_objective(part.clone());
        freed.variables_mut().iter_mut().for_each(|variable| (variable.lower, variable.upper) = (None, None));
        for &(j, side) in rest {
            let variable = &mut freed.variables_mut()[j];
            (if side == Side::Lower { &mut variable.lower } else { &mut variable.upper }).clone_from(end(j, side));
        }
        Ok(inquiry.try_solve(&freed, Some(inquiry.patience))?.map(|outcome| matches!(outcome, Outcome::Infeasible)))
    };
    let deadline = inquiry.clock.elapsed() + PROOF_PATIENCE * inquiry.patience;
    shrink(&mut bounds, conflicts, || inquiry.limit().is_some() || inquiry.clock.elapsed() > deadline)?;
    Ok(bounds)
}
