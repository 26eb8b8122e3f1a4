//! The objective and the constraints.

use psa_model::{Number, Row, Sense, Var};

use super::lexer::{Kind, Token};
use super::reader::Reader;
use crate::context::Topic;
use crate::error::{Error, Result, excerpt};
use crate::keywords::is_among;
use crate::logic::set_order;
use crate::number::{self, Extended, Side, accumulate, is_infinity};

/// Tokens looked at for the end of a run of signs. A look ahead cannot be stopped, so it must be short.
const MAX_SIGNS: usize = 64;

#[derive(Default)]
struct Sum {
    terms: Vec<(Var, Number)>,
    constant: Number,
}

impl<'t> Reader<'t> {
    pub(super) fn at_label(&self) -> bool {
        matches!(self.token.kind, Kind::Name | Kind::Number)
            && self.ahead.kind == Kind::Colon
            && self.keyword().is_none()
    }

    pub(super) fn label(&mut self) -> Result<&'t str> {
        if !self.at_label() {
            return Ok("");
        }
        let spells_keyword = self.token.indent.is_some() && self.spelled_keyword().is_some();
        let Token { text: name, line, .. } = self.advance()?;
        self.advance()?;
        if spells_keyword && self.token.indent.is_some() {
            self.context.warn(Topic::KeywordLabel, line, || {
                format!("{} has a colon after it, so it names a row and opens no section", excerpt(name))
            });
        }
        Ok(name)
    }

    /// Takes any signs. Gives whether they make a minus, or `None` if there are none.
    pub(super) fn signs(&mut self) -> Result<Option<bool>> {
        let mut negative = None;
        while matches!(self.token.kind, Kind::Plus | Kind::Minus) {
            negative = Some(negative.unwrap_or(false) ^ (self.advance()?.kind == Kind::Minus));
        }
        Ok(negative)
    }

    fn number(&mut self, negative: bool) -> Result<Number> {
        let token = self.advance()?;
        let value = number::parse(token.text, token.line, "a number")?;
        Ok(if negative { -value } else { value })
    }

    /// A signed number or infinity.
    pub(super) fn value(&mut self, what: &str) -> Result<Extended<'t>> {
        let negative = self.signs()? == Some(true);
        let text = self.token.text;
        let value = match self.token.kind {
            Kind::Number if !self.at_label() => Some(self.number(negative)?),
            Kind::Name if is_infinity(text) => self.advance().map(|_| None)?,
            _ => return Err(self.expected(what)),
        };
        Ok(Extended { value, negative, text })
    }

    pub(super) fn comparison(&mut self) -> Result<Option<Side>> {
        let Kind::Compare(side) = self.token.kind else { return Ok(None) };
        self.advance().map(|_| Some(side))
    }

    fn at_variable(&self) -> bool {
        self.token.kind == Kind::Name && self.ahead.kind != Kind::Colon && self.keyword().is_none()
    }

    /// Takes terms for as long as a sign joins them.
    fn sum(&mut self) -> Result<Sum> {
        let (mut sum, mut is_first) = (Sum::default(), true);
        loop {
            let sign = self.signs()?;
            let at_number = self.token.kind == Kind::Number && !self.at_label();
            if sign.is_none() && !(is_first && (at_number || self.at_variable())) {
                return Ok(sum);
            }
            is_first = false;
            let negative = sign == Some(true);
            let coefficient =
                if at_number { self.number(negative)? } else { Number::from(if negative { -1 } else { 1 }) };
            if at_number && self.token.kind == Kind::Times {
                self.advance()?;
            } else if at_number && !self.at_variable() {
                accumulate(&mut sum.constant, coefficient, self.last_line)?;
                continue;
            }
            // After a sign only a name can follow, even one that is spelled like a keyword; but not a bare keyword.
            let is_bare_keyword = self.ahead.indent.is_some() && self.draft.find(self.token.text).is_none();
            if self.token.kind != Kind::Name || self.at_label() || is_bare_keyword && self.keyword().is_some() {
                return Err(self.expected("a term"));
            }
            sum.terms.push((Var::at(self.variable()?), coefficient));
            if self.token.kind == Kind::Times && self.ahead.kind == Kind::Name {
                return Err(Error::unsupported(self.token.line, "quadratic terms"));
            }
        }
    }

    pub(super) fn objective(&mut self, sense: Sense) -> Result<()> {
        let line = self.token.line;
        if is_among(self.token.text, &["multi"]) && self.ahead.kind == Kind::Minus && line == self.last_line {
            return Err(Error::unsupported(line, "several objectives"));
        }
        self.label()?;
        let Sum { terms, constant } = self.sum()?;
        for (var, coefficient) in terms {
            self.context.tick()?;
            accumulate(&mut self.draft.variables[var.index()].cost, coefficient, line)?;
        }
        (self.draft.sense, self.draft.constant) = (sense, constant);
        if self.at_label() {
            let line = self.token.line;
            self.label()?;
            self.sum()?;
            return Err(match self.token.kind {
                Kind::Compare(_) => Error::invalid(line, "expected Subject To before the first constraint"),
                _ => Error::unsupported(line, "several objectives"),
            });
        }
        if self.at_section_end() { Ok(()) } else { Err(self.expected("`+`, `-` or Subject To")) }
    }

    /// An entry of Subject To: a row, an indicator constraint or a set.
    pub(super) fn row(&mut self) -> Result<()> {
        let line = self.token.line;
        if matches!(self.token.kind, Kind::Compare(_)) {
            return Err(self.expected("the start of a constraint").noting("a range is `lower <= terms <= upper`"));
        }
        let name = self.label()?;
        self.named_row(name, line)
    }

    pub(super) fn named_row(&mut self, name: &'t str, line: usize) -> Result<()> {
        if let Some(set) = self.set_heading(name, line)? {
            return self.members(set);
        }
        let mut row = self.inequality(line)?;
        if row.lower.is_none() && row.upper.is_none() && self.at_set_type() {
            return self.weighted_set(name, row, line);
        }
        if let Some(switch) = self.switch(&row)? {
            self.draft.switches.insert(self.draft.rows.len(), switch);
            row = self.inequality(line)?;
        }
        self.draft.rows.push((row.named(name), line));
        self.end_of_row()
    }

    /// Whether the token at hand is the `S1` of Xpress's `x + 2 y = S1`.
    fn at_set_type(&self) -> bool {
        set_order(self.token.text).is_some() && self.last_kind == Kind::Compare(Side::Both)
    }

    /// `sum <= value`, `value <= sum` or `value <= sum <= value`, with any comparison.
    fn inequality(&mut self, line: usize) -> Result<Row> {
        let mut row = Row::new(Vec::new(), None, None);
        if self.token.kind == Kind::Colon {
            return Err(self.expected("a term"));
        }
        // `inf` may be a variable too, but with a minus it opens a range.
        let open_below = self.token.kind == Kind::Minus && is_infinity(self.ahead.text);
        let mut sum = match open_below && self.draft.find(self.ahead.text).is_none() {
            true => self.value("a number").map(|_| None)?,
            false => Some(self.sum()?),
        };
        let first = self.comparison()?.ok_or_else(|| self.expected("`+`, `-`, `<=`, `>=` or `=`"))?;
        let mut right = Some(first);
        if sum.as_ref().is_none_or(|sum| sum.terms.is_empty()) && !self.at_lone_value() {
            let value = Extended { value: sum.map(|sum| sum.constant), negative: true, text: "-inf" };
            first.mirrored().set(&mut row, value.limit(first.mirrored(), line)?);
            sum = Some(self.sum()?);
            if sum.as_ref().is_some_and(|sum| sum.terms.is_empty()) {
                return Err(self.expected("a term"));
            }
            right = self.comparison()?;
            if right.is_some_and(|second| second != first || first == Side::Both) {
                return Err(Error::invalid(self.last_line, "expected a range to have `<=` twice or `>=` twice"));
            }
        }
        let Some(Sum { terms, constant }) = sum else { return Err(self.expected("a term")) };
        if let Some(side) = right.filter(|_| !(constant.is_zero() && self.at_set_type())) {
            let value = self.value("a number on the right-hand side")?;
            side.set(&mut row, value.limit(side, self.last_line)?);
        }
        if !constant.is_zero() {
            for side in [&mut row.lower, &mut row.upper].into_iter().flatten() {
                *side -= &constant;
            }
        }
        row.terms = terms;
        Ok(row)
    }

    /// Whether the rest of the line is one signed number, as in the empty row `0 >= -1`.
    fn at_lone_value(&self) -> bool {
        let mut tokens =
            self.tokens().take(MAX_SIGNS).skip_while(|token| matches!(token.kind, Kind::Plus | Kind::Minus));
        let is_value = tokens.next().is_some_and(|token| {
            token.kind == Kind::Number || is_infinity(token.text) && self.draft.find(token.text).is_none()
        });
        is_value && tokens.next().is_none_or(|token| token.indent.is_some())
    }

    /// Anything but a label on the same line would pass for the start of an unnamed row, and change the model.
    pub(super) fn end_of_row(&self) -> Result<()> {
        if self.token.indent.is_some() || self.token.kind == Kind::End || self.at_label() {
            return Ok(());
        }
        let error = self.expected("the end of the line after the right-hand side");
        Err(match self.token.kind {
            Kind::Name | Kind::Plus | Kind::Minus if self.spelled_keyword().is_none() => {
                error.noting("every term belongs on the left")
            }
            _ => error,
        })
    }
}
