//! MPS, fixed and free.

mod bounds;
mod fields;
mod matrix;
mod reader;
mod section;

use psa_model::Model;

use crate::Format;
use crate::context::Context;
use crate::detect::{Evidence, is_among};
use crate::error::{ErrorKind, Result};
use fields::Layout;

/// Reads by blanks and, if that fails, by columns. Only blank names and names with spaces set the two apart, and
/// either leaves the first reading with a wrong count of fields or an unknown name.
pub(crate) fn read(text: &str, format: Format, context: &Context) -> Result<(Model, Format)> {
    let by_columns = || reader::read(text, Layout::Fixed, context).map(|model| (model, Format::FixedMps));
    if format == Format::FixedMps {
        return by_columns();
    }
    let first = match reader::read(text, Layout::Free, context) {
        Ok(model) => return Ok((model, Format::Mps)),
        Err(error) if error.kind() != ErrorKind::Invalid => return Err(error),
        Err(error) => error,
    };
    context.take_warnings();
    // The reading that got further is the one that the file was written for.
    by_columns().map_err(|second| if second.line().is_none() || second.line() > first.line() { second } else { first })
}

pub(crate) fn evidence(line: &str) -> Evidence {
    let mut words = line.split_ascii_whitespace();
    match (words.next().unwrap_or_default(), words.next()) {
        (word, None) if is_among(word, &["rows", "columns", "endata"]) => Evidence::Decides,
        ("NAME" | "OBJSENSE", _) => Evidence::Suggests,
        _ => Evidence::None,
    }
}
