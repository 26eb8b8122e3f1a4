//! A linear program in rationals.

use std::sync::{Arc, OnceLock};

use dashu_int::{IBig, UBig};

use super::form::Form;
use super::number::{common_denominator, numerator_over};
use super::watch::{Stoppable, Watch};
use super::{Error, Rational, Status};

/// The values that a variable or a row may take. `None` leaves a side open.
#[derive(Clone, Debug)]
pub(super) struct Bounds {
    pub lower: Option<Rational>,
    pub upper: Option<Rational>,
}

impl Bounds {
    pub fn is_crossed(&self) -> bool {
        matches!((&self.lower, &self.upper), (Some(lower), Some(upper)) if lower > upper)
    }

    pub fn is_fixed(&self) -> bool {
        self.lower.is_some() && self.lower == self.upper
    }

    /// `upper - lower`, if both exist.
    pub fn width(&self) -> Option<Rational> {
        Some(self.upper.as_ref()? - self.lower.as_ref()?)
    }

    /// The nonbasic status nearest to `status` that these bounds allow.
    pub fn admit(&self, status: Status) -> Status {
        let end = |bound: &Option<Rational>| if bound.is_some() { 0.0 } else { f64::INFINITY };
        status.within(-end(&self.lower), end(&self.upper))
    }

    /// The upper bound if `up`, else the lower.
    pub fn end(&self, up: bool) -> Option<&Rational> {
        if up { self.upper.as_ref() } else { self.lower.as_ref() }
    }
}

/// A row as the caller gave it, multiplied by `scale` to make its coefficients integers.
#[derive(Clone, Debug)]
pub(super) struct Row {
    /// Non-zero coefficients, by rising variable.
    pub terms: Vec<(usize, IBig)>,
    pub scale: UBig,
}

/// Minimise or maximise `c.x`, with bounds on each variable `x_j` and on each row `a_i.x`.
///
/// Variables and rows are numbered from 0 in the order they are added. A bound of `None` is infinite. Changing bounds
/// keeps all that earlier solves prepared; any other change makes the next solve read the coefficients again.
#[derive(Clone, Debug)]
pub struct Program {
    pub(super) maximise: bool,
    pub(super) costs: Vec<Rational>,
    pub(super) rows: Vec<Row>,
    variable_bounds: Vec<Bounds>,
    /// Multiplied by the row's scale.
    row_bounds: Vec<Bounds>,
    form: OnceLock<Arc<Form>>,
}

impl Program {
    /// An empty program whose objective is to be least.
    pub fn minimize() -> Self {
        Self {
            maximise: false,
            costs: Vec::new(),
            rows: Vec::new(),
            variable_bounds: Vec::new(),
            row_bounds: Vec::new(),
            form: OnceLock::new(),
        }
    }

    /// An empty program whose objective is to be greatest.
    pub fn maximize() -> Self {
        Self { maximise: true, ..Self::minimize() }
    }

    /// The number of variables.
    pub fn variable_count(&self) -> usize {
        self.costs.len()
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// Adds a variable and returns its number.
    pub fn add_variable(&mut self, cost: Rational, lower: Option<Rational>, upper: Option<Rational>) -> usize {
        self.form.take();
        self.costs.push(cost);
        self.variable_bounds.push(Bounds { lower, upper });
        self.costs.len() - 1
    }

    /// Adds the row `lower <= sum of coefficient * variable <= upper` and returns its number. The terms of a repeated
    /// variable add up.
    ///
    /// # Errors
    /// [`Error::UnknownVariable`] if a term names one; the program is then unchanged.
    pub fn add_row(
        &mut self,
        terms: impl IntoIterator<Item = (usize, Rational)>,
        lower: Option<Rational>,
        upper: Option<Rational>,
    ) -> Result<usize, Error> {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.iter().try_for_each(|term| self.check_variable(term.0))?;
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, earlier| {
            let repeated = later.0 == earlier.0;
            if repeated {
                earlier.1 += &later.1;
            }
            repeated
        });
        terms.retain(|term| !term.1.is_zero());

        let scale = common_denominator(terms.iter().map(|term| &term.1));
        let terms = terms.iter().map(|(variable, value)| (*variable, numerator_over(value, &scale))).collect();
        self.form.take();
        self.row_bounds.push(scaled(lower, upper, &scale));
        self.rows.push(Row { terms, scale });
        Ok(self.rows.len() - 1)
    }

    /// Replaces a variable's cost.
    ///
    /// # Errors
    /// [`Error::UnknownVariable`] if there is no such variable.
    pub fn set_cost(&mut self, variable: usize, cost: Rational) -> Result<(), Error> {
        self.check_variable(variable)?;
        self.form.take();
        self.costs[variable] = cost;
        Ok(())
    }

    /// Replaces a variable's bounds.
    ///
    /// # Errors
    /// [`Error::UnknownVariable`] if there is no such variable.
    pub fn set_bounds(
        &mut self,
        variable: usize,
        lower: Option<Rational>,
        upper: Option<Rational>,
    ) -> Result<(), Error> {
        self.check_variable(variable)?;
        self.variable_bounds[variable] = Bounds { lower, upper };
        Ok(())
    }

    /// Replaces a row's bounds.
    ///
    /// # Errors
    /// [`Error::UnknownRow`] if there is no such row.
    pub fn set_row_bounds(
        &mut self,
        row: usize,
        lower: Option<Rational>,
        upper: Option<Rational>,
    ) -> Result<(), Error> {
        let scale = &self.rows.get(row).ok_or(Error::UnknownRow { index: row, count: self.rows.len() })?.scale;
        self.row_bounds[row] = scaled(lower, upper, scale);
        Ok(())
    }

    /// The bounds of variable `j`, where variable `n + i` is the activity of scaled row `i`.
    #[inline]
    pub(super) fn bounds(&self, j: usize) -> &Bounds {
        self.variable_bounds.get(j).unwrap_or_else(|| &self.row_bounds[j - self.variable_bounds.len()])
    }

    /// The integer form, built on first use.
    pub(super) fn form(&self, watch: &Watch) -> Stoppable<&Form> {
        if let Some(form) = self.form.get() {
            return Ok(form);
        }
        let form = Form::new(self, watch)?;
        Ok(self.form.get_or_init(|| Arc::new(form)))
    }

    fn check_variable(&self, index: usize) -> Result<(), Error> {
        let count = self.variable_count();
        if index < count { Ok(()) } else { Err(Error::UnknownVariable { index, count }) }
    }
}

fn scaled(lower: Option<Rational>, upper: Option<Rational>, scale: &UBig) -> Bounds {
    Bounds { lower: lower.map(|bound| bound * scale), upper: upper.map(|bound| bound * scale) }
}
