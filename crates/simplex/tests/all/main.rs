//! The crate's integration tests.

mod engine;
#[cfg(feature = "exact")]
mod exact;
