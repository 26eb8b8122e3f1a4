//! The objective, constraints and bounds of lp_solve's LP format.

use foldhash::HashMap;
use psa_model::{Model, Number, Row, Sense, Var};

use super::tokens::{Kind, Token, Tokens};
use crate::Format;
use crate::context::{Context, Topic};
use crate::draft::Draft;
use crate::error::{Error, Result, excerpt};
use crate::keywords::sense;
use crate::number::{Extended, Side, accumulate, is_infinity};

pub(super) struct Reader<'t> {
    pub tokens: Tokens<'t>,
    pub draft: Draft<'t>,
    /// What bounds and declarations have said of each variable.
    pub domains: Vec<Domain>,
    /// The labelled rows, to which a later statement may add a side.
    labels: HashMap<&'t str, usize>,
}

/// The statements that gave a variable's lower and upper bound.
#[derive(Default)]
pub(super) struct Domain(pub [Option<Statement>; 2]);

pub(super) struct Statement {
    pub line: usize,
    /// The statement as a row, if dividing it by its coefficient hides numbers that may have been rounded.
    pub row: Option<Box<Row>>,
}

/// What stands on one side of a comparison.
#[derive(Default)]
struct Sum<'t> {
    terms: Vec<(Var, Number)>,
    constant: Number,
    /// The text of the last constant; empty if there is none.
    text: &'t str,
    /// Whether it holds an infinity, and then whether that is negative.
    infinite: Option<bool>,
}

impl Sum<'_> {
    fn is_empty(&self) -> bool {
        self.terms.is_empty() && self.text.is_empty()
    }
}

pub(crate) fn read(text: &str, context: &Context) -> Result<Model> {
    let tokens = Tokens::new(text, Format::LpSolve, context)?;
    let mut reader = Reader { tokens, draft: Draft::default(), domains: Vec::new(), labels: HashMap::default() };
    reader.tokens.skip_title(|tokens| tokens.sense().is_some())?;
    reader.objective()?;
    while reader.tokens.token.kind != Kind::End {
        if reader.at_declaration() {
            reader.declaration()?;
        } else if !reader.tokens.take(Kind::Semicolon)? {
            reader.constraint()?;
        }
    }
    reader.finish_domains();
    reader.draft.name_rows('R', context)?;
    reader.draft.finish(context)
}

impl<'t> Reader<'t> {
    fn objective(&mut self) -> Result<()> {
        let (line, sense) = (self.tokens.token.line, self.tokens.sense());
        if sense.is_some() {
            self.tokens.advance()?;
            self.tokens.advance()?;
        }
        let sum = self.sum()?;
        if sum.infinite.is_some() {
            return Err(Error::expected(line, "a finite objective", sum.text));
        }
        if sense.is_none() && !sum.terms.is_empty() {
            self.tokens.context.warn(Topic::MissingSense, line, || {
                "the objective has neither `max:` nor `min:`, and is maximised, as in lp_solve 5.5.2.5".to_owned()
            });
        }
        for (var, coefficient) in sum.terms {
            self.tokens.context.tick()?;
            accumulate(&mut self.draft.variables[var.index()].cost, coefficient, line)?;
        }
        (self.draft.sense, self.draft.constant) = (sense.unwrap_or(Sense::Maximize), sum.constant);
        self.tokens.end_statement("a term or the `;` that ends the objective")
    }

