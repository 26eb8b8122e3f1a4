//! A solve's progress, from which another can go on.

mod envelope;

use psa_model::Model;

use super::stored::{Contents, PlainModel, to_json};
use crate::search::context::SolutionPool;
pub use envelope::CheckpointError;

/// The progress of a solve: its best solutions, its bound, and the parts of the search that are still open.
///
/// Ask for them with [`Settings::checkpoint_every`](crate::Settings::checkpoint_every), take them in
/// [`Observer::checkpoint`](crate::Observer::checkpoint), and go on with [`Settings::resume`](crate::Settings::resume),
/// on any machine, with any method and number of threads, in this release or a later one.
#[derive(Debug, Clone)]
pub struct Checkpoint(pub(super) Contents);

/// A digest of everything in a model but its names.
pub(crate) fn fingerprint(model: &Model) -> String {
    envelope::digest(&to_json(&PlainModel::new(model)))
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

    /// The fingerprint of the model that was searched.
    pub(crate) fn fingerprint(&self) -> &str {
        &self.0.fingerprint
    }

    /// The same, marked as part of the solve whose first reading has this fingerprint.
    pub(crate) fn with_origin(&self, origin: &str) -> Checkpoint {
        Checkpoint(Contents { origin: Some(origin.into()), ..self.0.clone() })
    }

    /// Reads what [`to_bytes`](Self::to_bytes) wrote, in this release or an earlier one.
    pub fn from_bytes(bytes: &[u8]) -> Result<Checkpoint, CheckpointError> {
        let contents = serde_json::from_slice(envelope::open(bytes)?);
        contents.map(Checkpoint).map_err(|error| CheckpointError::Malformed(error.to_string()))
    }

    /// Checks that the pool's solve, whose model has this fingerprint, can go on from here. Then puts the solutions
    /// through the exact check again, and takes the bound.
    pub(super) fn restore(&self, pool: &SolutionPool, fingerprint: &str) -> Result<(), CheckpointError> {
        let (saved, wanted) = (&self.0, pool.control.options.best);
        if saved.fingerprint != fingerprint {
            return Err(CheckpointError::OtherModel);
        }
        if saved.best != wanted {
            return Err(CheckpointError::OtherCount { saved: saved.best, wanted });
        }
        if let Some(sweep) = &saved.sweep {
            sweep.check(pool.model.variables().len()).map_err(|cause| CheckpointError::Malformed(cause.into()))?;
        }
        for point in &saved.solutions {
            let infeasible = |violation| CheckpointError::Malformed(format!("a solution is not feasible: {violation}"));
            pool.offer(point.clone()).map_err(infeasible)?;
        }
        if let Some(bound) = &saved.bound {
            pool.tighten_bound(bound.clone());
        }
        Ok(())
    }
}
