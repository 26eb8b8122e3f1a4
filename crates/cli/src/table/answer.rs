//! A result in the terms of its table, for the report and the files alike.

use psa_formats::table::Table;
use psa_pilp::{Model, Number, Report, Row, Solution, Var};

#[derive(Clone, Copy)]
pub struct Answer<'a> {
    pub table: &'a Table,
    pub model: &'a Model,
    pub report: &'a Report,
}

/// A row of limits below the totals: its label, and an amount for each column that has one.
pub struct LimitRow<'a> {
    pub label: &'static str,
    pub amounts: Vec<(usize, &'a Number)>,
}

impl<'a> Answer<'a> {
    /// The best first. There are several only under `--best`.
    pub fn solutions(self) -> Vec<&'a Solution> {
        match self.report.solutions.as_slice() {
            [] => self.report.outcome.solution().into_iter().collect(),
            all => all.iter().collect(),
        }
    }

    /// The items that are taken, with how often.
    pub fn chosen(self, solution: &'a Solution) -> impl Iterator<Item = (Var, &'a Number)> + Clone {
        solution
            .values()
            .iter()
            .enumerate()
            .filter(|(_, count)| !count.is_zero())
            .map(|(at, count)| (Var::at(at), count))
    }

    pub fn count(self, solution: &Solution) -> Number {
        solution.values().iter().cloned().sum()
    }

    /// The model's rows that limit a column, with that column.
    fn totals_limited(self) -> impl Iterator<Item = (usize, &'a Row)> {
        self.model.rows().iter().enumerate().filter_map(move |(at, row)| Some((self.table.limited_column(at)?, row)))
    }

    /// The total of each summed column.
    pub fn totals(self, solution: &Solution) -> Vec<Option<Number>> {
        let mut totals = vec![None; self.table.columns().len()];
        for (column, row) in self.totals_limited() {
            totals[column] = Some(row.activity(solution.values()));
        }
        if let Some(column) = self.table.value_column() {
            totals[column] = Some(solution.objective().clone());
        }
        totals
    }

    pub fn limit_rows(self) -> Vec<LimitRow<'a>> {
        type Side = fn(&Row) -> Option<&Number>;
        let sides: [(&str, Side); 3] = [
            ("At most", |row| row.upper.as_ref().filter(|_| !row.is_equality())),
            ("At least", |row| row.lower.as_ref().filter(|_| !row.is_equality())),
            ("Exactly", |row| row.upper.as_ref().filter(|_| row.is_equality())),
        ];
        let rows = sides.map(|(label, side)| {
            let amounts = self.totals_limited().filter_map(|(column, row)| Some((column, side(row)?)));
            LimitRow { label, amounts: amounts.collect() }
        });
        rows.into_iter().filter(|row| !row.amounts.is_empty()).collect()
    }

    /// The column for the labels of totals and limits: that of the names, or else the first that has no total.
    pub fn label_column(self) -> Option<usize> {
        let is_free = |&column: &usize| !self.table.columns()[column].is_summed();
        self.table.name_column().into_iter().chain(0..self.table.columns().len()).find(is_free)
    }
}
