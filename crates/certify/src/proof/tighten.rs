//! What an inequality says within the bounds, in exact arithmetic. Propagation of a row and fixing by reduced costs are
//! both this: the second starts from a sum of rows.

use std::rc::Rc;

use psa_model::Number;
use psa_projection::Side;

use super::facts::Derivation;
use super::sum::least_at;
use super::{Inequality, Line, Multiples, Proof, Terms};
use crate::tuning::{NARROWING_PARTS, WIDE};

/// The line that closes the node, if it is closed.
pub type Verdict = Option<Line>;

/// `side` less the least that the terms can add up to, without a term that can fall for ever.
struct Slack<'t> {
    amount: Number,
    endless: Option<&'t (u32, Number)>,
}

impl Proof<'_, '_> {
    /// `None` if two terms can fall for ever.
    fn slack<'t>(&self, terms: &'t [(u32, Number)], side: &Number) -> Option<Slack<'t>> {
        let mut slack = Slack { amount: side.clone(), endless: None };
        for term @ (j, a) in terms {
            match &self.domains[*j as usize][least_at(a)] {
                Some(bound) => slack.amount -= a * bound,
                None if slack.endless.replace(term).is_some() => return None,
                None => {}
            }
        }
        Some(slack)
    }

    fn add_up(&mut self, sum: &Multiples) -> (Terms, Number) {
        for (known, times) in sum {
            self.sum.add(&known.terms, times);
        }
        (self.sum.take(), sum.iter().map(|(known, times)| &known.side * times).sum())
    }

    /// Takes a given bound, which is an inequality of one term.
    pub fn impose(&mut self, bound: &Rc<Inequality>) -> Verdict {
        let ((j, a), fact) = (&bound.terms[0], bound.fact.expect("a bound is given"));
        if self
            .slack(&bound.terms, &bound.side)
            .is_some_and(|slack| slack.endless.is_none() && slack.amount.is_negative())
        {
            return Some(self.write_contradiction(vec![(bound.clone(), Number::ONE)]));
        }
        self.set_bound(*j, least_at(a).opposite(), &bound.side * a, fact, false);
        None
    }

    pub fn propagate(&mut self, row: &Rc<Inequality>) -> Verdict {
        self.tighten(&|| vec![(row.clone(), Number::ONE)], &row.terms, &row.side)
    }

    pub fn propagate_sum(&mut self, sum: &Multiples) -> Verdict {
        let (terms, side) = self.add_up(sum);
        self.tighten(&|| sum.clone(), &terms, &side)
    }

    /// Closes the node if no point in it beats the optimum. The sum has `times` the objective, turned round and with the
    /// optimum as its side, and that part of it is no fact.
    pub fn bound_objective(&mut self, sum: Multiples, times: &Number) -> Verdict {
        let (terms, side) = self.add_up(&sum);
        let slack = self.slack(&terms, &side)?;
        (slack.endless.is_none() && !slack.amount.is_positive()).then(|| self.write_objective_bound(sum, times))
    }

    fn tighten(&mut self, sum: &dyn Fn() -> Multiples, terms: &[(u32, Number)], side: &Number) -> Verdict {
        let (Slack { amount: slack, endless }, time) = (self.slack(terms, side)?, self.trail.len());
        if let Some((j, a)) = endless {
            if self.domains[*j as usize][least_at(a).opposite()].is_none() {
                self.narrow(sum(), time, *j, a, slack);
            }
            return None;
        }
        if slack.is_negative() {
            return Some(self.write_contradiction(sum()));
        }
        let mut fixed = Vec::new();
        for (j, a) in terms {
            let (domain, integer) = (&self.domains[*j as usize], self.integer[*j as usize]);
            let (size, width) = (a.abs(), domain.width());
            let pays = match &width {
                Some(width) if width.is_zero() || !integer => false,
                _ if integer && size > slack => {
                    fixed.push((*j, a.clone()));
                    false
                }
                Some(width) if *width <= WIDE.into() => size * width > slack,
                Some(width) => {
                    size * width * Number::from(NARROWING_PARTS - 1) > &slack * Number::from(NARROWING_PARTS)
                }
                None => true,
            };
            if pays && let Some(bound) = &domain[least_at(a)] {
                self.narrow(sum(), time, *j, a, &slack + a * bound);
            }
        }
        if !fixed.is_empty() {
            self.fix(sum(), time, &fixed);
        }
        None
    }

    /// Takes the bound `a x_j <= most`, rounded inward for an integer and outward for any other variable.
    fn narrow(&mut self, sum: Multiples, time: usize, j: u32, a: &Number, most: Number) {
        let (end, rounds, divisor) = (least_at(a).opposite(), self.integer[j as usize], a.abs());
        let side = if rounds { (most / &divisor).floor() } else { (most / &divisor).ceil() };
        let (value, terms) = (end.signed(side.clone()), vec![(j, end.signed(Number::ONE))]);
        let fact = self.derive(Derivation { sum, time, terms, side, divisor, rounds });
        self.set_bound(j, end, value, fact, false);
    }

    /// Fixes integers whose coefficients are all larger than the slack, by one rounding. Divided by the least of those
    /// coefficients, the inequality says that their distances from their bounds add up to less than 1.
    fn fix(&mut self, sum: Multiples, time: usize, fixed: &[(u32, Number)]) {
        let value =
            |(j, a): &(u32, Number)| self.domains[*j as usize][least_at(a)].clone().expect("the slack is finite");
        let ends: Vec<(u32, Side, Number)> =
            fixed.iter().map(|term| (term.0, least_at(&term.1).opposite(), value(term))).collect();
        let terms = ends.iter().map(|(j, end, _)| (*j, end.signed(Number::ONE))).collect();
        let side = ends.iter().map(|(_, end, value)| end.signed(value.clone())).sum();
        let divisor = fixed.iter().map(|term| term.1.abs()).min().expect("there are some");
        let fact = self.derive(Derivation { sum, time, terms, side, divisor, rounds: true });
        for (j, end, value) in ends {
            self.set_bound(j, end, value, fact, fixed.len() > 1);
        }
    }
}
