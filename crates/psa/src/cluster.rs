//! A solve that is spread over several processes. It serves the `psa` command and this workspace's benchmarks, and may
//! change in any release.
//!
//! Rank 0 makes a [`Lead`] and calls [`solve`]; every other rank calls [`serve`]. The network is the caller's [`Link`].

use psa_model::Model;

pub use psa_projection::Halt;

pub use crate::long_runs::dispatch::{HAND, Lead, Link, Move, Scheduler, Weighted, channels, report_period, share};
use crate::long_runs::rank;
pub use crate::long_runs::rank::Wrap;
use crate::observer::Observer;
use crate::report::{Error, Report};
use crate::search::context::Method;
pub use crate::search::state::{Bound, Divisible, Subproblem};
use crate::settings::Settings;

/// Solves a model with the working ranks, or alone if there are none.
pub fn solve(lead: &Lead, model: &Model, settings: &Settings, observer: &dyn Observer) -> Result<Report, Error> {
    if settings.method == Method::Paper {
        return Err(Error::Setting("the paper method runs on one thread, and cannot be spread over ranks".into()));
    }
    crate::solve::solve_with(model, settings, observer, Some(lead).filter(|lead| lead.ranks() > 0))
}

/// Works for rank 0 until it says to quit. Of the settings, the threads, the memory limit and the stop handle count.
pub fn serve(link: impl Link, settings: &Settings) {
    serve_through(link, settings, &|search| search);
}

/// The same, with the search of each window passed through `wrap`.
pub fn serve_through(link: impl Link, settings: &Settings, wrap: Wrap) {
    rank::serve(link, &settings.options(), wrap);
}
