//! The text encodings that a caller may name.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, ErrorKind, excerpt};

/// A text encoding. It parses from a label of the WHATWG Encoding Standard, such as `windows-1251` or `shift_jis`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(label: &str) -> Result<Encoding, Error> {
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Encoding).ok_or_else(|| {
            let examples = "utf-8, utf-16le, windows-1251, iso-8859-2, koi8-r, shift_jis, gbk or euc-kr";
            let message = format!("expected an encoding such as {examples}, found {}", excerpt(label));
            Error::new(ErrorKind::Unsupported, None, message)
        })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0.name())
    }
}
