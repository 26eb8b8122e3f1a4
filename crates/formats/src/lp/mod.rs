//! The CPLEX LP format.

mod conditions;
mod domains;
mod lexer;
mod reader;
mod rows;
mod section;

pub(crate) use reader::read;

use crate::keywords::Evidence;
use section::Section;
pub(crate) use section::begins_keyword;

pub(crate) fn evidence(line: &str) -> Evidence {
    match Section::at_start_of(line) {
        Some((Section::Objective(_) | Section::Rows | Section::LazyRows, length)) => {
            match line[length..].trim_ascii_start().chars().next() {
                None | Some('\\') => Evidence::Decides,
                Some(',' | ';') => Evidence::None,
                _ => Evidence::Suggests,
            }
        }
        _ => Evidence::None,
    }
}
