//! Checks an answer against the program, knowing nothing of the basis or of how the answer was found.

use dashu_base::Abs;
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
        let pricer = self.form.pricer(&y, self.watch);
        let mut numerators = Vec::with_capacity(values.len());
        for (j, value) in values.iter().enumerate() {
            let price = pricer.price(j, &self.form.costs[j])?;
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
        let denominator = &y.denominator * (&self.form.cost_scale).abs();
        let objective = self.cost_of(values)? / &self.form.cost_scale;
        Ok(Some(Proven { objective, reduced_costs: Fractions { numerators, denominator } }))
    }

    /// `y . [A -I] z`, which is zero wherever the rows hold, is negative for every `z` within the bounds.
    pub fn farkas(&self, multipliers: &[Rational]) -> Stoppable<bool> {
        let y = self.for_scaled_rows(multipliers, &IBig::ONE)?;
        let pricer = self.form.pricer(&y, self.watch);
        let mut terms = Vec::new();
        for j in 0..self.form.width() {
            let price = pricer.price(j, &IBig::ZERO)?;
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
        self.watch.spend(values.len())?;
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

#[cfg(test)]
mod tests {
    use super::*;

    fn numbers(text: &str) -> Vec<Rational> {
        text.split_whitespace().map(|word| word.parse().unwrap()).collect()
    }

    /// Maximise `x + y` over `x, y >= 0`, with rows `coefficients, lower, upper`.
    fn check(rows: &[[&str; 3]], test: impl FnOnce(&Checker)) {
        let mut program = Program::maximize();
        (0..2).for_each(|_| _ = program.add_variable(Rational::ONE, Some(Rational::ZERO), None));
        for [row, lower, upper] in rows {
            program.add_row(numbers(row).into_iter().enumerate(), numbers(lower).pop(), numbers(upper).pop()).unwrap();
        }
        let watch = &Watch::new(&|| false);
        test(&Checker { program: &program, form: program.form(watch).unwrap(), watch });
    }

    #[test]
    fn a_wrong_optimum_is_rejected() {
        check(&[["1/2 1", "", "2"], ["0 1", "", "1"]], |checker| {
            let objective = |x, y| checker.optimum(&numbers(x), &numbers(y)).unwrap().map(|proven| proven.objective);
            assert_eq!(objective("4 0", "2 0"), Some(4.into()));
            assert_eq!(objective("2 1", "2 -1"), None, "a dual of the wrong sign");
            assert_eq!(objective("0 1", "0 1"), None, "an improving variable");
            assert_eq!(objective("3 0", "2 0"), None, "a dual on a slack row");
            assert_eq!(objective("4 0", "2000000000000000000001/1000000000000000000000 0"), None, "a dual a hair off");
        });
        check(&[["1 1", "", "2"], ["1 0", "1", "3"], ["0 1", "", "1/2"]], |checker| {
            let holds = |x| checker.optimum(&numbers(x), &numbers("1 0 0")).unwrap().is_some();
            assert!(holds("2 0"));
            assert!(!holds("3 -1"), "a variable out of bounds");
            assert!(!holds("1 1"), "a row out of bounds");
        });
    }

    #[test]
    fn wrong_farkas_multipliers_are_rejected() {
        check(&[["1/2 1/2", "", "1"], ["1 1", "3", ""]], |checker| {
            let holds = |y| checker.farkas(&numbers(y)).unwrap();
            assert!(holds("-2 1"));
            assert!(!holds("0 0"), "no contradiction");
            assert!(!holds("-3 1"), "a tie");
            assert!(!holds("2 -1"), "bounds that the rows lack");
            assert!(!holds("-1 1"), "bounds that the variables lack");
        });
    }

    #[test]
    fn a_wrong_ray_is_rejected() {
        check(&[["1 -1", "1", "5"]], |checker| {
            let holds = |point, ray| checker.ray(&numbers(point), &numbers(ray)).unwrap();
            assert!(holds("1 0", "1/3 1/3"));
            assert!(!holds("0 0", "1 1"), "an infeasible point");
            assert!(!holds("1 0", "0 0"), "no gain");
            assert!(!holds("1 0", "1 0"), "a row blocks");
        });
        check(&[], |checker| assert!(!checker.ray(&numbers("0 0"), &numbers("2 -1")).unwrap(), "a variable blocks"));
    }
}
