//! What a solve can end in.

use super::number::Fractions;
use super::{Basis, Rational};

/// The answer to a [`Program`](super::Program). Each certificate has been checked against it in exact arithmetic.
#[derive(Clone, Debug)]
pub enum Outcome {
    /// There is a best point.
    Optimal(Optimum),
    /// There is no point.
    Infeasible(Infeasibility),
    /// There are ever better points: `point + t * ray` is feasible for all `t >= 0`, and improves with `t`.
    Unbounded {
        /// A feasible value for each variable.
        point: Vec<Rational>,
        /// The rate at which each variable moves.
        ray: Vec<Rational>,
    },
    /// The stop rule ended the solve. If the floating-point simplex had finished, this is its unproven answer.
    Stopped(Option<Estimate>),
}

/// An optimal vertex and the prices that prove it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optimum {
    /// `c.x`.
    pub objective: Rational,
    /// The value of each variable.
    pub values: Vec<Rational>,
    /// For each row, the rate at which the objective changes with the bound that the row is at.
    pub duals: Vec<Rational>,
    /// The optimal basis, to start a later solve from.
    pub basis: Basis,
    pub(super) reduced_costs: Fractions,
}

impl Optimum {
    /// `c_j - duals . column j` for each variable in turn. Each is brought to lowest terms as it is read.
    pub fn reduced_costs(&self) -> impl ExactSizeIterator<Item = Rational> + '_ {
        (0..self.values.len()).map(|j| self.reduced_costs.get(j))
    }

    /// The reduced cost of one variable, or `None` if there is no such variable.
    pub fn reduced_cost(&self, variable: usize) -> Option<Rational> {
        (variable < self.values.len()).then(|| self.reduced_costs.get(variable))
    }
}

/// Why a program has no point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Infeasibility {
    /// This variable's lower bound exceeds its upper bound.
    CrossedVariable(usize),
    /// This row's lower bound exceeds its upper bound.
    CrossedRow(usize),
    /// A multiplier `y_i` for each row. With `b_i` the row's lower bound where `y_i > 0` and its upper bound where
    /// `y_i < 0`, the rows imply `y.Ax >= y.b`, and no `x` within the variables' bounds reaches that.
    Farkas(Vec<Rational>),
}

/// What the floating-point simplex made of a program, to its tolerances. Nothing here is proven.
#[derive(Clone, Debug, PartialEq)]
pub enum Estimate {
    /// It found an optimum.
    Optimal {
        /// `c.x`.
        objective: f64,
        /// The value of each variable.
        values: Vec<f64>,
    },
    /// It found no feasible point.
    Infeasible,
    /// It found an improving ray.
    Unbounded,
}
