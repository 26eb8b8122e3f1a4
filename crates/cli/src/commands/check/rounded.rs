//! Judges values that a floating-point solver has rounded.
//!
//! No row gets a tolerance. Each printed value stands for a small interval, and the question, which is answered
//! exactly, is whether a feasible point lies within those intervals.

use std::time::Duration;

use psa_formats::SolutionFile;
use psa_pilp::{Model, Number, Outcome, Settings, Solution, Violation};

use crate::failure::{Failure, cause};
use crate::report::{Detail, figures};
use crate::terminal::counted;

/// Beyond its rounding, a real value may be off by 10 to this power: the solvers' usual feasibility tolerance.
const REAL_NOISE: i32 = -6;
/// And an integer by 10 to this power, the loosest of their integrality tolerances.
const INTEGER_NOISE: i32 = -5;
/// A file of unknown origin is taken to print as many digits as its longest value has, and at least C's default.
const FEWEST_DIGITS: usize = 6;
/// A value with no more significant digits than this is first assumed to be exact, so that it is not moved needlessly.
const TIDY_DIGITS: usize = 4;
/// The search is an LP over a tiny box, and takes this long only for a huge model.
const TIME_LIMIT: Duration = Duration::from_secs(600);

/// A file's values, and how they were rounded.
pub struct Rounding<'f> {
    values: &'f [Number],
    solver: Option<&'static str>,
    digits: usize,
}

fn ten_to(exponent: i32) -> Number {
    format!("1e{exponent}").parse::<Number>().map_or(Number::ZERO, Number::exact)
}

fn significant_digits(value: &Number) -> usize {
    value.abs().to_string().trim_matches(['0', '.']).bytes().filter(u8::is_ascii_digit).count()
}

fn nearest_integer(value: &Number) -> Number {
    (value + Number::ONE / Number::from(2)).floor()
}

