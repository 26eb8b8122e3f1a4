//! The linear model while it grows.

use std::collections::HashMap;

use psa_model::{Expression, Logic, Model, Number, Row, Sense, Var, Variable};

use super::bounds::{Bounds, End};
use super::{Maximum, NeedsBound};

pub struct Builder<'a> {
    model: Model,
    /// How many variables and rows the user gave.
    given: (usize, usize),
    bounds: Bounds,
    maximum: Maximum<'a>,
    /// Whether the user's variables must determine the helpers, which matters for the K best of an integer program.
    pub unique: bool,
    /// For a variable, a 0-1 expression that is 1 wherever the variable is not 0.
    pub nonzero: HashMap<Var, Expression>,
    /// The start of the names of helpers and their rows, which no name of the user's has.
    prefix: String,
    /// What is being rewritten: its kind and its name.
    feature: (&'static str, String),
}

impl<'a> Builder<'a> {
    /// Starts from the model without its conditions, with the bounds and integrality that they ask for.
    pub fn new(written: &Model, maximum: Maximum<'a>) -> Builder<'a> {
        let mut model = written.clone();
        for variable in model.variables_mut().iter_mut().filter(|variable| variable.semi) {
            let only_zero = variable.lower.as_ref().zip(variable.upper.as_ref()).is_some_and(|(low, high)| low > high);
            variable.lower =
                variable.lower.take().map(|low| if only_zero { Number::ZERO } else { low.min(Number::ZERO) });
            variable.upper =
                variable.upper.take().map(|high| if only_zero { Number::ZERO } else { high.max(Number::ZERO) });
            variable.semi = false;
        }
        for var in model.take_conditions().iter().flat_map(|condition| binaries(&condition.logic)) {
            let variable = &mut model.variables_mut()[var.index()];
            variable.integer = true;
            variable.lower = variable.lower.take().max(Some(Number::ZERO));
            variable.upper = variable.upper.take().into_iter().chain([Number::ONE]).min();
        }
        let names = || written.variables().iter().map(|x| &x.name).chain(written.rows().iter().map(|row| &row.name));
        let run = |name: &String| name.strip_prefix("aux").map(|rest| rest.len() - rest.trim_start_matches('_').len());
        Builder {
            given: (model.variables().len(), model.rows().len()),
            bounds: Bounds::implied(&model, written.conditions()),
            maximum,
            unique: model.is_pure_integer(),
            nonzero: HashMap::new(),
            prefix: format!("aux{}", "_".repeat(1 + names().filter_map(run).max().unwrap_or(0))),
            feature: ("", String::new()),
            model,
        }
    }

    pub fn begin(&mut self, kind: &'static str, name: &str) {
        self.feature = (kind, name.into());
    }

    pub fn finish(self) -> Model {
        self.model
    }

    pub fn is_integer(&self, var: Var) -> bool {
        self.model.variables()[var.index()].integer
    }

    pub fn helper(&mut self) -> Var {
        let number = self.model.variables().len() - self.given.0 + 1;
        self.model.add_variable(Variable::binary(format!("{}z{number}", self.prefix)))
    }

    pub fn add(&mut self, row: Row) {
        let name = format!("{}r{}", self.prefix, self.model.rows().len() - self.given.1 + 1);
        self.model.add_row(row.named(name)).expect("it is over the model's variables");
    }

    /// A number that one of the user's variables does not pass in any solution.
    pub fn bound(&mut self, var: Var, end: End) -> Result<Number, NeedsBound> {
        let sign = end.sign();
        let known = self.bounds.get(var, end).cloned();
        let bound = known.or_else(|| Some(self.relaxed_maximum(&[(var, sign.clone())])? * &sign));
        let bound = bound.ok_or_else(|| self.missing(var, end))?;
        Ok(self.bounds.fill(var, end, bound).clone())
    }

    /// A number that a sum of the user's variables does not exceed in any solution.
    pub fn greatest(&mut self, terms: &[(Var, Number)]) -> Result<Number, NeedsBound> {
        let each =
            terms.iter().map(|(var, coefficient)| Ok(self.bound(*var, End::Upper.times(coefficient))? * coefficient));
        // The sum may have a bound although its variables have none.
        each.sum::<Result<Number, NeedsBound>>().or_else(|missing| self.relaxed_maximum(terms).ok_or(missing))
    }

    /// Over the rows so far, with the bounds that are known and no integrality.
    fn relaxed_maximum(&self, terms: &[(Var, Number)]) -> Option<Number> {
        let mut relaxation = self.model.clone();
        relaxation.set_sense(Sense::Maximize);
        relaxation.set_constant(0);
        for (j, variable) in relaxation.variables_mut().iter_mut().enumerate() {
            (variable.integer, variable.cost) = (false, Number::ZERO);
            if j < self.given.0 {
                [variable.lower, variable.upper] = End::BOTH.map(|end| self.bounds.get(Var::at(j), end).cloned());
            }
        }
        terms.iter().for_each(|(var, coefficient)| relaxation.variables_mut()[var.index()].cost += coefficient);
        (self.maximum)(&relaxation).map(|maximum| maximum.ceil())
    }

    fn missing(&self, var: Var, end: End) -> NeedsBound {
        NeedsBound {
            variable: self.model.variables()[var.index()].name.clone(),
            side: if end == End::Lower { "a lower" } else { "an upper" },
            feature: format!("{} {:?}", self.feature.0, self.feature.1),
        }
    }
}

/// The variables that a condition holds to 0 or 1.
fn binaries(logic: &Logic) -> Vec<Var> {
    match logic {
        Logic::Indicator { switch, .. } => vec![*switch],
        Logic::And { .. } | Logic::Or { .. } => logic.variables(),
        _ => Vec::new(),
    }
}
