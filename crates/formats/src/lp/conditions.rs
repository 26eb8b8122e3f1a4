//! Special ordered sets, indicator constraints and general constraints.

use psa_model::{Row, Var};

use super::lexer::{Kind, Token};
use super::reader::Reader;
use super::section::Section;
use crate::error::{Error, Result};
use crate::logic::{Arrow, Call, Set, Switch, set_order};
use crate::number::{self, Side, starts_like_a_number};

impl<'t> Reader<'t> {
    /// An entry of the SOS section. Under the keyword `SOS1` or `SOS2` it need not state its type.
    pub(super) fn listed_set(&mut self, keyword: &str) -> Result<()> {
        let line = self.token.line;
        let name = if self.at_member() { "" } else { self.label()? };
        let set = match (self.set_heading(name, line)?, set_order(&keyword[2..])) {
            (Some(set), _) => set,
            (None, Some(order)) if self.at_member() => Set::new(name, order, line),
            _ => return Err(self.expected("`S1::` or `S2::`")),
        };
        self.members(set)
    }

    /// Takes `S1::`. An unnamed set has lost `S1:` to its label already.
    pub(super) fn set_heading(&mut self, label: &'t str, line: usize) -> Result<Option<Set<'t>>> {
        let set = match (set_order(label), set_order(self.token.text)) {
            (Some(order), _) if self.token.kind == Kind::Colon => Set::new("", order, line),
            (_, Some(order)) if self.ahead.kind == Kind::Colon && !self.at_member() => {
                self.advance()?;
                self.advance()?;
                Set::new(label, order, line)
            }
            _ => return Ok(None),
        };
        if self.token.kind != Kind::Colon {
            return Err(self.expected("two colons after the set's type"));
        }
        self.advance().map(|_| Some(set))
    }

    /// Whether `name: weight` is at hand. Under Subject To, the row `name: 2 x >= 1` begins alike.
    fn at_member(&self) -> bool {
        if self.token.kind != Kind::Name || self.ahead.kind != Kind::Colon {
            return false;
        }
        let rest: Vec<Token> = self.tokens().skip(2).take(4).collect();
        let rest = match &rest[..] {
            [Token { kind: Kind::Plus | Kind::Minus, .. }, rest @ ..] | rest => rest,
        };
        match rest {
            [weight, ..] if matches!(self.section, Some((Section::Sets, _))) => weight.kind == Kind::Number,
            [weight, next, after @ ..] if weight.kind == Kind::Number => match next.kind {
                Kind::Name if after.first().is_some_and(|token| token.kind == Kind::Colon) => true,
                Kind::Other => next.text == ",",
                _ => next.indent.is_some() && self.draft.find(self.token.text).is_some() || self.ends_set(next),
            },
            [weight] => weight.kind == Kind::Number,
            _ => false,
        }
    }

    fn ends_set(&self, token: &Token) -> bool {
        token.indent.is_some() && token.kind == Kind::Name && self.draft.find(token.text).is_none()
    }

    pub(super) fn members(&mut self, mut set: Set<'t>) -> Result<()> {
        while self.at_member() {
            let variable = self.declared_variable()?;
            self.advance()?;
            let negative = self.signs()? == Some(true);
            let Token { text, line, .. } = self.advance()?;
            let weight = number::parse(text, line, "a weight")?;
            set.push(variable, Some(if negative { -weight } else { weight }));
            if self.token.text == "," {
                self.advance()?;
            }
        }
        if self.token.indent.is_none() && self.token.kind != Kind::End && !self.at_label() {
            return Err(self.expected("a member of the set, as `variable:weight`"));
        }
        self.add_set(set)
    }

    /// Xpress's `x + 2 y + 3 z = S1`, whose coefficients are the weights.
    pub(super) fn weighted_set(&mut self, name: &'t str, row: Row, line: usize) -> Result<()> {
        let mut set = Set::new(name, set_order(self.advance()?.text).unwrap_or_default(), line);
        for (var, weight) in row.terms {
            set.push(var.index(), Some(weight));
        }
        self.add_set(set)?;
        self.end_of_row()
    }

    fn add_set(&mut self, set: Set) -> Result<()> {
        self.draft.conditions.push(set.finish(&self.draft.variables, self.context)?);
        Ok(())
    }

    /// Takes an arrow, if one follows. What has been read as a row is then `variable = 0` or `variable = 1`.
    pub(super) fn switch(&mut self, row: &Row) -> Result<Option<Switch>> {
        let line = self.token.line;
        let arrow = match (self.token.text, self.ahead.kind) {
            ("->", _) => Arrow::If,
            ("<->", _) => Arrow::Both,
            ("<", Kind::Minus) if self.ahead.offset == self.token.offset + 1 => {
                self.advance().map(|_| Arrow::OnlyIf)?
            }
            _ => return Ok(None),
        };
        self.advance()?;
        match (&row.terms[..], &row.lower) {
            ([(variable, factor)], Some(value))
                if *factor == 1 && row.is_equality() && (*value == 0 || *value == 1) =>
            {
                Ok(Some(Switch { variable: *variable, on: *value == 1, arrow }))
            }
            _ => Err(Error::invalid(line, "expected `variable = 0` or `variable = 1` before the arrow")),
        }
    }

    /// `name: result = MAX ( x , y , 3 )`, or an indicator constraint.
    pub(super) fn general_constraint(&mut self) -> Result<()> {
        let line = self.token.line;
        let name = self.label()?;
        let function = self.tokens().nth(2).filter(|token| token.kind == Kind::Name);
        let (Some(function), Kind::Compare(Side::Both)) = (function, self.ahead.kind) else {
            return self.named_row(name, line);
        };
        let (function, rest) = function.text.split_at(function.text.find('(').unwrap_or(function.text.len()));
        let mut call = Call::new(name, function, line)?;
        call.variables.push(Var::at(self.variable()?));
        self.advance()?;
        self.advance()?;
        self.operands(rest, &mut call)?;
        self.draft.conditions.push(call.finish()?);
        self.end_of_row()
    }

    /// Takes `( x , y , 3 )`, of which `rest` is the part that clung to the function's name.
    fn operands(&mut self, mut rest: &'t str, call: &mut Call) -> Result<()> {
        let mut pieces = Vec::new();
        while pieces.last() != Some(&")") {
            if rest.is_empty() {
                if self.token.kind == Kind::End || self.at_label() {
                    return Err(self.expected("`)`"));
                }
                rest = self.advance()?.text;
                // Names may hold brackets and commas, so a known one is not taken apart.
                if !pieces.is_empty() && self.draft.find(rest).is_some() {
                    pieces.push(std::mem::take(&mut rest));
                    continue;
                }
            }
            self.context.tick()?;
            let (piece, after) = rest.split_at(piece_length(rest));
            pieces.push(piece);
            rest = after;
        }
        let line = self.last_line;
        let ["(", inner @ .., ")"] = &pieces[..] else { return Err(Error::expected(line, "`(`", pieces[0])) };
        if !rest.is_empty() {
            return Err(Error::expected(line, "the end of the line after `)`", rest));
        }
        for operand in inner.split(|piece| *piece == ",").filter(|_| !inner.is_empty()) {
            self.context.tick()?;
            match *operand {
                [text] | ["+", text] if starts_like_a_number(text) => {
                    call.constants.push(number::parse(text, line, "an operand")?);
                }
                ["-", text] if starts_like_a_number(text) => {
                    call.constants.push(-number::parse(text, line, "an operand")?);
                }
                [name] if self.draft.find(name).is_some() || name.starts_with(char::is_alphabetic) => {
                    call.variables.push(Var::at(self.draft.variable(name)));
                }
                _ => {
                    let found =
                        if operand.is_empty() { ",".to_owned() } else { operand[..operand.len().min(9)].join(" ") };
                    return Err(Error::expected(line, "one variable or one number as an operand", &found));
                }
            }
        }
        Ok(())
    }
}

/// The length of the bracket, comma or operand that a text begins with. An operand may have an index: `x(1,2)`.
fn piece_length(text: &str) -> usize {
    if text.starts_with(['(', ',', ')']) {
        return 1;
    }
    let mut depth = 0usize;
    for (position, byte) in text.bytes().enumerate() {
        match byte {
            b',' | b')' if depth == 0 => return position,
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    text.len()
}
