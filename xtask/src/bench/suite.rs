//! A public suite, beside a peer and checked against its known answers.

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, bail};

use super::ratio::{Estimate, mean};
use super::suite_csv::{self, Record};
use super::{Args, plot};
use crate::answers::{self, Answer, Entry};
use crate::campaign::{Attempt, Campaign, Trial, figure};
use crate::output_file::OutputFile;
use crate::run::Run;

/// A suite's name, its folder, and how the names of its files begin.
const SUITES: &[(&str, &str, &str)] = &[
    ("orlib", "orlib", ""),
    ("chu-beasley", "orlib", "mknapcb"),
    ("kp", "kp", ""),
    ("jooken-hard", "kp/jooken-hard", ""),
    ("marketsplit", "marketsplit", ""),
    ("gap", "gap", ""),
    ("mkp-variants", "mkp-variants", ""),
    ("miplib", "miplib", ""),
    ("miplib-pure", "miplib", "pure/"),
    ("miplib-mixed", "miplib", "mixed/"),
    ("miplib-wider", "miplib/wider", ""),
    ("netlib", "netlib", ""),
];

/// Seconds added to each time before a geometric mean, so that the shortest runs do not decide it.
const SHIFT: f64 = 1.0;

pub fn run(name: &str, data: &Path, args: &Args) -> Result<()> {
    let name = name.trim_matches('/').replace('/', "-");
    let mut entries = entries(&name, data)?;
    entries.retain(|entry| args.filter.accepts(&entry.file, entry.index));
    entries.retain(|entry| !matches!(entry.answer, Answer::Unsupported));
    let width = entries.iter().map(|entry| entry.label.len()).fold("instance".len(), usize::max);
    let mut campaign = Campaign::new(entries.len(), args.solver.with_some_time_limit(), args.peer)?;

    let out = args.out.clone().unwrap_or_else(|| crate::root().join("target/bench"));
    std::fs::create_dir_all(&out).with_context(|| format!("cannot create {}", out.display()))?;
    let [csv_path, svg_path] = ["csv", "svg"].map(|extension| out.join(format!("{name}.{extension}")));
    let (csv, svg) = (OutputFile::prepare(&csv_path)?, OutputFile::prepare(&svg_path)?);

    let solvers: Vec<&str> = ["psa"].into_iter().chain(args.peer.map(|peer| peer.name())).collect();
    if !args.json {
        let headings = solvers.iter().map(|solver| columns(solver, "seconds", "MB", "objective", "check"));
        campaign.print(format_args!("{name} ({})\n", campaign.conditions()))?;
        campaign.print(format_args!("{:<width$}{}", "instance", headings.collect::<String>()))?;
    }
    let (mut trials, mut records) = (Vec::new(), Vec::new());
    for entry in entries {
        let trial = campaign.run(entry)?;
        for (solver, attempt) in solvers.iter().zip(attempts(&trial)) {
            let record = Record::new(&trial.entry, solver, attempt);
            if args.json {
                campaign.print(serde_json::to_string(&record)?)?;
            }
            records.push(record);
        }
        // Written after every instance, so that a run of hours can be stopped without loss.
        csv.write(&suite_csv::bytes(&records)?)?;
        if !args.json {
            campaign.print(format_args!(
                "{:<width$}{}",
                trial.entry.label,
                attempts(&trial).map(cells).collect::<String>()
            ))?;
        }
        trials.push(trial);
    }

    let by_solver: Vec<(&str, Vec<&Attempt>)> = solvers
        .iter()
        .enumerate()
        .map(|(k, solver)| (*solver, trials.iter().filter_map(|t| attempts(t).nth(k)).collect()))
        .collect();
    svg.write(plot::solved_against_time(&name, &campaign.conditions(), &by_solver)?.as_bytes())?;
    if !args.json {
        campaign.print(format_args!(
            "\n{}Wrote {} and {}",
            summary(&by_solver, args.solver.with_some_time_limit().time_limit),
            csv_path.display(),
            svg_path.display()
        ))?;
    }
    campaign.finish()
}

