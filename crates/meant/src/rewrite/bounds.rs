//! Bounds that the rows and conditions imply for variables that were given none.

use std::collections::BTreeMap;

use psa_model::{Condition, Logic, Model, Number, Row, Var};

use super::extreme::Extreme;

/// Passes over the model, each of which follows a chain of rows in one direction. What is left costs an LP a bound.
const PASSES: usize = 50;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum End {
    Lower,
    Upper,
}

impl End {
    pub const BOTH: [End; 2] = [End::Lower, End::Upper];

    pub fn sign(self) -> Number {
        Number::from(if self == End::Lower { -1 } else { 1 })
    }

    /// The end of x at which `coefficient * x` is at this end.
    pub fn times(self, coefficient: &Number) -> End {
        if coefficient.is_negative() { self.opposite() } else { self }
    }

    pub fn opposite(self) -> End {
        if self == End::Lower { End::Upper } else { End::Lower }
    }

    /// Whichever is further out.
    fn outer(self, a: Number, b: Number) -> Number {
        if self == End::Lower { a.min(b) } else { a.max(b) }
    }
}

/// A bound that holds in every solution.
type Implied = (Var, End, Number);

pub struct Bounds {
    ends: Vec<[Option<Number>; 2]>,
    integer: Vec<bool>,
}

impl Bounds {
    pub fn implied(model: &Model, conditions: &[Condition]) -> Bounds {
        let variables = model.variables();
        let integer = variables.iter().map(|variable| variable.integer).collect();
        let mut bounds = Bounds { ends: vec![[None, None]; variables.len()], integer };
        for (j, variable) in variables.iter().enumerate() {
            let given = End::BOTH.into_iter().zip([&variable.lower, &variable.upper]);
            bounds.fill_all(given.filter_map(|(end, bound)| Some((Var::at(j), end, bound.clone()?))).collect());
        }
        let extremes: Vec<Extreme> = conditions.iter().filter_map(|condition| Extreme::of(&condition.logic)).collect();
        let mut rows: Vec<&Row> = model.rows().iter().collect();
        for _ in 0..PASSES {
            rows.retain(|row| row.terms.iter().any(|term| bounds.ends[term.0.index()].contains(&None)));
            let mut found = bounds.fill_all(bounds.by_cases(conditions));
            for row in &rows {
                found |= bounds.fill_all(bounds.by_row(row));
            }
            for extreme in &extremes {
                found |= bounds.fill_all(bounds.by_extreme(extreme));
            }
            if !found {
                break;
            }
            rows.reverse();
        }
        bounds
    }

    pub fn get(&self, var: Var, end: End) -> Option<&Number> {
        self.ends[var.index()][end as usize].as_ref()
    }

    /// Sets a bound that is missing, and returns the bound.
    pub fn fill(&mut self, var: Var, end: End, bound: Number) -> &Number {
        let bound = match (self.integer[var.index()], end) {
            (true, End::Lower) => bound.ceil(),
            (true, End::Upper) => bound.floor(),
            (false, _) => bound,
        };
        self.ends[var.index()][end as usize].get_or_insert(bound)
    }

    /// Whether any was missing.
    fn fill_all(&mut self, implied: Vec<Implied>) -> bool {
        let is_news = implied.iter().any(|(var, end, _)| self.get(*var, *end).is_none());
        for (var, end, bound) in implied {
            self.fill(var, end, bound);
        }
        is_news
    }

    /// A side bounds a term once all the others are bounded the opposite way. Only missing bounds are given.
    fn by_row(&self, row: &Row) -> Vec<Implied> {
        let mut implied = Vec::new();
        for (end, side) in End::BOTH.into_iter().zip([&row.lower, &row.upper]) {
            let Some(side) = side else { continue };
            let least = |(var, a): &(Var, Number)| Some(self.get(*var, end.opposite().times(a))? * a);
            let parts: Vec<Option<Number>> = row.terms.iter().map(least).collect();
            let (open, room) =
                (parts.iter().filter(|part| part.is_none()).count(), side - parts.iter().flatten().sum::<Number>());
            for ((var, a), part) in row.terms.iter().zip(parts) {
                if open == usize::from(part.is_none()) && self.get(*var, end.times(a)).is_none() {
                    // Whole numbers keep a long chain of rows from growing long fractions.
                    let bound = (&room + part.unwrap_or_default()) / a;
                    let whole = self.integer[var.index()];
                    implied.push((
                        *var,
                        end.times(a),
                        if whole { bound } else { end.times(a).outer(bound.floor(), bound.ceil()) },
                    ));
                }
            }
        }
        implied
    }

    /// A bound that an indicator gives with its switch off, and another with it on, holds in the weaker form.
    fn by_cases(&self, conditions: &[Condition]) -> Vec<Implied> {
        let mut cases: BTreeMap<(Var, Var, End), [Option<Number>; 2]> = BTreeMap::new();
        for condition in conditions {
            if let Logic::Indicator { switch, on, row } = &condition.logic {
                for (var, end, bound) in self.by_row(row) {
                    cases.entry((*switch, var, end)).or_default()[usize::from(*on)] = Some(bound);
                }
            }
        }
        cases.into_iter().filter_map(|((_, var, end), [off, on])| Some((var, end, end.outer(off?, on?)))).collect()
    }

    /// With `sign * result = max(terms)`, the result lies within the terms' bounds, and its own bound holds each term.
    fn by_extreme(&self, extreme: &Extreme) -> Vec<Implied> {
        let Extreme { result, sign, terms, constant } = extreme;
        let of_term = |end: End| move |(var, a): &(Var, Number)| Some(self.get(*var, end.times(a))? * a);
        let all = |end: End| terms.iter().map(of_term(end)).chain(constant.clone().map(Some));
        let is_absolute = terms.len() == 2 && terms[0].0 == terms[1].0 && terms[0].1 != terms[1].1;
        let least = all(End::Lower).flatten().chain(is_absolute.then_some(Number::ZERO)).max();
        let greatest = all(End::Upper).collect::<Option<Vec<Number>>>().and_then(|all| all.into_iter().max());
        let own = End::BOTH.into_iter().zip([least, greatest]);
        let mut implied: Vec<Implied> =
            own.filter_map(|(end, bound)| Some((*result, end.times(sign), bound? * sign))).collect();
        if let Some(top) = self.get(*result, End::Upper.times(sign)) {
            implied.extend(terms.iter().map(|(var, a)| (*var, End::Upper.times(a), top * sign * a)));
        }
        implied
    }
}
