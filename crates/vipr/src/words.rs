//! The text as a stream of words and numbers.

use std::fmt::Display;
use std::io::{self, Read};

use psa_model::Number;

use crate::sum::Multiplier;
use crate::{Error, ErrorKind};

const MAX_WORD: usize = 100_000;
const BUFFER: usize = 1 << 18;
/// So many digits always fit 63 bits.
const SHORT: usize = 18;

pub struct Words<'a> {
    source: &'a mut dyn Read,
    buffer: Vec<u8>,
    /// `buffer[at..end]` is yet to be read.
    at: usize,
    end: usize,
    /// The line of the last word.
    pub line: u64,
    /// The line of the word before it, or 0.
    previous_line: u64,
}

impl<'a> Words<'a> {
    pub fn new(source: &'a mut dyn Read) -> Words<'a> {
        Words { source, buffer: vec![0; BUFFER], at: 0, end: 0, line: 1, previous_line: 0 }
    }

    pub fn invalid(&self, cause: impl Display) -> Error {
        Error::new(ErrorKind::Invalid, Some(self.line), cause)
    }

    /// Reads on, and keeps what is unread. Says whether there was more.
    #[cold]
    fn refill(&mut self) -> Result<bool, Error> {
        if self.at > 0 {
            self.buffer.copy_within(self.at..self.end, 0);
            (self.at, self.end) = (0, self.end - self.at);
        }
        loop {
            match self.source.read(&mut self.buffer[self.end..]) {
                Ok(count) => {
                    self.end += count;
                    return Ok(count > 0);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(Error::new(ErrorKind::Unreadable, Some(self.line), error)),
            }
        }
    }

    /// Passes over spaces, and lines that begin with `%`. Says whether a word follows.
    pub fn has_more(&mut self) -> Result<bool, Error> {
        let mut in_comment = false;
        while self.at < self.end || self.refill()? {
            match self.buffer[self.at] {
                b'\n' => (self.line, in_comment) = (self.line + 1, false),
                b'%' if self.line > self.previous_line => in_comment = true,
                byte if byte > b' ' && !in_comment => return Ok(true),
                _ => {}
            }
            self.at += 1;
        }
        Ok(false)
    }

    /// Passes over the rest of the line if it begins with this word.
    pub fn skip_remark(&mut self, remark: &str) -> Result<(), Error> {
        if self.has_more()? && self.line == self.previous_line {
            let length = self.length()?;
            if self.buffer[self.at..][..length] == *remark.as_bytes() {
                self.at += length;
            }
        }
        Ok(())
    }

    /// The length of the word that begins here, which is then whole in the buffer.
    fn length(&mut self) -> Result<usize, Error> {
        let mut length = 0;
        while (self.at + length < self.end || self.refill()?) && self.buffer[self.at + length] > b' ' {
            length += 1;
            if length > MAX_WORD {
                let cause = format!("a word may have at most {MAX_WORD} characters");
                return Err(Error::new(ErrorKind::TooLarge, Some(self.line), cause));
            }
        }
        Ok(length)
    }

    pub fn word(&mut self) -> Result<&[u8], Error> {
        if !self.has_more()? {
            self.line = self.previous_line.max(1);
            return Err(self.invalid("the certificate is cut off"));
        }
        let length = self.length()?;
        (self.at, self.previous_line) = (self.at + length, self.line);
        Ok(&self.buffer[self.at - length..self.at])
    }

    /// The next word, as `parse` makes it out.
    pub fn parsed<T>(&mut self, expected: &str, parse: impl FnOnce(&[u8]) -> Option<T>) -> Result<T, Error> {
        let word = self.word()?;
        match parse(word) {
            Some(value) => Ok(value),
            None => {
                let found: String = String::from_utf8_lossy(word).chars().take(40).collect();
                Err(self.invalid(format_args!("expected {expected}, found {found:?}")))
            }
        }
    }

    pub fn expect(&mut self, keyword: &str) -> Result<(), Error> {
        self.parsed(keyword, |word| (word == keyword.as_bytes()).then_some(()))
    }

    /// Takes a short integer that stands between two spaces, as nearly all do. Anything else is left in place.
    #[inline(always)]
    pub fn short(&mut self) -> Option<i64> {
        let text: &[u8; SHORT + 3] = self.buffer[self.at..self.end].first_chunk()?;
        let first = 1 + usize::from(text[1] == b'-');
        let (mut value, mut at) = (0, first);
        while at < first + SHORT && text[at].is_ascii_digit() {
            (value, at) = (10 * value + i64::from(text[at] - b'0'), at + 1);
        }
        if text[0] != b' ' || at == first || text[at] > b' ' {
            return None;
        }
        self.at += at;
        Some(if first == 2 { -value } else { value })
    }

    #[inline(always)]
    pub fn integer(&mut self) -> Result<i64, Error> {
        self.short().map_or_else(|| self.parsed("an integer", parse), Ok)
    }

    /// A whole number from 0 up and under `end`.
    #[inline(always)]
    pub fn under(&mut self, end: usize, what: &str) -> Result<usize, Error> {
        let value = self.integer()?;
        let index = usize::try_from(value).ok().filter(|&index| index < end);
        index.ok_or_else(|| self.invalid(format_args!("{value} is not {what}")))
    }

    pub fn count(&mut self) -> Result<usize, Error> {
        self.under(u32::MAX as usize, "a count from 0 to 2^32 - 2")
    }

    #[inline]
    pub fn number(&mut self) -> Result<Number, Error> {
        self.short().map_or_else(|| self.parsed("a number", parse), |short| Ok(short.into()))
    }

    #[inline(always)]
    pub fn multiplier(&mut self) -> Result<Multiplier, Error> {
        if let Some(short) = self.short() {
            return Ok(Multiplier::Small(short.into(), 1));
        }
        self.parsed("a number", |word| {
            let text = str::from_utf8(word).ok()?;
            let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
            match (numerator.parse(), denominator.parse()) {
                (Ok(numerator), Ok(denominator @ 1..)) => Some(Multiplier::Small(numerator, denominator)),
                _ => text.parse().ok().map(Multiplier::Large),
            }
        })
    }
}

pub fn parse<T: std::str::FromStr>(word: &[u8]) -> Option<T> {
    str::from_utf8(word).ok()?.parse().ok()
}
