//! One pass over a model that applies the rules to each bound, each row and the objective.

use std::cell::OnceCell;

use psa_model::{Logic, Model, Number, Row, Variable};

use super::digits::shown;
use super::findings::{Findings, quoted};
use super::judge::{Verdict, judge};
use super::line::numbers_of;
use super::survey::Survey;
use super::{Widening, edit_rows, infinity, residue, widen};

pub struct Reader<'a> {
    written: &'a Model,
    survey: Survey,
    widening: Widening,
    findings: Findings,
    /// The size of each variable's largest coefficient, worked out only if a bound may be a residue.
    largest_in_column: OnceCell<Vec<f64>>,
}

/// Says where some numbers stand.
type Place<'a> = &'a dyn Fn() -> String;

impl Reader<'_> {
    pub fn read(written: &Model, widening: Widening) -> (Model, Findings) {
        let (survey, findings) = (Survey::new(written), Findings::default());
        let mut reader = Reader { written, survey, widening, findings, largest_in_column: OnceCell::new() };
        let mut model = written.clone();
        for (j, variable) in model.variables_mut().iter_mut().enumerate() {
            reader.bounds(j, variable);
        }
        edit_rows(&mut model, |row, model| reader.row(row, model.variables()));
        reader.objective(&mut model);
        for mut condition in model.take_conditions() {
            if let Logic::Max { constant, .. } | Logic::Min { constant, .. } = &mut condition.logic {
                reader.simplify(constant.iter_mut().collect(), &|| format!("condition {}", quoted(&condition.name)));
            }
            model.add_condition(condition).expect("its variables are the same");
        }
        (model, reader.findings)
    }

    fn bounds(&mut self, j: usize, variable: &mut Variable) {
        let Variable { name, lower, upper, integer, .. } = variable;
        let place = || format!("a bound of {}", quoted(name));
        self.note_infinite(infinity::take(lower, upper, || 1.0), &place);
        for (bound, outward) in [(lower, -1), (upper, 1)] {
            let Some(bound) = bound.as_mut().filter(|bound| !bound.is_integer()) else { continue };
            if !residue::residues(&[bound, &Number::ONE], |_| self.largest_in_column()[j]).is_empty() {
                self.zero(bound, &place);
            }
            let Verdict::Computed { errors, .. } = self.simplify(vec![bound], &place) else { continue };
            if !*integer && !self.widens(false) {
                continue;
            }
            let amount = widen::rounded_up(errors[0]);
            let wider = (&*bound + &amount * Number::from(outward)).exact();
            let admits_more = !*integer || (wider.floor(), wider.ceil()) != (bound.floor(), bound.ceil());
            if admits_more && self.widens(*integer) {
                self.findings.widened.add(|| format!("{} by {}", place(), shown(&amount)));
                *bound = wider;
            }
        }
    }

    fn row(&mut self, row: &mut Row, variables: &[Variable]) {
        let name = std::mem::take(&mut row.name);
        let place = || format!("row {}", quoted(&name));
        let largest = || row.terms.iter().map(|term| term.1.to_f64().abs()).fold(0.0, f64::max);
        self.note_infinite(infinity::take(&mut row.lower, &mut row.upper, largest), &place);

        let scale = |at: usize| row.terms.get(at).map_or(1.0, |term| finite_reach(&variables[term.0.index()]));
        let residues = residue::residues(&numbers_of(row).collect::<Vec<_>>(), scale);
        if !residues.is_empty() {
            let mut numbers = numbers_mut(row);
            residues.into_iter().for_each(|at| self.zero(numbers[at], &place));
            row.terms.retain(|term| !term.1.is_zero());
        }

        let is_limited = row.lower.is_some() || row.upper.is_some();
        if is_limited && let Verdict::Computed { mut errors, doubtful } = self.simplify(numbers_mut(row), &place) {
            if self.widens(row.terms.iter().any(|term| variables[term.0.index()].integer)) {
                let amount = widen::widen(row, &mut errors, variables);
                self.findings.widened.add(|| match amount {
                    Some(amount) => format!("{} by {}", place(), shown(&amount)),
                    None => format!("{} in the last digits of its coefficients", place()),
                });
                if doubtful {
                    self.findings.doubtful.get_or_insert_with(place);
                }
            } else if self.findings.spared_any && row.is_equality() {
                self.findings.spared_equation |= row.terms.iter().any(|term| super::Digits::of_long(&term.1).is_some());
            }
        }
        row.name = name;
    }

    /// Computed costs stay their digits: they decide nothing but ties.
    fn objective(&mut self, model: &mut Model) {
        let place = || "the objective".to_string();
        let costs: Vec<&Number> = model.variables().iter().map(|variable| &variable.cost).collect();
        for j in residue::residues(&costs, |j| finite_reach(&model.variables()[j])) {
            self.zero(&mut model.variables_mut()[j].cost, &place);
        }
        self.simplify(model.variables_mut().iter_mut().map(|variable| &mut variable.cost).collect(), &place);
        let mut constant = model.constant().clone();
        self.simplify(vec![&mut constant], &place);
        model.set_constant(constant);
    }

    /// Judges a line, and replaces its numbers if they stand for simple ones.
    fn simplify(&mut self, mut numbers: Vec<&mut Number>, place: Place) -> Verdict {
        let verdict = judge(&numbers.iter().map(|number| &**number).collect::<Vec<_>>(), &self.survey);
        if let Verdict::Simple(values) = &verdict {
            for (at, value) in values {
                self.findings.simple.add(|| format!("{} in {} as {}", shown(numbers[*at]), place(), shown(value)));
                *numbers[*at] = value.clone();
            }
        }
        verdict
    }

    /// Whether a computed row or bound is to be widened. One that is spared is remembered.
    fn widens(&mut self, has_integer: bool) -> bool {
        self.findings.spared_any |= self.widening == Widening::WithIntegers && !has_integer;
        self.widening == Widening::Everything || (self.widening == Widening::WithIntegers && has_integer)
    }

    fn zero(&mut self, number: &mut Number, place: Place) {
        self.findings.residues.add(|| format!("{} in {}", shown(number), place()));
        *number = Number::ZERO;
    }

    fn note_infinite(&mut self, ends: Vec<Number>, place: Place) {
        for end in ends {
            self.findings.infinite.add(|| format!("{:e} in {}", end.to_f64().clamp(f64::MIN, f64::MAX), place()));
        }
    }

    fn largest_in_column(&self) -> &[f64] {
        self.largest_in_column.get_or_init(|| {
            let mut largest = vec![0.0f64; self.written.variables().len()];
            for (var, coefficient) in self.written.rows().iter().flat_map(|row| &row.terms) {
                largest[var.index()] = largest[var.index()].max(coefficient.to_f64().abs());
            }
            largest
        })
    }
}

/// In the order of [`numbers_of`].
fn numbers_mut(row: &mut Row) -> Vec<&mut Number> {
    row.terms.iter_mut().map(|term| &mut term.1).chain(&mut row.lower).chain(&mut row.upper).collect()
}

/// The size of a variable's larger bound. A missing bound says nothing about the variable's units.
fn finite_reach(variable: &Variable) -> f64 {
    widen::reach(variable).into_iter().filter(|reach| reach.is_finite()).fold(1.0, f64::max)
}
