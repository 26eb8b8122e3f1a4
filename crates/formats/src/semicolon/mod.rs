//! The two formats whose statements end in semicolons, lp_solve's LP and OPB, and how to tell them apart.

mod declarations;
pub(crate) mod lp_solve;
pub(crate) mod opb;
mod tokens;

use crate::Format;
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::keywords::{Evidence, sense};
use tokens::{Kind, Tokens};

/// Statements looked at on one line, to tell them from a table's cells.
const SAMPLE_STATEMENTS: usize = 4;

/// What a line says for either format. A table's cells may end in semicolons too, but are no statements.
pub(crate) fn evidence(line: &str) -> Evidence {
    let is_objective = line.split_once(':').is_some_and(|(word, _)| sense(word.trim_ascii_end()).is_some());
    let Some((statements, after)) = line.rsplit_once(';') else {
        return if is_objective && line.contains(['+', '-']) { Evidence::Suggests } else { Evidence::None };
    };
    let is_statement = |(index, text): (usize, &str)| {
        let text = text.trim_ascii();
        let declares = text.split_once(' ').is_some_and(|(word, _)| declarations::is_keyword(word));
        let compares = text.contains(['<', '>', '=']) && !text.starts_with(['=', '"']) && !text.ends_with('=');
        compares || if index == 0 { is_objective } else { declares }
    };
    let after = after.trim_ascii_start();
    let ends = after.is_empty() || after.starts_with("//") || after.starts_with("/*");
    match ends && statements.split(';').take(SAMPLE_STATEMENTS).enumerate().all(is_statement) {
        true => Evidence::Decides,
        false => Evidence::None,
    }
}

/// Hides from recognition the `/* ... */` comments that begin a line, since their prose may look like any format.
pub(crate) struct BlockComments {
    any_closes: bool,
    within: bool,
}

impl BlockComments {
    pub fn new(text: &str) -> BlockComments {
        BlockComments { any_closes: memchr::memmem::find(text.as_bytes(), b"*/").is_some(), within: false }
    }

    /// What follows the comment, if the line begins with one or within one.
    pub fn strip<'t>(&mut self, line: &'t str) -> &'t str {
        if !(self.within || self.any_closes && line.starts_with("/*")) {
            return line;
        }
        let rest = line.split_once("*/").map(|(_, rest)| rest.trim_ascii_start());
        self.within = rest.is_none();
        rest.unwrap_or_default()
    }
}

/// Whether a text begins with `max:` or `min:` and has a semicolon, which no CPLEX LP file does.
pub(crate) fn opens_like_lp_solve(text: &str, context: &Context) -> Result<bool> {
    match Tokens::new(text, Format::LpSolve, context) {
        Ok(tokens) => Ok(tokens.sense().is_some() && text.contains(';')),
        Err(_) => context.poll().map(|()| false),
    }
}

/// Which of the two a file without OPB's header is. A file that keeps to OPB's narrow grammar is valid in both, with
/// 0-1 variables in one and real variables in the other.
pub(crate) fn format(text: &str, context: &Context) -> Result<Format> {
    let mut tokens = Tokens::new(text, Format::Opb, context)?;
    if tokens.met_comment {
        return Ok(Format::Opb);
    }
    let line = tokens.token.line;
    if tokens.sense().is_some() || tokens.token.text == "soft" {
        tokens.advance()?;
        tokens.advance()?;
    }
    let mut before = Kind::End;
    while tokens.token.kind != Kind::End {
        let token = tokens.advance()?;
        let fits = match token.kind {
            Kind::Other if matches!(token.text, "~" | "[") => return Ok(Format::Opb),
            Kind::Name => opb::is_numbered(token.text) && before == Kind::Number,
            Kind::Number => token.text.bytes().all(|byte| byte.is_ascii_digit()),
            Kind::Plus | Kind::Minus => tokens.token.offset == token.offset + 1,
            Kind::Compare(_) => matches!(token.text, ">=" | "=") || token.text == "<=" && tokens.met_comment,
            Kind::Semicolon => true,
            _ => false,
        };
        if !fits {
            return Ok(Format::LpSolve);
        }
        before = token.kind;
    }
    if tokens.met_comment {
        return Ok(Format::Opb);
    }
    let message = "this could be OPB, whose variables are 0 or 1, or lp_solve's format, whose variables are real; \
                   choose --format opb or --format lp-solve";
    Err(Error::new(ErrorKind::UnknownFormat, line, message))
}
