//! Timing one job on each solver.

use std::borrow::Cow;
use std::io::{self, BufWriter};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use cpu_time::ProcessTime;
use microlp::{ComparisonOp, OptimizationDirection};
use psa_benches::lp::{Edit, Instance};
use serde::{Deserialize, Serialize};

use crate::Fallible;

/// A solver's time is the least of this many attempts, or of as many as start within [`BUDGET`] seconds.
const REPEATS: usize = 20;
const BUDGET: f64 = 0.08;

/// What to time: the first solve if there are no edits, else each edit and the re-solve after it, together.
#[derive(Serialize, Deserialize)]
pub struct Job<'a> {
    instance: Cow<'a, Instance>,
    edits: Cow<'a, [Edit]>,
    /// The CPU seconds after which a peer's cold solve is ended.
    pub limit: f64,
    repeats: usize,
    budget: f64,
}

/// CPU seconds, and the last objective if every solve was optimal.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Timing {
    pub seconds: f64,
    pub objective: Option<f64>,
}

impl<'a> Job<'a> {
    pub fn new(instance: &'a Instance, edits: &'a [Edit], limit: f64) -> Self {
        Self { instance: Cow::Borrowed(instance), edits: Cow::Borrowed(edits), limit, repeats: REPEATS, budget: BUDGET }
    }

    pub fn psa(&self) -> Fallible<Timing> {
        let (unsolved, variables) = self.instance.problem()?;
        best_attempt(|| {
            let mut problem = unsolved.clone();
            let mut clock = ProcessTime::now();
            let mut outcome = problem.solve()?;
            if !self.edits.is_empty() {
                clock = ProcessTime::now();
            }
            for edit in self.edits.iter() {
                edit.apply(&mut problem, &variables)?;
                outcome = problem.solve()?;
            }
            Ok(Timing { seconds: clock.elapsed().as_secs_f64(), objective: outcome.optimal().map(|s| s.objective()) })
        })
    }

    /// microlp can overrun its own time limit by minutes, so it runs in a process that ends at the limit.
    pub fn microlp(&self) -> Fallible<Timing> {
        self.send(Command::new(std::env::current_exe()?).arg("--serve-microlp"))
    }

    /// The other side of [`microlp`](Self::microlp).
    pub fn serve_microlp() -> Fallible<()> {
        let job: Job<'static> = serde_json::from_str(&io::read_to_string(io::stdin())?)?;
        let limit = if job.edits.is_empty() { Duration::try_from_secs_f64(job.limit)? } else { Duration::MAX };
        let ((problem, variables), (sender, receiver)) = (job.microlp_problem(), mpsc::channel());
        let clock = ProcessTime::now();
        std::thread::spawn(move || sender.send(job.time_microlp(&problem, &variables).ok()));
        let timing = loop {
            match receiver.recv_timeout(limit.saturating_sub(clock.elapsed())) {
                Ok(Some(timing)) => break timing,
                Err(mpsc::RecvTimeoutError::Timeout) if clock.elapsed() < limit => {}
                _ => break Timing { seconds: clock.elapsed().as_secs_f64(), objective: None },
            }
        };
        println!("{}", serde_json::to_string(&timing)?);
        Ok(())
    }

    fn microlp_problem(&self) -> (microlp::Problem, Vec<microlp::Variable>) {
        let mut problem = microlp::Problem::new(OptimizationDirection::Minimize);
        let columns = self.instance.costs.iter().zip(&self.instance.bounds);
        let variables: Vec<_> = columns.map(|(&cost, &bounds)| problem.add_var(cost, bounds)).collect();
        for row in &self.instance.rows {
            let (lower, upper) = row.bounds;
            // It has no ranged rows, so one becomes two.
            let sides: &[_] = if lower == upper {
                &[(ComparisonOp::Eq, lower)]
            } else {
                &[(ComparisonOp::Ge, lower), (ComparisonOp::Le, upper)]
            };
            for &(comparison, bound) in sides.iter().filter(|side| side.1.is_finite()) {
                problem.add_constraint(row.terms(&variables), comparison, bound);
            }
        }
        (problem, variables)
    }

    fn time_microlp(&self, problem: &microlp::Problem, variables: &[microlp::Variable]) -> Fallible<Timing> {
        let solved = |outcome: Result<microlp::SolveOutcome, _>| outcome.ok()?.into_solution().ok();
        best_attempt(|| {
            let mut clock = ProcessTime::now();
            let mut solution = solved(problem.solve());
            if !self.edits.is_empty() {
                clock = ProcessTime::now();
            }
            for edit in self.edits.iter() {
                solution = solution.and_then(|last| match edit {
                    Edit::Fix(j, value) => solved(last.fix_var(variables[*j], *value)),
                    Edit::Add(row) => solved(last.add_constraint(row.terms(variables), ComparisonOp::Le, row.bounds.1)),
                });
            }
            let seconds = clock.elapsed().as_secs_f64();
            let optimal = solution.filter(|solution| solution.status() == microlp::SolutionStatus::Optimal);
            Ok(Timing { seconds, objective: optimal.map(|solution| solution.objective()) })
        })
    }

    /// The better of HiGHS with and without presolve.
    pub fn highs(&self) -> Fallible<Timing> {
        let python = std::env::var("PSA_PYTHON").unwrap_or_else(|_| "python3".into());
        let script = include_str!("../../../peers/time_highs_lp.py");
        let time = |presolve| {
            self.send(Command::new(&python).args(["-c", script, presolve]).env("OPENBLAS_NUM_THREADS", "1"))
                .map_err(|error| format!("cannot time HiGHS with {python} (set PSA_PYTHON for another): {error}"))
        };
        let plain = time("off")?;
        // A re-solve starts from a basis, and so is never presolved.
        let presolved = if self.edits.is_empty() { time("on")? } else { plain };
        let rank = |timing: Timing| (timing.objective.is_none(), timing.seconds);
        Ok(if rank(presolved) < rank(plain) { presolved } else { plain })
    }

    fn send(&self, command: &mut Command) -> Fallible<Timing> {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        // If the peer ends early, its own message says more than the broken pipe does.
        let sent = serde_json::to_writer(BufWriter::new(child.stdin.take().ok_or("no pipe to the peer")?), self);
        let output = child.wait_with_output()?;
        if !output.status.success() {
            return Err(format!("the peer ended with {}", output.status).into());
        }
        sent?;
        Ok(serde_json::from_slice(&output.stdout)?)
    }
}

fn best_attempt(mut attempt: impl FnMut() -> Fallible<Timing>) -> Fallible<Timing> {
    let clock = ProcessTime::now();
    let mut best = attempt()?;
    for _ in (1..REPEATS).take_while(|_| clock.elapsed().as_secs_f64() < BUDGET) {
        best.seconds = best.seconds.min(attempt()?.seconds);
    }
    Ok(best)
}
