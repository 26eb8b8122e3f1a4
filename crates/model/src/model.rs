//! The program itself.

use crate::row::merge_terms;
use crate::{Condition, Expression, Logic, Number, Row, Var, Variable};

/// The direction of the objective.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub enum Sense {
    /// Smaller is better.
    #[default]
    Minimize,
    /// Larger is better.
    Maximize,
}

/// A call that would leave a model inconsistent. The model is unchanged.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// A term uses a variable that the model does not have.
    #[error("a term uses the variable at position {index}, but the model has {count} variables")]
    UnknownVariable {
        /// The position that the term names.
        index: usize,
        /// How many variables the model has.
        count: usize,
    },
    /// A maximum or minimum has neither a variable nor a constant.
    #[error("a maximum or minimum needs at least one variable or a constant")]
    NoOperand,
}

/// A linear program in exact numbers, some or all of whose variables are integer.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Model {
    name: String,
    sense: Sense,
    constant: Number,
    variables: Vec<Variable>,
    rows: Vec<Row>,
    conditions: Vec<Condition>,
}

impl Model {
    /// An empty model that minimises 0.
    pub fn new(name: impl Into<String>) -> Model {
        Model { name: name.into(), ..Model::default() }
    }

    /// Adds a variable. One without a name is called `x1`, `x2`, ... by its position.
    pub fn add_variable(&mut self, mut variable: Variable) -> Var {
        if variable.name.is_empty() {
            variable.name = format!("x{}", self.variables.len() + 1);
        }
        self.variables.push(variable);
        Var::at(self.variables.len() - 1)
    }

    /// Adds a row. Repeated terms add up.
    pub fn add_row(&mut self, mut row: Row) -> Result<(), ModelError> {
        self.check_terms(&row.terms)?;
        merge_terms(&mut row.terms);
        if row.name.is_empty() {
            row.name = format!("r{}", self.rows.len() + 1);
        }
        self.rows.push(row);
        Ok(())
    }

    /// Adds a constraint that is not a linear row.
    pub fn add_condition(&mut self, mut condition: Condition) -> Result<(), ModelError> {
        self.check_variables(condition.logic.variables())?;
        match &mut condition.logic {
            Logic::Indicator { row, .. } => merge_terms(&mut row.terms),
            Logic::Max { of, constant: None, .. } | Logic::Min { of, constant: None, .. } if of.is_empty() => {
                return Err(ModelError::NoOperand);
            }
            _ => {}
        }
        if condition.name.is_empty() {
            condition.name = format!("g{}", self.conditions.len() + 1);
        }
        self.conditions.push(condition);
        Ok(())
    }

    /// Removes the rows and returns them, to be changed and added again.
    pub fn take_rows(&mut self) -> Vec<Row> {
        std::mem::take(&mut self.rows)
    }

    /// Removes the conditions and returns them.
    pub fn take_conditions(&mut self) -> Vec<Condition> {
        std::mem::take(&mut self.conditions)
    }

    /// Replaces the objective with one to maximise.
    pub fn maximize(&mut self, objective: impl Into<Expression>) -> Result<(), ModelError> {
        self.set_objective(Sense::Maximize, objective.into())
    }

    /// Replaces the objective with one to minimise.
    pub fn minimize(&mut self, objective: impl Into<Expression>) -> Result<(), ModelError> {
        self.set_objective(Sense::Minimize, objective.into())
    }

    fn set_objective(&mut self, sense: Sense, objective: Expression) -> Result<(), ModelError> {
        self.check_terms(&objective.terms)?;
        self.variables.iter_mut().for_each(|variable| variable.cost = Number::ZERO);
        for (var, coefficient) in objective.terms {
            self.variables[var.index()].cost += coefficient;
        }
        (self.sense, self.constant) = (sense, objective.constant);
        Ok(())
    }

    fn check_terms(&self, terms: &[(Var, Number)]) -> Result<(), ModelError> {
        self.check_variables(terms.iter().map(|term| term.0))
    }

    fn check_variables(&self, vars: impl IntoIterator<Item = Var>) -> Result<(), ModelError> {
        let count = self.variables.len();
        match vars.into_iter().find(|var| var.index() >= count) {
            Some(var) => Err(ModelError::UnknownVariable { index: var.index(), count }),
            None => Ok(()),
        }
    }

    /// The model's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Renames the model.
    pub fn set_name(&mut self, name: impl Into<String>) {
        self.name = name.into();
    }

    /// Whether the objective is minimised or maximised.
    pub fn sense(&self) -> Sense {
        self.sense
    }

    /// Changes the direction of the objective, and keeps its coefficients.
    pub fn set_sense(&mut self, sense: Sense) {
        self.sense = sense;
    }

    /// The objective's constant term.
    pub fn constant(&self) -> &Number {
        &self.constant
    }

    /// Changes the objective's constant term.
    pub fn set_constant(&mut self, constant: impl Into<Number>) {
        self.constant = constant.into();
    }

    /// The variables, in the order they were added.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// The variables, to change their names, bounds, types or costs.
    pub fn variables_mut(&mut self) -> &mut [Variable] {
        &mut self.variables
    }

    /// The rows, in the order they were added.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The constraints that are not linear rows, in the order they were added.
    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    /// Whether rows, bounds and integrality say everything: it has no condition and no semi-continuous variable.
    pub fn is_linear(&self) -> bool {
        self.conditions.is_empty() && !self.variables.iter().any(|variable| variable.semi)
    }

    /// Whether every variable is integer.
    pub fn is_pure_integer(&self) -> bool {
        self.variables.iter().all(|variable| variable.integer)
    }

    /// The objective at a point, given as one value for each variable. Missing values count as 0.
    pub fn objective_at(&self, values: &[Number]) -> Number {
        let terms = self.variables.iter().zip(values).filter(|(_, value)| !value.is_zero());
        terms.map(|(variable, value)| &variable.cost * value).sum::<Number>() + &self.constant
    }
}
