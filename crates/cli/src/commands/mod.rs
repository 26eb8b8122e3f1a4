//! The subcommands. Each has a module with its `Args` and its `run`.

mod check;
mod completions;
mod convert;
mod explain;
mod plot;
mod ranges;
mod solve;
mod why;

use clap::{Parser, Subcommand};

use crate::failure::Failure;
use crate::interrupt::Interrupt;

/// An exact solver for integer linear programs
#[derive(Parser)]
#[command(name = "psa", version, arg_required_else_help = true)]
#[command(after_help = "Examples:
  psa solve model.lp
  psa solve model.mps.gz --time-limit 60 --solution best.sol
  psa why model.lp
  psa check model.mps.gz best.sol
  psa convert items.csv items.lp
  psa explain model.lp

Exit status: 0 with a result, 2 for a bad call or file, 130 after Ctrl-C, 1 otherwise.")]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::Args),
    Why(why::Args),
    Check(check::Args),
    Convert(convert::Args),
    Ranges(ranges::Args),
    Explain(explain::Args),
    Plot(plot::Args),
    Completions(completions::Args),
}

/// More than any one machine has cores; a slip of the keyboard must not exhaust the system's threads.
const MAX_THREADS: i64 = 4096;

fn threads_parser() -> clap::builder::RangedI64ValueParser<u16> {
    clap::value_parser!(u16).range(0..=MAX_THREADS)
}

impl Cli {
    pub fn run(self) -> Result<(), Failure> {
        let interrupt = Interrupt::install();
        match self.command {
            Command::Solve(args) => solve::run(&args, &interrupt),
            Command::Why(args) => why::run(&args, &interrupt),
            Command::Check(args) => check::run(&args),
            Command::Convert(args) => convert::run(&args, &interrupt),
            Command::Ranges(args) => ranges::run(&args),
            Command::Explain(args) => explain::run(&args, &interrupt),
            Command::Plot(args) => plot::run(&args, &interrupt),
            Command::Completions(args) => completions::run(&args),
        }
    }
}

#[test]
fn the_arguments_are_consistent() {
    <Cli as clap::CommandFactory>::command().debug_assert();
}
