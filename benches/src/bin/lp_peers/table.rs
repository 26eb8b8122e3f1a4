//! A Markdown table of timings, printed as they come.

use crate::Fallible;
use crate::solvers::{Job, Timing};

/// Objectives that differ by more than this, relative to their size, are not the same optimum.
const AGREEMENT: f64 = 1e-6;
/// A peer is given at least this many times our own time, so that ending it still shows a ratio.
const LEAST_PATIENCE: f64 = 6.0;

/// For each row so far, each peer's time over ours, and whether the peer reached the optimum.
pub struct Table(Vec<[(f64, bool); 2]>);

impl Table {
    pub fn start(title: &str) -> Self {
        println!("\n### {title}\n");
        println!("| instance | psa-simplex (ms) | microlp (ms) | HiGHS (ms) | faster peer / psa-simplex |");
        println!("| --- | ---: | ---: | ---: | ---: |");
        Self(Vec::new())
    }

    /// Runs the job on every solver, and prints the times divided by `solves`.
    pub fn measure(&mut self, name: &str, mut job: Job, solves: usize) -> Fallible<()> {
        let ours = job.psa()?;
        job.limit = job.limit.max(LEAST_PATIENCE * ours.seconds);
        let peers = [job.microlp()?, job.highs()?];
        let optimum = ours.objective.ok_or_else(|| format!("psa-simplex found no optimum of {name}"))?;
        let agrees = |peer: &Timing| peer.objective.map(|z| (z - optimum).abs() <= AGREEMENT * (1.0 + optimum.abs()));
        if agrees(&peers[1]) == Some(false) {
            return Err(format!("psa-simplex finds {optimum} for {name}, and HiGHS {:?}", peers[1].objective).into());
        }
        let cell = |timing: &Timing| {
            let time = figure(1e3 * timing.seconds / solves as f64);
            match agrees(timing) {
                Some(true) => time,
                Some(false) => format!("wrong after {time}"),
                None => format!("none after {time}"),
            }
        };
        let ratios = peers.map(|peer| (peer.seconds / ours.seconds, agrees(&peer) == Some(true)));
        let over = if ratios.iter().any(|ratio| ratio.1) { "" } else { "over " };
        let (lead, [microlp, highs]) = (figure(lead(&ratios)), peers.each_ref().map(cell));
        println!("| {name} | {} | {microlp} | {highs} | {over}{lead} |", cell(&ours));
        self.0.push(ratios);
        Ok(())
    }

    pub fn finish(self) {
        let [microlp, highs] = [0, 1].map(|peer| {
            let logs: Vec<_> = self.0.iter().filter(|row| row[peer].1).map(|row| row[peer].0.ln()).collect();
            let mean = (logs.iter().sum::<f64>() / logs.len() as f64).exp();
            format!("{} ({} of {} solved)", figure(mean), logs.len(), self.0.len())
        });
        let least = figure(self.0.iter().map(lead).fold(f64::INFINITY, f64::min));
        println!(
            "\nTime over psa-simplex's, in geometric mean: microlp {microlp}, HiGHS {highs}. Least ratio: {least}."
        );
    }
}

/// The ratio of the faster peer that reached the optimum; if neither did, of the one that gave up first.
fn lead(ratios: &[(f64, bool); 2]) -> f64 {
    let any = ratios.iter().any(|ratio| ratio.1);
    ratios.iter().filter(|ratio| ratio.1 == any).map(|ratio| ratio.0).fold(f64::INFINITY, f64::min)
}

/// Three significant digits, or all those before the point.
fn figure(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 6.0) as usize)
}
