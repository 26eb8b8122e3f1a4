//! What a paused search consists of, in terms that mean the same to any thread or process: exact numbers, and bounds on
//! the variables of the swept model. Nothing here depends on a basis or on a plan.

mod hints;
mod subproblem;

use psa_model::{Model, Number};
use psa_presolve::Postsolve;

pub(crate) use hints::{Figures, Hints};
pub use subproblem::{Bound, Divisible, Errand, Subproblem};
pub(crate) use subproblem::{distinct_paths, translate};

/// What a sweep is for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    Best,
    /// The swept objective is zero, and says nothing of the given model's.
    AnyPoint,
}

/// How a search that was not stopped ends.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum End {
    /// The solution pool holds the best points, or none if there are none.
    Complete,
    Unbounded,
}

/// Which variables to branch on first and last. It never changes the answer.
#[derive(Debug, Clone, Default)]
pub(crate) struct Priorities {
    /// The first, in order.
    pub order: Vec<usize>,
    /// The last: integers that should be whole once the others are.
    pub implied: Vec<usize>,
}

/// A model that stands for the given one.
#[derive(Clone)]
pub(crate) struct Subject<'a> {
    pub goal: Goal,
    pub model: &'a Model,
    pub priorities: Priorities,
    /// One for each reduction since the given model. A point goes back through them last to first.
    pub postsolves: Vec<&'a Postsolve>,
}

/// A level, as a value of the model's own objective.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct ModelLevel {
    pub value: Number,
    /// Whether a point must be better than the value, or only as good.
    pub strict: bool,
}

/// All that it takes to open a window again.
#[derive(Debug, Clone)]
pub(crate) struct SavedWindow {
    /// The name of the inspector that was at work on it.
    pub inspector: String,
    pub level: ModelLevel,
    /// The ranges that are narrower than the model's.
    pub ranges: Vec<Bound>,
}

/// A window that is under way. Every point of use at its level or above lies in one of its subproblems.
#[derive(Debug, Clone)]
pub(crate) struct OpenWindow {
    pub window: SavedWindow,
    pub subproblems: Vec<Subproblem>,
}

/// A sweep to go on with. Every variable of its model has finite bounds.
pub(crate) struct Paused<'a> {
    pub subject: Subject<'a>,
    pub hints: &'a Hints,
    pub open: Option<&'a OpenWindow>,
}
