//! The paper's reduced problem: what is left once the variables with a single value are fixed.

use psa_model::{Number, Row, Var};
use psa_simplex::engine::{Basis, Status};

use crate::{Domain, Program};

/// A program over the active variables of another, with the same objective values.
#[derive(Debug, Clone)]
pub struct Reduced {
    /// Each variable is shifted so that its domain holds 0, which keeps numbers small enough for floats.
    pub program: Program,
    /// The way back.
    pub lifting: Lifting,
}

/// Carries points and bases between a program and its reduced problem.
#[derive(Debug, Clone)]
pub struct Lifting {
    /// The larger program's point when all the reduced variables are 0.
    origin: Vec<Number>,
    variables: Vec<usize>,
    rows: Vec<usize>,
}

impl Lifting {
    /// Each reduced variable's place in the larger program.
    pub fn variables(&self) -> &[usize] {
        &self.variables
    }

    /// The larger program's point when all the reduced variables are 0.
    pub fn origin(&self) -> &[Number] {
        &self.origin
    }

    /// The larger program's point. Values past the reduced variables are ignored.
    pub fn lift(&self, point: &[Number]) -> Vec<Number> {
        let mut lifted = self.origin.clone();
        self.variables.iter().zip(point).for_each(|(&j, value)| lifted[j] += value);
        lifted
    }

    /// The rows, of the larger program's so many, that the reduced one does without.
    pub fn rows_left_out(&self, rows: usize) -> impl Iterator<Item = usize> {
        let mut kept = self.rows.iter().peekable();
        (0..rows).filter(move |i| kept.next_if_eq(&i).is_none())
    }

    /// Whether a basis of the larger program keeps every basic variable and every binding row.
    pub fn spares(&self, basis: &Basis) -> bool {
        let is_basic = |status: &Status| *status == Status::Basic;
        let kept = self.variables.iter().filter(|&&j| is_basic(&basis.variables[j])).count();
        kept == basis.variables.iter().filter(|status| is_basic(status)).count()
            && self.rows_left_out(basis.rows.len()).all(|i| is_basic(&basis.rows[i]))
    }

    /// What remains of a basis of the larger program.
    pub fn restrict(&self, basis: &Basis) -> Basis {
        Basis {
            variables: self.variables.iter().map(|&j| basis.variables[j]).collect(),
            rows: self.rows.iter().map(|&i| basis.rows[i]).collect(),
        }
    }

    /// The lifting that does `inner` and then this one.
    pub fn after(&self, inner: &Lifting) -> Lifting {
        Lifting {
            origin: self.lift(&inner.origin),
            variables: inner.variables.iter().map(|&j| self.variables[j]).collect(),
            rows: inner.rows.iter().map(|&i| self.rows[i]).collect(),
        }
    }
}

impl Program {
    /// The program within narrower domains, less its fixed variables and the rows that can no longer be broken.
    /// `None` if a domain is empty or a row can no longer be met.
    pub fn reduce(&self, domains: &[Domain]) -> Option<Reduced> {
        if domains.iter().any(Domain::is_empty) {
            return None;
        }
        let origin: Vec<Number> = domains.iter().map(|domain| domain.nearest(Number::ZERO)).collect();
        let variables: Vec<usize> = (0..domains.len()).filter(|&j| domains[j].is_open()).collect();
        let mut places = vec![usize::MAX; domains.len()];
        variables.iter().enumerate().for_each(|(place, &j)| places[j] = place);
        let less = |end: &Option<Number>, shift: &Number| end.as_ref().map(|end| end - shift);
        let shifted = |j: usize| Domain {
            lower: less(&domains[j].lower, &origin[j]),
            upper: less(&domains[j].upper, &origin[j]),
        };
        let mut program = Program {
            costs: variables.iter().map(|&j| self.costs[j].clone()).collect(),
            constant: self.objective_at(&origin),
            domains: variables.iter().map(|&j| shifted(j)).collect(),
            integer: variables.iter().map(|&j| self.integer[j]).collect(),
            rows: Vec::new(),
            discrete: self.discrete,
        };

        let mut rows = Vec::new();
        for (i, row) in self.rows.iter().enumerate() {
            let kept = row.terms.iter().filter(|term| places[term.0.index()] != usize::MAX);
            let terms: Vec<_> = kept.map(|(var, a)| (Var::at(places[var.index()]), a.clone())).collect();
            let fixed = row.activity(&origin);
            let sides = Domain { lower: less(&row.lower, &fixed), upper: less(&row.upper, &fixed) };
            let reach = program.activity_range(&terms);
            match reach.intersection(&sides) {
                allowed if allowed.is_empty() => return None,
                allowed if allowed == reach => {}
                _ => {
                    program.rows.push(Row::new(terms, sides.lower, sides.upper));
                    rows.push(i);
                }
            }
        }
        Some(Reduced { program, lifting: Lifting { origin, variables, rows } })
    }

    fn activity_range(&self, terms: &[(Var, Number)]) -> Domain {
        let extreme = |greatest: bool| {
            let term = |(var, a): &(Var, Number)| {
                let domain = &self.domains[var.index()];
                Some(a * if a.is_positive() == greatest { &domain.upper } else { &domain.lower }.as_ref()?)
            };
            terms.iter().map(term).sum()
        };
        Domain { lower: extreme(false), upper: extreme(true) }
    }
}
