//! Other solvers, driven by `benches/peers/solve_integer.py`.

use std::process::Command;

use anyhow::{Context, Result};

use super::{Run, SolverOptions, Status, process};
use crate::answers::Entry;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Peer {
    Highs,
    Cbc,
    Cplex,
}

impl Peer {
    pub fn name(self) -> &'static str {
        match self {
            Peer::Highs => "HiGHS",
            Peer::Cbc => "CBC",
            Peer::Cplex => "CPLEX",
        }
    }

    fn script(self) -> Command {
        let mut command = Command::new(std::env::var_os("PSA_PYTHON").unwrap_or("python3".into()));
        command.arg(crate::root().join("benches/peers/solve_integer.py")).arg(self.name().to_lowercase());
        command
    }

    /// The peer's version, or an error that says how to install it.
    pub fn version(self) -> Result<String> {
        let version = process::finish(&mut self.script());
        version.with_context(|| format!("cannot run {} (PSA_PYTHON names the Python that drives it)", self.name()))
    }

    /// Solves the model that psa reads from the entry. The peer gets it as a minimisation in plain MPS, since readers
    /// differ on everything beyond that.
    pub fn solve(self, entry: &Entry, maximize: bool, options: &SolverOptions) -> Result<Run> {
        let folder = tempfile::tempdir()?;
        let model = folder.path().join("model.mps");
        let mut export = process::xtask("export")?;
        export.arg(format!("--index={}", entry.index)).arg("--").arg(&entry.path).arg(&model);
        if let Err(cause) = process::finish(&mut export) {
            return Ok(Run::refused(Status::Error, cause));
        }
        let limit = options.time_limit.unwrap_or(SolverOptions::DEFAULT_TIME_LIMIT);
        let mut script = self.script();
        script
            .arg(model)
            .args([format!("--threads={}", options.threads()), format!("--time-limit={}", limit.as_secs_f64())]);
        let run = process::measure(&mut script, Some(limit))?;
        let [objective, bound] =
            [&run.objective, &run.bound].map(|value| value.as_ref().map(|v| if maximize { -v } else { v.clone() }));
        Ok(Run { objective, bound, maximize, by_peer: true, ..run })
    }
}
