//! The least loosening of a row that improves the optimum.

use psa_model::{Model, Number, Row, Sense, Solution, Var, Variable};

use super::inquiry::{Inquiry, OWN, Side, fault, misuse, press, with_side};
use crate::study::{Unfinished, objective_step};
use crate::{Error, Outcome, Report, Settings, linearize};

/// How far a side must move before the optimum improves.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loosening {
    /// Which side moves.
    pub side: Side,
    /// Where to. Short of that, the optimum is unchanged.
    pub to: Number,
    /// Whether it improves there, or else, by way of continuous variables, anywhere beyond.
    pub is_attained: bool,
    /// The optimum with the side at `to` if that is attained, and otherwise 1 further. It breaks the row as it stands.
    pub optimum: Solution,
}

/// The least loosening of the row at this position that improves the optimum. `None` if none does.
pub fn row(model: &Model, report: &Report, row: usize, settings: &Settings) -> Result<Option<Loosening>, Unfinished> {
    let Outcome::Optimal(optimum) = &report.outcome else { return Err(misuse("an optimal", report)) };
    let inquiry = &Inquiry::new(model, report, settings);
    let model = inquiry.model;
    let given = model.rows().get(row).ok_or_else(|| Error::Setting(format!("the model has no row number {row}")))?;

    // The objective, turned so that more is better.
    let sign = Number::from(if model.sense() == Sense::Maximize { 1 } else { -1 });
    let worth = (0..).map(Var::at).zip(model.variables().iter().map(|variable| &variable.cost * &sign)).collect();
    let as_good = Row::new(worth, Some((optimum.objective() - model.constant()) * sign), None);
    let mut found = Vec::new();
    for (side, from) in Side::BOTH.into_iter().filter_map(|side| Some((side, side.of(given)?))) {
        let mut open = with_side(model, row, side, None);
        let to = match objective_step(model) {
            Some(step) => {
                open.add_row(Row::new(as_good.terms.clone(), as_good.lower.as_ref().map(|it| it + step), None))
                    .expect(OWN);
                press(&mut open, &given.terms, side);
                inquiry.optimum(&open)?.map(|nearest| nearest.objective().clone())
            }
            None => threshold(inquiry, &*linearize(&open)?, given, side, &as_good)?,
        };
        found.extend(to.map(|to| ((&to - from).abs(), side, to)));
    }
    let Some((_, side, to)) = found.into_iter().min_by(|a, b| a.0.cmp(&b.0)) else { return Ok(None) };
    let optimum_at = |value: Number| {
        inquiry.optimum(&with_side(model, row, side, Some(value)))?.ok_or_else(|| fault("a looser model has no point"))
    };
    let there = optimum_at(to.clone())?;
    let is_attained = there.objective() != optimum.objective();
    let optimum = if is_attained { there } else { optimum_at(&to + side.outward())? };
    Ok(Some(Loosening { side, to, is_attained, optimum }))
}

/// Where the objective has no step: the limit of the row's activity over the points that are better than `as_good`.
///
/// It finds a point that is both better and nearer than the last limit, by a margin that it maximises. With that point's
/// integers fixed, the limit is an LP's. No choice of integers comes twice, so this ends.
fn threshold(
    inquiry: &Inquiry,
    open: &Model,
    row: &Row,
    side: Side,
    as_good: &Row,
) -> Result<Option<Number>, Unfinished> {
    let mut limit = None::<Number>;
    loop {
        let mut apart = open.clone();
        let margin = apart.add_variable(Variable::continuous("margin").at_most(1));
        let less_margin = |terms: Vec<(Var, Number)>| terms.into_iter().chain([(margin, -Number::ONE)]).collect();
        apart.add_row(Row::new(less_margin(as_good.terms.clone()), as_good.lower.clone(), None)).expect(OWN);
        if let Some(limit) = &limit {
            let inward = row.terms.iter().map(|(var, a)| (*var, -a * side.outward())).collect();
            apart.add_row(Row::new(less_margin(inward), Some(-limit * side.outward()), None)).expect(OWN);
        }
        press(&mut apart, &[(margin, Number::ONE)], Side::Lower);
        let Some(point) = inquiry.optimum(&apart)?.filter(|point| point[margin].is_positive()) else {
            return Ok(limit);
        };

        let mut slice = open.clone();
        for (variable, value) in slice.variables_mut().iter_mut().zip(point.values()).filter(|it| it.0.integer) {
            (variable.lower, variable.upper) = (Some(value.clone()), Some(value.clone()));
        }
        slice.add_row(as_good.clone()).expect(OWN);
        press(&mut slice, &row.terms, side);
        limit = Some(inquiry.optimum(&slice)?.ok_or_else(|| fault("a slice has lost its point"))?.objective().clone());
    }
}
