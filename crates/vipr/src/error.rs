//! Why a certificate is refused.

use std::fmt;

/// The first fault in a certificate.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error(Box<(ErrorKind, Option<u64>, String)>);

/// The kinds of [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// It is malformed or cut off, or a step does not follow.
    Invalid,
    /// It states another program than the model.
    OtherModel,
    /// It is over one of the checker's limits.
    TooLarge,
    /// The reader failed.
    Unreadable,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, line: Option<u64>, cause: impl fmt::Display) -> Error {
        Error(Box::new((kind, line, cause.to_string())))
    }

    /// What kind of fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.0
    }

    /// The line of the text, counted from 1, if the fault is in one.
    pub fn line(&self) -> Option<u64> {
        self.0.1
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line() {
            write!(f, "line {line}: ")?;
        }
        if self.kind() == ErrorKind::OtherModel {
            f.write_str("it is about another model: ")?;
        }
        f.write_str(&self.0.2)
    }
}

impl std::error::Error for Error {}
