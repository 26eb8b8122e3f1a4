//! Collects a solution file's values, whatever its layout.

use std::cell::OnceCell;

use foldhash::HashMap;
use psa_model::{Model, Number};

use super::{Origin, SolutionFile, positions, shared_name};
use crate::error::{Error, Result, excerpt};
use crate::number;
use crate::write::{is_added, stand_ins};

pub(super) struct Claim<'m> {
    pub model: &'m Model,
    pub file: SolutionFile,
    positions: HashMap<&'m str, Option<usize>>,
    /// Made at the first name that the model lacks.
    stand_ins: OnceCell<HashMap<String, Option<usize>>>,
    /// The line of each variable's value.
    given_on: Vec<Option<usize>>,
}

fn parse(text: &str, line: usize) -> Result<Number> {
    text.parse().map_err(|cause| number::error(cause, text, line, "a value after the name"))
}

impl<'m> Claim<'m> {
    pub fn new(model: &'m Model) -> Claim<'m> {
        let count = model.variables().len();
        let file = SolutionFile { values: vec![Number::ZERO; count], objective: None, origin: None };
        Claim { model, file, positions: positions(model), stand_ins: OnceCell::new(), given_on: vec![None; count] }
    }

    pub fn written_by(&mut self, solver: &'static str, digits: u32) {
        self.file.origin = Some(Origin { solver, digits });
    }

    pub fn has_variable(&self, name: &str) -> bool {
        self.positions.contains_key(name)
    }

    pub fn objective(&mut self, text: &str, line: usize) -> Result<()> {
        match self.file.objective.replace(parse(text, line)?) {
            Some(_) => Err(Error::invalid(line, "the objective is stated twice")),
            None => Ok(()),
        }
    }

    pub fn value(&mut self, name: &str, text: &str, line: usize) -> Result<()> {
        let stand_in = || self.stand_ins.get_or_init(|| stand_ins(self.model)).get(name);
        match self.positions.get(name).or_else(stand_in) {
            Some(&Some(variable)) => self.value_at(variable, text, line),
            Some(None) => Err(shared_name(name, Some(line))),
            None if is_added(name) => Ok(()),
            None => Err(Error::expected(line, "a variable of the model", name)),
        }
    }

    pub fn value_at(&mut self, variable: usize, text: &str, line: usize) -> Result<()> {
        if let Some(earlier) = self.given_on[variable].replace(line) {
            let name = excerpt(&self.model.variables()[variable].name);
            return Err(Error::invalid(line, format_args!("{name} has a value on line {earlier} already")));
        }
        self.file.values[variable] = parse(text, line)?;
        Ok(())
    }
}
