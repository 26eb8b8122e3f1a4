//! The paper's tables, measured on the generator's instances.

use anyhow::Result;
use serde_json::json;

use super::Args;
use super::paper::{self, INSTANCES_PER_ROW, PaperRow};
use super::ratio::{Estimate, mean};
use crate::campaign::{Attempt, Campaign, Trial, figure};
use crate::run::{Peer, Run};

const LEGEND: &str = "
Each figure is the mean of a row's instances; the paper's, from other random instances and an older CPU, is in brackets.
seconds: from the parsed model to the proof. A run stopped by a limit counts with the time it took, marked > or <.
levels, AV %: as the paper defines them, over solved runs. MB: the process's peak resident memory; (-) is negligible.";

pub fn run(args: &Args) -> Result<()> {
    let mut rows = Vec::new();
    for row in paper::rows()?.into_iter().filter(|row| args.table.is_none_or(|table| table == row.table)) {
        let indices: Vec<usize> =
            (0..INSTANCES_PER_ROW).filter(|&index| args.filter.accepts(&row.name(), index)).collect();
        rows.extend((!indices.is_empty()).then_some((row, indices)));
    }
    let mut campaign = Campaign::new(rows.iter().map(|row| row.1.len()).sum(), args.solver.clone(), args.peer)?;
    let folder = tempfile::tempdir()?;
    let (mut all, mut paper_seconds, mut table) = (Vec::new(), 0.0, None);
    for (row, indices) in &rows {
        if !args.json && table.replace(row.table) != Some(row.table) {
            let gap = if all.is_empty() { "" } else { "\n" };
            campaign.print(format_args!("{gap}Table {}: {} ({})\n", row.table, row.kind, campaign.conditions()))?;
            campaign.print(heading(args.peer))?;
        }
        let trials = indices.iter().map(|&index| campaign.run(row.instance(index, folder.path())?));
        let trials = trials.collect::<Result<Vec<Trial>>>()?;
        let means = Means::new(row, &trials);
        campaign.print(if args.json { means.json(args.peer) } else { means.line() })?;
        paper_seconds += row.seconds * trials.len() as f64;
        all.extend(trials);
    }
    if !args.json {
        campaign.print(LEGEND)?;
        let rival =
            args.peer.map_or("the time printed in the paper".into(), |peer| format!("{}'s, in this run", peer.name()));
        campaign.print(format_args!("ratio: our time over {rival}.\n\n{}", totals(&all, paper_seconds)))?;
    }
    campaign.finish()
}

fn totals(trials: &[Trial], paper_seconds: f64) -> String {
    let solved = trials.iter().filter(|trial| trial.ours.is_solved()).count();
    let total = |field: fn(&Run) -> f64| figure(trials.iter().map(|trial| field(&trial.ours.run)).sum());
    let peak = trials.iter().map(|trial| trial.ours.run.megabytes).fold(0.0, f64::max);
    let paper =
        if paper_seconds < 1e5 { figure(paper_seconds) + " s" } else { figure(paper_seconds / 86_400.0) + " days" };
    format!(
        "{solved} of {} solved, to their known optima. All runs: {} s ({} s as whole processes), at most {peak:.0} MB. The paper: {paper}.",
        trials.len(),
        total(|run| run.seconds),
        total(|run| run.process_seconds),
    )
}

fn heading(peer: Option<Peer>) -> String {
    let ratio = format!("ratio to {}", peer.map_or("paper", Peer::name));
    let ours = ["seconds", "levels", "AV %", "MB"].map(|name| (name.into(), "paper".into()));
    let peer = peer.map(|peer| [format!("{} solved", peer.name()), "seconds".into()]);
    columns(["n".into(), "m".into(), "solved".into()], ours, peer, ratio)
}

