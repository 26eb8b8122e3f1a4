//! The normal form in which a model is searched.

use psa_model::{Model, Number, Row, Sense, Var};

use crate::{Domain, Level};

/// Maximise `costs·x + constant` over rows and domains.
///
/// Integer variables have whole bounds, and rows over integer variables alone have whole coefficients. If only integer
/// variables have costs, those are whole too, and the levels are the integers.
#[derive(Debug, Clone)]
pub struct Program {
    pub(crate) costs: Vec<Number>,
    pub(crate) constant: Number,
    pub(crate) domains: Vec<Domain>,
    pub(crate) integer: Vec<bool>,
    pub(crate) rows: Vec<Row>,
    pub(crate) discrete: bool,
}

/// How a program's objective reads in its model's terms.
#[derive(Debug, Clone)]
pub struct ObjectiveScale {
    /// The objective's step, negative if the model minimises.
    step: Number,
    constant: Number,
}

impl ObjectiveScale {
    /// The model's objective, for a value of the program's.
    pub fn to_model(&self, value: &Number) -> Number {
        value * &self.step + &self.constant
    }

    /// The program's objective, for a value of the model's.
    pub fn to_program(&self, value: &Number) -> Number {
        (value - &self.constant) / &self.step
    }
}

/// Whether a matrix suits the techniques for sparse models: it has over 16 rows and is at most half filled, or over 5 and
/// is at most a quarter filled.
pub fn is_sparse_shape(rows: usize, variables: usize, nonzeros: usize) -> bool {
    let cells = rows.saturating_mul(variables);
    rows > 16 && 2 * nonzeros <= cells || rows > 5 && 4 * nonzeros <= cells
}

/// The largest number of which all are whole multiples, or 1 if all are zero.
fn common_step<'a>(numbers: impl Iterator<Item = &'a Number>) -> Number {
    Some(numbers.fold(Number::ZERO, |step, number| step.gcd(number))).filter(Number::is_positive).unwrap_or(Number::ONE)
}

impl Program {
    /// The model in normal form, with the same variables.
    pub fn new(model: &Model) -> (Program, ObjectiveScale) {
        let variables = model.variables();
        let discrete = variables.iter().all(|variable| variable.integer || variable.cost.is_zero());
        let step = if discrete { common_step(variables.iter().map(|variable| &variable.cost)) } else { Number::ONE };
        let step = if model.sense() == Sense::Maximize { step } else { -step };
        let mut program = Program {
            costs: variables.iter().map(|variable| &variable.cost / &step).collect(),
            constant: Number::ZERO,
            domains: Vec::with_capacity(variables.len()),
            integer: variables.iter().map(|variable| variable.integer).collect(),
            rows: Vec::with_capacity(model.rows().len()),
            discrete,
        };
        for variable in variables {
            let domain = Domain { lower: variable.lower.clone(), upper: variable.upper.clone() };
            program.domains.push(if variable.integer { domain.integers() } else { domain });
        }
        for row in model.rows().iter().filter(|row| row.lower.is_some() || row.upper.is_some()) {
            let mut row = Row::new(row.terms.clone(), row.lower.clone(), row.upper.clone());
            if row.terms.iter().all(|term| program.integer[term.0.index()]) {
                let step = common_step(row.terms.iter().map(|term| &term.1));
                let numbers = row.terms.iter_mut().map(|term| &mut term.1).chain(&mut row.lower).chain(&mut row.upper);
                numbers.take_while(|_| step != 1).for_each(|number| *number /= &step);
            }
            program.rows.push(row);
        }
        (program, ObjectiveScale { step, constant: model.constant().clone() })
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.costs.len()
    }

    /// The objective's coefficients.
    pub fn costs(&self) -> &[Number] {
        &self.costs
    }

    /// The objective's constant.
    pub fn constant(&self) -> &Number {
        &self.constant
    }

    /// Each variable's bounds.
    pub fn domains(&self) -> &[Domain] {
        &self.domains
    }

    /// Whether each variable is integer.
    pub fn integer(&self) -> &[bool] {
        &self.integer
    }

    /// The rows.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The number of non-zero coefficients in the rows.
    pub fn nonzeros(&self) -> usize {
        self.rows.iter().map(|row| row.terms.len()).sum()
    }

    /// Whether every variable is integer.
    pub fn is_pure(&self) -> bool {
        self.integer.iter().all(|&integer| integer)
    }

    /// Whether the objective takes whole values only.
    pub fn is_discrete(&self) -> bool {
        self.discrete
    }

    /// The lowest level that a point worth `value` does not reach.
    pub fn level_above(&self, value: &Number) -> Level {
        if self.discrete {
            Level::at_least(value.floor() + Number::ONE)
        } else {
            Level { value: value.clone(), strict: true }
        }
    }

    /// The objective at a point.
    pub fn objective_at(&self, point: &[Number]) -> Number {
        self.costs.iter().zip(point).map(|(cost, value)| cost * value).sum::<Number>() + &self.constant
    }

    /// The least that the objective can be within the domains, if that is finite.
    pub fn least_objective(&self) -> Option<Number> {
        let terms = self.costs.iter().zip(&self.domains).filter(|(cost, _)| !cost.is_zero());
        let least = terms.map(|(cost, x)| Some(cost * if cost.is_positive() { &x.lower } else { &x.upper }.as_ref()?));
        Some(least.sum::<Option<Number>>()? + &self.constant)
    }

    /// The exact check.
    pub fn is_feasible(&self, point: &[Number]) -> bool {
        let allowed = |j: usize| self.domains[j].contains(&point[j]) && (point[j].is_integer() || !self.integer[j]);
        (0..self.variables()).all(allowed) && self.rows.iter().all(|row| sides(row).contains(&row.activity(point)))
    }

    /// The program with the opposite objective. Its upper projections are this one's lower projections, upside down.
    pub fn negated(&self) -> Program {
        Program { costs: self.costs.iter().map(|cost| -cost).collect(), constant: -&self.constant, ..self.clone() }
    }

    /// The program with more rows. Those over integer variables alone must have whole coefficients.
    pub fn with_rows(&self, rows: &[Row]) -> Program {
        let mut program = self.clone();
        program.rows.extend_from_slice(rows);
        program
    }

    /// The program within narrower domains, with only its first so many rows.
    pub fn within(&self, domains: Vec<Domain>, rows: usize) -> Program {
        let (costs, constant, integer) = (self.costs.clone(), self.constant.clone(), self.integer.clone());
        Program { costs, constant, domains, integer, rows: self.rows[..rows].to_vec(), discrete: self.discrete }
    }

    /// The program with one more integer variable, last, that equals the sum of the others.
    /// They must be integer and bounded.
    pub fn with_total(&self) -> Program {
        let ends = || self.domains.iter().filter_map(Domain::ends);
        let (lower, upper): (Number, Number) = (ends().map(|x| x.0).sum(), ends().map(|x| x.1).sum());
        let terms = (0..self.variables()).map(|j| (Var::at(j), Number::ONE));
        let terms = terms.chain([(Var::at(self.variables()), -Number::ONE)]).collect();
        let mut program = self.clone();
        program.costs.push(Number::ZERO);
        program.domains.push(Domain::between(lower, upper));
        program.integer.push(true);
        program.rows.push(Row::new(terms, Some(Number::ZERO), Some(Number::ZERO)));
        program
    }
}

/// The values that a row's activity may take.
pub(crate) fn sides(row: &Row) -> Domain {
    Domain { lower: row.lower.clone(), upper: row.upper.clone() }
}
