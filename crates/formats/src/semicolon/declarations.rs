//! The bounds of lp_solve's format, and its declarations: `int`, `bin`, `free`, `sec`, `sin` and `sos`.

use psa_model::{Number, Row, Spelling};

use super::lp_solve::{Domain, Reader, Statement};
use super::tokens::{Kind, Token};
use crate::context::Topic;
use crate::error::{Error, Result, excerpt};
use crate::keywords::is_among;
use crate::logic::{Set, set_order};
use crate::number::{Side, is_short_decimal};

pub(super) fn is_keyword(word: &str) -> bool {
    is_among(word, &["int", "bin", "binary", "free", "sec", "sin", "sos", "sos1", "sos2"])
}

impl<'t> Reader<'t> {
    /// Takes in a row of one term as bounds on the `sides` that it states. Of two bounds on a side the tighter holds.
    pub(super) fn bound(&mut self, row: Row, sides: &[Side], line: usize) {
        let (var, coefficient) = &row.terms[0];
        let variable = &mut self.draft.variables[var.index()];
        for (side, value) in [(Side::Lower, &row.lower), (Side::Upper, &row.upper)] {
            if !sides.contains(&side) && !sides.contains(&Side::Both) {
                continue;
            }
            let is_unit = coefficient.abs() == 1;
            let quotient = value.as_ref().map(|value| if is_unit { value * coefficient } else { value / coefficient });
            let is_upper = (side == Side::Upper) != coefficient.is_negative();
            let bound = if is_upper { &mut variable.upper } else { &mut variable.lower };
            let statement = &mut self.domains[var.index()].0[usize::from(is_upper)];
            let is_looser = match (&quotient, &*bound) {
                (Some(new), Some(old)) => new != old && (new > old) == is_upper,
                (new, old) => new.is_none() && old.is_some(),
            };
            if statement.is_some() && is_looser {
                self.tokens.context.warn(Topic::RepeatedBound, line, || {
                    format!("{} has a tighter bound already, which holds", excerpt(&variable.name))
                });
                continue;
            }
            let is_long = |number: &Number| number.spelling() == Spelling::Decimal && !is_short_decimal(number);
            let kept = (!is_unit && value.iter().chain([coefficient]).any(is_long)).then(|| {
                let mut kept = Row::new(row.terms.clone(), None, None);
                side.set(&mut kept, value.clone());
                Box::new(kept)
            });
            (*bound, *statement) = (quotient, Some(Statement { line, row: kept }));
        }
    }

    /// Whether a keyword is at hand. Followed by an operator or a colon, it is a name.
    pub(super) fn at_declaration(&self) -> bool {
        matches!(self.tokens.ahead.kind, Kind::Name | Kind::Semicolon) && is_keyword(self.tokens.token.text)
    }

    pub(super) fn declaration(&mut self) -> Result<()> {
        let keyword = self.tokens.advance()?.text.to_ascii_lowercase();
        if keyword.starts_with("sos") {
            while self.tokens.token.kind != Kind::End && !self.at_declaration() {
                self.set(set_order(&keyword[2..]))?;
            }
            return Ok(());
        }
        while self.tokens.token.kind == Kind::Name {
            let line = self.tokens.token.line;
            if line > self.tokens.last_line
                && self.at_declaration()
                && self.draft.find(self.tokens.token.text).is_none()
            {
                return Err(Error::invalid(self.tokens.last_line, "expected `;` at the end of the statement"));
            }
            if let Some(index) = self.declared_variable()? {
                let variable = &mut self.draft.variables[index];
                variable.integer |= !matches!(keyword.as_str(), "free" | "sec");
                variable.semi |= matches!(keyword.as_str(), "sec" | "sin");
                match keyword.as_str() {
                    "free" => self.replace_bounds(index, None, None, &keyword, line),
                    "bin" | "binary" => {
                        self.replace_bounds(index, Some(Number::ZERO), Some(Number::ONE), &keyword, line)
                    }
                    _ => {}
                }
            }
            self.tokens.take(Kind::Comma)?;
        }
        self.tokens.end_statement("a variable's name or `;`")
    }

