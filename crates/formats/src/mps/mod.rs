//! MPS, fixed and free.

mod bounds;
mod conditions;
mod fields;
mod matrix;
mod reader;
mod section;

use psa_model::Model;

use crate::Format;
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result};
use crate::keywords::{Evidence, is_among};
pub(crate) use bounds::NO_SEMI_BOUND;
use fields::Layout;
use reader::{Reader, scan};
use section::Section;

/// Reads by blanks and, if that fails, by columns. Only blank names and names with spaces set the two apart, and
/// either leaves the first reading with a wrong count of fields or an unknown name.
pub(crate) fn read(text: &str, format: Format, context: &Context) -> Result<(Model, Format)> {
    let (reader, format) = match format {
        Format::FixedMps => (scan(text, Layout::Fixed, context)?, format),
        _ => match scan(text, Layout::Free, context) {
            Ok(reader) => (reader, format),
            Err(error) if error.kind() == ErrorKind::Invalid => (rescan(text, error, context)?, Format::FixedMps),
            Err(error) => return Err(error),
        },
    };
    Ok((reader.finish()?, format))
}

fn rescan<'t>(text: &'t str, first: Error, context: &'t Context<'t>) -> Result<Reader<'t>> {
    context.take_warnings();
    scan(text, Layout::Fixed, context).or_else(|second| {
        refuse_unsupported(text, context)?;
        // The reading that got further is the one that the file was written for.
        Err(if second.line().is_none() || second.line() > first.line() { second } else { first })
    })
}

/// A quadratic section may bring columns of its own, which makes the lines above it look broken. It is the cause.
fn refuse_unsupported(text: &str, context: &Context) -> Result<()> {
    let mut section = Section::Name;
    for line in context.lines(text) {
        let (number, line) = line?;
        match (section, section.opened_by(line)) {
            (Section::End, _) => break,
            (_, Some((opened, _))) => section = opened,
            (Section::Unsupported(features), None) if line.starts_with(' ') => {
                return Err(Error::unsupported(number, features));
            }
            _ => {}
        }
    }
    Ok(())
}

pub(crate) fn is_keyword(word: &str) -> bool {
    Section::named(word).is_some()
}

pub(crate) fn evidence(line: &str) -> Evidence {
    let mut words = line.split_ascii_whitespace();
    match (words.next().unwrap_or_default(), words.next()) {
        (word, None) if is_among(word, &["objsense", "objsence", "rows", "columns", "endata"]) => Evidence::Decides,
        ("NAME" | "OBJSENSE", _) => Evidence::Suggests,
        _ => Evidence::None,
    }
}
