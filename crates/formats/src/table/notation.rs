//! Numbers as spreadsheets show them: with a decimal point or comma, grouped digits or a currency sign.
//!
//! Only a cell such as `1,234` or `1.234` has two readings. The other cells of the table settle it, or else the
//! delimiter does for the mark that usually goes with it. Otherwise it is refused.

use psa_model::{Number, ParseNumberError};

use crate::error::{Error, Result, excerpt};
use crate::number;

const CURRENCIES: [char; 5] = ['$', '€', '£', '¥', '₹'];

/// Besides the point or comma that is not the decimal mark.
const GROUP_MARKS: [char; 3] = [' ', '\'', '’'];

pub(super) struct Notation {
    /// The decimal mark that goes with the delimiter.
    usual: char,
    /// Whether some cell reads only with a decimal point, and whether some reads only with a decimal comma.
    seen: (bool, bool),
}

pub(super) fn is_number(cell: &str) -> bool {
    plain(cell, '.').or_else(|| plain(cell, ',')).is_some()
}

impl Notation {
    pub fn new(delimiter: char) -> Notation {
        Notation { usual: if delimiter == ';' { ',' } else { '.' }, seen: (false, false) }
    }

    pub fn observe(&mut self, cell: &str) {
        if cell.contains(['.', ',']) {
            let (point, comma) = (plain(cell, '.').is_some(), plain(cell, ',').is_some());
            self.seen = (self.seen.0 || point && !comma, self.seen.1 || comma && !point);
        }
    }

    pub fn parse(&self, cell: &str, line: usize, heading: &str) -> Result<Number> {
        if let Ok(small) = cell.parse::<i64>() {
            return Ok(Number::from(small));
        }
        let what = format!("a number in column {}", excerpt(heading));
        let text = match (plain(cell, '.'), plain(cell, ',')) {
            (Some(point), Some(comma)) if point != comma => match self.seen {
                (true, false) => point,
                (false, true) => comma,
                (false, false) if cell.contains(self.usual) => {
                    if self.usual == '.' {
                        point
                    } else {
                        comma
                    }
                }
                _ => {
                    let message = format!(
                        "{} in column {} may mean {point} or {comma}; write it without grouping its digits, or with \
                         a fourth decimal",
                        excerpt(cell),
                        excerpt(heading)
                    );
                    return Err(Error::invalid(line, message));
                }
            },
            (Some(text), _) | (_, Some(text)) => text,
            _ if cell.is_empty() => {
                return Err(Error::invalid(line, format_args!("expected {what}, found an empty cell")));
            }
            _ => return Err(Error::expected(line, what, cell)),
        };
        number::parse(&text, line, what)
    }
}

/// A cell in the notation of model files, if it is a number with this decimal mark.
fn plain(cell: &str, decimal: char) -> Option<String> {
    let bare = cell.trim_matches(CURRENCIES).trim();
    let unsigned = bare.strip_prefix(['+', '-']).unwrap_or(bare).trim_start_matches(CURRENCIES).trim_start();
    let is_group_mark = |mark: char| mark != decimal && (matches!(mark, '.' | ',') || GROUP_MARKS.contains(&mark));
    let end = unsigned.find(|mark: char| !mark.is_ascii_digit() && !is_group_mark(mark)).unwrap_or(unsigned.len());
    let (whole, tail) = unsigned.split_at(end);
    if let Some((first, groups)) = whole.split_once(is_group_mark) {
        let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
        // `1.234E+11` is a decimal, for grouped digits never take an exponent.
        let ends = tail.is_empty() || tail.starts_with(decimal);
        if !leads || !ends || groups.split(is_group_mark).any(|group| group.len() != 3) {
            return None;
        }
    }
    // A slash is more likely a date that the spreadsheet made of a number than a fraction.
    if tail.contains(is_group_mark) || tail.contains('/') {
        return None;
    }
    let sign = if bare.starts_with('-') { "-" } else { "" };
    let text = [sign, &whole.replace(is_group_mark, ""), &tail.replace(decimal, ".")].concat();
    let is_overlong = text.len() > crate::limits::MAX_DIGITS;
    let is_number = number::starts_like_a_number(&text) && !unsigned.starts_with(['+', '-']);
    (is_number && (is_overlong || text.parse::<Number>() != Err(ParseNumberError::Malformed))).then_some(text)
}
