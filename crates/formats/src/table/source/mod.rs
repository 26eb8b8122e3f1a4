//! From each kind of file to its sheets.

pub(super) mod delimited;
pub(super) mod pabulib;
pub(super) mod workbook;
