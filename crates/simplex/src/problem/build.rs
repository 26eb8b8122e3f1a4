//! Adding variables and rows.

use std::sync::Arc;

use nalgebra::{Dim, Matrix, RawStorage, Vector};

use super::{Problem, Sense, Start, check};
use crate::engine::{self, unit_factor};
use crate::{Bounds, Error, Row, Status, Variable};

impl Problem {
    /// The problem of optimising `costs.x` with `matrix x` within `row_bounds` and `x` within `variable_bounds`.
    ///
    /// ```
    /// use psa_simplex::nalgebra::{Matrix3x2, Vector2, Vector3};
    /// use psa_simplex::{Problem, Sense};
    ///
    /// let a = Matrix3x2::new(1.0, 0.0, 0.0, 2.0, 3.0, 2.0);
    /// let (b, c) = (Vector3::new(4.0, 12.0, 18.0), Vector2::new(3.0, 5.0));
    /// let mut lp = Problem::from_matrix(Sense::Maximize, &c, &a, b.iter().map(|&b| ..=b), [0.0.., 0.0..])?;
    /// assert_eq!(lp.solve()?.optimal().unwrap().values(), [2.0, 6.0]);
    /// # Ok::<(), psa_simplex::Error>(())
    /// ```
    pub fn from_matrix<N: Dim, R: Dim, C: Dim>(
        sense: Sense,
        costs: &Vector<f64, N, impl RawStorage<f64, N>>,
        matrix: &Matrix<f64, R, C, impl RawStorage<f64, R, C>>,
        row_bounds: impl IntoIterator<Item = impl Into<Bounds>>,
        variable_bounds: impl IntoIterator<Item = impl Into<Bounds>>,
    ) -> Result<Self, Error> {
        let (m, n) = matrix.shape();
        check::length("costs", n, costs.len())?;
        let row_bounds = collect_bounds("row bounds", m, row_bounds)?;
        let variable_bounds = collect_bounds("variable bounds", n, variable_bounds)?;
        let mut problem = Self::new(sense);
        for (&cost, bounds) in costs.iter().zip(variable_bounds) {
            problem.add_variable(cost, bounds)?;
        }
        for (i, bounds) in row_bounds.into_iter().enumerate() {
            problem.add_owned_row((0..n).map(|j| matrix[(i, j)]).collect(), bounds)?;
        }
        Ok(problem)
    }

    /// Adds a variable that is in no row yet.
    pub fn add_variable(&mut self, cost: f64, bounds: impl Into<Bounds>) -> Result<Variable, Error> {
        self.add_column(cost, bounds, [])
    }

    /// Adds a variable with coefficients in existing rows. Those of a repeated row add up.
    pub fn add_column(
        &mut self,
        cost: f64,
        bounds: impl Into<Bounds>,
        terms: impl IntoIterator<Item = (Row, f64)>,
    ) -> Result<Variable, Error> {
        let variable = self.handles.variable(self.lp.variables());
        let cost = check::number(cost, || format!("the cost of {variable}"))?;
        let (lower, upper) = check::bounds(bounds.into(), variable)?;
        let scale = |(row, a)| {
            let i = self.handles.find_row(row)?;
            Ok((i, check::number(a, || coefficient(variable, row))? * self.scaling.rows[i]))
        };
        let mut terms = terms.into_iter().map(scale).collect::<Result<Vec<_>, Error>>()?;

        self.prepare_to_grow(0, 1);
        let factor = if self.is_scaled() { unit_factor(largest(terms.iter().map(|term| term.1))) } else { 1.0 };
        terms.iter_mut().for_each(|term| term.1 *= factor);
        let (cost, lower, upper) = (cost * factor * self.scaling.objective, lower / factor, upper / factor);
        self.lp.add_column(cost, (lower, upper), &terms);
        self.scaling.columns.push(factor);
        Arc::make_mut(&mut self.handles).variables += 1;
        self.costs_changed |= cost != 0.0;
        match &mut self.start {
            Start::Cold | Start::Factors(_) => {}
            Start::Basis(basis) => basis.variables.push(Status::nearest_zero(lower, upper)),
            Start::Tableau(tableau) => tableau.add_column(cost, (lower, upper), &terms),
        }
        Ok(variable)
    }

