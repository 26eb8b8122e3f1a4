//! Running and judging a list of instances under a progress bar: what `bench` and `check` have in common.

use std::fmt::Display;
use std::io::{self, Write};
use std::time::Duration;

use anyhow::{Result, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::answers::{Entry, Verdict};
use crate::run::{Peer, Run, SolverOptions, process};

/// One solver's run on one instance, and how it compares with the known answer.
pub struct Attempt {
    pub run: Run,
    pub verdict: Verdict,
}

impl Attempt {
    /// A wrong answer is not a solved instance.
    pub fn is_solved(&self) -> bool {
        self.run.status.is_final() && !self.verdict.is_fault()
    }
}

pub struct Trial {
    pub entry: Entry,
    pub ours: Attempt,
    pub peer: Option<Attempt>,
}

pub struct Campaign {
    options: SolverOptions,
    /// With its name and version.
    peer: Option<(Peer, String)>,
    bar: ProgressBar,
    faults: Vec<String>,
}

impl Campaign {
    /// Fails before any work if there is none, or if the peer is missing.
    pub fn new(instances: usize, options: SolverOptions, peer: Option<Peer>) -> Result<Campaign> {
        ensure!(instances > 0, "no instance matches");
        let peer = peer.map(|peer| anyhow::Ok((peer, format!("{} {}", peer.name(), peer.version()?)))).transpose()?;
        let style = ProgressStyle::with_template("{elapsed_precise} [{bar:25}] {pos}/{len} {wide_msg}")?;
        let bar = ProgressBar::new(instances as u64).with_style(style.progress_chars("#>."));
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(500));
        }
        Ok(Campaign { options, peer, bar: bar.with_finish(ProgressFinish::AndClear), faults: Vec::new() })
    }

    /// `method auto, 2 threads, 60 s each, beside HiGHS 1.16.1`.
    pub fn conditions(&self) -> String {
        let threads = self.options.threads();
        let mut text =
            format!("method {}, {threads} thread{}", self.options.method, if threads == 1 { "" } else { "s" });
        text.extend(self.options.time_limit.map(|limit| format!(", {} s each", limit.as_secs_f64())));
        text.extend(self.peer.as_ref().map(|(_, title)| format!(", beside {title}")));
        if self.peer.is_some() && self.options.time_limit.is_none() {
            text += &format!(" with {} s each", SolverOptions::DEFAULT_TIME_LIMIT.as_secs());
        }
        text
    }

    pub fn run(&mut self, entry: Entry) -> Result<Trial> {
        let judge = |run: Run| Attempt { verdict: entry.answer.judge(&run), run };
        self.bar.set_message(entry.label.clone());
        let mut solve = process::xtask("solve")?;
        solve.args(self.options.flags()).arg(format!("--index={}", entry.index)).arg("--").arg(&entry.path);
        let ours = judge(process::measure(&mut solve, self.options.time_limit)?);
        if ours.verdict.is_fault() {
            self.faults.push(format!("{}: {}", entry.label, ours.verdict));
        }
        let mut peer = None;
        if let Some((solver, _)) = self.peer {
            self.bar.set_message(format!("{} ({})", entry.label, solver.name()));
            let attempt = judge(solver.solve(&entry, ours.run.maximize, &self.options)?);
            if attempt.verdict.is_fault() {
                self.bar
                    .suspend(|| writeln!(io::stderr(), "{} on {}: {}", solver.name(), entry.label, attempt.verdict))?;
            }
            peer = Some(attempt);
        }
        self.bar.inc(1);
        Ok(Trial { entry, ours, peer })
    }

    /// Prints a line on standard output, above the bar.
    pub fn print(&self, line: impl Display) -> Result<()> {
        Ok(self.bar.suspend(|| writeln!(io::stdout(), "{}", line.to_string().trim_end()))?)
    }

    /// Fails if any run of psa was wrong or gave no result. A peer's faults only count as unsolved.
    pub fn finish(self) -> Result<()> {
        self.bar.finish_and_clear();
        ensure!(self.faults.is_empty(), "psa was wrong or gave no result on:\n  {}", self.faults.join("\n  "));
        Ok(())
    }
}

/// Three significant digits or more, without an exponent.
pub fn figure(value: f64) -> String {
    let decimals = if value > 0.0 { (2.0 - value.log10().floor()).clamp(0.0, 6.0) } else { 0.0 };
    format!("{value:.*}", decimals as usize)
}
