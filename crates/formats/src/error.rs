//! Errors and warnings, each with its line.

use std::fmt;

/// How much of a file's text a message repeats.
const EXCERPT_CHARACTERS: usize = 48;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// What kind of thing went wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text breaks the rules of its format.
    Invalid,
    /// The file uses a feature outside linear programming, or the model has one that the format cannot hold.
    Unsupported,
    /// The content fits no format, or more than one. [`Options::format`](crate::Options::format) settles it.
    UnknownFormat,
    /// One of the [`limits`](crate::limits) is exceeded.
    TooLarge,
    /// The file has no instance at the index that was asked for.
    NoSuchInstance,
    /// The reader failed, or its gzip data is damaged.
    Io,
    /// The stop callback returned true.
    Stopped,
}

/// Why reading or writing failed. It prints as `line 7: expected ..., found ...`, free of control characters.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error(Box<(ErrorKind, Warning)>);

impl Error {
    pub(crate) fn new(kind: ErrorKind, line: impl Into<Option<usize>>, message: impl fmt::Display) -> Error {
        Error(Box::new((kind, Warning::new(line, message))))
    }

    pub(crate) fn invalid(line: usize, message: impl fmt::Display) -> Error {
        Error::new(ErrorKind::Invalid, line, message)
    }

    /// `found` is the file's own text; an empty one stands for the end of the line.
    pub(crate) fn expected(line: usize, what: impl fmt::Display, found: &str) -> Error {
        match found {
            "" => Error::invalid(line, format_args!("expected {what}, found the end of the line")),
            _ => Error::invalid(line, format_args!("expected {what}, found {}", excerpt(found))),
        }
    }

    pub(crate) fn ended(line: usize, what: impl fmt::Display) -> Error {
        Error::invalid(line, format_args!("expected {what}, found the end of the file"))
    }

    /// `features` is a plural, such as "SOS constraints".
    pub(crate) fn unsupported(line: usize, features: impl fmt::Display) -> Error {
        Error::new(ErrorKind::Unsupported, line, format_args!("{features} are not supported"))
    }

    /// Adds a remark in brackets, or to the brackets that are there.
    pub(crate) fn noting(self, remark: impl fmt::Display) -> Error {
        let message = match self.message().strip_suffix(')') {
            Some(open) => format!("{open}; {remark})"),
            None => format!("{} ({remark})", self.message()),
        };
        Error::new(self.kind(), self.line(), message)
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.0
    }

    /// The line at fault, counted from 1, unless the fault is the whole file's.
    pub fn line(&self) -> Option<usize> {
        self.0.1.line()
    }

    /// The cause and what was expected, without the line.
    pub fn message(&self) -> &str {
        self.0.1.message()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.1.fmt(f)
    }
}

impl std::error::Error for Error {}

/// Something that the user should know about a file, such as a reading on which solvers disagree.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Warning {
    line: Option<usize>,
    message: String,
}

impl Warning {
    /// Every message passes through here, so none can carry a terminal escape or reorder the text around it.
    pub(crate) fn new(line: impl Into<Option<usize>>, text: impl fmt::Display) -> Warning {
        let mut message = String::new();
        for character in text.to_string().chars() {
            if is_invisible(character) { message.extend(character.escape_default()) } else { message.push(character) }
        }
        Warning { line: line.into(), message }
    }

    /// The line that it first applies to, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The text, without the line.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

/// Control characters, and the Unicode marks that break a line or change the direction of text.
pub(crate) fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A list names this many, and counts the rest.
const LISTED: usize = 6;

/// `a`, `a and b`, `a, b and c`, and `a, b, c, d, e, f and 7 more`.
pub(crate) fn list(mut parts: impl Iterator<Item = String>) -> String {
    let mut named: Vec<String> = parts.by_ref().take(LISTED).collect();
    named.extend(Some(parts.count()).filter(|&more| more > 0).map(|more| format!("{more} more")));
    match named.pop() {
        Some(last) if !named.is_empty() => format!("{} and {last}", named.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// A file's text as a message shows it: in backticks, and cut short.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(EXCERPT_CHARACTERS) {
        Some((end, _)) => format!("`{}...`", &text[..end]),
        None => format!("`{text}`"),
    }
}
