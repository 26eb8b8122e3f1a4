//! What rank 0 and the working ranks say to each other. Every rank runs the same release, so this may change freely.
//!
//! Each job and each window has an *epoch*, from one counter. It tells a late account from a current one.

use std::sync::Arc;

use psa_model::Number;
use serde::{Deserialize, Serialize};

use crate::portable::{Bound, Frame, Mark, Notes, Subject, Unit, bundled};

/// A sweep to help with.
#[derive(Serialize, Deserialize)]
pub(crate) struct Job {
    pub subject: Arc<Subject>,
    pub notes: Notes,
    pub method: String,
    pub best: usize,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Order {
    Job(Job),
    /// Forget the last window, and be ready for units of this one.
    Window {
        epoch: u64,
        frame: Arc<Frame>,
    },
    /// Only a point at this level is of use, and this is the best so far.
    Raise {
        needed: Mark,
        centre: Option<Vec<Number>>,
    },
    /// Only for a rank that holds none.
    Take(#[serde(with = "bundled")] Vec<Unit<Bound>>),
    /// Give an account, and with `share` some units too. A rank that holds none has already said so, and keeps quiet.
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

/// What a rank has done since its last account. Its points come with it, so no unit is ever seen as closed before the
/// point that closed it.
#[derive(Serialize, Deserialize)]
pub(crate) struct Account {
    pub epoch: u64,
    #[serde(with = "bundled")]
    pub held: Vec<Unit<Bound>>,
    #[serde(with = "bundled")]
    pub given: Vec<Unit<Bound>>,
    pub work: f64,
    pub points: Vec<Vec<Number>>,
    /// Set if the rank has closed the whole sweep by itself.
    pub refuted: Option<Mark>,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Reply {
    Account(Account),
    /// The rank was told to stop, and so should the job.
    Interrupted,
    /// The rank cannot go on in the window of this epoch.
    OutOfMemory(u64),
    Failed(String),
    /// The answer to `Quit`, and a rank's last word.
    Gone,
}
