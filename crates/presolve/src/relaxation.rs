//! Extreme values over the linear relaxation, from the exact simplex.

use psa_model::Number;
use psa_projection::{Domain, Side};
use psa_simplex::Basis;
use psa_simplex::exact::{self, Outcome, Rational};

use crate::options::Run;
use crate::program::{Column, Constraint, Infeasible};

const KNOWN: &str = "the terms name columns of the program";

/// Why there is no extreme value to report.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Halt {
    Infeasible,
    Stopped,
    Refused(exact::Error),
}

impl From<Infeasible> for Halt {
    fn from(_: Infeasible) -> Halt {
        Halt::Infeasible
    }
}

fn ends(range: &Domain) -> [Option<Rational>; 2] {
    Side::BOTH.map(|side| range[side].as_ref().map(Number::to_rational))
}

/// The rows and bounds of a program as they were when this was built, and the last optimal basis.
pub(crate) struct Relaxation<'a> {
    lp: exact::Program,
    basis: Option<Basis>,
    priced: Vec<usize>,
    run: &'a Run<'a>,
}

impl<'a> Relaxation<'a> {
    pub fn new(columns: &[Column], rows: &[Constraint], run: &'a Run<'a>) -> Result<Self, Halt> {
        let mut lp = exact::Program::maximize();
        for column in columns {
            let [lower, upper] = ends(&column.domain);
            lp.add_variable(Rational::ZERO, lower, upper);
        }
        for row in rows.iter().filter(|row| row.sides != Domain::ALL) {
            if !run.proceed(row.terms.len()) {
                return Err(Halt::Stopped);
            }
            let [lower, upper] = ends(&row.sides);
            lp.add_row(row.terms.iter().map(|(j, a)| (*j, a.to_rational())), lower, upper).expect(KNOWN);
        }
        Ok(Relaxation { lp, basis: None, priced: Vec::new(), run })
    }

    pub fn set_domain(&mut self, column: usize, domain: &Domain) {
        let [lower, upper] = ends(domain);
        self.lp.set_bounds(column, lower, upper).expect(KNOWN);
    }

    /// The extreme value of a sum towards `side`; `None` if it is infinite.
    pub fn extreme(&mut self, terms: &[(usize, Number)], side: Side) -> Result<Option<Number>, Halt> {
        Ok(self.solve(terms, side)?.map(|optimum| side.signed(Number::from_rational(optimum.objective))))
    }

    /// A point where a sum is greatest; `None` if it has no greatest value.
    pub fn highest_point(&mut self, terms: &[(usize, Number)]) -> Result<Option<Vec<Number>>, Halt> {
        let optimum = self.solve(terms, Side::Upper)?;
        Ok(optimum.map(|optimum| optimum.values.into_iter().map(Number::from_rational).collect()))
    }

    fn solve(&mut self, terms: &[(usize, Number)], side: Side) -> Result<Option<exact::Optimum>, Halt> {
        self.priced.drain(..).for_each(|j| self.lp.set_cost(j, Rational::ZERO).expect(KNOWN));
        for (j, a) in terms {
            self.lp.set_cost(*j, side.signed(a.clone()).to_rational()).expect(KNOWN);
            self.priced.push(*j);
        }
        if self.run.poll() {
            return Err(Halt::Stopped);
        }
        match exact::solve(&self.lp, self.basis.as_ref(), &|| self.run.poll()) {
            Ok(Outcome::Optimal(optimum)) => {
                self.basis = Some(optimum.basis.clone());
                Ok(Some(optimum))
            }
            Ok(Outcome::Unbounded { .. }) => Ok(None),
            Ok(Outcome::Infeasible(_)) => Err(Halt::Infeasible),
            Ok(Outcome::Stopped(_)) => Err(Halt::Stopped),
            Err(error) => Err(Halt::Refused(error)),
        }
    }
}
