//! A solve's progress, from which another can go on.

mod envelope;

use psa_model::{Model, Number};
use serde::{Deserialize, Serialize};

use crate::portable::{PlainModel, Sweep};
pub use envelope::CheckpointError;

/// The progress of a solve: its best solutions, its bound, and the parts of the search that are still open.
///
/// Ask for them with [`Settings::checkpoint_every`](crate::Settings::checkpoint_every), take them in
/// [`Observer::checkpoint`](crate::Observer::checkpoint), and go on with [`Settings::resume`](crate::Settings::resume),
/// on any machine, with any method and number of threads, in this release or a later one.
#[derive(Debug, Clone)]
pub struct Checkpoint(pub(crate) Contents);

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Contents {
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

/// How a search that was not stopped ends.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum End {
    /// The findings hold the best points, or none if there are none.
    Complete,
    Unbounded,
}

/// A digest of everything in a model but its names.
pub(crate) fn fingerprint(model: &Model) -> String {
    envelope::digest(&to_json(&PlainModel::new(model)))
}

pub(crate) fn to_json(value: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(value).expect("every key is a string, and memory takes every write")
}

impl Checkpoint {
    /// The contents of a checkpoint file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut body = to_json(&self.0);
        body.push(b'\n');
        envelope::seal(&body)
    }

    /// Whether both come from searches of one model for the same number of solutions.
    pub fn is_of_same_search(&self, other: &Checkpoint) -> bool {
        let [own, others] =
            [&self.0, &other.0].map(|saved| (saved.origin.as_ref().unwrap_or(&saved.fingerprint), saved.best));
        own == others
    }

    /// Reads what [`to_bytes`](Self::to_bytes) wrote, in this release or an earlier one.
    pub fn from_bytes(bytes: &[u8]) -> Result<Checkpoint, CheckpointError> {
        let contents = serde_json::from_slice(envelope::open(bytes)?);
        contents.map(Checkpoint).map_err(|error| CheckpointError::Malformed(error.to_string()))
    }
}

impl Contents {
    /// Checks that a solve of this model, which has this fingerprint, can go on from here.
    pub fn check(&self, model: &Model, fingerprint: &str, best: usize) -> Result<(), CheckpointError> {
        if self.fingerprint != fingerprint {
            return Err(CheckpointError::OtherModel);
        }
        if self.best != best {
            return Err(CheckpointError::OtherCount { saved: self.best, wanted: best });
        }
        let checked = self.sweep.as_ref().map_or(Ok(()), |sweep| sweep.check(model.variables().len()));
        checked.map_err(|cause| CheckpointError::Malformed(cause.into()))
    }
}
