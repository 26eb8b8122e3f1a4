//! What the optimal tableau says beyond the solution: its rows, and how far the data can move before it changes.

use super::{Problem, Start};
use crate::engine::{ENTRY_NOISE, Tableau};
use crate::{Bounds, Error, Quantity, Row, Variable};

impl Problem {
    /// The optimal tableau's row for a basic variable or row: the terms, over nonbasic ones, that it equals at any
    /// point. A row stands for its activity, so there is no constant.
    ///
    /// # Errors
    /// [`Error::NotOptimal`] unless the last solve was optimal and nothing has changed since, and [`Error::NotBasic`].
    pub fn tableau_row(&self, basic: impl Into<Quantity>) -> Result<Vec<(Quantity, f64)>, Error> {
        let basic = basic.into();
        if let Some(revised) = self.optimal_factors() {
            return self.sparse_tableau_row(revised, basic);
        }
        let (number, tableau) = (self.handles.find(basic)?, self.optimal_tableau()?);
        let r = tableau.row_of(number).ok_or(Error::NotBasic(basic))?;
        let entries = tableau.row(r).iter().enumerate().filter(|(_, t)| t.abs() > ENTRY_NOISE);
        let term = |(j, t): (usize, &f64)| {
            let units = self.scaling.unit(number) / self.scaling.unit(tableau.nonbasic(j));
            (self.handles.quantity(tableau.nonbasic(j)), -tableau.direction(j) * t * units)
        };
        let mut terms: Vec<_> = entries.map(term).collect();
        terms.sort_unstable_by_key(|term| term.0);
        Ok(terms)
    }

    /// The costs of `variable` for which the basis stays optimal, all else being equal.
    ///
    /// # Errors
    /// [`Error::NotOptimal`] unless the last solve was optimal and nothing has changed since.
    pub fn cost_range(&self, variable: Variable) -> Result<Bounds, Error> {
        if let Some(revised) = self.optimal_factors() {
            return Ok(self.sparse_cost_range(revised, self.handles.find_variable(variable)?));
        }
        let (number, tableau) = (self.handles.find_variable(variable)?, self.optimal_tableau()?);
        let (mut change, row) = (Change::ANY, tableau.row_of(number));
        for (j, &d) in tableau.costs().iter().enumerate() {
            let own = if tableau.nonbasic(j) == number { -tableau.direction(j) } else { 0.0 };
            let rate = row.map_or(own, |r| tableau.row(r)[j]);
            match tableau.nonbasic_bounds(j) {
                (f64::NEG_INFINITY, f64::INFINITY) => change.keep(0.0, rate, (0.0, 0.0)),
                (lower, upper) if lower < upper => {
                    change.keep(if d > ENTRY_NOISE { d } else { 0.0 }, rate, (0.0, f64::INFINITY))
                }
                _ => {}
            }
        }
        Ok(change.around(self.lp.costs[number], 1.0 / (self.scaling.objective * self.scaling.columns[number])))
    }

    /// The right-hand sides of `row` for which the basis stays optimal, and so the duals hold, all else being equal.
    ///
    /// The right-hand side is the bound that the row is at, or else nearest to. In an equality both bounds move.
    ///
    /// # Errors
    /// [`Error::NotOptimal`] unless the last solve was optimal and nothing has changed since.
    pub fn rhs_range(&self, row: Row) -> Result<Bounds, Error> {
        if let Some(revised) = self.optimal_factors() {
            return Ok(self.sparse_rhs_range(revised, self.handles.find(row.into())?));
        }
        let (number, tableau) = (self.handles.find(row.into())?, self.optimal_tableau()?);
        let ((lower, upper), unit) = (self.lp.bounds(number), self.scaling.unit(number));
        let is_free = lower.is_infinite() && upper.is_infinite();
        let Some(j) = (0..tableau.columns()).find(|&j| !is_free && tableau.nonbasic(j) == number) else {
            return Ok(self.slack_range(number, tableau.row_of(number).map_or(0.0, |r| tableau.value(r))));
        };
        let mut change = Change::ANY;
        if lower < upper {
            change.keep(0.0, tableau.direction(j), (f64::NEG_INFINITY, upper - lower));
        }
        for r in 0..tableau.rows() {
            change.keep(tableau.value(r), -tableau.direction(j) * tableau.row(r)[j], tableau.basic_bounds(r));
        }
        Ok(change.around(tableau.at(j), unit))
    }

    /// The range of the right-hand side of a row that does not bind, and has this activity.
    pub(super) fn slack_range(&self, number: usize, value: f64) -> Bounds {
        let ((lower, upper), unit) = (self.lp.bounds(number), self.scaling.unit(number));
        let value = value.clamp(lower, upper);
        match (lower == upper, upper - value <= value - lower) {
            _ if lower.is_infinite() && upper.is_infinite() => (..).into(),
            (true, _) => (value * unit).into(),
            (false, true) => (value * unit..).into(),
            (false, false) => (..=value * unit).into(),
        }
    }

    fn optimal_tableau(&self) -> Result<&Tableau, Error> {
        match &self.start {
            Start::Tableau(tableau) if self.optimal => Ok(tableau),
            _ => Err(Error::NotOptimal),
        }
    }
}

/// The least and greatest change allowed in one number, in scaled units. Zero is always allowed.
pub(super) struct Change(f64, f64);

impl Change {
    pub const ANY: Self = Self(f64::NEG_INFINITY, f64::INFINITY);

    /// Keeps `value + rate * change` within `lower` and `upper`.
    pub fn keep(&mut self, value: f64, rate: f64, (lower, upper): (f64, f64)) {
        if rate.abs() > ENTRY_NOISE {
            let (a, b) = ((lower - value).min(0.0) / rate, (upper - value).max(0.0) / rate);
            *self = Self(self.0.max(a.min(b)), self.1.min(a.max(b)));
        }
    }

    pub fn around(self, centre: f64, unit: f64) -> Bounds {
        let (a, b) = ((centre + self.0) * unit + 0.0, (centre + self.1) * unit + 0.0);
        Bounds { lower: a.min(b), upper: a.max(b) }
    }
}
