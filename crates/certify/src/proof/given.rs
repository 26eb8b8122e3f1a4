//! The head of a certificate: the model's own bounds and rows, the claim, and the solution.

use std::io::{self, Write};

use psa_model::{Model, Number, Sense, Solution};
use psa_vipr::word_for;

use super::spool::{push_number, push_terms};
use super::{Line, Terms};

/// A bound or a row, with a line for each side, or one for an equation.
pub struct Constraint {
    pub terms: Terms,
    /// The lower side and the upper, each with its line.
    pub sides: [Option<(Number, Line)>; 2],
    pub is_equation: bool,
}

/// The objective in whole coefficients, to be maximised.
pub struct Objective {
    pub terms: Terms,
    /// The model's objective, less its constant, is this times `terms`.
    pub scale: Number,
    /// The value of `terms` at the optimum.
    pub optimum: Number,
    /// Whether it is whole at every point, so that a better one is better by 1.
    pub has_step: bool,
}

pub struct Given<'a> {
    pub model: &'a Model,
    optimum: Option<&'a Solution>,
    /// `None` for a model that has no point.
    pub objective: Option<Objective>,
    pub bounds: Vec<Constraint>,
    pub rows: Vec<Constraint>,
    /// The lines of the bounds, and all lines.
    counts: [Line; 2],
}

/// The largest number of which all the coefficients are whole multiples, or 1 if there are none.
pub fn common_step(terms: &[(u32, Number)]) -> Number {
    if terms.is_empty() { Number::ONE } else { terms.iter().fold(Number::ZERO, |step, term| step.gcd(&term.1)) }
}

fn non_zeros<'a>(numbers: impl Iterator<Item = &'a Number>) -> Terms {
    (0..).zip(numbers).filter(|term| !term.1.is_zero()).map(|(j, number)| (j, number.clone().exact())).collect()
}

impl Constraint {
    fn new(terms: Terms, ends: [&Option<Number>; 2], is_row: bool, count: &mut Line) -> Constraint {
        let is_equation = is_row && ends[0].is_some() && ends[0] == ends[1];
        let first = *count;
        let mut line = || {
            *count = if is_equation { first + 1 } else { *count + 1 };
            *count - 1
        };
        Constraint { terms, sides: ends.map(|end| end.clone().map(|end| (end, line()))), is_equation }
    }

    /// `suffixes` go on the name of the lower side and of the upper.
    fn write(&self, text: &mut Vec<u8>, name: &str, suffixes: [&str; 2]) -> io::Result<()> {
        let senses: &[char] = if self.is_equation { &['E'] } else { &['G', 'L'] };
        for ((side, sense), suffix) in self.sides.iter().zip(senses).zip(suffixes) {
            let Some((side, _)) = side else { continue };
            write!(text, "{}{suffix} {sense}", word_for(name))?;
            push_number(text, side);
            push_terms(text, &self.terms);
            text.push(b'\n');
        }
        Ok(())
    }
}

impl<'a> Given<'a> {
    pub fn new(model: &'a Model, optimum: Option<&'a Solution>) -> Given<'a> {
        let (variables, mut count) = (model.variables(), 0);
        let bounds = (0..).zip(variables);
        let bounds =
            bounds.map(|(j, x)| Constraint::new(vec![(j, Number::ONE)], [&x.lower, &x.upper], false, &mut count));
        let (bounds, of_bounds) = (bounds.collect(), count);
        let rows = model.rows().iter().map(|row| {
            let terms = row.terms.iter().map(|(var, a)| (var.index() as u32, a.clone())).collect();
            Constraint::new(terms, [&row.lower, &row.upper], true, &mut count)
        });
        let rows = rows.collect();
        let objective = optimum.map(|optimum| {
            let costs = non_zeros(variables.iter().map(|variable| &variable.cost));
            let scale = common_step(&costs) * Number::from(if model.sense() == Sense::Maximize { 1 } else { -1 });
            Objective {
                terms: costs.iter().map(|(j, cost)| (*j, cost / &scale)).collect(),
                optimum: (optimum.objective() - model.constant()) / &scale,
                has_step: costs.iter().all(|term| variables[term.0 as usize].integer),
                scale,
            }
        });
        Given { model, optimum, objective, bounds, rows, counts: [of_bounds, count] }
    }

    /// The number of its constraints.
    pub fn count(&self) -> Line {
        self.counts[1]
    }

    /// The rows that have a line among those chosen.
    pub fn rows_of(&self, is_chosen: impl Fn(Line) -> bool) -> Vec<usize> {
        (0..self.rows.len()).filter(|&i| self.rows[i].sides.iter().flatten().any(|side| is_chosen(side.1))).collect()
    }

    pub fn head(&self) -> io::Result<Vec<u8>> {
        let (model, variables, text) = (self.model, self.model.variables(), &mut Vec::new());
        if !model.constant().is_zero() {
            writeln!(text, "% The model's objective is this one's plus {}.", model.constant())?;
        }
        writeln!(text, "VER 1.0\nVAR {}", variables.len())?;
        variables.iter().try_for_each(|variable| writeln!(text, "{}", word_for(&variable.name)))?;
        let integers: Vec<usize> = (0..variables.len()).filter(|&j| variables[j].integer).collect();
        writeln!(text, "INT {}", integers.len())?;
        integers.iter().try_for_each(|j| write!(text, " {j}"))?;
        writeln!(text, "\nOBJ {}", if model.sense() == Sense::Maximize { "max" } else { "min" })?;
        push_terms(text, &non_zeros(variables.iter().map(|variable| &variable.cost)));
        writeln!(text, "\nCON {} {}", self.counts[1], self.counts[0])?;
        for (bound, variable) in self.bounds.iter().zip(variables) {
            bound.write(text, &variable.name, ["_lower", "_upper"])?;
        }
        for (given, row) in self.rows.iter().zip(model.rows()) {
            let is_range = !given.is_equation && given.sides.iter().all(Option::is_some);
            given.write(text, &row.name, if is_range { ["_lower", "_upper"] } else { ["", ""] })?;
        }
        if let Some(optimum) = self.optimum {
            let value = optimum.objective() - model.constant();
            write!(text, "RTP range")?;
            push_number(text, &value);
            push_number(text, &value);
            write!(text, "\nSOL 1\noptimum")?;
            push_terms(text, &non_zeros(optimum.values().iter()));
            writeln!(text)?;
        } else {
            writeln!(text, "RTP infeas\nSOL 0")?;
        }
        Ok(std::mem::take(text))
    }
}
