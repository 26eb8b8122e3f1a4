//! What a sweep knows: which levels are refuted, and which a point must reach to be of use.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use psa_model::Number;
use psa_presolve::Postsolve;
use psa_projection::{Halt, Level, ObjectiveScale, Program};

use super::control::{Cause, Control, Fault};
use super::host::Host;
use super::lock::lock;
use super::progress::Progress;
use super::solution_pool::SolutionPool;
use super::tuning::BOUND_DIGITS;
use crate::search::state::{Goal, ModelLevel};

/// The sweep and its host use all of this. An inspector gets only a [`Context`](super::Context).
pub(crate) struct Levels<'a> {
    pool: &'a SolutionPool<'a>,
    pub host: &'a dyn Host,
    postsolves: &'a [&'a Postsolve],
    pub scale: ObjectiveScale,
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

impl<'a> Levels<'a> {
    pub fn new(
        pool: &'a SolutionPool<'a>,
        host: &'a dyn Host,
        postsolves: &'a [&'a Postsolve],
        scale: ObjectiveScale,
        goal: Goal,
        program: &'a Program,
    ) -> Levels<'a> {
        let state =
            Mutex::new(State { needed: program.least_objective().map(Level::at_least), refuted: None, best: None });
        let levels = Levels { pool, host, postsolves, scale, goal, program, state, version: AtomicU64::new(0) };
        levels.raise_needed();
        levels
    }

    pub fn control(&self) -> &'a Control {
        self.pool.control
    }

    fn raise_needed(&self) {
        let to_beat = match self.goal {
            Goal::Best => self.pool.to_beat().map(|value| self.scale.to_program(&value)),
            Goal::AnyPoint => self.pool.has_solution().then_some(Number::ZERO),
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
        let restored = self.postsolves.iter().rev().fold(point.clone(), |point, step| step.restore(&point));
        if let Err(violation) = self.pool.offer(restored) {
            let fault = Fault::Internal(format!("a point of the presolved model fails the check: {violation}"));
            return Err(self.control().halt(Cause::Fault(fault)));
        }
        let is_incumbent = self.keep_if_best(&point);
        self.host.point_found(&point, is_incumbent);
        self.raise_needed();
        Ok(())
    }

    fn keep_if_best(&self, point: &[Number]) -> bool {
        let (value, mut state) = (self.program.objective_at(point), lock(&self.state));
        let is_best = state.best.as_ref().is_none_or(|best| value > best.0);
        if is_best {
            state.best = Some((value, point.to_vec()));
        }
        is_best
    }

    /// Takes what another process knows: the level that is of use, and its incumbent.
    pub fn adopt(&self, needed: &ModelLevel, incumbent: Option<&[Number]>) {
        if let Some(point) = incumbent {
            self.keep_if_best(point);
        }
        self.need(Some(self.level_in_program(needed)));
    }

    /// Takes what an earlier run knew: the pool's bound, and its incumbent of this program.
    pub fn recall(&self, incumbent: Option<&[Number]>) {
        if let Some(point) = incumbent {
            self.keep_if_best(point);
        }
        if let Some(value) = self.pool.open_bound().filter(|_| self.goal == Goal::Best) {
            self.refute(self.level_in_program(&ModelLevel { value, strict: true }));
        }
    }

    pub fn level_in_model(&self, level: &Level) -> ModelLevel {
        ModelLevel { value: self.scale.to_model(&level.value), strict: level.strict }
    }

    pub fn level_in_program(&self, level: &ModelLevel) -> Level {
        match self.scale.to_program(&level.value) {
            value if level.strict => self.program.level_above(&value),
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
            self.pool.tighten_bound(self.scale.to_model(&bound));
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

    pub fn has_incumbent(&self) -> bool {
        lock(&self.state).best.is_some()
    }

    pub fn is_any_point_known(&self) -> bool {
        self.pool.has_solution()
    }

    /// The best point that this sweep has found.
    pub fn incumbent(&self) -> Option<Vec<Number>> {
        lock(&self.state).best.as_ref().map(|best| best.1.clone())
    }

    #[inline]
    pub fn version(&self) -> u64 {
        self.version.load(Ordering::Acquire)
    }

    /// Tells the listener that an inspector begins on a window.
    pub fn announce(&self, inspector: &'static str, level: &Level, active_variables: usize) {
        let level = (self.goal == Goal::Best).then(|| self.scale.to_model(&level.value));
        let change = |progress: &mut Progress| {
            (progress.method, progress.inspector) = (inspector.parse().unwrap_or_default(), inspector);
            (progress.level, progress.active_variables) = (level.clone(), active_variables);
        };
        self.pool.report(Some(&change), Some(0.0));
    }

    /// Reports progress when that is due, gives the host its turn, and obeys the limits.
    pub fn poll(&self, window_done: Option<f64>) -> Result<(), Halt> {
        self.pool.report(None, window_done);
        self.host.poll();
        self.control().proceed()
    }
}

fn rounded_up(value: &Number) -> Number {
    let exponent = value.to_f64().abs().log10().floor().clamp(-9.0, 300.0) as i32 + 1 - BOUND_DIGITS;
    let quantum: Number = format!("1e{exponent}").parse().expect("the exponent is in range");
    (value / &quantum).ceil() * quantum
}
