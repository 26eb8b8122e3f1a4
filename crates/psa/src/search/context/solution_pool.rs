//! The solutions and the bound, in the terms of the model as given. Every solution here has passed the exact check.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Mutex;

use psa_model::{Model, Number, Sense, Solution, Violation};

use super::control::{Cause, Control, Reason};
use super::lock::lock;
use super::progress::{Listener, Progress};
use super::tuning::REPORT_INTERVAL;

pub(crate) struct SolutionPool<'a> {
    pub model: &'a Model,
    pub control: &'a Control,
    listener: &'a dyn Listener,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// Best first, and no more than were asked for.
    solutions: Vec<Solution>,
    /// No point that is not in `solutions` beats both this and the last of them.
    bound: Option<Number>,
    progress: Progress,
    /// One for each of `solutions`, when several are wanted. They spare nearly all comparisons with those.
    fingerprints: Vec<u64>,
}

fn fingerprint(solution: &Solution) -> u64 {
    let mut hasher = DefaultHasher::new();
    solution.values().hash(&mut hasher);
    hasher.finish()
}

impl<'a> SolutionPool<'a> {
    pub fn new(model: &'a Model, control: &'a Control, listener: &'a dyn Listener) -> SolutionPool<'a> {
        SolutionPool { model, control, listener, state: Mutex::default() }
    }

    fn better(&self, a: &Number, b: &Number) -> bool {
        if self.model.sense() == Sense::Maximize { a > b } else { a < b }
    }

    /// Checks a point exactly, and keeps it if it is among the best.
    pub fn offer(&self, values: Vec<Number>) -> Result<(), Violation> {
        let solution = self.model.check(values).map_err(|mut violations| violations.swap_remove(0))?;
        let wanted = self.control.options.best;
        let mut state = lock(&self.state);
        let place = state.solutions.partition_point(|other| !self.better(solution.objective(), other.objective()));
        let own = if wanted > 1 { fingerprint(&solution) } else { 0 };
        let first_equal = state.solutions.partition_point(|other| self.better(other.objective(), solution.objective()));
        let is_known = |k: usize| state.fingerprints[k] == own && state.solutions[k] == solution;
        if place < wanted && !(first_equal..place).any(is_known) {
            if place == 0 {
                self.listener.incumbent(&solution);
            }
            state.solutions.insert(place, solution);
            state.solutions.truncate(wanted);
            state.fingerprints.insert(place, own);
            state.fingerprints.truncate(wanted);
            self.check_gap(&state);
            let each = size_of::<Solution>() + size_of_val(state.solutions[0].values());
            // Running out stops the search at its next poll.
            let _ = self.control.require(2 * each * (state.solutions.len() - 1));
        }
        Ok(())
    }

    /// The value that a point must beat to be of interest.
    pub fn to_beat(&self) -> Option<Number> {
        self.last_wanted(&lock(&self.state)).cloned()
    }

    fn last_wanted<'s>(&self, state: &'s State) -> Option<&'s Number> {
        state.solutions.get(self.control.options.best - 1).map(Solution::objective)
    }

    pub fn has_solution(&self) -> bool {
        !lock(&self.state).solutions.is_empty()
    }

    /// A value that no point outside the pool beats, unless it also fails to beat the last that is wanted.
    pub fn open_bound(&self) -> Option<Number> {
        lock(&self.state).bound.clone()
    }

    pub fn tighten_bound(&self, bound: Number) {
        let mut state = lock(&self.state);
        if state.bound.as_ref().is_none_or(|old| self.better(old, &bound)) {
            state.bound = Some(bound);
            self.check_gap(&state);
        }
    }

    fn check_gap(&self, state: &State) {
        if let Some((bound, value)) = state.bound.as_ref().zip(self.last_wanted(state))
            && self.better(bound, value)
            && (bound - value).abs() <= &self.control.options.gap * value.abs()
        {
            self.control.halt(Cause::Limit(Reason::Gap));
        }
    }

    /// A value that no point at all beats.
    fn bound(&self, state: &State) -> Option<Number> {
        let bound = state.bound.as_ref()?;
        let best = state.solutions.first().map(Solution::objective);
        Some(best.filter(|best| self.better(best, bound)).unwrap_or(bound).clone())
    }

    /// Tells the listener of a change, or with `None` repeats the last report if it is due.
    pub fn report(&self, change: Option<&dyn Fn(&mut Progress)>, window_done: Option<f64>) {
        let (mut state, elapsed) = (lock(&self.state), self.control.elapsed());
        match change {
            Some(change) => change(&mut state.progress),
            None if elapsed < state.progress.elapsed + REPORT_INTERVAL => return,
            None => {}
        }
        state.progress.bound = self.bound(&state);
        let Progress { level, bound, .. } = &mut state.progress;
        if level.as_ref().zip(bound.as_ref()).is_some_and(|(level, bound)| self.better(level, bound)) {
            level.clone_from(bound);
        }
        state.progress.incumbent = state.solutions.first().map(|best| best.objective().clone());
        (state.progress.elapsed, state.progress.nodes) = (elapsed, self.control.tally.nodes());
        state.progress.window_done = window_done.unwrap_or(state.progress.window_done).clamp(0.0, 1.0);
        self.listener.progress(&state.progress);
    }

    /// The solutions' values, best first, and the [open bound](Self::open_bound) of the same moment.
    pub fn snapshot(&self) -> (Vec<Vec<Number>>, Option<Number>) {
        let state = lock(&self.state);
        (state.solutions.iter().map(|solution| solution.values().to_vec()).collect(), state.bound.clone())
    }

    /// Takes the solutions, best first, and a value that no point at all beats.
    pub fn take(&self) -> (Vec<Solution>, Option<Number>) {
        let mut state = lock(&self.state);
        let bound = self.bound(&state);
        state.fingerprints.clear();
        (std::mem::take(&mut state.solutions), bound)
    }
}
