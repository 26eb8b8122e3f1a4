//! The `psa` binary, run as its users run it.

mod cases;
mod errors;
mod files;
mod harness;
mod limits;
mod output;
mod readme;
#[cfg(unix)]
mod signals;
mod study;
