//! The items of an `.nl` file. Its text and binary forms have the same items in the same order.

use psa_model::Number;

use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::number::{self, Extended};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Text,
    Binary { big_endian: bool },
}

/// A record is a line of the text form. The binary form has nothing between its records.
pub(super) struct Source<'t> {
    rest: &'t [u8],
    length: usize,
    pub form: Form,
    line: usize,
    /// What is left of the record's line, without its comment.
    words: &'t str,
    comment: &'t [u8],
    context: &'t Context<'t>,
}

impl<'t> Source<'t> {
    pub fn new(bytes: &'t [u8], context: &'t Context<'t>) -> Source<'t> {
        Source { rest: bytes, length: bytes.len(), form: Form::Text, line: 0, words: "", comment: &[], context }
    }

    /// The number of the record's line. The binary form stays on the header's last.
    pub fn line(&self) -> usize {
        self.line
    }

    pub fn bytes_left(&self) -> usize {
        self.rest.len()
    }

    /// The comment on the record's line, which is empty if there is none.
    pub fn comment(&self) -> &'t str {
        std::str::from_utf8(self.comment).unwrap_or_default().trim()
    }

    pub fn error(&self, kind: ErrorKind, message: impl std::fmt::Display) -> Error {
        match self.form {
            Form::Text => Error::new(kind, self.line, message),
            Form::Binary { .. } => {
                Error::new(kind, None, format_args!("before byte {}: {message}", self.length - self.rest.len()))
            }
        }
    }

    pub fn expected(&self, what: &str, found: &str) -> Error {
        self.placed(Error::expected(self.line, what, found))
    }

    pub fn ended(&self, what: &str) -> Error {
        self.placed(Error::ended(self.line, what))
    }

    /// An error about the record, with the place that suits the file's form.
    pub fn placed(&self, error: Error) -> Error {
        self.error(error.kind(), error.message())
    }

    /// Moves to the next record. False at the end of the file.
    pub fn advance(&mut self) -> Result<bool> {
        self.context.tick()?;
        if self.form != Form::Text {
            return Ok(!self.rest.is_empty());
        }
        if !self.words.is_empty() {
            return Err(self.expected("the end of the line", self.words));
        }
        while self.words.is_empty() && !self.rest.is_empty() {
            self.context.tick()?;
            let line;
            (line, self.rest) = split_at_byte(self.rest, b'\n');
            let words;
            (words, self.comment) = split_at_byte(line, b'#');
            self.line += 1;
            let words = std::str::from_utf8(words).map_err(|_| self.expected("text", "bytes that are not UTF-8"))?;
            self.words = words.trim_ascii();
        }
        Ok(!self.words.is_empty())
    }

    /// Moves to the next record, which must be there.
    pub fn record(&mut self, what: &str) -> Result<()> {
        if self.advance()? { Ok(()) } else { Err(self.ended(what)) }
    }

    /// The letter or the digit that a record begins with.
    pub fn key(&mut self) -> Result<char> {
        if self.form != Form::Text {
            return Ok(self.bytes::<1>("a letter")?[0].into());
        }
        let mut characters = self.words.chars();
        let key = characters.next().ok_or_else(|| self.expected("a letter", ""))?;
        self.words = characters.as_str().trim_ascii_start();
        Ok(key)
    }

    /// The next word of a line, which is empty at its end.
    pub fn word(&mut self) -> &'t str {
        let (word, rest) = self.words.split_once([' ', '\t']).unwrap_or((self.words, ""));
        self.words = rest.trim_ascii_start();
        word
    }

    /// The bytes of one value, with the least significant first.
    fn bytes<const N: usize>(&mut self, what: &str) -> Result<[u8; N]> {
        let (&(mut bytes), rest) = self.rest.split_first_chunk::<N>().ok_or_else(|| self.ended(what))?;
        self.rest = rest;
        if self.form == (Form::Binary { big_endian: true }) {
            bytes.reverse();
        }
        Ok(bytes)
    }

    pub fn integer(&mut self, what: &str) -> Result<i64> {
        if self.form != Form::Text {
            return Ok(i32::from_le_bytes(self.bytes(what)?).into());
        }
        let word = self.word();
        word.parse().map_err(|_| self.expected(what, word))
    }

    pub fn short_integer(&mut self, what: &str) -> Result<i64> {
        if self.form == Form::Text { self.integer(what) } else { Ok(i16::from_le_bytes(self.bytes(what)?).into()) }
    }

    /// A count, or a position among `limit` things.
    pub fn below(&mut self, limit: usize, what: &str) -> Result<usize> {
        let found = self.integer(what)?;
        usize::try_from(found).ok().filter(|&found| found < limit).ok_or_else(|| {
            let range = if limit == usize::MAX { "from 0 up".into() } else { format!("from 0 and under {limit}") };
            self.expected(&format!("{what}, {range}"), &found.to_string())
        })
    }

    pub fn count(&mut self, what: &str) -> Result<usize> {
        self.below(usize::MAX, what)
    }

    /// A number that may be infinite. A double of the binary form is its shortest decimal, as in the text form.
    pub fn extended(&mut self, what: &str) -> Result<Extended<'t>> {
        if self.form == Form::Text {
            let word = self.word();
            return Extended::parse(word, self.line, what);
        }
        match f64::from_le_bytes(self.bytes(what)?) {
            float if float.is_nan() => Err(self.expected(what, "NaN")),
            float => {
                let text = if float.is_finite() { "" } else { "infinity" };
                Ok(Extended { value: Number::from_f64(float), negative: float < 0.0, text })
            }
        }
    }

    pub fn number(&mut self, what: &str) -> Result<Number> {
        if self.form == Form::Text {
            let word = self.word();
            return number::parse(word, self.line, what);
        }
        let found = self.extended(what)?;
        found.value.ok_or_else(|| self.expected(what, found.text))
    }

    /// `None` is infinite. The text form may spell a whole value with a point.
    pub fn suffix_value(&mut self, is_real: bool) -> Result<Option<Number>> {
        if is_real || self.form == Form::Text {
            return Ok(self.extended("a suffix's value")?.value);
        }
        Ok(Some(self.integer("a suffix's value")?.into()))
    }

    pub fn name(&mut self, what: &str) -> Result<&'t [u8]> {
        if self.form == Form::Text {
            return Ok(self.word().as_bytes());
        }
        let length = self.count(what)?;
        let name;
        (name, self.rest) = self.rest.split_at_checked(length).ok_or_else(|| self.ended(what))?;
        Ok(name)
    }
}

/// What comes before the first such byte, and what comes after it.
pub(super) fn split_at_byte(bytes: &[u8], separator: u8) -> (&[u8], &[u8]) {
    bytes.iter().position(|&byte| byte == separator).map_or((bytes, &[]), |at| (&bytes[..at], &bytes[at + 1..]))
}
