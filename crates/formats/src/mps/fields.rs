//! Splits an entry into its fields, by blanks or by columns. A set or column name that is left out is empty.

use std::ops::Range;

use super::bounds::takes_value;
use super::section::Section;
use crate::draft::Draft;
use crate::error::{Error, Result};

/// The character columns of fixed MPS, from 0. A number may spill into the blanks after its field, and what
/// follows column 72 is a card number.
const FIELDS: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..38, 39..47, 49..72];

/// More than any entry has. A longer line is refused without being split to its end.
const MAX_FIELDS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    Free,
    Fixed,
}

fn is_comment(word: &str) -> bool {
    word.starts_with(['$', '*'])
}

/// A name may begin with `$` or `*` too, so a comment begins only where no known name stands.
pub(super) fn by_blanks<'t>(
    line: &'t str,
    section: Section,
    is_row: impl Fn(&str) -> bool,
    draft: &Draft,
    fields: &mut Vec<&'t str>,
) {
    fields.extend(line.split_ascii_whitespace().take(MAX_FIELDS + 1));
    let is_known = |word| match section {
        Section::Bounds | Section::Sets | Section::Indicators => draft.find(word).is_some(),
        _ => is_row(word),
    };
    let ends = |&index: &usize| is_comment(fields[index]) && (section == Section::Rows || !is_known(fields[index]));
    fields.truncate((2..fields.len()).find(ends).unwrap_or(fields.len()));
    match (section, &fields[..]) {
        (Section::Rhs | Section::Ranges, _) if fields.len().is_multiple_of(2) => fields.insert(0, ""),
        (Section::Bounds, &[_, _]) => fields.insert(1, ""),
        (Section::Bounds, &[kind, second, third]) => {
            let is_column = |word| draft.find(word).is_some();
            let set_is_left_out = match takes_value(kind) {
                true => is_column(second) || !is_column(third),
                false => is_column(second) && !is_column(third),
            };
            if set_is_left_out {
                fields.insert(1, "");
            }
        }
        _ => {}
    }
}

pub(super) fn check_count(fields: &[&str], line: usize) -> Result<()> {
    match fields.get(MAX_FIELDS) {
        Some(field) => Err(Error::expected(line, "the end of the line", field)),
        None => Ok(()),
    }
}

pub(super) fn by_columns<'t>(line: &'t str, number: usize, section: Section, fields: &mut Vec<&'t str>) -> Result<()> {
    let offset = |column| line.char_indices().nth(column).map_or(line.len(), |(offset, _)| offset);
    let mut end = 0;
    for (index, columns) in FIELDS.iter().enumerate() {
        let start = offset(columns.start);
        if !line[end..start].trim_ascii().is_empty() {
            let what = format!("a blank before column {}, where a field of fixed MPS begins", columns.start + 1);
            return Err(Error::expected(number, what, line[end..].trim_ascii()));
        }
        end = offset(columns.end);
        let field = line[start..end].trim_ascii();
        if matches!(index, 2 | 4) && field.starts_with('$') {
            break;
        }
        fields.push(field);
    }
    while fields.last() == Some(&"") {
        fields.pop();
    }
    if matches!(section, Section::Sets | Section::Indicators) {
        fields.retain(|field| !field.is_empty());
    } else if !matches!(section, Section::Rows | Section::Bounds) && !fields.is_empty() {
        let kind = fields.remove(0);
        if !kind.is_empty() {
            return Err(Error::expected(number, "blanks in columns 2 and 3", kind));
        }
    }
    Ok(())
}
