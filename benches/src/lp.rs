//! Linear programs for the simplex benchmarks, and edits to re-solve them after.

use psa_model::{Model, Number, Sense};
use psa_simplex::{Error, Problem, Variable};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Deserializer, Serialize};

/// A minimisation in the form that every solver is given. In JSON an open bound is `null`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Instance {
    /// One for each variable.
    pub costs: Vec<f64>,
    /// One for each variable.
    #[serde(deserialize_with = "intervals")]
    pub bounds: Vec<(f64, f64)>,
    /// The rows.
    pub rows: Vec<Row>,
}

/// A row's nonzeros and bounds.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Row {
    /// The variables, in increasing order.
    pub indices: Vec<usize>,
    /// Their coefficients.
    pub values: Vec<f64>,
    /// The lower and the upper bound.
    #[serde(deserialize_with = "interval")]
    pub bounds: (f64, f64),
}

/// A change that cuts off the current optimum.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Edit {
    /// Sets both bounds of a variable to a value.
    Fix(usize, f64),
    /// Adds a row.
    Add(Row),
}

/// A kind of dense program. Each maximises profits under rows with weights from 1 to 1000.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Variables in `[0, 1]`, capacities of half the row's sum, and profits that follow the weights: the relaxation of
    /// Chu and Beasley's knapsacks.
    Boxed,
    /// The same without upper bounds, and with weights of both signs but in the first row.
    Open,
}

impl Instance {
    /// The instance of this family and size, the same on every run.
    pub fn dense(family: Family, m: usize, n: usize) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64((m * n) as u64);
        let mut rows = Vec::new();
        for i in 0..m {
            let mut values: Vec<f64> = (0..n).map(|_| rng.random_range(1..=1000).into()).collect();
            let capacity = (values.iter().sum::<f64>() / 2.0).floor();
            if family == Family::Open && i > 0 {
                values.iter_mut().for_each(|a| *a *= if rng.random_ratio(1, 4) { -1.0 } else { 1.0 });
            }
            let share = if family == Family::Open && i > 0 { 0.5 } else { 1.0 };
            rows.push(Row { indices: (0..n).collect(), values, bounds: (f64::NEG_INFINITY, share * capacity) });
        }
        let mean = |j: usize| rows.iter().map(|row| row.values[j]).sum::<f64>() / m as f64;
        let costs = (0..n).map(|j| -(mean(j) + 500.0 * rng.random::<f64>()).floor()).collect();
        let upper = if family == Family::Boxed { 1.0 } else { f64::INFINITY };
        Self { costs, bounds: vec![(0.0, upper); n], rows }
    }

    /// The model rounded to floating point, without its integrality and its constant.
    pub fn from_model(model: &Model) -> Self {
        let bounds = |lower: &Option<Number>, upper: &Option<Number>| {
            opened((lower.as_ref().map(Number::to_f64), upper.as_ref().map(Number::to_f64)))
        };
        let sign = if model.sense() == Sense::Maximize { -1.0 } else { 1.0 };
        let row = |row: &psa_model::Row| {
            let (indices, values) = row.terms.iter().map(|(x, a)| (x.index(), a.to_f64())).unzip();
            Row { indices, values, bounds: bounds(&row.lower, &row.upper) }
        };
        Self {
            costs: model.variables().iter().map(|x| sign * x.cost.to_f64()).collect(),
            bounds: model.variables().iter().map(|x| bounds(&x.lower, &x.upper)).collect(),
            rows: model.rows().iter().map(row).collect(),
        }
    }

    /// The instance as an unsolved problem, with its variables.
    pub fn problem(&self) -> Result<(Problem, Vec<Variable>), Error> {
        let mut problem = Problem::minimize();
        let variables = self.costs.iter().zip(&self.bounds).map(|(&cost, &bounds)| problem.add_variable(cost, bounds));
        let variables = variables.collect::<Result<Vec<_>, _>>()?;
        for row in &self.rows {
            problem.add_row(row.terms(&variables), row.bounds)?;
        }
        Ok((problem, variables))
    }

    /// Up to `count` edits in a row, each of the optimum that the ones before it leave: either a dive that rounds a
    /// fractional variable down, or dense cuts that take a little off the optimum's activity.
    pub fn edits(&self, cuts: bool, count: usize) -> Result<Vec<Edit>, Error> {
        let mut rng = ChaCha8Rng::seed_from_u64(count as u64);
        let ((mut problem, variables), mut edits) = (self.problem()?, Vec::new());
        loop {
            let Some(solution) = problem.solve()?.optimal() else {
                // The last edit left no point.
                edits.pop();
                break;
            };
            if edits.len() == count {
                break;
            }
            let x = solution.values();
            let edit = if cuts {
                let values: Vec<f64> = x.iter().map(|_| rng.random_range(1..=1000).into()).collect();
                let activity: f64 = values.iter().zip(x).map(|(a, x)| a * x).sum();
                let bounds = (f64::NEG_INFINITY, activity.floor() - 250.0);
                Edit::Add(Row { indices: (0..x.len()).collect(), values, bounds })
            } else {
                let doubt = |j: usize| (x[j] - x[j].round()).abs();
                let Some(j) = (0..x.len()).max_by(|&a, &b| doubt(a).total_cmp(&doubt(b))) else { break };
                Edit::Fix(j, x[j].floor())
            };
            edit.apply(&mut problem, &variables)?;
            edits.push(edit);
        }
        Ok(edits)
    }
}

impl Row {
    /// The row's terms over a solver's own handles.
    pub fn terms<T: Copy>(&self, variables: &[T]) -> impl Iterator<Item = (T, f64)> {
        self.indices.iter().zip(&self.values).map(|(&j, &a)| (variables[j], a))
    }
}

impl Edit {
    /// Makes the edit, without solving.
    pub fn apply(&self, problem: &mut Problem, variables: &[Variable]) -> Result<(), Error> {
        match self {
            Self::Fix(j, value) => problem.set_bounds(variables[*j], *value),
            Self::Add(row) => problem.add_row(row.terms(variables), row.bounds).map(drop),
        }
    }
}

fn opened((lower, upper): (Option<f64>, Option<f64>)) -> (f64, f64) {
    (lower.unwrap_or(f64::NEG_INFINITY), upper.unwrap_or(f64::INFINITY))
}

fn interval<'a, D: Deserializer<'a>>(json: D) -> Result<(f64, f64), D::Error> {
    Deserialize::deserialize(json).map(opened)
}

fn intervals<'a, D: Deserializer<'a>>(json: D) -> Result<Vec<(f64, f64)>, D::Error> {
    Ok(Vec::deserialize(json)?.into_iter().map(opened).collect())
}
