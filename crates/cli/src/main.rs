//! The `psa` command: files, the terminal and signals around the solver.

mod checkpoint;
mod choice;
mod commands;
mod failure;
mod input;
mod interrupt;
mod limits;
#[cfg(feature = "mpi")]
mod mpi_link;
mod output_file;
mod picture;
mod progress;
mod ranks;
mod reading;
mod report;
mod terminal;

use clap::Parser;

use failure::Failure;

fn main() {
    if let Err(failure) = commands::Cli::parse().run() {
        if let Failure::Usage(message) | Failure::Other(message) = &failure {
            terminal::error(message);
        }
        std::process::exit(failure.exit_status());
    }
}
