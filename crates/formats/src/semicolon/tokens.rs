//! The tokens of lp_solve's format and of OPB, which differ only in their comments.

use psa_model::{Number, Sense};

use crate::Format;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::keywords::sense;
use crate::number::{self, Side, number_length, starts_like_a_number};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// Without a sign.
    Number,
    Plus,
    Minus,
    Times,
    Colon,
    Comma,
    Semicolon,
    /// Holds the side that it puts on what stands to its left.
    Compare(Side),
    Other,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub line: usize,
    pub offset: usize,
}

#[derive(Clone)]
pub(super) struct Tokens<'t> {
    pub context: &'t Context<'t>,
    /// The token at hand, and the one after it.
    pub token: Token<'t>,
    pub ahead: Token<'t>,
    /// The line of the token before the one at hand.
    pub last_line: usize,
    /// Whether a comment has come up to the token ahead.
    pub met_comment: bool,
    text: &'t str,
    format: Format,
    position: usize,
    line: usize,
}

impl<'t> Tokens<'t> {
    pub fn new(text: &'t str, format: Format, context: &'t Context<'t>) -> Result<Tokens<'t>> {
        let token = Token { kind: Kind::End, text: "", line: 0, offset: 0 };
        let mut tokens = Tokens {
            context,
            token,
            ahead: token,
            last_line: 1,
            met_comment: false,
            text,
            format,
            position: 0,
            line: 1,
        };
        tokens.advance()?;
        tokens.advance()?;
        Ok(tokens)
    }

    /// Takes the token at hand.
    pub fn advance(&mut self) -> Result<Token<'t>> {
        self.skip_blanks_and_comments()?;
        let rest = &self.text[self.position..];
        let (kind, length) = first_token(rest);
        let next = Token { kind, text: &rest[..length], line: self.line, offset: self.position };
        self.position += length;
        if self.token.kind != Kind::End {
            self.last_line = self.token.line;
        }
        Ok(std::mem::replace(&mut self.token, std::mem::replace(&mut self.ahead, next)))
    }

    fn skip_blanks_and_comments(&mut self) -> Result<()> {
        loop {
            self.context.tick()?;
            let rest = &self.text.as_bytes()[self.position..];
            let rest_of_line = || memchr::memchr(b'\n', rest).unwrap_or(rest.len());
            self.position += match (rest, self.format) {
                ([byte, ..], _) if byte.is_ascii_whitespace() => {
                    self.line += usize::from(*byte == b'\n');
                    1
                }
                ([b'*', ..], Format::Opb) if self.line > self.ahead.line || self.ahead.kind == Kind::Semicolon => {
                    self.met_comment = true;
                    rest_of_line()
                }
                ([b'/', b'/', ..], Format::LpSolve) => rest_of_line(),
                ([b'/', b'*', inner @ ..], Format::LpSolve) => {
                    let length = memchr::memmem::find(inner, b"*/")
                        .ok_or_else(|| Error::ended(self.line, "`*/` to close the comment"))?;
                    self.line += memchr::memchr_iter(b'\n', &inner[..length]).count();
                    length + 4
                }
                _ => return Ok(()),
            };
        }
    }

    /// Takes the token at hand if it is of this kind.
    pub fn take(&mut self, kind: Kind) -> Result<bool> {
        if self.token.kind == kind { self.advance().map(|_| true) } else { Ok(false) }
    }

    /// An error at the token at hand.
    pub fn expected(&self, what: &str) -> Error {
        match self.token.kind {
            Kind::End => Error::ended(self.last_line, what),
            _ => Error::expected(self.token.line, what, self.token.text),
        }
    }

    /// Takes the semicolon that ends a statement. `what` names whatever else could have come.
    pub fn end_statement(&mut self, what: &str) -> Result<()> {
        if self.take(Kind::Semicolon)? { Ok(()) } else { Err(self.expected(what)) }
    }

    /// Takes any signs. Gives whether they make a minus, or `None` if there are none.
    pub fn signs(&mut self) -> Result<Option<bool>> {
        let mut negative = None;
        while matches!(self.token.kind, Kind::Plus | Kind::Minus) {
            negative = Some(negative.unwrap_or(false) ^ (self.advance()?.kind == Kind::Minus));
        }
        Ok(negative)
    }

