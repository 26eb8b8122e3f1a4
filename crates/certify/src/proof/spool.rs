//! The text of the derivations. It waits in a scratch file, since the format wants their number before them, and a
//! checker can forget a line only if the line says when it is last used.

use std::io::{self, BufRead, BufReader, Write};

use psa_model::Number;

use crate::{Error, Scratch};

/// The number of a constraint in the certificate.
pub type Line = u32;

const NEVER: Line = Line::MAX;
const BLOCK_BYTES: usize = 1 << 18;

pub struct Spool<'a> {
    scratch: &'a mut dyn Scratch,
    text: Vec<u8>,
    /// The number of constraints that the certificate begins with.
    given: Line,
    /// For each constraint so far, the last line that cites it.
    last_uses: Vec<Line>,
}

/// Adds a blank and a number, as an integer or a fraction.
#[inline]
pub fn push_number(text: &mut Vec<u8>, number: &Number) {
    text.push(b' ');
    let _ = match number.to_i64() {
        Some(small) => text.write_all(itoa::Buffer::new().format(small).as_bytes()),
        None if number.is_integer() => write!(text, "{number}"),
        None => write!(text, "{}/{}", number.numerator(), number.denominator()),
    };
}

#[inline]
fn push_index(text: &mut Vec<u8>, index: u32) {
    text.push(b' ');
    text.extend_from_slice(itoa::Buffer::new().format(index).as_bytes());
}

pub fn push_terms(text: &mut Vec<u8>, terms: &[(u32, Number)]) {
    push_index(text, terms.len() as u32);
    for (j, a) in terms {
        push_index(text, *j);
        push_number(text, a);
    }
}

impl<'a> Spool<'a> {
    pub fn new(scratch: &'a mut dyn Scratch, given: Line) -> Spool<'a> {
        Spool { scratch, text: Vec::new(), given, last_uses: vec![NEVER; given as usize] }
    }

    /// Forgets every derivation.
    pub fn restart(&mut self) -> io::Result<()> {
        (self.text, self.last_uses) = (Vec::new(), vec![NEVER; self.given as usize]);
        self.scratch.rewind()
    }

    pub fn is_cited(&self, line: Line) -> bool {
        self.last_uses[line as usize] != NEVER
    }

    /// Begins a line with its name, its sense and what it states. Without terms, those are the objective's.
    pub fn state(&mut self, name_and_sense: &str, side: &Number, terms: Option<&[(u32, Number)]>) {
        self.text.extend_from_slice(name_and_sense.as_bytes());
        push_number(&mut self.text, side);
        match terms {
            Some(terms) => push_terms(&mut self.text, terms),
            None => self.text.extend_from_slice(b" OBJ"),
        }
    }

    /// Ends the line with `lin` or `rnd`.
    pub fn by_sum(&mut self, rule: &str, cited: &[(Line, Number)]) -> Line {
        self.text.extend_from_slice(b" { ");
        self.text.extend_from_slice(rule.as_bytes());
        push_terms(&mut self.text, cited);
        self.close(cited.iter().map(|term| term.0))
    }

    pub fn by_assumption(&mut self) -> Line {
        self.text.extend_from_slice(b" { asm");
        self.close([])
    }

    /// Ends the line with `uns`. Each case is a conclusion and the assumption that it sheds.
    pub fn by_cases(&mut self, cases: [[Line; 2]; 2]) -> Line {
        self.text.extend_from_slice(b" { uns");
        for &line in cases.as_flattened() {
            push_index(&mut self.text, line);
        }
        self.close(cases.into_iter().flatten())
    }

    fn close(&mut self, cited: impl IntoIterator<Item = Line>) -> Line {
        let line = self.last_uses.len() as Line;
        for earlier in cited {
            self.last_uses[earlier as usize] = line;
        }
        self.last_uses.push(NEVER);
        self.text.extend_from_slice(b" }\n");
        line
    }

    pub fn is_last(&self, line: Line) -> bool {
        line as usize + 1 == self.last_uses.len()
    }

    /// Moves the text to the scratch file when there is enough of it. `memory` is for the list of last uses.
    pub fn flush_if_due(&mut self, memory: usize) -> Result<(), Error> {
        if self.text.len() >= BLOCK_BYTES {
            self.scratch.write_all(&self.text)?;
            self.text.clear();
        }
        let fits = size_of_val(&self.last_uses[..]) < memory && self.last_uses.len() < i32::MAX as usize;
        if fits { Ok(()) } else { Err(Error::TooLarge) }
    }

    /// `head` is all that comes before the section `DER`.
    pub fn finish(mut self, head: Vec<u8>) -> io::Result<Derivations> {
        self.scratch.write_all(&self.text)?;
        self.last_uses.drain(..self.given as usize);
        Ok(Derivations { head, last_uses: self.last_uses })
    }
}

/// What a certificate has besides the text in its scratch file.
pub struct Derivations {
    head: Vec<u8>,
    last_uses: Vec<Line>,
}

impl Derivations {
    /// Their number.
    pub fn count(&self) -> usize {
        self.last_uses.len()
    }

    /// Writes the whole certificate.
    pub fn write(
        mut self,
        scratch: &mut dyn Scratch,
        out: &mut dyn Write,
        stop: &dyn Fn() -> bool,
    ) -> Result<(), Error> {
        scratch.rewind()?;
        let (mut source, text) = (BufReader::with_capacity(BLOCK_BYTES, scratch), &mut self.head);
        writeln!(text, "DER {}", self.last_uses.len())?;
        for last_use in self.last_uses {
            source.read_until(b'\n', text)?;
            text.pop();
            push_number(text, &Number::from(if last_use == NEVER { -1 } else { i64::from(last_use) }));
            text.push(b'\n');
            if text.len() >= BLOCK_BYTES {
                if stop() {
                    return Err(Error::Stopped);
                }
                out.write_all(text)?;
                text.clear();
            }
        }
        Ok(out.write_all(text)?)
    }
}
