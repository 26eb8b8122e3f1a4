//! `cargo xtask bench`: the paper's tables, or a public suite.

mod paper;
mod plot;
mod ratio;
mod suite;
mod suite_csv;
mod tables;

use std::path::PathBuf;

use anyhow::Result;

use crate::answers::Filter;
use crate::run::{Peer, SolverOptions};

/// Reproduce the paper's tables, or measure a public suite; every value is checked
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cargo xtask bench
  cargo xtask bench --table 1 --only 1000x3 --method paper --time-limit 30
  cargo xtask bench --suite chu-beasley --data DATA --only mknapcb1 --peer highs --threads 1")]
pub struct Args {
    /// Only the paper's Table 1 (uncorrelated) or 2 (weakly correlated)
    #[arg(long, value_name = "1|2", value_parser = clap::value_parser!(u8).range(1..=2), conflicts_with = "suite")]
    table: Option<u8>,
    /// A suite in place of the tables: orlib, chu-beasley, kp, miplib, miplib-pure, miplib-mixed, miplib-wider, netlib,
    /// jooken-hard, marketsplit, gap, mkp-variants, or any other folder of DIR that has a CSV of answers
    #[arg(long, value_name = "NAME", requires = "data")]
    suite: Option<String>,
    /// The folder that holds the suites, or the suite's own
    #[arg(long, value_name = "DIR", requires = "suite")]
    data: Option<PathBuf>,
    /// Where a suite's NAME.csv and NAME.svg go [default: target/bench]
    #[arg(long, value_name = "DIR", requires = "suite")]
    out: Option<PathBuf>,
    /// Also run this solver, through the Python that PSA_PYTHON names [default: python3]
    #[arg(long, value_name = "P")]
    peer: Option<Peer>,
    /// Print one JSON object a line: for each row of the tables, or each run of a suite
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    filter: Filter,
    #[command(flatten)]
    solver: SolverOptions,
}

pub fn run(args: Args) -> Result<()> {
    match args.suite.as_ref().zip(args.data.as_ref()) {
        Some((name, data)) => suite::run(name, data, &args),
        None => tables::run(&args),
    }
}
