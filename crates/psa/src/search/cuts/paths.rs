//! Which sums of rows to round: each row, and then its sums with rows that cancel its continuous variables one by one
//! (Marchand and Wolsey). Any multipliers give a valid sum, so floats may choose them.

use psa_model::Number;

use super::space::{Form, Space};

/// A value this near a bound is on it.
const TIGHT: f64 = 1e-6;
/// The most rows on a path.
const LONGEST_PATH: usize = 6;

pub(super) struct Paths<'a> {
    space: &'a Space<'a>,
    /// For each continuous variable: its rows with its coefficients, those that hold it tightest first.
    rows: Vec<Vec<(usize, &'a Number)>>,
}

impl<'a> Paths<'a> {
    pub fn new(space: &'a Space<'a>) -> Paths<'a> {
        let mut rows = vec![Vec::new(); space.program.variables()];
        for (i, row) in space.program.rows().iter().enumerate() {
            let continuous = row.terms.iter().filter(|term| !space.axes[term.0.index()].integer);
            continuous.for_each(|(var, a)| rows[var.index()].push((i, a)));
        }
        let length = |row: usize| space.program.rows()[row].terms.len();
        let leeway = |entry: &(usize, &Number)| Paths::leeway(space, entry).max(TIGHT);
        for rows in &mut rows {
            rows.sort_by(|a, b| leeway(a).total_cmp(&leeway(b)).then(length(a.0).cmp(&length(b.0))));
        }
        Paths { space, rows }
    }

    /// How far a variable can move before this row of it binds.
    fn leeway(space: &Space, (row, a): &(usize, &Number)) -> f64 {
        space.activity(*row).distance() / a.to_f64().abs()
    }

    /// The row that bounds a continuous variable by a multiple of an integer, if that is as near as its own bounds.
    fn variable_bound(&self, j: usize) -> Option<&(usize, &'a Number)> {
        let Space { program, axes } = self.space;
        let near =
            self.rows[j].iter().take_while(|entry| Paths::leeway(self.space, entry) <= axes[j].distance() + TIGHT);
        near.into_iter().find(|entry| match &program.rows()[entry.0].terms[..] {
            [first, second] => axes[first.0.index()].integer || axes[second.0.index()].integer,
            _ => false,
        })
    }

    /// Adds a multiple of a row that cancels a variable.
    fn cancel(&self, form: &mut Form, j: usize, (row, a): &(usize, &Number)) {
        form.add_row(self.space.program, *row, &-(form.coefficient(j) / *a));
    }

    /// Puts variable bounds in the place of continuous variables.
    fn substitute_bounds(&self, form: &mut Form) {
        let variables = self.space.program.variables();
        let present: Vec<usize> = form.terms().map(|term| term.0).filter(|&j| j < variables).collect();
        for j in present {
            if let Some(entry) = self.variable_bound(j).filter(|entry| form.coefficient(variables + entry.0).is_zero())
            {
                self.cancel(form, j, entry);
            }
        }
    }

    /// Follows the path from a row until `visit` has found a cut.
    pub fn follow(&self, start: usize, form: &mut Form, mut visit: impl FnMut(&Form) -> bool) {
        let Space { program, axes } = self.space;
        form.clear();
        form.add_row(program, start, &Number::ONE);
        for _ in 0..LONGEST_PATH {
            self.substitute_bounds(form);
            if visit(form) {
                return;
            }
            let unused = |entry: &&(usize, &Number)| form.coefficient(program.variables() + entry.0).is_zero();
            let ways = form.terms().filter_map(|(j, _)| {
                let entry = self.rows.get(j)?.iter().find(unused)?;
                let gain = axes[j].distance() - Paths::leeway(self.space, entry);
                (gain > TIGHT).then_some((gain, j, entry))
            });
            let Some((_, j, entry)) = ways.max_by(|a, b| a.0.total_cmp(&b.0)) else { return };
            self.cancel(form, j, entry);
        }
    }
}