    /// Takes terms and constants. The `+` between two may be left out.
    fn sum(&mut self) -> Result<Sum<'t>> {
        let mut sum = Sum::default();
        loop {
            let sign = self.tokens.signs()?;
            let (negative, Token { kind, text, line, .. }) = (sign == Some(true), self.tokens.token);
            if !matches!(kind, Kind::Number | Kind::Name) {
                return if sign.is_none() { Ok(sum) } else { Err(self.tokens.expected("a term")) };
            }
            if sign.is_none() && !sum.is_empty() {
                // A label or a declaration here means that the statement above has lost its end.
                if self.tokens.ahead.kind == Kind::Colon || line > self.tokens.last_line && self.at_declaration() {
                    return Err(Error::invalid(self.tokens.last_line, "expected `;` at the end of the statement"));
                }
                self.tokens.context.warn(Topic::MissingOperator, line, || {
                    format!("no operator stands before {}, so it is added, as in lp_solve", excerpt(text))
                });
            }
            if is_infinity(text) && sum.infinite.is_none() {
                (sum.infinite, sum.text) = (Some(negative), self.tokens.advance()?.text);
                continue;
            }
            let coefficient = match kind {
                Kind::Number => self.tokens.number(negative, "a number")?,
                _ => Number::from(if negative { -1 } else { 1 }),
            };
            if kind == Kind::Name || self.tokens.take(Kind::Times)? || self.at_factor() {
                sum.terms.push((Var::at(self.variable()?), coefficient));
            } else {
                accumulate(&mut sum.constant, coefficient, line)?;
                sum.text = text;
            }
        }
    }

    /// Whether the number just taken multiplies the name at hand.
    fn at_factor(&self) -> bool {
        let Tokens { token, ahead, last_line, .. } = self.tokens;
        token.kind == Kind::Name && ahead.kind != Kind::Colon && !(token.line > last_line && self.at_declaration())
    }

    fn variable(&mut self) -> Result<usize> {
        if self.tokens.token.kind != Kind::Name || is_infinity(self.tokens.token.text) {
            return Err(self.tokens.expected("a variable's name"));
        }
        let Token { text: name, line, .. } = self.tokens.advance()?;
        if self.tokens.token.kind == Kind::Times && self.tokens.ahead.kind == Kind::Name {
            return Err(Error::unsupported(line, "quadratic terms"));
        }
        if let Some(known) = self.draft.find(name) {
            return Ok(known);
        }
        let ends_in_number = |sign| name.rsplit_once(sign).is_some_and(|(_, end)| end.parse::<u64>().is_ok());
        if ends_in_number('^') {
            return Err(Error::unsupported(line, "quadratic terms"));
        }
        if ends_in_number('/') {
            let message = || format!("{} is read as a name, not a division", excerpt(name));
            self.tokens.context.warn(Topic::SlashName, line, message);
        }
        self.domains.push(Domain::default());
        Ok(self.draft.variable(name))
    }

    fn comparison(&mut self) -> Result<Option<Side>> {
        let Kind::Compare(side) = self.tokens.token.kind else { return Ok(None) };
        self.tokens.advance().map(|_| Some(side))
    }

    fn operand(&mut self) -> Result<Sum<'t>> {
        let sum = self.sum()?;
        if sum.is_empty() { Err(self.tokens.expected("a term or a number")) } else { Ok(sum) }
    }

    /// `sum <= sum` or `value <= sum <= value`, with any comparison. With one term and no label it is a bound.
    fn constraint(&mut self) -> Result<()> {
        let line = self.tokens.token.line;
        let mut label = "";
        if self.tokens.token.kind == Kind::Name && self.tokens.ahead.kind == Kind::Colon {
            label = self.tokens.advance()?.text;
            self.tokens.advance()?;
            if let Some(side) = self.comparison()? {
                return self.further_side(label, side, line);
            }
        }
        let left = self.operand()?;
        let Some(first) = self.comparison()? else {
            return Err(match sense(label) {
                Some(_) => Error::unsupported(line, "several objectives"),
                None => self.tokens.expected("a term, `<=`, `>=` or `=`"),
            });
        };
        let middle = self.operand()?;
        let (mut body, limits) = match self.comparison()? {
            None if left.terms.is_empty() && !middle.terms.is_empty() => (middle, vec![(first.mirrored(), left)]),
            None => (left, vec![(first, middle)]),
            Some(second) => {
                let right = self.operand()?;
                if second != first || first == Side::Both || !left.terms.is_empty() || !right.terms.is_empty() {
                    let message = "expected a range such as `1 <= x + y <= 4`, or a `;` between two constraints";
                    return Err(Error::invalid(line, message));
                }
                (middle, vec![(first.mirrored(), left), (second, right)])
            }
        };
        if body.infinite.is_some() {
            return Err(Error::expected(line, "an infinity to stand alone on its side", body.text));
        }
        let mut row = Row::new(std::mem::take(&mut body.terms), None, None).named(label);
        let mut sides = Vec::new();
        for (side, mut limit) in limits {
            row.terms.extend(limit.terms.drain(..).map(|(var, coefficient)| (var, -coefficient)));
            side.set(&mut row, self.limit(limit, side, line)?.map(|value| value - &body.constant));
            sides.push(side);
        }
        self.tokens.end_statement("a term or `;`")?;
        if label.is_empty() && matches!(&row.terms[..], [(_, coefficient)] if !coefficient.is_zero()) {
            self.bound(row, &sides, line);
        } else {
            if !label.is_empty() {
                self.labels.insert(label, self.draft.rows.len());
            }
            self.draft.rows.push((row, line));
        }
        Ok(())
    }

    /// lp_solve writes `1e30` for infinity, in rows as in bounds.
    fn limit(&self, sum: Sum, side: Side, line: usize) -> Result<Option<Number>> {
        let negative = sum.infinite.unwrap_or(sum.constant.is_negative());
        let value = Extended { value: sum.infinite.is_none().then_some(sum.constant), negative, text: sum.text };
        value.bound(side, line, &self.draft.notes, self.tokens.context)
    }

    /// `name: <= 6;` gives an earlier row its other side.
    fn further_side(&mut self, label: &str, side: Side, line: usize) -> Result<()> {
        let by_position = || {
            let index = label.strip_prefix('R')?.parse::<usize>().ok()?.checked_sub(1)?;
            self.draft.rows.get(index).filter(|(row, _)| row.name.is_empty()).map(|_| index)
        };
        let index = self.labels.get(label).copied().or_else(by_position);
        let index = index.ok_or_else(|| Error::expected(line, "the name of an earlier constraint", label))?;
        let value = self.operand()?;
        if !value.terms.is_empty() {
            return Err(Error::invalid(line, "expected terms on the left, or only a number on the right"));
        }
        let value = self.limit(value, side, line)?;
        let row = &mut self.draft.rows[index].0;
        if side != Side::Upper && row.lower.is_some() || side != Side::Lower && row.upper.is_some() {
            return Err(Error::invalid(line, format_args!("{} has a limit on that side already", excerpt(label))));
        }
        side.set(row, value);
        self.tokens.end_statement("`;`")
    }
}
