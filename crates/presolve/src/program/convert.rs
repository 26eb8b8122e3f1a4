//! From a model to the working copy, and back.

use psa_model::{Model, Number, Row, Sense, Var, Variable};
use psa_projection::Domain;

use super::{Column, Constraint, Infeasible, Outcome, WorkingModel};
use crate::{Postsolve, Reduction};

/// Turns a cost of the model into one to minimise, and back.
pub(crate) fn oriented(sense: Sense, value: &Number) -> Number {
    if sense == Sense::Maximize { -value } else { value.clone() }
}

impl WorkingModel {
    pub fn new(model: &Model) -> Outcome<WorkingModel> {
        let mut changes = 0;
        let mut columns = Vec::with_capacity(model.variables().len());
        for variable in model.variables() {
            let mut domain = Domain { lower: variable.lower.clone(), upper: variable.upper.clone() };
            changes += usize::from((variable.integer && domain.round_in()) || domain.single().is_some());
            if domain.is_empty() {
                return Err(Infeasible);
            }
            columns.push(Column { domain, integer: variable.integer, cost: oriented(model.sense(), &variable.cost) });
        }
        let rows = model.rows().iter().map(|row| {
            let terms = row.terms.iter().map(|(var, a)| (var.index(), a.clone())).collect();
            Constraint::new(terms, Domain { lower: row.lower.clone(), upper: row.upper.clone() })
        });
        let constant = oriented(model.sense(), model.constant());
        Ok(WorkingModel { rows: rows.collect(), constant, changes, ..WorkingModel::of_columns(columns) })
    }

    /// Adds the row "at least as good as `cutoff`", a value of the objective of `original`, and returns its number.
    pub fn add_cutoff(&mut self, original: &Model, cutoff: &Number) -> usize {
        let upper = Some(oriented(original.sense(), cutoff) - &self.constant);
        self.rows.push(Constraint::new(self.objective(), Domain { lower: None, upper }));
        self.rows.len() - 1
    }

    /// The non-zero costs.
    pub fn objective(&self) -> super::Terms {
        let costs = self.columns.iter().map(|column| column.cost.clone());
        costs.enumerate().filter(|(_, cost)| !cost.is_zero()).collect()
    }

    /// The model of the columns that are not fixed, with the postsolve that leads to `original`.
    pub fn finish(mut self, original: &Model) -> Reduction {
        (0..self.rows.len()).for_each(|row| self.drop_fixed(row));
        let sense = original.sense();
        let mut model = Model::new(original.name());
        let mut fixed = vec![Number::ZERO; self.columns.len()];
        let mut vars: Vec<Option<Var>> = vec![None; self.columns.len()];
        for (j, Column { domain, integer, cost }) in self.columns.into_iter().enumerate() {
            if let Some(value) = domain.single() {
                self.constant += cost * value;
                fixed[j] = value.clone();
            } else {
                let mut variable = Variable::continuous("x").with_cost(oriented(sense, &cost));
                (variable.lower, variable.upper, variable.integer) = (domain.lower, domain.upper, integer);
                vars[j] = Some(model.add_variable(variable));
            }
        }
        for Constraint { terms, sides, .. } in self.rows {
            if sides != Domain::ALL && (!terms.is_empty() || sides.is_empty() || !sides.nearest(Number::ZERO).is_zero())
            {
                let terms = terms.into_iter().filter_map(|(j, a)| Some((vars[j]?, a))).collect();
                model.add_row(Row::new(terms, sides.lower, sides.upper).named("r")).expect("its variables were added");
            }
        }
        model.set_sense(sense);
        model.set_constant(oriented(sense, &self.constant));
        let order = self.order.iter().filter_map(|&j| vars[j]).collect();
        let implied = self.implied.iter().filter_map(|&j| vars[j]).collect();
        let variables = vars.into_iter().map(|var| var.map(Var::index)).collect();
        let postsolve = Postsolve { variables, fixed, steps: self.steps, originals: original.variables().len() };
        Reduction { model, postsolve, order, implied }
    }
}
