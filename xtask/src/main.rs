//! Project tasks: instances, benchmarks and checks.

mod generate;

use clap::Parser;

/// Project tasks: instances, benchmarks and checks
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Gen(generate::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Gen(args) => generate::run(args),
    }
}
