//! A model without its names. Its JSON is also what a fingerprint is taken of, so not a byte of that may change.

use psa_model::{Model, Number, Row, Sense, Var, Variable};
use serde::{Deserialize, Serialize};

/// A lower and an upper end; `None` is infinite.
type Ends = [Option<Number>; 2];

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct PlainModel {
    maximize: bool,
    constant: Number,
    /// Each one's cost, bounds, and whether it is integer.
    variables: Vec<(Number, Ends, bool)>,
    rows: Vec<(Vec<(usize, Number)>, Ends)>,
}

impl PlainModel {
    pub fn new(model: &Model) -> PlainModel {
        let variable = |x: &Variable| (x.cost.clone(), [x.lower.clone(), x.upper.clone()], x.integer);
        let row = |row: &Row| {
            (
                row.terms.iter().map(|(var, a)| (var.index(), a.clone())).collect(),
                [row.lower.clone(), row.upper.clone()],
            )
        };
        PlainModel {
            maximize: model.sense() == Sense::Maximize,
            constant: model.constant().clone(),
            variables: model.variables().iter().map(variable).collect(),
            rows: model.rows().iter().map(row).collect(),
        }
    }

    pub fn variables(&self) -> usize {
        self.variables.len()
    }

    pub fn is_integer(&self, variable: usize) -> bool {
        self.variables.get(variable).is_some_and(|variable| variable.2)
    }

    /// Checks that one that was read can be swept.
    pub fn check(&self) -> Result<(), &'static str> {
        if self.variables.iter().flat_map(|variable| &variable.1).any(Option::is_none) {
            return Err("a variable of its presolved model has no bound");
        }
        if self.rows.iter().flat_map(|row| &row.0).any(|term| term.0 >= self.variables()) {
            return Err("a row names a variable that does not exist");
        }
        Ok(())
    }

    pub fn to_model(&self) -> Model {
        let mut model = Model::default();
        model.set_sense(if self.maximize { Sense::Maximize } else { Sense::Minimize });
        model.set_constant(&self.constant);
        for (cost, [lower, upper], integer) in &self.variables {
            let mut variable = Variable::continuous("x").with_cost(cost);
            (variable.lower, variable.upper, variable.integer) = (lower.clone(), upper.clone(), *integer);
            model.add_variable(variable);
        }
        for (terms, [lower, upper]) in &self.rows {
            let terms = terms.iter().map(|(j, a)| (Var::at(*j), a.clone())).collect();
            model.add_row(Row::new(terms, lower.clone(), upper.clone()).named("r")).expect("its terms were checked");
        }
        model
    }
}
