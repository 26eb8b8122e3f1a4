//! The exact finish of a problem given in floating point.

use super::{Problem, Sense};
use crate::exact::{self, Program, Rational};
use crate::{Bounds, Error, Limits, Outcome};

impl Problem {
    /// Solves the problem, then checks the basis in rationals and pivots on until it is truly optimal, infeasible or
    /// unbounded. `stop` is asked every few hundredths of a second.
    ///
    /// Each `f64` stands for its exact binary value, so `0.1` is a little over a tenth. For decimals and other
    /// fractions, build an [`exact::Program`]. The outcome lists variables and rows in this problem's order.
    ///
    /// ```
    /// use psa_simplex::{Problem, exact};
    ///
    /// let mut lp = Problem::maximize();
    /// let x = lp.add_variable(1.0, ..)?;
    /// lp.add_row(3.0 * x, ..=1.0)?;
    /// let exact::Outcome::Optimal(optimum) = lp.solve_exact(&|| false)? else { unreachable!() };
    /// assert_eq!(optimum.values[x.index()].to_string(), "1/3");
    /// # Ok::<(), psa_simplex::Error>(())
    /// ```
    pub fn solve_exact(&mut self, stop: &(dyn Fn() -> bool + Sync)) -> Result<exact::Outcome, Error> {
        match self.solve_with(Limits::new().stop(stop)) {
            Ok(Outcome::Stopped) => return Ok(exact::Outcome::Stopped(None)),
            Ok(_) | Err(Error::Numerical) => {}
            Err(error) => return Err(error),
        }
        let mut program = if self.sense == Sense::Maximize { Program::maximize() } else { Program::minimize() };
        // Costs and coefficients are finite, and an infinite bound is an open one.
        let rational = |value: f64| Rational::try_from(value).ok();
        for variable in self.variables() {
            let Bounds { lower, upper } = self.bounds(variable)?;
            program.add_variable(rational(self.cost(variable)?).unwrap_or_default(), rational(lower), rational(upper));
        }
        for &row in self.rows() {
            if stop() {
                return Ok(exact::Outcome::Stopped(None));
            }
            let Bounds { lower, upper } = self.bounds(row)?;
            let terms = self.terms(row)?.into_iter().filter_map(|(x, a)| Some((x.index(), rational(a)?)));
            program.add_row(terms, rational(lower), rational(upper))?;
        }
        Ok(exact::solve(&program, Some(&self.basis()), stop)?)
    }
}
