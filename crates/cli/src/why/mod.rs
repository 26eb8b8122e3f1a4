//! A question about a model, and its answer for people and for scripts.

mod json;
mod text;
mod words;

use psa_formats::table::Table;
use psa_pilp::study::Unfinished;
use psa_pilp::why::{self, Conflict, Loosening, Ray};
use psa_pilp::{Model, Outcome, Reason, Report, Settings, Solution, Var};

use crate::failure::Failure;

/// What is asked. A name may be that of a variable and of a row at once.
pub struct Question<'a> {
    model: &'a Model,
    table: Option<&'a Table>,
    variable: Option<Var>,
    row: Option<usize>,
}

impl<'a> Question<'a> {
    /// Looks the name up as it is written, and then in any letter case.
    pub fn new(model: &'a Model, table: Option<&'a Table>, name: Option<&str>) -> Result<Question<'a>, Failure> {
        let Some(name) = name else { return Ok(Question { model, table, variable: None, row: None }) };
        let variables = || model.variables().iter().map(|variable| variable.name.as_str());
        let rows = || model.rows().iter().map(|row| row.name.as_str());
        let lower = name.to_lowercase();
        let tests: [&dyn Fn(&str) -> bool; 2] = [&|own| own == name, &|own| own.to_lowercase() == lower];
        for is_it in tests {
            let (variable, row) = (variables().position(is_it).map(Var::at), rows().position(is_it));
            if variable.is_some() || row.is_some() {
                return Ok(Question { model, table, variable, row });
            }
        }
        let kinds = if table.is_some() { "item or limit" } else { "variable or row" };
        let nearest = variables().chain(rows()).min_by_key(|own| strsim::levenshtein(&own.to_lowercase(), &lower));
        let hint = nearest.map(|nearest| format!("; the nearest name is `{nearest}`")).unwrap_or_default();
        Err(Failure::usage(format!("there is no {kinds} called `{name}`{hint}")))
    }
}

/// The answer to a question.
pub struct Explanation<'a> {
    question: &'a Question<'a>,
    report: &'a Report,
    conflict: Option<Conflict>,
    ray: Option<Ray>,
    /// The best solution with the variable otherwise, and the row's loosening. The inner `None` says that there is none.
    otherwise: Option<Option<Solution>>,
    loosening: Option<Option<Loosening>>,
    /// The limit that left the question open.
    limit: Option<Reason>,
}

impl<'a> Explanation<'a> {
    /// `report` is the model's. `settings` gives what is left of the limits.
    pub fn new(question: &'a Question, report: &'a Report, settings: &dyn Fn() -> Settings) -> Result<Self, Failure> {
        let mut new =
            Explanation { question, report, conflict: None, ray: None, otherwise: None, loosening: None, limit: None };
        match new.inquire(settings) {
            Ok(()) => Ok(new),
            Err(Unfinished::Stopped(reason)) => Ok(Explanation { limit: Some(reason), ..new }),
            Err(failed) => Err(failed.into()),
        }
    }

    fn inquire(&mut self, settings: &dyn Fn() -> Settings) -> Result<(), Unfinished> {
        let (&Question { model, variable, row, .. }, report) = (self.question, self.report);
        match &report.outcome {
            Outcome::Infeasible => self.conflict = Some(why::infeasible(model, report, &settings())?),
            Outcome::Unbounded => self.ray = Some(why::unbounded(model, report, &settings())?),
            Outcome::Limit(limit) => return Err(Unfinished::Stopped(limit.reason)),
            Outcome::Optimal(_) => {
                self.otherwise = variable.map(|var| why::variable(model, report, var, &settings())).transpose()?;
                self.loosening = row.map(|row| why::row(model, report, row, &settings())).transpose()?;
            }
        }
        Ok(())
    }

    /// The variables in which another solution differs from the optimum.
    fn changed(&self, other: &Solution) -> Vec<Var> {
        let best = self.report.outcome.solution().map_or(&[][..], Solution::values);
        (0..best.len()).filter(|&j| best[j] != other.values()[j]).map(Var::at).collect()
    }

    /// The text without styles.
    pub fn plain_text(&self) -> String {
        anstream::adapter::strip_str(&self.text(crate::report::Detail::Brief)).to_string()
    }
}