    /// Takes the number at hand.
    pub fn number(&mut self, negative: bool, what: &str) -> Result<Number> {
        if self.token.kind != Kind::Number {
            return Err(self.expected(what));
        }
        let Token { text, line, .. } = self.advance()?;
        number::parse(text, line, what).map(|value| if negative { -value } else { value })
    }

    pub fn signed_number(&mut self, what: &str) -> Result<Number> {
        let negative = self.signs()? == Some(true);
        self.number(negative, what)
    }

    /// The sense, if `max:` or `min:` is at hand.
    pub fn sense(&self) -> Option<Sense> {
        sense(self.token.text).filter(|_| self.ahead.kind == Kind::Colon)
    }

    /// Passes over lines of prose, up to the first for which `opens` holds. Without such a line nothing is skipped.
    pub fn skip_title(&mut self, opens: impl Fn(&Tokens) -> bool) -> Result<()> {
        let mut ahead = self.clone();
        while !(opens(&ahead) && (ahead.token.line > ahead.last_line || ahead.token.offset == self.token.offset)) {
            if matches!(ahead.advance()?.kind, Kind::Semicolon | Kind::Plus | Kind::Compare(_) | Kind::End) {
                return Ok(());
            }
        }
        if ahead.token.offset > self.token.offset {
            let title = self.text[self.token.offset..].lines().next().unwrap_or_default();
            self.context.skip_title(self.token.line, title);
        }
        *self = ahead;
        Ok(())
    }
}

fn first_token(text: &str) -> (Kind, usize) {
    match text.as_bytes() {
        [] => (Kind::End, 0),
        [b'<', b'>', ..] | [b'!', b'=', ..] => (Kind::Other, 2),
        [b'<', b'=', ..] | [b'=', b'<', ..] => (Kind::Compare(Side::Upper), 2),
        [b'>', b'=', ..] | [b'=', b'>', ..] => (Kind::Compare(Side::Lower), 2),
        [b'<', ..] => (Kind::Compare(Side::Upper), 1),
        [b'>', ..] => (Kind::Compare(Side::Lower), 1),
        [b'=', ..] => (Kind::Compare(Side::Both), 1),
        [b'+', ..] => (Kind::Plus, 1),
        [b'-', ..] => (Kind::Minus, 1),
        [b'*', ..] => (Kind::Times, 1),
        [b':', ..] => (Kind::Colon, 1),
        [b',', ..] => (Kind::Comma, 1),
        [b';', ..] => (Kind::Semicolon, 1),
        [b'0'..=b'9' | b'.', ..] if starts_like_a_number(text) => (Kind::Number, number_length(text)),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'@', ..] => (Kind::Name, name_length(text.as_bytes())),
        [0..0x80, ..] => (Kind::Other, 1),
        _ if text.starts_with('≤') => (Kind::Compare(Side::Upper), '≤'.len_utf8()),
        _ if text.starts_with('≥') => (Kind::Compare(Side::Lower), '≥'.len_utf8()),
        _ if text.starts_with(char::is_alphabetic) => (Kind::Name, name_length(text.as_bytes())),
        _ => (Kind::Other, text.chars().next().map_or(0, char::len_utf8)),
    }
}

/// A comma belongs to a name only within an index, as in `x[1,2]`.
fn name_length(bytes: &[u8]) -> usize {
    let (mut length, mut within_index) = (0, false);
    loop {
        match bytes[length..] {
            // Comments, and the UTF-8 of `≤` and `≥`.
            [b'/', b'/' | b'*', ..] | [0xe2, 0x89, 0xa4 | 0xa5, ..] => return length,
            [bracket @ (b'[' | b']'), ..] => within_index = bracket == b'[',
            [b',', ..] if within_index => {}
            [byte, ..] if byte.is_ascii_alphanumeric() || !byte.is_ascii() || b"_{}/.&#$%~'@^".contains(&byte) => {}
            _ => return length,
        }
        length += 1;
    }
}
