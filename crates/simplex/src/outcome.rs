//! What a solve ends in.

use std::fmt;
use std::sync::Arc;

use crate::index::Handles;
use crate::{Error, Row, Variable};

/// The answer to a [`Problem`](crate::Problem), or the limit that came first. After any of them the problem can be
/// edited and solved again, from where it was left.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// There is a best point.
    Optimal(Solution),
    /// There is no point.
    Infeasible(Farkas),
    /// There are ever better points.
    Unbounded(Ray),
    /// No point is as good as the [cutoff](crate::Limits::cutoff). There may be no point at all.
    Cutoff {
        /// No point is better than this, which is worse than the cutoff.
        bound: f64,
    },
    /// The [iterations](crate::Limits::iterations) allowed were used up.
    IterationLimit,
    /// The [stop callback](crate::Limits::stop) returned `true`.
    Stopped,
}

impl Outcome {
    /// The solution, if there is one.
    pub fn optimal(self) -> Option<Solution> {
        if let Self::Optimal(solution) = self { Some(solution) } else { None }
    }
}

/// An optimal vertex and its prices. It stays valid, for the problem as it was, through later edits.
///
/// Slices are in the order of [`Problem::variables`](crate::Problem::variables) and
/// [`Problem::rows`](crate::Problem::rows). A lookup by a handle that the problem did not have is an error.
#[derive(Clone)]
pub struct Solution {
    pub(crate) handles: Arc<Handles>,
    pub(crate) objective: f64,
    /// Of the variables, then of the rows.
    pub(crate) values: Vec<f64>,
    pub(crate) prices: Vec<f64>,
}

impl Solution {
    /// The objective's value.
    pub fn objective(&self) -> f64 {
        self.objective
    }

    /// A variable's value.
    pub fn value(&self, variable: Variable) -> Result<f64, Error> {
        Ok(self.values()[self.handles.find_variable(variable)?])
    }

    /// Every variable's value.
    pub fn values(&self) -> &[f64] {
        &self.values[..self.handles.variables]
    }

    /// The value of a row's left-hand side.
    pub fn activity(&self, row: Row) -> Result<f64, Error> {
        Ok(self.activities()[self.handles.find_row(row)?])
    }

    /// The value of every row's left-hand side.
    pub fn activities(&self) -> &[f64] {
        &self.values[self.handles.variables..]
    }

    /// The rate at which the objective changes with the bound that a row is at; 0 if it is basic.
    pub fn dual(&self, row: Row) -> Result<f64, Error> {
        Ok(self.duals()[self.handles.find_row(row)?])
    }

    /// Every row's [dual](Self::dual).
    pub fn duals(&self) -> &[f64] {
        &self.prices[self.handles.variables..]
    }

    /// A variable's cost less the duals times its column: the rate at which the objective changes with it.
    pub fn reduced_cost(&self, variable: Variable) -> Result<f64, Error> {
        Ok(self.reduced_costs()[self.handles.find_variable(variable)?])
    }

    /// Every variable's [reduced cost](Self::reduced_cost).
    pub fn reduced_costs(&self) -> &[f64] {
        &self.prices[..self.handles.variables]
    }
}

impl fmt::Debug for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solution")
            .field("objective", &self.objective)
            .field("values", &self.values())
            .field("activities", &self.activities())
            .field("duals", &self.duals())
            .field("reduced_costs", &self.reduced_costs())
            .finish()
    }
}

/// The evidence of infeasibility: a multiplier `y_i` for each row.
///
/// With `b_i` the row's lower bound where `y_i > 0` and its upper bound where `y_i < 0`, the rows imply
/// `y.Ax >= y.b`, and no `x` within the variables' bounds reaches that.
#[derive(Clone, Debug)]
pub struct Farkas {
    pub(crate) handles: Arc<Handles>,
    pub(crate) multipliers: Vec<f64>,
}

impl Farkas {
    /// A row's multiplier, or an error if the problem did not have the row.
    pub fn multiplier(&self, row: Row) -> Result<f64, Error> {
        Ok(self.multipliers[self.handles.find_row(row)?])
    }

    /// Every row's multiplier, in the order of [`Problem::rows`](crate::Problem::rows).
    pub fn multipliers(&self) -> &[f64] {
        &self.multipliers
    }
}

/// The evidence of unboundedness: a direction that improves the objective, and keeps any feasible point feasible.
#[derive(Clone, Debug)]
pub struct Ray {
    pub(crate) handles: Arc<Handles>,
    pub(crate) rates: Vec<f64>,
}

impl Ray {
    /// The rate at which a variable moves, or an error if the problem did not have the variable.
    pub fn rate(&self, variable: Variable) -> Result<f64, Error> {
        Ok(self.rates[self.handles.find_variable(variable)?])
    }

    /// The rate at which each variable moves.
    pub fn rates(&self) -> &[f64] {
        &self.rates
    }
}
