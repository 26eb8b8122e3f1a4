//! Splits LP text into tokens. Whether a name is a keyword is for the reader to say.

use crate::number::{Side, number_length, starts_like_a_number};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// Without a sign.
    Number,
    Plus,
    Minus,
    Times,
    Colon,
    /// Holds the side that it puts on what stands to its left.
    Compare(Side),
    /// `->`, or `<->`.
    Arrow,
    /// `[` or `^`.
    Quadratic,
    Comment,
    Other,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub line: usize,
    pub offset: usize,
    /// The blanks before it, if it is the first on its line.
    pub indent: Option<usize>,
}

#[derive(Clone)]
pub(super) struct Lexer<'t> {
    pub text: &'t str,
    pub position: usize,
    line: usize,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str) -> Lexer<'t> {
        Lexer { text, position: 0, line: 1 }
    }

    pub fn next(&mut self) -> Token<'t> {
        let bytes = self.text.as_bytes();
        let (mut line_start, line_before) = ((self.position == 0).then_some(0), self.line);
        while let Some(&byte) = bytes.get(self.position).filter(|byte| byte.is_ascii_whitespace()) {
            self.position += 1;
            if byte == b'\n' {
                (self.line, line_start) = (self.line + 1, Some(self.position));
            }
        }
        let (offset, rest) = (self.position, &self.text[self.position..]);
        let (kind, length) = first_token(rest);
        self.position += length;
        if kind == Kind::End {
            self.line = line_before;
        }
        Token { kind, text: &rest[..length], line: self.line, offset, indent: line_start.map(|start| offset - start) }
    }

    /// The text from a token to the end of its line.
    pub fn line_from(&self, token: Token) -> &'t str {
        self.text[token.offset..].split('\n').next().unwrap_or_default()
    }
}

fn first_token(text: &str) -> (Kind, usize) {
    match text.as_bytes() {
        [] => (Kind::End, 0),
        [b'\\', ..] => (Kind::Comment, text.find('\n').unwrap_or(text.len())),
        [b'<', b'-', b'>', ..] => (Kind::Arrow, 3),
        [b'-', b'>', ..] => (Kind::Arrow, 2),
        [b'<', b'>', ..] | [b'!', b'=', ..] => (Kind::Other, 2),
        [b'<', b'=', ..] | [b'=', b'<', ..] => (Kind::Compare(Side::Upper), 2),
        [b'>', b'=', ..] | [b'=', b'>', ..] => (Kind::Compare(Side::Lower), 2),
        [b'=', b'=', ..] => (Kind::Compare(Side::Both), 2),
        [b'<', ..] => (Kind::Compare(Side::Upper), 1),
        [b'>', ..] => (Kind::Compare(Side::Lower), 1),
        [b'=', ..] => (Kind::Compare(Side::Both), 1),
        [b'+', ..] => (Kind::Plus, 1),
        [b'-', ..] => (Kind::Minus, 1),
        [b'*', ..] => (Kind::Times, 1),
        [b':', ..] => (Kind::Colon, 1),
        [b'[' | b'^', ..] => (Kind::Quadratic, 1),
        [b']' | b',' | b';' | b'/' | b')', ..] => (Kind::Other, 1),
        _ if starts_like_a_number(text) => (Kind::Number, number_length(text)),
        _ if text.starts_with('≤') => (Kind::Compare(Side::Upper), '≤'.len_utf8()),
        _ if text.starts_with('≥') => (Kind::Compare(Side::Lower), '≥'.len_utf8()),
        _ => (Kind::Name, name_length(text)),
    }
}

/// A name runs to a blank or an operator, except that an index in square brackets may hold operators: `x[-1]`.
pub(super) fn name_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let mut length = 0;
    loop {
        length += match bytes[length..] {
            [b'[', ..] if length > 0 => {
                let ends = |byte: &u8| matches!(byte, b'[' | b']') || byte.is_ascii_whitespace();
                let index = &bytes[length + 1..];
                1 + index.iter().position(ends).filter(|&end| index[end] == b']').unwrap_or(0)
            }
            [] | [b'+' | b'-' | b'*' | b'^' | b'<' | b'>' | b'=' | b':' | b'\\' | b'[', ..] => return length,
            // `!=`, and the UTF-8 of `≤` and `≥`.
            [b'!', b'=', ..] | [0xe2, 0x89, 0xa4 | 0xa5, ..] => return length,
            [byte, ..] if byte.is_ascii_whitespace() => return length,
            _ => 1,
        };
    }
}
