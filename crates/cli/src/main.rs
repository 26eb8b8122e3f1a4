//! The `psa` command: files, the terminal and signals around the solver.

mod checkpoint;
mod choice;
mod commands;
mod failure;
mod input;
mod interrupt;
mod launcher;
mod limits;
mod log;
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

use clap::Parser;

fn main() {
    terminal::choose_styles();
    match commands::Cli::parse().run() {
        Ok(()) => interrupt::exit(0),
        Err(failure) => failure.exit(),
    }
}
