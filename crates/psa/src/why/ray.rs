//! A way to improve for ever.

use psa_model::{Model, Number, Row, Sense, Solution, Var, Variable};

use super::inquiry::{Inquiry, OWN, fault, misuse, without_objective};
use crate::study::Unfinished;
use crate::{Outcome, Report, Settings, linearize};

/// A feasible point that stays feasible, and gets better, with each step in one direction.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ray {
    /// Where it starts.
    pub point: Solution,
    /// How far each variable moves in one step. These are whole numbers.
    pub step: Vec<Number>,
    /// How much the objective changes in one step.
    pub change: Number,
}

/// A ray of an unbounded model, along which few variables move.
pub fn unbounded(model: &Model, report: &Report, settings: &Settings) -> Result<Ray, Unfinished> {
    let Outcome::Unbounded = report.outcome else { return Err(misuse("an unbounded", report)) };
    let inquiry = Inquiry::new(model, report, settings);
    let (model, linear) = (inquiry.model, linearize(inquiry.model)?);
    let point =
        inquiry.optimum(&without_objective(model.clone()))?.ok_or_else(|| fault("an unbounded model has no point"))?;
    let point = model.check(point.values().to_vec()).map_err(|_| fault("a point fails the check"))?;

    // Each variable's rise and its fall are variables here, and their sum is least.
    let mut moves = Model::default();
    for end in linear.variables().iter().flat_map(|variable| [&variable.upper, &variable.lower]) {
        let free = Variable::continuous("").with_cost(1);
        moves.add_variable(if end.is_some() { free.at_most(0) } else { free });
    }
    let both = |(var, a): (Var, &Number)| [(Var::at(2 * var.index()), a.clone()), (Var::at(2 * var.index() + 1), -a)];
    let at_zero = |end: &Option<Number>| end.as_ref().map(|_| Number::ZERO);
    for row in linear.rows() {
        let terms = row.terms.iter().flat_map(|(var, a)| both((*var, a))).collect();
        moves.add_row(Row::new(terms, at_zero(&row.lower), at_zero(&row.upper))).expect(OWN);
    }
    let gain = Some(Number::from(if model.sense() == Sense::Maximize { 1 } else { -1 }));
    let costs = (0..).map(Var::at).zip(linear.variables().iter().map(|variable| &variable.cost));
    moves.add_row(Row::new(costs.flat_map(both).collect(), gain.clone(), gain)).expect(OWN);
    let least = inquiry.optimum(&moves)?.ok_or_else(|| fault("an unbounded model has no ray"))?;

    let rates: Vec<Number> = least.values().chunks(2).take(model.variables().len()).map(|it| &it[0] - &it[1]).collect();
    let unit = rates.iter().fold(Number::ZERO, |unit, rate| unit.gcd(rate));
    let step: Vec<Number> = rates.iter().map(|rate| rate / &unit).collect();
    Ok(Ray { point, change: model.objective_at(&step) - model.constant(), step })
}
