//! What the caller asks of a table, in the words of the command line's flags.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, ErrorKind};

/// How a total or a count stands to its limit. It prints as `at most`, `at least` or `exactly`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Comparison {
    AtMost,
    AtLeast,
    Exactly,
}

const SIGNS: [(&str, Comparison); 8] = [
    ("<=", Comparison::AtMost),
    ("=<", Comparison::AtMost),
    ("≤", Comparison::AtMost),
    (">=", Comparison::AtLeast),
    ("=>", Comparison::AtLeast),
    ("≥", Comparison::AtLeast),
    ("==", Comparison::Exactly),
    ("=", Comparison::Exactly),
];

impl Comparison {
    /// The comparison at the start of a text such as `<= 500`, and the rest.
    pub fn leading(text: &str) -> Option<(Comparison, &str)> {
        SIGNS.iter().find_map(|&(sign, comparison)| Some((comparison, text.strip_prefix(sign)?.trim())))
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Comparison::AtMost => "at most",
            Comparison::AtLeast => "at least",
            Comparison::Exactly => "exactly",
        })
    }
}

/// A limit. It parses from `Cost<=5000`, `Protein (g)>=60` or `Position:QB=1`; the number may be written as the
/// column's cells are.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Limit {
    pub(super) column: String,
    pub(super) comparison: Comparison,
    pub(super) amount: String,
}

impl FromStr for Limit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Limit, Error> {
        // The last sign counts, since a heading may hold one too.
        let end = text
            .char_indices()
            .rfind(|it| matches!(it.1, '=' | '<' | '>' | '≤' | '≥'))
            .map(|it| it.0 + it.1.len_utf8());
        let (before, amount) = text.split_at(end.unwrap_or_default());
        let found = SIGNS.iter().find_map(|&(sign, comparison)| Some((before.strip_suffix(sign)?.trim(), comparison)));
        match found {
            Some((column, comparison)) if !column.is_empty() && !amount.trim().is_empty() => {
                let amount = amount.trim().chars().filter_map(crate::input::plain).collect();
                Ok(Limit { column: column.into(), comparison, amount })
            }
            _ => {
                let message = "expected a column, then <=, >= or =, then a number, all in quotes: \"Cost<=5000\"";
                Err(Error::new(ErrorKind::Invalid, None, message))
            }
        }
    }
}

/// What to choose from a table. By default the table says it all, with a row of limits.
///
/// A column is named by its heading, in any letter case and with or without its brackets, or as `column C`.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct Query {
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// The column whose total is the objective.
    pub value: Option<String>,
    /// Whether that total is minimised.
    pub minimize: bool,
    /// Limits on the totals of columns. `count` is the number of items taken.
    pub limits: Vec<Limit>,
    /// Limits on the number of items taken for each text of a column, or for the one text in `COLUMN:TEXT`.
    pub per: Vec<Limit>,
    /// Items to take.
    pub require: Vec<String>,
    /// Items to leave.
    pub exclude: Vec<String>,
    /// Rows that are items, although they look like totals or limits.
    pub items: Vec<String>,
    /// The column that says how often each item may be taken.
    pub copies: Option<String>,
    /// The decimal mark, `.` or `,`, of a cell such as `1.250`.
    pub decimal: Option<char>,
}

impl Query {
    /// Whether it asks for anything that only a table has.
    pub(crate) fn needs_table(&self) -> bool {
        *self != Query { minimize: self.minimize, ..Query::default() }
    }

    /// Whether it names the columns that matter, so that the others are ignored.
    pub(super) fn names_columns(&self) -> bool {
        self.value.is_some() || !self.limits.is_empty()
    }

    /// The headings that the table must have.
    pub(super) fn headings(&self) -> Vec<&str> {
        let limited = self.limits.iter().map(|limit| &limit.column).filter(|name| !name.eq_ignore_ascii_case("count"));
        let named = self.value.iter().chain(&self.copies).chain(limited).map(String::as_str);
        named.filter(|name| super::columns::by_letters(name).is_none()).collect()
    }
}
