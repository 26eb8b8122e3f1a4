//! The `psa` command: files, the terminal and signals around the solver.
//!
//! It is a library so that the Python package can carry it. Its items are not a stable interface.

mod ampl;
mod certificate;
mod checkpoint;
mod choice;
mod commands;
mod failure;
mod input;
mod interrupt;
mod launcher;
mod limits;
mod log;
mod memory;
#[cfg(feature = "mpi")]
mod mpi_link;
mod output_file;
mod picture;
mod progress;
mod ranks;
mod reading;
mod report;
mod table;
mod terminal;
mod why;

use std::ffi::OsString;

use clap::Parser;

pub use certificate::{CertificateFile, unpacked};
pub use checkpoint::CheckpointFile;
pub use failure::Failure;
pub use memory::Allocator;
pub use why::{Explanation, Question};

/// Runs the command and ends the process. The first argument is the program's name.
pub fn run(arguments: Vec<OsString>) -> ! {
    memory::prepare();
    terminal::choose_styles();
    let answered = ampl::run(arguments.get(1..).unwrap_or_default());
    match answered.unwrap_or_else(|| commands::Cli::parse_from(arguments).run()) {
        Ok(()) => interrupt::exit(0),
        Err(failure) => {
            terminal::tell(&failure);
            interrupt::exit(failure.exit_status())
        }
    }
}
