//! Recognises a file's format from its content.
//!
//! A title may stand above any format, and may begin like one ("Maximum load", "Name, date"). So the first line
//! that only one format can have decides, and a line that merely suggests one counts when there is no such line.

use crate::context::Context;
use crate::error::{Error, ErrorKind, Result, excerpt};
use crate::keywords::Evidence;
use crate::number::starts_like_a_number;
use crate::{Format, knapsack, lp, mps, semicolon, table};

/// How much of a line is looked at. Recognition cannot be stopped within a line, so that must be brief.
const SAMPLE_BYTES: usize = 1 << 20;

pub(crate) fn format(text: &str, context: &Context) -> Result<Format> {
    if table::is_pabulib(text) {
        return Ok(Format::Pabulib);
    }
    let (mut suggested, mut first, mut has_numbers) = (None, None, false);
    let mut previous = "";
    let mut comments = semicolon::BlockComments::new(text);
    for line in context.lines(text) {
        let (number, line) = line?;
        let line = comments.strip(line.trim_ascii());
        if semicolon::opb::is_header(line) {
            return Ok(Format::Opb);
        }
        let statement = semicolon::evidence(line);
        let line = &line[..(0..=SAMPLE_BYTES.min(line.len())).rfind(|&end| line.is_char_boundary(end)).unwrap_or(0)];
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
        match statement {
            Evidence::Decides => return semicolon::format(text, context),
            Evidence::Suggests => suggested = suggested.or(Some(Format::LpSolve)),
            Evidence::None => {}
        }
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
    // Its statements may be broken over lines so that no single one tells.
    if text.trim_ascii_end().ends_with(';') && semicolon::opens_like_lp_solve(text, context)? {
        return semicolon::format(text, context);
    }
    match (suggested, first) {
        _ if has_numbers => knapsack::layout(text, context),
        (Some(Format::LpSolve), _) => semicolon::format(text, context),
        (Some(format), _) => Ok(format),
        (None, None) => Err(Error::new(ErrorKind::Invalid, None, "the file holds nothing but comments")),
        (None, Some((number, line))) => {
            let message = format!(
                "expected an MPS, LP, OPB, knapsack or item table file, found {}; name the format with --format ({})",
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
