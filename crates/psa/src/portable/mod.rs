//! The state of a sweep, in terms that mean the same on any CPU and in any release: exact numbers, and bounds on the
//! variables of a model that is stored along with them. Checkpoints hold it, and ranks send it to each other.
//!
//! The serialised form of everything here is the checkpoint format, which `docs/long-runs.md` describes.

mod model;
mod notes;
mod unit;

use std::sync::Arc;

use psa_model::Number;
use psa_presolve::WayBack;
use serde::{Deserialize, Serialize};

pub(crate) use model::PlainModel;
pub(crate) use notes::{Figures, Notes};
pub(crate) use unit::{Unit, bundled, translate};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Goal {
    Best,
    /// The swept objective is zero, and says nothing of the given model's.
    AnyPoint,
}

/// The range of one integer variable. The index after the last variable's stands for the sum of them all.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Bound(pub usize, pub Number, pub Number);

/// A level, as a value of the model's own objective.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Mark {
    pub value: Number,
    /// Whether a point must be better than the value, or only as good.
    pub strict: bool,
}

/// The inspectors that work in units.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Kind {
    Split,
    Join,
}

/// A window, without its units.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Frame {
    pub inspector: Kind,
    pub level: Mark,
    /// The ranges that are narrower than the model's.
    pub ranges: Vec<Bound>,
}

/// A window that is under way. Every point of use at its level or above lies in one of its units.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct OpenWindow {
    pub frame: Arc<Frame>,
    #[serde(with = "bundled")]
    pub units: Vec<Unit<Bound>>,
}

/// What is swept.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Subject {
    pub goal: Goal,
    /// The presolved model. Every variable has finite bounds.
    pub model: PlainModel,
    /// The variables to split first.
    pub order: Vec<usize>,
    /// From the given model on. A point goes back through them last to first.
    pub way_back: Vec<WayBack>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Sweep {
    pub subject: Arc<Subject>,
    pub notes: Notes,
    pub window: Option<OpenWindow>,
}

impl Sweep {
    /// Checks that a sweep that was read can be run, for a given model of this many variables.
    pub fn check(&self, given_variables: usize) -> Result<(), &'static str> {
        let Subject { model, order, way_back, .. } = &*self.subject;
        model.check()?;
        let restored = way_back.iter().rev().try_fold(model.variables(), |length, way| way.restored_length(length));
        if restored != Some(given_variables) {
            return Err("its presolved model does not lead back to the given one");
        }
        if order.iter().any(|&j| j >= model.variables()) || !self.notes.fit(model.variables()) {
            return Err("it names a variable that does not exist");
        }
        let Some(OpenWindow { frame, units }) = &self.window else { return Ok(()) };
        let sound = |Bound(j, lower, upper): &Bound| {
            lower <= upper
                && (*j == model.variables() || (model.is_integer(*j) && lower.is_integer() && upper.is_integer()))
        };
        if !frame.ranges.iter().chain(units.iter().flat_map(Unit::bounds)).all(sound) {
            return Err("a bound is not a range of an integer variable");
        }
        Ok(())
    }
}
