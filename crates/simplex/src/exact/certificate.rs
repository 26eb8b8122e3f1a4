//! Checks an answer against the program, knowing nothing of the basis or of how the answer was found.

use dashu_int::IBig;

use super::form::Form;
use super::number::{Fractions, Sum, fraction, sign};
use super::watch::{Stoppable, Watch};
use super::{Program, Rational};

/// What checking an optimum works out on the way.
pub(super) struct Proven {
    pub objective: Rational,
    pub reduced_costs: Fractions,
}

/// The checks, for one program. Multipliers are in the program's own terms.
pub(super) struct Checker<'a> {
    pub program: &'a Program,
    pub form: &'a Form,
    pub watch: &'a Watch<'a>,
}

impl Checker<'_> {
    /// `values` are feasible, and every variable and row with a non-zero price is at the bound that its sign names.
    pub fn optimum(&self, values: &[Rational], duals: &[Rational]) -> Stoppable<Option<Proven>> {
        let Some(activities) = self.activities_if_feasible(values)? else { return Ok(None) };
        let y = self.for_scaled_rows(duals, &self.form.cost_scale)?;
        let mut numerators = Vec::with_capacity(values.len());
        for (j, value) in values.iter().enumerate() {
            let price = self.form.price(j, &self.form.costs[j], &y, self.watch)?;
            if !price.is_zero() && self.program.bounds(j).end(sign(&price).is_lt()) != Some(value) {
                return Ok(None);
            }
            numerators.push(if self.program.maximise { -price } else { price });
        }
        for (i, price) in y.numerators.iter().enumerate().filter(|(_, price)| !price.is_zero()) {
            let bound = self.program.bounds(values.len() + i).end(sign(price).is_lt());
            if !bound.is_some_and(|bound| activities.excess(i, bound).is_zero()) {
                return Ok(None);
            }
        }
        let denominator = y.denominator * dashu_base::Abs::abs(&self.form.cost_scale);
        let objective = self.cost_of(values)? / &self.form.cost_scale;
        Ok(Some(Proven { objective, reduced_costs: Fractions { numerators, denominator } }))
    }

    /// `y . [A -I] z`, which is zero wherever the rows hold, is negative for every `z` within the bounds.
    pub fn farkas(&self, multipliers: &[Rational]) -> Stoppable<bool> {
        let y = self.for_scaled_rows(multipliers, &IBig::ONE)?;
        let mut terms = Vec::new();
        for j in 0..self.form.width() {
            let price = self.form.price(j, &IBig::ZERO, &y, self.watch)?;
            if !price.is_zero() {
                let Some(bound) = self.program.bounds(j).end(sign(&price).is_lt()) else { return Ok(false) };
                terms.push((price, bound));
            }
        }
        let least = self.dot(terms.iter().map(|(price, bound)| (price, *bound)))?;
        Ok(sign(least.numerator()).is_gt())
    }

    /// `point` is feasible, and `ray` improves the objective and heads for no bound of a variable or a row.
    pub fn ray(&self, point: &[Rational], ray: &[Rational]) -> Stoppable<bool> {
        let rates = self.form.combine(ray.iter().enumerate(), self.watch)?;
        let mut rates = ray.iter().map(Rational::numerator).chain(&rates.numerators).enumerate();
        Ok(rates.all(|(j, rate)| rate.is_zero() || self.program.bounds(j).end(sign(rate).is_gt()).is_none())
            && sign(self.cost_of(ray)?.numerator()).is_lt()
            && self.activities_if_feasible(point)?.is_some())
    }

    fn activities_if_feasible(&self, values: &[Rational]) -> Stoppable<Option<Fractions>> {
        let activities = self.form.combine(values.iter().enumerate(), self.watch)?;
        let variables_hold = values.iter().enumerate().all(|(j, value)| {
            let bounds = self.program.bounds(j);
            bounds.lower.as_ref().is_none_or(|lower| lower <= value)
                && bounds.upper.as_ref().is_none_or(|upper| value <= upper)
        });
        let rows_hold = (0..self.form.rows).all(|i| {
            let bounds = self.program.bounds(values.len() + i);
            bounds.lower.as_ref().is_none_or(|lower| sign(&activities.excess(i, lower)).is_ge())
                && bounds.upper.as_ref().is_none_or(|upper| sign(&activities.excess(i, upper)).is_le())
        });
        Ok((variables_hold && rows_hold).then_some(activities))
    }

    /// `factor` times the multipliers that do to the scaled rows what `multipliers` do to the program's.
    fn for_scaled_rows(&self, multipliers: &[Rational], factor: &IBig) -> Stoppable<Fractions> {
        let scaled = multipliers.iter().zip(&self.program.rows).map(|(value, row)| value * factor / &row.scale);
        Fractions::of(scaled.collect::<Vec<_>>().iter(), self.watch)
    }

    /// The integer form's objective at `values`.
    fn cost_of(&self, values: &[Rational]) -> Stoppable<Rational> {
        self.dot(self.form.costs.iter().zip(values))
    }

    fn dot<'v>(&self, terms: impl Iterator<Item = (&'v IBig, &'v Rational)>) -> Stoppable<Rational> {
        let (mut whole, mut sum, mut fractional) = (Sum::default(), Sum::default(), Vec::new());
        for (weight, value) in terms.filter(|(weight, _)| !weight.is_zero()) {
            if value.is_int() { whole.add(weight, value.numerator()) } else { fractional.push((weight, value)) }
        }
        let parts = Fractions::of(fractional.iter().map(|term| term.1), self.watch)?;
        fractional.iter().zip(&parts.numerators).for_each(|((weight, _), value)| sum.add(weight, value));
        sum.add(&whole.total(), &parts.denominator);
        Ok(fraction(sum.total(), &parts.denominator))
    }
}
