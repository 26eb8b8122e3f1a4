//! Project tasks: instances, benchmarks and checks.

mod answers;
mod bench;
mod campaign;
mod check;
mod ci;
mod generate;
#[expect(dead_code, reason = "only checkpoints leave drafts behind")]
#[path = "../../crates/cli/src/output_file/mod.rs"]
mod output_file;
mod run;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

/// Project tasks: instances, benchmarks and checks
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Gen(generate::Args),
    Bench(bench::Args),
    Check(check::Args),
    /// Check formatting, lints and docs, and run the tests
    Ci,
    #[command(hide = true)]
    Solve(run::child::SolveArgs),
    #[command(hide = true)]
    Export(run::child::ExportArgs),
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Gen(args) => generate::run(args),
        Task::Bench(args) => bench::run(args),
        Task::Check(args) => check::run(args),
        Task::Ci => ci::run(),
        Task::Solve(args) => run::child::solve(args),
        Task::Export(args) => run::child::export(args),
    };
    let Err(error) = result else { return ExitCode::SUCCESS };
    if error.downcast_ref::<io::Error>().is_none_or(|error| error.kind() != io::ErrorKind::BrokenPipe) {
        let _ = writeln!(io::stderr(), "error: {error:#}");
    }
    ExitCode::FAILURE
}

/// The top of the workspace.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is a folder of the workspace")
}
