//! The OPB format of the pseudo-Boolean competitions.
//!
//! ```text
//! * #variable= 3 #constraint= 1
//! min: +4 x1 +3 x2 ;
//! +1 x1 +2 x2 +1 ~x3 >= 2 ;
//! ```

use psa_model::{Model, Number, Row, Sense, Var};

use super::tokens::{Kind, Tokens};
use crate::Format;
use crate::context::{Context, Topic};
use crate::draft::Draft;
use crate::error::{Error, Result};
use crate::keywords::is_among;
use crate::number::{self, accumulate};

pub(crate) fn is_header(line: &str) -> bool {
    let words = line.strip_prefix('*').map(str::trim_ascii_start);
    words.and_then(|words| words.get(.."#variable".len())).is_some_and(|word| is_among(word, &["#variable"]))
}

pub(crate) fn read(text: &str, context: &Context) -> Result<Model> {
    let (mut tokens, mut draft) = (Tokens::new(text, Format::Opb, context)?, Draft::default());
    tokens.skip_title(|tokens| {
        let is_term = is_numbered(tokens.token.text) || is_numbered(tokens.ahead.text);
        is_term || tokens.token.text.starts_with(['+', '-', '@', '~']) || tokens.sense().is_some() || is_soft(tokens)
    })?;
    let preamble = Preamble::read(&text[..tokens.token.offset], context)?;
    if let Some(sense) = tokens.sense() {
        let line = tokens.advance()?.line;
        tokens.advance()?;
        let (terms, constant) = sum(&mut tokens, &mut draft)?;
        for (var, coefficient) in terms {
            context.tick()?;
            accumulate(&mut draft.variables[var.index()].cost, coefficient * &preamble.scale, line)?;
        }
        draft.constant = (constant + &preamble.offset) * &preamble.scale;
        draft.sense =
            if (sense == Sense::Maximize) == preamble.scale.is_negative() { Sense::Minimize } else { Sense::Maximize };
        tokens.end_statement("a term or `;`")?;
    }
    while tokens.token.kind != Kind::End {
        constraint(&mut tokens, &mut draft)?;
    }
    // The format has no closing word, so only the header can tell that a file was cut off.
    if let Some((line, count)) = preamble.constraints.filter(|(_, count)| *count > draft.rows.len()) {
        context.warn(Topic::ConstraintCount, line, || {
            format!(
                "the header announces {count} constraints, but there are {}; is the file cut off?",
                draft.rows.len()
            )
        });
    }
    for variable in &mut draft.variables {
        (variable.integer, variable.upper) = (true, Some(Number::ONE));
    }
    draft.name_rows('r', context)?;
    draft.finish(context)
}

/// What the comments above the first statement say.
struct Preamble {
    /// The header's line, and its count.
    constraints: Option<(usize, usize)>,
    /// The true objective is `scale` times the sum and `offset`. SCIP notes these where it had to make the sum whole, or
    /// to negate it.
    scale: Number,
    offset: Number,
}

impl Preamble {
    fn read(text: &str, context: &Context) -> Result<Preamble> {
        let mut preamble = Preamble { constraints: None, scale: Number::ONE, offset: Number::ZERO };
        for line in context.lines(text) {
            let (number, line) = line?;
            if let Some((_, rest)) = line.split_once("#constraint=") {
                let count = rest.split_ascii_whitespace().next().and_then(|word| word.parse().ok());
                preamble.constraints = count.map(|count| (number, count));
            }
            let Some((key, value)) = line.trim_start_matches(['*', ' ', '\t']).split_once(':') else { continue };
            match key.trim_ascii() {
                "Obj. scale" => preamble.scale = number::parse(value.trim_ascii(), number, "the objective's scale")?,
                "Obj. offset" => preamble.offset = number::parse(value.trim_ascii(), number, "the objective's offset")?,
                _ => {}
            }
        }
        Ok(preamble)
    }
}

/// Whether a name is `x1`, `x2`, ..., as the format asks. Others are read too.
pub(super) fn is_numbered(name: &str) -> bool {
    name.strip_prefix('x').is_some_and(|number| number.parse::<u64>().is_ok())
}

fn is_soft(tokens: &Tokens) -> bool {
    tokens.token.text == "[" || tokens.token.text == "soft" && tokens.ahead.kind == Kind::Colon
}

fn constraint<'t>(tokens: &mut Tokens<'t>, draft: &mut Draft<'t>) -> Result<()> {
    let line = tokens.token.line;
    if is_soft(tokens) {
        return Err(Error::unsupported(line, "soft constraints (WBO)"));
    }
    if tokens.sense().is_some() {
        return Err(tokens.expected("a constraint").noting("there is one objective, above the constraints"));
    }
    let name = if tokens.token.text.starts_with('@') { &tokens.advance()?.text[1..] } else { "" };
    let (terms, constant) = sum(tokens, draft)?;
    let side = match tokens.token.kind {
        Kind::Compare(side) if tokens.token.text != "<" && tokens.token.text != ">" => side,
        _ => return Err(tokens.expected("a term, `>=`, `<=` or `=`")),
    };
    tokens.advance()?;
    let mut row = Row::new(terms, None, None).named(name);
    side.set(&mut row, Some(tokens.signed_number("a number on the right-hand side")? - constant));
    draft.rows.push((row, line));
    tokens.end_statement("`;`")
}

/// The terms, and the constant that negated variables leave: `~x` is 1 - x.
fn sum<'t>(tokens: &mut Tokens<'t>, draft: &mut Draft<'t>) -> Result<(Vec<(Var, Number)>, Number)> {
    let (mut terms, mut constant) = (Vec::new(), Number::ZERO);
    let at_literal = |tokens: &Tokens| tokens.token.kind == Kind::Name || tokens.token.text == "~";
    loop {
        let sign = tokens.signs()?;
        let coefficient = match tokens.token.kind {
            Kind::Number => tokens.number(sign == Some(true), "a coefficient")?,
            _ if sign.is_none() && !at_literal(tokens) => return Ok((terms, constant)),
            _ => Number::from(if sign == Some(true) { -1 } else { 1 }),
        };
        tokens.take(Kind::Times)?;
        let negated = tokens.token.text == "~" && tokens.take(Kind::Other)?;
        if tokens.token.kind != Kind::Name {
            return Err(tokens.expected("a variable"));
        }
        let name = tokens.advance()?;
        if at_literal(tokens) || tokens.token.kind == Kind::Times || name.text.contains('^') {
            return Err(Error::unsupported(name.line, "quadratic terms and longer products of variables"));
        }
        if negated {
            accumulate(&mut constant, coefficient.clone(), name.line)?;
        }
        terms.push((Var::at(draft.variable(name.text)), if negated { -coefficient } else { coefficient }));
    }
}