fn entries(name: &str, data: &Path) -> Result<Vec<Entry>> {
    let known = SUITES.iter().find(|suite| suite.0 == name);
    let (_, folder, prefix) = known.copied().unwrap_or((name, name, ""));
    let folder = match data.join(folder) {
        inner if answers::find(&inner).is_some() => inner,
        _ if answers::find(data).is_some() && (known.is_some() || data.ends_with(name)) => data.into(),
        inner => {
            let names: Vec<&str> = SUITES.iter().map(|suite| suite.0).collect();
            bail!("found no CSV of answers in {}; the usual suites are {}", inner.display(), names.join(", "));
        }
    };
    Ok(answers::read(&folder, None)?.into_iter().filter(|entry| entry.file.starts_with(prefix)).collect())
}

fn attempts(trial: &Trial) -> impl Iterator<Item = &Attempt> {
    [&trial.ours].into_iter().chain(&trial.peer)
}

fn columns(status: &str, seconds: &str, megabytes: &str, objective: &str, verdict: &str) -> String {
    format!("  {status:<10} {seconds:>8} {megabytes:>5} {objective:>13}  {verdict:<9}")
}

fn cells(Attempt { run, verdict }: &Attempt) -> String {
    let objective = run.objective.as_ref().map_or("-".into(), |value| match value.is_integer() {
        true => value.to_string(),
        false => format!("{:.4}", value.to_f64()).trim_end_matches('0').trim_end_matches('.').into(),
    });
    columns(&run.status.name(), &figure(run.seconds), &format!("{:.0}", run.megabytes), &objective, verdict.name())
}

/// In the shifted mean, a run that did not solve its instance counts with the time limit.
fn summary(by_solver: &[(&str, Vec<&Attempt>)], limit: Option<Duration>) -> String {
    let counted = |attempt: &Attempt| match limit {
        Some(limit) if !attempt.is_solved() => limit.as_secs_f64(),
        _ => attempt.run.seconds,
    };
    let mut text = String::new();
    for (solver, attempts) in by_solver {
        let solved = attempts.iter().filter(|attempt| attempt.is_solved()).count();
        let faults = attempts.iter().filter(|attempt| attempt.verdict.is_fault()).count();
        let total = |field: fn(&Run) -> f64| figure(attempts.iter().map(|attempt| field(&attempt.run)).sum());
        let (seconds, whole) = (total(|run| run.seconds), total(|run| run.process_seconds));
        text += &format!("{solver}: {solved} of {} solved, {faults} wrong or failed. ", attempts.len());
        text += &format!("All runs: {seconds} s ({whole} s as whole processes).\n");
        let shifted = mean(attempts.iter().map(|attempt| (counted(attempt) + SHIFT).ln())).map(f64::exp);
        let open = attempts.iter().filter(|attempt| !attempt.run.status.is_final());
        let pointless = open.filter(|attempt| attempt.run.objective.is_none()).count();
        text += &format!("  Geometric mean, shifted by {SHIFT} s: {} s. ", figure(shifted.unwrap_or(SHIFT) - SHIFT));
        text += &format!("Open with no point: {pointless}.\n");
    }
    if let [(_, ours), (peer, theirs)] = by_solver {
        let both = ours.iter().zip(theirs).filter(|(a, b)| a.is_solved() && b.is_solved() && b.run.seconds > 0.0);
        let ratios: Vec<f64> = both.map(|(a, b)| a.run.seconds / b.run.seconds).collect();
        if let Some(logarithm) = mean(ratios.iter().map(|ratio| ratio.ln())) {
            let (ratio, slower) =
                (Estimate::Exactly(logarithm.exp()).as_ratio(), ratios.iter().filter(|r| **r > 1.0).count());
            text += &format!("On the {} that both solved, psa took {ratio} of {peer}'s time ", ratios.len());
            text += &format!("in geometric mean, and was slower on {slower}.\n");
        }
    }
    text
}
