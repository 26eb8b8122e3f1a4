//! The largest input that is read. Anything past these gives [`ErrorKind::TooLarge`](crate::ErrorKind::TooLarge).
//!
//! An exponent must also lie between -1000 and 1000, as for every [`Number`](psa_model::Number).

/// The bytes in a file, after unpacking. It trades the largest model against the time to refuse an endless stream.
pub const MAX_BYTES: usize = 512 << 20;

/// The coefficients that a knapsack header may announce, counted as items × (rows + 1).
pub const MAX_COEFFICIENTS: usize = 100_000_000;

/// The characters in one number of a model. It caps the cost of a number, which keeps reading linear.
pub const MAX_DIGITS: usize = 2_000;

/// The cells in one row of a table, up to its last filled one.
pub const MAX_COLUMNS: usize = 100_000;

/// The bytes in one cell of a table.
pub const MAX_CELL_BYTES: usize = 1 << 20;

/// The bytes of a workbook's parts, after unpacking. They trade the largest workbook against the time to refuse a bomb.
pub const MAX_WORKBOOK_BYTES: usize = 256 << 20;

/// How many times its own size a workbook may unpack to, once that is over 32 MiB. Real ones stay under 50.
pub const MAX_WORKBOOK_RATIO: usize = 100;

/// The filled cells in the sheets of a workbook that are searched. An xls file may span half as many, filled or not.
pub const MAX_WORKBOOK_CELLS: usize = 3_000_000;

/// The bytes of text in those cells.
pub const MAX_WORKBOOK_TEXT: usize = 64 << 20;