impl<'f> Rounding<'f> {
    pub fn of(file: &'f SolutionFile) -> Rounding<'f> {
        let longest = || file.values.iter().map(significant_digits).fold(FEWEST_DIGITS, usize::max);
        let digits = file.origin.map_or_else(longest, |origin| origin.digits as usize);
        Rounding { values: &file.values, solver: file.origin.map(|origin| origin.solver), digits }
    }

    /// Half a unit in the last printed place, with a value below 1 counted as if it had no leading zeros.
    fn half_unit(&self, value: &Number) -> Number {
        let whole = value.abs().floor();
        let whole_digits = if whole.is_zero() { 0 } else { whole.to_string().len() };
        ten_to(whole_digits as i32 - self.digits.max(significant_digits(value)) as i32) / Number::from(2)
    }

    fn radius(&self, value: &Number, integer: bool) -> Number {
        self.half_unit(value) + ten_to(if integer { INTEGER_NOISE } else { REAL_NOISE })
    }

    /// How far a stated objective may lie from the exact one. Solvers print it with 8 decimals or 10 digits at least.
    pub fn of_objective(&self, model: &Model, stated: &Number) -> Number {
        let terms = model.variables().iter().zip(self.values).filter(|(variable, _)| !variable.cost.is_zero());
        let spread: Number =
            terms.map(|(variable, value)| variable.cost.abs() * self.radius(value, variable.integer)).sum();
        spread + (stated.abs() + Number::ONE) * ten_to(-8)
    }

    /// The values, with each that is within its radius of an integer at that integer if its variable is one.
    fn with_whole_integers(&self, model: &Model) -> Vec<Number> {
        let values = model.variables().iter().zip(self.values).map(|(variable, value)| {
            let nearest = nearest_integer(value);
            if variable.integer && (&nearest - value).abs() <= self.radius(value, true) {
                nearest
            } else {
                value.clone()
            }
        });
        values.collect()
    }

    /// Looks for a feasible point that the values may stand for, changing as few kinds of them as it can.
    /// `None` is a proof that there is none.
    pub fn search(&self, model: &Model) -> Result<Option<Solution>, Failure> {
        if let Ok(solution) = model.check(self.with_whole_integers(model)) {
            return Ok(Some(solution));
        }
        let is_tidy = |value: &Number| {
            value.is_zero() || significant_digits(value) <= TIDY_DIGITS && value.abs() > ten_to(INTEGER_NOISE)
        };
        match self.best_within(model, is_tidy)? {
            None => self.best_within(model, |_| false),
            found => Ok(found),
        }
    }

    /// The best point within the intervals. If the solver's point was optimal, that is the exact optimum.
    fn best_within(&self, model: &Model, stays: impl Fn(&Number) -> bool) -> Result<Option<Solution>, Failure> {
        let mut boxed = model.clone();
        for (variable, value) in boxed.variables_mut().iter_mut().zip(self.values) {
            let radius = if stays(value) { Number::ZERO } else { self.radius(value, variable.integer) };
            let (lower, upper) = (value - &radius, value + &radius);
            variable.semi &= value.abs() <= radius;
            variable.lower = variable.lower.take().max(Some(lower));
            variable.upper = Some(variable.upper.take().filter(|bound| *bound < upper).unwrap_or(upper));
        }
        let report = psa_pilp::solve(&boxed, &Settings::new().statistics(false).time_limit(TIME_LIMIT))?;
        match (report.outcome.solution(), &report.outcome) {
            (Some(solution), _) => match model.check(solution.values().to_vec()) {
                Ok(solution) => Ok(Some(solution)),
                Err(violations) => Err(psa_pilp::Error::Internal(violations[0].to_string()).into()),
            },
            (None, Outcome::Limit(limit)) => Err(Failure::Other(format!(
                "the values are not feasible as printed, and whether rounding explains that is open: {}",
                cause(limit.reason)
            ))),
            _ => Ok(None),
        }
    }

    /// The violations that are too large for rounding to explain one by one, if there are any.
    pub fn beyond_noise(&self, model: &Model) -> Option<Vec<Violation>> {
        let values = self.with_whole_integers(model);
        let radius = |index: usize| match model.variables()[index].integer {
            true => self.half_unit(&values[index]).floor(),
            false => self.radius(&values[index], false),
        };
        let mut loose = model.clone();
        for (index, variable) in loose.variables_mut().iter_mut().enumerate() {
            drop_near(&values[index], &radius(index), [&mut variable.lower, &mut variable.upper]);
        }
        for mut row in loose.take_rows() {
            let spread = row.terms.iter().map(|(var, coefficient)| coefficient.abs() * radius(var.index())).sum();
            drop_near(&row.activity(&values), &spread, [&mut row.lower, &mut row.upper]);
            loose.add_row(row).ok()?;
        }
        loose.check(values.clone()).err().or_else(|| model.check(values).err())
    }

    /// Whether violations are all so small that a hint at rounding is in place. It decides nothing.
    pub fn could_explain(&self, violations: &[Violation]) -> bool {
        let is_small =
            |value: &Number, aim: &Number| (value - aim).abs() <= (aim.abs() + Number::ONE) * ten_to(INTEGER_NOISE);
        self.values.iter().any(|value| !value.is_integer())
            && violations.iter().all(|violation| match violation {
                Violation::Fractional { value, .. } => is_small(value, &nearest_integer(value)),
                Violation::Bound { value, bound, .. } | Violation::Row { value, bound, .. } => is_small(value, bound),
                _ => false,
            })
    }

    /// Says which values were read otherwise.
    pub fn changes(&self, model: &Model, solution: &Solution) -> String {
        let distance = |index: &usize| (&solution.values()[*index] - &self.values[*index]).abs();
        let moved: Vec<usize> = (0..self.values.len()).filter(|index| !distance(index).is_zero()).collect();
        let Some(furthest) = moved.iter().copied().max_by_key(distance) else { return String::new() };
        format!(
            "The values are not feasible as printed, but a point within {} is. It differs in {}, and most in {:?}: \
             {} is read as {}, a change of {:.1e}.",
            self.allowance(),
            counted(moved.len(), "value"),
            model.variables()[furthest].name,
            self.values[furthest],
            figures::value(&solution.values()[furthest], Detail::Brief),
            distance(&furthest).to_f64(),
        )
    }

    pub fn none_nearby(&self) -> String {
        format!("No point within {} is feasible either.", self.allowance())
    }

    fn allowance(&self) -> String {
        let printer = self.solver.map_or("the file's".to_owned(), |solver| format!("{solver}'s"));
        format!("{printer} rounding ({} digits, plus 1e{REAL_NOISE}, or 1e{INTEGER_NOISE} for an integer)", self.digits)
    }
}

/// Removes the limits that lie within a distance of a value.
fn drop_near(value: &Number, distance: &Number, limits: [&mut Option<Number>; 2]) {
    for limit in limits {
        limit.take_if(|limit| (&*limit - value).abs() <= *distance);
    }
}
