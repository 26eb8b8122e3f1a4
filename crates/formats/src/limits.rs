//! The largest input that is read. Anything past these gives [`ErrorKind::TooLarge`](crate::ErrorKind::TooLarge).
//!
//! An exponent must also lie between -1000 and 1000, as for every [`Number`](psa_model::Number).

/// The bytes in a file, after unpacking. It trades the largest model against the time to refuse an endless stream.
pub const MAX_BYTES: usize = 512 << 20;

/// The coefficients that a knapsack header may announce, counted as items × (rows + 1).
pub const MAX_COEFFICIENTS: usize = 100_000_000;

/// The characters in one number of a model. It caps the cost of a number, which keeps reading linear.
pub const MAX_DIGITS: usize = 2_000;