    /// Adds the row that keeps a sum of `(variable, coefficient)` terms within `bounds`. The terms are an
    /// [`Expression`](crate::Expression) or any iterator, and those of a repeated variable add up.
    pub fn add_row(
        &mut self,
        terms: impl IntoIterator<Item = (Variable, f64)>,
        bounds: impl Into<Bounds>,
    ) -> Result<Row, Error> {
        let row = self.handles.next_row();
        let bounds = check::bounds(bounds.into(), row)?;
        let terms = terms.into_iter();
        let mut scaled = Vec::with_capacity(terms.size_hint().0.min(self.lp.variables()));
        for (variable, a) in terms {
            let j = self.handles.find_variable(variable)?;
            scaled.push((j, check::number(a, || coefficient(variable, row))? * self.scaling.columns[j]));
        }
        Ok(self.push_row(engine::Row::sparse(scaled, bounds)))
    }

    /// Adds a row with one coefficient for each variable, from a slice, a nalgebra vector or a row of a matrix.
    pub fn add_dense_row<'a>(
        &mut self,
        coefficients: impl IntoIterator<Item = &'a f64>,
        bounds: impl Into<Bounds>,
    ) -> Result<Row, Error> {
        self.add_owned_row(coefficients.into_iter().copied().collect(), bounds.into())
    }

    fn add_owned_row(&mut self, mut coefficients: Vec<f64>, bounds: Bounds) -> Result<Row, Error> {
        let row = self.handles.next_row();
        let bounds = check::bounds(bounds, row)?;
        check::length("coefficients", self.lp.variables(), coefficients.len())?;
        check::numbers(&mut coefficients, |j| coefficient(self.handles.variable(j), row))?;
        coefficients.iter_mut().zip(&self.scaling.columns).for_each(|(a, factor)| *a *= factor);
        Ok(self.push_row(engine::Row::dense(coefficients, bounds)))
    }

    /// Takes a row that has the columns' factors but not yet its own.
    fn push_row(&mut self, mut row: engine::Row) -> Row {
        self.prepare_to_grow(1, 0);
        let mut factor = 1.0;
        if self.is_scaled() {
            factor = unit_factor(largest(row.values.iter().copied()));
            row.values.iter_mut().for_each(|a| *a *= factor);
            row.bounds = (row.bounds.0 * factor, row.bounds.1 * factor);
        }
        match &mut self.start {
            Start::Cold | Start::Factors(_) => {}
            Start::Basis(basis) => basis.rows.push(Status::Basic),
            Start::Tableau(tableau) => tableau.add_stored_row(self.kernel, &row),
        }
        self.lp.rows.push(row);
        self.scaling.rows.push(factor);
        Arc::make_mut(&mut self.handles).add_row()
    }

    /// Gives up factors, which cannot grow, and a tableau that would grow past the limit.
    fn prepare_to_grow(&mut self, rows: usize, variables: usize) {
        self.optimal = false;
        let entries = (self.lp.rows() + rows).saturating_mul(self.lp.variables() + variables);
        if matches!(self.start, Start::Factors(_)) || entries > crate::MAX_TABLEAU_ENTRIES {
            self.keep_only_basis();
        }
    }

    fn is_scaled(&self) -> bool {
        self.scaled_size > 0
    }
}

fn coefficient(variable: Variable, row: Row) -> String {
    format!("the coefficient of {variable} in {row}")
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    // Magnitudes order as their bits do, and an integer maximum vectorises.
    f64::from_bits(values.map(|value| value.abs().to_bits()).max().unwrap_or(0))
}

/// Reads one more than `count` at most, so that an endless iterator is an error and not a hang.
fn collect_bounds(
    what: &'static str,
    count: usize,
    bounds: impl IntoIterator<Item = impl Into<Bounds>>,
) -> Result<Vec<Bounds>, Error> {
    let mut rest = bounds.into_iter();
    let bounds: Vec<_> = rest.by_ref().take(count + 1).map(Into::into).collect();
    check::length(what, count, bounds.len().saturating_add(rest.size_hint().1.unwrap_or(0)))?;
    Ok(bounds)
}
