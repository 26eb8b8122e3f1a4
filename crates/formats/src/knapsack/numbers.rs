//! A stream of numbers separated by white space, with `//` and `#` comments.

use std::fmt::Display;

use psa_model::Number;

use crate::context::Context;
use crate::error::{Error, ErrorKind, Result, excerpt};
use crate::limits::MAX_COEFFICIENTS;
use crate::number::{self, starts_like_a_number};

/// Digits that always fit an `i64`.
const SMALL_DIGITS: usize = 18;

/// Words looked at to tell a line of numbers from prose.
const SAMPLE_WORDS: usize = 16;

pub(crate) fn is_comment(text: &str) -> bool {
    text.starts_with('#') || text.starts_with("//")
}

/// Whether a line is data rather than prose. A line with a damaged number in it is still data.
pub(crate) fn is_numbers(line: &str) -> bool {
    let words = line.split_ascii_whitespace().take_while(|word| !is_comment(word)).take(SAMPLE_WORDS);
    words.map(|word| if starts_like_a_number(word) { 1 } else { -1 }).sum::<i32>() > 0
}

/// Reads a count from a header.
pub(super) fn parse_count(word: &str, line: usize, what: &str) -> Result<usize> {
    let value = number::parse(word, line, what)?;
    if !value.is_integer() || value.is_negative() {
        return Err(Error::expected(line, what, word));
    }
    let count = value.to_i64().and_then(|count| usize::try_from(count).ok());
    count.filter(|&count| count <= MAX_COEFFICIENTS).ok_or_else(|| {
        let message = format!("{what}, {}, is past the limit of {MAX_COEFFICIENTS}", excerpt(word));
        Error::new(ErrorKind::TooLarge, line, message)
    })
}

#[derive(Clone)]
pub(super) struct Numbers<'t> {
    text: &'t str,
    /// Always at the start of a word, or at the end of the text.
    position: usize,
    /// The line of the next word.
    pub line: usize,
    /// The line of the last word taken.
    pub last_line: usize,
    context: &'t Context<'t>,
}

impl<'t> Numbers<'t> {
    pub fn new(text: &'t str, context: &'t Context<'t>) -> Numbers<'t> {
        let mut numbers = Numbers { text, position: 0, line: 1, last_line: 1, context };
        numbers.advance_to(0);
        numbers
    }

    /// Starts at the first line of numbers.
    pub fn below_title(text: &'t str, context: &'t Context<'t>) -> Result<Numbers<'t>> {
        let mut numbers = Numbers::new(text, context);
        let mut ahead = numbers.clone();
        while ahead.prose()?.is_some() {}
        while !ahead.at_end() && numbers.line < ahead.line {
            context.skip_title(numbers.line, numbers.take_line()?);
        }
        Ok(numbers)
    }

    /// Moves to the first word at or after a position.
    #[inline]
    fn advance_to(&mut self, mut position: usize) {
        let bytes = self.text.as_bytes();
        self.last_line = self.line;
        while let Some(&byte) = bytes.get(position) {
            match byte {
                b'\n' => self.line += 1,
                b' ' | b'\t' | b'\x0c' => {}
                b'#' | b'/' if is_comment(&self.text[position..]) => {
                    position += memchr::memchr(b'\n', &bytes[position..]).unwrap_or(bytes.len() - position) - 1;
                }
                _ => break,
            }
            position += 1;
        }
        self.position = position;
    }

    pub fn at_end(&self) -> bool {
        self.position == self.text.len()
    }

    /// Whether the next word is on the same line as the last.
    pub fn line_goes_on(&self) -> bool {
        !self.at_end() && self.line == self.last_line
    }

    pub fn rest_of_line(&self) -> &'t str {
        self.text[self.position..].split('\n').next().unwrap_or_default()
    }

    pub fn take_line(&mut self) -> Result<&'t str> {
        self.context.tick()?;
        let line = self.rest_of_line();
        self.advance_to(self.position + line.len());
        Ok(line.trim_ascii_end())
    }

    /// Takes the next line unless it is data.
    pub fn prose(&mut self) -> Result<Option<&'t str>> {
        if self.at_end() || is_numbers(self.rest_of_line()) { Ok(None) } else { self.take_line().map(Some) }
    }

    pub fn word(&mut self, what: impl Display) -> Result<&'t str> {
        self.context.tick()?;
        if self.at_end() {
            return Err(Error::ended(self.last_line, what));
        }
        let rest = &self.text[self.position..];
        let word = &rest[..rest.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(rest.len())];
        self.advance_to(self.position + word.len());
        Ok(word)
    }

    #[inline]
    pub fn number(&mut self, what: impl Display) -> Result<Number> {
        let (mut value, mut length) = (0, 0);
        for &byte in self.text.as_bytes()[self.position..].iter().take(SMALL_DIGITS) {
            if byte.is_ascii_digit() {
                (value, length) = (10 * value + i64::from(byte - b'0'), length + 1);
            } else if byte.is_ascii_whitespace() {
                self.advance_to(self.position + length);
                return self.context.tick().map(|()| Number::from(value));
            } else {
                break;
            }
        }
        number::parse(self.word(&what)?, self.last_line, what)
    }

    pub fn count(&mut self, what: &str) -> Result<usize> {
        parse_count(self.word(what)?, self.last_line, what)
    }

    /// How many words are left on the next word's line, which is taken.
    pub fn take_words_of_line(&mut self) -> Result<usize> {
        let (line, mut words) = (self.line, 0);
        while !self.at_end() && self.line == line {
            self.word("")?;
            words += 1;
        }
        Ok(words)
    }

    /// Accepts closing prose, but no further numbers: they would mean that the header's sizes are wrong.
    pub fn finish(mut self) -> Result<()> {
        if !self.line_goes_on() {
            while self.prose()?.is_some() {}
        }
        match self.at_end() {
            true => Ok(()),
            false => Err(Error::expected(self.line, "no more data than the header announces", self.take_line()?)),
        }
    }
}
