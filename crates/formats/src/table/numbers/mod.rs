//! Numbers as people type them and spreadsheets show them.

mod marks;
mod notation;
mod numeral;
mod style;
mod units;

pub(super) use marks::Marks;
pub(super) use notation::Notation;
pub(super) use numeral::{Numeral, is_dash};
pub(super) use style::Style;

/// Whether a text is a currency or a unit that we know.
pub(super) fn is_unit(text: &str) -> bool {
    text.len() < 16 && units::family(text).is_some()
}
