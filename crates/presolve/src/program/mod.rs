//! The working copy of a model, which the rules edit.
//!
//! It always minimises. Columns keep their numbers: one that is eliminated is fixed at 0, and a [`Step`] records how to
//! get its value back. A fixed column may linger in a row, where it counts with its value, until that row is tidied.

mod activity;
mod convert;
mod row;
mod step;
pub(crate) mod terms;
mod transpose;

use psa_model::Number;
use psa_projection::{Domain, Side};

pub(crate) use activity::Activity;
pub(crate) use row::Constraint;
pub(crate) use step::Step;
pub(crate) use terms::Terms;
pub(crate) use transpose::Transpose;

/// The program is proven to have no point.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Infeasible;

pub(crate) type Outcome<T = ()> = Result<T, Infeasible>;

/// A variable. An integer one has whole bounds, and no domain is empty.
#[derive(Debug, Clone)]
pub(crate) struct Column {
    pub domain: Domain,
    pub integer: bool,
    pub cost: Number,
}

impl Column {
    #[inline]
    pub fn is_fixed(&self) -> bool {
        self.domain.single().is_some()
    }

    /// Whether it has exactly two values.
    #[inline]
    pub fn is_binary(&self) -> bool {
        self.integer && self.domain.width().is_some_and(|width| width == 1)
    }
}

/// A model under reduction, with the postsolve that leads to the original.
#[derive(Debug, Clone)]
pub(crate) struct WorkingModel {
    pub columns: Vec<Column>,
    pub rows: Vec<Constraint>,
    pub constant: Number,
    pub steps: Vec<Step>,
    /// Columns to split first, thinnest first.
    pub order: Vec<usize>,
    /// Columns that were continuous, and need no splitting.
    pub implied: Vec<usize>,
    /// How many edits there have been. Scaling a row is not one.
    pub changes: usize,
}

impl WorkingModel {
    /// A program with these columns and no rows.
    pub fn of_columns(columns: Vec<Column>) -> WorkingModel {
        WorkingModel {
            columns,
            rows: Vec::new(),
            constant: Number::ZERO,
            steps: Vec::new(),
            order: Vec::new(),
            implied: Vec::new(),
            changes: 0,
        }
    }

    pub fn nonzeros(&self) -> usize {
        self.rows.iter().map(|row| row.terms.len()).sum()
    }

    pub fn activity(&self, row: usize) -> Activity {
        Activity::of(&self.rows[row].terms, &self.columns)
    }

    /// Whether every variable of the row is integer.
    pub fn is_integer_row(&self, row: usize) -> bool {
        self.rows[row].terms.iter().all(|(j, _)| self.columns[*j].integer)
    }

    /// Whether a side of the row, solved for `column` with the coefficient `a`, is whole at every integer point.
    pub fn solves_whole(&self, row: usize, column: usize, a: &Number) -> bool {
        let Constraint { terms, sides, .. } = &self.rows[row];
        sides.lower.iter().chain(&sides.upper).all(|side| (side / a).is_integer())
            && terms.iter().all(|(j, b)| *j == column || (self.columns[*j].integer && (b / a).is_integer()))
    }

    /// Narrows a domain at `bound`, and says whether that took anything away.
    pub fn tighten(&mut self, column: usize, side: Side, bound: Number) -> Outcome<bool> {
        let Column { domain, integer, .. } = &mut self.columns[column];
        let bound = if *integer { side.round_in(&bound) } else { bound };
        if !domain.is_narrowed_by(side, &bound) {
            return Ok(false);
        }
        domain[side] = Some(bound);
        self.changes += 1;
        if domain.is_empty() { Err(Infeasible) } else { Ok(true) }
    }

    /// Narrows a domain on both sides, and says whether that took anything away.
    pub fn restrict(&mut self, column: usize, within: Domain) -> Outcome<bool> {
        let lower = within.lower.map_or(Ok(false), |bound| self.tighten(column, Side::Lower, bound))?;
        Ok(within.upper.map_or(Ok(false), |bound| self.tighten(column, Side::Upper, bound))? || lower)
    }

    pub fn fix(&mut self, column: usize, value: Number) {
        self.columns[column].domain = Domain::only(&value);
        self.changes += 1;
    }

    pub fn take_row(&mut self, row: usize) -> Constraint {
        self.changes += 1;
        std::mem::take(&mut self.rows[row])
    }

    /// Writes `constant + terms` for `column` in the objective and in `rows`, which must hold all its occurrences.
    ///
    /// Where `terms` has the column itself, this changes its meaning; otherwise the column is eliminated. The caller
    /// answers for its old domain.
    pub fn substitute(&mut self, column: usize, constant: Number, terms: Terms, rows: impl IntoIterator<Item = usize>) {
        let change = terms::add_multiple(&terms, &-Number::ONE, &[(column, Number::ONE)]);
        for i in rows {
            let row = &mut self.rows[i];
            if let Some(a) = terms::coefficient(&row.terms, column).cloned() {
                row.terms = terms::add_multiple(&row.terms, &a, &change);
                row.sides.subtract(&(a * &constant));
            }
        }
        let cost = self.columns[column].cost.clone();
        self.add_to_objective(&cost, &constant, &change);
        if terms::coefficient(&terms, column).is_none() {
            self.fix(column, Number::ZERO);
        }
        self.changes += 1;
        self.steps.push(Step::Assign { column, constant, terms });
    }

    /// Adds `factor * (constant + terms)` to the objective.
    pub fn add_to_objective(&mut self, factor: &Number, constant: &Number, terms: &[(usize, Number)]) {
        if !factor.is_zero() {
            self.constant += factor * constant;
            terms.iter().for_each(|(j, a)| self.columns[*j].cost += factor * a);
        }
    }

    /// Moves the row's fixed columns to its sides.
    pub fn drop_fixed(&mut self, row: usize) {
        let Constraint { terms, sides, .. } = &mut self.rows[row];
        if terms.iter().any(|(j, _)| self.columns[*j].is_fixed()) {
            terms.retain(|(j, a)| self.columns[*j].domain.single().map(|value| sides.subtract(&(a * value))).is_none());
        }
    }
}
