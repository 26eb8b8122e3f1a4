//! The crate's integration tests.

mod certificates;
mod engine;
#[cfg(feature = "exact")]
mod exact;
mod interface;
mod limits;
mod netlib;
mod sensitivity;
mod shadow;
mod warm;
