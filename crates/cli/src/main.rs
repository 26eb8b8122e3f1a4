//! The `psa` command: files, the terminal and signals around the solver.

mod choice;
mod commands;
mod failure;
mod input;
mod interrupt;
mod limits;
mod output_file;
mod picture;
mod progress;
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
