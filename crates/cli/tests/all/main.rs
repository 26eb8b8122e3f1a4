//! The `psa` binary, run as its users run it.

mod cases;
#[cfg(unix)]
mod checkpoints;
mod errors;
mod files;
mod harness;
mod limits;
mod log;
#[cfg(all(unix, feature = "mpi"))]
mod mpi;
mod output;
mod readme;
mod reasons;
#[cfg(unix)]
mod shell;
#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod slurm;
mod start;
mod study;
mod tables;
mod written;
