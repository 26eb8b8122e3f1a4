//! The head of a certificate: the program, the claim and the solutions.

use std::cmp::Ordering;

use psa_model::Number;

use crate::constraint::{Constraint, Terms, holds, value_at};
use crate::words::{Words, parse};
use crate::{Claim, Error};

pub struct Program {
    pub names: Vec<String>,
    pub integer: Vec<bool>,
    /// How a better objective compares with a worse one.
    pub better: Ordering,
    pub objective: Terms,
    /// Each with its line in the text. Bounds are among them.
    pub constraints: Vec<(Constraint, u64)>,
    pub claim: Claim,
    /// The objective of the best solution.
    pub best: Option<Number>,
}

impl Program {
    /// Reads up to the derivations, and checks all that the claim says of solutions.
    pub fn read(words: &mut Words) -> Result<Program, Error> {
        words.expect("VER")?;
        words.parsed("version 1.0 or 1.1", |word| matches!(word, b"1.0" | b"1.1").then_some(()))?;
        words.expect("VAR")?;
        // No count is trusted with memory: lists grow as their entries come.
        let mut names = Vec::new();
        for _ in 0..words.count()? {
            names.push(String::from_utf8_lossy(words.word()?).into_owned());
        }
        words.expect("INT")?;
        let mut integer = vec![false; names.len()];
        for _ in 0..words.count()? {
            integer[words.under(names.len(), "the number of a variable")?] = true;
        }
        words.expect("OBJ")?;
        let better = words.parsed("min or max", |word| match word {
            b"min" => Some(Ordering::Less),
            b"max" => Some(Ordering::Greater),
            _ => None,
        })?;
        let (objective, constraints, claim) = (Terms::default(), Vec::new(), Claim::Infeasible);
        let mut program = Program { names, integer, better, objective, constraints, claim, best: None };
        program.objective = program.read_terms(words)?;
        words.expect("CON")?;
        let (count, _bounds) = (words.count()?, words.count()?);
        for _ in 0..count {
            words.word()?;
            let line = words.line;
            program.constraints.push((program.read_constraint(words)?, line));
        }
        program.read_claim(words)?;
        program.read_solutions(words)?;
        Ok(program)
    }

    fn read_terms(&self, words: &mut Words) -> Result<Terms, Error> {
        let count = words.parsed("a count of terms, or OBJ", |word| match word {
            b"OBJ" => Some(None),
            _ => parse::<u32>(word).map(Some),
        })?;
        let Some(count) = count else { return Ok(self.objective.clone()) };
        let mut terms = Vec::with_capacity(self.names.len().min(count as usize));
        for _ in 0..count {
            terms.push((words.under(self.names.len(), "the number of a variable")? as u32, words.number()?));
        }
        terms.sort_by_key(|term| term.0);
        if let Some(pair) = terms.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(words.invalid(format_args!("variable {} comes twice", pair[0].0)));
        }
        terms.retain(|term| !term.1.is_zero());
        Ok(terms.into())
    }

    /// Reads what follows a constraint's name.
    pub fn read_constraint(&self, words: &mut Words) -> Result<Constraint, Error> {
        let sense = words.parsed("L, E or G", |word| match word {
            b"L" => Some(Ordering::Less),
            b"E" => Some(Ordering::Equal),
            b"G" => Some(Ordering::Greater),
            _ => None,
        })?;
        let side = words.number()?;
        Ok(Constraint { terms: self.read_terms(words)?, sense, side })
    }

    fn read_claim(&mut self, words: &mut Words) -> Result<(), Error> {
        words.expect("RTP")?;
        let is_range = |word: &[u8]| matches!(word, b"range" | b"infeas").then_some(word == b"range");
        if words.parsed("infeas or range", is_range)? {
            let mut end = |open: &str| {
                words
                    .parsed("a number", |word| if word == open.as_bytes() { Some(None) } else { parse(word).map(Some) })
            };
            let (lower, upper) = (end("-inf")?, end("inf")?);
            let (reached, bound) = if self.better == Ordering::Greater { (lower, upper) } else { (upper, lower) };
            self.claim = Claim::Range { reached, bound };
        }
        Ok(())
    }

    fn read_solutions(&mut self, words: &mut Words) -> Result<(), Error> {
        words.expect("SOL")?;
        for _ in 0..words.count()? {
            words.word()?;
            let point = self.read_terms(words)?;
            if let Some((j, value)) = point.iter().find(|(j, value)| self.integer[*j as usize] && !value.is_integer()) {
                let name = &self.names[*j as usize];
                return Err(words.invalid(format_args!("the solution gives the integer {name:?} the value {value}")));
            }
            let is_broken = |given: &Constraint| !holds(&value_at(&given.terms, &point), given.sense, &given.side);
            if let Some((_, line)) = self.constraints.iter().find(|given| is_broken(&given.0)) {
                return Err(words.invalid(format_args!("the solution breaks the constraint on line {line}")));
            }
            let value = value_at(&self.objective, &point);
            if self.best.as_ref().is_none_or(|best| holds(&value, self.better, best)) {
                self.best = Some(value);
            }
        }
        // The `sol` rule leaves out points that are no better than the best. These tests cover them.
        let fault = match (&self.claim, &self.best) {
            (Claim::Infeasible, Some(_)) => "a program with a solution is not infeasible",
            (Claim::Range { bound: Some(bound), .. }, Some(best)) if !holds(bound, self.better, best) => {
                "a solution is better than the claimed bound"
            }
            (Claim::Range { reached: Some(reached), .. }, best)
                if !best.as_ref().is_some_and(|best| holds(best, self.better, reached)) =>
            {
                "no solution is as good as claimed"
            }
            _ => return Ok(()),
        };
        Err(words.invalid(fault))
    }
}