fn columns(
    [n, m, solved]: [String; 3],
    pairs: [(String, String); 4],
    peer: Option<[String; 2]>,
    ratio: String,
) -> String {
    let mut line = format!("{n:>6} {m:>2} {solved:>7}");
    for ((ours, paper), width) in pairs.into_iter().zip([10, 7, 6, 5]) {
        line += &format!("{ours:>width$} {:<7}", format!("({paper})"));
    }
    line.extend(peer.map(|[solved, seconds]| format!(" {solved:>12} {seconds:>8}")));
    line + &format!(" {ratio:>15}")
}

/// One solver's results on one row.
struct Tally {
    solved: usize,
    seconds: Estimate,
}

impl Tally {
    fn new(attempts: Vec<&Attempt>) -> Tally {
        let solved = attempts.iter().filter(|attempt| attempt.is_solved()).count();
        Tally { solved, seconds: Estimate::mean_seconds(&attempts) }
    }
}

struct Means<'a> {
    paper: &'a PaperRow,
    instances: usize,
    ours: Tally,
    peer: Option<Tally>,
    levels: Option<f64>,
    active_percent: Option<f64>,
    megabytes: Option<f64>,
    process_seconds: Option<f64>,
}

impl<'a> Means<'a> {
    fn new(paper: &'a PaperRow, trials: &[Trial]) -> Means<'a> {
        let ours = || trials.iter().map(|trial| &trial.ours);
        // A mean over only those solved runs that report the figure would favour the cheap ones.
        let over_solved = |field: fn(&Run) -> Option<f64>| {
            mean(
                ours()
                    .filter(|attempt| attempt.is_solved())
                    .map(|attempt| field(&attempt.run))
                    .collect::<Option<Vec<_>>>()?,
            )
        };
        Means {
            paper,
            instances: trials.len(),
            ours: Tally::new(ours().collect()),
            peer: trials.iter().map(|trial| trial.peer.as_ref()).collect::<Option<_>>().map(Tally::new),
            levels: over_solved(|run| run.levels),
            active_percent: over_solved(|run| run.active_percent),
            megabytes: mean(ours().map(|attempt| attempt.run.megabytes)),
            process_seconds: mean(ours().map(|attempt| attempt.run.process_seconds)),
        }
    }

    fn ratio(&self) -> Estimate {
        self.ours.seconds.over(self.peer.as_ref().map_or(Estimate::Exactly(self.paper.seconds), |peer| peer.seconds))
    }

    fn line(&self) -> String {
        let show =
            |value: Option<f64>, decimals: usize| value.map_or("-".into(), |value| format!("{value:.decimals$}"));
        let solved = |tally: &Tally| format!("{}/{}", tally.solved, self.instances);
        let paper = self.paper;
        let pairs = [
            (self.ours.seconds.to_string(), paper.seconds.to_string()),
            (show(self.levels, 1), show(Some(paper.levels), 1)),
            (show(self.active_percent, 1), show(Some(paper.active_percent), 1)),
            (show(self.megabytes, 0), show(paper.megabytes, 0)),
        ];
        let peer = self.peer.as_ref().map(|peer| [solved(peer), peer.seconds.to_string()]);
        columns([paper.n.to_string(), paper.m.to_string(), solved(&self.ours)], pairs, peer, self.ratio().as_ratio())
    }

    fn json(&self, peer: Option<Peer>) -> String {
        let PaperRow { kind, n, m, seconds, levels, active_percent, megabytes, .. } = self.paper;
        let line = json!({
            "kind": kind, "n": n, "m": m, "instances": self.instances, "solved": self.ours.solved,
            "seconds": self.ours.seconds.value(), "process_seconds": self.process_seconds,
            "levels": self.levels, "active_percent": self.active_percent, "megabytes": self.megabytes,
            "ratio": self.ratio().value(), "ratio_relation": self.ratio().relation(),
            "ratio_to": peer.map_or("paper", Peer::name).to_lowercase(),
            "paper": {"seconds": seconds, "levels": levels, "active_percent": active_percent, "megabytes": megabytes},
            "peer": self.peer.as_ref().map(|peer| json!({"solved": peer.solved, "seconds": peer.seconds.value()})),
        });
        line.to_string()
    }
}
