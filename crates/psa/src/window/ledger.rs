//! What a sweep knows: which levels are refuted, and which a point must reach to be of use.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use psa_model::Number;
use psa_presolve::WayBack;
use psa_projection::{Halt, Level, Program, Units};

use crate::control::{Cause, Control};
use crate::findings::Findings;
use crate::lock::lock;
use crate::portable::{Goal, Mark, Sweep};
use crate::{Error, Method, Progress};

/// A bound without a step is reported to this many digits, rounded outward.
const BOUND_DIGITS: i32 = 12;
/// A checkpoint waits this long for the search to pause and bring its units up to date.
const PAUSE_WAIT: Duration = Duration::from_millis(100);

pub(crate) struct Ledger<'a> {
    findings: &'a Findings<'a>,
    way_back: &'a [&'a WayBack],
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
        way_back: &'a [&'a WayBack],
        units: Units,
        goal: Goal,
        program: &'a Program,
    ) -> Ledger<'a> {
        let state =
            Mutex::new(State { needed: program.least_objective().map(Level::at_least), refuted: None, best: None });
        let ledger = Ledger { findings, way_back, units, goal, program, state, version: AtomicU64::new(0) };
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
        self.need(to_beat.map(|value| self.program.level_above(&value)));
    }

    fn need(&self, needed: Option<Level>) {
        let mut state = lock(&self.state);
        if needed > state.needed {
            state.needed = needed;
            self.version.fetch_add(1, Ordering::Release);
        }
    }

    /// Takes a feasible point of the program back to the model as given.
    pub fn offer(&self, point: Vec<Number>) -> Result<(), Halt> {
        let restored = self.way_back.iter().rev().fold(point.clone(), |point, step| step.restore(&point));
        if let Err(violation) = self.findings.offer(restored) {
            let fault = Error::Internal(format!("a point of the presolved model fails the check: {violation}"));
            return Err(self.control().halt(Cause::Fault(fault)));
        }
        let for_lead = self.control().mailbox.map(|mailbox| (mailbox, point.clone()));
        let is_best = self.keep_if_best(point);
        // Rank 0 must have the point before any unit that it prunes.
        for_lead.into_iter().for_each(|(mailbox, point)| mailbox.post(point, is_best));
        self.raise_needed();
        Ok(())
    }

    fn keep_if_best(&self, point: Vec<Number>) -> bool {
        let (value, mut state) = (self.program.objective_at(&point), lock(&self.state));
        let is_best = state.best.as_ref().is_none_or(|best| value > best.0);
        if is_best {
            state.best = Some((value, point));
        }
        is_best
    }

    /// Takes what rank 0 knows: the level that is of use, and its best point.
    pub fn adopt(&self, needed: &Mark, best: Option<Vec<Number>>) {
        best.into_iter().for_each(|point| _ = self.keep_if_best(point));
        self.need(Some(self.level_at(needed)));
    }

    /// Takes what an earlier run knew: the findings' bound, and its best point of this program.
    pub fn recall(&self, best: Option<Vec<Number>>) {
        best.into_iter().for_each(|point| _ = self.keep_if_best(point));
        if let Some(value) = self.findings.open_bound().filter(|_| self.goal == Goal::Best) {
            self.refute(self.level_at(&Mark { value, strict: true }));
        }
    }

    pub fn mark(&self, level: &Level) -> Mark {
        Mark { value: self.units.to_model(&level.value), strict: level.strict }
    }

    pub fn level_at(&self, mark: &Mark) -> Level {
        match self.units.to_program(&mark.value) {
            value if mark.strict => self.program.level_above(&value),
            value => Level::at_least(if self.program.is_discrete() { value.ceil() } else { value }),
        }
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

    pub fn has_point(&self) -> bool {
        lock(&self.state).best.is_some()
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
        self.save_if_due_since(PAUSE_WAIT);
        self.control().proceed()
    }

    /// Reads or changes this sweep's state in the journal, if one is kept.
    pub fn note<T>(&self, visit: impl FnOnce(&mut Sweep) -> T) -> Option<T> {
        self.findings.journal.as_ref()?.sweep().as_mut().map(visit)
    }

    pub fn save_if_due(&self) {
        self.save_if_due_since(Duration::ZERO);
    }

    fn save_if_due_since(&self, since: Duration) {
        let is_due = || self.control().save_is_due(since);
        if is_due() {
            self.findings.save(None, is_due);
        }
    }
}

fn rounded_up(value: &Number) -> Number {
    let exponent = value.to_f64().abs().log10().floor().clamp(-9.0, 300.0) as i32 + 1 - BOUND_DIGITS;
    let quantum: Number = format!("1e{exponent}").parse().expect("the exponent is in range");
    (value / &quantum).ceil() * quantum
}
