//! Changing a problem, and saving and restoring its basis.

use std::sync::Arc;

use super::{Problem, Sense, Start, check};
use crate::{Basis, Bounds, Error, Quantity, Row, Status, Variable};

impl Problem {
    /// Changes the bounds of a variable, or the right-hand sides of a row.
    pub fn set_bounds(&mut self, of: impl Into<Quantity>, bounds: impl Into<Bounds>) -> Result<(), Error> {
        let quantity = of.into();
        let number = self.handles.find(quantity)?;
        let ((lower, upper), unit) = (check::bounds(bounds.into(), quantity)?, self.scaling.unit(number));
        self.lp.set_bounds(number, lower / unit, upper / unit);
        (self.bounds_changed, self.optimal) = (true, false);
        Ok(())
    }

    /// Changes a variable's cost.
    pub fn set_cost(&mut self, variable: Variable, cost: f64) -> Result<(), Error> {
        let (j, cost) = self.scaled_cost(variable, cost)?;
        self.lp.costs[j] = cost;
        (self.costs_changed, self.optimal) = (true, false);
        Ok(())
    }

    /// Replaces the whole objective. A variable that `terms` leave out costs nothing.
    pub fn set_objective(
        &mut self,
        sense: Sense,
        terms: impl IntoIterator<Item = (Variable, f64)>,
    ) -> Result<(), Error> {
        let sign = if sense == self.sense { 1.0 } else { -1.0 };
        let mut costs = vec![0.0; self.lp.variables()];
        for (variable, cost) in terms {
            let (j, cost) = self.scaled_cost(variable, cost)?;
            costs[j] += sign * cost;
        }
        (self.sense, self.lp.costs) = (sense, costs);
        self.scaling.objective *= sign;
        (self.costs_changed, self.optimal) = (true, false);
        Ok(())
    }

    /// Removes a row. The handles of the others stay valid.
    pub fn remove_row(&mut self, row: Row) -> Result<(), Error> {
        let i = self.handles.find_row(row)?;
        if matches!(self.start, Start::Factors(_)) {
            self.keep_only_basis();
        }
        match &mut self.start {
            Start::Cold | Start::Factors(_) => {}
            Start::Basis(basis) => drop(basis.rows.remove(i)),
            Start::Tableau(tableau) => tableau.remove_row(self.kernel, i),
        }
        self.lp.rows.remove(i);
        self.scaling.rows.remove(i);
        Arc::make_mut(&mut self.handles).rows.remove(i);
        self.optimal = false;
        Ok(())
    }

    /// The basis that the next solve starts from: after an optimum, the optimal one.
    pub fn basis(&self) -> Basis {
        match &self.start {
            Start::Cold => self.lp.slack_basis(),
            Start::Basis(basis) => basis.clone(),
            Start::Tableau(tableau) => tableau.basis(),
            Start::Factors(revised) => revised.basis(),
        }
    }

    /// Makes the next solve start from `basis`, which needs a status for each variable and row. For a row added since
    /// the basis was saved, push [`Status::Basic`].
    pub fn set_basis(&mut self, basis: &Basis) -> Result<(), Error> {
        check::length("variable statuses", self.lp.variables(), basis.variables.len())?;
        check::length("row statuses", self.lp.rows(), basis.rows.len())?;
        let exchanged = match &mut self.start {
            Start::Tableau(tableau) => {
                tableau.take_bounds(&self.lp);
                tableau.move_to(self.kernel, basis)
            }
            _ => false,
        };
        if !exchanged {
            self.start = Start::Basis(basis.clone());
        }
        self.optimal = false;
        Ok(())
    }

    /// The place of a variable or a row in the [basis](Self::basis). For many of them, read the whole basis once.
    pub fn status(&self, of: impl Into<Quantity>) -> Result<Status, Error> {
        Ok(self.basis().status(self.handles.find(of.into())?))
    }

    pub(super) fn keep_only_basis(&mut self) {
        if matches!(self.start, Start::Tableau(_) | Start::Factors(_)) {
            self.start = Start::Basis(self.basis());
        }
    }

    fn scaled_cost(&self, variable: Variable, cost: f64) -> Result<(usize, f64), Error> {
        let j = self.handles.find_variable(variable)?;
        let cost = check::number(cost, || format!("the cost of {variable}"))?;
        Ok((j, cost * self.scaling.columns[j] * self.scaling.objective))
    }
}
