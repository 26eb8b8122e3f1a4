//! `cargo xtask check`: folders of models against their known answers.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::answers::{self, Filter, Verdict};
use crate::campaign::{Campaign, figure};
use crate::run::SolverOptions;

/// Check folders of models against their known answers; fail on a wrong one
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cargo xtask check tests/cases --time-limit 10 --require-solved
  cargo xtask check DATA/orlib --only mknapcb6 --index 0-2 --time-limit 1")]
pub struct Args {
    /// A folder with an expected.csv, optima.csv or index.csv
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// Take the answers from this file instead
    #[arg(long, value_name = "CSV")]
    answers: Option<PathBuf>,
    /// Also fail if an instance reaches a limit. Otherwise its incumbent and bound need only bracket the known value
    #[arg(long)]
    require_solved: bool,
    #[command(flatten)]
    filter: Filter,
    #[command(flatten)]
    solver: SolverOptions,
}

pub fn run(args: Args) -> Result<()> {
    let mut entries = Vec::new();
    for folder in &args.folders {
        entries.extend(answers::read(folder, args.answers.as_deref())?);
    }
    entries.retain(|entry| args.filter.accepts(&entry.file, entry.index));
    let width = entries.iter().map(|entry| entry.label.len()).max().unwrap_or(0);

    let mut campaign = Campaign::new(entries.len(), args.solver.with_some_time_limit(), None)?;
    let (mut verdicts, mut open) = (Vec::new(), Vec::new());
    for entry in entries {
        let trial = campaign.run(entry)?;
        let (label, run, verdict) = (trial.entry.label, trial.ours.run, trial.ours.verdict);
        let (status, seconds) = (run.status.name(), figure(run.seconds));
        campaign.print(format_args!("{label:<width$}  {status:<11} {seconds:>8} s  {verdict}"))?;
        verdicts.push(verdict.name());
        open.extend((verdict == Verdict::Open).then_some(label));
    }
    let count = |name| format!("{} {name}", verdicts.iter().filter(|verdict| **verdict == name).count());
    campaign.print(["right", "open", "unchecked", "wrong", "failed"].map(count).join(", "))?;
    campaign.finish()?;
    ensure!(!args.require_solved || open.is_empty(), "not solved within the limits: {}", open.join(", "));
    Ok(())
}
