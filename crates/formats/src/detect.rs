//! Recognises a file's format from its content.
//!
//! A title may stand above any format, and may begin like one ("Maximum load", "Name, date"). So the first line
//! that only one format can have decides, and a line that merely suggests one counts when there is no such line.

use crate::context::Context;
use crate::error::{Error, ErrorKind, Result, excerpt};
use crate::keywords::Evidence;
use crate::number::starts_like_a_number;
use crate::{Format, knapsack, lp, mps, table};

pub(crate) fn format(text: &str, context: &Context) -> Result<Format> {
    let (mut suggested, mut first, mut has_numbers) = (None, None, false);
    let mut previous = "";
    for line in context.lines(text) {
        let (number, line) = line?;
        let line = line.trim_ascii();
        if line.is_empty() || line.starts_with(['*', '\\']) || knapsack::is_comment(line) {
            continue;
        }
        if is_bare_numbers(line) {
            has_numbers = true;
            if first.is_none() {
                return knapsack::layout(text, context);
            }
        }
        first.get_or_insert((number, line));
        if let Some(format) = knapsack::headed_by(previous, line) {
            return Ok(format);
        }
        previous = line;
        for (format, evidence) in [
            (Format::Mps, mps::evidence as fn(&str) -> Evidence),
            (Format::Lp, lp::evidence),
            (Format::Csv, table::evidence),
        ] {
            match evidence(line) {
                Evidence::Decides => return Ok(format),
                Evidence::Suggests => suggested = suggested.or(Some(format)),
                Evidence::None => {}
            }
        }
    }
    match (suggested, first) {
        _ if has_numbers => knapsack::layout(text, context),
        (Some(format), _) => Ok(format),
        (None, None) => Err(Error::new(ErrorKind::Invalid, None, "the file holds nothing but comments")),
        (None, Some((number, line))) => {
            let message = format!(
                "expected an MPS, LP, knapsack or item table file, found {}; name the format with --format ({})",
                excerpt(line),
                Format::names()
            );
            Err(Error::new(ErrorKind::UnknownFormat, number, message))
        }
    }
}

/// Whether a line is a knapsack's data, as against a table's row or a constraint.
fn is_bare_numbers(line: &str) -> bool {
    let mut words = line.split_ascii_whitespace().take_while(|word| !knapsack::is_comment(word));
    starts_like_a_number(line)
        && knapsack::is_numbers(line)
        && !words.any(|word| word.contains([',', ';', '|', '<', '>', '=']))
}
