//! The crate's integration tests.

mod engine;
