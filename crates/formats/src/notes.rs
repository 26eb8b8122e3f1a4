//! Comments that carry what MPS and LP cannot: a name outside their alphabet, and that two rows are one.
//!
//! ```text
//! psa-model "Spring cargo"
//! psa-variable gold_bar "gold bar"
//! psa-row _1st "1st"
//! psa-range load load_upper
//! psa-digits
//! ```
//!
//! No note changes the feasible set or the objective, so a solver that skips them reads an equivalent model.

use foldhash::HashMap;
use psa_model::{Row, Variable};

use crate::error::is_invisible;
use crate::input;

pub(crate) const MODEL: &str = "psa-model";
pub(crate) const VARIABLE: &str = "psa-variable";
pub(crate) const ROW: &str = "psa-row";
pub(crate) const RANGE: &str = "psa-range";
/// Bounds of `1e30` and beyond keep their digits, as they did in the model that was written.
pub(crate) const DIGITS: &str = "psa-digits";

#[derive(Default)]
pub(crate) struct Notes<'t> {
    pub keeps_digits: bool,
    model: Option<String>,
    variables: HashMap<&'t str, String>,
    rows: HashMap<&'t str, String>,
    /// From the row that holds a lower side to the row that holds the upper one.
    ranges: HashMap<&'t str, &'t str>,
}

impl<'t> Notes<'t> {
    /// Takes in a comment's text. Anything but a well-formed note is a comment like any other.
    pub fn record(&mut self, comment: &'t str) {
        self.keeps_digits |= comment.trim_ascii() == DIGITS;
        let Some((kind, rest)) = first_word(comment) else { return };
        let renamed = || first_word(rest).and_then(|(written, name)| Some((written, whole_quoted(name)?)));
        match kind {
            MODEL => self.model = whole_quoted(rest),
            VARIABLE => self.variables.extend(renamed()),
            ROW => self.rows.extend(renamed()),
            RANGE => self.ranges.extend(first_word(rest)),
            _ => {}
        }
    }

    pub fn model_name(&self) -> Option<&str> {
        self.model.as_deref()
    }

    pub fn restore_variable(&mut self, variable: &mut Variable) {
        if let Some(name) = self.variables.remove(variable.name.as_str()) {
            variable.name = name;
        }
    }

    /// Restores the name of a row or a condition.
    pub fn restore_row(&mut self, written: &mut String) {
        if let Some(name) = self.rows.remove(written.as_str()) {
            *written = name;
        }
    }

    /// Whether a note joins two rows, and they still are the two sides of one sum.
    pub fn are_halves(&self, lower: &Row, upper: &Row) -> bool {
        self.ranges.get(lower.name.as_str()) == Some(&upper.name.as_str())
            && (lower.upper.is_none() && upper.lower.is_none() && lower.terms == upper.terms)
    }
}

fn first_word(text: &str) -> Option<(&str, &str)> {
    text.trim_ascii().split_once([' ', '\t']).map(|(word, rest)| (word, rest.trim_ascii_start()))
}

fn whole_quoted(text: &str) -> Option<String> {
    unquote(text).filter(|(_, rest)| rest.is_empty()).map(|(name, _)| name)
}

/// Whether a character shows as itself, and is read back as itself.
pub(crate) fn is_plain(character: char) -> bool {
    !is_invisible(character) && input::plain(character) == Some(character)
}

/// Any name on one line: in double quotes, with `\"`, `\\` and `\u{a}` for what cannot stand there as it is.
pub(crate) fn quote(name: &str) -> String {
    let mut quoted = String::from('"');
    for character in name.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            _ if is_plain(character) => quoted.push(character),
            _ => quoted.extend(character.escape_unicode()),
        }
    }
    quoted + "\""
}

/// The quoted name at the start of a text, and what follows it.
pub(crate) fn unquote(text: &str) -> Option<(String, &str)> {
    let mut name = String::new();
    let mut rest = text.strip_prefix('"')?.chars();
    loop {
        name.push(match rest.next()? {
            '"' => return Some((name, rest.as_str())),
            '\\' => match rest.next()? {
                'u' => {
                    let (digits, after) = rest.as_str().strip_prefix('{')?.split_once('}')?;
                    rest = after.chars();
                    char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
                }
                escaped => escaped,
            },
            character => character,
        });
    }
}
