//! Saving a search and spreading it over processes. To the search this is a `Host` and a `Cluster`.
//!
//! | part | job |
//! | --- | --- |
//! | [`dispatch`] | rank 0: it deals out subproblems, and keeps track of who has which |
//! | [`rank`] | a working rank |
//! | [`journal`] | the latest state from which the search could go on |
//! | [`checkpoint`] | that state as bytes |
//! | [`stored`] | every name in those bytes |

mod checkpoint;
pub(crate) mod dispatch;
mod journal;
pub(crate) mod rank;
mod stored;

use std::time::Duration;

use psa_projection::Halt;

use crate::search::context::SolutionPool;
use crate::search::inspectors::Cluster;
use crate::search::stages;
use crate::search::state::{End, Paused};
pub(crate) use checkpoint::fingerprint;
pub use checkpoint::{Checkpoint, CheckpointError};
use dispatch::{Lead, Ranks};
use journal::{Journal, Save};

/// A search that is resumed, saved or spread.
pub(crate) struct LongRun<'a> {
    pool: &'a SolutionPool<'a>,
    journal: Journal<'a>,
    resumed: Option<&'a Checkpoint>,
    lead: Option<&'a Lead>,
}

impl<'a> LongRun<'a> {
    /// Puts the solutions and the bound of a `resumed` checkpoint in the pool. `save` gets a checkpoint at each
    /// `interval`.
    pub fn new(
        pool: &'a SolutionPool<'a>,
        resumed: Option<&'a Checkpoint>,
        interval: Option<Duration>,
        save: Save<'a>,
        lead: Option<&'a Lead>,
    ) -> Result<LongRun<'a>, CheckpointError> {
        let fingerprint = fingerprint(pool.model);
        if let Some(checkpoint) = resumed {
            checkpoint.restore(pool, &fingerprint)?;
        }
        let sweep = resumed.and_then(|checkpoint| checkpoint.0.sweep.clone());
        let journal = Journal::new(pool, fingerprint, sweep, interval, save, lead.map_or(0, Lead::ranks));
        Ok(LongRun { pool, journal, resumed, lead })
    }

    /// How the search ended, if it had when it was saved.
    pub fn saved_end(&self) -> Option<End> {
        self.resumed?.0.end.map(End::from)
    }

    pub fn search(&self) -> Result<End, Halt> {
        let saved = self.resumed.and_then(|checkpoint| checkpoint.0.sweep.as_ref());
        let model = saved.map(|sweep| sweep.subject.model.to_model());
        let paused = saved.zip(model.as_ref()).map(|(sweep, model)| Paused {
            subject: sweep.subject.with_model(model),
            hints: &sweep.hints,
            open: sweep.window.as_ref().map(|window| &window.0),
        });
        let ranks = self.lead.map(|lead| Ranks { lead, journal: &self.journal });
        stages::run(self.pool, &self.journal, ranks.as_ref().map(|ranks| ranks as &dyn Cluster), paused)
    }

    /// Saves for the last time. `end` is `None` if the search was stopped.
    pub fn finish(&self, end: Option<End>) {
        self.journal.save(end, || true);
    }
}
