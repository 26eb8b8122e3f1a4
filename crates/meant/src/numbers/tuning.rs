//! The thresholds of the reading. Each trades rounded numbers that are missed against literal ones that are changed.
//! `docs/numbers.md` states them for users, and a change to one changes the fingerprints in checkpoints.

/// A decimal with fewer significant digits is always its digits.
pub const LONG_DIGITS: u32 = 8;
/// With fewer digits, a decimal is a fraction only in the company of others.
pub const LONE_DIGITS: u32 = 10;
/// A row whose longest number has this many digits is computed, unless it holds amounts.
pub const COMPUTED_DIGITS: u32 = 12;
/// The counts of digits that common writers print: PuLP in LP and in MPS, `%.15g`, and a double in full.
pub const WRITERS_DIGITS: [u32; 4] = [12, 13, 15, 17];
/// The least for a computed row in a model that shows by its fractions that it was rounded to fit a field of fixed MPS.
pub const FIELD_DIGITS: u32 = 9;
/// From this many digits up, a decimal shows the errors of the arithmetic that made it.
pub const NOISY_DIGITS: u32 = 15;
/// Enough digits to tell any two doubles apart.
pub const DOUBLE_DIGITS: u32 = 17;
/// A number that is this many digits shorter than its row's longest has not just lost trailing zeros.
pub const SHORTER_DIGITS: u32 = 3;
/// A run of this many zeros or nines just before the last digit is a deliberate step from a round number.
pub const DELIBERATE_RUN: u32 = 6;

/// With at most this many decimal places a number is money, in any company.
pub const CENT_PLACES: u32 = 2;
/// A row with at most this many decimal places holds amounts, however many digits they have.
pub const MONEY_PLACES: u32 = 4;
/// A row with more decimal places than this does not hold amounts.
pub const AMOUNT_PLACES: u32 = 8;

/// The relative error of a computed double: 32 units in its last place.
pub const FLOAT_ERROR: f64 = 32.0 * f64::EPSILON;

/// A decimal on its own is a simple number if chance would put one so near less often than this.
pub const LONE_CHANCE: f64 = 2e-8;
/// Among many such decimals, at most this share may be expected to be there by chance.
pub const COMPANY_CHANCE: f64 = 1e-5;
/// A likelier coincidence is not looked at further.
pub const WEAK_CHANCE: f64 = 1e-2;
/// A double next to a shorter decimal is so much more often a sum's noise than a coincidence.
pub const NOISE_ODDS: f64 = 1e3;
/// A decimal is a binary fraction only if that has at most this many significant bits.
pub const BINARY_BITS: u32 = 20;
/// With at most this many bits it is one even if it is also a 32-bit float near a short decimal.
pub const PLAIN_BINARY_BITS: u32 = 12;
/// Every decimal with at most this many digits survives a 32-bit float.
pub const SINGLE_DIGITS: usize = 6;
/// The largest denominator of a fraction that a 32-bit float is taken for.
pub const SINGLE_DENOMINATOR: u32 = 30;

/// A residue is at most this large,
pub const RESIDUE_SIZE: f64 = 1e-10;
/// and at most this many times the largest number of its row,
pub const RESIDUE_RATIO: f64 = 1e-13;
/// and at most this many times the smallest that is no residue.
pub const RESIDUE_GAP: f64 = 1e-9;
/// Its variable's bounds, or coefficients, must not let it grow to this share of the largest.
pub const RESIDUE_EFFECT: f64 = 1e-6;

/// A float from here up stands for infinity as a bound or a side,
pub const INFINITY: f64 = 1e20;
/// if it is this many times its row's largest coefficient.
pub const INFINITY_RATIO: f64 = 1e9;

/// Where a row's terms can cancel, its widening allows for values up to this size. More would admit points that miss
/// the row by over a millionth of a coefficient.
pub const REACH: f64 = 1e5;