    /// Takes a name. One that the model lacks is passed over, as lp_solve does.
    fn declared_variable(&mut self) -> Result<Option<usize>> {
        let Token { text: name, line, .. } = self.tokens.advance()?;
        let variable = self.draft.find(name);
        if variable.is_none() {
            self.tokens.context.warn(Topic::UnusedName, line, || {
                format!("{} is in neither the objective nor a constraint above, and is ignored", excerpt(name))
            });
        }
        Ok(variable)
    }

    fn replace_bounds(&mut self, index: usize, lower: Option<Number>, upper: Option<Number>, by: &str, line: usize) {
        let variable = &mut self.draft.variables[index];
        let given = std::mem::take(&mut self.domains[index]).0;
        if given[0].is_some() && variable.lower != lower || given[1].is_some() && variable.upper != upper {
            self.tokens.context.warn(Topic::FreeAfterBound, line, || {
                format!("`{by}` replaces the bounds of {}, as in lp_solve", excerpt(&variable.name))
            });
        }
        (variable.lower, variable.upper) = (lower, upper);
    }

    /// `name: x:5, y:9 <= 2;`, where the name and the weights are optional, and so is a type that the keyword gave.
    fn set(&mut self, order: Option<usize>) -> Result<()> {
        let mut set = Set::new("", order.unwrap_or_default(), self.tokens.token.line);
        let mut probe = self.tokens.clone();
        probe.advance()?;
        if probe.token.kind == Kind::Colon && matches!(probe.ahead.kind, Kind::Name | Kind::Comma) {
            set.name = self.tokens.advance()?.text;
            self.tokens.advance()?;
            self.tokens.take(Kind::Comma)?;
        }
        while self.tokens.token.kind == Kind::Name {
            let variable = self.draft.find(self.tokens.token.text);
            let variable = variable.ok_or_else(|| self.tokens.expected("a variable of the model"))?;
            self.tokens.advance()?;
            let weight = self.tokens.take(Kind::Colon)?.then(|| self.tokens.signed_number("a weight")).transpose()?;
            set.push(variable, weight);
            self.tokens.take(Kind::Comma)?;
        }
        if self.tokens.take(Kind::Compare(Side::Upper))? {
            let stated =
                self.tokens.token.text.parse().ok().filter(|&stated| order.is_none_or(|order| order == stated));
            set.order = stated.ok_or_else(|| self.tokens.expected("the set's type, as its section has it"))?;
            self.tokens.advance()?;
            if self.tokens.take(Kind::Colon)? {
                self.tokens.signed_number("a priority")?;
            }
        } else if order.is_none() {
            return Err(self.tokens.expected("a member, or `<=` and the set's type"));
        }
        self.draft.conditions.push(set.finish(&self.draft.variables, self.tokens.context)?);
        self.tokens.end_statement("a member or `;`")
    }

    /// A statement such as `0.333333333333 x >= 2` becomes a row, in which its digits can still be seen.
    pub(super) fn finish_domains(&mut self) {
        for (variable, Domain([lower, upper])) in self.draft.variables.iter_mut().zip(self.domains.drain(..)) {
            if variable.semi {
                continue;
            }
            if let (None, Some(Statement { line, .. }), Some(_)) = (&lower, &upper, &variable.lower)
                && variable.upper.as_ref().is_some_and(Number::is_negative)
            {
                self.tokens.context.warn(Topic::NegativeUpper, *line, || {
                    let name = excerpt(&variable.name);
                    format!("{name} has a negative upper bound and the default lower bound 0, so no value fits it")
                });
            }
            for (bound, statement) in [(&mut variable.lower, lower), (&mut variable.upper, upper)] {
                if let Some(Statement { line, row: Some(row) }) = statement {
                    *bound = None;
                    self.draft.rows.push((*row, line));
                }
            }
        }
    }
}
