//! What a sweep knows: which levels are refuted, and which a point must reach to be of use.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use psa_model::Number;
use psa_presolve::Reduction;
use psa_projection::{Halt, Level, Program, Units};

use crate::control::{Cause, Control};
use crate::findings::Findings;
use crate::lock::lock;
use crate::{Error, Method, Progress};

/// A bound without a step is reported to this many digits, rounded outward.
const BOUND_DIGITS: i32 = 12;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    Best,
    /// The program's objective is zero, and says nothing of the model's.
    AnyPoint,
}

pub(crate) struct Ledger<'a> {
    findings: &'a Findings<'a>,
    reductions: &'a [&'a Reduction],
    units: Units,
    goal: Goal,
    program: &'a Program,
    state: Mutex<State>,
    /// Goes up whenever `needed` does, so that a search can watch it without the lock.
    version: AtomicU64,
}

struct State {
    /// Only a point at this level or above is of use. `None` while any point is.
    needed: Option<Level>,
    /// No point at this level or above remains to be found.
    refuted: Option<Level>,
    best: Option<(Number, Vec<Number>)>,
}

impl<'a> Ledger<'a> {
    pub fn new(
        findings: &'a Findings<'a>,
        reductions: &'a [&'a Reduction],
        units: Units,
        goal: Goal,
        program: &'a Program,
    ) -> Ledger<'a> {
        let state =
            Mutex::new(State { needed: program.least_objective().map(Level::at_least), refuted: None, best: None });
        let ledger = Ledger { findings, reductions, units, goal, program, state, version: AtomicU64::new(0) };
        ledger.raise_needed();
        ledger
    }

    pub fn control(&self) -> &'a Control<'a> {
        self.findings.control
    }

    fn raise_needed(&self) {
        let to_beat = match self.goal {
            Goal::Best => self.findings.to_beat().map(|value| self.units.to_program(&value)),
            Goal::AnyPoint => self.findings.has_solution().then_some(Number::ZERO),
        };
        let needed = to_beat.map(|value| self.program.level_above(&value));
        let mut state = lock(&self.state);
        if needed > state.needed {
            state.needed = needed;
            self.version.fetch_add(1, Ordering::Release);
        }
    }

    /// Takes a feasible point of the program back to the model as given.
    pub fn offer(&self, point: Vec<Number>) -> Result<(), Halt> {
        let value = self.program.objective_at(&point);
        let restored = self.reductions.iter().rev().fold(point.clone(), |point, step| step.restore(&point));
        if let Err(violation) = self.findings.offer(restored) {
            let fault = Error::Internal(format!("a point of the presolved model fails the check: {violation}"));
            return Err(self.control().halt(Cause::Fault(fault)));
        }
        self.raise_needed();
        let mut state = lock(&self.state);
        if state.best.as_ref().is_none_or(|best| value > best.0) {
            state.best = Some((value, point));
        }
        Ok(())
    }

    /// Records that every point at this level or above has been offered, or is of no use.
    pub fn refute(&self, level: Level) {
        let mut state = lock(&self.state);
        let level = state.refuted.take().into_iter().fold(level, Level::min);
        let bound = if self.program.is_discrete() { &level.value - Number::ONE } else { rounded_up(&level.value) };
        state.refuted = Some(level);
        drop(state);
        if self.goal == Goal::Best {
            self.findings.tighten_bound(self.units.to_model(&bound));
        }
    }

    pub fn needed(&self) -> Option<Level> {
        lock(&self.state).needed.clone()
    }

    pub fn refuted(&self) -> Option<Level> {
        lock(&self.state).refuted.clone()
    }

    /// Whether every level that is of use is refuted.
    pub fn is_closed(&self) -> bool {
        let state = lock(&self.state);
        state.refuted.is_some() && state.needed >= state.refuted
    }

    /// The best point that this sweep has found.
    pub fn best_point(&self) -> Option<Vec<Number>> {
        lock(&self.state).best.as_ref().map(|best| best.1.clone())
    }

    #[inline]
    pub fn version(&self) -> u64 {
        self.version.load(Ordering::Acquire)
    }

    /// Tells the observer that a window begins.
    pub fn announce(&self, method: Method, level: &Level, active_variables: usize) {
        let level = (self.goal == Goal::Best).then(|| self.units.to_model(&level.value));
        let change = |progress: &mut Progress| {
            (progress.method, progress.level, progress.active_variables) = (method, level.clone(), active_variables);
        };
        self.findings.report(Some(&change), Some(0.0));
    }

    /// To be called every millisecond or so of any search: reports progress when that is due, and obeys the limits.
    pub fn poll(&self, window_done: Option<f64>) -> Result<(), Halt> {
        self.findings.report(None, window_done);
        self.control().proceed()
    }
}

fn rounded_up(value: &Number) -> Number {
    let exponent = value.to_f64().abs().log10().floor().clamp(-9.0, 300.0) as i32 + 1 - BOUND_DIGITS;
    let quantum: Number = format!("1e{exponent}").parse().expect("the exponent is in range");
    (value / &quantum).ceil() * quantum
}
