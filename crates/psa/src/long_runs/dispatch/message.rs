//! What rank 0 and the working ranks say to each other. Every rank runs the same release, so this may change freely.
//!
//! Each job and each window has an *epoch*, from one counter. It tells a late account from a current one.

use std::sync::Arc;

use psa_model::Number;
use serde::{Deserialize, Serialize};

use crate::long_runs::stored::{Level, StoredHints, StoredWindow, Subject, subproblems};
use crate::search::state::{Hints, SavedWindow, Subproblem};

/// A sweep to help with.
#[derive(Serialize, Deserialize)]
pub(in crate::long_runs) struct Job {
    pub subject: Arc<Subject>,
    #[serde(with = "StoredHints")]
    pub hints: Hints,
    pub method: String,
    pub best: usize,
}

#[derive(Serialize, Deserialize)]
pub(in crate::long_runs) enum Order {
    Job(Job),
    /// Forget the last window, and be ready for subproblems of this one.
    Window {
        epoch: u64,
        #[serde(with = "StoredWindow")]
        window: SavedWindow,
    },
    /// Only a point at this level is of use, and this is the best so far.
    Raise {
        needed: Level,
        incumbent: Option<Vec<Number>>,
    },
    /// Only for a rank that holds none.
    Take(#[serde(with = "subproblems")] Vec<Subproblem>),
    /// Give an account, and with `share` some subproblems too. A rank that holds none has already said so, and keeps quiet.
    Report {
        share: bool,
    },
    /// Forget the window.
    Close,
    Quit,
}

impl Order {
    pub fn closes_window(&self) -> bool {
        matches!(self, Order::Job(_) | Order::Window { .. } | Order::Close | Order::Quit)
    }
}

/// What a rank has done since its last account. Its points come with it, so no subproblem is ever seen as closed before the
/// point that closed it.
#[derive(Serialize, Deserialize)]
pub(in crate::long_runs) struct Account {
    pub epoch: u64,
    #[serde(with = "subproblems")]
    pub held: Vec<Subproblem>,
    #[serde(with = "subproblems")]
    pub given: Vec<Subproblem>,
    pub work: f64,
    pub nodes: u64,
    pub points: Vec<Vec<Number>>,
    /// Set if the rank has closed the whole sweep by itself.
    pub refuted: Option<Level>,
}

#[derive(Serialize, Deserialize)]
pub(in crate::long_runs) enum Reply {
    Account(Account),
    /// The rank was told to stop, and so should the job.
    Interrupted,
    /// The rank cannot go on in the window of this epoch.
    OutOfMemory(u64),
    Failed(String),
    /// The answer to `Quit`, and a rank's last word.
    Gone,
}
