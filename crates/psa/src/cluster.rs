//! A solve that is spread over several processes. It serves the `psa` command and this workspace's benchmarks, and may
//! change in any release.
//!
//! Rank 0 makes a [`Lead`] and calls [`solve`]; every other rank calls [`serve`]. The network is the caller's [`Link`].

use psa_model::Model;

pub use crate::dispatch::{HAND, Lead, Link, Move, Scheduler, Weighted, channels, report_period, share};
pub use crate::rank::{Piece, Recording, record, serve};
use crate::{Error, Method, Observer, Report, Settings};

/// Solves a model with the working ranks, or alone if there are none.
pub fn solve(lead: &Lead, model: &Model, settings: &Settings, observer: &dyn Observer) -> Result<Report, Error> {
    if settings.method == Method::Paper {
        return Err(Error::Setting("the paper method runs on one thread, and cannot be spread over ranks".into()));
    }
    crate::solve::solve_with(model, settings, observer, Some(lead).filter(|lead| lead.ranks() > 0))
}
