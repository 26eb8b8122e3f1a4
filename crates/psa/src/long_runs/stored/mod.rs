//! The stored form of a search: every key and tag in a checkpoint, which `docs/long-runs.md` describes.
//!
//! **These names never change**, since every release opens every earlier release's checkpoints. The search's own types
//! know nothing of serde. Each has a twin here, so renaming one of their fields stops the build and cannot change the
//! format. The rest of the format is the keys of [`Hints`], the names of the inspectors, and `psa_presolve::Postsolve`.

mod bounds;
mod model;
pub(super) mod subproblems;

use std::collections::BTreeMap;
use std::sync::Arc;

use psa_model::{Model, Number};
use psa_presolve::Postsolve;
use serde::{Deserialize, Serialize};

use crate::search::state::{self, Bound, Goal, Hints, ModelLevel, OpenWindow, Priorities, SavedWindow, Subproblem};
pub(super) use model::PlainModel;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Contents {
    pub fingerprint: String,
    /// The fingerprint of the model's first reading, if this search is of its wider one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub origin: Option<String>,
    /// How many solutions are wanted. What has been pruned depends on it.
    pub best: usize,
    /// Points of the model as given, best first.
    pub solutions: Vec<Vec<Number>>,
    /// No point that is not among them beats both this and the last that is wanted.
    pub bound: Option<Number>,
    pub end: Option<End>,
    pub sweep: Option<Sweep>,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum End {
    Complete,
    Unbounded,
}

impl From<state::End> for End {
    fn from(end: state::End) -> End {
        match end {
            state::End::Complete => End::Complete,
            state::End::Unbounded => End::Unbounded,
        }
    }
}

impl From<End> for state::End {
    fn from(end: End) -> state::End {
        match end {
            End::Complete => state::End::Complete,
            End::Unbounded => state::End::Unbounded,
        }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Sweep {
    pub subject: Arc<Subject>,
    #[serde(rename = "notes", with = "StoredHints")]
    pub hints: Hints,
    pub window: Option<Window>,
}

/// What is swept.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Subject {
    #[serde(with = "StoredGoal")]
    pub goal: Goal,
    /// The presolved model. Every variable has finite bounds.
    pub model: PlainModel,
    pub order: Vec<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub implied: Vec<usize>,
    #[serde(rename = "way_back")]
    pub postsolves: Vec<Postsolve>,
}

impl Subject {
    pub fn new(subject: &state::Subject) -> Subject {
        let postsolves = subject.postsolves.iter().copied().cloned().collect();
        let Priorities { order, implied } = subject.priorities.clone();
        Subject { goal: subject.goal, model: PlainModel::new(subject.model), order, implied, postsolves }
    }

    pub fn priorities(&self) -> Priorities {
        Priorities { order: self.order.clone(), implied: self.implied.clone() }
    }

    /// As the search knows it. `model` is its own, made whole.
    pub fn with_model<'a>(&'a self, model: &'a Model) -> state::Subject<'a> {
        state::Subject {
            goal: self.goal,
            model,
            priorities: self.priorities(),
            postsolves: self.postsolves.iter().collect(),
        }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Window(#[serde(with = "StoredOpenWindow")] pub OpenWindow);

#[derive(Serialize, Deserialize)]
pub(super) struct Level(#[serde(with = "StoredLevel")] pub ModelLevel);

#[derive(Serialize, Deserialize)]
#[serde(remote = "Goal", rename_all = "snake_case")]
enum StoredGoal {
    Best,
    AnyPoint,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Hints")]
pub(super) struct StoredHints {
    #[serde(default)]
    figures: BTreeMap<String, f64>,
    #[serde(default)]
    pseudo_costs: Vec<(usize, [f64; 4])>,
    #[serde(default, rename = "centre")]
    incumbent: Option<Vec<Number>>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "OpenWindow")]
struct StoredOpenWindow {
    #[serde(rename = "frame", with = "StoredWindow")]
    window: SavedWindow,
    #[serde(rename = "units", with = "subproblems")]
    subproblems: Vec<Subproblem>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "SavedWindow")]
pub(super) struct StoredWindow {
    inspector: String,
    #[serde(with = "StoredLevel")]
    level: ModelLevel,
    #[serde(with = "bounds")]
    ranges: Vec<Bound>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "ModelLevel")]
struct StoredLevel {
    value: Number,
    strict: bool,
}

pub(super) fn to_json(value: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(value).expect("every key is a string, and memory takes every write")
}

impl Sweep {
    /// Checks that a sweep that was read can be run, for a given model of this many variables.
    pub fn check(&self, given_variables: usize) -> Result<(), &'static str> {
        let Subject { model, order, implied, postsolves, .. } = &*self.subject;
        model.check()?;
        let restored = postsolves.iter().rev().try_fold(model.variables(), |length, step| step.restored_length(length));
        if restored != Some(given_variables) {
            return Err("its presolved model does not lead back to the given one");
        }
        if order.iter().chain(implied).any(|&j| j >= model.variables()) || !self.hints.fit(model.variables()) {
            return Err("it names a variable that does not exist");
        }
        let Some(Window(OpenWindow { window, subproblems })) = &self.window else { return Ok(()) };
        let sound = |Bound(j, lower, upper): &Bound| {
            lower <= upper
                && (*j == model.variables() || (model.is_integer(*j) && lower.is_integer() && upper.is_integer()))
        };
        if !window.ranges.iter().chain(subproblems.iter().flat_map(Subproblem::bounds)).all(sound) {
            return Err("a bound is not a range of an integer variable");
        }
        Ok(())
    }
}
