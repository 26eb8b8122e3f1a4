//! The seeded generator of 0-1 multidimensional knapsack instances from section 5.1 of the paper.
//!
//! ```text
//! maximise  c·x   subject to  A x <= b,  x binary
//!
//! a_ij uniform on 0..=1000            b_i = floor(alpha * sum_j a_ij)
//! uncorrelated:       c_j uniform on 0..=1000
//! weakly correlated:  c_j = max(0, floor(sum_i a_ij / m) + xi_j),  xi_j uniform on -100..=100
//! ```
//!
//! A seed gives the same instance on every platform and in every release, by this rule:
//!
//! 1. The source is the ChaCha20 key stream with a zero nonce, read as little-endian 32-bit words. The key is four
//!    little-endian 64-bit numbers: the seed, n, m, and 0 for uncorrelated or 1 for weakly correlated.
//! 2. A draw from `k` values skips every word from `k * floor(2^32 / k)` up, and takes the next word modulo `k`.
//! 3. The weights are drawn row by row, and then one number for each profit.
//!
//! ```
//! use psa_instances::{Family, Kind};
//!
//! let model = Family::new(Kind::WeaklyCorrelated, 200, 4)?.generate(1);
//! assert_eq!((model.variables().len(), model.rows().len()), (200, 4));
//! # Ok::<(), psa_instances::Error>(())
//! ```

mod draws;
mod family;
mod kind;

pub use family::{Error, Family};
pub use kind::Kind;
